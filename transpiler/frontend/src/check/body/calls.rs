//! Calls of functions and constructors, and which instance of a generic function runs.

use super::faults::operands;
use super::{Body, Flag, Halt, Step, Subject, any, fitting, literals, lookup, undetermined};
use crate::check::declare::{DeclId, ParamKind, Signature};
use crate::check::generics::{Need, State};
use crate::ir::{AdtId, FnId, Op, Ty, Var};
use crate::syntax::Name;
use std::rc::Rc;

/// Runs a word with a fixed number of operands and results. If it can't be checked, the stack
/// still has the right depth afterwards, so that other faults are found.
pub fn apply(
    cx: &mut Body,
    name: &Rc<Name>,
    signature: &Signature,
    check: impl FnOnce(&mut Body, &[Var]) -> Step<Vec<Var>>,
) -> Step {
    let args = cx.take(signature.inputs.len())?;
    let types: Vec<Ty> =
        args.iter().filter(|var| !cx.ir.is_unmade(**var)).map(|var| cx.ty(*var)).collect();
    let checked = if types.iter().any(Ty::has_error) {
        Err(Halt::Opaque)
    } else if types.contains(&Ty::Unknown) {
        Err(Halt::Unreachable)
    } else if types.iter().any(Ty::has_any) && !signature.params.is_empty() {
        any::dynamic_word(cx, name, &args, &signature.outputs)
    } else {
        check(cx, &args)
    };
    let results = match checked {
        Ok(results) => results,
        Err(halt @ (Halt::Opaque | Halt::Early)) => {
            cx.findings.raise_if(Flag::Broken, halt == Halt::Opaque && !cx.ir.is_dead());
            let stand_ins: Vec<Ty> = signature.params.iter().map(|_| cx.stand_in(halt)).collect();
            signature.outputs.iter().map(|ty| cx.new_var(ty.substitute(&stand_ins))).collect()
        }
        Err(halt) => return Err(halt),
    };
    cx.tracer().signature(signature, &args, &results, None);
    cx.stack.push_all(results);
    Ok(())
}

pub fn call_function(cx: &mut Body, name: &Rc<Name>, id: DeclId) -> Step {
    lookup::plain_name(cx, name)?;
    let decl = cx.checker.defs.decl(id);
    let (signature, place) = (decl.signature.clone(), Some(decl.header.name.span));
    cx.here.subject = Subject::Defined { name: name.text.clone(), signature, place };
    apply(cx, name, &decl.signature, |cx, args| call(cx, id, args, &[]))
}

pub fn construct(cx: &mut Body, name: &Rc<Name>, id: AdtId, variant: usize) -> Step {
    let adt = &cx.checker.program[id];
    let signature = Rc::new(Signature {
        kinds: vec![ParamKind::Named; adt.params.len()],
        places: Vec::new(),
        params: adt.params.clone(),
        inputs: adt.variants[variant].fields.iter().map(|field| field.ty.clone()).collect(),
        outputs: vec![Ty::adt(id, (0..adt.params.len() as u32).map(Ty::Param))],
    });
    let place = Some(adt.span).filter(|span| *span != Default::default());
    cx.here.subject =
        Subject::Defined { name: name.text.clone(), signature: signature.clone(), place };
    let stated = stated_arguments(cx, name, id)?;
    apply(cx, name, &signature, |cx, args| {
        let (args, types) = fitting::instantiate(cx, &signature, args, &stated)?;
        let made = cx.emit_one(Op::Make(variant), &args, Ty::adt(id, types));
        cx.tracer().written(made, name.annotation.as_deref().unwrap_or(name));
        Ok(vec![made])
    })
}

/// The type arguments in `Point<f64>` or `Option::None<i64>`, or in `Option::None:Option<i64>`.
fn stated_arguments(cx: &mut Body, name: &Name, id: AdtId) -> Step<Vec<Ty>> {
    let written = cx.checker.program[id].written_params;
    if let Some(annotation) = &name.annotation {
        let ty = literals::written_type(cx, annotation)?;
        if ty.adt_id() == Some(id) {
            return Ok(ty.args().to_vec());
        }
    } else if [0, written].contains(&name.args.len()) {
        return name.args.iter().map(|arg| literals::written_type(cx, arg)).collect();
    }
    let hint = format!("it takes {}", crate::check::wording::count(written, "type argument"));
    Err(cx.refuse(format!("`{}` can't have this type", name.text), hint))
}

/// Calls a function or a method's body, whose first type parameters stand for `stated`.
pub fn call(cx: &mut Body, id: DeclId, args: &[Var], stated: &[Ty]) -> Step<Vec<Var>> {
    let signature = cx.checker.defs.decl(id).signature.clone();
    let (args, types) = fitting::instantiate(cx, &signature, args, stated)?;
    for (param, ty) in signature.params.iter().zip(&types) {
        if !param.bounds.is_empty() {
            cx.infer.mark_computed(ty);
        }
    }
    let written = cx.checker.as_written(id);
    cx.findings.reach(written);
    if !signature.is_generic() {
        let assumed = vec![Ty::Error; types.len()];
        return call_concrete(cx, id, written, &args, &types, assumed);
    }
    let given = || {
        (0..types.len()).filter(|index| !signature.is_decided(*index)).map(|index| &types[index])
    };
    let outputs = |cx: &mut Body, halt: Halt| {
        let ty = |(index, ty): (usize, &Ty)| {
            if signature.is_decided(index) { cx.stand_in(halt) } else { ty.clone() }
        };
        let types: Vec<Ty> = types.iter().enumerate().map(ty).collect();
        cx.findings.raise_if(Flag::Broken, halt == Halt::Opaque && !cx.ir.is_dead());
        Ok(signature.outputs.iter().map(|ty| cx.new_var(ty.substitute(&types))).collect())
    };
    if cx.checker.state(written) == Some(State::Failed)
        || given().any(|ty| cx.infer.resolve(ty).has_error())
    {
        return outputs(cx, Halt::Opaque);
    }
    if let Some(type_args) = generic_arguments(cx, id, written, &types, &args)? {
        return Ok(call_instance(cx, written, &args, type_args));
    }
    given().for_each(|ty| cx.infer.mark_computed(ty));
    if undetermined::wait_for_arguments(cx, id, &types) {
        return outputs(cx, Halt::Early);
    }
    let assumed: Vec<Ty> = types
        .iter()
        .enumerate()
        .map(|(it, ty)| if signature.is_decided(it) { Ty::Error } else { cx.assume(ty) })
        .collect();
    if assumed.iter().any(Ty::is_generic) {
        let halt = cx.needs_types();
        return outputs(cx, halt);
    }
    let inherited = cx.tracer().inherited_by(id, &args);
    let function = cx
        .checker
        .specialise(id, assumed.clone(), Vec::new(), inherited, (cx.function, cx.here.span))
        .map_err(|error| cx.report(error))?;
    call_concrete(cx, id, function, &args, &types, assumed)
}

/// Calls a function with no type parameters: the declaration for the `assumed` form of `types`.
fn call_concrete(
    cx: &mut Body,
    id: DeclId,
    function: FnId,
    args: &[Var],
    types: &[Ty],
    assumed: Vec<Ty>,
) -> Step<Vec<Var>> {
    let (signature, undecided) =
        (cx.checker.defs.decl(id).signature.clone(), cx.checker.undecided(function));
    let function = undetermined::with_wanted_outputs(cx, id, function, types, assumed)?;
    cx.findings.reach(function);
    let results = call_instance(cx, function, args, Vec::new());
    // What the caller's types determine in an output keeps the link to them.
    let is_callers = |index: usize| {
        undecided.contains(&index)
            || !signature.is_decided(index) && cx.infer.shallow(&types[index]) != Ty::Unknown
    };
    let linked: Vec<Ty> = results
        .iter()
        .zip(&signature.outputs)
        .map(|(&result, output)| {
            let mut found = vec![None; types.len()];
            output.matches(&cx.ty(result), &mut found);
            let part = |(index, found): (usize, Option<Ty>)| {
                if is_callers(index) { types[index].clone() } else { found.unwrap_or(Ty::Error) }
            };
            output.substitute(&Vec::from_iter(found.into_iter().enumerate().map(part)))
        })
        .collect();
    results.iter().zip(linked).for_each(|(result, ty)| cx.ir.set_type(*result, ty));
    Ok(results)
}

/// The type arguments with which the generic function does what SL says, if there are any.
fn generic_arguments(
    cx: &mut Body,
    id: DeclId,
    written: FnId,
    types: &[Ty],
    args: &[Var],
) -> Step<Option<Vec<Ty>>> {
    let owner = cx.checker.owner(id);
    let instance = cx.checker.instance(written).expect("it is a declaration's");
    let (state, anchor, opaque) = (instance.state, instance.anchor, instance.args.clone());
    if state == State::NeedsTypes || cx.checker.facts.specialised.contains(&owner) {
        return Ok(None);
    }
    let signature = cx.checker.defs.decl(id).signature.clone();
    let params = cx.checker.program[written].type_params.clone();
    let mut chosen: Vec<Option<Ty>> = vec![None; params.len()];
    for index in (0..types.len()).filter(|index| !signature.is_decided(*index)) {
        let Ty::Param(param) = opaque[index] else { continue };
        let ty = cx.infer.resolve(&types[index]);
        if *chosen[param as usize].get_or_insert_with(|| ty.clone()) != ty {
            return Ok(None);
        }
    }
    let chosen: Vec<Ty> = chosen.into_iter().flatten().collect();
    let is_recursive = state == State::Checking
        || anchor.is_some_and(|it| cx.checker.state(it) == Some(State::Checking));
    // Rust would instantiate a recursion whose types grow without end.
    if is_recursive && chosen.iter().any(|ty| cx.assume(ty).args().iter().any(Ty::is_generic)) {
        return Ok(None);
    }
    let mut needs = Vec::new();
    for (param, ty) in params.iter().zip(&chosen).filter(|(param, _)| !param.bounds.is_empty()) {
        let assumed = cx.assume(ty);
        for bound in &param.bounds {
            if cx.solver().implements(&assumed, bound.id).is_none() {
                let culprit =
                    args.iter().copied().find(|var| cx.ty(*var).mentions(&|part| part == ty));
                return Err(operands::unmet(cx, ty, bound, args, culprit));
            }
            if !cx.solver().is_regular(&assumed, bound.id, &mut needs) {
                return Ok(None);
            }
        }
    }
    cx.findings.need(needs);
    for need in cx.checker.facts.needs.get(&owner).into_iter().flatten() {
        if let Need::Literal(param, value) = *need {
            cx.findings.pass_literal(value, chosen[param as usize].clone(), cx.here.span);
        }
    }
    Ok(Some(chosen))
}

fn call_instance(cx: &mut Body, callee: FnId, args: &[Var], type_args: Vec<Ty>) -> Vec<Var> {
    let instance = cx.checker.instance_mut(callee);
    instance.relied_on |= instance.state == State::Checking;
    let anchors = [Some(callee), instance.anchor].into_iter().flatten();
    let anchor = anchors.filter(|it| cx.checker.state(*it) == Some(State::Checking)).min();
    if let Some(own) = &mut cx.checker.record(cx.function).instance {
        own.anchor = own.anchor.into_iter().chain(anchor).min();
    }
    let outputs =
        cx.checker.program[callee].outputs.iter().map(|ty| ty.substitute(&type_args)).collect();
    let results = cx.emit_call(Op::Call(callee, type_args), args, outputs);
    if let Some(instance) = cx.checker.instance(callee) {
        let (id, gives) = (instance.decl, instance.gives.clone());
        cx.tracer().decided(id, &gives, args, &results);
    }
    results
}
