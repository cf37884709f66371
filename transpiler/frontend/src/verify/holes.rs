//! A part that has moved out of its container has one owner: nothing can see the hole that it left.

use super::{Verdict, describe, require};
use crate::collections::HashMap;
use crate::ir::{Block, Function, Intrinsic, Op, Stmt, Var};
use crate::words::Can;

pub(super) fn verify(function: &Function, body: &Block) -> Verdict {
    Holes { function, takes: HashMap::default() }.block(body)
}

struct Holes<'a> {
    function: &'a Function,
    /// For each container with a hole and each map's slot, what made it.
    takes: HashMap<Var, &'a Stmt>,
}

impl<'a> Holes<'a> {
    fn block(&mut self, block: &'a Block) -> Verdict {
        let mut empty_cell = None;
        for stmt in &block.stmts {
            self.operands(stmt)?;
            stmt.op.blocks().into_iter().try_for_each(|inner| self.block(inner))?;
            if let Op::Intrinsic(Intrinsic::TakeAt | Intrinsic::TakeEntry) = stmt.op {
                let holed = &stmt.results[..stmt.results.len() - 1];
                self.takes.extend(holed.iter().map(|&var| (var, stmt)));
            }
            empty_cell = cell_after(stmt, empty_cell)?;
        }
        require(empty_cell.is_none(), || "a cell stays empty".into())?;
        require(!block.exit.values().iter().any(|var| self.takes.contains_key(var)), || {
            "a container with a hole leaves its block".into()
        })
    }

    /// A hole may be filled more than once, each time in a copy of its container.
    fn operands(&self, stmt: &Stmt) -> Verdict {
        let holed = match stmt.op {
            Op::Intrinsic(Intrinsic::RestoreAt) => 1,
            Op::Intrinsic(Intrinsic::RestoreEntry) => 2,
            _ => 0,
        };
        require(!stmt.args[holed..].iter().any(|var| self.takes.contains_key(var)), || {
            format!("{} gets a container with a hole", describe(stmt))
        })?;
        let is_its_take = |take: &&Stmt| {
            take.results[..holed] == stmt.args[..holed]
                && self.are_equal(take.args[1], stmt.args[holed])
        };
        require(holed == 0 || self.takes.get(&stmt.args[0]).is_some_and(is_its_take), || {
            format!("{} fills another place than was emptied", describe(stmt))
        })
    }

    fn are_equal(&self, a: Var, b: Var) -> bool {
        let [first, second] = [a, b].map(|var| &self.function.var(var).literal);
        a == b || first.is_some() && first == second
    }
}

/// The pointer whose cell is empty after the statement, given the one before it.
fn cell_after(stmt: &Stmt, empty: Option<Var>) -> Result<Option<Var>, String> {
    let looks = |stmt: &Stmt| {
        stmt.op.can(Can::TouchPointers)
            || matches!(stmt.op, Op::Intrinsic(Intrinsic::TakeCell | Intrinsic::RestoreCell))
    };
    match (&stmt.op, empty) {
        (Op::Intrinsic(Intrinsic::TakeCell), None) => Ok(Some(stmt.args[0])),
        (Op::Intrinsic(Intrinsic::RestoreCell), _) if empty == Some(stmt.args[1]) => Ok(None),
        (Op::Intrinsic(Intrinsic::RestoreCell), _) => {
            Err("a cell is filled that isn't empty".into())
        }
        (_, None) => Ok(None),
        (_, Some(_)) => {
            let mut is_seen = looks(stmt) || stmt.may_leave();
            stmt.op.blocks().iter().for_each(|it| it.walk(&mut |inner| is_seen |= looks(inner)));
            require(!is_seen, || format!("{} may leave or see an empty cell", describe(stmt)))?;
            Ok(empty)
        }
    }
}
