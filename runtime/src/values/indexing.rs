//! Checked indexes and ranges, and the words that work on plain slices.

use crate::process::{Checked, Fault};
use std::ops::Range;

#[inline(always)]
pub(super) fn checked_index(index: i64, length: usize, at: &str) -> usize {
    // A negative index becomes a huge one, so one comparison is enough.
    if (index as u64) < length as u64 { index as usize } else { bad_index(index, length, at) }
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

/// A slice or an array. Were the element a plain type parameter, rustc would infer it from where the
/// result goes, and an element that goes to a `&[T]` would have to be a `[T]`.
pub trait Elements {
    type Item;

    fn elements(&self) -> &[Self::Item];
}

impl<T> Elements for [T] {
    type Item = T;

    #[inline(always)]
    fn elements(&self) -> &[T] {
        self
    }
}

impl<T> Elements for super::Array<T> {
    type Item = T;

    #[inline(always)]
    fn elements(&self) -> &[T] {
        self
    }
}

/// `at` as a function.
#[inline(always)]
pub fn item<'a, S: Elements + ?Sized>(items: &'a S, index: i64, at: &str) -> &'a S::Item {
    let items = items.elements();
    &items[checked_index(index, items.len(), at)]
}

/// An element of what `make_mut` gave, to be changed in place.
#[inline(always)]
pub fn item_mut<'a, S>(items: &'a mut S, index: i64, at: &str) -> &'a mut S::Item
where
    S: Elements + AsMut<[<S as Elements>::Item]> + ?Sized,
{
    let items = items.as_mut();
    &mut items[checked_index(index, items.len(), at)]
}

/// `put` on what `make_mut` gave.
#[inline(always)]
pub fn put<T>(items: &mut [T], index: i64, value: T, at: &str) {
    *item_mut(items, index, at) = value;
}

fallible! {
    /// Fails unless these lengths of two element-wise operands are equal.
    #[inline]
    pub fn same_length / checked_same_length(left: i64, right: i64) -> () {
        (left == right).then_some(()).ok_or_else(|| fault!("the arrays differ in length: {left} and {right}"))
    }
}
