//! Whether Rust would pick the bodies that SL picks, for a type and all its parts.

use super::Need;
use super::solver::{Solver, overlap};
use crate::check::declare::ImplDecl;
use crate::collections::HashSet;
use crate::ir::{AdtId, Head, ImplId, TraitId, Ty};
use crate::words::StdTrait;

/// The question whether Rust has the right `impl`s for a type and all its parts.
struct Regularity<'a> {
    solver: Solver<'a>,
    needs: &'a mut Vec<Need>,
    seen: HashSet<(Ty, TraitId)>,
}

impl Regularity<'_> {
    fn holds(&mut self, ty: &Ty, id: TraitId) -> bool {
        use StdTrait::{BuiltinNumber, Equatable, Key, Orderable, Stringifiable};
        let solver = self.solver;
        let own = &solver.program[id];
        match (ty, id.standard()) {
            _ if !own.native => false,
            (Ty::Error, _) => true,
            (Ty::Param(index), _) if solver.bound_of(*index, id).is_some() => true,
            (
                Ty::Param(index),
                Some(standard @ (BuiltinNumber | Equatable | Key | Stringifiable)),
            ) => {
                self.needs.push(Need::Trait(*index, standard));
                true
            }
            _ if own.automatic => own.parents.iter().all(|parent| self.holds(ty, parent.id)),
            (Ty::Param(_), _) => false,
            (Ty::Unknown, standard) => {
                matches!(standard, Some(Equatable | Key | Orderable | Stringifiable))
            }
            _ if !self.seen.insert((ty.clone(), id)) => true,
            (_, standard) => match solver.rivals(id, ty)[..] {
                [] => standard.is_some_and(|standard| self.holds_by_nature(ty, standard)),
                [only] => only.native.is_some_and(|native| self.holds_through(ty, native)),
                _ => false,
            },
        }
    }

    fn holds_through(&mut self, ty: &Ty, native: ImplId) -> bool {
        let native = &self.solver.program[native];
        let mut found = vec![None; native.params.len()];
        native.target.matches(ty, &mut found)
            && native.params.iter().zip(found).all(|(param, arg)| {
                let arg = arg.unwrap_or(Ty::Error);
                param.bounds.iter().all(|bound| self.holds(&arg, bound.id))
            })
    }

    fn holds_by_nature(&mut self, ty: &Ty, standard: StdTrait) -> bool {
        use StdTrait::{Equatable, Key, Logical, Orderable, Stringifiable};
        let id = standard.into();
        match (ty, standard) {
            _ if self.solver.built_in(ty, standard).is_none() => false,
            (Ty::App(Head::Map, args), Equatable) => {
                self.holds(&args[0], Key.into()) && self.holds(&args[1], id)
            }
            (Ty::App(Head::Set, args), Equatable) => self.holds(&args[0], Key.into()),
            // Its `next` would take as long as a whole loop.
            (Ty::App(Head::Set, _), StdTrait::Iterable) => false,
            (_, Equatable | Key | Orderable | Stringifiable) => {
                self.solver.parts(ty).iter().all(|part| self.holds(part, id))
            }
            // `not` of these is a `bool`, which the Rust trait can't say.
            (Ty::App(Head::Adt(AdtId::OPTION | AdtId::RESULT), _), Logical) => false,
            _ => standard.parents().iter().all(|parent| self.holds(ty, (*parent).into())),
        }
    }
}

impl<'a> Solver<'a> {
    /// Whether Rust's `impl` of the trait for this type, which implements it, does what SL says.
    /// `needs` gets what that takes of the type's parameters.
    pub fn is_regular(self, ty: &Ty, id: TraitId, needs: &mut Vec<Need>) -> bool {
        Regularity { solver: self, needs, seen: HashSet::default() }.holds(ty, id)
    }

    /// The `impl`s that apply to the type, or to some instance of it.
    pub fn rivals(self, id: TraitId, ty: &Ty) -> Vec<&'a ImplDecl> {
        let all = self.defs.traits[&id].impls_near(ty).iter().map(|index| &self.defs.impls[*index]);
        all.filter(|decl| overlap(&decl.target, ty)).collect()
    }
}
