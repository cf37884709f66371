//! The folder that commands run in, and how they are timed and judged.

use super::{Args, Outcome, usage};
use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;
use usage::Usage;

pub(super) struct Bench {
    pub args: Args,
    pub slc: PathBuf,
    /// Where commands run. It holds their files and the cache of `slc`.
    pub folder: TempDir,
    pub misses: Cell<usize>,
}

impl Bench {
    pub fn wants(&self, name: &str) -> bool {
        self.args.only.is_empty() || self.args.only.iter().any(|part| name.contains(part))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Outcome {
        Ok(fs::write(self.path(name), text)?)
    }

    pub fn command(&self, program: &Path, args: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(args).current_dir(&self.folder).env("SLC_CACHE_DIR", self.path("cache"));
        usage::confine(&mut command);
        command
    }

    pub fn slc(&self, args: &[&str]) -> Command {
        self.command(&self.slc, args)
    }

    pub fn rustc(&self, args: &[&str]) -> Command {
        let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
        self.command(rustc.as_ref(), &[&["--edition=2024"], args].concat())
    }

    /// Compiles `main.sl`, and gives the executable's path.
    pub fn build(&self) -> Outcome<PathBuf> {
        usage::of(&mut self.slc(&["build", "main.sl", "-o", "sl"]))?;
        Ok(self.path("sl"))
    }

    /// The median usage of each command. They take turns, so a busy spell affects them alike.
    pub fn race<const N: usize>(&self, mut commands: [Command; N]) -> Outcome<[Usage; N]> {
        self.medians(|_, index| usage::of(&mut commands[index]))
    }

    /// The same for anything that can be measured, given the round and which of the `N` it is.
    pub fn medians<const N: usize>(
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
    pub fn judge(&self, ratio: f64, target: f64) -> String {
        let missed = ratio > target;
        self.misses.set(self.misses.get() + usize::from(missed));
        format!("{ratio:.2}{}", if missed { " !" } else { "" })
    }
}
