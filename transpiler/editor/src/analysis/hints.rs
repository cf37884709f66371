//! What is shown on all of the text: the stack at the end of each line, and the colours.
//! It knows no protocol.

use super::{Analysis, MAIN};
use crate::highlight::{Class, highlight};
use sl_frontend::check::StackPicture;
use sl_frontend::source::Span;
use std::ops::Range;

impl Analysis {
    /// The types on the stack after each line that ends in this range, with the offset of that end.
    pub fn line_hints(&self, range: Range<usize>) -> Vec<(usize, String)> {
        let file = self.main_file();
        let hint = |(line, stack): (usize, &StackPicture)| {
            let start = file.line_start(line);
            let end =
                file.text[start..].find('\n').map_or(file.text.len(), |length| start + length);
            (range.start <= end && end <= range.end)
                .then(|| (end, stack.text(&self.checker.program)))
        };
        self.index.line_ends(file).into_iter().filter_map(hint).collect()
    }

    /// As `highlight` gives them, and each name by what it means.
    pub fn highlights(&self) -> Vec<(Range<usize>, Class)> {
        let mut pieces = highlight(&self.main_file().text);
        for (range, class) in &mut pieces {
            let span = Span { file: MAIN, start: range.start as u32, end: range.end as u32 };
            if let Some(found) = self.occurrences_in(span).iter().find(|it| it.span == span) {
                *class = self.class(found.target);
            }
        }
        pieces
    }
}
