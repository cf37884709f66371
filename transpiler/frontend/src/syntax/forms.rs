//! The words that define things, and what is written before each.

use super::{Node, NodeKind};

pub(super) const FUNCTION_FORM: &str = "(inputs -- outputs) { body } ::name fn";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    Tuple,
    Block,
    Array,
    Str,
    Ident,
}

impl Operand {
    pub fn of(node: &Node) -> Option<Operand> {
        Some(match node.kind {
            NodeKind::Tuple(_) | NodeKind::Group(_) => Operand::Tuple,
            NodeKind::Block(_) => Operand::Block,
            NodeKind::Array(..) => Operand::Array,
            NodeKind::Str(_) => Operand::Str,
            NodeKind::Ident(_) => Operand::Ident,
            _ => return None,
        })
    }
}

/// A word that defines something.
pub(super) struct Form {
    pub word: &'static str,
    pub operands: &'static [Operand],
    /// How it is written. A library word has none: without its operands it is an ordinary word.
    pub usage: Option<&'static str>,
}

const FORMS: &[Form] = {
    use Operand::*;
    const fn form(word: &'static str, operands: &'static [Operand], usage: &'static str) -> Form {
        Form { word, operands, usage: Some(usage) }
    }
    const fn library(word: &'static str, operands: &'static [Operand]) -> Form {
        Form { word, operands, usage: None }
    }
    &[
        form("fn", &[Tuple, Block, Ident], FUNCTION_FORM),
        form("struct", &[Tuple, Block, Ident], "(types --) { field: … } ::Name struct"),
        form("union", &[Tuple, Block, Ident], "(--) { Variant(types) … } ::Name union"),
        form("enum", &[Block, Ident], "{ Variant: … } ::Name enum"),
        form("trait", &[Block, Ident], "{ (inputs -- outputs) method: … } ::Name trait"),
        form(
            "impl",
            &[Ident, Block, Ident],
            "::Trait { (inputs -- outputs) { body } method: … } ::Type impl",
        ),
        form("inher", &[Array, Ident], "[ ::Parent … ] ::Name inher"),
        library("extern", &[Tuple, Str, Ident]),
        library("extern_type", &[Str, Ident]),
        library("alias", &[Tuple, Ident]),
        library("module", &[Ident]),
        library("use", &[Ident]),
        library("use_as", &[Ident, Ident]),
        library("export", &[Ident, Ident]),
        library("test", &[Block, Str]),
        library("test_error", &[Block, Str]),
        library("test_suite", &[Block, Str]),
    ]
};

impl Form {
    /// The form that a node is the word of.
    pub fn of(node: &Node) -> Option<&'static Form> {
        Form::named(node.plain_word()?)
    }

    pub fn named(word: &str) -> Option<&'static Form> {
        FORMS.iter().find(|form| form.word == word)
    }
}
