//! Hands the values at the end of a block to those that stand for them afterwards, all at once.

use super::{Body, naming};
use crate::emit::rust::{Access, Expr, Holds, Local};
use sl_frontend::ir::Var;
use std::collections::HashSet;

/// Where a value goes.
#[derive(Clone, Copy)]
pub(super) struct Receiver {
    pub var: Var,
    /// The local to assign. With none, the value becomes part of the block's own.
    pub local: Option<Local>,
}

/// Writes the assignments, and gives the values that have no local.
pub fn transfer(cx: &mut Body, pairs: Vec<((Var, bool), Receiver)>) -> Option<Expr> {
    let (mut moving, staying): (Vec<_>, Vec<_>) = pairs
        .into_iter()
        .partition(|((var, _), to)| to.local.is_none() || cx.storage.home(*var) != to.local);
    moving.sort_by_key(|(_, to)| to.local.is_some());
    // The order has changed, and with it which use of a value is the last.
    let all = moving.iter().chain(&staying);
    let mut spent: HashSet<Var> =
        all.filter(|((_, moves), _)| *moves).map(|((var, _), _)| *var).collect();
    for ((var, _), _) in staying {
        spent.remove(&var);
        cx.storage.note_move(var);
    }
    moving.iter_mut().rev().for_each(|((var, moves), _)| *moves = spent.remove(var));

    let assigns = moving.last().is_some_and(|(_, to)| to.local.is_some());
    let (mut fresh, mut assignments) = (Vec::new(), Vec::new());
    for ((var, moves), to) in moving {
        let value = cx.as_for(to.var, var, moves);
        match to.local {
            Some(local) => assignments.push((local, value)),
            None if assigns => {
                let holds = cx.facts.holds(to.var);
                let local = cx.temporary(naming::name_for(cx, to.var, None), holds, value);
                fresh.push(Expr::local(
                    local,
                    if holds == Holds::Owned { Access::Move } else { Access::Read },
                ));
            }
            None => fresh.push(value),
        }
    }
    assign_all(cx, assignments);
    (!fresh.is_empty()).then(|| Expr::tuple(fresh))
}

fn assign_all(cx: &mut Body, assignments: Vec<(Local, Expr)>) {
    let mut assigned = HashSet::new();
    let is_in_order = assignments.iter().all(|(local, value)| {
        let mut read = value.locals().into_iter().flat_map(|it| cx.storage.locals.with_roots(it));
        !read.any(|it| assigned.contains(&it)) && assigned.insert(*local)
    });
    let assignments =
        assignments.into_iter().map(|(local, value)| (Expr::local(local, Access::Change), value));
    if is_in_order {
        cx.out.extend(assignments.map(|(place, value)| Expr::assign(place, value)));
    } else {
        let (places, values) = assignments.unzip();
        cx.out.push(Expr::assign(Expr::tuple(places), Expr::tuple(values)));
    }
}
