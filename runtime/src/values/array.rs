//! The array type, its basic words and its conversions.

use super::indexing::{checked_index, checked_range};
use crate::memory::Buffer;
use crate::process::{Checked, or_fail, out_of_memory};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut, Range};

/// SL's `Array<T>`. It derefs to `[T]`, and converts from and to `Vec<T>` with `From`.
///
/// Clones and slices share their elements until one of them changes.
pub struct Array<T>(pub(super) Buffer<T>);

impl<T> Array<T> {
    /// An empty array, which allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Array(Buffer::new())
    }

    /// An array of static elements, which allocates nothing.
    #[inline]
    pub const fn constant(items: &'static [T]) -> Self {
        Array(Buffer::constant(items))
    }

    /// The elements.
    #[inline(always)]
    pub const fn as_slice(&self) -> &[T] {
        self.0.as_slice()
    }

    #[inline]
    fn exactly(count: usize, mut items: impl Iterator<Item = T>) -> Self {
        let mut buffer = Buffer::with_capacity(count).unwrap_or_else(|| out_of_memory());
        buffer.fill(&mut items);
        Array(buffer)
    }

    /// An array of `count` items, where that may be more than there is room for.
    #[inline]
    pub(crate) fn counted(count: u64, mut items: impl Iterator<Item = T>) -> Checked<Self> {
        let buffer = usize::try_from(count).ok().and_then(Buffer::with_capacity);
        let mut buffer = buffer
            .ok_or_else(|| fault!("out of memory: no room for an array of {count} elements"))?;
        buffer.fill(&mut items);
        Ok(Array(buffer))
    }

    #[inline]
    pub(super) fn view(&self, range: Range<usize>) -> Self {
        let mut view = self.clone();
        view.0.narrow(range);
        view
    }
}

impl<T: Clone> Array<T> {
    /// The elements, to be changed. They are cloned first if they are shared.
    #[inline(always)]
    pub fn make_mut(&mut self) -> &mut [T] {
        self.0.make_mut()
    }

    /// Adds an element at the end.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Moves the elements out if nothing else shares them, else clones them.
    pub fn into_vec(self) -> Vec<T> {
        match self.0.into_vec().map_err(Array) {
            Ok(items) => items,
            Err(this) if this.is_unique() && std::mem::needs_drop::<T>() => {
                this.into_iter().collect()
            }
            Err(this) => this.to_vec(),
        }
    }

    /// See [`Buffer::lend`].
    #[inline]
    pub(crate) fn lend<R>(items: &[T], work: impl FnOnce(Self) -> R) -> R {
        Buffer::lend(items, |buffer| work(Array(buffer)))
    }
}

#[doc(hidden)]
impl<T> Array<T> {
    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.len() as i64
    }

    fallible! {
        #[inline]
        pub fn slice / checked_slice(&self, start: i64, end: i64) -> Self {
            Ok(self.view(checked_range(start, end, self.len())?))
        }
    }

    #[inline(always)]
    pub fn is_unique(&self) -> bool {
        self.0.is_unique()
    }
}

#[doc(hidden)]
impl<T: Clone> Array<T> {
    #[inline]
    #[track_caller]
    pub fn repeat(value: T, count: i64) -> Self {
        or_fail(Self::checked_repeat(value, count), "")
    }

    #[inline]
    pub fn checked_repeat(value: T, count: i64) -> Checked<Self> {
        let negative = |_| fault!("can't `repeat` a value {count} times: the count is negative");
        let count = u64::try_from(count).map_err(negative)?;
        Self::counted(count, (0..count).map(|_| value.clone()))
    }

    fallible! {
        #[inline(always)]
        pub fn pop / checked_pop(&mut self) -> T {
            self.pop_last().ok_or_else(|| fault!("can't `pop` from an empty array"))
        }
    }

    #[inline(always)]
    pub fn pop_last(&mut self) -> Option<T> {
        self.0.pop()
    }

    /// The word `next`.
    #[inline(always)]
    pub fn pop_first(&mut self) -> Option<T> {
        self.0.pop_front()
    }

    /// The word `concat`.
    #[inline]
    pub fn append(&mut self, other: &[T]) {
        self.0.reserve(other.len());
        self.0.fill(&mut other.iter().cloned());
    }

    /// Prepares for so many `push`es, as a hint: the loop that makes them may never get that far.
    #[inline]
    pub fn reserve(&mut self, count: i64) {
        let most = (256 << 20) / size_of::<T>().max(1);
        // A shared array may find room after its elements, and need no copy.
        if self.is_empty() || self.is_unique() {
            self.0.reserve(usize::try_from(count).unwrap_or(0).min(most));
        }
    }

    /// Puts a value in place of an element, and gives that. With no such element, it gives the value.
    #[inline]
    pub fn exchange(&mut self, index: i64, value: T) -> T {
        match usize::try_from(index) {
            Ok(index) if index < self.len() => {
                std::mem::replace(&mut self.make_mut()[index], value)
            }
            _ => value,
        }
    }

    fallible! {
        /// Moves an element out. The array means nothing until `restore` has filled that place again.
        #[inline]
        pub fn take / checked_take(&mut self, index: i64) -> T {
            let (index, last) = (checked_index(index, self.len())?, self.len() - 1);
            self.make_mut().swap(index, last);
            self.checked_pop()
        }
    }

    #[inline]
    pub fn restore(&mut self, index: i64, value: T) {
        let last = self.len();
        self.push(value);
        self.make_mut().swap(index as usize, last);
    }
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

/// The elements are cloned first if they are shared.
impl<T: Clone> DerefMut for Array<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.make_mut()
    }
}

impl<T> AsRef<[T]> for Array<T> {
    #[inline]
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> Clone for Array<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Array(self.0.clone())
    }
}

impl<T> Default for Array<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}

// This is the only `PartialEq`, so that comparing with an empty array infers its type.
impl<T: PartialEq> PartialEq for Array<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.as_slice() == other.as_slice()
    }
}

impl<T: Eq> Eq for Array<T> {}

impl<T: PartialOrd> PartialOrd for Array<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.as_slice().partial_cmp(other.as_slice())
    }
}

impl<T: Ord> Ord for Array<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_slice().cmp(other.as_slice())
    }
}

impl<T: Hash> Hash for Array<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_slice().hash(state);
    }
}

impl<T: Clone> Extend<T> for Array<T> {
    // `next` is called in one place only, so that the closures behind it are inlined.
    #[inline]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let mut items = items.into_iter();
        while let (least, None | Some(1..)) = items.size_hint() {
            self.0.reserve(least.max(1));
            if self.0.fill(&mut items) {
                break;
            }
        }
    }
}

impl<T: Clone> FromIterator<T> for Array<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = items.into_iter();
        let buffer = Buffer::with_capacity(items.size_hint().0);
        let mut array = Array(buffer.unwrap_or_else(|| out_of_memory()));
        array.extend(items);
        array
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Buffer::adopt(items)
            .map_or_else(|items| Self::exactly(items.len(), items.into_iter()), Array)
    }
}

impl<T, const N: usize> From<[T; N]> for Array<T> {
    #[inline]
    fn from(items: [T; N]) -> Self {
        Self::exactly(N, items.into_iter())
    }
}

impl<T: Clone> From<&[T]> for Array<T> {
    fn from(items: &[T]) -> Self {
        Self::exactly(items.len(), items.iter().cloned())
    }
}

impl<T: Clone> From<&Vec<T>> for Array<T> {
    fn from(items: &Vec<T>) -> Self {
        items.as_slice().into()
    }
}

impl<T: Clone, const N: usize> From<&[T; N]> for Array<T> {
    fn from(items: &[T; N]) -> Self {
        items.as_slice().into()
    }
}

impl<T: Clone> From<Array<T>> for Vec<T> {
    fn from(array: Array<T>) -> Self {
        array.into_vec()
    }
}

/// The elements of an [`Array`]: moved out if nothing else shares them, else cloned.
#[derive(Clone, Debug)]
pub struct IntoIter<T>(Array<T>);

impl<T: Clone> Iterator for IntoIter<T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        self.0.pop_first()
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<T: Clone> DoubleEndedIterator for IntoIter<T> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<T> {
        self.0.pop_last()
    }
}

impl<T: Clone> ExactSizeIterator for IntoIter<T> {}

impl<T: Clone> IntoIterator for Array<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[inline(always)]
    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self)
    }
}

impl<'a, T> IntoIterator for &'a Array<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
