//! The words that the table marks `by hand`: they need their operands' types, or the terminal.

use super::code::Operation;
use super::plain::{self, Output};
use super::pointer::Pointer;
use super::scalar::{self, Scalar};
use super::shape::ShapeId;
use super::value::{self, Value};
use super::{Interpreter, Run, Trap};
use crate::ir::{AdtId, Ty};
use crate::words::Word;
use sl_runtime::{self as rt, Array, Stop, Stringifiable};
use std::mem::take;

#[allow(clippy::unit_arg, reason = "a word with no result ends as the others do")]
impl Interpreter<'_> {
    /// Replaces the operands by the results. `shapes` are those of both.
    pub(super) fn apply(
        &self,
        operation: Operation,
        values: &mut Vec<Value>,
        shapes: &[ShapeId],
    ) -> Run {
        self.charge(operation, values)?;
        match operation {
            Operation::Word { word, call, changes } => {
                let result = match call {
                    Some(call) => call(values)?,
                    None => self.settled(self.by_hand(word, values, shapes))?,
                };
                values.truncate(changes.into());
                values.extend(result);
            }
            Operation::Intrinsic(it) => self.settled(self.intrinsic(it, values, shapes))?,
            Operation::Steps => {
                let number = |index: usize| {
                    scalar::widened(values[index].bits(), &self.shape(shapes[index / 2]).ty)
                };
                let steps = rt::steps_between(number(0), number(1), number(2));
                *values = vec![steps.is_some().into(), steps.unwrap_or(0).into()];
            }
            Operation::Outside(function) => *values = self.call_outside(function, take(values))?,
        }
        Ok(())
    }

    /// Gives the result, apart from an operand that is changed in place.
    fn by_hand(&self, word: Word, args: &mut [Value], shapes: &[ShapeId]) -> Run<Option<Value>> {
        use Word::*;
        let text = || self.settled(Ok(self.shown(&args[0], shapes[0]).to_str()));
        let less = |a: usize, b: usize| self.precedes(&args[a], &args[b], shapes[0], false);
        let truthy = || self.is_truthy(&args[0], shapes[0]);
        Ok(match word {
            Print | Emit => {
                let mut write = |it: &dyn Stringifiable| match word {
                    Print => self.print(it),
                    _ => self.emit(it),
                };
                // A string or a scalar needs no text to be built first.
                match (&args[0], &self.shape(shapes[0]).ty) {
                    (Value::Text(text), Ty::Str) => write(&**text).value(),
                    (value, ty) => match scalar::as_text(value, ty, &mut write) {
                        Some(()) => None,
                        None => write(&text()?).value(),
                    },
                }
            }
            Eprint => rt::eprint(&text()?).value(),
            ToStr => text()?.value(),
            Input => self.input(args[0].text())?.value(),
            ReadLine => self.read_line()?.value(),
            ReadAll => self.read_all()?.value(),
            Seed => rt::seed(args[0].bits()).value(),
            Fail => return Err(Trap::here(args[0].text())),
            Exit => return Err(Stop::Exited(args[0].bits() as i32).into()),
            Alloc => Some(Value::Pointer(Pointer::to(rt::Ptr::alloc(take(&mut args[0]))))),
            New => Some(Value::Arena(rt::Arena::new())),
            AllocIn => {
                let pointer = Pointer::to(rt::Ptr::alloc(take(&mut args[1])));
                let kept = pointer.clone();
                args[0].arena().adopt(Box::new(move || drop(kept.cell().free())))?;
                Some(Value::Pointer(pointer))
            }
            FreeArena => args[0].arena().checked_free_arena()?.value(),
            AddMember => {
                let member = take(&mut args[1]);
                args[0].map_mut().insert(member, true.into()).value()
            }
            Deref => Some(args[0].pointer().cell().load()?),
            Store => args[1].pointer().cell().store(args[0].clone())?.value(),
            Free => args[0].pointer().cell().free()?.value(),
            Eq | Ne => (self.equal(&args[0], &args[1], shapes[0]) == (word == Eq)).value(),
            Lt | Ge => (less(0, 1) == (word == Lt)).value(),
            Gt | Le => (less(1, 0) == (word == Gt)).value(),
            Truthy | Not => (truthy() == (word == Truthy)).value(),
            And | Or => Some(args[usize::from(truthy() == (word == And))].clone()),
            Range => {
                Some(scalar::range(args[0].bits(), args[1].bits(), &self.shape(shapes[0]).ty)?)
            }
            _ => match &args[0] {
                Value::Text(_) => self.on_text(word, args, shapes)?,
                Value::Array(_) => self.on_array(word, args, shapes)?,
                map if word == Length => map.map().length().value(),
                map => map.map().contains(&args[1]).value(),
            },
        })
    }

    fn element(&self, container: ShapeId) -> ShapeId {
        self.shape(container).args[0]
    }

    fn is_truthy(&self, value: &Value, shape: ShapeId) -> bool {
        let shape = self.shape(shape);
        let can_be_falsy = matches!(shape.ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT));
        let own = self.call_method(&shape, Word::Truthy, &[value]);
        own.map_or(!can_be_falsy || value.tag() == 0, |answer| answer.bits() != 0)
    }

    fn on_text(&self, word: Word, args: &mut [Value], shapes: &[ShapeId]) -> Run<Option<Value>> {
        let [first, rest @ ..] = args else { return Ok(None) };
        let (text, index) = (first.text(), |index: usize| rest[index].bits());
        Ok(match word {
            Word::Concat => first.text_mut().append(&self.shown(&rest[0], shapes[1])).value(),
            Word::Next => first.text_mut().pop_first().value(),
            Word::Reverse => first.text_mut().reverse().value(),
            Word::First => rt::checked_first(text.chars())?.value(),
            Word::Take => rt::checked_take(text, index(0))?.value(),
            Word::Skip => rt::checked_skip(text, index(0))?.value(),
            Word::Length => text.length().value(),
            Word::At if (0..text.length()).contains(&index(0)) => text.at(index(0)).value(),
            Word::At => return Err(rt::index_fault(index(0), text.length() as usize).into()),
            Word::Slice | Word::Substr => text.checked_slice(index(0), index(1))?.value(),
            Word::Contains => text.contains(rest[0].text().as_str()).value(),
            Word::Format => {
                rt::checked_format_items(text, &self.shown_items(&rest[0], shapes[1]))?.value()
            }
            Word::Parse => {
                let ty = &self.shape(shapes[1]).ty;
                let unreadable = || rt::unreadable(text, &self.program().type_name(ty, &[]));
                Some(scalar::parse(text, ty).ok_or_else(unreadable)?)
            }
            Word::TryParse => {
                let wanted = self.shape(self.element(shapes[1]));
                let own = self.call_method(&wanted, Word::Parse, &[first]);
                own.or_else(|| scalar::parse(text, &wanted.ty)).value()
            }
            _ => unreachable!("the checker lets no `{}` of a string through", word.name()),
        })
    }

    fn shown_items<'s>(&'s self, array: &'s Value, shape: ShapeId) -> Vec<impl Stringifiable + 's> {
        let element = self.element(shape);
        array.array().iter().map(|item| self.shown(item, element)).collect()
    }

    fn on_array(&self, word: Word, args: &mut [Value], shapes: &[ShapeId]) -> Run<Option<Value>> {
        let [first, rest @ ..] = args else { return Ok(None) };
        let (array, element) = (first.array(), self.element(shapes[0]));
        Ok(match word {
            Word::Length => array.length().value(),
            Word::At => Some(value::element(array, rest[0].bits())?.clone()),
            Word::Put => {
                let item = value::element_mut(first.array_mut(), rest[0].bits())?;
                item.assign(rest[1].take()).value()
            }
            Word::Concat => first.array_mut().append(rest[0].array()).value(),
            Word::Next => first.array_mut().pop_first().value(),
            Word::Reverse => first.array_mut().reverse().value(),
            Word::Sort => {
                first.array_mut().sort_with(|a, b| self.precedes(a, b, element, true)).value()
            }
            Word::SortBy => {
                let (keys, key) = (rest[0].array(), self.element(shapes[1]));
                first
                    .array_mut()
                    .sort_by_keys_with(keys, |a, b| self.precedes(a, b, key, true))
                    .value()
            }
            Word::HeapPush => {
                let before = |a: &Value, b: &Value| self.precedes(a, b, element, true);
                rt::heap_push_with(first.array_mut(), take(&mut rest[0]), before).value()
            }
            Word::HeapPop => Some(rt::heap_pop_with(first.array_mut(), |a, b| {
                self.precedes(a, b, element, true)
            })?),
            Word::First => Some(rt::checked_first(array)?.clone()),
            Word::Take => rt::checked_take(array, rest[0].bits())?.value(),
            Word::Skip => rt::checked_skip(array, rest[0].bits())?.value(),
            Word::Slice => array.checked_slice(rest[0].bits(), rest[1].bits())?.value(),
            Word::Contains => array.iter().any(|item| self.equal(item, &rest[0], element)).value(),
            Word::Flatten => Some(array.iter().flat_map(Value::array).cloned().collect()),
            Word::Transpose => rt::checked_transpose(array)?.value(),
            Word::Shape => {
                let levels = self.shape(shapes[0]).ty.levels();
                rt::checked_shape(levels, |seen| self.measure(first, 0, seen))?.value()
            }
            Word::Join => rt::join(&self.shown_items(first, shapes[0]), rest[0].text()).value(),
            Word::Sum => Some(self.sum(array, element)?),
            Word::Mean => {
                let shape = self.shape(element);
                let built_in = plain::on_scalars(Word::ToF64, &shape.ty)
                    .filter(|_| !matches!(shape.ty, Ty::App(..)));
                let bits = array.iter().filter_map(|item| {
                    let own = self.call_method(&shape, Word::ToF64, &[item]);
                    own.map(|it| it.bits()).or_else(|| built_in?(item.bits(), 0).ok())
                });
                rt::checked_mean(bits.map(<f64 as Scalar>::from_bits))?.value()
            }
            _ => unreachable!("the checker lets no `{}` of an array through", word.name()),
        })
    }

    fn sum(&self, array: &Array<Value>, element: ShapeId) -> Run<Value> {
        let shape = self.shape(element);
        let built_in = plain::on_scalars(Word::Add, &shape.ty);
        let add = |a: Value, b: Value| match built_in {
            Some(add) => Value::Scalar(add(a.bits(), b.bits()).unwrap_or_default()),
            None => self.call_method(&shape, Word::Add, &[&a, &b]).unwrap_or(a),
        };
        Ok(rt::sum_with(array.iter().cloned(), built_in.map(|_| Value::default()), add)?)
    }

    fn measure(&self, value: &Value, level: usize, seen: &mut rt::Shape) {
        let Value::Array(array) = value else { return };
        if self.deferred(|| self.spend(array.len())).is_some() {
            seen.see(level, array.len());
            array.iter().for_each(|item| self.measure(item, level + 1, seen));
        }
    }
}
