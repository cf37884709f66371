//! The counted cell behind a pointer. A chain of any length drops on a bounded stack.
//!
//! Unlike the value of a `Shared`, a cell's may borrow, and then its drop can't be put off to just
//! any later time. So such a drop waits only for that of a cell whose value it is a part of.

use super::Shared;
use super::teardown::{self, Job};
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, Range};
use std::ptr::{self, NonNull};

pub(crate) struct Link<T>(ManuallyDrop<Shared<Content<T>>>);

struct Content<T> {
    /// Whether `T` is known to be `'static`.
    is_static: bool,
    value: T,
}

impl<T> Link<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        // SAFETY: `drop` doesn't drop the last `Shared` of a value that may borrow.
        Link(ManuallyDrop::new(unsafe { Shared::borrowing(Content { is_static: false, value }) }))
    }

    #[inline]
    pub fn new_static(value: T) -> Self
    where
        T: 'static,
    {
        Link(ManuallyDrop::new(Shared::new(Content { is_static: true, value })))
    }
}

impl<T> Deref for Link<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T> Clone for Link<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Link(self.0.clone())
    }
}

impl<T> Unpin for Link<T> {}

impl<T> Drop for Link<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the `Shared` isn't used again, and is dropped only as `Shared::borrowing` allows.
        unsafe {
            if !Shared::is_unique(&self.0) || self.0.is_static || !mem::needs_drop::<T>() {
                return ManuallyDrop::drop(&mut self.0);
            }
            let size = Shared::<Content<T>>::LAYOUT.size();
            let job = Shared::into_job(ManuallyDrop::take(&mut self.0));
            release(ptr::from_mut(self).addr(), (job, size));
        }
    }
}

/// The drop of a cell, and the cell's size.
type Doomed = (Job, usize);

/// A cell that is being dropped, in a chain of cells that each hold the link to the next.
struct Holder<'a> {
    addresses: Range<usize>,
    depth: u32,
    /// What the chain's first cell has yet to drop.
    waiting: &'a Waiting,
}

thread_local! {
    /// The innermost one. It has no destructor, so it can be used from the destructors of others.
    static HOLDER: Cell<Option<NonNull<Holder<'static>>>> = const { Cell::new(None) };
}

/// # Safety
/// The cell's last link lay at this address, and the job may be done now.
unsafe fn release(link: usize, cell: Doomed) {
    // SAFETY: a holder is there only while `destroy` keeps it alive.
    let holder = HOLDER.get().map(|holder| unsafe { holder.as_ref() });
    match holder.filter(|holder| holder.addresses.contains(&link)) {
        // The link is a part of the holder's value, so it borrows only what that value does, and so
        // on up to the chain's first cell. This takes it that no value borrows from itself, which
        // only other `unsafe` code can arrange.
        Some(holder) if holder.depth >= teardown::MAX_DEPTH => {
            holder.waiting.0.borrow_mut().push(cell)
        }
        // SAFETY: as the caller promises.
        Some(holder) => unsafe { destroy(cell, holder.depth + 1, holder.waiting) },
        // SAFETY: likewise.
        None => unsafe { destroy(cell, 0, &Waiting::default()) },
    }
}

/// # Safety
/// The job may be done now, and all that the cell's type borrows outlives `waiting`.
unsafe fn destroy(((node, destroy), size): Doomed, depth: u32, waiting: &Waiting) {
    struct Restore(Option<NonNull<Holder<'static>>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            HOLDER.set(self.0);
        }
    }

    let start = node.addr().get();
    let holder = Holder { addresses: start..start + size, depth, waiting };
    let _restore = Restore(HOLDER.replace(Some(NonNull::from(&holder).cast())));
    // SAFETY: as the caller promises.
    unsafe { destroy(node) }
}

/// Dropping it drops the cells, also after a destructor has panicked.
#[derive(Default)]
struct Waiting(RefCell<Vec<Doomed>>);

impl Drop for Waiting {
    fn drop(&mut self) {
        teardown::drain(&|| self.0.borrow_mut().pop(), &|cell| {
            // SAFETY: the drop of the chain's first cell hasn't returned, and each is taken once.
            unsafe { destroy(cell, 0, self) }
        });
    }
}
