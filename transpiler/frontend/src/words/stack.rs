//! Stack: one category of the word table.

use super::Role::{Library, Method};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Dup, "dup", "(A -- A A)", Method(StdTrait::Stackable))
        .about("Copies the top value. Nothing is copied at run time until one of the two changes.")
        .example("7 dup", "7 7"),
    Entry::new(Word::Drop, "drop", "(A --)", Method(StdTrait::Stackable))
        .about("Forgets the top value.")
        .example("1 2 drop", "1"),
    Entry::new(Word::Swap, "swap", "(A B -- B A)", Method(StdTrait::Stackable))
        .about("Exchanges the top two values.")
        .example(r#"1 "a" swap"#, r#""a" 1"#),
    Entry::new(Word::Over, "over", "(A B -- A B A)", Method(StdTrait::Stackable))
        .about("Copies the value under the top one.")
        .example("1 2 over", "1 2 1"),
    Entry::new(Word::Rot, "rot", "(A B C -- B C A)", Method(StdTrait::Stackable))
        .about("Brings the third value to the top.")
        .example("'a' 'b' 'c' rot", "'b' 'c' 'a'"),
    Entry::new(Word::Pick, "pick", "(Size -- A)", Method(StdTrait::Stackable))
        .about("Copies the value that lies this far below the top; `0 pick` is `dup`. An operand that is not a constant opens the stack.")
        .example("10 20 30 2 pick", "10 20 30 10"),
    Entry::new(Word::Roll, "roll", "(Size Size --)", Method(StdTrait::Stackable))
        .about("`n times roll` brings the lowest of the top `n` values to the top, `times` times. A negative `times` turns the other way. An operand that is not a constant opens the stack.")
        .example("10 20 30 40 4 1 roll", "20 30 40 10"),
    Entry::new(Word::Depth, "depth", "(-- i64)", Method(StdTrait::Stackable))
        .about("Counts the values on the stack, the callers' too.")
        .example(r#""a" "b" depth"#, r#""a" "b" 2"#),
    Entry::new(Word::Nip, "nip", "(A B -- B)", Library)
        .about("Forgets the value under the top one.")
        .example("1 2 nip", "2"),
    Entry::new(Word::Tuck, "tuck", "(A B -- B A B)", Library)
        .about("Copies the top value to below the second.")
        .example("1 2 tuck", "2 1 2"),
    Entry::new(Word::Dup2, "dup2", "(A B -- A B A B)", Library)
        .about("Copies the top two values.")
        .example("1 2 dup2", "1 2 1 2"),
    Entry::new(Word::Drop2, "drop2", "(A B --)", Library)
        .about("Forgets the top two values.")
        .example("1 2 3 drop2", "1"),
    Entry::new(Word::Dip, "dip", "(A Callable -- A)", Library)
        .about("Runs the block with the top value set aside, and then puts that value back.")
        .example(r#"2 3 "top" { * } dip"#, r#"6 "top""#),
    Entry::new(Word::Keep, "keep", "(A Callable -- A)", Library)
        .about("Runs the block on the top value, and then pushes that value again.")
        .example(r#""four" { length } keep"#, r#"4 "four""#),
];
