//! A program that is older than a library word may have its own use for the name.

use sl_frontend::words;
use sl_tests::{Batch, Program};

/// Ways to have a name, each with what it prints. `@` stands for the name, and `#` makes other names unique.
const USES: [(&str, &str); 9] = [
    ("(i64 -- i64) { 1 + } ::@ fn 1 @ print", "2"),
    ("(Array<i64> Callable -- i64) { drop length } ::@ fn [4] { drop 0 } @ print", "1"),
    ("7 ::@ const @ print", "7"),
    ("(i64 --) { n: } ::@ struct (@ -- i64) { ::n get } ::f# fn 3 @ f# print", "3"),
    (
        "{ (Self -- i64) @: } ::T# trait ::T# { (Self -- i64) { drop 5 } @: } ::T# impl [1] @ print",
        "5",
    ),
    (
        "{ (Self i64 -- i64) @: } ::T# trait ::T# { (Self i64 -- i64) { nip } @: } ::String impl \
         (A:T# -- i64) { 6 @ } ::f# fn \"ab\" 1 @ \"ab\" f# + print",
        "7",
    ),
    ("::m# module { (-- i64) { 8 } ::@ fn ::@ ::m# export } ::m# use @ print", "8"),
    ("::m# module { 9 ::nine const ::nine ::m# export } ::m#::nine ::@ use_as @ print", "9"),
    ("4 { @ => { @ @ + print } } match", "8"),
];

/// The words and types that came after the first release. Nothing could be called `?`.
fn new_names() -> Vec<&'static str> {
    let words = words::entries().filter(|it| it.word.is_addition()).map(|it| it.name);
    words.filter(|&name| name != "?").chain(["arena"]).collect()
}

fn can_bind(code: &str, name: &str) -> bool {
    !code.contains("=>") || name.starts_with(char::is_lowercase)
}

#[test]
fn each_new_name_can_be_the_programs_own() {
    let names = new_names();
    assert!(["first", "add", "count", "let", "HashSet"].iter().all(|it| names.contains(it)));
    let programs = USES.map(|(code, printed)| {
        let names = names.iter().enumerate().filter(|(_, name)| can_bind(code, name));
        let lines =
            names.map(|(index, name)| code.replace('#', &format!("x{index}")).replace('@', name));
        let lines: Vec<_> = lines.collect();
        for line in &lines {
            let program = Program::new(line.clone());
            assert_eq!(program.warnings(), "", "{line}");
            assert_eq!(program.interpret().ok(), format!("{printed}\nstack:\n"), "{line}");
        }
        (Program::new(lines.join("\n")), format!("{printed}\n").repeat(lines.len()) + "stack:\n")
    });
    let (programs, outputs): (Vec<_>, Vec<_>) = programs.into_iter().unzip();
    let batch = Batch::new("corpus-released", &programs);
    for (index, output) in outputs.iter().enumerate() {
        let outcome = batch.run(index).unwrap_or_else(|fault| panic!("{}: {fault}", USES[index].0));
        assert_eq!(&outcome.ok(), output, "{}", USES[index].0);
    }
}
