//! Maps: against a list of entries under random operations.

use crate::below;
use sl_runtime::{self as rt, Array, Key, KeyHasher, Map, Str};
use std::fmt::Debug;

fn follows_a_list<K, V>(key: impl Fn(usize) -> K, value: impl Fn(usize) -> V)
where
    K: Key + Clone + Debug + PartialEq,
    V: Clone + Debug + PartialEq,
{
    rt::seed(5);
    let mut pairs: [(Map<K, V>, Vec<_>); 2] = Default::default();
    for step in 0..4000 {
        if below(50) == 0 {
            pairs[0] = pairs[1].clone();
        }
        let (map, model) = &mut pairs[below(2)];
        let key = key(below(60));
        let found = model.iter().position(|(other, _): &(K, V)| *other == key);
        let old = found.map(|index| model[index].1.clone());
        assert_eq!(map.lookup(&key), old);
        let operation = below(3);
        match operation {
            0 => map.remove(&key),
            1 => map.insert(key.clone(), value(step)),
            _ => {
                let (slot, taken) = map.take(&key);
                assert_eq!(taken, old);
                map.restore(slot, key.clone(), value(step));
            }
        }
        match (operation, found) {
            (0, Some(index)) => drop(model.swap_remove(index)),
            (0, None) => {}
            (_, Some(index)) => model[index].1 = value(step),
            (_, None) => model.push((key, value(step))),
        }
        pairs.iter().for_each(|(map, model)| assert_eq!(*map.entries(), **model));
    }
}

#[test]
fn every_kind_of_key_follows_a_list() {
    #[derive(Clone, Debug, PartialEq)]
    struct Colliding(usize);

    impl Key for Colliding {
        fn hash_key(&self, hasher: &mut KeyHasher) {
            hasher.number(self.0 as u64 % 3);
        }

        fn same_key(&self, other: &Self) -> bool {
            self == other
        }
    }

    follows_a_list(|n| n as i64, |n| n);
    follows_a_list(|n| Str::from("k".repeat(n / 2) + ["", "x"][n % 2]), |n| n.to_string());
    follows_a_list(|n| (Array::from([n as u8 / 2]), (n % 2 == 0).then_some('a')), |n| n);
    follows_a_list(Colliding, |n| n.to_string());
}

#[test]
fn keys_that_differ_in_any_one_byte_are_different() {
    for length in 1..40 {
        let plain = Str::from("a".repeat(length));
        for place in 0..length {
            let other = format!("{}b{}", &plain[..place], &plain[place + 1..]);
            let other = Str::from(other);
            assert!(!plain.same_key(&other));
            assert_eq!(plain.brief() != other.brief(), length < 16);
        }
        let [zeros, fewer] = [length, length - 1].map(|it| Str::from("\0".repeat(it)).brief());
        assert_eq!(zeros != fewer, length <= 16);
    }
}

#[test]
fn the_order_of_entries_does_not_count_for_equality() {
    let (a, b) = (Map::from([(1, 'a'), (2, 'b')]), Map::from([(2, 'b'), (1, 'a')]));
    assert_eq!(a, b);
    assert_ne!(a, Map::from([(1, 'a'), (2, 'c')]));
    assert_eq!(Map::from([(a, "found")]).lookup(&b), Some("found"));
}

#[test]
fn a_map_keeps_its_entries_as_it_outgrows_the_cache() {
    let mut map: Map<i64, i64> = (-150_000..150_000).map(|key| (key, -key)).collect();
    (-150_000..150_000).step_by(3).for_each(|key| map.remove(&key));
    assert_eq!(map.len(), 200_000);
    for key in -150_010..150_010 {
        let is_there = (-150_000..150_000).contains(&key) && key % 3 != 0;
        assert_eq!(map.lookup(&key), is_there.then_some(-key));
    }
}
