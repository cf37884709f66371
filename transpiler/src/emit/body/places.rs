//! Values that are changed where they lie: elements of an array, and fields behind a `&mut`.

use super::facts::Facts;
use super::storage::FieldOf;
use super::{Body, collections, naming};
use crate::emit::rust::{Access, Expr, Holds, Kind, Local, Unary};
use crate::plan::Mode;
use sl_frontend::ir::{Op, Stmt};

/// An `Unpack` that leaves the fields in the struct.
pub fn unpack_in_place<'a>(cx: &mut Body<'a>, unpack: &'a Stmt, whole: Local) {
    for (index, &var) in unpack.results.iter().enumerate() {
        if cx.mode(var) != Mode::Copy {
            cx.storage.house_in_field(var, FieldOf { whole, index, unpack });
        } else if cx.facts.liveness.use_count(var) > 0 {
            let value = cx.storage.field_of(whole, unpack.args[0], index, Access::Read);
            cx.define(&[var], value, Some(unpack));
        }
    }
}

/// Writes a `Make` of such fields, if it is one, by assigning those that are new.
pub fn remake_in_place(cx: &mut Body, make: &Stmt) -> bool {
    let point = cx.facts.liveness.after_operands(make);
    let mut spent = make
        .args
        .iter()
        .filter(|&&arg| cx.storage.is_lent(arg) && !cx.facts.liveness.is_live(arg, point));
    let Some(FieldOf { whole, unpack, .. }) = spent.find_map(|&arg| cx.storage.field_with(arg))
    else {
        return false;
    };
    let moves = cx.storage.operand_moves(make, |_| true);
    let is_in_place = |body: &Body, index: usize| {
        let field = body.storage.field_with(make.args[index]);
        make.args[index] == unpack.results[index]
            || field.is_some_and(|it| it.unpack.id == unpack.id)
    };
    for (index, &arg) in make.args.iter().enumerate() {
        if !is_in_place(cx, index) {
            let (value, place) = (
                cx.own(arg, moves[index]),
                cx.storage.field_of(whole, unpack.args[0], index, Access::Change),
            );
            cx.out.push(Expr::assign(place, value));
        }
    }
    cx.storage.house(make.results[0], whole);
    true
}

pub fn lend_element(cx: &mut Body, take: &Stmt) {
    let element = element_to_change(cx, take).acting(true);
    let local = cx.temporary(naming::name_for(cx, take.results[1], None), Holds::Mut, element);
    cx.storage.house_in_place(take.results[1], local, cx.storage.home(take.results[0]));
}

pub fn restore_element(cx: &mut Body, restore: &Stmt) {
    if cx.facts.lending.lends_element(restore.args[0]) {
        cx.inherit(restore.results[0], restore.args[0], true);
    } else {
        collections::in_place(cx, restore, "restore", false);
    }
}

/// `&mut` of an element. The statement takes the array and the index, and gives the array.
fn element_to_change(cx: &mut Body, stmt: &Stmt) -> Expr {
    let moves = cx.storage.operand_moves(stmt, |_| true);
    let array = cx.inherit(stmt.results[0], stmt.args[0], moves[0]);
    let operands = [cx.storage.changing(array), cx.read(stmt.args[1])];
    cx.facts
        .failing(Expr::new(Kind::Index(cx.scope.standard("At")), operands), stmt)
        .unary(Unary::RefMut)
}

/// The word `put`.
pub fn store_element(cx: &mut Body, put: &Stmt) {
    let moves = cx.storage.operand_moves(put, |_| true);
    let array = cx.inherit(put.results[0], put.args[0], moves[0]);
    let operands =
        [cx.own(put.args[2], moves[2]).known(), cx.storage.changing(array), cx.read(put.args[1])];
    cx.out.push(cx.facts.failing(Expr::new(Kind::Store(cx.scope.standard("At")), operands), put));
}

/// Whether two statements put an element back where it came from, with one field changed.
pub fn sets_field_of_element(facts: &Facts, set: &Stmt, put: &Stmt) -> bool {
    let is_origin = |at: &Stmt| at.op.fetches_element() && at.args == put.args[..2];
    matches!(set.op, Op::Set(_))
        && put.op.stores_element()
        && put.args[2] == set.results[0]
        && facts.mode(put.args[2]) == Mode::Copy
        && facts.liveness.use_count(put.args[2]) == 1
        && facts.definitions[set.args[0]].is_some_and(is_origin)
}

/// Writes only that field, so that the others needn't be loaded or stored.
pub fn set_in_element(cx: &mut Body, set: &Stmt, put: &Stmt) {
    let (Op::Set(index), Some(id)) = (&set.op, cx.ty(set.args[0]).adt_id()) else { return };
    let element = element_to_change(cx, put);
    let value = cx.read(set.args[1]);
    cx.out.push(Expr::assign(element.field(cx.facts.field_name(id, *index)), value));
}
