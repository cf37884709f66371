//! Changes a struct's field where it lies, in place of taking the struct apart and building it again.

use super::{Access, Block, Expr, Kind, Local, Pattern};
use proc_macro2::Ident;

/// How many statements may lie between the two.
const REACH: usize = 12;

pub fn change_in_struct(body: &mut Block, local_count: usize) {
    let mut mentions = vec![0; local_count];
    body.walk(&mut |expr| expr.as_local().into_iter().for_each(|local| mentions[local.0] += 1));
    let mut visit = |block: &mut Block| {
        let mut start = 0;
        while start < block.stmts.len() {
            start += usize::from(rejoin(&mut block.stmts, start, &mentions).is_none());
        }
    };
    body.walk_mut(&mut |expr| expr.blocks.iter_mut().for_each(&mut visit));
    visit(body);
}

/// From `let S { a, b } = s` to `s = S { a, b }`, where nothing in between moves a field, captures one or jumps.
fn rejoin(stmts: &mut Vec<Expr>, start: usize, mentions: &[usize]) -> Option<()> {
    let Kind::Let(Pattern::Struct(_, parts)) = &stmts[start].kind else { return None };
    let Kind::Local(whole, Access::Move) = stmts[start].args[0].kind else { return None };
    let bound = |(name, part): &(Ident, Pattern)| match part {
        Pattern::Bind(local) => Some(Some((*local, name.clone()))),
        Pattern::Wildcard => Some(None),
        _ => None,
    };
    let fields: Vec<Option<(Local, Ident)>> = parts.iter().map(bound).collect::<Option<_>>()?;
    let end =
        (start + 1..stmts.len()).take(REACH).find(|&it| stmts[it].locals().contains(&whole))?;
    let (Kind::Assign, [target, value]) = (&stmts[end].kind, &stmts[end].args[..]) else {
        return None;
    };
    let Kind::Struct(_, names) = &value.kind else { return None };
    let is_new = |index: &usize| {
        fields[*index]
            .as_ref()
            .is_none_or(|(local, _)| value.args[*index].as_local() != Some(*local))
    };
    (target.as_local() == Some(whole) && !value.locals().contains(&whole)).then_some(())?;
    let new = Vec::from_iter((0..fields.len()).filter(is_new));
    let field_of =
        |local: Local| fields.iter().flatten().find(|it| it.0 == local).map(|it| it.1.clone());
    let is_in_the_way = |it: &Expr| match it.kind {
        Kind::Local(local, Access::Move) => field_of(local).is_some(),
        Kind::Break | Kind::Continue | Kind::Closure(_) => true,
        _ => false,
    };
    let mut inside = stmts[start + 1..end].iter().chain(new.iter().map(|&it| &value.args[it]));
    let seen = Vec::from_iter(stmts[start + 1..=end].iter().flat_map(Expr::locals));
    let ends_here = |(local, _): &(Local, Ident)| {
        seen.iter().filter(|it| *it == local).count() == mentions[local.0]
    };
    (new.len() <= 1
        && fields.iter().flatten().all(ends_here)
        && !inside.any(|it| it.contains(&is_in_the_way)))
    .then_some(())?;
    let assigned = new.first().map(|&it| {
        Expr::assign(Expr::local(whole, Access::Change).field(&names[it]), value.args[it].clone())
    });
    let last = end + usize::from(assigned.is_some());
    stmts.splice(end..=end, assigned);
    let as_field = &mut |it: &mut Expr| {
        if let Kind::Local(local, access) = it.kind
            && let Some(name) = field_of(local)
        {
            it.replace(Expr::local(whole, access).field(name));
        }
    };
    stmts[start + 1..last].iter_mut().for_each(|it| it.walk_mut(as_field));
    stmts.remove(start);
    Some(())
}
