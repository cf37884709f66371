//! Input and output: one category of the word table.

use super::Role::Library;
use super::{Entry, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Print, "print", "(T:Stringifiable --)", Library)
        .about("Writes a value's text and a line break.")
        .example(r#"["a" "b"] print"#, "")
        .printing("[\"a\" \"b\"]\n"),
    Entry::new(Word::Emit, "emit", "(T:Stringifiable --)", Library)
        .about("Writes a value's text.")
        .example(r#""n = " emit 3 print"#, "")
        .printing("n = 3\n"),
    Entry::new(Word::Eprint, "eprint", "(T:Stringifiable --)", Library)
        .about("Writes a value's text and a line break to standard error.")
        .example(r#""working" eprint"#, ""),
    Entry::new(Word::Input, "input", "(String -- String)", Library)
        .about("Writes a prompt and reads a line. The end of the input is a run-time error.")
        .example(r#""Who?\n" input"#, r#""Ada""#)
        .printing("Who?\n"),
    Entry::new(Word::ReadLine, "read_line", "(-- Option<String>)", Library)
        .about("Reads a line, or gives `Option::None` at the end of the input.")
        .example("read_line", r#"Option::Some("Ada")"#),
    Entry::new(Word::Read, "read", "(String -- String)", Library)
        .about("Reads a file in UTF-8, or in UTF-16 with a byte-order mark. A fault is a run-time error.")
        .example(r#""milk" "list.txt" write "list.txt" read"#, r#""milk""#),
    Entry::new(Word::TryRead, "try_read", "(String -- Result<String String>)", Library)
        .about("Reads as `read` does, and gives a fault as `Result::Err`.")
        .example(r#""missing.txt" try_read truthy"#, "false"),
    Entry::new(Word::Write, "write", "(String String --)", Library)
        .about("Writes the lower string to the file that the top one names.")
        .example(r#""tea" "order.txt" write "order.txt" read"#, r#""tea""#),
    Entry::new(Word::Args, "args", "(-- Array<String>)", Library)
        .about("Gives the program's arguments, without its own name. One that isn't UTF-8 is a run-time error.")
        .example("args", "[]"),
];
