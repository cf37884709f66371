//! Literals, constants, and the type names that a body mentions.

use super::infer::Kind;
use super::{Body, Closure, Halt, Known, Step};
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
pub(super) fn ident_text(name: &Name) -> String {
    let args: Vec<String> = name.args.iter().map(ident_text).collect();
    if args.is_empty() {
        name.text.to_string()
    } else {
        format!("{}<{}>", name.text, args.join(" "))
    }
}

impl Body<'_> {
    /// A type that is written in the body. What it leaves open is inferred.
    pub(super) fn written_type(&mut self, name: &Name) -> Step<Ty> {
        let mut scope = TypeScope::new(self.env.module);
        let mut args = Vec::new();
        for (name, ty) in self.env.type_names.iter() {
            scope.declare_anew(name);
            args.push(ty.clone());
        }
        let ty = scope.resolve(self.resolver(), name);
        for (param, kind) in scope.params.iter().zip(&scope.kinds).skip(args.len()) {
            if *kind == ParamKind::Named {
                let message = format!(
                    "the signature of this function has no type parameter `{}`",
                    param.name
                );
                scope.diagnostics.push(Diagnostic::error(name.span, message));
            }
            args.push(self.fresh(Kind::Anything));
        }
        let is_faulty = scope.diagnostics.iter().any(Diagnostic::is_error) || ty.has_error();
        self.found.diagnostics.append(&mut scope.diagnostics);
        if is_faulty { Err(Halt::Reported) } else { Ok(ty.substitute(&args)) }
    }

    /// An integer literal's value in a type that is a number.
    pub(super) fn int_literal(&mut self, value: i128, ty: Ty) -> Var {
        if self.infer.is_float(&ty) {
            self.float_literal(&value.to_string().into(), ty)
        } else {
            self.new_literal(Literal::Int(value), ty)
        }
    }

    fn float_literal(&mut self, digits: &Rc<str>, ty: Ty) -> Var {
        let var = self.new_literal(Literal::Float(digits.parse().unwrap_or(f64::NAN)), ty);
        self.known[var.0 as usize] = Known::Digits(digits.clone());
        var
    }

    /// A number with no stated type.
    pub(super) fn bare_number(&mut self, literal: &Literal) -> Var {
        let Literal::Int(value) = literal else {
            let Literal::Float(value) = literal else { unreachable!("only numbers have no type") };
            let ty = self.fresh(Kind::Float);
            return self.float_literal(&format!("{value:?}").into(), ty);
        };
        let ty = self.fresh(Kind::Int);
        let var = self.int_literal(*value, ty);
        self.known[var.0 as usize] = Known::BareInt { converted: false };
        var
    }

    /// The value of a node that is a number, a `bool`, a character, a string or an identifier.
    pub(super) fn literal(&mut self, node: &Node) -> Step<Var> {
        Ok(match &node.kind {
            NodeKind::Int(value, None) => self.bare_number(&Literal::Int(*value)),
            NodeKind::Float(digits, None) => {
                let ty = self.fresh(Kind::Float);
                self.float_literal(digits, ty)
            }
            NodeKind::Int(value, Some(name)) => {
                let ty = self.literal_type(name, |body, ty| {
                    body.infer.is_int(ty) || body.converts_literals(ty)
                })?;
                let var = self.int_literal(*value, ty);
                self.trace_written(var, name);
                var
            }
            NodeKind::Float(digits, Some(name)) => {
                let ty = self.literal_type(name, |body, ty| body.infer.is_float(ty))?;
                let var = self.float_literal(digits, ty);
                self.trace_written(var, name);
                var
            }
            NodeKind::Bool(value) => self.new_bool(*value),
            NodeKind::Char(value) => self.new_literal(Literal::Char(*value), Ty::Char),
            NodeKind::Str(text) => self.new_literal(Literal::Str(text.clone()), Ty::Str),
            NodeKind::Ident(name) => {
                let var = self.new_literal(Literal::Ident(ident_text(name).into()), Ty::Ident);
                self.known[var.0 as usize] = Known::Name(self.env.module);
                var
            }
            _ => return Err(Halt::Reported),
        })
    }

    fn literal_type(&mut self, name: &Name, suits: impl Fn(&Self, &Ty) -> bool) -> Step<Ty> {
        let ty = self.written_type(name)?;
        if suits(self, &ty) {
            return Ok(ty);
        }
        let text = self.checker.program.sources.text(self.here.span);
        let error = self.error(format!(
            "the literal `{}` can't have the type `{}`",
            crate::check::wording::shortened(text.into()),
            self.type_text(&ty)
        ));
        Err(self.fault(error, &[ty]))
    }

    pub(super) fn push_constant(&mut self, value: &Value) -> Step {
        let (var, id) = match value {
            Value::Failed => return Err(Halt::Reported),
            Value::Block(closure) => {
                let mut closure = Closure { origin: self.here.span, ..Closure::clone(closure) };
                closure.env.home = closure.env.home.or(self.env.home);
                (self.new_block(closure), None)
            }
            Value::Bare(node, id) => (self.literal(node)?, Some(*id)),
            Value::Data(id) => {
                let constant = &self.checker.program[*id];
                let (value, ty) = (constant.value.clone(), constant.ty.clone());
                let ty = self.reopened(&ty);
                (self.new_literal(value, ty), Some(*id))
            }
        };
        self.vars[var.0 as usize].constant = id;
        self.push(var);
        Ok(())
    }

    /// Once all types are known: rounds the floats, and sees that each literal fits its type.
    pub(super) fn settle_literals(&mut self, block: &Block) {
        for index in 0..self.vars.len() {
            let (var, span) = (Var(index as u32), self.vars[index].span);
            match (&self.vars[index].literal, self.known[index].clone()) {
                (_, Known::Digits(digits)) => self.settle_float(var, &digits),
                (Some(Literal::Int(value)), known) => {
                    let (value, ty) = (*value, self.ty(var));
                    let is_excused = |body: &Self| match known {
                        Known::BareInt { converted: true } => !uses(block, var),
                        // The word that would have given it a type may be the one that failed.
                        _ => body.found.flags.broken && matches!(ty, Ty::Infer(_)),
                    };
                    if let Some(error) = self.misfit(value, &ty, span).filter(|_| !is_excused(self))
                    {
                        self.report(error);
                    }
                }
                _ => {}
            }
        }
        for (value, ty, span) in std::mem::take(&mut self.found.passed_literals) {
            if let Some(error) = self.misfit(value, &ty, span) {
                self.report(error.with_note("the literal is in the function that is called here"));
            }
        }
    }

    fn settle_float(&mut self, var: Var, digits: &str) {
        let ty = self.infer.defaulted(&self.info(var).ty);
        let value = match ty {
            Ty::Float(FloatTy::F32) => digits.parse::<f32>().map(f64::from),
            _ => digits.parse(),
        };
        match value.ok().filter(|value| value.is_finite()) {
            Some(value) => self.vars[var.0 as usize].literal = Some(Literal::Float(value)),
            None => {
                let digits = crate::check::wording::shortened(digits.into());
                let message =
                    format!("the literal `{digits}` does not fit in `{}`", self.type_text(&ty));
                self.report(Diagnostic::error(self.info(var).span, message));
            }
        }
    }

    /// For a type parameter, each call has to test that.
    fn misfit(&mut self, value: i128, ty: &Ty, span: Span) -> Option<Diagnostic> {
        match self.infer.defaulted(ty) {
            Ty::Int(int) if !int.range().contains(&value) => {
                let (name, range) = (int.name(), int.range());
                let error = Diagnostic::error(
                    span,
                    format!("the literal `{value}` does not fit in `{name}`"),
                );
                Some(error.with_note(format!(
                    "`{name}` goes from {} to {}",
                    range.start(),
                    range.end()
                )))
            }
            Ty::Param(index) => {
                self.found.needs.push(Need::Trait(index, StdTrait::BuiltinNumber));
                let fits_all = (0..=i128::from(i8::MAX)).contains(&value);
                self.found.needs.extend((!fits_all).then_some(Need::Literal(index, value)));
                None
            }
            _ => None,
        }
    }
}

fn uses(block: &Block, var: Var) -> bool {
    let in_stmt = |stmt: &crate::ir::Stmt| {
        stmt.args.contains(&var) || stmt.op.blocks().into_iter().any(|inner| uses(inner, var))
    };
    block.exit.values().contains(&var) || block.stmts.iter().any(in_stmt)
}
