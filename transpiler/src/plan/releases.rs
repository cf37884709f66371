//! Finds the values that must be dropped before their scope ends.
//!
//! A value that nothing needs any more still counts as an owner of its buffers. If another owner
//! then changes one, it would be copied for nothing, which makes an ordinary loop quadratic.

use super::values::PerVar;
use super::{Loans, Mode, Ownership, Plan};
use sl_frontend::ir::{
    Block, Exit, FnId, Function, NodeId, Op, Program, Source, Stmt, Ty, Usage, Var, operand_use,
};
use sl_frontend::passes::{Liveness, Point};
use sl_frontend::words::Input;
use std::collections::HashMap;

/// The values to drop, unless the statement itself has moved them.
#[derive(Default)]
pub struct Releases {
    after: HashMap<NodeId, Vec<Var>>,
    at_start: HashMap<NodeId, Vec<Var>>,
}

impl Releases {
    pub fn of(plan: &Plan, id: FnId, ownership: &Ownership, liveness: &Liveness) -> Releases {
        let function = &plan.program[id];
        let Some(body) = function.code() else { return Releases::default() };
        let mut sharing = Sharing { ownership, parents: PerVar::new(function, |var| var) };
        body.walk(&mut |stmt| sharing.stmt(function, stmt));
        let (mut changes, mut step) = (HashMap::<Var, Vec<Change>>::new(), 0);
        body.walk(&mut |stmt| {
            step += 1;
            for (index, &arg) in stmt.args.iter().enumerate() {
                let changes_it = match stmt.op {
                    Op::Call(callee, _) => {
                        !plan.borrows(callee, index)
                            && plan.changes(callee, index)
                            && plan.writes_buffers[callee.0 as usize]
                    }
                    // A struct lies in its owner, so no other owner can make that a copy.
                    Op::Set(_) => false,
                    _ => operand_use(function, stmt, index) == Usage::Change,
                };
                if changes_it && ownership.modes[arg] != Mode::Copy {
                    let is_deep = !matches!(stmt.op, Op::Word(_) | Op::Intrinsic(_));
                    let change = Change { step, ty: function.ty(arg), is_deep };
                    changes.entry(sharing.group(arg)).or_default().push(change);
                }
            }
        });
        let (loans, result) = (Loans::new(function, liveness), Releases::default());
        let mut pass = Pass {
            program: &plan.program,
            function,
            ownership,
            sharing,
            changes,
            loans,
            step: 0,
            result,
        };
        if !pass.changes.is_empty() {
            pass.block(body, &function.params, Vec::new());
        }
        pass.result
    }

    pub fn after(&self, stmt: &Stmt) -> &[Var] {
        self.after.get(&stmt.id).map_or(&[], Vec::as_slice)
    }

    pub fn at_start(&self, block: &Block) -> &[Var] {
        self.at_start.get(&block.id).map_or(&[], Vec::as_slice)
    }
}

/// Puts the values that may have a buffer in common into one group.
struct Sharing<'a> {
    ownership: &'a Ownership,
    parents: PerVar<Var>,
}

impl Sharing<'_> {
    fn group(&mut self, mut var: Var) -> Var {
        while self.parents[var] != var {
            self.parents[var] = self.parents[self.parents[var]];
            var = self.parents[var];
        }
        var
    }

    fn join(&mut self, a: Var, b: Var) {
        if self.ownership.modes[a] != Mode::Copy && self.ownership.modes[b] != Mode::Copy {
            let (a, b) = (self.group(a), self.group(b));
            self.parents[a] = b;
        }
    }

    fn join_each(&mut self, first: &[Var], second: &[Var]) {
        first.iter().zip(second).for_each(|(&a, &b)| self.join(a, b));
    }

    fn stmt(&mut self, function: &Function, stmt: &Stmt) {
        let (mut sources, mut results) = (&stmt.args[..], stmt.results.clone());
        match &stmt.op {
            Op::If(_) | Op::Match(_) => {
                stmt.yields().for_each(|values| self.join_each(values, &stmt.results));
                results = stmt.op.inner_values();
            }
            Op::Loop(inner) => {
                let initial;
                (sources, initial) = stmt.args.split_at(inner.source.operand_count());
                self.join_each(initial, &inner.carried);
                for exit in inner.body.jumps() {
                    let ends = matches!(exit, Exit::Break(_));
                    self.join_each(
                        exit.values(),
                        if ends { &stmt.results } else { &inner.carried },
                    );
                }
                if inner.source != Source::Forever {
                    self.join_each(&inner.carried, &stmt.results);
                }
                results = inner.item.into_iter().collect();
            }
            Op::Stage(stage) => {
                self.join_each(&stage.items, sources);
                self.join_each(stage.body.exit.values(), &results);
                sources = &[];
            }
            op if op.takes_first(Input::Changed) && *function.ty(sources[0]) == Ty::Str => {
                sources = &sources[..1]
            }
            // What it gets as a `&str` it can only copy.
            Op::Word(word) if word.operation().inputs.contains(&"&str") => sources = &[],
            _ => {}
        }
        let mut values = results.into_iter().filter(|&var| self.ownership.modes[var] != Mode::Copy);
        if let Some(first) = values.next() {
            values.chain(sources.iter().copied()).for_each(|var| self.join(first, var));
        }
    }
}

struct Change<'a> {
    step: usize,
    ty: &'a Ty,
    /// Whether it may also change what is inside.
    is_deep: bool,
}

impl Change<'_> {
    fn may_concern(&self, program: &Program, ty: &Ty) -> bool {
        let (changed, mut held) = (
            if self.is_deep { parts_of(program, self.ty) } else { vec![self.ty.clone()] },
            parts_of(program, ty),
        );
        let is_open = |it: &Ty| matches!(it, Ty::Param(_) | Ty::Any) || it.is_block();
        if changed.iter().chain(&held).any(is_open) {
            return true;
        }
        held.retain(|it| matches!(it, Ty::Str | Ty::App(..)));
        held.iter().any(|it| changed.contains(it))
    }
}

/// A type, and those of all that its values hold.
fn parts_of(program: &Program, ty: &Ty) -> Vec<Ty> {
    let (mut found, mut next) = (vec![ty.clone()], 0);
    while let Some(ty) = found.get(next).cloned() {
        let variants = ty.adt_id().map_or(0, |id| program[id].variants.len());
        for part in (0..variants)
            .flat_map(|it| program.field_types(&ty, it))
            .chain(ty.args().iter().cloned())
        {
            found.extend((!found.contains(&part)).then_some(part));
        }
        if found.len() > 64 {
            return vec![Ty::Any];
        }
        next += 1;
    }
    found
}

/// Flags the functions that may change a string, an array, a map or a node in place, or call one that does.
pub(super) fn buffer_writers(plan: &Plan) -> Vec<bool> {
    let (mut callers, mut writers) = (vec![Vec::new(); plan.calls.len()], Vec::new());
    for &id in &plan.functions {
        let (function, mut writes) = (&plan.program[id], false);
        plan.calls[id.0 as usize].iter().for_each(|&callee| callers[callee].push(id.0 as usize));
        let is_writer = |stmt: &Stmt| match stmt.op {
            Op::Set(_) => false,
            Op::Stage(_) | Op::Method(..) | Op::Run => true,
            _ => !stmt.args.is_empty() && operand_use(function, stmt, 0) == Usage::Change,
        };
        function
            .code()
            .into_iter()
            .for_each(|body| body.walk(&mut |stmt| writes |= is_writer(stmt)));
        writers.extend(writes.then_some(id.0 as usize));
    }
    sl_frontend::graph::reachable(&callers, writers)
}

/// An owned value in scope, with the last step of that scope.
type Watched = (Var, usize);

struct Pass<'a> {
    program: &'a Program,
    function: &'a Function,
    ownership: &'a Ownership,
    sharing: Sharing<'a>,
    changes: HashMap<Var, Vec<Change<'a>>>,
    loans: Loans<'a>,
    /// How many statements have begun.
    step: usize,
    result: Releases,
}

impl Pass<'_> {
    fn block(&mut self, block: &Block, bound: &[Var], mut watched: Vec<Watched>) {
        let (scope, liveness) = (self.loans.enter(), self.loans.liveness);
        let mut end = self.step;
        block.walk(&mut |_| end += 1);
        if matches!(block.exit, Exit::Never)
            && block.stmts.iter().all(|it| matches!(it.op, Op::Word(_) | Op::Intrinsic(_)))
        {
            // All that is left is to stop.
            self.step = end;
            return;
        }
        if matches!(block.exit, Exit::Return(_)) {
            watched.iter_mut().for_each(|(_, last)| *last = end);
        }
        self.define(bound, end, &mut watched);
        let dead = self.take_dead(&mut watched, liveness.start(block));
        self.result.at_start.insert(block.id, dead);
        for stmt in &block.stmts {
            self.step += 1;
            match &stmt.op {
                Op::If(blocks) => blocks.iter().for_each(|it| self.block(it, &[], watched.clone())),
                Op::Match(arms) => {
                    for arm in arms {
                        let watched = if arm.is_guard { Vec::new() } else { watched.clone() };
                        self.block(&arm.body, &arm.pattern.bindings(), watched);
                    }
                }
                op => {
                    let bound = stmt.op.inner_values();
                    op.blocks().into_iter().for_each(|it| self.block(it, &bound, Vec::new()));
                }
            }
            self.define(&stmt.results, end, &mut watched);
            let mut dead = self.take_dead(&mut watched, liveness.after(stmt));
            if let Op::Loop(inner) = &stmt.op {
                // A `break` doesn't fill a result that nothing uses, and may have emptied it.
                let breaks = inner.may_break();
                dead.retain(|var| !(breaks && stmt.results.contains(var)));
            }
            // A branch has dealt with them in each of its blocks.
            if !stmt.op.is_branch() {
                self.result.after.insert(stmt.id, dead);
            }
        }
        self.loans.leave(scope);
    }

    fn define(&mut self, vars: &[Var], end: usize, watched: &mut Vec<Watched>) {
        for &var in vars {
            self.loans.open(var, &self.ownership.lenders[var]);
            let group = self.sharing.group(var);
            if self.ownership.modes[var] == Mode::Owned && self.changes.contains_key(&group) {
                watched.push((var, end));
            }
        }
    }

    /// Stops watching what is no longer needed, and gives those of them that a change may concern.
    fn take_dead(&mut self, watched: &mut Vec<Watched>, point: Point) -> Vec<Var> {
        let dead = watched.extract_if(.., |(var, _)| !self.loans.is_needed(*var, point));
        let in_the_way = |&(var, end): &Watched| {
            let changes = &self.changes[&self.sharing.group(var)];
            let ahead = &changes[changes.partition_point(|change| change.step <= self.step)..];
            let mut in_scope = ahead.iter().take_while(|change| change.step <= end);
            in_scope.any(|change| change.may_concern(self.program, self.function.ty(var)))
        };
        dead.filter(in_the_way).map(|(var, _)| var).collect()
    }
}
