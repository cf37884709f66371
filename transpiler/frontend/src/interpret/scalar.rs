//! Numbers, `bool`s and characters as 64 bits, and the runtime's words on them for each type.

use super::HERE;
use super::value::Value;
use crate::ir::{FloatTy, IntTy, Ty};
use crate::words::Word;
use sl_runtime::{self as rt, BuiltinNumber, Convertible, Logical, Size, Str, Stringifiable};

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

/// Evaluates the first expression if the type is an integer and the second if it is a float, with
/// `$T` as its Rust type.
macro_rules! by_number {
    ($ty:expr, $T:ident => $integer:expr, $float:expr, $other:expr) => {
        by_number!(@ $ty, $T, $other;
            Ty::Int(IntTy::I8) => i8, $integer; Ty::Int(IntTy::I16) => i16, $integer;
            Ty::Int(IntTy::I32) => i32, $integer; Ty::Int(IntTy::I64) => i64, $integer;
            Ty::Int(IntTy::U8) => u8, $integer; Ty::Int(IntTy::U16) => u16, $integer;
            Ty::Int(IntTy::U32) => u32, $integer; Ty::Int(IntTy::U64) => u64, $integer;
            Ty::Float(FloatTy::F32) => f32, $float; Ty::Float(FloatTy::F64) => f64, $float;)
    };
    (@ $ty:expr, $T:ident, $other:expr; $($case:pat => $rust:ty, $body:expr;)*) => {
        match $ty {
            $($case => {
                type $T = $rust;
                $body
            })*
            _ => $other,
        }
    };
}

/// Like `by_number`, with one expression for numbers, `bool`s and characters.
macro_rules! by_scalar {
    ($ty:expr, $T:ident => $body:expr, $other:expr) => {
        by_number!($ty, $T => $body, $body,
            by_number!(@ $ty, $T, $other; Ty::Bool => bool, $body; Ty::Char => char, $body;))
    };
}

/// A closure on typed operands as a function on bits.
macro_rules! on_bits {
    (|$($operand:ident: $ty:ty),*| $body:expr) => {
        Some(|$($operand),*| {
            $(let $operand = <$ty as Scalar>::from_bits($operand);)*
            Scalar::to_bits($body)
        })
    };
}

type Unary = Option<fn(i64) -> i64>;
type Binary = Option<fn(i64, i64) -> i64>;

/// The word on one scalar. An enum converts as its value does.
pub(super) fn unary(word: Word, ty: &Ty, result: &Ty) -> Unary {
    use Word::*;
    if word.converts_number() {
        return by_scalar!(ty, T => conversion::<T>(result), conversion::<i64>(result));
    }
    match (word, ty) {
        (Ord, Ty::Char) => on_bits!(|a: char| rt::ord(a)),
        (_, Ty::Bool) => logical_unary::<bool>(word),
        _ => by_number!(ty, T => integer_unary::<T>(word), match word {
            Exp => on_bits!(|a: T| a.exp()),
            Log => on_bits!(|a: T| a.log10()),
            Ln => on_bits!(|a: T| a.ln()),
            Sqrt => on_bits!(|a: T| a.sqrt()),
            Sin => on_bits!(|a: T| a.sin()),
            Cos => on_bits!(|a: T| a.cos()),
            Tan => on_bits!(|a: T| a.tan()),
            Asin => on_bits!(|a: T| a.asin()),
            Acos => on_bits!(|a: T| a.acos()),
            Atan => on_bits!(|a: T| a.atan()),
            _ => number_unary::<T>(word),
        }, None),
    }
}

fn conversion<T: Scalar + Convertible>(result: &Ty) -> Unary {
    match result {
        Ty::Int(IntTy::I8) => on_bits!(|a: T| a.to_i8()),
        Ty::Int(IntTy::I16) => on_bits!(|a: T| a.to_i16()),
        Ty::Int(IntTy::I32) => on_bits!(|a: T| a.to_i32()),
        Ty::Int(IntTy::I64) => on_bits!(|a: T| a.to_i64()),
        Ty::Int(IntTy::U8) => on_bits!(|a: T| a.to_u8()),
        Ty::Int(IntTy::U16) => on_bits!(|a: T| a.to_u16()),
        Ty::Int(IntTy::U32) => on_bits!(|a: T| a.to_u32()),
        Ty::Int(IntTy::U64) => on_bits!(|a: T| a.to_u64()),
        Ty::Float(FloatTy::F32) => on_bits!(|a: T| a.to_f32()),
        _ => on_bits!(|a: T| a.to_f64()),
    }
}

fn logical_unary<T: Scalar + Logical>(word: Word) -> Unary {
    match word {
        Word::Truthy => on_bits!(|a: T| a.truthy()),
        Word::Not => on_bits!(|a: T| a.not()),
        _ => None,
    }
}

fn number_unary<T: Scalar + BuiltinNumber>(word: Word) -> Unary {
    match word {
        Word::Neg => on_bits!(|a: T| a.neg()),
        Word::Abs => on_bits!(|a: T| a.abs()),
        Word::Floor => on_bits!(|a: T| a.floor()),
        Word::Ceil => on_bits!(|a: T| a.ceil()),
        Word::Round => on_bits!(|a: T| a.round()),
        _ => logical_unary::<T>(word),
    }
}

fn integer_unary<T: Scalar + Size>(word: Word) -> Unary {
    match word {
        Word::Bitnot => on_bits!(|a: T| a.bitnot()),
        _ => number_unary::<T>(word),
    }
}

/// The word on two scalars.
pub(super) fn binary(word: Word, ty: &Ty) -> Binary {
    by_number!(ty, T => integer_binary::<T>(word), match word {
        Word::Logb => on_bits!(|a: T, b: T| rt::logb(a, b)),
        Word::Atan2 => on_bits!(|a: T, b: T| a.atan2(b)),
        _ => number_binary::<T>(word),
    }, logical_binary::<bool>(word).filter(|_| *ty == Ty::Bool))
}

fn logical_binary<T: Scalar + Logical>(word: Word) -> Binary {
    match word {
        Word::And => on_bits!(|a: T, b: T| a.and(b)),
        Word::Or => on_bits!(|a: T, b: T| a.or(b)),
        _ => None,
    }
}

fn number_binary<T: Scalar + BuiltinNumber>(word: Word) -> Binary {
    match word {
        Word::Add => on_bits!(|a: T, b: T| a.add(b)),
        Word::Sub => on_bits!(|a: T, b: T| a.sub(b)),
        Word::Mul => on_bits!(|a: T, b: T| a.mul(b)),
        Word::Div => on_bits!(|a: T, b: T| a.div(b, HERE)),
        Word::Rem => on_bits!(|a: T, b: T| a.rem(b, HERE)),
        Word::Pow => on_bits!(|a: T, b: T| a.pow(b, HERE)),
        Word::Min => on_bits!(|a: T, b: T| a.min(b)),
        Word::Max => on_bits!(|a: T, b: T| a.max(b)),
        Word::Eq => on_bits!(|a: T, b: T| a == b),
        Word::Ne => on_bits!(|a: T, b: T| a != b),
        Word::Lt => on_bits!(|a: T, b: T| a.less(&b)),
        Word::Le => on_bits!(|a: T, b: T| a.less_eq(&b)),
        Word::Gt => on_bits!(|a: T, b: T| a.greater(&b)),
        Word::Ge => on_bits!(|a: T, b: T| a.greater_eq(&b)),
        _ => logical_binary::<T>(word),
    }
}

fn integer_binary<T: Scalar + Size>(word: Word) -> Binary {
    match word {
        Word::Bitand => on_bits!(|a: T, b: T| a.bitand(b)),
        Word::Bitor => on_bits!(|a: T, b: T| a.bitor(b)),
        Word::Bitxor => on_bits!(|a: T, b: T| a.bitxor(b)),
        Word::Shl => on_bits!(|a: T, count: i64| a.shl(count, HERE)),
        Word::Shr => on_bits!(|a: T, count: i64| a.shr(count, HERE)),
        _ => number_binary::<T>(word),
    }
}

pub(super) fn unsigned_greater(a: i64, b: i64) -> i64 {
    (a as u64 > b as u64).into()
}

/// The order of `sort`, or else of `<`, on scalars and enums.
pub(super) fn precedes(a: i64, b: i64, ty: &Ty, is_sorting: bool) -> bool {
    fn precedes<T: Scalar + rt::Orderable>(a: i64, b: i64, is_sorting: bool) -> bool {
        let (a, b) = (T::from_bits(a), T::from_bits(b));
        if is_sorting { a.sorts_before(&b) } else { a.less(&b) }
    }
    by_number!(ty, T => precedes::<T>(a, b, is_sorting), precedes::<T>(a, b, is_sorting), a < b)
}

pub(super) fn from_literal(literal: i128, ty: &Ty) -> Value {
    by_number!(ty, T => T::from_literal(literal).into(), T::from_literal(literal).into(), Value::default())
}

pub(super) fn to_size(bits: i64, ty: &Ty) -> i64 {
    if *ty == Ty::Int(IntTy::U64) { (bits as u64).to_size() } else { bits }
}

pub(super) fn range(start: i64, end: i64, ty: &Ty) -> Value {
    fn range<T: Scalar + Size>(start: T, end: T) -> Value {
        rt::Array::range(start, end, HERE).iter().map(|&item| item.into()).collect()
    }
    if *ty == Ty::Int(IntTy::U64) { range(start as u64, end as u64) } else { range(start, end) }
}

/// `parse` as a built-in type, or `try_parse` if it `may_fail`.
pub(super) fn parse(text: &Str, ty: &Ty, may_fail: bool) -> Value {
    fn parse<T: rt::Parseable + Into<Value>>(text: &Str, may_fail: bool) -> Value {
        if may_fail { T::try_parse(text).into() } else { T::parse(text, HERE).into() }
    }
    by_scalar!(ty, T => parse::<T>(text, may_fail), parse::<Str>(text, may_fail))
}

/// Gives `view` the scalar as its Rust type. `None` if the type is no scalar.
pub(super) fn as_text<R>(
    value: &Value,
    ty: &Ty,
    view: impl FnOnce(&dyn Stringifiable) -> R,
) -> Option<R> {
    by_scalar!(ty, T => Some(view(&<T as Scalar>::from_bits(value.bits()))), None)
}
