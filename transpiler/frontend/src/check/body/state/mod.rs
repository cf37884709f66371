//! The parts of a body's state. Each keeps its own invariants, and knows nothing of words.

pub mod builder;
pub mod findings;
pub mod hints;
pub mod infer;
pub mod loops;
pub mod scope;
pub mod stack;
pub mod traces;
pub mod view;
