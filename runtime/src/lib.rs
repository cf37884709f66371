//! What generated code calls at run time.

mod decode;
#[doc(hidden)]
pub mod format;

#[doc(hidden)]
pub use self::decode::{DecodeError, decode};
