//! Typed blocks as Rust's closures, both ways.

#![deny(warnings)]

use sl_macro::sl;
use std::cell::Cell;

sl! {
    (Array<i64> (i64 -- i64) -- Array<i64>) { map } ::apply fn
    (Array<T> (T -- bool) -- Array<T>) { filter } ::select fn
    (String (String -- Array<String> i64) -- String) { eval to_str join } ::rejoin fn
    (i64 -- (i64 -- i64)) { { n } let { n + } } ::adder fn
    (String -- (String -- String)) { { greeting } let { greeting swap concat } } ::greeter fn
    ((T -- U) (U -- V) -- (T -- V)) { { f g } let { f eval g eval } } ::compose fn
    (bool (i64 -- i64) (i64 -- i64) -- (i64 -- i64)) { { c f g } let c { f } { g } if } ::either fn
    (i64 (i64 -- i64) -- i64) { { n k } let
        n 0 > { n 1 - { n + k eval } descend 1 + } { 0 k eval } if
    } ::descend fn
    (i64 (i64 --) --) { { n f } let n 0 > { n f eval n 1 - f countdown } when } ::countdown fn
}

/// Neither `Clone` nor `'static`.
struct Factor<'a>(&'a Cell<i64>);

#[test]
fn a_closure_may_borrow_and_need_not_be_clone() {
    let cell = Cell::new(10);
    let scale = || {
        let factor = Box::new(Factor(&cell));
        move |n| n * factor.0.get()
    };
    assert_eq!(apply(vec![1, 2], scale()), [10, 20]);
    assert_eq!(descend(3, scale()), 63);
    assert_eq!(compose(scale(), |n: i64| n.to_string())(4), "40");
    countdown(4, |n| cell.set(cell.get() + n));
    assert_eq!(cell.get(), 20);
}

#[test]
fn closures_have_rusts_own_types() {
    assert_eq!(select(["a", "bc"], |text| text.len() > 1), ["bc"]);
    assert_eq!(rejoin("a b", |text| (text.split(' ').map(String::from).collect(), 0)), "a0b");
    assert_eq!(greeter("hi ")("you".into()), "hi you");
}

#[test]
fn a_block_comes_back_as_a_closure() {
    let add = compose(adder(1), adder(2));
    assert_eq!(apply([1, 2], &add), [4, 5]);
    assert_eq!(std::thread::spawn(move || add(0)).join().unwrap(), 3);
    assert_eq!(either(false, adder(1), |n| -n)(5), -5);
    let step = 4;
    let next = sl! { (i64 -- (i64 -- i64)) { { n } let { n + } } ::by fn #step:i64 by };
    assert_eq!(next(1), 5);
}
