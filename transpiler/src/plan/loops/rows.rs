//! Fetches the rows that a loop only reads before the loop, if it also writes elements.
//!
//! The optimiser can't tell that such a write leaves the rows where they are, so it would fetch them in each
//! pass, and vectorise nothing. The check of a row's index stays where it stood, and costs nothing there.

use crate::plan::values::use_counts;
use sl_frontend::ir::{Block, Function, Intrinsic, Op, Stmt, Ty, Var, free_values};
use sl_frontend::passes::{check_index, compute};
use std::collections::HashSet;

pub fn run(function: &mut Function, body: &mut Block) {
    let mut other_uses = use_counts(function, body);
    body.walk(&mut |stmt| {
        if stmt.op.fetches_element() || stmt.op.is_length() {
            other_uses[stmt.args[0]] -= 1;
        }
    });
    body.walk_blocks_mut(&mut |block| {
        for mut stmt in std::mem::take(&mut block.stmts) {
            if is_innermost_writer(&stmt) {
                let mut outer = HashSet::<Var>::from_iter(free_values(
                    &function.vars,
                    std::slice::from_ref(&stmt),
                ));
                // The loop may change what it is given.
                stmt.args
                    .iter()
                    .filter(|it| function.ty(**it).element().is_some())
                    .for_each(|it| _ = outer.remove(it));
                stmt.op.blocks_mut()[0].walk_blocks_mut(&mut |inner| {
                    for read in std::mem::take(&mut inner.stmts) {
                        let is_fixed = || {
                            outer.contains(&read.args[0])
                                && (outer.contains(&read.args[1])
                                    || function.var(read.args[1]).literal.is_some())
                        };
                        if read.op.fetches_element()
                            && function.ty(read.args[0]).levels() > 1
                            && other_uses[read.results[0]] == 0
                            && is_fixed()
                        {
                            let length = compute(
                                function,
                                &mut block.stmts,
                                Op::LENGTH,
                                &read.args[..1],
                                Ty::I64,
                                read.span,
                            );
                            check_index(&mut inner.stmts, &read, length);
                            outer.insert(read.results[0]);
                            block.stmts.push(Stmt { op: Op::Intrinsic(Intrinsic::Row), ..read });
                        } else {
                            inner.stmts.push(read);
                        }
                    }
                });
            }
            block.stmts.push(stmt);
        }
    });
}

fn is_innermost_writer(stmt: &Stmt) -> bool {
    let Op::Loop(inner) = &stmt.op else { return false };
    let (mut writes, mut is_innermost) = (false, true);
    inner.body.walk(&mut |it| {
        writes |= it.op.changes_elements();
        is_innermost &= !matches!(it.op, Op::Loop(_) | Op::Stage(_));
    });
    writes && is_innermost
}
