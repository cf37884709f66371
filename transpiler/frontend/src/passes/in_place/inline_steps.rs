//! Writes out a small function that is nearly all that a loop does, and that stores a plain element in a struct's
//! array. `split_structs` can then have that array tested for sharing once, where the test would be a large part of each pass.

use super::expand::{self, Call};
use super::summaries::Summaries;
use crate::collections::HashSet;
use crate::ir::{AdtKind, Block, Function, Op, Stmt, Ty};
use crate::passes::Unit;
use crate::passes::values::Buffers;

/// The most statements in such a loop, and in the same with its calls written out.
const OWN_SIZE: usize = 4;
const SIZE: usize = 24;

pub(in crate::passes) fn run(unit: &mut Unit) {
    let mut calls = HashSet::default();
    unit.body.walk(&mut |stmt| {
        let Op::Loop(inner) = &stmt.op else { return };
        if !inner.source.counts() || inner.body.stmts.len() > OWN_SIZE {
            return;
        }
        for ty in inner.carried.iter().map(|&var| unit.function.ty(var)) {
            let mut step = Step { unit, ty, budget: SIZE, calls: Vec::new(), stores: false };
            let is_struct = ty.is_users() && unit.program.adt_kind(ty) == Some(AdtKind::Struct);
            if is_struct && step.only_uses_fields(&unit.function, &inner.body) && step.stores {
                calls.extend(step.calls);
            }
        }
    });
    // Each round uncovers the calls in what the last has written out. None of them is recursive.
    if std::iter::repeat_with(|| expand::run(unit, &calls)).take_while(|&it| it).count() > 0 {
        unit.tidy_up();
    }
}

/// What one pass of a loop does with a struct.
struct Step<'a> {
    unit: &'a Unit<'a>,
    ty: &'a Ty,
    /// How many more statements it may have.
    budget: usize,
    /// Those that get the struct.
    calls: Vec<Call>,
    stores: bool,
}

impl Step<'_> {
    fn only_uses_fields(&mut self, function: &Function, block: &Block) -> bool {
        block.stmts.iter().all(|stmt| self.stmt(function, stmt))
    }

    fn stmt(&mut self, function: &Function, stmt: &Stmt) -> bool {
        let Some(budget) = self.budget.checked_sub(1) else { return false };
        self.budget = budget;
        self.stores |= stmt.op.stores_element()
            && !Buffers::new(self.unit.program).are_in(function.ty(stmt.args[2]));
        let has_struct = stmt.args.iter().any(|&var| function.ty(var) == self.ty);
        match stmt.op {
            Op::Get(_) | Op::Set(_) | Op::Unpack => true,
            Op::If(_) | Op::Match(_) => {
                stmt.op.blocks().into_iter().all(|it| self.only_uses_fields(function, it))
            }
            Op::Call(callee, _) if has_struct => {
                self.calls.push((callee, stmt.span));
                let summary = Summaries::of(self.unit.program, self.unit.effects, callee);
                let callee = summary.function.as_ref().filter(|it| it.type_params.is_empty());
                callee
                    .is_some_and(|it| it.code().is_some_and(|body| self.only_uses_fields(it, body)))
            }
            _ => !has_struct && stmt.op.blocks().is_empty(),
        }
    }
}
