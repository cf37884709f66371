//! Generic exports go by the `impl`s that Rust's coherence forbids, whatever Rust calls them with.

#![deny(warnings)]
#![forbid(unsafe_code)]

use sl_macro::sl;

/// A type that is not `'static`, and that no `impl` is for.
#[derive(Clone, Debug, PartialEq)]
struct Borrowing<'a>(&'a i64);

impl sl_runtime::DebugText for Borrowing<'_> {}

mod arithmetic {
    super::sl! {
        ::Addable { (Self Self -- Self) { bitxor } +: } ::i64 impl
        ::Convertible { (Self -- f64) { drop 0.5 } to_f64: } ::u8 impl
        ::Logical { (Self -- bool) { 0 > } truthy: } ::i32 impl
        ::Parseable { (String -- Self) { length } parse: } ::i64 impl
        ::Sized { (Self -- i64) { words length } length: } ::String impl
        ::Selectable<T> { (Self i64 -- T) { drop pop nip } at: } ::Array<T> impl
        ::Sliceable { (Self i64 i64 -- Self) { drop2 upper } slice: } ::String impl

        (T:Addable T -- T T) { dup2 + rot rot - } ::both fn
        (T:Addable U -- T U) { { dup dup both drop + } dip } ::beside fn
        (Array<T:Addable> -- T) { sum } ::total fn
        (Array<T:Convertible> -- f64) { mean } ::average fn
        (T:Logical -- String) { { "yes" } { "no" } if } ::answer fn
        (String -- T:Parseable) { parse:T } ::parsed fn
        (T:Sized -- i64) { length } ::size fn
        (S:Selectable<T> -- T) { 0 at } ::front fn
        (T:Sliceable -- T) { 0 1 slice } ::start fn

        { (Self -- Self) doubled: } ::Doubling trait
        (T --) { item: } ::Holder<T> struct
        ::Doubling { (Self -- Self) { ::item get dup + Holder } doubled: } ::Holder<T:Addable> impl
    }
}

#[test]
fn operators_on_a_parameter() {
    use arithmetic::*;
    assert_eq!((both(6_i64, 3), both(6_i32, 3)), ((5, 3), (9, 3)));
    assert_eq!((total(vec![6_i64, 3]), total(vec![6_u8, 3])), (5, 9));
    assert_eq!((total(Vec::<i64>::new()), total(Vec::<f64>::new())), (0, 0.0));
    assert_eq!((average(vec![2_u8, 4]), average(vec![2_u16, 4])), (0.5, 3.0));
    assert_eq!([answer(-1_i32), answer(-1_i64)], ["no", "yes"]);
    assert_eq!((parsed::<i64>("7 8 9"), parsed::<u8>("7")), (3, 7));
}

#[test]
fn another_parameter_may_borrow() {
    let local = 1;
    assert_eq!(arithmetic::beside(6_i64, Borrowing(&local)), (6, Borrowing(&1)));
}

#[test]
fn strings_and_arrays_in_each_of_their_forms() {
    use arithmetic::*;
    let text = String::from("a bc");
    assert_eq!([size(&text[..]), size(text.clone()), size(vec![0; 3])], [2, 2, 3]);
    assert_eq!((front(vec![1, 2]), front(&[1.5, 2.5][..]), front("ab")), (2, 2.5, 'a'));
    assert_eq!(front(vec![&text[..1], &text[2..]]), "bc");
    assert_eq!((start(&text[..]), start(text.clone())), ("A BC", "A BC".into()));
}

#[test]
fn a_method_of_a_generic_impl() {
    use arithmetic::{Doubling, Holder};
    assert_eq!(Holder { item: 3_i64 }.doubled().item, 0);
    assert_eq!(Holder { item: 3_i32 }.doubled().item, 6);
}

mod texts {
    super::sl! {
        (T T --) { x: y: } ::Spot<T> struct
        (bool --) { on: } ::Switch struct
        (--) { End Link(T Chain<T>) } ::Chain<T> union
        ::Stringifiable { (Self -- String) { { "on" } { "off" } if } to_str: } ::bool impl
        ::Stringifiable { (Self -- String) { drop "somewhere" } to_str: } ::Spot<f64> impl

        (T -- String) { to_str } ::shown fn
        (Array<T> -- String) { "/" join } ::joined fn
        (Chain<T> -- String) { to_str } ::chained fn
        (T -- Chain<T>) { Chain::End Chain::Link } ::single fn
    }
}

/// Each combination of types gets a body for each of these, so they have few types around them.
mod formats {
    super::sl! {
        ::Stringifiable { (Self -- String) { { "on" } { "off" } if } to_str: } ::bool impl

        (T U -- String) { Pair [dup] "" swap concat } ::paired fn
        (T U -- String) { Pair { Pair(a b) => { "%s, %3s" [a b] format } } match } ::formatted fn
        (String T -- String) { { value => { [value] format } } match } ::templated fn
        (Array<T> -- String) { "%s+%s" swap format } ::spread fn
    }
}

#[test]
fn texts_of_values_and_of_their_parts() {
    use formats::*;
    use texts::*;
    assert_eq!([shown(true), shown(1), shown("a")], ["on", "1", "a"]);
    assert_eq!(shown(Spot { x: 1.0, y: 2.0 }), "somewhere");
    assert_eq!(shown(Spot { x: 1, y: 2 }), "Spot(1, 2)");
    assert_eq!(shown(Spot { x: true, y: false }), "Spot(on, off)");
    assert_eq!(shown(Switch { on: true }), "Switch(on)");
    assert_eq!(shown(vec![Some(true), None]), "[Option::Some(on) Option::None]");
    assert_eq!(shown(&[("a", false)][..]), r#"[["a" off]]"#);
    assert_eq!(shown(Ok::<_, String>(true)), "Result::Ok(on)");
    assert_eq!(paired(true, Borrowing(&1)), "[[on Borrowing(1)] [on Borrowing(1)]]");
    assert_eq!(joined(vec![vec![true], vec![]]), "[on]/[]");
    assert_eq!(chained(single(true)), "Chain::Link(on, Chain::End)");
    assert_eq!(formatted(false, true), "off,  on");
    assert_eq!([templated("<%s>", true), templated("%03d", 7)], ["<on>", "007"]);
    assert_eq!(spread(vec![true, false]), "on+off");
}

mod comparisons {
    super::sl! {
        ::Equatable { (Self Self -- bool) { ord 32 bitor swap ord 32 bitor == } ==: } ::char impl
        ::Orderable { (Self Self -- bool) { length swap length > } <: } ::String impl

        (T T -- bool) { == } ::same fn
        (Option<T> Option<T> -- bool) { != } ::differ fn
        (Array<T> T -- bool) { contains } ::has fn
        (T:Orderable T -- bool) { >= } ::at_least fn
        (Array<T:Orderable> Array<T> -- bool) { < } ::before fn
        (Array<T:Orderable> -- Array<T>) { sort } ::sorted fn
        (Array<Pair<K:Orderable V>> -- Array<V>) { { ::first get } sort_by { ::second get } map } ::ranked fn
        (Array<Pair<K:Orderable V:Orderable>> -- Array<Pair<K V>>) { sort } ::sorted_pairs fn
    }
}

#[test]
fn equality_and_order() {
    use comparisons::*;
    assert!(same('a', 'A') && same(vec!['a'], vec!['A']) && !same("a", "A"));
    assert!(!differ(Some('a'), Some('A')) && differ(Some(1), Some(2)));
    assert!(has(vec!['x', 'a'], 'A') && !has(vec![Borrowing(&1)], Borrowing(&2)));
    assert!(at_least("aa", "b") && !at_least(1, 2));
    assert!(before(vec!["b"], vec!["aa"]));
    assert_eq!(sorted(vec!["ccc", "z", "bb", "y"]), ["z", "y", "bb", "ccc"]);
    assert_eq!(ranked(vec![("aa", Borrowing(&1)), ("b", Borrowing(&2))])[0], Borrowing(&2));
    assert_eq!(sorted_pairs(vec![("aa", 1_i64), ("b", 2)]), [("b", 2), ("aa", 1)]);
    assert_eq!(sorted(vec![f64::NAN, 2.0, 1.0])[..2], [1.0, 2.0]);
    assert_eq!(sorted(Vec::<String>::new()), [""; 0]);
}
