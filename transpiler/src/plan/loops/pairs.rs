//! Lets a block start by taking its item apart, where that is a pair from `zip` or `enumerate` which it never
//! needs whole. No pair is then built, and its halves can stay in their arrays.

use crate::plan::values::use_counts;
use sl_frontend::ir::{Block, Function, Op, Source, StageKind, Stmt, Var};
use sl_frontend::passes::{Liveness, Unit};
use std::collections::{HashMap, HashSet};

pub fn run(Unit { function, body, .. }: &mut Unit) {
    let mut pairs = HashSet::<Var>::new();
    body.walk(&mut |stmt| pairs.extend(stmt.results.iter().filter(|_| stmt.op.makes_pairs())));
    if pairs.is_empty() {
        return;
    }
    let uses = use_counts(function, body);
    body.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            if let Some(item) = item_of(stmt).filter(|_| pairs.contains(&stmt.args[0])) {
                stmt.op
                    .blocks_mut()
                    .into_iter()
                    .for_each(|it| unpack_first(function, it, item, uses[item]));
            }
        }
    });
}

/// The item, if the statement goes through one array and keeps none of its elements.
fn item_of(stmt: &Stmt) -> Option<Var> {
    match &stmt.op {
        Op::Loop(inner) if inner.source == Source::Items => inner.item,
        Op::Stage(stage)
            if stage.kind != StageKind::Filter && !stage.is_parallel && stmt.args.len() == 1 =>
        {
            Some(stage.items[0])
        }
        _ => None,
    }
}

fn unpack_first(function: &mut Function, body: &mut Block, item: Var, uses: usize) {
    let opens = |stmt: &Stmt| matches!(stmt.op, Op::Get(_) | Op::Unpack) && stmt.args[0] == item;
    let mut openers = Vec::new();
    body.walk(&mut |stmt| openers.extend(opens(stmt).then(|| stmt.clone())));
    if uses == 0 || openers.len() != uses {
        return;
    }
    let span = function.var(item).span;
    let halves = Vec::from_iter(
        function.ty(item).args().to_vec().into_iter().map(|ty| function.add_var(ty, span)),
    );
    let mut names = HashMap::new();
    for opener in openers {
        let first = if let Op::Get(field) = opener.op { field } else { 0 };
        for (&old, &half) in opener.results.iter().zip(&halves[first..]) {
            function.vars[half.0 as usize].name =
                function.var(half).name.clone().or(function.var(old).name.clone());
            names.insert(old, half);
        }
    }
    body.walk_blocks_mut(&mut |block| block.stmts.retain(|stmt| !opens(stmt)));
    body.rename(|var| names.get(&var).copied());
    body.stmts.insert(0, Stmt::new(Op::Unpack, vec![item], halves, span));
}

/// The `Unpack` that is all that the statement does with its item.
pub fn opener<'a>(stmt: &'a Stmt, liveness: &Liveness) -> Option<&'a Stmt> {
    let item = item_of(stmt).filter(|it| liveness.use_count(*it) == 1)?;
    stmt.op.blocks()[0].stmts.first().filter(|it| matches!(it.op, Op::Unpack) && it.args[0] == item)
}
