//! The pages as Markdown, for a repository's own viewer. It knows no style and no search.

use super::MARK;
use super::site::{Page, Piece, Site};
use crate::analysis::SymbolId;
use crate::markdown;

pub fn files(site: &Site) -> Vec<(String, String)> {
    // A page is defused as a whole, as one comment can define the link that another uses.
    let file = |it: &Page| {
        format!("<!-- {MARK}. -->\n\n{}\n", markdown::defused(&page(site, it)).trim_end())
    };
    site.pages.iter().map(|page| (page.file.clone(), file(page))).collect()
}

fn escape(text: &str) -> String {
    let is_markup = |c: char| {
        "\\`*[]<>&|~#".contains(c) || c == '_' && (text.starts_with(c) || text.ends_with(c))
    };
    text.chars().flat_map(|c| is_markup(c).then_some('\\').into_iter().chain([c])).collect()
}

fn page(site: &Site, page: &Page) -> String {
    let mut blocks = vec![format!("# {}", escape(&page.title)), page.introduction.clone()];
    let link = |it: &Page| format!("[{}]({})", escape(&it.title), it.file);
    if page.file != site.pages[0].file {
        blocks.push(format!("A module of {}.", link(&site.pages[0])));
    } else if site.pages.len() > 1 {
        let item =
            |it: &Page| format!("- {} {}", link(it), escape(&markdown::summary(&it.introduction)));
        let items =
            Vec::from_iter(site.pages[1..].iter().map(|it| item(it).trim_end().to_string()));
        blocks.extend(["## Modules".into(), items.join("\n")]);
    }
    for (title, ids) in &page.sections {
        blocks.push(format!("## {title}"));
        blocks.extend(ids.iter().flat_map(|id| definition(site, *id)));
    }
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n")
}

fn piece(site: &Site, piece: &Piece) -> String {
    match piece.symbol.and_then(|id| site.link_to(id)) {
        Some(link) => format!("[{}]({link})", escape(&piece.text)),
        None => escape(&piece.text),
    }
}

fn definition(site: &Site, id: SymbolId) -> Vec<String> {
    let line = |id: SymbolId| {
        let symbol = site.analysis.symbol(id);
        let rest = String::from_iter(site.signature(symbol).iter().map(|it| piece(site, it)));
        format!("**{}**{rest}", escape(&symbol.name))
    };
    let symbol = site.analysis.symbol(id);
    let mut blocks = vec![
        format!("### {}{}", markdown::anchor(site.anchor(id)), escape(&symbol.name)),
        format!("*{}* {}", symbol.kind.keyword(), line(id)),
        symbol.comment(),
    ];
    let member = |id: &SymbolId| {
        let comment = site.analysis.symbol(*id).comment();
        let lines =
            comment.lines().map(|line| format!("\n  {line}").trim_end_matches(' ').to_string());
        let gap = if comment.is_empty() { "" } else { "\n" };
        format!(
            "- {}{}{gap}{}",
            markdown::anchor(site.anchor(*id)),
            line(*id),
            String::from_iter(lines)
        )
    };
    blocks.push(Vec::from_iter(symbol.members.iter().map(member)).join("\n"));
    for (title, pieces) in site.related(id) {
        blocks.push(format!(
            "{title} {}.",
            Vec::from_iter(pieces.iter().map(|it| piece(site, it))).join(", ")
        ));
    }
    blocks
}
