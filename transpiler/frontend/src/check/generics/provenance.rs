//! Which type parameters a value's type stands for.
//!
//! In a specialised body `T` is just `i64`, yet its bounds still pick among methods of one name. Types
//! can't say which `i64` is a `T`, so that is kept beside them.

use super::Solver;
use crate::check::declare::DeclId;
use crate::ir::{Bound, TraitId, Ty};

/// It has the shape of the value's type, as far as there is anything to say.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Provenance {
    /// The parameters that the whole type stands for, by their indexes in their signatures. Those of
    /// a caller are here for the blocks that it has passed.
    params: Vec<(DeclId, u32)>,
    /// For the type's arguments. The last is never empty.
    parts: Vec<Provenance>,
}

impl Provenance {
    /// That of a type in the declaration's signature.
    pub fn declared(ty: &Ty, decl: DeclId) -> Self {
        Self::of(ty, &|index| Provenance { params: vec![(decl, index)], parts: Vec::new() })
    }

    /// That of a type, given that of each parameter in it.
    pub fn of(ty: &Ty, param: &impl Fn(u32) -> Provenance) -> Self {
        match ty {
            Ty::Param(index) => param(*index),
            _ => Self::applied(ty.args().iter().map(|arg| Self::of(arg, param))),
        }
    }

    pub fn applied(parts: impl IntoIterator<Item = Provenance>) -> Self {
        let mut parts = Vec::from_iter(parts);
        parts.truncate(parts.iter().rposition(|part| !part.is_empty()).map_or(0, |last| last + 1));
        Provenance { params: Vec::new(), parts }
    }

    pub fn is_empty(&self) -> bool {
        self.params.is_empty() && self.parts.is_empty()
    }

    pub fn part(&self, index: usize) -> Provenance {
        self.parts.get(index).cloned().unwrap_or_default()
    }

    /// That of a field, whose type is in terms of this type's parameters.
    pub fn field(&self, ty: &Ty) -> Provenance {
        Self::of(ty, &|index| self.part(index as usize))
    }

    /// The parameters of one declaration that the whole type stands for.
    pub fn params_of(&self, decl: DeclId) -> impl Iterator<Item = u32> + '_ {
        self.params.iter().filter(move |it| it.0 == decl).map(|it| it.1)
    }

    pub fn merge(&mut self, other: &Provenance) {
        self.params.extend(&other.params);
        self.params.sort_by_key(|(decl, index)| (decl.0, *index));
        self.params.dedup();
        self.parts.resize(self.parts.len().max(other.parts.len()), Provenance::default());
        self.parts.iter_mut().zip(&other.parts).for_each(|(part, other)| part.merge(other));
    }

    /// With each parameter replaced for which `replace` has an answer.
    pub fn rewrite(&self, replace: &impl Fn(DeclId, u32) -> Option<Provenance>) -> Provenance {
        let mut whole = Self::applied(self.parts.iter().map(|part| part.rewrite(replace)));
        for &(decl, index) in &self.params {
            let kept = || Self::declared(&Ty::Param(index), decl);
            whole.merge(&replace(decl, index).unwrap_or_else(kept));
        }
        whole
    }
}

impl FromIterator<Provenance> for Provenance {
    fn from_iter<I: IntoIterator<Item = Provenance>>(all: I) -> Self {
        let mut merged = Provenance::default();
        all.into_iter().for_each(|one| merged.merge(&one));
        merged
    }
}

/// The provenance of the places where `pattern` has a parameter.
fn at_parameter(pattern: &Ty, provenance: &Provenance, index: u32) -> Provenance {
    if *pattern == Ty::Param(index) {
        return provenance.clone();
    }
    let parts = pattern.args().iter().zip(&provenance.parts);
    parts.map(|(arg, part)| at_parameter(arg, part, index)).collect()
}

impl<'a> Solver<'a> {
    /// The bounds that are written for a parameter, and all that they inherit.
    pub fn stated_bounds(self, decl: DeclId, index: u32) -> Vec<Bound> {
        let param = &self.defs.decls[decl.0].signature.params[index as usize];
        self.implied_bounds(&Ty::Param(index), param.bounds.clone())
    }

    /// Without the parameters whose bounds can't pick a method, as those need no copy of any code.
    pub fn decisive(self, provenance: &Provenance) -> Provenance {
        provenance.rewrite(&|decl, index| {
            let bounds = self.stated_bounds(decl, index);
            let picks = bounds.iter().any(|bound| self.defs.contested.contains(&bound.id));
            (!picks).then(Provenance::default)
        })
    }

    /// That of one of a trait's arguments, for a type that implements it.
    pub fn argument_provenance(
        self,
        (ty, provenance): (&Ty, &Provenance),
        id: TraitId,
        position: usize,
    ) -> Provenance {
        let mut found = Provenance::default();
        for &(decl, index) in &provenance.params {
            for bound in self.stated_bounds(decl, index).iter().filter(|bound| bound.id == id) {
                found.merge(&Provenance::declared(&bound.args[position], decl));
            }
        }
        let impls = self.defs.traits[&id].impls_near(ty).iter().map(|it| &self.defs.impls[*it]);
        for decl in impls.filter(|it| it.target.matches(ty, &mut vec![None; it.params.len()])) {
            let param = |index| at_parameter(&decl.target, provenance, index);
            found.merge(&Provenance::of(&decl.implemented.args[position], &param));
        }
        if ty.element().is_some() && id.standard().is_some() {
            found.merge(&provenance.part(0));
        }
        found
    }
}
