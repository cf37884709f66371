//! Definitions: one category of the word table.

use super::Role::{Library, Method, Operator};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Fn, "fn", "(TypeTuple TokenString Identifier --)", Operator)
        .about("Defines a function, which sees only its inputs and leaves exactly its outputs.")
        .example("(i64 -- i64) { 3 * } ::triple fn 4 triple", "12"),
    Entry::new(Word::Const, "const", "(A Identifier --)", Operator)
        .about("Names a value that is computed at compile time.")
        .example("60 60 * ::hour const hour", "3600"),
    Entry::new(Word::Struct, "struct", "(TypeTuple TokenString Identifier --)", Operator)
        .about("Defines a type with named fields. Its name is the word that builds one.")
        .example(r#"(String i64 --) { title: year: } ::Book struct "Emma" 1815 Book"#, r#"Book("Emma", 1815)"#),
    Entry::new(Word::Union, "union", "(TypeTuple TokenString Identifier --)", Operator)
        .about("Defines a type with several variants, each with values of its own.")
        .example("(--) { Coins(i64) Card } ::Payment union 3 Payment::Coins", "Payment::Coins(3)"),
    Entry::new(Word::Enum, "enum", "(TokenString Identifier --)", Operator)
        .about("Defines a type of named integers, which count on from 0 or from a stated value.")
        .example("{ Low 1: High: } ::Gear enum Gear::High to_i64", "2"),
    Entry::new(Word::Get, "get", "(S Identifier -- F)", Operator)
        .about("Gives a field of a struct.")
        .example("1 'b' Pair ::second get", "'b'"),
    Entry::new(Word::Set, "set", "(S F Identifier -- S)", Operator)
        .about("Gives the struct with one field replaced.")
        .example("1 'b' Pair 5 ::first set", "[5 'b']"),
    Entry::new(Word::Trait, "trait", "(TokenString Identifier --)", Method(StdTrait::Implementable))
        .about("Defines a trait: methods that types can implement.")
        .example("{ (Self -- i64) legs: } ::Animal trait 1 ::Animal implements", "false"),
    Entry::new(Word::Impl, "impl", "(Identifier TokenString Identifier --)", Method(StdTrait::Implementable))
        .about("Gives a trait's methods for a type, or its default methods if the trait is named twice.")
        .example("{ (Self -- Self) ++: } ::Step trait ::Step { (Self -- Self) { 1 + } ++: } ::i64 impl 4 ++", "5"),
    Entry::new(Word::Inher, "inher", "(ArrayOf<Identifier> Identifier --)", Method(StdTrait::Implementable))
        .about("States the parents of the trait that follows.")
        .example(r#"[ ::Sized ::Orderable ] ::Sortable inher { } ::Sortable trait "a" ::Sortable implements"#, "true"),
    Entry::new(Word::Extern, "extern", "(TypeTuple String Identifier --)", Library)
        .about("Makes a Rust function a word. Only compiled code can call it.")
        .example(r#"(f64 -- f64) "f64::cbrt" ::cbrt extern 8.0 cbrt"#, "2.0"),
    Entry::new(Word::Module, "module", "(Identifier --)", Library)
        .about("Defines a module in place, from the block that follows.")
        .example("::units module { 12 ::dozen const ::dozen ::units export } ::units use units::dozen", "12"),
    Entry::new(Word::Export, "export", "(Identifier Identifier --)", Library)
        .about("Lets the users of a module see one of its definitions.")
        .example("::units module { 12 ::dozen const ::dozen ::units export } ::units use dozen", "12"),
    Entry::new(Word::Use, "use", "(Identifier --)", Library)
        .about("Brings in what a module exports, or one item of it. `::a::b use` reads `a/b.sl` beside the current file.")
        .example("::units module { 12 ::dozen const ::dozen ::units export } ::units::dozen use dozen", "12"),
    Entry::new(Word::UseAs, "use_as", "(Identifier Identifier --)", Library)
        .about("Brings in a module or one item under another name.")
        .example("::units module { 12 ::dozen const ::dozen ::units export } ::units::dozen ::twelve use_as twelve", "12"),
    Entry::new(Word::Test, "test", "(TokenString String --)", Library)
        .about("Defines a test, which fails on a run-time error or a falsy value on top. Only `slc test` and `cargo test` run it.")
        .example(r#"{ 2 2 * 4 == } "doubles" test"#, ""),
    Entry::new(Word::TestError, "test_error", "(TokenString String --)", Library)
        .about("Defines a test that passes only on a run-time error.")
        .example(r#"{ [1] 9 at } "past the end" test_error"#, ""),
    Entry::new(Word::TestSuite, "test_suite", "(TokenString String --)", Library)
        .about("Groups tests under a name.")
        .example(r#"{ { 1 1 == } "same" test } "equality" test_suite"#, ""),
];
