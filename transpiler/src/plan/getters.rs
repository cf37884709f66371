//! Finds the functions that only give a part of a value which they borrow. They return a reference to it.

use super::{Mode, Ownership, Plan, lending};
use sl_frontend::graph;
use sl_frontend::ir::FnId;
use sl_frontend::passes::Liveness;
use std::collections::HashSet;

/// Fills in `plan.getters`, callees first, as one getter may be made of others.
pub fn run(plan: &mut Plan) {
    let written: HashSet<FnId> = plan.functions.iter().copied().collect();
    for id in graph::finishing_order(&plan.calls).into_iter().map(|it| FnId(it as u32)) {
        if let Some(param) = written.contains(&id).then(|| lender(plan, id)).flatten() {
            plan.getters.insert(id, param);
        }
    }
}

/// The index of the parameter that each result is a part of.
fn lender(plan: &Plan, id: FnId) -> Option<usize> {
    let function = &plan.program[id];
    let ([output], Some(body)) = (&function.outputs[..], function.code()) else { return None };
    let is_candidate = lending::has_free_signature(function)
        && !plan.is_copy(function, output)
        && !plan.parts.contains(&id)
        && (0..function.params.len()).any(|index| plan.borrows(id, index))
        && !function.callees().iter().any(|&callee| plan.is_recursive_call(id, callee));
    is_candidate.then_some(())?;
    let liveness = Liveness::of(function);
    let ownership = Ownership::of(plan, id, &liveness);
    let mut roots = body.outcomes().map(|values| {
        let mut var = values[0];
        while let (Mode::Ref, &[whole]) = (ownership.modes[var], &ownership.lenders[var][..]) {
            var = whole;
        }
        function
            .params
            .iter()
            .position(|it| *it == var && var != values[0] && ownership.modes[var] == Mode::Ref)
    });
    let first = roots.next()??;
    roots.all(|it| it == Some(first)).then_some(first)
}
