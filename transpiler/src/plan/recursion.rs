//! Finds the calls that may recurse without end.
//!
//! Such a call must take stack, so that the program stops with "stack overflow". Left alone, the
//! optimiser may turn it into a loop that never ends. A call that is sure to end can be left to it.

use super::Plan;
use super::values::parts;
use sl_frontend::graph;
use sl_frontend::ir::{
    AdtKind, Block, FnId, Function, Impl, Literal, NodeId, Op, Program, Stmt, Ty, Var,
};
use sl_frontend::words::Can;
use std::collections::{HashMap, HashSet};

/// Which functions can lead back to each other, also by way of a trait.
#[derive(Default)]
pub struct Recursion {
    components: Vec<usize>,
}

impl Recursion {
    pub fn of(plan: &Plan) -> Recursion {
        let mut edges = vec![Vec::new(); plan.program.functions.len()];
        for &id in &plan.functions {
            let function = &plan.program[id];
            function.code().into_iter().for_each(|body| {
                body.walk(&mut |stmt| {
                    let callees = possible_callees(&plan.program, function, stmt);
                    edges[id.0 as usize].extend(callees.into_iter().map(|it| it.0 as usize));
                });
            });
        }
        Recursion { components: graph::component_numbers(&edges) }
    }

    /// Whether a function has a call that may recurse without end, and that the optimiser could make its last step.
    pub fn needs_frame(&self, plan: &Plan, id: FnId) -> bool {
        let (program, function) = (&plan.program, &plan.program[id]);
        let Some(body) = function.code() else { return false };
        let component = |id: FnId| self.components[id.0 as usize];
        let (mut recursive, mut followed) = (Vec::new(), HashSet::new());
        body.walk(&mut |stmt| {
            let callees = possible_callees(program, function, stmt);
            if callees.into_iter().any(|callee| component(callee) == component(id)) {
                recursive.push(stmt.id);
            }
            stmt.op
                .blocks()
                .into_iter()
                .for_each(|block| followed.extend(before_last_write(plan, function, block)));
        });
        followed.extend(before_last_write(plan, function, body));
        // All must shrink one and the same parameter, or they could undo each other's progress.
        let measures = (0..function.params.len()).filter(|_| !recursive.is_empty());
        let bounded = measures.map(|index| Descent::calls(function, id, index, body));
        let bounded = bounded.max_by_key(HashSet::len).unwrap_or_default();
        recursive.iter().any(|call| !bounded.contains(call) && !followed.contains(call))
    }
}

/// The statements of a block after which it is sure to do input or output, or to give back a new node.
fn before_last_write(plan: &Plan, function: &Function, block: &Block) -> Vec<NodeId> {
    let writes = |stmt: &Stmt| match (&stmt.op, &stmt.results[..]) {
        (Op::Make(variant), [made]) => {
            let id =
                function.ty(*made).adt_id().filter(|&id| plan.program[id].kind == AdtKind::Union);
            id.is_some_and(|id| plan.layout.is_shared(id, *variant))
                && function.outputs.contains(function.ty(*made))
                && block.exit.values().contains(made)
        }
        (op, _) => op.can(Can::ReachOutside) && !op.can(Can::Stop),
    };
    let before = &block.stmts[..block.stmts.iter().rposition(writes).unwrap_or(0)];
    before.iter().rev().take_while(|it| !it.may_leave()).map(|it| it.id).collect()
}

/// The functions that a statement may run, apart from those that its blocks call.
pub(super) fn possible_callees(program: &Program, function: &Function, stmt: &Stmt) -> Vec<FnId> {
    let (owner, index) = match &stmt.op {
        Op::Call(callee, _) => return vec![*callee],
        Op::Run => return program.typed_blocks().collect(),
        Op::Method(owner, index, _) => (*owner, *index),
        _ => {
            let types = || stmt.args.iter().chain(&stmt.results).map(|&var| function.ty(var));
            let is_users = types().any(|ty| ty.mentions(&Ty::may_be_users));
            let Some(owner) = stmt.standard_trait(function).filter(|_| is_users) else {
                return Vec::new();
            };
            let impls = program.impls.iter().filter(|it| it.implemented.id == owner.into());
            let is_reached = |it: &&Impl| types().any(|ty| may_reach(program, ty, it));
            return impls.filter(is_reached).flat_map(|it| it.methods.clone()).flatten().collect();
        }
    };
    let impls = program.impls.iter().filter(|it| it.implemented.id == owner);
    let provided = program[owner].methods[index].provided;
    impls.map(|it| it.methods[index]).chain([provided]).flatten().collect()
}

/// Whether a standard word on a value of this type can come to use the `impl`.
fn may_reach(program: &Program, ty: &Ty, candidate: &Impl) -> bool {
    ty.mentions(&|part| match part.adt_id() {
        None => part.may_be_users(),
        id if id == candidate.target.adt_id() => true,
        // Without an `impl` of its own, a type passes the word on to its fields.
        Some(id) => {
            program.find_impl(candidate.implemented.id, part).is_none()
                && program[id].fields().any(|field| field.ty.mentions(&Ty::is_users))
        }
    })
}

/// Follows one parameter, to find the calls of the function that pass something less in its place.
struct Descent<'a> {
    function: &'a Function,
    id: FnId,
    index: usize,
    /// The parts of the parameter, at any depth. No value holds itself.
    parts: HashSet<Var>,
    /// The values that are the parameter less a positive number, with that number.
    steps: HashMap<Var, i128>,
    /// For a comparison of the parameter, the least that it can be in each block of an `If` on that.
    floors: HashMap<Var, [Option<i128>; 2]>,
    calls: HashSet<NodeId>,
}

impl Descent<'_> {
    fn calls(function: &Function, id: FnId, index: usize, body: &Block) -> HashSet<NodeId> {
        let (parts, steps, floors, calls) = Default::default();
        let mut descent = Descent { function, id, index, parts, steps, floors, calls };
        descent.block(body, None);
        descent.calls
    }

    /// `floor` is the least that the parameter can be here.
    fn block(&mut self, block: &Block, floor: Option<i128>) {
        for stmt in &block.stmts {
            self.learn(stmt);
            if matches!(stmt.op, Op::Call(callee, _) if callee == self.id)
                && self.is_less(stmt.args[self.index], floor)
            {
                self.calls.insert(stmt.id);
            }
            let tested = stmt.args.first().filter(|_| matches!(stmt.op, Op::If(_)));
            let floors = tested.and_then(|test| self.floors.get(test)).copied();
            for (index, inner) in stmt.op.blocks().into_iter().enumerate() {
                self.block(inner, floor.max(floors.and_then(|it| it[index])));
            }
        }
    }

    fn learn(&mut self, stmt: &Stmt) {
        let param = self.function.params[self.index];
        if stmt.args.first().is_some_and(|whole| *whole == param || self.parts.contains(whole)) {
            self.parts.extend(match &stmt.op {
                Op::Match(arms) => arms.iter().flat_map(|arm| arm.pattern.bound_parts()).collect(),
                Op::Loop(inner) if !inner.source.counts() => Vec::from_iter(inner.item),
                Op::Stage(stage) => vec![stage.items[0]],
                _ => parts(self.function, stmt),
            });
        }
        if let Some((_, step @ ..0)) = stmt.offset(self.function).filter(|it| it.0 == param) {
            self.steps.insert(stmt.results[0], -step);
        }
        let (Op::Word(word), &[left, right]) = (&stmt.op, &stmt.args[..]) else { return };
        let Some(Literal::Int(number)) = self.function.var(right).literal else { return };
        let floors = match word.comparison().filter(|_| left == param) {
            Some([false, equal, true]) => [Some(number + i128::from(!equal)), None],
            Some([true, equal, false]) => [None, Some(number + i128::from(equal))],
            _ => return,
        };
        self.floors.insert(stmt.results[0], floors);
    }

    /// A step below the lowest value of its type would wrap around.
    fn is_less(&self, arg: Var, floor: Option<i128>) -> bool {
        match (self.function.ty(arg), floor.zip(self.steps.get(&arg))) {
            (Ty::Int(int), Some((floor, step))) => floor - step >= *int.range().start(),
            _ => self.parts.contains(&arg),
        }
    }
}
