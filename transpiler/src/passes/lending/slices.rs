//! Finds the loops and functions that only put, read and measure an array of `Copy` elements. They
//! work on a plain slice, so the test for sharing comes once, before them.

use super::Lent;
use crate::passes::Plan;
use crate::passes::values::free_values;
use sl_frontend::ir::{Block, Exit, FnId, Loop, Op, Source, StageKind, Stmt, Var};
use sl_frontend::passes::Liveness;
use sl_frontend::words::Word;
use std::collections::HashSet;

pub fn can_be_slice(plan: &Plan, id: FnId, liveness: &Liveness, lent: Lent) -> bool {
    let function = &plan.program[id];
    let trace = Trace::new(plan, id, liveness, function.params[lent.param]);
    trace.zip(function.code()).is_some_and(|(mut trace, body)| {
        trace.block(body).is_some()
            && trace.is_written
            && trace.place_in([body.exit.values()]) == Some(Some(lent.result))
    })
}

/// Whether a carried value can be a slice throughout its loop.
pub fn is_hoistable(
    plan: &Plan,
    id: FnId,
    liveness: &Liveness,
    inner: &Loop,
    index: usize,
) -> bool {
    let trace = Trace::new(plan, id, liveness, inner.carried[index]);
    trace.is_some_and(|mut trace| trace.follow_loop(inner, index).is_some() && trace.is_written)
}

struct Trace<'a> {
    plan: &'a Plan,
    id: FnId,
    liveness: &'a Liveness<'a>,
    /// The values that are the array at some time. At most one of them is ever needed.
    versions: HashSet<Var>,
    is_written: bool,
}

impl<'a> Trace<'a> {
    fn new(plan: &'a Plan, id: FnId, liveness: &'a Liveness<'a>, array: Var) -> Option<Self> {
        let function = &plan.program[id];
        let trace =
            Trace { plan, id, liveness, versions: HashSet::from([array]), is_written: false };
        plan.is_copy(function, function.ty(array).element()?).then_some(trace)
    }

    /// The index of the result that is the array, if the statement changes that operand in place.
    fn changed_by(&self, stmt: &Stmt, operand: usize) -> Option<usize> {
        let function = &self.plan.program[self.id];
        match &stmt.op {
            Op::Word(Word::Put) => (operand == 0).then_some(0),
            Op::Call(callee, _) => self
                .plan
                .lent_operand(*callee, operand)
                .filter(|it| it.is_slice)
                .map(|it| it.result),
            Op::Stage(stage) => {
                let is_in_place = (stage.kind, operand) == (StageKind::Map, 0)
                    && function.ty(stmt.args[0]) == function.ty(stmt.results[0])
                    && !self.plan.is_lazy(self.id, stmt.results[0])
                    && matches!(stage.body.exit, Exit::Yield(_));
                is_in_place.then_some(0)
            }
            _ => None,
        }
    }

    /// The one index, if any, at which each list has the array. `None` if they differ.
    fn place_in<'v>(&self, lists: impl IntoIterator<Item = &'v [Var]>) -> Option<Option<usize>> {
        let places = |list: &[Var]| -> Vec<usize> {
            (0..list.len()).filter(|&index| self.versions.contains(&list[index])).collect()
        };
        let mut all = lists.into_iter().map(places);
        let first = all.next().unwrap_or_default();
        (first.len() <= 1 && all.all(|other| other == first)).then(|| first.first().copied())
    }

    /// Gives the index of the result that is the array, if there is one.
    fn follow_loop(&mut self, inner: &Loop, index: usize) -> Option<Option<usize>> {
        self.versions.insert(inner.carried[index]);
        self.block(&inner.body)?;
        let is_forever = inner.source == Source::Forever;
        let (results, passes): (Vec<&Exit>, Vec<&Exit>) = inner
            .body
            .jumps()
            .into_iter()
            .partition(|it| is_forever && matches!(it, Exit::Break(_)));
        self.place_in(passes.into_iter().map(Exit::values).chain([&inner.carried[..]]))?;
        if is_forever {
            self.place_in(results.into_iter().map(Exit::values))
        } else {
            Some(Some(index))
        }
    }

    fn block(&mut self, block: &Block) -> Option<()> {
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt))?;
        let end = self.liveness.end(block);
        let mut passed = block.exit.values().iter().filter(|var| self.versions.contains(var));
        passed.all(|&var| !self.liveness.is_live(var, end)).then_some(())
    }

    fn stmt(&mut self, stmt: &Stmt) -> Option<()> {
        let operand = self.place_in([&stmt.args[..]])?;
        let after = self.liveness.after_operands(stmt);
        let is_spent = operand.is_some_and(|index| !self.liveness.is_live(stmt.args[index], after));
        let result = match (&stmt.op, operand) {
            (Op::Word(Word::At | Word::Length), Some(0)) => None,
            (Op::Loop(inner), Some(index)) if is_spent => {
                self.follow_loop(inner, index.checked_sub(inner.source.operand_count())?)?
            }
            (_, Some(index)) => {
                self.is_written = true;
                Some(self.changed_by(stmt, index).filter(|_| is_spent)?)
            }
            (op, None) => {
                op.blocks().into_iter().try_for_each(|block| self.block(block))?;
                match op {
                    Op::If(_) | Op::Match(_) => self.place_in(stmt.yields())?,
                    _ => return self.stays_out(stmt).then_some(()),
                }
            }
        };
        self.versions.extend(result.map(|index| stmt.results[index]));
        Some(())
    }

    /// Whether a statement that doesn't carry the array leaves it to its blocks to read.
    fn stays_out(&self, stmt: &Stmt) -> bool {
        let has_array = |vars: &[Var]| vars.iter().any(|var| self.versions.contains(var));
        match &stmt.op {
            Op::Loop(inner) => !inner.body.jumps().iter().any(|exit| has_array(exit.values())),
            Op::Stage(_) => {
                !has_array(&free_values(&self.plan.program[self.id], std::slice::from_ref(stmt)))
            }
            _ => true,
        }
    }
}
