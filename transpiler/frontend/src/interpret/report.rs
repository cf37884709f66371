//! Diagnostics, evaluated texts and calls as plain text, for the message of a run-time error.

use super::code::Place;
use crate::diagnostic::Diagnostic;
use crate::source::{Sources, Span};
use std::rc::Rc;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;

/// How many of a text's errors are shown.
const MOST_ERRORS: usize = 5;

/// The errors, without the first one's `error: `. `own` is the position that will follow them.
pub(super) fn errors(sources: &Sources, diagnostics: &[Diagnostic], own: &str) -> String {
    let errors = diagnostics.iter().filter(|it| it.is_error()).take(MOST_ERRORS);
    let text = errors.map(|error| one_error(sources, error, own)).collect::<Vec<_>>();
    let in_text = diagnostics.iter().any(|it| !sources.file(it.span.file).loaded);
    text.join("\nerror: ") + if in_text { "\nnote: in the text of this `eval`" } else { "" }
}

fn one_error(sources: &Sources, error: &Diagnostic, own: &str) -> String {
    let place = |span: Span| (sources.position(span) != own).then(|| excerpt(sources, span));
    let mut lines = vec![error.message.clone()];
    lines.extend(place(error.span));
    if let Some(stacks) = &error.stacks {
        lines.push(format!("  = wanted: {}", stacks.wanted));
        lines.push(format!("  =  found: {}", stacks.found));
    }
    for note in &error.notes {
        lines.push(format!("note: {}", note.message));
        lines.extend(note.span.and_then(place));
    }
    lines.extend(error.hints.iter().map(|hint| format!("help: {hint}")));
    lines.join("\n")
}

/// The position, its line, and a mark under the span.
pub(super) fn excerpt(sources: &Sources, span: Span) -> String {
    let file = sources.file(span.file);
    let number = file.line_of(span.start);
    let start = span.start as usize;
    let before = &file.text[file.line_start(number)..start];
    let skipped = before.chars().count().saturating_sub(CONTEXT);
    let before: String =
        (skipped > 0).then_some('…').into_iter().chain(before.chars().skip(skipped)).collect();
    let rest = shorten(file.text[start..].lines().next().unwrap_or(""));
    let marked = sources.text(span).chars().take(rest.chars().count()).count().max(1);
    let margin = " ".repeat(number.to_string().len());
    let indent: String = before.chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
    let (position, marks) = (sources.position(span), "^".repeat(marked));
    format!("{margin}--> {position}\n{number} | {before}{rest}\n{margin} | {indent}{marks}")
}

/// The start of a text, on one line.
pub(super) fn shorten(text: &str) -> String {
    let mut chars = text.chars().map(|it| if it == '\n' { ' ' } else { it });
    let start: String = chars.by_ref().take(CONTEXT).collect();
    if chars.next().is_some() { start + "…" } else { start }
}

/// The calls that have led to a run-time error, the innermost first.
#[derive(Default)]
pub(super) struct Calls {
    shown: Vec<(Rc<str>, Span)>,
    others: usize,
}

impl Calls {
    const MOST_SHOWN: usize = 20;

    /// The places are that of a failure, and then those of the calls in progress.
    pub fn extend(&mut self, places: &mut dyn Iterator<Item = &Place>) {
        let mut callee: Option<&Rc<str>> = None;
        for place in places.flat_map(|it| std::iter::successors(Some(it), |it| it.call.as_deref()))
        {
            match callee {
                Some(name) if self.shown.len() < Self::MOST_SHOWN => {
                    self.shown.push((name.clone(), place.span));
                }
                Some(_) => self.others += 1,
                None => {}
            }
            callee = place.function.as_ref();
        }
    }

    /// The lines that follow the error's position.
    pub fn text(&self, sources: &Sources) -> String {
        let line = |(name, span): &(Rc<str>, Span)| {
            format!("\n  in `{name}`, called at {}", sources.position(*span))
        };
        let others = match self.others {
            0 => String::new(),
            1 => "\n  and in 1 more call".into(),
            count => format!("\n  and in {count} more calls"),
        };
        self.shown.iter().map(line).collect::<String>() + &others
    }
}
