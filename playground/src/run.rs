//! Runs a program in the interpreter, with its input, arguments and files in memory.

use crate::files::Files;
use crate::project::{File, Project};
use serde::{Deserialize, Serialize};
use sl_frontend::check::Checker;
use sl_frontend::interpret;
use sl_frontend::ir::Options;
use sl_runtime::{self as rt, Failure, Host, Stop};
use std::cell::{Cell, RefCell};
use std::io;

const MOST_BYTES: usize = 1_000_000;
/// Each write is a message to the page.
const MOST_WRITES: usize = 100_000;

/// What the line of `Options::show_stack` starts with.
const STACK_LINE: &str = "stack:";

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Stream {
    Output,
    Error,
}

/// What a running program reaches of the browser.
pub trait Page {
    fn show(&self, stream: Stream, text: &str);
    /// The seconds since the start of 1970.
    fn now(&self) -> f64;
}

/// What differs from run to run, unless it is given again.
#[derive(Clone, Copy, Deserialize)]
pub struct Conditions {
    pub seed: u32,
    /// What a clock that stands still says.
    pub time: f64,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Ending {
    Finished,
    Exited {
        status: i32,
    },
    /// It has not been run.
    Refused {
        report: String,
    },
    Failed {
        report: String,
    },
}

#[derive(Serialize)]
pub struct Outcome {
    ending: Ending,
    /// The values that a finished program leaves.
    stack: String,
    written: Vec<File>,
}

/// The system as a program finds it.
pub struct System {
    page: &'static dyn Page,
    files: RefCell<Files>,
    /// The bytes and the writes so far.
    used: Cell<(usize, usize)>,
    /// The latest output, if it may be the line with the stack.
    held: Cell<Option<String>>,
}

impl System {
    /// It lasts as long as the runtime's hold on it, which is the life of the WebAssembly instance.
    pub fn new(project: &Project, page: &'static dyn Page) -> &'static System {
        let (files, (used, held)) = (RefCell::new(project.files()), Default::default());
        Box::leak(Box::new(System { page, files, used, held }))
    }

    /// How many bytes the next write may have.
    pub fn room(&self) -> usize {
        let (bytes, writes) = self.used.get();
        if writes < MOST_WRITES { MOST_BYTES - bytes } else { 0 }
    }

    pub fn show(&self, stream: Stream, text: &str) {
        let ((bytes, writes), shown) = (self.used.get(), start_of(text, self.room()));
        if !shown.is_empty() {
            self.used.set((bytes + shown.len(), writes + 1));
            self.page.show(stream, shown);
        }
        if shown.len() < text.len() {
            let cause = "the output is over the playground's limit of 1 MB or 100,000 writes";
            Stop::Failed(Failure { cause: cause.into(), at: String::new() }).raise();
        }
    }

    fn release(&self) {
        self.held.take().into_iter().for_each(|text| self.show(Stream::Output, &text));
    }
}

impl Host for System {
    fn print(&self, text: &str) {
        self.release();
        match text.starts_with(STACK_LINE) {
            true => self.held.set(Some(text.into())),
            false => self.show(Stream::Output, text),
        }
    }

    fn eprint(&self, text: &str) {
        self.release();
        self.show(Stream::Error, text);
    }

    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        self.files.borrow().read(path)
    }

    fn write(&self, path: &str, content: &[u8]) -> io::Result<()> {
        self.files.borrow_mut().write(path, content)
    }

    fn list_dir(&self, path: &str) -> io::Result<Vec<String>> {
        self.files.borrow().list(path)
    }

    fn now(&self) -> f64 {
        self.page.now()
    }
}

/// As much of the text as fits in so many bytes.
pub fn start_of(text: &str, bytes: usize) -> &str {
    let ends = (0..=bytes.min(text.len())).rev();
    ends.filter_map(|end| text.get(..end)).next().unwrap_or_default()
}

/// The same, with a mark where it was cut.
pub fn shortened(text: &str, bytes: usize) -> String {
    format!("{}{}", start_of(text, bytes), if text.len() > bytes { "…" } else { "" })
}

pub fn execute(
    checker: Checker,
    project: &Project,
    conditions: Conditions,
    host: &'static dyn Host,
) -> Ending {
    rt::set_host(host, &project.input);
    rt::set_args(project.args.iter().map(Into::into).collect());
    rt::seed(conditions.seed);
    match rt::catch_stop(|| interpret::run_program(checker, None)).and_then(|it| it) {
        Ok(()) => Ending::Finished,
        Err(Stop::Exited(status)) => Ending::Exited { status },
        Err(Stop::Failed(failure)) => {
            Ending::Failed { report: shortened(&failure.to_string(), 20_000) }
        }
    }
}

pub fn run(project: &Project, conditions: Conditions, page: &'static dyn Page) -> Outcome {
    let system = System::new(project, page);
    let ending = match project.check(Options { show_stack: true, ..Options::default() }, |it| it) {
        Ok(checker) => execute(checker, project, conditions, system),
        Err(report) => Ending::Refused { report },
    };
    let line = if ending == Ending::Finished { system.held.take() } else { None };
    system.release();
    let stack = line.as_ref().map_or("", |line| line[STACK_LINE.len()..].trim_ascii());
    Outcome { ending, stack: shortened(stack, 20_000), written: system.files.borrow().written() }
}
