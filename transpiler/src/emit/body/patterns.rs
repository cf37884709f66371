//! Patterns. Rust's own go as far as they can. What lies behind a `Shared`, and a string inside
//! another value, is tested in a guard and bound at the start of the arm.

use super::facts::Facts;
use super::{Body, data, naming, places};
use crate::emit::calls::reference;
use crate::emit::literals;
use crate::emit::rust::{
    Access, Binary, Block, Expr, Holds, Kind, Local, Operands, Pattern, Unary,
};
use crate::emit::scope::Owner;
use crate::plan::Mode;
use quote::quote;
use sl_frontend::ir::{self, AdtKind, Arm, Literal, Stmt, Ty, Var};

/// The value that is matched.
pub(super) struct Subject<'a> {
    pub place: Expr,
    ty: &'a Ty,
    /// Whether the bindings move out of it.
    pub moves: bool,
}

/// One Rust pattern in the making, with what must follow it.
#[derive(Default)]
struct Lowering {
    tests: bool,
    binds: bool,
    moves: bool,
    /// The local that its references borrow from.
    whole: Option<Local>,
    guards: Vec<Expr>,
    stmts: Vec<Expr>,
    is_refutable: bool,
}

impl Subject<'_> {
    fn lowering(&self) -> Lowering {
        let whole = self.place.locals().pop();
        Lowering { binds: true, moves: self.moves, whole, ..Lowering::default() }
    }
}

pub fn subject<'a>(cx: &mut Body<'a>, stmt: &Stmt, parts: &[Var]) -> Subject<'a> {
    let var = stmt.args[0];
    let is_literal = cx.storage.home(var).is_none() && cx.mode(var) == Mode::Owned;
    let is_spent = is_literal || cx.storage.operand_moves(stmt, |_| true)[0];
    let moves = is_spent && cx.mode(var) == Mode::Owned && cx.facts.ownership.takes_apart(parts);
    let mut place = cx.lend(var);
    if let (true, Some(local)) = (moves, place.as_local()) {
        place = Expr::local(local, Access::Move);
        cx.storage.note_move(var);
    }
    Subject { place, ty: cx.ty(var), moves }
}

pub fn unpack<'a>(cx: &mut Body<'a>, stmt: &'a Stmt) {
    let subject = subject(cx, stmt, &stmt.results);
    if let Some(whole) =
        cx.storage.home(stmt.args[0]).filter(|_| subject.moves && cx.storage.is_lent(stmt.args[0]))
    {
        return places::unpack_in_place(cx, stmt, whole);
    }
    // A field that a move leaves behind would live on, so one that is in the way is bound and dropped.
    let dropped = if subject.moves { cx.facts.releases.after(stmt) } else { &[] };
    let is_used = |var: &Var| cx.facts.liveness.use_count(*var) > 0 || dropped.contains(var);
    let field =
        |var: &Var| if is_used(var) { ir::Pattern::Bind(*var) } else { ir::Pattern::Wildcard };
    let fields = stmt.results.iter().map(field).collect();
    let mut lowering = subject.lowering();
    let pattern = lower(cx, &ir::Pattern::Variant(0, fields), subject.ty, &mut lowering);
    for &var in &stmt.results {
        let name = naming::name_for(cx, var, Some(stmt));
        cx.storage
            .home(var)
            .into_iter()
            .for_each(|local| cx.storage.locals[local].name = name.clone());
    }
    let stmts = destructure(pattern, subject.place, lowering);
    cx.out.extend(stmts);
}

/// An arm with its pattern, its guard and the statements that finish its bindings.
pub fn arm_head(cx: &mut Body, subject: &Subject, pattern: &ir::Pattern, is_last: bool) -> Block {
    let mut lowering = Lowering { tests: true, ..subject.lowering() };
    let pattern = match pattern {
        ir::Pattern::Literal(Literal::Str(text) | Literal::Ident(text)) => {
            let text = &**text;
            Pattern::Atom(quote!(#text))
        }
        ir::Pattern::Bind(var) => {
            let binding = binding(cx, *var, &mut lowering);
            lowering.stmts =
                destructure(binding, subject.place.clone(), std::mem::take(&mut lowering));
            Pattern::Wildcard
        }
        _ => lower(cx, pattern, subject.ty, &mut lowering),
    };
    // The arms are exhaustive, so what comes to the last one fits it.
    let guard = all_of(lowering.guards).filter(|_| !is_last);
    Block { pattern: Some(pattern), guard, stmts: lowering.stmts, tail: None }
}

/// The arm that Rust needs if it can't see that those with guards cover the rest.
pub fn fallback_arm(cx: &mut Body, stmt: &Stmt, arms: &[Arm], heads: &[Block]) -> Option<Block> {
    let ty = cx.ty(stmt.args[0]);
    let unguarded = || arms.iter().zip(heads).filter(|(_, head)| head.guard.is_none());
    let covers = |variant: usize| {
        unguarded().any(|(arm, _)| match &arm.pattern {
            ir::Pattern::Variant(index, fields) => {
                let types = cx.facts.plan.program.field_types(ty, *index);
                *index == variant
                    && !fields.iter().zip(&types).any(|(it, ty)| is_refutable(cx.facts, it, ty))
            }
            _ => true,
        })
    };
    let variants = ty.adt_id().map_or(0, |id| cx.facts.plan.program[id].variants.len());
    if unguarded().count() == arms.len() || (0..variants).all(covers) {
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
    match subject.ty {
        Ty::Str => cx.scope.method(Owner::Str, "as_str", [reference(as_read(place))]),
        Ty::Ident => place.field(quote!(0)),
        _ => with_references(place, heads.iter_mut().flat_map(|it| &mut it.pattern).collect()),
    }
}

fn is_refutable(facts: &Facts, pattern: &ir::Pattern, ty: &Ty) -> bool {
    let program = &facts.plan.program;
    match pattern {
        ir::Pattern::Wildcard | ir::Pattern::Bind(_) => false,
        ir::Pattern::Literal(_) => true,
        ir::Pattern::Variant(index, fields) => {
            ty.adt_id().is_some_and(|id| program[id].variants.len() > 1)
                || fields
                    .iter()
                    .zip(&program.field_types(ty, *index))
                    .any(|(it, ty)| is_refutable(facts, it, ty))
        }
    }
}

fn binding(cx: &mut Body, var: Var, lowering: &mut Lowering) -> Pattern {
    match cx.mode(var) {
        Mode::Ref => Pattern::BindRef(cx.new_home(var, None)),
        Mode::Owned if !lowering.moves => {
            let part = cx.storage.locals.add(naming::name_for(cx, var, None), Holds::Ref);
            let value = cx.scope.clone_of(Expr::local(part, Access::Read).unary(Unary::Deref));
            cx.storage.locals.lend(part, lowering.whole);
            lowering.stmts.push(Expr::define(Pattern::Bind(cx.new_home(var, None)), value));
            Pattern::BindRef(part)
        }
        _ => Pattern::Bind(cx.new_home(var, None)),
    }
}

fn lower(cx: &mut Body, pattern: &ir::Pattern, ty: &Ty, lowering: &mut Lowering) -> Pattern {
    if !matters(cx.facts, std::slice::from_ref(pattern), std::slice::from_ref(ty), lowering) {
        return Pattern::Wildcard;
    }
    match pattern {
        ir::Pattern::Wildcard => Pattern::Wildcard,
        ir::Pattern::Bind(var) => binding(cx, *var, lowering),
        ir::Pattern::Literal(literal @ (Literal::Str(_) | Literal::Ident(_))) => {
            let local = cx.storage.locals.add("text".into(), Holds::Ref);
            let text = Expr::local(local, Access::Read).unary(Unary::Deref);
            let wanted = Expr::atom(literals::bare(cx.scope, literal, ty, &mut cx.lints));
            lowering.guards.push(text.binary(Binary::Eq, Operands::Other, wanted));
            Pattern::BindRef(local)
        }
        ir::Pattern::Literal(literal) => {
            Pattern::Atom(literals::bare(cx.scope, literal, ty, &mut cx.lints))
        }
        ir::Pattern::Variant(index, fields) => variant_pattern(cx, *index, fields, ty, lowering),
    }
}

/// Whether these patterns test or bind anything that the lowering is about.
fn matters(facts: &Facts, patterns: &[ir::Pattern], types: &[Ty], lowering: &Lowering) -> bool {
    patterns.iter().zip(types).any(|(pattern, ty)| {
        lowering.tests && is_refutable(facts, pattern, ty)
            || lowering.binds && !pattern.bindings().is_empty()
    })
}

fn variant_pattern(
    cx: &mut Body,
    index: usize,
    fields: &[ir::Pattern],
    ty: &Ty,
    lowering: &mut Lowering,
) -> Pattern {
    let (plan, Some(id)) = (cx.facts.plan, ty.adt_id()) else { return Pattern::Wildcard };
    let (path, types) = (cx.scope.variant(ty, index, false), plan.program.field_types(ty, index));
    let is_struct = plan.program[id].kind == AdtKind::Struct;
    lowering.is_refutable |= plan.program[id].variants.len() > 1;
    if !is_struct && plan.layout.is_shared(id, index) {
        return Pattern::Tuple(path, vec![behind_pointer(cx, fields, &types, lowering)]);
    }
    let parts = (0..fields.len()).map(|at| {
        if is_struct && plan.layout.is_shared(id, at) {
            return behind_pointer(cx, &fields[at..=at], &types[at..=at], lowering);
        }
        lower(cx, &fields[at], &types[at], lowering)
    });
    let parts: Vec<Pattern> = parts.collect();
    match cx.scope.field_names(id) {
        Some(names) => Pattern::Struct(path, names.iter().cloned().zip(parts).collect()),
        None if parts.is_empty() => Pattern::Atom(path),
        None => Pattern::Tuple(path, parts),
    }
}

fn payload(
    cx: &mut Body,
    fields: &[ir::Pattern],
    types: &[Ty],
    lowering: &mut Lowering,
) -> Pattern {
    Pattern::tuple(fields.iter().zip(types).map(|(it, ty)| lower(cx, it, ty, lowering)).collect())
}

fn behind_pointer(
    cx: &mut Body,
    fields: &[ir::Pattern],
    types: &[Ty],
    outer: &mut Lowering,
) -> Pattern {
    if !matters(cx.facts, fields, types, outer) {
        return Pattern::Wildcard;
    }
    let bound: Vec<Var> = fields.iter().flat_map(ir::Pattern::bindings).collect();
    let moves = outer.moves && outer.binds && cx.facts.ownership.takes_apart(&bound);
    let node = cx.storage.locals.add("node".into(), if moves { Holds::Owned } else { Holds::Ref });
    cx.storage.locals.lend(node, outer.whole.filter(|_| !moves));
    let pointer = Expr::local(node, Access::Read);
    let contents = if moves { pointer } else { pointer.unary(Unary::Deref) }.unary(Unary::Unbox);

    let mut test = Lowering { tests: true, ..Lowering::default() };
    if outer.tests && matters(cx.facts, fields, types, &test) {
        let pattern = Some(payload(cx, fields, types, &mut test));
        let arm = Block { pattern, guard: all_of(test.guards), ..Block::default() };
        outer.guards.push(Expr::new(Kind::Matches, [contents.clone()]).with_blocks([arm]));
    }
    if outer.binds && !bound.is_empty() {
        let mut bind = Lowering { binds: true, moves, whole: Some(node), ..Lowering::default() };
        let pattern = payload(cx, fields, types, &mut bind);
        let contents =
            if moves { data::unshare(cx.facts, Expr::local(node, Access::Move)) } else { contents };
        outer.stmts.extend(destructure(pattern, contents, bind));
    }
    if moves { Pattern::Bind(node) } else { Pattern::BindRef(node) }
}

fn all_of(tests: Vec<Expr>) -> Option<Expr> {
    tests.into_iter().reduce(|all, next| all.binary(Binary::And, Operands::Other, next))
}

/// The statements that bind a pattern which is known to fit.
fn destructure(mut pattern: Pattern, place: Expr, lowering: Lowering) -> Vec<Expr> {
    let value = with_references(place, vec![&mut pattern]);
    let kind = if lowering.is_refutable { Kind::LetElse(pattern) } else { Kind::Let(pattern) };
    std::iter::once(Expr::new(kind, [value])).chain(lowering.stmts).collect()
}

/// Borrows the place and leaves out each `ref`, if the patterns bind only references.
fn with_references(place: Expr, mut patterns: Vec<&mut Pattern>) -> Expr {
    let mut kinds = (false, false);
    let mut note = |it: &mut Pattern| {
        if matches!(it, Pattern::Bind(_)) { kinds.0 = true } else { kinds.1 = true }
    };
    patterns.iter_mut().for_each(|pattern| pattern.each_binding(&mut note));
    if kinds != (false, true) {
        return place;
    }
    let mut plain = |it: &mut Pattern| {
        it.locals().into_iter().for_each(|local: Local| *it = Pattern::Bind(local))
    };
    patterns.iter_mut().for_each(|pattern| pattern.each_binding(&mut plain));
    reference(place)
}
