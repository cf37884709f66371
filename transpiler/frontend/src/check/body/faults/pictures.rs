//! Types, values and stacks as messages show them.

use crate::check::body::{Known, Slot, Subject, View};
use crate::check::declare::Signature;
use crate::check::index::{StackValue, ValueForm, picture};
use crate::check::wording::shortened;
use crate::diagnostic::Diagnostic;
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::words::StdTrait;
use std::rc::Rc;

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

    /// It has no name yet.
    pub fn stack_value(self, slot: Slot) -> StackValue {
        let form = match self.ir.known(slot.var) {
            _ if slot.open.is_some() => ValueForm::Open,
            Known::Block(closure) if closure.is_lambda => ValueForm::Lambda,
            Known::Block(_) => ValueForm::Block,
            Known::Tuple(_) => ValueForm::Tuple,
            Known::BareInt { .. } => ValueForm::BareInt,
            _ => ValueForm::Plain,
        };
        let ty = match form {
            ValueForm::Open => self.infer.defaulted(&self.element_of(slot)),
            _ => self.infer.defaulted(&self.ir.info(slot.var).ty),
        };
        StackValue { ty, form, name: None }
    }

    fn slot_text(self, slot: Slot) -> String {
        self.stack_value(slot).text(self.solver.program, self.solver.params)
    }

    pub fn value_text(self, var: Var) -> String {
        self.slot_text(var.into())
    }

    pub fn types_text(self, types: &[Ty]) -> String {
        picture(types.iter().map(|ty| self.type_text(ty)), types.len())
    }

    pub fn values_text(self, values: &[Var]) -> String {
        picture(values.iter().map(|var| self.value_text(*var)), values.len())
    }

    pub fn slots_text(self, slots: &[Slot]) -> String {
        picture(slots.iter().map(|slot| self.slot_text(*slot)), slots.len())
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
