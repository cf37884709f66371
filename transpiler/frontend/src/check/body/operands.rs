//! Taking a word's operands off the stack.

use super::faults::operands::underflow;
use super::{Body, Step, open};
use crate::ir::{Ty, Var};

impl Body<'_> {
    /// Makes sure that each of the top `count` slots is one value, and gives the index of the lowest.
    pub fn expose(&mut self, count: usize) -> Step<usize> {
        loop {
            let start = self.stack.len().saturating_sub(count);
            let Some(open) =
                self.stack.slots()[start..].iter().rposition(|slot| slot.open.is_some())
            else {
                break;
            };
            open::take_from_open(self, start + open)?;
        }
        let missing = count.saturating_sub(self.stack.len());
        if missing > 0 && !self.stack.is_bottomless() {
            return Err(underflow(self, count));
        }
        if missing > 0 {
            let unknown = (0..missing).map(|_| self.new_var(Ty::Error)).collect();
            self.stack.make_up(unknown);
        }
        let start = self.stack.len() - count;
        self.watermark.lower_to(start);
        Ok(start)
    }

    /// The value that lies `depth` below the top.
    pub fn peek(&mut self, depth: usize) -> Step<Var> {
        let index = self.expose(depth + 1)?;
        Ok(self.stack.slots()[index].var)
    }

    /// Like `peek`, where a stack that is too short is no fault.
    pub fn try_peek(&mut self, depth: usize) -> Step<Option<Var>> {
        let is_there =
            depth < self.stack.len() || self.stack.is_bottomless() || self.stack.is_open();
        is_there.then(|| self.peek(depth)).transpose()
    }

    /// Pops values, the lowest first. Blocks among them are still only known at compile time.
    pub fn take(&mut self, count: usize) -> Step<Vec<Var>> {
        let start = self.expose(count)?;
        Ok(self.stack.take_from(start))
    }

    pub fn take_array<const N: usize>(&mut self) -> Step<[Var; N]> {
        let vars = self.take(N)?;
        Ok(std::array::from_fn(|index| vars[index]))
    }

    pub fn pop(&mut self) -> Step<Var> {
        Ok(self.take(1)?[0])
    }
}
