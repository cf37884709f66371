//! Typed blocks that are stored.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

/// A typed block where Rust needs one type for all with its effect, as in a field or in a trait's
/// method. `F` is a `dyn Fn`, to which it derefs. It is equal to nothing.
pub struct Closure<F: ?Sized>(Rc<F>);

impl<F: ?Sized> Closure<F> {
    /// Takes a closure, as in `Closure::new(Rc::new(|n| n + 1))`.
    pub fn new(code: Rc<F>) -> Self {
        Closure(code)
    }
}

impl<F: ?Sized> Deref for Closure<F> {
    type Target = F;

    #[inline]
    fn deref(&self) -> &F {
        &self.0
    }
}

impl<F: ?Sized> Clone for Closure<F> {
    #[inline]
    fn clone(&self) -> Self {
        Closure(Rc::clone(&self.0))
    }
}

impl<F: ?Sized> PartialEq for Closure<F> {
    fn eq(&self, _: &Self) -> bool {
        false
    }
}

impl<F: ?Sized> fmt::Debug for Closure<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<block>")
    }
}
