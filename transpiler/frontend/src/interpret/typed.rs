//! Printing, comparing and ordering a value, given its shape. Each goes through the user's `impl`s.
//!
//! The runtime calls back for these and has no room for an error. So a trap is deferred: until the word
//! ends, all else gives some answer at once.

use super::scalar::{self, Scalar};
use super::shape::{Shape, ShapeId};
use super::value::Value;
use super::{Interpreter, Run, check_stack};
use crate::ir::{AdtId, Head, Ty};
use crate::words::Word;
use sl_runtime::{self as rt, Ident, Key, Numeric, Str, Stringifiable};
use std::rc::Rc;

/// What a visit to one part of a value counts as, beside one instruction.
const STEPS_PER_PART: usize = 8;

/// A value as the runtime's words on text want it.
pub(crate) struct Shown<'a> {
    pub(super) interpreter: &'a Interpreter<'a>,
    pub(super) value: &'a Value,
    pub(super) shape: ShapeId,
}

impl Stringifiable for Shown<'_> {
    fn write_text(&self, out: &mut Str) {
        self.interpreter.write(self.value, self.shape, false, out);
    }

    fn write_quoted(&self, out: &mut Str) {
        self.interpreter.write(self.value, self.shape, true, out);
    }

    fn numeric(&self) -> Option<Numeric> {
        let numeric = |value, ty| scalar::as_text(value, ty, |it| it.numeric()).flatten();
        match self.value {
            Value::Any(packed) => numeric(&packed.value, &packed.ty),
            value => numeric(value, &self.interpreter.shape(self.shape).ty),
        }
    }
}

impl Interpreter<'_> {
    pub(crate) fn shown<'s>(&'s self, value: &'s Value, shape: ShapeId) -> Shown<'s> {
        Shown { interpreter: self, value, shape }
    }

    /// Does some work unless a trap is waiting, and keeps its trap for `settled`.
    pub(super) fn deferred<T>(&self, work: impl FnOnce() -> Run<T>) -> Option<T> {
        let outcome = self.waiting.take().map_or_else(work, Err);
        outcome.map_err(|trap| self.waiting.set(Some(trap))).ok()
    }

    /// A word's outcome, unless a trap came up on its way.
    pub(crate) fn settled<T>(&self, outcome: Run<T>) -> Run<T> {
        self.waiting.take().map_or(outcome, Err)
    }

    /// Runs the user's body for a word with one result, if the type has one.
    pub(super) fn call_method(&self, shape: &Shape, word: Word, args: &[&Value]) -> Option<Value> {
        let method = shape.method(word)?;
        let results = self.deferred(|| self.call(method, args.iter().copied().cloned().collect()));
        Some(results.and_then(|mut it| it.pop()).unwrap_or_default())
    }

    /// The shape, for a step into a value that may be deep. `None` after a trap.
    fn descend(&self, shape: ShapeId) -> Option<Rc<Shape>> {
        self.deferred(|| check_stack().and_then(|()| self.spend(STEPS_PER_PART)))?;
        Some(self.shape(shape))
    }

    /// Structs and variants inside each other take no stack, as a list may have millions.
    fn write(&self, value: &Value, shape: ShapeId, is_quoted: bool, out: &mut Str) {
        // The records that are begun, each with the number of its fields that are written.
        let mut open: Vec<(&Value, Rc<Shape>, usize)> = Vec::new();
        let mut next = Some((value, shape));
        while let Some((value, shape)) = next.take() {
            let Some(shape) = self.descend(shape) else { return };
            if shape.is_record()
                && shape.method(Word::ToStr).is_none()
                && !value.fields().is_empty()
            {
                out.push_str(&shape.variant(value.tag()).label);
                open.push((value, shape, 0));
            } else {
                self.write_other(value, &shape, is_quoted || !open.is_empty(), out);
            }
            while let (None, Some((record, shape, written))) = (next, open.last_mut()) {
                let shapes = &shape.variant(record.tag()).fields;
                next = record.fields().get(*written).zip(shapes.get(*written).copied());
                if next.is_some() {
                    out.push_str(if *written == 0 { "(" } else { ", " });
                    *written += 1;
                } else {
                    out.push(')');
                    open.pop();
                }
            }
        }
    }

    fn write_other(&self, value: &Value, shape: &Shape, is_quoted: bool, out: &mut Str) {
        let mut write = |it: &dyn Stringifiable| {
            if is_quoted { it.write_quoted(out) } else { it.write_text(out) }
        };
        match self.call_method(shape, Word::ToStr, &[value]) {
            Some(Value::Text(text)) => return out.append(&*text),
            Some(_) => return,
            None => {}
        }
        let part = |index: usize| {
            move |it: &Value, out: &mut Str| self.write(it, shape.args[index], true, out)
        };
        match &shape.ty {
            Ty::Str => {
                self.deferred(|| self.spend(value.text().len()));
                write(value.text());
            }
            Ty::Ident => write(&Ident::intern(value.text())),
            Ty::Any => {
                let packed = value.packed();
                self.write(&packed.value, self.shape_id(&packed.ty), is_quoted, out);
            }
            Ty::App(Head::Array, _) => rt::write_list_with(out, value.array(), part(0)),
            Ty::App(Head::Map, _) => rt::write_map_with(out, value.map(), part(0), part(1)),
            Ty::App(Head::Set, _) => {
                out.push_str("HashSet");
                rt::write_list_with(out, value.map().keys(), part(0));
            }
            Ty::App(Head::Block(_), _) => out.push_str("<block>"),
            Ty::App(Head::Extern(id), _) => {
                out.push_str(&format!("<{}>", self.program()[*id].name))
            }
            Ty::App(Head::Arena, _) => write(value.arena()),
            Ty::App(Head::Ptr, _) => write(&rt::Ptr::new(())),
            Ty::App(Head::Adt(AdtId::PAIR), _) => {
                let fields = value.fields().iter().enumerate();
                rt::write_list_with(out, fields, |(index, it), out| part(index)(it, out));
            }
            Ty::App(Head::Adt(_), _) => out.push_str(&shape.variant(value.tag()).label),
            ty => _ = scalar::as_text(value, ty, write),
        }
    }

    /// Like `write`, it takes no stack for structs and variants.
    pub(crate) fn equal(&self, a: &Value, b: &Value, shape: ShapeId) -> bool {
        let (mut next, mut waiting) = (Some((a, b, shape)), Vec::new());
        while let Some((a, b, shape)) = next {
            let Some(shape) = self.descend(shape) else { return false };
            if shape.kind.is_none() || shape.method(Word::Eq).is_some() {
                if !self.equal_other(a, b, &shape) {
                    return false;
                }
            } else if a.tag() == b.tag() {
                let fields = a.fields().iter().zip(b.fields()).zip(&shape.variant(a.tag()).fields);
                waiting.extend(fields.rev().map(|((a, b), &shape)| (a, b, shape)));
            } else {
                return false;
            }
            next = waiting.pop();
        }
        true
    }

    fn equal_other(&self, a: &Value, b: &Value, shape: &Shape) -> bool {
        if let Some(answer) = self.call_method(shape, Word::Eq, &[a, b]) {
            return answer.bits() != 0;
        }
        match &shape.ty {
            Ty::Float(_) => <f64 as Scalar>::from_bits(a.bits()) == Scalar::from_bits(b.bits()),
            Ty::Any => {
                let (a, b) = (a.packed(), b.packed());
                a.ty == b.ty && self.equal(&a.value, &b.value, self.shape_id(&a.ty))
            }
            Ty::App(Head::Array, _) => {
                let (a, b) = (a.array(), b.array());
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.equal(a, b, shape.args[0]))
            }
            Ty::App(Head::Map, _) => {
                a.map().equals_with(b.map(), |a, b| self.equal(a, b, shape.args[1]))
            }
            Ty::App(Head::Block(_), _) => false,
            _ => a.same_key(b),
        }
    }

    /// `<`, or the order of `sort`.
    pub(super) fn precedes(&self, a: &Value, b: &Value, id: ShapeId, is_sorting: bool) -> bool {
        let Some(shape) = self.descend(id) else { return false };
        if let Some(answer) = self.call_method(&shape, Word::Lt, &[a, b]) {
            return answer.bits() != 0;
        }
        let part = |a, b, index: usize| self.precedes(a, b, shape.args[index], is_sorting);
        match &shape.ty {
            Ty::Str | Ty::Ident => a.text() < b.text(),
            Ty::App(Head::Array, _) => rt::lexicographic(a.array(), b.array(), |a, b| {
                self.precedes(a, b, shape.args[0], is_sorting)
            }),
            Ty::App(Head::Adt(AdtId::PAIR), _) => {
                let (a, b) = (a.fields(), b.fields());
                part(&a[0], &b[0], 0) || !part(&b[0], &a[0], 0) && part(&a[1], &b[1], 1)
            }
            ty => scalar::precedes(a.tag(), b.tag(), ty, is_sorting),
        }
    }
}
