//! The command line, and what the parts of a measurement have in common.

mod compile_time;
mod growth;
mod run_time;
mod usage;

use clap::{Parser, ValueEnum};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};
use tempfile::TempDir;
use usage::Usage;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Measures SL. A figure that misses its target is marked with `!`, and gives status 1.
#[derive(Parser)]
struct Args {
    /// What to measure [default: all]
    parts: Vec<Part>,
    /// Only the rows whose names contain this; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// How many times each command is timed
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// The compiler to measure [default: a release build of this workspace's]
    #[arg(long, value_name = "PATH")]
    slc: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Time and memory against the same programs in Rust
    Run,
    /// The interpreter against compiled code
    Interpreter,
    /// Loops that build or read a value, at a size and at ten times it
    Growth,
    /// `slc check` of long programs
    Check,
    /// `slc run` of one line, after an edit and with none
    Edit,
}

pub fn main() -> ExitCode {
    match measure(Args::parse()) {
        Ok(0) => return ExitCode::SUCCESS,
        Ok(misses) => eprintln!("targets missed: {misses}"),
        Err(error) => eprintln!("error: {error}"),
    }
    ExitCode::FAILURE
}

/// Gives the number of missed targets.
fn measure(args: Args) -> Outcome<usize> {
    let slc = match &args.slc {
        Some(path) => std::path::absolute(path)?,
        None => build_slc()?,
    };
    let bench = Bench { args, slc, folder: tempfile::tempdir()?, misses: Cell::new(0) };
    let chosen = bench.args.parts.as_slice();
    for part in if chosen.is_empty() { Part::value_variants() } else { chosen } {
        match part {
            Part::Run => run_time::against_rust(&bench)?,
            Part::Interpreter => run_time::interpreted(&bench)?,
            Part::Growth => growth::measure(&bench)?,
            Part::Check => compile_time::check(&bench)?,
            Part::Edit => compile_time::edit(&bench)?,
        }
        println!();
    }
    Ok(bench.misses.get())
}

fn build_slc() -> Outcome<PathBuf> {
    let this = env::current_exe()?;
    let target = this.ancestors().nth(2).ok_or("can't find the target folder; pass --slc")?;
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package=sl-transpiler", "--target-dir"]).arg(target);
    let built = cargo.current_dir(env!("CARGO_MANIFEST_DIR")).status()?.success();
    built.then(|| target.join("release/slc")).ok_or("cargo couldn't build slc".into())
}

struct Bench {
    args: Args,
    slc: PathBuf,
    /// Where commands run. It holds their files and the cache of `slc`.
    folder: TempDir,
    misses: Cell<usize>,
}

impl Bench {
    fn wants(&self, name: &str) -> bool {
        self.args.only.is_empty() || self.args.only.iter().any(|part| name.contains(part))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, text: &str) -> Outcome {
        Ok(fs::write(self.path(name), text)?)
    }

    fn command(&self, program: &Path, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(&self.folder).env("SLC_CACHE_DIR", self.path("cache"));
        usage::confine(&mut command);
        command
    }

    fn slc(&self, args: &[&str]) -> Command {
        self.command(&self.slc, args)
    }

    fn rustc(&self, args: &[&str]) -> Command {
        let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
        self.command(rustc.as_ref(), &[&["--edition=2024"], args].concat())
    }

    /// Compiles `main.sl`, and gives the executable's path.
    fn build(&self) -> Outcome<PathBuf> {
        usage::of(&mut self.slc(&["build", "main.sl", "-o", "sl"]))?;
        Ok(self.path("sl"))
    }

    /// The median usage of each command. They take turns, so a busy spell affects them alike.
    fn race<const N: usize>(&self, mut commands: [Command; N]) -> Outcome<[Usage; N]> {
        self.medians(|_, index| usage::of(&mut commands[index]))
    }

    /// The same for anything that can be measured, given the round and which of the `N` it is.
    fn medians<const N: usize>(
        &self,
        mut run: impl FnMut(u16, usize) -> Outcome<Usage>,
    ) -> Outcome<[Usage; N]> {
        let mut samples = [const { Vec::new() }; N];
        for round in 0..self.args.runs {
            for (index, samples) in samples.iter_mut().enumerate() {
                samples.push(run(round, index)?);
            }
        }
        Ok(samples.map(Usage::median))
    }

    /// Writes a ratio, with a mark if it is above its target.
    fn judge(&self, ratio: f64, target: f64) -> String {
        let missed = ratio > target;
        self.misses.set(self.misses.get() + usize::from(missed));
        format!("{ratio:.2}{}", if missed { " !" } else { "" })
    }
}

/// Prints a Markdown table row by row, as the figures come in.
struct Table<const N: usize>([usize; N]);

impl<const N: usize> Table<N> {
    fn new(headings: [&str; N]) -> Self {
        let mut table = Table(headings.map(|heading| heading.len().max(7)));
        table.0[0] = 24;
        table.row(headings.map(Into::into));
        table.row(table.0.map(|width| "-".repeat(width)));
        table
    }

    fn row(&self, cells: [String; N]) {
        let cells = cells.iter().zip(self.0).map(|(cell, width)| format!("| {cell:width$} "));
        println!("{}|", cells.collect::<String>());
    }
}
