//! Reporting a fault, and going on after one.

use super::{Body, Flag, Halt, Kind, Step};
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Ty, Var};

impl Body<'_> {
    pub fn report(&mut self, mut diagnostic: Diagnostic) -> Halt {
        if let Some(site) = self.scope.run_site().filter(|site| *site != diagnostic.span) {
            diagnostic = diagnostic.with_note_at(site, "the block is run here");
        }
        self.findings.add([diagnostic]);
        Halt::Reported
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.here.span, message)
    }

    pub fn refuse(&mut self, message: impl Into<String>, hint: impl Into<String>) -> Halt {
        self.report(self.error(message).with_hint(hint))
    }

    pub fn warn(&mut self, lint: Lint, message: String, hint: &str) {
        let is_users = self.here.library_word.is_some() && !self.here.ignores_impls;
        if !self.scope.env().is_standard() || is_users {
            self.findings.add([Diagnostic::warning(lint, self.here.span, message).with_hint(hint)]);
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
        self.findings.go_beyond_bounds(diagnostic);
        self.needs_types()
    }

    /// Gives up on a word, which can only be checked for one set of types at a time.
    pub fn needs_types(&mut self) -> Halt {
        self.findings.raise(Flag::NeedsTypes);
        Halt::Opaque
    }

    /// Goes on after a word that could not be checked, with a stack that fits whatever follows.
    pub fn recover(&mut self, step: Step) {
        match step {
            Ok(()) => {}
            Err(Halt::Unreachable) => {
                let message = self.new_text("this code has no values to work on");
                self.emit_failure(&[message]);
            }
            Err(_) => {
                self.findings.raise_if(Flag::Broken, !self.ir.is_dead());
                self.stack.forget();
            }
        }
    }

    /// A value of this type in place of one that could not be checked, where the stack is still known.
    pub fn excuse(&mut self, halt: Halt, ty: Ty) -> Step<Var> {
        if !matches!(halt, Halt::Opaque | Halt::Early) {
            return Err(halt);
        }
        self.findings.raise_if(Flag::Broken, halt == Halt::Opaque && !self.ir.is_dead());
        Ok(self.new_var(ty))
    }

    /// A type for what a word would have given.
    pub fn stand_in(&mut self, halt: Halt) -> Ty {
        if halt == Halt::Early { self.infer.fresh(Kind::Anything, None) } else { Ty::Error }
    }
}
