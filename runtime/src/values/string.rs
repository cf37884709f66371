//! The string type, its basic words and its conversions.

use super::char_index::{self, CharIndex, starts_char};
use super::indexing::{checked_index, checked_range};
use crate::memory::{Buffer, Guarded, as_same};
use crate::process::out_of_memory;
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// SL's `String`. It derefs to `str`, and converts from `&str` and from and to `String` with `From`.
///
/// Clones and substrings share their text until one of them changes.
#[derive(Clone)]
pub struct Str {
    /// Always UTF-8, as is all that lies before it in its block.
    bytes: Buffer<u8, Notes>,
    /// How many characters it has. The text is ASCII exactly if that is its number of bytes.
    chars: usize,
}

/// The index of a block's characters, once something has needed it.
type Notes = Guarded<CharIndex>;

/// So few characters are found faster by walking from an end than through an index.
const NEAR: usize = 16;

impl Str {
    /// An empty string, which allocates nothing.
    #[inline]
    pub const fn new() -> Self {
        Str { bytes: Buffer::new(), chars: 0 }
    }

    /// A string of static text, which allocates nothing.
    #[inline]
    pub const fn literal(text: &'static str) -> Self {
        let bytes = text.as_bytes();
        let (mut chars, mut offset) = (0, 0);
        while offset < bytes.len() {
            chars += starts_char(bytes[offset]) as usize;
            offset += 1;
        }
        Str { bytes: Buffer::constant(bytes), chars }
    }

    /// The text.
    #[inline(always)]
    pub const fn as_str(&self) -> &str {
        // SAFETY: only whole `str`s are appended, and views are cut only between characters.
        unsafe { std::str::from_utf8_unchecked(self.bytes.as_slice()) }
    }

    /// Adds a character at the end.
    #[inline(always)]
    pub fn push(&mut self, character: char) {
        if character.is_ascii() {
            self.push_bytes(&[character as u8], 1);
        } else {
            self.push_counted(character.encode_utf8(&mut [0; 4]), 1);
        }
    }

    /// Adds text at the end.
    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.push_counted(text, count_chars(text));
    }

    #[inline]
    pub(crate) fn push_string(&mut self, other: &Str) {
        self.push_counted(other, other.chars);
    }

    /// The text has so many characters.
    #[inline(always)]
    pub(crate) fn push_counted(&mut self, text: &str, chars: usize) {
        self.push_bytes(text.as_bytes(), chars);
    }

    #[inline(always)]
    fn push_bytes(&mut self, utf8: &[u8], chars: usize) {
        self.bytes.append(utf8, |notes, offset| {
            if notes.is_made() {
                char_index::forget_after(notes, offset);
            }
        });
        self.chars += chars;
    }

    /// See [`Buffer::lend`].
    #[inline]
    pub(crate) fn lend<R>(text: &str, work: impl FnOnce(Str) -> R) -> R {
        Buffer::lend(text.as_bytes(), |bytes| work(Str { bytes, chars: count_chars(text) }))
    }

    #[inline]
    pub(crate) fn with_capacity(bytes: usize) -> Self {
        Str { bytes: Buffer::with_capacity(bytes).unwrap_or_else(|| out_of_memory()), chars: 0 }
    }

    #[inline(always)]
    pub(crate) fn only_ascii(&self) -> bool {
        self.chars == self.len()
    }

    /// The view of a range of bytes, which must lie between characters.
    #[inline(always)]
    pub(crate) fn view(&self, bytes: Range<usize>) -> Str {
        let chars = if self.only_ascii() { bytes.len() } else { count_chars(&self[bytes.clone()]) };
        self.counted_view(bytes, chars)
    }

    /// The view of a range of bytes, of which only what is left out gets counted.
    pub(crate) fn wide_view(&self, bytes: Range<usize>) -> Str {
        let left_out = count_chars(&self[..bytes.start]) + count_chars(&self[bytes.end..]);
        self.counted_view(bytes, self.chars - left_out)
    }

    #[inline(always)]
    fn counted_view(&self, range: Range<usize>, chars: usize) -> Str {
        let mut bytes = self.bytes.clone();
        bytes.narrow(range);
        Str { bytes, chars }
    }

    /// The byte at which a character starts; for the length, the end.
    fn offset_of(&self, index: usize) -> usize {
        let bytes = self.as_bytes();
        if index <= NEAR {
            return char_index::skip(bytes, 0, index);
        }
        if self.chars - index <= NEAR {
            let behind = self.chars().rev().take(self.chars - index);
            return bytes.len() - behind.map(char::len_utf8).sum::<usize>();
        }
        match (self.bytes.block(), self.bytes.notes()) {
            (Ok(block), Some(notes)) => {
                notes.with(|known| known.offset_of(block, block.len() - bytes.len(), index))
            }
            (Ok(_), None) => char_index::skip(bytes, 0, index),
            (Err(text), _) => char_index::offset_in_static(text, index),
        }
    }

    #[cold]
    #[inline(never)]
    fn wide_char(self, index: usize) -> char {
        self[self.offset_of(index)..].chars().next().unwrap_or_default()
    }

    #[inline(never)]
    fn wide_slice(self, range: Range<usize>) -> Str {
        let start = self.offset_of(range.start);
        let end = match range.len() {
            count @ ..=NEAR => char_index::skip(self.as_bytes(), start, count),
            _ => self.offset_of(range.end),
        };
        assert!(self.is_char_boundary(start) && self.is_char_boundary(end));
        self.counted_view(start..end, range.len())
    }
}

#[doc(hidden)]
impl Str {
    #[inline(always)]
    pub fn length(&self) -> i64 {
        self.chars as i64
    }

    // The slow paths get a clone, so that the address of a local string is never passed on.
    fallible! {
        #[inline(always)]
        pub fn at / checked_at(&self, index: i64) -> char {
            let index = checked_index(index, self.chars)?;
            Ok(if self.only_ascii() { char::from(self.as_bytes()[index]) } else { self.clone().wide_char(index) })
        }

        /// The words `slice` and `substr`.
        #[inline]
        pub fn slice / checked_slice(&self, start: i64, end: i64) -> Str {
            let range = checked_range(start, end, self.chars)?;
            Ok(if self.only_ascii() { self.view(range) } else { self.clone().wide_slice(range) })
        }
    }

    /// The word `next`.
    #[inline]
    pub fn pop_first(&mut self) -> Option<char> {
        let first = self.chars().next()?;
        self.bytes.narrow(first.len_utf8()..self.len());
        self.chars -= 1;
        Some(first)
    }

    pub fn reverse(&mut self) {
        let mut reversed = Str::with_capacity(self.len());
        self.chars().rev().for_each(|character| reversed.push(character));
        *self = reversed;
    }
}

#[inline]
pub(crate) fn count_chars(text: &str) -> usize {
    if text.len() < 32 {
        text.bytes().filter(|&byte| starts_char(byte)).count()
    } else {
        text.chars().count()
    }
}

impl Deref for Str {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str {
    #[inline]
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str {
    #[inline]
    fn borrow(&self) -> &str {
        self
    }
}

impl Default for Str {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<S: AsRef<str> + ?Sized> From<&S> for Str {
    fn from(text: &S) -> Self {
        // SAFETY: a clone borrows nothing.
        if let Some(own) = unsafe { as_same::<_, &Str>(&text) } {
            return Str::clone(own);
        }
        let text = text.as_ref();
        let mut string = Str::with_capacity(text.len());
        string.push_str(text);
        string
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        let chars = count_chars(&text);
        match Buffer::adopt(text.into_bytes()) {
            Ok(bytes) => Str { bytes, chars },
            Err(bytes) => {
                let mut copy = Str::with_capacity(bytes.len());
                copy.push_bytes(&bytes, chars);
                copy
            }
        }
    }
}

impl From<Str> for String {
    fn from(text: Str) -> Self {
        let bytes = text.bytes.into_vec().unwrap_or_else(|bytes| bytes.as_slice().to_vec());
        // SAFETY: they are the bytes of a `Str`.
        unsafe { String::from_utf8_unchecked(bytes) }
    }
}

impl fmt::Write for Str {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.as_str(), f)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

macro_rules! compare_as_text {
    ($($left:ty, $right:ty;)*) => {$(
        impl PartialEq<$right> for $left {
            #[inline]
            fn eq(&self, other: &$right) -> bool {
                self.as_bytes() == other.as_bytes()
            }
        }
    )*};
}

compare_as_text! { Str, Str; Str, str; Str, &str; Str, String; str, Str; &str, Str; }

impl Eq for Str {}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

// The index is the only part that changes behind a shared reference, and it can't be observed.
impl UnwindSafe for Str {}
impl RefUnwindSafe for Str {}
