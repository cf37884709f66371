//! What can be the key of a map, and how keys are hashed.

use super::{Array, Ident, Map, Ptr, Str};
use crate::memory::Shared;
use std::hash::{BuildHasher, RandomState};
use std::num::NonZeroU64;
use std::sync::LazyLock;

/// A type that can be the key of a [`Map`]. Keys compare by structure, whatever their `==` says.
pub trait Key {
    /// Feeds each part to the hasher; for an enum, first a number that tells the variant.
    fn hash_key(&self, hasher: &mut KeyHasher);

    /// Whether all parts are the same.
    fn same_key(&self, other: &Self) -> bool;

    /// Whether a map keeps each key's `brief`, which spares it reading the key's own memory.
    #[doc(hidden)]
    const HAS_BRIEF: bool = false;

    /// All of a short key. Two keys with a brief are the same exactly if their briefs are.
    #[doc(hidden)]
    fn brief(&self) -> Option<Brief> {
        None
    }
}

pub type Brief = (u64, NonZeroU64);

/// Hashes keys with secrets that differ in each run, so that colliding keys can't be prepared.
#[derive(Clone, Copy)]
pub struct KeyHasher {
    state: u64,
    secret: u64,
    /// The low bits of a number that are kept as they are, if it is the last one.
    run_mask: u64,
    /// Those bits of the latest number.
    place_in_run: u64,
}

/// Both halves of the product, folded together, so that each bit of either factor reaches all bits.
#[inline(always)]
fn fold(a: u64, b: u64) -> u64 {
    let product = u128::from(a) * u128::from(b);
    product as u64 ^ (product >> 64) as u64
}

#[inline(always)]
fn word_at<const N: usize>(bytes: &[u8], offset: usize) -> u64 {
    let mut word = [0; 8];
    word[..N].copy_from_slice(&bytes[offset..offset + N]);
    u64::from_le_bytes(word)
}

impl KeyHasher {
    #[inline]
    pub(super) fn seeded() -> Self {
        static SEEDED: LazyLock<KeyHasher> = LazyLock::new(|| {
            let random = RandomState::new();
            KeyHasher {
                run_mask: 0,
                place_in_run: 0,
                state: random.hash_one(0),
                secret: random.hash_one(1) | 1 << 63,
            }
        });
        *SEEDED
    }

    /// A hasher that gives eight consecutive integers hashes that differ only in their lowest bits.
    pub(super) fn with_runs(self) -> Self {
        KeyHasher { run_mask: 7, ..self }
    }

    /// Adds a number.
    #[inline(always)]
    pub fn number(&mut self, number: u64) {
        self.pair(number & !self.run_mask | self.place_in_run, 0);
        self.place_in_run = number & self.run_mask;
    }

    #[inline(always)]
    fn pair(&mut self, first: u64, second: u64) {
        self.state = fold(self.state ^ first, self.secret ^ second);
    }

    /// Adds bytes, and their count.
    #[inline]
    pub fn bytes(&mut self, mut bytes: &[u8]) {
        self.number(bytes.len() as u64);
        while bytes.len() > 16 {
            self.pair(word_at::<8>(bytes, 0), word_at::<8>(bytes, 8));
            bytes = &bytes[16..];
        }
        let (first, second) = ends(bytes);
        self.pair(first, second);
    }

    #[inline(always)]
    pub(super) fn hash_of(mut self, key: &impl Key) -> u64 {
        key.hash_key(&mut self);
        // One fold alone spreads a run of integers badly for some secrets.
        fold(self.state, 0x9E37_79B9_7F4A_7C15) ^ self.place_in_run
    }
}

/// Two words that between them hold all of at most 16 bytes.
#[inline(always)]
fn ends(bytes: &[u8]) -> (u64, u64) {
    match bytes.len() {
        count @ 8.. => (word_at::<8>(bytes, 0), word_at::<8>(bytes, count - 8)),
        count @ 4.. => (word_at::<4>(bytes, 0), word_at::<4>(bytes, count - 4)),
        count @ 1.. => {
            (u64::from(bytes[0]) << 8 | u64::from(bytes[count / 2]), u64::from(bytes[count - 1]))
        }
        0 => (0, 0),
    }
}

macro_rules! scalar_keys {
    ($($ty:ty)*) => {$(
        impl Key for $ty {
            #[inline(always)]
            fn hash_key(&self, hasher: &mut KeyHasher) {
                hasher.number(*self as u64);
            }

            #[inline(always)]
            fn same_key(&self, other: &Self) -> bool {
                self == other
            }
        }
    )*};
}

scalar_keys! { i8 i16 i32 i64 u8 u16 u32 u64 bool char }

impl Key for Str {
    #[inline]
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.bytes(self.as_bytes());
    }

    #[inline]
    fn same_key(&self, other: &Self) -> bool {
        let (a, b) = (self.as_bytes(), other.as_bytes());
        a.len() == b.len() && if a.len() <= 16 { ends(a) == ends(b) } else { a == b }
    }

    const HAS_BRIEF: bool = true;

    #[inline(always)]
    fn brief(&self) -> Option<Brief> {
        let bytes = self.as_bytes();
        let (first, last) = (bytes.len() < 16).then(|| ends(bytes))?;
        // The lowest byte of a full last word is in the first word too, so the length can have its place.
        let last = if bytes.len() < 8 { last << 8 } else { last & !0xFF };
        Some((first, NonZeroU64::new(last | (bytes.len() as u64 + 1))?))
    }
}

impl Key for Ident {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.bytes(self.0.as_bytes());
    }

    fn same_key(&self, other: &Self) -> bool {
        self == other
    }
}

impl<T> Key for Ptr<T> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.number(self.address() as u64);
    }

    fn same_key(&self, other: &Self) -> bool {
        self == other
    }
}

impl<T: Key> Key for Array<T> {
    #[inline]
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.number(self.len() as u64);
        self.iter().for_each(|item| item.hash_key(hasher));
    }

    #[inline]
    fn same_key(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().zip(other).all(|(a, b)| a.same_key(b))
    }
}

impl<T: Key> Key for Shared<T> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        T::hash_key(self, hasher);
    }

    fn same_key(&self, other: &Self) -> bool {
        T::same_key(self, other)
    }
}

impl<A: Key, B: Key> Key for (A, B) {
    #[inline]
    fn hash_key(&self, hasher: &mut KeyHasher) {
        self.0.hash_key(hasher);
        self.1.hash_key(hasher);
    }

    #[inline]
    fn same_key(&self, other: &Self) -> bool {
        self.0.same_key(&other.0) && self.1.same_key(&other.1)
    }
}

impl<T: Key> Key for Option<T> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.number(u64::from(self.is_some()));
        self.iter().for_each(|value| value.hash_key(hasher));
    }

    fn same_key(&self, other: &Self) -> bool {
        match (self, other) {
            (Some(a), Some(b)) => a.same_key(b),
            _ => self.is_none() && other.is_none(),
        }
    }
}

impl<T: Key, E: Key> Key for Result<T, E> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        hasher.number(u64::from(self.is_ok()));
        match self {
            Ok(value) => value.hash_key(hasher),
            Err(error) => error.hash_key(hasher),
        }
    }

    fn same_key(&self, other: &Self) -> bool {
        match (self, other) {
            (Ok(a), Ok(b)) => a.same_key(b),
            (Err(a), Err(b)) => a.same_key(b),
            _ => false,
        }
    }
}

/// The order of the entries doesn't count, as for `==`.
impl<K: Key, V: Key> Key for Map<K, V> {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        let hashes = self.iter().map(|(key, value)| {
            let mut entry = KeyHasher::seeded();
            key.hash_key(&mut entry);
            entry.hash_of(value)
        });
        hasher.number(hashes.fold(0, u64::wrapping_add));
    }

    fn same_key(&self, other: &Self) -> bool {
        self.equals_with(other, V::same_key)
    }
}
