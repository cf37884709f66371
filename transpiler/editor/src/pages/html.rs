//! The pages as HTML, with their style and their search. They load nothing from elsewhere.

use super::MARK;
use super::site::{Page, Piece, Site};
use crate::analysis::{SymbolId, Target};
use crate::highlight::{Class, highlight};
use crate::markdown;
use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};
use serde_json::{Value, json};

pub fn files(site: &Site) -> Vec<(String, String)> {
    let marked = |content: &str| format!("/* {MARK}. */\n{content}");
    let assets = [
        ("style.css", marked(include_str!("../../web/style.css"))),
        ("search.js", marked(include_str!("../../web/search.js"))),
        // A script, as a page from `file://` may not fetch data.
        ("search-index.js", marked(&format!("const searchIndex = {};\n", search_index(site)))),
    ];
    let pages = site.pages.iter().map(|page| (page.file.clone(), Writer { site, page }.page()));
    pages.chain(assets.map(|(name, content)| (name.into(), content))).collect()
}

fn search_index(site: &Site) -> Value {
    let mut entries = Vec::new();
    for page in &site.pages {
        let summary = markdown::summary(&page.introduction);
        entries.push(json!({
            "name": page.title,
            "owner": "",
            "kind": "module",
            "signature": "",
            "summary": summary,
            "link": page.file,
        }));
        let shown = page.sections.iter().flat_map(|it| &it.1);
        for id in shown.flat_map(|id| [id].into_iter().chain(&site.analysis.symbol(*id).members)) {
            let symbol = site.analysis.symbol(*id);
            let is_member = !page.sections.iter().any(|it| it.1.contains(id));
            let owner =
                symbol.owner.filter(|_| is_member).map(|it| &*site.analysis.symbol(it).name);
            entries.push(json!({
                "name": &*symbol.name,
                "owner": owner.unwrap_or(&page.title),
                "kind": symbol.kind.keyword(),
                "signature": String::from_iter(site.signature(symbol).into_iter().map(|it| it.text)),
                "summary": markdown::summary(symbol.doc.as_deref().unwrap_or_default()),
                "link": site.link_to(*id),
            }));
        }
    }
    entries.into()
}

fn escape(text: &str) -> String {
    let mut html = String::new();
    pulldown_cmark_escape::escape_html(&mut html, text).expect("a string takes all");
    html
}

struct Writer<'a> {
    site: &'a Site<'a>,
    page: &'a Page,
}

impl Writer<'_> {
    fn page(&self) -> String {
        let Writer { site, page } = *self;
        let (title, program) = (escape(&page.title), escape(&site.pages[0].title));
        let mut main = format!("<h1>{title}</h1>\n{}", self.comment(&page.introduction, 1));
        if page.file == site.pages[0].file && site.pages.len() > 1 {
            main += "<h2>Modules</h2>\n<dl class=\"modules\">\n";
            for Page { file, title, introduction, .. } in &site.pages[1..] {
                let summary = escape(&markdown::summary(introduction));
                main += &format!(
                    "<dt><a href=\"{file}\">{}</a></dt><dd>{summary}</dd>\n",
                    escape(title)
                );
            }
            main += "</dl>\n";
        }
        for (title, ids) in &page.sections {
            main += &format!("<h2>{title}</h2>\n");
            main.extend(ids.iter().map(|id| self.definition(*id)));
        }
        let full_title = if title == program { title } else { format!("{title} · {program}") };
        format!(
            r#"<!DOCTYPE html>
<!-- {MARK}. -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{full_title}</title>
<link rel="stylesheet" href="style.css">
<script defer src="search-index.js"></script>
<script defer src="search.js"></script>
</head>
<body>
<nav>
{}</nav>
<div class="content">
<input id="search" type="search" placeholder="Search names, types and text  ( / )" aria-label="Search" autocomplete="off">
<div id="results" aria-live="polite" hidden></div>
<main>
{main}</main>
</div>
</body>
</html>
"#,
            self.navigation()
        )
    }

    fn navigation(&self) -> String {
        let page = |it: &Page| {
            let current = if it.file == self.page.file { " aria-current=\"page\"" } else { "" };
            format!("<li><a href=\"{}\"{current}>{}</a></li>\n", it.file, escape(&it.title))
        };
        let symbol = |id: &SymbolId| {
            let name = escape(&self.site.analysis.symbol(*id).name);
            format!("<li><a href=\"#{}\">{name}</a></li>\n", self.site.anchor(*id))
        };
        let mut html = format!(
            "<h2>Modules</h2>\n<ul>\n{}</ul>\n",
            String::from_iter(self.site.pages.iter().map(page))
        );
        for (title, ids) in &self.page.sections {
            let items = String::from_iter(ids.iter().map(symbol));
            html += &format!("<div class=\"outline\"><h2>{title}</h2>\n<ul>\n{items}</ul></div>\n");
        }
        html
    }

    fn piece(&self, Piece { text, class, symbol }: &Piece) -> String {
        let (text, name) = (escape(text), format!("{class:?}").to_lowercase());
        match symbol.and_then(|id| self.site.link_to(id)) {
            Some(link) => format!("<a class=\"{name}\" href=\"{link}\">{text}</a>"),
            None if *class == Class::Plain => text,
            None => format!("<span class=\"{name}\">{text}</span>"),
        }
    }

    fn heading(&self, id: SymbolId) -> String {
        let symbol = self.site.analysis.symbol(id);
        let rest = String::from_iter(self.site.signature(symbol).iter().map(|it| self.piece(it)));
        format!(
            "<code><a class=\"name\" href=\"#{}\">{}</a>{rest}</code>",
            self.site.anchor(id),
            escape(&symbol.name)
        )
    }

    fn definition(&self, id: SymbolId) -> String {
        let (site, symbol) = (self.site, self.site.analysis.symbol(id));
        let mut html = format!(
            "<section id=\"{}\">\n<h3>{} <span class=\"kind\">{}</span></h3>\n{}",
            site.anchor(id),
            self.heading(id),
            symbol.kind.keyword(),
            self.comment(&symbol.comment(), 3)
        );
        if !symbol.members.is_empty() {
            let member = |id: &SymbolId| {
                let comment = self.comment(&site.analysis.symbol(*id).comment(), 3);
                format!(
                    "<dt id=\"{}\">{}</dt><dd>{comment}</dd>\n",
                    site.anchor(*id),
                    self.heading(*id)
                )
            };
            html +=
                &format!("<dl>\n{}</dl>\n", String::from_iter(symbol.members.iter().map(member)));
        }
        for (title, pieces) in site.related(id) {
            let list =
                Vec::from_iter(pieces.iter().map(|it| format!("<code>{}</code>", self.piece(it))));
            html += &format!("<p class=\"related\">{title} {}</p>\n", list.join(", "));
        }
        html + "</section>\n"
    }

    fn code(&self, code: &str) -> String {
        let (mut html, mut done, mut path_start) = (String::new(), 0, 0);
        for (range, class) in highlight(code) {
            if done == 0 || &code[done..range.start] != "::" {
                path_start = range.start;
            }
            let may_be_ours = !matches!(class, Class::Comment | Class::String | Class::Identifier);
            let name = Some(&code[path_start..range.end]).filter(|_| may_be_ours);
            let symbol = name.and_then(|name| self.site.symbol_named(self.page.module, name));
            let class = symbol.map_or(class, |id| self.site.analysis.class(Target::Symbol(id)));
            html += &escape(&code[done..range.start]);
            html += &self.piece(&Piece { text: code[range.clone()].into(), class, symbol });
            done = range.end;
        }
        html + &escape(&code[done..])
    }

    /// Its headings go so many levels down.
    fn comment(&self, text: &str, depth: usize) -> String {
        let lower = |level: HeadingLevel| {
            HeadingLevel::try_from(level as usize + depth).unwrap_or(HeadingLevel::H6)
        };
        let text = markdown::defused(text);
        let (mut parser, mut events, mut links) = (markdown::parser(&text), Vec::new(), 0);
        while let Some(event) = parser.next() {
            events.push(match event {
                Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(label)))
                    if markdown::is_sl(&label) =>
                {
                    let texts = parser
                        .by_ref()
                        .map_while(|it| if let Event::Text(text) = it { Some(text) } else { None });
                    let code = texts.fold(String::new(), |all, text| all + &text);
                    Event::Html(format!("<pre><code>{}</code></pre>\n", self.code(&code)).into())
                }
                Event::Code(name) if links == 0 => {
                    let symbol = self.site.symbol_named(self.page.module, &name);
                    let piece =
                        self.piece(&Piece { text: name.to_string(), class: Class::Plain, symbol });
                    Event::Html(format!("<code>{piece}</code>").into())
                }
                // An image becomes a link, so that opening a page fetches nothing.
                Event::Start(
                    Tag::Link { link_type, dest_url, title, id }
                    | Tag::Image { link_type, dest_url, title, id },
                ) => {
                    links += 1;
                    Event::Start(Tag::Link { link_type, dest_url, title, id })
                }
                Event::End(TagEnd::Link | TagEnd::Image) => {
                    links -= 1;
                    Event::End(TagEnd::Link)
                }
                Event::Start(Tag::Heading { level, id, classes, attrs }) => {
                    Event::Start(Tag::Heading { level: lower(level), id, classes, attrs })
                }
                Event::End(TagEnd::Heading(level)) => Event::End(TagEnd::Heading(lower(level))),
                event => event,
            });
        }
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events.into_iter());
        html
    }
}
