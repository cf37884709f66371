//! All that a program's files define, with its place and its documentation. It resolves no name.

use super::mending::DRAFT_NAME;
use sl_frontend::check::{Checker, Index};
use sl_frontend::ir::ModuleId;
use sl_frontend::source::{FileId, Span};
use sl_frontend::syntax::{Header, Item, Name, NodeKind, Unit};
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    Constant,
    Struct,
    Union,
    Enum,
    Alias,
    ExternType,
    Trait,
    Field,
    Variant,
    /// As a trait declares it.
    Method,
    Impl,
    /// One of an `impl`.
    MethodBody,
    /// One that is written in place, with its id.
    Module(ModuleId),
    Test,
    /// A name from `let` or a pattern, or a constant in a block.
    Local,
    TypeParameter,
}

impl Kind {
    pub fn is_type(self) -> bool {
        matches!(self, Kind::Struct | Kind::Union | Kind::Enum | Kind::Alias | Kind::ExternType)
    }

    /// Whether only one definition's own text can name it.
    pub fn is_local(self) -> bool {
        matches!(self, Kind::Local | Kind::TypeParameter)
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Rc<str>,
    pub kind: Kind,
    pub module: ModuleId,
    pub owner: Option<SymbolId>,
    pub members: Vec<SymbolId>,
    /// Its name alone, with no colons and no type parameters.
    pub span: Span,
    /// All of its definition.
    pub extent: Span,
    /// Its type tuple, a field's type, a variant's types, an alias's target or a trait's parents.
    pub types: Option<Span>,
    pub params: Option<Span>,
    pub doc: Option<Rc<str>>,
    pub deprecated: Option<Rc<str>>,
}

impl Symbol {
    /// Its doc comment and any deprecation, as Markdown that is not defused yet.
    pub(crate) fn comment(&self) -> String {
        let warning = self.deprecated.as_ref().map(|why| format!("**Deprecated.** {why}"));
        let doc = self.doc.as_deref().map(crate::markdown::closed);
        Vec::from_iter(warning.into_iter().chain(doc)).join("\n\n")
    }

    /// Whether it is a function that has no name yet.
    pub fn is_draft(&self) -> bool {
        self.name.starts_with(DRAFT_NAME)
    }
}

#[derive(Default)]
pub struct Symbols {
    all: Vec<Symbol>,
    /// By where the checker says that their names start.
    by_place: HashMap<(FileId, u32), SymbolId>,
}

impl std::ops::Index<SymbolId> for Symbols {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id.0]
    }
}

/// Where the text of a name stands, without the `::` before it and what is attached after it.
pub fn bare_span(checker: &Checker, name: &Name) -> Span {
    let has_colons = checker.program.sources.text(name.span).starts_with("::");
    let start = name.span.start + if has_colons { 2 } else { 0 };
    Span { start, end: start + name.text.len() as u32, ..name.span }
}

fn span_of(names: &[Name]) -> Option<Span> {
    Some(names.first()?.span.to(names.last()?.span))
}

impl Symbols {
    /// All but the local ones.
    pub fn collect(checker: &Checker, index: &Index) -> Symbols {
        let mut symbols = Symbols::default();
        for (module, text) in &index.files {
            Collector { checker, symbols: &mut symbols, module: *module }.unit(&text.unit, None);
        }
        symbols
    }

    pub fn iter(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        self.all.iter().enumerate().map(|(index, symbol)| (SymbolId(index), symbol))
    }

    /// By the span of the name in its definition, as the checker has it.
    pub fn at(&self, place: Span) -> Option<SymbolId> {
        self.by_place.get(&(place.file, place.start)).copied()
    }

    pub fn member(&self, owner: SymbolId, name: &str) -> Option<SymbolId> {
        self[owner].members.iter().copied().find(|id| *self[*id].name == *name)
    }

    pub fn add(
        &mut self,
        checker: &Checker,
        module: ModuleId,
        name: &Name,
        kind: Kind,
    ) -> SymbolId {
        let (id, span) = (SymbolId(self.all.len()), bare_span(checker, name));
        self.by_place.entry((name.span.file, name.span.start)).or_insert(id);
        self.all.push(Symbol {
            name: name.text.clone(),
            kind,
            module,
            owner: None,
            members: Vec::new(),
            span,
            extent: name.span,
            types: None,
            params: span_of(&name.args),
            doc: None,
            deprecated: None,
        });
        id
    }

    pub fn restore(&mut self, restore: impl Fn(&mut Span) -> bool) {
        for Symbol { span, extent, types, params, .. } in &mut self.all {
            [span, extent].into_iter().chain(types).chain(params).for_each(|it| _ = restore(it));
        }
    }
}

struct Collector<'a> {
    checker: &'a Checker,
    symbols: &'a mut Symbols,
    module: ModuleId,
}

impl Collector<'_> {
    /// Its extent grows to hold its types and its members.
    fn add(
        &mut self,
        header: &Header,
        kind: Kind,
        types: Option<Span>,
        owner: Option<SymbolId>,
    ) -> SymbolId {
        let id = self.symbols.add(self.checker, self.module, &header.name, kind);
        let symbol = &mut self.symbols.all[id.0];
        (symbol.owner, symbol.types) = (owner, types);
        (symbol.doc, symbol.deprecated) = (header.preface.doc.clone(), header.deprecated.clone());
        owner.into_iter().for_each(|owner| self.symbols.all[owner.0].members.push(id));
        self.extend(id, types.unwrap_or(header.name.span));
        id
    }

    fn extend(&mut self, id: SymbolId, span: Span) {
        let Symbol { extent, owner, .. } = &mut self.symbols.all[id.0];
        (extent.start, extent.end) = (extent.start.min(span.start), extent.end.max(span.end));
        let (owner, extent) = (*owner, *extent);
        owner.into_iter().for_each(|owner| self.extend(owner, extent));
    }

    /// For what has a title in place of a name.
    fn add_titled(
        &mut self,
        title: String,
        kind: Kind,
        span: Span,
        owner: Option<SymbolId>,
    ) -> SymbolId {
        let header = Header {
            name: Name::plain(title.into(), span),
            preface: Default::default(),
            deprecated: None,
        };
        let id = self.add(&header, kind, None, owner);
        self.symbols.all[id.0].span = span;
        id
    }

    fn unit(&mut self, unit: &Unit, owner: Option<SymbolId>) {
        unit.items.iter().for_each(|item| self.item(item, unit, owner));
        for node in &unit.code {
            if let NodeKind::Const(header) = &node.kind {
                self.add(header, Kind::Constant, None, owner);
            }
        }
    }

    fn item(&mut self, item: &Item, unit: &Unit, owner: Option<SymbolId>) {
        match item {
            Item::Function { header, tuple, .. } | Item::Extern { header, tuple, .. } => {
                self.add(header, Kind::Function, Some(tuple.span), owner);
            }
            Item::Struct { header, tuple, fields } => {
                let id = self.add(header, Kind::Struct, Some(tuple.span), owner);
                for (field, ty) in fields.iter().zip(&tuple.inputs) {
                    let field = self.add(field, Kind::Field, None, Some(id));
                    self.symbols.all[field.0].types = Some(ty.span);
                }
            }
            Item::Union { header, tuple, variants } => {
                let id = self.add(header, Kind::Union, None, owner);
                self.extend(id, tuple.span);
                for variant in variants {
                    self.add(&variant.header, Kind::Variant, span_of(&variant.fields), Some(id));
                }
            }
            Item::Enum { header, variants } => {
                let id = self.add(header, Kind::Enum, None, owner);
                variants.iter().for_each(|it| _ = self.add(&it.0, Kind::Variant, None, Some(id)));
            }
            Item::ExternType { header, path_span, .. } => {
                self.add(header, Kind::ExternType, Some(*path_span), owner);
            }
            Item::Alias { header, target } => {
                _ = self.add(header, Kind::Alias, Some(target.span), owner)
            }
            Item::Trait { header, methods } => {
                let parents = unit.items.iter().find_map(|item| match item {
                    Item::Inher { name, parents } if name.text == header.name.text => {
                        span_of(parents)
                    }
                    _ => None,
                });
                let id = self.add(header, Kind::Trait, None, owner);
                self.symbols.all[id.0].types = parents;
                methods
                    .iter()
                    .for_each(|it| _ = self.add(&it.0, Kind::Method, Some(it.1.span), Some(id)));
            }
            Item::Impl { trait_name, target, methods } => {
                let title = format!("{} for {}", trait_name.text, target.text);
                let id = self.add_titled(title, Kind::Impl, trait_name.span, owner);
                self.symbols.all[id.0].types = Some(target.span);
                self.extend(id, target.span);
                for method in methods {
                    self.add(&method.header, Kind::MethodBody, Some(method.tuple.span), Some(id));
                }
            }
            Item::Module { header, unit } => {
                let Some(module) = self.checker.inline_module(self.module, &header.name.text)
                else {
                    return;
                };
                let id = self.add(header, Kind::Module(module), None, owner);
                unit.code.last().into_iter().for_each(|node| self.extend(id, node.span));
                Collector { checker: self.checker, symbols: self.symbols, module }
                    .unit(unit, Some(id));
            }
            Item::Test { suites, name, body, span, .. } => {
                let path = [&suites[..], std::slice::from_ref(name)].concat().join("::");
                let id = self.add_titled(format!("test {path}"), Kind::Test, *span, owner);
                self.extend(id, body.span);
            }
            Item::Inher { .. } | Item::Use { .. } | Item::Export { .. } | Item::Broken { .. } => {}
        }
    }
}
