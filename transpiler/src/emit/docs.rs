//! Doc comments. Whatever their text, they must not become doctests or upset rustdoc or clippy.

use proc_macro2::TokenStream;
use quote::quote;

pub fn attributes(doc: Option<&str>) -> TokenStream {
    let lines = spaced_lines(doc);
    quote!(#(#[doc = #lines])*)
}

pub fn inner_attributes(doc: Option<&str>) -> TokenStream {
    let lines = spaced_lines(doc);
    quote!(#(#![doc = #lines])*)
}

fn spaced_lines(doc: Option<&str>) -> impl Iterator<Item = String> {
    let lines = doc.map(lines).unwrap_or_default().into_iter();
    lines.map(|line| if line.is_empty() { line } else { format!(" {line}") })
}

/// The text as Markdown in which all code is fenced as plain text, and nothing else is special.
fn lines(doc: &str) -> Vec<String> {
    let doc: String = doc.replace('\t', "    ").chars().map(harmless).collect();
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let margin = doc.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let longest_run = doc.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(if longest_run > 3 { longest_run + 1 } else { 3 });
    let (mut out, mut is_fenced, mut in_code, mut in_list) =
        (Vec::<String>::new(), false, false, false);
    for line in doc.lines().map(|line| line.get(margin..).unwrap_or("").trim_end()) {
        let text = line.trim_start();
        let is_fence = text.starts_with("```") || text.starts_with("~~~");
        is_fenced ^= is_fence;
        let starts_paragraph = out.last().is_none_or(String::is_empty);
        let is_code = is_fenced || !is_fence && indent(line) >= 4 && (in_code || starts_paragraph);
        if std::mem::replace(&mut in_code, is_code) != is_code {
            out.push(if is_code { format!("{fence}text") } else { fence.clone() });
        }
        let item = text.strip_prefix("- ").or_else(|| text.strip_prefix("* "));
        in_list = !is_code && !is_fence && !text.is_empty() && (in_list || item.is_some());
        match item {
            _ if is_fence => {}
            _ if is_code => out.push(line.into()),
            Some(item) => out.push(format!("- {}", prose(item.trim_start()))),
            None if in_list => out.push(format!("  {}", prose(text))),
            None => out.push(prose(text)),
        }
    }
    out.extend(in_code.then_some(fence));
    if out.iter().all(String::is_empty) { Vec::new() } else { out }
}

/// rustc refuses direction marks in a comment, and a control character could end it.
fn harmless(c: char) -> char {
    let is_mark = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    if is_mark || c != '\n' && (c.is_control() || c.is_whitespace()) { ' ' } else { c }
}

/// One line outside code blocks, with links, tags, quotes and lists escaped.
fn prose(line: &str) -> String {
    let digits = line.len() - line.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    let starts_block = |at: usize, c: char| match c {
        '.' | ')' => {
            at > 0 && at == digits && matches!(line.as_bytes().get(at + 1), None | Some(b' '))
        }
        '>' | '+' | '-' => at == 0,
        '*' => at == 0 && matches!(line.as_bytes().get(1), None | Some(b' ')),
        _ => false,
    };
    let has_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut out, mut in_span) = (String::new(), false);
    for (at, c) in line.char_indices() {
        in_span ^= c == '`' && has_spans;
        let is_special = matches!(c, '[' | ']' | '<' | '\\') || c == '`' && !has_spans;
        let is_address = c == ':' && line[at..].starts_with("://");
        if !in_span && (is_special || is_address || starts_block(at, c)) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

/// The plain comments on the lines directly above a definition.
pub fn comments(
    program: &sl_frontend::ir::Program,
    preface: &sl_frontend::source::Preface,
) -> Option<TokenStream> {
    let file = program.sources.file(preface.start?.file);
    let (above, beside) = file.text[..preface.start?.start as usize].rsplit_once('\n')?;
    let lines = above
        .rsplit('\n')
        .map(str::trim)
        .take_while(|line| line.starts_with("//") || line.starts_with('#'));
    let plain = lines
        .filter_map(|line| line.strip_prefix("//"))
        .filter(|text| !text.starts_with(['/', '!']));
    // rustc refuses the marks that turn the direction of text.
    let is_shown = |c: &char| {
        !c.is_control() && !matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let lines = Vec::from_iter(plain.map(|text| String::from_iter(text.chars().filter(is_shown))));
    beside
        .trim()
        .is_empty()
        .then(|| lines.iter().rev().map(|it| super::positions::comment(it)).collect())
}

#[cfg(test)]
mod tests {
    use super::lines;

    #[test]
    fn indented_and_fenced_code_becomes_plain_text() {
        assert_eq!(
            lines("Adds.\n\n    1 2 +\nDone."),
            ["Adds.", "", "```text", "    1 2 +", "```", "Done."]
        );
        assert_eq!(lines("```rust\n1 2 +"), ["```text", "1 2 +", "```"]);
    }

    #[test]
    fn only_code_spans_and_lists_stay_markup() {
        assert_eq!(lines("[1 2] is an `Array<T>`, <T>"), [r"\[1 2\] is an `Array<T>`, \<T>"]);
        assert_eq!(lines("* one\nmore\n\n> two"), ["- one", "  more", "", r"\> two"]);
    }
}
