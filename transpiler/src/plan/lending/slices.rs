//! Finds the loops and functions that only read, change and measure an array's elements. They work
//! on a plain slice, so the test for sharing comes once, before them.

use super::{Lending, Lent};
use sl_frontend::ir::{Block, Exit, Intrinsic, Loop, Op, Source, Stmt, Var, free_values};
use std::collections::HashSet;

impl<'a> Lending<'a> {
    pub(super) fn can_be_slice(&self, lent: Lent) -> bool {
        let trace = Trace::new(self, self.function().params[lent.param]);
        trace.zip(self.function().code()).is_some_and(|(mut trace, body)| {
            trace.block(body).is_some()
                && trace.is_written
                && trace.place_in(body.outcomes()) == Some(Some(lent.result))
                && (trace.is_plain || self.stays_in_place(lent))
        })
    }

    /// Whether a carried value can be a slice throughout its loop.
    pub fn is_hoistable(&self, inner: &'a Loop, index: usize) -> bool {
        Trace::new(self, inner.carried[index]).is_some_and(|mut trace| {
            trace.follow_loop(inner, index).is_some()
                && trace.place_in(inner.body.returns().into_iter().map(Exit::values)) == Some(None)
                && trace.is_written
                && (trace.is_plain || self.stays_in_loop(inner, index))
        })
    }
}

struct Trace<'a> {
    lending: &'a Lending<'a>,
    /// The values that are the array at some time. At most one of them is ever needed.
    versions: HashSet<Var>,
    /// Whether the elements are `Copy`. Others are read by references, which this doesn't follow.
    is_plain: bool,
    is_written: bool,
}

impl<'a> Trace<'a> {
    fn new(lending: &'a Lending<'a>, array: Var) -> Option<Self> {
        let function = lending.function();
        let is_plain = lending.plan.is_copy(function, function.ty(array).element()?);
        Some(Trace { lending, versions: HashSet::from([array]), is_plain, is_written: false })
    }

    /// The index of the result that is the array, if the statement changes that operand in place.
    fn changed_by(&self, stmt: &Stmt, operand: usize) -> Option<usize> {
        let plan = self.lending.plan;
        let is_in_place = match &stmt.op {
            Op::Call(callee, _) => {
                return plan
                    .lent_operand(*callee, operand)
                    .filter(|it| it.is_slice)
                    .map(|it| it.result);
            }
            op if op.changes_elements() => true,
            Op::Intrinsic(Intrinsic::TakeAt) => self.lending.lends_element(stmt.results[0]),
            Op::Intrinsic(Intrinsic::RestoreAt) => self.lending.lends_element(stmt.args[0]),
            Op::Stage(_) => self.lending.maps_in_place(stmt),
            _ => false,
        };
        (is_in_place && operand == 0).then_some(0)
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
        let end = self.lending.liveness.end(block);
        let mut passed = block.exit.values().iter().filter(|var| self.versions.contains(var));
        passed.all(|&var| !self.lending.liveness.is_live(var, end)).then_some(())
    }

    fn stmt(&mut self, stmt: &Stmt) -> Option<()> {
        let operand = self.place_in([&stmt.args[..]])?;
        let after = self.lending.liveness.after_operands(stmt);
        let is_spent =
            operand.is_some_and(|index| !self.lending.liveness.is_live(stmt.args[index], after));
        let result = match (&stmt.op, operand) {
            (op, Some(0)) if op.fetches_element() || op.is(Intrinsic::Row) || op.is_length() => {
                None
            }
            (Op::Call(callee, _), Some(index)) if self.lending.plan.views(*callee, index) => None,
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
                !has_array(&free_values(&self.lending.function().vars, std::slice::from_ref(stmt)))
            }
            _ => true,
        }
    }
}
