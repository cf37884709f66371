//! What words needed before it was known, and what the next pass over the body learns from that.

use super::infer::{Infer, Key, Kind};
use crate::check::generics::Provenance;
use crate::collections::HashMap;
use crate::ir::Ty;
use crate::source::Span;
use std::collections::BTreeMap;

/// What earlier attempts have shown about one loop.
#[derive(Clone, Default, PartialEq)]
pub struct LoopPlan {
    /// The slots that a pass may change, counted from the top, each with whether it has to be `Any`.
    pub carried: BTreeMap<usize, bool>,
    pub open: Option<OpenPlan>,
    pub underflow: Underflow,
    /// For an array word: its block changes what lies below or may return, so it is no stage.
    pub has_state: bool,
}

/// What it means that the first pass takes more values than there are.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Underflow {
    #[default]
    NotSeen,
    /// The loop shrinks the stack, where running out is a run-time error. It may have no passes.
    AtRunTime,
    Fault,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct OpenPlan {
    /// How many slots from the top become the open part.
    pub slots: usize,
    pub is_mixed: bool,
    pub shrinks: bool,
}

/// A type that a word needed before it was known.
pub struct Obligation {
    pub ty: Ty,
    pub origin: Option<Key>,
    pub span: Span,
    pub status: Status,
}

pub enum Status {
    /// The word went on with this type.
    Assumed(Ty),
    /// The word gave up. If nothing determines the type, this is a likely one.
    Stalled(Option<Ty>),
}

impl Obligation {
    pub fn is_unmet(&self, infer: &Infer) -> bool {
        !matches!(&self.status, Status::Assumed(it) if infer.defaulted(&self.ty) == *it)
    }
}

/// What earlier passes have learnt, by the place in the body. The types are outlines.
#[derive(Default)]
pub struct Hints {
    /// What the type that is unknown at a place turns out to be.
    types: HashMap<Key, Ty>,
    /// What an integer literal has to become at a place.
    conversions: HashMap<Key, Ty>,
    loops: HashMap<Key, LoopPlan>,
    /// What comes back to each value that a loop carries.
    provenances: HashMap<Key, Provenance>,
    has_news: bool,
}

impl Hints {
    /// Whether another pass would go differently.
    pub fn has_news(&self) -> bool {
        self.has_news
    }

    pub fn ask_for_another_pass(&mut self) {
        self.has_news = true;
    }

    pub fn start_pass(&mut self) {
        self.has_news = false;
    }

    /// A new unknown type, or what an earlier pass found it to be.
    pub fn fresh_at(&self, infer: &mut Infer, kind: Kind, key: Key) -> Ty {
        match self.types.get(&key) {
            Some(Ty::Infer(kind)) => infer.fresh(Kind::ALL[*kind as usize], Some(key)),
            Some(outline) => self.fill_in(infer, outline, key),
            None => infer.fresh(kind, Some(key)),
        }
    }

    /// A type of this pass that has the outline.
    fn fill_in(&self, infer: &mut Infer, outline: &Ty, key: Key) -> Ty {
        match outline {
            Ty::Infer(kind) => self.fresh_at(infer, Kind::ALL[*kind as usize], key.with(0)),
            Ty::App(head, args) => {
                let part = |(arg, index)| self.fill_in(infer, arg, key.with(index));
                Ty::App(*head, args.iter().zip(1..).map(part).collect())
            }
            known => known.clone(),
        }
    }

    pub fn converts(&self, place: Key) -> bool {
        self.conversions.contains_key(&place)
    }

    /// The type that an integer literal becomes at a place that `converts`.
    pub fn conversion(&self, infer: &mut Infer, place: Key) -> Ty {
        self.fill_in(infer, &self.conversions[&place], place)
    }

    pub fn convert(&mut self, place: Key, outline: Ty) {
        self.conversions.insert(place, outline);
    }

    pub fn conversion_count(&self) -> usize {
        self.conversions.len()
    }

    pub fn plan(&mut self, place: Key) -> &mut LoopPlan {
        self.loops.entry(place).or_default()
    }

    pub fn provenance(&self, place: Key) -> Option<&Provenance> {
        self.provenances.get(&place)
    }

    pub fn add_provenance(&mut self, place: Key, provenance: &Provenance) {
        self.provenances.entry(place).or_default().merge(provenance);
        self.has_news = true;
    }

    fn set_type(&mut self, place: Key, outline: Ty) {
        self.has_news |= self.types.insert(place, outline.clone()) != Some(outline);
    }

    /// Takes in what became of a pass's obligations.
    pub fn learn(&mut self, obligations: &[Obligation], infer: &Infer) {
        // For each type that stayed open: its first obligation's origin, and the first guess.
        let mut undetermined: Vec<(Key, u32, Option<Ty>)> = Vec::new();
        let mut places = HashMap::default();
        for Obligation { ty, origin, status, .. } in
            obligations.iter().filter(|it| it.is_unmet(infer))
        {
            let (Some(origin), Ty::Infer(id)) = (*origin, ty) else { continue };
            match status {
                Status::Stalled(likely) if infer.is_open(ty) => {
                    let place = *places.entry(infer.shallow(ty)).or_insert_with(|| {
                        undetermined.push((origin, *id, None));
                        undetermined.len() - 1
                    });
                    let likely = likely.as_ref().filter(|ty| !infer.is_open(ty));
                    undetermined[place].2 =
                        undetermined[place].2.take().or(likely.map(|ty| infer.outline(ty)));
                }
                _ if infer.is_open(ty) => self.set_type(origin, infer.defaulted(ty)),
                _ => self.set_type(origin, infer.outline(ty)),
            }
        }
        if self.has_news {
            return;
        }
        // The result of a word that stalled may be determined once that word can be checked.
        let is_settled = |(_, id, _): &(Key, u32, _)| !infer.is_provisional(*id);
        if undetermined.iter().any(is_settled) {
            undetermined.retain(is_settled);
        } else {
            undetermined.truncate(1);
        }
        for (origin, id, likely) in undetermined {
            self.set_type(origin, infer.best_guess(id, likely));
        }
    }
}
