//! Conversion: one category of the word table.

use super::Role::{Library, Method};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::ToI8, "to_i8", "(Self -- i8)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `i8`, as Rust's `as` does.")
        .example("200 to_i8", "-56"),
    Entry::new(Word::ToI16, "to_i16", "(Self -- i16)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `i16`, as Rust's `as` does.")
        .example("40000 to_i16", "-25536"),
    Entry::new(Word::ToI32, "to_i32", "(Self -- i32)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `i32`, as Rust's `as` does.")
        .example("-7.9 to_i32", "-7"),
    Entry::new(Word::ToI64, "to_i64", "(Self -- i64)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `i64`, as Rust's `as` does.")
        .example("255:u8 to_i64", "255"),
    Entry::new(Word::ToU8, "to_u8", "(Self -- u8)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `u8`, as Rust's `as` does.")
        .example("257 to_u8", "1"),
    Entry::new(Word::ToU16, "to_u16", "(Self -- u16)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `u16`, as Rust's `as` does.")
        .example("-1 to_u16", "65535"),
    Entry::new(Word::ToU32, "to_u32", "(Self -- u32)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `u32`, as Rust's `as` does.")
        .example("-2.5 to_u32", "0"),
    Entry::new(Word::ToU64, "to_u64", "(Self -- u64)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `u64`, as Rust's `as` does.")
        .example("-1 to_u64", "18446744073709551615"),
    Entry::new(Word::ToF32, "to_f32", "(Self -- f32)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `f32`, as Rust's `as` does.")
        .example("0.5 to_f32", "0.5"),
    Entry::new(Word::ToF64, "to_f64", "(Self -- f64)", Method(StdTrait::Convertible))
        .about("Converts a number or an enum's value to `f64`, as Rust's `as` does.")
        .example("3 to_f64", "3.0"),
    Entry::new(Word::ToStr, "to_str", "(Self -- String)", Method(StdTrait::Stringifiable))
        .about("Gives the text that `print` would write.")
        .example("[1.0 2.5] to_str", r#""[1.0 2.5]""#),
    Entry::new(Word::Parse, "parse", "(String -- Self)", Method(StdTrait::Parseable))
        .about("Reads a value from text, ignoring the space around it. The type is stated (`parse:u8`) or follows from the use. Other text is a run-time error.")
        .example(r#"" 2.5 " parse:f32"#, "2.5"),
    Entry::new(Word::TryParse, "try_parse", "(String -- Option<T>)", Library)
        .about("Reads as `parse` does, and gives `Option::None` for other text.")
        .example(r#""x1" try_parse:i64"#, "Option::None"),
    Entry::new(Word::Ord, "ord", "(char -- i64)", Library)
        .about("Gives a character's code point.")
        .example("'a' ord", "97"),
    Entry::new(Word::Chr, "chr", "(Size -- char)", Library)
        .about("Gives the character with this code point. If there is none, it is a run-time error.")
        .example("955 chr", "'λ'"),
];
