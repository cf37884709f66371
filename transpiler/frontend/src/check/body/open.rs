//! The open stack: a run of slots whose length is only known at run time.
//!
//! It is an ordinary array value in one slot. What lies below it stays as it is until a word may
//! reach through, so a loop that only adds values of one type never costs an `Any`.

use super::control::stored;
use super::{Body, Halt, Kind, Slot, Step, any, coerce, control, run};
use crate::check::wording::count;
use crate::ir::{Intrinsic, Op, StageKind, Ty, Var};
use std::ops::Range;

/// Makes run-time values of the blocks in these slots, and gives each slot's type.
pub fn element_types(cx: &mut Body, range: Range<usize>) -> Step<Vec<Ty>> {
    for index in range.clone() {
        let mut var = stored::materialise(cx, cx.stack.slots()[index].var)?;
        if cx.stack.in_brackets() {
            var = coerce::flow(cx, var, cx.here.key.at(cx.ir.info(var).span));
        }
        cx.stack.set_var(index, var);
    }
    Ok(cx.stack.slots()[range].iter().map(|slot| cx.view().element_of(*slot)).collect())
}

/// The one type that all these are or can become, and else `Any`.
pub fn shared_type(cx: &mut Body, types: &[Ty]) -> Ty {
    let shared = cx.fresh_at(Kind::Anything, cx.here.key.with(usize::MAX));
    let is_shared = types.iter().all(|ty| could_share(cx, &types[0], ty))
        && types.iter().all(|ty| share(cx, &shared, ty));
    if is_shared { shared } else { Ty::Any }
}

/// What brackets collect is an array, where an integer literal beside floats becomes one.
fn could_share(cx: &Body, a: &Ty, b: &Ty) -> bool {
    let converts = |int: &Ty, other: &Ty| {
        cx.infer.kind(int) == Some(Kind::Int) && cx.view().converts_literals(other)
    };
    cx.view().could_unify(a, b) || (cx.stack.in_brackets() && (converts(a, b) || converts(b, a)))
}

/// Makes two types one if they can be that in an open part.
pub fn share(cx: &mut Body, a: &Ty, b: &Ty) -> bool {
    could_share(cx, a, b) && cx.unify(a, b)
}

/// One array of all that is in these slots.
fn gather(cx: &mut Body, slots: &[Slot], element: &Ty) -> Slot {
    let array = Ty::array(element.clone());
    let packs = *element == Ty::Any;
    let fixed = slots.iter().take_while(|slot| slot.open.is_none()).count();
    let value = |cx: &mut Body, slot: &Slot| match slot.open {
        Some(_) if packs && cx.view().element_of(*slot) != Ty::Any => pack_each(cx, slot.var),
        None if packs => any::pack(cx, slot.var),
        _ => slot.var,
    };
    let mut all = (fixed > 0 || slots.is_empty()).then(|| {
        let values: Vec<Var> = slots[..fixed].iter().map(|slot| value(cx, slot)).collect();
        cx.emit_one(Op::MakeArray, &values, array.clone())
    });
    for slot in &slots[fixed..] {
        let part = value(cx, slot);
        all = Some(match all {
            Some(all) if slot.open.is_some() => cx.emit_joined(&[all, part]),
            Some(all) => cx.emit_push(all, part),
            None => part,
        });
    }
    let fewest = slots.iter().map(|slot| slot.open.unwrap_or(1)).sum();
    Slot { var: all.expect("there is a first part"), open: Some(fewest) }
}

fn pack_each(cx: &mut Body, array: Var) -> Var {
    let item = cx.new_var(cx.view().element_of(Slot { var: array, open: Some(0) }));
    let packed =
        control::stage(cx, StageKind::Map, &[array], vec![item], |cx| Ok(any::pack(cx, item)));
    packed.expect("packing has no faults")
}

/// Turns these slots into one open part. Their values have the type `element`, or it is `Any`;
/// with none, it is found out.
pub fn open_slots(cx: &mut Body, range: Range<usize>, element: Option<&Ty>) -> Step {
    let types = element_types(cx, range.clone())?;
    let element = element.cloned().unwrap_or_else(|| shared_type(cx, &types));
    let slots = cx.stack.slots()[range.clone()].to_vec();
    let part = gather(cx, &slots, &cx.infer.shallow(&element));
    cx.stack.merge(range.clone(), part);
    cx.watermark.lower_to(range.start);
    Ok(())
}

/// Opens all that lies inside the innermost brackets, or else the whole stack. Gives its index.
pub fn open_all(cx: &mut Body, element: Option<&Ty>) -> Step<usize> {
    if cx.stack.is_bottomless() {
        return Err(Halt::Opaque);
    }
    let end = cx.stack.len();
    let start = cx.stack.floor(end);
    open_slots(cx, start..end, element)?;
    Ok(start)
}

/// An array of the whole stack, for reading. Brackets must keep their place, so there it is a copy.
pub fn whole_stack(cx: &mut Body) -> Step<Slot> {
    if !cx.stack.in_brackets() {
        let index = open_all(cx, None)?;
        return Ok(cx.stack.slots()[index]);
    }
    cx.watermark.read_all();
    let (mut copy, watermark) = (cx.stack.without_brackets(), cx.watermark);
    std::mem::swap(&mut cx.stack, &mut copy);
    let all = whole_stack(cx);
    (cx.stack, cx.watermark) = (copy, watermark);
    all
}

/// Moves the top value of the open part at `index` into a slot of its own.
pub fn take_from_open(cx: &mut Body, mut index: usize) -> Step {
    let floor = cx.stack.floor(index);
    if cx.stack.slots()[index].open == Some(0) && floor < index {
        open_slots(cx, floor..index + 1, None)?;
        index = floor;
    }
    let value = pop_open(cx, index);
    cx.stack.insert_above(index, value);
    cx.watermark.lower_to(index);
    Ok(())
}

fn pop_open(cx: &mut Body, index: usize) -> Var {
    let part = cx.stack.slots()[index];
    let types = [cx.ty(part.var), cx.view().element_of(part)];
    let results = cx.emit(Op::Intrinsic(Intrinsic::OpenPop), &[part.var], types);
    cx.stack.set(index, Slot { var: results[0], open: part.open.map(|it| it.saturating_sub(1)) });
    results[1]
}

/// Makes an open stack a static one of `wanted` values, with a run-time error if it has another
/// number. `who` is what has to leave them.
pub fn close_stack(cx: &mut Body, wanted: usize, who: &str) -> Step {
    let is_open = |slot: &Slot| slot.open.is_some();
    let slots = cx.stack.slots();
    let (Some(first), Some(last)) =
        (slots.iter().position(is_open), slots.iter().rposition(is_open))
    else {
        return Ok(());
    };
    open_slots(cx, first..last + 1, None)?;
    let (depth, expected) = (cx.own_depth(), cx.new_int(wanted));
    let text = cx.new_text(&format!("{who} must leave {}, but leaves ", count(wanted, "value")));
    let Some(inside) = wanted.checked_sub(cx.stack.len() - 1) else {
        cx.emit_failure(&[text, depth]);
        return Ok(());
    };
    let is_right = run::compute(cx, &[depth, expected], "==")?;
    control::fail_unless(cx, is_right, |_| Ok(vec![text, depth]))?;
    let values: Vec<Slot> = (0..inside).map(|_| pop_open(cx, first).into()).collect();
    cx.stack.splice(first..first + 1, values.into_iter().rev());
    Ok(())
}

/// The array of all that brackets collected, which has an open part in it.
pub fn collect_open(cx: &mut Body, start: usize) -> Step<Var> {
    open_slots(cx, start..cx.stack.len(), None)?;
    let array = cx.stack.detach();
    Ok(if cx.ty(array).has_any() { any::pack(cx, array) } else { array })
}
