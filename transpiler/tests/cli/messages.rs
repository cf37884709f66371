//! How diagnostics are shown.

use crate::support::{Folder, SLC, run};
use serde_json::{Value, json};

#[test]
fn an_error_shows_its_line_its_hint_and_its_second_place() {
    let folder = Folder::with(&[("e.sl", "[\n\t\"é\" }\n")]);
    let wanted = "\
error: this `[` is never closed
 --> e.sl:1:1
  |
1 | [
  | ^
  |
  = hint: add the missing `]`
note: this `}` comes before any `]`
 --> e.sl:2:6
  |
2 |     \"é\" }
  |         ^
";
    assert_eq!(folder.slc(&["check", "e.sl"]).ends(1, &[]).stderr, wanted);
}

#[test]
fn a_warning_shows_its_name_and_can_be_denied() {
    let folder = Folder::with(&[("w.sl", "#fast\n")]);
    folder.slc(&["check", "w.sl"]).ends(0, &["warning: ", "unknown_directive"]);
    folder.slc(&["emit", "--deny-warnings", "w.sl", "-o", "w.rs"]).ends(1, &["error: "]);
    assert_eq!(folder.files(""), ["w.sl"]);
}

#[test]
fn json_has_one_object_a_line() {
    let folder = Folder::with(&[("j.sl", "#fast\n(-- i64) { \"é\" 2dup } ::f fn\n")]);
    let objects = |file, status| -> Vec<Value> {
        let ran = folder.slc(&["check", "--message-format", "json", file]).ends(status, &[]);
        ran.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let fields = |object: &Value| {
        json!(["severity", "name", "file", "line", "column"].map(|key| &object[key]))
    };
    let found = objects("j.sl", 1);
    assert_eq!(
        found.iter().map(fields).collect::<Vec<_>>(),
        [
            json!(["warning", "unknown_directive", "j.sl", 1, 1]),
            json!(["error", null, "j.sl", 2, 16])
        ]
    );
    assert_eq!(found[1]["hints"], json!(["Forth's `2dup` is `dup2` in SL"]));
    assert_eq!(fields(&objects("absent.sl", 2)[0]), json!(["error", null, null, null, null]));
}

#[test]
fn a_message_stays_short_on_a_huge_line() {
    let padding = "1 drop ".repeat(75_000);
    let folder = Folder::with(&[
        ("long.sl", &format!("{padding}oops {padding}")),
        ("word.sl", &"x".repeat(1 << 20)),
    ]);
    for (file, place) in [("long.sl", "long.sl:1:525001"), ("word.sl", "word.sl:1:1")] {
        let shown = folder.slc(&["check", file]).ends(1, &[place]).stderr;
        assert!(shown.len() < 2000, "{} bytes", shown.len());
    }
}

#[test]
fn an_error_in_a_module_names_a_path_that_opens() {
    let folder =
        Folder::with(&[("app/main.sl", "::part use"), ("app/part.sl", "\n(--) { dup } ::f fn")]);
    folder.slc(&["check", "app/main.sl"]).ends(1, &["--> app/part.sl:2:8"]);
    let place = format!("{}:2:8", folder.path("app").join("part.sl").display());
    folder.slc(&["check", folder.path("app").join("main.sl").to_str().unwrap()]).ends(1, &[&place]);
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::with(&[("e.sl", "\"\u{1b}[31m\" oops")]);
    let is_coloured = |variables: &[(&str, &str)]| {
        let mut command = folder.command(SLC, &["check", "e.sl"]);
        run(command.env_remove("NO_COLOR").envs(variables.iter().copied()))
            .stderr
            .contains('\u{1b}')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
