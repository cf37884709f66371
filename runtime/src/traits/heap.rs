//! Arrays as binary heaps. No element is before its parent, which for index `i` is at `(i - 1) / 2`.

use super::Orderable;
use crate::process::Checked;
use crate::values::Array;

#[inline]
pub fn heap_push<T: Clone + Orderable>(heap: &mut Array<T>, value: T) {
    heap_push_with(heap, value, T::sorts_before);
}

fallible! {
    #[inline]
    pub fn heap_pop / checked_heap_pop [T: Clone + Orderable] (heap: &mut Array<T>) -> T {
        heap_pop_with(heap, T::sorts_before)
    }
}

#[inline]
pub fn heap_push_with<T: Clone>(heap: &mut Array<T>, value: T, before: impl FnMut(&T, &T) -> bool) {
    heap.push(value.clone());
    let last = heap.len() - 1;
    sift_up(heap.make_mut(), last, value, before);
}

#[inline]
pub fn heap_pop_with<T: Clone>(
    heap: &mut Array<T>,
    mut before: impl FnMut(&T, &T) -> bool,
) -> Checked<T> {
    let last = heap.pop_last().ok_or_else(|| fault!("can't `heap_pop` from an empty array"))?;
    let items = heap.make_mut();
    let Some(least) = items.first().cloned() else { return Ok(last) };
    // The former last element is likely to belong low, so the gap goes all the way down and then up, which
    // saves a comparison at each level.
    let (mut gap, mut child) = (0, 1);
    while let Some([left, right, ..]) = items.get(child..) {
        child += usize::from(before(right, left));
        fill(items, gap, child);
        (gap, child) = (child, 2 * child + 1);
    }
    if child < items.len() {
        fill(items, gap, child);
        gap = child;
    }
    sift_up(items, gap, last, before);
    Ok(least)
}

/// Moves an element into the gap, which is any place whose element is no longer wanted.
#[inline(always)]
fn fill<T: Clone>(items: &mut [T], gap: usize, from: usize) {
    if std::mem::needs_drop::<T>() {
        items.swap(gap, from);
    } else {
        items[gap] = items[from].clone();
    }
}

#[inline(always)]
fn sift_up<T: Clone>(
    items: &mut [T],
    mut gap: usize,
    value: T,
    mut before: impl FnMut(&T, &T) -> bool,
) {
    while gap > 0 && before(&value, &items[(gap - 1) / 2]) {
        fill(items, gap, (gap - 1) / 2);
        gap = (gap - 1) / 2;
    }
    items[gap] = value;
}
