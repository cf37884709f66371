//! Decides, for the whole program at once, which values a function needs to own.
//!
//! Each value has three facts, and each fact may imply others, also across calls. What doesn't
//! follow from some use is false, so a parameter is borrowed unless there is a reason to own it.

use super::Plan;
use super::operands::fixed_borrowing;
use super::values::{guard_bindings, parts};
use Fact::*;
use sl_frontend::graph;
use sl_frontend::ir::{Exit, FnId, Function, Op, Source, StageKind, Stmt, Usage, Var, operand_use};
use std::collections::HashMap;

#[derive(Clone, Copy)]
enum Fact {
    /// It is stored, returned or otherwise given away.
    Kept,
    /// It, or a part of it, is changed in place. A second owner would make that a copy.
    Changed,
    /// It doesn't last for the whole call, as a borrowed parameter and its parts do.
    Transient,
}

#[derive(Default)]
pub struct Demands {
    /// Where each function's facts start.
    starts: HashMap<FnId, usize>,
    facts: Vec<bool>,
}

impl Demands {
    pub fn of(plan: &Plan) -> Demands {
        let (mut demands, mut count) = (Demands::default(), 0);
        for &id in &plan.functions {
            demands.starts.insert(id, count);
            count += 3 * plan.program[id].vars.len();
        }
        let (mut implied, mut given) = (vec![Vec::new(); count], Vec::new());
        for &id in &plan.functions {
            let (function, implied, given) = (&plan.program[id], &mut implied, &mut given);
            Rules { plan, demands: &demands, id, function, implied, given }.function();
        }
        Demands { facts: graph::reachable(&implied, given), ..demands }
    }

    fn node(&self, id: FnId, var: Var, fact: Fact) -> usize {
        self.starts[&id] + 3 * var.0 as usize + fact as usize
    }

    pub fn is_kept(&self, id: FnId, var: Var) -> bool {
        self.facts[self.node(id, var, Kept)]
    }

    pub fn is_changed(&self, id: FnId, var: Var) -> bool {
        self.facts[self.node(id, var, Changed)]
    }
}

struct Rules<'a> {
    plan: &'a Plan,
    demands: &'a Demands,
    id: FnId,
    function: &'a Function,
    implied: &'a mut Vec<Vec<usize>>,
    given: &'a mut Vec<usize>,
}

impl Rules<'_> {
    fn is_copy(&self, var: Var) -> bool {
        self.plan.is_copy(self.function, self.function.ty(var))
    }

    fn state(&mut self, var: Var, fact: Fact) {
        if !self.is_copy(var) {
            self.given.push(self.demands.node(self.id, var, fact));
        }
    }

    fn imply(&mut self, from: (Var, Fact), to: (Var, Fact)) {
        self.imply_from(self.id, from, to);
    }

    fn imply_from(&mut self, id: FnId, (var, fact): (Var, Fact), to: (Var, Fact)) {
        if !self.is_copy(to.0) {
            let to = self.demands.node(self.id, to.0, to.1);
            self.implied[self.demands.node(id, var, fact)].push(to);
        }
    }

    fn function(&mut self) {
        let function = self.function;
        for (index, &param) in function.params.iter().enumerate() {
            match fixed_borrowing(self.plan, function, index) {
                Some(true) => continue,
                Some(false) => self.state(param, Kept),
                None => {}
            }
            self.may_be_owned(param);
        }
        let Some(body) = function.code() else { return };
        body.outcomes().flatten().for_each(|&var| self.state(var, Kept));
        let mut renewed = Vec::new();
        body.walk(&mut |stmt| {
            self.stmt(stmt);
            if matches!(stmt.op, Op::Unpack) && function.outputs.contains(function.ty(stmt.args[0]))
            {
                renewed.extend(&stmt.results);
            }
            self.reuse_field(stmt, &renewed);
        });
    }

    /// The field of a struct that is made anew can hold what it is mapped to.
    fn reuse_field(&mut self, stmt: &Stmt, renewed: &[Var]) {
        let Op::Stage(stage) = &stmt.op else { return };
        let (result, is_plain_map) =
            (stmt.results[0], stage.kind == StageKind::Map && !stage.is_parallel);
        let suits = |(source, item): &(&Var, &Var)| {
            self.function.ty(**source) == self.function.ty(result)
                && self.is_copy(**item)
                && renewed.contains(source)
        };
        let found = stmt
            .args
            .iter()
            .zip(&stage.items)
            .find(suits)
            .filter(|_| is_plain_map && !self.plan.is_lazy(self.id, result));
        found.into_iter().for_each(|(&source, _)| self.state(source, Changed));
    }

    fn may_be_owned(&mut self, var: Var) {
        self.imply((var, Changed), (var, Kept));
        self.imply((var, Kept), (var, Transient));
    }

    /// A value that is one of several, depending on the path, can borrow only what lasts.
    fn join(&mut self, joined: &[Var], inputs: &[Var]) {
        for (&joined, &input) in joined.iter().zip(inputs) {
            self.may_be_owned(joined);
            self.imply((joined, Kept), (input, Kept));
            self.imply((joined, Changed), (input, Changed));
            self.imply((input, Transient), (joined, Kept));
            if self.function.var(input).literal.is_some() {
                self.state(joined, Kept);
            }
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let parts = parts(self.function, stmt);
        parts.iter().for_each(|&part| self.part(stmt, part));
        guard_bindings(stmt).into_iter().for_each(|var| self.state(var, Transient));
        match &stmt.op {
            Op::If(_) | Op::Match(_) => stmt.yields().for_each(|it| self.join(&stmt.results, it)),
            Op::Loop(inner) => {
                self.join(&inner.carried, &stmt.args[inner.source.operand_count()..]);
                for exit in inner.body.jumps() {
                    let ends = inner.source == Source::Forever && matches!(exit, Exit::Break(_));
                    self.join(if ends { &stmt.results } else { &inner.carried }, exit.values());
                }
                if inner.source != Source::Forever {
                    self.join(&stmt.results, &inner.carried);
                }
                inner.item.into_iter().for_each(|item| self.item(stmt.args[0], item));
            }
            Op::Stage(stage) => {
                stmt.op
                    .inner_values()
                    .into_iter()
                    .zip(&stmt.args)
                    .for_each(|(it, &of)| self.item(of, it));
                if stage.kind == StageKind::Map {
                    stage.body.exit.values().iter().for_each(|&var| self.state(var, Kept));
                }
                self.state(stmt.results[0], Transient);
            }
            _ if parts.is_empty() => self.operation(stmt),
            _ => {}
        }
    }

    fn part(&mut self, stmt: &Stmt, part: Var) {
        let whole = stmt.args[0];
        self.imply((whole, Transient), (part, Transient));
        self.imply((part, Changed), (part, Transient));
        if self.function.var(whole).literal.is_some() {
            self.state(part, Transient);
        }
        // An array can't give up an element.
        if !stmt.op.reads_elements() {
            self.imply((part, Changed), (whole, Changed));
            self.imply((part, Changed), (whole, Kept));
            let ty = self.function.ty(whole);
            // A function that gives such a whole back is likely to build it from the old parts.
            if self.function.outputs.iter().any(|output| output.mentions(&|it| it == ty)) {
                self.imply((part, Kept), (whole, Kept));
            }
        }
    }

    fn item(&mut self, source: Var, item: Var) {
        self.state(item, Transient);
        self.imply((item, Changed), (item, Kept));
        self.imply((item, Changed), (source, Changed));
    }

    fn operation(&mut self, stmt: &Stmt) {
        stmt.results.iter().for_each(|&result| self.state(result, Transient));
        for (index, &arg) in stmt.args.iter().enumerate() {
            let usage = match stmt.op {
                Op::Call(callee, _) => self.argument(callee, index, arg),
                _ => operand_use(self.function, stmt, index),
            };
            match usage {
                Usage::Read => {}
                Usage::Keep => self.state(arg, Kept),
                Usage::Change => [Kept, Changed].into_iter().for_each(|it| self.state(arg, it)),
            }
            for &result in &stmt.results {
                let is_view = stmt.op.is_view();
                // A call may give back the value or one of its fields, and not a new one.
                let is_passed_on = matches!(stmt.op, Op::Call(..))
                    && (self.function.ty(arg) == self.function.ty(result)
                        || self.has_field(arg, result));
                if is_view || is_passed_on || matches!(stmt.op, Op::Make(_)) {
                    self.imply((result, Changed), (arg, Changed));
                }
            }
        }
    }

    fn has_field(&self, whole: Var, part: Var) -> bool {
        let (program, ty) = (&self.plan.program, self.function.ty(whole));
        let variants = ty.adt_id().map_or(0, |id| program[id].variants.len());
        (0..variants).any(|it| program.field_types(ty, it).contains(self.function.ty(part)))
    }

    fn argument(&mut self, callee: FnId, index: usize, arg: Var) -> Usage {
        let function = &self.plan.program[callee];
        if fixed_borrowing(self.plan, function, index) != Some(true) {
            let param = function.params[index];
            self.imply_from(callee, (param, Kept), (arg, Kept));
            self.imply_from(callee, (param, Changed), (arg, Changed));
        }
        Usage::Read
    }
}
