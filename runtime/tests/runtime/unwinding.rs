//! What is left of a value after a panic in the code of its elements.

use sl_runtime::{Array, Key, KeyHasher, Map, Ptr, Shared};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    /// How many calls of the elements' code pass until one panics.
    static FUSE: Cell<Option<usize>> = const { Cell::new(None) };
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

fn burn() {
    let left = FUSE.get();
    FUSE.set(left.and_then(|left| left.checked_sub(1)));
    if left == Some(0) {
        resume_unwind(Box::new(()));
    }
}

struct Item(i64);

fn item(number: i64) -> Item {
    ALIVE.set(ALIVE.get() + 1);
    Item(number)
}

impl Clone for Item {
    fn clone(&self) -> Self {
        burn();
        item(self.0)
    }
}

impl Drop for Item {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
        burn();
    }
}

impl Key for Item {
    fn hash_key(&self, hasher: &mut KeyHasher) {
        burn();
        self.0.hash_key(hasher);
    }

    fn same_key(&self, other: &Self) -> bool {
        burn();
        self.0 == other.0
    }
}

fn panics(fuse: usize, code: impl FnOnce()) -> bool {
    FUSE.set(Some(fuse));
    let outcome = catch_unwind(AssertUnwindSafe(code));
    FUSE.set(None);
    outcome.is_err()
}

/// Lets each call of the elements' code panic in turn. Each element must be dropped once.
fn at_each_call<T>(make: impl Fn() -> T, change: impl Fn(&mut T), check: impl Fn(&mut T)) {
    for fuse in 0.. {
        let mut value = make();
        let has_panicked = panics(fuse, || change(&mut value));
        check(&mut value);
        drop(value);
        assert_eq!(ALIVE.get(), 0);
        if !has_panicked {
            return;
        }
    }
}

#[test]
fn an_array_keeps_its_elements() {
    let changes: [fn(&mut Array<Item>); 5] = [
        |array| array.push(item(5)),
        |array| _ = array.make_mut(),
        |array| array.extend((5..20).map(item).inspect(|_| burn())),
        |array| array.append(&Vec::from_iter((5..20).map(item))),
        |array| array.sort_with(|a, b| a.clone().0 < b.0),
    ];
    for change in changes {
        for (first, last) in [(2, 4), (0, 4), (2, 7), (0, 7)] {
            for is_shared in [false, true] {
                let make = || {
                    let whole = Array::from_iter((first..=last).map(item));
                    (whole.slice(2 - first, 5 - first), is_shared.then_some(whole))
                };
                at_each_call(
                    make,
                    |it| change(&mut it.0),
                    |(array, _)| {
                        array.push(item(array.length() + 2));
                        let length = array.length().max(4);
                        assert!(array.iter().map(|it| it.0).eq(2..2 + length));
                    },
                );
            }
        }
    }
}

#[test]
fn a_clone_may_drop_the_other_view() {
    struct Meddler(Item);

    impl Clone for Meddler {
        fn clone(&self) -> Self {
            OTHER.take();
            Meddler(self.0.clone())
        }
    }

    thread_local! {
        static OTHER: RefCell<Array<Meddler>> = const { RefCell::new(Array::new()) };
    }
    let make = || {
        OTHER.set((0..3).map(|number| Meddler(item(number))).collect());
        OTHER.with_borrow(Array::clone)
    };
    at_each_call(
        make,
        |array| array.push(Meddler(item(3))),
        |array| {
            assert!(array.iter().map(|it| it.0.0).eq(0..array.length().max(3)));
        },
    );
}

fn assert_whole(map: &Map<Item, Item>) {
    assert_eq!(map.keys().len(), map.values().len());
    assert!(map.keys().iter().all(|key| map.get(key).is_some_and(|value| value.0 == -key.0)));
}

fn map_of(count: i64) -> Map<Item, Item> {
    (0..count).map(|key| (item(key), item(-key))).collect()
}

#[test]
fn a_map_keeps_each_key_with_its_value() {
    let changes: [fn(&mut Map<Item, Item>); 3] = [
        |map| map.insert(item(4), item(-4)),
        |map| map.insert(item(1), item(-1)),
        |map| map.remove(&item(1)),
    ];
    for change in changes {
        for is_shared in [false, true] {
            let make = || {
                let map = map_of(4);
                (map.clone(), is_shared.then_some(map))
            };
            at_each_call(make, |it| change(&mut it.0), |it| assert_whole(&it.0));
        }
    }
}

#[test]
fn a_large_map_outlives_a_panic_while_its_keys_are_hashed_again() {
    let mut map = map_of(1 << 17);
    assert!(panics(1000, || map.insert(item(-1), item(1))));
    assert_whole(&map);
}

#[test]
fn a_panic_in_a_long_chain_spares_no_node() {
    #[allow(dead_code, reason = "it is only dropped")]
    enum Chain {
        End,
        Shared(Shared<(Chain, Item)>),
        Pointer(Ptr<(Chain, Item)>),
    }

    let links: [fn((Chain, Item)) -> Chain; 3] = [
        |node| Chain::Shared(Shared::new(node)),
        |node| Chain::Pointer(Ptr::new(node)),
        |node| Chain::Pointer(Ptr::alloc(node)),
    ];
    for link in links {
        let make = || (0..400).fold(Chain::End, |rest, number| link((rest, item(number))));
        at_each_call(make, |chain| *chain = Chain::End, |_| {});
    }
}
