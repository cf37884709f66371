//! References and renaming, across files.
//!
//! A renaming is tried before it is offered: the changed files are checked again, and each name must
//! still mean what it meant. So it needs no rules of its own about scopes. It knows no protocol.

use super::occurrences::Occurrence;
use super::symbols::Kind;
use super::target::Target;
use super::{Analysis, Location, Settings};
use crate::edit::{self, Edit, range_of};
use crate::highlight::{Class, highlight};
use sl_frontend::source::{Loader, Span};
use sl_frontend::syntax::{self, NodeKind, Token, TokenKind};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The files in which a name may be used.
pub struct Project<'a> {
    /// Gives the files that may use the one of this name, directly or not.
    pub users_of: &'a dyn Fn(&str) -> Vec<String>,
    pub loader: &'a mut dyn Loader,
    pub settings: &'a Settings,
}

/// A target, in terms that hold in every analysis.
#[derive(PartialEq)]
enum Identity {
    Defined(Location),
    File(String),
    BuiltIn(Target),
}

/// A loader with some texts replaced.
struct Changed<'a>(&'a BTreeMap<String, String>, &'a mut dyn Loader);

impl Loader for Changed<'_> {
    fn load(&mut self, name: &str) -> Result<String, String> {
        self.0.get(name).cloned().map_or_else(|| self.1.load(name), Ok)
    }
}

impl Analysis {
    fn identity(&self, target: Target) -> Identity {
        match target {
            Target::Symbol(id) => Identity::Defined(self.location(self.symbols[id].span)),
            Target::File(file) => Identity::File(self.file(file).name.clone()),
            _ => Identity::BuiltIn(target),
        }
    }

    fn uses_of(&self, identity: &Identity) -> impl Iterator<Item = &Occurrence> {
        let target = match identity {
            Identity::Defined(place) => {
                let file = self.files().find(|it| it.1.name == place.file).map(|it| it.0);
                let is_it = |span: Span| {
                    Some(span.file) == file && range_of(span) == (place.start..place.end)
                };
                self.symbols().find(|it| is_it(it.1.span)).map(|it| Target::Symbol(it.0))
            }
            Identity::File(name) => {
                self.files().find(|it| it.1.name == *name).map(|it| Target::File(it.0))
            }
            Identity::BuiltIn(target) => Some(*target),
        };
        self.occurrences.iter().filter(move |it| Some(it.target) == target)
    }

    /// `file:line:column`, with no folders.
    fn position(&self, span: Span) -> String {
        let file = self.file(span.file);
        let (line, column) = file.line_column(span.start);
        format!("{}:{line}:{column}", file.name.rsplit('/').next().unwrap_or_default())
    }

    /// The other places in the main file that name what this offset names, and that one.
    pub fn same_names(&self, offset: usize) -> Vec<Range<usize>> {
        let Some(own) = self.occurrence_at(offset) else { return Vec::new() };
        let is_same = |it: &&Occurrence| {
            it.span.file == own.span.file
                && it.target == own.target
                && self.text(it.span) == self.text(own.span)
        };
        self.occurrences.iter().filter(is_same).map(|it| range_of(it.span)).collect()
    }

    /// The name at this offset, or why it can't be renamed.
    pub fn renamable(&self, offset: usize) -> Result<Range<usize>, String> {
        let found = self.occurrence_at(offset).ok_or("there is no known name here")?;
        let name = self.text(found.span);
        match found.target {
            Target::Symbol(_) => Ok(range_of(found.span)),
            Target::File(file)
                if self.file(file).name.rsplit('/').next() != Some(&format!("{name}.sl"))
                    && file != super::MAIN =>
            {
                Ok(range_of(found.span))
            }
            Target::File(_) => Err(format!("the module `{name}` has its name from its file")),
            _ => Err(format!("`{name}` is built in")),
        }
    }

    /// A place that is spelt like the name, and of which it can't be told whether it is the name.
    fn unresolved(&self, name: &str, is_field: bool) -> Option<Span> {
        self.files().find_map(|(file, source)| {
            let pieces = highlight(&source.text).into_iter().filter(|(range, class)| {
                source.text[range.clone()] == *name && (*class == Class::Identifier) == is_field
            });
            let mut spans = pieces.map(|(range, _)| Span {
                file,
                start: range.start as u32,
                end: range.end as u32,
            });
            let is_folder = |span: &Span| source.text[span.end as usize..].starts_with("::");
            spans.find(|span| {
                !is_folder(span) && self.occurrences_in(*span).iter().all(|it| it.span != *span)
            })
        })
    }

    fn error_count(&self) -> usize {
        self.checker.diagnostics.iter().filter(|it| it.is_error()).count()
    }
}

impl Project<'_> {
    /// Every place that names what this offset names, in order.
    pub fn references(
        &mut self,
        analysis: &Analysis,
        offset: usize,
        with_definition: bool,
    ) -> Vec<Location> {
        let Some(found) = analysis.occurrence_at(offset) else { return Vec::new() };
        let (identity, others) =
            (analysis.identity(found.target), self.others(analysis, found.target));
        let places = others
            .iter()
            .chain([analysis])
            .flat_map(|it| it.uses_of(&identity).map(|at| it.location(at.span)));
        let is_wanted = |it: &Location| {
            with_definition || !matches!(&identity, Identity::Defined(at) if at == it)
        };
        Vec::from_iter(BTreeSet::from_iter(places.filter(is_wanted)))
    }

    /// The analyses of the other programs that have the target's file.
    fn others(&mut self, analysis: &Analysis, target: Target) -> Vec<Analysis> {
        let home = match target {
            Target::Symbol(id) if !analysis.symbols[id].kind.is_local() => {
                analysis.symbols[id].span.file
            }
            Target::File(file) => file,
            _ => return Vec::new(),
        };
        let home = &analysis.file(home).name;
        let mut names = BTreeSet::from_iter((self.users_of)(home));
        names.remove(&analysis.main_file().name);
        let analysed = |name: String| {
            let text = self.loader.load(&name).ok().filter(|text| text.contains("use"))?;
            let other = Analysis::new(&name, &text, self.loader, self.settings);
            let has_it = other.files().any(|it| it.1.name == *home);
            has_it.then_some(other)
        };
        names.into_iter().filter_map(analysed).collect()
    }

    /// The edits by the names of their files, or why there are none.
    pub fn rename(
        &mut self,
        analysis: &Analysis,
        offset: usize,
        new: &str,
    ) -> Result<BTreeMap<String, Vec<Edit>>, String> {
        let old = &analysis.main_file().text[analysis.renamable(offset)?];
        let target = analysis.occurrence_at(offset).expect("it can be renamed").target;
        let new = new.strip_prefix("::").unwrap_or(new);
        match &syntax::tokens(new)[..] {
            [Token { kind: TokenKind::Node(NodeKind::Word(name)), .. }]
                if *name.text == *new && !new.contains([':', ';']) && new != "_" => {}
            _ => {
                return Err(format!(
                    "`{new}` is no name: one is made of ASCII letters, digits and `_`"
                ));
            }
        }
        let (identity, others) = (analysis.identity(target), self.others(analysis, target));
        let kind =
            if let Target::Symbol(id) = target { Some(analysis.symbols[id].kind) } else { None };
        let (mut edits, mut texts) = (BTreeMap::<String, Vec<Edit>>::new(), BTreeMap::new());
        for program in others.iter().chain([analysis]) {
            let unsure = program.unresolved(old, kind == Some(Kind::Field));
            if let Some(span) = unsure.filter(|_| !kind.is_some_and(Kind::is_local)) {
                return Err(format!(
                    "can't tell whether the `{old}` at {} is this one",
                    program.position(span)
                ));
            }
            // Under the other name that `use_as` gives it, it stays as it is.
            for found in program.uses_of(&identity).filter(|it| program.text(it.span) == old) {
                let file = program.file(found.span.file);
                texts.entry(file.name.clone()).or_insert_with(|| file.text.to_string());
                edits
                    .entry(file.name.clone())
                    .or_default()
                    .push(Edit { range: range_of(found.span), text: new.into() });
            }
        }
        for (name, edits) in &mut edits {
            edits.sort_by_key(|edit| edit.range.start);
            edits.dedup();
            texts.entry(name.clone()).and_modify(|text| *text = edit::apply(text, edits));
        }
        for before in others.iter().chain([analysis]) {
            let main = before.main_file();
            let text = texts.get(&main.name).map_or(&*main.text, |text| text);
            let after =
                Analysis::new(&main.name, text, &mut Changed(&texts, self.loader), self.settings);
            compare(before, &after, new)
                .map_err(|why| format!("`{old}` can't become `{new}`: {why}"))?;
        }
        Ok(edits)
    }
}

/// Symbols are numbered in the order of the text, so both analyses give them the same ids.
fn compare(before: &Analysis, after: &Analysis, new: &str) -> Result<(), String> {
    let is_new =
        |message: &str| before.checker.diagnostics.iter().all(|old| old.message != message);
    let errors = || after.checker.diagnostics.iter().filter(|it| it.is_error());
    let new_error = errors().find(|it| is_new(&it.message)).or(errors().next());
    let new_error = new_error.filter(|_| after.error_count() > before.error_count());
    let has_changed = |(index, old): &(usize, &Occurrence)| {
        after.occurrences.get(*index).is_none_or(|it| it.target != old.target)
    };
    let captured = before.occurrences.iter().enumerate().find(has_changed).map(|it| it.1);
    // An error that has the new name in it is a clash. Any other may only follow from a capture.
    match (
        new_error.filter(|it| captured.is_none() || it.message.contains(&format!("`{new}`"))),
        captured,
    ) {
        (Some(error), _) => {
            let file = &after.file(error.span.file).name;
            Err(format!("in {}, {}", file.rsplit('/').next().unwrap_or(file), error.message))
        }
        (None, Some(old)) => Err(format!(
            "the `{}` at {} would then mean something else",
            before.text(old.span),
            before.position(old.span)
        )),
        (None, None) => Ok(()),
    }
}
