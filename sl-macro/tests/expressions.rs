//! `sl!` as an expression: its tokens, its Rust variables and its run-time errors.

#![deny(warnings)]

use sl_macro::sl;

#[test]
fn the_value_is_the_stack() {
    let () = sl! { 1 drop };
    assert_eq!(sl! { 6 7 * }, 42);
    assert_eq!(sl! { 1:u8 "two" ['3'] }, (1, "two".to_string(), vec!['3']));
    assert_eq!(sl! { (i64 -- i64) { 3 * } ::triple fn 4 triple }, 12);
}

#[test]
fn spacing_is_kept() {
    assert_eq!(sl! { 9 3 -5 }, (9, 3, -5));
    assert_eq!(sl! { 9 3 - 5 }, (6, 5));
    assert_eq!(sl! { [1 2 :u8] 0xF:u8 +. Option::Some }, Some(vec![16, 17]));
    assert_eq!(sl! { 1 "b" Pair ::second get r"\d" concat }, "b\\d");
}

#[test]
fn spacing_is_kept_through_macro_rules() {
    macro_rules! forward {
        ($($code:tt)*) => { sl! { $($code)* } };
    }
    assert_eq!(forward! { 9 3 -5 }, (9, 3, -5));
    assert_eq!(forward! { 9 3 - 5 }, (6, 5));

    macro_rules! substitute {
        ($n:literal, $m:expr, $ty:ty, $field:ident, $variable:ident) => {
            sl! { 9 3 -$n 8 2 - $n $m $n:$ty [$n :$ty] 1 2 Pair ::$field get #$variable:$ty }
        };
    }
    let byte = 7_u8;
    assert_eq!(substitute!(5, -4, u8, second, byte), (9, 3, -5, 6, 5, -4, 5_u8, vec![5_u8], 2, 7));
}

#[test]
fn variables_stay_usable() {
    let (name, borrowed) = (String::from("Ada"), "Lovelace");
    let rows = vec![vec![1, 2], vec![3]];
    let (row, maybe) = (&rows[0][..], Some((1.5, 'x')));
    assert_eq!(sl! { #name:String " " concat #borrowed:String concat }, "Ada Lovelace");
    assert_eq!(sl! { #rows:Array<Array<i64>> #row:Array<i64> push flatten }, [1, 2, 3, 1, 2]);
    assert_eq!(sl! { #maybe:Option<Pair<f64 char>> to_str }, "Option::Some([1.5 'x'])");
    assert_eq!(sl! { r"#name:String '\xE9' concat" }, "Adaé");
    assert_eq!((name.len(), rows.len()), (3, 2));
}

#[test]
fn names_around_it_do_not_clash() {
    #![allow(dead_code, non_upper_case_globals)]
    struct Vec;
    struct String;
    enum Option {
        Some,
    }
    mod rt {}
    mod std {}
    const a: u8 = 0;
    const x: u8 = 0;
    let i = 3_i64;
    let text = sl! { [1 #i:i64 { dup * } for] { 2 % } filter "-" join Option::Some };
    assert_eq!(text.as_deref(), Some("1-9"));
}

#[test]
fn an_extern_sees_the_function_around_it() {
    fn shout(text: &str) -> String {
        format!("{text}!")
    }
    assert_eq!(sl! { (String -- String) "shout" ::shout extern "hey" shout }, "hey!");
}

#[test]
fn a_directive_ends_with_its_line() {
    let one = sl! {
        #allow always_true
        "text" { 1 } { 2 } if
    };
    assert_eq!(one, 1);
}

#[test]
fn a_run_time_error_is_a_panic_with_the_position() {
    let (zero, line) = (0_i64, line!() + 1);
    let panic = std::panic::catch_unwind(|| sl! { 1 #zero:i64 / }).unwrap_err();
    let text = panic.downcast_ref::<String>().unwrap();
    assert!(text.contains("zero"), "{text}");
    assert!(text.contains(&format!("tests/expressions.rs:{line}:63")), "{text}");
}

#[test]
fn eval_runs_text_against_the_definitions() {
    let code = "double 1 +";
    let value = sl! { (i64 -- i64) { 2 * } ::double fn 20 #code:String (i64 -- i64) eval };
    assert_eq!(value, 41);
}
