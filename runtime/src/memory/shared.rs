//! The counted node that lets a type contain itself.

use super::pool;
use super::sharing::Count;
use super::teardown::{self, Job};
use crate::process::out_of_memory;
use std::alloc::Layout;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::ptr::NonNull;

/// A value on the heap that its copies share: the recursive part of an SL type.
///
/// It derefs to the value. Dropping a chain of any length takes a bounded stack.
pub struct Shared<T> {
    /// Valid while its count, which is the number of `Shared`s that point to it, isn't zero. A
    /// value that its last `Shared` drops is `'static`, so that this can be put off.
    node: NonNull<Node<T>>,
    owns: PhantomData<T>,
}

struct Node<T> {
    count: Count,
    value: T,
}

// SAFETY: as for an `Arc`.
unsafe impl<T> Send for Shared<T> where (T, Count): Send + Sync {}
// SAFETY: likewise.
unsafe impl<T> Sync for Shared<T> where (T, Count): Send + Sync {}

impl<T> Shared<T> {
    pub(super) const LAYOUT: Layout = Layout::new::<Node<T>>();

    /// Moves a value to the heap.
    #[inline]
    pub fn new(value: T) -> Self
    where
        T: 'static,
    {
        // SAFETY: it borrows nothing.
        unsafe { Self::borrowing(value) }
    }

    /// # Safety
    /// If the value borrows and needs a drop, its last `Shared` isn't dropped.
    #[inline]
    pub(super) unsafe fn borrowing(value: T) -> Self {
        let node = pool::allocate(Self::LAYOUT).unwrap_or_else(|| out_of_memory()).cast();
        // SAFETY: the block is fresh and has the node's layout.
        unsafe { node.write(Node { count: Count::new(1), value }) };
        Shared { node, owns: PhantomData }
    }

    /// Moves the value out if nothing else shares it, else clones it.
    #[inline]
    pub fn take(this: Self) -> T
    where
        T: Clone,
    {
        if !Self::is_unique(&this) {
            return T::clone(&this);
        }
        let node = ManuallyDrop::new(this).node;
        // SAFETY: that was the only owner, and it is forgotten.
        unsafe {
            let value = node.read().value;
            pool::free(node.cast(), Self::LAYOUT);
            value
        }
    }

    /// The value, to be changed. It is cloned first if it is shared.
    #[inline]
    pub fn make_mut(this: &mut Self) -> &mut T
    where
        T: Clone + 'static,
    {
        if !Self::is_unique(this) {
            *this = Shared::new(T::clone(this));
        }
        // SAFETY: this is the only owner, and it stays borrowed.
        unsafe { &mut this.node.as_mut().value }
    }

    #[doc(hidden)]
    #[inline]
    pub fn is_unique(this: &Self) -> bool {
        this.node().count.get() == 1
    }

    /// The drop of the node, which may be done once if this was its last owner.
    #[inline]
    pub(super) fn into_job(this: Self) -> Job {
        (ManuallyDrop::new(this).node.cast(), Self::destroy)
    }

    #[inline(always)]
    fn node(&self) -> &Node<T> {
        // SAFETY: `self` is counted.
        unsafe { self.node.as_ref() }
    }

    /// # Safety
    /// The node has no owner left.
    #[inline(never)]
    unsafe fn release(node: NonNull<u8>) {
        // SAFETY: nothing else reaches the node, and its value borrows nothing.
        unsafe {
            if mem::needs_drop::<T>() {
                teardown::run(node, Self::destroy);
            } else {
                Self::destroy(node);
            }
        }
    }

    /// # Safety
    /// The node has no owner left.
    #[inline(always)]
    unsafe fn destroy(node: NonNull<u8>) {
        // SAFETY: as the caller promises.
        unsafe {
            let _free = pool::FreeOnDrop::new(node, Self::LAYOUT);
            node.cast::<Node<T>>().drop_in_place();
        }
    }
}

impl<T> Drop for Shared<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.node().count.leave() {
            // SAFETY: this was the last owner.
            unsafe { Self::release(self.node.cast()) }
        }
    }
}

impl<T> Clone for Shared<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.node().count.join();
        Shared { node: self.node, owns: PhantomData }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.node().value
    }
}

impl<T: 'static> From<T> for Shared<T> {
    #[inline]
    fn from(value: T) -> Self {
        Shared::new(value)
    }
}

impl<T: PartialEq> PartialEq for Shared<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: PartialOrd> PartialOrd for Shared<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(self, other)
    }
}

impl<T: Ord> Ord for Shared<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(self, other)
    }
}

impl<T: Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(self, state);
    }
}

impl<T: Default + 'static> Default for Shared<T> {
    fn default() -> Self {
        Shared::new(T::default())
    }
}

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

/// Like a `Shared`, for a value that may borrow. Its drop is never put off.
pub(crate) struct Counted<T>(ManuallyDrop<Shared<T>>);

impl<T> Counted<T> {
    pub fn new(value: T) -> Self {
        // SAFETY: `drop` doesn't drop the `Shared`.
        Counted(ManuallyDrop::new(unsafe { Shared::borrowing(value) }))
    }

    #[inline(always)]
    pub fn make_mut(&mut self) -> &mut T
    where
        T: Clone,
    {
        #[cold]
        #[inline(never)]
        fn unshare<T: Clone>(this: &mut Counted<T>) {
            *this = Counted::new(T::clone(this));
        }

        if !Shared::is_unique(&self.0) {
            unshare(self);
        }
        // SAFETY: this is the only owner, and it stays borrowed.
        unsafe { &mut self.0.node.as_mut().value }
    }
}

impl<T> Deref for Counted<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Clone for Counted<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Counted(self.0.clone())
    }
}

impl<T> Unpin for Counted<T> {}

impl<T> Drop for Counted<T> {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        unsafe fn destroy<T>(node: NonNull<u8>) {
            // SAFETY: as the caller promises.
            unsafe { Shared::<T>::destroy(node) }
        }

        if self.0.node().count.leave() {
            // SAFETY: this was the last owner.
            unsafe { destroy::<T>(self.0.node.cast()) }
        }
    }
}
