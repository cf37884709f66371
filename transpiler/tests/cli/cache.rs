//! The cache, watched through a `rustc` that keeps a log.

use crate::support::{Folder, Ran, SLC, run};
use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, SystemTime};

/// Logs the crate that it is asked for. It skips the optimiser, to keep these tests quick.
const LOGGING_RUSTC: &str = r#"#!/bin/sh
for arg; do case $arg in -vV | --crate-name=*) echo "${arg#*=}" >> log ;; esac; done
if [ -e newer ] && [ "$1" = -vV ]; then echo "rustc 1.999.0"; exit; fi
if [ -e interrupt ]; then kill -9 $PPID $$; fi
if [ -e refusing ] && [ "$1" != -vV ]; then exit 1; fi
exec rustc "$@" -Copt-level=0
"#;

struct Setup(Folder);

impl Setup {
    fn new() -> Setup {
        let folder = Folder::with(&[("main.sl", "::part use n print")]);
        folder.write_script("logging-rustc", LOGGING_RUSTC);
        let setup = Setup(folder);
        setup.set_number(1);
        setup
    }

    fn set_number(&self, number: u32) {
        self.0.write("part.sl", format!("{number} ::n const ::n ::part export"));
    }

    fn command(&self, flags: &[&str]) -> Command {
        let mut command = self.0.command(SLC, &[&["run"], flags, &["main.sl"]].concat());
        command.env("RUSTC", "./logging-rustc").env("SLC_CACHE_DIR", "cache");
        command
    }

    /// The program's output, and what rustc was asked for.
    fn run(&self, flags: &[&str]) -> String {
        self.0.write("log", "");
        let output = run(&mut self.command(flags)).ok() + &self.0.read("log");
        output.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn entries(&self, prefix: &str) -> Vec<String> {
        let files = self.0.files("cache/slc-builds").into_iter();
        files
            .filter(|name| name.starts_with(prefix))
            .map(|name| format!("cache/slc-builds/{name}"))
            .collect()
    }
}

#[test]
fn only_what_changed_is_built_again() {
    let setup = Setup::new();
    assert_eq!(setup.run(&[]), "1 -vV sl_runtime program");
    assert_eq!(setup.run(&[]), "1");
    assert_eq!(setup.run(&["--stack"]), "1 stack: program");
    setup.set_number(2);
    assert_eq!(setup.run(&[]), "2 program");
    setup.0.write("newer", "");
    setup.0.write("logging-rustc", format!("{LOGGING_RUSTC}\n"));
    assert_eq!(setup.run(&[]), "2 -vV sl_runtime program");
}

#[test]
fn damage_and_interruption_heal() {
    let setup = Setup::new();
    setup.run(&[]);
    for entry in setup.entries("").iter().filter(|name| !name.ends_with(".sum")) {
        setup.0.write(entry, "damaged");
    }
    assert_eq!(setup.run(&[]), "1 -vV sl_runtime program");
    fs::set_permissions(setup.0.path(&setup.entries("program")[0]), Permissions::from_mode(0o644))
        .unwrap();
    assert_eq!(setup.run(&[]), "1 program");

    setup.set_number(2);
    setup.0.write("interrupt", "");
    assert_eq!(run(&mut setup.command(&[])).status, None);
    fs::remove_file(setup.0.path("interrupt")).unwrap();
    assert_eq!(setup.run(&[]), "2 program");
}

#[test]
fn concurrent_runs_build_the_runtime_once_and_old_entries_go() {
    let setup = Setup::new();
    std::thread::scope(|scope| {
        for _ in 0..6 {
            scope.spawn(|| assert_eq!(run(&mut setup.command(&[])).ok(), "1\n"));
        }
    });
    assert_eq!(setup.0.read("log").matches("sl_runtime").count(), 1);

    let old = setup.entries("program");
    for entry in &old {
        File::open(setup.0.path(entry)).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    setup.0.write("cache/notes.txt", "not ours");
    setup.set_number(2);
    assert_eq!(run(setup.command(&[]).env("SLC_CACHE_MB", "1")).ok(), "2\n");
    assert!(old.iter().all(|entry| !setup.0.path(entry).exists()));
    assert_eq!((setup.run(&[]), setup.0.read("cache/notes.txt")), ("2".into(), "not ours".into()));
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let setup = Setup::new();
    setup.0.write("cache", "a file, where a folder should be");
    fs::create_dir(setup.0.path("temporary")).unwrap();
    let ran: Ran = run(setup.command(&[]).env("TMPDIR", setup.0.path("temporary")));
    assert_eq!(ran.ends(0, &["warning", "SLC_CACHE_DIR"]).stdout, "1\n");
    assert!(setup.0.files("temporary").is_empty());
}

#[test]
fn a_program_with_eval_is_interpreted_until_the_front_end_is_built() {
    let setup = Setup::new();
    setup.0.write("refusing", "");
    setup.0.write("main.sl", "::part use n print \"\" input eval");
    let mut child =
        setup.command(&[]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    // While it waits for its input, the libraries' build begins.
    let has_begun =
        || fs::read_to_string(setup.0.path("log")).is_ok_and(|it| it.contains("sl_runtime"));
    let mut waits = (0..1200).map(|_| thread::sleep(Duration::from_millis(100)));
    assert!(waits.any(|()| has_begun()));
    child.stdin.take().unwrap().write_all(b"6 7 * print\n").unwrap();
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).ok(), "1\n42\n");

    run(&mut setup.command(&["--compile"])).ends(1, &["rustc"]);
    setup.0.write("main.sl", "(i64 -- i64) \"i64::abs\" ::size extern 1 size \"\" input eval");
    run(&mut setup.command(&[])).ends(1, &["rustc"]);
}

#[test]
fn a_program_with_eval_is_compiled_once_the_front_end_is_built() {
    let setup = Setup::new();
    setup.0.write("main.sl", "::part use n args length to_str \" +\" concat eval print");
    assert_eq!(setup.run(&["--compile"]), "1 -vV sl_runtime sl_frontend program");
    setup.set_number(2);
    assert_eq!(setup.run(&[]), "2 program");
}
