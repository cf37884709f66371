//! What was checked for `eval` and for words on `Any`, and the bound on how much of it is kept.
//!
//! The checker's tables otherwise only grow. A text can leave them if nothing refers to it, which
//! holds if all that it added is its source, its scope and its function. So one stays that defines
//! something, makes a block a value, has a site of its own or is the first to need a specialisation.

use super::{Checker, Record};
use crate::collections::{HashMap, HashSet};
use crate::ir::{Body, FnId, ModuleId, SiteId, Ty};
use crate::limits::EVAL_TEXTS;
use crate::source::FileId;

pub(super) type Key = (SiteId, String, Vec<Ty>);

#[derive(Default)]
pub(super) struct TextCache {
    pub functions: HashMap<Key, FnId>,
    /// The texts that nothing refers to, oldest first.
    evictable: Vec<Footprint>,
}

/// The lengths of the checker's tables.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Footprint {
    files: usize,
    modules: usize,
    functions: usize,
    /// All the others that can name a text.
    others: [usize; 9],
}

impl Footprint {
    pub fn of(checker: &Checker) -> Footprint {
        let Checker { program, defs, sites, constants, closures, .. } = checker;
        Footprint {
            files: program.sources.files.len(),
            modules: program.modules.len(),
            functions: program.functions.len(),
            others: [
                program.adts.len(),
                program.traits.len(),
                program.impls.len(),
                program.constants.len(),
                defs.decls.len(),
                defs.uses.len(),
                sites.len(),
                constants.len(),
                closures.count(),
            ],
        }
    }
}

/// Notes a text that has been checked, with or without errors, and defines nothing.
pub(super) fn note(checker: &mut Checker, before: Footprint) {
    let Footprint { files, modules, functions, others } = before;
    let least =
        Footprint { files: files + 1, modules: modules + 1, functions: functions + 1, others };
    if Footprint::of(checker) == least {
        checker.session.cache.evictable.push(before);
    }
}

/// If the cache is full, evicts all the texts that it can, and gives their functions. Those that
/// are running stay for good.
pub(super) fn make_room(checker: &mut Checker, running: &[FnId]) -> Vec<FnId> {
    if checker.session.cache.evictable.len() < EVAL_TEXTS {
        return Vec::new();
    }
    let running: HashSet<FnId> = running.iter().copied().collect();
    let mut evicted = Vec::new();
    while let Some(text) = checker.session.cache.evictable.pop() {
        let function = FnId(text.functions as u32);
        if !running.contains(&function) {
            evict(checker, text);
            evicted.push(function);
        }
    }
    evicted.reverse();
    checker.session.cache.functions.retain(|_, it| evicted.binary_search(it).is_err());
    evicted
}

fn evict(checker: &mut Checker, text: Footprint) {
    let Checker { program, records, defs, texts, session, .. } = checker;
    let file = FileId(text.files as u32);
    session.accepted.remove(&FnId(text.functions as u32));
    defs.scopes.remove(&ModuleId(text.modules as u32));
    texts.forget(file);
    let ends = [program.sources.files.len(), program.modules.len(), program.functions.len()];
    if ends == [text.files + 1, text.modules + 1, text.functions + 1] {
        program.sources.files.pop();
        program.modules.pop();
        program.functions.pop();
        records.pop();
    } else {
        // What follows it keeps its ids, so its entries are only emptied.
        program.sources.add("<eval>", "", false);
        program.sources.files.swap_remove(text.files);
        let function = &mut program.functions[text.functions];
        (function.body, function.params, function.vars) = (Body::Pending, Vec::new(), Vec::new());
        records[text.functions] = Record::default();
    }
}
