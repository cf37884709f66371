//! Integers as sizes and as the bounds of a loop.

use super::{Bitwise, BuiltinNumber};
use crate::process::Checked;
use crate::values::{Array, Key};

/// An integer type: what an index, a count or the bound of a loop can be.
pub trait Size: BuiltinNumber + Bitwise + Key {
    /// A `u64` that is too big gives `i64::MAX`.
    fn to_size(self) -> i64;

    /// How many integers there are from `start` to `end`; for all 2^64 of them, one less.
    #[doc(hidden)]
    fn count(start: Self, end: Self) -> u64;

    #[doc(hidden)]
    fn advance(self, steps: u64) -> Self;
}

macro_rules! sizes {
    ($($ty:ty)*) => {$(
        impl Size for $ty {
            #[inline(always)]
            fn to_size(self) -> i64 {
                i128::from(self).min(i64::MAX.into()) as i64
            }

            #[inline(always)]
            fn count(start: Self, end: Self) -> u64 {
                if start > end { 0 } else { u64::from(end.abs_diff(start)).saturating_add(1) }
            }

            #[inline(always)]
            fn advance(self, steps: u64) -> Self {
                self.wrapping_add(steps as Self)
            }
        }
    )*};
}

sizes! { i8 i16 i32 i64 u8 u16 u32 u64 }

#[doc(hidden)]
impl<T: Size> Array<T> {
    #[inline]
    pub fn range(start: T, end: T, at: &str) -> Self {
        Self::checked_range(start, end).unwrap_or_else(|fault| fault.raise(at))
    }

    #[inline]
    pub fn checked_range(start: T, end: T) -> Checked<Self> {
        Self::counted(T::count(start, end), calls::range(start, end))
    }
}

pub mod calls {
    use super::Size;

    free_functions! { Size: fn to_size(a: T) -> i64; }

    /// The integers from `start` to `end`, both included. Unlike `start..=end` it counts its steps
    /// first, which gives loops that the optimiser can unroll and vectorise.
    #[inline(always)]
    pub fn range<T: Size>(start: T, end: T) -> impl DoubleEndedIterator<Item = T> + Clone + use<T> {
        (0..T::count(start, end)).map(move |steps| start.advance(steps))
    }
}
