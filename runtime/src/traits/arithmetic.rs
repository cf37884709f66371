//! Arithmetic. Integers wrap around.

use super::{Comparable, Convertible, Logical, Parseable};
use crate::process::{Checked, Fault};
use crate::text::{Numeric, Stringifiable};

/// `+` and `-`, and so `sum`.
pub trait Addable: Sized {
    /// `+`.
    fn add(self, other: Self) -> Self;
    /// `-`.
    fn sub(self, other: Self) -> Self;

    /// The `sum` of nothing, if there is one.
    fn zero() -> Option<Self> {
        None
    }
}

/// `*`, `/` and `%`.
pub trait Multiplyable: Sized {
    /// `*`.
    fn mul(self, other: Self) -> Self;
    /// `/`.
    fn div(self, other: Self, at: &str) -> Self;
    /// `%`.
    fn rem(self, other: Self, at: &str) -> Self;
}

/// `^`.
pub trait Exponentiable: Sized {
    /// `^`.
    fn pow(self, exponent: Self, at: &str) -> Self;
}

/// A type with logarithms. They turn integers into floats, so they can't be methods.
pub trait Logarithmic {}

/// The mathematical functions that keep an integer an integer.
pub trait Math: Sized {
    /// The magnitude.
    fn abs(self) -> Self;
    /// Rounds down.
    fn floor(self) -> Self;
    /// Rounds up.
    fn ceil(self) -> Self;
    /// Rounds halves away from zero.
    fn round(self) -> Self;
    /// The smaller one.
    fn min(self, other: Self) -> Self;
    /// The greater one.
    fn max(self, other: Self) -> Self;
}

/// Every type that has all of arithmetic and comparison.
pub trait Number: Addable + Multiplyable + Exponentiable + Comparable + Logarithmic {}

impl<T: Addable + Multiplyable + Exponentiable + Comparable + Logarithmic> Number for T {}

/// An integer or float type, which a literal can take.
pub trait BuiltinNumber:
    Copy + Number + Math + Convertible + Logical + Parseable + Stringifiable + 'static
{
    /// Converts as `as` does.
    fn from_literal(literal: i128) -> Self;
    /// Changes the sign.
    fn neg(self) -> Self;
}

#[cold]
#[inline(never)]
#[track_caller]
fn division_by_zero(at: &str) -> ! {
    zero_divisor().raise(at)
}

fn zero_divisor() -> Fault {
    fault!("division by zero")
}

fn negative_exponent(exponent: i64) -> Fault {
    fault!("an integer can't be raised to the negative exponent {exponent}")
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        methods! { Addable for $ty:
            fn add(self, other: Self) -> Self = self.wrapping_add(other);
            fn sub(self, other: Self) -> Self = self.wrapping_sub(other);
            fn zero() -> Option<Self> = Some(0);
        }
        methods! { Multiplyable for $ty:
            fn mul(self, other: Self) -> Self = self.wrapping_mul(other);
            #[track_caller]
            fn div(self, other: Self, at: &str) -> Self =
                if other == 0 { division_by_zero(at) } else { self.wrapping_div(other) };
            #[track_caller]
            fn rem(self, other: Self, at: &str) -> Self =
                if other == 0 { division_by_zero(at) } else { self.wrapping_rem(other) };
        }
        methods! { Exponentiable for $ty:
            #[track_caller]
            fn pow(self, exponent: Self, at: &str) -> Self = {
                if i128::from(exponent) < 0 {
                    negative_exponent(exponent as i64).raise(at);
                }
                wrapping_power(self as u64, exponent as u64) as Self
            };
        }
        methods! { Math for $ty:
            fn abs(self) -> Self = if i128::from(self) < 0 { self.wrapping_neg() } else { self };
            fn floor(self) -> Self = self;
            fn ceil(self) -> Self = self;
            fn round(self) -> Self = self;
            fn min(self, other: Self) -> Self = Ord::min(self, other);
            fn max(self, other: Self) -> Self = Ord::max(self, other);
        }
        methods! { BuiltinNumber for $ty:
            fn from_literal(literal: i128) -> Self = literal as Self;
            fn neg(self) -> Self = self.wrapping_neg();
        }
        impl Logarithmic for $ty {}
    )*};
}

integers! { i8 i16 i32 i64 u8 u16 u32 u64 }

/// The low bits of a power depend only on the low bits of its base, so this serves every width.
#[inline(always)]
fn wrapping_power(base: u64, exponent: u64) -> u64 {
    let low = base.wrapping_pow(exponent as u32);
    match (exponent >> 32) as u32 {
        0 => low,
        high => {
            low.wrapping_mul(base.wrapping_pow(1 << 16).wrapping_pow(1 << 16).wrapping_pow(high))
        }
    }
}

/// `f32` or `f64`. Their other functions are Rust's own methods; `log` is `log10`.
pub trait Float: BuiltinNumber {
    fn logb(self, base: Self) -> Self;
}

macro_rules! floats {
    ($($ty:ty)*) => {$(
        methods! { Addable for $ty:
            fn add(self, other: Self) -> Self = self + other;
            fn sub(self, other: Self) -> Self = self - other;
            fn zero() -> Option<Self> = Some(0.0);
        }
        methods! { Multiplyable for $ty:
            fn mul(self, other: Self) -> Self = self * other;
            fn div(self, other: Self, _at: &str) -> Self = self / other;
            fn rem(self, other: Self, _at: &str) -> Self = self % other;
        }
        methods! { Exponentiable for $ty:
            fn pow(self, exponent: Self, _at: &str) -> Self = self.powf(exponent);
        }
        // Rust's `min` and `max` leave open which of two zeros they give.
        methods! { Math for $ty:
            fn abs(self) -> Self = <$ty>::abs(self);
            fn floor(self) -> Self = <$ty>::floor(self);
            fn ceil(self) -> Self = <$ty>::ceil(self);
            fn round(self) -> Self = <$ty>::round(self);
            fn min(self, other: Self) -> Self =
                if other < self || self.is_nan() { other } else { self };
            fn max(self, other: Self) -> Self =
                if other > self || self.is_nan() { other } else { self };
        }
        methods! { BuiltinNumber for $ty:
            fn from_literal(literal: i128) -> Self = literal as Self;
            fn neg(self) -> Self = -self;
        }
        methods! { Float for $ty:
            fn logb(self, base: Self) -> Self = match base {
                2.0 => self.log2(),
                10.0 => self.log10(),
                _ => self.ln() / base.ln(),
            };
        }
        impl Logarithmic for $ty {}
    )*};
}

floats! { f32 f64 }

pub mod calls {
    pub use super::Float;
    use super::*;

    free_functions! { Addable:
        fn add(a: T, b: T) -> T;
        fn sub(a: T, b: T) -> T;
    }
    free_functions! { Multiplyable:
        fn mul(a: T, b: T) -> T;
    }
    failing_functions! { Multiplyable:
        fn div / placed_div(a: T, b: T) -> T;
        fn rem / placed_rem(a: T, b: T) -> T;
    }
    failing_functions! { Exponentiable:
        fn pow / placed_pow(a: T, b: T) -> T;
    }
    free_functions! { Math:
        fn abs(a: T) -> T;
        fn floor(a: T) -> T;
        fn ceil(a: T) -> T;
        fn round(a: T) -> T;
        fn min(a: T, b: T) -> T;
        fn max(a: T, b: T) -> T;
    }
    free_functions! { BuiltinNumber:
        fn from_literal(literal: i128) -> T;
        fn neg(a: T) -> T;
    }
    free_functions! { Float: fn logb(a: T, base: T) -> T; }

    #[inline(always)]
    fn divisor<T: BuiltinNumber>(b: T) -> Checked<T> {
        let is_zero = matches!(b.numeric(), Some(Numeric::Signed(0, _) | Numeric::Unsigned(0)));
        if is_zero { Err(zero_divisor()) } else { Ok(b) }
    }

    #[inline(always)]
    pub fn checked_div<T: BuiltinNumber>(a: T, b: T) -> Checked<T> {
        Ok(a.div(divisor(b)?, ""))
    }

    #[inline(always)]
    pub fn checked_rem<T: BuiltinNumber>(a: T, b: T) -> Checked<T> {
        Ok(a.rem(divisor(b)?, ""))
    }

    fallible! {
        /// The word `mod`.
        #[inline(always)]
        pub fn modulo / checked_modulo [T: BuiltinNumber] (a: T, b: T) -> T {
            let rest = checked_rem(a, b)?;
            Ok(if rest.less(&T::from_literal(0)) { rest.add(b.abs()) } else { rest })
        }
    }

    pub fn checked_pow<T: BuiltinNumber>(a: T, b: T) -> Checked<T> {
        match b.numeric() {
            Some(Numeric::Signed(exponent @ ..0, _)) => Err(negative_exponent(exponent)),
            _ => Ok(a.pow(b, "")),
        }
    }

    fallible! {
        #[inline]
        pub fn sum / checked_sum [T: Addable] (items: impl IntoIterator<Item = T>) -> T {
            sum_with(items, T::zero(), T::add)
        }
    }

    /// `sum`, given the type's `zero` and `+`.
    #[inline]
    pub fn sum_with<T>(
        items: impl IntoIterator<Item = T>,
        zero: Option<T>,
        add: impl FnMut(T, T) -> T,
    ) -> Checked<T> {
        let mut items = items.into_iter();
        match zero.or_else(|| items.next()) {
            Some(first) => Ok(items.fold(first, add)),
            None => Err(fault!("the `sum` of an empty array is defined only for numbers")),
        }
    }

    fallible! {
        #[inline]
        pub fn mean / checked_mean[T: Convertible](items: impl IntoIterator<Item = T>) -> f64 {
            let add = |(total, count): (f64, u64), item: T| (total + item.to_f64(), count + 1);
            match items.into_iter().fold((0.0, 0), add) {
                (_, 0) => Err(fault!("an empty array has no `mean`")),
                (total, count) => Ok(total / count as f64),
            }
        }
    }
}
