//! How many levels a type has, with those inside the definitions that it names.

use super::{Adt, Head, Program, Ty};
use crate::graph;

pub struct Depths {
    /// For each definition, a bound on the levels inside it, those of its arguments aside.
    pub of_adts: Vec<usize>,
    /// How many levels each kind of type counts as.
    weight: fn(Head) -> usize,
}

impl Depths {
    pub fn new(program: &Program, weight: fn(Head) -> usize) -> Depths {
        let mentioned = |adt: &Adt| {
            let mut found = Vec::new();
            let mut note = |ty: &Ty| found.extend(ty.adt_id().map(|id| id.0 as usize));
            adt.fields().for_each(|field| field.ty.walk(&mut note));
            found
        };
        let edges: Vec<_> = program.adts.iter().map(mentioned).collect();
        let of_adts = graph::longest_paths(&edges, |index, known| {
            let fields = program.adts[index].fields();
            fields.map(|field| depth(&field.ty, known, weight)).max().unwrap_or(0)
        });
        Depths { of_adts, weight }
    }

    pub fn of(&self, ty: &Ty) -> usize {
        depth(ty, &self.of_adts, self.weight)
    }
}

fn depth(ty: &Ty, of_adts: &[usize], weight: fn(Head) -> usize) -> usize {
    let Ty::App(head, args) = ty else { return 0 };
    let inside = ty.adt_id().map_or(0, |id| of_adts[id.0 as usize]);
    let deepest = args.iter().map(|arg| depth(arg, of_adts, weight)).max().unwrap_or(0);
    inside.saturating_add(deepest).saturating_add(weight(*head))
}
