//! Iteration: one category of the word table.

use super::Role::{Library, Operator};
use super::{Entry, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Map, "map", "(Iterable<T> Callable -- Array<U>)", Operator)
        .about("Collects what the block gives for each element. The block can use the values below.")
        .example("100 [1 2] { over + } map", "100 [101 102]"),
    Entry::new(Word::Filter, "filter", "(Iterable<T> Callable -- Array<T>)", Operator)
        .about("Keeps the elements for which the block gives a truthy value.")
        .example("[4 -1 9] { 0 > } filter", "[4 9]"),
    Entry::new(Word::Each, "each", "(Iterable<T> Callable --)", Operator)
        .about("Runs the block on each element.")
        .example(r#""ab" { print } each"#, "")
        .printing("a\nb\n"),
    Entry::new(Word::Reduce, "reduce", "(Iterable<T> U Callable -- U)", Operator)
        .about("Another name for `foldl`.")
        .example("[2 3 4] 1 { * } reduce", "24"),
    Entry::new(Word::Foldl, "foldl", "(Iterable<T> U Callable -- U)", Operator)
        .about("Folds from the left: the block gets the accumulator and then the element.")
        .example(r#"[1 2 3] "" { concat } foldl"#, r#""123""#),
    Entry::new(Word::Foldr, "foldr", "(Iterable<T> U Callable -- U)", Operator)
        .about("Folds from the right: the block gets the element and then the accumulator.")
        .example(r#"[1 2 3] "" { swap concat } foldr"#, r#""321""#),
    Entry::new(Word::Any, "any", "(Iterable<T> Callable -- bool)", Library)
        .about("Tests whether the block is truthy for some element, and stops at the first.")
        .example("[4 -1 9] { 0 < } any", "true"),
    Entry::new(Word::All, "all", "(Iterable<T> Callable -- bool)", Library)
        .about("Tests whether the block is truthy for every element, and stops at the first that fails.")
        .example("[4 -1 9] { 0 > } all", "false"),
    Entry::new(Word::Sum, "sum", "(Iterable<T> -- T)", Operator)
        .about("Adds the elements from left to right. No numbers give zero; no values of another type are a run-time error.")
        .example("[5 6 7] sum", "18"),
    Entry::new(Word::Mean, "mean", "(Iterable<T> -- f64)", Operator)
        .about("Gives the average of numbers. No numbers are a run-time error.")
        .example("[5 6] mean", "5.5"),
    Entry::new(Word::AddEach, "+.", "(A B -- C)", Operator)
        .about("Adds element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("[1 2] [10 20] +.", "[11 22]"),
    Entry::new(Word::SubEach, "-.", "(A B -- C)", Operator)
        .about("Subtracts element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("10 [1 2] -.", "[9 8]"),
    Entry::new(Word::MulEach, "*.", "(A B -- C)", Operator)
        .about("Multiplies element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("[[1] [2 3]] 5 *.", "[[5] [10 15]]"),
    Entry::new(Word::DivEach, "/.", "(A B -- C)", Operator)
        .about("Divides element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("[1 3] 2.0 /.", "[0.5 1.5]"),
    Entry::new(Word::RemEach, "%.", "(A B -- C)", Operator)
        .about("Takes remainders element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("[7 8] 3 %.", "[1 2]"),
    Entry::new(Word::PowEach, "^.", "(A B -- C)", Operator)
        .about("Raises to powers element by element, to any depth. Either side may be one value; unequal lengths are a run-time error.")
        .example("2 [3 5] ^.", "[8 32]"),
];
