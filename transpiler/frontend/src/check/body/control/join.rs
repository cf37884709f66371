//! Where several paths meet: makes their stacks alike, and names the values that differ.

use super::stored;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Halt, Path, Slot, Stack, Step, coerce, open};
use crate::check::wording::count;
use crate::ir::{Ty, Var};
use crate::source::Span;

/// A path that goes on to the meeting place, and the block that it stands for in messages.
pub struct Arrival<'a> {
    pub path: &'a mut Path,
    pub span: Span,
}

pub struct Joined {
    pub stack: Stack,
    /// The new values in that stack, and what each path gives for them.
    pub results: Vec<Var>,
    pub given: Vec<Vec<Var>>,
}

/// There is at least one arrival. The values from `first_inner` on were made on the paths. If the
/// paths differ in depth and `may_open`, the stack opens. `who` are the paths, for messages.
pub fn join(
    cx: &mut Body,
    arrivals: &mut [Arrival],
    first_inner: Var,
    may_open: bool,
    who: &str,
) -> Step<Joined> {
    if arrivals.iter().any(|it| it.path.stack.is_bottomless()) {
        return Err(Halt::Opaque);
    }
    let is_shared = |cx: &Body, arrivals: &[Arrival], index: usize| {
        let Some(first) = arrivals[0].path.stack.slots().get(index) else { return false };
        arrivals[1..].iter().all(|it| it.path.stack.slots().get(index) == Some(first))
            && (first.var < first_inner || cx.ir.is_literal(first.var))
    };
    let start = (0..).find(|index| !is_shared(cx, arrivals, *index)).expect("stacks end");
    let first = &arrivals[0].path.stack.slots()[start..];
    if let Some(odd) = arrivals
        .iter()
        .position(|it| !cx.view().are_aligned(first, &it.path.stack.slots()[start..]))
    {
        if !may_open && !arrivals.iter().any(|it| it.path.stack.is_open()) {
            return Err(unequal_depths(cx, [&arrivals[0], &arrivals[odd]], who));
        }
        open_alike(cx, arrivals, start)?;
    }
    let mut joined = Joined {
        stack: arrivals[0].path.stack.clone(),
        results: Vec::new(),
        given: vec![Vec::new(); arrivals.len()],
    };
    arrivals.iter().for_each(|arrival| joined.stack.meet(&arrival.path.stack));
    for index in start..joined.stack.len() {
        if !is_shared(cx, arrivals, index) {
            let values = join_slot(cx, arrivals, index, who)?;
            let result = cx.new_var(cx.ty(values[cx.view().leader(&values)]));
            cx.ir.copy_span(result, values[0]);
            let open = arrivals.iter().filter_map(|it| it.path.stack.slots()[index].open).min();
            joined.stack.set(index, Slot { var: result, open });
            joined.results.push(result);
            joined.given.iter_mut().zip(values).for_each(|(given, value)| given.push(value));
        }
    }
    Ok(joined)
}

fn open_alike(cx: &mut Body, arrivals: &mut [Arrival], start: usize) -> Step {
    let mut types: Vec<Ty> = Vec::new();
    for arrival in arrivals.iter_mut() {
        types.extend(cx.within(arrival.path, |cx| open::element_types(cx, start..cx.stack.len()))?);
    }
    let element = open::shared_type(cx, &types);
    arrivals.iter_mut().try_for_each(|arrival| {
        cx.within(arrival.path, |cx| open::open_slots(cx, start..cx.stack.len(), Some(&element)))
    })
}

/// Each path's value for one slot, all of one type.
fn join_slot(cx: &mut Body, arrivals: &mut [Arrival], index: usize, who: &str) -> Step<Vec<Var>> {
    let place = cx.here.place(arrivals[0].path.stack.len() - index).with(usize::MAX);
    let has_typed_block =
        arrivals.iter().any(|it| cx.ty(it.path.stack.slots()[index].var).is_block());
    let mut values = Vec::new();
    for (path, arrival) in arrivals.iter_mut().enumerate() {
        let var = arrival.path.stack.slots()[index].var;
        let made = if has_typed_block {
            var
        } else {
            cx.within(arrival.path, |cx| stored::materialise(cx, var))?
        };
        values.push(coerce::flow(cx, made, place.with(path)));
    }
    let (leader, ty) = (cx.view().leader(&values), cx.view().common_type(&values));

    for path in 0..values.len() {
        let (value, place) = (values[path], place.with(path));
        let Some(coerced) =
            cx.within(arrivals[path].path, |cx| coerce::coerce(cx, value, &ty, place))?
        else {
            let (found, pair) = (cx.ty(value), [leader.min(path), leader.max(path)]);
            let [a, b] = pair.map(|it| cx.view().value_text(values[it]));
            let [wanted_stack, found_stack] =
                pair.map(|it| cx.view().slots_text(arrivals[it].path.stack.slots()));
            let error = cx.error(format!("{who} leave different types: `{a}` and `{b}`"));
            let error =
                pair.iter().fold(error.with_stacks(wanted_stack, found_stack), |error, it| {
                    cx.view().with_origin(error, values[*it])
                });
            return Err(operands::clash(
                cx,
                error.with_hints(cx.view().conversion_hint(&found, &ty)),
                &found,
                &ty,
            ));
        };
        values[path] = coerced;
    }
    Ok(values)
}

fn unequal_depths(cx: &mut Body, pair: [&Arrival; 2], who: &str) -> Halt {
    let [a, b] = pair.map(|it| it.path.stack.slots());
    let error = cx.error(format!("{who} leave different numbers of values"));
    let error = pair.iter().fold(
        error.with_stacks(cx.view().slots_text(a), cx.view().slots_text(b)),
        |error, it| {
            error.with_note_at(
                it.span,
                format!("after this block the stack has {}", count(it.path.stack.len(), "value")),
            )
        },
    );
    let collects = cx.stack.in_brackets() && cx.loops.is_directly_in_loop();
    cx.report(error.with_hint(if collects {
        "to collect nothing in a pass, end that branch with `continue`"
    } else {
        "`drop` a value in the block that doesn't use it"
    }))
}
