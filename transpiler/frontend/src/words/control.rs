//! Control flow: one category of the word table.

use super::Role::{Library, Operator};
use super::{Entry, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::If, "if", "(Logical Callable Callable --)", Operator)
        .about("Runs the first block if the condition is truthy, else the second. Both must leave the same types.")
        .example(r#"2 1 > { "up" } { "down" } if"#, r#""up""#),
    Entry::new(Word::For, "for", "(N:Size N Callable --)", Operator)
        .about("Runs the block for each integer from the start to the end, both included, with that integer on top.")
        .example("1 1 5 { * } for", "120"),
    Entry::new(Word::While, "while", "(Callable Callable --)", Operator)
        .about("Runs the second block for as long as the first leaves a truthy value.")
        .example("1 { dup 50 < } { 2 * } while", "64"),
    Entry::new(Word::Break, "break", "(--)", Operator)
        .about("Leaves the nearest `for`, `while` or `each`.")
        .example("0 1 99 { + dup 9 > { break } { } if } for", "10"),
    Entry::new(Word::Continue, "continue", "(--)", Operator)
        .about("Starts the next pass of the nearest `for`, `while` or `each`.")
        .example("0 1 4 { dup 2 == { drop continue } { } if + } for", "8"),
    Entry::new(Word::Match, "match", "(A Callable --)", Operator)
        .about("Runs the first arm whose pattern fits. A lower-case name in a pattern binds the value.")
        .example("4 Option::Some { Some(n) => { n n * } None => { 0 } } match", "16"),
    Entry::new(Word::Assert, "assert", "(Callable Callable --)", Operator)
        .about("Runs both blocks, fails unless the second leaves a truthy value, and puts the stack back. A string on top is the message.")
        .example(r#"6 { 2 % } { 0 == } "must be even" assert"#, "6"),
    Entry::new(Word::Fail, "fail", "(String --)", Library)
        .about("Stops with a run-time error that has this message.")
        .example(r#"3 dup 0 < { "negative" fail } { } if"#, "3"),
    Entry::new(Word::Exit, "exit", "(Size --)", Library)
        .about("Ends the program with this status.")
        .example("3 dup 0 < { 2 exit } { } if", "3"),
    Entry::new(Word::Lambda, "lambda", "(TokenString -- Callable)", Operator)
        .about("Makes a block a lambda. Either can be stored, passed and run.")
        .example("4 { 1 + } lambda eval", "5"),
    Entry::new(Word::Eval, "eval", "(A --)", Operator)
        .about("Runs a block, a lambda or a string of code. A string computed at run time opens the stack, unless a type tuple on top states its effect.")
        .example(r#"6 "7 *" eval"#, "42"),
    Entry::new(Word::TypeOf, "type_of", "(A -- Identifier)", Operator)
        .about("Names the type of a value, at compile time.")
        .example("['a'] type_of", "::Array<char>"),
    Entry::new(Word::Implements, "implements", "(A Identifier -- bool)", Operator)
        .about("Says at compile time whether a value's type implements a trait.")
        .example("1.5 ::Bitwise implements", "false"),
];
