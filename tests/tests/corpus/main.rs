//! Runs the corpus and the word table's examples in every way that SL can run.

mod case;
mod documentation;
mod embedded;
mod examples;
mod released;
mod sizes;

use case::{Case, report};
use sl_tests::{Batch, Outcome, Program};
use std::sync::LazyLock;

static CASES: LazyLock<Vec<Case>> = LazyLock::new(case::all);
static PROGRAMS: LazyLock<Vec<Program>> =
    LazyLock::new(|| CASES.iter().map(|case| case.program.clone()).collect());
static BATCH: LazyLock<Batch> = LazyLock::new(|| Batch::new("corpus", &PROGRAMS));

/// For each case, what the interpreter gives, if it can run it.
static INTERPRETED: LazyLock<Vec<Option<Outcome>>> = LazyLock::new(|| {
    CASES
        .iter()
        .map(|case| (!case.skips("interpreter")).then(|| case.program.interpret()))
        .collect()
});

#[test]
fn interpreted() {
    let runs = CASES.iter().zip(&*INTERPRETED);
    report(runs.filter_map(|(case, outcome)| Some((case, case.judge(outcome.as_ref()?)))));
}

#[test]
fn as_the_reference() {
    // With no pass, a tail call takes stack and a part is copied whenever it changes.
    let cases = CASES.iter().filter(|case| !case.skips("interpreter") && !case.skips("reference"));
    report(cases.map(|case| (case, case.judge(&case.program.reference()))));
}

#[test]
fn compiled() {
    let judge = |index: usize| {
        let outcome = BATCH.run(index).map_err(|fault| fault.to_string())?;
        CASES[index].judge(&outcome)?;
        match &INTERPRETED[index] {
            Some(other) if *other != outcome => Err(format!("{outcome:?}\ninterpreted: {other:?}")),
            _ => Ok(()),
        }
    };
    report(CASES.iter().enumerate().map(|(index, case)| (case, judge(index))));
}

/// The optimiser can turn recursion into loops, and must not change what happens.
#[test]
fn recursion_when_optimised() {
    let cases: Vec<_> = CASES.iter().filter(|case| case.name.starts_with("recursion:")).collect();
    let programs: Vec<_> = cases.iter().map(|case| case.program.clone()).collect();
    let batch = Batch::with_opt_level("corpus-optimised", &programs, 3);
    let judge = |index, case: &Case| case.judge(&batch.run(index).map_err(|it| it.to_string())?);
    report(cases.iter().enumerate().map(|(index, &case)| (case, judge(index, case))));
}

#[test]
fn no_case_gets_a_warning() {
    report(CASES.iter().map(|case| {
        let warnings = case.program.warnings();
        (case, if warnings.is_empty() { Ok(()) } else { Err(warnings) })
    }));
}

#[test]
fn the_rust_passes_clippy_in_both_editions() {
    for edition in ["2024", "2021"] {
        report(BATCH.clippy(edition).into_iter().map(|(index, text)| (&CASES[index], Err(text))));
    }
}

/// Each run has its own folder, thread and hash seeds.
#[test]
fn the_rust_is_the_same_bytes_twice() {
    report(CASES.iter().enumerate().map(|(index, case)| {
        let differs = BATCH
            .draft(index)
            .is_some_and(|rust| !case.program.draft().is_ok_and(|it| it.text == rust));
        (case, if differs { Err("the second run differs".into()) } else { Ok(()) })
    }));
}
