//! `slc fmt`.

use crate::support::{Folder, SLC, repository, run_with_input};
use std::fs;

#[test]
fn folders_are_formatted_in_place_and_a_faulty_file_stays() {
    let untouched =
        [("bad.sl", "{1  {\n"), ("notes.txt", "{1}"), (".old/a.sl", "{1}"), ("target/a.sl", "{1}")];
    let folder = Folder::with(&untouched);
    folder.write("target/CACHEDIR.TAG", "");
    folder.write("sub dir/a.sl", "{1}");
    folder.slc(&["fmt", "."]).ends(1, &["never closed", "bad.sl:1:5"]);
    assert_eq!(folder.read("sub dir/a.sl"), "{ 1 }\n");
    untouched.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    folder.slc(&["fmt", "missing.sl"]).ends(2, &["can't read `missing.sl`"]);
}

#[test]
fn check_shows_a_difference_and_changes_nothing() {
    let folder = Folder::with(&[("a.sl", "1\n[ 2 ]\n"), ("b.sl", "1\n")]);
    let shown = folder.slc(&["fmt", "--check", "a.sl", "b.sl"]).ends(1, &[]).stdout;
    assert_eq!(shown, "--- a.sl\n+++ a.sl\n@@ -1,2 +1,2 @@\n 1\n-[ 2 ]\n+[2]\n");
    assert_eq!(folder.read("a.sl"), "1\n[ 2 ]\n");
    assert_eq!(run_with_input(&mut folder.command(SLC, &["fmt", "-"]), "[ 2 ]").ok(), "[2]\n");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let folder = Folder::with(&[]);
    for encode in encodings {
        folder.write("a.sl", encode("\u{FEFF}{\r\n\"é😀\"}\r\n"));
        folder.slc(&["fmt", "a.sl"]).ok();
        assert_eq!(
            fs::read(folder.path("a.sl")).unwrap(),
            encode("\u{FEFF}{\r\n    \"é😀\" }\r\n")
        );
    }
    folder.write("a.sl", b"{1}\n// \xE9\n");
    folder.slc(&["fmt", "a.sl"]).ends(1, &["line 2 has invalid UTF-8"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file() {
    let text = "{1}\n".repeat(2000);
    let folder = Folder::with(&[("a.sl", &text)]);
    let mut limited =
        folder.command("sh", &["-c", "trap '' XFSZ; ulimit -f 2; exec \"$0\" fmt a.sl", SLC]);
    crate::support::run(&mut limited).ends(1, &["can't write `a.sl`"]);
    assert_eq!((folder.files(""), folder.read("a.sl")), (vec!["a.sl".into()], text));
}

/// All but the benchmark programs.
#[test]
fn our_own_sources_are_formatted() {
    let folders = ["examples", "sl-macro", "tests/benchmarks/growth", "transpiler/frontend"];
    let mut command = Folder::with(&[]).command(SLC, &["fmt", "--check"]);
    crate::support::run(command.args(folders).current_dir(repository())).ok();
}
