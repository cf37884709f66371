//! Types that only the other side of a call determines.
//!
//! A signature such as `(Array<Callable> Callable -- Array<Callable>)` doesn't say that its parts are
//! one type. So `[]` may get its element type from the callee's body, and the `[]` that a callee gives
//! from the caller's later words.

use super::{Body, Step};
use crate::check::declare::DeclId;
use crate::check::generics::OPEN;
use crate::ir::{FnId, Ty};

/// Waits for the open parts of the type arguments, with what the callee's body makes of each as its
/// likely type. Says whether there are any.
pub fn wait_for_arguments(cx: &mut Body, id: DeclId, types: &[Ty]) -> bool {
    let signature = cx.checker.defs.decl(id).signature.clone();
    let given = || (0..types.len()).filter(|index| !signature.is_decided(*index));
    if given().all(|index| cx.infer.open_parts(&types[index]).is_empty()) {
        return false;
    }
    let marked = |ty: &Ty| {
        cx.infer.resolve(ty).rewrite(&mut |part| {
            let Ty::Infer(id) = part else { return None };
            Some(if cx.infer.is_open(part) { OPEN } else { cx.infer.default_of(*id) })
        })
    };
    let marked: Vec<Ty> = types.iter().map(marked).collect();
    let found = cx.checker.try_out(id, marked, (cx.function, cx.here.span));
    for index in given() {
        let found = found.as_ref().map_or(&Ty::Unknown, |found| &found[index]);
        // What only the outputs mention, the body decides if no later word does.
        let otherwise = (!signature.is_in_inputs(index)).then_some(Ty::Unknown);
        wait_for_parts(cx, &types[index], found, &otherwise);
    }
    true
}

fn wait_for_parts(cx: &mut Body, ty: &Ty, found: &Ty, otherwise: &Option<Ty>) {
    if cx.infer.is_open(ty) {
        let is_known = *found != Ty::Unknown && !found.has_error();
        cx.wait_for(ty, otherwise.clone().or(is_known.then(|| found.clone())));
    }
    for (index, part) in cx.infer.shallow(ty).args().iter().enumerate() {
        wait_for_parts(cx, part, found.args().get(index).unwrap_or(&Ty::Unknown), otherwise);
    }
}

/// The function to call in place of one whose body leaves parts of its outputs undetermined, once
/// later words have determined them. `assumed` are its type arguments.
pub fn with_wanted_outputs(
    cx: &mut Body,
    id: DeclId,
    function: FnId,
    types: &[Ty],
    assumed: Vec<Ty>,
) -> Step<FnId> {
    let undecided = cx.checker.undecided(function);
    let wanted: Vec<(usize, Ty)> =
        undecided.into_iter().map(|index| (index, cx.assume(&types[index]))).collect();
    if wanted.iter().all(|(_, ty)| *ty == Ty::Unknown) {
        return Ok(function);
    }
    if wanted.iter().any(|(_, ty)| ty.has_error()) {
        return Err(super::Halt::Opaque);
    }
    if wanted.iter().any(|(_, ty)| ty.is_generic()) {
        return Err(cx.needs_types());
    }
    let inherited = cx.checker.instance_mut(function).inherited.clone();
    let specialised =
        cx.checker.specialise(id, assumed, wanted, inherited, (cx.function, cx.here.span));
    specialised.map_err(|error| cx.report(error))
}
