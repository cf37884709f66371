//! Conversions from and to Rust's own types, at any depth.

use crate::memory::Shared;
use crate::values::{Arena, Array, Handle, Ident, Key, Map, Ptr, Set, Str, Unknown};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::Hash;

/// A Rust value that `from_rust` can make a `T` of: `String` for [`Str`], `Vec<String>` for
/// `Array<Str>`, and so on. Any other type that SL knows stands for itself.
pub trait IntoSl<T> {
    /// The value with the runtime's types in it.
    fn into_sl(this: Self) -> T;
}

/// A value that `to_rust` can copy to Rust's own types.
pub trait ToRust {
    /// The type with `String`, `Vec`, `HashMap` and `HashSet` in place of the runtime's.
    type Rust;

    /// A copy of that type.
    fn to_rust(this: &Self) -> Self::Rust;
}

impl<T: Clone> Array<T> {
    /// Converts each element too, as from a `Vec<Vec<String>>`.
    pub fn from_rust<R: IntoSl<T>>(items: impl IntoIterator<Item = R>) -> Self {
        items.into_iter().map(R::into_sl).collect()
    }

    /// A `Vec` of the elements, each converted too.
    pub fn to_rust(&self) -> Vec<T::Rust>
    where
        T: ToRust,
    {
        self.iter().map(T::to_rust).collect()
    }
}

impl<K: Key + Clone, V: Clone> Map<K, V> {
    /// Converts each key and value too, as from a `HashMap<String, Vec<i64>>`.
    pub fn from_rust<Q: IntoSl<K>, R: IntoSl<V>>(
        entries: impl IntoIterator<Item = (Q, R)>,
    ) -> Self {
        entries.into_iter().map(IntoSl::into_sl).collect::<Self>()
    }

    /// A `HashMap` of the keys and values, each converted too.
    pub fn to_rust(&self) -> HashMap<K::Rust, V::Rust>
    where
        K: ToRust<Rust: Eq + Hash>,
        V: ToRust,
    {
        self.iter().map(|(key, value)| (K::to_rust(key), V::to_rust(value))).collect()
    }
}

impl<T: Key + Clone> Set<T> {
    /// Converts each member too, as from a `HashSet<String>`.
    pub fn from_rust<R: IntoSl<T>>(members: impl IntoIterator<Item = R>) -> Self {
        members.into_iter().map(R::into_sl).collect()
    }

    /// A `HashSet` of the members, each converted too.
    pub fn to_rust(&self) -> HashSet<T::Rust>
    where
        T: ToRust<Rust: Eq + Hash>,
    {
        self.iter().map(T::to_rust).collect()
    }
}

impl Str {
    /// The text as a `String`.
    pub fn to_rust(&self) -> String {
        self.as_str().to_owned()
    }
}

macro_rules! into_sl {
    ($([$($generics:tt)*] $from:ty => $to:ty = $convert:expr;)*) => {$(
        impl<$($generics)*> IntoSl<$to> for $from {
            fn into_sl(this: Self) -> $to {
                let convert: fn(Self) -> $to = $convert;
                convert(this)
            }
        }
    )*};
}

macro_rules! to_rust {
    ($([$($generics:tt)*] $from:ty => $to:ty = $convert:expr;)*) => {$(
        impl<$($generics)*> ToRust for $from {
            type Rust = $to;

            fn to_rust(this: &Self) -> $to {
                let convert: fn(&Self) -> $to = $convert;
                convert(this)
            }
        }
    )*};
}

macro_rules! unchanged {
    ($([$($generics:tt)*] $ty:ty),*) => {
        into_sl! { $([$($generics)*] $ty => $ty = |this| this;)* }
        to_rust! { $([$($generics)*] $ty => $ty = Clone::clone;)* }
    };
}

unchanged!([] i8, [] i16, [] i32, [] i64, [] u8, [] u16, [] u32, [] u64, [] f32, [] f64, [] bool, [] char);
unchanged!([] Ident, [] Unknown, [] Arena, [T] Ptr<T>, [T] Shared<T>, [T] Handle<T>);

into_sl! {
    [] Str => Str = |this| this;
    [] String => Str = Str::from;
    [] &str => Str = |text| Str::from(text);
    [T] Array<T> => Array<T> = |this| this;
    [K, V] Map<K, V> => Map<K, V> = |this| this;
    [T] Set<T> => Set<T> = |this| this;
    [T, R: Clone + IntoSl<T>] &R => T = |this| R::into_sl(this.clone());
    [T: Clone, R: IntoSl<T>] Vec<R> => Array<T> = Array::from_rust;
    [T: Clone, R: IntoSl<T>, const N: usize] [R; N] => Array<T> = Array::from_rust;
    [T: Clone, R: Clone + IntoSl<T>] &[R] => Array<T> = |items| Array::from_rust(items.iter().cloned());
    [K: Key + Clone, V: Clone, Q: IntoSl<K>, R: IntoSl<V>, S] HashMap<Q, R, S> => Map<K, V> = Map::from_rust;
    [K: Key + Clone, V: Clone, Q: IntoSl<K>, R: IntoSl<V>] BTreeMap<Q, R> => Map<K, V> = Map::from_rust;
    [T: Key + Clone, R: IntoSl<T>, S] HashSet<R, S> => Set<T> = Set::from_rust;
    [T: Key + Clone, R: IntoSl<T>] BTreeSet<R> => Set<T> = Set::from_rust;
    [T, R: IntoSl<T>] Option<R> => Option<T> = |this| this.map(R::into_sl);
    [A, B, Q: IntoSl<A>, R: IntoSl<B>] Result<Q, R> => Result<A, B> =
        |this| this.map(Q::into_sl).map_err(R::into_sl);
    [A, B, Q: IntoSl<A>, R: IntoSl<B>] (Q, R) => (A, B) = |(a, b)| (Q::into_sl(a), R::into_sl(b));
}

to_rust! {
    [] Str => String = |text| text.to_rust();
    [T: Clone + ToRust] Array<T> => Vec<T::Rust> = |array| array.to_rust();
    [K: Key + Clone + ToRust<Rust: Eq + Hash>, V: Clone + ToRust] Map<K, V> => HashMap<K::Rust, V::Rust> =
        |map| map.to_rust();
    [T: Key + Clone + ToRust<Rust: Eq + Hash>] Set<T> => HashSet<T::Rust> = |set| set.to_rust();
    [T: ToRust] Option<T> => Option<T::Rust> = |this| this.as_ref().map(T::to_rust);
    [A: ToRust, B: ToRust] Result<A, B> => Result<A::Rust, B::Rust> =
        |this| this.as_ref().map(A::to_rust).map_err(B::to_rust);
    [A: ToRust, B: ToRust] (A, B) => (A::Rust, B::Rust) = |(a, b)| (A::to_rust(a), B::to_rust(b));
}
