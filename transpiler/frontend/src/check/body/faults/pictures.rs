//! Types, values and stacks as messages show them.

use crate::check::body::{Known, Slot, Subject, View};
use crate::check::declare::Signature;
use crate::check::wording::shortened;
use crate::diagnostic::Diagnostic;
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::words::StdTrait;
use std::rc::Rc;

/// How many values a picture of the stack shows.
pub const SLOTS_SHOWN: usize = 12;

/// The top types of `depth`, from the bottom to the top.
fn picture(types: impl DoubleEndedIterator<Item = String>, depth: usize) -> String {
    let hidden = depth.saturating_sub(SLOTS_SHOWN);
    let mut shown: Vec<String> = types.rev().take(SLOTS_SHOWN).collect();
    shown.extend((hidden > 0).then(|| format!("({hidden} more)")));
    shown.reverse();
    shown.join(" ")
}

impl View<'_> {
    pub fn with_origin(self, error: Diagnostic, var: Var) -> Diagnostic {
        let span = self.ir.info(var).span;
        if span == error.span || span == Span::default() {
            return error;
        }
        error.with_note_at(span, format!("the `{}` comes from here", self.value_text(var)))
    }

    /// A literal whose type is still open goes by its default type.
    pub fn type_text(self, ty: &Ty) -> String {
        shortened(self.solver.program.type_name(&self.infer.defaulted(ty), self.solver.params))
    }

    pub fn value_text(self, var: Var) -> String {
        match self.ir.known(var) {
            Known::Block(closure) if closure.is_lambda => "Callable".into(),
            Known::Block(_) => "TokenString".into(),
            Known::Tuple(_) => "TypeTuple".into(),
            _ => self.type_text(&self.ir.info(var).ty),
        }
    }

    pub fn types_text(self, types: &[Ty]) -> String {
        picture(types.iter().map(|ty| self.type_text(ty)), types.len())
    }

    pub fn values_text(self, values: &[Var]) -> String {
        picture(values.iter().map(|var| self.value_text(*var)), values.len())
    }

    pub fn slots_text(self, slots: &[Slot]) -> String {
        self.top_text(slots, slots.len())
    }

    /// For the top slots of a stack that has `depth` in all.
    pub fn top_text(self, slots: &[Slot], depth: usize) -> String {
        let text = |slot: &Slot| match slot.open {
            Some(_) => format!("{}…", self.type_text(&self.element_of(*slot))),
            None => self.value_text(slot.var),
        };
        picture(slots.iter().map(text), depth)
    }

    pub fn subject_signature(self) -> Rc<Signature> {
        match self.here.subject.clone() {
            Subject::Nothing | Subject::Named(_) => Rc::default(),
            Subject::Word(word) => self.resolver().effect(self.here.library_word.unwrap_or(word)),
            Subject::Defined { signature, .. } => signature,
        }
    }

    pub fn wanted_text(self) -> String {
        let signature = self.subject_signature();
        let mut params = signature.params.clone();
        for param in &mut params {
            let Some(bound) = param
                .bounds
                .first()
                .filter(|it| !it.id.standard().is_some_and(StdTrait::is_hidden))
            else {
                continue;
            };
            let name = &self.solver.program[bound.id].name;
            param.name = if &*param.name == "Self" || param.name == *name {
                name.clone()
            } else {
                format!("{}:{name}", param.name).into()
            };
        }
        picture(
            signature.inputs.iter().map(|ty| self.solver.program.type_name(ty, &params)),
            signature.inputs.len(),
        )
    }
}
