//! The body of a function or a method, against its signature.

use super::closing_brace;
use crate::check::body::infer::Kind;
use crate::check::body::passes::Ending;
use crate::check::body::{Body, Env, Halt, Step};
use crate::check::declare::{DeclBody, Signature};
use crate::check::generics::{Instance, OPEN};
use crate::check::wording::count;
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::syntax::Name;

impl Body<'_> {
    pub(super) fn declared(&mut self, ending: &mut Ending) -> Step {
        let Instance { decl: id, args, wanted, inherited, .. } =
            self.checker.instance_mut(self.function).clone();
        let opened =
            |ty: &Ty| ty.rewrite(&mut |part| (*part == OPEN).then(|| self.fresh(Kind::Anything)));
        let mut args: Vec<Ty> = args.iter().map(opened).collect();
        let decl = self.checker.defs.decl(id);
        let signature = &decl.signature;
        let inputs: Vec<Var> =
            signature.inputs.iter().map(|ty| self.add_input(ty.substitute(&args))).collect();
        for (input, place) in inputs.iter().zip(&signature.places) {
            self.vars[input.0 as usize].span = *place;
        }
        self.trace_inputs(id, &inputs, &inherited);
        self.push_all(inputs);
        self.env = Env::new(decl.module);
        self.env.home = Some(id);
        self.env.type_names =
            decl.type_names.iter().map(|(name, ty)| (name.clone(), ty.substitute(&args))).collect();
        self.has_callers = true;
        let mut bounds = self.params.iter().flat_map(|param| &param.bounds);
        self.found.flags.needs_types |= bounds.any(|bound| !self.checker.program[bound.id].native);
        match &decl.body {
            DeclBody::Code(block) => {
                self.name_slots(block);
                self.run_nodes(&block.nodes, self.here.key);
                if !self.env.is_standard() {
                    self.here.span = closing_brace(block);
                }
            }
            DeclBody::Extern(path, span) => {
                self.external = Some((path.clone(), self.checker.texts.origin(*span)))
            }
            DeclBody::Refused => self.recover(Err(Halt::Reported)),
        }
        let is_relied_on = self.checker.instance_mut(self.function).relied_on;
        for index in (0..args.len()).filter(|it| signature.is_decided(*it) && !wanted.contains(it))
        {
            let is_lost = self.stack.bottomless && !self.dead;
            if is_lost {
                args[index] = Ty::Error;
            } else if !is_relied_on || args[index].has_error() {
                args[index] = self.fresh(Kind::Anything);
            }
        }
        for (index, arg) in args.iter_mut().enumerate().filter(|_| !is_relied_on) {
            // Where the caller has left open a parameter that only the outputs have, the body decides.
            if *arg == Ty::Unknown && !signature.is_in_inputs(index) {
                *arg = self.fresh(Kind::Anything);
            }
        }
        ending.types = signature.outputs.iter().map(|ty| ty.substitute(&args)).collect();
        ending.decided = args.clone();
        if self.external.is_some() {
            return Ok(());
        }
        let name = &decl.header.name;
        let shown = signature
            .outputs
            .iter()
            .map(|ty| self.checker.program.type_name(ty, &signature.params));
        let shown = shown.collect::<Vec<_>>().join(" ");
        let left = self.leave(&ending.types, &format!("`{}`", name.text), &shown, Some(name.span));
        if left.is_err() {
            let unknown = |(index, ty): (usize, &Ty)| {
                if signature.is_decided(index) { Ty::Error } else { ty.clone() }
            };
            ending.decided = args.iter().enumerate().map(unknown).collect();
            ending.types =
                signature.outputs.iter().map(|ty| ty.substitute(&ending.decided)).collect();
        }
        ending.values = left?;
        self.checker.instance_mut(self.function).gives =
            ending.values.iter().map(|var| self.traces.of(*var)).collect();
        self.check_decided(name, signature, &args)
    }

    /// An output that is written as a trait must implement it.
    fn check_decided(&mut self, name: &Name, signature: &Signature, args: &[Ty]) -> Step {
        for (index, param) in
            signature.params.iter().enumerate().rev().filter(|(it, _)| signature.is_decided(*it))
        {
            for bound in param.bounds.iter().map(|bound| bound.substitute(args)) {
                if !self.satisfies(&args[index], &bound) {
                    let (ty, wanted) =
                        (self.type_text(&args[index]), &self.checker.program[bound.id].name);
                    let message = format!(
                        "the output of `{}` must implement `{wanted}`, which `{ty}` does not",
                        name.text
                    );
                    let error = self.error(message).with_stacks(&**wanted, ty);
                    return Err(self.fault(
                        error.with_note_at(name.span, "the function is defined here"),
                        &args[index..=index],
                    ));
                }
            }
        }
        Ok(())
    }

    /// Takes the whole stack, which `who` must leave with these types. `shown` is how they are written.
    pub fn leave(
        &mut self,
        types: &[Ty],
        who: &str,
        shown: &str,
        defined: Option<Span>,
    ) -> Step<Vec<Var>> {
        self.close_stack(types.len(), who)?;
        if self.stack.bottomless {
            return if self.dead { Ok(Vec::new()) } else { Err(Halt::Opaque) };
        }
        let found = self.slots_text(&self.stack.slots);
        let error = |body: &Self, message: String| {
            let error = body.error(message).with_stacks(shown, &found);
            defined.into_iter().fold(error, |error, place| {
                error.with_note_at(place, "its outputs are declared here")
            })
        };
        let mut values = self.take(self.stack.slots.len())?;
        if values.len() != types.len() {
            let mut error = error(
                self,
                format!(
                    "{who} must leave {}, but leaves {}",
                    count(types.len(), "value"),
                    values.len()
                ),
            );
            if values.len() > types.len() {
                let awaited =
                    self.awaited_word(&values).map(|(word, _)| format!("`{word}` may be missing"));
                let unread = || values.iter().find_map(|&var| self.identifier_hint(var));
                error = error
                    .or_hint(awaited.or_else(unread))
                    .or_hint(Some("`drop` or `nip` what is no longer needed"));
            }
            return Err(self.report(error));
        }
        for (index, ty) in types.iter().enumerate() {
            let var = values[index];
            let Some(coerced) = self.coerce(var, ty, self.place(index))? else {
                let message = format!(
                    "{who} must leave `{}`, but leaves `{}`",
                    self.type_text(ty),
                    self.value_text(var)
                );
                let error = self.with_origin(error(self, message), var);
                let is_swapped = matches!((types, &values[..]), ([.., a, b], [.., x, y])
                    if self.could_unify(a, &self.ty(*y)) && self.could_unify(b, &self.ty(*x)) && index + 2 >= types.len());
                let hint = is_swapped
                    .then(|| crate::check::body::faults::SWAP_HINT.into())
                    .or(self.value_hint(var, ty));
                return Err(self.clash(error.with_hints(hint), &self.ty(var), ty));
            };
            values[index] = coerced;
        }
        Ok(values)
    }
}
