//! Stable sorting.
//!
//! The standard library's sorts may panic on an inconsistent order, so they only get the built-in
//! orders. A user's `<` goes through a merge sort, which asks the same questions in the same order
//! in compiled and in interpreted code.

use super::{Order, Orderable};
use crate::values::Array;
use std::cmp::Ordering;

#[doc(hidden)]
impl<T: Clone> Array<T> {
    pub fn sort(&mut self)
    where
        T: Orderable,
    {
        if const { matches!(T::ORDER, Order::Strict) } {
            self.make_mut().sort_unstable_by(ordering);
        } else if const { matches!(T::ORDER, Order::Consistent) } {
            self.make_mut().sort_by(ordering);
        } else {
            self.sort_with(T::sorts_before);
        }
    }

    /// The word `sort_by`, with one key for each element.
    pub fn sort_by_keys<K: Orderable>(&mut self, keys: &[K]) {
        if const { matches!(K::ORDER, Order::Unchecked) } {
            return self.sort_by_keys_with(keys, K::sorts_before);
        }
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&a, &b| ordering(&keys[a], &keys[b]));
        self.arrange(&order);
    }

    pub fn sort_with(&mut self, mut before: impl FnMut(&T, &T) -> bool) {
        let order = merge_sort(self.len(), |a, b| before(&self[a], &self[b]));
        self.arrange(&order);
    }

    pub fn sort_by_keys_with<K>(&mut self, keys: &[K], mut before: impl FnMut(&K, &K) -> bool) {
        self.arrange(&merge_sort(keys.len(), |a, b| before(&keys[a], &keys[b])));
    }

    fn arrange(&mut self, order: &[usize]) {
        *self = order.iter().map(|&index| self[index].clone()).collect();
    }
}

/// The standard sorts only ever ask whether this is `Less`, so the second question is optimised out.
#[inline(always)]
fn ordering<T: Orderable>(a: &T, b: &T) -> Ordering {
    if a.sorts_before(b) {
        Ordering::Less
    } else if b.sorts_before(a) {
        Ordering::Greater
    } else {
        Ordering::Equal
    }
}

/// The indexes below `count`, in sorted order.
fn merge_sort(count: usize, mut before: impl FnMut(usize, usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    sort_part(&mut order, &mut Vec::with_capacity(count / 2), &mut before);
    order
}

fn sort_part(
    part: &mut [usize],
    lower: &mut Vec<usize>,
    before: &mut impl FnMut(usize, usize) -> bool,
) {
    if part.len() < 2 {
        return;
    }
    let middle = part.len() / 2;
    sort_part(&mut part[..middle], lower, before);
    sort_part(&mut part[middle..], lower, before);
    lower.clear();
    lower.extend_from_slice(&part[..middle]);
    let (mut left, mut right) = (0, middle);
    while left < middle && right < part.len() {
        let take_right = before(part[right], lower[left]);
        part[left + right - middle] = if take_right { part[right] } else { lower[left] };
        right += usize::from(take_right);
        left += usize::from(!take_right);
    }
    part[left + right - middle..right].copy_from_slice(&lower[left..]);
}
