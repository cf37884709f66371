//! Text from the bytes of a file.

use std::borrow::Cow;
use std::fmt;

/// Bytes that are not text in an encoding that we read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// Of the first bad byte, from the start of the file.
    pub offset: usize,
    /// What the file seemed to be written in.
    pub encoding: &'static str,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid {} at byte offset {}", self.encoding, self.offset)
    }
}

impl std::error::Error for DecodeError {}

/// Reads UTF-8, or UTF-16 with a byte-order mark. The mark is dropped, and line ends are kept.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    decode_borrowed(bytes).map(Cow::into_owned)
}

pub(crate) fn decode_borrowed(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(Cow::Owned),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest, 3),
        _ => utf8(bytes, 0),
    }
}

fn utf8(bytes: &[u8], mark: usize) -> Result<Cow<'_, str>, DecodeError> {
    std::str::from_utf8(bytes)
        .map(Cow::Borrowed)
        .map_err(|error| DecodeError { offset: mark + error.valid_up_to(), encoding: "UTF-8" })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let mut text = String::with_capacity(bytes.len() / 2);
    let mut read = 0;
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    for character in char::decode_utf16(units).map_while(Result::ok) {
        text.push(character);
        read += 2 * character.len_utf16();
    }
    if read < bytes.len() {
        return Err(DecodeError { offset: 2 + read, encoding: "UTF-16" });
    }
    Ok(text)
}
