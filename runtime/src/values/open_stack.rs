//! An array as the part of the stack whose depth is known only at run time.

use super::Array;
use crate::process::Fault;

#[doc(hidden)]
impl<T: Clone> Array<T> {
    fallible! {
        #[inline]
        pub fn open_pop / checked_open_pop(&mut self) -> T {
            self.pop_last().ok_or_else(|| fault!("stack underflow: the stack is empty"))
        }

        #[inline]
        pub fn open_pick / checked_open_pick(&self, below: i64) -> &T {
            match usize::try_from(below) {
                Ok(below) if below < self.len() => Ok(&self[self.len() - 1 - below]),
                _ => Err(out_of_reach("pick", below, self.len())),
            }
        }

        pub fn open_roll / checked_open_roll(&mut self, count: i64, times: i64) -> () {
            let first = usize::try_from(count).ok().and_then(|count| self.len().checked_sub(count));
            let first = first.ok_or_else(|| out_of_reach("roll", count, self.len()))?;
            if count > 1 {
                self.make_mut()[first..].rotate_left(times.rem_euclid(count) as usize);
            }
            Ok(())
        }
    }
}

fn out_of_reach(word: &str, operand: i64, depth: usize) -> Fault {
    if operand < 0 {
        return fault!("`{word}` can't take the negative operand {operand}");
    }
    fault!("stack underflow: `{word}` of {operand} on a stack of depth {depth}")
}
