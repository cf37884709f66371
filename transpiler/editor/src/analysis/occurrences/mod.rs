//! What each name in a program's files means.
//!
//! The checker answers for global names, and for those that depend on types. Local names are followed
//! here, as the checker never enters a block that nothing runs. It knows no stack.

mod code;
mod items;
mod types;

use super::symbols::{Kind, SymbolId, Symbols, bare_span};
use super::target::{Target, built_in_type, method_target, target_of};
use sl_frontend::check::{Checker, Finding, Index};
use sl_frontend::ir::ModuleId;
use sl_frontend::source::Span;
use sl_frontend::syntax::Name;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The word that completion puts in the place of the one that is being typed.
pub const CURSOR: &str = "__cursor";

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

    fn methods(&self, name: &str) -> Vec<Target> {
        let all = self.checker.methods_named(self.module, name).into_iter();
        all.filter_map(|it| method_target(self.checker, self.symbols, it)).collect()
    }
}
