//! The parts of a body's state. Each keeps its own invariants, and knows nothing of words.

pub mod builder;
mod findings;
mod hints;
pub mod infer;
mod loops;
pub mod scope;
mod stack;
mod traces;
mod view;

pub use self::{
    builder::*, findings::*, hints::*, infer::*, loops::*, scope::*, stack::*, traces::*, view::*,
};
