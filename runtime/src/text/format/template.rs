//! Cuts a template into text and conversions.

/// The greatest width or precision.
const LIMIT: usize = 65_535;

pub(super) enum Piece<'a> {
    Text(&'a str),
    Conversion(Conversion),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Conversion {
    pub left: bool,
    pub zeros: bool,
    pub width: usize,
    pub precision: Option<usize>,
    pub letter: char,
}

impl Conversion {
    /// Whether the text is just that of the value.
    pub fn is_plain(self) -> bool {
        self.width == 0 && self.precision.is_none()
    }
}

/// The letters (`d`, `x`, `f` or `s`) of a template's conversions, or what is wrong with it.
pub fn conversions(mut template: &str) -> Result<Vec<char>, String> {
    let mut letters = Vec::new();
    while !template.is_empty() {
        if let Piece::Conversion(conversion) = next_piece(&mut template)? {
            letters.push(conversion.letter);
        }
    }
    Ok(letters)
}

/// Takes the first piece off a template that isn't empty.
#[inline]
pub(super) fn next_piece<'a>(template: &mut &'a str) -> Result<Piece<'a>, String> {
    let whole = *template;
    let Some(mut rest) = whole.strip_prefix('%') else {
        let end = whole.bytes().position(|byte| byte == b'%').unwrap_or(whole.len());
        *template = &whole[end..];
        return Ok(Piece::Text(&whole[..end]));
    };
    if let Some(after) = rest.strip_prefix('%') {
        *template = after;
        return Ok(Piece::Text("%"));
    }

    let mut conversion = Conversion::default();
    while let Some(&flag @ (b'-' | b'0')) = rest.as_bytes().first() {
        conversion.left |= flag == b'-';
        conversion.zeros |= flag == b'0';
        rest = &rest[1..];
    }
    conversion.width = number(&mut rest)?;
    if let Some(after) = rest.strip_prefix('.') {
        rest = after;
        conversion.precision = Some(number(&mut rest)?);
    }
    match rest.chars().next() {
        Some(letter @ ('d' | 'x' | 'f' | 's')) => {
            *template = &rest[1..];
            Ok(Piece::Conversion(Conversion { letter, ..conversion }))
        }
        other => {
            let end = whole.len() - rest.len() + other.map_or(0, char::len_utf8);
            let written: String = whole[..end].chars().take(20).collect();
            Err(format!(
                "`format` doesn't know `{}`; it knows `%d`, `%x`, `%f`, `%s` and `%%`",
                written.escape_debug()
            ))
        }
    }
}

#[inline]
fn number(text: &mut &str) -> Result<usize, String> {
    let mut value = 0;
    while let Some(&digit @ b'0'..=b'9') = text.as_bytes().first() {
        value = value * 10 + usize::from(digit - b'0');
        if value > LIMIT {
            return Err(format!("a width or precision in `format` can be at most {LIMIT}"));
        }
        *text = &text[1..];
    }
    Ok(value)
}
