//! What the emitted Rust must look like in order to be fast. Other suites compile and run it.

use super::{Linkage, Target, file};
use sl_frontend::ir::Options;

const BAG: &str = "(String Array<i64> --) { label: items: } ::Bag struct\n";

fn emitted(text: &str, target: Target) -> String {
    sl_runtime::with_big_stack(|| {
        let checker = sl_frontend::interpret::check(
            "main.sl",
            text,
            &mut { sl_frontend::source::NO_FILES },
            Options::default(),
        );
        assert!(!checker.has_errors(), "{text}");
        file(&checker.program, &target, Linkage::Crates)
    })
}

#[track_caller]
fn check(text: &str, present: &[&str], absent: &[&str]) {
    let rust = emitted(text, Target::Binary);
    present.iter().for_each(|part| assert!(rust.contains(part), "no `{part}` in:\n{rust}"));
    absent.iter().for_each(|part| assert!(!rust.contains(part), "`{part}` in:\n{rust}"));
}

#[test]
fn what_is_only_read_is_borrowed() {
    let text = "(Array<Array<i64>> -- i64) { dup 0 at 1 at swap length + } ::corner fn";
    check(text, &["fn corner(rows: &[Array<i64>])"], &["clone"]);
}

#[test]
fn a_list_is_walked_by_reference() {
    let text = "(--) { End Link(String Chain) } ::Chain union
        (i64 Chain -- i64) { { End => { } Link(_ rest) => { 1 + rest links } } match } ::links fn";
    check(text, &["&Chain", "while let Chain::Link(node)"], &["clone()"]);
}

#[test]
fn a_field_changes_in_place_even_through_its_accessors() {
    let text = "(Bag -- Array<i64>) { ::items get } ::contents fn
        (Bag i64 -- Bag) { over contents swap push ::items set } ::stow fn";
    check(&format!("{BAG}{text}"), &["bag: &mut Bag", "bag.items.push("], &["contents(&"]);
}

#[test]
fn a_recursive_function_borrows_its_state() {
    let text = "(Bag i64 -- Bag) {
        dup 0 > { tuck 1 - fill dup ::items get rot push ::items set } { drop } if
    } ::fill fn";
    check(
        &format!("{BAG}{text}"),
        &["fn fill(bag: &mut Bag, b: i64) {", "bag.items.push("],
        &["clone", "Bag {\n        "],
    );
}

#[test]
fn a_value_that_is_replaced_or_given_away_is_not_lent() {
    for body in [
        "dup length 9 > { drop [] } { 1 push } if",
        "1 push Option::Some dup print { Some(a) => { a } None => { [] } } match",
    ] {
        check(
            &format!("(Array<i64> -- Array<i64>) {{ {body} }} ::step fn"),
            &["-> Array<i64>"],
            &["&mut"],
        );
    }
}

#[test]
fn an_element_is_lent_to_the_function_that_changes_it() {
    let text = "(Bag -- Bag) { dup ::items get 1 push ::items set } ::stow fn
        (Array<Bag> i64 -- Array<Bag>) { dup2 at stow put } ::visit fn";
    check(&format!("{BAG}{text}"), &["stow(&mut bags[At(index)])"], &["take", "clone()"]);
}

#[test]
fn other_rows_are_read_before_one_is_changed() {
    let text = "(Array<Array<i64>> -- Array<Array<i64>>) {
        dup 0 at over 1 at 2 at 3 swap put 0 swap put
    } ::relax fn";
    check(text, &["rows[At(0)][At(3)] = rows[At(1)][At(2)]"], &["clone"]);
}

#[test]
fn counting_down_and_joining_build_no_array() {
    let text = "(i64 -- String) { 1 swap range reverse { 2 * } map \",\" join } ::evens fn";
    check(text, &[".rev()", "join_each"], &["collect", "Array"]);
}

#[test]
fn a_row_changes_where_it_lies() {
    let text = "(Array<Array<i64>> -- Array<Array<i64>>) { dup 1 at 2 7 put 1 swap put } ::mark fn";
    check(text, &["rows[At(1)][At(2)] = 7"], &["take", "clone"]);
}

#[test]
fn a_dead_owner_is_dropped_before_its_part_changes() {
    let text = "(Array<Array<i64>> -- Array<i64>) { reverse 0 at 1 push } ::grown fn";
    let rust = emitted(text, Target::Binary);
    assert!(rust.find("drop(rows)").is_some_and(|at| rust[at..].contains(".push(1)")), "{rust}");
}

#[test]
fn an_array_that_is_only_updated_is_a_slice() {
    let text = "(Array<u8> i64 -- Array<u8>) { 0 put } ::clear fn
        1 args length repeat 0 3 { clear } for print";
    check(text, &["fn clear(numbers: &mut [u8], index: i64) {", "clear(slots, i)"], &[]);
}

#[test]
fn flags_at_hand_are_combined_without_a_branch() {
    check("(bool bool bool -- bool) { or and } ::vote fn", &["a & (b | c)"], &[]);
}

#[test]
fn a_chain_of_array_words_builds_no_array() {
    let text = "(i64 -- i64) { 1 swap range { 2 % } filter { dup * } map sum } ::odd_squares fn";
    check(text, &[".filter(", ".map("], &["collect", "Array"]);
}

#[test]
fn stages_with_effects_stay_apart() {
    check("[1 2] { dup print } map { print } each", &["collect"], &[]);
}

#[test]
fn element_wise_words_share_one_loop_and_one_buffer() {
    let text = "(-- Array<f64>) { args { length to_f64 } map dup print dup *. 1.0 +. } ::lift fn";
    check(text, &["make_mut()", "*item = *item * *item + 1.0;"], &["zip"]);
}

#[test]
fn a_loop_of_small_steps_tests_a_structs_array_once() {
    let text = "(Bag i64 -- Bag) { { i } let dup ::items get i 7 put ::items set } ::mark fn
        (Bag i64 -- Bag) { 0 swap { mark } for } ::mark_all fn";
    check(
        &format!("{BAG}{text}"),
        &["let slots = bag.items.make_mut();\n    for", "fn mark("],
        &[],
    );
}

#[test]
fn a_long_body_is_cut_into_parts() {
    let rust = emitted(&"args length print\n".repeat(1000), Target::Binary);
    assert!(rust.matches("#[inline(never)]").count() > 5);
}

#[test]
fn a_library_shows_only_rusts_own_types() {
    let text = "(Array<String> -- String) { \"\" join } ::glue fn";
    let rust = emitted(text, Target::Library);
    assert!(rust.contains("pub fn glue(a: impl rt::Items<Item = impl Into<Str>>) -> String"));
    assert_eq!(rust, emitted(text, Target::Library));
}

#[test]
fn only_the_names_in_use_are_imported() {
    check("(--) { Map Ptr(i64) } ::Token union", &["use ::sl_runtime::rt;"], &[]);
}

#[test]
fn a_queue_that_is_freed_at_the_end_still_gives_a_while() {
    let text = "(Array<Array<i64>> -- Array<i64>) {
        [] swap { dup length 0 > } { pop rot concat swap } while drop 1 push } ::drain fn";
    check(text, &["while "], &["loop"]);
}

#[test]
fn a_field_that_stays_is_not_read() {
    let text = "(Array<i64> i64 --) { items: count: } ::Sack struct
        (Sack -- Sack) { dup ::items get 1 push ::items set } ::fill fn";
    check(text, &["sack.items.push(1)"], &["sack.count"]);
}

#[test]
fn a_field_whose_contents_are_changed_is_given_up_first() {
    let text = "(Option<Array<i64>> String --) { jar: label: } ::Shelf struct
        (Shelf -- Shelf) {
            dup ::jar get { Some(items) => { items 1 push Option::Some ::jar set } None => { } } match
        } ::stock fn";
    check(text, &["drop(jar);"], &[]);
}

#[test]
fn a_while_tests_its_index_once() {
    let hop = |start: &str, test: &str, step: &str| {
        format!(
            "(Array<i64> --) {{ {start} {{ {test} }} {{ dup2 at print {step} }} while drop2 }} ::hop fn"
        )
    };
    for test in ["over length over >", "dup 2 pick length <"] {
        check(&hop("0", test, "3 +"), &["while rt::is_below("], &[]);
    }
    for end in ["dup 2 pick length >=", "over length over <="] {
        let test = format!("{end} {{ break }} {{ }} if true");
        check(&hop("0", &test, "3 +"), &["while rt::is_below("], &[]);
    }
    check(&hop("0", "over length over >", "1 +"), &["while "], &["is_below"]);
    check(&hop("0", "dup 9 <", "3 +"), &["while "], &["is_below"]);
}

#[test]
fn only_recursion_that_may_not_end_keeps_its_frame() {
    let steps = |test: &str, step: &str| {
        format!("(i64 -- i64) {{ dup {test} {{ {step} ways 1 + }} {{ }} if }} ::ways fn")
    };
    check(&steps("0 >", "1 -"), &[], &["rt::Frame"]);
    check(&steps("-9223372036854775806 >=", "2 -"), &[], &["rt::Frame"]);
    check(&steps("-9223372036854775807 >", "2 -"), &[], &["rt::Frame"]);
    for (test, step) in [
        ("0 !=", "1 -"),
        ("0 <", "1 -"),
        ("0 >", "0 -"),
        ("0 >", "-1 -"),
        ("0 >", "2 * 1 -"),
        ("2 * 0 >", "1 -"),
        ("-9223372036854775807 >=", "2 -"),
    ] {
        check(&steps(test, step), &["rt::Frame"], &[]);
    }
    let floor =
        |test: &str| format!("(u8 -- u8) {{ dup {test} {{ }} {{ 2 - ways 1 + }} if }} ::ways fn");
    ["2 <", "1 <="].iter().for_each(|test| check(&floor(test), &[], &["rt::Frame"]));
    ["1 <", "0 <="].iter().for_each(|test| check(&floor(test), &["rt::Frame"], &[]));
    let other = "(i64 i64 -- i64) { over 0 > { 1 - ways 1 + } { nip } if } ::ways fn";
    check(other, &["rt::Frame"], &[]);
    let counter = "(i64 -- i64) { 0 swap dup { ways + } for } ::ways fn";
    check(counter, &["rt::Frame"], &[]);
    let through = |inner: &str| {
        format!(
            "(i64 --) {{ n: }} ::Leaf struct (Leaf --) {{ leaf: }} ::Box struct (i64 --) {{ n: }} ::Other struct
            ::Stringifiable {{ (Self -- String) {{ {inner} to_str \"!\" concat }} to_str: }} ::Leaf impl"
        )
    };
    ["1 repeat", "Box"].iter().for_each(|it| check(&through(it), &["rt::Frame"], &[]));
    check(&through("::n get Other"), &[], &["rt::Frame"]);
    let tree = |subtree: &str| {
        format!(
            "(--) {{ Leaf Fork(Tree Array<Tree>) }} ::Tree union
            (Tree -- i64) {{ dup {{ Fork(left rest) => {{ {subtree} 1 + }} whole => {{ drop 0 }} }} match }} ::size fn"
        )
    };
    for part in ["left size", "rest 0 at size", "rest { size } map sum", "0 rest { size + } each"] {
        check(&tree(&format!("drop {part}")), &[], &["rt::Frame"]);
    }
    for other in ["size", "{ same => { same size } } match", "drop left rest Tree::Fork size"] {
        check(&tree(other), &["rt::Frame"], &[]);
    }
}

#[test]
fn only_a_loop_with_no_second_pass_may_never_loop() {
    check("1 3 { print break } for", &["clippy::never_loop", "reason = "], &[]);
    let text = "(i64 -- i64) { dup 5 > { dup 9 > { 2 / halve } { } if } { } if } ::halve fn";
    check(text, &["fn halve"], &["allow"]);
}
