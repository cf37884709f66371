//! Leaves out a `return` after which the function would end anyway.

use super::{Block, Expr, Kind};

/// The block is a function's body, or the last thing that runs in one.
pub fn drop_last_returns(block: &mut Block) {
    if block.tail.is_none() {
        // A branch of which no block finishes has no type yet, so it can as well be the value.
        let is_last = |last: &mut Expr| {
            matches!(last.kind, Kind::Return)
                || is_branch(last) && last.diverges() && returns_value(last)
        };
        block.tail = block.stmts.pop_if(is_last);
    }
    if let Some(mut exit) = block.tail.take_if(|it| matches!(it.kind, Kind::Return)) {
        block.tail = exit.args.pop();
        return drop_last_returns(block);
    }
    let last = block.tail.as_mut().or(block.stmts.last_mut()).filter(|it| is_branch(it));
    if let Some(branch) = last {
        branch.blocks.iter_mut().for_each(drop_last_returns);
    }
}

fn is_branch(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::If | Kind::Match)
}

fn returns_value(expr: &Expr) -> bool {
    expr.contains(&|it| matches!(it.kind, Kind::Return) && !it.args.is_empty())
}
