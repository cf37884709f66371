//! What an editor shows about one file, worked out from its text and a loader for its modules.
//!
//! Half-typed text is first completed by [`mending`]. The checker then gives the stacks, [`symbols`]
//! the definitions and [`occurrences`] what each name means. The other modules answer one request each.
//!
//! A text has LF line ends and no byte-order mark, and places are byte offsets. It knows no protocol.
//! As the checker does, it recurses deeply, so call it on a big stack.

mod brackets;
mod completion;
mod describe;
mod hints;
mod mending;
mod occurrences;
mod problems;
mod rename;
mod symbols;
mod target;
#[cfg(test)]
mod tests;

pub use completion::{Completion, Completions, complete};
pub use problems::{Action, Problem, Severity};
pub use rename::Project;
pub use symbols::{Kind, Symbol, SymbolId};

pub(crate) use occurrences::Occurrence;
pub(crate) use target::Target;

use crate::edit::{line_start, range_of};
use mending::Draft;
use sl_frontend::check::{Cancellation, Checker, ConstFault, Index, Named};
use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::interpret::evaluate_constant_within;
use sl_frontend::ir::{FnId, Literal, ModuleId, Options, Program};
use sl_frontend::source::{FileId, Loader, SourceFile, Sources, Span};
use std::collections::HashSet;
use std::ops::Range;
use symbols::Symbols;

const MAIN: FileId = FileId(0);

/// Far fewer than the compiler allows, as constants are computed again after each key.
const CONST_STEPS: u64 = 3_000_000;

const TOO_MANY_STEPS: &str = "it takes too long for the editor, so only `slc check` can tell";

#[derive(Clone)]
pub struct Settings {
    pub is_cancelled: Option<Cancellation>,
    /// Adds the faults that the front end can't find: those of the Rust in an `extern`.
    pub check_further: fn(&mut Checker),
    /// Remarks on a program with no errors, which are shown as faint hints.
    pub advise: fn(&Program) -> Vec<Diagnostic>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { is_cancelled: None, check_further: |_| {}, advise: sl_frontend::passes::copies }
    }
}

/// A place in the file that a loader knows by this name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: String,
    pub start: usize,
    pub end: usize,
}

impl Location {
    fn new(sources: &Sources, span: Span) -> Location {
        let Range { start, end } = range_of(span);
        Location { file: sources.file(span.file).name.clone(), start, end }
    }
}

/// A file and its modules, checked. All its places are those of the text as it was given.
pub struct Analysis {
    /// It has seen the mended text, and so has its own places in the main file.
    checker: Checker,
    /// The text as it was given, if that had to be mended.
    unmended: Option<SourceFile>,
    index: Index,
    symbols: Symbols,
    /// In the order of their places.
    occurrences: Vec<Occurrence>,
    /// The local names that hold at the word that stands for the cursor, innermost last.
    names_at_cursor: Vec<SymbolId>,
}

impl Analysis {
    pub fn new(name: &str, text: &str, loader: &mut dyn Loader, settings: &Settings) -> Analysis {
        let draft = Draft::new(text, &brackets::nest(text));
        Analysis::of_draft(text, &draft, check(name, &draft, None, loader, settings))
    }

    /// What `line_hints` of a new analysis would give. It is quicker, as it checks only what matters there.
    pub fn line_hints_alone(
        (name, text): (&str, &str),
        range: Range<usize>,
        loader: &mut dyn Loader,
        settings: &Settings,
    ) -> Vec<(usize, String)> {
        let draft = Draft::new(text, &brackets::nest(text));
        let focus = line_start(text, range.start)..range.end;
        Analysis::of_draft(text, &draft, check(name, &draft, Some(focus), loader, settings))
            .line_hints(range)
    }

    /// For a program that has been checked with an index.
    pub fn of_checked(checker: Checker, index: Index) -> Analysis {
        Analysis::of_draft("", &Draft::default(), (checker, index))
    }

    fn of_draft(text: &str, draft: &Draft, (checker, mut index): (Checker, Index)) -> Analysis {
        let mut symbols = Symbols::collect(&checker, &index);
        let (mut occurrences, names_at_cursor) = occurrences::find(&checker, &index, &mut symbols);
        let unmended = draft.is_mended.then(|| {
            index.entries.retain_mut(|it| draft.restore(&mut it.span));
            index.findings.retain_mut(|it| draft.restore(&mut it.0));
            occurrences.retain_mut(|it| draft.restore(&mut it.span));
            symbols.restore(|span| draft.restore(span));
            let mut sources = Sources::default();
            sources.add(&checker.program.sources.files[0].name, text, true);
            sources.files.remove(0)
        });
        Analysis { checker, unmended, index, symbols, occurrences, names_at_cursor }
    }

    pub fn main_file(&self) -> &SourceFile {
        self.file(MAIN)
    }

    /// The main file and its modules.
    pub fn files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.index.files.iter().map(|(_, text)| (text.file, self.file(text.file)))
    }

    /// The same, as modules.
    pub(crate) fn modules(&self) -> impl Iterator<Item = (ModuleId, FileId)> {
        self.index.files.iter().map(|(module, text)| (*module, text.file))
    }

    fn symbol_of(&self, named: Named) -> Option<SymbolId> {
        match target::target_of(&self.checker, &self.symbols, named)? {
            Target::Symbol(id) => Some(id),
            _ => None,
        }
    }

    pub(crate) fn exported(&self, module: ModuleId) -> HashSet<SymbolId> {
        self.checker.exports(module).filter_map(|(_, named)| self.symbol_of(named)).collect()
    }

    /// What a global name or a method's name means in a module.
    pub(crate) fn symbol_named(&self, module: ModuleId, name: &str) -> Option<SymbolId> {
        let method = || {
            let &(id, index) = self.checker.methods_named(module, name).first()?;
            Some(Named::At(self.checker.program[id].methods[index].span))
        };
        self.symbol_of(self.checker.lookup(module, name).or_else(method)?)
    }

    pub(crate) fn file(&self, id: FileId) -> &SourceFile {
        let unmended = self.unmended.as_ref().filter(|_| id == MAIN);
        unmended.unwrap_or_else(|| self.checker.program.sources.file(id))
    }

    pub(crate) fn checker(&self) -> &Checker {
        &self.checker
    }

    pub(crate) fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[range_of(span)]
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(&self.checker.program.sources, span)
    }

    /// Those of all its files. A member comes after its owner.
    pub fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.symbols.iter()
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id]
    }

    /// The occurrences that start in a span, or end at its start.
    pub(crate) fn occurrences_in(&self, span: Span) -> &[Occurrence] {
        let all = &self.occurrences;
        let first = all.partition_point(|it| (it.span.file, it.span.end) < (span.file, span.start));
        let end = all.partition_point(|it| (it.span.file, it.span.start) <= (span.file, span.end));
        &all[first..end.max(first)]
    }

    /// The name that a cursor in the main file is in, or else directly after. The `::` of an identifier
    /// counts as its name.
    fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let touching =
            |at: usize| self.occurrences_in(Span { file: MAIN, start: at as u32, end: at as u32 });
        let rest = self.main_file().text.get(offset..)?;
        let name_start = offset + rest.len() - rest.trim_start_matches(':').len();
        let near = touching(offset);
        near.iter()
            .find(|it| offset < it.span.end as usize)
            .or(near.first())
            .or(touching(name_start).first())
    }

    /// Where the name at this offset is defined. A module's file is defined at its start.
    pub fn definition(&self, offset: usize) -> Option<Location> {
        match self.occurrence_at(offset)?.target {
            Target::Symbol(id) => Some(self.location(self.symbols[id].span)),
            Target::File(file) => Some(self.location(Span { file, start: 0, end: 0 })),
            _ => None,
        }
    }
}

fn new_checker(settings: &Settings) -> Checker {
    Checker::new(Options::default(), evaluate_briefly).cancelled_by(settings.is_cancelled.clone())
}

/// With a `focus`, in the original text, only the stacks there can be relied on.
fn check(
    name: &str,
    draft: &Draft,
    focus: Option<Range<usize>>,
    loader: &mut dyn Loader,
    settings: &Settings,
) -> (Checker, Index) {
    let checker = new_checker(settings).focused_on(focus.map(|it| draft.span_around(it)));
    let (mut checker, index) = checker.check_with_index(name, &draft.text, loader);
    (settings.check_further)(&mut checker);
    (checker, index)
}

fn evaluate_briefly(program: &Program, function: FnId) -> Result<Literal, ConstFault> {
    evaluate_constant_within(program, function, CONST_STEPS).map_err(|fault| match fault {
        ConstFault::Error { message, span: None }
            if message.ends_with(&format!("{CONST_STEPS} steps")) =>
        {
            ConstFault::Error { message: TOO_MANY_STEPS.into(), span: None }
        }
        fault => fault,
    })
}
