//! The traits of arrays and strings.

use crate::process::or_fail;
use crate::values::words::pieces;
use crate::values::{Array, Map, Str, count_chars, item, search};

/// `length`.
pub trait HasLength {
    /// How many elements, characters or entries it has.
    fn length(&self) -> i64;
}

/// `at`.
pub trait Selectable<T> {
    /// The element at an index.
    fn at(&self, index: i64, at: &str) -> T;
}

/// `slice`.
pub trait Sliceable: Sized {
    /// The part from `start` up to, but not including, `end`.
    fn slice(&self, start: i64, end: i64, at: &str) -> Self;
}

/// Every type that has `length`, `at` and `slice`.
pub trait ArrayOf<T>: HasLength + Selectable<T> + Sliceable {}

impl<T, S: HasLength + Selectable<T> + Sliceable> ArrayOf<T> for S {}

/// `concat`.
pub trait Concatenable: Sized {
    /// One after the other.
    fn concat(self, other: Self) -> Self;
}

/// `next`, and so `map`, `each` and the folds.
///
/// A `Vec` or a `String` would have to move all its elements at each step, so only their slices
/// implement this.
#[diagnostic::on_unimplemented(note = "for a `Vec` or a `String`, pass a slice: `&values[..]`")]
pub trait Iterable<T>: Sized {
    /// The rest, and the first element if there is one.
    fn next(self) -> (Self, Option<T>);
}

/// The words on text.
pub trait StringLike: Concatenable {
    /// The characters from `start` up to, but not including, `end`.
    fn substr(&self, start: i64, end: i64, at: &str) -> Self;
    /// The pieces between the separators.
    fn split(&self, separator: &Self) -> Array<Self>;
    /// With each occurrence of a piece replaced.
    fn replace(&self, piece: &Self, replacement: &Str) -> Self;
    /// Without the white space at both ends.
    fn trim(&self) -> Self;
    /// The index of the character at which a piece first occurs.
    fn find(&self, piece: &Self) -> Option<i64>;
    /// Whether it begins with a piece.
    fn starts_with(&self, piece: &Self) -> bool;
    /// Whether it ends with a piece.
    fn ends_with(&self, piece: &Self) -> bool;
}

impl<T> HasLength for Array<T> {
    #[inline]
    fn length(&self) -> i64 {
        Array::length(self)
    }
}

impl<K, V> HasLength for Map<K, V> {
    #[inline]
    fn length(&self) -> i64 {
        Map::length(self)
    }
}

impl<T> HasLength for crate::values::Set<T> {
    #[inline]
    fn length(&self) -> i64 {
        self.len() as i64
    }
}

impl<T: Clone> Selectable<T> for Array<T> {
    #[inline]
    #[track_caller]
    fn at(&self, index: i64, at: &str) -> T {
        item(self, index, at)
    }
}

impl<T> Sliceable for Array<T> {
    #[inline]
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self {
        or_fail(self.checked_slice(start, end), at)
    }
}

impl<T: Clone> Concatenable for Array<T> {
    #[inline]
    fn concat(mut self, other: Self) -> Self {
        self.append(&other);
        self
    }
}

impl<T: Clone> Iterable<T> for Array<T> {
    #[inline]
    fn next(mut self) -> (Self, Option<T>) {
        let first = self.pop_first();
        (self, first)
    }
}

methods! { HasLength for Str: fn length(&self) -> i64 = Str::length(self); }
methods! { Sliceable for Str:
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self = or_fail(self.checked_slice(start, end), at);
}

impl Selectable<char> for Str {
    #[inline]
    #[track_caller]
    fn at(&self, index: i64, at: &str) -> char {
        or_fail(self.checked_at(index), at)
    }
}

impl Concatenable for Str {
    #[inline]
    fn concat(mut self, other: Self) -> Self {
        self.append(&other);
        self
    }
}

impl Iterable<char> for Str {
    #[inline]
    fn next(mut self) -> (Self, Option<char>) {
        let first = self.pop_first();
        (self, first)
    }
}

impl StringLike for Str {
    #[inline]
    #[track_caller]
    fn substr(&self, start: i64, end: i64, at: &str) -> Self {
        or_fail(self.checked_slice(start, end), at)
    }

    fn split(&self, separator: &Self) -> Array<Self> {
        pieces(self, separator).collect()
    }

    fn replace(&self, piece: &Self, replacement: &Str) -> Self {
        if piece.is_empty() {
            return self.clone();
        }
        let mut parts = pieces(self, piece);
        let mut replaced = parts.next().unwrap_or_default();
        for part in parts {
            replaced.push_string(replacement);
            replaced.push_string(&part);
        }
        replaced
    }

    fn trim(&self) -> Self {
        let rest = self.trim_start();
        let start = self.len() - rest.len();
        self.wide_view(start..start + rest.trim_end().len())
    }

    #[inline]
    fn find(&self, piece: &Self) -> Option<i64> {
        let offset = search(self, piece)?;
        Some(if self.only_ascii() { offset } else { count_chars(&self[..offset]) } as i64)
    }

    #[inline]
    fn starts_with(&self, piece: &Self) -> bool {
        self.as_str().starts_with(piece.as_str())
    }

    #[inline]
    fn ends_with(&self, piece: &Self) -> bool {
        self.as_str().ends_with(piece.as_str())
    }
}

pub mod calls {
    use super::*;

    free_functions! { HasLength: fn length(items: &T) -> i64; }
    failing_functions! { Sliceable:
        fn slice / placed_slice(items: &T, start: i64, end: i64) -> T;
    }
    free_functions! { Concatenable: fn concat(a: T, b: T) -> T; }
    free_functions! { StringLike:
        fn split(text: &T, separator: &T) -> Array<T>;
        fn replace(text: &T, piece: &T, replacement: &Str) -> T;
        fn trim(text: &T) -> T;
        fn find(text: &T, piece: &T) -> Option<i64>;
        fn starts_with(text: &T, piece: &T) -> bool;
        fn ends_with(text: &T, piece: &T) -> bool;
    }
    failing_functions! { StringLike:
        fn substr / placed_substr(text: &T, start: i64, end: i64) -> T;
    }

    #[inline(always)]
    #[track_caller]
    pub fn at<T, S: Selectable<T>>(items: &S, index: i64) -> T {
        items.at(index, "")
    }

    #[inline(always)]
    pub fn placed_at<T, S: Selectable<T>>(items: &S, index: i64, at: &str) -> T {
        items.at(index, at)
    }

    #[inline(always)]
    pub fn next<T, S: Iterable<T>>(items: S) -> (S, Option<T>) {
        items.next()
    }
}
