//! The words that reach outside the program, and running a whole program or its tests.
//!
//! No other module of this crate knows it.

mod destination;
mod files;
mod input;
mod parallel;
mod printing;
mod program;
mod random;
mod replace;
mod testing;

/// What only generated code, the interpreter and `slc` call.
pub mod words {
    pub use super::parallel::par_map;
    pub use super::replace::{FileKind, is_closed_output, replace_file};
    pub use super::{files::*, input::*, printing::*, program::*, random::*, testing::*};
}
