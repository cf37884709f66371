//! Which of several methods of one name the bounds of a type parameter pick.

use super::{Body, Kind};
use crate::check::declare::{DeclId, Signature};
use crate::check::generics::Provenance;
use crate::ir::{TraitId, Ty};
use crate::syntax::Name;

/// Whether the method's `Self` would be a type parameter of `decl` that the trait bounds.
pub fn is_promised(
    cx: &Body,
    decl: DeclId,
    name: &Name,
    id: TraitId,
    signature: &Signature,
) -> bool {
    let this = self_provenance(cx, decl, name, signature);
    let mut bounds = this.params_of(decl).flat_map(|it| cx.solver().stated_bounds(decl, it));
    bounds.any(|bound| bound.id == id)
}

fn self_provenance(cx: &Body, decl: DeclId, name: &Name, signature: &Signature) -> Provenance {
    let mut places = Vec::new();
    for (depth, input) in signature.inputs.iter().rev().enumerate() {
        places.extend(glance(cx, depth).and_then(|value| self_in(input, value)));
    }
    let Some((first, _)) = places.last().cloned() else {
        let stated = name.annotation.as_deref().or(name.args.first());
        return stated.map(|it| cx.view().written_provenance(it)).unwrap_or_default();
    };
    // A literal at the first place takes the type of what is at a later one.
    let is_literal = cx.infer.kind(&first) == Some(Kind::Int);
    let fits = |ty: &Ty| {
        cx.view().could_unify(&first, ty) || is_literal && cx.view().converts_literals(ty)
    };
    let known = places
        .into_iter()
        .rev()
        .filter(|(ty, _)| fits(ty))
        .map(|(ty, traced)| opaque_provenance(cx, &ty, decl).unwrap_or(traced));
    known.into_iter().find(|it| it.params_of(decl).next().is_some()).unwrap_or_default()
}

/// In a body that is checked as it is written, the type itself says which parameter it is.
fn opaque_provenance(cx: &Body, ty: &Ty, decl: DeclId) -> Option<Provenance> {
    let own = cx.checker.instance(cx.function).filter(|it| it.decl == decl)?;
    let index = own.args.iter().position(|arg| matches!(arg, Ty::Param(_)) && arg == ty)?;
    Some(Provenance::declared(&Ty::Param(index as u32), decl))
}

/// What lies `depth` below the top. Unlike `peek`, it takes nothing out of an open part.
fn glance(cx: &Body, depth: usize) -> Option<(Ty, Provenance)> {
    let mut slots = cx.stack.slots().iter().rev().enumerate();
    let (_, slot) = slots.find(|(index, slot)| *index == depth || slot.open.is_some())?;
    Some(match slot.open {
        Some(_) => (cx.view().element_of(*slot), cx.traces.of(slot.var).part(0)),
        None => (cx.ty(slot.var), cx.traces.of(slot.var)),
    })
}

/// The part of a value that stands where an input of a method has `Self`.
fn self_in(input: &Ty, (ty, provenance): (Ty, Provenance)) -> Option<(Ty, Provenance)> {
    match (input, &ty) {
        (Ty::Param(0), _) => Some((ty, provenance)),
        (Ty::App(head, args), Ty::App(actual, parts)) if head == actual => {
            let mut parts = args.iter().zip(parts.iter()).enumerate();
            parts.find_map(|(index, (arg, it))| self_in(arg, (it.clone(), provenance.part(index))))
        }
        _ => None,
    }
}
