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
