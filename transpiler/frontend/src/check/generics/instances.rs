//! The functions that a declaration becomes: itself as it is written, and its specialisations.

use super::{Owner, Provenance};
use crate::check::body::{Goal, Outcome};
use crate::check::declare::{Decl, DeclId, DeclRole, ParamKind, Signature};
use crate::check::{Checker, Record, body};
use crate::diagnostic::Diagnostic;
use crate::ir::{Body, FnId, Function, FunctionKind, ModuleId, Ty, TypeParam};
use crate::limits;
use crate::source::Span;
use std::rc::Rc;

/// Among the arguments of a trial, a type that is left for the body to determine.
pub const OPEN: Ty = Ty::Infer(u32::MAX);

#[derive(Clone)]
pub struct Instance {
    pub decl: DeclId,
    /// What each parameter of the signature stands for. For one that the body decides, it is what a
    /// recursive call assumes.
    pub args: Vec<Ty>,
    /// The parameters that the body would decide, but that a caller has chosen.
    pub wanted: Vec<usize>,
    /// What each parameter stands for, once the body has been checked.
    pub decided: Option<Vec<Ty>>,
    /// What the caller knows of each input, if it passes a block of its own that may need that.
    pub inherited: Vec<Provenance>,
    /// That of each output, once the body has been checked.
    pub gives: Vec<Provenance>,
    pub state: State,
    /// Whether a call assumed the best of it while it was being checked.
    pub relied_on: bool,
    /// The earliest function that it calls, directly or not, and that was being checked then.
    pub anchor: Option<FnId>,
    /// For a specialisation: the function and the call that first asked for it.
    pub asked_by: Option<(FnId, Span)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Waiting,
    Checking,
    Sound,
    /// The body can only be checked for one set of types at a time.
    NeedsTypes,
    Failed,
}

impl Checker {
    pub(in crate::check) fn add_function(
        &mut self,
        name: &str,
        module: ModuleId,
        span: Span,
    ) -> FnId {
        self.program.functions.push(Function {
            name: name.into(),
            module: if module == ModuleId::STANDARD { ModuleId::ROOT } else { module },
            kind: FunctionKind::Entry,
            preface: Default::default(),
            span: self.texts.origin(span),
            type_params: Vec::new(),
            params: Vec::new(),
            outputs: Vec::new(),
            vars: Vec::new(),
            body: Body::Pending,
        });
        self.records.push(Record::default());
        FnId(self.records.len() as u32 - 1)
    }

    pub(in crate::check) fn record(&mut self, function: FnId) -> &mut Record {
        &mut self.records[function.0 as usize]
    }

    pub(in crate::check) fn instance(&self, function: FnId) -> Option<&Instance> {
        self.records[function.0 as usize].instance.as_ref()
    }

    pub(in crate::check) fn instance_mut(&mut self, function: FnId) -> &mut Instance {
        self.record(function).instance.as_mut().expect("only declarations are called")
    }

    pub(in crate::check) fn state(&self, function: FnId) -> Option<State> {
        self.instance(function).map(|instance| instance.state)
    }

    pub(in crate::check) fn owner(&self, id: DeclId) -> Owner {
        match self.defs.decls[id.0].role {
            DeclRole::Method(index, method) => {
                let decl = &self.defs.impls[index];
                let is_native =
                    decl.native.is_some() && self.is_rust_method(decl.implemented.id, method);
                if is_native { Owner::Impl(index) } else { Owner::Decl(id) }
            }
            _ => Owner::Decl(id),
        }
    }

    fn add_instance(&mut self, id: DeclId, mut args: Vec<Ty>, kind: FunctionKind) -> FnId {
        let decl = self.defs.decl(id);
        let known = self.facts.outputs.get(&(id, given(&decl.signature, &args)));
        for (index, kind) in decl.signature.kinds.iter().enumerate() {
            if let ParamKind::Decided { like } = kind {
                let assumed = like.map(|input| &args[input]).or(known.map(|known| &known[index]));
                args[index] = assumed.cloned().unwrap_or(Ty::Error);
            }
        }
        let function =
            self.add_function(&decl.header.name.text, decl.module, decl.header.name.span);
        self.program[function].kind = kind;
        self.program[function].preface.clone_from(&decl.header.preface);
        self.program[function].outputs =
            decl.signature.outputs.iter().map(|ty| ty.substitute(&args)).collect();
        let state = State::Waiting;
        self.record(function).instance = Some(Instance {
            decl: id,
            args,
            wanted: Vec::new(),
            decided: None,
            inherited: Vec::new(),
            gives: Vec::new(),
            state,
            relied_on: false,
            anchor: None,
            asked_by: None,
        });
        self.round.waiting.push(function);
        function
    }

    /// The declaration as it is written, not necessarily checked yet.
    pub(super) fn written_function(&mut self, id: DeclId) -> FnId {
        if let Some(function) = self.round.written.get(&id) {
            return *function;
        }
        let decl = self.defs.decl(id);
        let (params, args) = opaque(&decl.signature);
        let function = self.add_instance(id, args, self.written_kind(id, &decl));
        self.program[function].type_params = self.with_needs(self.owner(id), params);
        self.round.written.insert(id, function);
        function
    }

    fn written_kind(&self, id: DeclId, decl: &Decl) -> FunctionKind {
        let erased =
            |ty: &Ty| ty.rewrite(&mut |part| matches!(part, Ty::Param(_)).then_some(Ty::Unknown));
        match decl.role {
            DeclRole::Function => FunctionKind::Defined {
                exported: self.resolver().is_exported(decl.module, &decl.header.name.text),
            },
            DeclRole::Method(owner, index) => match (self.owner(id), &self.defs.impls[owner]) {
                (Owner::Impl(_), crate::check::declare::ImplDecl { native: Some(owner), .. }) => {
                    FunctionKind::Method { owner: *owner, index }
                }
                (_, owner) => FunctionKind::Specialised(vec![erased(&owner.target)]),
            },
            DeclRole::Default(owner, index) if self.is_provided(owner, id) => {
                FunctionKind::Provided { owner, index }
            }
            DeclRole::Default(..) => FunctionKind::Specialised(Vec::new()),
            DeclRole::Derived => FunctionKind::Specialised(decl.signature.inputs[..1].to_vec()),
        }
    }

    /// The declaration as it is written, checked at once if a caller needs to know the outcome.
    pub(in crate::check) fn as_written(&mut self, id: DeclId) -> FnId {
        let function = self.written_function(id);
        if !self.defs.decls[id.0].signature.params.is_empty() {
            self.check_instance(function);
        }
        function
    }

    /// The declaration for one set of types, which have no parameters. `wanted` has types for some of the
    /// parameters that the body would decide.
    pub(in crate::check) fn specialise(
        &mut self,
        id: DeclId,
        args: Vec<Ty>,
        wanted: Vec<(usize, Ty)>,
        inherited: Vec<Provenance>,
        asked_by: (FnId, Span),
    ) -> Result<FnId, Diagnostic> {
        let signature = self.defs.decl(id).signature.clone();
        let mut key = (id, given(&signature, &args), inherited);
        key.1.extend(wanted.iter().map(|(_, ty)| ty.clone()));
        let decides = signature.decides() || key.1.contains(&Ty::Unknown);
        let function = match self.round.specialised.get(&key) {
            Some(function) => *function,
            None => {
                self.count_specialisation(id, asked_by)?;
                let function =
                    self.add_instance(id, args, FunctionKind::Specialised(key.1.clone()));
                let instance = self.instance_mut(function);
                instance.asked_by = Some(asked_by);
                instance.inherited.clone_from(&key.2);
                for (index, ty) in wanted {
                    instance.args[index] = ty;
                    instance.wanted.push(index);
                }
                self.round.specialised.insert(key, function);
                function
            }
        };
        if decides {
            self.check_instance(function);
        }
        Ok(function)
    }

    /// What the body makes of arguments that have [`OPEN`] in them. Nothing calls the function that this
    /// checks, so its faults don't count.
    pub(in crate::check) fn try_out(
        &mut self,
        id: DeclId,
        args: Vec<Ty>,
        asked_by: (FnId, Span),
    ) -> Option<Vec<Ty>> {
        if args.iter().any(Ty::is_generic) {
            return None;
        }
        let function = self.specialise(id, args, Vec::new(), Vec::new(), asked_by).ok()?;
        self.check_instance(function);
        self.instance(function)?.decided.clone()
    }

    /// The parameters that the function's body was to decide, and left undetermined.
    pub(in crate::check) fn undecided(&self, function: FnId) -> Vec<usize> {
        let Some(Instance { decl, decided: Some(decided), state: State::Sound, .. }) =
            self.instance(function)
        else {
            return Vec::new();
        };
        let is_open = |index: &usize| {
            decided[*index] == Ty::Unknown && self.defs.decls[decl.0].signature.is_decided(*index)
        };
        (0..decided.len()).filter(is_open).collect()
    }

    fn count_specialisation(
        &mut self,
        id: DeclId,
        (caller, place): (FnId, Span),
    ) -> Result<(), Diagnostic> {
        let count = self.round.specialised_counts.entry(id).or_default();
        *count += 1;
        let count = *count;
        if count <= limits::SPECIALISATION_DEPTH {
            return Ok(());
        }
        let callers =
            std::iter::successors(self.instance(caller), |it| self.instance(it.asked_by?.0));
        let depth = callers.filter(|instance| instance.decl == id).count();
        let name = &self.defs.decls[id.0].header.name.text;
        let message = if depth >= limits::SPECIALISATION_DEPTH {
            // Its other calls would each run into the limit again.
            self.round.specialised_counts.insert(id, limits::SPECIALISATIONS);
            format!("the specialisation of `{name}` never ends: it reached a depth of {depth}")
        } else if count > limits::SPECIALISATIONS {
            format!("`{name}` needs more than {} specialisations", limits::SPECIALISATIONS)
        } else {
            return Ok(());
        };
        let hint =
            "a function is compiled anew for each type and each block that it is called with";
        Err(Diagnostic::error(place, message).with_hint(hint))
    }

    /// Checks the bodies that have been waiting, and those that they ask for.
    pub(in crate::check) fn check_waiting(&mut self) {
        while let Some(function) = self.round.waiting.pop() {
            self.check_instance(function);
        }
    }

    pub(in crate::check) fn check_instance(&mut self, function: FnId) {
        if self.state(function) != Some(State::Waiting) {
            return;
        }
        self.instance_mut(function).state = State::Checking;
        let outcome = body::check(self, function, &Goal::Declared);
        let is_generic = !self.program[function].type_params.is_empty();
        self.instance_mut(function).state = match &outcome {
            Outcome { has_errors: true, .. } => State::Failed,
            Outcome { needs_types: true, .. } => State::NeedsTypes,
            Outcome { is_sound: true, .. } => State::Sound,
            _ => State::Failed,
        };
        self.instance_mut(function).decided =
            Some(outcome.decided.clone()).filter(|it| !it.is_empty());
        self.note_outputs(function, &outcome);
        if is_generic {
            self.note_generic(function, outcome);
        }
    }

    /// A recursive call could not know the outputs that the body decides: the next round's can.
    fn note_outputs(&mut self, function: FnId, outcome: &Outcome) {
        let Instance { decl: id, args, relied_on, .. } = self.instance_mut(function).clone();
        let decl = self.defs.decl(id);

        let is_trial = args.iter().any(|ty| ty.mentions(&|part| *part == OPEN));
        if !relied_on
            || is_trial
            || outcome.has_errors
            || outcome.needs_types
            || !args.iter().any(Ty::has_error)
        {
            return;
        }
        let name = &decl.header.name;
        if outcome.decided.iter().any(Ty::has_error) {
            let message = format!(
                "cannot tell the type of the outputs of `{}`, which is recursive",
                name.text
            );
            let error =
                Diagnostic::error(name.span, message).with_hint("name a type for each output");
            return self.record(function).diagnostics.push(error);
        }
        self.facts.outputs.insert((id, given(&decl.signature, &args)), outcome.decided.clone());
        self.outdate(name.span);
    }

    fn note_generic(&mut self, function: FnId, outcome: Outcome) {
        let Instance { decl: id, relied_on, state, .. } = *self.instance_mut(function);
        let owner = self.owner(id);
        if self.program.options.strict {
            let note = "`--strict` holds a generic body to its bounds";
            self.record(function)
                .diagnostics
                .extend(outcome.beyond.map(|error| error.with_note(note)));
        }
        let is_provided = matches!(self.program[function].kind, FunctionKind::Provided { .. });
        // Any Rust type can implement a trait, so its provided methods can ask for nothing more.
        let is_native = state != State::NeedsTypes && (outcome.needs.is_empty() || !is_provided);
        let is_news = match owner {
            Owner::Impl(index) => {
                return self.revise_impl(index, is_native.then_some(&outcome.needs));
            }
            _ if is_native => self.note_needs(owner, &outcome.needs),
            _ => self.facts.specialised.insert(owner),
        };
        if is_news && (relied_on || is_provided) {
            self.outdate(self.program[function].span);
        }
        if !is_native && state == State::Sound {
            self.instance_mut(function).state = State::NeedsTypes;
        }
        self.program[function].type_params =
            self.with_needs(owner, opaque(&self.defs.decl(id).signature).0);
    }
}

/// The arguments that the caller chooses.
fn given(signature: &Signature, args: &[Ty]) -> Vec<Ty> {
    let all = args.iter().enumerate();
    all.filter(|(index, _)| !signature.is_decided(*index)).map(|(_, ty)| ty.clone()).collect()
}

/// The type parameters of the generic function, in which inputs that are written alike have one type,
/// and what each parameter of the signature stands for there.
fn opaque(signature: &Rc<Signature>) -> (Vec<TypeParam>, Vec<Ty>) {
    let (mut kept, mut args) = (Vec::new(), Vec::<Ty>::new());
    for (index, kind) in signature.kinds.iter().enumerate() {
        args.push(match kind {
            ParamKind::Decided { .. } => Ty::Error,
            ParamKind::Unnamed { first } if *first != index => args[*first].clone(),
            _ => {
                kept.push(&signature.params[index]);
                Ty::Param(kept.len() as u32 - 1)
            }
        });
    }
    let param = |param: &TypeParam| TypeParam {
        name: param.name.clone(),
        bounds: param.bounds.iter().map(|bound| bound.substitute(&args)).collect(),
    };
    (kept.into_iter().map(param).collect(), args)
}
