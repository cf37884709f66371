//! The built-in types that Rust doesn't have, and their words.
//!
//! It knows neither their text forms nor the standard traits.

mod arena;
mod array;
mod array_words;
mod char_index;
mod closure;
mod handle;
mod ident;
mod indexing;
mod key;
mod map;
mod open_stack;
mod pointer;
mod reshape;
mod set;
mod string;
mod string_words;
mod unknown;

pub use self::arena::Arena;
pub use self::array::{Array, IntoIter};
pub use self::closure::Closure;
pub use self::handle::Handle;
pub use self::ident::Ident;
pub(crate) use self::indexing::{checked_range, item};
pub use self::key::{Key, KeyHasher};
pub use self::map::Map;
pub use self::pointer::Ptr;
pub use self::set::Set;
pub use self::string::Str;
pub(crate) use self::string::count_chars;
pub(crate) use self::string_words::search;
pub use self::unknown::Unknown;

/// What only generated code and the interpreter call.
pub mod words {
    pub use super::indexing::{At, is_below, item_or, row};
    pub use super::indexing::{check_index, checked_check_index, checked_starting_at, starting_at};
    pub use super::indexing::{checked_same_length, index_fault, same_length};
    pub use super::map::Slot;
    pub use super::{
        array_words::*,
        reshape::*,
        set::{keys, values},
        string_words::*,
    };
}
