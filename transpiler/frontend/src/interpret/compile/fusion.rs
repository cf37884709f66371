//! Finds the statements that become a part of their only user, and moves them down to it: a
//! comparison under a branch, and the fetch of a part that only a scalar is fetched from.

use super::instance;
use super::words::{self, Test};
use crate::ir::{Block, Function, Op, Stmt, Ty, Var};

/// How far back a statement is looked for.
const REACH: usize = 16;

/// Says for each value whether its statement is fused. Those stand directly before their user.
pub(super) fn run(function: &Function, types: &[Ty], body: &mut Block) -> Vec<bool> {
    let mut uses = vec![0; function.vars.len()];
    body.uses_mut(&mut |var| uses[var.0 as usize] += 1);
    let mut fusion = Fusion { function, types, is_fused: vec![false; uses.len()], uses };
    body.walk_blocks_mut(&mut |block| {
        for stmt in std::mem::take(&mut block.stmts) {
            let mut parts = Vec::new();
            match stmt.op {
                Op::If(_) => fusion.condition(stmt.args[0], &mut block.stmts, &mut parts),
                _ => parts.extend(fusion.outer_fetch(&stmt, &mut block.stmts)),
            }
            block.stmts.extend(parts.into_iter().rev().chain([stmt]));
        }
    });
    fusion.is_fused
}

struct Fusion<'a> {
    function: &'a Function,
    types: &'a [Ty],
    uses: Vec<u32>,
    is_fused: Vec<bool>,
}

impl Fusion<'_> {
    fn ty(&self, var: Var) -> Ty {
        instance(self.function.ty(var), self.types)
    }

    /// The index of the statement that gives a value with one use.
    fn definition(&self, var: Var, before: &[Stmt]) -> Option<usize> {
        let distance = before.iter().rev().take(REACH).position(|stmt| stmt.results == [var]);
        distance.filter(|_| self.uses[var.0 as usize] == 1).map(|it| before.len() - 1 - it)
    }

    fn take(&mut self, index: usize, before: &mut Vec<Stmt>) -> Stmt {
        self.is_fused[before[index].results[0].0 as usize] = true;
        before.remove(index)
    }

    /// Takes out the statements of a condition, each before those of its operands. None can fail.
    fn condition(&mut self, var: Var, before: &mut Vec<Stmt>, parts: &mut Vec<Stmt>) {
        let Some(index) = self.definition(var, before).filter(|_| parts.len() < REACH) else {
            return;
        };
        let args = before[index].args.clone();
        let Some(test) = args.first().and_then(|&it| words::test(&before[index].op, &self.ty(it)))
        else {
            return;
        };
        parts.push(self.take(index, before));
        match test {
            Test::Not | Test::And | Test::Or => {
                args.into_iter().for_each(|operand| self.condition(operand, before, parts));
            }
            Test::Equal(_) if words::integer(self.function, args[1]) == Some(0) => {
                let is_masked = |&it: &usize| words::mask(self.function, &before[it]).is_some();
                let masked = self.definition(args[0], before).filter(is_masked);
                parts.extend(masked.map(|index| self.take(index, before)));
            }
            _ => {}
        }
    }

    /// For the fetch of a scalar, takes out the fetch of its container.
    fn outer_fetch(&mut self, stmt: &Stmt, before: &mut Vec<Stmt>) -> Option<Stmt> {
        let fetches = |stmt: &Stmt| match stmt.op {
            Op::Get(_) => true,
            ref op => words::is_at(op) && self.ty(stmt.args[0]).element().is_some(),
        };
        let is_scalar = |&var: &Var| words::is_primitive(&self.ty(var));
        // Past anything else, a failure could come in another order, or a change could copy.
        let is_harmless = |stmt: &Stmt| {
            words::is_total(&stmt.op) && stmt.args.iter().chain(&stmt.results).all(is_scalar)
        };
        (fetches(stmt) && is_scalar(&stmt.results[0])).then_some(())?;
        let index = self.definition(stmt.args[0], before)?;
        let outer = &before[index];
        let has_index = outer.args.len() + stmt.args.len() > 2;
        (fetches(outer) && has_index && before[index + 1..].iter().all(is_harmless))
            .then(|| self.take(index, before))
    }
}
