//! Text: the text forms of values, `format`, and decoding.
//!
//! It knows no other standard trait, and does no input or output.

mod containers;
mod decode;
#[macro_use]
pub mod format;
mod numbers;
mod quoting;

pub(crate) use self::decode::decode_borrowed;
pub(crate) use self::numbers::Digits;
pub use self::numbers::Numeric;
pub(crate) use self::quoting::excerpt;
use crate::values::{Str, Unknown};
use std::fmt::{Debug, Write};

/// A type with a text form: what `print`, `to_str`, `concat`, `join` and `format` show.
///
/// Implement `to_str` or `write_text`; each is provided through the other. For the text that `Debug`
/// gives, implement [`DebugText`] instead.
pub trait Stringifiable {
    /// The text.
    fn to_str(&self) -> Str {
        let mut text = Str::new();
        self.write_text(&mut text);
        text
    }

    /// Appends the text.
    fn write_text(&self, out: &mut Str) {
        out.push_string(&self.to_str());
    }

    /// Appends the text as it is shown inside another value.
    #[doc(hidden)]
    fn write_quoted(&self, out: &mut Str) {
        self.write_text(out);
    }

    /// The value, if it is a built-in number.
    #[doc(hidden)]
    #[inline(always)]
    fn numeric(&self) -> Option<Numeric> {
        None
    }

    /// The text, if it is already there.
    #[doc(hidden)]
    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        None
    }
}

/// An empty `impl` of this makes a Rust type [`Stringifiable`], with the text that `Debug` gives.
pub trait DebugText: Debug {}

impl<T: DebugText> Stringifiable for T {
    fn write_text(&self, out: &mut Str) {
        // Writing to a `Str` can't fail.
        let _ = write!(out, "{self:?}");
    }
}

impl Stringifiable for Unknown {
    fn write_text(&self, _: &mut Str) {
        match *self {}
    }
}

#[doc(hidden)]
impl Str {
    /// The word `concat`.
    #[inline(always)]
    pub fn append(&mut self, value: &(impl Stringifiable + ?Sized)) {
        value.write_text(self);
    }
}

/// What only generated code and the interpreter call.
pub mod words {
    pub use super::Numeric;
    use super::containers::separated;
    pub use super::containers::{write_list_with, write_map_with, write_record};
    pub use super::decode::{DecodeError, decode};
    pub use super::format::{checked_format, checked_format_items, format, format_items};
    use super::{Str, Stringifiable};

    #[inline]
    pub fn to_str(value: &(impl Stringifiable + ?Sized)) -> Str {
        value.to_str()
    }

    /// The text of a value as it is shown inside another.
    pub fn quote(value: &(impl Stringifiable + ?Sized)) -> Str {
        let mut text = Str::new();
        value.write_quoted(&mut text);
        text
    }

    pub fn join(items: &[impl Stringifiable], separator: &str) -> Str {
        let mut text = Str::new();
        separated(&mut text, items, separator, Stringifiable::write_text);
        text
    }

    /// `join` of values that are made one by one.
    #[inline]
    pub fn join_each(items: impl IntoIterator<Item: Stringifiable>, separator: &str) -> Str {
        let mut text = Str::new();
        separated(&mut text, items, separator, |item, out| item.write_text(out));
        text
    }
}
