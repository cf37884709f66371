//! Between byte offsets and the protocol's positions, which count lines and UTF-16 units from 0.
//! It knows nothing of SL.

use serde_json::{Value, json};
use std::cell::Cell;
use std::ops::Range;

pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
    /// The latest offset that was asked for, and its column. A long line is so counted only once.
    latest: Cell<(usize, usize)>,
}

impl<'a> Lines<'a> {
    /// A line ends with LF, CRLF or CR.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let ends_line = |at: &usize| {
            bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
        };
        let starts =
            [0].into_iter().chain((0..bytes.len()).filter(ends_line).map(|at| at + 1)).collect();
        Lines { text, starts, latest: Cell::default() }
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: &Value) -> Result<usize, String> {
        let number =
            |key: &str| position[key].as_u64().ok_or(format!("a position lacks its `{key}`"));
        let (line, mut units) = (number("line")?, number("character")?);
        let Some(&start) = self.starts.get(line as usize) else { return Ok(self.text.len()) };
        for (at, character) in self.text[start..].char_indices() {
            match units.checked_sub(character.len_utf16() as u64) {
                Some(left) if !matches!(character, '\r' | '\n') => units = left,
                _ => return Ok(start + at),
            }
        }
        Ok(self.text.len())
    }

    pub fn offsets(&self, range: &Value) -> Result<Range<usize>, String> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        Ok(start.min(end)..start.max(end))
    }

    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let offset = (0..=offset.min(self.text.len()))
            .rfind(|it| self.text.is_char_boundary(*it))
            .unwrap_or(0);
        let line = self.starts.partition_point(|start| *start <= offset) - 1;
        let known =
            Some(self.latest.get()).filter(|it| (self.starts[line]..=offset).contains(&it.0));
        let (from, column) = known.unwrap_or((self.starts[line], 0));
        let column = column + self.text[from..offset].encode_utf16().count();
        self.latest.set((offset, column));
        (line, column)
    }

    pub fn position(&self, offset: usize) -> Value {
        let (line, character) = self.line_and_column(offset);
        json!({ "line": line, "character": character })
    }

    pub fn range(&self, range: Range<usize>) -> Value {
        object([("start", self.position(range.start)), ("end", self.position(range.end))])
    }
}

/// Unlike `json!`, it doesn't copy its parts.
pub fn object<const N: usize>(fields: [(&str, Value); N]) -> Value {
    fields.into_iter().collect()
}
