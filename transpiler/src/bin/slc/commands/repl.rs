//! `slc repl`.

use crate::args::Flags;
use crate::failure::{Failure, Outcome};
use std::process::ExitCode;

/// Gives the exit status.
pub fn repl(_flags: &Flags) -> Outcome<ExitCode> {
    Err(Failure::fault("the REPL is not available yet"))
}
