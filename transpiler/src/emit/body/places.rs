//! Values that are changed where they lie: elements of an array, and fields behind a `&mut`.

use super::Body;
use crate::emit::rust::{Access, Expr, Holds, Local, Unary};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use sl_frontend::ir::{Op, Stmt, Var};
use sl_frontend::words::Word;

/// What a local stands for that is never written itself, since it is a field of another.
#[derive(Clone, Copy)]
pub(super) struct FieldOf<'a> {
    whole: Local,
    index: usize,
    unpack: &'a Stmt,
}

impl<'a> Body<'a> {
    /// The memory that a local holds or leads to.
    pub(super) fn place(&self, local: Local, access: Access) -> Expr {
        if let Some(field) = self.fields.get(&local) {
            return self.field_of(field.whole, field.unpack.args[0], field.index, access);
        }
        let value = Expr::local(local, access);
        match self.locals[local].holds {
            Holds::Ref | Holds::Slice => value.unary(Unary::Deref),
            Holds::Mut => value.unary(Unary::DerefMut),
            _ => value,
        }
    }

    /// A field of `var`, which lives in `home`.
    pub(super) fn field_of(&self, home: Local, var: Var, index: usize, access: Access) -> Expr {
        let id = self.ty(var).adt_id().expect("only a struct has fields");
        self.place(home, access).field(self.field_name(id, index))
    }

    /// `&mut` of a local's value.
    pub(super) fn changing(&self, local: Local) -> Expr {
        if self.locals[local].holds.is_mutable_reference() && !self.fields.contains_key(&local) {
            return Expr::local(local, Access::Change);
        }
        self.place(local, Access::Change).unary(Unary::RefMut)
    }

    /// Whether the value lies in memory that isn't this function's to give away.
    pub(super) fn is_lent(&self, var: Var) -> bool {
        self.mode(var) == Mode::Owned
            && self.homes[var].is_some_and(|local| self.locals[local].holds.is_mutable_reference())
    }

    /// An `Unpack` that leaves the fields in the struct.
    pub(super) fn unpack_in_place(&mut self, unpack: &'a Stmt, whole: Local) {
        for (index, &var) in unpack.results.iter().enumerate() {
            if self.mode(var) != Mode::Copy {
                let local = self.locals.add(String::new(), Holds::Mut);
                self.locals.lend(local, [whole]);
                self.locals[local].varies = true;
                self.fields.insert(local, FieldOf { whole, index, unpack });
                self.homes[var] = Some(local);
            } else if self.liveness.use_count(var) > 0 {
                let value = self.field_of(whole, unpack.args[0], index, Access::Read);
                self.define(&[var], value, Some(unpack));
            }
        }
    }

    /// Writes a `Make` of such fields, if it is one, by assigning those that are new.
    pub(super) fn remake_in_place(&mut self, make: &Stmt) -> bool {
        let point = self.liveness.after_operands(make);
        let mut spent = make
            .args
            .iter()
            .filter(|&&arg| self.is_lent(arg) && !self.liveness.is_live(arg, point));
        let Some(&FieldOf { whole, unpack, .. }) =
            spent.find_map(|&arg| self.fields.get(&self.homes[arg]?))
        else {
            return false;
        };
        let moves = self.operand_moves(make, |_| true);
        let is_in_place = |body: &Self, index: usize| {
            let field = body.homes[make.args[index]].and_then(|home| body.fields.get(&home));
            make.args[index] == unpack.results[index]
                || field.is_some_and(|it| std::ptr::eq(it.unpack, unpack))
        };
        for (index, &arg) in make.args.iter().enumerate() {
            if !is_in_place(self, index) {
                let (value, place) = (
                    self.own(arg, moves[index]),
                    self.field_of(whole, unpack.args[0], index, Access::Change),
                );
                self.out.push(Expr::assign(place, value));
            }
        }
        self.homes[make.results[0]] = Some(whole);
        true
    }

    pub(super) fn lend_element(&mut self, take: &Stmt) {
        let element = self.element_to_change(take).acting(true);
        let local = self.temporary(self.name_for(take.results[1], None), Holds::Mut, element);
        self.locals.lend(local, self.homes[take.results[0]]);
        self.locals[local].varies = true;
        self.homes[take.results[1]] = Some(local);
    }

    pub(super) fn restore_element(&mut self, restore: &Stmt) {
        if self.lending.lends_element(restore.args[0]) {
            self.inherit(restore.results[0], restore.args[0], true);
        } else {
            self.in_place(restore, "restore", false);
        }
    }

    /// `&mut` of an element. The statement takes the array and the index, and gives the array.
    fn element_to_change(&mut self, stmt: &Stmt) -> Expr {
        let moves = self.operand_moves(stmt, |_| true);
        let array = self.inherit(stmt.results[0], stmt.args[0], moves[0]);
        let (index, position) = (self.read(stmt.args[1]).known(), self.position(stmt));
        if self.locals[array].holds == Holds::Slice || self.scope.names.is_users_method("at_mut") {
            return self.runtime("item_mut", [self.elements_of(array), index, position]);
        }
        self.method(Owner::Array, "at_mut", [self.changing(array), index, position])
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
