//! Generated programs pass the checker, compile with no warning, and do the same in both back ends.
//!
//! For a long run:
//!
//! ```text
//! SL_PROGRAMS=5000 SL_SEED=7 cargo test -p sl-tests --test differential -- --nocapture
//! ```
//!
//! A faulty program is saved under `target/tmp/differential` and reduced, unless `SL_REDUCE=0`.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, TestRunner};
use sl_tests::comparison::{Verdict, compare};
use sl_tests::dice::seeded_rng;
use sl_tests::findings::{Findings, setting};
use sl_tests::{Program, generator};
use std::time::Duration;

/// How many programs share a rustc run.
const BATCH: usize = 100;

#[test]
fn generated_programs_compile_and_agree() {
    let (count, seed) = (setting("SL_PROGRAMS", 100) as usize, setting("SL_SEED", 0));
    let mut runner = TestRunner::new_with_rng(Config::default(), seeded_rng(seed));
    let strategy = generator::programs();
    let mut findings = Findings::new("differential");
    let (mut agreed, mut failing, mut endless, mut lines) = (0, 0, 0, 0);
    for start in (0..count).step_by(BATCH) {
        let end = count.min(start + BATCH);
        let (numbers, programs): (Vec<_>, Vec<_>) = (start..end)
            .map(|_| strategy.new_tree(&mut runner).unwrap().current())
            .map(|(number, text)| {
                (number, Program { patience: Some(Duration::from_secs(60)), ..Program::new(text) })
            })
            .unzip();
        let verdicts = compare(&format!("differential-{seed}"), &programs);
        for ((number, program), verdict) in numbers.iter().zip(&programs).zip(verdicts) {
            match verdict {
                Verdict::Agreed(outcome) => {
                    agreed += 1;
                    failing += usize::from(outcome.status != Some(0));
                    lines += outcome.stdout.lines().count();
                }
                Verdict::Endless => {
                    endless += 1;
                    eprintln!(
                        "== {}: it didn't end",
                        findings.save(&number.to_string(), &program.text)
                    );
                }
                fault => findings.note(&number.to_string(), program, fault),
            }
        }
        eprintln!("{agreed} of {end} agree: {lines} lines, {failing} run-time errors or exits");
    }
    findings.assert_none();
    assert_eq!(endless, 0, "every generated program must end");
}

#[test]
fn one_number_gives_one_program() {
    assert_eq!(generator::program(1), generator::program(1));
    assert_ne!(generator::program(1), generator::program(2));
}
