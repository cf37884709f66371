//! Calls of functions and of the methods of the user's traits.

use super::Body;
use crate::emit::items::receiver_index;
use crate::emit::names::Item;
use crate::emit::rust::{Expr, Unary};
use crate::passes::lending::Lent;
use crate::passes::operands::standard_method;
use crate::passes::values::use_counts;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Block, Bound, Exit, FnId, FunctionKind, Op, Source, Stmt, TraitId, Ty, Var};

impl Body<'_> {
    pub(super) fn call(&mut self, callee: FnId, types: &[Ty], stmt: &Stmt) {
        let (program, function) = (&self.plan.program, &self.plan.program[callee]);
        match function.kind {
            FunctionKind::Method { owner, index } => match standard_method(program, function) {
                Some(word) => {
                    let value = self.standard_call(word, stmt);
                    self.give(stmt, value);
                }
                None => {
                    let (bound, target) = (
                        program[owner].implemented.substitute(types),
                        program[owner].target.substitute(types),
                    );
                    self.method_call(bound.id, index, &[vec![target], bound.args].concat(), stmt);
                }
            },
            FunctionKind::Provided { owner, index } => self.method_call(owner, index, types, stmt),
            _ => {
                let inputs: Vec<&Ty> =
                    function.params.iter().map(|&param| function.ty(param)).collect();
                let is_evident = (0..types.len()).all(|index| self.is_shown(&inputs, index));
                let (path, types) = (
                    self.scope.path(Item::Function(callee)),
                    self.scope.turbofish(types.iter().filter(|_| !is_evident)),
                );
                let borrows: Vec<bool> =
                    (0..inputs.len()).map(|index| self.plan.borrows(callee, index)).collect();
                let mut args =
                    self.arguments(stmt, &inputs, &borrows, is_evident, self.plan.lent(callee));
                let mut coerces = false;
                for index in (0..args.len()).filter(|&index| self.plan.views(callee, index)) {
                    // A slice parameter doesn't tell rustc that the argument is an `Array`.
                    (args[index].known, coerces) = (false, true);
                }
                let results = self.plan.returned(callee, stmt.results.iter().copied());

                let call = Expr { coerces, ..Expr::call(quote!(#path #types), args) };
                self.define(&results, call.acting(self.acts(stmt)), Some(stmt));
            }
        }
    }

    /// `types` are `Self` and the trait's arguments.
    pub(super) fn method_call(&mut self, owner: TraitId, index: usize, types: &[Ty], stmt: &Stmt) {
        let method = &self.plan.program[owner].methods[index];
        let inputs: Vec<&Ty> = method.inputs.iter().collect();
        let is_evident = types.len() == 1 && self.is_shown(&inputs, 0);
        let bound = self.scope.bound(&Bound { id: owner, args: types[1..].to_vec() });
        let (ty, name) = (self.scope.ty(&types[0]), self.scope.names.inner_method(owner, index));
        let path: TokenStream =
            if is_evident { quote!(#bound::#name) } else { quote!(<#ty as #bound>::#name) };
        let mut args = self.arguments(stmt, &inputs, &vec![false; inputs.len()], is_evident, &[]);
        if let Some(receiver) = receiver_index(&method.inputs) {
            // It goes first, so it can't move if another argument is the same value.
            if stmt.args[..receiver].contains(&stmt.args[receiver]) {
                args[receiver] = self.own(stmt.args[receiver], false);
            }
            args[..=receiver].rotate_right(1);
        }
        self.give(stmt, Expr::call(path, args));
    }

    fn is_shown(&self, inputs: &[&Ty], param: usize) -> bool {
        inputs.iter().any(|ty| self.plan.layout.shows_parameter(ty, param))
    }

    /// With `infers`, the arguments must show the callee's type arguments.
    fn arguments(
        &mut self,
        stmt: &Stmt,
        inputs: &[&Ty],
        borrows: &[bool],
        infers: bool,
        lent: &[Lent],
    ) -> Vec<Expr> {
        let moves = self.operand_moves(stmt, |index| !borrows[index]);
        let argument = |(index, &arg): (usize, _)| {
            if let Some(lent) = lent.iter().find(|lent| lent.param == index) {
                let local = self.inherit(stmt.results[lent.result], arg, moves[index]);
                return if lent.is_slice { self.elements_of(local) } else { self.changing(local) };
            }
            let value = if borrows[index] {
                coerced(self.borrow(arg))
            } else {
                self.own(arg, moves[index])
            };
            Expr { known: !infers || !inputs[index].is_generic(), ..value }
        };
        stmt.args.iter().enumerate().map(argument).collect()
    }

    pub(super) fn allow_for_recursion(&mut self, body: &Block) {
        let mut passed_on = std::collections::HashMap::new();
        let (mut recurses, mut otherwise_used) = (false, std::collections::HashSet::<Var>::new());
        body.walk(&mut |stmt| {
            if self.calls_itself(stmt) {
                recurses = true;
                stmt.args.iter().for_each(|&arg| *passed_on.entry(arg).or_insert(0) += 1);
            } else {
                otherwise_used.extend(&stmt.args);
            }
        });
        if recurses {
            let uses = use_counts(self.function, body);
            let is_idle = |param| passed_on.get(param) == Some(&uses[*param]);
            // Giving back what was lent is no use in Rust.
            let is_only_lent =
                |lent: &Lent| !otherwise_used.contains(&self.function.params[lent.param]);
            self.lints.allow_if(
                self.function.params.iter().any(is_idle)
                    || self.plan.lent(self.id).iter().any(is_only_lent),
                "clippy::only_used_in_recursion",
            );
            self.lints.allow_if(!self.may_return(body), "unconditional_recursion");
        }
    }

    fn calls_itself(&self, stmt: &Stmt) -> bool {
        match (&stmt.op, &self.function.kind) {
            (Op::Call(callee, _), _) => *callee == self.id,
            (Op::Method(id, at, _), FunctionKind::Provided { owner, index }) => {
                (id, at) == (owner, index)
            }
            (Op::Word(word), _) => {
                let first_type = |vars: &[Var]| vars.first().map(|&var| self.ty(var));
                standard_method(&self.plan.program, self.function) == Some(*word)
                    && first_type(&stmt.args) == first_type(&self.function.params)
            }
            _ => false,
        }
    }

    /// Whether a block can get to its end, or out of its loop, without calling this function.
    fn may_return(&self, block: &Block) -> bool {
        let is_passable = |stmt: &Stmt| match &stmt.op {
            Op::If(_) | Op::Match(_) => stmt.op.blocks().into_iter().any(|it| self.may_return(it)),
            Op::Loop(inner) => inner.source != Source::Forever || self.may_return(&inner.body),
            _ => !self.calls_itself(stmt),
        };
        let ends = !matches!(block.exit, Exit::Never)
            || block.stmts.last().is_some_and(|it| !it.op.blocks().is_empty());
        ends && block.stmts.iter().all(is_passable)
    }
}

/// A parameter of type `&T` takes a `&mut T` as it is.
fn coerced(mut reference: Expr) -> Expr {
    let is_reborrow = reference.is_unary(Unary::Ref) && reference.args[0].is_unary(Unary::DerefMut);
    if is_reborrow { reference.args[0].args.remove(0) } else { reference }
}
