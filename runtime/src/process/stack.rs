//! A machine stack that is big enough for deep recursion.

use std::cell::Cell;
use std::ops::Range;
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{io, panic};

const WANTED: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 1 << 28 };
const LEAST: usize = 8 << 20;

/// What `stack_is_low` keeps free.
const RESERVE: usize = 1 << 20;

thread_local! {
    /// The lowest and the highest address of this thread's stack, roughly, if it is a big one.
    static BOUNDS: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    /// The address below which the stack is low.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

#[allow(dead_code, reason = "only some platforms have a handler for stack overflow")]
pub(crate) fn bounds() -> Range<usize> {
    let (low, high) = BOUNDS.get();
    low..high
}

/// Runs `work` on a new thread with a stack of 1 GiB, or as much as the system grants. Memory is
/// used only as far as the stack gets. A panic passes through.
pub fn with_big_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut work = Some(work);
    let mut size = WANTED;
    while size >= LEAST {
        let outcome = thread::scope(|scope| {
            let started = spawn(scope, size, || work.take().map(|work| work()));
            started.ok()?.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        if let Some(result) = outcome {
            return result;
        }
        size /= 2;
    }
    work.expect("no thread has started")()
}

/// Starts a thread with such a stack, unless the system refuses.
pub(crate) fn help<'scope>(scope: &'scope Scope<'scope, '_>, work: impl FnOnce() + Send + 'scope) {
    _ = spawn(scope, WANTED, work);
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    size: usize,
    work: impl FnOnce() -> T + Send + 'scope,
) -> io::Result<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().name("sl".to_owned()).stack_size(size).spawn_scoped(scope, move || {
        let top = stack_pointer();
        BOUNDS.set((top.saturating_sub(size), top));
        with_stack(size, work)
    })
}

/// Runs `work` on this thread, which has `size` bytes of stack left.
pub fn with_stack<T>(size: usize, work: impl FnOnce() -> T) -> T {
    let outer = LIMIT.replace(stack_pointer().saturating_sub(size - RESERVE.min(size / 4)));
    let result = work();
    LIMIT.set(outer);
    result
}

/// Whether the stack is nearly used up. Where its size is not known, it is `false`.
#[inline(always)]
pub fn stack_is_low() -> bool {
    stack_pointer() < LIMIT.get()
}

pub const OVERFLOW: &str = "stack overflow: the recursion is endless or too deep";

/// A function that holds one has work left after each call, so the optimiser can't turn its endless recursion
/// into an endless loop. It costs no instruction.
pub struct Frame;

impl Drop for Frame {
    #[inline(always)]
    fn drop(&mut self) {
        std::hint::black_box(());
    }
}
