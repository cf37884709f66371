//! Compiles the SL stack language to Rust.
//!
//! A build script calls [`build`]. Turn the default feature `cli` off for that: it only adds the
//! `slc` command.

mod build_script;
mod callee;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod emit;

pub use build_script::{BuildError, build};
mod plan;
