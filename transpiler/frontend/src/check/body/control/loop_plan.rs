//! Which slots a pass of a loop changes, and what happens when it changes their number.
//!
//! A loop is first tried as if it changed nothing. Each attempt adds to its [`LoopPlan`] what proved
//! otherwise, and is taken back. So the values that a loop leaves alone stay what they are: a
//! literal is still a literal in it, and after it.

use super::loops::Shape;
use super::{loops, stored, typed};
use crate::check::body::faults::operands;
use crate::check::body::{
    Body, Edge, Key, LoopPlan, OpenPlan, Slot, Stack, Step, Underflow, any, coerce, open,
};
use crate::diagnostic::Lint;
use crate::ir::{AdtId, Source, Ty, Var};
use crate::source::Span;

/// The start of every pass.
pub struct Head {
    pub stack: Stack,
    /// The indexes of the carried slots.
    pub slots: Vec<usize>,
    /// The first values, and the values in the body, of those slots and then of the hidden ones.
    pub initial: Vec<Var>,
    pub carried: Vec<Var>,
    /// Names each of those the same way in every pass.
    pub places: Vec<Key>,
    /// What the slots held before the loop.
    before: Vec<Var>,
}

/// Says whether the plan has changed.
pub fn revise_underflow(
    cx: &mut Body,
    shape: &Shape,
    entry: &Stack,
    edges: &[Edge],
    underflowed: bool,
) -> bool {
    // The condition of a `while` always runs, and the way out of the loop comes after it.
    let is_in_condition = shape.source == Source::Forever
        && shape.iterator.is_none()
        && !edges.iter().any(|edge| edge.is_break && !edge.path.stack.is_bottomless());
    let may_shrink = !shape.keeps_depth
        && !is_in_condition
        && !cx.scope.is_constant()
        && !entry.in_brackets()
        && cx.spill.is_empty();
    let is_known = edges.iter().all(|edge| !edge.path.stack.is_bottomless());
    let shrinks = is_known
        && edges.iter().any(|edge| !edge.is_break && edge.path.stack.height() < entry.height());
    let (underflow, open) = match cx.hints.plan(cx.here.key).underflow {
        Underflow::NotSeen if underflowed && may_shrink => (
            Underflow::AtRunTime,
            Some(OpenPlan { slots: entry.len(), is_mixed: false, shrinks: true }),
        ),
        Underflow::AtRunTime if !shrinks => (Underflow::Fault, None),
        Underflow::AtRunTime => {
            let message = format!(
                "the first pass of this `{}` takes more values than the stack has",
                cx.here.name()
            );
            let hint = match shape.item.as_ref().and_then(Ty::adt_id) {
                _ if cx.here.name() == "while" => {
                    "the condition takes what it tests, so a `dup` may be missing there"
                }
                Some(AdtId::PAIR) => {
                    "each element is one `Pair`; `{ Pair(a b) } let` takes it apart"
                }
                _ => "a first value for the result may be missing before the loop",
            };
            cx.warn(Lint::LoopUnderflow, message, hint);
            return false;
        }
        _ => return false,
    };
    *cx.hints.plan(cx.here.key) = LoopPlan { underflow, open, ..LoopPlan::default() };
    true
}

pub fn enter_loop(cx: &mut Body, shape: &Shape) -> Step<(Head, Var)> {
    let plan = cx.hints.plan(cx.here.key).clone();
    let depth = cx.stack.len();
    let mut slots = Vec::new();
    if let Some(open) = plan.open.filter(|_| !cx.stack.is_bottomless()) {
        let start = depth.saturating_sub(open.slots);
        // The body takes these values, so the brackets around it have them too.
        cx.stack.reach_down_to(start);
        open::open_slots(cx, start..depth, open.is_mixed.then_some(&Ty::Any))?;
        if open.shrinks {
            cx.stack.set(start, Slot { open: Some(0), ..cx.stack.slots()[start] });
        }
        slots.push(start);
    } else {
        slots.extend(plan.carried.keys().rev().filter_map(|from_top| depth.checked_sub(*from_top)));
    }
    let before: Vec<Var> = slots.iter().map(|index| cx.stack.slots()[*index].var).collect();
    let mut initial = Vec::new();
    for (index, var) in slots.iter().zip(&before) {
        let place = slot_place(cx, depth - index);
        let becomes_typed = typed::is_untyped_block(cx, *var) && cx.hints.converts(place);
        let ty = becomes_typed.then(|| cx.hints.conversion(&mut cx.infer, place));
        let bound = ty.map(|ty| typed::bind(cx, *var, &ty)).transpose()?.flatten();
        let var = stored::materialise(cx, bound.unwrap_or(*var))?;
        let is_any = plan.open.is_none() && plan.carried[&(depth - index)];
        initial.push(if is_any { any::pack(cx, var) } else { coerce::flow(cx, var, place) });
    }
    initial.extend(shape.iterator.into_iter().chain(shape.result));
    let first_inner = cx.ir.next_var();
    let carried: Vec<Var> = initial.iter().map(|var| loops::successor(cx, *var)).collect();
    slots.iter().zip(&carried).for_each(|(index, var)| cx.stack.set_var(*index, *var));
    let visible = slots.iter().map(|index| slot_place(cx, depth - index));
    let hidden = (slots.len()..carried.len()).map(|it| slot_place(cx, 0).with(it - slots.len()));
    let places = Vec::from_iter(visible.chain(hidden));
    cx.traces.enter_loop(&carried, &places, &cx.hints);
    let stack = cx.stack.clone();
    Ok((Head { stack, slots, initial, carried, places, before }, first_inner))
}

fn slot_place(cx: &Body, from_top: usize) -> Key {
    cx.here.place(from_top).with(usize::MAX - 1)
}

/// Gives each edge that leads to the head, or to where a source runs out, its values. Says whether
/// the plan was right; if not, it has been changed.
pub fn fit_edges(
    cx: &mut Body,
    shape: &Shape,
    head: &Head,
    edges: &mut [Edge],
    lowest: usize,
) -> Step<bool> {
    let (planned, conversions) = (cx.hints.plan(cx.here.key).clone(), cx.hints.conversion_count());
    let returns = |edge: &&mut Edge| !edge.is_break || shape.source != Source::Forever;
    let depth = head.stack.len();
    if let Some(open) = &mut cx.hints.plan(cx.here.key).open {
        open.slots += (depth - 1).saturating_sub(lowest);
    }
    let is_open = planned.open.is_some();
    for edge in edges.iter_mut().filter(returns) {
        let stack = &edge.path.stack;
        if shape.keeps_depth && stack.height() != head.stack.height() {
            let message = format!(
                "the block of `{}` must leave the stack below its result as it found it",
                cx.here.name()
            );
            let error = cx.error(message).with_stacks(
                cx.view().slots_text(head.stack.slots()),
                cx.view().slots_text(stack.slots()),
            );
            let hint = match cx.here.name() {
                "reduce" | "foldl" | "foldr" => {
                    "the block gets the accumulator and an element, and must leave one value \
                         for the two"
                }
                _ => "the block gets one element, and must leave one value in its place",
            };
            return Err(cx.report(error.with_hint(hint)));
        }
        if !is_open
            && !cx.view().are_aligned(
                &head.stack.slots()[lowest.min(depth)..],
                &stack.slots()[lowest.min(depth)..],
            )
        {
            cx.hints.plan(cx.here.key).open =
                Some(OpenPlan { slots: depth - lowest.min(depth), ..OpenPlan::default() });
        }
    }
    for edge in edges.iter_mut().filter(returns) {
        if cx.hints.plan(cx.here.key).open != planned.open {
            break;
        }
        let Edge { path, is_break, span, .. } = edge;
        edge.values = cx.within(path, |cx| {
            if is_open { fit_open(cx, head, *is_break) } else { fit_slots(cx, head, lowest, *span) }
        })?;
        edge.values.extend(&edge.hidden);
    }
    Ok(*cx.hints.plan(cx.here.key) == planned && cx.hints.conversion_count() == conversions)
}

fn fit_open(cx: &mut Body, head: &Head, is_break: bool) -> Step<Vec<Var>> {
    let (start, end) = (head.slots[0], cx.stack.len());
    let part = head.stack.slots()[start];
    let element = cx.view().element_of(part);
    let types = open::element_types(cx, start..end)?;
    let fits = element == Ty::Any || types.iter().all(|ty| open::share(cx, &element, ty));
    if fits {
        open::open_slots(cx, start..end, Some(&element))?;
    }
    let shrinks = fits && !is_break && cx.stack.slots()[start].open < part.open;
    if let Some(open) = &mut cx.hints.plan(cx.here.key).open {
        open.is_mixed |= !fits;
        open.shrinks |= shrinks;
    }
    Ok(vec![cx.stack.slots()[start].var])
}

fn fit_slots(cx: &mut Body, head: &Head, lowest: usize, span: Span) -> Step<Vec<Var>> {
    let depth = head.stack.len();
    let mut is_planned = true;
    for index in lowest.min(depth)..depth {
        let (slot, first) = (cx.stack.slots()[index], head.stack.slots()[index]);
        if slot.open.is_some() && slot != first {
            cx.hints.plan(cx.here.key).open =
                Some(OpenPlan { slots: depth - lowest, ..OpenPlan::default() });
            return Ok(Vec::new());
        }
        let before = head.slots.binary_search(&index).map_or(first.var, |place| head.before[place]);
        let (found, wanted) = (cx.ty(slot.var), cx.ty(first.var));
        let is_widened =
            found.has_any() && wanted != Ty::Any && !cx.view().could_unify(&found, &wanted);
        let is_converted = cx.ir.is_bare_int(before)
            && cx.infer.is_int(&wanted)
            && cx.view().converts_literals(&found)
            || typed::is_untyped_block(cx, before) && !wanted.is_block() && found.is_block();
        if is_converted {
            cx.hints.convert(slot_place(cx, depth - index), cx.infer.outline(&found));
        }
        if is_widened || is_converted || (slot != first && before == first.var) {
            *cx.hints.plan(cx.here.key).carried.entry(depth - index).or_default() |= is_widened;
            is_planned = false;
        }
    }
    let mut values = Vec::new();
    for (index, wanted) in head.slots.iter().zip(&head.carried).filter(|_| is_planned) {
        let (var, wanted) = (cx.stack.slots()[*index].var, cx.ty(*wanted));
        let Some(value) = coerce::coerce(cx, var, &wanted, slot_place(cx, depth - index).at(span))?
        else {
            let (from, to) = (cx.view().type_text(&wanted), cx.view().value_text(var));
            let message = format!(
                "a pass of `{}` must keep the types on the stack, but turns `{from}` into \
                     `{to}`",
                cx.here.name()
            );
            let error = cx.error(message).with_stacks(
                cx.view().slots_text(head.stack.slots()),
                cx.view().slots_text(cx.stack.slots()),
            );
            let error = cx
                .view()
                .with_origin(error, var)
                .with_hints(cx.view().conversion_hint(&wanted, &cx.ty(var)));
            return Err(operands::clash(cx, error, &cx.ty(var), &wanted));
        };
        values.push(value);
    }
    Ok(values)
}
