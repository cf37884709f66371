//! The passes that only Rust needs, after those that the interpreter shares. They decide how each value
//! is held and passed, and know nothing of Rust's syntax.

mod borrowing;
mod erasure;
mod escapes;
mod fusion;
mod getters;
mod inline_hints;
pub mod layout;
pub mod lending;
mod loans;
pub mod loops;
pub mod operands;
mod ownership;
mod ranges;
mod recursion;
mod releases;
mod snapshots;
mod splitting;
mod templates;
pub mod values;

pub use loans::Loans;
pub use ownership::{Mode, Ownership};
pub use ranges::Ranges;
pub use releases::Releases;

use borrowing::Demands;
use erasure::Unerased;
use escapes::Escapes;
use layout::Layout;
use lending::Lent;
use recursion::Recursion;
use sl_frontend::ir::{
    AdtId, AdtKind, Block, Body, Bound, FnId, Function, FunctionKind, Op, Program, TraitId, Ty, Var,
};
use sl_frontend::passes::{self, Effects};
use sl_frontend::words::StdTrait;
use sl_frontend::{graph, verify};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What follows the shared passes directly.
const FOR_RUST: [passes::Pass; 4] = [
    ("collectors", loops::collectors::run),
    ("pairs", loops::pairs::run),
    ("templates", templates::run),
    ("snapshots", snapshots::run),
];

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
    /// The functions that are worth inlining.
    pub inlined: HashSet<FnId>,
    lent: HashMap<FnId, Vec<Lent>>,
    views: HashSet<(FnId, usize)>,
    /// The functions that return a reference, each with the index of the parameter that it leads into.
    pub getters: HashMap<FnId, usize>,
    pub ranges: HashMap<FnId, Ranges>,
    /// For each parameter, the name that the first of its arguments with one has.
    pub argument_names: HashMap<(FnId, usize), Rc<str>>,
    /// For each function, those that it calls.
    pub calls: Vec<Vec<usize>>,
    cycles: Vec<usize>,
    writes_buffers: Vec<bool>,
    pub recursion: Recursion,
    /// For each function, the arrays that stay iterators.
    lazy: HashMap<FnId, HashSet<Var>>,
    demands: Demands,
    pub unerased: Unerased,
    pub escapes: Escapes,
}

impl Plan {
    /// `entries` are the top-level code and the tests that are wanted.
    pub fn new(original: &Program, entries: &[FnId]) -> Plan {
        let is_root = |id: &FnId| {
            !matches!(
                original[*id].kind,
                FunctionKind::Specialised(_) | FunctionKind::Block { .. } | FunctionKind::Entry
            )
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
            getters: HashMap::new(),
            ranges: HashMap::new(),
            argument_names: HashMap::new(),
            calls: Vec::new(),
            cycles: Vec::new(),
            writes_buffers: Vec::new(),
            recursion: Recursion::default(),
            lazy: HashMap::new(),
            demands: Demands::default(),
            unerased: Unerased::default(),
            escapes: Escapes::default(),
        };
        plan.run_shared_passes(roots.collect(), original.live.iter().chain(entries));
        plan.split_long_blocks();
        plan.hoist_rows();
        plan.find_calls();
        erasure::run(&mut plan);
        plan.fuse_chains();
        plan.find_calls();
        plan.recursion = Recursion::of(&plan);
        plan.writes_buffers = releases::buffer_writers(&plan);
        plan.escapes = Escapes::of(&plan);
        plan.demands = Demands::of(&plan);
        plan.inlined = inline_hints::find(&plan);
        plan.ranges = Ranges::of_all(&plan);
        plan.argument_names = values::argument_names(&plan);
        getters::run(&mut plan);
        lending::run(&mut plan);
        plan
    }

    /// Keeps what the roots still reach afterwards, in this order.
    fn run_shared_passes<'a>(
        &mut self,
        mut work: Vec<FnId>,
        order: impl Iterator<Item = &'a FnId>,
    ) {
        let (mut prepared, all) = (HashMap::new(), [&passes::for_rust()[..], &FOR_RUST].concat());
        while let Some(id) = work.pop() {
            prepared.entry(id).or_insert_with(|| {
                let function =
                    passes::prepare(&self.program, &self.effects, id, &all, &mut |_, _| {});
                work.extend(function.callees());
                function
            });
        }
        for (id, function) in order.filter_map(|id| prepared.remove_entry(id)) {
            self.program[id] = function;
            self.functions.push(id);
        }
    }

    fn split_long_blocks(&mut self) {
        for id in std::mem::take(&mut self.functions) {
            self.functions.push(id);
            let first = FnId(self.program.functions.len() as u32);
            let parts =
                self.with_body(id, |plan, body| splitting::run(&plan.program[id], body, first));
            for (part, id) in parts.into_iter().flatten().zip((first.0..).map(FnId)) {
                self.program.functions.push(part);
                self.functions.push(id);
                self.parts.insert(id);
            }
        }
        self.functions.iter().for_each(|&id| self.verify("splitting", id));
    }

    fn hoist_rows(&mut self) {
        for id in self.functions.clone() {
            let function = &mut self.program[id];
            let mut body = std::mem::replace(&mut function.body, Body::Pending);
            if let Body::Code(block) = &mut body {
                loops::rows::run(function, block);
                block.number();
            }
            function.body = body;
            self.verify("rows", id);
        }
    }

    fn fuse_chains(&mut self) {
        for id in self.functions.clone() {
            let lazy = self.with_body(id, |plan, body| {
                fusion::run(&plan.program, &plan.effects, &plan.program[id], body)
            });
            self.lazy.insert(id, lazy.unwrap_or_default());
            self.verify("fusion", id);
        }
    }

    fn find_calls(&mut self) {
        self.calls = vec![Vec::new(); self.program.functions.len()];
        for &id in &self.functions {
            self.calls[id.0 as usize] =
                self.program[id].callees().iter().map(|it| it.0 as usize).collect();
        }
        self.cycles = graph::component_numbers(&self.calls);
    }

    fn verify(&self, pass: &str, id: FnId) {
        let function = &self.program[id];
        function.code().into_iter().for_each(|it| verify::after(pass, &self.program, function, it));
    }

    /// Lets a pass change a body. Meanwhile the function counts as one that may do anything.
    fn with_body<T>(&mut self, id: FnId, pass: impl FnOnce(&Plan, &mut Block) -> T) -> Option<T> {
        self.effects.of_function(&self.program, id);
        let mut body = std::mem::replace(&mut self.program[id].body, Body::Pending);
        let mut result = None;
        if let Body::Code(block) = &mut body {
            result = Some(pass(self, block));
            block.number();
        }
        self.program[id].body = body;
        result
    }

    /// Whether a call from one function to the other can lead back.
    pub fn is_recursive_call(&self, caller: FnId, callee: FnId) -> bool {
        self.cycles[caller.0 as usize] == self.cycles[callee.0 as usize]
    }

    /// Whether a block of this function has a loop, or calls what has one or recurses.
    pub fn may_loop(&self, id: FnId, block: &Block) -> bool {
        let (mut ahead, mut seen, mut found) = (vec![(id, block)], HashSet::new(), false);
        while let Some((caller, block)) = ahead.pop().filter(|_| !found) {
            block.walk(&mut |stmt| match stmt.op {
                Op::Call(callee, _) => {
                    found |= self.is_recursive_call(caller, callee);
                    ahead.extend(
                        self.program[callee]
                            .code()
                            .filter(|_| seen.insert(callee))
                            .map(|it| (callee, it)),
                    );
                }
                _ => found |= matches!(stmt.op, Op::Loop(_) | Op::Stage(_)),
            });
        }
        found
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

    /// The index of the operand that a statement's result is a part of, if it calls a getter.
    pub fn getter_of(&self, stmt: &sl_frontend::ir::Stmt) -> Option<&usize> {
        if let Op::Call(callee, _) = &stmt.op { self.getters.get(callee) } else { None }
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

    /// Whether a function changes this parameter, or a part of it.
    pub fn changes(&self, id: FnId, index: usize) -> bool {
        self.demands.is_changed(id, self.program[id].params[index])
    }

    /// Whether a function takes this parameter by shared reference.
    pub fn borrows(&self, id: FnId, index: usize) -> bool {
        let function = &self.program[id];
        let param = function.params[index];
        operands::fixed_borrowing(self, function, index).unwrap_or_else(|| {
            !self.is_copy(function, function.ty(param)) && !self.demands.is_kept(id, param)
        })
    }
}
