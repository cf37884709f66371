//! What each name in a program's files means.
//!
//! The checker answers for global names, and for those that depend on types. Local names are followed
//! here, as the checker never enters a block that nothing runs. It knows no stack.

use super::symbols::{Kind, SymbolId, Symbols, bare_span};
use sl_frontend::check::{Checker, Definition, Finding, Index, Named, looks_like_parameter};
use sl_frontend::ir::{AdtId, AdtKind, ModuleId, TraitId};
use sl_frontend::source::{FileId, Span};
use sl_frontend::syntax::{self, Block, Item, Name, Node, NodeKind, Pattern, Tuple, Unit};
use sl_frontend::words::{StdTrait, TYPES, Word};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The word that completion puts in the place of the one that is being typed.
pub const CURSOR: &str = "__cursor";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Symbol(SymbolId),
    /// A module that is a file.
    File(FileId),
    Word(Word),
    /// A built-in type or a part of one, by its index in the table.
    Type(usize),
    Trait(StdTrait),
}

/// One name, or one part of a qualified name. In generic code one place may have several.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub span: Span,
    pub target: Target,
}

/// Adds the local symbols. Also gives those that hold at [`CURSOR`].
pub fn find(
    checker: &Checker,
    index: &Index,
    symbols: &mut Symbols,
) -> (Vec<Occurrence>, Vec<SymbolId>) {
    let mut findings = HashMap::<Span, Vec<&Finding>>::new();
    for (span, finding) in index.findings.iter().filter(|it| !matches!(it.1, Finding::Binding(_))) {
        findings.entry(*span).or_default().push(finding);
    }
    let mut modules =
        HashMap::from_iter(index.files.iter().map(|it| (it.0, Target::File(it.1.file))));
    let mut found = Vec::new();
    for (id, symbol) in symbols.iter() {
        if let Kind::Module(module) = symbol.kind {
            modules.insert(module, Target::Symbol(id));
        }
        if !matches!(symbol.kind, Kind::Impl | Kind::MethodBody | Kind::Test) {
            found.push(Occurrence { span: symbol.span, target: Target::Symbol(id) });
        }
    }
    let (locals, params, at_cursor, seen_hooks) = Default::default();
    let module = ModuleId::ROOT;
    let mut walk = Walk {
        checker,
        symbols,
        findings,
        modules,
        module,
        locals,
        params,
        found,
        at_cursor,
        seen_hooks,
    };
    index.files.iter().for_each(|(module, text)| walk.unit(*module, &text.unit));
    let Walk { mut found, at_cursor, .. } = walk;
    found.sort_by_key(|it| it.span);
    found.dedup();
    (found, at_cursor)
}

pub fn built_in_type(name: &str) -> Option<Target> {
    TYPES.iter().position(|it| it.names.contains(&name)).map(Target::Type)
}

pub fn target_of(checker: &Checker, symbols: &Symbols, named: Named) -> Option<Target> {
    let program = &checker.program;
    match named {
        Named::Type(id) | Named::Variant(id, _) if id.is_standard() => {
            built_in_type(&program[id].name)
        }
        Named::At(place) => symbols.at(place).map(Target::Symbol),
        Named::Type(id) => symbols.at(program[id].span).map(Target::Symbol),
        Named::Variant(id, index) => {
            let owner = symbols.at(program[id].span)?;
            symbols.member(owner, &program[id].variants[index].name).map(Target::Symbol)
        }
        Named::Trait(id) => match id.standard() {
            // `String` is a trait too, but in a signature it is the type.
            Some(standard) => built_in_type(standard.name()).or(Some(Target::Trait(standard))),
            None => symbols.at(program[id].span).map(Target::Symbol),
        },
    }
}

pub fn method_target(
    checker: &Checker,
    symbols: &Symbols,
    (id, index): (TraitId, usize),
) -> Option<Target> {
    symbols.at(checker.program[id].methods[index].span).map(Target::Symbol)
}

struct Walk<'a> {
    checker: &'a Checker,
    symbols: &'a mut Symbols,
    findings: HashMap<Span, Vec<&'a Finding>>,
    modules: HashMap<ModuleId, Target>,
    module: ModuleId,
    /// Innermost last.
    locals: Vec<SymbolId>,
    /// The type parameters of the definition at hand. Each gets its symbol where it first stands.
    params: Vec<(Rc<str>, Option<SymbolId>)>,
    found: Vec<Occurrence>,
    at_cursor: Vec<SymbolId>,
    seen_hooks: HashSet<Span>,
}

impl<'a> Walk<'a> {
    fn add(&mut self, span: Span, targets: impl IntoIterator<Item = Target>) {
        self.found.extend(targets.into_iter().map(|target| Occurrence { span, target }));
    }

    fn bare(&self, name: &Name) -> Span {
        bare_span(self.checker, name)
    }

    /// Each part of a qualified name, with the text up to its end.
    fn parts<'n>(&self, name: &'n Name) -> Vec<(Span, &'n str)> {
        let (whole, mut start) = (self.bare(name), 0);
        let part = |text: &str| {
            let (from, to) = (start, start + text.len());
            start = to + 2;
            let span =
                Span { start: whole.start + from as u32, end: whole.start + to as u32, ..whole };
            (span, &name.text[..to])
        };
        name.text.split("::").map(part).collect()
    }

    fn global(&self, name: &str) -> Option<Target> {
        target_of(self.checker, self.symbols, self.checker.lookup(self.module, name)?)
    }

    fn kind(&self, target: Target) -> Option<Kind> {
        if let Target::Symbol(id) = target { Some(self.symbols[id].kind) } else { None }
    }

    fn is_type_or_trait(&self, target: &Target) -> bool {
        self.kind(*target).is_none_or(|kind| kind.is_type() || kind == Kind::Trait)
    }

    fn findings(&self, span: Span) -> Vec<&'a Finding> {
        self.findings.get(&span).cloned().unwrap_or_default()
    }

    /// A name that can only be a definition's, with the modules or the type before it.
    fn path(&mut self, name: &Name) {
        let parts = self.parts(name);
        for (index, &(span, text)) in parts.iter().enumerate() {
            let module = || {
                let used = self.checker.used_modules(self.module).find(|it| it.0 == text);
                let id = used
                    .map(|it| it.1)
                    .or_else(|| self.checker.inline_module(self.module, text))?;
                self.modules.get(&id).copied()
            };
            let target = match self.global(text) {
                last if index + 1 == parts.len() => last.or_else(|| built_in_type(text)),
                owner => owner
                    .filter(|it| self.is_type_or_trait(it) && self.kind(*it) != Some(Kind::Struct))
                    .or_else(module),
            };
            self.add(span, target);
        }
    }

    fn unit(&mut self, module: ModuleId, unit: &Unit) {
        let outer = std::mem::replace(&mut self.module, module);
        for item in &unit.items {
            self.params.clear();
            self.item(item);
        }
        self.params.clear();
        self.code(&unit.code, true);
        self.module = outer;
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Function { header, tuple, body } => {
                self.signature(&header.name, tuple);
                self.code(&body.nodes, false);
            }
            Item::Extern { header, tuple, .. } | Item::Struct { header, tuple, .. } => {
                self.signature(&header.name, tuple);
            }
            Item::Union { header, tuple, variants } => {
                self.signature(&header.name, tuple);
                variants.iter().for_each(|variant| self.types(&variant.fields));
            }
            Item::Alias { header, target } => {
                self.parameters(&header.name);
                self.ty(target);
            }
            Item::Inher { name, parents } => {
                for name in parents.iter().chain([name]) {
                    self.path(name);
                    self.types(&name.args);
                }
            }
            Item::Trait { header, methods } => {
                self.parameters(&header.name);
                methods.iter().for_each(|(method, tuple)| self.signature(&method.name, tuple));
            }
            Item::Impl { trait_name, target, methods } => {
                self.types(std::slice::from_ref(target));
                self.ty(trait_name);
                for method in methods {
                    self.implemented(trait_name, &method.header.name);
                    self.signature(&method.header.name, &method.tuple);
                    self.code(&method.body.nodes, false);
                }
            }
            Item::Use { path, alias } => {
                let last = self.import(path);
                alias.iter().for_each(|alias| self.add(self.bare(alias), last));
            }
            Item::Export { name, module } => {
                self.path(name);
                if self.global(&name.text).is_none() {
                    self.add(self.bare(name), self.methods(&name.text));
                }
                let own = self.modules.get(&self.module).copied();
                self.parts(module).last().into_iter().for_each(|part| self.add(part.0, own));
            }
            Item::Module { header, unit } => {
                let inner = self.checker.inline_module(self.module, &header.name.text);
                inner.into_iter().for_each(|module| self.unit(module, unit));
            }
            Item::Test { body, hooks, .. } => {
                // Each test of a suite has its hooks, which must get their names only once.
                for block in hooks.setups.iter().chain(&hooks.teardowns).chain([body]) {
                    if self.seen_hooks.insert(block.span) {
                        self.code(&block.nodes, false);
                    }
                }
            }
            Item::Enum { .. } | Item::ExternType { .. } | Item::Broken { .. } => {}
        }
    }

    /// Gives what the path leads to.
    fn import(&mut self, path: &Name) -> Option<Target> {
        let (mut module, taken) = self.checker.module_of_use(path.span)?;
        let parts = self.parts(path);
        let mut target = self.modules.get(&module).copied();
        self.add(parts[taken - 1].0, target);
        for &(span, _) in &parts[taken..] {
            let name = self.checker.program.sources.text(span);
            target = match self.checker.inline_module(module, name) {
                Some(inner) => {
                    module = inner;
                    self.modules.get(&inner).copied()
                }
                None => {
                    let (_, named) = self.checker.exports(module).find(|it| it.0 == name)?;
                    target_of(self.checker, self.symbols, named)
                }
            };
            self.add(span, target);
        }
        target
    }

    fn methods(&self, name: &str) -> Vec<Target> {
        let all = self.checker.methods_named(self.module, name).into_iter();
        all.filter_map(|it| method_target(self.checker, self.symbols, it)).collect()
    }

    /// An `impl` may also give the methods of its trait's parents.
    fn implemented(&mut self, trait_name: &Name, method: &Name) {
        let Some(Named::Trait(id)) = self.checker.lookup(self.module, &trait_name.text) else {
            return;
        };
        let mut traits = vec![id];
        for next in 0.. {
            let Some(&id) = traits.get(next) else { return };
            let own = &self.checker.program[id];
            if let Some(index) = own.methods.iter().position(|it| it.name == method.text) {
                let target = match id.standard() {
                    Some(_) => Word::named(&method.text).map(Target::Word),
                    None => method_target(self.checker, self.symbols, (id, index)),
                };
                return self.add(method.span, target);
            }
            let parents = Vec::from_iter(
                own.parents.iter().map(|it| it.id).filter(|it| !traits.contains(it)),
            );
            traits.extend(parents);
        }
    }

    fn parameters(&mut self, defined: &Name) {
        self.params.extend(defined.args.iter().map(|param| (param.text.clone(), None)));
        self.types(&defined.args);
    }

    fn signature(&mut self, defined: &Name, tuple: &Tuple) {
        self.parameters(defined);
        self.declare_bounded(&tuple.outputs);
        self.types(&tuple.inputs);
        self.types(&tuple.outputs);
    }

    /// A name with a bound is a parameter, also where it stands before that.
    fn declare_bounded(&mut self, names: &[Name]) {
        for name in names {
            self.params.extend(name.annotation.as_ref().map(|_| (name.text.clone(), None)));
            self.declare_bounded(&name.args);
        }
    }

    fn types(&mut self, names: &[Name]) {
        self.declare_bounded(names);
        names.iter().for_each(|name| self.ty(name));
    }

    fn ty(&mut self, name: &Name) {
        let text = &*name.text;
        let mut param = self.params.iter().position(|it| it.0 == name.text);
        if param.is_none()
            && text != "Self"
            && looks_like_parameter(text)
            && self.global(text).is_none()
        {
            param = Some(self.params.len());
            self.params.push((name.text.clone(), None));
        }
        match param {
            _ if !text.starts_with(syntax::is_name_start) || text == "Self" => {}
            Some(index) => {
                let new = || self.symbols.add(self.checker, self.module, name, Kind::TypeParameter);
                let id = *self.params[index].1.get_or_insert_with(new);
                self.add(self.bare(name), [Target::Symbol(id)]);
            }
            // A function doesn't hide the built-in type of its name.
            None if self.global(text).is_some_and(|it| !self.is_type_or_trait(&it)) => {
                self.add(self.bare(name), built_in_type(text));
            }
            None => self.path(name),
        }
        self.attached(name);
    }

    fn attached(&mut self, name: &Name) {
        name.args.iter().chain(name.annotation.as_deref()).for_each(|it| self.ty(it));
    }

    fn local(&self, name: &str) -> Option<SymbolId> {
        self.locals.iter().rfind(|id| *self.symbols[**id].name == *name).copied()
    }

    fn bind(&mut self, name: &Name) {
        let id = self.symbols.add(self.checker, self.module, name, Kind::Local);
        self.locals.push(id);
        self.add(self.bare(name), [Target::Symbol(id)]);
    }

    /// Whether the word at this index is the built-in one of this name.
    fn is_built_in(&self, nodes: &[Node], index: usize, name: &str) -> bool {
        nodes.get(index).and_then(Node::plain_word) == Some(name)
            && self.local(name).is_none()
            && self.checker.lookup(self.module, name).is_none()
    }

    /// The constants of the top level are global.
    fn code(&mut self, nodes: &[Node], is_top_level: bool) {
        let (outer, mut starts_part) = (self.locals.len(), true);
        for (index, node) in nodes.iter().enumerate() {
            // A constant holds in all the code between two `let`s.
            if starts_part && !is_top_level {
                for later in index..nodes.len() {
                    match &nodes[later].kind {
                        NodeKind::Const(header) => self.bind(&header.name),
                        _ if self.is_built_in(nodes, later, "let") => break,
                        _ => {}
                    }
                }
            }
            starts_part = self.is_built_in(nodes, index, "let");
            match &node.kind {
                NodeKind::Block(block) if self.is_built_in(nodes, index + 1, "let") => {
                    let first = self.locals.len();
                    let patterns = syntax::parse_patterns(&block.nodes).unwrap_or_default();
                    patterns.iter().for_each(|pattern| self.pattern(pattern, first));
                }
                NodeKind::Block(block) if self.is_built_in(nodes, index + 1, "match") => {
                    self.arms(block)
                }
                NodeKind::Block(block) => self.code(&block.nodes, false),
                NodeKind::Array(inside, ty) => {
                    self.code(inside, false);
                    ty.iter().for_each(|ty| self.ty(ty));
                }
                NodeKind::Word(name) => self.word(name),
                NodeKind::Ident(name) => self.identifier(name, &nodes[index + 1..]),
                NodeKind::Tuple(tuple) => {
                    [&tuple.inputs, &tuple.outputs].into_iter().for_each(|it| self.types(it))
                }
                NodeKind::Int(_, Some(ty)) | NodeKind::Float(_, Some(ty)) => self.ty(ty),
                _ => {}
            }
        }
        self.locals.truncate(outer);
    }

    fn word(&mut self, name: &Name) {
        let text = &*name.text;
        self.attached(name);
        if text == CURSOR {
            self.at_cursor.clone_from(&self.locals);
        }
        if let Some(id) = self.local(text) {
            return self.add(self.bare(name), [Target::Symbol(id)]);
        } else if text.contains("::") {
            return self.path(name);
        }
        let global = self.global(text);
        let is_word =
            |it: &Target| !self.is_type_or_trait(it) || self.kind(*it) == Some(Kind::Struct);
        if let Some(target) = global.filter(is_word) {
            return self.add(self.bare(name), [target]);
        }
        let mut targets = self.methods(text);
        if !targets.is_empty() {
            let run = |finding: &Finding| match *finding {
                Finding::Method(Definition::At(place)) => {
                    self.symbols.at(place).map(Target::Symbol)
                }
                Finding::Method(Definition::BuiltIn(word)) => Some(Target::Word(word)),
                _ => None,
            };
            let known = Vec::from_iter(self.findings(name.span).into_iter().filter_map(run));
            targets = if known.is_empty() { targets } else { known };
        }
        let otherwise = || Word::named(text).map(Target::Word).or(global);
        let otherwise = targets.is_empty().then(otherwise).flatten();
        self.add(self.bare(name), targets.into_iter().chain(otherwise));
    }

    /// The only member of this kind and name, for code whose types are not known.
    fn only_member(&self, kind: Kind, name: &str) -> Option<Target> {
        let mut all = self.symbols.iter().filter(|(_, it)| it.kind == kind && *it.name == *name);
        all.next().filter(|_| all.next().is_none()).map(|(id, _)| Target::Symbol(id))
    }

    fn field(&self, id: AdtId, name: &str) -> Option<Target> {
        match target_of(self.checker, self.symbols, Named::Type(id))? {
            Target::Symbol(owner) => self.symbols.member(owner, name).map(Target::Symbol),
            built_in => Some(built_in),
        }
    }

    fn identifier(&mut self, name: &Name, after: &[Node]) {
        let field = |finding: &Finding| match finding {
            Finding::Field(id, _) => self.field(*id, &name.text),
            _ => None,
        };
        let fields = Vec::from_iter(self.findings(name.span).into_iter().filter_map(field));
        let word = |ahead: usize| after.get(ahead).and_then(Node::plain_word);
        if !fields.is_empty() {
            self.add(self.bare(name), fields);
        } else if matches!(word(0), Some("get" | "set")) || word(1) == Some("modify") {
            self.add(self.bare(name), self.only_member(Kind::Field, &name.text));
        } else if self.global(&name.text).is_some_and(|it| self.is_type_or_trait(&it)) {
            // For `implements`, or to compare with the answer of `type_of`.
            self.ty(name);
        }
    }

    fn arms(&mut self, block: &Block) {
        for arm in syntax::parse_arms(block).unwrap_or_default() {
            let first = self.locals.len();
            self.pattern(&arm.pattern, first);
            arm.guard.iter().chain([&arm.body]).for_each(|it| self.code(&it.nodes, false));
            self.locals.truncate(first);
        }
    }

    /// The locals from `first` on are its own, which its other alternatives bind again.
    fn pattern(&mut self, pattern: &Pattern, first: usize) {
        match pattern {
            Pattern::Name(name, _) if name.text.contains("::") => self.path(name),
            Pattern::Name(name, fields) if &*name.text != "_" => {
                let variant = |finding: &Finding| match *finding {
                    Finding::Variant(id, index)
                        if self.checker.program[id].kind != AdtKind::Struct =>
                    {
                        target_of(self.checker, self.symbols, Named::Variant(id, index))
                    }
                    _ => None,
                };
                let mut targets =
                    Vec::from_iter(self.findings(name.span).into_iter().filter_map(variant));
                if targets.is_empty()
                    && fields.is_none()
                    && !name.text.starts_with(char::is_uppercase)
                {
                    match self.local(&name.text).filter(|id| self.locals[first..].contains(id)) {
                        Some(id) => targets.push(Target::Symbol(id)),
                        None => self.bind(name),
                    }
                } else if targets.is_empty() {
                    let variant = || self.only_member(Kind::Variant, &name.text);
                    targets.extend(
                        self.global(&name.text)
                            .or_else(variant)
                            .or_else(|| built_in_type(&name.text)),
                    );
                }
                self.add(self.bare(name), targets);
            }
            Pattern::Literal(Node { kind: NodeKind::Ident(name), .. }) => {
                self.identifier(name, &[])
            }
            _ => {}
        }
        pattern.parts().iter().for_each(|part| self.pattern(part, first));
    }
}
