//! Literals, constants, and the type names that a body mentions.

use super::control::blocks;
use super::{Body, Closure, Flag, Halt, Kind, Known, Step};
use crate::check::constants::Value;
use crate::check::declare::{ParamKind, TypeScope};
use crate::check::generics::Need;
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, FloatTy, Literal, Ty, Var};
use crate::source::Span;
use crate::syntax::{Name, Node, NodeKind};
use crate::words::StdTrait;
use std::rc::Rc;

/// An identifier literal's text, written as `type_of` writes a type.
pub fn ident_text(name: &Name) -> String {
    let args: Vec<String> = name.args.iter().map(ident_text).collect();
    if args.is_empty() {
        name.text.to_string()
    } else {
        format!("{}<{}>", name.text, args.join(" "))
    }
}

/// A type that is written in the body. What it leaves open is inferred.
pub fn written_type(cx: &mut Body, name: &Name) -> Step<Ty> {
    let mut scope = TypeScope::new(cx.scope.env().module);
    let mut args = Vec::new();
    for (name, ty) in cx.scope.env().type_names.iter() {
        scope.declare_anew(name);
        args.push(ty.clone());
    }
    let ty = scope.resolve(cx.resolver(), name);
    for (param, kind) in scope.params.iter().zip(&scope.kinds).skip(args.len()) {
        if *kind == ParamKind::Named {
            let message =
                format!("the signature of this function has no type parameter `{}`", param.name);
            scope.diagnostics.push(Diagnostic::error(name.span, message));
        }
        args.push(cx.fresh(Kind::Anything));
    }
    let is_faulty = scope.diagnostics.iter().any(Diagnostic::is_error) || ty.has_error();
    cx.findings.add(scope.diagnostics);
    if is_faulty { Err(Halt::Reported) } else { Ok(ty.substitute(&args)) }
}

/// An integer literal's value in a type that is a number.
pub fn int_literal(cx: &mut Body, value: i128, ty: Ty) -> Var {
    if cx.infer.is_float(&ty) {
        float_literal(cx, &value.to_string().into(), ty)
    } else {
        cx.new_literal(Literal::Int(value), ty)
    }
}

fn float_literal(cx: &mut Body, digits: &Rc<str>, ty: Ty) -> Var {
    let var = cx.new_literal(Literal::Float(digits.parse().unwrap_or(f64::NAN)), ty);
    cx.ir.set_known(var, Known::Digits(digits.clone()));
    var
}

/// A number with no stated type.
pub fn bare_number(cx: &mut Body, literal: &Literal) -> Var {
    let Literal::Int(value) = literal else {
        let Literal::Float(value) = literal else { unreachable!("only numbers have no type") };
        let ty = cx.fresh(Kind::Float);
        return float_literal(cx, &format!("{value:?}").into(), ty);
    };
    let ty = cx.fresh(Kind::Int);
    let var = int_literal(cx, *value, ty);
    cx.ir.set_known(var, Known::BareInt { converted: false });
    var
}

/// The value of a node that is a number, a `bool`, a character, a string or an identifier.
pub fn literal(cx: &mut Body, node: &Node) -> Step<Var> {
    Ok(match &node.kind {
        NodeKind::Int(value, None) => bare_number(cx, &Literal::Int(*value)),
        NodeKind::Float(digits, None) => {
            let ty = cx.fresh(Kind::Float);
            float_literal(cx, digits, ty)
        }
        NodeKind::Int(value, Some(name)) => {
            let ty = literal_type(cx, name, |cx, ty| {
                cx.infer.is_int(ty) || cx.view().converts_literals(ty)
            })?;
            let var = int_literal(cx, *value, ty);
            cx.tracer().written(var, name);
            var
        }
        NodeKind::Float(digits, Some(name)) => {
            let ty = literal_type(cx, name, |cx, ty| cx.infer.is_float(ty))?;
            let var = float_literal(cx, digits, ty);
            cx.tracer().written(var, name);
            var
        }
        NodeKind::Bool(value) => cx.new_bool(*value),
        NodeKind::Char(value) => cx.new_literal(Literal::Char(*value), Ty::Char),
        NodeKind::Str(text) => cx.new_literal(Literal::Str(text.clone()), Ty::Str),
        NodeKind::Ident(name) => {
            let var = cx.new_literal(Literal::Ident(ident_text(name).into()), Ty::Ident);
            cx.ir.set_known(var, Known::Name(cx.scope.env().module));
            var
        }
        _ => return Err(Halt::Reported),
    })
}

fn literal_type(cx: &mut Body, name: &Name, suits: impl Fn(&Body, &Ty) -> bool) -> Step<Ty> {
    let ty = written_type(cx, name)?;
    if suits(cx, &ty) {
        return Ok(ty);
    }
    let text = cx.checker.program.sources.text(cx.here.span);
    let error = cx.error(format!(
        "the literal `{}` can't have the type `{}`",
        crate::check::wording::shortened(text.into()),
        cx.view().type_text(&ty)
    ));
    Err(cx.fault(error, &[ty]))
}

pub fn push_constant(cx: &mut Body, value: &Value) -> Step {
    let (var, id) = match value {
        Value::Failed => return Err(Halt::Reported),
        Value::Block(closure) => {
            let mut closure = Closure { origin: cx.here.span, ..Closure::clone(closure) };
            closure.env.home = closure.env.home.or(cx.scope.env().home);
            (blocks::new_block(cx, closure), None)
        }
        Value::Bare(node, id) => (literal(cx, node)?, Some(*id)),
        Value::Data(id) => {
            let constant = &cx.checker.program[*id];
            let (value, ty) = (constant.value.clone(), constant.ty.clone());
            let ty = cx.reopened(&ty);
            (cx.new_literal(value, ty), Some(*id))
        }
    };
    cx.ir.set_constant(var, id);
    cx.stack.push(var);
    Ok(())
}

/// Once all types are known: rounds the floats, and sees that each literal fits its type.
pub fn settle_literals(cx: &mut Body, block: &Block) {
    for var in (0..cx.ir.next_var().0).map(Var) {
        let span = cx.ir.info(var).span;
        match (cx.ir.literal(var), cx.ir.known(var).clone()) {
            (_, Known::Digits(digits)) => settle_float(cx, var, &digits),
            (Some(Literal::Int(value)), known) => {
                let (value, ty) = (*value, cx.ty(var));
                let is_excused = |cx: &Body| match known {
                    Known::BareInt { converted: true } => {
                        !cx.lifted.iter().map(|it| &it.body).chain([block]).any(|it| uses(it, var))
                    }
                    // The word that would have given it a type may be the one that failed.
                    _ => cx.findings.has(Flag::Broken) && matches!(ty, Ty::Infer(_)),
                };
                if let Some(error) = misfit(cx, value, &ty, span).filter(|_| !is_excused(cx)) {
                    cx.report(error);
                }
            }
            _ => {}
        }
    }
    for (value, ty, span) in cx.findings.passed_literals().to_vec() {
        if let Some(error) = misfit(cx, value, &ty, span) {
            cx.report(error.with_note("the literal is in the function that is called here"));
        }
    }
}

fn settle_float(cx: &mut Body, var: Var, digits: &str) {
    let ty = cx.infer.defaulted(&cx.ir.info(var).ty);
    let value = match ty {
        Ty::Float(FloatTy::F32) => digits.parse::<f32>().map(f64::from),
        _ => digits.parse(),
    };
    match value.ok().filter(|value| value.is_finite()) {
        Some(value) => cx.ir.set_literal(var, Literal::Float(value)),
        None => {
            let digits = crate::check::wording::shortened(digits.into());
            let message =
                format!("the literal `{digits}` does not fit in `{}`", cx.view().type_text(&ty));
            cx.report(Diagnostic::error(cx.ir.info(var).span, message));
        }
    }
}

/// For a type parameter, each call has to test that.
fn misfit(cx: &mut Body, value: i128, ty: &Ty, span: Span) -> Option<Diagnostic> {
    match cx.infer.defaulted(ty) {
        Ty::Int(int) if !int.range().contains(&value) => {
            let (name, range) = (int.name(), int.range());
            let error =
                Diagnostic::error(span, format!("the literal `{value}` does not fit in `{name}`"));
            Some(error.with_note(format!(
                "`{name}` goes from {} to {}",
                range.start(),
                range.end()
            )))
        }
        Ty::Param(index) => {
            cx.findings.need([Need::Trait(index, StdTrait::BuiltinNumber)]);
            let fits_all = (0..=i128::from(i8::MAX)).contains(&value);
            cx.findings.need((!fits_all).then_some(Need::Literal(index, value)));
            None
        }
        _ => None,
    }
}

fn uses(block: &Block, var: Var) -> bool {
    let in_stmt = |stmt: &crate::ir::Stmt| {
        stmt.args.contains(&var) || stmt.op.blocks().into_iter().any(|inner| uses(inner, var))
    };
    block.exit.values().contains(&var) || block.stmts.iter().any(in_stmt)
}
