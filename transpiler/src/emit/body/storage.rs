//! Which local each value lives in, and whether it can be moved out of it.
//!
//! A value that is changed in place, carried round a loop or passed through a branch takes over the local
//! of the one that it replaces.

use super::Yielded;
use super::facts::Facts;
use crate::emit::rust::{Access, Expr, Holds, Local, Locals, Unary};
use crate::emit::scope::Owner;
use crate::plan::values::PerVar;
use crate::plan::{Loans, Mode};
use sl_frontend::ir::{Block, Intrinsic, Stmt, Var};
use sl_frontend::passes::Point;
use std::collections::{HashMap, HashSet};

/// What a local stands for that is never written itself, since it is a field of another.
#[derive(Clone, Copy)]
pub struct FieldOf<'a> {
    pub whole: Local,
    pub index: usize,
    pub unpack: &'a Stmt,
}

pub struct Storage<'a> {
    facts: &'a Facts<'a>,
    pub locals: Locals,
    homes: PerVar<Option<Local>>,
    fields: HashMap<Local, FieldOf<'a>>,
    loans: Loans<'a>,
    /// How many statements have begun.
    step: usize,
    /// The last step that moved each value.
    moved_at: PerVar<usize>,
    /// In a closure, its first local. Those before it are captured, and can only be read.
    captured_below: Option<Local>,
}

impl<'a> Storage<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        Storage {
            facts,
            locals: Locals::default(),
            homes: PerVar::new(facts.function, |_| None),
            fields: HashMap::new(),
            loans: Loans::new(facts.function, facts.liveness),
            step: 0,
            moved_at: PerVar::new(facts.function, |_| 0),
            captured_below: None,
        }
    }

    /// A literal has none.
    pub fn home(&self, var: Var) -> Option<Local> {
        self.homes[var]
    }

    pub fn house(&mut self, var: Var, local: Local) {
        self.locals[local].is_named |= self.facts.function.var(var).name.is_some();
        self.homes[var] = Some(local);
    }

    /// Lets a value live in a local that is changed, and that borrows from `lender`.
    pub fn house_in_place(&mut self, var: Var, local: Local, lender: Option<Local>) {
        lender.into_iter().for_each(|it| self.locals.lend(local, [it]));
        self.locals[local].varies = true;
        self.house(var, local);
    }

    pub fn house_in_field(&mut self, var: Var, field: FieldOf<'a>) {
        let local = self.locals.add(Vec::new(), Holds::Mut);
        self.fields.insert(local, field);
        self.house_in_place(var, local, Some(field.whole));
    }

    pub fn field_with(&self, var: Var) -> Option<FieldOf<'a>> {
        self.fields.get(&self.homes[var]?).copied()
    }

    pub fn step(&self) -> usize {
        self.step
    }

    pub fn next_step(&mut self) -> usize {
        self.step += 1;
        self.step
    }

    pub fn note_move(&mut self, var: Var) {
        self.moved_at[var] = self.step;
    }

    /// The value's local, if it owns the value and no step from this one on has moved it.
    pub fn still_owning(&self, var: Var, step: usize) -> Option<Local> {
        self.homes[var]
            .filter(|&it| self.locals[it].holds == Holds::Owned && self.moved_at[var] < step)
    }

    /// Gives the outer setting, to go back to after the closure.
    pub fn capture_below(&mut self, first: Option<Local>) -> Option<Local> {
        std::mem::replace(&mut self.captured_below, first)
    }

    /// Starts a block that defines these values. Its loans end with `leave`.
    pub fn enter(&mut self, bound: &[Var]) -> usize {
        let scope = self.loans.enter();
        self.open_loans(bound);
        scope
    }

    pub fn leave(&mut self, scope: usize) {
        self.loans.leave(scope);
    }

    /// For each operand, whether it is given away here for good. Only the `consumed` ones can be.
    pub fn moves(&self, vars: &[Var], consumed: impl Fn(usize) -> bool, at: Point) -> Vec<bool> {
        let mut held: HashSet<Var> = HashSet::new();
        let mut work: Vec<Var> =
            (0..vars.len()).filter(|&it| !consumed(it)).map(|it| vars[it]).collect();
        work.extend(vars.iter().flat_map(|&var| &self.facts.ownership.lenders[var]));
        while let Some(var) = work.pop() {
            if held.insert(var) {
                work.extend(&self.facts.ownership.lenders[var]);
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

    pub fn operand_moves(&self, stmt: &Stmt, consumed: impl Fn(usize) -> bool) -> Vec<bool> {
        self.moves(&stmt.args, consumed, self.facts.liveness.after_operands(stmt))
    }

    pub fn exit_values(&self, block: &Block) -> Yielded {
        let values = block.exit.values();
        values
            .iter()
            .copied()
            .zip(self.moves(values, |_| true, self.facts.liveness.end(block)))
            .collect()
    }

    /// The local of a value that is given away, if another value can go on living in it.
    pub fn vacated(&self, var: Var, moves: bool) -> Option<Local> {
        self.homes[var].filter(|&local| match self.locals[local].holds {
            Holds::Copy | Holds::Owned => moves,
            Holds::Mut | Holds::Slice => self.facts.mode(var) == Mode::Owned,
            Holds::Ref | Holds::Iterator => false,
        })
    }

    /// The memory that a local holds or leads to.
    pub fn place(&self, local: Local, access: Access) -> Expr {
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
    pub fn field_of(&self, home: Local, var: Var, index: usize, access: Access) -> Expr {
        let id = self.facts.ty(var).adt_id().expect("only a struct has fields");
        self.place(home, access).field(self.facts.field_name(id, index))
    }

    /// `&mut` of a local's value.
    pub fn changing(&self, local: Local) -> Expr {
        if self.locals[local].holds.is_mutable_reference() && !self.fields.contains_key(&local) {
            return Expr::local(local, Access::Change);
        }
        self.place(local, Access::Change).unary(Unary::RefMut)
    }

    /// Whether the value lies in memory that isn't this function's to give away.
    pub fn is_lent(&self, var: Var) -> bool {
        self.facts.mode(var) == Mode::Owned
            && self.homes[var].is_some_and(|local| self.locals[local].holds.is_mutable_reference())
    }

    pub fn is_slice(&self, var: Var) -> bool {
        if self.facts.mode(var) == Mode::Ref {
            let index = self.facts.function.params.iter().position(|&param| param == var);
            return index.is_some_and(|index| self.facts.plan.views(self.facts.id, index))
                || self.facts.definitions[var].is_some_and(|it| it.op.is(Intrinsic::Row));
        }
        self.facts.mode(var) == Mode::Owned
            && self.homes[var].is_some_and(|local| self.locals[local].holds == Holds::Slice)
    }

    /// The local of a value that is handed over, if it is a variable already and can hold `heir`.
    pub fn variable_for(&self, heir: Var, (var, moves): (Var, bool)) -> Option<Local> {
        let local = self.homes[var].filter(|&local| self.locals[local].varies)?;
        match (self.facts.mode(heir), self.locals[local].holds) {
            (Mode::Ref, holds) => (moves && holds == Holds::Ref).then_some(local),
            _ => self.vacated(var, moves),
        }
    }

    /// The elements of an array, to be changed.
    pub fn elements_of(&self, array: Local) -> Expr {
        match self.locals[array].holds {
            Holds::Slice => self.changing(array),
            _ => self.facts.scope.method(Owner::Array, "make_mut", [self.changing(array)]),
        }
    }

    pub fn open_loans(&mut self, vars: &[Var]) {
        vars.iter().for_each(|&var| self.loans.open(var, &self.facts.ownership.lenders[var]));
    }
}
