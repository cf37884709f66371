//! Drops the counting of the callers' values around calls that never ask for it.

use super::Effects;
use crate::ir::{Block, Function, Intrinsic, Literal, Op, Program};

pub(super) fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    body.walk_blocks_mut(&mut |block| {
        let mut kept = vec![true; block.stmts.len()];
        for (index, three) in block.stmts.windows(3).enumerate() {
            let [enter, call, leave] = three else { continue };
            if matches!(enter.op, Op::Intrinsic(Intrinsic::EnterCall))
                && matches!(leave.op, Op::Intrinsic(Intrinsic::LeaveCall))
                && (function.var(enter.args[0]).literal == Some(Literal::Int(0))
                    || !effects.reads_depth(program, function, call))
            {
                (kept[index], kept[index + 2]) = (false, false);
            }
        }
        // A call that ends its block has no `LeaveCall` to pair with, and keeps its count.
        super::values::retain_flagged(&mut block.stmts, &kept);
    });
}
