//! The stepper's two requests. Both run the whole program from its start, under the same conditions.
//!
//! [`record`] notes only which words run, so it is quick. [`inspect`] runs it again for the values at a
//! few of those steps. The page goes back and forth in these results, and the interpreter knows of neither.

mod instrument;
mod recorder;

use crate::offsets::Offsets;
use crate::project::Project;
use crate::run::{self, Conditions, Ending, Stream};
use instrument::Site;
use recorder::{Log, Recorder, State};
use serde::Serialize;
use sl_frontend::check::Checker;
use sl_frontend::ir::Options;
use sl_frontend::syntax::{self, Token, TokenKind};
use std::ops::Range;

const MOST_STEPS: usize = 500_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Recording {
    places: Vec<Place>,
    /// For each step, its index in `places`.
    steps: Vec<usize>,
    /// For each step, a number that is greater inside a call or a block than at the word that runs it.
    levels: Vec<usize>,
    /// Each write, with how many steps came before it.
    output: Vec<(usize, Stream, String)>,
    /// `None` if it has more steps than were recorded.
    ending: Option<Ending>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Place {
    range: [usize; 2],
    /// Whether the code has ended. The range is then the closing bracket, if there is one.
    is_end: bool,
}

pub fn record(project: &Project, conditions: Conditions) -> Recording {
    let (sites, log, ending) = replay(project, conditions, 0..0, MOST_STEPS);
    let offsets = Offsets::new(&project.code);
    let mut tokens = syntax::tokens(offsets.text);
    tokens.retain(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Comma));
    let places = sites.iter().map(|site| place(site, &tokens, &offsets)).collect();
    let Log { steps, levels, output, is_cut, .. } = log;
    Recording { places, steps, levels, output, ending: Some(ending).filter(|_| !is_cut) }
}

/// The states at these steps. Where the values are large, it gives only the first few.
pub fn inspect(project: &Project, conditions: Conditions, steps: Range<usize>) -> Vec<State> {
    replay(project, conditions, steps.clone(), steps.end).1.states
}

fn replay(
    project: &Project,
    conditions: Conditions,
    inspected: Range<usize>,
    most_steps: usize,
) -> (&'static [Site], Log, Ending) {
    let mut checker = match project.check(Options::default(), Checker::with_probes) {
        Ok(checker) => checker,
        Err(report) => return (&[], Log::default(), Ending::Refused { report }),
    };
    let sites = instrument::instrument(&mut checker, !inspected.is_empty()).leak();
    let recorder = Recorder::new(project, conditions, sites, inspected, most_steps);
    let ending = run::execute(checker, project, conditions, recorder);
    (sites, recorder.finish(), ending)
}

fn place(site: &Site, tokens: &[Token], offsets: &Offsets) -> Place {
    let is_end = site.span.start == site.span.end;
    let next = tokens.get(tokens.partition_point(|token| token.span.start < site.span.end));
    let closing = next.filter(|token| is_end && matches!(token.kind, TokenKind::Close(_)));
    let span = closing.map_or(site.span, |token| token.span);
    Place { range: offsets.range(&(span.start as usize..span.end as usize)), is_end }
}
