//! Taking back an attempt within one pass.

use crate::check::body::{Body, Findings, Flags};

/// How far a pass had got.
pub struct Checkpoint {
    vars: usize,
    stmts: usize,
    lengths: [usize; 6],
    flags: Flags,
}

impl<'a> Body<'a> {
    pub fn checkpoint(&self) -> Checkpoint {
        let Findings { diagnostics, reaches, needs, doubts, passed_literals, stacks, flags } =
            &self.found;
        Checkpoint {
            vars: self.vars.len(),
            stmts: self.stmts.len(),
            lengths: [
                diagnostics.len(),
                reaches.len(),
                needs.len(),
                doubts.len(),
                passed_literals.len(),
                stacks.len(),
            ],
            flags: flags.clone(),
        }
    }

    /// Takes back all since the checkpoint but what it has shown about types, which still holds.
    pub fn roll_back(&mut self, to: &Checkpoint) {
        self.vars.truncate(to.vars);
        self.known.truncate(to.vars);
        self.traces.truncate(to.vars);
        self.stmts.truncate(to.stmts);
        let [diagnostics, reaches, needs, doubts, passed_literals, stacks] = to.lengths;
        self.found.diagnostics.truncate(diagnostics);
        self.found.reaches.truncate(reaches);
        self.found.needs.truncate(needs);
        self.found.doubts.truncate(doubts);
        self.found.passed_literals.truncate(passed_literals);
        self.found.stacks.truncate(stacks);
        // What has been inferred stays, and may be an error type that only this flag excuses.
        let needs_types = self.found.flags.needs_types;
        self.found.flags = Flags { needs_types, ..to.flags.clone() };
    }
}
