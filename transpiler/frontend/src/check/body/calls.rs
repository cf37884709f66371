//! Calls of functions and constructors, and which instance of a generic function runs.

use super::faults::Subject;
use super::infer::Kind;
use super::{Body, Halt, Known, Step};
use crate::check::declare::{DeclId, ParamKind, Signature};
use crate::check::generics::{Need, State};
use crate::ir::{AdtId, FnId, Op, Ty, Var};
use crate::syntax::Name;
use std::rc::Rc;

impl Body<'_> {
    /// Runs a word with a fixed number of operands and results. If it can't be checked, the stack
    /// still has the right depth afterwards, so that other faults are found.
    pub(super) fn apply(
        &mut self,
        name: &Rc<Name>,
        signature: &Signature,
        check: impl FnOnce(&mut Self, &[Var]) -> Step<Vec<Var>>,
    ) -> Step {
        let args = self.take(signature.inputs.len())?;
        let types: Vec<Ty> =
            args.iter().filter(|var| !self.is_unmade(**var)).map(|var| self.ty(*var)).collect();
        let checked = if types.iter().any(Ty::has_error) {
            Err(Halt::Opaque)
        } else if types.contains(&Ty::Unknown) {
            Err(Halt::Unreachable)
        } else if types.iter().any(Ty::has_any) && !signature.params.is_empty() {
            self.dynamic_word(name, &args, &signature.outputs)
        } else {
            check(self, &args)
        };
        let results = match checked {
            Ok(results) => results,
            Err(halt @ (Halt::Opaque | Halt::Early)) => {
                self.found.flags.broken |= halt == Halt::Opaque && !self.dead;
                let stand_ins: Vec<Ty> =
                    signature.params.iter().map(|_| self.stand_in(halt)).collect();
                signature.outputs.iter().map(|ty| self.new_var(ty.substitute(&stand_ins))).collect()
            }
            Err(halt) => return Err(halt),
        };
        self.trace_signature(signature, &args, &results, None);
        self.push_all(results);
        Ok(())
    }

    /// A type for what a word would have given.
    pub(super) fn stand_in(&mut self, halt: Halt) -> Ty {
        if halt == Halt::Early { self.infer.fresh(Kind::Anything, None) } else { Ty::Error }
    }

    pub(super) fn call_function(&mut self, name: &Rc<Name>, id: DeclId) -> Step {
        self.plain_name(name)?;
        let decl = self.checker.defs.decl(id);
        let (signature, place) = (decl.signature.clone(), Some(decl.header.name.span));
        self.here.subject = Subject::Defined { name: name.text.clone(), signature, place };
        self.apply(name, &decl.signature, |body, args| body.call(id, args, &[]))
    }

    pub(super) fn construct(&mut self, name: &Rc<Name>, id: AdtId, variant: usize) -> Step {
        let adt = &self.checker.program[id];
        let signature = Rc::new(Signature {
            kinds: vec![ParamKind::Named; adt.params.len()],
            places: Vec::new(),
            params: adt.params.clone(),
            inputs: adt.variants[variant].fields.iter().map(|field| field.ty.clone()).collect(),
            outputs: vec![Ty::adt(id, (0..adt.params.len() as u32).map(Ty::Param))],
        });
        let place = Some(adt.span).filter(|span| *span != Default::default());
        self.here.subject =
            Subject::Defined { name: name.text.clone(), signature: signature.clone(), place };
        let stated = self.stated_arguments(name, id)?;
        self.apply(name, &signature, |body, args| {
            let (args, types) = body.instantiate(&signature, args, &stated)?;
            let made = body.emit_one(Op::Make(variant), &args, Ty::adt(id, types));
            body.trace_written(made, name.annotation.as_deref().unwrap_or(name));
            Ok(vec![made])
        })
    }

    /// The type arguments in `Point<f64>` or `Option::None<i64>`, or in `Option::None:Option<i64>`.
    fn stated_arguments(&mut self, name: &Name, id: AdtId) -> Step<Vec<Ty>> {
        let written = self.checker.program[id].written_params;
        if let Some(annotation) = &name.annotation {
            let ty = self.written_type(annotation)?;
            if ty.adt_id() == Some(id) {
                return Ok(ty.args().to_vec());
            }
        } else if [0, written].contains(&name.args.len()) {
            return name.args.iter().map(|arg| self.written_type(arg)).collect();
        }
        let hint = format!("it takes {}", crate::check::wording::count(written, "type argument"));
        Err(self.refuse(format!("`{}` can't have this type", name.text), hint))
    }

    /// Calls a function or a method's body, whose first type parameters stand for `stated`.
    pub(super) fn call(&mut self, id: DeclId, args: &[Var], stated: &[Ty]) -> Step<Vec<Var>> {
        let signature = self.checker.defs.decl(id).signature.clone();
        let (args, types) = self.instantiate(&signature, args, stated)?;
        for (param, ty) in signature.params.iter().zip(&types) {
            if !param.bounds.is_empty() {
                self.infer.mark_computed(ty);
            }
        }
        let written = self.checker.as_written(id);
        self.found.reaches.push(written);
        if !signature.is_generic() {
            let assumed = vec![Ty::Error; types.len()];
            return self.call_concrete(id, written, &args, &types, assumed);
        }
        let given = || {
            (0..types.len())
                .filter(|index| !signature.is_decided(*index))
                .map(|index| &types[index])
        };
        let outputs = |body: &mut Self, halt: Halt| {
            let ty = |(index, ty): (usize, &Ty)| {
                if signature.is_decided(index) { body.stand_in(halt) } else { ty.clone() }
            };
            let types: Vec<Ty> = types.iter().enumerate().map(ty).collect();
            body.found.flags.broken |= halt == Halt::Opaque && !body.dead;
            Ok(signature.outputs.iter().map(|ty| body.new_var(ty.substitute(&types))).collect())
        };
        if self.checker.state(written) == Some(State::Failed)
            || given().any(|ty| self.infer.resolve(ty).has_error())
        {
            return outputs(self, Halt::Opaque);
        }
        if let Some(type_args) = self.generic_arguments(id, written, &types, &args)? {
            return Ok(self.call_instance(written, &args, type_args));
        }
        given().for_each(|ty| self.infer.mark_computed(ty));
        if self.wait_for_arguments(id, &types) {
            return outputs(self, Halt::Early);
        }
        let assumed: Vec<Ty> = types
            .iter()
            .enumerate()
            .map(|(it, ty)| if signature.is_decided(it) { Ty::Error } else { self.assume(ty) })
            .collect();
        if assumed.iter().any(Ty::is_generic) {
            let halt = self.needs_types();
            return outputs(self, halt);
        }
        let inherited = self.bequest(id, &args);
        let function = self
            .checker
            .specialise(id, assumed.clone(), Vec::new(), inherited, (self.function, self.here.span))
            .map_err(|error| self.report(error))?;
        self.call_concrete(id, function, &args, &types, assumed)
    }

    /// Calls a function with no type parameters: the declaration for the `assumed` form of `types`.
    fn call_concrete(
        &mut self,
        id: DeclId,
        function: FnId,
        args: &[Var],
        types: &[Ty],
        assumed: Vec<Ty>,
    ) -> Step<Vec<Var>> {
        let (signature, undecided) =
            (self.checker.defs.decl(id).signature.clone(), self.checker.undecided(function));
        let function = self.with_wanted_outputs(id, function, types, assumed)?;
        self.found.reaches.push(function);
        let results = self.call_instance(function, args, Vec::new());
        // What the caller's types determine in an output keeps the link to them.
        let is_callers = |index: usize| {
            undecided.contains(&index)
                || !signature.is_decided(index) && self.infer.shallow(&types[index]) != Ty::Unknown
        };
        let linked: Vec<Ty> = results
            .iter()
            .zip(&signature.outputs)
            .map(|(&result, output)| {
                let mut found = vec![None; types.len()];
                output.matches(&self.ty(result), &mut found);
                let part = |(index, found): (usize, Option<Ty>)| {
                    if is_callers(index) {
                        types[index].clone()
                    } else {
                        found.unwrap_or(Ty::Error)
                    }
                };
                output.substitute(&Vec::from_iter(found.into_iter().enumerate().map(part)))
            })
            .collect();
        results.iter().zip(linked).for_each(|(result, ty)| self.vars[result.0 as usize].ty = ty);
        Ok(results)
    }

    /// The type arguments with which the generic function does what SL says, if there are any.
    fn generic_arguments(
        &mut self,
        id: DeclId,
        written: FnId,
        types: &[Ty],
        args: &[Var],
    ) -> Step<Option<Vec<Ty>>> {
        let owner = self.checker.owner(id);
        let instance = self.checker.instance(written).expect("it is a declaration's");
        let (state, anchor, opaque) = (instance.state, instance.anchor, instance.args.clone());
        if state == State::NeedsTypes || self.checker.facts.specialised.contains(&owner) {
            return Ok(None);
        }
        let signature = self.checker.defs.decl(id).signature.clone();
        let params = self.checker.program[written].type_params.clone();
        let mut chosen: Vec<Option<Ty>> = vec![None; params.len()];
        for index in (0..types.len()).filter(|index| !signature.is_decided(*index)) {
            let Ty::Param(param) = opaque[index] else { continue };
            let ty = self.infer.resolve(&types[index]);
            if *chosen[param as usize].get_or_insert_with(|| ty.clone()) != ty {
                return Ok(None);
            }
        }
        let chosen: Vec<Ty> = chosen.into_iter().flatten().collect();
        let is_recursive = state == State::Checking
            || anchor.is_some_and(|it| self.checker.state(it) == Some(State::Checking));
        // Rust would instantiate a recursion whose types grow without end.
        if is_recursive && chosen.iter().any(|ty| self.assume(ty).args().iter().any(Ty::is_generic))
        {
            return Ok(None);
        }
        let mut needs = Vec::new();
        for (param, ty) in params.iter().zip(&chosen).filter(|(param, _)| !param.bounds.is_empty())
        {
            let assumed = self.assume(ty);
            for bound in &param.bounds {
                if self.solver().implements(&assumed, bound.id).is_none() {
                    let culprit =
                        args.iter().copied().find(|var| self.ty(*var).mentions(&|part| part == ty));
                    return Err(self.unmet(ty, bound, args, culprit));
                }
                if !self.solver().is_regular(&assumed, bound.id, &mut needs) {
                    return Ok(None);
                }
            }
        }
        self.found.needs.append(&mut needs);
        for need in self.checker.facts.needs.get(&owner).into_iter().flatten() {
            if let Need::Literal(param, value) = *need {
                self.found.passed_literals.push((
                    value,
                    chosen[param as usize].clone(),
                    self.here.span,
                ));
            }
        }
        Ok(Some(chosen))
    }

    fn call_instance(&mut self, callee: FnId, args: &[Var], type_args: Vec<Ty>) -> Vec<Var> {
        let instance = self.checker.instance_mut(callee);
        instance.relied_on |= instance.state == State::Checking;
        let anchors = [Some(callee), instance.anchor].into_iter().flatten();
        let anchor = anchors.filter(|it| self.checker.state(*it) == Some(State::Checking)).min();
        if let Some(own) = &mut self.checker.record(self.function).instance {
            own.anchor = own.anchor.into_iter().chain(anchor).min();
        }
        let outputs = self.checker.program[callee]
            .outputs
            .iter()
            .map(|ty| ty.substitute(&type_args))
            .collect();
        let results = self.emit_call(Op::Call(callee, type_args), args, outputs);
        self.trace_decided(callee, args, &results);
        results
    }

    /// Whether the value only exists at compile time so far.
    pub(super) fn is_unmade(&self, var: Var) -> bool {
        matches!(self.known(var), Known::Block(_) | Known::Tuple(_))
    }
}
