//! Where Rust code meets SL: what it passes, what an `extern` gives, and the conversions.
//!
//! It knows no word.

mod adapting;
mod externs;
mod items;
mod nesting;
#[cfg(feature = "serde")]
mod serde_impls;

pub use self::items::Items;
pub use self::nesting::{IntoSl, ToRust};

/// What only generated code calls.
pub mod words {
    pub use super::adapting::{Given, IntInput};
    pub use super::{externs::*, items::words::*};
}
