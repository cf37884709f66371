//! What each command does when all is well.

use crate::support::{Folder, SLC, repository, run, run_with_input};
use std::env::consts::EXE_SUFFIX;

#[test]
fn run_passes_on_arguments_input_and_status() {
    let folder = Folder::with(&[("a.sl", "args print \"\" input print 7 exit")]);
    for start in [&["run"][..], &["run", "--interpret"], &[], &["--interpret"]] {
        let args = [start, &["a.sl", "--stack", "--", "b c", "-h"]].concat();
        let ran = run_with_input(&mut folder.command(SLC, &args), "typed\n").ends(7, &[]);
        assert_eq!(ran.stdout, "[\"--stack\" \"--\" \"b c\" \"-h\"]\ntyped\n");
    }
}

#[test]
fn a_dash_reads_the_program_from_standard_input() {
    let folder = Folder::with(&[("six.sl", "6 ::six const ::six ::six export")]);
    let mut command = folder.command(SLC, &["run", "--stack", "-"]);
    assert_eq!(run_with_input(&mut command, "::six use six \"a\"").ok(), "stack: 6 \"a\"\n");
    run_with_input(&mut folder.command(SLC, &["check", "-"]), "\ndup").ends(1, &["<stdin>:2:1"]);
}

#[test]
fn a_script_needs_no_extension() {
    let folder = Folder::with(&[("greet", "#!/usr/bin/env slc\n\"hi\" print")]);
    assert_eq!(folder.slc(&["./greet"]).ok(), "hi\n");
    folder.slc(&["chek", "greet"]).ends(2, &["check"]);
}

#[test]
fn build_names_the_executable_after_its_source() {
    let folder = Folder::with(&[("src/answer.sl", "6 7 * print")]);
    folder.slc(&["build", "src/answer.sl"]).ok();
    assert_eq!(
        run(&mut folder.command(folder.path(&format!("answer{EXE_SUFFIX}")), &[])).ok(),
        "42\n"
    );
}

#[test]
fn standalone_rust_needs_only_rustc_and_passes_clippy() {
    let folder = Folder::with(&[
        ("plain.sl", "\"a b\" words reverse print"),
        ("dynamic.sl", "args length to_str \" 2 +\" concat eval print"),
    ]);
    for (name, output) in [("plain", "[\"b\" \"a\"]\n"), ("dynamic", "2\n")] {
        folder.slc(&["emit", &format!("{name}.sl"), "--standalone", "-o", "out.rs"]).ok();
        let lint = ["--edition=2021", "-Dwarnings", "--emit=metadata", "out.rs"];
        run(&mut folder.command("clippy-driver", &lint)).ok();
        run(&mut folder.command("rustc", &["--edition=2024", "-Dwarnings", "out.rs"])).ok();
        assert_eq!(run(&mut folder.command(folder.path("out"), &[])).ok(), output);
    }
}

#[test]
fn the_ir_is_shown_after_the_passes() {
    let folder = Folder::with(&[("a.sl", "(String -- i64) { length dup 2 * drop } ::size fn")]);
    let ir = folder.slc(&["emit", "--ir", "--lib", "a.sl"]).ok();
    assert_eq!(ir, "fn size(%0: & String) -> (i64) {\n    %1: i64 = length %0\n    yield %1\n}\n");
}

#[test]
fn emitted_rust_has_no_absolute_path() {
    let folder = Folder::with(&[
        ("main.sl", "::parts::half use 0 half print"),
        ("parts/half.sl", "(i64 -- i64) { 1 swap / } ::half fn ::half ::half export"),
    ]);
    let absolute = folder.path("main.sl");
    let rust = folder.slc(&["emit", absolute.to_str().unwrap()]).ok();
    assert_eq!(rust, folder.slc(&["emit", "main.sl"]).ok());
    assert!(rust.contains("\"parts/half.sl:1:23\""), "{rust}");
}

#[test]
fn test_counts_and_filters() {
    let tests = "\"top\" print { true } \"holds\" test { 1 2 == } \"breaks\" test";
    let folder = Folder::with(&[("t.sl", tests)]);
    for start in [&["test"][..], &["test", "--interpret"]] {
        let all = folder.slc(&[start, &["t.sl"]].concat()).ends(1, &[]).stdout;
        assert!(all.contains("1 passed; 1 failed") && !all.contains("top\n"), "{all}");
        let some = folder.slc(&[start, &["t.sl", "hold"]].concat()).ok();
        assert!(some.contains("1 passed; 0 failed"), "{some}");
    }
}

#[test]
fn stacks_stand_beside_their_lines() {
    let folder = Folder::with(&[("s.sl", "// Two values.\n1.5 \"a\"\nswap\ndrop drop\n")]);
    let wanted = "// Two values.\n1.5 \"a\"    // f64 String\nswap       // String f64\ndrop drop  // (empty)\n";
    assert_eq!(folder.slc(&["stacks", "s.sl"]).ok(), wanted);
    folder.write("s.sl", "true\n1 +\n");
    assert!(folder.slc(&["stacks", "s.sl"]).ends(1, &["s.sl:2:3"]).stdout.starts_with("true"));
}

#[test]
fn doc_explains_words_and_traits() {
    let folder = Folder::with(&[]);
    assert!(folder.slc(&["doc", "-."]).ok().starts_with("-. ("));
    assert!(folder.slc(&["doc", "Addable"]).ok().contains("  + "));
    assert!(folder.slc(&["doc"]).ok().contains("  sort_by "));
    folder.slc(&["doc", "revrese"]).ends(2, &["did you mean `reverse`?"]);
}

#[test]
fn the_word_reference_is_current() {
    let page = std::fs::read_to_string(repository().join("docs/words.md")).unwrap();
    let current = Folder::with(&[]).slc(&["doc", "--markdown"]).ok();
    assert!(page == current, "run `cargo run -- doc --markdown > docs/words.md`");
}

#[test]
fn completions_and_help_name_the_commands() {
    let folder = Folder::with(&[]);
    assert!(folder.slc(&["completions", "bash"]).ok().contains("--deny-warnings"));
    assert!(folder.slc(&["--help"]).ok().contains("Examples:"));
    folder.slc(&[]).ends(2, &["Usage"]);
}

#[test]
fn a_deep_program_raises_the_limit_of_rustc() {
    let lines = |line: fn(usize, usize) -> String| -> String {
        (0..140).map(|index| line(index, index + 1) + "\n").collect()
    };
    let structs = lines(|a, b| format!("(S{a} --) {{ a: }} ::S{b} struct"));
    let values = lines(|_, b| format!("S{b}"));
    let calls = lines(|a, b| {
        format!("(i64 -- i64) {{ 1 swap range {{ f{a} }} map dup print sum }} ::f{b} fn")
    });
    for text in [
        format!("args {}print", "alloc ".repeat(40)),
        format!("args {}print", "Option::Some ".repeat(140)),
        format!("(String --) {{ a: }} ::S0 struct {structs} \"\" S0 {values} print"),
        format!("(i64 -- i64) {{ }} ::f0 fn {calls} args length f140 print"),
    ] {
        let folder = Folder::with(&[("deep.sl", &text)]);
        folder.slc(&["emit", "deep.sl", "--standalone", "-o", "out.rs"]).ok();
        run(&mut folder.command("rustc", &["--edition=2024", "-Dwarnings", "out.rs"])).ok();
    }
}
