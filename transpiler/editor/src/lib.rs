//! Tools for people who write SL: a formatter, a language server and documentation pages.
//!
//! Its items serve the `slc` command, and are not a stable interface. Only `server` uses threads, a
//! clock or files; all else is plain functions of text and a loader.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod edit;
#[doc(hidden)]
pub mod examples;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod highlight;
mod markdown;
#[doc(hidden)]
pub mod pages;
#[cfg(feature = "server")]
#[doc(hidden)]
pub mod server;
