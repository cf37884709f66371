//! Run-time errors and `exit`.
//!
//! Inside [`catch_stop`] they unwind to it. Otherwise an error ends an executable with status 1, and is
//! a panic where Rust code called SL.

use super::{depth, output};
use std::cell::Cell;
use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe, Location};

/// A run-time error. Its text is the whole report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub cause: String,
    /// As `main.sl:3:9`, or empty.
    pub at: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}", self.cause)?;
        if self.at.is_empty() { Ok(()) } else { write!(f, "\n --> {}", self.at) }
    }
}

/// Why a word can't give its results. It is one pointer, which keeps a `Checked` small.
#[derive(Debug)]
pub struct Fault(Box<Failure>);

pub type Checked<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    #[inline(never)]
    pub fn made(cause: impl FnOnce() -> String) -> Fault {
        Fault(Box::new(Failure { cause: cause(), at: String::new() }))
    }

    pub fn at(self, at: &str) -> Stop {
        Stop::Failed(Failure { at: at.to_owned(), ..*self.0 })
    }

    #[cold]
    #[inline(never)]
    #[track_caller]
    pub fn raise(self, at: &str) -> ! {
        self.at(if at.is_empty() { super::position_of(Location::caller()) } else { at }).raise()
    }
}

/// Fails at this position, or at its caller if that is empty.
#[inline(always)]
#[track_caller]
pub fn or_fail<T>(outcome: Checked<T>, at: &str) -> T {
    match outcome {
        Ok(value) => value,
        Err(fault) => fault.raise(at),
    }
}

/// Why SL code didn't return.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Failed(Failure),
    Exited(i32),
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

impl Stop {
    /// Stops the code that is running now, for this reason.
    #[cold]
    pub fn raise(self) -> ! {
        if CATCHING.get() && cfg!(panic = "unwind") {
            // Unlike a panic, this doesn't run the hook that prints a message.
            panic::resume_unwind(Box::new(self));
        }
        match self {
            Stop::Failed(failure) if !output::is_executable() => {
                depth::reset(0);
                panic!("{failure}")
            }
            stop => stop.end_process(),
        }
    }

    /// Whether `raise` would end the process now, whatever the reason.
    pub(crate) fn is_fatal() -> bool {
        !CATCHING.get() && output::is_executable()
    }

    pub(crate) fn end_process(&self) -> ! {
        match self {
            Stop::Exited(status) => {
                output::flush_if_open();
                std::process::exit(*status)
            }
            Stop::Failed(failure) => {
                // The failure is what the user needs to hear, even if the output is lost as well.
                let _ = output::try_flush();
                abandon(failure)
            }
        }
    }
}

/// Reports a failure and ends the process.
pub(super) fn abandon(failure: &Failure) -> ! {
    let _ = writeln!(io::stderr(), "{failure}");
    std::process::exit(1)
}

#[cold]
#[inline(never)]
#[track_caller]
pub fn fail(cause: &str) -> ! {
    placed_fail(cause, "")
}

#[cold]
#[inline(never)]
#[track_caller]
pub fn placed_fail(cause: &str, at: &str) -> ! {
    Fault::made(|| cause.to_owned()).raise(at)
}

#[cold]
pub fn exit(status: i64) -> ! {
    Stop::Exited(status as i32).raise()
}

#[cold]
#[inline(never)]
pub(crate) fn out_of_memory() -> ! {
    Fault::made(|| "out of memory".to_owned()).at("").raise()
}

/// Runs SL code, and returns its run-time error or its `exit`. Panics pass through.
pub fn catch_stop<T>(code: impl FnOnce() -> T) -> Result<T, Stop> {
    let (was_catching, caller_depth) = (CATCHING.replace(true), depth::caller_depth());
    let outcome = panic::catch_unwind(AssertUnwindSafe(code));
    CATCHING.set(was_catching);
    outcome.map_err(|payload| {
        depth::reset(caller_depth);
        *payload.downcast().unwrap_or_else(|other| panic::resume_unwind(other))
    })
}
