//! Types that a word needs before they are known, and what the next pass learns from that.

use crate::check::body::control::LoopPlan;
use crate::check::body::infer::{Key, Kind};
use crate::check::body::{Body, Halt, Step};
use crate::check::generics::Provenance;
use crate::collections::HashMap;
use crate::ir::{Ty, Var};
use crate::source::Span;

/// What earlier passes have learnt. The types are outlines.
#[derive(Default)]
pub struct Hints {
    /// What the type that is unknown at a place turns out to be.
    types: HashMap<Key, Ty>,
    /// What an integer literal has to become at a place.
    pub conversions: HashMap<Key, Ty>,
    pub loops: HashMap<Key, LoopPlan>,
    /// What comes back to each value that a loop carries.
    pub provenances: HashMap<Key, Provenance>,
}

/// A type that a word needed before it was known.
pub struct Doubt {
    ty: Ty,
    origin: Option<Key>,
    span: Span,
    resort: Resort,
}

enum Resort {
    /// The word went on with this type.
    Assumed(Ty),
    /// The word gave up. If nothing determines the type, this is a likely one.
    Waited(Option<Ty>),
}

impl<'a> Body<'a> {
    /// A new unknown type, or what an earlier pass found it to be.
    pub fn fresh(&mut self, kind: Kind) -> Ty {
        self.here.fresh += 1;
        self.fresh_at(kind, self.here.key.with(self.here.fresh as usize))
    }

    pub fn fresh_at(&mut self, kind: Kind, key: Key) -> Ty {
        match self.hints.types.get(&key).cloned() {
            Some(Ty::Infer(kind)) => self.infer.fresh(Kind::ALL[kind as usize], Some(key)),
            Some(outline) => self.fill_in(&outline, key),
            None => self.infer.fresh(kind, Some(key)),
        }
    }

    /// A type of this pass that has the outline.
    pub fn fill_in(&mut self, outline: &Ty, key: Key) -> Ty {
        match outline {
            Ty::Infer(kind) => self.fresh_at(Kind::ALL[*kind as usize], key.with(0)),
            Ty::App(head, args) => Ty::App(
                *head,
                args.iter().zip(1..).map(|(arg, it)| self.fill_in(arg, key.with(it))).collect(),
            ),
            known => known.clone(),
        }
    }

    /// The type with a new unknown in place of each part that nothing had determined.
    pub fn reopened(&mut self, ty: &Ty) -> Ty {
        ty.rewrite(&mut |part| (*part == Ty::Unknown).then(|| self.fresh(Kind::Anything)))
    }

    /// The type with each unknown part at its default. If that proves wrong, there is another pass.
    pub fn assume(&mut self, ty: &Ty) -> Ty {
        self.infer.resolve(ty).rewrite(&mut |part| {
            let Ty::Infer(id) = part else { return None };
            let default = self.infer.default_of(*id);
            self.doubt(part, Resort::Assumed(default.clone()));
            Some(default)
        })
    }

    /// Gives up on a word until the next pass, in which this type will be known.
    pub fn wait_for(&mut self, ty: &Ty, likely: Option<Ty>) -> Halt {
        self.doubt(&self.infer.shallow(ty), Resort::Waited(likely));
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

    fn doubt(&mut self, ty: &Ty, resort: Resort) {
        if let (Ty::Infer(id), false) = (ty, self.dead) {
            let origin = self.infer.cell(*id).origin;
            self.found.doubts.push(Doubt { ty: ty.clone(), origin, span: self.here.span, resort });
        }
    }

    /// The place of the first word that never got the type that it needed.
    pub(super) fn unmet_doubt(&self) -> Option<Span> {
        let is_unmet = |doubt: &&Doubt| match &doubt.resort {
            Resort::Assumed(assumed) => self.infer.defaulted(&doubt.ty) != *assumed,
            Resort::Waited(_) => true,
        };
        self.found.doubts.iter().find(is_unmet).map(|doubt| doubt.span)
    }

    /// Turns the doubts into hints. Says whether another pass would go differently.
    pub(super) fn learn(&mut self) -> bool {
        // For each such type: its first doubt's origin, and the first guess.
        let mut undetermined: Vec<(Key, u32, Option<Ty>)> = Vec::new();
        let mut places = HashMap::default();
        for Doubt { ty, origin, resort, .. } in &self.found.doubts {
            let (Some(origin), Ty::Infer(id)) = (origin, ty) else { continue };
            match resort {
                Resort::Assumed(assumed) if self.infer.defaulted(ty) == *assumed => {}
                Resort::Waited(likely) if self.infer.is_open(ty) => {
                    let place = *places.entry(self.infer.shallow(ty)).or_insert_with(|| {
                        undetermined.push((*origin, *id, None));
                        undetermined.len() - 1
                    });
                    let likely = likely.as_ref().filter(|ty| !self.infer.is_open(ty));
                    undetermined[place].2 =
                        undetermined[place].2.take().or(likely.map(|ty| self.infer.outline(ty)));
                }
                _ => {
                    let mut outline = self.infer.outline(ty);
                    if self.infer.is_open(ty) {
                        outline = self.infer.defaulted(ty);
                    }
                    self.learnt |=
                        self.hints.types.insert(*origin, outline.clone()) != Some(outline);
                }
            }
        }
        if self.learnt {
            return true;
        }
        // The result of a word that waited may be determined once that word can be checked.
        let is_settled = |(_, id, _): &(Key, u32, _)| !self.infer.cell(*id).provisional;
        if undetermined.iter().any(is_settled) {
            undetermined.retain(is_settled);
        } else {
            undetermined.truncate(1);
        }
        for (origin, id, likely) in undetermined {
            let outline = match (likely, &self.infer.cell(id).fallback) {
                (Some(Ty::Infer(_)), Some((firm, true))) => firm.clone(),
                (Some(likely), _) => likely,
                (None, _) => self.infer.default_of(id),
            };
            self.learnt |= self.hints.types.insert(origin, outline.clone()) != Some(outline);
        }
        self.learnt
    }
}
