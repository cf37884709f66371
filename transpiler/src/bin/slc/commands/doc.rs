//! `slc doc`: the word table, for the terminal and as Markdown.

use crate::args::Doc;
use crate::failure::{Failure, Outcome};
use crate::output;
use sl_frontend::check::{foreign_word_hint, similar};
use sl_frontend::words::{self, Entry, Role, StdTrait, TYPES, Word};
use std::path::Path;

pub fn show(args: &Doc) -> Outcome {
    let Some(name) = &args.word else {
        return output::print(if args.markdown { markdown() } else { list() });
    };
    if let Some(folder) = &args.output {
        return super::pages::write(Path::new(name), folder, args);
    }
    let name = &*name.to_string_lossy();
    if name.ends_with(".sl") {
        let failure = Failure::wrong_call(format!("the pages of `{name}` need a folder"));
        return Err(failure.with_hint(format!("write `slc doc {name} -o DIR`")));
    } else if args.markdown {
        return Err(Failure::wrong_call(
            "`--markdown` is for the whole reference, or for a file with `-o`",
        ));
    }
    let bare = name.rsplit("::").next().unwrap_or(name);
    // `String` is a type and a trait, and `HashMap` a type and a word.
    let pages = [
        TYPES
            .iter()
            .find(|it| it.names.contains(&bare))
            .map(|it| format!("{}\n\n{}\n", it.names.join(" "), it.description)),
        Word::named(name).map(|word| word_page(word.entry())),
        traits().find(|it| it.name() == bare).map(trait_page),
    ];
    if pages.iter().any(Option::is_some) {
        return output::print(Vec::from_iter(pages.into_iter().flatten()).join("\n"));
    }
    let names = words::entries().map(|entry| entry.name).chain(traits().map(StdTrait::name));
    let names = names.chain(TYPES.iter().map(|it| it.names[0]));
    let hint = foreign_word_hint(name)
        .or_else(|| similar(name, names).map(|known| format!("did you mean `{known}`?")));
    let failure = Failure::wrong_call(format!("`{name}` is no built-in word, type or trait"));
    Err(failure.with_hint(hint.unwrap_or("`slc doc` lists the words".into())))
}

fn traits() -> impl Iterator<Item = StdTrait> {
    StdTrait::ALL.iter().copied().filter(|standard| !standard.is_hidden())
}

fn list() -> String {
    let mut text = String::new();
    for (title, entries) in words::categories() {
        text += &format!("{title}\n");
        text.extend(entries.iter().map(effect_line));
        text.push('\n');
    }
    let types: Vec<&str> = TYPES.iter().map(|it| it.names[0]).collect();
    let traits: Vec<&str> = traits().map(StdTrait::name).collect();
    text += &format!("Types\n  {}\n\nTraits\n  {}\n\n", types.join(" "), traits.join(" "));
    text + "`slc doc NAME` explains one.\n"
}

fn effect_line(entry: &Entry) -> String {
    format!("  {:12} {}\n", entry.name, entry.effect)
}

fn word_page(entry: &Entry) -> String {
    let role = match entry.role {
        Role::Operator => "An operator: no definition may take its name.".into(),
        Role::Method(owner) => format!("A method of the trait {}.", owner.name()),
        Role::Library => "A library word: a definition of the same name hides it.".into(),
    };
    let Entry { name, effect, description, example, .. } = entry;
    let mut text = format!("{name} {effect}\n\n{description}\n{role}\n\nExample:\n  {example}\n");
    if !entry.prints.is_empty() {
        text += "Prints:\n";
        text.extend(entry.prints.lines().map(|line| format!("  {line}\n")));
    }
    if !entry.leaves.is_empty() {
        text += &format!("Leaves:\n  {}\n", entry.leaves);
    }
    text
}

fn trait_page(standard: StdTrait) -> String {
    let mut text = format!("{} is a standard trait.\n", standard.name());
    if !standard.parents().is_empty() {
        let parents: Vec<&str> = standard.parents().iter().map(|parent| parent.name()).collect();
        text += &format!("\nParents:\n  {}\n", parents.join(" "));
    }
    if standard.methods().next().is_some() {
        text += "\nMethods:\n";
        text.extend(standard.methods().map(|word| effect_line(word.entry())));
    }
    text
}

const INTRODUCTION: &str = "\
# Word reference

`slc doc --markdown` writes this page from the compiler's word table, and `slc doc WORD` shows one entry.

An effect lists the inputs, `--` and the outputs, each with the top of the stack last. `Self` is a type that
implements the word's trait. A definition may hide a word marked *library*.
";

fn markdown() -> String {
    let code = |text: &str| format!("`{}`", text.replace('|', "\\|"));
    let mut text = INTRODUCTION.to_string();
    for (title, entries) in words::categories() {
        text += &format!(
            "\n## {title}\n\n| Word | Effect | Trait | What it does | Example | Result |\n"
        );
        text += "| --- | --- | --- | --- | --- | --- |\n";
        for entry in entries {
            let owner = match entry.role {
                Role::Operator => "",
                Role::Method(owner) => owner.name(),
                Role::Library => "*library*",
            };
            let printed = entry
                .prints
                .lines()
                .map(|line| code(line.trim_end()))
                .collect::<Vec<_>>()
                .join(", ");
            let result = match (entry.prints, entry.leaves) {
                ("", "") => String::new(),
                ("", leaves) => code(leaves),
                (_, "") => format!("prints {printed}"),
                (_, leaves) => format!("prints {printed} and leaves {}", code(leaves)),
            };
            let (name, effect, example) =
                (code(entry.name), code(entry.effect), code(entry.example));
            let about = entry.description.replace('|', "\\|");
            text += &format!("| {name} | {effect} | {owner} | {about} | {example} | {result} |\n");
        }
    }
    text += "\n## Built-in types\n\n| Names | Meaning |\n| --- | --- |\n";
    for entry in TYPES {
        let names: Vec<String> = entry.names.iter().map(|name| code(name)).collect();
        text += &format!("| {} | {} |\n", names.join(" "), entry.description);
    }
    text += "\n## Standard traits\n\n| Trait | Parents | Methods |\n| --- | --- | --- |\n";
    for standard in traits() {
        let parents: Vec<&str> = standard.parents().iter().map(|parent| parent.name()).collect();
        let methods: Vec<String> = standard.methods().map(|word| code(word.name())).collect();
        text +=
            &format!("| {} | {} | {} |\n", standard.name(), parents.join(", "), methods.join(" "));
    }
    text
}
