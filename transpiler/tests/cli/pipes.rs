//! Output that nobody reads, or that can't be written.

use crate::support::{Folder, Ran, SLC};
use std::fs::File;
use std::io::PipeWriter;

fn closed_pipe() -> PipeWriter {
    std::io::pipe().unwrap().1
}

/// With `input` as standard input.
fn unread(folder: &Folder, args: &[&str], input: &str) -> Ran {
    folder.write("input", input);
    let mut command = folder.command(SLC, args);
    command.stdin(File::open(folder.path("input")).unwrap()).stdout(closed_pipe());
    command.output().unwrap().into()
}

const PROGRAM: &str = r#"
    args 0 at { case => {
        case "yes" == { { true } { "y" print } while } { } if
        case "write" == { "text" "/dev/fd/1" write "went on" fail } { } if
        case "report" == { 1 3 { eprint } for "text" "/dev/fd/2" write } { } if
        "result" print
        case "exit" == { 3 exit } { } if
        case "fail" == { "no good" fail } { } if
    } } match
"#;

const RUNS: [&[&str]; 2] = [&["run", "a.sl"], &["run", "--interpret", "a.sl"]];

#[test]
fn a_program_ends_quietly_and_keeps_its_status() {
    let folder = Folder::with(&[("a.sl", PROGRAM)]);
    for run in RUNS {
        let ran = |case| unread(&folder, &[run, &[case]].concat(), "");
        let cases = [
            ("yes", 0),
            ("end", 0),
            ("exit", 3),
            #[cfg(unix)]
            ("write", 0),
        ];
        for (case, status) in cases {
            assert_eq!(ran(case).ends(status, &[]).stderr, "", "{run:?} {case}");
        }
        ran("fail").ends(1, &["no good"]);
    }
}

#[cfg(unix)]
#[test]
fn a_closed_standard_error_ends_nothing() {
    let folder = Folder::with(&[("a.sl", PROGRAM)]);
    for run in RUNS {
        for (case, status) in [("report", 0), ("fail", 1)] {
            let mut command = folder.command(SLC, run);
            let ran: Ran = command.arg(case).stderr(closed_pipe()).output().unwrap().into();
            assert_eq!(ran.ends(status, &[]).stdout, "result\n", "{run:?} {case}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn any_other_failed_write_is_an_error() {
    let folder = Folder::with(&[("a.sl", PROGRAM)]);
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let fails = |args: &[&str]| {
        let ran: Ran = folder.command(SLC, args).stdout(full()).output().unwrap().into();
        ran.ends(1, &["No space left"]);
    };
    for run in RUNS {
        ["end", "exit", "write"].into_iter().for_each(|case| fails(&[run, &[case]].concat()));
        let ran = folder.command(SLC, run).arg("report").stderr(full()).output().unwrap();
        assert_eq!(ran.status.code(), Some(1));
    }
    fails(&["test", "--interpret", "a.sl"]);
    fails(&["emit", "a.sl"]);
    fails(&["--help"]);
}

#[test]
fn the_status_of_tests_is_their_verdict() {
    let folder = Folder::with(&[("a.sl", r#"{ true } "good" test { false } "bad" test"#)]);
    for test in [&["test", "a.sl"][..], &["test", "--interpret", "a.sl"]] {
        assert_eq!(unread(&folder, test, "").ends(1, &[]).stderr, "");
        unread(&folder, &[test, &["good"]].concat(), "").ok();
    }
}

#[test]
fn a_command_ends_quietly_and_keeps_its_status() {
    let folder = Folder::with(&[("a.sl", "1 print"), ("bad.sl", "1 frobnicate")]);
    for args in [
        &["doc"][..],
        &["--help"],
        &["emit", "a.sl"],
        #[cfg(unix)]
        &["emit", "a.sl", "-o", "/dev/fd/1"],
    ] {
        assert_eq!(unread(&folder, args, "").ends(0, &[]).stderr, "", "{args:?}");
    }
    unread(&folder, &["stacks", "bad.sl"], "").ends(1, &["frobnicate"]);
}

#[test]
fn the_repl_keeps_its_status() {
    let repl = |input| unread(&Folder::with(&[]), &["repl"], input);
    repl("1\n5 exit\n").ok();
    repl("frobnicate\n1\n").ends(1, &["frobnicate"]);
    repl("1 print \"no good\" fail\n").ends(1, &["no good"]);
    repl("1 print 4 exit\n").ends(4, &[]);
}
