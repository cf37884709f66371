//! What a name can mean, and the way there from the checker's answers. It knows no place of use.

use super::symbols::{SymbolId, Symbols};
use sl_frontend::check::{Checker, Named};
use sl_frontend::ir::TraitId;
use sl_frontend::source::FileId;
use sl_frontend::words::{StdTrait, TYPES, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Symbol(SymbolId),
    /// A module that is a file.
    File(FileId),
    Word(Word),
    /// A built-in type or a part of one, by its index in the table.
    Type(usize),
    Trait(StdTrait),
}

pub fn built_in_type(name: &str) -> Option<Target> {
    TYPES.iter().position(|it| it.names.contains(&name)).map(Target::Type)
}

pub fn target_of(checker: &Checker, symbols: &Symbols, named: Named) -> Option<Target> {
    let program = &checker.program;
    match named {
        Named::Type(id) | Named::Variant(id, _) if id.is_standard() => {
            built_in_type(&program[id].name)
        }
        Named::At(place) => symbols.at(place).map(Target::Symbol),
        Named::Type(id) => symbols.at(program[id].span).map(Target::Symbol),
        Named::Variant(id, index) => {
            let owner = symbols.at(program[id].span)?;
            symbols.member(owner, &program[id].variants[index].name).map(Target::Symbol)
        }
        Named::Trait(id) => match id.standard() {
            // `String` is a trait too, but in a signature it is the type.
            Some(standard) => built_in_type(standard.name()).or(Some(Target::Trait(standard))),
            None => symbols.at(program[id].span).map(Target::Symbol),
        },
    }
}

pub fn method_target(
    checker: &Checker,
    symbols: &Symbols,
    (id, index): (TraitId, usize),
) -> Option<Target> {
    symbols.at(checker.program[id].methods[index].span).map(Target::Symbol)
}
