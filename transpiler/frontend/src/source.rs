//! Source files and positions in them.
//! It knows no file system: a `Loader` reads for it.

use std::rc::Rc;

/// An index into [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

/// What stands before a definition or a member, and goes on to its Rust item.
#[derive(Clone, Debug, Default)]
pub struct Preface {
    /// The `///` lines, without the slashes and one following space.
    pub doc: Option<Rc<str>>,
    /// What is inside each `#[…]`, and where that stands.
    pub attributes: Vec<(Rc<str>, Span)>,
    /// Where the definition starts, after all that.
    pub start: Option<Span>,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The empty span at its start.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span at its end.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

/// One text. Its line ends are `\n` and it has no byte-order mark.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The name in messages, with `/` between folders.
    pub name: String,
    pub text: Rc<str>,
    /// Whether a loader supplied it, as opposed to an `eval`, a REPL entry or the compiler itself.
    pub loaded: bool,
    line_starts: Vec<u32>,
    /// How many characters stand before each stretch of the text, for columns on a huge line.
    chars_before: Vec<u32>,
}

const STRETCH: usize = 256;

fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

impl SourceFile {
    /// The line of a byte offset, from 1.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset at which a line, counted from 1, starts.
    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts[line - 1] as usize
    }

    /// The line and the column in characters, both from 1.
    pub fn line_column(&self, offset: u32) -> (usize, usize) {
        let line = self.line_of(offset);
        (line, self.char_index(offset as usize) - self.char_index(self.line_start(line)) + 1)
    }

    fn char_index(&self, offset: usize) -> usize {
        let stretch = offset / STRETCH;
        self.chars_before[stretch] as usize
            + count_chars(&self.text.as_bytes()[stretch * STRETCH..offset])
    }
}

/// Every text of a program. The main file is the first.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a text, without its byte-order mark and with CRLF read as LF.
    pub fn add(&mut self, name: &str, text: &str, loaded: bool) -> FileId {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text).replace("\r\n", "\n");
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let mut chars_before = vec![0];
        for (index, stretch) in text.as_bytes().chunks_exact(STRETCH).enumerate() {
            chars_before.push(chars_before[index] + count_chars(stretch) as u32);
        }
        let (name, text) = (name.into(), text.into());
        self.files.push(SourceFile { name, text, loaded, line_starts, chars_before });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }

    /// `file:line:column`, as errors show it.
    pub fn position(&self, span: Span) -> String {
        let file = self.file(span.file);
        let (line, column) = file.line_column(span.start);
        format!("{}:{line}:{column}", file.name)
    }
}

/// The front end's only way to other files.
pub trait Loader {
    /// The text of a module's file, or the reason why there is none. `name` is the name of the file
    /// that uses the module, with its last part replaced, as in `app/geo/shapes.sl`.
    fn load(&mut self, name: &str) -> Result<String, String>;
}

/// For a text that can use no modules.
pub const NO_FILES: &[(&str, &str)] = &[];

/// Files held in memory, as pairs of name and text.
impl Loader for &[(&str, &str)] {
    fn load(&mut self, name: &str) -> Result<String, String> {
        let found = self.iter().find(|(known, _)| *known == name);
        found.map(|(_, text)| text.to_string()).ok_or_else(|| "no such file".to_string())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn columns_count_characters_on_a_line_of_any_length() {
        let (mut sources, line) = (super::Sources::default(), "aé語😀".repeat(128));
        let id = sources.add("a.sl", &format!("é\n{line}"), true);
        for (index, (offset, _)) in line.char_indices().chain([(line.len(), ' ')]).enumerate() {
            assert_eq!(sources.file(id).line_column(3 + offset as u32), (2, index + 1));
        }
    }
}
