//! Text to tokens, to a tree, to definitions.

mod arms;
mod brackets;
mod definitions;
mod forms;
mod habits;
mod lexer;
mod members;
mod names;
mod numbers;
mod quoted;
mod remarks;
#[cfg(test)]
mod tests;
mod tree;

pub use arms::{TWO_NAMES_HINT, parse_arms};
pub use tree::*;

use crate::diagnostic::Diagnostic;
use crate::source::FileId;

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

/// Reads a whole text. Faults go to `diagnostics`, and the result holds all that could be read:
/// nothing, if brackets or quotes don't pair up.
pub fn parse(
    file: FileId,
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Unit {
    match read_tree(file, text, dialect, diagnostics) {
        Ok(tree) => definitions::collect(tree, diagnostics),
        Err(Fatal::Unclosed(fault) | Fatal::Other(fault)) => {
            diagnostics.push(fault);
            Unit::default()
        }
    }
}

/// Reads a text that is one type tuple and nothing else.
pub fn parse_tuple(text: &str) -> Option<Tuple> {
    let mut faults = Vec::new();
    let tree = read_tree(FileId::default(), text, Dialect::File, &mut faults).ok()?;
    match &tree.nodes[..] {
        [Node { kind: NodeKind::Tuple(tuple), .. }] if faults.is_empty() => {
            Some(Tuple::clone(tuple))
        }
        _ => None,
    }
}

/// Whether a bracket or a string is still open at the end, so that a REPL should read on.
pub fn is_unfinished(text: &str) -> bool {
    let tree = read_tree(FileId::default(), text, Dialect::File, &mut Vec::new());
    matches!(tree, Err(Fatal::Unclosed(_)))
}

fn read_tree(
    file: FileId,
    text: &str,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<brackets::Tree, Fatal> {
    let tokens = lexer::tokens(file, text, dialect, diagnostics)?;
    brackets::nest(text, tokens, diagnostics)
}
