//! Arrays as Rust callers pass them.
//!
//! It knows no word.

use crate::values::Array;

/// What an SL function takes for an array: a `Vec`, a Rust array or an [`Array`], or a reference to
/// one of these or to a slice.
pub trait Items {
    /// The type of the elements.
    type Item;

    /// The elements, each converted.
    #[doc(hidden)]
    fn convert<T: Clone>(self, convert: impl FnMut(Self::Item) -> T) -> Array<T>;

    #[doc(hidden)]
    fn into_array(self) -> Array<Self::Item>;
}

/// What holds a slice, behind any number of references.
pub trait Borrowed {
    type Item;

    fn items(&self) -> &[Self::Item];
}

macro_rules! owners {
    ($([$($generics:tt)*] $ty:ty,)*) => {$(
        impl<T: Clone, $($generics)*> Items for $ty {
            type Item = T;

            fn convert<U: Clone>(self, convert: impl FnMut(T) -> U) -> Array<U> {
                self.into_iter().map(convert).collect()
            }

            fn into_array(self) -> Array<T> {
                self.into()
            }
        }

        impl<T, $($generics)*> Borrowed for $ty {
            type Item = T;

            fn items(&self) -> &[T] {
                self
            }
        }
    )*};
}

owners! { [] Vec<T>, [] Array<T>, [const N: usize] [T; N], }

impl<T> Borrowed for [T] {
    type Item = T;

    fn items(&self) -> &[T] {
        self
    }
}

macro_rules! references {
    ($($ty:ty,)*) => {$(
        impl<B: Borrowed + ?Sized> Borrowed for $ty {
            type Item = B::Item;

            fn items(&self) -> &[B::Item] {
                B::items(self)
            }
        }

        impl<B: Borrowed<Item: Clone> + ?Sized> Items for $ty {
            type Item = B::Item;

            fn convert<T: Clone>(self, convert: impl FnMut(B::Item) -> T) -> Array<T> {
                self.items().iter().cloned().map(convert).collect()
            }

            fn into_array(self) -> Array<B::Item> {
                self.items().into()
            }
        }
    )*};
}

references! { &B, &mut B, Box<B>, }

/// What only generated code calls.
pub mod words {
    use super::{Array, Items};

    pub fn array_from<T>(items: impl Items<Item = T>) -> Array<T> {
        items.into_array()
    }

    pub fn array_from_with<S, T: Clone>(
        items: impl Items<Item = S>,
        convert: impl FnMut(S) -> T,
    ) -> Array<T> {
        items.convert(convert)
    }
}
