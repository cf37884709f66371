//! `sl!` and `include_sl!` as items, called with Rust's own types.

#![deny(warnings)]

use sl_macro::{include_sl, sl};

sl! {
    /// A comment with an example that is not Rust:
    ///
    ///     3 largest
    (Array<T:Orderable> -- Option<T>) {
        dup length 0 == { drop Option::None } { sort pop nip Option::Some } if
    } ::largest fn

    (String -- Array<Array<String>>) { lines { words } map } ::table fn
    (String -- Result<i64 String> bool) { Result::Err true } ::refuse fn
    (String Array<u8> --) { name: marks: } ::Pupil struct
    (Pupil -- String) { dup ::name get swap ::marks get concat } ::report fn
    (--) { Cash(i64) Voucher } ::Payment union
    (Payment -- i64) { { Cash(cents) => { cents } Voucher => { 0 } } match } ::paid fn
    (Iterable<T> -- Array<T>) { { } map } ::listed fn
    (S:ArrayOf<T> -- T S) { dup 1 at swap dup length 1 - 1 swap slice } ::inside fn
    (T:Concatenable -- T) { dup concat } ::doubled fn
    12 ::DOZEN const

    { [3 9 2] largest 9 Option::Some == } "largest" test
    { [1] 5 at } "past the end" test_error
}

// A second use in the same scope.
sl! {
    { (Self -- i64) legs: } ::Animal trait
    (Array<T:Animal> -- i64) { { legs } map sum } ::all_legs fn
    (Array<i64> -- i64) "checksum" ::checked extern
    (-- i64) { [1 2 3] checked } ::sample fn

    { sample 14 == } "largest" test
}

include_sl!("tests/sl/shop.sl");

fn checksum(values: &[i64]) -> i64 {
    values.iter().zip(1..).map(|(value, weight)| value * weight).sum()
}

#[test]
fn boundary_types_nest() {
    assert_eq!(table("a b\nc"), [vec!["a", "b"], vec!["c"]]);
    assert_eq!(refuse(String::from("no")), (Err("no".to_string()), true));
    assert_eq!(report(Pupil { name: "Bo".into(), marks: vec![1, 2].into() }), "Bo[1 2]");
    assert_eq!(paid(Payment::Cash(DOZEN)) + paid(Payment::Voucher), 12);
}

#[test]
fn a_generic_function_takes_every_type_within_its_bounds() {
    assert_eq!(largest(vec![2, 7, 1]), Some(7));
    assert_eq!(largest(&['x', 'a'][..]), Some('x'));
    assert_eq!(largest(vec!["b".to_string(), "a".to_string()]), Some("b".to_string()));
    assert_eq!(largest(vec![vec!["a"], vec!["a", "b"]]), Some(vec!["a", "b"]));
    assert_eq!((listed("é!"), listed(&[1, 2][..])), (vec!['é', '!'], vec![1, 2]));
    assert_eq!((inside("(äö)"), inside(vec![1, 2, 3])), (('ä', "äö"), (2, vec![2])));
    assert_eq!((doubled(String::from("ha")), doubled(vec![1])), ("haha".into(), vec![1, 1]));
}

#[test]
fn a_rust_type_implements_an_sl_trait() {
    #[derive(Clone, Debug, PartialEq)]
    struct Spider;
    impl Animal for Spider {
        fn legs(self) -> i64 {
            8
        }
    }
    assert_eq!(all_legs(vec![Spider, Spider]), 16);
    assert_eq!(sample(), 14);
}

#[test]
fn an_included_file_has_its_modules_and_its_top_level_code() {
    assert_eq!(gross(50), 60);
    run();
}

#[test]
fn items_can_stand_in_a_function_and_come_from_macro_rules() {
    macro_rules! scaler {
        ($name:ident, $factor:literal) => {
            sl! { (i64 -- i64) { $factor * } ::$name fn }
        };
    }
    scaler!(double, 2);
    scaler!(negate, -1);
    assert_eq!(negate(double(4)), -8);
}

mod beside_its_function {
    sl_macro::sl! {
        (Array<i64> -- i64) "digest" ::digest extern
        ::inner module { (-- i64) { 2 } ::two fn ::two ::inner export }
        ::inner use
        (-- i64) { [1 two] digest } ::digested fn
    }

    fn digest(numbers: &[i64]) -> i64 {
        numbers.iter().sum()
    }

    #[test]
    fn an_extern_may_have_the_name_of_its_function() {
        assert_eq!(digested(), 3);
    }
}
