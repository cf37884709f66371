//! Patterns. Rust's own go as far as they can. What lies behind a `Shared`, and a string or an array
//! inside another value, is tested in a guard and bound at the start of the arm.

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
use sl_frontend::ir::{self, AdtKind, Literal, Program, Stmt, Ty, Var};
use std::collections::HashMap;

/// The value that is matched.
pub(super) struct Subject<'a> {
    pub place: Expr,
    pub ty: &'a Ty,
    /// Whether the bindings move out of it.
    pub moves: bool,
    /// Whether it is an array, of which Rust matches the slice.
    pub is_opened: bool,
}

/// One Rust pattern in the making, with what must follow it.
#[derive(Default)]
pub struct Lowering {
    pub tests: bool,
    pub binds: bool,
    pub moves: bool,
    /// The local that its references borrow from.
    pub whole: Option<Local>,
    pub guards: Vec<Expr>,
    pub stmts: Vec<Expr>,
    pub is_refutable: bool,
    /// The value that the arm's own guard has for each binding. One that only the guard needs is its own twin.
    pub twins: HashMap<Var, Var>,
    /// What `stmts` are to the arm, for that guard.
    pub seen_by_guard: Vec<Expr>,
}

impl Subject<'_> {
    pub fn lowering(&self) -> Lowering {
        let whole = self.place.locals().pop();
        Lowering { binds: true, moves: self.moves, whole, ..Lowering::default() }
    }
}

pub fn subject<'a>(cx: &mut Body<'a>, stmt: &Stmt, parts: &[Var]) -> Subject<'a> {
    let var = stmt.args[0];
    let is_literal = cx.storage.home(var).is_none() && cx.mode(var) == Mode::Owned;
    let is_spent = is_literal || cx.storage.operand_moves(stmt, |_| true)[0];
    let moves = is_spent
        && !stmt.op.reads_elements()
        && cx.mode(var) == Mode::Owned
        && cx.facts.ownership.takes_apart(parts);
    let mut place = cx.lend(var);
    if let (true, Some(local)) = (moves, place.as_local()) {
        place = Expr::local(local, Access::Move);
        cx.storage.note_move(var);
    }
    let is_opened = cx.ty(var).element().is_some() && stmt.op.reads_elements();
    Subject { place, ty: cx.ty(var), moves, is_opened }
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
            .for_each(|local| cx.storage.locals[local].names = name.clone());
    }
    let stmts = destructure(pattern, subject.place, lowering);
    cx.out.extend(stmts);
}

/// The statements that bind the whole value, if the pattern is a name.
pub fn bind_whole(cx: &mut Body, subject: &Subject, pattern: &ir::Pattern) -> Vec<Expr> {
    let ir::Pattern::Bind(var) = pattern else { return Vec::new() };
    let mut lowering = subject.lowering();
    destructure(binding(cx, *var, &mut lowering), subject.place.clone(), lowering)
}

pub fn is_refutable(program: &Program, pattern: &ir::Pattern, ty: &Ty) -> bool {
    match pattern {
        ir::Pattern::Wildcard | ir::Pattern::Bind(_) => false,
        ir::Pattern::Variant(index, fields) => {
            ty.adt_id().is_some_and(|id| program[id].variants.len() > 1)
                || fields
                    .iter()
                    .zip(&program.field_types(ty, *index))
                    .any(|(it, ty)| is_refutable(program, it, ty))
        }
        _ => true,
    }
}

fn binding(cx: &mut Body, var: Var, lowering: &mut Lowering) -> Pattern {
    let pattern = match cx.mode(var) {
        Mode::Ref => Pattern::BindRef(cx.new_home(var, None)),
        Mode::Owned if !lowering.moves => {
            let part = cx.storage.locals.add(naming::name_for(cx, var, None), Holds::Ref);
            let value = cx.scope.clone_of(Expr::local(part, Access::Read).unary(Unary::Deref));
            cx.storage.locals.lend(part, lowering.whole);
            lowering.stmts.push(Expr::define(Pattern::Bind(cx.new_home(var, None)), value));
            Pattern::BindRef(part)
        }
        _ => Pattern::Bind(cx.new_home(var, None)),
    };
    lowering
        .twins
        .get(&var)
        .into_iter()
        .for_each(|&twin| cx.storage.house(twin, pattern.locals()[0]));
    pattern
}

/// A pattern for the scrutinee, which is the text of a string and the slice of an array.
pub fn lower_opened(
    cx: &mut Body,
    pattern: &ir::Pattern,
    ty: &Ty,
    lowering: &mut Lowering,
) -> Pattern {
    match pattern {
        ir::Pattern::Literal(Literal::Str(text) | Literal::Ident(text)) => {
            let text = &**text;
            Pattern::Atom(quote!(#text))
        }
        ir::Pattern::Array(parts, rest) => slice_pattern(cx, parts, *rest, ty, lowering),
        ir::Pattern::Or(parts) => alternatives(cx, parts, ty, lowering, lower_opened),
        _ => lower(cx, pattern, ty, lowering),
    }
}

fn lower(cx: &mut Body, pattern: &ir::Pattern, ty: &Ty, lowering: &mut Lowering) -> Pattern {
    if !matters(cx.facts, std::slice::from_ref(pattern), std::slice::from_ref(ty), lowering) {
        return Pattern::Wildcard;
    }
    match pattern {
        ir::Pattern::Wildcard => Pattern::Wildcard,
        ir::Pattern::Bind(var) => binding(cx, *var, lowering),
        ir::Pattern::Literal(Literal::Str(_) | Literal::Ident(_)) => {
            one_of_texts(cx, std::slice::from_ref(pattern), ty, lowering)
        }
        ir::Pattern::Literal(literal) => {
            Pattern::Atom(literals::bare(cx.scope, literal, ty, &mut cx.lints))
        }
        ir::Pattern::Range(low, high) => {
            let bound = |value: i128| match u32::try_from(value).ok().and_then(char::from_u32) {
                Some(character) if *ty == Ty::Char => Literal::Char(character),
                _ => Literal::Int(value),
            };
            let [low, high] =
                [*low, *high].map(|it| literals::bare(cx.scope, &bound(it), ty, &mut cx.lints));
            Pattern::Range(quote!(#low..=#high))
        }
        ir::Pattern::Or(parts) if parts.iter().all(is_text) => {
            one_of_texts(cx, parts, ty, lowering)
        }
        ir::Pattern::Or(parts) => alternatives(cx, parts, ty, lowering, lower),
        ir::Pattern::Array(..) => indirect(
            cx,
            std::slice::from_ref(pattern),
            std::slice::from_ref(ty),
            Indirection::Array,
            lowering,
        ),
        ir::Pattern::Variant(index, fields) => variant_pattern(cx, *index, fields, ty, lowering),
    }
}

fn is_text(pattern: &ir::Pattern) -> bool {
    matches!(pattern, ir::Pattern::Literal(Literal::Str(_) | Literal::Ident(_)))
}

fn one_of_texts(cx: &mut Body, texts: &[ir::Pattern], ty: &Ty, lowering: &mut Lowering) -> Pattern {
    let local = cx.storage.locals.add(super::naming::only("text"), Holds::Ref);
    let test = |pattern: &ir::Pattern| {
        let ir::Pattern::Literal(literal) = pattern else { return None };
        let text = Expr::local(local, Access::Read);
        let wanted = match literal {
            Literal::Str(wanted) if wanted.is_empty() => {
                return Some(cx.scope.method(Owner::Text, "is_empty", [text]));
            }
            Literal::Str(wanted) => Expr::atom(&**wanted),
            _ => Expr::atom(literals::bare(cx.scope, literal, ty, &mut cx.lints)),
        };
        Some(text.unary(Unary::Deref).binary(Binary::Eq, Operands::Other, wanted))
    };
    lowering.guards.extend(joined(texts.iter().filter_map(test).collect(), Binary::Or));
    Pattern::BindRef(local)
}

type Lower = fn(&mut Body, &ir::Pattern, &Ty, &mut Lowering) -> Pattern;

/// Rust's own, unless one of them needs a guard.
fn alternatives(
    cx: &mut Body,
    parts: &[ir::Pattern],
    ty: &Ty,
    outer: &mut Lowering,
    lower: Lower,
) -> Pattern {
    let arms = Vec::from_iter(parts.iter().map(|part| tested(|test| lower(cx, part, ty, test))));
    if arms.iter().all(|arm| arm.guard.is_none()) {
        return Pattern::Or(arms.into_iter().flat_map(|arm| arm.pattern).collect());
    }
    let part = cx.storage.locals.add(super::naming::only("part"), Holds::Ref);
    let fits = |arm| {
        Expr::new(Kind::Matches, [Expr::local(part, Access::Read).unary(Unary::Deref)])
            .with_blocks([arm])
    };
    outer.guards.extend(joined(arms.into_iter().map(fits).collect(), Binary::Or));
    Pattern::BindRef(part)
}

/// A pattern that binds none of the source's names, with its guard.
fn tested(lower: impl FnOnce(&mut Lowering) -> Pattern) -> Block {
    let mut test = Lowering { tests: true, ..Lowering::default() };
    let pattern = Some(lower(&mut test));
    Block { pattern, guard: joined(test.guards, Binary::And), ..Block::default() }
}

fn slice_pattern(
    cx: &mut Body,
    parts: &[ir::Pattern],
    rest: Option<usize>,
    ty: &Ty,
    lowering: &mut Lowering,
) -> Pattern {
    lowering.is_refutable |= !parts.is_empty() || rest.is_none();
    let mut parts = Vec::from_iter(parts.iter().map(|it| lower(cx, it, &ty.args()[0], lowering)));
    rest.into_iter().for_each(|index| parts.insert(index, Pattern::Range(quote!(..))));
    Pattern::Slice(parts)
}

/// The slice of an array, as a place.
pub fn elements(cx: &Body, array: Expr) -> Expr {
    cx.scope.method(Owner::Array, "as_slice", [reference(array)]).unary(Unary::Deref)
}

/// Whether these patterns test or bind anything that the lowering is about.
fn matters(facts: &Facts, patterns: &[ir::Pattern], types: &[Ty], lowering: &Lowering) -> bool {
    patterns.iter().zip(types).any(|(pattern, ty)| {
        lowering.tests && is_refutable(&facts.plan.program, pattern, ty)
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
        return Pattern::Tuple(
            path,
            vec![indirect(cx, fields, &types, Indirection::Shared, lowering)],
        );
    }
    let parts = (0..fields.len()).map(|at| {
        if is_struct && plan.layout.is_shared(id, at) {
            return indirect(cx, &fields[at..=at], &types[at..=at], Indirection::Shared, lowering);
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

/// What a Rust pattern can't look through.
#[derive(Clone, Copy, PartialEq)]
enum Indirection {
    Shared,
    Array,
}

/// Binds the pointer or the array, and deals with what it holds in a guard and in statements.
fn indirect(
    cx: &mut Body,
    fields: &[ir::Pattern],
    types: &[Ty],
    kind: Indirection,
    outer: &mut Lowering,
) -> Pattern {
    if !matters(cx.facts, fields, types, outer) {
        return Pattern::Wildcard;
    }
    let lower: Lower = if kind == Indirection::Array { lower_opened } else { lower };
    let payload = |cx: &mut Body, fields: &[ir::Pattern], lowering: &mut Lowering| {
        Pattern::tuple(
            fields.iter().zip(types).map(|(it, ty)| lower(cx, it, ty, lowering)).collect(),
        )
    };
    let (mut own, mut seen) = (fields.to_vec(), fields.to_vec());
    own.iter_mut()
        .for_each(|it| it.rebind(&mut |var| (outer.twins.get(&var) != Some(&var)).then_some(var)));
    seen.iter_mut().for_each(|it| it.rebind(&mut |var| outer.twins.get(&var).copied()));
    let bound: Vec<Var> = own.iter().flat_map(ir::Pattern::bindings).collect();
    let moves = outer.moves && outer.binds && cx.facts.ownership.takes_apart(&bound);
    let name = if kind == Indirection::Array { "items" } else { "node" };
    let node = cx
        .storage
        .locals
        .add(super::naming::only(name), if moves { Holds::Owned } else { Holds::Ref });
    cx.storage.locals.lend(node, outer.whole.filter(|_| !moves));
    let pointer = cx.storage.place(node, Access::Read);
    let contents = if kind == Indirection::Array {
        elements(cx, pointer)
    } else {
        pointer.unary(Unary::Unbox)
    };
    if outer.tests
        && matters(cx.facts, fields, types, &Lowering { tests: true, ..Lowering::default() })
    {
        let arm = tested(|test| payload(cx, fields, test));
        outer.guards.push(Expr::new(Kind::Matches, [contents.clone()]).with_blocks([arm]));
    }
    let bind = |cx: &mut Body, fields: &[ir::Pattern], contents: Expr, moves: bool| {
        let mut lowering =
            Lowering { binds: true, moves, whole: Some(node), ..Lowering::default() };
        destructure(payload(cx, fields, &mut lowering), contents, lowering)
    };
    if seen.iter().any(|it| !it.bindings().is_empty()) {
        outer.seen_by_guard.extend(bind(cx, &seen, contents.clone(), false));
    }
    if outer.binds && !bound.is_empty() {
        let contents =
            if moves { data::unshare(cx.facts, Expr::local(node, Access::Move)) } else { contents };
        outer.stmts.extend(bind(cx, &own, contents, moves));
    }
    if moves { Pattern::Bind(node) } else { Pattern::BindRef(node) }
}

pub fn joined(tests: Vec<Expr>, operator: Binary) -> Option<Expr> {
    tests.into_iter().reduce(|all, next| all.binary(operator, Operands::Other, next))
}

/// The statements that bind a pattern which is known to fit.
fn destructure(mut pattern: Pattern, place: Expr, lowering: Lowering) -> Vec<Expr> {
    let value = with_references(place, vec![&mut pattern]);
    let kind = if lowering.is_refutable { Kind::LetElse(pattern) } else { Kind::Let(pattern) };
    std::iter::once(Expr::new(kind, [value])).chain(lowering.stmts).collect()
}

/// Borrows the place and leaves out each `ref`, if the patterns bind only references.
pub fn with_references(place: Expr, mut patterns: Vec<&mut Pattern>) -> Expr {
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
