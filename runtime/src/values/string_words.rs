//! The words that search, cut and convert strings.
//!
//! None is a method of `Str`, where it would hide the method of `str` that has its name.

use super::string::count_chars;
use super::{Array, Str};
use crate::system::fail;
use crate::traits::StringLike;

impl StringLike for Str {
    #[inline]
    fn substr(&self, start: i64, end: i64, at: &str) -> Self {
        self.slice(start, end, at)
    }

    fn split(&self, separator: &Self) -> Array<Self> {
        pieces(self, separator).collect()
    }

    fn replace(&self, piece: &Self, replacement: &Str) -> Self {
        if piece.is_empty() {
            return self.clone();
        }
        let mut parts = pieces(self, piece);
        let mut replaced = parts.next().unwrap_or_default();
        for part in parts {
            replaced.push_string(replacement);
            replaced.push_string(&part);
        }
        replaced
    }

    fn trim(&self) -> Self {
        let rest = self.trim_start();
        let start = self.len() - rest.len();
        self.wide_view(start..start + rest.trim_end().len())
    }

    #[inline]
    fn find(&self, piece: &Self) -> Option<i64> {
        let offset = search(self, piece)?;
        Some(if self.only_ascii() { offset } else { count_chars(&self[..offset]) } as i64)
    }

    #[inline]
    fn starts_with(&self, piece: &Self) -> bool {
        self.as_str().starts_with(piece.as_str())
    }

    #[inline]
    fn ends_with(&self, piece: &Self) -> bool {
        self.as_str().ends_with(piece.as_str())
    }
}

/// The byte at which a piece first occurs.
#[inline(always)]
fn search(text: &str, piece: &str) -> Option<usize> {
    // Most pieces are short, and the standard search for a byte only pays off further on.
    const NEAR: usize = 32;
    match *piece.as_bytes() {
        [byte] => text
            .bytes()
            .take(NEAR)
            .position(|other| other == byte)
            .or_else(|| if text.len() > NEAR { text.find(char::from(byte)) } else { None }),
        _ => text.find(piece),
    }
}

/// The word `split`, piece by piece.
#[inline]
pub fn pieces<'a, 'b>(
    text: &'a Str,
    separator: &'b str,
) -> impl Iterator<Item = Str> + use<'a, 'b> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..)?;
        let length = match separator {
            "" => rest.chars().next()?.len_utf8(),
            _ => search(rest, separator).unwrap_or(rest.len()),
        };
        let piece = text.view(start..start + length);
        start += length + separator.len();
        Some(piece)
    })
}

#[inline]
pub fn lines(text: &Str) -> impl Iterator<Item = Str> + use<'_> {
    text.lines().map(|line| view_of(text, line))
}

#[inline]
pub fn words(text: &Str) -> impl Iterator<Item = Str> + use<'_> {
    text.split_whitespace().map(|word| view_of(text, word))
}

#[inline(always)]
fn view_of(whole: &Str, part: &str) -> Str {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    whole.view(start..start + part.len())
}

pub fn upper(text: &Str) -> Str {
    let unchanged = text.only_ascii() && !text.bytes().any(|byte| byte.is_ascii_lowercase());
    if unchanged { text.clone() } else { text.to_uppercase().into() }
}

pub fn lower(text: &Str) -> Str {
    let unchanged = text.only_ascii() && !text.bytes().any(|byte| byte.is_ascii_uppercase());
    if unchanged { text.clone() } else { text.to_lowercase().into() }
}

#[inline(always)]
pub fn ord(character: char) -> i64 {
    character as i64
}

#[inline(always)]
pub fn chr(code: i64, at: &str) -> char {
    #[cold]
    fn no_character(code: i64, at: &str) -> ! {
        fail(&format!("no character has the code point {code}"), at)
    }
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or_else(|| no_character(code, at))
}
