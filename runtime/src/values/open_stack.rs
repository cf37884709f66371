//! An array as the part of the stack whose depth is known only at run time.

use super::Array;
use crate::system::fail;

#[doc(hidden)]
impl<T: Clone> Array<T> {
    #[inline]
    pub fn open_pop(&mut self, at: &str) -> T {
        self.pop_last().unwrap_or_else(|| fail("stack underflow: the stack is empty", at))
    }

    #[inline]
    pub fn open_pick(&self, below: i64, at: &str) -> &T {
        match usize::try_from(below) {
            Ok(below) if below < self.len() => &self[self.len() - 1 - below],
            _ => out_of_reach("pick", below, self.len(), at),
        }
    }

    pub fn open_roll(&mut self, count: i64, times: i64, at: &str) {
        let first = usize::try_from(count).ok().and_then(|count| self.len().checked_sub(count));
        let Some(first) = first else { out_of_reach("roll", count, self.len(), at) };
        if count > 1 {
            self.make_mut()[first..].rotate_left(times.rem_euclid(count) as usize);
        }
    }
}

#[cold]
fn out_of_reach(word: &str, operand: i64, depth: usize, at: &str) -> ! {
    if operand < 0 {
        fail(&format!("`{word}` can't take the negative operand {operand}"), at);
    }
    fail(&format!("stack underflow: `{word}` of {operand} on a stack of depth {depth}"), at)
}
