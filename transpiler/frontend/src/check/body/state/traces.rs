//! Follows the [`Provenance`] of values through a body, from each operation's operands to its results.
//!
//! Only a program in which two traits share a method's name needs it. In any other, nothing has one.

use super::hints::Hints;
use super::infer::Key;
use super::view::{Subject, View};
use crate::check::declare::{DeclId, Signature};
use crate::check::generics::Provenance;
use crate::collections::HashMap;
use crate::ir::{Block, Exit, Intrinsic, Loop, Op, Pattern, Source, StageKind, Ty, Var};
use crate::syntax::Name;
use crate::words::{StdTrait, Word};

/// The values that have a provenance.
#[derive(Default)]
pub struct Traces(HashMap<Var, Provenance>);

impl Traces {
    pub fn of(&self, var: Var) -> Provenance {
        self.0.get(&var).cloned().unwrap_or_default()
    }

    pub fn has(&self, var: Var) -> bool {
        self.0.contains_key(&var)
    }

    pub fn add(&mut self, var: Var, provenance: &Provenance) {
        if !provenance.is_empty() {
            self.0.entry(var).or_default().merge(provenance);
        }
    }

    /// Forgets the values from this one on.
    pub fn forget_from(&mut self, first: Var) {
        self.0.retain(|var, _| *var < first);
    }

    /// Each of `to` may be the value at its place in `from`.
    pub fn pass_on(&mut self, from: &[Var], to: &[Var]) {
        from.iter().zip(to).for_each(|(from, to)| self.add(*to, &self.of(*from)));
    }

    /// Gives the values that a loop carries what earlier passes saw come back to them.
    pub fn enter_loop(&mut self, carried: &[Var], places: &[Key], hints: &Hints) {
        for (var, place) in carried.iter().zip(places) {
            hints.provenance(*place).into_iter().for_each(|it| self.add(*var, it));
        }
    }

    /// A value that gains on its way back to the loop's start makes for another pass.
    pub fn repeat_loop(&mut self, inner: &Loop, places: &[Key], hints: &mut Hints) {
        if self.0.is_empty() {
            return;
        }
        let before = Vec::from_iter(inner.carried.iter().map(|var| self.of(*var)));
        self.follow_jumps(&inner.body, false, &inner.carried);
        for ((var, place), before) in inner.carried.iter().zip(places).zip(before) {
            if self.of(*var) != before {
                hints.add_provenance(*place, &self.of(*var));
            }
        }
    }

    /// `to` takes the values of the jumps out of a loop's body, or else of those to its start.
    fn follow_jumps(&mut self, block: &Block, breaks: bool, to: &[Var]) {
        let branches = block.stmts.iter().filter(|stmt| stmt.op.is_branch());
        branches.flat_map(|it| it.op.blocks()).for_each(|it| self.follow_jumps(it, breaks, to));
        if let (Exit::Break(values), true) | (Exit::Continue(values), false) = (&block.exit, breaks)
        {
            self.pass_on(values, to);
        }
    }
}

/// For each parameter of a signature, the types that operands have there, with their provenances.
struct Bindings(Vec<Vec<(Ty, Provenance)>>);

impl View<'_> {
    /// That of a type that is written in the body.
    pub fn written_provenance(self, name: &Name) -> Provenance {
        let Some(home) = self.env.home.filter(|_| self.is_tracing()) else {
            return Provenance::default();
        };
        let names = &self.solver.defs.decls[home.0].type_names;
        match names.iter().find(|(known, _)| *known == name.text) {
            Some((_, ty)) => Provenance::declared(ty, home),
            None => Provenance::applied(name.args.iter().map(|arg| self.written_provenance(arg))),
        }
    }

    pub fn is_tracing(self) -> bool {
        !self.solver.defs.contested.is_empty()
    }
}

/// Gives values their provenances.
pub struct Tracer<'a> {
    pub view: View<'a>,
    pub traces: &'a mut Traces,
}

impl Tracer<'_> {
    /// `inherited` is what the caller knows of them.
    pub fn inputs(&mut self, id: DeclId, inputs: &[Var], inherited: &[Provenance]) {
        if self.view.is_tracing() {
            for (var, ty) in inputs.iter().zip(&self.view.solver.defs.decl(id).signature.inputs) {
                self.traces.add(*var, &Provenance::declared(ty, id));
            }
            inputs.iter().zip(inherited).for_each(|(var, known)| self.traces.add(*var, known));
        }
    }

    /// What a callee has to know of its operands, because it may run our blocks on them.
    pub fn inherited_by(&self, callee: DeclId, args: &[Var]) -> Vec<Provenance> {
        let has_block =
            |var: &Var| self.view.ty(*var).mentions(&|part| self.view.solver.program.is_code(part));
        if !args.iter().any(|var| self.traces.has(*var)) || !args.iter().any(has_block) {
            return Vec::new();
        }
        // In a recursion, the parameters stand for something new.
        let own = |decl, _| (decl == callee).then(Provenance::default);
        let known = |var: &Var| self.view.solver.decisive(&self.traces.of(*var).rewrite(&own));
        let all = Vec::from_iter(args.iter().map(known));
        if all.iter().all(Provenance::is_empty) { Vec::new() } else { all }
    }

    /// Notes that the value's type is written as `name`.
    pub fn written(&mut self, var: Var, name: &Name) {
        self.traces.add(var, &self.view.written_provenance(name));
    }

    /// Notes that `item` is an element of `sequence`.
    pub fn element(&mut self, item: Var, sequence: Var) {
        if self.traces.has(sequence) {
            let (ty, whole) =
                (self.view.infer.defaulted(&self.view.ty(sequence)), self.traces.of(sequence));
            let part =
                self.view.solver.argument_provenance((&ty, &whole), StdTrait::Iterable.into(), 0);
            self.traces.add(item, &part);
        }
    }

    pub fn pattern(&mut self, pattern: &Pattern, ty: &Ty, provenance: &Provenance) {
        match (pattern, self.view.infer.resolve(ty)) {
            _ if provenance.is_empty() => {}
            (Pattern::Bind(var), _) => self.traces.add(*var, provenance),
            (Pattern::Array(parts, _), Ty::App(_, element)) => {
                parts.iter().for_each(|it| self.pattern(it, &element[0], &provenance.part(0)));
            }
            (Pattern::Variant(variant, fields), ty) => {
                let types = self.view.solver.program.field_types(&ty, *variant);
                let parts = self.field_provenances(&ty, *variant, provenance);
                for ((field, ty), part) in fields.iter().zip(&types).zip(&parts) {
                    self.pattern(field, ty, part);
                }
            }
            _ => {}
        }
    }

    fn field_provenances(&self, ty: &Ty, variant: usize, whole: &Provenance) -> Vec<Provenance> {
        let program = &self.view.solver.program;
        let fields = ty.adt_id().map_or(&[][..], |id| &program[id].variants[variant].fields);
        fields.iter().map(|field| whole.field(&field.ty)).collect()
    }

    /// Calls and constructors go by their signatures, which the words that make them have.
    pub fn operation(&mut self, op: &Op, args: &[Var], results: &[Var]) {
        let (Some(&first), false) = (results.first(), self.traces.0.is_empty()) else { return };
        let fields = |body: &Self| {
            body.field_provenances(&body.view.ty(args[0]), 0, &body.traces.of(args[0])).into_iter()
        };
        match op {
            Op::Word(word) => self.word(*word, args, results),
            Op::MakeArray => {
                let element = args.iter().map(|var| self.traces.of(*var)).collect();
                self.traces.add(first, &Provenance::applied([element]));
            }
            Op::Get(index) => self.traces.add(first, &fields(self).nth(*index).unwrap_or_default()),
            Op::Unpack => {
                fields(self).zip(results).for_each(|(it, var)| self.traces.add(*var, &it))
            }
            Op::Set(_) | Op::Intrinsic(Intrinsic::OpenRoll) => self.traces.pass_on(args, results),
            Op::Intrinsic(Intrinsic::OpenPop) => self.word(Word::Pop, args, results),
            Op::Intrinsic(Intrinsic::OpenPick) => self.word(Word::At, args, results),
            Op::If(_) | Op::Match(_) => {
                for block in op.blocks() {
                    if let Exit::Yield(values) = &block.exit {
                        self.traces.pass_on(values, results);
                    }
                }
            }
            Op::Loop(inner) => {
                self.traces.follow_jumps(&inner.body, true, results);
                if inner.source != Source::Forever {
                    self.traces.pass_on(&inner.carried, results);
                }
            }
            Op::Stage(stage) => {
                let element = match stage.kind {
                    StageKind::Map => stage.body.exit.values().first(),
                    StageKind::Filter => stage.items.first(),
                    _ => None,
                };
                self.traces.add(first, &Provenance::applied(element.map(|it| self.traces.of(*it))));
            }
            _ => {}
        }
    }

    pub fn word(&mut self, word: Word, args: &[Var], results: &[Var]) {
        let effect = self.view.resolver().effect(word);
        self.signature(&effect, args, results, None);
    }

    /// `stated` is what the signature's first parameter is written to be.
    pub fn signature(
        &mut self,
        signature: &Signature,
        args: &[Var],
        results: &[Var],
        stated: Option<&Name>,
    ) {
        if !self.view.is_tracing() || signature.params.is_empty() {
            return;
        }
        // Anything can be appended to a string, so that operand says nothing about the result.
        let appends = matches!(self.view.here.subject, Subject::Word(Word::Concat))
            && args.first().is_some_and(|text| self.view.ty(*text) == Ty::Str);
        let mut bindings = self.bindings(signature, if appends { &args[..1] } else { args });
        if let Some(stated) = stated.map(|name| self.view.written_provenance(name)) {
            self.bind(signature, &Ty::Param(0), (&Ty::Error, stated), &mut bindings);
        }
        // A word that gives back one of its operands has made nothing new of it.
        for (var, output) in
            results.iter().zip(&signature.outputs).filter(|it| !args.contains(it.0))
        {
            self.traces.add(*var, &self.bound_to(output, &self.view.ty(*var), &bindings));
        }
    }

    /// An output whose type the body decides is what the body has made of it.
    pub fn decided(&mut self, id: DeclId, gives: &[Provenance], args: &[Var], results: &[Var]) {
        if !self.view.is_tracing() {
            return;
        }
        let signature = self.view.solver.defs.decl(id).signature.clone();
        let bindings = self.bindings(&signature, args);
        let passed = |decl, index| {
            (decl == id).then(|| self.bound_to(&Ty::Param(index), &Ty::Error, &bindings))
        };
        let is_decided =
            |ty: &Ty| matches!(ty, Ty::Param(index) if !signature.is_in_inputs(*index as usize));
        let outputs = results.iter().zip(gives).zip(&signature.outputs);
        let decided = outputs.filter(|(_, ty)| ty.mentions(&is_decided));
        for (var, known) in
            Vec::from_iter(decided.map(|((var, it), _)| (*var, it.rewrite(&passed))))
        {
            self.traces.add(var, &known);
        }
    }

    fn bindings(&self, signature: &Signature, args: &[Var]) -> Bindings {
        let mut bindings = Bindings(vec![Vec::new(); signature.params.len()]);
        for (input, var) in signature.inputs.iter().zip(args) {
            self.bind(signature, input, (&self.view.ty(*var), self.traces.of(*var)), &mut bindings);
        }
        bindings
    }

    /// Where the type is not at hand it is `Error`, which fits any.
    fn bind(
        &self,
        signature: &Signature,
        pattern: &Ty,
        (ty, provenance): (&Ty, Provenance),
        bindings: &mut Bindings,
    ) {
        let Ty::Param(index) = *pattern else {
            for (index, arg) in pattern.args().iter().enumerate() {
                let part = ty.args().get(index).unwrap_or(&Ty::Error);
                self.bind(signature, arg, (part, provenance.part(index)), bindings);
            }
            return;
        };
        let (known, entry) = (&mut bindings.0[index as usize], (ty.clone(), provenance.clone()));
        if provenance.is_empty() || known.contains(&entry) {
            return;
        }
        known.push(entry);
        let (stated, ty) =
            (&signature.params[index as usize].bounds, self.view.infer.defaulted(ty));
        for bound in self.view.solver.implied_bounds(pattern, stated.clone()) {
            for (position, arg) in bound.args.iter().enumerate() {
                let part =
                    self.view.solver.argument_provenance((&ty, &provenance), bound.id, position);
                self.bind(signature, arg, (&Ty::Error, part), bindings);
            }
        }
    }

    /// An operand of another type than the result, as an integer beside a float, doesn't count.
    fn bound_to(&self, pattern: &Ty, ty: &Ty, bindings: &Bindings) -> Provenance {
        if let Ty::Param(index) = pattern {
            let fitting =
                bindings.0[*index as usize].iter().filter(|it| self.view.could_unify(&it.0, ty));
            return fitting.map(|(_, provenance)| provenance.clone()).collect();
        }
        Provenance::applied(pattern.args().iter().enumerate().map(|(index, arg)| {
            self.bound_to(arg, ty.args().get(index).unwrap_or(&Ty::Error), bindings)
        }))
    }
}
