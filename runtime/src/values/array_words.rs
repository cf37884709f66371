//! The words that cut arrays and move their elements about.
//!
//! None is a method of `Array`, where it would hide a slice's method or a user's that has its name.

use super::indexing::index_fault;
use super::{Array, Str};
use crate::process::Checked;

/// An index that is below `limit`, for an array of this length.
#[inline(always)]
fn below(index: i64, limit: usize, length: usize) -> Checked<usize> {
    if (index as u64) < limit as u64 { Ok(index as usize) } else { Err(index_fault(index, length)) }
}

/// An array or a string.
pub trait Sequence: Sized {
    /// What lies before so many elements, and what lies after them.
    fn before(&self, count: usize) -> Self;
    fn after(&self, count: usize) -> Self;
}

impl<T> Sequence for Array<T> {
    #[inline]
    fn before(&self, count: usize) -> Self {
        self.view(0..count.min(self.len()))
    }

    #[inline]
    fn after(&self, count: usize) -> Self {
        self.view(count.min(self.len())..self.len())
    }
}

/// The byte at which so many characters end.
#[inline]
fn end_of(text: &Str, count: usize) -> usize {
    if text.only_ascii() {
        return count.min(text.len());
    }
    text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset)
}

impl Sequence for Str {
    #[inline]
    fn before(&self, count: usize) -> Self {
        self.view(0..end_of(self, count))
    }

    #[inline]
    fn after(&self, count: usize) -> Self {
        self.view(end_of(self, count)..self.len())
    }
}

fallible! {
    #[inline]
    pub fn first / checked_first [T] (items: impl IntoIterator<Item = T>) -> T {
        items.into_iter().next().ok_or_else(|| fault!("can't take the `first` of an empty sequence"))
    }

    /// The operand of `take` or `skip`, whichever `word` is.
    #[inline]
    pub fn count / checked_count(word: &'static str, count: i64) -> usize {
        let negative = || fault!("can't `{word}` {count} elements: the count is negative");
        (count >= 0).then(|| usize::try_from(count).unwrap_or(usize::MAX)).ok_or_else(negative)
    }

    #[inline]
    pub fn take / checked_take [S: Sequence] (items: &S, count: i64) -> S {
        Ok(items.before(checked_count("take", count)?))
    }

    #[inline]
    pub fn skip / checked_skip [S: Sequence] (items: &S, count: i64) -> S {
        Ok(items.after(checked_count("skip", count)?))
    }

    pub fn chunks / checked_chunks [T] (items: &Array<T>, size: i64) -> Array<Array<T>> {
        if size < 1 {
            return Err(fault!("`chunks` needs a size of at least 1, not {size}"));
        }
        let size = usize::try_from(size).unwrap_or(usize::MAX);
        let chunk = |start: usize| items.view(start..items.len().min(start.saturating_add(size)));
        Ok((0..items.len()).step_by(size).map(chunk).collect())
    }

    #[inline(always)]
    pub fn swap_at / checked_swap_at [T] (items: &mut [T], first: i64, second: i64) -> () {
        let length = items.len();
        items.swap(below(first, length, length)?, below(second, length, length)?);
        Ok(())
    }

    #[inline]
    pub fn insert_at / checked_insert_at [T: Clone] (items: &mut Array<T>, index: i64, value: T) -> () {
        let index = below(index, items.len() + 1, items.len())?;
        items.push(value);
        items.make_mut()[index..].rotate_right(1);
        Ok(())
    }

    #[inline]
    pub fn remove_at / checked_remove_at [T: Clone] (items: &mut Array<T>, index: i64) -> () {
        let index = below(index, items.len(), items.len())?;
        items.make_mut()[index..].rotate_left(1);
        items.pop_last();
        Ok(())
    }

    #[inline(always)]
    pub fn pop_front / checked_pop_front [T: Clone] (items: &mut Array<T>) -> T {
        items.pop_first().ok_or_else(|| fault!("can't `pop_front` from an empty array"))
    }
}

#[inline(always)]
pub fn push_front<T: Clone>(items: &mut Array<T>, value: T) {
    items.0.push_front(value);
}
