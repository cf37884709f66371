//! Every text that the checker has parsed. These outlive the rounds.

use crate::collections::{HashMap, HashSet};
use crate::diagnostic::Diagnostic;
use crate::ir::{Mode, Program};
use crate::limits;
use crate::source::{FileId, Span};
use crate::syntax::{self, Dialect, Node, Unit};
use std::rc::Rc;

pub struct Text {
    pub file: FileId,
    pub unit: Unit,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Default)]
pub(super) struct Texts {
    /// By the name that the loader was asked for.
    pub files: HashMap<String, Rc<Text>>,
    /// The constant strings given to `eval`, by the place of that word.
    evaluated: HashMap<(Span, Rc<str>), Rc<Text>>,
    /// Those of them that stand at the top level and define something.
    pub defining: Vec<Rc<Text>>,
    /// The `eval` that each of them belongs to.
    origins: HashMap<FileId, Span>,
    /// SL code of the compiler's own, by its text.
    snippets: HashMap<String, Rc<[Node]>>,
    snippet_files: HashSet<FileId>,
    pub allowed: HashMap<FileId, Vec<Rc<str>>>,
    /// For each text whose structure was guessed, the places whose faults count.
    sure_parts: HashMap<FileId, Vec<Span>>,
    /// Whether any code might ask for the depth of its callers' stack.
    pub counts_depth: bool,
}

impl Texts {
    /// The place in a user's file that stands for `span`.
    pub fn origin(&self, mut span: Span) -> Span {
        while let Some(outer) = self.origins.get(&span.file) {
            span = *outer;
        }
        span
    }

    /// Whether a fault may only come from a guess about a missing bracket.
    pub fn is_unsure(&self, fault: &Diagnostic) -> bool {
        let Span { file, start, end } = fault.span;
        let holds = |part: &Span| part.start <= start && end <= part.end;
        let is_sure = |parts: &Vec<Span>| {
            parts.iter().any(holds) && !fault.message.starts_with("unknown word")
        };
        !self.sure_parts.get(&file).is_none_or(is_sure)
    }

    pub fn forget(&mut self, file: FileId) {
        self.allowed.remove(&file);
        self.sure_parts.remove(&file);
    }

    pub fn is_snippet(&self, span: Span) -> bool {
        self.snippet_files.contains(&span.file)
    }

    pub(super) fn read_file(
        &mut self,
        program: &mut Program,
        name: &str,
        text: &str,
        loaded: bool,
    ) -> Rc<Text> {
        let is_macro = program.options.mode == Mode::Macro;
        let is_main = program.sources.files.is_empty();
        let dialect = if is_macro && is_main { Dialect::Macro } else { Dialect::File };
        let too_big = text.len() > limits::FILE_SIZE;
        let file = program.sources.add(name, if too_big { "" } else { text }, loaded);
        let text = program.sources.file(file).text.clone();
        let mut diagnostics = Vec::new();
        if too_big {
            let message = format!("this text is larger than {} MiB", limits::FILE_SIZE >> 20);
            let error = Diagnostic::error(Span { file, start: 0, end: 0 }, message);
            diagnostics.push(error.with_hint("split the code into modules, and `read` data"));
        }
        let unit = syntax::parse(file, &text, dialect, &mut diagnostics);
        self.counts_depth |= text.contains("depth") || text.contains("eval");
        self.allowed.insert(file, unit.allowed.clone());
        if let Some(parts) = &unit.sure_parts {
            let own = diagnostics.iter().map(|it| it.span);
            self.sure_parts.insert(file, parts.iter().copied().chain(own).collect());
        }
        Rc::new(Text { file, unit, diagnostics })
    }

    /// Parses a constant string that the `eval` at `place` compiles in place.
    pub(super) fn read_evaluated(
        &mut self,
        program: &mut Program,
        place: Span,
        code: &Rc<str>,
    ) -> Rc<Text> {
        let key = (place, code.clone());
        if let Some(text) = self.evaluated.get(&key) {
            return text.clone();
        }
        let text = self.read_file(program, "<eval>", code, false);
        self.origins.insert(text.file, place);
        self.evaluated.insert(key, text.clone());
        text
    }

    pub(super) fn snippet(&mut self, program: &mut Program, code: &str) -> Rc<[Node]> {
        if let Some(nodes) = self.snippets.get(code) {
            return nodes.clone();
        }
        let text = self.read_file(program, "<built-in>", code, false);
        assert!(text.diagnostics.is_empty(), "{code}: {:?}", text.diagnostics);
        let nodes: Rc<[Node]> = text.unit.code.as_slice().into();
        self.snippet_files.insert(text.file);
        self.snippets.insert(code.into(), nodes.clone());
        nodes
    }
}
