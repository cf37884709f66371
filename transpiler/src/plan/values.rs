//! What the passes ask about the values of a body.

use sl_frontend::ir::{Block, FnId, Function, Intrinsic, Op, Stmt, Var};
use std::collections::HashMap;
use std::rc::Rc;

/// One entry for each value of a function.
#[derive(Clone, Debug, Default)]
pub struct PerVar<T>(Vec<T>);

impl<T> PerVar<T> {
    pub fn new(function: &Function, entry: impl FnMut(Var) -> T) -> Self {
        PerVar((0..function.vars.len() as u32).map(Var).map(entry).collect())
    }
}

impl<T> std::ops::Index<Var> for PerVar<T> {
    type Output = T;

    fn index(&self, var: Var) -> &T {
        &self.0[var.0 as usize]
    }
}

impl<T> std::ops::IndexMut<Var> for PerVar<T> {
    fn index_mut(&mut self, var: Var) -> &mut T {
        &mut self.0[var.0 as usize]
    }
}

/// The values that a statement gives which are parts of its first operand, as they lie there.
pub fn parts(function: &Function, stmt: &Stmt) -> Vec<Var> {
    match &stmt.op {
        Op::Get(_) | Op::Unpack | Op::Intrinsic(Intrinsic::Row) => stmt.results.clone(),
        op if op.fetches_element() && function.ty(stmt.args[0]).element().is_some() => {
            stmt.results.clone()
        }
        Op::Match(arms) => {
            arms.iter().filter(|it| !it.is_guard).flat_map(|it| it.pattern.bindings()).collect()
        }
        _ => Vec::new(),
    }
}

/// What the guards of a `Match` see of its operand. They can only read that.
pub fn guard_bindings(stmt: &Stmt) -> Vec<Var> {
    let Op::Match(arms) = &stmt.op else { return Vec::new() };
    arms.iter().filter(|it| it.is_guard).flat_map(|it| it.pattern.bindings()).collect()
}

/// How many operands and exits name each value.
pub fn use_counts(function: &Function, body: &Block) -> PerVar<usize> {
    let mut counts = PerVar::new(function, |_| 0);
    let mut count = |vars: &[Var]| vars.iter().for_each(|&var| counts[var] += 1);
    count(body.exit.values());
    body.walk(&mut |stmt| {
        count(&stmt.args);
        stmt.op.blocks().into_iter().for_each(|block| count(block.exit.values()));
    });
    counts
}

pub(super) fn argument_names(plan: &super::Plan) -> HashMap<(FnId, usize), Rc<str>> {
    let mut names = HashMap::new();
    for function in plan.functions.iter().map(|&id| &plan.program[id]) {
        function.code().into_iter().for_each(|body| {
            body.walk(&mut |stmt| {
                let Op::Call(callee, _) = stmt.op else { return };
                for (index, name) in stmt
                    .args
                    .iter()
                    .enumerate()
                    .filter_map(|(index, &it)| Some((index, function.var(it).name.as_ref()?)))
                {
                    names.entry((callee, index)).or_insert_with(|| name.clone());
                }
            })
        });
    }
    names
}
