//! Definitions of the REPL that replace earlier ones.
//!
//! A name is simply found in the nearest scope. Methods and `impl`s are global, though, and an old
//! function may be checked again, so each trait and type is current for a range of modules. Their ids
//! grow with each entry.

use super::{Declarer, Def, Resolver};
use crate::collections::HashMap;
use crate::ir::{AdtId, AdtKind, ModuleId, TraitId, Ty};
use std::ops::Range;
use std::rc::Rc;

const ALWAYS: Range<u32> = 0..u32::MAX;

/// For the traits and types that replace one or have been replaced.
#[derive(Clone, Default)]
pub struct Lifespans(HashMap<Def, Range<u32>>);

impl Lifespans {
    fn is_current(&self, def: Def, module: ModuleId) -> bool {
        self.0.get(&def).is_none_or(|span| span.contains(&module.0))
    }

    fn replace(&mut self, old: Def, new: Def, entry: ModuleId) {
        let old = self.0.entry(old).or_insert(ALWAYS);
        old.end = old.end.min(entry.0);
        self.0.entry(new).or_insert(ALWAYS).start = entry.0;
    }
}

impl Declarer<'_> {
    /// Lets what an entry has named, also in its modules, take the place of what has that name.
    pub(super) fn replace_earlier(&mut self, entry: ModuleId) {
        let program = &self.program;
        let traits = program.traits.iter().zip(0..);
        let traits = traits.map(|(it, id)| (Def::Trait(TraitId(id)), it.module, &it.name));
        let types = program.adts.iter().zip(0..).filter(|(it, _)| it.kind != AdtKind::Code);
        let types = types.map(|(it, id)| (Def::Type(AdtId(id)), it.module, &it.name));
        let (new, old): (Vec<_>, Vec<_>) = traits
            .chain(types)
            .filter(|it| it.1 != ModuleId::STANDARD)
            .partition(|it| it.1 >= entry);
        let mut methods: Vec<Rc<str>> = Vec::new();
        for (def, module, name) in new {
            for (earlier, _, _) in
                old.iter().filter(|it| it.2 == name && program[it.1].path == program[module].path)
            {
                self.defs.lifespans.replace(*earlier, def, entry);
            }
            if let Def::Trait(id) = def {
                methods.extend(program[id].methods.iter().map(|method| method.name.clone()));
            }
        }
        self.scope_mut(entry).hidden.extend(methods);
    }
}

impl<'a> Resolver<'a> {
    /// The methods of this name that code in `module` can call.
    pub fn methods_named(self, module: ModuleId, name: &str) -> Vec<(TraitId, usize)> {
        let all = self.defs.methods.get(name).into_iter().flatten().copied();
        all.filter(|it| self.defs.lifespans.is_current(Def::Trait(it.0), module)).collect()
    }

    pub fn is_method(self, module: ModuleId, name: &str) -> bool {
        !self.methods_named(module, name).is_empty()
    }

    /// The target of the trait's `impl`, if code in `module` knows of just one.
    pub fn only_target(self, id: TraitId, module: ModuleId) -> Option<&'a Ty> {
        let is_replaced = |ty: &Ty| {
            ty.adt_id()
                .or(ty.extern_id())
                .is_some_and(|id| !self.defs.lifespans.is_current(Def::Type(id), module))
        };
        let targets = self.defs.traits[&id].impls().map(|index| &self.defs.impls[index].target);
        let mut current = targets.filter(|ty| !ty.mentions(&is_replaced));
        current.next().filter(|_| current.next().is_none())
    }
}
