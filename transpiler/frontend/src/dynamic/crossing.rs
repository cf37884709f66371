//! Values between compiled code and the interpreter.

use crate::interpret::HERE;
use crate::interpret::pointer::{Content, Pointer};
use crate::interpret::scalar::Scalar;
use crate::interpret::value::{Foreign, Value};
use sl_runtime::{self as rt, Array, Ident, Key, Map, Ptr, Shared, Str, Unknown};
use std::rc::Rc;

/// A Rust type that stands for an SL type.
pub trait Crossing: Clone + 'static {
    fn into_value(self) -> Value;

    /// The value must have this type.
    fn from_value(value: Value) -> Self;
}

/// The fields of a value, or the operands of a call, to be taken in order.
pub struct Fields(std::vec::IntoIter<Value>);

impl Fields {
    /// The tag of a value's variant, and its fields.
    pub fn of(value: Value) -> (i64, Fields) {
        (value.tag(), value.fields().to_vec().into())
    }

    pub fn take<T: Crossing>(&mut self) -> T {
        T::from_value(self.0.next().expect("the checker has counted the values"))
    }
}

impl From<Vec<Value>> for Fields {
    fn from(values: Vec<Value>) -> Self {
        Fields(values.into_iter())
    }
}

/// For a variant that the compiled type lacks, which only a block's type can.
pub fn foreign_variant() -> ! {
    rt::placed_fail("a block that `eval` made can't be given to compiled code", HERE)
}

impl<T: Scalar + 'static> Crossing for T {
    fn into_value(self) -> Value {
        self.into()
    }

    fn from_value(value: Value) -> Self {
        T::from_bits(value.bits())
    }
}

/// Implements the trait by an expression for each way.
macro_rules! crossing {
    ($([$($params:tt)*] $ty:ty: |$this:ident| $into:expr, |$value:ident| $from:expr;)*) => {$(
        impl<$($params)*> Crossing for $ty {
            fn into_value(self) -> Value {
                let $this = self;
                $into
            }

            fn from_value($value: Value) -> Self {
                $from
            }
        }
    )*};
}

fn copy_of<T: Crossing>(value: &Value) -> T {
    T::from_value(value.clone())
}

fn foreign(address: usize, value: impl std::any::Any) -> Value {
    Value::Foreign(Rc::new(Foreign { value: Box::new(value), address }))
}

fn native<T: Clone + 'static>(value: &Value) -> T {
    let Value::Foreign(foreign) = value else { foreign_variant() };
    foreign.value.downcast_ref().cloned().unwrap_or_else(|| foreign_variant())
}

crossing! {
    [] Str: |text| text.into(), |value| value.text().clone();
    [] Ident: |name| Str::from(name.0).into(), |value| Ident::intern(value.text());
    [] Unknown: |never| match never {}, |_value| unreachable!("no value has an unknown type");
    [T: Crossing] Array<T>:
        |array| array.into_iter().map(T::into_value).collect(),
        |value| value.array().iter().map(copy_of).collect();
    [K: Crossing + Key, V: Crossing] Map<K, V>:
        |map| Value::map_of(map.entries().into_iter().map(|(k, v)| (k.into_value(), v.into_value()))),
        |value| value.map().iter().map(|(k, v)| (copy_of(k), copy_of(v))).collect();
    [T: Crossing + Key] rt::Set<T>:
        |set| Value::map_of(set.iter().map(|member| (member.clone().into_value(), true.into()))),
        |value| value.map().keys().iter().map(copy_of).collect();
    [T: 'static] rt::Handle<T>:
        |handle| foreign(std::ptr::from_ref::<T>(&handle).addr(), handle),
        |value| native(&value);
    [F: ?Sized + 'static] rt::Closure<F>: |block| foreign(0, block), |value| native(&value);
    [] rt::Arena: |arena| Value::Arena(arena), |value| value.arena().clone();
    [T: Crossing] Shared<T>:
        |node| Shared::take(node).into_value(),
        |value| Shared::new(T::from_value(value));
    [T: Crossing] Option<T>:
        |option| option.map(T::into_value).into(),
        |value| value.fields().first().map(copy_of);
    [T: Crossing, E: Crossing] Result<T, E>:
        |result| result.map(T::into_value).map_err(E::into_value).into(),
        |value| match (value.tag(), &value.fields()[0]) {
            (0, field) => Ok(copy_of(field)),
            (_, field) => Err(copy_of(field)),
        };
    [A: Crossing, B: Crossing] (A, B):
        |pair| Value::pair(pair.0.into_value(), pair.1.into_value()),
        |value| (copy_of(&value.fields()[0]), copy_of(&value.fields()[1]));
    [T: Crossing] Ptr<T>:
        |cell| Value::Pointer(Pointer::to(cell)),
        |value| typed_cell(value.pointer());
}

impl<T: Crossing> Content for T {
    fn to_value(self) -> Value {
        self.into_value()
    }

    fn of_value(value: Value) -> Self {
        T::from_value(value)
    }
}

/// The pointer's cell as compiled code has it. A cell of the interpreter's is replaced by one.
fn typed_cell<T: Crossing>(pointer: &Pointer) -> Ptr<T> {
    let cell = pointer.cell();
    let any: &dyn std::any::Any = &*cell;
    if let Some(typed) = any.downcast_ref::<Ptr<T>>() {
        return typed.clone();
    }
    if !any.is::<Ptr<Value>>() {
        rt::placed_fail("a pointer can't change the type of what it holds", HERE);
    }
    // The contents may lead back to this pointer, so it moves first.
    let typed = Ptr::freed();
    pointer.move_to(Rc::new(typed.clone()));
    if let Ok(value) = cell.load() {
        match rt::catch_stop(|| T::from_value(value)) {
            Ok(contents) => typed.fill(contents),
            Err(stop) => {
                pointer.move_to(cell);
                stop.raise();
            }
        }
    }
    typed
}
