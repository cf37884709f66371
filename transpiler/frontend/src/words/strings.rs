//! Strings: one category of the word table.

use super::Role::{Library, Method, Operator};
use super::{Entry, StdTrait, Word};

pub(super) const WORDS: &[Entry] = &[
    Entry::new(Word::Substr, "substr", "(Self Size Size -- Self)", Method(StdTrait::String))
        .about("Gives the characters from a start up to, but not including, an end.")
        .example(r#""stack" 1 4 substr"#, r#""tac""#),
    Entry::new(Word::Split, "split", "(Self Self -- Array<Self>)", Method(StdTrait::String))
        .about("Cuts at each separator. An empty separator gives the characters.")
        .example(r#""1--2" "-" split"#, r#"["1" "" "2"]"#),
    Entry::new(Word::Replace, "replace", "(Self Self String -- Self)", Method(StdTrait::String))
        .about("Replaces each occurrence of a piece. An empty piece changes nothing.")
        .example(r#""a.b.c" "." "/" replace"#, r#""a/b/c""#),
    Entry::new(Word::Trim, "trim", "(Self -- Self)", Method(StdTrait::String))
        .about("Removes the white space at both ends.")
        .example(r#""  a b " trim"#, r#""a b""#),
    Entry::new(Word::Find, "find", "(Self Self -- Option<i64>)", Method(StdTrait::String))
        .about("Gives the index of the character at which a piece first occurs.")
        .example(r#""stack" "ck" find"#, "Option::Some(3)"),
    Entry::new(Word::StartsWith, "starts_with", "(Self Self -- bool)", Method(StdTrait::String))
        .about("Tests whether a string begins with a piece.")
        .example(r#""stack" "st" starts_with"#, "true"),
    Entry::new(Word::EndsWith, "ends_with", "(Self Self -- bool)", Method(StdTrait::String))
        .about("Tests whether a string ends with a piece.")
        .example(r#""stack" "st" ends_with"#, "false"),
    Entry::new(Word::Format, "format", "(String Iterable<T> -- String)", Operator)
        .about("Fills in `%d`, `%x`, `%f` and `%s`, with C's `-` and `0` flags, width and precision. An array written directly before it may mix types.")
        .example(r#""%s: %5.2f" ["tea" 3.5] format"#, r#""tea:  3.50""#),
    Entry::new(Word::Join, "join", "(Array<T> String -- String)", Library)
        .about("Joins the texts of the elements, with a separator between them.")
        .example(r#"[1 2 3] "+" join"#, r#""1+2+3""#),
    Entry::new(Word::Chars, "chars", "(String -- Array<char>)", Library)
        .about("Gives the characters.")
        .example(r#""hé" chars"#, "['h' 'é']"),
    Entry::new(Word::Lines, "lines", "(String -- Array<String>)", Library)
        .about("Cuts at each `\\n` or `\\r\\n`. A final line break adds no line.")
        .example(r#""a\nb\n" lines"#, r#"["a" "b"]"#),
    Entry::new(Word::Words, "words", "(String -- Array<String>)", Library)
        .about("Cuts at runs of white space.")
        .example(r#"" to  be " words"#, r#"["to" "be"]"#),
    Entry::new(Word::Upper, "upper", "(String -- String)", Library)
        .about("Converts to upper case.")
        .example(r#""Né" upper"#, r#""NÉ""#),
    Entry::new(Word::Lower, "lower", "(String -- String)", Library)
        .about("Converts to lower case.")
        .example(r#""NÉ" lower"#, r#""né""#),
];
