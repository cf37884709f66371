//! The operations that the checker and the passes add.

use super::scalar::{self};
use super::shape::ShapeId;
use super::value::{Value, element_mut};
use super::{Interpreter, Run};
use crate::ir::Intrinsic;
use sl_runtime::{self as rt};
use std::mem::take;

impl Interpreter<'_> {
    pub(super) fn intrinsic(
        &self,
        intrinsic: Intrinsic,
        values: &mut Vec<Value>,
        shapes: &[ShapeId],
    ) -> Run {
        let ty = |index: usize| self.shape(shapes[index]).ty.clone();
        let mut results = [None, None, None];
        let [first, second, third] = &mut results;
        match (intrinsic, &mut values[..]) {
            (Intrinsic::ToSize, [size]) => {
                *first = Some(scalar::to_size(size.bits(), &ty(0)).into())
            }
            (Intrinsic::Quote, [value]) => {
                *first = Some(rt::quote(&self.shown(value, shapes[0])).into())
            }
            (Intrinsic::Format, [template, items @ ..]) => {
                let items = items.iter().zip(&shapes[1..]);
                let items: Vec<_> = items.map(|(item, &shape)| self.shown(item, shape)).collect();
                *first = Some(rt::checked_format_items(template.text(), &items)?.into());
            }
            (Intrinsic::SameLength, [a, b]) => rt::checked_same_length(a.bits(), b.bits())?,
            (Intrinsic::OpenPop, [stack]) => {
                *second = Some(stack.array_mut().checked_open_pop()?);
                *first = Some(take(stack));
            }
            (Intrinsic::OpenPick, [stack, below]) => {
                *first = Some(stack.array().checked_open_pick(below.bits())?.clone());
            }
            (Intrinsic::OpenRoll, [stack, count, times]) => {
                stack.array_mut().checked_open_roll(count.bits(), times.bits())?;
                *first = Some(take(stack));
            }
            (Intrinsic::SortsBefore, [a, b]) => {
                *first = Some(self.precedes(a, b, shapes[0], true).into())
            }
            (Intrinsic::TestPart, [teardowns]) => {
                *first = Some(rt::test_part(teardowns.bits()).into())
            }
            (Intrinsic::SetupDone, []) => rt::setup_done(),
            (Intrinsic::CallerDepth, []) => *first = Some(rt::caller_depth().into()),
            (Intrinsic::EnterCall, [count]) => rt::enter_call(count.bits()),
            (Intrinsic::LeaveCall, [count]) => rt::leave_call(count.bits()),
            (Intrinsic::Pack, [value]) => *first = Some(self.pack(take(value), &ty(0))?.into()),
            (Intrinsic::Cast, [any]) => *first = Some(self.cast(take(any).into_packed(), &ty(1))?),
            (Intrinsic::Dynamic(site), operands) => {
                *values = self.run_word(site, operands.iter_mut().map(take), None)?.into_vec();
                return Ok(());
            }
            (Intrinsic::Eval(site), [stack, text]) => {
                let stack = take(stack.array_mut());
                *first = Some(self.run_text(site, stack, text.text(), None)?.into());
            }
            (Intrinsic::IsFormOf, [_, _]) => *first = Some((ty(0) == ty(1)).into()),
            (Intrinsic::FromForm | Intrinsic::ToForm, [value]) => *first = Some(take(value)),
            // Any value can fill a hole, so the containers stay whole.
            (Intrinsic::TakeAt, [array, index]) => {
                *second = Some(take(element_mut(array.array_mut(), index.bits())?));
                *first = Some(take(array));
            }
            (Intrinsic::RestoreAt, [array, index, element]) => {
                *element_mut(array.array_mut(), index.bits())? = take(element);
                *first = Some(take(array));
            }
            (Intrinsic::CheckIndex, [index, length]) => {
                rt::checked_check_index(index.bits(), length.bits())?
            }
            (Intrinsic::AtOr, [array, index, otherwise]) => {
                *first = Some(rt::item_or(array.array(), index.bits(), take(otherwise)));
            }
            (Intrinsic::Exchange, [array, index, element]) => {
                *second = Some(array.array_mut().exchange(index.bits(), take(element)));
                *first = Some(take(array));
            }
            (Intrinsic::TakeCell, [pointer]) => *first = Some(pointer.pointer().cell().take()?),
            (Intrinsic::RestoreCell, [value, pointer]) => {
                pointer.pointer().cell().fill(take(value))
            }
            (Intrinsic::TakeEntry, [map, key]) => {
                let (slot, value) = map.map_mut().take(key);
                if value.is_some() {
                    map.map_mut().restore(slot, take(key), Value::default());
                }
                (*first, *second, *third) = (Some(take(map)), Some(0.into()), Some(value.into()));
            }
            (Intrinsic::RestoreEntry, [map, _, key, value]) => {
                map.map_mut().insert(take(key), take(value));
                *first = Some(take(map));
            }
            _ => unreachable!("{intrinsic:?} has the wrong number of operands"),
        }
        values.clear();
        values.extend(results.into_iter().flatten());
        Ok(())
    }
}
