//! Which items are written, and which of them others can see.

use super::names::Item;
use super::{Target, boundary};
use crate::plan::Plan;
use sl_frontend::graph;
use sl_frontend::ir::*;
use std::collections::HashSet;

pub struct Surface {
    /// All that has a name of its own, in the order in which it is written.
    pub items: Vec<Item>,
    /// The types and traits that public items mention, which Rust wants public too.
    leaked: HashSet<Item>,
    /// Flags the functions that Rust will see are used.
    used: Vec<bool>,
}

impl Surface {
    pub fn new(plan: &Plan, target: &Target, entries: &[FnId]) -> Surface {
        let program = &plan.program;
        let is_own = |item: &Item| item.module(program) != ModuleId::STANDARD;
        let adts = (0..program.adts.len() as u32).map(AdtId);
        let traits = (0..program.traits.len() as u32).map(TraitId).filter(|id| program[*id].native);
        let constants =
            (0..program.constants.len() as u32).map(ConstId).filter(|id| program[*id].live);
        let is_free = |id: &FnId| {
            !matches!(
                program[*id].kind,
                FunctionKind::Method { .. } | FunctionKind::Provided { .. }
            )
        };
        let adts = adts.filter(|id| program[*id].kind != AdtKind::Extern);
        let mut items: Vec<Item> = constants.map(Item::Constant).collect();
        items.extend(adts.map(Item::Adt).chain(traits.map(Item::Trait)).filter(is_own));
        for id in plan.functions.iter().copied().filter(is_free) {
            let is_wrapped = !target.is_executable()
                && is_exported(program, Item::Function(id))
                && boundary::needs_wrapper(plan, id);
            items.extend(
                is_wrapped.then_some(Item::Wrapper(id)).into_iter().chain([Item::Function(id)]),
            );
        }

        let mentioned = mentioned(plan, &items);
        items.retain(|item| match item {
            Item::Adt(id) => program[*id].kind != AdtKind::Code || mentioned.contains(item),
            Item::Constant(id) => program[*id].top_level || mentioned.contains(item),
            _ => true,
        });
        let is_extern = |item: &Item| match item {
            Item::Function(id) => program[*id].code().is_none(),
            _ => false,
        };
        let is_seen =
            |item: &&Item| is_exported(program, **item) || target.is_nested() && is_extern(item);
        let mut leaked = Mentions { program, found: HashSet::new(), work: Vec::new() };
        items.iter().filter(is_seen).for_each(|&item| leaked.add(item));

        let exported =
            plan.functions.iter().filter(|id| is_exported(program, Item::Function(**id)));
        let tests = entries.iter().filter(|_| *target == Target::TestRunner);
        let leaked = leaked.finish();
        let is_public =
            |item: Item| item.module(program) == ModuleId::STANDARD || leaked.contains(&item);
        let methods = plan.functions.iter().filter(|id| match program[**id].kind {
            FunctionKind::Method { owner, .. } => {
                let (declared, target) = (&program[owner], program[owner].target.adt_id());
                is_public(Item::Trait(declared.implemented.id))
                    && target.map(Item::Adt).is_none_or(is_public)
            }
            FunctionKind::Provided { owner, .. } => is_public(Item::Trait(owner)),
            _ => false,
        });
        let used = graph::reachable(
            &plan.calls,
            exported.chain(tests).chain(methods).map(|id| id.0 as usize),
        );
        Surface { items, leaked, used }
    }

    pub fn is_leaked(&self, item: Item) -> bool {
        matches!(item, Item::Adt(_) | Item::Trait(_)) && self.leaked.contains(&item)
    }

    pub fn is_used(&self, id: FnId) -> bool {
        self.used[id.0 as usize]
    }
}

pub fn is_exported(program: &Program, item: Item) -> bool {
    match item {
        Item::Adt(id) => program[id].exported && program[id].kind != AdtKind::Code,
        Item::Trait(id) => program[id].exported,
        Item::Constant(id) => program[id].exported && program[id].top_level,
        Item::Function(id) | Item::Wrapper(id) => {
            let is_wanted = program[id].kind == FunctionKind::Defined { exported: true };
            is_wanted && !is_there_already(&program[id]) || program.main == Some(id)
        }
    }
}

/// Whether it is an `extern` that has the name of the user's own Rust function beside it.
pub fn is_there_already(function: &Function) -> bool {
    let Body::Extern(path, _) = &function.body else { return false };
    let name = ["self::", "crate::"].iter().find_map(|it| path.strip_prefix(it)).unwrap_or(path);
    *function.name == *name
}

/// All that the user's items and the bodies of the functions mention.
fn mentioned(plan: &Plan, items: &[Item]) -> HashSet<Item> {
    let program = &plan.program;
    let mut mentions = Mentions { program, found: HashSet::new(), work: Vec::new() };
    let is_wanted = |item: &Item| match item {
        Item::Adt(id) => program[*id].kind != AdtKind::Code,
        Item::Constant(id) => program[*id].top_level,
        _ => true,
    };
    items.iter().copied().filter(is_wanted).for_each(|item| mentions.add(item));
    for &id in &plan.functions {
        let function = &program[id];
        mentions.add(Item::Function(id));
        let Some(body) = function.code() else { continue };
        let mut vars = body.exit.values().to_vec();
        body.walk(&mut |stmt| {
            vars.extend(stmt.args.iter().chain(&stmt.results).chain(&stmt.op.inner_values()));
            vars.extend(stmt.op.blocks().into_iter().flat_map(|block| block.exit.values()));
            if let Op::Call(_, types) | Op::Method(_, _, types) = &stmt.op {
                types.iter().for_each(|ty| mentions.add_type(ty));
            }
        });
        for info in vars.into_iter().map(|var| function.var(var)) {
            mentions.add_type(&info.ty);
            info.constant.into_iter().for_each(|id| mentions.add(Item::Constant(id)));
        }
    }
    mentions.finish()
}

/// Collects items, and all that their declarations mention.
struct Mentions<'a> {
    program: &'a Program,
    found: HashSet<Item>,
    work: Vec<Item>,
}

impl Mentions<'_> {
    fn add(&mut self, item: Item) {
        self.work.extend(self.found.insert(item).then_some(item));
    }

    fn add_type(&mut self, ty: &Ty) {
        ty.walk(&mut |part| part.adt_id().into_iter().for_each(|id| self.add(Item::Adt(id))));
    }

    fn add_bound(&mut self, bound: &Bound) {
        self.add(Item::Trait(bound.id));
        bound.args.iter().for_each(|arg| self.add_type(arg));
    }

    fn finish(mut self) -> HashSet<Item> {
        let program = self.program;
        while let Some(item) = self.work.pop() {
            match item {
                Item::Adt(id) => program[id].fields().for_each(|it| self.add_type(&it.ty)),
                Item::Constant(id) => self.add_type(&program[id].ty),
                Item::Trait(id) => {
                    program[id].parents.iter().for_each(|parent| self.add_bound(parent));
                    let types = program[id]
                        .methods
                        .iter()
                        .flat_map(|it| it.inputs.iter().chain(&it.outputs));
                    types.for_each(|ty| self.add_type(ty));
                }
                Item::Function(id) | Item::Wrapper(id) => {
                    let function = &program[id];
                    let inputs = function.params.iter().map(|&param| function.ty(param));
                    inputs.chain(&function.outputs).for_each(|ty| self.add_type(ty));
                    let bounds = function.type_params.iter().flat_map(|param| &param.bounds);
                    bounds.for_each(|bound| self.add_bound(bound));
                }
            }
        }
        self.found
    }
}
