//! Types, values and stacks as messages show them.

use super::Subject;
use crate::check::body::stack::Slot;
use crate::check::body::{Body, Known};
use crate::check::declare::Signature;
use crate::check::wording::shortened;
use crate::ir::{Ty, Var};
use crate::words::StdTrait;
use std::rc::Rc;

/// How many values a picture of the stack shows.
const SLOTS_SHOWN: usize = 12;

impl Body<'_> {
    /// A literal whose type is still open goes by its default type.
    pub fn type_text(&self, ty: &Ty) -> String {
        shortened(self.checker.program.type_name(&self.infer.defaulted(ty), &self.params))
    }

    pub fn value_text(&self, var: Var) -> String {
        match self.known(var) {
            Known::Block(closure) if closure.is_lambda => "Callable".into(),
            Known::Block(_) => "TokenString".into(),
            Known::Tuple(_) => "TypeTuple".into(),
            _ => self.type_text(&self.info(var).ty),
        }
    }

    pub fn types_text(&self, types: &[Ty]) -> String {
        picture(types.iter().map(|ty| self.type_text(ty)))
    }

    pub fn values_text(&self, values: &[Var]) -> String {
        picture(values.iter().map(|var| self.value_text(*var)))
    }

    pub fn slots_text(&self, slots: &[Slot]) -> String {
        picture(slots.iter().map(|slot| match slot.open {
            Some(_) => format!("{}…", self.type_text(&self.element_of(*slot))),
            None => self.value_text(slot.var),
        }))
    }

    pub fn subject_name(&self) -> &str {
        match &self.here.subject {
            Subject::Nothing => "this",
            Subject::Word(word) => word.name(),
            Subject::Defined { name, .. } => name,
        }
    }

    pub(super) fn subject_signature(&mut self) -> Rc<Signature> {
        match self.here.subject.clone() {
            Subject::Nothing => Rc::default(),
            Subject::Word(word) => self.resolver().effect(word),
            Subject::Defined { signature, .. } => signature,
        }
    }

    pub(super) fn wanted_text(&mut self) -> String {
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
            let name = &self.checker.program[bound.id].name;
            param.name = if &*param.name == "Self" || param.name == *name {
                name.clone()
            } else {
                format!("{}:{name}", param.name).into()
            };
        }
        picture(signature.inputs.iter().map(|ty| self.checker.program.type_name(ty, &params)))
    }
}

/// Types from the bottom to the top.
fn picture(types: impl ExactSizeIterator<Item = String> + DoubleEndedIterator) -> String {
    let hidden = types.len().saturating_sub(SLOTS_SHOWN);
    let mut shown: Vec<String> = types.rev().take(SLOTS_SHOWN).collect();
    shown.extend((hidden > 0).then(|| format!("({hidden} more)")));
    shown.reverse();
    shown.join(" ")
}
