//! The hash map, which keeps its entries in the order of insertion.

use super::key::Brief;
use super::{Array, Key, KeyHasher, Str};
use crate::memory::{Counted, prefer_huge_pages};
use crate::process::out_of_memory;
use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasher, Hash};

/// SL's `HashMap<K V>`. Clones share their entries until one of them changes.
pub struct Map<K, V>(Option<Counted<Table<K, V>>>);

#[derive(Clone)]
struct Table<K, V> {
    /// Probed linearly. Their number is a power of two, and at most half are in use.
    buckets: Vec<Bucket>,
    keys: Vec<K>,
    /// Empty, unless keys of this type have them.
    briefs: Vec<Option<Brief>>,
    values: Vec<V>,
    hasher: KeyHasher,
}

/// It keeps the hash, so that growing reads no key and a probe rarely reads a wrong one.
#[derive(Clone, Copy)]
struct Bucket {
    hash: u32,
    entry: u32,
}

const VACANT: Bucket = Bucket { hash: 0, entry: u32::MAX };

/// A table with more buckets than this doesn't fit a processor's own cache.
const CACHED: usize = 1 << 18;

/// Where [`Map::take`] found a key, or where that key would go.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    bucket: usize,
    hash: u32,
    entry: Option<usize>,
}

impl<K, V> Table<K, V> {
    #[inline(always)]
    fn find(&self, key: &K) -> Slot
    where
        K: Key,
    {
        let hash = self.hasher.hash_of(key) as u32;
        let brief = key.brief();
        self.probe(hash, |entry| match brief {
            Some(_) => self.briefs[entry] == brief,
            None => self.keys[entry].same_key(key),
        })
    }

    #[inline(always)]
    fn probe(&self, hash: u32, is_wanted: impl Fn(usize) -> bool) -> Slot {
        let mask = self.buckets.len() - 1;
        let mut bucket = hash as usize & mask;
        loop {
            let found = self.buckets[bucket];
            if found.entry == VACANT.entry {
                return Slot { bucket, hash, entry: None };
            }
            if found.hash == hash && is_wanted(found.entry as usize) {
                return Slot { bucket, hash, entry: Some(found.entry as usize) };
            }
            bucket = (bucket + 1) & mask;
        }
    }

    #[inline]
    fn add(&mut self, slot: Slot, key: K, value: V)
    where
        K: Key,
    {
        if self.keys.len() * 2 == self.buckets.len() {
            return self.grow_and_add(key, value);
        }
        self.occupy(slot, key, value);
    }

    #[inline(always)]
    fn occupy(&mut self, slot: Slot, key: K, value: V)
    where
        K: Key,
    {
        if K::HAS_BRIEF {
            self.briefs.push(key.brief());
        }
        self.buckets[slot.bucket] = Bucket { hash: slot.hash, entry: self.keys.len() as u32 };
        self.keys.push(key);
        self.values.push(value);
    }

    /// Nothing changes until all that can unwind is done.
    #[cold]
    #[inline(never)]
    fn grow_and_add(&mut self, key: K, value: V)
    where
        K: Key,
    {
        // These first, while the allocator may still have room after them.
        self.keys.reserve(1);
        self.values.reserve(1);
        // From here on, reading another cache line takes long, so consecutive integers go side by side. In a
        // small table such runs would only make the searches longer.
        let rehashes = self.buckets.len() == CACHED;
        let hasher = if rehashes { self.hasher.with_runs() } else { self.hasher };
        let hash = hasher.hash_of(&key) as u32;
        self.buckets = if rehashes {
            doubled(&self.buckets, &|used| hasher.hash_of(&self.keys[used.entry as usize]) as u32)
        } else {
            doubled_as_hashed(&self.buckets)
        };
        self.hasher = hasher;
        self.occupy(self.probe(hash, |_| false), key, value);
    }
}

/// Not generic, so that each program needn't compile it.
fn doubled_as_hashed(old: &[Bucket]) -> Vec<Bucket> {
    doubled(old, &|used| used.hash)
}

#[inline]
fn doubled(old: &[Bucket], hash_of: &impl Fn(Bucket) -> u32) -> Vec<Bucket> {
    let mut buckets = Vec::<Bucket>::new();
    if u32::try_from(old.len()).is_err() || buckets.try_reserve_exact(old.len() * 2).is_err() {
        out_of_memory();
    }
    prefer_huge_pages(buckets.as_mut_ptr().cast(), 2 * size_of_val(old));
    buckets.resize(old.len() * 2, VACANT);
    let mask = buckets.len() - 1;
    for used in old.iter().filter(|bucket| bucket.entry != VACANT.entry) {
        let hash = hash_of(*used);
        let mut index = hash as usize & mask;
        while buckets[index].entry != VACANT.entry {
            index = (index + 1) & mask;
        }
        buckets[index] = Bucket { hash, ..*used };
    }
    buckets
}

/// Empties a bucket, and moves back those after it whose probes would now stop short.
fn vacate(buckets: &mut [Bucket], mut gap: usize) {
    let mask = buckets.len() - 1;
    let mut index = (gap + 1) & mask;
    while buckets[index].entry != VACANT.entry {
        let from_home = index.wrapping_sub(buckets[index].hash as usize) & mask;
        if from_home >= index.wrapping_sub(gap) & mask {
            buckets[gap] = buckets[index];
            gap = index;
        }
        index = (index + 1) & mask;
    }
    buckets[gap] = VACANT;
}

impl<K, V> Map<K, V> {
    /// An empty map, which allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Map(None)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.keys().len()
    }

    /// Whether it has no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The keys, in order.
    #[inline]
    pub fn keys(&self) -> &[K] {
        self.0.as_ref().map_or(&[], |table| &table.keys)
    }

    /// The values, in the order of their keys.
    #[inline]
    pub fn values(&self) -> &[V] {
        self.0.as_ref().map_or(&[], |table| &table.values)
    }

    /// The entries, in order.
    #[inline]
    pub fn iter(&self) -> std::iter::Zip<std::slice::Iter<'_, K>, std::slice::Iter<'_, V>> {
        self.keys().iter().zip(self.values())
    }

    #[doc(hidden)]
    #[inline]
    pub fn length(&self) -> i64 {
        self.len() as i64
    }

    #[doc(hidden)]
    pub fn entries(&self) -> Array<(K, V)>
    where
        K: Clone,
        V: Clone,
    {
        self.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}

impl<K: Key, V> Map<K, V> {
    /// The value for a key, if it has one.
    #[inline]
    pub fn get(&self, key: &K) -> Option<&V> {
        let table = self.0.as_deref()?;
        table.values.get(table.find(key).entry?)
    }

    /// Whether the key has a value.
    #[inline]
    pub fn contains(&self, key: &K) -> bool {
        self.get(key).is_some()
    }

    #[doc(hidden)]
    #[inline]
    pub fn lookup(&self, key: &K) -> Option<V>
    where
        V: Clone,
    {
        self.get(key).cloned()
    }

    /// Whether both have the same keys with equal values, in any order.
    #[doc(hidden)]
    pub fn equals_with(&self, other: &Self, mut equal: impl FnMut(&V, &V) -> bool) -> bool {
        self.len() == other.len()
            && self.iter().all(|(key, a)| other.get(key).is_some_and(|b| equal(a, b)))
    }
}

impl<V> Map<Str, V> {
    /// The value for a key that is given as a `&str`, if it has one.
    pub fn get_str(&self, key: &str) -> Option<&V> {
        let table = self.0.as_deref()?;
        let hash = table.hasher.hash_of(&key) as u32;
        table.values.get(table.probe(hash, |entry| table.keys[entry] == key).entry?)
    }
}

impl<K: Key + Clone, V: Clone> Map<K, V> {
    #[inline(always)]
    fn table_mut(&mut self) -> &mut Table<K, V> {
        #[cold]
        fn new_table<K, V>() -> Counted<Table<K, V>> {
            let (buckets, hasher) = (vec![VACANT; 8], KeyHasher::seeded());
            Counted::new(Table {
                buckets,
                keys: Vec::new(),
                briefs: Vec::new(),
                values: Vec::new(),
                hasher,
            })
        }
        self.0.get_or_insert_with(new_table).make_mut()
    }

    /// Sets the value for a key. A new key comes last.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) {
        let table = self.table_mut();
        let slot = table.find(&key);
        match slot.entry {
            Some(entry) => table.values[entry] = value,
            None => table.add(slot, key, value),
        }
    }

    /// Takes a key out, if it is there. The last entry moves into the gap.
    pub fn remove(&mut self, key: &K) {
        let found = self.0.as_ref().map(|table| table.find(key));
        let Some(Slot { bucket, entry: Some(entry), .. }) = found else { return };
        let table = self.table_mut();
        let last = table.keys.len() - 1;
        let hash = table.hasher.hash_of(&table.keys[last]) as u32;
        let moved = table.probe(hash, |other| other == last).bucket;
        table.buckets[moved].entry = entry as u32;
        vacate(&mut table.buckets, bucket);
        if K::HAS_BRIEF {
            table.briefs.swap_remove(entry);
        }
        // Both are out before a destructor can panic.
        let _removed = (table.keys.swap_remove(entry), table.values.swap_remove(entry));
    }

    /// Moves a key's value out. The map means nothing until `restore` has been given the slot.
    #[doc(hidden)]
    #[inline(always)]
    pub fn take(&mut self, key: &K) -> (Slot, Option<V>) {
        let table = self.table_mut();
        let slot = table.find(key);
        let value = slot.entry.map(|entry| {
            // A clone of plain data costs less than a gap.
            if std::mem::needs_drop::<V>() {
                table.values.swap_remove(entry)
            } else {
                table.values[entry].clone()
            }
        });
        (slot, value)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn restore(&mut self, slot: Slot, key: K, value: V) {
        let table = self.table_mut();
        match slot.entry {
            Some(entry) if std::mem::needs_drop::<V>() => {
                let last = table.values.len();
                table.values.push(value);
                table.values.swap(entry, last);
            }
            Some(entry) => table.values[entry] = value,
            None => table.add(slot, key, value),
        }
    }
}

impl<K, V> Clone for Map<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Map(self.0.clone())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Key, V: PartialEq> PartialEq for Map<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.equals_with(other, V::eq)
    }
}

impl<K: Key, V: Eq> Eq for Map<K, V> {}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for Map<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<K: Key + Clone, V: Clone> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Map::new();
        map.extend(entries);
        map
    }
}

impl<K: Key + Clone, V: Clone, const N: usize> From<[(K, V); N]> for Map<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        entries.into_iter().collect()
    }
}

impl<K: Key + Clone, V: Clone, S> From<HashMap<K, V, S>> for Map<K, V> {
    fn from(entries: HashMap<K, V, S>) -> Self {
        entries.into_iter().collect()
    }
}

impl<K: Eq + Hash + Clone, V: Clone, S: BuildHasher + Default> From<Map<K, V>>
    for HashMap<K, V, S>
{
    fn from(map: Map<K, V>) -> Self {
        map.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }
}

impl<K: Key + Clone, V: Clone> Extend<(K, V)> for Map<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|(key, value)| self.insert(key, value));
    }
}

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = std::iter::Zip<std::slice::Iter<'a, K>, std::slice::Iter<'a, V>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
