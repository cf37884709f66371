//! A cargo package outside the workspace that depends on our crates, as a user's would.

use crate::process::{Outcome, repository, run, target_folder};
use crate::program::write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

/// Each crate's name, and its folder in the repository.
const CRATES: [(&str, &str); 4] = [
    ("sl-runtime", "runtime"),
    ("sl-frontend", "transpiler/frontend"),
    ("sl-transpiler", "transpiler"),
    ("sl-macro", "sl-macro"),
];

pub struct Package {
    name: String,
    folder: TempDir,
}

impl Package {
    /// `name` names the executable in the shared target folder, so two at a time must differ in it.
    pub fn new(name: &str) -> Package {
        let package = Package { name: name.into(), folder: tempfile::tempdir().unwrap() };
        // With the workspace's versions of other crates, it builds offline.
        package.write("Cargo.lock", fs::read(repository().join("Cargo.lock")).unwrap());
        package
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        write(&self.path().join(name), content.as_ref());
    }

    /// Writes `Cargo.toml`. `sl-transpiler` becomes a build dependency.
    pub fn configure(&self, edition: &str, dependencies: &[&str], opt_level: u8) {
        let name = &self.name;
        let mut manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\n[workspace]\n\n\
             [profile.dev.package.{name}]\ndebug = false\nopt-level = {opt_level}\n"
        );
        for (name, folder) in CRATES.iter().filter(|(name, _)| dependencies.contains(name)) {
            let kind = if *name == "sl-transpiler" { "build-" } else { "" };
            let path = repository().join(folder);
            manifest += &format!(
                "\n[{kind}dependencies.{name}]\npath = {path:?}\ndefault-features = false\n"
            );
        }
        self.write("Cargo.toml", manifest);
    }

    /// Runs cargo in its folder, with warnings in its documentation denied.
    pub fn cargo(&self, args: &[&str]) -> Outcome {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.arg("--offline").args(args).current_dir(self.path());
        cargo.env("CARGO_TARGET_DIR", shared_target()).env("CARGO_INCREMENTAL", "0");
        run(cargo.env("RUSTDOCFLAGS", "-Dwarnings"), b"")
    }

    /// A command that runs what `cargo build` made.
    pub fn executable(&self) -> Command {
        Command::new(shared_target().join("debug").join(&self.name))
    }
}

/// All tests that run cargo use trybuild's target folder, so our crates are built there once.
fn shared_target() -> PathBuf {
    target_folder().join("tests/trybuild")
}
