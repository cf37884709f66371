//! Generated programs pass the checker, compile with no warning, and do in both back ends what the
//! reference does.
//!
//! For a long run:
//!
//! ```text
//! SL_PROGRAMS=5000 SL_SEED=7 cargo test -p sl-tests --test differential -- --nocapture
//! ```
//!
//! `SL_LIBRARIES` says how many more go through clippy as items of a library.
//! A faulty program is saved under `target/tmp/differential` and reduced, unless `SL_REDUCE=0`.

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, TestRunner};
use sl_frontend::ir::Mode;
use sl_tests::comparison::{Verdict, compare};
use sl_tests::dice::seeded_rng;
use sl_tests::findings::{Findings, setting};
use sl_tests::generator::Generated;
use sl_tests::{Package, Program, generator};
use sl_transpiler::emit::{self, Linkage, Target};
use std::time::Duration;

/// How many programs share a rustc run.
const BATCH: usize = 100;

/// Each with its number, and how many functions it has.
fn generated(seed: u64) -> impl Iterator<Item = ((u64, usize), Program)> {
    let mut runner = TestRunner::new_with_rng(Config::default(), seeded_rng(seed));
    std::iter::repeat_with(move || {
        let Generated { number, text, function_count } =
            generator::programs().new_tree(&mut runner).unwrap().current();
        (
            (number, function_count),
            Program { patience: Some(Duration::from_secs(60)), ..Program::new(text) },
        )
    })
}

#[test]
fn generated_programs_compile_and_agree() {
    let (count, seed) = (setting("SL_PROGRAMS", 100) as usize, setting("SL_SEED", 0));
    let mut generated = generated(seed);
    let mut findings = Findings::new("differential");
    let (mut agreed, mut failing, mut endless, mut functions, mut lines) = (0, 0, 0, 0, 0);
    for start in (0..count).step_by(BATCH) {
        let end = count.min(start + BATCH);
        let (numbers, programs): (Vec<_>, Vec<_>) = generated.by_ref().take(end - start).unzip();
        let verdicts = compare(&format!("differential-{seed}"), &programs);
        for (((number, function_count), program), verdict) in
            numbers.iter().zip(&programs).zip(verdicts)
        {
            match verdict {
                Verdict::Agreed(outcome) => {
                    agreed += 1;
                    // A program that stops early may not have called them all.
                    if outcome.status == Some(0) {
                        functions += function_count
                    } else {
                        failing += 1
                    }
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
        eprintln!(
            "{agreed} of {end} agree: {lines} lines, {failing} run-time errors or exits, \
             and {functions} functions in the others"
        );
    }
    findings.assert_none();
    assert_eq!(endless, 0, "every generated program must end");
}

/// As a macro or a build script gives them, with Rust's types at the boundary.
#[test]
fn generated_programs_compile_as_items() {
    let (count, seed) = (setting("SL_LIBRARIES", 30) as usize, setting("SL_SEED", 0));
    let package = Package::new(&format!("differential-items-{seed}"));
    package.configure("2018", &["sl-runtime", "sl-frontend"], 0);
    let findings = Findings::new("differential");
    let mut root = "#![deny(warnings)]\n".to_owned();
    for ((number, _), program) in generated(!seed).take(count) {
        let target = Target::Items { module: "__sl".into() };
        let program = Program { shows_stack: false, mode: Mode::Library, ..program };
        let path = findings.save(&format!("items/{number}"), &program.text);
        let rust = program.checked(|it| emit::file(it, &target, Linkage::Crates));
        let rust = rust.unwrap_or_else(|fault| panic!("{path}: {fault}"));
        package.write(&format!("src/p{number}.rs"), rust);
        root += &format!("pub mod p{number};\n");
    }
    package.write("src/lib.rs", root);
    let errors: String =
        package.module_errors("clippy").into_iter().map(|(_, text)| text).collect();
    assert!(errors.is_empty(), "{errors}\nThe programs are in target/tmp/differential/items.");
}

#[test]
fn one_number_gives_one_program() {
    assert_eq!(generator::program(1), generator::program(1));
    assert_ne!(generator::program(1).text, generator::program(2).text);
}
