//! SL code on its caller's threads: their small stacks, and their end.

#![deny(warnings)]

use sl_macro::sl;
use std::sync::mpsc::{Sender, channel};
use std::{cell::Cell, thread};

sl! {
    (i64 Option<ptr<Car>> --) { seats: behind: } ::Car struct
    (i64 -- Option<ptr<Car>>) {
        Option::None 1 rot { swap Car alloc Option::Some } for
    } ::train fn

    (Array<ptr<Town>> --) { roads: } ::Town struct
    (i64 -- Town) { [] Town 1 rot { drop alloc 1 repeat Town } for } ::route fn

    (T Option<ptr<Pile<T>>> --) { top: below: } ::Pile<T> struct
    (Pile<T> T -- Pile<T>) { swap alloc Option::Some Pile } ::piled fn

    HashMap "one" 1 insert ::NUMBERS const
    (-- i64) { NUMBERS length } ::known fn
}

#[test]
fn a_million_linked_cells_drop() {
    let test = || {
        assert_eq!(train(1_000_000).unwrap().get().unwrap().seats, 1_000_000);
        assert_eq!(route(1_000_000).roads.len(), 1);
        let borrowed = &String::from("plate");
        let pile = Pile { top: borrowed, below: None };
        assert!((0..1_000_000).fold(pile, |pile, _| piled(pile, borrowed)).below.is_some());
    };
    thread::Builder::new().stack_size(512 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn a_constant_can_be_used_while_the_thread_ends() {
    struct Last(Sender<i64>);

    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(known()).unwrap();
        }
    }

    thread_local! {
        static LAST: Cell<Option<Last>> = const { Cell::new(None) };
    }
    let (sender, receiver) = channel();
    thread::spawn(move || {
        LAST.set(Some(Last(sender)));
        known()
    });
    assert_eq!(receiver.recv(), Ok(1));
}

sl! {
    (--) { Leaf Fork(Tree String Tree) } ::Tree union
    (Tree HashMap<String Array<i64>> HashSet<i64> --) { tree: index: seen: } ::Shelf struct

    (-- Shelf) { Tree::Leaf "é" Tree::Leaf Tree::Fork HashMap "a" [1] insert HashSet Shelf } ::shelf fn
    (Shelf i64 -- Shelf) { { n } let ::index { "a" [] { n push } upsert } modify } ::stocked fn
    (Array<i64> i64 -- i64) { at } ::nth fn
    (i64 --) { exit } ::leave fn
}

#[test]
fn threads_share_a_value_and_change_their_own_copies() {
    let shared = std::sync::Arc::new(shelf());
    let workers = [2, 3].map(|n| {
        let shared = shared.clone();
        thread::spawn(move || stocked(Shelf::clone(&shared), n))
    });
    let lists = workers.map(|it| it.join().unwrap().index.get_str("a").unwrap().to_vec());
    assert_eq!((lists, &*shared), ([vec![1, 2], vec![1, 3]], &shelf()));
}

#[test]
fn catch_gives_errors_and_exits_and_lets_panics_pass() {
    let error = sl_runtime::catch(|| nth(&[1, 2][..], 9)).unwrap_err();
    assert_eq!(error.exit_status(), None);
    let text = Box::<dyn std::error::Error + Send + Sync>::from(error).to_string();
    assert!(text.starts_with("index 9 ") && text.contains(", at tests/threads.rs:"), "{text}");
    assert_eq!(sl_runtime::catch(|| leave(3)).unwrap_err().exit_status(), Some(3));
    assert_eq!(sl_runtime::catch(|| nth([1, 2], 1)), Ok(2));
    let panic = std::panic::catch_unwind(|| sl_runtime::catch(|| std::panic::panic_any(7)));
    assert_eq!(panic.unwrap_err().downcast_ref(), Some(&7));
}
