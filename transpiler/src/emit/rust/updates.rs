//! Gives a variable its new value where that is worked out, in place of a second name and a late assignment.

use super::{Access, Block, Expr, Holds, Kind, Local, Locals, Pattern};

/// How many statements may lie between the two.
const REACH: usize = 24;

pub fn update_early(body: &mut Block, locals: &Locals) {
    let (mut mentions, mut lenders) = (vec![0; locals.count()], vec![false; locals.count()]);
    body.walk(&mut |expr| {
        if let Some(local) = expr.as_local() {
            mentions[local.0] += 1;
            locals[local].roots.iter().for_each(|root| lenders[root.0] = true);
        }
    });
    let is_free = |local: Local| {
        !lenders[local.0] && matches!(locals[local].holds, Holds::Copy | Holds::Owned)
    };
    let mut visit = |block: &mut Block| {
        let mut index = 0;
        while index < block.stmts.len() {
            index += usize::from(update(&mut block.stmts, index, &mentions, &is_free).is_none());
        }
    };
    body.walk_mut(&mut |expr| expr.blocks.iter_mut().for_each(&mut visit));
    visit(body);
}

/// Takes out the statement, if it is `old = new` and nothing since the definition of `new` can see `old`.
fn update(
    stmts: &mut Vec<Expr>,
    index: usize,
    mentions: &[usize],
    is_free: &impl Fn(Local) -> bool,
) -> Option<()> {
    let (Kind::Assign, [old, new]) = (&stmts[index].kind, &stmts[index].args[..]) else {
        return None;
    };
    let (old, new) =
        old.as_local().zip(new.as_local()).filter(|&(old, new)| is_free(old) && is_free(new))?;
    let defines = |it: &Expr| matches!(it.kind, Kind::Let(Pattern::Bind(local)) if local == new);
    let start = (index.saturating_sub(REACH)..index).rfind(|&it| defines(&stmts[it]))?;
    // A jump leads to code that may read it. After a `return` nothing can.
    let sees_old =
        |it: &Expr| it.as_local() == Some(old) || matches!(it.kind, Kind::Break | Kind::Continue);
    let between = &stmts[start + 1..index];
    let uses = between.iter().flat_map(Expr::locals).filter(|it| *it == new).count();
    (uses + 1 == mentions[new.0] && !between.iter().any(|it| it.contains(&sees_old)))
        .then_some(())?;
    stmts.remove(index);
    let rename = &mut |it: &mut Expr| match &mut it.kind {
        Kind::Local(local, _) if *local == new => *local = old,
        _ => {}
    };
    stmts[start + 1..index].iter_mut().for_each(|it| it.walk_mut(rename));
    stmts[start] = Expr::assign(Expr::local(old, Access::Change), stmts[start].args.remove(0));
    Some(())
}
