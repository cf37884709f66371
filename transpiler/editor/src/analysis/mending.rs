//! Completes a half-typed text, so that the checker reaches the code that is being written.
//!
//! It closes strings and brackets, names a function, gives arms their `match`, blanks an arm that has no
//! body yet, and marks a block that may lack its word. A correct text keeps its meaning. It knows no types.

use super::MAIN;
use super::brackets::{self, Group, Piece, Shape};
use crate::edit::{self, Edit};
use sl_frontend::check::DRAFT_WORD;
use sl_frontend::source::Span;
use sl_frontend::syntax::{self, NodeKind};
use sl_frontend::words::Word;
use std::ops::Range;

/// What the names of functions that have none yet start with.
pub const DRAFT_NAME: &str = "__draft";

#[derive(Default)]
pub struct Draft {
    pub text: String,
    pub is_mended: bool,
    /// What was added, as ranges of the new text, each with the length of all that was added before it.
    added: Vec<(Range<u32>, u32)>,
}

impl Draft {
    pub fn new(text: &str, (pieces, strays): &(Vec<Piece>, Vec<usize>)) -> Draft {
        let mut mender = Mender { text, edits: Vec::new() };
        mender.definitions(pieces);
        strays.iter().for_each(|&at| mender.blank(at..at + 1));
        let mut edits = mender.edits;
        edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
        // A bracket that closes nothing may lie in a blanked arm.
        edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        let (mut added, mut total) = (Vec::new(), 0);
        for edit in edits.iter().filter(|edit| edit.range.is_empty()) {
            let (start, length) = (edit.range.start as u32 + total, edit.text.len() as u32);
            added.push((start..start + length, total));
            total += length;
        }
        Draft { text: edit::apply(text, &edits), is_mended: !edits.is_empty(), added }
    }

    /// A span of the new text that holds this range of the original one.
    pub fn span_around(&self, range: Range<usize>) -> Span {
        let added = self.added.last().map_or(0, |(last, before)| before + last.len() as u32);
        Span { file: MAIN, start: range.start as u32, end: range.end as u32 + added }
    }

    /// Moves a span to where it is in the original text, and says whether any of it is there.
    pub fn restore(&self, span: &mut Span) -> bool {
        let original =
            |at: u32| match self.added[..self.added.partition_point(|it| it.0.start < at)] {
                [.., (ref range, before)] => at - before - (at.min(range.end) - range.start),
                [] => at,
            };
        if span.file == MAIN {
            (span.start, span.end) = (original(span.start), original(span.end));
        }
        span.start < span.end
    }
}

struct Mender<'a> {
    text: &'a str,
    edits: Vec<Edit>,
}

/// Each block that follows a type tuple, with its index.
fn methods(pieces: &[Piece]) -> impl Iterator<Item = (usize, &Group)> {
    (1..pieces.len()).filter_map(|index| {
        Some((index, pieces[index - 1].group('(').and(pieces[index].group('{'))?))
    })
}

/// Whether a method has no name yet, or the `impl` no type. `ender` is the second word after the block.
fn is_unfinished_impl(block: &Group, ender: Option<&str>) -> bool {
    let lacks_name =
        |(index, _): (usize, &Group)| !block.inside.get(index + 1).is_some_and(Piece::is_label);
    let starts_with_method = methods(&block.inside).next().is_some_and(|it| it.0 == 1);
    starts_with_method && (ender != Some("impl") || methods(&block.inside).any(lacks_name))
}

impl Mender<'_> {
    fn append(&mut self, piece: &Piece, text: impl std::fmt::Display) {
        self.edits.push(Edit::insert(piece.range.end, format!(" {text} ")));
    }

    fn blank(&mut self, range: Range<usize>) {
        let kept = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
        let text = self.text[range.clone()].bytes().map(kept).collect();
        self.edits.extend((!range.is_empty()).then_some(Edit { range, text }));
    }

    fn close(&mut self, piece: &Piece, group: &Group) {
        group.missing.into_iter().for_each(|bracket| self.append(piece, bracket));
    }

    fn share_line(&self, first: &Piece, second: &Piece) -> bool {
        !self.text[first.range.end..second.range.start].contains('\n')
    }

    /// The top level of a file, a module or a suite of tests.
    fn definitions(&mut self, pieces: &[Piece]) {
        for (index, piece) in pieces.iter().enumerate() {
            let Some(block) = piece.group('{') else {
                self.piece(pieces, index, false);
                continue;
            };
            let before = pieces[..index].last();
            let ender = pieces.get(index + 2).and_then(Piece::word);
            let has_labels = block.inside.iter().any(Piece::is_label);
            if before.and_then(Piece::word) == Some("module") || ender == Some("test_suite") {
                self.definitions(&block.inside);
                self.close(piece, block);
            } else if before.is_some_and(Piece::is_identifier) && is_unfinished_impl(block, ender) {
                let last = if ender == Some("impl") { index + 2 } else { index };
                self.unfinished_impl(&pieces[index - 1..=last], block);
            } else if has_labels
                || matches!(ender, Some("struct" | "union" | "enum" | "trait" | "impl"))
            {
                self.code(&block.inside, false);
                self.close(piece, block);
            } else if before.is_some_and(|it| it.group('(').is_some())
                && !brackets::is_arms(pieces, index)
            {
                self.function(piece, block, &pieces[index + 1..]);
            } else {
                self.piece(pieces, index, true);
            }
        }
    }

    fn function(&mut self, piece: &Piece, body: &Group, after: &[Piece]) {
        let is_whole = matches!(after, [_, word, ..] if word.word() == Some("fn"));
        self.code(&body.inside, true);
        self.close(piece, body);
        match after.first() {
            _ if is_whole => {}
            Some(name) if name.is_identifier() && self.share_line(piece, name) => {
                self.append(name, "fn")
            }
            _ => self.append(piece, format!("::{DRAFT_NAME}{} fn", piece.range.start)),
        }
    }

    /// Only its methods stay, as functions in which `Self` is any type.
    fn unfinished_impl(&mut self, whole: &[Piece], block: &Group) {
        let mut done = whole[0].range.start;
        for (index, body) in methods(&block.inside) {
            self.blank(done..block.inside[index - 1].range.start);
            self.function(&block.inside[index], body, &[]);
            done = block.inside[index].range.end;
        }
        self.blank(done..whole[whole.len() - 1].range.end);
    }

    /// `runs_blocks` says whether a block among these is meant to be run here.
    fn code(&mut self, pieces: &[Piece], runs_blocks: bool) {
        (0..pieces.len()).for_each(|index| self.piece(pieces, index, runs_blocks));
    }

    fn piece(&mut self, pieces: &[Piece], index: usize, runs_blocks: bool) {
        let (piece, next) = (&pieces[index], pieces.get(index + 1));
        let group = match &piece.shape {
            Shape::Group(group) => group,
            Shape::Token(NodeKind::Error)
                if syntax::ends_in_string(&self.text[piece.range.clone()]) =>
            {
                return self.edits.push(Edit::insert(piece.range.end, "\""));
            }
            Shape::Token(_) => return,
        };
        if brackets::is_arms(pieces, index) {
            self.arms(&group.inside);
            self.close(piece, group);
            if next.and_then(Piece::word) != Some("match") {
                self.append(piece, "match");
            }
            return;
        }
        self.code(&group.inside, group.bracket == '{');
        self.close(piece, group);
        if runs_blocks && group.bracket == '{' && self.may_lack_word(piece, group, next) {
            self.append(piece, DRAFT_WORD);
        }
    }

    fn may_lack_word(&self, piece: &Piece, block: &Group, next: Option<&Piece>) -> bool {
        // The mark must not part a block from the name of its constant or its test.
        let goes_on = |next: &Piece| {
            self.share_line(piece, next)
                || next.word().and_then(Word::named).is_some_and(Word::takes_block)
                || block.missing.is_none()
                    && (next.group('{').is_some()
                        || next.is(|it| matches!(it, NodeKind::Ident(_) | NodeKind::Str(_))))
        };
        !next.is_some_and(goes_on)
    }

    /// Keeps each arm that is whole, from the last pattern before its arrow on.
    fn arms(&mut self, mut pieces: &[Piece]) {
        let is_body = |pair: &[Piece]| pair[0].is_arrow() && pair[1].group('{').is_some();
        while let Some(arrow) = pieces.windows(2).position(is_body) {
            let is_bar = |piece: &Piece| piece.word() == Some("|");
            let starts_pattern = |index: &usize| {
                let piece = &pieces[*index];
                let continues =
                    piece.group('(').is_some() || piece.group('{').is_some() || is_bar(piece);
                !continues && !pieces[..*index].last().is_some_and(is_bar)
            };
            let start = (0..arrow).rfind(starts_pattern).unwrap_or(arrow + 2);
            self.blank_all(&pieces[..start]);
            self.code(&pieces[start..arrow + 2], false);
            pieces = &pieces[arrow + 2..];
        }
        self.blank_all(pieces);
    }

    fn blank_all(&mut self, pieces: &[Piece]) {
        if let (Some(first), Some(last)) = (pieces.first(), pieces.last()) {
            self.blank(first.range.start..last.range.end);
        }
    }
}
