//! Cuts a template into text and conversions.

/// The greatest width or precision.
const LIMIT: usize = 65_535;

#[derive(Clone, Copy)]
pub struct Conversion {
    pub(super) left: bool,
    pub(super) zeros: bool,
    pub(super) width: usize,
    pub(super) precision: Option<usize>,
    pub(super) letter: char,
}

impl Conversion {
    pub(super) const PLAIN: Conversion =
        Conversion { left: false, zeros: false, width: 0, precision: None, letter: 's' };

    /// Whether the text is just that of the value.
    pub(super) const fn is_plain(self) -> bool {
        self.width == 0 && self.precision.is_none() && matches!(self.letter, 's' | 'd')
    }
}

/// A run of text, and the conversion that follows it, if any.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) chars: usize,
    pub(super) conversion: Option<Conversion>,
}

/// What is wrong with a template.
pub(super) enum Flaw<'a> {
    TooWide,
    /// The template from a `%` on, and the offset in that of what should be a letter.
    Unknown(&'a str, usize),
}

impl Flaw<'_> {
    pub(super) fn message(&self) -> String {
        let Flaw::Unknown(rest, letter) = *self else {
            return format!("a width or precision in `format` can be at most {LIMIT}");
        };
        let written: String = rest.chars().take((letter + 1).min(20)).collect();
        let written = written.escape_debug();
        format!("`format` doesn't know `{written}`; it knows `%d`, `%x`, `%f`, `%s` and `%%`")
    }
}

/// The letters (`d`, `x`, `f` or `s`) of a template's conversions, or what is wrong with it.
pub fn conversions(mut template: &str) -> Result<Vec<char>, String> {
    let mut letters = Vec::new();
    while !template.is_empty() {
        let piece = next_piece(&mut template).map_err(|flaw| flaw.message())?;
        letters.extend(piece.conversion.map(|it| it.letter));
    }
    Ok(letters)
}

/// How many pieces a sound template has.
pub const fn piece_count(mut template: &str) -> usize {
    let mut count = 0;
    while !template.is_empty() && next_piece(&mut template).is_ok() {
        count += 1;
    }
    count
}

/// Those pieces, for rustc to work out.
pub const fn pieces<const N: usize>(mut template: &str) -> [Piece<'_>; N] {
    let mut pieces = [Piece { text: "", chars: 0, conversion: None }; N];
    let mut index = 0;
    while index < N {
        if let Ok(piece) = next_piece(&mut template) {
            pieces[index] = piece;
        }
        index += 1;
    }
    pieces
}

/// Takes the first piece off a template.
#[inline]
pub(super) const fn next_piece<'a>(template: &mut &'a str) -> Result<Piece<'a>, Flaw<'a>> {
    let (whole, bytes) = (*template, template.as_bytes());
    let (mut end, mut chars) = (0, 0);
    while end < bytes.len() && bytes[end] != b'%' {
        chars += (bytes[end] as i8 >= -0x40) as usize;
        end += 1;
    }
    let (text, rest) = whole.split_at(end);
    let (piece, length) = match rest.as_bytes() {
        [] => (Piece { text, chars, conversion: None }, 0),
        [_, b'%', ..] => {
            (Piece { text: whole.split_at(end + 1).0, chars: chars + 1, conversion: None }, 2)
        }
        _ => match conversion(rest) {
            Ok((found, length)) => (Piece { text, chars, conversion: Some(found) }, length),
            Err(flaw) => return Err(flaw),
        },
    };
    *template = rest.split_at(length).1;
    Ok(piece)
}

/// The conversion that the text starts with, and its length.
#[inline]
const fn conversion(text: &str) -> Result<(Conversion, usize), Flaw<'_>> {
    let (bytes, mut found, mut at) = (text.as_bytes(), Conversion::PLAIN, 1);
    while let flag @ (b'-' | b'0') = byte_at(bytes, at) {
        found.left |= flag == b'-';
        found.zeros |= flag == b'0';
        at += 1;
    }
    found.width = number(bytes, &mut at);
    if byte_at(bytes, at) == b'.' {
        at += 1;
        found.precision = Some(number(bytes, &mut at));
    }
    if found.width > LIMIT || matches!(found.precision, Some(precision) if precision > LIMIT) {
        return Err(Flaw::TooWide);
    }
    found.letter = byte_at(bytes, at) as char;
    match found.letter {
        'd' | 'x' | 'f' | 's' => Ok((found, at + 1)),
        _ => Err(Flaw::Unknown(text, at)),
    }
}

#[inline]
const fn byte_at(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 0 }
}

/// It stops growing once it is above the limit.
#[inline]
const fn number(bytes: &[u8], at: &mut usize) -> usize {
    let mut value = 0;
    while let digit @ b'0'..=b'9' = byte_at(bytes, *at) {
        if value <= LIMIT {
            value = value * 10 + (digit - b'0') as usize;
        }
        *at += 1;
    }
    value
}
