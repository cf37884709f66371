//! What the checker can leave for tools: each word's definition, and the stack before and after it.

use crate::source::Span;
use crate::words::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    BuiltIn(Word),
    /// The place of a function's, a method's, a type's or a constant's name, or of a name in a pattern.
    At(Span),
}

/// One word, literal or block of the main file. Code that is checked for several types has several.
#[derive(Clone, Debug)]
pub struct IndexEntry {
    pub span: Span,
    pub definition: Option<Definition>,
    /// The types as messages show them. `None` after a fault, or where the code is never reached.
    pub before: Option<String>,
    pub after: Option<String>,
    /// Whether the stack after it is the one to show beside its line.
    pub ends_line: bool,
}
