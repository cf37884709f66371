//! New unknown types, unifying them, and what a word does when it needs one too early.

use super::{Body, Halt, Key, Kind, Obligation, Status, Step};
use crate::ir::{Ty, Var};

impl Body<'_> {
    /// A new unknown type, or what an earlier pass found it to be.
    pub fn fresh(&mut self, kind: Kind) -> Ty {
        self.hints.fresh_at(&mut self.infer, kind, self.here.next_key())
    }

    pub fn fresh_at(&mut self, kind: Kind, key: Key) -> Ty {
        self.hints.fresh_at(&mut self.infer, kind, key)
    }

    /// The type with a new unknown in place of each part that nothing had determined.
    pub fn reopened(&mut self, ty: &Ty) -> Ty {
        ty.rewrite(&mut |part| (*part == Ty::Unknown).then(|| self.fresh(Kind::Anything)))
    }

    /// Where integers that only come from literals meet floats, the next pass converts those literals.
    pub fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        let Some(literals) = self.infer.unify(a, b, self.checker.solver(&self.params)) else {
            return false;
        };
        literals.into_iter().all(|(id, other)| {
            let places = self.infer.take_flows(id);
            for place in &places {
                self.hints.convert(*place, self.infer.outline(&other));
                self.hints.ask_for_another_pass();
            }
            !places.is_empty()
        })
    }

    /// The type with each unknown part at its default. If that proves wrong, there is another pass.
    pub fn assume(&mut self, ty: &Ty) -> Ty {
        self.infer.resolve(ty).rewrite(&mut |part| {
            let Ty::Infer(id) = part else { return None };
            let default = self.infer.default_of(*id);
            self.oblige(part, Status::Assumed(default.clone()));
            Some(default)
        })
    }

    /// Gives up on a word until the next pass, in which this type will be known.
    pub fn wait_for(&mut self, ty: &Ty, likely: Option<Ty>) -> Halt {
        self.oblige(&self.infer.shallow(ty), Status::Stalled(likely));
        Halt::Early
    }

    /// The value's type, whose outermost part must be known by now.
    pub fn head_of(&mut self, var: Var, likely: Option<Ty>) -> Step<Ty> {
        match self.ty(var) {
            Ty::Unknown => Err(Halt::Unreachable),
            Ty::Error => Err(Halt::Opaque),
            ty if self.infer.is_open(&ty) => Err(self.wait_for(&ty, likely)),
            ty => Ok(ty),
        }
    }

    fn oblige(&mut self, ty: &Ty, status: Status) {
        if let (Ty::Infer(id), false) = (ty, self.ir.is_dead()) {
            let (origin, span) = (self.infer.origin(*id), self.here.span);
            self.obligations.push(Obligation { ty: ty.clone(), origin, span, status });
        }
    }
}
