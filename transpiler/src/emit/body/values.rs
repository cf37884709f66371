//! A value as an operand: read, borrowed, moved, cloned or changed in place.

use super::{Body, Yielded};
use crate::emit::literals;
use crate::emit::rust::{Access, Expr, Holds, Kind, Local, Pattern, Unary};
use crate::emit::{scope::Owner, spelling};
use crate::passes::Mode;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Block, Stmt, Ty, Var};
use sl_frontend::passes::Point;
use std::collections::HashSet;

impl<'a> Body<'a> {
    pub(super) fn ty(&self, var: Var) -> &'a Ty {
        self.function.ty(var)
    }

    pub(super) fn mode(&self, var: Var) -> Mode {
        self.ownership.modes[var]
    }

    pub(super) fn holds(&self, var: Var) -> Holds {
        match self.mode(var) {
            Mode::Copy => Holds::Copy,
            Mode::Owned => Holds::Owned,
            Mode::Ref => Holds::Ref,
            Mode::Lazy { .. } => Holds::Iterator,
        }
    }

    /// A new local for a value, which `stmt` gives.
    pub(super) fn new_home(&mut self, var: Var, stmt: Option<&Stmt>) -> Local {
        let local = self.locals.add(self.name_for(var, stmt), self.holds(var));
        let lenders = self.ownership.lenders[var].iter().filter_map(|&lender| self.homes[lender]);
        self.locals.lend(local, lenders);
        self.homes[var] = Some(local);
        local
    }

    /// For each operand, whether it is given away here for good. Only the `consumed` ones can be.
    pub(super) fn moves(
        &self,
        vars: &[Var],
        consumed: impl Fn(usize) -> bool,
        at: Point,
    ) -> Vec<bool> {
        let mut held: HashSet<Var> = HashSet::new();
        let mut work: Vec<Var> =
            (0..vars.len()).filter(|&it| !consumed(it)).map(|it| vars[it]).collect();
        work.extend(vars.iter().flat_map(|&var| &self.ownership.lenders[var]));
        while let Some(var) = work.pop() {
            if held.insert(var) {
                work.extend(&self.ownership.lenders[var]);
            }
        }
        // Of two uses here, the second moves.
        let is_last = |&var: &Var| {
            let is_own = self.homes[var].is_some_and(|local| Some(local) >= self.captured_below);
            held.insert(var) && is_own && !self.loans.is_needed(var, at)
        };
        let mut moves: Vec<bool> = vars.iter().rev().map(is_last).collect();
        moves.reverse();
        moves
    }

    pub(super) fn operand_moves(&self, stmt: &Stmt, consumed: impl Fn(usize) -> bool) -> Vec<bool> {
        self.moves(&stmt.args, consumed, self.liveness.after_operands(stmt))
    }

    pub(super) fn exit_values(&self, block: &Block) -> Yielded {
        let values = block.exit.values();
        values.iter().copied().zip(self.moves(values, |_| true, self.liveness.end(block))).collect()
    }

    /// The value where it is, without taking it.
    pub(super) fn read(&mut self, var: Var) -> Expr {
        let Some(local) = self.homes[var] else {
            return literals::expression(self.scope, self.function.var(var), &mut self.lints);
        };
        self.place(local, Access::Read)
    }

    pub(super) fn borrow(&mut self, var: Var) -> Expr {
        reference(self.read(var))
    }

    /// Like `read`, for something that goes on borrowing. A literal gets a local for that.
    pub(super) fn lend(&mut self, var: Var) -> Expr {
        let value = self.read(var);
        if self.homes[var].is_some() || self.mode(var) == Mode::Copy {
            return value;
        }
        let local = self.temporary(self.name_for(var, None), Holds::Owned, value);
        Expr::local(local, Access::Read)
    }

    pub(super) fn temporary(&mut self, name: String, holds: Holds, value: Expr) -> Local {
        let local = self.locals.add(name, holds);
        if holds == Holds::Ref {
            self.locals.lend(local, value.locals());
        }
        self.out.push(Expr::define(Pattern::Bind(local), value));
        local
    }

    /// The value for keeps.
    pub(in crate::emit) fn own(&mut self, var: Var, moves: bool) -> Expr {
        match (self.homes[var], self.mode(var)) {
            (None, _) | (_, Mode::Copy) => self.read(var),
            (Some(local), Mode::Lazy { .. }) => Expr::local(local, Access::Move),
            (Some(local), Mode::Owned) if moves && !self.is_lent(var) => {
                self.moved_at[var] = self.step;
                Expr::local(local, Access::Move)
            }
            _ => {
                let place = self.read(var);
                self.clone_of(place)
            }
        }
    }

    /// The value in the form that `receiver` has.
    pub(super) fn as_for(&mut self, receiver: Var, var: Var, moves: bool) -> Expr {
        if self.mode(receiver) == Mode::Ref { self.borrow(var) } else { self.own(var, moves) }
    }

    pub(super) fn clone_of(&self, place: Expr) -> Expr {
        self.method(Owner::Clone, "clone", [reference(place)])
    }

    /// The local of a value that is given away, if another value can go on living in it.
    pub(super) fn vacated(&self, var: Var, moves: bool) -> Option<Local> {
        self.homes[var].filter(|&local| match self.locals[local].holds {
            Holds::Copy | Holds::Owned => moves,
            Holds::Mut | Holds::Slice => self.mode(var) == Mode::Owned,
            Holds::Ref | Holds::Iterator => false,
        })
    }

    /// Gives `heir` a local that starts with the value of `var` and can change.
    pub(super) fn inherit(&mut self, heir: Var, var: Var, moves: bool) -> Local {
        let local = self.vacated(var, moves).filter(|_| self.mode(heir) != Mode::Ref);
        let local = local.inspect(|_| self.moved_at[var] = self.step).unwrap_or_else(|| {
            let value = self.as_for(heir, var, moves);
            let local = self.new_home(heir, None);
            self.out.push(Expr::define(Pattern::Bind(local), value));
            local
        });
        self.homes[heir] = Some(local);
        self.locals[local].varies = true;
        local
    }

    /// A method call, or the same by its path if a user's trait has a method of that name.
    pub(super) fn method(
        &self,
        owner: Owner,
        name: &str,
        args: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        self.generic_method(owner, name, None, args)
    }

    pub(super) fn generic_method(
        &self,
        owner: Owner,
        name: &str,
        types: Option<TokenStream>,
        args: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let method = spelling::ident(name);
        if !self.scope.names.is_users_method(name) {
            return Expr::new(Kind::Method(method, types), args);
        }
        let (owner, types) = (self.scope.owner(owner), types.into_iter());
        Expr::call(quote!(#owner::#method #(::<#types>)*), args)
    }

    /// A call of one of the runtime's functions.
    pub(in crate::emit) fn runtime(
        &self,
        name: &str,
        args: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        let name = spelling::ident(name);
        Expr::call(quote!(rt::#name), args)
    }

    /// The position that an error in this statement names.
    pub(in crate::emit) fn position(&self, stmt: &Stmt) -> Expr {
        Expr::atom(self.plan.program.sources.position(stmt.span))
    }
}

pub(super) fn reference(mut place: Expr) -> Expr {
    if place.is_unary(Unary::Deref) { place.args.remove(0) } else { place.unary(Unary::Ref) }
}
