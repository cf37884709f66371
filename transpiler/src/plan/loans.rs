//! Liveness that knows of references: a value is needed for as long as anything borrows from it.

use super::values::PerVar;
use sl_frontend::ir::{Function, Var};
use sl_frontend::passes::{Liveness, Point};

/// Follows a walk through a body from its start to its end.
pub struct Loans<'a> {
    pub liveness: &'a Liveness,
    /// For each value, those in scope that borrow from it.
    borrowers: PerVar<Vec<Var>>,
    /// The lender of each open loan, oldest first.
    open: Vec<Var>,
}

impl<'a> Loans<'a> {
    pub fn new(function: &Function, liveness: &'a Liveness) -> Self {
        Loans { liveness, borrowers: PerVar::new(function, |_| Vec::new()), open: Vec::new() }
    }

    pub fn open(&mut self, borrower: Var, lenders: &[Var]) {
        lenders.iter().for_each(|&lender| self.borrowers[lender].push(borrower));
        self.open.extend(lenders);
    }

    /// Marks the start of a scope.
    pub fn enter(&self) -> usize {
        self.open.len()
    }

    pub fn leave(&mut self, scope: usize) {
        for lender in self.open.drain(scope..) {
            self.borrowers[lender].pop();
        }
    }

    pub fn borrowers(&self, var: Var) -> &[Var] {
        &self.borrowers[var]
    }

    pub fn is_needed(&self, var: Var, point: Point) -> bool {
        self.liveness.is_live(var, point)
            || self.borrowers[var].iter().rev().any(|&borrower| self.is_needed(borrower, point))
    }

    /// Whether `other` is `var` or borrows from it.
    pub fn reaches(&self, var: Var, other: Var) -> bool {
        var == other || self.borrowers[var].iter().any(|&borrower| self.reaches(borrower, other))
    }
}
