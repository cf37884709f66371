//! The word table: every built-in word, declared once.
//!
//! The checker, the spelling hints, `slc doc` and the reference page all read it.

mod arithmetic;
mod arrays;
mod control;
mod conversion;
mod definitions;
mod io;
mod iteration;
mod logic;
mod stack;
mod storage;
mod strings;
mod traits;
mod types;
mod word;

pub use traits::StdTrait;
pub use types::{TYPES, TypeEntry};
pub use word::Word;

use crate::collections::HashMap;
use std::sync::LazyLock;

/// The categories, each with its title.
pub const CATEGORIES: &[(&str, &[Entry])] = &[
    ("Stack", stack::WORDS),
    ("Arithmetic", arithmetic::WORDS),
    ("Comparison, logic and bits", logic::WORDS),
    ("Conversion", conversion::WORDS),
    ("Control flow", control::WORDS),
    ("Definitions", definitions::WORDS),
    ("Arrays", arrays::WORDS),
    ("Iteration", iteration::WORDS),
    ("Strings", strings::WORDS),
    ("Maps and pointers", storage::WORDS),
    ("Input and output", io::WORDS),
];

/// What the examples find on standard input.
pub const EXAMPLE_INPUT: &str = "Ada\n";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No definition may take its name.
    Operator,
    /// An operator that belongs to a standard trait. Its effect says `Self` for the trait's type.
    Method(StdTrait),
    /// A definition of the same name hides it.
    Library,
}

#[derive(Debug)]
pub struct Entry {
    pub word: Word,
    pub name: &'static str,
    /// A type tuple. For a word that runs blocks, it leaves out what those do.
    pub effect: &'static str,
    pub role: Role,
    pub description: &'static str,
    /// A whole program.
    pub example: &'static str,
    /// The stack after the example, as `--stack` shows it.
    pub leaves: &'static str,
    /// What the example writes to standard output.
    pub prints: &'static str,
}

impl Entry {
    const fn new(word: Word, name: &'static str, effect: &'static str, role: Role) -> Self {
        Entry { word, name, effect, role, description: "", example: "", leaves: "", prints: "" }
    }

    const fn about(self, description: &'static str) -> Self {
        Entry { description, ..self }
    }

    const fn example(self, example: &'static str, leaves: &'static str) -> Self {
        Entry { example, leaves, ..self }
    }

    const fn printing(self, prints: &'static str) -> Self {
        Entry { prints, ..self }
    }
}

/// Every entry, in the order of [`Word`].
pub fn entries() -> impl Iterator<Item = &'static Entry> {
    CATEGORIES.iter().flat_map(|(_, words)| words.iter())
}

impl Word {
    pub fn named(name: &str) -> Option<Word> {
        static BY_NAME: LazyLock<HashMap<&str, Word>> = LazyLock::new(|| {
            let aliases = [("&", Word::Bitand), ("|", Word::Bitor)];
            entries().map(|entry| (entry.name, entry.word)).chain(aliases).collect()
        });
        BY_NAME.get(name).copied()
    }

    pub fn entry(self) -> &'static Entry {
        static ENTRIES: LazyLock<Vec<&Entry>> = LazyLock::new(|| entries().collect());
        ENTRIES[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The standard trait that this word is a method of.
    pub fn owner(self) -> Option<StdTrait> {
        match self.entry().role {
            Role::Method(owner) => Some(owner),
            _ => None,
        }
    }

    /// Whether it turns integers into `f64`. No Rust trait can say that, so none has such a method.
    pub fn gives_float(self) -> bool {
        use Word::*;
        matches!(self, Exp | Logb | Log | Ln | Sqrt | Sin | Cos | Tan | Asin | Acos | Atan | Atan2)
    }

    /// Whether it is `to_i32` or one of its kin.
    pub fn converts_number(self) -> bool {
        self.owner() == Some(StdTrait::Convertible)
    }

    /// Whether it reads or changes anything outside the program's values, which a constant may not.
    pub fn touches_world(self) -> bool {
        use Word::*;
        matches!(self, Print | Emit | Eprint | Input | ReadLine | Read | TryRead | Write)
            || matches!(self, Args | Exit | Rand | Seed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_is_its_own_index_and_has_its_own_name() {
        for (index, entry) in entries().enumerate() {
            assert_eq!(entry.word as usize, index, "{}", entry.name);
            assert_eq!(Word::named(entry.name), Some(entry.word));
            assert!(!entry.description.is_empty() && !entry.example.is_empty(), "{}", entry.name);
        }
    }
}
