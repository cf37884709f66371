//! What a name means in a module.

use super::names::Entry;
use super::{Def, Definitions, Scope};
use crate::check::spelling::{choices, did_you_mean, similar, with_respelling};
use crate::check::wording::listed;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{AdtId, AdtKind, ModuleId, Program, TraitId};
use crate::source::Span;
use crate::syntax::Name;
use crate::words::{Role, StdTrait, Word};

/// Answers questions about names, and changes nothing.
#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub program: &'a Program,
    pub defs: &'a Definitions,
}

impl<'a> Resolver<'a> {
    /// The scopes that code in `module` sees, nearest first.
    fn visible_scopes(self, module: ModuleId) -> impl Iterator<Item = &'a Scope> {
        let (mut first, mut outer) = (Some(module), Vec::new());
        let own = std::iter::from_fn(move || {
            let scope = &self.defs.scopes[&first.take().or_else(|| outer.pop())?];
            outer.extend(scope.outer.iter().rev());
            Some(scope)
        });
        own.chain([&self.defs.scopes[&ModuleId::STANDARD]])
    }

    /// Finds a definition by its bare or qualified name. Built-in words and types are not among them.
    pub fn lookup(
        self,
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

    /// Whether the program gives the name no meaning, so that a built-in one holds.
    pub fn is_free(self, module: ModuleId, name: &str) -> bool {
        !self.is_method(module, name)
            && matches!(self.lookup(module, name, Span::default()), Ok(None))
    }

    fn only_import(
        self,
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
        self,
        module: ModuleId,
        owner: &str,
        member: &str,
        span: Span,
    ) -> Result<Option<Entry>, Diagnostic> {
        let as_type = self
            .lookup(module, owner, span)?
            .map(|it| Entry { def: super::unaliased(self, it.def), ..it });
        let used = self.visible_scopes(module).find_map(|scope| scope.used.get(owner));
        match (as_type, used) {
            (Some(entry @ Entry { def: Def::Type(id), .. }), _)
                if self.program[id].kind != AdtKind::Struct =>
            {
                let names = || self.program[id].variants.iter().map(|variant| &*variant.name);
                let Some(index) = self.variant_index(id, member) else {
                    let error =
                        Diagnostic::error(span, format!("`{owner}` has no variant `{member}`"));
                    let error =
                        with_respelling(error, &self.program.sources, (member, span), names());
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

    pub fn exported(self, module: ModuleId, name: &str, span: Span) -> Result<Entry, Diagnostic> {
        let scope = &self.defs.scopes[&module];
        if let Some(entry) = scope.exports.get(name) {
            return Ok(entry.clone());
        }
        Err(self.private_error(module, name, span).unwrap_or_else(|| {
            let message = format!("the module `{}` has no `{name}`", self.module_name(module));
            let names = || scope.exports.keys().map(|key| &**key);
            let error = Diagnostic::error(span, message).with_hints(did_you_mean(name, names()));
            with_respelling(error, &self.program.sources, (name, span), names())
        }))
    }

    fn private_error(self, module: ModuleId, name: &str, span: Span) -> Option<Diagnostic> {
        let entry = self.defs.scopes[&module].defs.get(name)?;
        let owner = self.module_name(module);
        let error = Diagnostic::error(span, format!("`{name}` is private to the module `{owner}`"));
        let error = error.with_note_at(entry.span, "it is defined here");
        Some(error.with_hint(format!("add `::{name} ::{owner} export` to that module")))
    }

    pub fn module_name(self, module: ModuleId) -> &'a str {
        self.program[module].path.last().map_or("", |name| name)
    }

    /// The names of the variants, if the definition is a union or an enum.
    pub fn variants_of(self, def: Def) -> impl Iterator<Item = &'a str> {
        let variants = match def {
            Def::Type(id) if self.program[id].kind != AdtKind::Struct => {
                &self.program[id].variants[..]
            }
            _ => &[],
        };
        variants.iter().map(|variant| &*variant.name)
    }

    /// Every name that is defined for code in `module`, with what it means.
    pub fn visible_names(self, module: ModuleId) -> Vec<(&'a str, Def)> {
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
    pub fn unknown(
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
        let meant = similar(text, candidates);
        let error = error.with_hints(did_you_mean(text, meant));
        Some(with_respelling(error, &self.program.sources, (text, name.span), meant))
    }

    /// Whether some struct has a field of this name.
    pub fn is_field(self, name: &str) -> bool {
        let structs = self.program.adts.iter().filter(|adt| adt.kind == AdtKind::Struct);
        structs.flat_map(|adt| &adt.variants[0].fields).any(|field| *field.name == *name)
    }

    /// A struct has one variant, with the struct's name.
    pub fn variant_index(self, id: AdtId, name: &str) -> Option<usize> {
        self.defs.variants.get(&id)?.get(name).copied()
    }

    /// Whether Rust code outside the program may use a function or constant of this name.
    pub fn is_exported(self, module: ModuleId, name: &str) -> bool {
        module == ModuleId::ROOT || self.defs.scopes[&module].exports.contains_key(name)
    }

    /// The error or warning for a function, a constant or a struct that has an operator's name.
    pub fn operator_clash(self, module: ModuleId, name: &Name) -> Option<Diagnostic> {
        let text = &name.text;
        let refusal = |what: String| {
            Diagnostic::error(
                name.span,
                format!("`{text}` is {what}, so nothing else can have that name"),
            )
        };
        if let Some((owner, index)) = self.methods_named(module, text).first() {
            let owner = &self.program[*owner];
            let error = refusal(format!("a method of the trait `{}`", owner.name));
            return Some(
                error.with_note_at(owner.methods[*index].span, "the method is declared here"),
            );
        }
        match Word::named(text)?.entry().role {
            Role::Library => None,
            Role::Method(StdTrait::Math) => {
                let message = format!("this definition hides the built-in operator `{text}`");
                Some(Diagnostic::warning(Lint::ShadowedOperator, name.span, message))
            }
            Role::Operator | Role::Method(StdTrait::Stackable | StdTrait::Implementable) => {
                Some(refusal("a built-in operator".into()))
            }
            Role::Method(owner) => {
                let hint =
                    format!("to give it a meaning for your type, implement `{}`", owner.name());
                Some(refusal("a built-in operator".into()).with_hint(hint))
            }
        }
    }

    pub fn with_trait_note(self, error: Diagnostic, id: TraitId) -> Diagnostic {
        match (id.standard(), &self.program[id]) {
            (Some(_), _) => error,
            (None, own) => error.with_note_at(own.span, format!("`{}` is defined here", own.name)),
        }
    }
}
