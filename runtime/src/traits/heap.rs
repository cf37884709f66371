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
    heap.push(value);
    let last = heap.len() - 1;
    sift_up(heap.make_mut(), last, before);
}

#[inline]
pub fn heap_pop_with<T: Clone>(
    heap: &mut Array<T>,
    mut before: impl FnMut(&T, &T) -> bool,
) -> Checked<T> {
    let last = heap.pop_last().ok_or_else(|| fault!("can't `heap_pop` from an empty array"))?;
    let items = heap.make_mut();
    let Some(root) = items.first_mut() else { return Ok(last) };
    let least = std::mem::replace(root, last);
    // The former last element is likely to belong low, so it goes all the way down and then up, which
    // saves a comparison at each level.
    let (mut place, mut child) = (0, 1);
    while child + 1 < items.len() {
        child += usize::from(before(&items[child + 1], &items[child]));
        items.swap(place, child);
        (place, child) = (child, 2 * child + 1);
    }
    if child < items.len() {
        items.swap(place, child);
        place = child;
    }
    sift_up(items, place, before);
    Ok(least)
}

#[inline]
fn sift_up<T>(items: &mut [T], mut place: usize, mut before: impl FnMut(&T, &T) -> bool) {
    while place > 0 && before(&items[place], &items[(place - 1) / 2]) {
        items.swap(place, (place - 1) / 2);
        place = (place - 1) / 2;
    }
}
