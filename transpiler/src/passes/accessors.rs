//! Writes out the calls of functions that only get or set a field, where a body does both to one
//! field. The field can then move out and back, and is changed in place and not copied.

use sl_frontend::ir::{Block, Body, Exit, Function, Op, Program, Stmt, Ty};
use std::collections::HashSet;

pub fn run(original: &Program, function: &mut Function, is_copy: impl Fn(&Ty) -> bool) {
    let Some(body) = function.code() else { return };
    let (mut got, mut set) = (HashSet::new(), HashSet::new());
    body.walk(&mut |stmt| match access(original, stmt) {
        Op::Get(field) if !is_copy(function.ty(stmt.results[0])) => {
            got.insert((function.ty(stmt.args[0]).clone(), *field));
        }
        Op::Set(field) => _ = set.insert((function.ty(stmt.args[0]).clone(), *field)),
        _ => {}
    });
    got.retain(|place| set.contains(place));
    let (Body::Code(body), false) = (&mut function.body, got.is_empty()) else { return };
    body.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            if let op @ (Op::Get(field) | Op::Set(field)) = access(original, stmt)
                && got.contains(&(function.vars[stmt.args[0].0 as usize].ty.clone(), *field))
            {
                stmt.op = op.clone();
            }
        }
    });
}

/// The statement's operation, or the only one of the function that it calls.
fn access<'a>(program: &'a Program, stmt: &'a Stmt) -> &'a Op {
    let Op::Call(callee, _) = stmt.op else { return &stmt.op };
    match program[callee].code() {
        Some(Block { stmts, exit: Exit::Yield(results) }) => match &stmts[..] {
            [only] if only.args == program[callee].params && only.results == *results => &only.op,
            _ => &stmt.op,
        },
        _ => &stmt.op,
    }
}
