//! Arrays: one category of the word table.

use super::Role::{Library, Method, Operator};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Length, "length", "(Self -- i64)", Method(StdTrait::Sized))
        .about("Counts the elements of an array, the characters of a string or the entries of a map.")
        .example(r#""naïve" length"#, "5"),
    Entry::new(Word::At, "at", "(Self Size -- T)", Method(StdTrait::Selectable))
        .about("Gives the element or character at an index, from 0. An index out of range is a run-time error.")
        .example("[5 6 7] 2 at", "7"),
    Entry::new(Word::Slice, "slice", "(Self Size Size -- Self)", Method(StdTrait::Sliceable))
        .about("Gives the part from a start up to, but not including, an end.")
        .example("[5 6 7 8] 1 3 slice", "[6 7]"),
    Entry::new(Word::Concat, "concat", "(Self Self -- Self)", Method(StdTrait::Concatenable))
        .about("Joins two arrays, or appends the text of any value to a string.")
        .example(r#""take " 5 concat"#, r#""take 5""#),
    Entry::new(Word::Next, "next", "(Self -- Self Option<T>)", Method(StdTrait::Iterable))
        .about("Gives the rest, and the first element if there is one.")
        .example("[5 6] next", "[6] Option::Some(5)"),
    Entry::new(Word::Range, "range", "(N:Size N -- Array<N>)", Library)
        .about("Gives the integers from a start to an end, both included.")
        .example("3 6 range", "[3 4 5 6]"),
    Entry::new(Word::Repeat, "repeat", "(T Size -- Array<T>)", Library)
        .about("Gives an array that holds one value so many times.")
        .example("'x' 3 repeat", "['x' 'x' 'x']"),
    Entry::new(Word::Push, "push", "(Array<T> T -- Array<T>)", Library)
        .about("Adds an element at the end.")
        .example("[5 6] 7 push", "[5 6 7]"),
    Entry::new(Word::Pop, "pop", "(Array<T> -- Array<T> T)", Library)
        .about("Takes the last element off. An empty array is a run-time error.")
        .example("[5 6 7] pop", "[5 6] 7"),
    Entry::new(Word::Put, "put", "(Array<T> Size T -- Array<T>)", Library)
        .about("Replaces the element at an index.")
        .example("[5 6 7] 1 0 put", "[5 0 7]"),
    Entry::new(Word::Reverse, "reverse", "(S -- S)", Operator)
        .about("Reverses an array or a string.")
        .example(r#""stop" reverse"#, r#""pots""#),
    Entry::new(Word::Sort, "sort", "(Array<T:Orderable> -- Array<T>)", Library)
        .about("Sorts upwards by `<`. Equal elements keep their order, and NaN comes last.")
        .example("[7 5 6] sort", "[5 6 7]"),
    Entry::new(Word::SortBy, "sort_by", "(Array<T> Callable -- Array<T>)", Library)
        .about("Sorts by the key that the block gives for each element.")
        .example(r#"["pear" "fig"] { length } sort_by"#, r#"["fig" "pear"]"#),
    Entry::new(Word::Contains, "contains", "(C T -- bool)", Library)
        .about("Looks for an element in an array, a piece in a string or a key in a map.")
        .example("[5 6] 6 contains", "true"),
    Entry::new(Word::Flatten, "flatten", "(Array<Array<T>> -- Array<T>)", Library)
        .about("Joins the arrays in an array.")
        .example("[[5] [] [6 7]] flatten", "[5 6 7]"),
    Entry::new(Word::Transpose, "transpose", "(Array<Array<T>> -- Array<Array<T>>)", Operator)
        .about("Turns rows into columns. Rows of unequal length are a run-time error.")
        .example("[[1 2 3] [7 8 9]] transpose", "[[1 7] [2 8] [3 9]]"),
    Entry::new(Word::Shape, "shape", "(Array<T> -- Array<i64>)", Library)
        .about("Gives the length along each level. A ragged array is a run-time error.")
        .example("[[1 2 3] [7 8 9]] shape", "[2 3]"),
    Entry::new(Word::Window, "window", "(Array<T> Size -- Array<Array<T>>)", Operator)
        .about("Gives every run of so many neighbours. The size must be at least 1.")
        .example("[5 6 7] 2 window", "[[5 6] [6 7]]"),
    Entry::new(Word::Zip, "zip", "(Array<T> Array<U> -- Array<Pair<T U>>)", Operator)
        .about("Pairs the elements of two arrays, as far as the shorter goes.")
        .example("[1 2 3] ['a' 'b'] zip", "[[1 'a'] [2 'b']]"),
    Entry::new(Word::Enumerate, "enumerate", "(Array<T> -- Array<Pair<i64 T>>)", Operator)
        .about("Pairs each element with its index.")
        .example("['a' 'b'] enumerate", "[[0 'a'] [1 'b']]"),
];
