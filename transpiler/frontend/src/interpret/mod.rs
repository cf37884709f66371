//! Runs typed IR.

use crate::ir::{FnId, Literal, Program};
use crate::source::Span;

/// Why a constant has no value.
#[derive(Clone, Debug)]
pub enum ConstFault {
    /// The computation reached a function whose body is `Pending`.
    NotChecked(FnId),
    /// A run-time error, a limit, or something that a constant may not do.
    Error { message: String, span: Option<Span> },
}

/// Runs a function that takes nothing and leaves one value, with no input, output or `rand`.
pub fn evaluate_constant(_program: &Program, _function: FnId) -> Result<Literal, ConstFault> {
    todo!()
}
