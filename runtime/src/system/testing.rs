//! Runs SL tests: for `slc test`, with a report like that of `cargo test`, and inside `#[test]`s.

use super::printing::{emit, print};
use super::program::capture;
use super::random::forget_seed;
use crate::process::output::{flush, on_closed_output};
use crate::process::stack::with_big_stack;
use crate::process::{Failure, Stop, catch_stop};
use std::cell::Cell;

pub struct Test<'a> {
    /// With its modules and suites, joined by `::`.
    pub name: &'a str,
    /// Whether it is a `test_error`.
    pub expects_error: bool,
    pub at: &'a str,
    pub code: &'a dyn Fn(),
}

thread_local! {
    /// Which run of a test with hooks this is, and how many follow the first.
    static PARTS: Cell<(i64, i64)> = const { Cell::new((0, 0)) };
    static IN_SETUP: Cell<bool> = const { Cell::new(false) };
}

/// The first call in a test with hooks. Gives 0 when the test is to run, and then the number of each teardown.
pub fn test_part(teardowns: i64) -> i64 {
    let (part, _) = PARTS.get();
    PARTS.set((part, teardowns));
    IN_SETUP.set(true);
    part
}

pub fn setup_done() {
    IN_SETUP.set(false);
}

/// Runs a test and its teardowns, and says why it failed if it did.
fn verdict(code: &dyn Fn(), expects_error: bool, at: &str) -> Result<(), String> {
    forget_seed();
    PARTS.set((0, 0));
    IN_SETUP.set(false);
    // An error in a hook is never the expected one.
    let mut verdict = judged(catch_stop(code), expects_error && !IN_SETUP.get(), at);
    for part in 1..=PARTS.get().1 {
        PARTS.set((part, 0));
        verdict = verdict.and(judged(catch_stop(code), false, at));
    }
    verdict
}

fn judged(outcome: Result<(), Stop>, expects_error: bool, at: &str) -> Result<(), String> {
    let cause = match (outcome, expects_error) {
        (Ok(()), false) | (Err(Stop::Failed(_)), true) => return Ok(()),
        (Err(Stop::Failed(failure)), false) if !failure.at.is_empty() => {
            return Err(failure.to_string());
        }
        (Err(Stop::Failed(failure)), false) => failure.cause,
        (Err(Stop::Exited(status)), _) => format!("the test ended with `exit`, status {status}"),
        (Ok(()), true) => "the test expects a run-time error, but there was none".to_owned(),
    };
    Err(Failure { cause, at: at.to_owned() }.to_string())
}

/// Runs the tests whose names contain `filter`, prints the report, and says whether all passed.
/// They have no input, and what one prints is shown only if it fails.
pub fn run_tests(tests: &[Test], filter: &str) -> bool {
    // The status is the verdict on all the tests, also if nobody reads the report.
    let outer = on_closed_output(None);
    let chosen: Vec<&Test> = tests.iter().filter(|test| test.name.contains(filter)).collect();
    print(&format!("running {} test{}", chosen.len(), if chosen.len() == 1 { "" } else { "s" }));
    let mut failures = Vec::new();
    for test in &chosen {
        // If it never ends, its name is the last thing shown.
        emit(&format!("test {} ... ", test.name));
        flush();
        let (verdict, mut output) = capture("", || verdict(test.code, test.expects_error, test.at));
        print(if verdict.is_ok() { "ok" } else { "FAILED" });
        if let Err(report) = verdict {
            if !output.is_empty() && !output.ends_with('\n') {
                output.push('\n');
            }
            failures.push(format!("\n---- {} ----\n{output}{report}", test.name));
        }
    }

    if !failures.is_empty() {
        print("\nfailures:");
        failures.iter().for_each(print);
    }
    if chosen.len() < tests.len() {
        print(&format!("\n{} filtered out", tests.len() - chosen.len()));
    }
    let result = if failures.is_empty() { "ok" } else { "FAILED" };
    let (passed, failed) = (chosen.len() - failures.len(), failures.len());
    print(&format!("\ntest result: {result}. {passed} passed; {failed} failed"));
    flush();
    on_closed_output(outer);
    failures.is_empty()
}

/// The body of the `#[test]` for a `test`.
#[track_caller]
pub fn test(code: fn()) {
    run_in_cargo(code, false, crate::here());
}

#[track_caller]
pub fn placed_test(code: fn(), at: &str) {
    run_in_cargo(code, false, at);
}

/// The body of the `#[test]` for a `test_error`.
#[track_caller]
pub fn test_error(code: fn()) {
    run_in_cargo(code, true, crate::here());
}

#[track_caller]
pub fn placed_test_error(code: fn(), at: &str) {
    run_in_cargo(code, true, at);
}

#[track_caller]
fn run_in_cargo(code: fn(), expects_error: bool, at: &str) {
    if let Err(report) = with_big_stack(|| verdict(&code, expects_error, at)) {
        panic!("{report}");
    }
}
