//! Typed IR to Rust.

use proc_macro2::TokenStream;
use sl_frontend::ir::Program;

/// What the generated Rust is for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// A crate root whose `main` runs the top-level code. SL tests become `#[test]` functions.
    Binary,
    /// A crate root whose `main` runs the SL tests and reports as `cargo test` does.
    TestRunner,
    /// A library's crate root, with Rust's own types at the boundary.
    Library,
    /// Like `Library`, but items that can stand among a user's own: all else is in `module`.
    Items { module: String },
    /// A block expression whose value is the stack that the top-level code leaves.
    Expression,
}

/// Where generated code finds `sl_runtime` and `sl_frontend`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    /// As crates that it depends on.
    Crates,
    /// As modules of those names at the crate root, which the caller appends.
    Modules,
}

/// The program as Rust tokens.
pub fn tokens(_program: &Program, _target: &Target, _linkage: Linkage) -> TokenStream {
    todo!()
}

/// The program as the formatted text of a Rust file.
pub fn file(_program: &Program, _target: &Target, _linkage: Linkage) -> String {
    todo!()
}
