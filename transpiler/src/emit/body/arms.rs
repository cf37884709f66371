//! The heads of a `match`'s arms, with their guards, and what it is a `match` of.

use super::Body;
use super::patterns::{self, Lowering, Subject};
use crate::emit::calls::reference;
use crate::emit::rust::{Access, Binary, Block, Expr, Kind, Pattern};
use crate::emit::scope::Owner;
use quote::quote;
use sl_frontend::ir::{self, Arm, Stmt, Ty, Var};
use std::collections::HashMap;

/// An arm with the guard that stands before it.
pub struct Case<'a> {
    pub arm: &'a Arm,
    guard: Option<&'a Arm>,
}

pub fn cases(arms: &[Arm]) -> Vec<Case<'_>> {
    let runs = arms.split_inclusive(|arm| !arm.is_guard);
    runs.map(|run| Case { arm: &run[run.len() - 1], guard: run.first().filter(|it| it.is_guard) })
        .collect()
}

/// Adds the guard's bindings to the arm's pattern. `twins` gets the guard's value for each that it sees.
fn merge(pattern: &mut ir::Pattern, guard: &ir::Pattern, twins: &mut HashMap<Var, Var>) {
    match (&*pattern, guard) {
        (ir::Pattern::Bind(var), ir::Pattern::Bind(twin)) => _ = twins.insert(*var, *twin),
        (_, ir::Pattern::Bind(twin)) => {
            twins.insert(*twin, *twin);
            *pattern = guard.clone();
        }
        _ => pattern
            .parts_mut()
            .iter_mut()
            .zip(guard.parts())
            .for_each(|(it, guard)| merge(it, guard, twins)),
    }
}

/// An arm with its pattern, its guard and the statements that finish its bindings.
pub fn head<'a>(cx: &mut Body<'a>, subject: &Subject, case: &Case<'a>, is_last: bool) -> Block {
    let (mut lowering, mut written) =
        (Lowering { tests: true, ..subject.lowering() }, case.arm.pattern.clone());
    // The scrutinee may not be the value itself, and then a statement gives all of it a name.
    let is_other = subject.is_opened || matches!(subject.ty, Ty::Str | Ty::Ident);
    let names_all = |arm: &Arm| matches!(arm.pattern, ir::Pattern::Bind(_));
    let pattern = if case.guard.into_iter().chain([case.arm]).any(names_all)
        && (is_other || case.guard.is_none())
    {
        lowering.seen_by_guard.extend(
            case.guard.into_iter().flat_map(|it| patterns::bind_whole(cx, subject, &it.pattern)),
        );
        lowering.stmts = patterns::bind_whole(cx, subject, &written);
        Pattern::Wildcard
    } else {
        case.guard
            .into_iter()
            .for_each(|guard| merge(&mut written, &guard.pattern, &mut lowering.twins));
        patterns::lower_opened(cx, &written, subject.ty, &mut lowering)
    };
    let seen = std::mem::take(&mut lowering.seen_by_guard);
    lowering.guards.extend(case.guard.map(|guard| own_guard(cx, guard, seen)));
    // The arms are exhaustive, so what comes to the last one fits it.
    let guard = patterns::joined(lowering.guards, Binary::And).filter(|_| !is_last);
    Block { pattern: Some(pattern), guard, stmts: lowering.stmts, tail: None }
}

/// The guard that the SL source has, after the statements that finish its bindings.
fn own_guard<'a>(cx: &mut Body<'a>, guard: &'a Arm, bindings: Vec<Expr>) -> Expr {
    let outer = cx.storage.capture_below(Some(cx.storage.locals.next()));
    let mut block = super::valued_block(cx, &guard.body, &guard.pattern.bindings());
    cx.storage.capture_below(outer);
    cx.storage.next_step();
    cx.lints.allow_if(
        block.tail.is_none(),
        "unreachable_code unused_variables clippy::diverging_sub_expression",
    );
    block.stmts.splice(..0, bindings);
    Expr::new(Kind::Block, []).with_blocks([block])
}

/// The arm that Rust needs if it can't see that those with guards of ours cover the rest.
pub fn fallback(cx: &mut Body, stmt: &Stmt, cases: &[Case], heads: &[Block]) -> Option<Block> {
    let (program, ty) = (&cx.facts.plan.program, cx.ty(stmt.args[0]));
    let counted = || cases.iter().zip(heads).filter(|(case, _)| case.guard.is_none());
    let unguarded =
        || counted().filter(|(_, head)| head.guard.is_none()).map(|(case, _)| &case.arm.pattern);
    let is_sure = |pattern: &ir::Pattern, ty: &Ty| !patterns::is_refutable(program, pattern, ty);
    let covers = |variant: usize| {
        unguarded().any(|pattern| match pattern {
            ir::Pattern::Variant(index, fields) => {
                *index == variant
                    && fields
                        .iter()
                        .zip(&program.field_types(ty, *index))
                        .all(|(it, ty)| is_sure(it, ty))
            }
            _ => is_sure(pattern, ty),
        })
    };
    let variants = ty.adt_id().map_or(1, |id| program[id].variants.len());
    if unguarded().count() == counted().count() || (0..variants).all(covers) {
        return None;
    }
    cx.lints.allow("unreachable_patterns");
    let stop = Expr::new(Kind::Stop(quote!(unreachable!)), []);
    Some(Block { pattern: Some(Pattern::Wildcard), stmts: vec![stop], ..Block::default() })
}

/// What stands after `match`.
pub fn scrutinee(cx: &mut Body, subject: &mut Subject, heads: &mut [Block]) -> Expr {
    let place = subject.place.take();
    let as_read = |place: Expr| place.as_local().map_or(place, |it| Expr::local(it, Access::Read));
    let place = match subject.ty {
        Ty::Str => return cx.scope.method(Owner::Str, "as_str", [reference(as_read(place))]),
        Ty::Ident => return place.field(quote!(0)),
        _ if subject.is_opened => patterns::elements(cx, place),
        _ => place,
    };
    patterns::with_references(place, heads.iter_mut().flat_map(|it| &mut it.pattern).collect())
}
