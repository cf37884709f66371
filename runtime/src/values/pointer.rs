//! Pointers: cells that their copies share.

use crate::memory::Link;
use crate::system::fail;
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

    /// The word `deref`.
    #[inline]
    pub fn load(&self, at: &str) -> T
    where
        T: Clone,
    {
        present(self.get(), at)
    }

    /// A `deref` that moves the value out. The cell counts as freed until `fill` is called.
    #[inline]
    pub fn take(&self, at: &str) -> T {
        present(self.0.take(), at)
    }

    #[inline]
    pub fn store(&self, value: T, at: &str) {
        if self.is_freed() {
            fail("`store` through a pointer after `free`", at);
        }
        self.0.replace(Some(value));
    }

    #[inline]
    pub fn free(&self, at: &str) {
        if self.0.take().is_none() {
            fail("a second `free` of a pointer", at);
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

#[inline]
fn present<T>(value: Option<T>, at: &str) -> T {
    value.unwrap_or_else(|| fail("`deref` of a pointer after `free`", at))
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
