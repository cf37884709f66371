//! Cuts code out of a program for as long as its fault stays.

use crate::comparison::{Verdict, compare};
use crate::{Fault, Program, tokens};
use std::collections::HashSet;
use std::ops::Range;

/// How many cuts share a rustc run.
const CUTS_PER_ROUND: usize = 16;
const MOST_ROUNDS: usize = 20;

/// How many words or brackets one cut takes, unless it takes whole lines.
const LONGEST_CUT: usize = 9;

/// Gives a smaller program with the same symptom, and its verdict. `name` is for the batches.
pub fn reduce(name: &str, program: &Program, mut verdict: Verdict) -> (Program, Verdict) {
    let symptom = verdict.symptom();
    let needs_rustc = !matches!(verdict, Verdict::Failed(Fault::Panicked(_)));
    let judge = |programs: &[Program]| match needs_rustc {
        true => compare(name, programs),
        false => programs.iter().map(emission).collect(),
    };
    let mut pieces = tokens::split(&program.text);
    let mut tried = HashSet::new();
    for _ in 0..MOST_ROUNDS {
        let without = |cuts: &[Range<usize>]| Program {
            text: tokens::join(remaining(&pieces, cuts)),
            ..program.clone()
        };
        let mut cuts: Vec<Range<usize>> = Vec::new();
        for cut in possible_cuts(&pieces) {
            let is_apart = cuts.iter().all(|it| it.end <= cut.start || cut.end <= it.start);
            let identity = (pieces[cut.start].as_ptr(), pieces[cut.end - 1].as_ptr(), cut.len());
            if cuts.len() < CUTS_PER_ROUND && is_apart && tried.insert(identity) {
                let smaller = without(std::slice::from_ref(&cut));
                let is_promising = match needs_rustc {
                    true => smaller.checked(|_| ()).is_ok(),
                    false => emission(&smaller).symptom() == symptom,
                };
                cuts.extend(is_promising.then_some(cut));
            }
        }
        if cuts.is_empty() {
            break;
        }
        let mut alone = judge(&cuts.chunks(1).map(without).collect::<Vec<_>>()).into_iter();
        cuts.retain(|_| alone.next().is_some_and(|it| it.symptom() == symptom));
        // Mostly all the cuts that work alone work together.
        for count in (1..=cuts.len()).rev() {
            let together = judge(&[without(&cuts[..count])]).remove(0);
            if together.symptom() == symptom {
                (pieces, verdict) = (remaining(&pieces, &cuts[..count]), together);
                break;
            }
        }
    }
    (Program { text: tokens::join(pieces), ..program.clone() }, verdict)
}

/// The verdict as far as it can be had without rustc.
fn emission(program: &Program) -> Verdict {
    program.rust().map_or_else(Verdict::Failed, |_| Verdict::Endless)
}

fn remaining<'a>(pieces: &[&'a str], cuts: &[Range<usize>]) -> Vec<&'a str> {
    let kept = (0..pieces.len()).filter(|index| !cuts.iter().any(|cut| cut.contains(index)));
    kept.map(|index| pieces[index]).collect()
}

/// Runs of pieces with balanced brackets, the longest first.
fn possible_cuts(pieces: &[&str]) -> Vec<Range<usize>> {
    let is_edge = |index: usize| {
        index == 0
            || pieces[index - 1].contains('\n')
            || pieces.get(index).is_none_or(|piece| piece.starts_with('}'))
    };
    let mut cuts = Vec::new();
    for start in 0..pieces.len() {
        let ends = std::iter::successors(Some(start), |&end| tokens::group_end(pieces, end));
        let ends = ends.enumerate().skip(1);
        let ends =
            ends.filter(|&(count, end)| count <= LONGEST_CUT || is_edge(start) && is_edge(end));
        cuts.extend(ends.map(|(_, end)| start..end));
    }
    cuts.sort_by_key(|cut| std::cmp::Reverse(cut.len()));
    cuts
}
