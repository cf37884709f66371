//! An element that is taken out of an array, changed and put back is changed where it lies.

use super::Body;
use crate::emit::rust::{Expr, Holds};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use sl_frontend::ir::{Intrinsic, Op, Stmt};
use sl_frontend::words::Word;

/// How many statements may lie between taking an element and putting it back.
const REACH: usize = 40;

impl Body<'_> {
    /// Whether `take` gives an element that `rest` only reads and changes in place, and puts back.
    pub(super) fn can_lend_element(&self, take: &Stmt, rest: &[Stmt]) -> bool {
        use {Intrinsic::*, Word::*};
        let (Op::Intrinsic(TakeAt), &[array, mut element]) = (&take.op, &take.results[..]) else {
            return false;
        };
        let mut uses = 0;
        for stmt in rest.iter().take(REACH) {
            let Some(index) = stmt.args.iter().position(|&arg| arg == element) else { continue };
            uses += 1;
            let is_last = uses == self.liveness.use_count(element);
            match (&stmt.op, index) {
                (Op::Intrinsic(RestoreAt), 2) => return is_last && stmt.args[0] == array,
                (Op::Word(At | Length), 0) if self.mode(stmt.results[0]) == Mode::Copy => {}
                (Op::Word(Put | Push | Pop | Insert) | Op::Intrinsic(TakeAt | RestoreAt), 0)
                    if is_last =>
                {
                    (element, uses) = (stmt.results[0], 0);
                }
                _ => return false,
            }
        }
        false
    }

    pub(super) fn lend_element(&mut self, take: &Stmt) {
        let element = self.element_to_change(take).acting(true);
        let local = self.temporary(self.name_for(take.results[1], None), Holds::Mut, element);
        self.locals.lend(local, self.homes[take.results[0]]);
        self.homes[take.results[1]] = Some(local);
    }

    pub(super) fn restore_element(&mut self, restore: &Stmt) {
        match self.homes[restore.args[2]] {
            Some(local) if self.locals[local].holds == Holds::Mut => {
                self.inherit(restore.results[0], restore.args[0], true);
            }
            _ => self.in_place(restore, "restore", false),
        }
    }

    /// `&mut` of an element. The statement takes the array and the index, and gives the array.
    fn element_to_change(&mut self, stmt: &Stmt) -> Expr {
        let moves = self.operand_moves(stmt, |_| true);
        let array = self.inherit(stmt.results[0], stmt.args[0], moves[0]);
        let args = [self.changing(array), self.read(stmt.args[1]).known(), self.position(stmt)];
        match self.locals[array].holds {
            Holds::Slice => self.runtime("item_mut", args),
            _ => self.method(Owner::Array, "at_mut", args),
        }
    }

    /// Whether two statements put an element back where it came from, with one field changed.
    pub(super) fn sets_field_of_element(&self, set: &Stmt, put: &Stmt) -> bool {
        let (Op::Set(_), Op::Word(Word::Put)) = (&set.op, &put.op) else { return false };
        let is_origin = |at: &Stmt| matches!(at.op, Op::Word(Word::At)) && at.args == put.args[..2];
        put.args[2] == set.results[0]
            && self.mode(put.args[2]) == Mode::Copy
            && self.liveness.use_count(put.args[2]) == 1
            && self.definitions[set.args[0]].is_some_and(is_origin)
    }

    /// Writes only that field, so that the others needn't be loaded or stored.
    pub(super) fn set_in_element(&mut self, set: &Stmt, put: &Stmt) {
        let (Op::Set(index), Some(id)) = (&set.op, self.ty(set.args[0]).adt_id()) else { return };
        let element = self.element_to_change(put);
        let value = self.read(set.args[1]);
        self.out.push(Expr::assign(element.field(self.field_name(id, *index)), value));
    }
}
