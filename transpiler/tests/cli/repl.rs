//! `slc repl` on piped input.

use crate::support::{Folder, Ran, SLC, run_with_input};

fn repl(files: &[(&str, &str)], input: &str) -> Ran {
    run_with_input(&mut Folder::with(files).command(SLC, &["repl"]), input)
}

#[test]
fn an_entry_goes_on_until_its_brackets_close() {
    let ran = repl(&[], "3\n\n(i64 -- i64) {\n  dup *\n} ::square fn\nsquare \"a\nb\"");
    assert_eq!(ran.ok(), "stack: 3\nstack: 3\nstack: 9 \"a\\nb\"\n");
}

#[test]
fn an_entry_can_use_a_module_and_read_the_next_line() {
    let module = "(String -- String) { upper } ::loud fn ::loud ::voice export";
    let ran = repl(&[("voice.sl", module)], "::voice use\n\"\" input loud\nhello\n");
    assert_eq!(ran.ok(), "stack:\nstack: \"HELLO\"\n");
}

#[test]
fn failed_entries_are_reported_and_set_the_status() {
    let ran = repl(&[], "1\nfrobnicate\n0 /\n2\n[ 3\n");
    let ran = ran.ends(1, &["frobnicate", "division by zero", "never closed"]);
    assert_eq!(ran.stdout, "stack: 1\nstack: 1 2\n");
    assert_eq!(repl(&[], "4 exit\n1\n").ends(4, &[]).stdout, "");
}
