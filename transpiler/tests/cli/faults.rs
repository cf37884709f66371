//! Wrong calls and a failing environment: each gets a plain message, and nothing is lost.

use crate::support::{Folder, SLC, run};

#[test]
fn a_file_that_cannot_be_read_is_a_wrong_call() {
    let folder = Folder::with(&[("sub/a.sl", "")]);
    folder.slc(&["absent.sl"]).ends(2, &["can't read `absent.sl`"]);
    folder.slc(&["check", "sub"]).ends(2, &["can't read `sub`"]);
}

#[test]
fn a_failed_command_leaves_the_old_output() {
    let folder = Folder::with(&[("bad.sl", "dup"), ("old", "kept")]);
    for command in ["emit", "build"] {
        folder.slc(&[command, "bad.sl", "-o", "old"]).ends(1, &["bad.sl:1:1"]);
    }
    folder.slc(&["crate", "bad.sl", "-o", "package"]).ends(1, &["bad.sl:1:1"]);
    assert_eq!(
        (folder.read("old"), folder.files("")),
        ("kept".into(), vec!["bad.sl".into(), "old".into()])
    );
}

#[test]
fn no_command_overwrites_a_source() {
    let (main, part) = ("::part use", "1 ::one const");
    let folder = Folder::with(&[("tool", main), ("part.sl", part), ("src/main.rs", "1")]);
    for output in ["tool", "./src/../tool", "part.sl"] {
        for command in ["emit", "build"] {
            folder.slc(&[command, "tool", "-o", output]).ends(2, &["is an SL source"]);
        }
    }
    folder.slc(&["crate", "src/main.rs", "-o", "."]).ends(2, &["is an SL source"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("tool", folder.path("link")).unwrap();
        folder.slc(&["emit", "tool", "-o", "link"]).ends(2, &["is an SL source"]);
        std::fs::hard_link(folder.path("tool"), folder.path("twin")).unwrap();
        folder.slc(&["emit", "tool", "-o", "twin"]).ends(2, &["is an SL source"]);
        folder.slc(&["build", "tool"]).ends(2, &["is an SL source"]);
    }
    assert_eq!([folder.read("tool"), folder.read("part.sl")], [main, part]);
}

#[test]
fn a_missing_rustc_is_named_and_the_interpreter_needs_none() {
    let folder = Folder::with(&[("a.sl", "1 print")]);
    let without_rustc = |args| run(folder.command(SLC, args).env("PATH", "").env_remove("RUSTC"));
    without_rustc(&["run", "a.sl"])
        .ends(1, &["can't find the Rust compiler `rustc`", "--interpret"]);
    assert_eq!(without_rustc(&["run", "--interpret", "a.sl"]).ok(), "1\n");
}

#[test]
fn an_extern_that_rustc_refuses_is_blamed() {
    let folder = Folder::with(&[("a.sl", "(-- i64) \"no::such\" ::such extern such print")]);
    folder.slc(&["run", "a.sl"]).ends(1, &["no::such", "each `extern`"]);
    folder.write("a.sl", "(-- i64) \"such\" ::such extern such print");
    folder.slc(&["run", "a.sl"]).ends(1, &["cannot find function `such`", "each `extern`"]);
}

#[test]
fn the_text_of_an_extern_is_one_expression() {
    let folder = Folder::with(&[]);
    let deep = format!("{}f", "!".repeat(1_000_000));
    for text in ["", " // f", "1 +", "f(", "f g", "f; g", "f, g", "vec!", "fn f() {}", &deep] {
        folder.write("a.sl", format!("(i64 -- i64) {text:?} ::f extern"));
        folder.slc(&["check", "a.sl"]).ends(1, &["not one Rust expression", "a.sl:1:14"]);
    }
    folder.write("a.sl", "(--) \"Self::f\" ::f extern\ndup");
    let ran = folder.slc(&["check", "a.sl"]).ends(1, &["no `Self` here"]);
    assert!(ran.stderr.find("a.sl:1:6").unwrap() < ran.stderr.find("a.sl:2:1").unwrap());

    let closure = r#"(String i64 -- String) "|s, n| &s[n as usize..]" ::from extern"#;
    folder.write("a.sl", format!("{closure} \"stack\" 2 from print"));
    assert_eq!(folder.slc(&["run", "a.sl"]).ok(), "ack\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_leaves_the_old_output() {
    let folder = Folder::with(&[("a.sl", "1 print"), ("out.rs", "kept")]);
    // A limit on the size of files makes a write fail halfway, as a full disk does.
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$0\" emit a.sl --standalone -o out.rs";
    run(&mut folder.command("sh", &["-c", limited, SLC])).ends(1, &["can't write `out.rs`"]);
    assert_eq!((folder.read("out.rs"), folder.files("").len()), ("kept".into(), 2));
}

#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf8_is_an_error_of_args() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::with(&[("a.sl", "1 print args drop"), ("b.sl", "1 print")]);
    let odd = std::ffi::OsStr::from_bytes(b"--na\xEFve");
    for command in [&["run"][..], &["run", "--interpret"]] {
        let ran = |file| run(folder.command(SLC, command).args([file, "fine"]).arg(odd));
        let texts = [r#"argument 2 is not valid UTF-8: "--na\xEFve""#, "a.sl:1:9"];
        assert_eq!(ran("a.sl").ends(1, &texts).stdout, "1\n");
        assert_eq!(ran("b.sl").ok(), "1\n");
    }
}
