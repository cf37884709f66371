//! `format` with a constant template that fits its values, which rustc takes apart at compile time.

use super::convert;
use super::template::Piece;
use crate::text::Stringifiable;
use crate::values::Str;
use std::borrow::BorrowMut;

/// A text, or a mutable reference to one, with the pieces that it has yet to get.
pub struct Filling<O>(pub O, pub &'static [Piece<'static>]);

impl Filling<Str> {
    /// For a new text, of a template with so many bytes.
    #[inline]
    pub fn new(bytes: usize, pieces: &'static [Piece<'static>]) -> Self {
        Filling(Str::with_capacity(bytes + 4 * pieces.len()), pieces)
    }
}

impl<O: BorrowMut<Str>> Filling<O> {
    /// Writes all up to the next conversion, and that.
    #[inline(always)]
    pub fn value<T: Stringifiable>(mut self, value: &T) -> Self {
        let out = self.0.borrow_mut();
        while let [piece, rest @ ..] = self.1 {
            self.1 = rest;
            out.push_counted(piece.text, piece.chars);
            match piece.conversion {
                None => continue,
                Some(conversion) if conversion.is_plain() => value.write_text(out),
                // The compiler has seen that the value suits it.
                Some(conversion) => _ = convert(conversion, value, out),
            }
            break;
        }
        self
    }

    #[inline(always)]
    pub fn finish(mut self) -> O {
        for piece in self.1 {
            self.0.borrow_mut().push_counted(piece.text, piece.chars);
        }
        self.0
    }
}

/// Lets the macros take a value or a reference to it, as Rust's own do.
pub trait Shown: Stringifiable + Sized {
    #[inline(always)]
    fn __sl_shown(&self) -> &Self {
        self
    }
}

impl<T: Stringifiable> Shown for T {}

#[doc(hidden)]
#[macro_export]
macro_rules! __sl_pieces {
    ($template:literal) => {
        &const { $crate::format::pieces::<{ $crate::format::piece_count($template) }>($template) }
    };
}

/// The word `format`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sl_format {
    ($template:literal $(, $value:expr)* $(,)?) => {{
        use $crate::format::Shown as _;
        $crate::format::Filling::new($template.len(), $crate::rt::pieces!($template))
            $(.value($value.__sl_shown()))*
            .finish()
    }};
}

/// `format` and then `concat`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sl_write {
    ($text:expr, $template:literal $(, $value:expr)* $(,)?) => {{
        use $crate::format::Shown as _;
        let text: &mut $crate::Str = $text;
        $crate::format::Filling(text, $crate::rt::pieces!($template))
            $(.value($value.__sl_shown()))*
            .finish();
    }};
}

/// `format` and then `print`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sl_println {
    ($($input:tt)*) => { $crate::print(&$crate::rt::format!($($input)*)) };
}
