//! Text to tokens, to a tree, to definitions.

mod tree;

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

/// Reads a whole text. Faults go to `diagnostics`, and the result holds all that could be read.
pub fn parse(
    _file: FileId,
    _text: &str,
    _dialect: Dialect,
    _diagnostics: &mut Vec<Diagnostic>,
) -> Unit {
    todo!()
}

/// Reads the block before `match`.
pub fn parse_arms(_block: &Block) -> Result<Vec<Arm>, Diagnostic> {
    todo!()
}
