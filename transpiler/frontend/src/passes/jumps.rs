//! The exits that belong to one loop.

use super::values::retain_flagged;
use crate::ir::{Block, Exit, Loop, Var};

/// Visits each block that ends in a `Break` or a `Continue` of the loop with this body.
pub(super) fn each_jump(body: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for stmt in &mut body.stmts {
        if stmt.op.is_branch() {
            stmt.op.blocks_mut().into_iter().for_each(|block| each_jump(block, visit));
        }
    }
    if body.exit.is_jump() {
        visit(body);
    }
}

/// Keeps the flagged carried values, and the flagged values of each `Break`.
pub(super) fn narrow_loop(
    inner: &mut Loop,
    args: &mut Vec<Var>,
    carried: &[bool],
    results: &[bool],
) {
    let mut initial = args.split_off(inner.source.operand_count());
    retain_flagged(&mut initial, carried);
    args.append(&mut initial);
    retain_flagged(&mut inner.carried, carried);
    each_jump(&mut inner.body, &mut |block| match &mut block.exit {
        Exit::Break(values) => retain_flagged(values, results),
        Exit::Continue(values) => retain_flagged(values, carried),
        _ => {}
    });
}
