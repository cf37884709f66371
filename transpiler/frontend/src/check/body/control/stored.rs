//! Blocks that have to exist at run time: making such a value, and running one.

use super::blocks::Jumps;
use crate::check::body::env::Meaning;
use crate::check::body::{Body, Closure, Halt, Known, Step};
use crate::check::closures::Member;
use crate::check::mentions::mentioned;
use crate::ir::{AdtId, Arm, Op, Pattern, Ty, Var};
use std::rc::Rc;

impl Body<'_> {
    /// The `match` names that a block uses, with their values.
    pub fn captures(&self, closure: &Closure) -> Vec<(Rc<str>, Var)> {
        let names = mentioned(&closure.block);
        let value = |name: Rc<str>| match closure.env.find(&name)? {
            Meaning::Value(var) => Some((name, *var)),
            _ => None,
        };
        names.into_iter().filter_map(value).collect()
    }

    /// The value as one that exists at run time. Only blocks don't from the start.
    pub fn materialise(&mut self, var: Var) -> Step<Var> {
        let closure = match self.known(var) {
            Known::Block(closure) => closure.clone(),
            Known::Tuple(_) => {
                let error = crate::diagnostic::Diagnostic::error(
                    self.info(var).span,
                    "a type tuple is not a value",
                );
                return Err(self.report(
                    error.with_hint("it stands before the body of a definition, or before `eval`"),
                ));
            }
            _ => return Ok(var),
        };
        let (mut values, mut captures) = (Vec::new(), Vec::new());
        for (name, value) in self.captures(&closure) {
            let value = self.materialise(value)?;
            self.infer.mark_computed(&self.ty(value));
            captures.push((name, self.assume(&self.ty(value))));
            values.push(value);
        }
        let names = mentioned(&closure.block);
        let mut env = closure.env.detached(None);
        env.type_names = closure
            .env
            .type_names
            .iter()
            .filter(|(name, _)| names.contains(name))
            .cloned()
            .collect();
        let types = || captures.iter().chain(env.type_names.iter()).map(|(_, ty)| ty);
        self.found.flags.needs_types |= types().any(Ty::is_generic);
        if self.dead || types().any(|ty| ty.is_generic() || ty.has_error()) {
            return Ok(self.new_var(Ty::Error));
        }
        let provenance = |var: &Var| self.solver().decisive(&self.traces.of(*var));
        let provenances = values.iter().map(provenance).collect();
        let (id, variant) = self.checker.closure_type(Member {
            home: self.checker.program[self.function].name.clone(),
            closure: Closure { env, ..Closure::clone(&closure) },
            captures,
            provenances,
        });
        let made = self.emit_one(Op::Make(variant), &values, Ty::adt(id, []));
        self.vars[made.0 as usize].span = self.info(var).span;
        Ok(made)
    }

    fn capture_vars(&mut self, id: AdtId, variant: usize) -> Vec<Var> {
        let types = self.checker.program.field_types(&Ty::adt(id, []), variant);
        types.into_iter().map(|ty| self.new_var(ty)).collect()
    }

    fn run_any_variant(&mut self, code: Var, id: AdtId) -> Step {
        let first_inner = self.next_var();
        let (mut paths, mut patterns) = (Vec::new(), Vec::new());
        for variant in 0..self.checker.program[id].variants.len() {
            let values = self.capture_vars(id, variant);
            let span = self
                .checker
                .closures
                .member(&self.checker.program[id].variants[variant])
                .closure
                .block
                .span;
            let path = self.follow(|body| {
                body.run_variant(id, variant, &values);
                Ok(())
            });
            paths.push((path, span));
            patterns
                .push(Pattern::Variant(variant, values.into_iter().map(Pattern::Bind).collect()));
        }
        self.choose(code, paths, first_inner, "the blocks that can arrive here", |blocks| {
            Op::Match(
                patterns
                    .into_iter()
                    .zip(blocks)
                    .map(|(pattern, body)| Arm { pattern, body })
                    .collect(),
            )
        })
    }

    fn run_variant(&mut self, id: AdtId, variant: usize, values: &[Var]) {
        let member = self.checker.closures.member(&self.checker.program[id].variants[variant]);
        let mut closure = member.closure.clone();
        let current =
            |(name, ty): &(Rc<str>, Ty)| (name.clone(), self.checker.closures.current(ty));
        closure.env.type_names = closure.env.type_names.iter().map(current).collect();
        for ((name, _), value) in member.captures.iter().zip(values) {
            self.vars[value.0 as usize].name = Some(name.trim_start_matches('#').into());
            closure.env.bind(name.clone(), Meaning::Value(*value));
        }
        values.iter().zip(&member.provenances).for_each(|(var, it)| self.traces.add(*var, it));
        self.run_closure(&closure, Jumps::Refused, true, variant);
    }

    /// Blocks that hold others of their own type can't be written out in place. A function runs them.
    /// Its effect is found by a trial, in which each runs one that holds none.
    fn call_stored(&mut self, code: Var, id: AdtId) -> Step {
        let ty = self.ty(code);
        let variants = &self.checker.program[id].variants;
        let is_plain = |variant: &usize| {
            variants[*variant]
                .fields
                .iter()
                .all(|it| !it.ty.mentions(&|part| self.checker.program.is_code(part)))
        };
        let holds_none = |variant: &usize| {
            variants[*variant].fields.iter().all(|it| !it.ty.mentions(&|part| *part == ty))
        };
        let variant = (0..variants.len())
            .find(is_plain)
            .or((0..variants.len()).find(holds_none))
            .unwrap_or(0);
        let (checkpoint, touched) =
            (self.checkpoint(), std::mem::replace(&mut self.touched, self.stack.slots.len()));
        let outer_trial = self.on_trial.replace((id, variant));
        let mut outputs = Vec::new();
        let trial = self.follow(|body| {
            body.run_any_variant(code, id)?;
            outputs = body
                .element_types(body.touched.min(body.stack.slots.len())..body.stack.slots.len())?;
            Ok(())
        });
        let taken = self.stack.slots.len().saturating_sub(self.touched);
        (self.touched, self.on_trial) = (touched, outer_trial);
        if trial.stack.bottomless {
            return Err(Halt::Opaque);
        }
        if trial.stack.is_open() {
            let message = "blocks that run blocks of their own kind can't work on an open stack";
            return Err(
                self.refuse(message, "run them in a function with declared inputs and outputs")
            );
        }
        self.roll_back(&checkpoint);
        let mut args = self.take(taken)?;
        for arg in &mut args {
            *arg = self.materialise(*arg)?;
        }
        args.push(code);
        let inputs: Vec<Ty> = args.iter().map(|arg| self.ty(*arg)).collect();
        let results = self.call_derived("run", &args, &inputs, &outputs, |_| "eval".into())?;
        self.push_all(results);
        Ok(())
    }
}

impl Body<'_> {
    pub(super) fn run_stored(&mut self, code: Var) -> Step {
        let id = self.ty(code).adt_id().ok_or(Halt::Opaque)?;
        let count = self.checker.program[id].variants.len();
        if let Some((_, variant)) = self.on_trial.filter(|(tried, _)| *tried == id) {
            let values = self.capture_vars(id, variant);
            self.run_variant(id, variant, &values);
            return Ok(());
        }
        if count > 1 && self.running.contains(&id) {
            return self.call_stored(code, id);
        }
        self.running.push(id);
        let step = if count == 1 {
            let types = self.checker.program.field_types(&self.ty(code), 0);
            let values =
                if types.is_empty() { Vec::new() } else { self.emit(Op::Unpack, &[code], types) };
            self.run_variant(id, 0, &values);
            Ok(())
        } else {
            self.run_any_variant(code, id)
        };
        self.running.pop();
        step
    }
}
