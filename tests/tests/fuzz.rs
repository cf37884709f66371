//! No mutated program makes the compiler panic or hang, and those that it accepts compile and do the
//! same in both back ends.
//!
//! For a long run:
//!
//! ```text
//! SL_MINUTES=20 SL_SEED=7 cargo test -p sl-tests --test fuzz -- --nocapture
//! ```
//!
//! A faulty program is saved under `target/tmp/fuzz` and reduced, unless `SL_REDUCE=0`.

use sl_tests::comparison::{Verdict, compare};
use sl_tests::dice::Dice;
use sl_tests::findings::{Findings, setting};
use sl_tests::{Fault, Program, generator, mutation};
use std::collections::HashSet;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

const MUTANTS_PER_ROUND: usize = 1500;
const COMPILED_PER_ROUND: usize = 120;

/// Far above what the slowest refusal takes, that of an endless constant.
const HANG: Duration = Duration::from_secs(300);

/// A program that has one of these in it is checked, but never run: it could touch a file, or it
/// needn't do the same twice.
const NOT_RUN: [&str; 7] = ["write", "extern", "read", "rand", "now", "env", "list_dir"];

#[test]
fn mutated_programs_are_refused_or_work() {
    let (seed, minutes) = (setting("SL_SEED", 0), setting("SL_MINUTES", 0));
    let (mut dice, seeds) = (Dice::new(seed), mutation::seeds());
    let mut findings = Findings::new("fuzz");
    let (mut mutants, mut accepted, mut agreed) = (0, 0, 0);
    let start = Instant::now();
    while mutants == 0 || start.elapsed().as_secs() < minutes * 60 {
        let (mut labels, mut sample, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for _ in 0..MUTANTS_PER_ROUND {
            mutants += 1;
            let label = format!("{seed}-{mutants}");
            let [original, donor] = [(); 2].map(|()| match dice.chance(15) {
                true => Program::new(generator::program(dice.below(1 << 31) as u64).text),
                false => dice.pick(&seeds),
            });
            let text = mutation::mutate(&original.text, &donor.text, &mut dice);
            let is_new = !text.split_whitespace().eq(original.text.split_whitespace());
            let mutant = Program { text, patience: Some(Duration::from_secs(3)), ..original };
            match translate(&mutant) {
                None => panic!("{} hangs", findings.save(&label, &mutant.text)),
                Some(Err(Fault::Refused(_))) => {}
                Some(Err(fault)) => findings.note(&label, &mutant, Verdict::Failed(fault)),
                Some(Ok(rust)) => {
                    accepted += 1;
                    let has_room = sample.len() < COMPILED_PER_ROUND;
                    if has_room && is_new && may_run(&mutant) && seen.insert(rust) {
                        labels.push(label);
                        sample.push(mutant);
                    }
                }
            }
        }
        let verdicts = compare(&format!("fuzz-{seed}"), &sample);
        for ((label, mutant), verdict) in labels.iter().zip(&sample).zip(verdicts) {
            agreed += usize::from(matches!(verdict, Verdict::Agreed(_)));
            findings.note(label, mutant, verdict);
        }
        eprintln!("{mutants} mutants, {accepted} accepted, {agreed} run and agree");
    }
    findings.assert_none();
    assert!(agreed > 0, "no mutant got as far as a run");
}

/// Checks it, renders its errors or emits its Rust. Gives `None` if that doesn't end.
fn translate(program: &Program) -> Option<Result<String, Fault>> {
    let (sender, receiver) = mpsc::channel();
    let program = program.clone();
    thread::spawn(move || sender.send(program.rust()));
    receiver.recv_timeout(HANG).ok()
}

fn may_run(program: &Program) -> bool {
    let modules = program.files.iter().map(|(_, content)| String::from_utf8_lossy(content));
    let mut texts = modules.chain([program.text.as_str().into()]);
    !texts.any(|text| NOT_RUN.iter().any(|word| text.contains(word)))
}
