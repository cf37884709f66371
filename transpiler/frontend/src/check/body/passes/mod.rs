//! Checks a body until nothing more is learnt about it.

mod checkpoint;
mod doubts;
mod finish;

pub(super) use doubts::{Doubt, Hints};

use crate::check::Checker;
use crate::check::body::{Body, Closure, Goal};
use crate::check::generics::Need;
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Ty, Var};
use crate::limits;
use std::rc::Rc;

#[derive(Default)]
pub struct Outcome {
    /// Whether the function has its IR.
    pub is_sound: bool,
    pub has_errors: bool,
    pub needs_types: bool,
    pub beyond: Option<Diagnostic>,
    pub needs: Vec<Need>,
    /// What each parameter of the signature stands for, now that the body has decided its own.
    pub decided: Vec<Ty>,
    pub underflowed: bool,
    /// The value of a constant that is a block.
    pub block: Option<Rc<Closure>>,
    pub words: usize,
}

/// What a goal's code ends with.
#[derive(Default)]
pub struct Ending {
    pub values: Vec<Var>,
    pub types: Vec<Ty>,
    pub decided: Vec<Ty>,
    pub block: Option<Rc<Closure>>,
}

impl Checker {
    pub(in crate::check) fn check_body(&mut self, function: FnId, goal: &Goal) -> Outcome {
        let span = self.program[function].span;
        if self.round.nesting >= limits::DEPENDENCY_DEPTH {
            let message = format!(
                "more than {} definitions wait for each other here",
                limits::DEPENDENCY_DEPTH
            );
            let error =
                Diagnostic::error(span, message).with_hint("define each one before its users");
            self.record(function).diagnostics = vec![error];
            return Outcome { has_errors: true, ..Outcome::default() };
        }
        self.round.nesting += 1;
        let mut hints = Hints::default();
        let mut passes = 1..limits::PASSES;
        let outcome = loop {
            let mut body = Body::new(self, &mut hints, function);
            let ending = body.run_goal(goal);
            if body.aborted || !body.learn() || passes.next().is_none() {
                break body.finish(ending);
            }
        };
        self.round.nesting -= 1;
        outcome
    }
}
