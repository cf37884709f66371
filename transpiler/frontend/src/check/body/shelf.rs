//! Keeps a deep stack from making each word slow.
//!
//! A branch or a loop copies the stack. So while a body's outermost words run, all but the top of a deep
//! one is set aside. The rare word that needs more is taken back, and run again on all of it.

use super::{Body, Step};

/// How many slots stay on the stack when the others are set aside.
const KEPT: usize = 64;

impl Body<'_> {
    /// Runs one of the outermost words.
    pub(super) fn run_shallow(&mut self, word: impl Fn(&mut Self) -> Step) {
        let depth = self.stack.slots.len();
        if depth > 2 * KEPT
            && !self.stack.bottomless
            && !self.checker.notes_stacks
            && !self.stack.is_open()
        {
            self.shelf.extend(self.stack.slots.drain(..depth - KEPT));
        } else if depth < KEPT / 2 {
            let rest = self.shelf.len().saturating_sub(KEPT);
            self.stack.slots.splice(..0, self.shelf.drain(rest..));
        }
        if !self.shelf.is_empty() {
            let (checkpoint, stack, here) =
                (self.checkpoint(), self.stack.clone(), self.here.clone());
            (self.touched, self.read_whole_stack) = (stack.slots.len(), false);
            let step = word(self);
            self.recover(step);
            let had_enough = self.touched > 0 && !self.read_whole_stack;
            if had_enough && self.stack.bottomless && !self.found.flags.underflowed {
                return self.shelf.clear();
            }
            if had_enough && !self.stack.bottomless && !self.stack.is_open() {
                return;
            }
            self.roll_back(&checkpoint);
            (self.stack, self.here, self.aborted) = (stack, here, false);
            // The word was reached, or nothing would have been set aside.
            (self.exit, self.dead) = (None, false);
            self.unshelve();
        }
        let step = word(self);
        self.recover(step);
    }

    pub(super) fn unshelve(&mut self) {
        self.stack.slots.splice(..0, self.shelf.drain(..));
    }
}
