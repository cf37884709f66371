//! Calls of the methods of users' traits. The type at the `Self` position picks the body, and also the
//! trait unless a bound does.

use super::control::stored;
use super::words::{is_field_access, run_built_in};
use super::{Body, Halt, Step, Subject, bounds, calls, fitting, literals, lookup};
use crate::check::declare::{DeclId, Signature};
use crate::check::generics::Resolution;
use crate::check::wording::listed;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Bound, Op, TraitId, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

#[derive(Clone)]
struct Candidate {
    id: TraitId,
    index: usize,
    signature: Rc<Signature>,
}

impl Candidate {
    /// Which input shows the type of `Self`.
    fn position(&self) -> Option<usize> {
        let inputs = &self.signature.inputs;
        let within = || inputs.iter().position(|ty| ty.mentions(&|part| *part == Ty::Param(0)));
        inputs.iter().position(|ty| *ty == Ty::Param(0)).or_else(within)
    }
}

/// `word` is the built-in word of the same name, which serves the types that have no such method.
pub fn call_method(cx: &mut Body, name: &Rc<Name>, word: Option<Word>) -> Step {
    if let Some(word) = word.filter(|word| is_field_access(cx, *word)) {
        return run_built_in(cx, word, name, true);
    }
    let candidate = |&(id, index): &(TraitId, usize)| Candidate {
        id,
        index,
        signature: cx.checker.defs.traits[&id].signatures[index].clone(),
    };
    let mut all = Vec::from_iter(cx.checker.defs.methods[&name.text].iter().map(candidate));
    if let Some(home) = cx.scope.env().home {
        let promised = promised(cx, home, name, &all);
        if let [only] = promised[..] {
            return call_candidate(cx, name, only, None);
        }
        if !promised.is_empty() {
            return refuse_ambiguous(cx, name, &promised);
        }
        if let Some((word, owner)) = word.and_then(|word| Some((word, word.owner()?))) {
            let effect = cx.resolver().effect(word);
            if bounds::is_promised(cx, home, name, owner.into(), &effect) {
                return run_built_in(cx, word, name, true);
            }
        }
    }
    let current = cx.resolver().methods_named(cx.scope.env().module, &name.text);
    all.retain(|it| current.contains(&(it.id, it.index)));
    if let Some(word) = word.filter(|word| word.is_addition()) {
        // The method must mean what it did before there was such a word.
        for candidate in &all {
            if may_apply(cx, name, candidate)? {
                return call_by_type(cx, name, &all, None);
            }
        }
        return run_built_in(cx, word, name, true);
    }
    call_by_type(cx, name, &all, word)
}

/// Whether the operands are, or may turn out to be, such that the method can be called.
fn may_apply(cx: &mut Body, name: &Name, candidate: &Candidate) -> Step<bool> {
    let Some(position) = candidate.position() else {
        let only = cx.resolver().only_target(candidate.id, cx.scope.env().module);
        return Ok(name.annotation.is_some() || only.is_some());
    };
    let Some(this) = receiver(cx, name, candidate, false)? else {
        let input = cx.try_peek(candidate.signature.inputs.len() - 1 - position)?;
        return Ok(input.is_some_and(|var| cx.ty(var).is_generic()));
    };
    let erased = |ty: &Ty| {
        ty.rewrite(&mut |part| {
            matches!(part, Ty::Param(_) | Ty::Any | Ty::Unknown).then_some(Ty::Error)
        })
    };
    let mut impls = cx.checker.defs.impls.iter().filter(|it| it.implemented.id == candidate.id);
    Ok(matches!(this, Ty::Param(_))
        || impls.any(|it| cx.view().could_unify(&erased(&it.target), &erased(&this)))
        || cx.solver().implements(&cx.infer.defaulted(&this), candidate.id).is_some())
}

/// The candidates that the bounds of `decl` pick.
fn promised<'c>(cx: &Body, decl: DeclId, name: &Name, all: &'c [Candidate]) -> Vec<&'c Candidate> {
    let is_promised = |it: &&Candidate| {
        cx.checker.defs.contested.contains(&it.id)
            && bounds::is_promised(cx, decl, name, it.id, &it.signature)
    };
    let mut promised = Vec::from_iter(all.iter().filter(is_promised));
    keep_most_specific(cx, &mut promised, |it| it.id);
    promised
}

/// Where a trait and its parent both have the method, the more specific one serves.
fn keep_most_specific<T>(cx: &Body, all: &mut Vec<T>, id_of: impl Fn(&T) -> TraitId) {
    let ids: Vec<TraitId> = all.iter().map(&id_of).collect();
    all.retain(|it| {
        let id = id_of(it);
        ids.iter().all(|other| *other == id || !cx.solver().ancestors(*other).contains(&id))
    });
}

fn call_by_type(cx: &mut Body, name: &Rc<Name>, all: &[Candidate], word: Option<Word>) -> Step {
    let (mut able, mut is_open) = (Vec::new(), false);
    for candidate in all {
        let Some(this) = receiver(cx, name, candidate, word.is_none() && all.len() == 1)? else {
            continue;
        };
        let assumed = cx.assume(&this);
        is_open |=
            matches!(assumed, Ty::Param(_)) || cx.solver().choice_is_open(candidate.id, &assumed);
        let is_unsure = assumed.has_error() || assumed == Ty::Unknown;
        if assumed.has_error() && (word.is_some() || all.len() > 1) {
            return Err(Halt::Opaque);
        }
        let implements = cx.solver().implements(&assumed, candidate.id).is_some();
        if assumed.has_any() || (implements && !(is_unsure && word.is_some())) {
            able.push((candidate, this));
        }
    }
    keep_most_specific(cx, &mut able, |(it, _)| it.id);
    let is_unsure =
        |ty: &Ty| cx.infer.resolve(ty).has_any() || cx.infer.defaulted(ty) == Ty::Unknown;
    match (&able[..], word) {
        ([], Some(_)) if is_open => Err(cx.needs_types()),
        ([], Some(word)) => run_built_in(cx, word, name, true),
        ([], None) if is_open && all.len() > 1 => Err(cx.needs_types()),
        ([], None) => call_candidate(cx, name, &all[0], None),
        ([(only, this), rest @ ..], _) if rest.is_empty() || is_unsure(this) => {
            call_candidate(cx, name, only, Some(this.clone()))
        }
        _ => {
            // A block from elsewhere can still go by the bounds of the function that runs it.
            let runner = cx.checker.instance(cx.function).map(|instance| instance.decl);
            match runner.map(|decl| promised(cx, decl, name, all)).as_deref() {
                Some([only]) => call_candidate(cx, name, only, None),
                _ => refuse_ambiguous(cx, name, &Vec::from_iter(able.iter().map(|it| it.0))),
            }
        }
    }
}

/// If they have one effect it goes on, as the rest of a loop may show that a bound decides after all.
fn refuse_ambiguous(cx: &mut Body, name: &Rc<Name>, able: &[&Candidate]) -> Step {
    let traits = listed(able.iter().map(|it| &cx.checker.program[it.id].name));
    let message = format!("`{}` is ambiguous: it could be the method of {traits}", name.text);
    let note = |error, it: &&Candidate| cx.resolver().with_trait_note(error, it.id);
    let halt = cx.report(able.iter().fold(cx.error(message), note));
    let Signature { inputs, outputs, .. } = &*able[0].signature;
    let is_alike =
        |it: &&Candidate| it.signature.inputs == *inputs && it.signature.outputs == *outputs;
    if able.iter().all(is_alike) { call_candidate(cx, name, able[0], None) } else { Err(halt) }
}

/// The type that would be `Self` if the method were this candidate.
fn receiver(cx: &mut Body, name: &Name, candidate: &Candidate, is_alone: bool) -> Step<Option<Ty>> {
    let Some(position) = candidate.position() else {
        if let Some(stated) = &name.annotation {
            return literals::written_type(cx, stated).map(Some);
        }
        let only = cx.resolver().only_target(candidate.id, cx.scope.env().module);
        return Ok(only.filter(|ty| !ty.is_generic()).cloned());
    };
    let inputs = &candidate.signature.inputs;
    let Some(var) = cx.try_peek(inputs.len() - 1 - position)? else { return Ok(None) };
    let index = cx.stack.len() - (inputs.len() - position);
    let var = stored::materialise(cx, var)?;
    if is_alone {
        cx.stack.set_var(index, var);
        fitting::pick_only_number(cx, &cx.ty(var), &Bound { id: candidate.id, args: Vec::new() });
    }
    let (ty, mut found) = (cx.ty(var), vec![None; candidate.signature.params.len()]);
    if ty == Ty::Any || ty == Ty::Error || cx.infer.is_open(&ty) {
        return Ok(Some(ty));
    }
    inputs[position].matches(&ty, &mut found);
    Ok(found.swap_remove(0))
}

fn call_candidate(cx: &mut Body, name: &Rc<Name>, candidate: &Candidate, this: Option<Ty>) -> Step {
    let Candidate { id, index, signature } = candidate;
    let place = Some(cx.checker.program[*id].methods[*index].span);
    cx.here.subject =
        Subject::Defined { name: name.text.clone(), signature: signature.clone(), place };
    if let Some(text) = cx.checker.defs.deprecated_methods.get(&(*id, *index)) {
        let message = format!("`{}` is deprecated: {text}", name.text);
        cx.findings.add([Diagnostic::warning(Lint::Deprecated, cx.here.span, message)]);
    }
    let stated = match (this, candidate.position(), &name.annotation) {
        (Some(this), None, _) => vec![this],
        (None, None, Some(stated)) => vec![literals::written_type(cx, stated)?],
        (None, None, None) => {
            let message = format!("cannot tell which type's `{}` this is", name.text);
            return Err(cx.refuse(message, format!("state the type, as in `{}:Type`", name.text)));
        }
        _ => lookup::plain_name(cx, name).map(|()| Vec::new())?,
    };
    calls::apply(cx, name, signature, |cx, args| {
        if let Some(this) =
            candidate.position().map(|it| args[it]).filter(|it| !cx.ir.is_unmade(*it))
        {
            cx.head_of(this, None)?;
        }
        let (args, types) = fitting::instantiate(cx, signature, args, &stated)?;
        let results = dispatch(cx, candidate, &args, types)?;
        cx.tracer().signature(signature, &[], &results, name.annotation.as_deref());
        Ok(results)
    })
}

/// `types` are `Self`, which implements the trait, the trait's arguments, and the method's own.
fn dispatch(cx: &mut Body, candidate: &Candidate, args: &[Var], types: Vec<Ty>) -> Step<Vec<Var>> {
    let Candidate { id, index, signature } = candidate;
    let this = cx.assume(&types[0]);
    if let Ty::Param(_) = this {
        if !fitting::is_regular(cx, &this, *id) {
            return Err(cx.needs_types());
        }
        let outputs = signature.outputs.iter().map(|ty| ty.substitute(&types)).collect();
        return Ok(cx.emit_call(Op::Method(*id, *index, types), args, outputs));
    }
    match resolve_method(cx, *id, *index, &types[0])? {
        Some(Resolution::Written(decl, stated)) => calls::call(cx, decl, args, &stated),
        _ if this == Ty::Unknown => Err(Halt::Unreachable),
        // Its `impl` was refused as incomplete.
        _ => Err(Halt::Opaque),
    }
}

/// The body of a method for a type that is no parameter.
pub fn resolve_method(
    cx: &mut Body,
    id: TraitId,
    index: usize,
    ty: &Ty,
) -> Step<Option<Resolution>> {
    let assumed = cx.assume(ty);
    if cx.solver().choice_is_open(id, &assumed) {
        return Err(cx.needs_types());
    }
    let resolution = cx.solver().find_method(id, index, &assumed);
    let linked = cx.solver().find_method(id, index, &cx.infer.resolve(ty));
    // The parts of the type that are still unknown stay so, if they don't decide the choice.
    Ok(match (resolution, linked) {
        (Some(Resolution::Written(decl, args)), Some(Resolution::Written(same, linked)))
            if decl == same =>
        {
            let keep = |(arg, linked): (Ty, Ty)| if linked.has_error() { arg } else { linked };
            Some(Resolution::Written(decl, args.into_iter().zip(linked).map(keep).collect()))
        }
        (resolution, _) => resolution,
    })
}
