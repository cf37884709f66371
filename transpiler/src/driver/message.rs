//! Diagnostics with their places looked up and their texts cut to a readable length.

use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::source::{Sources, Span};
use std::fmt;
use std::ops::Range;
use std::path::Path;

/// How many characters of a source line are shown on each side of a place, and of the place itself.
const CONTEXT: usize = 80;

/// How many characters of one sentence of a message are shown.
const LONGEST_TEXT: usize = 600;

#[derive(Clone, Debug, Default)]
pub struct Message {
    pub is_warning: bool,
    /// A warning's name, also where `--deny-warnings` made it an error.
    pub lint: Option<&'static str>,
    pub text: String,
    pub place: Option<Place>,
    /// The wanted and the found stack.
    pub stacks: Option<(String, String)>,
    pub notes: Vec<(String, Option<Place>)>,
    pub hints: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The line and the column just past it.
    pub end: (usize, usize),
    /// Its first line, or the part of that around it.
    pub excerpt: String,
    /// Its bytes in `excerpt`.
    pub marked: Range<usize>,
}

impl Message {
    /// An error that has no place in a source.
    pub fn error(text: impl Into<String>) -> Message {
        Message { text: text.into(), ..Message::default() }
    }

    /// `root` is the folder that the names of loaded files start from.
    pub fn new(diagnostic: &Diagnostic, sources: &Sources, root: &Path) -> Message {
        let place = |span| Place::new(span, sources, root);
        let notes = diagnostic.notes.iter();
        Message {
            is_warning: !diagnostic.is_error(),
            lint: diagnostic.lint.map(|lint| lint.name()),
            text: shortened(&diagnostic.message),
            place: Some(place(diagnostic.span)),
            stacks: diagnostic
                .stacks
                .as_ref()
                .map(|it| (shortened(&it.wanted), shortened(&it.found))),
            notes: notes.map(|note| (shortened(&note.message), note.span.map(place))).collect(),
            hints: diagnostic.hints.iter().map(|hint| shortened(hint)).collect(),
        }
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Message {
        self.hints.push(hint.into());
        self
    }

    pub fn severity(&self) -> &'static str {
        if self.is_warning { "warning" } else { "error" }
    }

    /// The lines that need no source excerpt, each with its label, in the order they are shown.
    pub fn remarks(&self) -> Vec<(&'static str, String)> {
        let mut remarks = Vec::new();
        if let Some((wanted, found)) = &self.stacks {
            remarks.extend([("wanted", wanted.clone()), (" found", found.clone())]);
        }
        let notes = self.notes.iter().filter(|(_, place)| place.is_none());
        remarks.extend(notes.map(|(note, _)| ("note", note.clone())));
        remarks.extend(self.hints.iter().map(|hint| ("hint", hint.clone())));
        remarks.extend(self.lint.map(|name| ("note", format!("`#allow {name}` silences this"))));
        remarks
    }

    /// The notes that have a place of their own.
    pub fn placed_notes(&self) -> impl Iterator<Item = (&str, &Place)> {
        self.notes.iter().filter_map(|(note, place)| Some((note.as_str(), place.as_ref()?)))
    }
}

/// Plain text without the severity, for cargo and rustc to pass on.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)?;
        if let Some(place) = &self.place {
            write!(f, "\n --> {place}\n  | {}", place.excerpt.trim_start())?;
        }
        for (label, remark) in self.remarks() {
            write!(f, "\n{label}: {remark}")?;
        }
        self.placed_notes().try_for_each(|(note, place)| write!(f, "\nnote: {note}\n --> {place}"))
    }
}

impl Place {
    fn new(span: Span, sources: &Sources, root: &Path) -> Place {
        let file = sources.file(span.file);
        let (line, column) = file.line_column(span.start);
        let (start, end) = (span.start as usize, span.end.max(span.start) as usize);
        let before = &file.text[file.line_start(line)..start];
        let kept = before.char_indices().rev().nth(CONTEXT).map_or(0, |(offset, _)| offset);
        let lead = format!("{}{}", if kept > 0 { "…" } else { "" }, &before[kept..]);
        let marked = line_start(&file.text[start..end]);
        let rest = &file.text[start + marked.len()..];
        let after = line_start(rest);
        let is_cut = rest[after.len()..].starts_with(|c| c != '\n');
        Place {
            file: if file.loaded {
                root.join(&file.name).display().to_string()
            } else {
                file.name.clone()
            },
            line,
            column,
            end: file.line_column(end as u32),
            excerpt: format!("{lead}{marked}{after}{}", if is_cut { "…" } else { "" }),
            marked: lead.len()..lead.len() + marked.len(),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// Up to `CONTEXT` characters, short of any line break.
fn line_start(text: &str) -> &str {
    let stop =
        text.char_indices().enumerate().find(|&(count, (_, c))| count == CONTEXT || c == '\n');
    &text[..stop.map_or(text.len(), |(_, (offset, _))| offset)]
}

/// Keeps both ends, since the top of a stack and the point of a sentence come last.
fn shortened(text: &str) -> String {
    let head = text.char_indices().nth(LONGEST_TEXT / 2);
    match (head, text.char_indices().nth_back(LONGEST_TEXT / 2)) {
        (Some((head, _)), Some((tail, _))) if head < tail => {
            format!("{} … {}", &text[..head], &text[tail..])
        }
        _ => text.into(),
    }
}
