//! The process that SL code runs in: failing, buffered output, and the machine stack.
//!
//! It knows no SL value, only plain text.

pub(crate) mod depth;
mod error;
mod failure;
mod host;
pub(crate) mod output;
pub(crate) mod overflow;
#[macro_use]
mod positions;
pub(crate) mod stack;

pub use self::error::{Error, catch};
pub(crate) use self::failure::{Checked, Failure, Fault, Stop, catch_stop, or_fail, out_of_memory};
pub(crate) use self::host::{HOST, Host};
pub(crate) use self::positions::position_of;

/// What only generated code, the interpreter and `slc` call.
pub mod words {
    pub use super::depth::{caller_depth, enter_call, leave_call};
    pub use super::failure::{
        Checked, Failure, Fault, Stop, catch_stop, exit, fail, or_fail, placed_fail,
    };
    pub use super::host::Host;
    pub use super::output::{flush, flush_if_open, on_closed_output};
    pub use super::positions::{Positions, here};
    pub use super::stack::{Frame, OVERFLOW, stack_is_low};
    pub use super::stack::{with_big_stack, with_stack};
}
