//! Numbers, `bool`s and characters as 64 bits.

use super::value::Value;
use crate::ir::{FloatTy, IntTy, Ty};
use sl_runtime::{self as rt, BuiltinNumber, Checked, Parseable, Size, Str, Stringifiable};

/// An integer is extended by its sign, so all but `u64` compare as `i64`s.
pub trait Scalar: Copy {
    fn to_bits(self) -> i64;
    fn from_bits(bits: i64) -> Self;
}

macro_rules! scalars {
    ($($($ty:ty),*: |$value:ident| $to:expr, |$bits:ident| $from:expr;)*) => {$($(
        impl Scalar for $ty {
            #[inline(always)]
            fn to_bits(self) -> i64 {
                let $value = self;
                $to as _
            }

            #[inline(always)]
            fn from_bits($bits: i64) -> Self {
                $from as _
            }
        }
    )*)*};
}

scalars! {
    i8, i16, i32, i64, u8, u16, u32, u64: |value| value, |bits| bits;
    f32: |value| f64::from(value).to_bits(), |bits| f64::from_bits(bits as u64);
    f64: |value| value.to_bits(), |bits| f64::from_bits(bits as u64);
    bool: |value| value, |bits| bits != 0;
    char: |value| value, |bits| char::from_u32(bits as u32).unwrap_or_default();
}

/// Evaluates an expression with `$T` as the Rust type, if the type is in the class. Among `scalars`,
/// an enum counts as its value.
macro_rules! by_number {
    (integers $($rest:tt)*) => {
        by_number!(@ [I8 i8 I16 i16 I32 i32 I64 i64 U8 u8 U16 u16 U32 u32 U64 u64] [] [] $($rest)*)
    };
    (floats $($rest:tt)*) => { by_number!(@ [] [F32 f32 F64 f64] [] $($rest)*) };
    (numbers $($rest:tt)*) => { by_number!(integers $($rest)*).or_else(|| by_number!(floats $($rest)*)) };
    (truths $($rest:tt)*) => { by_number!(@ [] [] [Ty::Bool => bool] $($rest)*).or_else(|| by_number!(numbers $($rest)*)) };
    (scalars $($rest:tt)*) => {
        by_number!(@ [] [] [Ty::Char => char, Ty::App(..) => i64] $($rest)*).or_else(|| by_number!(truths $($rest)*))
    };
    (@ [$($int:ident $i:ident)*] [$($float:ident $f:ident)*] [$($other:pat => $o:ty),*] $ty:expr, $T:ident => $body:expr) => {
        match $ty {
            $(Ty::Int(IntTy::$int) => { type $T = $i; Some($body) })*
            $(Ty::Float(FloatTy::$float) => { type $T = $f; Some($body) })*
            $($other => { type $T = $o; Some($body) })*
            _ => None,
        }
    };
}

pub(super) use by_number;

/// The order of `sort`, or else of `<`, on scalars and enums.
pub(super) fn precedes(a: i64, b: i64, ty: &Ty, is_sorting: bool) -> bool {
    fn precedes<T: Scalar + rt::Orderable>(a: i64, b: i64, is_sorting: bool) -> bool {
        let (a, b) = (T::from_bits(a), T::from_bits(b));
        if is_sorting { a.sorts_before(&b) } else { a.less(&b) }
    }
    by_number!(numbers ty, T => precedes::<T>(a, b, is_sorting)).unwrap_or(a < b)
}

pub(super) fn from_literal(literal: i128, ty: &Ty) -> Value {
    by_number!(numbers ty, T => Value::from(T::from_literal(literal))).unwrap_or_default()
}

pub(super) fn to_size(bits: i64, ty: &Ty) -> i64 {
    if *ty == Ty::Int(IntTy::U64) { (bits as u64).to_size() } else { bits }
}

pub(super) fn widened(bits: i64, ty: &Ty) -> i128 {
    if *ty == Ty::Int(IntTy::U64) { (bits as u64).into() } else { bits.into() }
}

pub(super) fn range(start: i64, end: i64, ty: &Ty) -> Checked<Value> {
    fn range<T: Scalar + Size>(start: T, end: T) -> Checked<Value> {
        Ok(rt::Array::checked_range(start, end)?.iter().map(|&item| item.into()).collect())
    }
    if *ty == Ty::Int(IntTy::U64) { range(start as u64, end as u64) } else { range(start, end) }
}

/// `try_parse` as a built-in type.
pub(super) fn parse(text: &Str, ty: &Ty) -> Option<Value> {
    by_number!(scalars ty, T => T::try_parse(text).map(Value::from))
        .unwrap_or_else(|| Str::try_parse(text).map(Value::from))
}

/// Gives `view` the scalar as its Rust type. `None` if the type is no scalar.
pub(super) fn as_text<R>(
    value: &Value,
    ty: &Ty,
    mut view: impl FnMut(&dyn Stringifiable) -> R,
) -> Option<R> {
    let ty = Some(ty).filter(|it| !matches!(it, Ty::App(..)))?;
    by_number!(scalars ty, T => view(&<T as Scalar>::from_bits(value.bits())))
}
