//! Which types implement which traits, and which generic code Rust can have as it is written.

mod built_in;
mod instances;
mod native;
mod overrides;
mod provenance;
mod regularity;
mod solver;

pub use instances::{Instance, OPEN, State};
pub use provenance::Provenance;
pub use solver::{Resolution, Solver};

use super::declare::DeclId;
use crate::words::StdTrait;

/// What has type parameters that become Rust's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Decl(DeclId),
    /// By its index. All methods of a Rust `impl` share its bounds.
    Impl(usize),
}

/// What a body asks of a type parameter without having to state it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Trait(u32, StdTrait),
    /// That this literal fits it.
    Literal(u32, i128),
}
