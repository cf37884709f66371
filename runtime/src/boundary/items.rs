//! Arrays and strings as Rust callers pass them.

use crate::forms::SlType;
use crate::memory::{as_same, is_same};
use crate::values::{Array, Str};
use std::borrow::Cow;
use std::mem::{ManuallyDrop, transmute_copy};
use std::rc::Rc;
use std::sync::Arc;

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

    #[doc(hidden)]
    fn slice_of(this: &Self) -> &[Self::Item];

    /// Runs `work` with the elements as an array, which may only borrow them.
    #[doc(hidden)]
    fn lend_to<R>(this: Self, work: impl FnOnce(Array<Self::Item>) -> R) -> R;
}

/// What holds a slice, behind any number of references.
pub trait Borrowed {
    type Item;

    fn items(&self) -> &[Self::Item];

    /// The array that holds them, if one does.
    #[inline]
    fn array(&self) -> Option<&Array<Self::Item>> {
        None
    }
}

macro_rules! owners {
    ($([$($generics:tt)*] $ty:ty { $($array:tt)* })*) => {$(
        impl<T: Clone, $($generics)*> Items for $ty {
            type Item = T;

            fn convert<U: Clone>(self, convert: impl FnMut(T) -> U) -> Array<U> {
                self.into_iter().map(convert).collect()
            }

            #[inline]
            fn into_array(self) -> Array<T> {
                self.into()
            }

            #[inline]
            fn slice_of(this: &Self) -> &[T] {
                this
            }

            #[inline]
            fn lend_to<R>(this: Self, work: impl FnOnce(Array<T>) -> R) -> R {
                work(this.into())
            }
        }

        impl<T, $($generics)*> Borrowed for $ty {
            type Item = T;

            #[inline]
            fn items(&self) -> &[T] {
                self
            }

            $($array)*
        }
    )*};
}

owners! {
    [] Vec<T> {}
    [const N: usize] [T; N] {}
    [] Array<T> {
        #[inline]
        fn array(&self) -> Option<&Array<T>> {
            Some(self)
        }
    }
}

impl<T> Borrowed for [T] {
    type Item = T;

    #[inline]
    fn items(&self) -> &[T] {
        self
    }
}

macro_rules! references {
    ($($ty:ty,)*) => {$(
        impl<B: Borrowed + ?Sized> Borrowed for $ty {
            type Item = B::Item;

            #[inline]
            fn items(&self) -> &[B::Item] {
                B::items(self)
            }

            #[inline]
            fn array(&self) -> Option<&Array<B::Item>> {
                B::array(self)
            }
        }

        impl<B: Borrowed<Item: Clone> + ?Sized> Items for $ty {
            type Item = B::Item;

            fn convert<T: Clone>(self, convert: impl FnMut(B::Item) -> T) -> Array<T> {
                self.items().iter().cloned().map(convert).collect()
            }

            fn into_array(self) -> Array<B::Item> {
                self.array().cloned().unwrap_or_else(|| self.items().into())
            }

            #[inline]
            fn slice_of(this: &Self) -> &[B::Item] {
                this.items()
            }

            #[inline]
            fn lend_to<R>(this: Self, work: impl FnOnce(Array<B::Item>) -> R) -> R {
                match this.array() {
                    Some(array) => work(array.clone()),
                    None => Array::lend(this.items(), work),
                }
            }
        }
    )*};
}

references! { &B, &mut B, Box<B>, }

/// The text, if the value is one of the usual references to one. Signatures say `impl Into<Str>`, which
/// by itself can only copy.
#[inline]
fn borrowed_text<S>(value: &S) -> Option<&str> {
    macro_rules! first_of {
        ($($ty:ty),*) => {
            // SAFETY: the text is kept no longer than `value` is borrowed.
            None$(.or_else(|| unsafe { as_same::<S, $ty>(value) }.map(|text| &text[..])))*
        };
    }
    first_of!(
        &str,
        &&str,
        &String,
        &&String,
        &&mut String,
        &Box<str>,
        &Rc<str>,
        &Arc<str>,
        &Cow<'static, str>
    )
}

/// What only generated code calls.
pub mod words {
    use super::*;

    #[inline]
    pub fn array_from<T>(items: impl Items<Item = T>) -> Array<T> {
        items.into_array()
    }

    pub fn array_from_with<S, T: Clone>(
        items: impl Items<Item = S>,
        convert: impl FnMut(S) -> T,
    ) -> Array<T> {
        items.convert(convert)
    }

    /// Like `array_from_with`, but elements that have the runtime's types already stay as they are.
    pub fn nested_from<S, T: SlType>(
        items: impl Items<Item = S>,
        convert: impl FnMut(S) -> T,
    ) -> Array<T> {
        if !is_same::<S, T>() {
            return items.convert(convert);
        }
        // SAFETY: an `SlType` has no lifetimes, so the two are one type.
        unsafe { transmute_copy(&ManuallyDrop::new(items.into_array())) }
    }

    #[inline]
    pub fn slice_of<I: Items>(items: &I) -> &[I::Item] {
        I::slice_of(items)
    }

    /// Runs `work` with an array that may borrow the items. No part of it may be left afterwards.
    #[inline]
    pub fn with_array<T, R>(items: impl Items<Item = T>, work: impl FnOnce(Array<T>) -> R) -> R {
        Items::lend_to(items, work)
    }

    /// The same for a string.
    #[inline]
    pub fn with_text<R>(text: impl Into<Str>, work: impl FnOnce(Str) -> R) -> R {
        match borrowed_text(&text) {
            Some(text) => Str::lend(text, work),
            None => work(text.into()),
        }
    }
}
