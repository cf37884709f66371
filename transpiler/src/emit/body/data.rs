//! Building structs, variants and arrays, and reading and setting fields.

use super::facts::Facts;
use super::{Body, patterns, places};
use crate::emit::rust::{Access, Expr, Kind, Unary};
use crate::emit::scope::Owner;
use quote::quote;
use sl_frontend::ir::{AdtId, Literal, Stmt};

pub fn make_array(cx: &mut Body, stmt: &Stmt) {
    let (ty, mut items) = (cx.ty(stmt.results[0]), cx.operands(stmt));
    items.iter_mut().skip(1).for_each(|item| item.known = true);
    let array = cx.scope.owner(Owner::Array);
    let value = match items.len() {
        0 => cx.empty(ty),
        _ => Expr::call(quote!(#array::from), [Expr::new(Kind::Array, items)]),
    };
    cx.give(stmt, value);
}

pub fn make(cx: &mut Body, variant: usize, stmt: &Stmt) {
    if places::remake_in_place(cx, stmt) {
        return;
    }
    let (ty, layout) = (cx.ty(stmt.results[0]), &cx.facts.plan.layout);
    let Some(id) = ty.adt_id() else { return };
    let declared = &cx.facts.plan.program[id].variants[variant].fields;
    let is_shown = |index| declared.iter().any(|field| layout.shows_parameter(&field.ty, index));
    let is_evident = (0..ty.args().len()).all(|it| !layout.uses_parameter(id, it) || is_shown(it));
    let mut fields = cx.operands(stmt);
    for (value, field) in fields.iter_mut().zip(declared) {
        value.known = !is_evident || !field.ty.is_generic();
    }
    let path = cx.scope.variant(ty, variant, false);
    let value = match cx.scope.field_names(id) {
        Some(names) => {
            let fields =
                fields.into_iter().enumerate().map(|(index, it)| stored(cx.facts, id, index, it));
            Expr::new(Kind::Struct(path, names.to_vec()), fields)
        }
        None if id == AdtId::PAIR => Expr::tuple(fields),
        None if fields.is_empty() => cx.literal(Literal::Data(variant, [].into()), ty),
        None => {
            if layout.is_shared(id, variant) {
                fields = vec![stored(cx.facts, id, variant, Expr::tuple(fields))];
            }
            let is_typed = !is_evident && !cx.facts.is_typed_by_use(stmt.results[0]);
            Expr::new(Kind::Variant(path, cx.scope.variant(ty, variant, is_typed)), fields)
        }
    };
    cx.give(stmt, value);
}

/// A value as this part of a type holds it.
fn stored(facts: &Facts, id: AdtId, part: usize, value: Expr) -> Expr {
    let shared = facts.scope.standard("Shared");
    if facts.plan.layout.is_shared(id, part) {
        Expr::call(quote!(#shared::new), [value])
    } else {
        value
    }
}

pub fn unshare(facts: &Facts, pointer: Expr) -> Expr {
    let shared = facts.scope.standard("Shared");
    Expr::call(quote!(#shared::take), [pointer])
}

pub fn get(cx: &mut Body, index: usize, stmt: &Stmt) {
    let Some(id) = cx.ty(stmt.args[0]).adt_id() else { return };
    let subject = patterns::subject(cx, stmt, &stmt.results);
    let place = subject.place.field(cx.facts.field_name(id, index));
    let value = match (subject.moves, cx.facts.plan.layout.is_shared(id, index)) {
        (true, true) => unshare(cx.facts, place),
        (true, false) => place,
        (false, true) => cx.facts.part_value(stmt.results[0], place.unary(Unary::Unbox)),
        (false, false) => cx.facts.part_value(stmt.results[0], place),
    };
    cx.give(stmt, value);
}

pub fn set(cx: &mut Body, index: usize, stmt: &Stmt) {
    let Some(id) = cx.ty(stmt.args[0]).adt_id() else { return };
    let moves = cx.storage.operand_moves(stmt, |_| true);
    let local = cx.inherit(stmt.results[0], stmt.args[0], moves[0]);
    let place = cx.storage.field_of(local, stmt.args[0], index, Access::Change);
    let value = cx.own(stmt.args[1], moves[1]).known();
    cx.out.push(Expr::assign(place, stored(cx.facts, id, index, value)));
}
