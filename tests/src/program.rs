//! An SL program with all that a run of it needs, and the way through the interpreter.

use crate::process::{Outcome, PATIENCE, run_within, slc};
use sl_frontend::ir::{self, Mode, Options};
use sl_transpiler::driver::{Checked, Source, with_big_stack};
use sl_transpiler::emit::{self, Linkage, Target};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::process::Command;
use std::time::Duration;
use std::{fmt, fs};
use tempfile::TempDir;

/// The name of each program's own file.
pub const MAIN: &str = "main.sl";

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub text: String,
    /// Modules and data, by their paths from the program's folder.
    pub files: Vec<(String, Vec<u8>)>,
    pub args: Vec<String>,
    pub stdin: String,
    /// Whether it ends by printing `stack: …`.
    pub shows_stack: bool,
    /// Whether its tests run, in place of its top-level code.
    pub runs_tests: bool,
    pub mode: Mode,
    /// For a program that may be endless, how long it may run.
    pub patience: Option<Duration>,
}

/// Why a program didn't get to run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The checker's errors.
    Refused(String),
    /// The checker or the emitter panicked.
    Panicked(String),
    /// The errors or warnings of rustc.
    BadRust(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Refused(text) => write!(f, "the checker refused it: {text}"),
            Fault::Panicked(text) => write!(f, "the compiler panicked: {text}"),
            Fault::BadRust(text) => write!(f, "rustc refused it:\n{text}"),
        }
    }
}

impl Program {
    /// One that shows its stack, and has no input.
    pub fn new(text: impl Into<String>) -> Program {
        Program { text: text.into(), shows_stack: true, ..Program::default() }
    }

    /// Puts all its files into `folder`.
    pub fn write_to(&self, folder: &Path) {
        let files = self.files.iter().map(|(name, content)| (name.as_str(), content.as_slice()));
        for (name, content) in files.chain([(MAIN, self.text.as_bytes())]) {
            write(&folder.join(name), content);
        }
    }

    /// A temporary folder with its files.
    pub fn folder(&self) -> TempDir {
        let folder = tempfile::tempdir().unwrap();
        self.write_to(folder.path());
        folder
    }

    /// Checks it, and looks at the result on the compiler's big stack.
    pub fn checked<T: Send>(
        &self,
        look: impl FnOnce(&ir::Program) -> T + Send,
    ) -> Result<T, Fault> {
        let work = || {
            let checked = self.check()?;
            checked.program().map(look).ok_or_else(|| {
                let errors = checked.messages().filter(|message| !message.is_warning);
                Fault::Refused(errors.map(|error| format!("{error}\n")).collect())
            })
        };
        catch_unwind(AssertUnwindSafe(|| with_big_stack(work))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            Err(Fault::Panicked(text.or(panic.downcast_ref().copied()).unwrap_or("").into()))
        })
    }

    /// The checker's warnings, as text.
    pub fn warnings(&self) -> String {
        with_big_stack(|| {
            let checked = self.check().unwrap();
            checked.messages().filter(|it| it.is_warning).map(|it| format!("{it}\n")).collect()
        })
    }

    fn check(&self) -> Result<Checked, Fault> {
        let folder = self.folder();
        let source = Source::read(folder.path(), Path::new(MAIN))
            .map_err(|error| Fault::Refused(error.to_string()))?;
        let Program { mode, shows_stack: show_stack, .. } = *self;
        let mut checked = source.check(Options { mode, show_stack, ..Options::default() });
        checked.files.relative_to(folder.path());
        Ok(checked)
    }

    /// The Rust of its executable.
    pub fn rust(&self) -> Result<String, Fault> {
        Ok(self.draft()?.finish(None))
    }

    pub fn draft(&self) -> Result<emit::Draft, Fault> {
        let target = if self.runs_tests { Target::TestRunner } else { Target::Binary };
        self.checked(|program| {
            emit::drafts(program, &target, Linkage::Crates, Default::default()).swap_remove(0)
        })
    }

    /// Runs it in the interpreter. The checker's warnings are left out.
    pub fn interpret(&self) -> Outcome {
        self.interpret_with(&[])
    }

    /// Like `interpret`, with no pass. This is what it means.
    pub fn reference(&self) -> Outcome {
        self.interpret_with(&["--reference"])
    }

    fn interpret_with(&self, flags: &[&str]) -> Outcome {
        let mut command = slc();
        command.arg(if self.runs_tests { "test" } else { "run" });
        command.args(["--interpret", "--message-format=json"]).args(flags);
        command.args(self.shows_stack.then_some("--stack")).arg(MAIN);
        let mut outcome = self.run_as(command);
        let is_warning = |line: &&str| line.contains(r#""severity":"warning""#);
        outcome.stderr = outcome.stderr.split_inclusive('\n').skip_while(is_warning).collect();
        // Compiled code has no list of the calls under an error.
        let is_call = |line: &str| line.starts_with("  in `") || line.starts_with("  and in ");
        for text in [&mut outcome.stdout, &mut outcome.stderr] {
            *text = text.split_inclusive('\n').filter(|line| !is_call(line)).collect();
        }
        outcome
    }

    /// Runs `command` with this program's arguments and input, in a folder of its own.
    pub fn run_as(&self, mut command: Command) -> Outcome {
        let folder = self.folder();
        command.args(&self.args).current_dir(folder.path());
        run_within(self.patience.unwrap_or(PATIENCE), &mut command, self.stdin.as_bytes())
    }
}

pub(crate) fn write(path: &Path, content: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
}
