//! The formatter. It changes only the white space between tokens, and keeps the line breaks.
//! It knows no definition, no type and no encoding.

use crate::edit::{self, Edit};
use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::source::{FileId, Sources};
use sl_frontend::syntax::{self, Dialect, NodeKind, TokenKind};
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;

/// The spaces between the longest of neighbouring lines and their comments.
const COMMENT_GAP: usize = 2;

/// Why a text was left as it is.
#[derive(Debug)]
pub struct SyntaxErrors {
    pub sources: Sources,
    pub errors: Vec<Diagnostic>,
}

/// The text may have a byte-order mark and any line ends, and keeps them. `name` is for errors.
pub fn format(name: &str, text: &str) -> Result<String, SyntaxErrors> {
    Ok(edit::apply(text, &edits(name, text)?))
}

/// What `format` changes, in order.
pub fn edits(name: &str, text: &str) -> Result<Vec<Edit>, SyntaxErrors> {
    let tokens = read(name, text)?;
    let first = text.len() - text.trim_start_matches('\u{FEFF}').len();
    let ends = [first].into_iter().chain(tokens.iter().map(|token| token.range.end));
    let starts = tokens.iter().map(|token| token.range.start).chain([text.len()]);
    let old = Vec::from_iter(ends.zip(starts).map(|(end, start)| end..start));
    let mut gaps = lay_out(text, &tokens, &old);
    align_comments(text, &tokens, &mut gaps);
    let edits = old
        .into_iter()
        .zip(gaps)
        .map(|(range, gap)| Edit { range, text: gap.breaks.concat() + &" ".repeat(gap.spaces) });
    Ok(edits.filter(|edit| text[edit.range.clone()] != edit.text).collect())
}

/// With its place in the text as it was given.
struct Token {
    kind: TokenKind,
    range: Range<usize>,
}

/// What stands before a token, or at the end.
#[derive(Default)]
struct Gap<'a> {
    breaks: Vec<&'a str>,
    spaces: usize,
}

fn read(name: &str, text: &str) -> Result<Vec<Token>, SyntaxErrors> {
    let (mut sources, mut errors) = (Sources::default(), Vec::new());
    let has_only_cr = !text.contains('\n');
    sources.add(name, &if has_only_cr { text.replace('\r', "\n") } else { text.into() }, true);
    let plain = sources.files[0].text.clone();
    syntax::parse(FileId(0), &plain, Dialect::File, &mut errors);
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(SyntaxErrors { sources, errors });
    }
    // The lexer's text has lost the mark, and the CR of each CRLF.
    let mark = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    let pairs = text[mark..].match_indices("\r\n").enumerate();
    let lost = Vec::from_iter(pairs.map(|(earlier, (at, _))| at - earlier));
    let place = |at: u32| mark + at as usize + lost.partition_point(|it| *it < at as usize);
    let placed =
        |syntax::Token { kind, span }| Token { kind, range: place(span.start)..place(span.end) };
    Ok(syntax::tokens(&plain).into_iter().map(placed).collect())
}

fn line_breaks(text: &str) -> impl Iterator<Item = &str> {
    let is_second_half = |at: usize| text[at..].starts_with('\n') && text[..at].ends_with('\r');
    let starts = text.match_indices(['\r', '\n']).filter(move |(at, _)| !is_second_half(*at));
    starts.map(|(at, first)| if text[at..].starts_with("\r\n") { "\r\n" } else { first })
}

/// A line is one step deeper than the one that opened its innermost bracket, however many that opened.
fn lay_out<'a>(text: &'a str, tokens: &[Token], old: &[Range<usize>]) -> Vec<Gap<'a>> {
    let (mut gaps, mut open, mut level) = (Vec::new(), Vec::<usize>::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let gap = &text[old[index].clone()];
        let breaks = Vec::from_iter(line_breaks(gap).take(if index == 0 { 0 } else { 2 }));
        let closes = matches!(token.kind, TokenKind::Close(_));
        let spaces = if index > 0 && breaks.is_empty() {
            spaces_between(&tokens[index - 1].kind, &token.kind, gap.len())
        } else {
            level = open.last().map_or(0, |opened_at| opened_at + usize::from(!closes));
            level * INDENT
        };
        gaps.push(Gap { breaks, spaces });
        if let TokenKind::Open(_) = token.kind {
            open.push(level);
        } else if closes {
            level = level.min(open.pop().unwrap_or(0));
        }
    }
    let own = line_breaks(&text[old[tokens.len()].clone()]).next();
    let last = own.or_else(|| line_breaks(text).next()).unwrap_or("\n");
    gaps.push(Gap { breaks: Vec::from_iter((!tokens.is_empty()).then_some(last)), spaces: 0 });
    gaps
}

fn spaces_between(left: &TokenKind, right: &TokenKind, had: usize) -> usize {
    use TokenKind::{Close, Comma, Comment, Directive, Node, Open};
    match (left, right) {
        (_, Comment | Directive) => had.clamp(1, 2),
        (Open('[' | '('), _) | (_, Close(']' | ')') | Comma) => 0,
        (Open(_) | Comma, _) | (_, Close(_)) => 1,
        // `Some(x)` and `Rect(f64 f64)`.
        (Node(NodeKind::Word(name)), Open('(')) if name.text.starts_with(syntax::is_name_start) => {
            had.min(2)
        }
        _ => had.clamp(1, 2),
    }
}

/// Gives one column to the comments that end neighbouring lines of code.
fn align_comments(text: &str, tokens: &[Token], gaps: &mut [Gap]) {
    // Each with its line, its token, and the width of the code before it.
    let (mut comments, mut line, mut width) = (Vec::new(), 0, 0);
    for (index, (token, gap)) in tokens.iter().zip(&*gaps).enumerate() {
        if !gap.breaks.is_empty() {
            (line, width) = (line + gap.breaks.len(), 0);
        } else if index > 0 && matches!(token.kind, TokenKind::Comment) {
            comments.push((line, index, width));
        }
        let written = &text[token.range.clone()];
        (line, width) = match written.rsplit_once(['\n', '\r']) {
            Some((_, last)) => (line + line_breaks(written).count(), last.width()),
            None => (line, width + gap.spaces + written.width()),
        };
    }
    for run in comments.chunk_by(|a, b| a.0 + 1 == b.0).filter(|run| run.len() > 1) {
        let column = run.iter().map(|it| it.2).max().unwrap_or(0) + COMMENT_GAP;
        run.iter().for_each(|&(_, index, width)| gaps[index].spaces = column - width);
    }
}

#[cfg(test)]
mod tests {
    #[track_caller]
    fn check(before: &str, after: &str) {
        assert_eq!(super::format("a.sl", before).unwrap(), after);
        assert_eq!(super::edits("a.sl", after).unwrap(), []);
    }

    #[test]
    fn spaces() {
        check("( i64,i64 -- i64 ){dup\t*}::f   fn", "(i64, i64 -- i64) { dup * } ::f  fn\n");
        check("[ [ 1  2 ][3] ]{}{  1  }if", "[[1  2] [3]] { } { 1 } if\n");
        check("x {Some( y )=>{y}}match", "x { Some(y) => { y } } match\n");
        check("\"a   b\"  'c' HashMap<K   V>", "\"a   b\"  'c' HashMap<K   V>\n");
    }

    #[test]
    fn a_line_is_one_step_deeper_than_the_line_that_opens_it() {
        check(
            "{ { a } let [\n1\n] {\nb } {\nc\n\t} if }",
            "{ { a } let [\n    1\n] {\n    b } {\n    c\n} if }\n",
        );
        check(
            "{\n// own\n{\n\"a\n  b\"\n}\n}",
            "{\n    // own\n    {\n        \"a\n  b\"\n    }\n}\n",
        );
    }

    #[test]
    fn blank_lines() {
        check("\n\n  1  \n \n\n\n2\n\n\n", "1\n\n2\n");
        check(" \n", "");
    }

    #[test]
    fn neighbouring_comments_share_a_column() {
        check(
            "1 // a\n\"語\" 2// b  \n\n3      // c\n4\n5// d",
            "1       // a\n\"語\" 2  // b  \n\n3  // c\n4\n5 // d\n",
        );
    }

    #[test]
    fn the_mark_and_each_line_end_stay() {
        check(
            "\u{FEFF}{\r\n\"a\r\nb\" // c\r\n\r\n\r\n2\n}",
            "\u{FEFF}{\r\n    \"a\r\nb\" // c\r\n\r\n    2\n}\r\n",
        );
        check("{ // a\r1}", "{ // a\r    1 }\r");
    }

    #[test]
    fn a_stray_attribute_hides_the_rest_of_its_line() {
        check("#[a]   1   {\n#[b]   (--){}::f fn", "#[a]   1   {\n#[b]   (--){}::f fn\n");
        check("#[inline]   (--){}::f fn", "#[inline]  (--) { } ::f fn\n");
    }

    #[test]
    fn a_syntax_error_is_refused() {
        let refusal = super::format("a.sl", "1\n  { 2+").unwrap_err();
        assert_eq!(refusal.sources.position(refusal.errors[0].span), "a.sl:2:5");
    }
}
