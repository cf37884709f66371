//! Which definitions are shown on which page, and what links to what. It knows no output format.

use crate::analysis::{Analysis, Kind, Symbol, SymbolId, Target};
use crate::highlight::Class;
use sl_frontend::ir::ModuleId;
use sl_frontend::source::Span;
use std::collections::{HashMap, HashSet};

pub struct Site<'a> {
    pub analysis: &'a Analysis,
    /// The main file's comes first.
    pub pages: Vec<Page>,
    /// Each symbol that is shown, with its page's file and its anchor.
    places: HashMap<SymbolId, (String, String)>,
    /// For each type and trait, the shown symbols whose types name it.
    mentions: HashMap<SymbolId, Vec<SymbolId>>,
    /// Each `impl` by its trait and its type.
    impls: Vec<[Piece; 2]>,
}

pub struct Page {
    pub module: ModuleId,
    pub title: String,
    pub file: String,
    /// Markdown.
    pub introduction: String,
    /// Each with its title, and none empty.
    pub sections: Vec<(&'static str, Vec<SymbolId>)>,
}

/// A part of a signature.
#[derive(Clone)]
pub struct Piece {
    pub text: String,
    pub class: Class,
    pub symbol: Option<SymbolId>,
}

impl Piece {
    fn plain(text: impl Into<String>) -> Piece {
        Piece { text: text.into(), class: Class::Plain, symbol: None }
    }
}

/// A title, and what stands under it.
type Section = (&'static str, fn(Kind) -> bool);

const SECTIONS: [Section; 4] = [
    ("Types", Kind::is_type),
    ("Traits", |kind| kind == Kind::Trait),
    ("Constants", |kind| kind == Kind::Constant),
    ("Words", |kind| kind == Kind::Function),
];

/// A method's name may be a run of symbols.
fn escaped(name: &str) -> String {
    let part = |c: char| {
        if sl_frontend::syntax::is_name_part(c) { c.into() } else { format!("-{:x}", u32::from(c)) }
    };
    name.chars().map(part).collect()
}

impl<'a> Site<'a> {
    pub fn new(analysis: &'a Analysis, extension: &str) -> Self {
        let (pages, places, mentions, impls) = Default::default();
        let mut site = Site { analysis, pages, places, mentions, impls };
        let files = analysis.modules().map(|(module, file)| (module, analysis.introduction(file)));
        let inline = analysis.symbols().filter_map(|(_, it)| match it.kind {
            Kind::Module(module) => Some((module, Some(it.comment()))),
            _ => None,
        });
        let mut modules = Vec::from_iter(files.chain(inline));
        modules.sort_by_key(|(module, _)| &analysis.checker().program[*module].path);
        let mut taken = HashSet::new();
        for (module, introduction) in modules {
            let path = &analysis.checker().program[module].path;
            let stem = if path.is_empty() { "index".into() } else { path.join(".") };
            // Some systems don't tell `Geo` from `geo`.
            let mut stems = [stem.clone()].into_iter().chain((2..).map(|n| format!("{stem}-{n}")));
            let stem = stems.find(|it| taken.insert(it.to_lowercase())).expect("they have no end");
            site.add_page(module, format!("{stem}.{extension}"), introduction.unwrap_or_default());
        }
        site.link();
        site
    }

    /// A module shows what it exports. So does the main file if it exports anything, and else all.
    fn add_page(&mut self, module: ModuleId, file: String, introduction: String) {
        let analysis = self.analysis;
        let exported = analysis.exported(module);
        let shows_all = module == ModuleId::ROOT && exported.is_empty();
        let is_shown = |(id, it): &(SymbolId, &Symbol)| {
            // A trait's methods are global.
            it.module == module && (shows_all || it.kind == Kind::Trait || exported.contains(id))
        };
        let mut shown = Vec::from_iter(analysis.symbols().filter(is_shown));
        shown.sort_by_key(|(_, it)| it.span);
        let section = |(title, holds): Section| {
            let ids = Vec::from_iter(shown.iter().filter(|it| holds(it.1.kind)).map(|it| it.0));
            (!ids.is_empty()).then_some((title, ids))
        };
        let sections = Vec::from_iter(SECTIONS.into_iter().filter_map(section));
        for &id in sections.iter().flat_map(|it| &it.1) {
            let symbol = analysis.symbol(id);
            let anchor = format!("{}.{}", symbol.kind.keyword(), escaped(&symbol.name));
            for &member in &symbol.members {
                let inner = format!("{anchor}.{}", escaped(&analysis.symbol(member).name));
                self.places.insert(member, (file.clone(), inner));
            }
            self.places.insert(id, (file.clone(), anchor));
        }
        let title = match &analysis.checker().program[module].path[..] {
            [] => analysis
                .main_file()
                .name
                .rsplit('/')
                .next()
                .unwrap_or_default()
                .trim_end_matches(".sl")
                .into(),
            path => path.join("::"),
        };
        self.pages.push(Page { module, title, file, introduction, sections });
    }

    fn link(&mut self) {
        for (id, symbol) in self.analysis.symbols() {
            let named =
                |span: Span| self.pieces(span).into_iter().filter(|it| it.class != Class::Plain);
            match (symbol.kind, symbol.types) {
                (Kind::Impl, Some(target)) => {
                    if let (Some(implemented), Some(target)) = (
                        named(symbol.span).next_back(),
                        named(target).find(|it| it.class != Class::Module),
                    ) {
                        self.impls.push([implemented, target]);
                    }
                }
                (Kind::Function | Kind::Method, Some(types)) if self.places.contains_key(&id) => {
                    for mentioned in
                        HashSet::<SymbolId>::from_iter(named(types).filter_map(|it| it.symbol))
                    {
                        self.mentions.entry(mentioned).or_default().push(id);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn anchor(&self, id: SymbolId) -> &str {
        &self.places[&id].1
    }

    pub fn link_to(&self, id: SymbolId) -> Option<String> {
        self.places.get(&id).map(|(file, anchor)| format!("{file}#{anchor}"))
    }

    /// The shown symbol that a name in a comment means.
    pub fn symbol_named(&self, module: ModuleId, name: &str) -> Option<SymbolId> {
        self.analysis.symbol_named(module, name).filter(|id| self.places.contains_key(id))
    }

    /// The text of a span on one line, cut at its names.
    fn pieces(&self, span: Span) -> Vec<Piece> {
        let (mut pieces, mut done) = (Vec::new(), span.start);
        let between = |start, end| {
            let lines = self.analysis.text(Span { start, end, ..span }).split('\n');
            let code =
                Vec::from_iter(lines.map(|line| line.split("//").next().unwrap_or_default()))
                    .join(" ");
            let mut characters =
                Vec::from_iter(code.chars().map(|c| if c.is_whitespace() { ' ' } else { c }));
            characters.dedup_by(|a, b| (*a, *b) == (' ', ' '));
            Piece::plain(String::from_iter(characters))
        };
        for found in self.analysis.occurrences_in(span) {
            if done <= found.span.start && found.span.end <= span.end {
                let symbol = if let Target::Symbol(id) = found.target { Some(id) } else { None };
                let (text, class) =
                    (self.analysis.text(found.span).into(), self.analysis.class(found.target));
                pieces.extend([between(done, found.span.start), Piece { text, class, symbol }]);
                done = found.span.end;
            }
        }
        pieces.push(between(done, span.end));
        pieces
    }

    /// What follows a symbol's name in its heading.
    pub fn signature(&self, symbol: &Symbol) -> Vec<Piece> {
        let around = |before: &str, span: Option<Span>, after: &str| {
            let inside = span.map(|span| self.pieces(span));
            inside.map_or(Vec::new(), |it| {
                [vec![Piece::plain(before)], it, vec![Piece::plain(after)]].concat()
            })
        };
        let rest = match symbol.kind {
            Kind::Constant => vec![Piece::plain(format!(": {}", self.analysis.detail(symbol)))],
            Kind::Field => around(": ", symbol.types, ""),
            Kind::Variant => around("(", symbol.types, ")"),
            Kind::Alias | Kind::ExternType => around(" = ", symbol.types, ""),
            Kind::Trait => around(" [", symbol.types, "]"),
            Kind::Function | Kind::Method => around(" ", symbol.types, ""),
            _ => Vec::new(),
        };
        [around("<", symbol.params, ">"), rest].concat()
    }

    /// The lists of what has to do with a type or a trait, each with its title. None is empty.
    pub fn related(&self, id: SymbolId) -> Vec<(&'static str, Vec<Piece>)> {
        let across = |own: usize| {
            let is_own =
                |it: &&[Piece; 2]| it[own].symbol == Some(id) && it[1 - own].symbol != Some(id);
            let mut seen = HashSet::new();
            let others = self.impls.iter().filter(is_own).map(|it| it[1 - own].clone());
            Vec::from_iter(others.filter(|it| seen.insert(it.text.clone())))
        };
        let word = |&id: &SymbolId| {
            let text = self.analysis.symbol(id).name.to_string();
            Piece { text, class: Class::Function, symbol: Some(id) }
        };
        let words = self.mentions.get(&id).into_iter().flatten().map(word).collect();
        let lists = [("Implements", across(1)), ("Implemented by", across(0)), ("Used by", words)];
        lists.into_iter().filter(|it| !it.1.is_empty()).collect()
    }
}
