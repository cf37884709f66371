//! The hash set, which keeps its members in the order of insertion.

use super::{Key, KeyHasher, Map};
use std::collections::HashSet;
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::iter::Cloned;
use std::slice::Iter;

/// SL's `HashSet<T>`. Clones share their members until one of them changes.
pub struct Set<T>(Map<T, ()>);

impl<T> Set<T> {
    /// An empty set, which allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Set(Map::new())
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        self.0.keys().iter()
    }

    /// Whether the value is a member.
    #[inline]
    pub fn contains(&self, value: &T) -> bool
    where
        T: Key,
    {
        self.0.contains(value)
    }

    #[doc(hidden)]
    #[inline]
    pub fn length(&self) -> i64 {
        self.0.length()
    }
}

impl<T: Key + Clone> Set<T> {
    /// Makes the value a member. A new one comes last.
    #[inline]
    pub fn insert(&mut self, value: T) {
        self.0.insert(value, ());
    }

    /// Takes a member out, if it is there. The last one moves into the gap.
    pub fn remove(&mut self, value: &T) {
        self.0.remove(value);
    }
}

impl<T> Clone for Set<T> {
    #[inline]
    fn clone(&self) -> Self {
        Set(self.0.clone())
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Key> PartialEq for Set<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Key> Eq for Set<T> {}

impl<T: fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl<T: Key + Clone> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Set(members.into_iter().map(|member| (member, ())).collect())
    }
}

impl<T: Key + Clone, const N: usize> From<[T; N]> for Set<T> {
    fn from(members: [T; N]) -> Self {
        members.into_iter().collect()
    }
}

impl<T: Key + Clone, S> From<HashSet<T, S>> for Set<T> {
    fn from(members: HashSet<T, S>) -> Self {
        members.into_iter().collect()
    }
}

impl<T: Eq + Hash + Clone, S: BuildHasher + Default> From<Set<T>> for HashSet<T, S> {
    fn from(set: Set<T>) -> Self {
        set.iter().cloned().collect()
    }
}

impl<'a, T> IntoIterator for &'a Set<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

/// The order of the members doesn't count, as for `==`.
impl<T: Key> Key for Set<T> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        let hashes = self.iter().map(|member| KeyHasher::seeded().hash_of(member));
        hasher.number(hashes.fold(0, u64::wrapping_add));
    }

    fn same_key(&self, other: &Self) -> bool {
        self == other
    }
}

/// A map or a set.
pub trait Keyed {
    type Key;

    fn all_keys(&self) -> &[Self::Key];
}

impl<K, V> Keyed for Map<K, V> {
    type Key = K;

    fn all_keys(&self) -> &[K] {
        self.keys()
    }
}

impl<T> Keyed for Set<T> {
    type Key = T;

    fn all_keys(&self) -> &[T] {
        self.0.keys()
    }
}

#[inline]
pub fn keys<C: Keyed<Key: Clone>>(container: &C) -> Cloned<Iter<'_, C::Key>> {
    container.all_keys().iter().cloned()
}

#[inline]
pub fn values<K, V: Clone>(map: &Map<K, V>) -> Cloned<Iter<'_, V>> {
    map.values().iter().cloned()
}
