//! Leaves out the bodies that can't matter to the stacks in one part of the main file, such as the lines
//! that an editor shows. The diagnostics of such a check mean nothing.

use super::Checker;
use super::constants::{self, Value};
use super::declare::DeclBody;
use super::generics::State;
use crate::ir::{AdtKind, FnId};
use crate::source::Span;

impl Checker {
    pub fn focused_on(self, focus: Option<Span>) -> Self {
        Checker { focus, ..self }
    }

    fn is_in_focus(&self, span: Span) -> bool {
        self.focus
            .is_none_or(|it| it.file == span.file && it.start <= span.end && span.start <= it.end)
    }

    fn has_body_in_focus(&self, function: FnId) -> bool {
        let decl = self.instance(function).map(|it| &self.defs.decls[it.decl.0].body);
        matches!(decl, Some(DeclBody::Code(block)) if self.is_in_focus(block.span))
    }

    /// Checks the waiting bodies that matter, and says whether the others can be left out.
    pub(super) fn check_focus(&mut self) -> bool {
        if self.focus.is_none() {
            return false;
        }
        let mut others = Vec::new();
        while let Some(function) = self.round.waiting.pop() {
            // A specialisation may run a block of its caller's.
            let is_specialised = self.instance(function).is_some_and(|it| it.asked_by.is_some());
            if is_specialised || self.has_body_in_focus(function) {
                self.check_instance(function);
            } else {
                others.push(function);
            }
        }
        others.reverse();
        self.round.waiting = others;
        !self.needs_callers()
    }

    /// Whether some code in focus may only get its types from another body.
    fn needs_callers(&self) -> bool {
        let needs_types =
            |it: &FnId| self.state(*it) == Some(State::NeedsTypes) && self.has_body_in_focus(*it);
        let is_named_block = |state: &constants::State| match state {
            constants::State::Done(it) => {
                matches!(&it.value, Value::Block(it) if self.is_in_focus(it.block.span))
            }
            constants::State::Computing => false,
        };
        self.round.written.values().any(needs_types)
            || self.constants.values().any(is_named_block)
            || self.program.adts.iter().any(|it| it.kind == AdtKind::Code)
    }
}
