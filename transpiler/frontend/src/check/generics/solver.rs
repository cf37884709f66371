//! Whether a type implements a trait, and which body a method has for it.

use crate::check::declare::{DeclId, Definitions, ImplDecl};
use crate::ir::{Bound, Program, TraitId, Ty, TypeParam};
use crate::words::StdTrait;

/// Where a method's body is.
pub enum Resolution {
    /// With the types that the first parameters of its signature stand for.
    Written(DeclId, Vec<Ty>),
    BuiltIn,
    /// It follows from the type's own `<` or `==`.
    Follows,
}

/// Whether some choice of parameters, on either side, could make the two one type.
pub(super) fn overlap(a: &Ty, b: &Ty) -> bool {
    match (a, b) {
        (Ty::Param(_), _) | (_, Ty::Param(_)) => true,
        (Ty::App(head, args), Ty::App(other, others)) => {
            head == other && args.iter().zip(others.iter()).all(|(a, b)| overlap(a, b))
        }
        _ => a == b,
    }
}

/// How much of a type an `impl`'s target spells out. The highest wins.
fn detail(ty: &Ty) -> usize {
    usize::from(!matches!(ty, Ty::Param(_))) + ty.args().iter().map(detail).sum::<usize>()
}

fn is_open(ty: &Ty) -> bool {
    matches!(ty, Ty::Error | Ty::Unknown | Ty::Infer(_))
}

/// The comparison that one follows from, by their indexes among the methods of a trait.
fn basis_index(id: TraitId, index: usize) -> Option<usize> {
    let word = id.standard()?.methods().nth(index)?.follows_from()?.0;
    id.standard()?.methods().position(|method| method == word)
}

#[derive(Clone, Copy)]
pub struct Solver<'a> {
    pub program: &'a Program,
    pub defs: &'a Definitions,
    /// The type parameters that the types in question may mention.
    pub params: &'a [TypeParam],
}

impl<'a> Solver<'a> {
    /// These bounds of a type, and then all that they inherit.
    pub fn implied_bounds(self, ty: &Ty, mut bounds: Vec<Bound>) -> Vec<Bound> {
        let mut next = 0;
        while let Some(bound) = bounds.get(next) {
            let args = [std::slice::from_ref(ty), &bound.args].concat();
            for parent in &self.program[bound.id].parents {
                if bounds.iter().all(|known| known.id != parent.id) {
                    bounds.push(parent.substitute(&args));
                }
            }
            next += 1;
        }
        bounds
    }

    /// The trait's arguments, if the parameter's bounds include the trait.
    pub fn bound_of(self, index: u32, id: TraitId) -> Option<Vec<Ty>> {
        let bounds =
            self.implied_bounds(&Ty::Param(index), self.params[index as usize].bounds.clone());
        bounds.into_iter().find(|bound| bound.id == id).map(|bound| bound.args)
    }

    /// Whether an integer literal can take this parameter's type.
    pub fn is_numeric(self, index: u32) -> bool {
        [StdTrait::Number, StdTrait::Size]
            .iter()
            .any(|it| self.bound_of(index, (*it).into()).is_some())
    }

    /// The trait's arguments, if the type implements it. What is not known yet implements everything.
    pub fn implements(self, ty: &Ty, id: TraitId) -> Option<Vec<Ty>> {
        use StdTrait::{BuiltinNumber, Equatable, Key, Stackable, Stringifiable};
        let own = &self.program[id];
        if is_open(ty) {
            let arg = if *ty == Ty::Unknown { Ty::Unknown } else { Ty::Error };
            return Some(vec![arg; own.params.len()]);
        }
        let found = match (ty, id.standard()) {
            (Ty::Param(_), Some(Equatable | Key | Stackable | Stringifiable)) => Some(Vec::new()),
            (Ty::Param(index), Some(BuiltinNumber)) => self.is_numeric(*index).then(Vec::new),
            (Ty::Param(index), _) => self.bound_of(*index, id),
            (_, standard) => match self.matching_impls(id, ty).first() {
                Some((decl, args)) => Some(decl.implemented.substitute(args).args),
                None => standard.and_then(|standard| self.built_in(ty, standard)),
            },
        };
        let is_for_all = || own.automatic || self.has_every_default(id);
        found.or_else(|| is_for_all().then(|| self.through_parents(ty, id))?)
    }

    fn has_every_default(self, id: TraitId) -> bool {
        let decl = &self.defs.traits[&id];
        let is_given = |index: usize| decl.defaults[index].is_some();
        decl.has_default_impl
            && (0..decl.defaults.len())
                .all(|index| is_given(index) || basis_index(id, index).is_some_and(is_given))
    }

    fn through_parents(self, ty: &Ty, id: TraitId) -> Option<Vec<Ty>> {
        let own = &self.program[id];
        let mut found = vec![None; 1 + own.params.len()];
        found[0] = Some(ty.clone());
        for parent in &own.parents {
            let args = self.implements(ty, parent.id)?;
            parent
                .args
                .iter()
                .zip(&args)
                .all(|(wanted, arg)| wanted.matches(arg, &mut found))
                .then_some(())?;
        }
        found.into_iter().skip(1).collect()
    }

    pub fn meets(self, ty: &Ty, bound: &Bound) -> bool {
        let same = |(a, b): (&Ty, &Ty)| a == b || a.mentions(&is_open) || b.mentions(&is_open);
        self.implements(ty, bound.id).is_some_and(|args| args.iter().zip(&bound.args).all(same))
    }

    /// The `impl`s for a type, the one that wins first, each with what its parameters stand for.
    fn matching_impls(self, id: TraitId, ty: &Ty) -> Vec<(&'a ImplDecl, Vec<Ty>)> {
        let all =
            self.defs.traits[&id].impls_near(ty).iter().rev().map(|index| &self.defs.impls[*index]);
        let mut found: Vec<_> =
            all.filter_map(|decl| Some((decl, self.impl_arguments(decl, ty)?))).collect();
        found.sort_by_key(|(decl, _)| std::cmp::Reverse(detail(&decl.target)));
        found
    }

    fn impl_arguments(self, decl: &ImplDecl, ty: &Ty) -> Option<Vec<Ty>> {
        let mut found = vec![None; decl.params.len()];
        decl.target.matches(ty, &mut found).then_some(())?;
        for (index, param) in decl.params.iter().enumerate() {
            for bound in &param.bounds {
                let Some(arg) = found[index].clone() else { continue };
                let args = self.implements(&arg, bound.id)?;
                let fits =
                    |(wanted, arg): (&Ty, &Ty)| wanted.matches(arg, &mut found) || is_open(arg);
                bound.args.iter().zip(&args).all(fits).then_some(())?;
            }
        }
        found.into_iter().collect()
    }

    /// Whether the program gives any method of the trait a body.
    pub fn has_impls(self, id: TraitId) -> bool {
        let decl = &self.defs.traits[&id];
        decl.has_default_impl || decl.has_impls() || decl.defaults.iter().any(Option::is_some)
    }

    /// Whether the choice among a trait's `impl`s depends on what the type's parameters stand for.
    pub fn choice_is_open(self, id: TraitId, ty: &Ty) -> bool {
        let mut all =
            self.defs.traits[&id].impls_near(ty).iter().map(|index| &self.defs.impls[*index]);
        ty.is_generic()
            && all.any(|decl| overlap(&decl.target, ty) && self.impl_arguments(decl, ty).is_none())
    }

    /// The body of a trait's method for a type that is no parameter.
    pub fn find_method(self, id: TraitId, index: usize, ty: &Ty) -> Option<Resolution> {
        let impls = self.matching_impls(id, ty);
        let basis = basis_index(id, index);
        for (decl, args) in &impls {
            if let Some(method) = decl.methods[index] {
                return Some(Resolution::Written(method, args.clone()));
            }
            if basis.is_some_and(|basis| decl.methods[basis].is_some()) {
                return Some(Resolution::Follows);
            }
        }
        if id.standard().is_some_and(|standard| self.built_in(ty, standard).is_some()) {
            return Some(Resolution::BuiltIn);
        }
        let defaults = &self.defs.traits[&id].defaults;
        match defaults[index] {
            Some(default) => {
                let args = self.implements(ty, id)?;
                Some(Resolution::Written(default, [vec![ty.clone()], args].concat()))
            }
            None => defaults[basis?].map(|_| Resolution::Follows),
        }
    }

    pub fn bound_name(self, bound: &Bound) -> String {
        let name = &self.program[bound.id].name;
        let args: Vec<String> =
            bound.args.iter().map(|arg| self.program.type_name(arg, self.params)).collect();
        if args.is_empty() { name.to_string() } else { format!("{name}<{}>", args.join(" ")) }
    }

    /// A trait and all that it inherits from, nearest first.
    pub fn ancestors(self, id: TraitId) -> Vec<TraitId> {
        let own = Bound { id, args: vec![Ty::Unknown; self.program[id].params.len()] };
        self.implied_bounds(&Ty::Unknown, vec![own]).into_iter().map(|bound| bound.id).collect()
    }
}
