//! Tokens nested by their brackets. Unlike the parser's tree, this keeps all of a half-typed text.
//! It knows no definition.

use crate::edit::range_of;
use sl_frontend::limits::NESTING;
use sl_frontend::syntax::{self, NodeKind, TokenKind};
use std::ops::Range;

/// A token or a pair of brackets. Comments are left out.
pub struct Piece {
    pub range: Range<usize>,
    pub shape: Shape,
}

pub enum Shape {
    Token(NodeKind),
    Group(Group),
}

pub struct Group {
    pub bracket: char,
    pub inside: Vec<Piece>,
    /// The closing bracket, if the text lacks it.
    pub missing: Option<char>,
}

impl Piece {
    pub fn word(&self) -> Option<&str> {
        match &self.shape {
            Shape::Token(NodeKind::Word(name)) => Some(&name.text),
            _ => None,
        }
    }

    pub fn group(&self, bracket: char) -> Option<&Group> {
        match &self.shape {
            Shape::Group(group) if group.bracket == bracket => Some(group),
            _ => None,
        }
    }

    pub fn is(&self, test: fn(&NodeKind) -> bool) -> bool {
        matches!(&self.shape, Shape::Token(kind) if test(kind))
    }

    pub fn is_arrow(&self) -> bool {
        self.is(|kind| matches!(kind, NodeKind::Arrow))
    }

    pub fn is_label(&self) -> bool {
        self.is(|kind| matches!(kind, NodeKind::Label(_)))
    }

    pub fn is_identifier(&self) -> bool {
        self.is(|kind| matches!(kind, NodeKind::Ident(_)))
    }
}

/// Whether the piece at this index is the block of a `match`, whose word may still be missing.
pub fn is_arms(pieces: &[Piece], index: usize) -> bool {
    let next = pieces.get(index + 1).and_then(Piece::word);
    pieces[index]
        .group('{')
        .is_some_and(|it| next == Some("match") || it.inside.iter().any(Piece::is_arrow))
}

/// Also gives the places of the brackets that close nothing. A text that nests too deeply has no pieces.
pub fn nest(text: &str) -> (Vec<Piece>, Vec<usize>) {
    let (tokens, guesses) = syntax::balanced_tokens(text);
    let is_kept = |at: u32| {
        let later = &tokens[tokens.partition_point(|it| it.span.end <= at)..];
        later.first().is_some_and(|it| it.span.start <= at)
    };
    let is_stray = |at: &u32| text[*at as usize..].starts_with([')', ']', '}']) && !is_kept(*at);
    let mut strays = Vec::from_iter(guesses.into_iter().filter(is_stray).map(|at| at as usize));
    strays.dedup();
    let (mut pieces, mut outer, mut end) = (Vec::new(), Vec::new(), 0);
    for token in tokens {
        let range = range_of(token.span);
        match token.kind {
            TokenKind::Comment | TokenKind::Directive | TokenKind::Attribute => continue,
            TokenKind::Comma | TokenKind::Annotation(_) => {}
            TokenKind::Node(kind) => {
                pieces.push(Piece { range: range.clone(), shape: Shape::Token(kind) })
            }
            TokenKind::Open(_) if outer.len() == NESTING => return Default::default(),
            TokenKind::Open(bracket) => {
                outer.push((bracket, range.start, std::mem::take(&mut pieces)))
            }
            TokenKind::Close(closer) => {
                let Some((bracket, start, before)) = outer.pop() else { continue };
                let inside = std::mem::replace(&mut pieces, before);
                let group = Group { bracket, inside, missing: range.is_empty().then_some(closer) };
                // A guessed bracket goes before any comment, which would hide it.
                end = if range.is_empty() { end } else { range.end };
                pieces.push(Piece { range: start..end, shape: Shape::Group(group) });
                continue;
            }
        }
        end = range.end;
    }
    (pieces, strays)
}
