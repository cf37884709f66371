//! Finds where Rust code that stands in SL text ends.

/// The length of the bracket at the start of the text with all that is in it, if it is closed.
pub(super) fn bracket_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        at += match first {
            '(' | '[' | '{' => {
                depth += 1;
                1
            }
            ')' | ']' | '}' if depth == 1 => return Some(at + 1),
            ')' | ']' | '}' => {
                depth -= 1;
                1
            }
            '"' => string_length(rest)?,
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => raw_string_length(rest)?,
            '\'' => char_length(rest),
            '/' if rest.starts_with("//") => rest.find('\n')?,
            // The next attribute: without this, each unclosed one would read all the text.
            '#' if rest.starts_with("#[") => return None,
            _ => first.len_utf8(),
        };
    }
    None
}

fn string_length(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (at, '"') => return Some(at + 1),
            (_, '\\') => _ = chars.next(),
            _ => {}
        }
    }
}

fn raw_string_length(text: &str) -> Option<usize> {
    let opening = text.find('"')?;
    let closing = format!("\"{}", &text[1..opening]);
    Some(opening + 1 + text[opening + 1..].find(&closing)? + closing.len())
}

/// Of a character that would be misread, such as `']'`. Anything else, as a lifetime, is harmless.
fn char_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'\\', _, b'\'', ..] => 4,
        [_, _, b'\'', ..] => 3,
        _ => 1,
    }
}
