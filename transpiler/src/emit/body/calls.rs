//! Calls of functions and of the methods of the user's traits.

use super::facts::Facts;
use super::{Body, words};
use crate::emit::boundary::closures;
use crate::emit::calls::reference;
use crate::emit::items::receiver_index;
use crate::emit::names::Item;
use crate::emit::rust::{Expr, Kind, Unary};
use crate::plan::lending::Lent;
use crate::plan::operands::standard_method;
use crate::plan::values::use_counts;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{Block, Bound, Exit, FnId, FunctionKind, Op, Source, Stmt, TraitId, Ty, Var};

pub fn call(cx: &mut Body, callee: FnId, types: &[Ty], stmt: &Stmt) {
    let (program, function) = (&cx.facts.plan.program, &cx.facts.plan.program[callee]);
    match function.kind {
        FunctionKind::Method { owner, index } => match standard_method(program, function) {
            Some(word) => {
                let value = words::runtime_call(cx, word, stmt);
                cx.give(stmt, value);
            }
            None => {
                let (bound, target) = (
                    program[owner].implemented.substitute(types),
                    program[owner].target.substitute(types),
                );
                method_call(cx, bound.id, index, &[vec![target], bound.args].concat(), stmt);
            }
        },
        FunctionKind::Provided { owner, index } => method_call(cx, owner, index, types, stmt),
        _ => {
            let inputs: Vec<&Ty> =
                function.params.iter().map(|&param| function.ty(param)).collect();
            let is_evident = (0..types.len()).all(|index| is_shown(cx.facts, &inputs, index));
            let (path, types) = (
                cx.scope.path(Item::Function(callee)),
                cx.scope.turbofish(types.iter().filter(|_| !is_evident)),
            );
            let borrows: Vec<bool> =
                (0..inputs.len()).map(|index| cx.facts.plan.borrows(callee, index)).collect();
            let mut args =
                arguments(cx, stmt, &inputs, &borrows, is_evident, cx.facts.plan.lent(callee));
            let mut coerces = false;
            for index in (0..args.len()).filter(|&index| cx.facts.plan.views(callee, index)) {
                // A slice parameter doesn't tell rustc that the argument is an `Array`.
                (args[index].known, coerces) = (false, true);
            }
            for index in
                (0..args.len()).filter(|&it| would_grow(cx.facts, callee, it, stmt.args[it]))
            {
                let erased = closures::dyn_type(cx.scope, cx.ty(stmt.args[index]));
                let block = if borrows[index] {
                    args[index].take()
                } else {
                    args[index].take().unary(Unary::Ref)
                };
                let block = block.cast(quote!(&#erased));
                args[index] = if borrows[index] { block.unary(Unary::Ref) } else { block };
            }
            let results = cx.facts.plan.returned(callee, stmt.results.iter().copied());

            let mut call = Expr { coerces, ..Expr::call(quote!(#path #types), args) }
                .acting(cx.facts.acts(stmt));
            if cx.facts.plan.getter_of(stmt).is_some() {
                call = cx.facts.part_value(results[0], call.unary(Unary::Deref));
            }
            cx.define(&results, call, Some(stmt));
        }
    }
}

/// Whether a typed block, passed as its own type, could make rustc instantiate a recursion without end.
fn would_grow(facts: &Facts, callee: FnId, index: usize, arg: Var) -> bool {
    let is_passed_on = facts.function.params.contains(&arg)
        && !matches!(facts.function.kind, FunctionKind::Block { .. });
    facts.plan.unerased.has_input(facts.plan, callee, index)
        && facts.plan.is_recursive_call(facts.id, callee)
        && !is_passed_on
}

/// A call of the function that makes a typed block of its captures.
pub fn bind(cx: &mut Body, callee: FnId, types: &[Ty], stmt: &Stmt) {
    let (path, types) = (cx.scope.path(Item::Function(callee)), cx.scope.turbofish(types));
    let captures = cx.operands(stmt).into_iter().map(Expr::known);
    cx.give(stmt, Expr::call(quote!(#path #types), captures));
}

pub fn run(cx: &mut Body, stmt: &Stmt) {
    let mut operands = Vec::from_iter(cx.operands(stmt).into_iter().map(Expr::known));
    operands.rotate_right(1);
    operands[0].known = false;
    cx.give(stmt, Expr::new(Kind::Apply, operands));
}

/// `types` are `Self` and the trait's arguments.
pub fn method_call(cx: &mut Body, owner: TraitId, index: usize, types: &[Ty], stmt: &Stmt) {
    let method = &cx.facts.plan.program[owner].methods[index];
    let inputs: Vec<&Ty> = method.inputs.iter().collect();
    let is_evident = types.len() == 1 && is_shown(cx.facts, &inputs, 0);
    let bound = cx.scope.bound(&Bound { id: owner, args: types[1..].to_vec() });
    let (ty, name) = (cx.scope.ty(&types[0]), cx.scope.names.inner_method(owner, index));
    let path: TokenStream =
        if is_evident { quote!(#bound::#name) } else { quote!(<#ty as #bound>::#name) };
    let mut args = arguments(cx, stmt, &inputs, &vec![false; inputs.len()], is_evident, &[]);
    if let Some(receiver) = receiver_index(&method.inputs) {
        // It goes first, so it can't move if another argument is the same value.
        if stmt.args[..receiver].contains(&stmt.args[receiver]) {
            args[receiver] = cx.own(stmt.args[receiver], false);
        }
        args[..=receiver].rotate_right(1);
    }
    cx.give(stmt, Expr::call(path, args));
}

fn is_shown(facts: &Facts, inputs: &[&Ty], param: usize) -> bool {
    inputs.iter().any(|ty| !ty.is_block() && facts.plan.layout.shows_parameter(ty, param))
}

/// With `infers`, the arguments must show the callee's type arguments.
fn arguments(
    cx: &mut Body,
    stmt: &Stmt,
    inputs: &[&Ty],
    borrows: &[bool],
    infers: bool,
    lent: &[Lent],
) -> Vec<Expr> {
    let moves = cx.storage.operand_moves(stmt, |index| !borrows[index]);
    let argument = |(index, &arg): (usize, _)| {
        if let Some(lent) = lent.iter().find(|lent| lent.param == index) {
            let local = cx.inherit(stmt.results[lent.result], arg, moves[index]);
            return if lent.is_slice {
                cx.storage.elements_of(local)
            } else {
                cx.storage.changing(local)
            };
        }
        let value = match borrows[index] {
            true if cx.facts.plan.getter_of(stmt) == Some(&index) => {
                coerced(reference(cx.lend(arg)))
            }
            true => coerced(cx.borrow(arg)),
            false => cx.own(arg, moves[index]),
        };
        Expr { known: !infers || !inputs[index].is_generic(), ..value }
    };
    stmt.args.iter().enumerate().map(argument).collect()
}

pub fn allow_for_recursion(cx: &mut Body, body: &Block) {
    let mut passed_on = std::collections::HashMap::new();
    let (mut recurses, mut otherwise_used) = (false, std::collections::HashSet::<Var>::new());
    body.walk(&mut |stmt| {
        if calls_itself(cx.facts, stmt) {
            recurses = true;
            stmt.args.iter().for_each(|&arg| *passed_on.entry(arg).or_insert(0) += 1);
        } else {
            otherwise_used.extend(&stmt.args);
        }
    });
    if recurses {
        let uses = use_counts(cx.facts.function, body);
        let is_idle = |param| passed_on.get(param) == Some(&uses[*param]);
        // Giving back what was lent is no use in Rust.
        let is_only_lent =
            |lent: &Lent| !otherwise_used.contains(&cx.facts.function.params[lent.param]);
        cx.lints.allow_if(
            cx.facts.function.params.iter().any(is_idle)
                || cx.facts.plan.lent(cx.facts.id).iter().any(is_only_lent),
            "clippy::only_used_in_recursion",
        );
        cx.lints.allow_if(!may_return(cx.facts, body), "unconditional_recursion");
    }
}

fn calls_itself(facts: &Facts, stmt: &Stmt) -> bool {
    match (&stmt.op, &facts.function.kind) {
        (Op::Call(callee, _), _) => *callee == facts.id,
        (Op::Method(id, at, _), FunctionKind::Provided { owner, index }) => {
            (id, at) == (owner, index)
        }
        (Op::Word(word), _) => {
            let first_type = |vars: &[Var]| vars.first().map(|&var| facts.ty(var));
            standard_method(&facts.plan.program, facts.function) == Some(*word)
                && first_type(&stmt.args) == first_type(&facts.function.params)
        }
        _ => false,
    }
}

/// Whether a block can get to its end, or out of its loop, without calling this function.
fn may_return(facts: &Facts, block: &Block) -> bool {
    let is_passable = |stmt: &Stmt| match &stmt.op {
        Op::If(blocks) => blocks.iter().any(|it| may_return(facts, it)),
        Op::Match(arms) => {
            let arms = |guards| arms.iter().filter(move |arm| arm.is_guard == guards);
            arms(true).all(|arm| may_return(facts, &arm.body))
                && arms(false).any(|arm| may_return(facts, &arm.body))
        }
        Op::Loop(inner) => inner.source != Source::Forever || may_return(facts, &inner.body),
        _ => !calls_itself(facts, stmt),
    };
    let ends = !matches!(block.exit, Exit::Never)
        || block.stmts.last().is_some_and(|it| !it.op.blocks().is_empty());
    let reached = block.stmts.iter().take_while(|stmt| is_passable(stmt));
    reached.clone().any(|stmt| !stmt.returns().is_empty())
        || ends && reached.count() == block.stmts.len()
}

/// A parameter of type `&T` takes a `&mut T` as it is.
fn coerced(mut reference: Expr) -> Expr {
    let is_reborrow = reference.is_unary(Unary::Ref) && reference.args[0].is_unary(Unary::DerefMut);
    if is_reborrow { reference.args[0].args.remove(0) } else { reference }
}
