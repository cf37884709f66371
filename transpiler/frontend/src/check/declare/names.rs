//! What a name means in a module.

use super::{Checker, DeclId};
use crate::check::spelling::{choices, did_you_mean};
use crate::check::wording::listed;
use crate::collections::HashMap;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{AdtId, AdtKind, ModuleId, TraitId};
use crate::source::{FileId, Span};
use crate::syntax::{Header, Name};
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::check) enum Def {
    Function(DeclId),
    /// By the place of its name.
    Const(Span),
    Type(AdtId),
    Variant(AdtId, usize),
    Trait(TraitId),
    /// Its definition was refused, so its uses say nothing.
    Broken,
}

#[derive(Clone)]
pub(in crate::check) struct Entry {
    pub def: Def,
    pub span: Span,
    pub deprecated: Option<Rc<str>>,
}

impl Entry {
    pub fn broken(span: Span) -> Self {
        Entry { def: Def::Broken, span, deprecated: None }
    }

    /// The warning for a use of this definition, if it is deprecated.
    pub fn deprecation(&self, used: &Name) -> Option<Diagnostic> {
        let message = format!("`{}` is deprecated: {}", used.text, self.deprecated.as_ref()?);
        Some(Diagnostic::warning(Lint::Deprecated, used.span, message))
    }
}

#[derive(Clone, Default)]
pub(in crate::check) struct Scope {
    pub file: FileId,
    pub defs: HashMap<Rc<str>, Entry>,
    pub exports: BTreeMap<Rc<str>, Entry>,
    /// Each with the module that it comes from.
    pub imports: HashMap<Rc<str>, Vec<(Entry, ModuleId)>>,
    /// The modules that it uses, by the names that qualify their items.
    pub used: BTreeMap<Rc<str>, Vec<ModuleId>>,
    pub inline: HashMap<Rc<str>, ModuleId>,
    /// For a text given to `eval` or the REPL: where else it looks.
    pub outer: Vec<ModuleId>,
    /// Whether it is an entry of the REPL, whose definitions replace earlier ones.
    pub is_entry: bool,
    /// The methods that such an entry declares. Outer scopes are not searched for their names.
    pub hidden: Vec<Rc<str>>,
    /// Whether a `use` failed, which may be why a name is unknown.
    pub incomplete: bool,
}

impl Checker {
    pub(in crate::check) fn scope_mut(&mut self, module: ModuleId) -> &mut Scope {
        self.defs.scopes.entry(module).or_default()
    }

    pub(super) fn define(&mut self, module: ModuleId, header: &Header, def: Def) {
        let name = &header.name;
        let earlier = self.defs.scopes[&module].defs.get(&name.text);
        if let Some(earlier) = earlier.filter(|entry| entry.def != Def::Broken) {
            let (first, second) = (earlier.span.min(name.span), earlier.span.max(name.span));
            let error = Diagnostic::error(second, format!("`{}` is defined twice", name.text));
            let error = error.with_note_at(first, "the first definition is here");
            return self.refuse(error);
        }
        let entry = Entry { def, span: name.span, deprecated: header.deprecated.clone() };
        self.scope_mut(module).defs.insert(name.text.clone(), entry);
    }

    /// The scopes that code in `module` sees, nearest first.
    fn visible_scopes(&self, module: ModuleId) -> impl Iterator<Item = &Scope> {
        let (mut first, mut outer) = (Some(module), Vec::new());
        let own = std::iter::from_fn(move || {
            let scope = &self.defs.scopes[&first.take().or_else(|| outer.pop())?];
            outer.extend(scope.outer.iter().rev());
            Some(scope)
        });
        own.chain([&self.defs.scopes[&ModuleId::STANDARD]])
    }

    /// Finds a definition by its bare or qualified name. Built-in words and types are not among them.
    pub(in crate::check) fn lookup(
        &self,
        module: ModuleId,
        text: &str,
        span: Span,
    ) -> Result<Option<Entry>, Diagnostic> {
        // Setting up the search for `::` takes longer than finding a bare name.
        let parts = text.bytes().any(|byte| byte == b':').then(|| text.rsplit_once("::"));
        if let Some(Some((owner, member))) = parts {
            return self.lookup_member(module, owner, member, span);
        }
        for scope in self.visible_scopes(module) {
            if let Some(entry) = scope.defs.get(text) {
                return Ok(Some(entry.clone()));
            }
            if let Some(imports) = scope.imports.get(text) {
                return self.only_import(text, span, imports).map(Some);
            }
            if scope.hidden.iter().any(|name| **name == *text) {
                break;
            }
        }
        Ok(None)
    }

    fn only_import(
        &self,
        text: &str,
        span: Span,
        imports: &[(Entry, ModuleId)],
    ) -> Result<Entry, Diagnostic> {
        if let [(entry, _)] = imports {
            return Ok(entry.clone());
        }
        let modules = || imports.iter().map(|(_, module)| self.module_name(*module));
        let message = format!("`{text}` comes from several modules: {}", listed(modules()));
        let choices = listed(modules().map(|module| format!("{module}::{text}")));
        let error = Diagnostic::error(span, message).with_hint(format!("write one of {choices}"));
        Err(imports
            .iter()
            .fold(error, |error, (entry, _)| error.with_note_at(entry.span, "one is defined here")))
    }

    fn lookup_member(
        &self,
        module: ModuleId,
        owner: &str,
        member: &str,
        span: Span,
    ) -> Result<Option<Entry>, Diagnostic> {
        let as_type = self.lookup(module, owner, span)?;
        let used = self.visible_scopes(module).find_map(|scope| scope.used.get(owner));
        match (as_type, used) {
            (Some(entry @ Entry { def: Def::Type(id), .. }), _)
                if self.program[id].kind != AdtKind::Struct =>
            {
                let names = || self.program[id].variants.iter().map(|variant| &*variant.name);
                let Some(index) = self.variant_index(id, member) else {
                    let error =
                        Diagnostic::error(span, format!("`{owner}` has no variant `{member}`"));
                    return Err(error.with_hint(choices(member, "variants", names())));
                };
                Ok(Some(Entry { def: Def::Variant(id, index), ..entry }))
            }
            (_, Some(modules)) => {
                let exported = |id: &ModuleId| Some((self.exported(*id, member, span).ok()?, *id));
                let found: Vec<_> = modules.iter().filter_map(exported).collect();
                if found.is_empty() {
                    return self.exported(modules[0], member, span).map(Some);
                }
                self.only_import(member, span, &found).map(Some)
            }
            (broken @ Some(Entry { def: Def::Broken, .. }), _) => Ok(broken),
            _ => Ok(None),
        }
    }

    pub(super) fn exported(
        &self,
        module: ModuleId,
        name: &str,
        span: Span,
    ) -> Result<Entry, Diagnostic> {
        let scope = &self.defs.scopes[&module];
        if let Some(entry) = scope.exports.get(name) {
            return Ok(entry.clone());
        }
        Err(self.private_error(module, name, span).unwrap_or_else(|| {
            let message = format!("the module `{}` has no `{name}`", self.module_name(module));
            let hint = did_you_mean(name, scope.exports.keys().map(|key| &**key));
            Diagnostic::error(span, message).with_hints(hint)
        }))
    }

    fn private_error(&self, module: ModuleId, name: &str, span: Span) -> Option<Diagnostic> {
        let entry = self.defs.scopes[&module].defs.get(name)?;
        let owner = self.module_name(module);
        let error = Diagnostic::error(span, format!("`{name}` is private to the module `{owner}`"));
        let error = error.with_note_at(entry.span, "it is defined here");
        Some(error.with_hint(format!("add `::{name} ::{owner} export` to that module")))
    }

    pub(in crate::check) fn module_name(&self, module: ModuleId) -> &str {
        self.program[module].path.last().map_or("", |name| name)
    }

    /// The names of the variants, if the definition is a union or an enum.
    pub(in crate::check) fn variants_of(&self, def: Def) -> impl Iterator<Item = &str> {
        let variants = match def {
            Def::Type(id) if self.program[id].kind != AdtKind::Struct => {
                &self.program[id].variants[..]
            }
            _ => &[],
        };
        variants.iter().map(|variant| &*variant.name)
    }

    /// Every name that is defined for code in `module`, with what it means.
    pub(in crate::check) fn visible_names(&self, module: ModuleId) -> Vec<(&str, Def)> {
        let mut names = Vec::new();
        for scope in self.visible_scopes(module) {
            names.extend(scope.defs.iter().map(|(name, entry)| (&**name, entry.def)));
            names.extend(scope.imports.iter().map(|(name, all)| (&**name, all[0].0.def)));
        }
        names.sort_by_key(|(name, _)| *name);
        names.dedup_by_key(|(name, _)| *name);
        names
    }

    /// The error for a name that means nothing, where `what` was expected. There is none if a
    /// failed `use` may be the cause.
    pub(in crate::check) fn unknown<'a>(
        &'a self,
        module: ModuleId,
        what: &str,
        name: &Name,
        others: impl IntoIterator<Item = &'a str>,
    ) -> Option<Diagnostic> {
        const SPELLCHECKED_NAMES: usize = 5000;
        let text = &*name.text;
        if self.visible_scopes(module).any(|scope| scope.incomplete) {
            return None;
        }
        let error = Diagnostic::error(name.span, format!("unknown {what} `{text}`"));
        let scope = &self.defs.scopes[&module];
        let nearby = scope.used.values().flatten().chain(scope.inline.values());
        if let Some(owner) = nearby.filter(|id| self.defs.scopes[id].defs.contains_key(text)).min()
        {
            if !self.defs.scopes[owner].exports.contains_key(text) {
                return self.private_error(*owner, text, name.span);
            }
            let owner = self.module_name(*owner);
            return Some(error.with_hint(format!("`::{owner} use` brings it in")));
        }
        let own = if scope.defs.len() < SPELLCHECKED_NAMES {
            self.visible_names(module)
        } else {
            Vec::new()
        };
        let candidates = own.into_iter().map(|(name, _)| name).chain(others);
        Some(error.with_hints(did_you_mean(text, candidates)))
    }
}
