//! Run-time errors as values, for the Rust code that calls SL.

use super::{Stop, catch_stop};
use std::fmt;

/// Runs code that calls SL, and gives a run-time error or an `exit` in it as an [`Error`].
///
/// It prints nothing. Other panics pass through, and what runs on another thread needs a `catch` of
/// its own. With `panic = "abort"`, nothing can be caught.
pub fn catch<T>(code: impl FnOnce() -> T) -> Result<T, Error> {
    catch_stop(code).map_err(Error)
}

/// A run-time error or an `exit` of SL code. Its text has the cause and the position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Stop);

impl Error {
    /// The status that `exit` was given; `None` for a run-time error.
    pub fn exit_status(&self) -> Option<i32> {
        match self.0 {
            Stop::Exited(status) => Some(status),
            Stop::Failed(_) => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Stop::Exited(status) => write!(f, "`exit` with status {status}"),
            Stop::Failed(failure) if failure.at.is_empty() => f.write_str(&failure.cause),
            Stop::Failed(failure) => write!(f, "{}, at {}", failure.cause, failure.at),
        }
    }
}

impl std::error::Error for Error {}
