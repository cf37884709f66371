//! The errors of a body, and their hints. All but the last step, which reports one, only reads.

pub mod foreign;
pub mod hints;
pub mod operands;
pub mod order;
pub mod pictures;
