//! The `match`es of an `Option` or a `Result` that Rust has a shorter way for.

use super::Body;
use crate::emit::rust::{Expr, Kind};
use crate::emit::scope::Owner;
use crate::plan::Mode;
use sl_frontend::ir::{AdtId, Arm, Exit, Literal, Op, Pattern, Stmt, Ty};

/// Writes `?`, if one arm gives the value and the other only returns the failure. Says whether it did.
pub fn question_mark(cx: &mut Body, arms: &[Arm], stmt: &Stmt) -> bool {
    let (subject, ty) = (stmt.args[0], cx.ty(stmt.args[0]));
    let [success, failure] = arms else { return false };
    let (Pattern::Variant(0, value), Pattern::Variant(1, error), [make]) =
        (&success.pattern, &failure.pattern, &failure.body.stmts[..])
    else {
        return false;
    };
    let is_plain = |it: &Pattern| matches!(it, Pattern::Bind(_) | Pattern::Wildcard);
    let gives_value = success.body.stmts.is_empty()
        && matches!(&success.body.exit, Exit::Yield(values) if *values == success.pattern.bindings());
    let passes_on = matches!(make.op, Op::Make(1))
        && make.args == failure.pattern.bindings()
        && cx.ty(make.results[0]).adt_id() == ty.adt_id()
        && matches!(&failure.body.exit, Exit::Return(values) if cx.facts.plan.returned(cx.facts.id, values.iter().copied()) == make.results);
    let is_standard = matches!(ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT));
    if !(is_standard && gives_value && passes_on && value.iter().chain(error).all(is_plain))
        || stmt.results.iter().any(|&var| cx.mode(var) == Mode::Ref)
    {
        return false;
    }
    let (step, moves) = (cx.storage.step(), cx.storage.operand_moves(stmt, |_| true)[0]);
    let value = Expr::new(Kind::Try, [cx.own(subject, moves)]).acting(true);
    if stmt.results.is_empty()
        && ty.args()[0].mentions(&|it: &Ty| it.adt_id() == Some(AdtId::RESULT))
    {
        // Rust wants a `Result` to be used.
        cx.out.push(Expr::define(crate::emit::rust::Pattern::Wildcard, value));
    } else {
        cx.give(stmt, value);
    }
    super::release(cx, cx.facts.releases.at_start(&success.body), step);
    true
}

/// A `match` that is just one of `Option`'s methods.
pub fn option_method(cx: &mut Body, arms: &[Arm], stmt: &Stmt) -> Option<Expr> {
    let (option, ty) = (stmt.args[0], cx.ty(stmt.args[0]));
    let value_of = |arm: &Arm| match (&arm.body.stmts[..], &arm.body.exit) {
        ([], Exit::Yield(values)) if values.len() == 1 => Some(values[0]),
        _ => None,
    };
    let (some, none) = match arms {
        _ if ty.adt_id() != Some(AdtId::OPTION) => return None,
        [none @ Arm { pattern: Pattern::Variant(1, _), .. }, some] | [some, none] => (some, none),
        _ => return None,
    };
    let (Pattern::Variant(0, fields), false) =
        (&some.pattern, matches!(none.pattern, Pattern::Bind(_)))
    else {
        return None;
    };
    let (present, absent) = (value_of(some)?, value_of(none)?);
    let answers = [present, absent].map(|var| cx.facts.function.var(var).literal.as_ref());
    let (name, args) = match (&fields[0], answers) {
        (Pattern::Bind(var), _) if *var == present && cx.mode(option) == Mode::Copy => {
            ("unwrap_or", vec![cx.read(option), cx.read(absent).known()])
        }
        (Pattern::Bind(var), [_, Some(literal)])
            if *var == present && cx.mode(present) == Mode::Owned && is_empty(literal) =>
        {
            let moves = cx.storage.operand_moves(stmt, |_| true)[0];
            ("unwrap_or_default", vec![cx.own(option, moves)])
        }
        (Pattern::Wildcard, [Some(Literal::Bool(a)), Some(Literal::Bool(b))]) if a != b => {
            (if *a { "is_some" } else { "is_none" }, vec![cx.borrow(option)])
        }
        _ => return None,
    };
    Some(cx.scope.method(Owner::Type(ty), name, args))
}

fn is_empty(literal: &Literal) -> bool {
    match literal {
        Literal::Str(text) => text.is_empty(),
        Literal::Array(items) => items.is_empty(),
        Literal::Map(entries) => entries.is_empty(),
        _ => false,
    }
}
