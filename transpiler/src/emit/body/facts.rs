//! All that is known about a function before its Rust is written. None of it changes.

use crate::emit::calls::reference;
use crate::emit::rust::{Expr, Holds};
use crate::emit::scope::Scope;
use crate::plan::lending::Lending;
use crate::plan::values::PerVar;
use crate::plan::{Mode, Ownership, Plan, Releases};
use proc_macro2::TokenStream;
use quote::ToTokens;
use sl_frontend::ir::{self, AdtId, FnId, Function, Literal, Op, Source, Stmt, Ty, Var};
use sl_frontend::passes::{Effect, Liveness};
use sl_frontend::words::{StdTrait, Word};
use std::collections::HashSet;

/// No array or string has anywhere near this many elements.
const MAX_LENGTH: i128 = 1 << 62;

pub struct Facts<'a> {
    pub scope: &'a Scope<'a>,
    pub plan: &'a Plan,
    pub id: FnId,
    pub function: &'a Function,
    pub liveness: &'a Liveness,
    pub ownership: &'a Ownership,
    pub releases: Releases,
    pub lending: Lending<'a>,
    /// The statement that gives each value, or the loop that counts with it.
    pub definitions: PerVar<Option<&'a Stmt>>,
    pub unbounded_calls: HashSet<ir::NodeId>,
}

impl<'a> Facts<'a> {
    pub fn new(
        scope: &'a Scope,
        id: FnId,
        code: &'a ir::Block,
        liveness: &'a Liveness,
        ownership: &'a Ownership,
    ) -> Self {
        let (plan, function) = (scope.plan, &scope.plan.program[id]);
        let mut definitions = PerVar::new(function, |_| None);
        code.walk(&mut |stmt| {
            let counter = match &stmt.op {
                Op::Loop(inner) if inner.source == Source::Range => inner.item,
                _ => None,
            };
            stmt.results.iter().chain(&counter).for_each(|&var| definitions[var] = Some(stmt));
        });
        // Code that Rust calls has no handler for a stack overflow, so it makes no promise.
        let unbounded_calls = match scope.target.is_executable() {
            true => plan.recursion.unbounded_calls(&plan.program, id),
            false => HashSet::new(),
        };
        let releases = Releases::of(plan, id, ownership, liveness);
        let lending = Lending::of(plan, id, liveness, ownership);
        Facts {
            scope,
            plan,
            id,
            function,
            liveness,
            ownership,
            releases,
            lending,
            definitions,
            unbounded_calls,
        }
    }

    pub fn ty(&self, var: Var) -> &'a Ty {
        self.function.ty(var)
    }

    pub fn mode(&self, var: Var) -> Mode {
        self.ownership.modes[var]
    }

    pub fn holds(&self, var: Var) -> Holds {
        match self.mode(var) {
            Mode::Copy => Holds::Copy,
            Mode::Owned => Holds::Owned,
            Mode::Ref => Holds::Ref,
            Mode::Lazy { .. } => Holds::Iterator,
        }
    }

    /// The position that an error in this statement names.
    pub fn position(&self, stmt: &Stmt) -> Expr {
        Expr::atom(self.plan.program.sources.position(stmt.span))
    }

    pub fn is_lazy(&self, var: Var) -> bool {
        matches!(self.mode(var), Mode::Lazy { .. })
    }

    /// Whether a statement, with all inside it and the iterators that it runs, has an effect.
    pub fn acts(&self, stmt: &Stmt) -> bool {
        let lazy = stmt.args.iter().filter(|&&arg| matches!(self.mode(arg), Mode::Lazy { .. }));
        self.plan.effects.of_stmt(&self.plan.program, self.function, stmt) != Effect::Total
            || lazy.filter_map(|&arg| self.definitions[arg]).any(|source| self.acts(source))
    }

    pub fn integer(&self, var: Var) -> Option<i128> {
        match self.function.var(var).literal {
            Some(Literal::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// A user's own `length` can give any number, a negative one too.
    pub fn is_built_in_length(&self, stmt: &Stmt) -> bool {
        stmt.op.is_length() && !self.has_impl(StdTrait::Sized, self.ty(stmt.args[0]))
    }

    /// The lowest and the highest value that an integer can have, as far as `depth` steps show.
    pub fn bounds(&self, var: Var, depth: usize) -> Option<(i128, i128)> {
        if let Some(value) = self.integer(var) {
            return Some((value, value));
        }
        let (stmt, Ty::Int(int)) = (self.definitions[var]?, self.ty(var)) else { return None };
        let whole = (*int.range().start(), *int.range().end());
        let operand = |index: usize| self.bounds(stmt.args[index], depth.checked_sub(1)?);
        let divisor = || self.integer(stmt.args[1]).filter(|it| *it > 1);
        let (low, high) = match stmt.op {
            _ if self.is_built_in_length(stmt) => (0, MAX_LENGTH),
            Op::Word(Word::Add) => {
                operand(0).zip(operand(1)).map(|(a, b)| (a.0 + b.0, a.1 + b.1))?
            }
            Op::Word(Word::Sub) => {
                operand(0).zip(operand(1)).map(|(a, b)| (a.0 - b.1, a.1 - b.0))?
            }
            Op::Word(Word::Div) => {
                operand(0).or(Some(whole)).zip(divisor()).map(|(a, by)| (a.0 / by, a.1 / by))?
            }
            Op::Word(Word::Rem) => divisor().map(|by| (whole.0.max(1 - by), by - 1))?,
            Op::Loop(ref inner) if inner.item == Some(var) && inner.source == Source::Range => {
                (operand(0).map_or(whole.0, |it| it.0), operand(1)?.1)
            }
            _ => return None,
        };
        (whole.0 <= low && high <= whole.1).then_some((low, high))
    }

    pub fn text_literal(&self, var: Var) -> Option<String> {
        match self.function.var(var) {
            info if info.constant.is_some() => None,
            sl_frontend::ir::VarInfo { literal: Some(Literal::Str(text)), .. } => {
                Some(text.to_string())
            }
            _ => None,
        }
    }

    /// Whether a standard trait's words go to the trait itself for this type.
    pub fn has_impl(&self, standard: StdTrait, ty: &Ty) -> bool {
        matches!(ty, Ty::Param(_))
            || ty.adt_id().is_some() && self.plan.program.find_impl(standard.into(), ty).is_some()
    }

    pub fn field_name(&self, id: AdtId, index: usize) -> TokenStream {
        let position = || proc_macro2::Literal::usize_unsuffixed(index).into_token_stream();
        self.scope.field_names(id).map_or_else(position, |names| names[index].to_token_stream())
    }

    /// The value of a part that stays in its place.
    pub fn part_value(&self, part: Var, place: Expr) -> Expr {
        match self.mode(part) {
            Mode::Copy => place,
            Mode::Ref => reference(place),
            _ => self.scope.clone_of(place),
        }
    }
}
