//! Works out once, before a loop that changes arrays, the indexes and fields that no pass changes. The
//! passes on rows can then see that those stay the same.

use super::{Effect, Effects};
use crate::collections::HashSet;
use crate::ir::{Block, Function, Intrinsic, Op, Program, Stmt, Ty, Var};

pub(super) fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    for mut stmt in std::mem::take(&mut body.stmts) {
        stmt.op.blocks_mut().into_iter().for_each(|inner| run(program, effects, function, inner));
        if let Op::Loop(inner) = &mut stmt.op {
            let (mut wanted, mut changes) = (HashSet::<Var>::default(), false);
            let mut stmts = Vec::new();
            inner.body.walk(&mut |it| stmts.push(it));
            for it in stmts.into_iter().rev() {
                let accesses = it.op.fetches_element()
                    || it.op.stores_element()
                    || it.op.is(Intrinsic::TakeAt);
                changes |= accesses && !it.op.fetches_element();
                if accesses && function.ty(it.args[0]).levels() > 1 {
                    wanted.extend(&it.args[..2]);
                } else if it.results.iter().any(|var| wanted.contains(var)) {
                    wanted.extend(&it.args);
                }
            }
            let mut varying = HashSet::from_iter(inner.carried.iter().copied().chain(inner.item));
            let is_invariant = |it: &Stmt| {
                let on_integers = matches!(it.op, Op::Word(_))
                    && it
                        .args
                        .iter()
                        .chain(&it.results)
                        .all(|&var| matches!(function.ty(var), Ty::Int(_)));
                (on_integers || matches!(it.op, Op::Get(_)))
                    && it.results.iter().any(|var| wanted.contains(var))
                    && effects.of_op(program, function, it) == Effect::Total
            };
            if changes {
                take_out(&mut inner.body, &mut varying, &is_invariant, &mut body.stmts);
            }
        }
        body.stmts.push(stmt);
    }
}

/// Moves the statements that pass the test and use nothing that varies, also from inside branches.
fn take_out(
    block: &mut Block,
    varying: &mut HashSet<Var>,
    test: &impl Fn(&Stmt) -> bool,
    out: &mut Vec<Stmt>,
) {
    for mut stmt in std::mem::take(&mut block.stmts) {
        if test(&stmt) && !stmt.args.iter().any(|it| varying.contains(it)) {
            out.push(stmt);
            continue;
        }
        varying.extend(stmt.results.iter().chain(&stmt.op.inner_values()));
        if stmt.op.is_branch() {
            stmt.op.blocks_mut().into_iter().for_each(|inner| take_out(inner, varying, test, out));
        }
        block.stmts.push(stmt);
    }
}
