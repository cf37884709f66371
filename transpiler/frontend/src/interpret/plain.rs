//! The words that are one call of the runtime. It reads the word table again, for those calls.

use super::scalar::{Scalar, by_number};
use super::value::Value;
use crate::collections::HashMap;
use crate::ir::{FloatTy, IntTy, Ty};
use crate::words::Word;
use sl_runtime::{self as rt, Checked, Str};
use std::sync::LazyLock;

/// Gives the result, apart from an operand that is changed in place.
pub(super) type OnValues = fn(&mut [Value]) -> Checked<Option<Value>>;

/// A word with one operand ignores the second.
pub(super) type OnScalars = fn(i64, i64) -> Checked<i64>;

#[derive(Clone, Copy)]
enum Call {
    Values(OnValues),
    Scalars(fn(&Ty) -> Option<OnScalars>),
}

// What the table calls the types.
type T = Value;
type Array = rt::Array<Value>;
type Map = rt::Map<Value, Value>;
type Slice = [Value];
type Optional = Option<Value>;

macro_rules! category {
    ($category:literal: $(
        $(#[$doc:meta])+ $name:literal $(as $word:ident)? $effect:literal $role:expr,
        $example:literal => $leaves:literal $(, prints $prints:literal)? { $($meaning:tt)+ }
    )*) => {
        vec![$(($name, call!($($meaning)+))),*]
    };
}

macro_rules! call {
    (@ $owner:ident::$name:ident ($($input:ty),*) $checked:tt for $class:ident) => {
        Some(Call::Scalars(|ty| by_number!($class ty, N => (|a, b| {
            let held = &mut [a, b].into_iter();
            let result = $owner::$name($(<$input as Bits>::lend(&Scalar::from_bits(next(held)))),*);
            $checked(result).map(Scalar::to_bits)
        }) as OnScalars)))
    };
    (@ $owner:ident::$name:ident ($($input:ty),*) $checked:tt $(-> $iterator:ident)?) => {
        Some(Call::Values(|values| {
            let _values = &mut values.iter_mut();
            let result = $checked($owner::$name($(<$input>::of(next(_values)).passed()),*))?;
            $(let result: Value = $iterator::map(result, Value::from).collect();)?
            Ok(result.value())
        }))
    };
    ($kind:ident) => { None };
    ($can:tt $owner:ident::$name:ident $inputs:tt by hand) => { None };
    ($can:tt $owner:ident::$name:ident / $checked:ident $inputs:tt $($rest:tt)*) => {
        call!(@ $owner::$checked $inputs (std::convert::identity) $($rest)*)
    };
    ($can:tt $owner:ident::$name:ident $inputs:tt $($rest:tt)*) => {
        call!(@ $owner::$name $inputs (Checked::Ok) $($rest)*)
    };
}

fn next<I: Iterator>(operands: &mut I) -> I::Item {
    operands.next().expect("the checker has counted the operands")
}

fn call_of(word: Word) -> Option<Call> {
    static CALLS: LazyLock<HashMap<&str, Option<Call>>> =
        LazyLock::new(|| include!("../words/table/all.rs").into_iter().flatten().collect());
    *CALLS.get(word.name())?
}

pub(super) fn on_values(word: Word) -> Option<OnValues> {
    if let Call::Values(call) = call_of(word)? { Some(call) } else { None }
}

/// `ty` is that of the first operand.
pub(super) fn on_scalars(word: Word, ty: &Ty) -> Option<OnScalars> {
    if let Call::Scalars(for_type) = call_of(word)? { for_type(ty) } else { None }
}

/// A scalar operand, by value or by reference.
trait Bits<'a> {
    type Held: Scalar;

    fn lend(held: &'a Self::Held) -> Self;
}

trait Operand<'a>: Sized {
    fn of(value: &'a mut Value) -> Self;

    fn passed(self) -> Self {
        self
    }
}

/// Like an `Operand`, but a `&[u8]` that must be gathered first.
struct Bytes(Vec<u8>);

impl Bytes {
    fn of(array: &Value) -> Bytes {
        Bytes(array.array().iter().map(|byte| byte.bits() as u8).collect())
    }

    fn passed(&self) -> &[u8] {
        &self.0
    }
}

macro_rules! operands {
    ($($ty:ty = $of:expr;)*) => {$(
        impl<'a> Operand<'a> for $ty {
            fn of(value: &'a mut Value) -> Self {
                $of(value)
            }
        }
    )*};
    ($($ty:ty)*) => {$(
        operands! { $ty = |it: &Value| Scalar::from_bits(it.bits()); }

        impl Bits<'_> for $ty {
            type Held = $ty;

            fn lend(held: &$ty) -> Self {
                *held
            }
        }

        impl<'a> Bits<'a> for &'a $ty {
            type Held = $ty;

            fn lend(held: &'a $ty) -> Self {
                held
            }
        }
    )*};
}

operands! { i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 bool char }
operands! {
    Value = std::mem::take;
    &'a Value = std::convert::identity;
    &'a str = Value::text;
    &'a Str = Value::text;
    &'a Array = Value::array;
    &'a mut Array = Value::array_mut;
    &'a mut Slice = |array: &'a mut Value| array.array_mut().make_mut();
    Optional = |option: &mut Value| option.fields_mut().first_mut().map(std::mem::take);
    &'a Map = Value::map;
    &'a mut Map = Value::map_mut;
}

/// What a function of the runtime gives.
pub(super) trait Output: Sized {
    fn value(self) -> Option<Value>;

    fn array(items: rt::Array<Self>) -> Value
    where
        Self: Clone,
    {
        items.into_iter().filter_map(Self::value).collect()
    }
}

impl Output for Value {
    fn value(self) -> Option<Value> {
        Some(self)
    }

    fn array(items: Array) -> Value {
        items.into()
    }
}

macro_rules! outputs {
    ($([$($generics:tt)*] $ty:ty = |$this:pat_param| $value:expr;)*) => {$(
        impl<$($generics)*> Output for $ty {
            fn value(self) -> Option<Value> {
                let $this = self;
                $value
            }
        }
    )*};
}

outputs! {
    [] () = |()| None;
    [S: Scalar] S = |scalar| Some(scalar.into());
    [] Str = |text| Some(text.into());
    [] Map = |map| Some(Value::Map(map.into()));
    [A: Output + Clone] rt::Array<A> = |items| Some(A::array(items));
    [A: Output] Option<A> = |option| Some(option.and_then(A::value).into());
    [A: Into<Value>, E: Into<Value>] Result<A, E> = |result| Some(result.into());
    [A: Output, B: Output] (A, B) = |(a, b)| Some(Value::pair(a.value()?, b.value()?));
}
