//! Loops, and the `break`s and `continue`s in them.

use super::Body;
use super::transfer::Receiver;
use crate::emit::rust::{Expr, Holds, Kind, Local, Pattern};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use sl_frontend::ir::{Loop, Source, Stmt, Var};

/// A loop that is being written.
pub(super) struct Frame<'a> {
    pub stmt: &'a Stmt,
    pub counts: bool,
    carried: Vec<Receiver>,
    /// Unknown until the first `break` of a loop that has no other end.
    results: Option<Vec<Receiver>>,
}

impl<'a> Body<'a> {
    pub(super) fn repetition(&mut self, inner: &'a Loop, stmt: &'a Stmt) {
        // The IR decides this, so that clippy still sees a jump that the Rust has lost.
        self.lints.allow_if(!inner.may_repeat(), "clippy::never_loop");
        let sources = inner.source.operand_count();
        let takes_items = inner.item.is_some_and(|item| self.mode(item) == Mode::Owned);
        let moves = self.operand_moves(stmt, |index| index >= sources || takes_items);
        // The initial values come first, as they may be clones of what the source gives up.
        let (mut carried, mut slices) = (Vec::new(), Vec::new());
        for (index, &var) in inner.carried.iter().enumerate() {
            let initial = stmt.args[sources + index];
            let mut local = self.inherit(var, initial, moves[sources + index]);
            if self.is_worth_a_slice(inner, index, local) {
                slices.push((index, local));
                local = self.slice_of(local, var);
            }
            carried.push(Receiver { var, local: Some(local) });
        }
        let head = inner.item.map(|item| self.loop_head(inner.source, item, stmt, &moves));
        let as_result = |(&var, carried): (&Var, &Receiver)| Receiver { var, ..*carried };
        let results =
            inner.item.map(|_| stmt.results.iter().zip(&carried).map(as_result).collect());
        self.loops.push(Frame { stmt, counts: inner.source == Source::Range, carried, results });
        let body = self.valued_block(&inner.body, &stmt.op.inner_values());
        let Some(Frame { carried, results, .. }) = self.loops.pop() else { return };

        let mut results = results.unwrap_or_default();
        for (index, array) in slices {
            let in_slice = results.iter_mut().filter(|it| it.local == carried[index].local);
            in_slice.for_each(|result| result.local = Some(array));
        }
        let expr = match head {
            Some((pattern, items)) => {
                Expr::new(Kind::For, [items]).with_blocks([body.binding(pattern)])
            }
            None => Expr::new(Kind::Loop, []).with_blocks([body]),
        };
        self.receive(&results, expr.acting(self.acts(stmt)));
    }

    fn is_worth_a_slice(&self, inner: &'a Loop, index: usize, local: Local) -> bool {
        matches!(self.locals[local].holds, Holds::Owned | Holds::Mut)
            && self.lending.is_hoistable(inner, index)
    }

    /// The elements of an array, to be changed.
    pub(super) fn elements_of(&self, array: Local) -> Expr {
        match self.locals[array].holds {
            Holds::Slice => self.changing(array),
            _ => self.method(Owner::Array, "make_mut", [self.changing(array)]),
        }
    }

    /// Moves a carried array's home to a slice of it.
    fn slice_of(&mut self, array: Local, var: Var) -> Local {
        let elements = self.elements_of(array);
        let slice = self.temporary("slots".into(), Holds::Slice, elements);
        self.locals.lend(slice, [array]);
        self.locals[slice].varies = true;
        self.homes[var] = Some(slice);
        slice
    }

    fn loop_head(
        &mut self,
        source: Source,
        item: Var,
        stmt: &'a Stmt,
        moves: &[bool],
    ) -> (Pattern, Expr) {
        if source == Source::Range {
            self.definitions[item] = Some(stmt);
            let range = self.range(stmt.args[0], stmt.args[1]);
            return (Pattern::Bind(self.new_home(item, Some(stmt))), range);
        }
        let items = self.items_for(item, stmt.args[0], moves[0]);
        let pattern = self.item_pattern(item, &items, stmt);
        if source == Source::ItemsReversed {
            return (pattern, self.method(Owner::Iterator, "rev", [self.iterator(items)]));
        }
        (pattern, items.iterable)
    }

    pub(super) fn repeat_loop(&mut self, values: &[(Var, bool)]) {
        let carried = self.loops.last().map_or(&[][..], |frame| &frame.carried);
        self.transfer(values.iter().copied().zip(carried.iter().copied()).collect());
        self.out.push(Expr::new(Kind::Continue, []));
    }

    pub(super) fn leave_loop(&mut self, values: &[(Var, bool)]) {
        let Some(mut frame) = self.loops.pop() else { return };
        let results = frame.results.take().unwrap_or_else(|| self.choose_results(&frame, values));
        let pairs = values.iter().copied().zip(results.iter().copied());
        let is_used =
            |(_, to): &(_, Receiver)| to.local.is_none() || self.liveness.use_count(to.var) > 0;
        let (used, unused): (Vec<_>, Vec<_>) = pairs.partition(is_used);
        // A value may have been made or kept only for this exit, where nothing takes it.
        let is_wasted = |&((var, _), to): &((Var, bool), Receiver)| {
            self.definitions[var].is_some()
                || self.homes[var].is_some_and(|it| Some(it) != to.local)
        };
        self.lints.allow_if(unused.iter().any(is_wasted), "unused_assignments unused_variables");
        let value = self.transfer(used);
        self.out.push(Expr::new(Kind::Break, value));
        self.loops.push(Frame { results: Some(results), ..frame });
    }

    /// A result stays in a carried value's local if that is where the first `break` has it.
    fn choose_results(&self, frame: &Frame, values: &[(Var, bool)]) -> Vec<Receiver> {
        let mut free: Vec<Option<Local>> = frame.carried.iter().map(|it| it.local).collect();
        let choose = |(&var, &value): (&Var, &(Var, bool))| {
            let wanted = self.variable_for(var, value);
            Receiver {
                var,
                local: free.iter_mut().find(|it| **it == wanted).and_then(Option::take),
            }
        };
        frame.stmt.results.iter().zip(values).map(choose).collect()
    }
}
