//! The Markdown of doc comments. It is untrusted, as it may come from another person's module.
//! It knows nothing of SL.

use crate::edit::{self, Edit};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

pub fn parser(text: &str) -> Parser<'_> {
    Parser::new_ext(text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH)
}

/// Whether a fence's label marks SL, as `sl` and `sl,ignore` do.
pub fn is_sl(label: &str) -> bool {
    label.split([',', ' ']).next() == Some("sl")
}

/// Whether following a link can't run anything.
pub fn is_safe_link(url: &str) -> bool {
    let head = url.split(['/', '?', '#']).next().unwrap_or_default();
    let is_known = |scheme: &str| ["http", "https", "mailto"].contains(&&*scheme.to_lowercase());
    head.split_once(':').is_none_or(|(scheme, _)| is_known(scheme))
}

/// A place for links to lead to. It is the only HTML that `defused` lets through.
pub fn anchor(id: &str) -> String {
    format!("<a id=\"{id}\"></a>")
}

fn is_anchor(html: &str) -> bool {
    let id = html.strip_prefix("<a id=\"").and_then(|rest| rest.strip_suffix("\">"));
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
    html == "</a>" || id.is_some_and(|id| id.chars().all(is_plain))
}

/// The same Markdown, in which HTML and unsafe links show as the text that they are.
pub fn defused(text: &str) -> String {
    let mut text = text.to_string();
    // What was inside HTML is Markdown afterwards, so it is read again.
    loop {
        let mut places = Vec::new();
        for (event, range) in parser(&text).into_offset_iter() {
            let marks = match event {
                Event::Html(html) | Event::InlineHtml(html) if !is_anchor(&html) => "<",
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                    if !is_safe_link(&dest_url) =>
                {
                    "<["
                }
                _ => continue,
            };
            let found = text[range.clone()].match_indices(|c| marks.contains(c));
            places.extend(found.map(|(at, _)| range.start + at));
        }
        if places.is_empty() {
            return text;
        }
        places.sort_unstable();
        places.dedup();
        let entity = |at: usize| if text[at..].starts_with('<') { "&lt;" } else { "&#91;" };
        let edits =
            places.into_iter().map(|at| Edit { range: at..at + 1, text: entity(at).into() });
        text = edit::apply(&text, &Vec::from_iter(edits));
    }
}

/// With the fence that it lacks, if it would swallow the text after it.
pub fn closed(text: &str) -> String {
    let followed = format!("{text}\n\nmore");
    match parser(&followed).into_offset_iter().last() {
        Some((Event::End(TagEnd::CodeBlock), range)) => {
            let fence = followed[range].trim_start().chars().take_while(|c| "`~".contains(*c));
            format!("{text}\n{}", String::from_iter(fence))
        }
        _ => text.into(),
    }
}

/// The first paragraph, with no markup.
pub fn summary(text: &str) -> String {
    let first = parser(text).take_while(|event| {
        !matches!(event, Event::End(TagEnd::Paragraph) | Event::Start(Tag::CodeBlock(_)))
    });
    let texts = first.filter_map(|event| match event {
        Event::Text(text) | Event::Code(text) | Event::InlineHtml(text) => Some(text),
        Event::SoftBreak | Event::HardBreak => Some(" ".into()),
        _ => None,
    });
    texts.fold(String::new(), |all, text| all + &text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(text: &str) -> String {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, parser(&defused(text)));
        html
    }

    #[test]
    fn nothing_in_a_comment_can_run() {
        for text in [
            "<script>a()</script>",
            "x <img src=x onerror=a()>",
            "<div>\n[x](javascript:a())\n</div>",
            "[x](JaVa&#115;cript:a()) ![y](data:text/html,a) <javascript:a()>",
            "[x]\n\n[x]: vbscript:a",
            "<a id=\"x\" onclick=\"a()\">",
        ] {
            let html = html(text).replace("<p>", "").replace("</p>", "");
            assert!(!html.contains('<'), "{text} gives {html}");
        }
    }

    #[test]
    fn code_and_plain_links_stay() {
        let text = "`Array<T>` [a](https://example.com/a:b) [b](b.md#c)\n\n```sl\n1 2 <\n```";
        assert_eq!(defused(text), text);
        assert_eq!(closed(text), text);
        assert_eq!(closed("~~~~\n1"), "~~~~\n1\n~~~~");
    }
}
