//! What a program does beyond its values: failing, input and output, its stack, and tests.

mod depth;
mod destination;
mod failure;
mod files;
mod input;
mod output;
mod overflow;
mod program;
mod random;
mod replace;
mod stack;
mod testing;

pub(crate) use self::failure::{fail, out_of_memory};

/// What only generated code, the interpreter and `slc` call.
pub mod words {
    pub use super::depth::{caller_depth, enter_call, leave_call};
    pub use super::failure::{Failure, Stop, catch, exit, fail};
    pub use super::files::{read, try_read, write};
    pub use super::input::{input, read_line};
    pub use super::output::{emit, eprint, flush, flush_if_open, on_closed_output, print};
    pub use super::program::{args, capture, run, set_args};
    pub use super::random::{rand, seed};
    pub use super::replace::{FileKind, is_closed_output, replace_file};
    pub use super::stack::{keep_frame, stack_is_low, stack_overflow, with_big_stack};
    pub use super::testing::{Test, run_tests, test, test_error};
}
