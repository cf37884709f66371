//! What may be typed at a place. The word there is replaced by a marker, and the text is checked, so the
//! stack and the names are those that the finished word will meet. It knows no protocol.

use super::brackets::{self, Piece, Shape};
use super::mending::Draft;
use super::occurrences::CURSOR;
use super::symbols::Kind;
use super::target::{Target, built_in_type, method_target, target_of};
use super::{Analysis, MAIN, Settings};
use crate::edit::range_of;
use crate::highlight::Class;
use sl_frontend::check::{Fit, Named, StackPicture};
use sl_frontend::ir::{AdtKind, ModuleId, Ty};
use sl_frontend::source::Loader;
use sl_frontend::syntax::{self, NodeKind, TokenKind};
use sl_frontend::words::{self, TYPES};
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Completion {
    pub label: String,
    /// What to write, which may be more than the label.
    pub text: String,
    pub class: Class,
    pub detail: String,
    /// Markdown.
    pub documentation: Option<String>,
    rank: Rank,
}

#[derive(Default)]
pub struct Completions {
    /// What each replaces.
    pub range: Range<usize>,
    /// The best first.
    pub items: Vec<Completion>,
}

/// How well it fits, and then whether it is built in.
type Rank = (Fit, bool);

/// `modules_in` lists the modules and the folders in a folder, whose name ends with its slash.
pub fn complete(
    (name, text): (&str, &str),
    offset: usize,
    loader: &mut dyn Loader,
    modules_in: &dyn Fn(&str) -> Vec<String>,
    settings: &Settings,
) -> Completions {
    let Some(word) = word_around(text, offset) else { return Completions::default() };
    let typed = &text[word.start..offset];
    let marked = format!("{}{CURSOR}{}", &text[..word.start], &text[word.end..]);
    let nested = brackets::nest(&marked);
    let draft = Draft::new(&marked, &nested);
    let analysis = Analysis::of_draft(
        &marked,
        &draft,
        super::check(name, &draft, Some(word.start..word.start), loader, settings),
    );
    let mut list = List::new(&analysis, &nested.0, word.start);

    let is_name = typed.contains(syntax::is_name_part) || typed.ends_with(':');
    let last = if is_name { typed.trim_end_matches(syntax::is_name_part).len() } else { 0 };
    let before = &typed[..last];
    if let Some(path) = before.strip_prefix("::").filter(|it| it.is_empty() || it.ends_with("::")) {
        if list.is_top_level() {
            list.modules(
                &(folder_of(name).to_string() + &path.replace("::", "/")),
                path,
                modules_in,
            );
        }
        match path.strip_suffix("::") {
            Some(path) => {
                let user = Analysis::new(name, &format!("::{path} use"), loader, settings);
                let mut exports = List::new(&user, &[], 0);
                exports.members(path);
                list.members(path);
                list.items.extend(exports.items);
            }
            None if list.next_word().is_some_and(|it| it.starts_with("use")) => {}
            None => list.identifiers(),
        }
    } else if let Some(path) = before.strip_suffix("::") {
        list.members(path.rsplit(['<', ' ']).next().unwrap_or(path));
    } else if let Some(subject) = list.pattern_subject() {
        list.variants(subject.as_ref());
    } else if before.ends_with([':', '<']) || list.is_in('(') {
        list.types(Fit::Exact);
    } else {
        list.words();
    }
    let (mut items, mut seen) = (list.items, HashSet::new());
    items.retain(|item| seen.insert(item.label.clone()));
    items.sort_by_key(|item| item.rank);
    Completions { range: word.start + last..offset, items }
}

fn folder_of(name: &str) -> &str {
    &name[..name.rfind('/').map_or(0, |slash| slash + 1)]
}

/// The word that the cursor touches, which may be empty. In a comment or a literal there is none.
fn word_around(text: &str, offset: usize) -> Option<Range<usize>> {
    for token in syntax::tokens(text) {
        let range = range_of(token.span);
        let written = &text[range.clone()];
        if range.start < offset && offset <= range.end {
            let is_literal =
                written.starts_with(|c: char| c.is_ascii_digit() || c == '"' || c == '\'');
            match token.kind {
                TokenKind::Open(_) | TokenKind::Close(_) | TokenKind::Comma => {}
                TokenKind::Node(_) | TokenKind::Annotation(_) if !is_literal => return Some(range),
                _ => return None,
            }
        }
    }
    let length = text[offset..].find(|c: char| c.is_whitespace() || "{}[]()".contains(c));
    Some(offset..length.map_or(text.len(), |length| offset + length))
}

struct List<'a> {
    analysis: &'a Analysis,
    /// From the outermost level in: the pieces there, and which of them holds the cursor.
    levels: Vec<(&'a [Piece], usize)>,
    module: ModuleId,
    stack: Option<&'a StackPicture>,
    items: Vec<Completion>,
}

impl<'a> List<'a> {
    fn new(analysis: &'a Analysis, mut pieces: &'a [Piece], cursor: usize) -> Self {
        let (mut levels, mut module) = (Vec::new(), ModuleId::ROOT);
        while let Some(index) = pieces.iter().position(|it| it.range.contains(&cursor)) {
            levels.push((pieces, index));
            let Shape::Group(group) = &pieces[index].shape else { break };
            if let [.., Piece { shape: Shape::Token(NodeKind::Ident(name)), .. }, word] =
                &pieces[..index]
                && word.word() == Some("module")
            {
                module = analysis.checker.inline_module(module, &name.text).unwrap_or(module);
            }
            pieces = &group.inside;
        }
        List { analysis, levels, module, stack: stack_before(analysis, cursor), items: Vec::new() }
    }

    fn is_top_level(&self) -> bool {
        let mut outer = self.levels.iter().rev().skip(1);
        outer.all(|(pieces, index)| pieces[..*index].last().and_then(Piece::word) == Some("module"))
    }

    fn is_in(&self, bracket: char) -> bool {
        matches!(self.levels[..], [.., (pieces, index), _] if pieces[index].group(bracket).is_some())
    }

    fn next_word(&self) -> Option<&'a str> {
        let &(pieces, index) = self.levels.last()?;
        pieces.get(index + 1)?.word()
    }

    fn add(&mut self, label: &str, target: Target, fit: Fit) -> &mut Completion {
        let analysis = self.analysis;
        self.items.push(Completion {
            label: label.into(),
            text: label.into(),
            class: analysis.class(target),
            detail: analysis.short_heading(target),
            documentation: analysis.documentation(target),
            rank: (fit, !matches!(target, Target::Symbol(_))),
        });
        self.items.last_mut().expect("it was just added")
    }

    fn target(&self, named: Named) -> Option<Target> {
        target_of(&self.analysis.checker, &self.analysis.symbols, named)
    }

    /// `name` is how the word is written here.
    fn add_word(&mut self, label: &str, name: &str, target: Option<Target>) {
        let fit =
            self.stack.map_or(Fit::Loose, |it| self.analysis.checker.fit(self.module, name, it));
        target.into_iter().for_each(|target| _ = self.add(label, target, fit));
    }

    fn globals(&self) -> Vec<(&'a str, Named)> {
        let checker = &self.analysis.checker;
        let names = checker
            .visible_names(self.module)
            .filter(|it| !it.starts_with(super::mending::DRAFT_NAME));
        names.filter_map(|name| Some((name, checker.lookup(self.module, name)?))).collect()
    }

    fn words(&mut self) {
        let Analysis { checker, symbols, names_at_cursor, .. } = self.analysis;
        // A block that has only this word yet may be meant for `match`.
        if let [.., (outer, index), ([_], _)] = self.levels[..] {
            let top = stack_before(self.analysis, outer[index].range.start)
                .and_then(|it| it.values.last());
            let has_word = outer.get(index + 1).is_some_and(|it| it.word().is_some());
            top.filter(|_| !has_word).into_iter().for_each(|it| self.variants(Some(&it.ty)));
        }
        for id in names_at_cursor.iter().rev() {
            self.add(&symbols[*id].name, Target::Symbol(*id), Fit::Exact);
        }
        for (name, named) in self.globals() {
            match named {
                Named::Type(id) if checker.program[id].kind != AdtKind::Struct => {
                    for (index, variant) in checker.program[id].variants.iter().enumerate() {
                        let full = format!("{name}::{}", variant.name);
                        self.add_word(&full, &full, self.target(Named::Variant(id, index)));
                    }
                }
                Named::Trait(_) => {}
                _ => self.add_word(name, name, self.target(named)),
            }
        }
        for (_, method) in symbols.iter().filter(|it| it.1.kind == Kind::Method) {
            let first = checker.methods_named(self.module, &method.name).into_iter().next();
            self.add_word(
                &method.name,
                &method.name,
                first.and_then(|it| method_target(checker, symbols, it)),
            );
        }
        words::entries()
            .for_each(|it| self.add_word(it.name, it.name, Some(Target::Word(it.word))));
        ["true", "false"]
            .into_iter()
            .for_each(|it| _ = built_in_type(it).map(|to| self.add(it, to, Fit::Loose)));
        checker
            .used_modules(self.module)
            .for_each(|(name, _)| self.add_module(name, name, Fit::No));
    }

    fn types(&mut self, fit: Fit) {
        for (name, named) in self.globals() {
            let is_type =
                |it: &Target| matches!(self.analysis.class(*it), Class::Type | Class::Trait);
            self.target(named)
                .filter(is_type)
                .into_iter()
                .for_each(|it| _ = self.add(name, it, fit));
        }
        for (index, entry) in TYPES.iter().enumerate() {
            // After the first name come a type's kin, or else its values.
            let is_number = |name: &str| name.ends_with(|c: char| c.is_ascii_digit());
            let names = entry.names.iter().filter(|it| **it == entry.names[0] || is_number(it));
            names.for_each(|name| _ = self.add(name, Target::Type(index), fit));
        }
    }

    /// What follows `path::`: a type's variants, or a module's exports.
    fn members(&mut self, path: &str) {
        let checker = &self.analysis.checker;
        let variants = match checker.lookup(self.module, path) {
            Some(Named::Type(id)) if checker.program[id].kind != AdtKind::Struct => {
                let all = checker.program[id].variants.iter().enumerate();
                all.map(|(index, it)| (&*it.name, Named::Variant(id, index))).collect()
            }
            _ => Vec::new(),
        };
        let used = checker.used_modules(self.module).filter(|it| it.0 == path).map(|it| it.1);
        let exports =
            used.chain(checker.inline_module(self.module, path)).flat_map(|it| checker.exports(it));
        for (name, named) in Vec::from_iter(variants.into_iter().chain(exports)) {
            self.add_word(name, &format!("{path}::{name}"), self.target(named));
        }
    }

    /// What follows `::`: the fields of the struct that `get` or `set` would take, and then names.
    fn identifiers(&mut self) {
        let Analysis { checker, symbols, .. } = self.analysis;
        let top = self.stack.iter().flat_map(|it| it.values.iter().rev().take(2));
        let structs = top
            .filter_map(|it| it.ty.adt_id())
            .filter(|id| checker.program[*id].kind == AdtKind::Struct);
        let structs = Vec::from_iter(structs);
        for &id in &structs {
            for field in &checker.program[id].variants[0].fields {
                let target = match self.target(Named::Type(id)) {
                    Some(Target::Symbol(owner)) => {
                        symbols.member(owner, &field.name).map(Target::Symbol)
                    }
                    built_in => built_in,
                };
                target
                    .into_iter()
                    .for_each(|it| self.add(&field.name, it, Fit::Exact).class = Class::Field);
            }
        }
        if !structs.is_empty() && !self.is_top_level() {
            return;
        }
        let is_own = |file, module| file == MAIN && module == self.module && self.is_top_level();
        let others = symbols.iter().filter(|(_, it)| match it.kind {
            Kind::Field => structs.is_empty(),
            Kind::Function | Kind::Constant => is_own(it.span.file, it.module) && !it.is_draft(),
            _ => false,
        });
        for (id, symbol) in Vec::from_iter(others) {
            self.add(&symbol.name, Target::Symbol(id), Fit::Loose);
        }
        self.types(Fit::No);
    }

    fn add_module(&mut self, label: &str, text: &str, fit: Fit) {
        let (label, text, class, rank) = (label.into(), text.into(), Class::Module, (fit, false));
        self.items.push(Completion {
            label,
            text,
            class,
            detail: "module".into(),
            documentation: None,
            rank,
        });
    }

    fn modules(&mut self, folder: &str, path: &str, modules_in: &dyn Fn(&str) -> Vec<String>) {
        let inline = self.analysis.symbols().filter(|(_, it)| {
            matches!(it.kind, Kind::Module(_)) && it.module == self.module && path.is_empty()
        });
        let inline = Vec::from_iter(inline.map(|(_, it)| it.name.to_string()));
        let own = &self.analysis.main_file().name;
        let has_word = self.next_word().is_some_and(|it| it.starts_with("use"));
        for name in inline.into_iter().chain(modules_in(folder)) {
            match name.strip_suffix('/') {
                Some(inner) => {
                    self.add_module(&format!("{inner}::"), &format!("{inner}::"), Fit::Bounded)
                }
                None if format!("{folder}{name}.sl") == *own => {}
                None if has_word => self.add_module(&name, &name, Fit::Bounded),
                None => self.add_module(&name, &format!("{name} use"), Fit::Bounded),
            }
        }
    }

    /// If the cursor is in a pattern of a `match`: the type that it is for, as far as that is known.
    fn pattern_subject(&self) -> Option<Option<Ty>> {
        let outer = &self.levels[..self.levels.len().checked_sub(1)?];
        let block =
            outer.iter().rposition(|(pieces, index)| pieces[*index].group('{').is_some())?;
        let (pieces, index) = outer[block];
        brackets::is_arms(pieces, index).then_some(())?;
        let (program, stack) = (
            &self.analysis.checker.program,
            stack_before(self.analysis, pieces[index].range.start),
        );
        let inner = |ty: Ty, level: usize| {
            let ((pieces, index), (parts, place)) = (self.levels[level], self.levels[level + 1]);
            if pieces[index].group('[').is_some() {
                return ty.element().cloned();
            }
            let name = pieces[..index].last()?.word()?.rsplit("::").next()?;
            let variant = program[ty.adt_id()?].variants.iter().position(|it| *it.name == *name)?;
            let earlier = parts[..place].iter().filter(|it| it.group('(').is_none()).count();
            let bars = parts[..place].iter().filter(|it| it.word() == Some("|")).count();
            program.field_types(&ty, variant).get(earlier.checked_sub(2 * bars)?).cloned()
        };
        let subject = stack.and_then(|it| it.values.last()).map(|it| it.ty.clone());
        Some(subject.and_then(|ty| (block + 1..outer.len()).try_fold(ty, inner)))
    }

    /// The patterns for a type, or for all types if it is not known. Those that have no arm come first.
    fn variants(&mut self, ty: Option<&Ty>) {
        let program = &self.analysis.checker.program;
        let all = self
            .globals()
            .into_iter()
            .filter_map(|it| if let Named::Type(id) = it.1 { Some(id) } else { None });
        let ids = ty.map_or_else(|| all.collect(), |ty| Vec::from_iter(ty.adt_id()));
        let siblings = self.levels.last().map_or(&[][..], |it| it.0);
        for id in ids.into_iter().filter(|id| program[*id].kind != AdtKind::Code) {
            let is_struct = program[id].kind == AdtKind::Struct;
            for (index, variant) in program[id].variants.iter().enumerate() {
                let named = if is_struct { Named::Type(id) } else { Named::Variant(id, index) };
                let Some(target) = self.target(named) else { continue };
                let has_arm = siblings.iter().any(|it| it.word() == Some(&variant.name));
                let names = variant.fields.iter().map(|it| if is_struct { &*it.name } else { "_" });
                let names = Vec::from_iter(names).join(" ");
                let item =
                    self.add(&variant.name, target, if has_arm { Fit::Loose } else { Fit::Exact });
                (item.class, item.rank.1) = (Class::Variant, false);
                if !names.is_empty() {
                    item.text = format!("{}({names})", variant.name);
                }
            }
        }
        if ty == Some(&Ty::Bool) {
            ["true", "false"]
                .into_iter()
                .for_each(|it| _ = built_in_type(it).map(|to| self.add(it, to, Fit::Exact)));
        }
    }
}

fn stack_before(analysis: &Analysis, offset: usize) -> Option<&StackPicture> {
    let mut entries = analysis.index.entries.iter();
    entries.find(|it| it.span.start as usize == offset)?.before.as_deref()
}
