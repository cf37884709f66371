//! The runtime's types for serde, each in the form of its standard counterpart.

use crate::memory::Shared;
use crate::values::{Array, Ident, Key, Map, Set, Str, Unknown};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde::{Serialize, Serializer};
use std::fmt;
use std::marker::PhantomData;

macro_rules! serialize {
    ($([$($generics:tt)*] $ty:ty = |$this:ident, $serializer:ident| $body:expr;)*) => {$(
        impl<$($generics)*> Serialize for $ty {
            fn serialize<S: Serializer>(&self, $serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                $body
            }
        }
    )*};
}

serialize! {
    [] Str = |text, out| out.serialize_str(text);
    [] Ident = |name, out| out.serialize_str(name.0);
    [] Unknown = |never, _out| match *never {};
    [T: Serialize] Array<T> = |items, out| out.collect_seq(items);
    [T: Serialize] Set<T> = |members, out| out.collect_seq(members);
    [K: Serialize, V: Serialize] Map<K, V> = |entries, out| out.collect_map(entries);
    [T: Serialize] Shared<T> = |node, out| T::serialize(node, out);
}

macro_rules! deserialize {
    ($([$($generics:tt)*] $ty:ty = |$input:ident| $body:expr;)*) => {$(
        impl<'de, $($generics)*> Deserialize<'de> for $ty {
            fn deserialize<D: Deserializer<'de>>($input: D) -> Result<Self, D::Error> {
                $body
            }
        }
    )*};
}

deserialize! {
    [] Str = |input| String::deserialize(input).map(Str::from);
    [] Ident = |input| String::deserialize(input).map(|name| Ident::intern(&name));
    [] Unknown = |_input| Err(D::Error::custom("no value has this type"));
    [T: Deserialize<'de>] Array<T> = |input| Vec::<T>::deserialize(input).map(Array::from);
    [T: Deserialize<'de> + Key + Clone] Set<T> = |input| Vec::<T>::deserialize(input).map(Set::from_iter);
    [K: Deserialize<'de> + Key + Clone, V: Deserialize<'de> + Clone] Map<K, V> =
        |input| input.deserialize_map(Entries(PhantomData));
    [T: Deserialize<'de> + 'static] Shared<T> = |input| T::deserialize(input).map(Shared::new);
}

/// Reads a map's entries in the order in which they are written.
struct Entries<K, V>(PhantomData<(K, V)>);

impl<'de, K, V> Visitor<'de> for Entries<K, V>
where
    K: Deserialize<'de> + Key + Clone,
    V: Deserialize<'de> + Clone,
{
    type Value = Map<K, V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Map<K, V>, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}
