//! Types that only the other side of a call determines.
//!
//! A signature such as `(Array<Callable> Callable -- Array<Callable>)` doesn't say that its parts are
//! one type. So `[]` may get its element type from the callee's body, and the `[]` that a callee gives
//! from the caller's later words.

use super::{Body, Step};
use crate::check::declare::DeclId;
use crate::check::generics::OPEN;
use crate::ir::{FnId, Ty};

impl Body<'_> {
    /// Waits for the open parts of the type arguments, with what the callee's body makes of each as its
    /// likely type. Says whether there are any.
    pub(super) fn wait_for_arguments(&mut self, id: DeclId, types: &[Ty]) -> bool {
        let signature = self.checker.defs.decl(id).signature.clone();
        let given = || (0..types.len()).filter(|index| !signature.is_decided(*index));
        if given().all(|index| self.infer.open_parts(&types[index]).is_empty()) {
            return false;
        }
        let marked = |ty: &Ty| {
            self.infer.resolve(ty).rewrite(&mut |part| {
                let Ty::Infer(id) = part else { return None };
                Some(if self.infer.is_open(part) { OPEN } else { self.infer.default_of(*id) })
            })
        };
        let marked: Vec<Ty> = types.iter().map(marked).collect();
        let found = self.checker.try_out(id, marked, (self.function, self.here.span));
        for index in given() {
            let found = found.as_ref().map_or(&Ty::Unknown, |found| &found[index]);
            // What only the outputs mention, the body decides if no later word does.
            let otherwise = (!signature.is_in_inputs(index)).then_some(Ty::Unknown);
            self.wait_for_parts(&types[index], found, &otherwise);
        }
        true
    }

    fn wait_for_parts(&mut self, ty: &Ty, found: &Ty, otherwise: &Option<Ty>) {
        if self.infer.is_open(ty) {
            let is_known = *found != Ty::Unknown && !found.has_error();
            self.wait_for(ty, otherwise.clone().or(is_known.then(|| found.clone())));
        }
        for (index, part) in self.infer.shallow(ty).args().iter().enumerate() {
            self.wait_for_parts(part, found.args().get(index).unwrap_or(&Ty::Unknown), otherwise);
        }
    }

    /// The function to call in place of one whose body leaves parts of its outputs undetermined, once
    /// later words have determined them. `assumed` are its type arguments.
    pub(super) fn with_wanted_outputs(
        &mut self,
        id: DeclId,
        function: FnId,
        types: &[Ty],
        assumed: Vec<Ty>,
    ) -> Step<FnId> {
        let undecided = self.checker.undecided(function);
        let wanted: Vec<(usize, Ty)> =
            undecided.into_iter().map(|index| (index, self.assume(&types[index]))).collect();
        if wanted.iter().all(|(_, ty)| *ty == Ty::Unknown) {
            return Ok(function);
        }
        if wanted.iter().any(|(_, ty)| ty.has_error()) {
            return Err(super::Halt::Opaque);
        }
        if wanted.iter().any(|(_, ty)| ty.is_generic()) {
            return Err(self.needs_types());
        }
        let inherited = self.checker.instance_mut(function).inherited.clone();
        let specialised = self.checker.specialise(
            id,
            assumed,
            wanted,
            inherited,
            (self.function, self.here.span),
        );
        specialised.map_err(|error| self.report(error))
    }
}
