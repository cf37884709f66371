//! Finds `slc`, and runs a command to its end.

use serde_json::Value;
use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;
use wait_timeout::ChildExt;

/// A process that runs this long is taken to be endless.
pub(crate) const PATIENCE: Duration = Duration::from_secs(600);

/// What a process gave.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub stdout: String,
    pub stderr: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
}

impl Outcome {
    /// Its standard output, if it succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The workspace's target folder, as in `target/debug/deps/TEST`.
pub(crate) fn target_folder() -> PathBuf {
    let test = std::env::current_exe().unwrap();
    let profile = test.ancestors().find(|folder| folder.join("deps").is_dir()).unwrap();
    profile.parent().unwrap().into()
}

/// A command that runs this workspace's `slc`.
pub fn slc() -> Command {
    static SLC: LazyLock<PathBuf> = LazyLock::new(build_slc);
    let mut command = Command::new(&*SLC);
    command.env("SLC_CACHE_DIR", target_folder().join("tmp/slc-cache"));
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// Cargo gives a package no way to depend on another's executable, so this asks for it.
fn build_slc() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    // Naming a test selects the features of `cargo test --workspace`, so after that all is fresh.
    cargo.args(["build", "--workspace", "--bin=slc", "--test=cli"]);
    cargo.arg("--message-format=json-render-diagnostics");
    cargo.arg(if cfg!(debug_assertions) { "--profile=test" } else { "--release" });
    cargo.arg("--target-dir").arg(target_folder()).current_dir(repository());
    let report = run(&mut cargo, b"").ok();
    let records = report.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut built = records.filter(|it| it["target"]["name"] == "slc");
    built.find_map(|it| it["executable"].as_str().map(Into::into)).unwrap()
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Outcome {
    run_within(PATIENCE, command, stdin)
}

/// Files stand in for pipes, so that neither side ever waits for the other.
pub(crate) fn run_within(patience: Duration, command: &mut Command, stdin: &[u8]) -> Outcome {
    let [mut input, output, errors] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    input.write_all(stdin).and_then(|()| input.rewind()).unwrap();
    command.stdin(input).stdout(output.try_clone().unwrap()).stderr(errors.try_clone().unwrap());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let status = child.wait_timeout(patience).unwrap().unwrap_or_else(|| {
        child.kill().unwrap();
        child.wait().unwrap()
    });
    Outcome { stdout: content(output), stderr: content(errors), status: status.code() }
}

fn content(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}
