//! The word lists of the TextMate grammar are those of the word table. `SL_UPDATE=1` writes them anew.

use sl_editor::highlight::{Class, class_of_word};
use sl_frontend::words::{self, StdTrait, TYPES};
use std::{env, fs};

const GRAMMAR: &str = "editors/vscode/syntaxes/sl.tmLanguage.json";

/// The names for each rule that has a list.
fn lists() -> [(&'static str, Vec<&'static str>); 3] {
    let of_class = |class| {
        words::entries().filter(|it| class_of_word(it.word) == class).map(|it| it.name).collect()
    };
    let types =
        TYPES.iter().flat_map(|it| it.names).copied().filter(|it| !["true", "false"].contains(it));
    let traits = StdTrait::ALL.iter().filter(|it| !it.is_hidden()).map(|it| it.name());
    [
        ("keyword.control.sl", of_class(Class::Keyword)),
        ("support.function.sl", of_class(Class::BuiltIn)),
        ("support.type.sl", types.chain(traits).collect()),
    ]
}

#[test]
fn the_grammar_has_the_words_of_the_table() {
    let path = sl_tests::repository().join(GRAMMAR);
    let old = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let mut new = old.clone();
    for (scope, mut names) in lists() {
        // One rule colours all runs of symbols.
        names.retain(|name| name.starts_with(char::is_alphabetic));
        names.sort();
        names.dedup();
        let head = format!(r#"{{ "name": "{scope}", "match": "\\b("#);
        let start = new.find(&head).expect(scope) + head.len();
        new.replace_range(start..start + new[start..].find(')').unwrap(), &names.join("|"));
    }
    if env::var_os("SL_UPDATE").is_some() {
        fs::write(path, new).unwrap();
    } else {
        assert!(new == old, "{GRAMMAR} is stale: run this test with SL_UPDATE=1");
    }
}
