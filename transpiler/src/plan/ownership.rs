//! Decides for each value of one function whether it is owned or a reference.
//!
//! A part of a value is a reference to it, unless the part can move out, is going to be changed, or
//! would keep the whole from moving. Any choice gives correct Rust, because the emitter clones
//! wherever [`Loans`] forbids a move; these choices keep those clones from becoming copies.

use super::values::{PerVar, guard_bindings, parts};
use super::{Loans, Plan};
use sl_frontend::ir::{
    Block, Exit, FnId, Function, Op, StageKind, Stmt, Usage, Var, free_values, operand_use,
};
use sl_frontend::passes::{Liveness, Point};

/// Each round may find more values to own. Few bodies need a second.
const ROUNDS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Copy,
    Owned,
    Ref,
    /// An array that stays an iterator, over its elements or over references to them.
    Lazy {
        gives_refs: bool,
    },
}

pub struct Ownership {
    pub modes: PerVar<Mode>,
    /// What each reference or iterator borrows from. A parameter that is a reference has no
    /// lender, and neither has a reference that depends on the path taken.
    pub lenders: PerVar<Vec<Var>>,
}

impl Ownership {
    pub fn of<'a>(plan: &'a Plan, id: FnId, liveness: &'a Liveness) -> Ownership {
        let function = &plan.program[id];
        let first_mode = |var| match function.ty(var) {
            _ if plan.is_lazy(id, var) => Mode::Lazy { gives_refs: false },
            ty if plan.is_copy(function, ty) => Mode::Copy,
            _ => Mode::Owned,
        };
        let (modes, lenders) =
            (PerVar::new(function, first_mode), PerVar::new(function, |_| Vec::new()));
        let mut pass = Pass {
            plan,
            id,
            function,
            loans: Loans::new(function, liveness),
            result: Ownership { modes, lenders },
            is_part: PerVar::new(function, |_| false),
            must_own: PerVar::new(function, |_| false),
            found_more: false,
        };
        for (index, &param) in function.params.iter().enumerate() {
            pass.define(param, !plan.borrows(id, index), &[]);
        }
        for body in std::iter::repeat_n(function.code(), ROUNDS).flatten() {
            pass.block(body, &[], None, None);
            if !std::mem::take(&mut pass.found_more) {
                break;
            }
        }
        pass.result
    }

    /// Whether the statement could move its first operand and leave no reference into it.
    pub fn takes_apart(&self, parts: &[Var]) -> bool {
        let has = |mode| parts.iter().any(|&part| self.modes[part] == mode);
        has(Mode::Owned) && !has(Mode::Ref)
    }
}

struct Pass<'a> {
    plan: &'a Plan,
    id: FnId,
    function: &'a Function,
    loans: Loans<'a>,
    result: Ownership,
    is_part: PerVar<bool>,
    /// The parts that were found in the way of a move.
    must_own: PerVar<bool>,
    found_more: bool,
}

impl Pass<'_> {
    fn is_kept(&self, var: Var) -> bool {
        self.result.modes[var] != Mode::Copy && self.plan.demands.is_kept(self.id, var)
    }

    fn define(&mut self, var: Var, is_owned: bool, lenders: &[Var]) {
        if self.result.modes[var] != Mode::Copy {
            self.result.modes[var] = if is_owned { Mode::Owned } else { Mode::Ref };
            self.result.lenders[var] = if is_owned { Vec::new() } else { lenders.to_vec() };
        }
    }

    fn open(&mut self, vars: &[Var]) {
        vars.iter().for_each(|&var| self.loans.open(var, &self.result.lenders[var]));
    }

    /// `results` get the values that it yields, and `inner` is the loop that it may leave.
    fn block(&mut self, block: &Block, bound: &[Var], owner: Option<&Stmt>, inner: Option<&Stmt>) {
        let scope = self.loans.enter();
        self.open(bound);
        for stmt in &block.stmts {
            self.stmt(stmt, inner);
            self.open(&stmt.results);
        }
        let receivers = match (&block.exit, inner, owner) {
            (Exit::Return(_) | Exit::Test(_), ..) => None,
            (Exit::Break(_), Some(stmt), _) => Some(&stmt.results),
            (Exit::Continue(_), Some(Stmt { op: Op::Loop(inner), .. }), _) => Some(&inner.carried),
            (_, _, owner) => owner.map(|stmt| &stmt.results),
        };
        let (values, end) = (block.exit.values(), self.loans.liveness.end(block));
        for (index, &value) in values.iter().enumerate() {
            if receivers.is_none_or(|vars| self.result.modes[vars[index]] == Mode::Owned) {
                self.clear_the_way(value, end, values);
            }
        }
        self.loans.leave(scope);
    }

    fn stmt(&mut self, stmt: &Stmt, inner_loop: Option<&Stmt>) {
        let point = self.loans.liveness.after_operands(stmt);
        let parts = parts(self.function, stmt);
        self.define_parts(stmt, &parts, point);
        guard_bindings(stmt).into_iter().for_each(|var| self.define(var, false, &stmt.args));
        if matches!(stmt.op, Op::If(_) | Op::Match(_) | Op::Loop(_)) {
            stmt.results.iter().for_each(|&var| self.define(var, self.is_kept(var), &[]));
        }
        match &stmt.op {
            Op::If(blocks) => {
                blocks.iter().for_each(|it| self.block(it, &[], Some(stmt), inner_loop))
            }
            Op::Match(arms) => {
                for arm in arms {
                    self.block(&arm.body, &arm.pattern.bindings(), Some(stmt), inner_loop);
                }
            }
            Op::Loop(inner) => {
                let initial = &stmt.args[inner.source.operand_count()..];
                for (&carried, &value) in inner.carried.iter().zip(initial) {
                    self.define(carried, self.is_kept(carried), &[]);
                    if self.is_kept(carried) {
                        self.clear_the_way(value, point, &stmt.args);
                    }
                }
                if let Some(item) = inner.item.filter(|_| !inner.source.counts()) {
                    self.define_item(stmt, stmt.args[0], item, point);
                }
                self.block(&inner.body, &stmt.op.inner_values(), None, Some(stmt));
            }
            Op::Stage(stage) => {
                for (&source, &item) in stmt.args.iter().zip(&stage.items) {
                    self.define_item(stmt, source, item, point);
                }
                self.block(&stage.body, &stage.items, None, None);
            }
            _ if parts.is_empty() => {
                for (index, &arg) in stmt.args.iter().enumerate() {
                    let consumes = match stmt.op {
                        Op::Call(callee, _) => !self.plan.borrows(callee, index),
                        _ => operand_use(self.function, stmt, index) != Usage::Read,
                    };
                    if consumes {
                        self.clear_the_way(arg, point, &stmt.args);
                    }
                }
            }
            _ => {}
        }
        if let Some(&index) = self.plan.getter_of(stmt) {
            let part = stmt.results[0];
            self.is_part[part] = true;
            self.define(
                part,
                self.must_own[part] || self.plan.demands.is_changed(self.id, part),
                &[stmt.args[index]],
            );
        }
        if let Some(&lazy) = stmt.results.first().filter(|it| self.plan.is_lazy(self.id, **it)) {
            self.define_lazy(stmt, lazy);
        }
    }

    fn define_parts(&mut self, stmt: &Stmt, parts: &[Var], point: Point) {
        let Some(&whole) = stmt.args.first().filter(|_| !parts.is_empty()) else { return };
        let (demands, id) = (&self.plan.demands, self.id);
        let can_move = !stmt.op.reads_elements()
            && self.result.modes[whole] == Mode::Owned
            && !self.loans.liveness.is_live(whole, point);
        let is_wanted = |&part: &Var| self.must_own[part] || demands.is_changed(id, part);
        let is_free = !self.loans.is_needed(whole, point);
        let moves =
            can_move && parts.iter().any(|it| is_wanted(it) || is_free && self.is_kept(*it));
        if moves {
            self.clear_the_way(whole, point, &[]);
        }
        for &part in parts {
            self.is_part[part] = true;
            self.define(
                part,
                moves || self.must_own[part] || demands.is_changed(id, part),
                &[whole],
            );
        }
    }

    fn define_item(&mut self, stmt: &Stmt, source: Var, item: Var, point: Point) {
        let is_filter = matches!(&stmt.op, Op::Stage(stage) if stage.kind == StageKind::Filter);
        let others = || stmt.args.iter().filter(|&&arg| self.loans.reaches(source, arg));
        let is_owned = match self.result.modes[source] {
            _ if is_filter || stmt.op.is_parallel() => false,
            Mode::Lazy { gives_refs } => !gives_refs,
            mode => {
                let is_last = !self.loans.is_needed(source, point) && others().count() == 1;
                let is_literal = self.function.var(source).literal.is_some();
                mode == Mode::Owned && self.is_kept(item) && is_last && !is_literal
            }
        };
        self.define(item, is_owned, &[source]);
    }

    fn define_lazy(&mut self, stmt: &Stmt, lazy: Var) {
        let modes = &self.result.modes;
        let mut lenders = free_values(&self.function.vars, std::slice::from_ref(stmt));
        let mut gives_refs = false;
        match &stmt.op {
            op if op.makes_range() => lenders.clear(),
            op if op.is_view() => {
                gives_refs = modes[stmt.args[0]] == Mode::Lazy { gives_refs: true };
                lenders.retain(|lender| *lender == stmt.args[0]);
            }
            Op::Stage(stage) => {
                let source = stmt.args[0];
                let gives_up = |(source, item): &(&Var, &Var)| {
                    modes[**item] == Mode::Owned && modes[**source] == Mode::Owned
                };
                let moved: Vec<_> = stmt.args.iter().zip(&stage.items).filter(gives_up).collect();
                lenders.retain(|lender| !moved.iter().any(|(source, _)| *source == lender));
                gives_refs = stage.kind == StageKind::Filter
                    && modes[stage.items[0]] == Mode::Ref
                    && self.function.ty(source).element().is_some()
                    && modes[source] != Mode::Lazy { gives_refs: false };
            }
            _ => {}
        }
        self.result.modes[lazy] = Mode::Lazy { gives_refs };
        self.result.lenders[lazy] = lenders;
    }

    /// A value is given away here, beside `others`. If that is its last use, then the references
    /// into it that are still needed had better be values.
    fn clear_the_way(&mut self, var: Var, point: Point, others: &[Var]) {
        let liveness = self.loans.liveness;
        if self.result.modes[var] != Mode::Owned || liveness.is_live(var, point) {
            return;
        }
        let mut work = self.loans.borrowers(var).to_vec();
        while let Some(borrower) = work.pop() {
            if !liveness.is_live(borrower, point) && !others.contains(&borrower) {
                work.extend(self.loans.borrowers(borrower));
            } else if self.is_part[borrower] && !self.must_own[borrower] {
                (self.must_own[borrower], self.found_more) = (true, true);
            }
        }
    }
}
