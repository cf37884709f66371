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

    #[doc(hidden)]
    fn widened(self) -> i128;

    #[doc(hidden)]
    fn rotated_left(self, count: u32) -> Self;

    /// How many bits are set, and how many are clear at the top and at the bottom.
    #[doc(hidden)]
    fn bit_counts(self) -> [u32; 3];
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
                // The optimiser can fold this difference where both ends are offsets of one number.
                let distance = end.wrapping_sub(start) as u64 & u64::MAX >> (64 - Self::BITS);
                if start > end { 0 } else { distance.saturating_add(1) }
            }

            #[inline(always)]
            fn advance(self, steps: u64) -> Self {
                self.wrapping_add(steps as Self)
            }

            #[inline(always)]
            fn widened(self) -> i128 {
                self.into()
            }

            #[inline(always)]
            fn rotated_left(self, count: u32) -> Self {
                self.rotate_left(count)
            }

            #[inline(always)]
            fn bit_counts(self) -> [u32; 3] {
                [self.count_ones(), self.leading_zeros(), self.trailing_zeros()]
            }
        }
    )*};
}

sizes! { i8 i16 i32 i64 u8 u16 u32 u64 }

#[doc(hidden)]
impl<T: Size> Array<T> {
    #[inline]
    #[track_caller]
    pub fn range(start: T, end: T) -> Self {
        crate::process::or_fail(Self::checked_range(start, end), "")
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

    /// How many steps fit between two integers, unless the step leads away from the end.
    #[inline(always)]
    pub fn steps_between(start: i128, end: i128, step: i128) -> Option<u64> {
        let distance = if step < 0 { start - end } else { end - start };
        (distance >= 0).then(|| distance as u64 / step.unsigned_abs() as u64)
    }

    /// Like `range`, in steps that aren't zero. A negative step counts down.
    #[inline(always)]
    pub fn range_by<T: Size, S: Size>(
        start: T,
        end: T,
        step: S,
    ) -> impl Iterator<Item = T> + use<T, S> {
        let step = step.widened();
        let count = steps_between(start.widened(), end.widened(), step)
            .map_or(0, |it| it.saturating_add(1));
        (0..count).map(move |steps| start.advance(steps.wrapping_mul(step as u64)))
    }

    // Every width divides 2^32, so the count's low bits are enough.
    #[inline(always)]
    pub fn rotl<T: Size>(value: T, count: i64) -> T {
        value.rotated_left(count as u32)
    }

    #[inline(always)]
    pub fn rotr<T: Size>(value: T, count: i64) -> T {
        rotl(value, count.wrapping_neg())
    }

    #[inline(always)]
    pub fn popcount<T: Size>(value: T) -> i64 {
        value.bit_counts()[0].into()
    }

    #[inline(always)]
    pub fn leading_zeros<T: Size>(value: T) -> i64 {
        value.bit_counts()[1].into()
    }

    #[inline(always)]
    pub fn trailing_zeros<T: Size>(value: T) -> i64 {
        value.bit_counts()[2].into()
    }
}
