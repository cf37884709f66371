//! Pointers: cells that their copies share.

use crate::memory::Link;
use crate::process::Fault;
use std::cell::RefCell;
use std::fmt;

/// SL's `ptr<T>`. Its clones share one cell, and only they are equal to it.
pub struct Ptr<T>(Link<RefCell<Option<T>>>);

impl<T> Ptr<T> {
    /// The word `alloc`.
    #[inline]
    pub fn new(value: T) -> Self {
        Ptr(Link::new(RefCell::new(Some(value))))
    }

    /// The value in the cell, unless it has been freed.
    #[inline]
    pub fn get(&self) -> Option<T>
    where
        T: Clone,
    {
        self.0.borrow().clone()
    }
}

#[doc(hidden)]
impl<T> Ptr<T> {
    /// `new`, for a value that borrows nothing. A chain of these cells drops on a bounded stack even
    /// if it leads through arrays or maps.
    #[inline]
    pub fn alloc(value: T) -> Self
    where
        T: 'static,
    {
        Ptr(Link::new_static(RefCell::new(Some(value))))
    }

    /// A cell to `fill` later, with a value that may point back to it.
    pub fn freed() -> Self
    where
        T: 'static,
    {
        Ptr(Link::new_static(RefCell::new(None)))
    }

    pub fn fill(&self, value: T) {
        self.0.replace(Some(value));
    }

    fallible! {
        /// A `deref` that moves the value out. The cell counts as freed until `fill` is called.
        #[inline]
        pub fn take / checked_take(&self) -> T {
            self.0.take().ok_or_else(freed)
        }

        #[inline]
        pub fn store / checked_store(&self, value: T) -> () {
            if self.is_freed() {
                return Err(fault!("`store` through a pointer after `free`"));
            }
            self.fill(value);
            Ok(())
        }

        #[inline]
        pub fn free / checked_free(&self) -> () {
            self.0.take().map(drop).ok_or_else(|| fault!("a second `free` of a pointer"))
        }
    }

    #[inline]
    pub fn is_freed(&self) -> bool {
        self.0.borrow().is_none()
    }

    /// What tells this cell from all others that exist.
    #[inline]
    pub fn address(&self) -> usize {
        self.0.as_ptr().addr()
    }
}

#[doc(hidden)]
impl<T: Clone> Ptr<T> {
    fallible! {
        /// The word `deref`.
        #[inline]
        pub fn load / checked_load(&self) -> T {
            self.get().ok_or_else(freed)
        }
    }
}

fn freed() -> Fault {
    fault!("`deref` of a pointer after `free`")
}

impl<T> Clone for Ptr<T> {
    #[inline]
    fn clone(&self) -> Self {
        Ptr(self.0.clone())
    }
}

impl<T> PartialEq for Ptr<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl<T> Eq for Ptr<T> {}

impl<T> fmt::Debug for Ptr<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<ptr>")
    }
}
