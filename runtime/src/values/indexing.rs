//! Checked indexes and ranges, and the words that work on plain slices.

use crate::process::{Checked, Fault, or_fail, position_of};
use std::ops::{Index, IndexMut, Range};
use std::panic::Location;

#[inline(always)]
pub(super) fn checked_index(index: i64, length: usize) -> Checked<usize> {
    // A negative index becomes a huge one, so one comparison is enough.
    if (index as u64) < length as u64 {
        Ok(index as usize)
    } else {
        Err(index_fault(index, length))
    }
}

/// An index of SL's, which knows where it is used. `Array` itself has no `Index`, as that would hide a slice's.
#[derive(Clone, Copy)]
pub struct At {
    index: i64,
    position: &'static str,
    call: &'static Location<'static>,
}

#[inline(always)]
#[track_caller]
#[allow(non_snake_case, reason = "it stands for the constructor, which can't know its caller")]
pub fn At(index: i64) -> At {
    At::placed(index, "")
}

impl At {
    #[inline(always)]
    #[track_caller]
    pub fn placed(index: i64, position: &'static str) -> At {
        At { index, position, call: Location::caller() }
    }

    #[inline(always)]
    fn within(self, length: usize) -> usize {
        let At { index, position, call } = self;
        match (index as u64) < length as u64 {
            true => index as usize,
            false if position.is_empty() => bad_index_in(index, length, call),
            false => bad_index(index, length, position),
        }
    }
}

impl<T> Index<At> for [T] {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: At) -> &T {
        &self[at.within(self.len())]
    }
}

impl<T> IndexMut<At> for [T] {
    #[inline(always)]
    fn index_mut(&mut self, at: At) -> &mut T {
        &mut self[at.within(self.len())]
    }
}

/// `index < length`, for a length that isn't negative. It starts with the test of `checked_index`,
/// so code that it guards needs no second one.
#[inline(always)]
pub fn is_below(index: i64, length: i64) -> bool {
    /// Keeps the two comparisons from being merged into one condition.
    #[cold]
    #[inline(always)]
    fn is_negative(index: i64) -> bool {
        index < 0
    }
    (index as u64) < length as u64 || is_negative(index)
}

#[inline(always)]
pub(crate) fn checked_range(start: i64, end: i64, length: usize) -> Checked<Range<usize>> {
    if start as u64 > end as u64 || end as u64 > length as u64 {
        return Err(bad_range(start, end, length));
    }
    Ok(start as usize..end as usize)
}

#[cold]
#[inline(never)]
fn bad_index(index: i64, length: usize, at: &str) -> ! {
    index_fault(index, length).raise(at)
}

#[cold]
#[inline(never)]
fn bad_index_in(index: i64, length: usize, call: &'static Location) -> ! {
    bad_index(index, length, position_of(call))
}

#[cold]
#[inline(never)]
pub fn index_fault(index: i64, length: usize) -> Fault {
    fault!("index {index} is out of range for length {length}")
}

#[cold]
#[inline(never)]
fn bad_range(start: i64, end: i64, length: usize) -> Fault {
    if start > end {
        return fault!("the start {start} is after the end {end}, for length {length}");
    }
    fault!("the part from {start} to {end} is out of range for length {length}")
}

/// An element, or else the value. The index is checked later, where the source has its `at`.
#[inline(always)]
pub fn item_or<T: Clone>(items: &[T], index: i64, otherwise: T) -> T {
    usize::try_from(index).ok().and_then(|it| items.get(it)).cloned().unwrap_or(otherwise)
}

/// Likewise the elements of a row, or else none.
#[inline(always)]
pub fn row<T>(rows: &[super::Array<T>], index: i64) -> &[T] {
    usize::try_from(index).ok().and_then(|it| rows.get(it)).map_or(&[], |row| row)
}

/// For the traits' `at`.
#[inline(always)]
#[track_caller]
pub(crate) fn item<T: Clone>(items: &[T], index: i64, at: &str) -> T {
    items[or_fail(checked_index(index, items.len()), at)].clone()
}

fallible! {
    /// Fails as `at` does.
    #[inline(always)]
    pub fn check_index / checked_check_index(index: i64, length: i64) -> () {
        checked_index(index, length as usize).map(drop)
    }

    /// `slice` from an index to the end, of elements that are made one by one.
    #[inline]
    pub fn starting_at / checked_starting_at [I: Iterator] (items: I, start: i64) -> I {
        let mut items = items;
        let wanted = usize::try_from(start).unwrap_or(usize::MAX);
        let length = items.by_ref().take(wanted).count();
        if length == wanted { Ok(items) } else { Err(bad_range(start, length as i64, length)) }
    }

    /// Fails unless these lengths of two element-wise operands are equal.
    #[inline]
    pub fn same_length / checked_same_length(left: i64, right: i64) -> () {
        (left == right).then_some(()).ok_or_else(|| fault!("the arrays differ in length: {left} and {right}"))
    }
}
