//! What each piece of a text is, by the lexer and the word table alone. It knows no definition.

use crate::edit::range_of;
use sl_frontend::syntax::{self, NodeKind, TokenKind};
use sl_frontend::words::{StdTrait, TYPES, Word};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Comment,
    Directive,
    String,
    Number,
    /// A word that defines something or steers the program, `true` or `false`.
    Keyword,
    Operator,
    BuiltIn,
    Function,
    Method,
    Constant,
    Variable,
    Field,
    Variant,
    Type,
    TypeParameter,
    Trait,
    Module,
    /// An identifier literal or a label, with no known meaning.
    Identifier,
    /// Any other word.
    Plain,
}

pub fn class_of_word(word: Word) -> Class {
    match () {
        _ if word.is_keyword() => Class::Keyword,
        _ if word.name().starts_with(syntax::is_name_start) => Class::BuiltIn,
        _ => Class::Operator,
    }
}

/// In order. A token such as `Array<i64>` gives a piece for each of its names. Line ends must be LF.
pub fn highlight(text: &str) -> Vec<(Range<usize>, Class)> {
    let mut pieces = Vec::new();
    for token in syntax::tokens(text) {
        let range = range_of(token.span);
        let written = &text[range.clone()];
        let class = match token.kind {
            TokenKind::Comment => Class::Comment,
            TokenKind::Directive | TokenKind::Attribute => Class::Directive,
            TokenKind::Node(NodeKind::Bool(_)) => Class::Keyword,
            TokenKind::Node(NodeKind::Arrow) => Class::Operator,
            TokenKind::Node(_) if written.starts_with(['"', '\'']) => Class::String,
            TokenKind::Node(NodeKind::Int(..) | NodeKind::Float(..) | NodeKind::Range(_)) => {
                Class::Number
            }
            TokenKind::Node(NodeKind::Word(_)) | TokenKind::Annotation(_) => {
                pieces.extend(names(text, range).map(|it| (it.clone(), class_of(&text[it]))));
                continue;
            }
            TokenKind::Node(NodeKind::Ident(_) | NodeKind::Label(_)) => {
                pieces.extend(names(text, range).map(|it| (it, Class::Identifier)));
                continue;
            }
            _ => continue,
        };
        pieces.push((range, class));
    }
    pieces
}

/// The names in one token, or else its run of symbols.
fn names(text: &str, token: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let written = &text[token.clone()];
    let has_name = written.contains(syntax::is_name_part);
    let parts = written.split(move |c| if has_name { !syntax::is_name_part(c) } else { c == ':' });
    let placed = parts.scan(token.start, |at, part| {
        let range = *at..*at + part.len();
        // What parts two names is one byte long.
        *at = range.end + 1;
        Some(range)
    });
    placed.filter(|range| !range.is_empty())
}

fn class_of(name: &str) -> Class {
    match Word::named(name) {
        _ if TYPES.iter().any(|it| it.names.contains(&name)) => Class::Type,
        Some(word) => class_of_word(word),
        None if StdTrait::ALL.iter().any(|it| it.name() == name) => Class::Trait,
        None if name.starts_with(char::is_uppercase) => Class::Type,
        None if name.starts_with(syntax::is_name_start) => Class::Plain,
        None => Class::Operator,
    }
}
