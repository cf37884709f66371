//! How a value's owners are counted, which depends on who else may see the value.

// For an executable that calls no Rust code, `slc` names the other module in this line.
pub(crate) use self::embedded::{Count, Guarded, IS_EMBEDDED, Mark, spans_threads};

pub use self::embedded::keep_to_one_thread;

/// Only leaked values can make a count grow beyond this.
const MOST: usize = isize::MAX as usize;

/// Inside a Rust program, which may send values to other threads.
#[allow(dead_code, reason = "one of the two is used")]
mod embedded {
    use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
    use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::sync::{Mutex, OnceLock, PoisonError};

    pub const IS_EMBEDDED: bool = true;

    static SPANS_THREADS: AtomicBool = AtomicBool::new(true);

    /// Spares the interpreter the cost of atomic counts.
    ///
    /// # Safety
    /// From now on, no value of this crate is used by another thread than the one that made it.
    #[allow(clippy::missing_safety_doc, reason = "a standalone file has plain comments")]
    pub unsafe fn keep_to_one_thread() {
        SPANS_THREADS.store(false, Relaxed);
    }

    #[inline(always)]
    pub fn spans_threads() -> bool {
        SPANS_THREADS.load(Relaxed)
    }

    pub struct Count(AtomicUsize);

    impl Count {
        #[inline(always)]
        pub const fn new(owners: usize) -> Count {
            Count(AtomicUsize::new(owners))
        }

        /// All that the owners who have left did to the value happens before this returns.
        #[inline(always)]
        pub fn get(&self) -> usize {
            self.0.load(Acquire)
        }

        #[inline(always)]
        pub fn join(&self) {
            let before = if spans_threads() {
                self.0.fetch_add(1, Relaxed)
            } else {
                let before = self.0.load(Relaxed);
                self.0.store(before + 1, Relaxed);
                before
            };
            if before > super::MOST {
                std::process::abort();
            }
        }

        /// Says whether the caller was the last owner.
        #[inline(always)]
        pub fn leave(&self) -> bool {
            match self.get() {
                1 => true,
                _ if spans_threads() => self.0.fetch_sub(1, AcqRel) == 1,
                count => {
                    self.0.store(count - 1, Relaxed);
                    false
                }
            }
        }

        /// Like `leave`, but the last owner stays.
        pub fn leave_unless_last(&self) -> bool {
            self.0.fetch_update(AcqRel, Acquire, |count| (count > 1).then(|| count - 1)).is_err()
        }
    }

    /// An address that the owners of a block compete to move on. Nothing is published through it.
    pub struct Mark(AtomicUsize);

    impl Mark {
        #[inline(always)]
        pub const fn new(address: usize) -> Mark {
            Mark(AtomicUsize::new(address))
        }

        #[inline(always)]
        pub fn get(&self) -> usize {
            self.0.load(Relaxed)
        }

        #[inline(always)]
        pub fn set(&self, address: usize) {
            self.0.store(address, Relaxed);
        }

        /// Says whether it stood at `from`.
        #[inline(always)]
        pub fn advance(&self, from: usize, to: usize) -> bool {
            self.0.compare_exchange(from, to, Relaxed, Relaxed).is_ok()
        }
    }

    /// A value that is made when it is first needed, and changes behind a shared reference.
    #[derive(Default)]
    pub struct Guarded<T>(OnceLock<Box<Mutex<T>>>);

    impl<T: Default> Guarded<T> {
        #[inline(always)]
        pub fn is_made(&self) -> bool {
            self.0.get().is_some()
        }

        pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
            let value = self.0.get_or_init(Box::default);
            work(&mut value.lock().unwrap_or_else(PoisonError::into_inner))
        }
    }
}

/// The same for a program that is all SL. These types aren't `Sync`, so no value is `Send`.
#[allow(dead_code, reason = "one of the two is used")]
mod alone {
    use std::cell::{Cell, OnceCell, RefCell};

    pub const IS_EMBEDDED: bool = false;

    #[inline(always)]
    pub fn spans_threads() -> bool {
        false
    }

    pub struct Count(Cell<usize>);

    impl Count {
        #[inline(always)]
        pub const fn new(owners: usize) -> Count {
            Count(Cell::new(owners))
        }

        #[inline(always)]
        pub fn get(&self) -> usize {
            self.0.get()
        }

        #[inline(always)]
        pub fn join(&self) {
            self.0.set(self.get().checked_add(1).unwrap_or_else(|| std::process::abort()));
        }

        #[inline(always)]
        pub fn leave(&self) -> bool {
            let count = self.get();
            if count != 1 {
                self.0.set(count - 1);
            }
            count == 1
        }

        pub fn leave_unless_last(&self) -> bool {
            self.leave()
        }
    }

    pub struct Mark(Cell<usize>);

    impl Mark {
        #[inline(always)]
        pub const fn new(address: usize) -> Mark {
            Mark(Cell::new(address))
        }

        #[inline(always)]
        pub fn get(&self) -> usize {
            self.0.get()
        }

        #[inline(always)]
        pub fn set(&self, address: usize) {
            self.0.set(address);
        }

        #[inline(always)]
        pub fn advance(&self, from: usize, to: usize) -> bool {
            self.get() == from && self.0.replace(to) == from
        }
    }

    #[derive(Default)]
    pub struct Guarded<T>(OnceCell<Box<RefCell<T>>>);

    impl<T: Default> Guarded<T> {
        #[inline(always)]
        pub fn is_made(&self) -> bool {
            self.0.get().is_some()
        }

        pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
            work(&mut self.0.get_or_init(Box::default).borrow_mut())
        }
    }
}
