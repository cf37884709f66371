//! Text to tokens, to a tree, to definitions. Every text gives a tree, beside its faults.
//!
//! It knows nothing of types, or of what a name means.

mod arms;
mod brackets;
mod definitions;
mod foreign;
mod forms;
mod lexer;
mod members;
mod names;
mod numbers;
mod quoted;
mod recovery;
mod remarks;
mod rust_text;
#[cfg(test)]
mod tests;
mod tree;

pub use arms::{TWO_NAMES_HINT, parse_arms, parse_patterns};
pub use lexer::{Token, TokenKind, is_name_part, is_name_start};
pub use remarks::doc_line;
pub use tree::*;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};

/// How `#` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    File,
    /// `#name:Type` pushes a Rust variable.
    Macro,
}

/// A fault after which the rest of the text has no reliable structure.
enum Fatal {
    /// More text could mend it.
    Unclosed(Diagnostic),
    Other(Diagnostic),
}

/// Reads a whole text. Faults go to `diagnostics`, and the result holds all that could be read.
pub fn parse(
    file: FileId,
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Unit {
    read(file, text, dialect, diagnostics).0
}

/// The tokens that `parse` reads in a file, comments included. It leaves out what it can't read.
pub fn tokens(text: &str) -> Vec<Token> {
    let (file, dialect) = (FileId::default(), Dialect::File);
    let has_attributes = text.contains("#[");
    let strays = has_attributes.then(|| read(file, text, dialect, &mut Vec::new()).1);
    lexer::tokens(file, text, dialect, &strays.unwrap_or_default(), &mut Vec::new())
        .unwrap_or_else(|_| lexer::tokens_by_line(file, text, dialect))
}

/// The same with their brackets in pairs, and the places at which that took a guess. An added bracket
/// has an empty span, and one that closes nothing is left out.
pub fn balanced_tokens(text: &str) -> (Vec<Token>, Vec<u32>) {
    recovery::balanced(text, tokens(text))
}

/// Whether a string is still open at the end.
pub fn ends_in_string(text: &str) -> bool {
    let tokens = lexer::tokens(FileId::default(), text, Dialect::File, &[], &mut Vec::new());
    matches!(tokens, Err(Fatal::Unclosed(_)))
}

/// Whether the word ends a definition, as `fn` and `use` do.
pub fn is_defining_word(word: &str) -> bool {
    forms::Form::named(word).is_some()
}

/// Also gives the `#[`s that are directives.
fn read(
    file: FileId,
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Unit, Vec<Span>) {
    let mut strays = Vec::new();
    // A `#[…]` that nothing takes is a directive, which hides the rest of its line. So that may
    // show more of them.
    let (unit, mut faults) = loop {
        let mut faults = Vec::new();
        match read_tree(file, text, dialect, &strays, &mut faults) {
            Ok(tree) => {
                let (unit, more) = definitions::collect(tree, &mut faults);
                if dialect == Dialect::Macro || more.is_empty() {
                    faults.extend(
                        more.iter().map(|it| remarks::stray_attribute(*it, "it is ignored")),
                    );
                    break (unit, faults);
                }
                strays.extend(more);
                strays.sort();
            }
            Err(Fatal::Unclosed(fault) | Fatal::Other(fault)) => {
                let all = all_attributes(file, text);
                let is_mended = || read_tree(file, text, dialect, &all, &mut Vec::new()).is_ok();
                if dialect == Dialect::File && strays.is_empty() && !all.is_empty() && is_mended() {
                    strays = all;
                    continue;
                }
                faults.push(fault);
                break (recovered(file, text, dialect).unwrap_or_default(), faults);
            }
        }
    };
    diagnostics.append(&mut faults);
    (unit, strays)
}

/// Each `#[` in the text, also where it is in a string or a comment.
fn all_attributes(file: FileId, text: &str) -> Vec<Span> {
    text.match_indices("#[")
        .map(|(at, _)| Span { file, start: at as u32, end: at as u32 + 2 })
        .collect()
}

/// Reads a text whose brackets or quotes don't pair up. Its other faults may come from the guesses.
fn recovered(file: FileId, text: &str, dialect: Dialect) -> Option<Unit> {
    let (tokens, guesses) = recovery::balanced(text, lexer::tokens_by_line(file, text, dialect));
    let tree = brackets::nest(text, tokens, &mut Vec::new()).ok()?;
    let (unit, _) = definitions::collect(tree, &mut Vec::new());
    let body =
        |item: &Item| if let Item::Function { body, .. } = item { Some(body.span) } else { None };
    let is_sure = |body: &Span| !guesses.iter().any(|at| (body.start..=body.end).contains(at));
    Some(Unit {
        sure_parts: Some(unit.items.iter().filter_map(body).filter(is_sure).collect()),
        ..unit
    })
}

/// Reads a text that is one type tuple and nothing else.
pub fn parse_tuple(text: &str) -> Option<Tuple> {
    let mut faults = Vec::new();
    let tree = read_tree(FileId::default(), text, Dialect::File, &[], &mut faults).ok()?;
    match &tree.nodes[..] {
        [Node { kind: NodeKind::Tuple(tuple), .. }] if faults.is_empty() => {
            Some(Tuple::clone(tuple))
        }
        _ => None,
    }
}

/// Whether a bracket or a string is still open at the end, so that a REPL should read on.
pub fn is_unfinished(text: &str) -> bool {
    let tree = read_tree(FileId::default(), text, Dialect::File, &[], &mut Vec::new());
    matches!(tree, Err(Fatal::Unclosed(_)))
}

fn read_tree(
    file: FileId,
    text: &str,
    dialect: Dialect,
    strays: &[Span],
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<brackets::Tree, Fatal> {
    let tokens = lexer::tokens(file, text, dialect, strays, diagnostics)?;
    brackets::nest(text, tokens, diagnostics)
}
