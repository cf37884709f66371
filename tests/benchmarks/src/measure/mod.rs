//! The command line, and the parts that it can choose.

mod bench;
mod compile_time;
mod growth;
mod run_time;
mod table;
mod usage;

use bench::Bench;
use table::Table;

use clap::{Parser, ValueEnum};
use std::cell::Cell;
use std::env;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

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
    /// The interpreter against compiled code and `gforth-fast`
    Interpreter,
    /// Loops that build or read a value, at a size and at ten times it
    Growth,
    /// `slc check` and `slc emit` of long programs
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
