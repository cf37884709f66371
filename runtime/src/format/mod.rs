//! The word `format`.

mod template;

pub use self::template::conversions;
