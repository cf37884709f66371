//! Every small function of some kinds does in both back ends what the reference does.
//!
//! For a long run:
//!
//! ```text
//! SL_SIZE=4 SL_STYLES=3 cargo test --release -p sl-tests --test enumeration -- --nocapture
//! ```

use sl_tests::comparison::{Verdict, compare};
use sl_tests::enumeration::{
    Case, Family, aliasing, carried, chains, control, exits, loops, operands, outputs, owners,
    ranges, typed,
};
use sl_tests::findings::{Findings, setting};

const CASES_PER_PROGRAM: usize = 100;
const CASES_PER_BATCH: usize = 25 * CASES_PER_PROGRAM;

#[test]
fn nestings_of_branches_loops_and_jumps() {
    check(&control::family(setting("SL_SIZE", 3) as usize, setting("SL_STYLES", 1) as usize));
}

#[test]
fn orders_of_changes_on_two_paths() {
    check(&aliasing::family(setting("SL_STYLES", 1) as usize));
}

#[test]
fn pairs_of_operands() {
    check(&operands::family());
}

#[test]
fn shuffles_around_a_jump() {
    check(&carried::family());
}

#[test]
fn exits_out_of_changes_in_place() {
    check(&exits::family());
}

#[test]
fn chains_of_sequence_words() {
    check(&chains::family());
}

#[test]
fn journeys_of_typed_blocks() {
    check(&typed::family());
}

#[test]
fn changes_beside_an_old_owner() {
    check(&owners::family(setting("SL_STYLES", 1) as usize));
}

#[test]
fn loops_over_rows_fields_and_pieces() {
    check(&loops::family());
}

#[test]
fn arithmetic_within_ranges() {
    check(&ranges::family());
}

fn check(family: &Family) {
    let name = format!("enumeration-{}", family.name);
    let mut findings = Findings::new(&name);
    eprintln!("{name}: {} functions", family.cases.len());
    for batch in family.cases.chunks(CASES_PER_BATCH) {
        let programs: Vec<_> =
            batch.chunks(CASES_PER_PROGRAM).map(|it| family.program(it)).collect();
        for (cases, verdict) in batch.chunks(CASES_PER_PROGRAM).zip(compare(&name, &programs)) {
            let Verdict::Agreed(outcome) = verdict else {
                report(family, cases, &name, &mut findings);
                panic!("{}", verdict.describe());
            };
            let outputs = outputs(&outcome.stdout);
            assert_eq!(outputs.len(), cases.len(), "{outcome:?}");
            for (case, output) in cases.chunks(1).zip(outputs) {
                let is_right = case[0].expected.as_ref().is_none_or(|it| it == output);
                assert!(is_right, "the model differs:\n{}\n{output}", family.program(case).text);
            }
        }
    }
}

/// Shows the cases that fail alone.
fn report(family: &Family, cases: &[Case], name: &str, findings: &mut Findings) {
    let programs: Vec<_> = cases.chunks(1).map(|case| family.program(case)).collect();
    for (index, verdict) in compare(name, &programs).into_iter().enumerate() {
        findings.note(&index.to_string(), &programs[index], verdict);
    }
}
