//! The passes that only Rust needs. They come after those that the interpreter shares.

mod borrowing;
mod fusion;
mod inlining;
pub mod layout;
pub mod lending;
mod loans;
pub mod operands;
mod ownership;
mod recursion;
mod releases;
mod splitting;
pub mod values;

pub use loans::Loans;
pub use ownership::{Mode, Ownership};
pub use releases::Releases;

use borrowing::Demands;
use layout::Layout;
use lending::Lent;
use recursion::Recursion;
use sl_frontend::graph;
use sl_frontend::ir::{
    AdtId, AdtKind, Block, Body, Bound, FnId, Function, FunctionKind, Program, TraitId, Ty, Var,
};
use sl_frontend::passes::{Effects, prepare};
use sl_frontend::verify;
use sl_frontend::words::StdTrait;
use std::collections::{HashMap, HashSet};

/// A program that is ready to be written as Rust.
pub struct Plan {
    /// With the bodies as the passes left them.
    pub program: Program,
    pub effects: Effects,
    pub layout: Layout,
    /// What is written, in the order of the source.
    pub functions: Vec<FnId>,
    /// The functions that were cut out of long ones.
    pub parts: HashSet<FnId>,
    /// The functions that must always be inlined.
    pub inlined: HashSet<FnId>,
    lent: HashMap<FnId, Vec<Lent>>,
    views: HashSet<(FnId, usize)>,
    /// For each function, those that it calls.
    pub calls: Vec<Vec<usize>>,
    cycles: Vec<usize>,
    pub recursion: Recursion,
    /// For each function, the arrays that stay iterators.
    lazy: HashMap<FnId, HashSet<Var>>,
    demands: Demands,
}

impl Plan {
    /// `entries` are the top-level code and the tests that are wanted.
    pub fn new(original: &Program, entries: &[FnId]) -> Plan {
        let is_root = |id: &FnId| {
            !matches!(original[*id].kind, FunctionKind::Specialised(_) | FunctionKind::Entry)
        };
        let roots = original.live.iter().copied().filter(is_root).chain(entries.iter().copied());
        let mut plan = Plan {
            program: original.clone(),
            effects: Effects::default(),
            layout: Layout::new(original),
            functions: Vec::new(),
            parts: HashSet::new(),
            inlined: HashSet::new(),
            lent: HashMap::new(),
            views: HashSet::new(),
            calls: Vec::new(),
            cycles: Vec::new(),
            recursion: Recursion::default(),
            lazy: HashMap::new(),
            demands: Demands::default(),
        };
        let mut prepared = HashMap::new();
        let mut work: Vec<FnId> = roots.collect();
        while let Some(id) = work.pop() {
            prepared.entry(id).or_insert_with(|| {
                let function = prepare(&plan.program, &plan.effects, id);
                work.extend(function.callees());
                function
            });
        }
        for &id in original.live.iter().chain(entries) {
            prepared.remove(&id).into_iter().for_each(|function| plan.add(id, function));
        }
        plan.functions.iter().for_each(|&id| plan.verify("splitting", id));
        for id in plan.functions.clone() {
            let lazy = plan.with_body(id, |plan, body| {
                fusion::run(&plan.program, &plan.effects, &plan.program[id], body)
            });
            plan.lazy.insert(id, lazy.unwrap_or_default());
            plan.verify("fusion", id);
        }
        plan.calls = vec![Vec::new(); plan.program.functions.len()];
        for &id in &plan.functions {
            plan.calls[id.0 as usize] =
                plan.program[id].callees().iter().map(|it| it.0 as usize).collect();
        }
        plan.cycles = graph::component_numbers(&plan.calls);
        plan.recursion = Recursion::of(&plan);
        plan.demands = Demands::of(&plan);
        plan.inlined = inlining::find(&plan);
        lending::run(&mut plan);
        plan
    }

    fn add(&mut self, id: FnId, function: Function) {
        self.program[id] = function;
        self.functions.push(id);
        let first = FnId(self.program.functions.len() as u32);
        let parts = self.with_body(id, |plan, body| splitting::run(&plan.program[id], body, first));
        for part in parts.unwrap_or_default() {
            let id = FnId(self.program.functions.len() as u32);
            self.program.functions.push(part);
            self.functions.push(id);
            self.parts.insert(id);
        }
    }

    fn verify(&self, pass: &str, id: FnId) {
        let function = &self.program[id];
        function.code().into_iter().for_each(|it| verify::after(pass, &self.program, function, it));
    }

    /// Lets a pass change a body. Meanwhile the function counts as one that may do anything.
    fn with_body<T>(&mut self, id: FnId, pass: impl FnOnce(&Plan, &mut Block) -> T) -> Option<T> {
        self.effects.of_function(&self.program, id);
        let mut body = std::mem::replace(&mut self.program[id].body, Body::Pending);
        let result = if let Body::Code(block) = &mut body { Some(pass(self, block)) } else { None };
        self.program[id].body = body;
        result
    }

    /// Whether a call from one function to the other can lead back.
    pub fn is_recursive_call(&self, caller: FnId, callee: FnId) -> bool {
        self.cycles[caller.0 as usize] == self.cycles[callee.0 as usize]
    }

    pub fn is_copy(&self, function: &Function, ty: &Ty) -> bool {
        let parameter = |index: usize| {
            function.type_params.get(index).is_some_and(|it| self.implies_copy(&it.bounds))
        };
        self.layout.is_copy(ty, &parameter)
    }

    pub fn implies_copy(&self, bounds: &[Bound]) -> bool {
        let ancestors = self.ancestors(bounds.iter().map(|bound| bound.id));
        [StdTrait::BuiltinNumber, StdTrait::Size].iter().any(|&it| ancestors.contains(&it.into()))
    }

    /// These traits, their parents, and so on.
    pub fn ancestors(&self, traits: impl IntoIterator<Item = TraitId>) -> HashSet<TraitId> {
        let (mut found, mut work) = (HashSet::new(), Vec::from_iter(traits));
        while let Some(id) = work.pop() {
            if found.insert(id) {
                work.extend(self.program[id].parents.iter().map(|parent| parent.id));
            }
        }
        found
    }

    pub fn is_lazy(&self, id: FnId, var: Var) -> bool {
        self.lazy[&id].contains(&var)
    }

    /// The parameters that a function takes as `&mut`.
    pub fn lent(&self, id: FnId) -> &[Lent] {
        self.lent.get(&id).map_or(&[], Vec::as_slice)
    }

    pub fn lent_operand(&self, id: FnId, index: usize) -> Option<Lent> {
        self.lent(id).iter().copied().find(|lent| lent.param == index)
    }

    /// Whether a function takes this array, which it borrows, as `&[T]`.
    pub fn views(&self, id: FnId, index: usize) -> bool {
        self.views.contains(&(id, index))
    }

    /// Those of a function's results, or of their types, that it gives back by value.
    pub fn returned<T>(&self, id: FnId, results: impl IntoIterator<Item = T>) -> Vec<T> {
        let is_returned = |index: usize| self.lent(id).iter().all(|lent| lent.result != index);
        results
            .into_iter()
            .enumerate()
            .filter(|(index, _)| is_returned(*index))
            .map(|(_, it)| it)
            .collect()
    }

    /// Whether the type is a struct whose fields all lie in its own memory.
    fn has_plain_fields(&self, id: AdtId) -> bool {
        let adt = &self.program[id];
        adt.kind == AdtKind::Struct
            && (0..adt.variants[0].fields.len()).all(|field| !self.layout.is_shared(id, field))
    }

    /// Whether a function takes this parameter by shared reference.
    pub fn borrows(&self, id: FnId, index: usize) -> bool {
        let function = &self.program[id];
        let param = function.params[index];
        operands::fixed_borrowing(&self.program, function, index).unwrap_or_else(|| {
            !self.is_copy(function, function.ty(param)) && !self.demands.is_kept(id, param)
        })
    }
}
