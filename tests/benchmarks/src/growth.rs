//! The loops in `growth/`, which must take linear time.
//!
//! Each file is about one word. A function named `form_…` takes a count, uses the word that many
//! times, and works the count out again from what it made.

use std::{fs, io};

pub struct Word {
    pub name: String,
    pub forms: Vec<String>,
    /// Takes a form's name and a count as its arguments, and prints the count.
    pub program: String,
}

pub fn words() -> io::Result<Vec<Word>> {
    let files = crate::entries("growth")?.into_iter();
    files.map(|(name, path)| Ok(word(name, &fs::read_to_string(path)?))).collect()
}

fn word(name: String, definitions: &str) -> Word {
    let forms = definitions.split_whitespace().filter_map(|token| token.strip_prefix("::form_"));
    let forms: Vec<String> = forms.map(Into::into).collect();
    let arms: String = forms.iter().map(|form| format!("{form:?} => {{ form_{form} }} ")).collect();
    let choice = format!("{{ {arms} _ => {{ \"no such form\" fail }} }} match");
    let program = format!("{definitions}\nargs 1 at parse:i64 args 0 at {choice} print\n");
    Word { name, forms, program }
}
