//! Calls of the methods of users' traits. The type at the `Self` position picks the body, and also the
//! trait unless a bound does.

use super::faults::Subject;
use super::{Body, Halt, Step};
use crate::check::declare::{DeclId, Signature};
use crate::check::generics::Resolution;
use crate::check::wording::listed;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{AdtKind, Bound, Op, TraitId, Ty, Var};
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

impl Body<'_> {
    /// `word` is the built-in word of the same name, which serves the types that have no such method.
    pub(super) fn call_method(&mut self, name: &Rc<Name>, word: Option<Word>) -> Step {
        if let Some(word) = word.filter(|word| self.is_field_access(*word)) {
            return self.run_built_in(word, name, true);
        }
        let candidate = |&(id, index): &(TraitId, usize)| Candidate {
            id,
            index,
            signature: self.checker.defs.traits[&id].signatures[index].clone(),
        };
        let mut all = Vec::from_iter(self.checker.defs.methods[&name.text].iter().map(candidate));
        if let Some(home) = self.env.home {
            let promised = self.promised(home, name, &all);
            if let [only] = promised[..] {
                return self.call_candidate(name, only, None);
            }
            if !promised.is_empty() {
                return self.refuse_ambiguous(name, &promised);
            }
            if let Some((word, owner)) = word.and_then(|word| Some((word, word.owner()?))) {
                let effect = self.resolver().effect(word);
                if self.is_promised(home, name, owner.into(), &effect) {
                    return self.run_built_in(word, name, true);
                }
            }
        }
        let current = self.resolver().methods_named(self.env.module, &name.text);
        all.retain(|it| current.contains(&(it.id, it.index)));
        self.call_by_type(name, &all, word)
    }

    /// The candidates that the bounds of `decl` pick.
    fn promised<'c>(&self, decl: DeclId, name: &Name, all: &'c [Candidate]) -> Vec<&'c Candidate> {
        let is_promised = |it: &&Candidate| {
            self.checker.defs.contested.contains(&it.id)
                && self.is_promised(decl, name, it.id, &it.signature)
        };
        let mut promised = Vec::from_iter(all.iter().filter(is_promised));
        self.keep_most_specific(&mut promised, |it| it.id);
        promised
    }

    /// Where a trait and its parent both have the method, the more specific one serves.
    fn keep_most_specific<T>(&self, all: &mut Vec<T>, id_of: impl Fn(&T) -> TraitId) {
        let ids: Vec<TraitId> = all.iter().map(&id_of).collect();
        all.retain(|it| {
            let id = id_of(it);
            ids.iter().all(|other| *other == id || !self.solver().ancestors(*other).contains(&id))
        });
    }

    fn call_by_type(&mut self, name: &Rc<Name>, all: &[Candidate], word: Option<Word>) -> Step {
        let (mut able, mut is_open) = (Vec::new(), false);
        for candidate in all {
            let Some(this) = self.receiver(name, candidate, word.is_none() && all.len() == 1)?
            else {
                continue;
            };
            let assumed = self.assume(&this);
            is_open |= matches!(assumed, Ty::Param(_))
                || self.solver().choice_is_open(candidate.id, &assumed);
            let is_unsure = assumed.has_error() || assumed == Ty::Unknown;
            if assumed.has_error() && (word.is_some() || all.len() > 1) {
                return Err(Halt::Opaque);
            }
            let implements = self.solver().implements(&assumed, candidate.id).is_some();
            if assumed.has_any() || (implements && !(is_unsure && word.is_some())) {
                able.push((candidate, this));
            }
        }
        self.keep_most_specific(&mut able, |(it, _)| it.id);
        let is_unsure =
            |ty: &Ty| self.infer.resolve(ty).has_any() || self.infer.defaulted(ty) == Ty::Unknown;
        match (&able[..], word) {
            ([], Some(_)) if is_open => Err(self.needs_types()),
            ([], Some(word)) => self.run_built_in(word, name, true),
            ([], None) if is_open && all.len() > 1 => Err(self.needs_types()),
            ([], None) => self.call_candidate(name, &all[0], None),
            ([(only, this), rest @ ..], _) if rest.is_empty() || is_unsure(this) => {
                self.call_candidate(name, only, Some(this.clone()))
            }
            _ => {
                // A block from elsewhere can still go by the bounds of the function that runs it.
                let runner = self.checker.instance(self.function).map(|instance| instance.decl);
                match runner.map(|decl| self.promised(decl, name, all)).as_deref() {
                    Some([only]) => self.call_candidate(name, only, None),
                    _ => self.refuse_ambiguous(name, &Vec::from_iter(able.iter().map(|it| it.0))),
                }
            }
        }
    }

    /// If they have one effect it goes on, as the rest of a loop may show that a bound decides after all.
    fn refuse_ambiguous(&mut self, name: &Rc<Name>, able: &[&Candidate]) -> Step {
        let traits = listed(able.iter().map(|it| &self.checker.program[it.id].name));
        let message = format!("`{}` is ambiguous: it could be the method of {traits}", name.text);
        let note = |error, it: &&Candidate| self.resolver().with_trait_note(error, it.id);
        let halt = self.report(able.iter().fold(self.error(message), note));
        let Signature { inputs, outputs, .. } = &*able[0].signature;
        let is_alike =
            |it: &&Candidate| it.signature.inputs == *inputs && it.signature.outputs == *outputs;
        if able.iter().all(is_alike) { self.call_candidate(name, able[0], None) } else { Err(halt) }
    }

    /// `::field get` and `::field set` on a struct are always the built-in words.
    fn is_field_access(&mut self, word: Word) -> bool {
        let depth = match word {
            Word::Get => 1,
            Word::Set => 2,
            _ => return false,
        };
        let (Ok(Some(field)), Ok(Some(owner))) = (self.try_peek(0), self.try_peek(depth)) else {
            return false;
        };
        self.ty(field) == Ty::Ident
            && self.checker.program.adt_kind(&self.ty(owner)) == Some(AdtKind::Struct)
    }

    /// The type that would be `Self` if the method were this candidate.
    fn receiver(&mut self, name: &Name, candidate: &Candidate, is_alone: bool) -> Step<Option<Ty>> {
        let Some(position) = candidate.position() else {
            if let Some(stated) = &name.annotation {
                return self.written_type(stated).map(Some);
            }
            let only = self.resolver().only_target(candidate.id, self.env.module);
            return Ok(only.filter(|ty| !ty.is_generic()).cloned());
        };
        let inputs = &candidate.signature.inputs;
        let Some(var) = self.try_peek(inputs.len() - 1 - position)? else { return Ok(None) };
        let index = self.stack.slots.len() - (inputs.len() - position);
        let var = self.materialise(var)?;
        if is_alone {
            self.stack.slots[index].var = var;
            self.pick_only_number(&self.ty(var), &Bound { id: candidate.id, args: Vec::new() });
        }
        let (ty, mut found) = (self.ty(var), vec![None; candidate.signature.params.len()]);
        if ty == Ty::Any || ty == Ty::Error || self.infer.is_open(&ty) {
            return Ok(Some(ty));
        }
        inputs[position].matches(&ty, &mut found);
        Ok(found.swap_remove(0))
    }

    fn call_candidate(&mut self, name: &Rc<Name>, candidate: &Candidate, this: Option<Ty>) -> Step {
        let Candidate { id, index, signature } = candidate;
        let place = Some(self.checker.program[*id].methods[*index].span);
        self.here.subject =
            Subject::Defined { name: name.text.clone(), signature: signature.clone(), place };
        if let Some(text) = self.checker.defs.deprecated_methods.get(&(*id, *index)) {
            let message = format!("`{}` is deprecated: {text}", name.text);
            self.found.diagnostics.push(Diagnostic::warning(
                Lint::Deprecated,
                self.here.span,
                message,
            ));
        }
        let stated = match (this, candidate.position(), &name.annotation) {
            (Some(this), None, _) => vec![this],
            (None, None, Some(stated)) => vec![self.written_type(stated)?],
            (None, None, None) => {
                let message = format!("cannot tell which type's `{}` this is", name.text);
                return Err(
                    self.refuse(message, format!("state the type, as in `{}:Type`", name.text))
                );
            }
            _ => self.plain_name(name).map(|()| Vec::new())?,
        };
        self.apply(name, signature, |body, args| {
            if let Some(this) =
                candidate.position().map(|it| args[it]).filter(|it| !body.is_unmade(*it))
            {
                body.head_of(this, None)?;
            }
            let (args, types) = body.instantiate(signature, args, &stated)?;
            let results = body.dispatch(candidate, &args, types)?;
            body.trace_signature(signature, &[], &results, name.annotation.as_deref());
            Ok(results)
        })
    }

    /// `types` are `Self`, which implements the trait, the trait's arguments, and the method's own.
    fn dispatch(&mut self, candidate: &Candidate, args: &[Var], types: Vec<Ty>) -> Step<Vec<Var>> {
        let Candidate { id, index, signature } = candidate;
        let this = self.assume(&types[0]);
        if let Ty::Param(_) = this {
            if !self.is_regular(&this, *id) {
                return Err(self.needs_types());
            }
            let outputs = signature.outputs.iter().map(|ty| ty.substitute(&types)).collect();
            return Ok(self.emit_call(Op::Method(*id, *index, types), args, outputs));
        }
        match self.resolve_method(*id, *index, &types[0])? {
            Some(Resolution::Written(decl, stated)) => self.call(decl, args, &stated),
            _ if this == Ty::Unknown => Err(Halt::Unreachable),
            // Its `impl` was refused as incomplete.
            _ => Err(Halt::Opaque),
        }
    }

    /// The body of a method for a type that is no parameter.
    pub(super) fn resolve_method(
        &mut self,
        id: TraitId,
        index: usize,
        ty: &Ty,
    ) -> Step<Option<Resolution>> {
        let assumed = self.assume(ty);
        if self.solver().choice_is_open(id, &assumed) {
            return Err(self.needs_types());
        }
        let resolution = self.solver().find_method(id, index, &assumed);
        let linked = self.solver().find_method(id, index, &self.infer.resolve(ty));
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
}
