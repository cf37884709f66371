//! Refuses types whose values are too wide or too deep for rustc, as doubling soon makes them.

use crate::collections::HashMap;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, Depths, Program, Ty};
use crate::limits;

/// How many plain values a type holds side by side: `fixed`, and so many of each parameter.
#[derive(Clone, Default)]
struct Width {
    fixed: usize,
    per_param: Vec<usize>,
}

struct Widths<'a> {
    program: &'a Program,
    known: HashMap<AdtId, Width>,
}

impl Widths<'_> {
    fn of_adt(&mut self, id: AdtId) -> Width {
        if let Some(width) = self.known.get(&id) {
            return width.clone();
        }
        // A type holds itself through a pointer.
        self.known.insert(id, Width { fixed: 1, per_param: Vec::new() });
        let adt = &self.program[id];
        let empty = Width { fixed: 0, per_param: vec![0; adt.params.len()] };
        let mut widest = empty.clone();
        for variant in &adt.variants {
            let mut width = empty.clone();
            variant.fields.iter().for_each(|field| self.add(&field.ty, 1, &mut width));
            widest.fixed = widest.fixed.max(width.fixed);
            widest
                .per_param
                .iter_mut()
                .zip(width.per_param)
                .for_each(|(most, it)| *most = it.max(*most));
        }
        self.known.insert(id, widest.clone());
        widest
    }

    fn add(&mut self, ty: &Ty, times: usize, sum: &mut Width) {
        let inner =
            ty.adt_id().map_or(Width { fixed: 1, per_param: Vec::new() }, |id| self.of_adt(id));
        let total = match ty {
            Ty::Param(index) => sum.per_param.get_mut(*index as usize).unwrap_or(&mut sum.fixed),
            _ => &mut sum.fixed,
        };
        *total = total.saturating_add(inner.fixed.max(1).saturating_mul(times));
        for (arg, count) in ty.args().iter().zip(inner.per_param) {
            self.add(arg, count.saturating_mul(times), sum);
        }
    }
}

/// The error for the first such type among the definitions.
pub(super) fn oversized_type(program: &Program) -> Option<Diagnostic> {
    too_deep(program).or_else(|| too_wide(program))
}

fn too_deep(program: &Program) -> Option<Diagnostic> {
    let depths = Depths::new(program, |_| 1).of_adts;
    let adt = &program.adts[depths.iter().position(|depth| *depth > limits::TYPE_DEPTH)?];
    let message = format!(
        "a `{}` would hold more than {} levels of other types",
        adt.name,
        limits::TYPE_DEPTH
    );
    Some(Diagnostic::error(adt.span, message))
}

fn too_wide(program: &Program) -> Option<Diagnostic> {
    let mut widths = Widths { program, known: HashMap::default() };
    let adt = (0..program.adts.len() as u32).map(AdtId).find(|id| {
        let width = widths.of_adt(*id);
        width.per_param.iter().fold(width.fixed, |sum, it| sum.saturating_add(*it))
            > limits::TYPE_WIDTH
    })?;
    let adt = &program[adt];
    let message =
        format!("a `{}` would hold more than {} values side by side", adt.name, limits::TYPE_WIDTH);
    Some(Diagnostic::error(adt.span, message).with_hint("keep many values in an array"))
}
