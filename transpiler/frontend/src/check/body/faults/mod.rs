//! Reporting faults.

mod habits;
mod hints;
mod operands;
mod order;
mod pictures;

pub(super) use hints::IF_HINT;
pub(super) use order::SWAP_HINT;

use crate::check::body::{Body, Halt};
use crate::check::declare::Signature;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::words::Word;
use std::rc::Rc;

/// What a message calls the word that is being checked, and what that word wants.
#[derive(Clone, Default)]
pub enum Subject {
    #[default]
    Nothing,
    Word(Word),
    Defined {
        name: Rc<str>,
        signature: Rc<Signature>,
        place: Option<Span>,
    },
}

impl Body<'_> {
    pub fn report(&mut self, mut diagnostic: Diagnostic) -> Halt {
        if let Some(site) = self.run_sites.last().filter(|site| **site != diagnostic.span) {
            diagnostic = diagnostic.with_note_at(*site, "the block is run here");
        }
        self.found.diagnostics.push(diagnostic);
        Halt::Reported
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.here.span, message)
    }

    pub fn refuse(&mut self, message: impl Into<String>, hint: impl Into<String>) -> Halt {
        self.report(self.error(message).with_hint(hint))
    }

    pub fn warn(&mut self, lint: Lint, message: String, hint: &str) {
        if !self.env.is_standard() {
            self.found
                .diagnostics
                .push(Diagnostic::warning(lint, self.here.span, message).with_hint(hint));
        }
    }

    /// Reports a fault of these types. If one has a type parameter, it may not be a fault for the
    /// types that the function is called with; if one is unknown, the fault is an earlier one's echo.
    pub fn fault(&mut self, diagnostic: Diagnostic, involved: &[Ty]) -> Halt {
        let types: Vec<Ty> = involved.iter().map(|ty| self.infer.resolve(ty)).collect();
        if types.iter().any(Ty::has_error) {
            return Halt::Opaque;
        }
        if !types.iter().any(Ty::is_generic) {
            return self.report(diagnostic);
        }
        self.found.flags.beyond.get_or_insert(diagnostic);
        self.needs_types()
    }

    /// Gives up on a word, which can only be checked for one set of types at a time.
    pub fn needs_types(&mut self) -> Halt {
        self.found.flags.needs_types = true;
        Halt::Opaque
    }

    pub fn with_origin(&self, error: Diagnostic, var: Var) -> Diagnostic {
        let span = self.info(var).span;
        if span == error.span || span == Span::default() {
            return error;
        }
        error.with_note_at(span, format!("the `{}` comes from here", self.value_text(var)))
    }
}
