//! Finds the values that can be changed where they lie, through `&mut`.
//!
//! SL passes a value in and gets the changed one back, which copies its bytes both ways. Where the
//! result is always the parameter after some changes, the function borrows it instead.

mod places;
mod slices;
mod views;

use super::{Mode, Ownership, Plan};
use sl_frontend::graph;
use sl_frontend::ir::{Exit, FnId, Function, FunctionKind, Op, StageKind, Stmt, Ty, Var};
use sl_frontend::passes::Liveness;
use std::collections::HashSet;

/// A parameter that is a mutable reference in Rust, and the result that is left out because of that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lent {
    pub param: usize,
    pub result: usize,
    /// Whether it is only an array's elements, so that the caller tests for sharing.
    pub is_slice: bool,
}

/// What can be said about the values of one function, once its callees' signatures are known.
pub struct Lending<'a> {
    plan: &'a Plan,
    id: FnId,
    liveness: &'a Liveness,
    ownership: &'a Ownership,
    /// The arrays that a `TakeAt` gives whose element can as well stay in them until it is put back.
    open_arrays: HashSet<Var>,
}

impl<'a> Lending<'a> {
    pub fn of(plan: &'a Plan, id: FnId, liveness: &'a Liveness, ownership: &'a Ownership) -> Self {
        let mut lending = Lending { plan, id, liveness, ownership, open_arrays: HashSet::new() };
        lending.open_arrays = lending.find_open_arrays();
        lending
    }

    /// Whether the element that was taken from this array is changed where it lies.
    pub fn lends_element(&self, array: Var) -> bool {
        self.open_arrays.contains(&array)
    }

    /// Whether a stage writes its results over the elements of its first operand, if that is spent.
    fn maps_in_place(&self, stmt: &Stmt) -> bool {
        let (Op::Stage(stage), function) = (&stmt.op, self.function()) else { return false };
        stage.kind == StageKind::Map
            && !stage.is_parallel
            && self.ownership.modes[stage.items[0]] == Mode::Copy
            && function.ty(stmt.args[0]) == function.ty(stmt.results[0])
            && !self.plan.is_lazy(self.id, stmt.results[0])
            && matches!(stage.body.exit, Exit::Yield(_))
    }

    fn function(&self) -> &'a Function {
        &self.plan.program[self.id]
    }
}

/// A trait, an `extern` or a typed block among the outputs fixes a signature.
pub(super) fn has_free_signature(function: &Function) -> bool {
    matches!(function.kind, FunctionKind::Defined { .. } | FunctionKind::Specialised(_))
        && function.code().is_some()
        && !function.outputs.iter().any(Ty::is_block)
}

/// Fills in `plan.views` and `plan.lent`. Functions that call each other start from the best case, and give up what
/// doesn't hold until all that is left does.
pub fn run(plan: &mut Plan) {
    plan.views = views::find(plan);
    let written: HashSet<FnId> = plan.functions.iter().copied().collect();
    for group in graph::components(&plan.calls) {
        let group = group.into_iter().map(|it| FnId(it as u32)).filter(|id| written.contains(id));
        let group: Vec<FnId> = group.collect();
        group.iter().for_each(|&id| _ = plan.lent.insert(id, best_case(plan, id)));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &id in &group {
                let lent = what_holds(plan, id);
                has_changed |= lent != plan.lent(id);
                plan.lent.insert(id, lent);
            }
        }
    }
}

/// Pairs each parameter that is changed with the next result of its type.
fn best_case(plan: &Plan, id: FnId) -> Vec<Lent> {
    let (function, mut lent) = (&plan.program[id], Vec::<Lent>::new());

    // A caller that has only lent the value could not give it away.
    let is_handed_back = |var| {
        function.ty(var).is_users() && function.outputs.len() > 1 && plan.demands.is_kept(id, var)
    };
    for (param, &var) in function.params.iter().enumerate() {
        if has_free_signature(function) && (plan.demands.is_changed(id, var) || is_handed_back(var))
        {
            let is_twin = |result: &usize| {
                function.outputs[*result] == *function.ty(var)
                    && lent.iter().all(|it| it.result != *result)
            };
            let result = (0..function.outputs.len()).find(is_twin);
            lent.extend(result.map(|result| Lent { param, result, is_slice: true }));
        }
    }
    lent
}

fn what_holds(plan: &Plan, id: FnId) -> Vec<Lent> {
    if plan.lent(id).is_empty() {
        return Vec::new();
    }
    let liveness = Liveness::of(&plan.program[id]);
    let ownership = Ownership::of(plan, id, &liveness);
    let lending = Lending::of(plan, id, &liveness, &ownership);
    let revised = |&lent: &Lent| {
        let is_slice = lent.is_slice && lending.can_be_slice(lent);
        (is_slice || lending.stays_in_place(lent)).then_some(Lent { is_slice, ..lent })
    };
    plan.lent(id).iter().filter_map(revised).collect()
}
