//! Rebuilds SL text from Rust's tokens, for the one SL lexer to read.
//!
//! Each token is put at its own line and column where that is possible, so positions in run-time
//! errors are those of the Rust file.

use crate::pieces::{Kind, Piece, string_value};
use crate::spacing::Spacing;
use proc_macro::Span;
use std::collections::HashMap;
use std::ops::Range;

const UNKNOWN_SIGN: &str = "can't tell whether this `-` touches the number after it, because \
    these tokens have no positions\nhint: pass the SL text as one raw string: `sl! { r\"…\" }`";

#[derive(Default)]
pub struct Text {
    pub source: String,
    /// The bytes that each token became.
    tokens: Vec<(Range<usize>, Span)>,
    /// The span of each name after a `#`, which sees the Rust variables there.
    pub variables: HashMap<String, Span>,
    /// Whether it was given as one raw string, inside which Rust can't point.
    pub is_one_string: bool,
    /// The line breaks so far, and the characters since the last.
    cursor: (usize, usize),
}

impl Text {
    pub fn rebuild(pieces: &[Piece]) -> Result<Text, (Span, &'static str)> {
        let mut text = Text::default();
        if let [piece] = pieces
            && let Some(source) = raw_string(piece)
        {
            let (line, column) = piece.start();
            text.move_to((line, column + piece.text.find('"').unwrap_or(0) + 1));
            text.token(&source, piece.span);
            let names = source.split('#').skip(1).filter_map(|rest| Some(rest.split_once(':')?.0));
            text.variables = names.map(|name| (name.into(), piece.span)).collect();
            return Ok(Text { is_one_string: true, ..text });
        }
        let mut spacing = Spacing::default();
        for (index, piece) in pieces.iter().enumerate() {
            let touches = index > 0
                && spacing.touches(pieces, index).ok_or((pieces[index - 1].span, UNKNOWN_SIGN))?;
            if !touches {
                text.separate(&pieces[..index], piece);
            }
            if touches && pieces[index - 1].text == "#" {
                text.variables.entry(piece.text.clone()).or_insert(piece.span);
            }
            match piece.kind {
                Kind::Doc => {
                    text.token(&format!("///{}", piece.text.replace('\n', "\n///")), piece.span)
                }
                _ => match raw_string(piece) {
                    Some(value) => text.token(&format!("{value:?}"), piece.span),
                    None => text.token(&piece.text, piece.span),
                },
            }
            // It may name the values on the stack.
            if let Some(comment) =
                (piece.text == "{").then(|| spacing.comment_after(piece)).flatten()
            {
                text.push(&comment);
            }
        }
        Ok(text)
    }

    /// The spans of the first and the last token that hold these bytes.
    pub fn spans(&self, bytes: Range<usize>) -> (Span, Span) {
        let at = |offset: usize| {
            let index = self.tokens.partition_point(|(range, _)| range.end <= offset);
            self.tokens
                .get(index)
                .or(self.tokens.last())
                .map_or_else(Span::call_site, |(_, span)| *span)
        };
        (at(bytes.start), at(bytes.end.saturating_sub(1).max(bytes.start)))
    }

    fn separate(&mut self, before: &[Piece], piece: &Piece) {
        let (line, length) = (self.cursor.0, self.source.len());
        if piece.is_located() || before.is_empty() {
            self.move_to(piece.start());
        }
        if self.cursor.0 == line && ends_line(before, piece) {
            self.push("\n");
        } else if self.source.len() == length && length > 0 {
            self.push(" ");
        }
    }

    /// Pads up to a line and a column, both from 1, unless the text is past them.
    fn move_to(&mut self, (line, column): (usize, usize)) {
        self.push(&"\n".repeat(line.saturating_sub(self.cursor.0 + 1)));
        if line == self.cursor.0 + 1 {
            self.push(&" ".repeat(column.saturating_sub(self.cursor.1 + 1)));
        }
    }

    fn token(&mut self, text: &str, span: Span) {
        self.tokens.push((self.source.len()..self.source.len() + text.len(), span));
        self.push(text);
    }

    fn push(&mut self, text: &str) {
        self.source.push_str(text);
        for c in text.chars() {
            self.cursor =
                if c == '\n' { (self.cursor.0 + 1, 0) } else { (self.cursor.0, self.cursor.1 + 1) };
        }
    }
}

/// Whether a comment or a directive ends before `next`, which must then start a line.
fn ends_line(before: &[Piece], next: &Piece) -> bool {
    match before {
        [.., last] if last.kind == Kind::Doc => true,
        [.., hash, _, last] if hash.text == "#" && last.text != ":" => {
            !last.is_located() || last.end().0 != next.start().0
        }
        _ => false,
    }
}

fn raw_string(piece: &Piece) -> Option<String> {
    (piece.kind == Kind::Literal && piece.text.starts_with('r'))
        .then(|| string_value(&piece.text))?
}
