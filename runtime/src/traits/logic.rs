//! Truth and bits.

use crate::process::{Checked, or_fail};

/// What can be a condition, and `and`, `or` and `not`.
pub trait Logical: Sized {
    /// Whether a condition takes it as true.
    fn truthy(&self) -> bool;

    /// `not`.
    fn not(self) -> Self;

    /// `self` if it is falsy, else `other`.
    #[inline]
    fn and(self, other: Self) -> Self {
        if self.truthy() { other } else { self }
    }

    /// `self` if it is truthy, else `other`.
    #[inline]
    fn or(self, other: Self) -> Self {
        if self.truthy() { self } else { other }
    }
}

/// The words on the bits of an integer.
pub trait Bitwise: Sized {
    /// The bits that both have.
    fn bitand(self, other: Self) -> Self;
    /// The bits that either has.
    fn bitor(self, other: Self) -> Self;
    /// The bits that just one has.
    fn bitxor(self, other: Self) -> Self;
    /// Flips every bit.
    fn bitnot(self) -> Self;
    /// Shifts left.
    fn shl(self, count: i64, at: &str) -> Self;
    /// Shifts right, and keeps the sign.
    fn shr(self, count: i64, at: &str) -> Self;
}

macro_rules! logical {
    ($($ty:ty)*) => {$(
        impl Logical for $ty {
            #[inline(always)]
            fn truthy(&self) -> bool {
                *self != Self::default()
            }

            #[inline(always)]
            fn not(self) -> Self {
                Self::from(!self.truthy())
            }
        }
    )*};
}

logical! { bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 }

#[inline(always)]
fn shift_count(count: i64) -> Checked<i64> {
    if count < 0 { Err(fault!("can't shift by the negative count {count}")) } else { Ok(count) }
}

/// Whether a shift by this count leaves some of a value's bits.
#[inline(always)]
#[track_caller]
fn is_within(count: i64, bits: u32, at: &str) -> bool {
    or_fail(shift_count(count), at) < bits.into()
}

macro_rules! bitwise {
    ($($ty:ty)*) => {$(
        methods! { Bitwise for $ty:
            fn bitand(self, other: Self) -> Self = self & other;
            fn bitor(self, other: Self) -> Self = self | other;
            fn bitxor(self, other: Self) -> Self = self ^ other;
            fn bitnot(self) -> Self = !self;
            #[track_caller]
            fn shl(self, count: i64, at: &str) -> Self =
                if is_within(count, Self::BITS, at) { self << count } else { 0 };
            #[track_caller]
            fn shr(self, count: i64, at: &str) -> Self = if is_within(count, Self::BITS, at) {
                self >> count
            } else {
                self >> (Self::BITS - 1) >> 1
            };
        }
    )*};
}

bitwise! { i8 i16 i32 i64 u8 u16 u32 u64 }

pub mod calls {
    use super::*;

    free_functions! { Logical:
        fn truthy(a: &T) -> bool;
        fn not(a: T) -> T;
        fn and(a: T, b: T) -> T;
        fn or(a: T, b: T) -> T;
    }
    free_functions! { Bitwise:
        fn bitand(a: T, b: T) -> T;
        fn bitor(a: T, b: T) -> T;
        fn bitxor(a: T, b: T) -> T;
        fn bitnot(a: T) -> T;
    }
    failing_functions! { Bitwise:
        fn shl / placed_shl(a: T, count: i64) -> T;
        fn shr / placed_shr(a: T, count: i64) -> T;
    }

    #[inline(always)]
    pub fn checked_shl<T: Bitwise>(a: T, count: i64) -> Checked<T> {
        Ok(a.shl(shift_count(count)?, ""))
    }

    #[inline(always)]
    pub fn checked_shr<T: Bitwise>(a: T, count: i64) -> Checked<T> {
        Ok(a.shr(shift_count(count)?, ""))
    }
}
