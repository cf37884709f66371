//! Finds the borrowed arrays of which a function needs only the elements. It takes them as `&[T]`, so
//! that a caller which has only a slice can call it too.

use crate::plan::Plan;
use crate::plan::values::use_counts;
use sl_frontend::graph;
use sl_frontend::ir::{FnId, Intrinsic, Op, Var};
use sl_frontend::words::Input;
use std::collections::{HashMap, HashSet};

/// Each such parameter, as its function and its index.
pub fn find(plan: &Plan) -> HashSet<(FnId, usize)> {
    let mut candidates = Vec::new();
    let mut handed_on: Vec<Vec<(FnId, usize)>> = Vec::new();
    for &id in &plan.functions {
        for (index, receivers) in only_read(plan, id) {
            candidates.push((id, index));
            handed_on.push(receivers);
        }
    }
    // A parameter that is handed to one which needs the whole array needs it too.
    let numbers: HashMap<(FnId, usize), usize> = candidates.iter().copied().zip(0..).collect();
    let (mut givers, mut whole) = (vec![Vec::new(); candidates.len()], Vec::new());
    for (giver, receivers) in handed_on.iter().enumerate() {
        for receiver in receivers {
            numbers.get(receiver).map_or(&mut whole, |&number| &mut givers[number]).push(giver);
        }
    }
    let needs_whole = graph::reachable(&givers, whole);
    candidates.into_iter().zip(needs_whole).filter(|(_, whole)| !whole).map(|(it, _)| it).collect()
}

/// The parameters whose elements the body only reads, each with the parameters that it is handed to.
fn only_read(plan: &Plan, id: FnId) -> Vec<(usize, Vec<(FnId, usize)>)> {
    let function = &plan.program[id];
    let is_array = |index: &usize| {
        function.ty(function.params[*index]).element().is_some() && plan.borrows(id, *index)
    };
    let arrays: Vec<usize> = (0..function.params.len()).filter(is_array).collect();
    let is_free = super::has_free_signature(function);
    let Some(body) = function.code().filter(|_| is_free && !arrays.is_empty()) else {
        return Vec::new();
    };
    let mut unexplained = use_counts(function, body);
    let mut receivers = HashMap::<Var, Vec<(FnId, usize)>>::new();
    body.walk(&mut |stmt| {
        for (index, &arg) in stmt.args.iter().enumerate() {
            let reads = match &stmt.op {
                op if op.fetches_element()
                    || op.is(Intrinsic::Row)
                    || op.is_length()
                    || op.takes_first(Input::Items) =>
                {
                    index == 0
                }
                Op::Loop(inner) => index < inner.source.operand_count(),
                Op::Stage(_) => true,
                Op::Call(callee, _) => {
                    receivers.entry(arg).or_default().push((*callee, index));
                    true
                }
                _ => false,
            };
            unexplained[arg] -= usize::from(reads);
        }
    });
    let read = arrays.into_iter().filter(|&index| unexplained[function.params[index]] == 0);
    read.map(|index| (index, receivers.remove(&function.params[index]).unwrap_or_default()))
        .collect()
}
