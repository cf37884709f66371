//! Loops, and the `break`s and `continue`s in them.

use super::transfer::Receiver;
use super::{Body, branches, iterators, numbers, transfer};
use crate::emit::rust::{Expr, Holds, Kind, Local, Pattern};
use crate::emit::scope::Owner;
use crate::plan::Mode;
use sl_frontend::ir::{Loop, Source, Stmt, Var};

/// A loop that is being written.
pub(super) struct Frame<'a> {
    pub stmt: &'a Stmt,
    pub counts: bool,
    carried: Vec<Receiver>,
    /// Unknown until the first `break` of a loop that has no other end.
    results: Option<Vec<Receiver>>,
}

pub fn repetition<'a>(cx: &mut Body<'a>, inner: &'a Loop, stmt: &'a Stmt) {
    // The IR decides this, so that clippy still sees a jump that the Rust has lost.
    cx.lints.allow_if(!inner.may_repeat(), "clippy::never_loop");
    let sources = inner.source.operand_count();
    let takes_items = inner.item.is_some_and(|item| cx.mode(item) == Mode::Owned);
    let moves = cx.storage.operand_moves(stmt, |index| index >= sources || takes_items);
    // The initial values come first, as they may be clones of what the source gives up.
    let (mut carried, mut slices) = (Vec::new(), Vec::new());
    for (index, &var) in inner.carried.iter().enumerate() {
        let initial = stmt.args[sources + index];
        let mut local = cx.inherit(var, initial, moves[sources + index]);
        if is_worth_a_slice(cx, inner, index, local) {
            slices.push((index, local));
            local = slice_of(cx, local, var);
        }
        carried.push(Receiver { var, local: Some(local) });
    }
    let head = inner.item.map(|item| loop_head(cx, inner.source, item, stmt, &moves));
    let as_result = |(&var, carried): (&Var, &Receiver)| Receiver { var, ..*carried };
    let results = inner.item.map(|_| stmt.results.iter().zip(&carried).map(as_result).collect());
    cx.loops.push(Frame { stmt, counts: inner.source.counts(), carried, results });
    let body = super::valued_block(cx, &inner.body, &stmt.op.inner_values());
    let Some(Frame { carried, results, .. }) = cx.loops.pop() else { return };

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
    branches::receive(cx, &results, expr.acting(cx.facts.acts(stmt)));
}

fn is_worth_a_slice<'a>(cx: &Body<'a>, inner: &'a Loop, index: usize, local: Local) -> bool {
    matches!(cx.storage.locals[local].holds, Holds::Owned | Holds::Mut)
        && cx.facts.lending.is_hoistable(inner, index)
}

/// Moves a carried array's home to a slice of it.
fn slice_of(cx: &mut Body, array: Local, var: Var) -> Local {
    let elements = cx.storage.elements_of(array);
    let slice = cx.temporary(super::naming::only("slots"), Holds::Slice, elements);
    cx.storage.house_in_place(var, slice, Some(array));
    slice
}

fn loop_head<'a>(
    cx: &mut Body<'a>,
    source: Source,
    item: Var,
    stmt: &'a Stmt,
    moves: &[bool],
) -> (Pattern, Expr) {
    if source == Source::Range {
        let range = numbers::range(cx, stmt);
        return (Pattern::Bind(cx.new_home(item, Some(stmt))), range);
    }
    if source == Source::Stepped {
        let operands = Vec::from_iter(stmt.args[..3].iter().map(|&arg| cx.read(arg)));
        return (
            Pattern::Bind(cx.new_home(item, Some(stmt))),
            cx.scope.call_runtime("range_by", operands),
        );
    }
    let items = iterators::items_for(cx, item, stmt.args[0], moves[0]);
    let pattern = iterators::item_pattern(cx, item, &items, stmt);
    if source == Source::ItemsReversed {
        return (
            pattern,
            cx.scope.method(Owner::Iterator, "rev", [iterators::iterator(cx, items)]),
        );
    }
    (pattern, items.iterable)
}

pub fn repeat_loop(cx: &mut Body, values: &[(Var, bool)]) {
    let carried = cx.loops.last().map_or(&[][..], |frame| &frame.carried);
    transfer::transfer(cx, values.iter().copied().zip(carried.iter().copied()).collect());
    cx.out.push(Expr::new(Kind::Continue, []));
}

pub fn leave_loop(cx: &mut Body, values: &[(Var, bool)]) {
    let Some(mut frame) = cx.loops.pop() else { return };
    let results = frame.results.take().unwrap_or_else(|| choose_results(cx, &frame, values));
    let pairs = values.iter().copied().zip(results.iter().copied());
    let is_used =
        |(_, to): &(_, Receiver)| to.local.is_none() || cx.facts.liveness.use_count(to.var) > 0;
    let (used, unused): (Vec<_>, Vec<_>) = pairs.partition(is_used);
    // A value may have been made or kept only for this exit, where nothing takes it.
    let is_wasted = |&((var, _), to): &((Var, bool), Receiver)| {
        cx.facts.definitions[var].is_some()
            || cx.storage.home(var).is_some_and(|it| Some(it) != to.local)
    };
    cx.lints.allow_if(unused.iter().any(is_wasted), "unused_assignments unused_variables");
    let value = transfer::transfer(cx, used);
    cx.out.push(Expr::new(Kind::Break, value));
    cx.loops.push(Frame { results: Some(results), ..frame });
}

/// A result stays in a carried value's local if that is where the first `break` has it.
fn choose_results(cx: &Body, frame: &Frame, values: &[(Var, bool)]) -> Vec<Receiver> {
    let mut free: Vec<Option<Local>> = frame.carried.iter().map(|it| it.local).collect();
    let choose = |(&var, &value): (&Var, &(Var, bool))| {
        let wanted = cx.storage.variable_for(var, value);
        Receiver { var, local: free.iter_mut().find(|it| **it == wanted).and_then(Option::take) }
    };
    frame.stmt.results.iter().zip(values).map(choose).collect()
}
