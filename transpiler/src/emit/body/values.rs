//! A value as an operand: read, borrowed, moved, cloned or changed in place.

use super::{Body, naming};
use crate::emit::calls::reference;
use crate::emit::literals;
use crate::emit::rust::{Access, Expr, Holds, Local, Pattern};
use crate::plan::Mode;
use sl_frontend::ir::{Literal, Stmt, Ty, Usage, Var, VarInfo, operand_use};

impl<'a> Body<'a> {
    /// A new local for a value, which `stmt` gives.
    pub fn new_home(&mut self, var: Var, stmt: Option<&Stmt>) -> Local {
        let local =
            self.storage.locals.add(naming::name_for(self, var, stmt), self.facts.holds(var));
        let lenders = self.facts.ownership.lenders[var]
            .iter()
            .filter_map(|&lender| self.storage.home(lender));
        let lenders = Vec::from_iter(lenders);
        self.storage.locals.lend(local, lenders);
        self.storage.house(var, local);
        local
    }

    /// The value where it is, without taking it.
    pub fn read(&mut self, var: Var) -> Expr {
        let Some(local) = self.storage.home(var) else {
            return literals::expression(self.scope, self.facts.function.var(var), &mut self.lints);
        };
        self.storage.place(local, Access::Read)
    }

    pub fn borrow(&mut self, var: Var) -> Expr {
        reference(self.read(var))
    }

    /// Like `read`, for something that goes on borrowing. A literal gets a local for that.
    pub fn lend(&mut self, var: Var) -> Expr {
        let value = self.read(var);
        if self.storage.home(var).is_some() || self.mode(var) == Mode::Copy {
            return value;
        }
        let local = self.temporary(naming::name_for(self, var, None), Holds::Owned, value);
        Expr::local(local, Access::Read)
    }

    pub fn temporary(&mut self, name: Vec<String>, holds: Holds, value: Expr) -> Local {
        let local = self.storage.locals.add(name, holds);
        if holds == Holds::Ref {
            self.storage.locals.lend(local, value.locals());
        }
        self.out.push(Expr::define(Pattern::Bind(local), value));
        local
    }

    /// The value for keeps.
    pub fn own(&mut self, var: Var, moves: bool) -> Expr {
        match (self.storage.home(var), self.mode(var)) {
            (None, _) | (_, Mode::Copy) => self.read(var),
            (Some(local), Mode::Lazy { .. }) => Expr::local(local, Access::Move),
            (Some(local), Mode::Owned) if moves && !self.storage.is_lent(var) => {
                self.storage.note_move(var);
                Expr::local(local, Access::Move)
            }
            _ => {
                let place = self.read(var);
                self.scope.clone_of(place)
            }
        }
    }

    /// The value in the form that `receiver` has.
    pub fn as_for(&mut self, receiver: Var, var: Var, moves: bool) -> Expr {
        if self.mode(receiver) == Mode::Ref { self.borrow(var) } else { self.own(var, moves) }
    }

    /// Gives `heir` a local that starts with the value of `var` and can change.
    pub fn inherit(&mut self, heir: Var, var: Var, moves: bool) -> Local {
        let local = self.storage.vacated(var, moves).filter(|_| self.mode(heir) != Mode::Ref);
        let local = local.inspect(|_| self.storage.note_move(var)).unwrap_or_else(|| {
            let value = self.as_for(heir, var, moves);
            let local = self.new_home(heir, None);
            self.out.push(Expr::define(Pattern::Bind(local), value));
            local
        });
        self.storage.house_in_place(heir, local, None);
        local
    }

    /// Makes `value` the statement's results.
    pub fn give(&mut self, stmt: &Stmt, value: Expr) {
        let value = value.acting(self.facts.acts(stmt));
        self.define(&stmt.results, value, Some(stmt));
    }

    /// Gives each of the values a new local, from an expression that has them all.
    pub fn define(&mut self, vars: &[Var], value: Expr, stmt: Option<&Stmt>) {
        if vars.is_empty() {
            return self.out.push(value);
        }
        let locals: Vec<Local> = vars.iter().map(|&var| self.new_home(var, stmt)).collect();
        if matches!(self.storage.locals[locals[0]].holds, Holds::Iterator) {
            let read = value.locals().into_iter().filter(|local| *local < locals[0]);
            self.storage.locals.lend(locals[0], read);
        }
        let pattern = Pattern::tuple(locals.into_iter().map(Pattern::Bind).collect());
        self.out.push(Expr::define(pattern, value));
    }

    /// The operands as the runtime takes them.
    pub fn operands(&mut self, stmt: &Stmt) -> Vec<Expr> {
        let is_read = |index| operand_use(self.facts.function, stmt, index) == Usage::Read;
        let moves = self.storage.operand_moves(stmt, |index| !is_read(index));
        let reads: Vec<bool> = (0..stmt.args.len()).map(is_read).collect();
        let operand =
            |(index, &arg)| if reads[index] { self.read(arg) } else { self.own(arg, moves[index]) };
        stmt.args.iter().enumerate().map(operand).collect()
    }

    /// A borrowed operand for which a `&str` will do.
    pub fn text(&mut self, var: Var) -> Expr {
        self.facts.text_literal(var).map_or_else(|| self.borrow(var), Expr::atom)
    }

    pub fn literal(&mut self, literal: Literal, ty: &Ty) -> Expr {
        let span = self.facts.function.span;
        let info =
            VarInfo { ty: ty.clone(), name: None, literal: Some(literal), constant: None, span };
        literals::expression(self.scope, &info, &mut self.lints)
    }

    /// An empty array or map.
    pub fn empty(&mut self, ty: &Ty) -> Expr {
        self.literal(Literal::Array([].into()), ty)
    }

    pub fn ty(&self, var: Var) -> &'a Ty {
        self.facts.ty(var)
    }

    pub fn mode(&self, var: Var) -> Mode {
        self.facts.mode(var)
    }
}
