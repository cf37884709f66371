//! The typed IR: what the checker gives to the emitter and to the interpreter.
//!
//! It has values, calls and structured control flow, and no stack. Every value is defined once.
//! It knows nothing of syntax, of the checker or of Rust.

mod classify;
mod code;
mod depth;
mod outline;
mod print;
mod program;
mod types;
mod walk;

pub use classify::{Part, Usage, operand_use};
pub use code::*;
pub use depth::Depths;
pub use outline::{free_values, renumber};
pub use print::print;
pub use program::*;
pub use types::*;
