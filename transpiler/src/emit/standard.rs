//! What the runtime calls the methods of the standard traits.

use super::spelling::ident;
use proc_macro2::Ident;
use sl_frontend::words::Word;

pub fn method_name(word: Word) -> Ident {
    ident(match word {
        Word::Add => "add",
        Word::Sub => "sub",
        Word::Mul => "mul",
        Word::Div => "div",
        Word::Rem => "rem",
        Word::Pow => "pow",
        Word::Eq => "eq",
        Word::Ne => "ne",
        Word::Lt => "less",
        Word::Le => "less_eq",
        Word::Gt => "greater",
        Word::Ge => "greater_eq",
        _ => word.name(),
    })
}

/// Whether the method's last argument is the position for an error.
pub fn takes_position(word: Word) -> bool {
    use Word::*;
    matches!(word, Div | Rem | Pow | Shl | Shr | Parse | At | Slice | Substr)
}
