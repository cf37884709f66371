//! The counted node that lets a type contain itself.

use super::teardown::{self, Job};
use super::{increment, pool};
use crate::process::out_of_memory;
use std::alloc::Layout;
use std::cell::Cell;
use std::fmt;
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
    count: Cell<usize>,
    value: T,
}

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
        unsafe { node.write(Node { count: Cell::new(1), value }) };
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
        match self.node().count.get() {
            // SAFETY: this is the last owner.
            1 => unsafe { Self::release(self.node.cast()) },
            count => self.node().count.set(count - 1),
        }
    }
}

impl<T> Clone for Shared<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        let count = &self.node().count;
        count.set(increment(count.get()));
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

impl<T: fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}
