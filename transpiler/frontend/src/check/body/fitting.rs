//! Fits operands to a signature: what its type parameters stand for, and whether they meet its bounds.

use super::infer::Kind;
use super::{Body, Step};
use crate::check::declare::{ParamKind, Signature};
use crate::ir::{Bound, FloatTy, IntTy, TraitId, Ty, Var};
use crate::words::StdTrait;

impl Body<'_> {
    /// Fits the operands to a signature, whose first parameters stand for `stated`. Gives the operands
    /// as they are passed, and what each parameter stands for.
    pub(super) fn instantiate(
        &mut self,
        signature: &Signature,
        args: &[Var],
        stated: &[Ty],
    ) -> Step<(Vec<Var>, Vec<Ty>)> {
        let fresh = (stated.len()..signature.params.len()).map(|_| self.fresh(Kind::Anything));
        let types: Vec<Ty> = stated.iter().cloned().chain(fresh).collect();
        self.adapt_literals(signature, args, &types);
        let inputs: Vec<Ty> = signature.inputs.iter().map(|ty| ty.substitute(&types)).collect();
        let is_bound = |ty: &Ty| {
            matches!(ty, Ty::Param(it) if signature.inputs.iter().all(|other| other == ty || !other.mentions(&|part| part == ty))
            && signature.params.iter().flat_map(|param| &param.bounds).any(|bound| bound.args.contains(&Ty::Param(*it))))
        };
        // A literal for `T` in `(Holder<T> T --)` must wait until the holder has said what `T` is.
        if signature.inputs.iter().zip(args).any(|(ty, var)| self.is_bare_int(*var) && is_bound(ty))
        {
            for (input, var) in inputs.iter().zip(args) {
                if !self.is_bare_int(*var) && !self.is_unmade(*var) {
                    self.unify(input, &self.ty(*var));
                }
            }
            self.each_bound(signature, &types, |body, ty, bound| {
                body.infer.is_open(ty) || body.satisfies(ty, bound)
            });
        }
        let passed = self.coerce_all(args, &inputs)?;
        for (index, kind) in signature.kinds.iter().enumerate() {
            // Inputs that are written alike have one type where they can, as the generic function has.
            if let ParamKind::Unnamed { first } = *kind {
                let (a, b) = (self.infer.resolve(&types[first]), self.infer.resolve(&types[index]));
                if !a.mentions(&|part| self.checker.program.is_code(part))
                    && self.could_unify(&a, &b)
                {
                    self.unify(&a, &b);
                }
            }
        }
        if let Some((index, bound)) = self.each_bound(signature, &types, Self::satisfies) {
            let holds_it = |input: &Ty| input.mentions(&|part| *part == Ty::Param(index as u32));
            let culprit =
                signature.inputs.iter().position(holds_it).map(|position| passed[position]);
            return Err(self.unmet(&types[index], &bound, &passed, culprit));
        }
        Ok((passed, types))
    }

    /// The first parameter, and its bound, for which `holds` fails. A trait's arguments come before
    /// the parameter that they belong to, and are only known after it.
    fn each_bound(
        &mut self,
        signature: &Signature,
        types: &[Ty],
        holds: impl Fn(&mut Self, &Ty, &Bound) -> bool,
    ) -> Option<(usize, Bound)> {
        let mut order: Vec<usize> =
            (0..types.len()).rev().filter(|index| !signature.is_decided(*index)).collect();
        order.sort_by_key(|index| self.infer.is_open(&types[*index]));
        for index in order {
            for bound in signature.params[index].bounds.iter().map(|bound| bound.substitute(types))
            {
                if !holds(self, &types[index], &bound) {
                    return Some((index, bound));
                }
            }
        }
        None
    }

    /// Of two inputs with the same trait, a number literal takes the type of the other.
    fn adapt_literals(&mut self, signature: &Signature, args: &[Var], types: &[Ty]) {
        let group = |input: &Ty| match input {
            Ty::Param(index) => match signature.kinds[*index as usize] {
                ParamKind::Unnamed { first } => Some((first, *index as usize)),
                _ => None,
            },
            _ => None,
        };
        let members: Vec<_> = signature
            .inputs
            .iter()
            .zip(args)
            .filter_map(|(ty, var)| Some((group(ty)?, *var)))
            .collect();
        for ((first, index), var) in &members {
            let others =
                members.iter().filter(|((it, _), other)| it == first && !self.is_bare_int(*other));
            let other =
                others.map(|(_, other)| self.ty(*other)).find(|ty| self.converts_literals(ty));
            if let Some(other) = other.filter(|_| self.is_bare_int(*var)) {
                self.unify(&types[*index], &other);
            }
        }
    }

    /// Whether a type meets a bound, whose arguments it thereby determines.
    pub(super) fn satisfies(&mut self, ty: &Ty, bound: &Bound) -> bool {
        let unlinked = self.infer.resolve(ty);
        if self.infer.is_open(ty) && bound.id.standard().is_some_and(StdTrait::suggests_number) {
            self.infer.default_to_integer(ty);
        }
        self.pick_only_number(&unlinked, bound);
        let assumed = self.assume(ty);
        let Some(args) = self.solver().implements(&assumed, bound.id) else {
            return false;
        };
        // Where the unknown parts of the type reach the trait's arguments, they stay unknown there.
        let linked = self.solver().implements(&unlinked, bound.id);
        let linked = linked.filter(|linked| {
            linked.iter().map(|it| self.infer.defaulted(it)).eq(args.iter().cloned())
        });
        let args = linked.unwrap_or(args);
        bound
            .args
            .iter()
            .zip(&args)
            .all(|(wanted, arg)| assumed == Ty::Unknown || self.unify(wanted, arg))
    }

    /// A number literal takes the one type of its kind that implements a user's trait.
    pub(super) fn pick_only_number(&mut self, ty: &Ty, bound: &Bound) {
        let candidates = match self.infer.kind(ty).filter(|_| bound.id.standard().is_none()) {
            Some(Kind::Int) => IntTy::ALL.map(Ty::Int).to_vec(),
            Some(Kind::Float) => vec![Ty::Float(FloatTy::F32), Ty::F64],
            _ => return,
        };
        let able: Vec<&Ty> = candidates
            .iter()
            .filter(|it| self.checker.solver(&[]).implements(it, bound.id).is_some())
            .collect();
        if let [only] = able[..] {
            self.unify(ty, only);
        }
    }

    /// Whether Rust's `impl` of the trait does for this type what SL says. If so, what that takes of
    /// this function's type parameters is noted.
    pub(super) fn is_regular(&mut self, ty: &Ty, id: impl Into<TraitId>) -> bool {
        let ty = self.assume(ty);
        let mut needs = Vec::new();
        let is_regular = self.solver().is_regular(&ty, id.into(), &mut needs);
        self.found.needs.append(&mut needs);
        is_regular
    }
}
