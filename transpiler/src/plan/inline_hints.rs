//! Finds the small functions that change a value and give it back.
//!
//! Across a call such a value goes through memory both ways, which costs more than the change. The
//! optimiser doesn't see that, and often leaves the call.

use super::Plan;
use sl_frontend::graph;
use sl_frontend::ir::{FnId, Op};
use std::collections::{HashMap, HashSet};

/// The most statements in such a function, with those that it takes in itself.
const SIZE: usize = 60;

pub fn find(plan: &Plan) -> HashSet<FnId> {
    let written: HashSet<FnId> = plan.functions.iter().copied().collect();
    let mut sizes = HashMap::new();
    let callees_first = graph::finishing_order(&plan.calls).into_iter().map(|it| FnId(it as u32));
    for id in callees_first.filter(|id| written.contains(id) && !plan.parts.contains(id)) {
        let function = &plan.program[id];
        let (mut size, mut is_simple) = (0, true);
        let Some(body) = function.code() else { continue };
        body.walk(&mut |stmt| {
            size += 1;
            if let Op::Call(callee, _) = stmt.op {
                size += sizes.get(&callee).unwrap_or(&0);
                is_simple &= !plan.is_recursive_call(id, callee);
            }
        });
        let passes_through = |&param| {
            plan.demands.is_changed(id, param) && function.outputs.contains(function.ty(param))
        };
        if is_simple && size <= SIZE && function.params.iter().any(passes_through) {
            sizes.insert(id, size);
        }
    }
    sizes.into_keys().collect()
}
