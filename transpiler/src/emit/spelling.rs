//! Any text as a Rust identifier. All escaping happens here.

use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};

/// Those of every edition, as the user's crate chooses it.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while \
    yield";
/// The keywords that have no raw form.
const PATH_WORDS: &str = "_ self Self super crate";
/// What generated code must be able to name among types and modules.
const TYPE_WORDS: &str = "rt std core SlHost SlExterns sl_runtime sl_frontend \
    bool char str usize f32 f64 i8 i16 i32 i64 i128 u8 u16 u32 u64";

fn is_in(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

/// Clippy forbids the placeholder names.
pub fn is_barred_for_locals(name: &str) -> bool {
    [KEYWORDS, PATH_WORDS, "foo baz quux"].iter().any(|list| is_in(list, name))
}

pub fn ident(name: &str) -> Ident {
    let make = if is_in(KEYWORDS, name) { Ident::new_raw } else { Ident::new };
    make(name, Span::call_site())
}

/// A name without its `r#`.
pub fn plain(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").into()
}

/// A text with only what an identifier may hold. Symbols become words.
pub fn spelled(text: &str) -> String {
    const SYMBOLS: &str = "+plus -minus *star /slash %percent ^caret <less >greater =equal !bang \
        &and |or ?question ~tilde @at $dollar .dot";
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let name = if text.contains(is_plain) {
        text.replace(|c| !is_plain(c), "_")
    } else {
        let word = |c| SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(c)).unwrap_or("op");
        text.chars().map(word).collect::<Vec<_>>().join("_")
    };
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("_{name}") }
}

/// A text as lower-case words with one `_` between them, or `fallback` if that gives no name.
pub fn snake_case(text: &str, fallback: &str) -> String {
    let (mut name, mut previous) = (String::new(), ' ');
    for c in text.chars() {
        let starts_word = !previous.is_ascii_alphanumeric()
            || c.is_ascii_uppercase() && !previous.is_ascii_uppercase();
        if c.is_ascii_alphanumeric() {
            name.extend((starts_word && !name.is_empty()).then_some('_'));
            name.push(c.to_ascii_lowercase());
        }
        previous = c;
    }
    match name.chars().next() {
        Some(first) if first.is_ascii_digit() => format!("{fallback}_{name}"),
        Some(_) => name,
        None => fallback.into(),
    }
}

/// The names that are taken in one place.
#[derive(Clone, Default)]
pub struct Namespace {
    taken: HashSet<String>,
    /// For each name that was wanted more than once, the last number put after it.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub fn of_types() -> Namespace {
        Namespace { taken: TYPE_WORDS.split(' ').map(String::from).collect(), ..Self::default() }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.taken.iter()
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    pub fn try_claim(&mut self, name: &str) -> Option<Ident> {
        (!is_in(PATH_WORDS, name) && self.taken.insert(name.into())).then(|| ident(name))
    }

    /// The wanted name if it is free, else one like it.
    pub fn claim(&mut self, wanted: &str) -> Ident {
        let is_barred = is_in(PATH_WORDS, wanted) || is_in(TYPE_WORDS, wanted);
        let escaped = format!("{wanted}_");
        let mut found =
            self.try_claim(wanted).or_else(|| is_barred.then(|| self.try_claim(&escaped))?);
        loop {
            if let Some(name) = found {
                return name;
            }
            let number = *self.numbers.entry(wanted.into()).and_modify(|it| *it += 1).or_insert(2);
            let is_camel = wanted.starts_with(|c: char| c.is_ascii_uppercase())
                && wanted != wanted.to_uppercase()
                && !wanted.contains('_');
            found = self.try_claim(&format!("{wanted}{}{number}", if is_camel { "" } else { "_" }));
        }
    }

    /// Those that can keep their names get them first.
    pub fn claim_all(&mut self, wanted: impl IntoIterator<Item = String>) -> Vec<Ident> {
        let kept: Vec<_> = wanted.into_iter().map(|name| (self.try_claim(&name), name)).collect();
        kept.into_iter().map(|(kept, name)| kept.unwrap_or_else(|| self.claim(&name))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_escaped_name_gives_way_to_one_that_needs_no_escape() {
        let wanted = ["self", "self_", "type", "gen"].map(String::from);
        let names = Namespace::default().claim_all(wanted);
        assert_eq!(names, ["self_2", "self_", "r#type", "r#gen"]);
    }

    #[test]
    fn any_text_becomes_a_name() {
        assert_eq!(spelled("<=>"), "less_equal_greater");
        assert_eq!(snake_case("1st \"quoted\" {é}", "test"), "test_1st_quoted");
        assert_eq!(snake_case("fooBar__HTTP", "x"), "foo_bar_http");
        assert_eq!(snake_case("é", "test"), "test");
    }
}
