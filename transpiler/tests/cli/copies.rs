//! `slc check --copies`.

use crate::support::Folder;

fn listed(text: &str) -> String {
    let folder = Folder::with(&[("main.sl", text)]);
    assert_eq!(folder.slc(&["check", "--deny-warnings", "main.sl"]).ends(0, &[]).stderr, "");
    folder.slc(&["check", "--copies", "--deny-warnings", "main.sl"]).ends(0, &[]).stderr
}

#[test]
fn a_copy_is_listed_with_the_use_that_forces_it() {
    let text = "0 9 repeat 0 8 { { old i } let\n  old i 1 put { new } let\n  old new i at at print new } for print";
    let report = listed(text);
    for part in [
        "`put` may copy the whole `Array<i64>`",
        "main.sl:2:11",
        "the old value, `old`, is used afterwards",
        "main.sl:3:16",
        "hint:",
    ] {
        assert!(report.contains(part), "no {part:?} in {report}");
    }
}

#[test]
fn each_cause_of_a_copy_is_found() {
    let mark = "(Array<i64> i64 -- Array<i64>) { 1 put } ::mark fn\n";
    for (code, wanted) in [
        ("0 9 repeat { xs } let 0 8 { xs swap mark print } for", "next pass needs it again"),
        (
            "[] 0 9 repeat 0 8 { mark { log xs } let log xs push xs } for drop print",
            "holds the old value",
        ),
        (
            "(Array<i64> i64 -- i64) { { xs i } let i 0 < { 0 } { xs i mark i 1 - f xs i 1 - f + } if } ::f fn",
            "`mark` may copy",
        ),
        (
            "0 9 repeat alloc 0 8 { { p i } let p deref i mark i print p store p } for drop",
            "the pointer's cell",
        ),
        ("args 0 at { s } let 0 8 { s swap concat print } for", "may copy a string"),
    ] {
        let report = listed(&format!("{mark}{code}"));
        assert!(report.contains(wanted), "no {wanted:?} for {code}: {report}");
    }
}

#[test]
fn what_changes_in_place_or_only_once_is_not_listed() {
    for code in [
        "0 9 repeat 0 8 { 1 put } for print",
        "0 9 repeat dup 0 1 put swap print print",
        "0 9 repeat dup 0 8 { 1 put } for print print",
        "0 9 repeat 0 8 { { old i } let old i 1 put i print old 0 at print } for print",
        "0 9 repeat 9 repeat 0 8 { { grid i } let grid i grid i at i 1 put put } for print",
    ] {
        assert_eq!(listed(code), "", "{code}");
    }
}
