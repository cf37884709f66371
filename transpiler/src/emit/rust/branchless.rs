//! Combines flags that are already at hand with `|` and `&`.
//!
//! SL works out both sides of `or` and `and`. Where they are both in locals, `||` and `&&` have
//! nothing to skip, and only add branches for the processor to guess.

use super::{Binary, Block, Expr, Kind, Operands, Unary};

pub fn combine_flags(block: &mut Block) {
    block.walk_mut(&mut combine);
}

fn combine(expr: &mut Expr) {
    if let Kind::Binary(op, _) = &mut expr.kind
        && op.is_logical()
        && expr.args.iter().all(is_at_hand)
    {
        *op = if *op == Binary::Or { Binary::BitOr } else { Binary::BitAnd };
    }
}

fn is_at_hand(flag: &Expr) -> bool {
    match flag.kind {
        Kind::Local(..) => true,
        Kind::Unary(Unary::Not) | Kind::Binary(Binary::BitOr | Binary::BitAnd, Operands::Plain) => {
            flag.args.iter().all(is_at_hand)
        }
        _ => false,
    }
}
