//! Building structs, variants and arrays, and reading and setting fields.

use super::Body;
use super::values::reference;
use crate::emit::literals;
use crate::emit::rust::{Access, Expr, Kind, Unary};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use sl_frontend::ir::{AdtId, Literal, Stmt, Ty, Var, VarInfo};

impl Body<'_> {
    pub(super) fn make_array(&mut self, stmt: &Stmt) {
        let (ty, mut items) = (self.ty(stmt.results[0]), self.operands(stmt));
        items.iter_mut().skip(1).for_each(|item| item.known = true);
        let array = self.scope.owner(Owner::Array);
        let value = match items.len() {
            0 => self.empty(ty),
            _ => Expr::call(quote!(#array::from), [Expr::new(Kind::Array, items)]),
        };
        self.give(stmt, value);
    }

    /// An empty array or map.
    pub(super) fn empty(&mut self, ty: &Ty) -> Expr {
        self.literal(Literal::Array([].into()), ty)
    }

    pub(super) fn literal(&mut self, literal: Literal, ty: &Ty) -> Expr {
        let span = self.function.span;
        let info =
            VarInfo { ty: ty.clone(), name: None, literal: Some(literal), constant: None, span };
        literals::expression(self.scope, &info, &mut self.lints)
    }

    pub(super) fn make(&mut self, variant: usize, stmt: &Stmt) {
        if self.remake_in_place(stmt) {
            return;
        }
        let (ty, layout) = (self.ty(stmt.results[0]), &self.plan.layout);
        let Some(id) = ty.adt_id() else { return };
        let declared = &self.plan.program[id].variants[variant].fields;
        let is_shown =
            |index| declared.iter().any(|field| layout.shows_parameter(&field.ty, index));
        let is_evident =
            (0..ty.args().len()).all(|it| !layout.uses_parameter(id, it) || is_shown(it));
        let mut fields = self.operands(stmt);
        for (value, field) in fields.iter_mut().zip(declared) {
            value.known = !is_evident || !field.ty.is_generic();
        }
        let path = self.scope.variant(ty, variant, false);
        let value = match self.scope.field_names(id) {
            Some(names) => {
                let fields =
                    fields.into_iter().enumerate().map(|(index, it)| self.stored(id, index, it));
                Expr::new(Kind::Struct(path, names.to_vec()), fields)
            }
            None if id == AdtId::PAIR => Expr::tuple(fields),
            None if fields.is_empty() => self.literal(Literal::Data(variant, [].into()), ty),
            None => {
                if layout.is_shared(id, variant) {
                    fields = vec![self.stored(id, variant, Expr::tuple(fields))];
                }
                Expr::new(Kind::Variant(path, self.scope.variant(ty, variant, !is_evident)), fields)
            }
        };
        self.give(stmt, value);
    }

    /// A value as this part of a type holds it.
    fn stored(&self, id: AdtId, part: usize, value: Expr) -> Expr {
        let shared = self.scope.standard("Shared");
        if self.plan.layout.is_shared(id, part) {
            Expr::call(quote!(#shared::new), [value])
        } else {
            value
        }
    }

    pub(super) fn unshare(&self, pointer: Expr) -> Expr {
        let shared = self.scope.standard("Shared");
        Expr::call(quote!(#shared::take), [pointer])
    }

    pub(super) fn field_name(&self, id: AdtId, index: usize) -> TokenStream {
        let position = || proc_macro2::Literal::usize_unsuffixed(index).into_token_stream();
        self.scope.field_names(id).map_or_else(position, |names| names[index].to_token_stream())
    }

    pub(super) fn get(&mut self, index: usize, stmt: &Stmt) {
        let Some(id) = self.ty(stmt.args[0]).adt_id() else { return };
        let subject = self.subject(stmt, &stmt.results);
        let place = subject.place.field(self.field_name(id, index));
        let value = match (subject.moves, self.plan.layout.is_shared(id, index)) {
            (true, true) => self.unshare(place),
            (true, false) => place,
            (false, true) => self.part_value(stmt.results[0], place.unary(Unary::Unbox)),
            (false, false) => self.part_value(stmt.results[0], place),
        };
        self.give(stmt, value);
    }

    /// The value of a part that stays in its place.
    pub(super) fn part_value(&self, part: Var, place: Expr) -> Expr {
        match self.mode(part) {
            Mode::Copy => place,
            Mode::Ref => reference(place),
            _ => self.clone_of(place),
        }
    }

    pub(super) fn set(&mut self, index: usize, stmt: &Stmt) {
        let Some(id) = self.ty(stmt.args[0]).adt_id() else { return };
        let moves = self.operand_moves(stmt, |_| true);
        let local = self.inherit(stmt.results[0], stmt.args[0], moves[0]);
        let place = self.field_of(local, stmt.args[0], index, Access::Change);
        let value = self.own(stmt.args[1], moves[1]).known();
        self.out.push(Expr::assign(place, self.stored(id, index, value)));
    }
}
