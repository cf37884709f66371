//! Finds rustc, learns its version without starting it each time, and runs it.

use super::cache::{Cache, Stamp, key};
use crate::failure::{Failure, Outcome};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

const NEEDED: &str = env!("CARGO_PKG_RUST_VERSION");

pub struct Rustc {
    path: PathBuf,
    /// What `rustc -vV` says.
    pub version: String,
    /// Whether it said so in this run. A shim stays the same file while its compiler changes.
    pub is_confirmed: bool,
    /// The cache entry that holds the version.
    entry: String,
}

fn missing(what: String) -> Failure {
    Failure::fault(what).with_hint(
        "install Rust, or set RUSTC to the compiler's path; `slc run --interpret` needs no rustc",
    )
}

/// For a compiler that is there, but of no use. `remedy` is for one that the user hasn't pinned.
fn unusable(what: String, remedy: &str) -> Failure {
    let pin = env::var_os("RUSTUP_TOOLCHAIN").map(|_| "RUSTUP_TOOLCHAIN".into());
    let hint = match pin.or_else(|| toolchain_files().next()) {
        Some(pin) => format!(
            "`{}` pins rustup's toolchain: it must name one that is installed, and Rust {NEEDED} \
             or later",
            pin.display()
        ),
        None => format!("{remedy}, or set RUSTC to another compiler's path"),
    };
    Failure::fault(what).with_hint(hint + "; `slc run --interpret` needs no rustc")
}

impl Rustc {
    pub fn find(cache: &Cache) -> Outcome<Rustc> {
        let name = PathBuf::from(
            env::var_os("RUSTC").filter(|it| !it.is_empty()).unwrap_or("rustc".into()),
        );
        let path = locate(&name)
            .ok_or_else(|| missing(format!("can't find the Rust compiler `{}`", name.display())))?;
        let entry = format!("rustc-{}", key((&path, Stamp::of(&path), rustup_choice())));
        let known = cache.get(&entry).and_then(|entry| fs::read_to_string(entry.path).ok());
        let mut rustc =
            Rustc { path, version: known.unwrap_or_default(), is_confirmed: false, entry };
        if rustc.version.is_empty() {
            rustc.has_changed(cache)?;
        }
        Ok(rustc)
    }

    /// Asks for the version, and says whether it differs from the one on record.
    pub fn has_changed(&mut self, cache: &Cache) -> Outcome<bool> {
        let version = self.ask_version()?;
        self.is_confirmed = true;
        if version == self.version {
            return Ok(false);
        }
        let workshop = cache.workshop()?;
        let file = workshop.path().join("version");
        fs::write(&file, &version).map_err(|error| Failure::cannot("write", &file, error))?;
        cache.put(&self.entry, &file)?;
        self.version = version;
        Ok(true)
    }

    pub fn ask_version(&self) -> Outcome<String> {
        let shown = self.path.display();
        let answer = self.command().arg("-vV").output();
        let answer = answer.map_err(|error| missing(format!("can't run `{shown}`: {error}")))?;
        if !answer.status.success() {
            let said = String::from_utf8_lossy(&answer.stderr);
            return Err(unusable(format!("`{shown} -vV` failed: {}", said.trim()), "repair it"));
        }
        let version = String::from_utf8_lossy(&answer.stdout).into_owned();
        let release = version.split(' ').nth(1).unwrap_or("");
        let minor =
            |release: &str| release.strip_prefix("1.")?.split('.').next()?.parse::<u32>().ok();
        if minor(release).is_some_and(|found| Some(found) < minor(NEEDED)) {
            let text = format!("`{shown}` is Rust {release}, but SL needs {NEEDED} or later");
            return Err(unusable(text, "update it"));
        }
        Ok(version)
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        // Standard input belongs to the SL program.
        command.stdin(Stdio::null());
        if env::var_os("RUST_MIN_STACK").is_none() {
            command.env("RUST_MIN_STACK", (64 << 20).to_string());
        }
        command
    }
}

/// A library is the work of another compiler, for another `std` or target, or unreadable.
const LIBRARY_ERRORS: [&str; 5] = ["[E0514]", "[E0460]", "[E0461]", "[E0463]", "[E0786]"];

pub fn refused_a_library(failure: &Failure) -> bool {
    LIBRARY_ERRORS.iter().any(|code| failure.mentions(code))
}

pub fn compile(mut command: Command, has_externs: bool) -> Outcome {
    let result = command.output();
    let result =
        result.map_err(|error| Failure::cannot("run", Path::new(command.get_program()), error))?;
    if result.status.success() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&result.stderr);
    let (text, hint) = if result.status.code().is_none() {
        ("rustc was stopped", "it may have run out of memory")
    } else if ["linker", "linking with", "os error"].iter().any(|sign| said.contains(sign)) {
        (
            "rustc couldn't write the executable",
            "it needs a linker such as `cc`, and room on the disk",
        )
    } else if LIBRARY_ERRORS.iter().any(|code| said.contains(code)) {
        (
            "rustc refused a library that it had built",
            "check that `rustc` is the same compiler, with the same target, at each call",
        )
    } else if has_externs {
        (
            "rustc refused the program",
            "check that each `extern` names a Rust function that fits its effect",
        )
    } else {
        (
            "rustc refused the generated Rust",
            "this is a bug in slc; `slc run --interpret` avoids it",
        )
    };
    let lines = said.trim().lines().take(40).map(|line| line.chars().take(200).collect::<String>());
    let quoted: String = lines.map(|line| format!("\n{line}")).collect();
    Err(Failure::fault(format!("{text} ({}){quoted}", result.status)).with_hint(hint))
}

fn locate(name: &Path) -> Option<PathBuf> {
    let folders = match name.iter().count() {
        1 => env::split_paths(&env::var_os("PATH")?).collect(),
        _ => vec![PathBuf::new()],
    };
    let spellings = [name.into(), name.with_extension(env::consts::EXE_EXTENSION)];
    let candidates = folders.iter().flat_map(|folder| spellings.iter().map(|it| folder.join(it)));
    let mut files = candidates.filter(|path| path.is_file());
    // If none can be run, the attempt to run the first says why.
    files.clone().find(|path| is_executable(path)).or_else(|| files.next())
}

#[cfg(unix)]
fn is_executable(path: &Path) -> bool {
    nix::unistd::access(path, nix::unistd::AccessFlags::X_OK).is_ok()
}

#[cfg(not(unix))]
fn is_executable(path: &Path) -> bool {
    path.extension().is_some()
}

/// The files that pin rustup's toolchain here, the nearest first.
fn toolchain_files() -> impl Iterator<Item = PathBuf> {
    let here = env::current_dir().unwrap_or_default();
    let names = ["rust-toolchain", "rust-toolchain.toml"];
    let paths = here.ancestors().flat_map(|folder| names.map(|name| folder.join(name)));
    Vec::from_iter(paths.filter(|path| path.is_file())).into_iter()
}

/// A key for all that decides which compiler stands behind rustup's `rustc`.
fn rustup_choice() -> String {
    let home = env::var_os("RUSTUP_HOME").map(PathBuf::from);
    let home = home.or_else(|| Some(dirs::home_dir()?.join(".rustup"))).unwrap_or_default();
    let settings = fs::read_to_string(home.join("settings.toml")).unwrap_or_default();
    let here = env::current_dir().unwrap_or_default();
    let has_overrides = settings.lines().any(|line| line.starts_with(['"', '\'']));
    let pins: Vec<Vec<u8>> = toolchain_files().filter_map(|path| fs::read(path).ok()).collect();
    let toolchains = fs::read_dir(home.join("toolchains")).into_iter().flatten().flatten();
    let compiler = format!("bin/rustc{}", env::consts::EXE_SUFFIX);
    let compilers: Vec<_> = toolchains.map(|it| Stamp::of(&it.path().join(&compiler))).collect();
    key((
        env::var_os("RUSTUP_TOOLCHAIN"),
        &settings,
        has_overrides.then_some(&here),
        pins,
        compilers,
    ))
}
