//! The words that search, cut and convert strings.
//!
//! None is a method of `Str`, where it would hide the method of `str` that has its name.

use super::Str;

/// The byte at which a piece first occurs.
#[inline(always)]
pub(crate) fn search(text: &str, piece: &str) -> Option<usize> {
    match *piece.as_bytes() {
        [byte] => find_byte(text.as_bytes(), byte),
        _ => text.find(piece),
    }
}

/// Looks at eight bytes at a time. Most pieces are short, and the standard search only pays off in long ones.
#[inline]
fn find_byte(bytes: &[u8], wanted: u8) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
        // The lowest bit that is left lies in the first byte that is zero.
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        if zeros != 0 {
            return Some(index * 8 + zeros.trailing_zeros() as usize / 8);
        }
    }
    rest.iter().position(|&byte| byte == wanted).map(|index| words.len() * 8 + index)
}

// These iterators have named types with no destructor, so a loop may move the text on its way out.

/// The word `split`, piece by piece.
#[inline]
pub fn pieces<'a>(text: &'a Str, separator: &'a str) -> Pieces<'a> {
    Pieces { text, separator, start: 0 }
}

pub struct Pieces<'a> {
    text: &'a Str,
    separator: &'a str,
    start: usize,
}

impl Iterator for Pieces<'_> {
    type Item = Str;

    #[inline]
    fn next(&mut self) -> Option<Str> {
        let Pieces { text, separator, start } = *self;
        let rest = text.get(start..)?;
        let length = match separator {
            "" => rest.chars().next()?.len_utf8(),
            _ => search(rest, separator).unwrap_or(rest.len()),
        };
        self.start += length + separator.len();
        Some(text.view(start..start + length))
    }
}

/// The first `N` pieces of a `split`, for code that can't tell whether there are more.
pub struct FirstPieces<const N: usize> {
    pieces: [Str; N],
    count: usize,
}

#[inline]
pub fn first_pieces<const N: usize>(text: &Str, separator: &str) -> FirstPieces<N> {
    let mut found = FirstPieces { pieces: [const { Str::new() }; N], count: 0 };
    for (slot, piece) in found.pieces.iter_mut().zip(pieces(text, separator)) {
        std::mem::forget(std::mem::replace(slot, piece));
        found.count += 1;
    }
    found
}

impl<const N: usize> FirstPieces<N> {
    #[inline(always)]
    pub fn as_slice(&self) -> &[Str] {
        &self.pieces[..self.count]
    }

    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.count as i64
    }
}

impl<const N: usize> std::ops::Deref for FirstPieces<N> {
    type Target = [Str];

    #[inline(always)]
    fn deref(&self) -> &[Str] {
        self.as_slice()
    }
}

/// Parts of a text, each as a view of it.
pub struct Views<'a, I>(&'a Str, I);

impl<'a, I: Iterator<Item = &'a str>> Iterator for Views<'a, I> {
    type Item = Str;

    #[inline]
    fn next(&mut self) -> Option<Str> {
        self.1.next().map(|part| view_of(self.0, part))
    }
}

#[inline]
pub fn lines(text: &Str) -> Lines<'_> {
    Lines { text, start: 0 }
}

pub struct Lines<'a> {
    text: &'a Str,
    start: usize,
}

impl Iterator for Lines<'_> {
    type Item = Str;

    #[inline]
    fn next(&mut self) -> Option<Str> {
        let Lines { text, start } = *self;
        let rest = text.as_bytes().get(start..).filter(|it| !it.is_empty())?;
        let (length, next) = match find_byte(rest, b'\n') {
            Some(end) => (end - usize::from(rest[..end].ends_with(b"\r")), end + 1),
            None => (rest.len(), rest.len()),
        };
        self.start += next;
        Some(text.view(start..start + length))
    }
}

#[inline]
pub fn words(text: &Str) -> Views<'_, std::str::SplitWhitespace<'_>> {
    Views(text, text.split_whitespace())
}

#[inline]
pub fn bytes(text: &Str) -> std::str::Bytes<'_> {
    text.bytes()
}

pub fn from_bytes(bytes: &[u8]) -> Option<Str> {
    std::str::from_utf8(bytes).ok().map(Str::from)
}

#[inline(always)]
pub fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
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
