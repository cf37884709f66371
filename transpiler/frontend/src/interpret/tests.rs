//! The interpreter on whole programs, constants and REPL entries.

use super::{Entered, Session, run_program, run_tests};
use crate::check::Checker;
use crate::ir::Options;
use crate::limits::EVAL_TEXTS;
use crate::source::NO_FILES;
use sl_runtime::{self as rt, Stop};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

fn check(text: &str) -> Checker {
    super::check(
        "main.sl",
        text,
        &mut { NO_FILES },
        Options { show_stack: true, ..Options::default() },
    )
}

/// What the program prints, and then its error.
fn run_with_input(text: &str, input: &str) -> String {
    rt::with_big_stack(|| {
        let checker = check(text);
        assert!(!checker.has_errors(), "{:#?}", checker.diagnostics);
        match rt::capture(input, || run_program(checker, None)) {
            (Ok(()), output) => output,
            (Err(Stop::Failed(failure)), output) => format!("{output}{failure}"),
            (Err(Stop::Exited(status)), output) => format!("{output}exit {status}"),
        }
    })
}

fn run(text: &str) -> String {
    run_with_input(text, "")
}

#[test]
fn the_reference_does_the_work_that_the_passes_leave_out() {
    let steps_left = |reference| {
        let options = Options { reference, ..Options::default() };
        let checker =
            super::check("main.sl", "0 1 1000 { + } for drop", &mut { NO_FILES }, options);
        let main = checker.program.main.unwrap();
        let interpreter = super::Interpreter::new(checker, None);
        interpreter.fuel.set(1_000_000);
        assert!(interpreter.run(main, Vec::new()).is_ok());
        interpreter.fuel.get()
    };
    assert!(steps_left(true) + 1000 <= steps_left(false));
}

#[test]
fn a_failed_entry_leaves_a_cell_as_it_was() {
    let entries = ["[1] alloc", "dup deref 5 0 put over store", "deref"];
    assert_eq!(converse(&entries)[2], "stack: [1]");
}

#[test]
fn each_integer_type_wraps_and_compares_as_itself() {
    let text = "200:u8 100 + -128:i8 -1 / -1 to_u64 dup 1 > swap 2 / 254:u8 255 range";
    assert_eq!(run(text), "stack: 44 -128 true 9223372036854775807 [254 255]\n");
    assert_eq!(run("0 1:u64 -1 to_u64 { 3 == { break } { 1 + } if } for"), "stack: 2\n");
}

#[test]
fn carried_values_that_change_places_are_assigned_at_once() {
    assert_eq!(run(r#""a" "b" "c" 1 4 { drop rot } for"#), "stack: \"b\" \"c\" \"a\"\n");
    assert_eq!(run("[0] [1] 1 2 { drop swap drop dup 5 push } for"), "stack: [1 5] [1 5 5]\n");
}

#[test]
fn a_carried_value_lasts_until_its_last_use() {
    let text = "0 1 3 { swap 1 + swap 2 == { dup 10 * swap print continue } { } if } for";
    assert_eq!(run(text), "2\nstack: 21\n");
    assert_eq!(run("[1] 1 2 { drop dup 2 push swap concat } for"), "stack: [1 2 1 2 1 2 1]\n");
}

#[test]
fn copies_stay_apart() {
    let text = "[[1] [2]] dup dup 0 at 9 push 0 swap put 1 2 { drop [7] 1 push } for";
    assert_eq!(run(text), "stack: [[1] [2]] [[1 9] [2]] [7 1] [7 1]\n");
}

#[test]
fn an_error_names_its_word_after_an_impl_has_run() {
    let text = r#"(i64 --) { n: } ::Box struct
        ::Stringifiable { (Self -- String) { ::n get 6 swap / to_str } to_str: } ::Box impl
        [2 Box] print "%s%s" 0 4 slice [3 Box]
        format"#;
    let report = run(text);
    assert!(
        report.starts_with("[3]\nerror: the template") && report.ends_with("main.sl:4:9"),
        "{report}"
    );
}

#[test]
fn recursion_goes_a_million_deep_but_not_for_ever() {
    let down = "(i64 -- i64) { dup 0 != { 1 - down 1 + } { } if } ::down fn ";
    assert_eq!(run(&format!("{down} 1000000 down")), "stack: 1000000\n");
    assert!(run(&format!("{down} -1 down")).starts_with("error: stack overflow"));
}

#[test]
fn a_long_list_prints_compares_and_drops() {
    let text = "(--) { Nil Cons(i64 List) } ::List union
        List::Nil 1 1000000 { drop 0 swap List::Cons } for dup dup == swap to_str length";
    assert_eq!(run(text), "stack: true 15000009\n");
}

#[test]
fn a_fault_in_a_text_shows_the_text_and_the_eval() {
    let report = run_with_input(r#"1 "" input eval"#, "2 frobnicate\n");
    assert!(report.contains("<eval>:1:3\n1 | 2 frobnicate\n  |   ^^^^^^^^^^"), "{report}");
    assert!(report.ends_with("--> main.sl:1:12"), "{report}");
    let expected = "error: division by zero\n --> <eval>:1:3\n1 | 0 /\n  |   ^\n\
        note: in the `eval` of `0 /`\n --> main.sl:1:12";
    assert_eq!(run_with_input(r#"1 "" input eval"#, "0 /\n"), expected);
}

#[test]
fn a_constant_is_refused_past_each_limit() {
    let error = |text| rt::with_big_stack(|| check(text).diagnostics[0].message.clone());
    assert!(error("1 1000000000000 range length ::n const").contains("steps"));
    assert!(error("0 3000000 repeat ::n const").contains("larger than"));
    assert!(error("(-- i64) { 1 alloc deref } ::f fn f ::n const").contains("`alloc`"));
}

#[test]
fn constants_take_no_steps_for_changes_in_place() {
    // Were each change to copy its container, this would pass the limit on steps.
    let text = r#"(Array<Array<i64>> HashMap<i64 String> --) { rows: texts: } ::Log struct
        (Log i64 -- Log) { { n => {
            dup ::rows get dup 0 at n push 0 swap put ::rows set
            dup ::texts get dup 1 lookup { Some(text) => { text } None => { "" } } match
            "abc" concat 1 swap insert ::texts set
        } } match } ::note fn
        (-- i64) { [[]] HashMap Log 1 30000 { note } for
            dup ::rows get 0 at length swap ::texts get to_str length + } ::f fn
        f ::n const n"#;
    assert_eq!(run(text), "stack: 120016\n");
}

#[test]
fn tests_are_counted_by_their_outcome() {
    let text = r#"{ { 1 } "holds" test { 0 } "fails" test } "suite" test_suite { 1 0 / } "stops" test_error"#;
    let (all_pass, report) = rt::with_big_stack(|| rt::capture("", || run_tests(check(text), "")));
    assert!(!all_pass && report.contains("test suite::fails ... FAILED"), "{report}");
    assert!(report.ends_with("2 passed; 1 failed\n"), "{report}");
}

/// The output of each entry, or how it failed.
fn converse(entries: &[&str]) -> Vec<String> {
    rt::with_big_stack(|| {
        let interrupted = Arc::new(AtomicBool::new(false));
        let mut session = Session::new(Options::default(), interrupted.clone());
        let enter = |entry: &&str| {
            let interrupt =
                |_: &_, _: &_| interrupted.store(entry.contains("^C"), Ordering::Relaxed);
            match rt::capture("", || session.enter(entry, &mut { NO_FILES }, interrupt)) {
                (Entered::Done, output) => output.trim_end().to_string(),
                (Entered::Failed(failure), _) => failure.cause,
                (other, _) => format!("{other:?}"),
            }
        };
        entries.iter().map(enter).collect()
    })
}

#[test]
fn a_failed_entry_leaves_the_stack_and_the_definitions() {
    let (entries, expected): (Vec<_>, Vec<_>) = [
        ("[1] (-- i64) { 2 } ::two fn", "stack: [1]"),
        ("(-- i64) { 3 } ::two fn two push 1 0 /", "division by zero"),
        ("drop drop", "Refused"),
        ("{ true } { 0 push } while // ^C", "interrupted"),
        ("two push", "stack: [1 2]"),
        ("(-- i64) { 4 } ::two fn two push", "stack: [1 2 4]"),
        ("7 exit", "Exited(7)"),
    ]
    .into_iter()
    .unzip();
    assert_eq!(converse(&entries), expected);
}

#[test]
fn a_long_list_of_cells_drops_on_an_ordinary_stack() {
    let checker = check(
        "(Option<ptr<Car>> --) { behind: } ::Car struct
        Option::None 1 100000 { drop Car alloc Option::Some } for truthy",
    );
    assert_eq!(rt::capture("", || run_program(checker, None)).1, "stack: true\n");
}

#[test]
fn a_step_limit_ends_an_endless_loop_and_no_other() {
    let run = |text| run_program(check(text), Some(10_000)).map_err(|stop| format!("{stop:?}"));
    assert!(run("0 { true } { 1 + } while").is_err_and(|it| it.contains("limit of 10000 steps")));
    assert!(run("0 100000 repeat").is_err());
    assert_eq!(rt::capture("", || run("0 1 100 { + } for")), (Ok(()), "stack: 5050\n".into()));
}

/// Nothing here catches, so a failure that unwound would be a panic.
#[test]
fn failures_are_values_also_inside_the_runtimes_callbacks() {
    let own = "(i64 --) { n: } ::N struct
        ::Stringifiable { (Self -- String) { \"no text\" fail } to_str: } ::N impl
        ::Orderable { (Self Self -- bool) { drop2 3 exit } <: } ::N impl ";
    assert_eq!(run(&format!("{own}[1 N] print")), "error: no text\n --> main.sl:2:56");
    assert_eq!(run(&format!("{own}[1 N 2 N] sort drop")), "exit 3");
    for text in
        ["1 0 /", "2 -1 ^", "1 -1 shl", "[1] 1 at", "[1] 1 0 put", "\"x\" parse:u8", "-1 chr"]
    {
        assert!(run(text).starts_with("error: "), "{text}");
    }
}

#[test]
fn recursion_through_eval_stops_on_a_small_stack() {
    let checker = check("(--) { \"f\" reverse (--) eval 1 print } ::f fn f");
    let stop = rt::with_stack(1 << 20, || run_program(checker, None)).unwrap_err();
    assert!(format!("{stop:?}").contains("stack overflow"));
}

/// Gives the output, and how many functions and texts the checker has at the end.
fn run_texts(text: &str) -> (String, [usize; 2]) {
    rt::with_big_stack(|| {
        let checker = check(text);
        assert!(!checker.has_errors(), "{:#?}", checker.diagnostics);
        let main = checker.program.main.unwrap();
        let interpreter = super::Interpreter::new(checker, None);
        let run = || interpreter.caught(None, || interpreter.run(main, Vec::new()).map(drop));
        let (end, output) = rt::capture("", run);
        let program = interpreter.program();
        let texts = program.sources.files.iter().filter(|it| !it.text.is_empty()).count();
        (format!("{output}{end:?}"), [program.functions.len(), texts])
    })
}

#[test]
fn ever_new_texts_take_bounded_room() {
    let count = 3 * EVAL_TEXTS;
    let text = format!(r#"0 1 {count} {{ to_str " +" concat (i64 -- i64) eval }} for"#);
    let (output, sizes) = run_texts(&text);
    assert_eq!(output, format!("stack: {}\nOk(())", count * (count + 1) / 2));
    assert!(sizes.iter().all(|&size| size < EVAL_TEXTS + 100), "{sizes:?}");
}

#[test]
fn eviction_spares_what_texts_have_defined_and_those_that_run() {
    let text = format!(
        r#"(String --) {{ (--) eval }} ::do fn
        (--) {{ 1 {EVAL_TEXTS} {{ to_str " drop" concat do }} for }} ::churn fn
        "1 print" do  "(-- i64) {{ 7 }} ::seven fn" do  "2 print" do
        "churn churn 1 print seven print 1 0 / print" do"#
    );
    let (output, [_, texts]) = run_texts(&text);
    assert!(output.starts_with("1\n2\n1\n7\n") && output.contains("1 | churn churn"), "{output}");
    assert!(texts < EVAL_TEXTS + 100, "{texts}");
}
