//! Drops deep structures on a bounded stack: by recursion down to some depth, then from a work list.

use std::cell::Cell;
use std::mem::{self, ManuallyDrop};
use std::ptr::NonNull;

pub(super) const MAX_DEPTH: u32 = 128;

/// A node, and the function that drops it.
pub(super) type Job = (NonNull<u8>, unsafe fn(NonNull<u8>));

thread_local! {
    // These have no destructor, so they can still be used from the destructors of others.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    /// `Some` while a frame further up is working through the list.
    static JOBS: ManuallyDrop<Cell<Option<Vec<Job>>>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// Puts the depth back, also when a destructor panics.
struct RestoreDepth(u32);

impl Drop for RestoreDepth {
    #[inline(always)]
    fn drop(&mut self) {
        DEPTH.with(|depth| depth.set(self.0));
    }
}

/// Calls `destroy(node)`, now or before the outermost drop in progress returns.
///
/// # Safety
/// That call must be sound at any later time on this thread.
#[inline(always)]
pub(super) unsafe fn run(node: NonNull<u8>, destroy: unsafe fn(NonNull<u8>)) {
    let depth = DEPTH.with(Cell::get);
    if depth >= MAX_DEPTH {
        return work_through((node, destroy));
    }
    DEPTH.with(|cell| cell.set(depth + 1));
    let _restore = RestoreDepth(depth);
    // SAFETY: as the caller promises.
    unsafe { destroy(node) }
}

struct CloseList;

impl Drop for CloseList {
    fn drop(&mut self) {
        JOBS.with(|jobs| jobs.take());
    }
}

fn with_list<R>(change: impl FnOnce(&mut Vec<Job>) -> R) -> Option<R> {
    JOBS.with(|jobs| {
        let mut list = jobs.take()?;
        let result = change(&mut list);
        jobs.set(Some(list));
        Some(result)
    })
}

#[cold]
fn work_through(first: Job) {
    if with_list(|list| list.push(first)).is_some() {
        return;
    }
    JOBS.with(|jobs| jobs.set(Some(vec![first])));
    let _close = CloseList;
    finish_waiting();
}

/// Does the drops that have been put off.
pub(super) fn finish_waiting() {
    let _restore = RestoreDepth(DEPTH.replace(0));
    // SAFETY: each job comes from `run`, and is taken once.
    drain(&|| with_list(Vec::pop).flatten(), &|(node, destroy)| unsafe { destroy(node) });
}

/// Does jobs until there is no next. As in the drop of a `Vec`, one panic doesn't spare the rest.
pub(super) fn drain<J>(next: &impl Fn() -> Option<J>, work: &impl Fn(J)) {
    struct OnUnwind<F: Fn()>(F);

    impl<F: Fn()> Drop for OnUnwind<F> {
        fn drop(&mut self) {
            self.0();
        }
    }

    let work_through = || std::iter::from_fn(next).for_each(work);
    let rest = OnUnwind(work_through);
    work_through();
    mem::forget(rest);
}
