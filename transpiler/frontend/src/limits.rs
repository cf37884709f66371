//! The limits past which a program is refused. Each keeps our own passes, or rustc, within bounds.

/// The version of the language that `#require` compares with.
pub const LANGUAGE_VERSION: &str = "0.8.2";

/// How deeply brackets, type arguments, and blocks run inside blocks may nest.
pub const NESTING: usize = 200;

/// How many names one type may be made of: `Array<Pair<i64 String>>` has four.
pub const TYPE_SIZE: usize = 1000;

/// How many numbers, strings and arrays one struct or variant may hold, those in its parts included.
pub const TYPE_WIDTH: usize = 10_000;

/// How many levels of types a definition may hold. Types that hold each other count as one chain.
pub const TYPE_DEPTH: usize = 1000;

/// How many constants or specialised functions may wait for each other to be checked.
pub const DEPENDENCY_DEPTH: usize = 2000;

/// How long a chain of specialised functions may grow, each asked for by the one before.
pub const SPECIALISATION_DEPTH: usize = 64;

/// How many specialised functions one generic function may have.
pub const SPECIALISATIONS: usize = 2000;

/// How many types a generic export tests a parameter for, to go by an `impl` that Rust can't have.
pub const OVERRIDING_TYPES: usize = 128;

/// How many words may be checked in one body, once its blocks and `eval`s are written out.
pub const BODY_WORDS: usize = 10_000_000;

/// How often one body is checked again, for types that its later words determine.
pub const PASSES: usize = 64;

/// How often the program is checked again, for assumptions that proved wrong.
pub const ROUNDS: usize = 200;

/// How many steps it may take to see whether a `match` covers every value.
pub const MATCH_STEPS: usize = 20_000_000;

/// How many steps the computation of one constant may take.
pub const CONST_STEPS: u64 = 200_000_000;

/// How many values one constant may hold.
pub const CONST_VALUES: usize = 2_000_000;

/// How many checked texts `eval` keeps before it starts anew.
pub const EVAL_TEXTS: usize = 2000;

/// The size of a source file, in bytes.
pub const FILE_SIZE: usize = 16 << 20;

/// How many arms the alternatives that bind names may make of one.
pub const ALTERNATIVES: usize = 256;
