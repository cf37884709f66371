//! `slc repl` on piped input.

use crate::support::{Folder, Ran, SLC, run_with_input};

fn repl(files: &[(&str, &str)], input: &str) -> Ran {
    run_with_input(&mut Folder::with(files).command(SLC, &["repl"]), input)
}

#[test]
fn an_entry_goes_on_until_its_brackets_close() {
    let ran = repl(&[], "3\n\n(i64 -- i64) {\n  dup *\n} ::square fn\nsquare \"a\nb\"");
    assert_eq!(ran.ok(), "stack: 3\nstack: 3\nstack: 9 \"a\\nb\"\n");
}

#[test]
fn an_entry_can_use_a_module_and_read_the_next_line() {
    let module = "(String -- String) { upper } ::loud fn ::loud ::voice export";
    let ran = repl(&[("voice.sl", module)], "::voice use\n\"\" input loud\nhello\n");
    assert_eq!(ran.ok(), "stack:\nstack: \"HELLO\"\n");
}

#[test]
fn failed_entries_are_reported_and_set_the_status() {
    let ran = repl(&[], "1\nfrobnicate\n0 /\n2\n[ 3\n");
    let ran = ran.ends(1, &["frobnicate", "division by zero", "never closed"]);
    assert_eq!(ran.stdout, "stack: 1\nstack: 1 2\n");
    assert_eq!(repl(&[], "4 exit\n1\n").ends(4, &[]).stdout, "");
}

/// The stack after these entries, none of which fails.
fn last_stack(entries: &[&str]) -> String {
    repl(&[], &entries.join("\n")).ok().lines().last().expect("each shows the stack").into()
}

fn rated(rating: i64) -> String {
    format!("::Rated {{ (Self -- i64) {{ drop {rating} }} stars: }} ::bool impl")
}

const RATED: &str = "{ (Self -- i64) stars: } ::Rated trait";

#[test]
fn a_trait_is_replaced_and_older_functions_keep_the_old_one() {
    let older = "(-- i64) { true stars } ::plain fn (Rated -- i64) { stars } ::bounded fn";
    let last = "true stars plain true bounded";
    assert_eq!(last_stack(&[RATED, &rated(1), older, RATED, &rated(2), last]), "stack: 2 1 1");

    let module = |it| format!("::m module {{ {RATED} {} }} ::m use", rated(it));
    assert_eq!(last_stack(&[&module(1), &module(2), "true stars"]), "stack: 2");
}

#[test]
fn a_replaced_trait_takes_its_impls_and_methods_with_it() {
    let entries = [RATED, &rated(1), RATED, "true stars", "{ } ::Rated trait", "false stars"];
    repl(&[], &entries.join("\n")).ends(1, &["does not implement", "unknown word `stars`"]);
    let function = "{ } ::Rated trait (-- i64) { 5 } ::stars fn";
    assert_eq!(last_stack(&[RATED, function, "stars"]), "stack: 5");
}

#[test]
fn a_failed_entry_replaces_no_trait() {
    let ran = repl(&[], &[RATED, &rated(1), &format!("{RATED} 1 0 /"), "true stars"].join("\n"));
    assert!(ran.ends(1, &["division by zero"]).stdout.ends_with("stack: 1\n"));
}

#[test]
fn a_method_replaces_a_function() {
    let function = "(bool -- i64) { drop 9 } ::stars fn (-- i64) { true stars } ::older fn";
    assert_eq!(last_stack(&[function, RATED, &rated(1), "true stars older"]), "stack: 1 9");
}

#[test]
fn a_replaced_type_is_another_type_with_impls_of_its_own() {
    let cell = |it| {
        format!(
            "(i64 --) {{ n: }} ::Cell struct ::Blank {{ (-- Self) {{ {it} Cell }} blank: }} ::Cell impl"
        )
    };
    let (blank, older) = ("{ (-- Self) blank: } ::Blank trait", "(-- Cell) { blank } ::older fn");
    let last = "blank older dup type_of ::Cell ==";
    assert_eq!(
        last_stack(&[blank, &cell(1), older, &cell(2), last]),
        "stack: Cell(2) Cell(1) false"
    );
}

#[test]
fn each_other_kind_of_definition_is_replaced() {
    let first = "1 ::N const (--) { A } ::U union { X: } ::E enum (-- i64) { N } ::f fn (-- i64) { f } ::g fn";
    let second = "2 ::N const (--) { B } ::U union { Y: } ::E enum (-- i64) { 3 } ::f fn";
    let last = format!("{RATED} {} N U::B E::Y f g", rated(1));
    assert_eq!(last_stack(&[first, second, &last]), "stack: 2 U::B E::Y 3 1");
}

#[test]
fn a_name_lasts_into_later_entries_unless_its_entry_fails() {
    let ran = repl(&[], "[1] 2 { xs n } let\n9 { n } let 1 0 /\nxs n push\n5 { xs } let\nxs\n");
    let ran = ran.ends(1, &["division by zero"]);
    assert_eq!(ran.stdout, "stack:\nstack: [1 2]\nstack: [1 2]\nstack: [1 2] 5\n");
}
