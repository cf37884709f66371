//! Rust's own values, as SL holds them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A value of an `extern_type`. It derefs to the value.
///
/// Its clones share that one value, and only they are equal to it.
pub struct Handle<T> {
    value: Arc<T>,
    /// What it prints as, between `<` and `>`.
    name: &'static str,
}

impl<T> Handle<T> {
    /// Takes a value, for SL code to share.
    pub fn new(value: T) -> Self {
        Arc::new(value).into()
    }

    #[doc(hidden)]
    pub fn made(value: T, name: &'static str) -> Self {
        Handle { value: Arc::new(value), name }
    }

    #[doc(hidden)]
    pub fn named(value: impl Into<Self>, name: &'static str) -> Self {
        Handle { name, ..value.into() }
    }

    fn address(this: &Self) -> usize {
        Arc::as_ptr(&this.value).addr()
    }
}

impl<T> From<T> for Handle<T> {
    fn from(value: T) -> Self {
        Handle::new(value)
    }
}

impl<T> From<Arc<T>> for Handle<T> {
    fn from(value: Arc<T>) -> Self {
        let path = std::any::type_name::<T>().split('<').next().unwrap_or_default();
        Handle { value, name: path.rsplit("::").next().unwrap_or(path) }
    }
}

impl<T> From<&Handle<T>> for Handle<T> {
    fn from(handle: &Handle<T>) -> Self {
        handle.clone()
    }
}

impl<T> Deref for Handle<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Clone for Handle<T> {
    #[inline]
    fn clone(&self) -> Self {
        Handle { value: Arc::clone(&self.value), name: self.name }
    }
}

impl<T> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        Handle::address(self) == Handle::address(other)
    }
}

impl<T> Eq for Handle<T> {}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Handle::address(self).hash(state);
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.name)
    }
}
