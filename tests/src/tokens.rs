//! Cuts any text into pieces that are about SL's tokens, without the lexer that is under test.

/// Each piece ends with the white space after it, so together they are the text.
pub fn split(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            '"' | '\'' => quoted_length(rest, first),
            _ if is_bracket(first) => 1,
            _ if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            _ => rest.find(|c: char| c.is_whitespace() || is_bracket(c)).unwrap_or(rest.len()),
        };
        let (piece, after) = rest.split_at(rest.len() - rest[length..].trim_start().len());
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// The index after the piece at `start`, or after the whole bracket if it opens one.
/// It is `None` if the piece closes a bracket, or opens one that is never closed.
pub fn group_end(pieces: &[&str], start: usize) -> Option<usize> {
    let mut depth = 0_usize;
    for (index, piece) in pieces.iter().enumerate().skip(start) {
        depth += usize::from(piece.starts_with(['{', '[', '(']));
        depth = depth.checked_sub(usize::from(piece.starts_with(['}', ']', ')'])))?;
        if depth == 0 {
            return Some(index + 1);
        }
    }
    None
}

/// Joins pieces so that no two run together.
pub fn join<'a>(pieces: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for piece in pieces {
        let is_boundary = |c: char| c.is_whitespace() || "{[(".contains(c);
        if !text.is_empty() && !text.ends_with(is_boundary) && !piece.starts_with(is_bracket) {
            text.push(' ');
        }
        text += piece;
    }
    text
}

fn is_bracket(c: char) -> bool {
    "{}[]()".contains(c)
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((offset, c)) = chars.next() {
        if c == quote {
            return offset + 1;
        } else if c == '\\' {
            chars.next();
        }
    }
    1
}
