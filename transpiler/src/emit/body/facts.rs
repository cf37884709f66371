//! All that is known about a function before its Rust is written. None of it changes.

use crate::emit::calls::reference;
use crate::emit::rust::{Expr, Holds};
use crate::emit::scope::Scope;
use crate::plan::lending::Lending;
use crate::plan::values::PerVar;
use crate::plan::{Mode, Ownership, Plan, Ranges, Releases};
use proc_macro2::TokenStream;
use quote::ToTokens;
use sl_frontend::ir::{self, AdtId, FnId, Function, Literal, Op, Source, Stmt, Ty, Var};
use sl_frontend::passes::{Effect, Liveness};
use sl_frontend::words::StdTrait;
use std::collections::{HashMap, HashSet};

/// So many pieces of a `split` can lie on the stack.
const FEW_PIECES: i128 = 12;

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
    /// The statements that have each value as an operand.
    users: HashMap<Var, Vec<&'a Stmt>>,
    pub ranges: &'a Ranges,
    /// The value that each becomes at the end of a branch or of a loop.
    pub heirs: PerVar<Option<Var>>,
    /// Those that the function returns.
    outcomes: HashSet<Var>,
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
        let mut users = HashMap::<_, Vec<_>>::new();
        code.walk(&mut |stmt| {
            stmt.args.iter().for_each(|&arg| users.entry(arg).or_default().push(stmt));
            let counter = match &stmt.op {
                Op::Loop(inner) if inner.source == Source::Range => inner.item,
                _ => None,
            };
            stmt.results.iter().chain(&counter).for_each(|&var| definitions[var] = Some(stmt));
        });
        let mut heirs = PerVar::new(function, |_| None);
        let mut inherit = |old: &[Var], new: &[Var]| {
            old.iter().zip(new).for_each(|(&old, &new)| heirs[old] = Some(new))
        };
        code.walk(&mut |stmt| match &stmt.op {
            Op::Loop(inner) => {
                inner.item.into_iter().for_each(|_| inherit(&inner.carried, &stmt.results));
                for exit in inner.body.jumps() {
                    inherit(
                        exit.values(),
                        if matches!(exit, ir::Exit::Break(_)) {
                            &stmt.results
                        } else {
                            &inner.carried
                        },
                    );
                }
            }
            op if op.is_branch() => stmt.yields().for_each(|values| inherit(values, &stmt.results)),
            _ => {}
        });
        let outcomes = code.outcomes().flatten().copied().collect();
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
            users,
            ranges: &plan.ranges[&id],
            heirs,
            outcomes,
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

    /// A call or an index whose failure names this statement.
    pub fn failing(&self, call: Expr, stmt: &Stmt) -> Expr {
        self.scope.failing(call.acting(true), stmt.span)
    }

    pub fn users(&self, var: Var) -> &[&'a Stmt] {
        self.users.get(&var).map_or(&[], Vec::as_slice)
    }

    /// Whether all that is done with the value tells Rust its type: it is returned, or passed as one of no parameters.
    pub fn is_typed_by_use(&self, var: Var) -> bool {
        let is_fixed = |stmt: &&Stmt| match &stmt.op {
            Op::Call(callee, types) => {
                types.is_empty() && !(0..stmt.args.len()).any(|it| self.plan.views(*callee, it))
            }
            Op::Make(_) => {
                self.ty(stmt.results[0]).args().is_empty() || self.is_typed_by_use(stmt.results[0])
            }
            _ => false,
        };
        let is_handed_on = |heir: Var| {
            self.definitions[heir].is_some_and(|it| it.op.is_branch()) && self.is_typed_by_use(heir)
        };
        self.liveness.use_count(var) == 1
            && (self.outcomes.contains(&var)
                || self.users(var).first().is_some_and(is_fixed)
                || self.heirs[var].is_some_and(is_handed_on))
    }

    pub fn is_lazy(&self, var: Var) -> bool {
        matches!(self.mode(var), Mode::Lazy { .. })
    }

    /// Whether a statement, with all inside it and the iterators that it runs, has an effect.
    pub fn acts(&self, stmt: &Stmt) -> bool {
        let lazy = stmt.args.iter().filter(|&&arg| matches!(self.mode(arg), Mode::Lazy { .. }));
        self.plan.effects.of_stmt(&self.plan.program, self.function, stmt) != Effect::Total
            && !self.ranges.is_safe(self.function, stmt)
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

    /// How many of a `split`'s pieces its uses can tell apart from all of them, if that is only a few.
    pub fn pieces_needed(&self, pieces: Var) -> Option<usize> {
        let all = |var: Var, needs: &dyn Fn(&Stmt) -> Option<i128>| {
            let users =
                self.users.get(&var).filter(|it| it.len() == self.liveness.use_count(var))?;
            users.iter().try_fold(0, |most, stmt| Some(needs(stmt)?.max(most)))
        };
        let compared = |stmt: &Stmt| match stmt.op {
            Op::Word(word) if word.comparison().is_some() => {
                self.integer(stmt.args[0]).or(self.integer(stmt.args[1]))
            }
            _ => None,
        };
        let needs = |stmt: &Stmt| match &stmt.op {
            op if op.fetches_element() => self.integer(stmt.args[1]).filter(|it| *it >= 0),
            op if op.is_length() => all(stmt.results[0], &compared),
            Op::Match(arms) => arms.iter().try_fold(0, |most, arm| match &arm.pattern {
                ir::Pattern::Wildcard => Some(most),
                ir::Pattern::Array(parts, rest) if rest.is_none_or(|it| it == parts.len()) => {
                    Some(most.max(parts.len() as i128))
                }
                _ => None,
            }),
            _ => None,
        };
        let is_hidden =
            ["length", "as_slice"].iter().any(|it| self.scope.names.is_users_method(it));
        all(pieces, &needs)
            .filter(|most| *most < FEW_PIECES && !is_hidden)
            .map(|most| most as usize + 1)
    }

    /// The `Unpack` that takes each of these pairs apart as soon as it is made.
    pub fn opener(&self, pairs: Var) -> Option<&'a Stmt> {
        let is_made_here = self.definitions[pairs].is_some_and(|it| it.op.makes_pairs());
        let user = self.users.get(&pairs).filter(|_| is_made_here && self.is_lazy(pairs))?[0];
        crate::plan::loops::pairs::opener(user, self.liveness).filter(|_| user.args[0] == pairs)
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
