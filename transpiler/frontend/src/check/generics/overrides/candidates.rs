//! The types for which Rust's `impl` of a standard trait is not SL's.
//!
//! There is no end to them, since containers nest. These are the ones that a type parameter is tested for.

use crate::check::Checker;
use crate::check::generics::Resolution;
use crate::ir::{AdtId, AdtKind, FloatTy, Head, IntTy, TraitId, Ty};
use crate::limits;
use crate::words::{StdTrait, Word};

/// What stands beside such a type in a container with several arguments.
const PARTNERS: [Ty; 4] = [Ty::I64, Ty::F64, Ty::Bool, Ty::Str];

impl Checker {
    /// Whether the program has an `impl` of the trait that Rust doesn't have.
    pub(super) fn is_overridden(&self, standard: StdTrait) -> bool {
        let mut impls = self.defs.traits[&standard.into()].impls();
        impls.any(|index| self.defs.impls[index].native.is_none())
    }

    /// Those for one method of a standard trait, the simplest first.
    pub(super) fn overriding_types(&self, method: Word) -> Vec<Ty> {
        let differs = |ty: &Ty| self.is_passable(ty) && self.differs_from_rust(method, ty);
        let leaves = self.leaves(method.owner().expect("it is a method").into());
        let mut beside = Vec::from_iter(leaves.iter().filter(|ty| differs(ty)).cloned());
        beside.extend(PARTNERS);
        let mut containers = Vec::new();
        for head in [Head::Array, Head::Map]
            .into_iter()
            .chain(self.named_types().map(Head::Adt))
            .chain([Head::Set])
        {
            match self.resolver().params_of(head).0.len() {
                0 => {}
                1 => containers.extend(leaves.iter().map(|it| Ty::App(head, [it.clone()].into()))),
                count => containers.extend(with_partners(head, count, &beside)),
            }
        }
        let is_common = |ty: &&Ty| ty.args().len() == 1 || ty.adt_id() == Some(AdtId::PAIR);
        let arrays = containers.iter().filter(is_common).cloned().map(Ty::array);
        let options = containers.iter().filter(|ty| ty.args().len() == 1);
        let options = options.map(|ty| Ty::adt(AdtId::OPTION, [ty.clone()]));
        let mut found = Vec::new();
        for ty in leaves.iter().chain(&containers).cloned().chain(arrays).chain(options) {
            if found.len() < limits::OVERRIDING_TYPES && !found.contains(&ty) && differs(&ty) {
                found.push(ty);
            }
        }
        found
    }

    fn named_types(&self) -> impl Iterator<Item = AdtId> + '_ {
        let ids = (0..self.program.adts.len() as u32).map(AdtId);
        ids.filter(|id| !matches!(self.program[*id].kind, AdtKind::Code | AdtKind::Extern))
    }

    /// The targets of the trait's `impl`s, and all types without arguments.
    fn leaves(&self, id: TraitId) -> Vec<Ty> {
        let impls = self.defs.impls.iter().filter(|it| it.implemented.id == id);
        let targets = impls.map(|it| it.target.clone()).filter(|ty| !ty.is_generic());
        let others = [Ty::Float(FloatTy::F32), Ty::F64, Ty::Bool, Ty::Char, Ty::Str, Ty::Ident];
        let own = self.named_types().filter(|id| self.program[*id].params.is_empty());
        let built_in = IntTy::ALL.map(Ty::Int).into_iter().chain(others);
        targets.chain(built_in).chain(own.map(|id| Ty::adt(id, []))).collect()
    }

    /// Whether it is a sound type that Rust can tell from all others.
    fn is_passable(&self, ty: &Ty) -> bool {
        let is_unfit = |part: &Ty| match part {
            Ty::App(Head::Ptr | Head::Extern(_) | Head::Block(_), _) => true,
            Ty::App(head, args) => {
                self.resolver().params_of(*head).0.iter().zip(args.iter()).any(|(it, arg)| {
                    it.bounds
                        .iter()
                        .any(|bound| !self.solver(&[]).meets(arg, &bound.substitute(args)))
                })
            }
            _ => false,
        };
        !ty.has_error() && !ty.mentions(&is_unfit) && self.loses_nothing(ty)
    }

    fn differs_from_rust(&self, method: Word, ty: &Ty) -> bool {
        use StdTrait::{Equatable, Orderable, Stringifiable};
        let owner = method.owner().expect("it is a method");
        let by_nature = self.solver(&[]).built_in(ty, owner).is_some();
        // Rust has no `impl` at all then, so it can't pass such a value.
        if ty.is_users() && !by_nature
            || self.solver(&[]).is_regular(ty, owner.into(), &mut Vec::new())
        {
            return false;
        }
        let index = owner.methods().position(|it| it == method).expect("it is its trait's");
        match self.solver(&[]).find_method(owner.into(), index, ty) {
            Some(Resolution::BuiltIn) => matches!(owner, Equatable | Orderable | Stringifiable),
            found => found.is_some(),
        }
    }
}

/// Each of `leaves` at each place, with one partner at all the others.
fn with_partners(head: Head, count: usize, leaves: &[Ty]) -> Vec<Ty> {
    let mut all = Vec::new();
    for (leaf, place) in leaves.iter().flat_map(|leaf| (0..count).map(move |it| (leaf, it))) {
        for partner in [leaf].into_iter().chain(&PARTNERS) {
            let arg = |index| if index == place { leaf.clone() } else { partner.clone() };
            all.push(Ty::App(head, (0..count).map(arg).collect()));
        }
    }
    all
}
