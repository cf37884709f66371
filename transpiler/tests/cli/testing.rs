//! `slc test` with hooks and on folders, and the calls under an error.

use crate::support::Folder;

#[test]
fn hooks_run_around_each_test_also_a_failed_one() {
    let program = r#"{
        { "<outer" print 1 } setup  { "outer>" print } teardown
        {
            { "<inner" print 2 } setup  { "inner>" print } teardown
            { + print 1 0 / } "fails" test
        } "inner" test_suite
    } "outer" test_suite"#;
    let folder = Folder::with(&[("main.sl", program)]);
    for args in [&["test", "main.sl"][..], &["test", "--interpret", "main.sl"]] {
        let report = folder.slc(args).ends(1, &[]).stdout;
        assert!(report.contains("<outer\n<inner\n3\ninner>\nouter>\n"), "{report}");
        assert!(report.ends_with("0 passed; 1 failed\n"), "{report}");
    }
}

#[test]
fn a_folder_has_each_test_run_once() {
    let folder = Folder::with(&[
        ("src/main.sl", "::deep::part use { one } \"uses\" test"),
        ("src/deep/part.sl", "1 ::one const ::one ::part export { true } \"own\" test"),
        ("src/quiet.sl", "\"not run\" print"),
        ("src/notes.txt", "{"),
    ]);
    for args in [&["test", "src"][..], &["test", "--interpret", "src"]] {
        let report = folder.slc(args).ok();
        assert!(
            report.ends_with("2 passed; 0 failed\n") && !report.contains("not run"),
            "{report}"
        );
    }
    folder.write("src/broken.sl", "frobnicate");
    let report = folder.slc(&["test", "--interpret", "src"]).ends(1, &["frobnicate"]).stdout;
    assert!(report.contains("src/broken.sl") && report.contains("2 passed"), "{report}");
}

#[test]
fn the_interpreter_lists_the_calls_under_an_error() {
    let program =
        "(i64 -- i64) { dup 0 > { 1 - down 1 + } { drop [] minimum } if } ::down fn\n29 down";
    let ran = Folder::with(&[("main.sl", program)]).slc(&["run", "--interpret", "main.sl"]);
    let ran = ran.ends(1, &["main.sl:1:51", "and in 10 more calls"]);
    assert_eq!(ran.stderr.matches("in `down`, called at main.sl:1:30").count(), 20);
}
