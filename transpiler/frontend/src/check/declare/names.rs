//! What a name means in a module.

use super::{DeclId, Declarer};
use crate::collections::HashMap;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{AdtId, ModuleId, TraitId};
use crate::source::{FileId, Span};
use crate::syntax::{Header, Name};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Def {
    Function(DeclId),
    /// By the place of its name.
    Const(Span),
    Type(AdtId),
    Variant(AdtId, usize),
    Trait(TraitId),
    /// By its index among all aliases.
    Alias(usize),
    /// Its definition was refused, so its uses say nothing.
    Broken,
}

#[derive(Clone)]
pub struct Entry {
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
pub struct Scope {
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
    /// The words in the `let`s of its top-level code, which no function sees.
    pub loose_names: BTreeSet<Rc<str>>,
    /// Whether a `use` failed, which may be why a name is unknown.
    pub incomplete: bool,
}

impl Declarer<'_> {
    pub fn scope_mut(&mut self, module: ModuleId) -> &mut Scope {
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
}
