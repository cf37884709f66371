//! The front end of SL: text to tokens to definitions to typed IR, and an interpreter for that IR.
//!
//! Depend on this crate when SL code in your package uses run-time `eval` or `Any`. Its items serve
//! generated code and the other SL crates, and are not a stable interface.

#[doc(hidden)]
pub mod check;
mod collections;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod dynamic;
#[doc(hidden)]
pub mod graph;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod ir;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod passes;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod verify;
#[doc(hidden)]
pub mod words;
