//! Which `impl`s become Rust `impl`s.

use super::{Need, Owner};
use crate::check::Checker;
use crate::check::declare::{DeclId, ImplDecl};
use crate::ir::{AdtId, Bound, Impl, ImplId, ModuleId, TraitId, Ty, TypeParam};
use crate::words::{StdTrait, Word};

impl Checker {
    /// Type parameters, with what earlier rounds found their owner to need.
    pub(super) fn with_needs(&self, owner: Owner, mut params: Vec<TypeParam>) -> Vec<TypeParam> {
        for need in self.facts.needs.get(&owner).into_iter().flatten() {
            if let Need::Trait(index, standard) = need {
                params[*index as usize].bounds.push(Bound::from(*standard));
            }
        }
        params
    }

    /// Says whether any of the needs is new.
    pub(super) fn note_needs(&mut self, owner: Owner, needs: &[Need]) -> bool {
        let known = self.facts.needs.entry(owner).or_default();
        let before = known.len();
        for need in needs {
            if !known.contains(need) {
                known.push(*need);
            }
        }
        known.len() > before
    }

    /// Takes in what a part of a Rust `impl` turned out to need, or `None` if Rust can't have it.
    pub(super) fn revise_impl(&mut self, index: usize, needs: Option<&[Need]>) {
        let decl = &self.defs.impls[index];
        let (span, standard) = (decl.span, decl.implemented.id.standard());
        let is_allowed = |need: &Need| match (need, standard) {
            (Need::Literal(..), _) => false,
            (Need::Trait(_, needed), Some(own)) if is_structural(own) => *needed == own,
            _ => true,
        };
        match needs.filter(|needs| needs.iter().all(is_allowed)) {
            Some(needs) if !self.note_needs(Owner::Impl(index), needs) => return,
            Some(_) => {}
            None => {
                self.facts.specialised.insert(Owner::Impl(index));
                self.defs.impls[index].native = None;
            }
        }
        self.outdate(span);
    }

    /// Assumes of every `impl` and default method that Rust can have it, unless that is known to be
    /// false, and tests the assumptions.
    pub(in crate::check) fn plan_native_impls(&mut self) {
        self.program.impls.clear();
        let mut methods = Vec::new();
        for id in (StdTrait::ALL.len()..self.program.traits.len()).map(|id| TraitId(id as u32)) {
            for (index, default) in self.defs.traits[&id].defaults.clone().into_iter().enumerate() {
                let default = default.filter(|decl| self.is_provided(id, *decl));
                self.program[id].methods[index].provided =
                    default.map(|decl| self.written_function(decl));
                methods.extend(default);
            }
        }
        for index in 0..self.defs.impls.len() {
            self.defs.impls[index].native = None;
            if self.can_be_native(index) {
                methods.extend(self.add_native_impl(index));
            }
        }
        for index in 0..self.defs.impls.len() {
            let Some(native) = self.defs.impls[index].native.map(|id| &self.program[id]) else {
                continue;
            };
            let mut needs = Vec::new();
            let mut parents = self.program[native.implemented.id].parents.iter();
            let holds = parents.all(|it| {
                self.solver(&native.params).is_regular(&native.target, it.id, &mut needs)
            });
            self.revise_impl(index, holds.then_some(&needs));
        }
        for decl in methods {
            self.as_written(decl);
        }
    }

    pub(super) fn is_provided(&self, id: TraitId, default: DeclId) -> bool {
        id.standard().is_none()
            && self.program[id].native
            && !self.facts.specialised.contains(&Owner::Decl(default))
    }

    /// Whether a method of a Rust `impl`'s trait is a method of the Rust trait.
    pub(super) fn is_rust_method(&self, id: TraitId, index: usize) -> bool {
        !id.standard()
            .and_then(|standard| standard.methods().nth(index))
            .is_some_and(Word::gives_float)
    }

    /// Gives its methods.
    fn add_native_impl(&mut self, index: usize) -> Vec<DeclId> {
        let decl = self.defs.impls[index].clone();
        let id = ImplId(self.program.impls.len() as u32);
        self.defs.impls[index].native = Some(id);
        let is_rust = |(index, method): (usize, &Option<DeclId>)| {
            method.filter(|_| self.is_rust_method(decl.implemented.id, index))
        };
        let methods: Vec<Option<DeclId>> = decl.methods.iter().enumerate().map(is_rust).collect();
        let native = Impl {
            module: decl.module,
            params: self.with_needs(Owner::Impl(index), decl.params),
            implemented: decl.implemented,
            target: decl.target,
            methods: methods
                .iter()
                .map(|method| method.map(|it| self.written_function(it)))
                .collect(),
        };
        self.program.impls.push(native);
        methods.into_iter().flatten().collect()
    }

    fn can_be_native(&self, index: usize) -> bool {
        let decl = &self.defs.impls[index];
        let id = decl.implemented.id;
        let own = &self.program[id];
        let mut bounds = decl.params.iter().flat_map(|param| &param.bounds);
        let is_held = |param: u32| self.holds_parameter(&decl.target, param, &mut Vec::new());
        own.native
            && !own.automatic
            && !self.facts.specialised.contains(&Owner::Impl(index))
            && self.solver(&[]).rivals(id, &decl.target).len() == 1
            && bounds.all(|bound| self.program[bound.id].native)
            && (0..decl.params.len() as u32).all(is_held)
            && self.loses_nothing(&decl.target)
            && match id.standard() {
                Some(standard) => self.replaces_whole(decl, standard),
                None => decl
                    .methods
                    .iter()
                    .zip(&own.methods)
                    .all(|(body, it)| body.is_some() || it.provided.is_some()),
            }
    }

    /// Whether an `impl` of a standard trait can take the place of all that the type has by nature.
    fn replaces_whole(&self, decl: &ImplDecl, standard: StdTrait) -> bool {
        let is_own =
            decl.target.adt_id().is_some_and(|id| self.program[id].module != ModuleId::STANDARD);
        let is_given = |word: Word| {
            standard.methods().zip(&decl.methods).any(|(it, body)| it == word && body.is_some())
        };
        let is_covered = |word: Word| match word.follows_from() {
            // Rust's `!=` is always the opposite of its `==`.
            Some(_) if standard == StdTrait::Equatable => !is_given(word),
            basis => is_given(word) || word.gives_float() || basis.is_some_and(|it| is_given(it.0)),
        };
        // The types that contain this one derive their own from it, for any of its instances.
        let is_unconditional = || {
            decl.params.len() == decl.target.args().len()
                && decl.target.args().iter().all(|arg| matches!(arg, Ty::Param(_)))
                && decl.params.iter().all(|param| param.bounds.is_empty())
        };
        is_own
            && standard.methods().all(is_covered)
            && (!is_structural(standard) || is_unconditional())
    }

    /// Whether values of `ty` can hold a value of the parameter. Rust types have no other parameters.
    fn holds_parameter(&self, ty: &Ty, param: u32, path: &mut Vec<(AdtId, usize)>) -> bool {
        *ty == Ty::Param(param)
            || ty.args().iter().enumerate().any(|(index, arg)| {
                self.holds_parameter(arg, param, path) && self.keeps_argument(ty, index, path)
            })
    }

    fn keeps_argument(&self, ty: &Ty, index: usize, path: &mut Vec<(AdtId, usize)>) -> bool {
        let Some(id) = ty.adt_id() else { return true };
        if path.contains(&(id, index)) {
            return false;
        }
        path.push((id, index));
        let mut fields = self.program[id].fields();
        let keeps = fields.any(|field| self.holds_parameter(&field.ty, index as u32, path));
        path.pop();
        keeps
    }

    /// Whether no other SL type is the same Rust type.
    pub(super) fn loses_nothing(&self, ty: &Ty) -> bool {
        let is_kept = |(index, arg)| {
            self.keeps_argument(ty, index, &mut Vec::new()) && self.loses_nothing(arg)
        };
        ty.args().iter().enumerate().all(is_kept)
    }
}

/// Whether every type has the trait, through those of its parts.
pub fn is_structural(standard: StdTrait) -> bool {
    matches!(standard, StdTrait::Equatable | StdTrait::Stringifiable)
}
