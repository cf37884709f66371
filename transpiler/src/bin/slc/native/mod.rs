//! From a checked program to an executable, through rustc and the cache.
//! It knows no command.

mod background;
mod cache;
mod rustc;

use crate::carried::{self, Fit, Library};
use crate::failure::{Failure, Outcome};
use crate::report::Reporter;
use cache::{Cache, Stamp, key};
use rustc::Rustc;
use sl_frontend::ir::Program;
use sl_transpiler::emit::{self, Target};
use std::cell::RefCell;
use std::ffi::{OsStr, OsString};
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::{env, fs};

/// No `target-cpu`, so the result runs on any machine of its target.
const FLAGS: &[&str] =
    &["--edition=2024", "--cap-lints=allow", "-Copt-level=3", "-Cembed-bitcode=no"];

pub struct Executable {
    pub path: PathBuf,
    cache: Cache,
}

/// An executable to run now. If it is in the cache, rustc isn't started at all.
pub fn executable(program: &Program, target: &Target, reporter: Reporter) -> Outcome<Executable> {
    let cache = Cache::open(reporter)?;
    let rustc = Rustc::find(&cache)?;
    build(program, target, cache, rustc)
}

/// The same, but `None` if the front end has yet to be built for a program that the interpreter can
/// run as well. If this process then lasts, that build starts beside it.
pub fn executable_unless_slow(
    program: &Program,
    reporter: Reporter,
) -> Outcome<Option<Executable>> {
    let cache = Cache::open(reporter)?;
    let rustc = Rustc::find(&cache)?;
    let target = &Target::Binary;
    let job = Job { program, target, cache: &cache, rustc: &rustc, linked: RefCell::default() };
    if program.is_dynamic && !needs_rustc(program) && !job.has_libraries() {
        // What is built for a temporary cache would be lost.
        if !cache.is_temporary() {
            background::build_front_end_later();
        }
        return Ok(None);
    }
    build(program, target, cache, rustc).map(Some)
}

/// Whether it has what only rustc can check, or uses threads.
fn needs_rustc(program: &Program) -> bool {
    !Fit::of(program, false, false).is_alone
        || program.prefaces().any(|it| !it.attributes.is_empty())
        || program.adts.iter().any(|it| it.rust_type.is_some())
}

/// An executable to keep, so it is the work of the compiler that stands behind `rustc` now.
pub fn deliverable(program: &Program, reporter: Reporter) -> Outcome<Executable> {
    let cache = Cache::open(reporter)?;
    let mut rustc = Rustc::find(&cache)?;
    if !rustc.is_confirmed {
        rustc.has_changed(&cache)?;
    }
    build(program, &Target::Binary, cache, rustc)
}

fn build(
    program: &Program,
    target: &Target,
    cache: Cache,
    mut rustc: Rustc,
) -> Outcome<Executable> {
    // One for a switch of compilers, and one for a bad library of the new compiler.
    let mut retries = 0..2;
    loop {
        let job = Job { program, target, cache: &cache, rustc: &rustc, linked: RefCell::default() };
        let (outcome, linked) = (job.executable(), job.linked.take());
        let failure = match outcome {
            Ok(path) => return Ok(Executable { path, cache }),
            Err(failure) => failure,
        };
        if retries.next().is_none() {
            return Err(failure);
        }
        // A version manager that we can't see through may have switched compilers.
        if !rustc.has_changed(&cache)? {
            if !rustc::refused_a_library(&failure) {
                return Err(failure);
            }
            linked.iter().for_each(|library| cache.invalidate(library));
        }
    }
}

impl Executable {
    /// Gives its exit status. Where it can, it takes over this process, and so gets its signals.
    pub fn run(self, args: &[impl AsRef<OsStr>]) -> Outcome<ExitCode> {
        let mut command = Command::new(&self.path);
        command.args(args);
        let failed = |error| Failure::cannot("run", &self.path, error);
        #[cfg(unix)]
        if !self.cache.is_temporary() {
            return Err(failed(std::os::unix::process::CommandExt::exec(&mut command)));
        }
        let status = command.status().map_err(failed)?;
        drop(self.cache);
        Ok(status.code().map_or(1, |code| u8::try_from(code).unwrap_or(1)).into())
    }
}

struct Job<'a> {
    program: &'a Program,
    target: &'a Target,
    cache: &'a Cache,
    rustc: &'a Rustc,
    /// The libraries that rustc was given.
    linked: RefCell<Vec<cache::Entry>>,
}

impl Job<'_> {
    fn name(&self) -> String {
        let Job { program, target, rustc, .. } = *self;
        let sources: Vec<_> =
            program.sources.files.iter().map(|file| (&file.name, &file.text)).collect();
        let slc =
            (env!("CARGO_PKG_VERSION"), env::current_exe().ok().and_then(|path| Stamp::of(&path)));
        let identity = (
            slc,
            &rustc.version,
            FLAGS,
            program.options,
            format!("{target:?}"),
            program.tests.len(),
            sources,
        );
        format!("program-{}{}", key(identity), env::consts::EXE_SUFFIX)
    }

    /// Whether the executable can be had without compiling a library.
    fn has_libraries(&self) -> bool {
        let fit = Fit::of(self.program, false, false);
        // The last one needs all the others, and finding it checks their sums too.
        let last = carried::needed_by(self.program).last();
        self.cache.has(&self.name()) || last.is_none_or(|it| self.cached_library(it, fit).is_some())
    }

    fn executable(&self) -> Outcome<PathBuf> {
        let (Job { program, target, cache, .. }, name) = (self, self.name());
        if let Some(entry) = cache.get(&name) {
            return Ok(entry.path);
        }
        // The test runner, `eval` and `par_map` catch run-time errors, so they need unwinding.
        let unwinds = **target == Target::TestRunner || program.is_dynamic || program.is_parallel();
        let fit = Fit::of(program, false, false);
        let mut args: Vec<OsString> =
            ["--crate-name=program", "-Ccodegen-units=1", "-Cstrip=debuginfo"]
                .map(Into::into)
                .into();
        args.push(if unwinds { "-Cpanic=unwind" } else { "-Cpanic=abort" }.into());
        for library in carried::needed_by(program) {
            args.extend(self.link(library, self.library(library, fit)?));
        }
        let files = [("main.rs", emit::text(program, target))];
        self.compile(&name, &files, "main.rs", &args, needs_rustc(program)).map(|entry| entry.path)
    }

    /// A library's name in the cache, given the entries of those that it needs, and its options.
    fn recipe(
        &self,
        library: &Library,
        fit: Fit,
        needs: &[cache::Entry],
    ) -> (String, Vec<OsString>) {
        // The runtime is small and hot. The front end is large, so it builds in independent parts.
        let units = if needs.is_empty() { 1 } else { 16 };
        let args: Vec<OsString> = vec![
            "--crate-type=rlib".into(),
            format!("--crate-name={}", library.name).into(),
            format!("-Ccodegen-units={units}").into(),
            "-Clto=off".into(),
        ];
        let checksums = Vec::from_iter(needs.iter().map(|entry| &entry.checksum));
        let identity = key((&self.rustc.version, FLAGS, &args, library.sources, fit, checksums));
        (format!("lib{}-{identity}.rlib", library.name), args)
    }

    fn cached_library(&self, library: &Library, fit: Fit) -> Option<cache::Entry> {
        let needs = library.needs.iter().map(|needed| self.cached_library(needed, fit));
        self.cache.get(&self.recipe(library, fit, &needs.collect::<Option<Vec<_>>>()?).0)
    }

    fn library(&self, library: &Library, fit: Fit) -> Outcome<cache::Entry> {
        let needs = library.needs.iter().map(|needed| self.library(needed, fit));
        let needs = needs.collect::<Outcome<Vec<_>>>()?;
        let (name, mut args) = self.recipe(library, fit, &needs);
        for (needed, entry) in library.needs.iter().zip(needs) {
            args.extend(self.link(needed, entry));
        }
        if let Some(entry) = self.cache.get(&name) {
            return Ok(entry);
        }
        // A program needs no such test: another compiler refuses the libraries that it links.
        if !self.rustc.is_confirmed && self.rustc.ask_version()? != self.rustc.version {
            return Err(Failure::fault("the Rust compiler changed during the build"));
        }
        if io::stderr().is_terminal() {
            _ = writeln!(
                io::stderr(),
                "slc: compiling the SL {}, once for this rustc…",
                library.folder
            );
        }
        let _turn = self.cache.wait_for_turn(library.name);
        match self.cache.get(&name) {
            Some(entry) => Ok(entry),
            None => self.compile(&name, &library.files(fit), "lib.rs", &args, false),
        }
    }

    fn compile(
        &self,
        name: &str,
        files: &[(&str, String)],
        root: &str,
        args: &[OsString],
        has_externs: bool,
    ) -> Outcome<cache::Entry> {
        let workshop = self.cache.workshop()?;
        let folder = workshop.path();
        for (path, text) in files {
            let path = folder.join(path);
            let written = fs::create_dir_all(path.parent().unwrap_or(folder))
                .and_then(|()| fs::write(&path, text));
            written.map_err(|error| Failure::cannot("write", &path, error))?;
        }
        let product = folder.join(format!("product{}", env::consts::EXE_SUFFIX));
        let mut command = self.rustc.command();
        command.args(FLAGS).args(args).arg(folder.join(root)).arg("-o").arg(&product);
        let mut remap = OsString::from(folder);
        remap.push("=");
        command.arg("--remap-path-prefix").arg(remap);
        rustc::compile(command, has_externs)?;
        self.cache.put(name, &product)
    }

    fn link(&self, library: &Library, entry: cache::Entry) -> [OsString; 2] {
        let mut value = OsString::from(format!("{}=", library.name));
        value.push(&entry.path);
        self.linked.borrow_mut().push(entry);
        ["--extern".into(), value]
    }
}
