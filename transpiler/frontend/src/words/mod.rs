//! The word table: every built-in word, declared once. `CONTRIBUTING.md` explains an entry.
//!
//! It knows nothing of syntax, types or values: an effect is text, and a runtime function is a name.

mod entry;
mod prelude;
mod traits;
mod types;
mod word;

pub use entry::{Can, Entry, Failing, Input, Meaning, Operation, Role};
pub use traits::StdTrait;
pub use types::{TYPES, TypeEntry};
pub use word::Word;

use crate::collections::HashMap;
use std::sync::LazyLock;

/// What the examples find on standard input.
pub const EXAMPLE_INPUT: &str = "Ada\n";

/// A plain word, until all entries are known.
const UNNUMBERED: Word = Word::Plain(0);

macro_rules! category {
    ($category:literal: $(
        $(#[doc = $line:literal])+ $name:literal $(as $word:ident)? $effect:literal $role:expr,
        $example:literal => $leaves:literal $(, prints $prints:literal)? { $($meaning:tt)+ }
    )*) => {
        &[$(Entry {
            word: [$(Word::$word,)? UNNUMBERED][0],
            name: $name,
            category: $category,
            effect: $effect,
            role: $role,
            description: concat!($($line),+).trim_ascii(),
            example: $example,
            leaves: $leaves,
            prints: concat!($($prints)?),
            meaning: meaning!($($meaning)+),
        }),*]
    };
}

macro_rules! meaning {
    ($kind:ident) => { Meaning::$kind };
    ($can:tt $owner:ident::$function:ident $(/ $checked:ident)? ($($input:ty),*) $($suffix:tt)*) => {
        Meaning::Operation(Operation {
            can: &$can,
            owner: stringify!($owner),
            function: stringify!($function),
            inputs: &[$(stringify!($input)),*],
            suffix: stringify!($($suffix)*),
        })
    };
}

const TABLE: &[&[Entry]] = {
    use {Can::*, Failing::*, Role::*, StdTrait::*};
    &include!("table/all.rs")
};

/// Category by category, each with its words from the prelude last.
static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let written = prelude::entries();
    let whole = |table: &'static [Entry]| {
        table.iter().chain(written.iter().filter(|it| it.category == table[0].category))
    };
    let numbered = |(entry, index): (&Entry, u16)| match entry.word {
        Word::Plain(_) => Entry { word: Word::Plain(index), ..*entry },
        _ => *entry,
    };
    TABLE.iter().copied().flat_map(whole).zip(0..).map(numbered).collect()
});

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    ENTRIES.iter()
}

pub fn categories() -> impl Iterator<Item = (&'static str, &'static [Entry])> {
    ENTRIES.chunk_by(|a, b| a.category == b.category).map(|all| (all[0].category, all))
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
        static BY_WORD: LazyLock<HashMap<Word, &Entry>> =
            LazyLock::new(|| entries().map(|entry| (entry.word, entry)).collect());
        BY_WORD[&self]
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Whether a program may be older than the word. Its methods of that name then keep their meaning.
    pub fn is_addition(self) -> bool {
        const FIRST_RELEASE: &str = "
            HashMap all alloc any args chars chr contains deref dip drop2 dup2 emit entries
            eprint exit exp export extern fail flatten free input insert join keep lines lookup
            lower module neg nip ord pop print push put range read read_line remove repeat shape
            sort sort_by store test test_error test_suite try_parse try_read tuck upper use
            use_as words write";
        self.entry().role == Role::Library
            && !FIRST_RELEASE.split_whitespace().any(|it| it == self.name())
    }

    /// Only for a word that stands in the IR.
    pub fn operation(self) -> &'static Operation {
        let Meaning::Operation(operation) = &self.entry().meaning else {
            unreachable!("the checker turns `{}` into other operations", self.name())
        };
        operation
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
        matches!(self.entry().meaning, Meaning::Operation(it) if it.suffix == "for floats")
    }

    /// Whether it is `to_i32` or one of its kin.
    pub fn converts_number(self) -> bool {
        self.owner() == Some(StdTrait::Convertible)
    }

    /// Whether it defines something or steers the flow.
    pub fn is_keyword(self) -> bool {
        let entry = self.entry();
        matches!(entry.meaning, Meaning::Definition)
            || self == Word::Const
            || entry.category == Word::If.entry().category
    }

    pub fn takes_block(self) -> bool {
        self == Word::Eval
            || ["Callable", "TokenString"].iter().any(|it| self.entry().effect.contains(it))
    }

    /// For a comparison, whether it holds where the lower operand is less, equal and greater.
    pub fn comparison(self) -> Option<[bool; 3]> {
        Some(match self {
            Word::Eq => [false, true, false],
            Word::Ne => [true, false, true],
            Word::Lt => [true, false, false],
            Word::Le => [true, true, false],
            Word::Gt => [false, false, true],
            Word::Ge => [false, true, true],
            _ => return None,
        })
    }

    /// The comparison that this one follows from, and how, in SL.
    pub fn follows_from(self) -> Option<(Word, &'static str)> {
        Some(match self {
            Word::Ne => (Word::Eq, "user::equal not"),
            Word::Gt => (Word::Lt, "swap user::less"),
            Word::Le => (Word::Lt, "swap user::less not"),
            Word::Ge => (Word::Lt, "user::less not"),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_entry_has_its_own_name_and_its_own_word() {
        for entry in entries() {
            assert_eq!(Word::named(entry.name).map(Word::name), Some(entry.name));
            assert!(
                std::ptr::eq(Word::named(entry.name).unwrap().entry(), entry),
                "{}",
                entry.name
            );
        }
    }

    #[test]
    fn each_word_of_the_prelude_is_in_a_category() {
        assert!(prelude::entries().iter().all(|entry| Word::named(entry.name).is_some()));
    }
}
