//! The words that search, cut and convert strings.
//!
//! None is a method of `Str`, where it would hide the method of `str` that has its name.

use super::Str;

/// The byte at which a piece first occurs.
#[inline(always)]
pub(crate) fn search(text: &str, piece: &str) -> Option<usize> {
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

fallible! {
    #[inline(always)]
    pub fn chr / checked_chr(code: i64) -> char {
        let character = u32::try_from(code).ok().and_then(char::from_u32);
        character.ok_or_else(|| fault!("no character has the code point {code}"))
    }
}
