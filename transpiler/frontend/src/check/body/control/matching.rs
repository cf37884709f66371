//! `match`.

use super::blocks::Jumps;
use super::exhaustive::Coverage;
use super::patterns::CONSTANT_HINT;
use crate::check::body::env::Meaning;
use crate::check::body::{Body, Closure, Halt, Known, Step};
use crate::check::declare::Def;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Arm, Op, Pattern, Ty, Var};
use crate::syntax::{self, Node, NodeKind, Pattern as Written};
use std::rc::Rc;

/// An arm whose pattern has been checked.
struct Checked<'a> {
    written: &'a syntax::Arm,
    pattern: Pattern,
    names: Vec<(Rc<str>, Var)>,
}

impl Body<'_> {
    pub fn run_match(&mut self) -> Step {
        let args @ [subject, code] = self.take_array()?;
        let Known::Block(closure) = self.known(code).clone() else {
            if self.ty(code) == Ty::Error {
                return Err(Halt::Opaque);
            }
            let error = self.operand_error(
                "the arms of `match` must be written directly before it".into(),
                &args,
                code,
            );
            return Err(self.report(error));
        };
        let arms = syntax::parse_arms(&closure.block).map_err(|error| self.report(error))?;
        // One arm that is only a name is how a value gets a name, so the value stays as it is.
        match &arms[..] {
            [arm @ syntax::Arm { pattern: Written::Name(name, None), .. }]
                if self.is_binding(name, &self.ty(subject)) =>
            {
                if &*name.text != "_" {
                    self.vars[subject.0 as usize].name = Some(name.text.clone());
                }
                self.run_arm(&closure, arm, &[(name.text.clone(), subject)]);
                return Ok(());
            }
            _ if self.is_undecided(subject) => return Err(Halt::Opaque),
            _ => {}
        }
        let subject = self.match_subject(subject, &arms)?;
        let first_inner = self.next_var();
        let mut checked = Vec::new();
        for written in &arms {
            let mut names = Vec::new();
            let pattern = self.pattern(&written.pattern, &self.ty(subject), &mut names)?;
            self.trace_pattern(&pattern, &self.ty(subject), &self.traces.of(subject));
            checked.push(Checked { written, pattern, names });
        }
        let mut checked = self.reachable_arms(checked, subject)?;
        if self.is_answer(subject) {
            let fits = |arm: &Checked| match (&arm.written.pattern, self.known(subject)) {
                (Written::Literal(Node { kind: NodeKind::Ident(name), .. }), Known::Type(ty)) => {
                    self.resolver().is_name_of(name, closure.env.module, ty)
                }
                _ => {
                    !matches!(&arm.pattern, Pattern::Literal(it) if Some(it) != self.literal_of(subject))
                }
            };
            let chosen = checked.swap_remove(checked.iter().position(fits).unwrap_or(0));
            let names: Vec<_> = chosen.names.into_iter().map(|(name, _)| (name, subject)).collect();
            self.run_arm(&closure, chosen.written, &names);
            return Ok(());
        }
        if checked.len() == 1 && self.cannot_fail(&checked[0].pattern, &self.ty(subject)) {
            let only = &checked[0];
            let mut names = only.names.clone();
            self.unpack(&only.pattern, subject, &mut names);
            self.run_arm(&closure, only.written, &names);
            return Ok(());
        }
        let mut paths = Vec::new();
        for arm in &checked {
            let path = self.follow(|body| {
                body.run_arm(&closure, arm.written, &arm.names);
                Ok(())
            });
            paths.push((path, arm.written.body.span));
        }
        self.choose(subject, paths, first_inner, "the arms of `match`", |blocks| {
            Op::Match(
                checked
                    .into_iter()
                    .zip(blocks)
                    .map(|(arm, body)| Arm { pattern: arm.pattern, body })
                    .collect(),
            )
        })
    }

    fn run_arm(&mut self, arms: &Closure, arm: &syntax::Arm, names: &[(Rc<str>, Var)]) {
        let mut closure =
            Closure { block: arm.body.clone(), origin: arm.body.span, ..arms.clone() };
        for (name, var) in names.iter().filter(|(name, _)| &**name != "_") {
            closure.env.bind(name.clone(), Meaning::Value(*var));
        }
        self.run_closure(&closure, Jumps::Inherited, false, 0);
    }

    /// The value to match, with a type that patterns can be checked against.
    fn match_subject(&mut self, subject: Var, arms: &[syntax::Arm]) -> Step<Var> {
        let subject = self.materialise(subject)?;
        let ty = self.ty(subject);
        if ty != Ty::Any && !self.infer.is_open(&ty) {
            return if ty == Ty::Unknown { Err(Halt::Unreachable) } else { Ok(subject) };
        }
        let patterns: Vec<&Written> = arms.iter().map(|arm| &arm.pattern).collect();
        if ty != Ty::Any {
            let likely = self.type_of_patterns(&patterns, &mut |body| body.stand_in(Halt::Early));
            self.wait_for(&ty, Some(likely));
            return Ok(subject);
        }
        let ty = self.type_of_patterns(&patterns, &mut |_| Ty::Any);
        Ok(self.cast(subject, self.infer.defaulted(&ty)))
    }

    /// Leaves out the arms that earlier ones cover, and makes sure that the others cover all.
    fn reachable_arms<'a>(
        &mut self,
        arms: Vec<Checked<'a>>,
        subject: Var,
    ) -> Step<Vec<Checked<'a>>> {
        let ty = self.ty(subject);
        if self.has_unchecked_pattern {
            self.has_unchecked_pattern = false;
            return Ok(arms);
        }
        let mut coverage = Coverage::new(&self.checker.program, ty);
        let reachable: Vec<bool> = arms.iter().map(|arm| coverage.add(&arm.pattern)).collect();
        let missing = coverage.missing();
        if coverage.gave_up() {
            return Err(self.refuse(
                "this `match` has too many cases to check",
                "match on one part of the value at a time",
            ));
        }
        if let Some(missing) = missing {
            let missing = if missing == "_" {
                "the other values".into()
            } else {
                format!("`{}`", crate::check::wording::shortened(missing))
            };
            let error = self.error(format!("this `match` has no arm for {missing}"));
            let error = self.with_origin(error, subject);
            self.report(error.with_hint("add that arm, or `_ => { … }` for all that is left"));
        }
        let last_reached = reachable.iter().rposition(|it| *it).map(|index| &arms[index]);
        for (arm, _) in arms
            .iter()
            .zip(&reachable)
            .filter(|(_, is_reachable)| !**is_reachable && !self.env.is_standard())
        {
            let message = "this arm is never reached, as those before it cover its values";
            let is_constant = |arm: &Checked| match &arm.written.pattern {
                Written::Name(name, None) => {
                    matches!(self.resolver().lookup(self.env.module, &name.text, name.span), Ok(Some(it)) if matches!(it.def, Def::Const(_)))
                }
                _ => false,
            };
            let hint = last_reached.is_some_and(is_constant).then_some(CONSTANT_HINT);
            self.found.diagnostics.push(
                Diagnostic::warning(Lint::UnreachableArm, arm.written.body.span, message)
                    .or_hint(hint),
            );
        }
        if arms.is_empty() {
            return Err(Halt::Reported);
        }
        Ok(arms
            .into_iter()
            .zip(reachable)
            .filter_map(|(arm, is_reachable)| is_reachable.then_some(arm))
            .collect())
    }

    fn cannot_fail(&self, pattern: &Pattern, ty: &Ty) -> bool {
        let Pattern::Variant(_, fields) = pattern else {
            return !matches!(pattern, Pattern::Literal(_));
        };
        let program = &self.checker.program;
        ty.adt_id().is_some_and(|id| program[id].variants.len() == 1)
            && fields
                .iter()
                .zip(program.field_types(ty, 0))
                .all(|(field, ty)| self.cannot_fail(field, &ty))
    }

    /// Takes a value apart by a pattern that cannot fail, and points the names at its parts.
    fn unpack(&mut self, pattern: &Pattern, value: Var, names: &mut [(Rc<str>, Var)]) {
        match pattern {
            Pattern::Bind(bound) => {
                for (name, var) in names.iter_mut().filter(|(_, var)| var == bound) {
                    self.vars[value.0 as usize].name = Some(name.clone());
                    *var = value;
                }
            }
            Pattern::Variant(_, fields) if !fields.is_empty() => {
                let parts = self.emit(
                    Op::Unpack,
                    &[value],
                    self.checker.program.field_types(&self.ty(value), 0),
                );
                fields.iter().zip(parts).for_each(|(field, part)| self.unpack(field, part, names));
            }
            _ => {}
        }
    }
}
