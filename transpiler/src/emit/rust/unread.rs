//! Removes the reads of fields that turned out to stay where they are.

use super::{Block, Expr, Kind, Local, Pattern, Unary};
use std::collections::HashSet;

pub fn remove_unread_fields(body: &mut Block) {
    let mut used = HashSet::new();
    body.walk(&mut |expr| used.extend(expr.as_local()));
    block(body, &used);
}

fn block(block: &mut Block, used: &HashSet<Local>) {
    block.stmts.retain(|stmt| match stmt.kind {
        Kind::Let(Pattern::Bind(local)) => used.contains(&local) || !is_lent_field(&stmt.args[0]),
        _ => true,
    });
    block
        .guard
        .iter_mut()
        .chain(&mut block.stmts)
        .chain(&mut block.tail)
        .for_each(|it| expression(it, used));
}

fn expression(expr: &mut Expr, used: &HashSet<Local>) {
    expr.args.iter_mut().for_each(|it| expression(it, used));
    expr.blocks.iter_mut().for_each(|it| block(it, used));
}

/// Whether it is a field of what a `&mut` leads to.
fn is_lent_field(value: &Expr) -> bool {
    matches!(value.kind, Kind::Field(_))
        && (value.args[0].is_unary(Unary::DerefMut) && value.args[0].args[0].as_local().is_some()
            || is_lent_field(&value.args[0]))
}
