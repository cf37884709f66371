//! Comparison, logic and bits: one category of the word table.

use super::Role::Method;
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Eq, "==", "(Self Self -- bool)", Method(StdTrait::Equatable))
        .about("Tests for equality. Containers compare part by part.")
        .example("[1 2] [1 2] ==", "true"),
    Entry::new(Word::Ne, "!=", "(Self Self -- bool)", Method(StdTrait::Equatable))
        .about("Tests for a difference.")
        .example(r#""a" "b" !="#, "true"),
    Entry::new(Word::Lt, "<", "(Self Self -- bool)", Method(StdTrait::Orderable))
        .about("Tests whether the lower value is less than the top one.")
        .example(r#""ant" "bee" <"#, "true"),
    Entry::new(Word::Le, "<=", "(Self Self -- bool)", Method(StdTrait::Orderable))
        .about("Tests whether the lower value is at most the top one.")
        .example("2 2 <=", "true"),
    Entry::new(Word::Gt, ">", "(Self Self -- bool)", Method(StdTrait::Orderable))
        .about("Tests whether the lower value is greater than the top one.")
        .example("2 2.5 >", "false"),
    Entry::new(Word::Ge, ">=", "(Self Self -- bool)", Method(StdTrait::Orderable))
        .about("Tests whether the lower value is at least the top one.")
        .example("[1 3] [1 2 9] >=", "true"),
    Entry::new(Word::Truthy, "truthy", "(Self -- bool)", Method(StdTrait::Logical))
        .about("Says how a condition would take the value: `false`, zero, `Option::None` and `Result::Err` are falsy.")
        .example("0.0 truthy", "false"),
    Entry::new(Word::And, "and", "(Self Self -- Self)", Method(StdTrait::Logical))
        .about("Gives the lower value if it is falsy, else the top one. Both have been computed.")
        .example("2 9 and", "9"),
    Entry::new(Word::Or, "or", "(Self Self -- Self)", Method(StdTrait::Logical))
        .about("Gives the lower value if it is truthy, else the top one. Both have been computed.")
        .example("0 9 or", "9"),
    Entry::new(Word::Not, "not", "(Self -- Self)", Method(StdTrait::Logical))
        .about("Gives the opposite truth: 1 or 0 for a number, and a `bool` for `bool`, `Option` and `Result`.")
        .example("true not 7 not", "false 0"),
    Entry::new(Word::Bitand, "bitand", "(Self Self -- Self)", Method(StdTrait::Bitwise))
        .about("Keeps the bits that both integers have. `&` means the same.")
        .example("0b110 0b011 bitand", "2"),
    Entry::new(Word::Bitor, "bitor", "(Self Self -- Self)", Method(StdTrait::Bitwise))
        .about("Keeps the bits that either integer has. `|` means the same.")
        .example("0b110 0b011 bitor", "7"),
    Entry::new(Word::Bitxor, "bitxor", "(Self Self -- Self)", Method(StdTrait::Bitwise))
        .about("Keeps the bits that just one integer has.")
        .example("0b110 0b011 bitxor", "5"),
    Entry::new(Word::Bitnot, "bitnot", "(Self -- Self)", Method(StdTrait::Bitwise))
        .about("Flips every bit.")
        .example("15:u8 bitnot", "240"),
    Entry::new(Word::Shl, "shl", "(Self Size -- Self)", Method(StdTrait::Bitwise))
        .about("Shifts left. The type's width or more gives 0; a negative count is a run-time error.")
        .example("3 4 shl", "48"),
    Entry::new(Word::Shr, "shr", "(Self Size -- Self)", Method(StdTrait::Bitwise))
        .about("Shifts right and keeps the sign. A negative count is a run-time error.")
        .example("-48 4 shr", "-3"),
];
