//! The words that have no instruction of their own, by way of the runtime.

use super::code::Operation;
use super::pointer::Pointer;
use super::scalar::{self, Scalar};
use super::shape::ShapeId;
use super::value::Value;
use super::{HERE, Interpreter};
use crate::ir::{AdtId, Ty};
use crate::words::Word;
use sl_runtime::{self as rt, Array, Str, Stringifiable};
use std::mem::take;

impl Interpreter<'_> {
    /// Replaces the operands by the results. `shapes` are those of both.
    pub(super) fn apply(&self, operation: Operation, values: &mut Vec<Value>, shapes: &[ShapeId]) {
        self.charge(operation, values);
        match operation {
            Operation::Word(word) if self.change(word, values, shapes) => {}
            Operation::Word(word) => {
                let result = self.compute(word, values, shapes);
                values.clear();
                values.extend(result);
                if matches!(word, Word::Input | Word::ReadLine) {
                    // The user may have interrupted while it waited.
                    self.refuel();
                }
            }
            Operation::Intrinsic(intrinsic) => self.intrinsic(intrinsic, values, shapes),
            Operation::Outside(function) => *values = self.call_outside(function, take(values)),
        }
    }

    /// Applies a word that changes its first operand in place, if it is one.
    fn change(&self, word: Word, values: &mut Vec<Value>, shapes: &[ShapeId]) -> bool {
        let [first, rest @ ..] = &mut values[..] else { return false };
        let is_text = matches!(first, Value::Text(_));
        let mut second_result = None;
        match word {
            Word::Concat if is_text => first.text_mut().append(&self.shown(&rest[0], shapes[1])),
            Word::Concat => first.array_mut().append(rest[0].array()),
            Word::Next if is_text => second_result = Some(first.text_mut().pop_first().into()),
            Word::Next => second_result = Some(first.array_mut().pop_first().into()),
            Word::Pop => second_result = Some(first.array_mut().pop(HERE)),
            Word::Reverse if is_text => first.text_mut().reverse(),
            Word::Reverse => first.array_mut().reverse(),
            Word::Sort => {
                let element = self.element(shapes[0]);
                first.array_mut().sort_with(|a, b| self.precedes(a, b, element, true));
            }
            Word::SortBy => {
                let (keys, key) = (rest[0].array(), self.element(shapes[1]));
                first.array_mut().sort_by_keys_with(keys, |a, b| self.precedes(a, b, key, true));
            }
            Word::Insert => first.map_mut().insert(take(&mut rest[0]), take(&mut rest[1])),
            Word::Remove => first.map_mut().remove(&rest[0]),
            _ => return false,
        }
        values.truncate(1);
        values.extend(second_result);
        true
    }

    fn element(&self, container: ShapeId) -> ShapeId {
        self.shape(container).args[0]
    }

    /// Applies a word that has at most one result.
    fn compute(&self, word: Word, args: &[Value], shapes: &[ShapeId]) -> Option<Value> {
        let text = |index: usize| args[index].text();
        let first = || self.shown(&args[0], shapes[0]);
        match word {
            Word::Print => self.print(&first()),
            Word::Emit => self.emit(&first()),
            Word::Eprint => rt::eprint(&first()),
            Word::Write => rt::write(text(0), text(1), HERE),
            Word::Seed => rt::seed(args[0].bits()),
            Word::Fail => rt::fail(text(0), HERE),
            Word::Exit => rt::exit(args[0].bits()),
            Word::Store => args[1].pointer().cell().store(args[0].clone()),
            Word::Free => args[0].pointer().cell().free(),
            _ => return Some(self.on_any_type(word, args, shapes)),
        }
        None
    }

    fn on_any_type(&self, word: Word, args: &[Value], shapes: &[ShapeId]) -> Value {
        let less = |a: usize, b: usize| self.precedes(&args[a], &args[b], shapes[0], false);
        let truthy = || self.is_truthy(&args[0], shapes[0]);
        match word {
            Word::Eq => self.equal(&args[0], &args[1], shapes[0]).into(),
            Word::Ne => (!self.equal(&args[0], &args[1], shapes[0])).into(),
            Word::Lt => less(0, 1).into(),
            Word::Le => (!less(1, 0)).into(),
            Word::Gt => less(1, 0).into(),
            Word::Ge => (!less(0, 1)).into(),
            Word::Truthy => truthy().into(),
            Word::Not => (!truthy()).into(),
            Word::And => args[usize::from(truthy())].clone(),
            Word::Or => args[usize::from(!truthy())].clone(),
            Word::ToStr => self.shown(&args[0], shapes[0]).to_str().into(),
            Word::Chr => rt::chr(args[0].bits(), HERE).into(),
            Word::Range => scalar::range(args[0].bits(), args[1].bits(), &self.shape(shapes[0]).ty),
            Word::Repeat => Array::repeat(args[0].clone(), args[1].bits(), HERE).into(),
            Word::HashMap => Value::map_of([]),
            Word::Alloc => Value::Pointer(Pointer::to(rt::Ptr::alloc(args[0].clone()))),
            Word::Deref => args[0].pointer().cell().load(),
            Word::Rand => rt::rand().into(),
            Word::ReadLine => self.read_line().into(),
            Word::Args => array_of(rt::args(HERE)),
            _ => match &args[0] {
                Value::Text(text) => self.on_text(word, text, args, shapes),
                Value::Array(array) => self.on_array(word, array, args, shapes),
                map => on_map(word, map.map(), args),
            },
        }
    }

    fn is_truthy(&self, value: &Value, shape: ShapeId) -> bool {
        let shape = self.shape(shape);
        let can_be_falsy = matches!(shape.ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT));
        let own = self.call_method(&shape, Word::Truthy, &[value]);
        own.map_or(!can_be_falsy || value.tag() == 0, |answer| answer.bits() != 0)
    }

    fn on_text(&self, word: Word, text: &Str, args: &[Value], shapes: &[ShapeId]) -> Value {
        let other = |index: usize| args[index].text();
        match word {
            Word::Length => text.length().into(),
            Word::At => text.at(args[1].bits(), HERE).into(),
            Word::Slice => rt::slice(text, args[1].bits(), args[2].bits(), HERE).into(),
            Word::Substr => rt::substr(text, args[1].bits(), args[2].bits(), HERE).into(),
            Word::Contains => text.contains(other(1).as_str()).into(),
            Word::Split => array_of(rt::split(text, other(1))),
            Word::Replace => rt::replace(text, other(1), other(2)).into(),
            Word::Trim => rt::trim(text).into(),
            Word::Find => rt::find(text, other(1)).into(),
            Word::StartsWith => rt::starts_with(text, other(1)).into(),
            Word::EndsWith => rt::ends_with(text, other(1)).into(),
            Word::Chars => array_of(text.chars()),
            Word::Lines => array_of(rt::lines(text)),
            Word::Words => array_of(rt::words(text)),
            Word::Upper => rt::upper(text).into(),
            Word::Lower => rt::lower(text).into(),
            Word::Format => {
                rt::format_items(text, &self.shown_items(&args[1], shapes[1]), HERE).into()
            }
            Word::Parse => scalar::parse(text, &self.shape(shapes[1]).ty, false),
            Word::TryParse => {
                let wanted = self.shape(self.element(shapes[1]));
                let own = self.call_method(&wanted, Word::Parse, &[&args[0]]);
                if own.is_some() { own.into() } else { scalar::parse(text, &wanted.ty, true) }
            }
            Word::Input => self.input(text).into(),
            Word::Read => rt::read(text, HERE).into(),
            Word::TryRead => rt::try_read(text).into(),
            _ => unreachable!("the checker lets no `{}` of a string through", word.name()),
        }
    }

    fn shown_items<'s>(&'s self, array: &'s Value, shape: ShapeId) -> Vec<impl Stringifiable + 's> {
        let element = self.element(shape);
        array.array().iter().map(|item| self.shown(item, element)).collect()
    }

    fn on_array(
        &self,
        word: Word,
        array: &Array<Value>,
        args: &[Value],
        shapes: &[ShapeId],
    ) -> Value {
        let element = self.element(shapes[0]);
        let items = || array.iter().cloned();
        match word {
            Word::Slice => array.slice(args[1].bits(), args[2].bits(), HERE).into(),
            Word::Contains => array.iter().any(|item| self.equal(item, &args[1], element)).into(),
            Word::Flatten => array.iter().flat_map(Value::array).cloned().collect(),
            Word::Transpose => array_of(rt::transpose(array, HERE)),
            Word::Shape => {
                let levels = self.shape(shapes[0]).ty.levels();
                array_of(rt::shape(levels, |seen| self.measure(&args[0], 0, seen), HERE))
            }
            Word::Window => array_of(array.window(args[1].bits(), HERE)),
            Word::Zip => {
                items().zip(args[1].array()).map(|(a, b)| Value::pair(a, b.clone())).collect()
            }
            Word::Enumerate => {
                (0_i64..).zip(items()).map(|(at, it)| Value::pair(at.into(), it)).collect()
            }
            Word::Join => rt::join(&self.shown_items(&args[0], shapes[0]), args[1].text()).into(),
            Word::Sum => {
                let shape = self.shape(element);
                let built_in = scalar::binary(Word::Add, &shape.ty);
                let add = |a: Value, b: Value| match built_in {
                    Some(add) => Value::Scalar(add(a.bits(), b.bits())),
                    None => self.call_method(&shape, Word::Add, &[&a, &b]).unwrap_or(a),
                };
                rt::sum_with(items(), built_in.map(|_| Value::default()), add, HERE)
            }
            Word::Mean => {
                let shape = self.shape(element);
                let built_in = scalar::unary(Word::ToF64, &shape.ty, &Ty::F64);
                let bits = array.iter().filter_map(|item| {
                    let own = self.call_method(&shape, Word::ToF64, &[item]);
                    own.map(|it| it.bits()).or_else(|| Some(built_in?(item.bits())))
                });
                rt::mean(bits.map(<f64 as Scalar>::from_bits), HERE).into()
            }
            _ => unreachable!("the checker lets no `{}` of an array through", word.name()),
        }
    }

    fn measure(&self, value: &Value, level: usize, seen: &mut rt::Shape) {
        if let Value::Array(array) = value {
            self.spend(array.len());
            seen.see(level, array.len());
            array.iter().for_each(|item| self.measure(item, level + 1, seen));
        }
    }
}

fn on_map(word: Word, map: &rt::Map<Value, Value>, args: &[Value]) -> Value {
    match word {
        Word::Length => map.length().into(),
        Word::Contains => map.contains(&args[1]).into(),
        Word::Lookup => map.lookup(&args[1]).into(),
        Word::Entries => map.iter().map(|(key, it)| Value::pair(key.clone(), it.clone())).collect(),
        _ => unreachable!("the checker lets no `{}` of a map through", word.name()),
    }
}

fn array_of(items: impl IntoIterator<Item: Into<Value>>) -> Value {
    items.into_iter().map(Into::into).collect()
}
