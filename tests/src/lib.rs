//! Runs SL programs in both back ends and as the reference. Many programs share one rustc run, which keeps tests quick.

mod batch;
pub mod comparison;
pub mod dice;
pub mod enumeration;
pub mod findings;
pub mod generator;
mod listing;
mod modules;
pub mod mutation;
mod package;
mod process;
mod program;
mod reduction;
mod tokens;

pub use batch::Batch;
pub use listing::{Listing, listings};
pub use modules::ENTRY;
pub use package::Package;
pub use process::{Outcome, repository, run, slc};
pub use program::{Fault, MAIN, Program};
