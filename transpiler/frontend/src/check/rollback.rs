//! Trying again.
//!
//! The checker often needs an answer before it is known: which slots a loop changes, what type later
//! words give a literal, whether a recursive function keeps to its bounds. It assumes the best, and
//! where that proves wrong it keeps the lesson and takes back the rest. Lessons only grow, so that ends.

/// State that an attempt changes.
///
/// An implementation takes its type apart with no `..`, so a new field has to be given its fate.
pub trait Rollback {
    type Snapshot;

    fn snapshot(&self) -> Self::Snapshot;

    /// Takes back all since the snapshot, apart from what was learnt.
    fn roll_back(&mut self, to: &Self::Snapshot);
}

/// Only for a list that is never changed but at its end.
impl<T> Rollback for Vec<T> {
    type Snapshot = usize;

    fn snapshot(&self) -> usize {
        self.len()
    }

    fn roll_back(&mut self, length: &usize) {
        self.truncate(*length);
    }
}

/// Makes one attempt, and takes it back if it gives nothing.
pub fn attempt<S: Rollback, T>(state: &mut S, work: impl FnOnce(&mut S) -> Option<T>) -> Option<T> {
    let snapshot = state.snapshot();
    let result = work(state);
    if result.is_none() {
        state.roll_back(&snapshot);
    }
    result
}

/// Makes attempts until one gives a result. Each is told how many came before it.
pub fn retry<S: Rollback, T>(state: &mut S, mut work: impl FnMut(&mut S, usize) -> Option<T>) -> T {
    (0..).find_map(|count| attempt(state, |state| work(state, count))).expect("counting has no end")
}
