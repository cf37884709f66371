//! Finds the entries in `prelude.sl`. A body stays text until a program uses its word.

use super::{Entry, Meaning, Role, UNNUMBERED};

pub(super) fn entries() -> Vec<Entry> {
    let sections = include_str!("prelude.sl").split("\n// # ").skip(1);
    let of_section = |section: &'static str| {
        let (category, definitions) = section.split_once('\n').unwrap_or_default();
        let read =
            |text| entry(category.trim(), text).unwrap_or_else(|| panic!("bad form: {text}"));
        definitions.split_inclusive(" fn").filter(|it| !it.trim().is_empty()).map(read)
    };
    sections.flat_map(of_section).collect()
}

fn entry(category: &'static str, text: &'static str) -> Option<Entry> {
    let (description, rest) = text.rsplit_once("/// `")?;
    let (example, rest) = rest.split_once("` leaves `")?;
    let (leaves, rest) = rest.split_once('`')?;
    let (effect, rest) = rest.split_once('{')?;
    let (code, name) = rest.strip_suffix(" fn")?.rsplit_once("} ::")?;
    let description = Vec::from_iter(description.split("///").map(str::trim)).join(" ");
    Some(Entry {
        word: UNNUMBERED,
        name,
        category,
        effect: effect.trim(),
        role: Role::Library,
        description: description.leak().trim(),
        example,
        leaves,
        prints: "",
        meaning: Meaning::Code(code),
    })
}
