//! The standard traits for Rust's own strings and vectors, so that Rust code can pass those to a
//! generic SL function. Generated code never uses them itself.

use super::order::calls::lexicographic;
use super::{Concatenable, HasLength, Iterable, Order, Orderable, Selectable, Sliceable};
use crate::process::or_fail;
use crate::text::Stringifiable;
use crate::values::{Key, KeyHasher, Str, checked_range, item};

macro_rules! texts {
    ($($ty:ty,)*) => {$(
        methods! { Orderable for $ty: fn less(&self, other: &Self) -> bool = self < other; }
        methods! { HasLength for $ty: fn length(&self) -> i64 = self.chars().count() as i64; }

        impl Selectable<char> for $ty {
            #[track_caller]
            fn at(&self, index: i64, at: &str) -> char {
                let found = usize::try_from(index).ok().and_then(|index| self.chars().nth(index));
                or_fail(found.map_or_else(|| Str::from(&**self).checked_at(index), Ok), at)
            }
        }

        impl Key for $ty {
            fn hash_key(&self, hasher: &mut KeyHasher) {
                hasher.bytes(self.as_bytes());
            }

            fn same_key(&self, other: &Self) -> bool {
                self == other
            }
        }
    )*};
}

texts! { String, &str, }

impl Sliceable for &str {
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self {
        let range = or_fail(checked_range(start, end, self.chars().count()), at);
        let offset = |index| self.char_indices().nth(index).map_or(self.len(), |(byte, _)| byte);
        &self[offset(range.start)..offset(range.end)]
    }
}

impl Iterable<char> for &str {
    fn next(self) -> (Self, Option<char>) {
        let mut chars = self.chars();
        let first = chars.next();
        (chars.as_str(), first)
    }
}

methods! { Concatenable for String: fn concat(self, other: Self) -> Self = self + &other; }
methods! { Sliceable for String:
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self = self.as_str().slice(start, end, at).into();
}

macro_rules! lists {
    ($($ty:ty,)*) => {$(
        impl<T: Orderable> Orderable for $ty {
            const ORDER: Order = T::ORDER;

            fn less(&self, other: &Self) -> bool {
                lexicographic(self, other, T::less)
            }

            fn sorts_before(&self, other: &Self) -> bool {
                lexicographic(self, other, T::sorts_before)
            }
        }

        impl<T> HasLength for $ty {
            fn length(&self) -> i64 {
                self.len() as i64
            }
        }

        impl<T: Clone> Selectable<T> for $ty {
            #[track_caller]
            fn at(&self, index: i64, at: &str) -> T {
                item(&self[..], index, at)
            }
        }

        impl<T: Stringifiable> Stringifiable for $ty {
            fn write_text(&self, out: &mut Str) {
                <[T]>::write_text(self, out);
            }
        }

        impl<T: Key> Key for $ty {
            fn hash_key(&self, hasher: &mut KeyHasher) {
                hasher.number(self.len() as u64);
                self.iter().for_each(|item| item.hash_key(hasher));
            }

            fn same_key(&self, other: &Self) -> bool {
                self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a.same_key(b))
            }
        }
    )*};
}

lists! { Vec<T>, &[T], }

impl<T> Sliceable for &[T] {
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self {
        &self[or_fail(checked_range(start, end, self.len()), at)]
    }
}

impl<T: Clone> Iterable<T> for &[T] {
    fn next(self) -> (Self, Option<T>) {
        self.split_first().map_or((self, None), |(first, rest)| (rest, Some(first.clone())))
    }
}

impl<T: Clone> Sliceable for Vec<T> {
    #[track_caller]
    fn slice(&self, start: i64, end: i64, at: &str) -> Self {
        self.as_slice().slice(start, end, at).into()
    }
}

impl<T> Concatenable for Vec<T> {
    fn concat(mut self, mut other: Self) -> Self {
        self.append(&mut other);
        self
    }
}
