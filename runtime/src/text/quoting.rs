//! The text of strings, characters and identifiers: bare, and as the literals that would give them.

use super::Stringifiable;
use crate::values::{Ident, Str};
use std::fmt::Write;

fn write_literal(text: &str, quote: char, out: &mut Str) {
    out.push(quote);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\0' => out.push_str("\\0"),
            _ if character == quote || character == '\\' => {
                out.push('\\');
                out.push(character);
            }
            _ if character.is_control() => {
                let _ = write!(out, "{}", character.escape_unicode());
            }
            _ => out.push(character),
        }
    }
    out.push(quote);
}

/// Text as a literal that is short enough for a message.
pub(crate) fn excerpt(text: &str) -> Str {
    let end = text.char_indices().nth(200).map_or(text.len(), |(offset, _)| offset);
    let mut literal = Str::new();
    write_literal(&text[..end], '"', &mut literal);
    if end < text.len() {
        literal.push('…');
    }
    literal
}

macro_rules! borrowed_text {
    ($($ty:ty)*) => {$(
        impl Stringifiable for $ty {
            #[inline(always)]
            fn write_text(&self, out: &mut Str) {
                out.push_str(self);
            }

            fn write_quoted(&self, out: &mut Str) {
                write_literal(self, '"', out);
            }

            #[inline(always)]
            fn as_text(&self) -> Option<&str> {
                Some(self)
            }
        }
    )*};
}

borrowed_text!(str);
borrowed_text!(&str);
borrowed_text!(String);

impl Stringifiable for Str {
    #[inline]
    fn to_str(&self) -> Str {
        self.clone()
    }

    #[inline]
    fn write_text(&self, out: &mut Str) {
        out.push_string(self);
    }

    fn write_quoted(&self, out: &mut Str) {
        write_literal(self, '"', out);
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Stringifiable for char {
    #[inline(always)]
    fn write_text(&self, out: &mut Str) {
        out.push(*self);
    }

    fn write_quoted(&self, out: &mut Str) {
        write_literal(self.encode_utf8(&mut [0; 4]), '\'', out);
    }
}

impl Stringifiable for Ident {
    fn write_text(&self, out: &mut Str) {
        out.push_str(self.0);
    }

    fn write_quoted(&self, out: &mut Str) {
        out.push_str("::");
        out.push_str(self.0);
    }
}

impl Stringifiable for bool {
    fn write_text(&self, out: &mut Str) {
        out.push_str(if *self { "true" } else { "false" });
    }
}
