//! How many values the callers have on the stack, which `depth` counts in.

use std::cell::Cell;

thread_local! {
    static DEPTH: Cell<i64> = const { Cell::new(0) };
}

#[inline]
pub fn caller_depth() -> i64 {
    DEPTH.get()
}

#[inline]
pub fn enter_call(values: i64) {
    DEPTH.set(DEPTH.get().wrapping_add(values));
}

#[inline]
pub fn leave_call(values: i64) {
    DEPTH.set(DEPTH.get().wrapping_sub(values));
}

/// For a failure, which skips the `leave_call`s.
pub(super) fn reset(depth: i64) {
    DEPTH.set(depth);
}
