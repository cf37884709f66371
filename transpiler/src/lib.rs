//! Compiles the SL stack language to Rust.

#[doc(hidden)]
pub mod emit;
