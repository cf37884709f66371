//! The checker's diagnostics as they are shown in the main file, and the edits that mend them.
//! It knows no protocol.

use super::target::Target;
use super::{Analysis, Location, MAIN, Settings, TOO_MANY_STEPS};
use crate::edit::{Edit, line_start, range_of};
use sl_frontend::check::{Checker, Finding};
use sl_frontend::diagnostic::{Diagnostic, Lint};
use sl_frontend::source::{Loader, Sources, Span};
use std::ops::Range;

/// A person reads no further than this.
const MOST_SHOWN: usize = 500;

/// The body of an added arm. It doesn't return, so it goes with whatever the other arms leave.
const UNWRITTEN: &str = "{ \"not written yet\" fail }";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Hint,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub range: Range<usize>,
    pub severity: Severity,
    pub lint: Option<Lint>,
    /// With its stacks, its hints and the notes that have no place, a line each.
    pub message: String,
    pub related: Vec<(Location, String)>,
    pub fix: Option<Action>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action {
    pub title: String,
    pub edit: Edit,
}

impl Analysis {
    /// What `slc check` says of the text as it was given, and any advice. Errors come first.
    pub fn problems(&self, loader: &mut dyn Loader, settings: &Settings) -> Vec<Problem> {
        let Some(file) = &self.unmended else { return self.problems_of(&self.checker, settings) };
        let mut checker = super::new_checker(settings).check(&file.name, &file.text, loader);
        (settings.check_further)(&mut checker);
        self.problems_of(&checker, settings)
    }

    fn problems_of(&self, checker: &Checker, settings: &Settings) -> Vec<Problem> {
        let sources = &checker.program.sources;
        let mut problems = Vec::<Problem>::new();
        for diagnostic in &checker.diagnostics {
            let is_sure = diagnostic.is_error() && !diagnostic.message.ends_with(TOO_MANY_STEPS);
            let severity = if is_sure { Severity::Error } else { Severity::Warning };
            if diagnostic.span.file == MAIN {
                problems.push(problem(diagnostic, severity, sources));
            } else if is_sure {
                self.add_foreign(diagnostic, sources, &mut problems);
            }
        }
        if !checker.has_errors() {
            let advice = (settings.advise)(&checker.program).into_iter();
            let own = advice.filter(|it| it.span.file == MAIN);
            problems.extend(own.map(|it| problem(&it, Severity::Hint, sources)));
        }
        problems.sort_by_key(|it| it.severity);
        problems.truncate(MOST_SHOWN);
        problems
    }

    /// An error in a module shows at the call that causes it, or else once at the module's `use`.
    fn add_foreign(&self, diagnostic: &Diagnostic, sources: &Sources, problems: &mut Vec<Problem>) {
        let file = &sources.file(diagnostic.span.file).name;
        let call = diagnostic.notes.iter().filter_map(|it| it.span).find(|it| it.file == MAIN);
        let range = range_of(call.or_else(|| self.use_of(file)).unwrap_or_default());
        let place = (Location::new(sources, diagnostic.span), diagnostic.message.clone());
        if let Some(earlier) = problems.iter_mut().find(|it| it.range == range) {
            return earlier.related.push(place);
        }
        let mut problem = problem(diagnostic, Severity::Error, sources);
        problem.related.insert(0, place);
        let name = file.rsplit('/').next().unwrap_or(file);
        let message = format!("in `{name}`: {}", problem.message);
        problems.push(Problem { range, message, fix: None, ..problem });
    }

    /// The `use` in the main file that leads to this file, maybe through others.
    fn use_of(&self, name: &str) -> Option<Span> {
        let mut file = self.files().find(|it| it.1.name == name)?.0;
        loop {
            // A file is read after the first that uses it, so this ends.
            let mut all = self.occurrences.iter();
            let first = all.find(|it| it.target == Target::File(file) && it.span.file < file)?;
            if first.span.file == MAIN {
                return Some(first.span);
            }
            file = first.span.file;
        }
    }

    /// For the innermost `match` around this offset that lacks arms.
    pub fn add_missing_arms(&self, offset: usize) -> Option<Action> {
        let text = &*self.main_file().text;
        let lacking = self.index.findings.iter().filter_map(|(span, finding)| {
            let (Finding::MissingArms(patterns), MAIN) = (finding, span.file) else { return None };
            let block = range_of(*span);
            let end = text[block.end..]
                .trim_start()
                .strip_prefix("match")
                .map_or(block.end, |it| text.len() - it.len());
            (block.start..=end).contains(&offset).then_some((block, patterns))
        });
        let (block, patterns) = lacking.min_by_key(|(block, _)| block.len())?;
        let inside = text[block.clone()].strip_suffix('}').unwrap_or(&text[block.clone()]);
        let (end, is_one_line) = (block.start + inside.trim_end().len(), !inside.contains('\n'));
        let arms = patterns.iter().map(|pattern| format!("{pattern} => {UNWRITTEN}"));
        let outer = indentation(text, block.start);
        let edit = if is_one_line && inside.trim_end() == "{" {
            let arms = String::from_iter(arms.map(|arm| format!("\n{outer}    {arm}")));
            Edit { range: end..block.start + inside.len(), text: format!("{arms}\n{outer}") }
        } else if is_one_line {
            Edit::insert(end, String::from_iter(arms.map(|arm| format!(" {arm}"))))
        } else {
            Edit::insert(end, String::from_iter(arms.map(|arm| format!("\n{outer}    {arm}"))))
        };
        Some(Action { title: "Add the missing arms".into(), edit })
    }
}

fn indentation(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn problem(diagnostic: &Diagnostic, severity: Severity, sources: &Sources) -> Problem {
    let (mut message, mut related) = (diagnostic.message.clone(), Vec::new());
    if let Some(stacks) = &diagnostic.stacks {
        message += &format!("\nwanted: {}\n found: {}", stacks.wanted, stacks.found);
    }
    for note in &diagnostic.notes {
        match note.span.filter(|span| sources.file(span.file).loaded) {
            Some(span) => related.push((Location::new(sources, span), note.message.clone())),
            None => message += &format!("\nnote: {}", note.message),
        }
    }
    message.extend(diagnostic.hints.iter().map(|hint| format!("\nhint: {hint}")));
    let fix = diagnostic.fix.as_ref().filter(|fix| fix.span.file == MAIN).map(|fix| {
        let title = match (sources.text(fix.span), fix.text.trim()) {
            ("", "") => "Insert a space".into(),
            ("", new) => format!("Insert `{new}`"),
            (old, "") => format!("Remove `{old}`"),
            (old, new) => format!("Change `{old}` to `{new}`"),
        };
        Action { title, edit: Edit { range: range_of(fix.span), text: fix.text.clone() } }
    });
    Problem {
        range: range_of(diagnostic.span),
        severity,
        lint: diagnostic.lint,
        message,
        related,
        fix,
    }
}
