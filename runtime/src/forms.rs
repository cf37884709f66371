//! Recognises an SL type behind a type parameter, in any of the forms in which Rust code may pass it.
//!
//! Rust has one `impl` of a standard trait for `i64`, and an SL program may give it another. Generic code
//! that Rust calls must then ask what its parameter is.
//!
//! It knows no word.

use crate::memory::is_same;
use crate::values::{Arena, Array, Ident, Map, Set, Str};
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, transmute_copy};

/// The Rust type of an SL type.
///
/// # Safety
///
/// The type has no lifetime in it, not even `'static`. Where one of its forms has, `read` keeps nothing
/// that borrows from the value, and `write` gives a value that borrows nothing shorter than `'static`.
#[allow(clippy::missing_safety_doc, reason = "a standalone file has plain comments")]
pub unsafe trait SlType: Clone + 'static {
    /// Shows `visitor` each Rust type that stands for this one.
    fn forms(visitor: &mut impl Visitor<Self>) {
        visitor.visit(Self::clone, |value| value);
    }
}

pub trait Visitor<S> {
    fn visit<R: Clone + 'static>(
        &mut self,
        read: impl Fn(&R) -> S + Copy,
        write: impl Fn(S) -> R + Copy,
    );
}

/// Implements [`SlType`] and the conversions for a struct or an enum that the compiler has generated, where the runtime is `rt`.
#[doc(hidden)]
#[macro_export]
macro_rules! __sl_type {
    ($name:ident $(<$($param:ident),*>)?) => {
        // SAFETY: generated types have no lifetime parameters, and no form but their own.
        unsafe impl $(<$($param: rt::SlType),*>)? rt::SlType for $name $(<$($param),*>)? {}

        impl $(<$($param),*>)? rt::IntoSl<Self> for $name $(<$($param),*>)? {
            fn into_sl(this: Self) -> Self {
                this
            }
        }

        impl $(<$($param: ::core::clone::Clone),*>)? rt::ToRust for $name $(<$($param),*>)? {
            type Rust = Self;

            fn to_rust(this: &Self) -> Self {
                ::core::clone::Clone::clone(this)
            }
        }
    };
}

macro_rules! plain {
    ($($ty:ty)*) => {$(
        // SAFETY: it has no parameters, and no form but its own.
        unsafe impl SlType for $ty {}
    )*};
}

plain! { i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 bool char Ident Arena }

// SAFETY: its parameters have no lifetimes, and it has no form but its own.
unsafe impl<K: SlType, V: SlType> SlType for Map<K, V> {}

// SAFETY: as for a map.
unsafe impl<T: SlType> SlType for Set<T> {}

// SAFETY: a text is copied when it is read, and leaked where it must be borrowed.
unsafe impl SlType for Str {
    fn forms(visitor: &mut impl Visitor<Self>) {
        visitor.visit(Str::clone, |text| text);
        visitor.visit(|text: &String| text.into(), String::from);
        visitor.visit(|text: &&'static str| Str::from(*text), |text| String::from(text).leak());
    }
}

/// Passes on the forms of a container, given those of one part. `P` are those of the part before it.
struct Around<'a, V, S, P = ()>(&'a mut V, P, PhantomData<S>);

// SAFETY: as for `Str`, with each element converted by its own form.
unsafe impl<E: SlType> SlType for Array<E> {
    fn forms(visitor: &mut impl Visitor<Self>) {
        E::forms(&mut Around(visitor, (), PhantomData::<Self>));
    }
}

impl<E: SlType, V: Visitor<Array<E>>> Visitor<E> for Around<'_, V, Array<E>> {
    fn visit<R: Clone + 'static>(
        &mut self,
        read: impl Fn(&R) -> E + Copy,
        write: impl Fn(E) -> R + Copy,
    ) {
        let read = |items: &[R]| items.iter().map(read).collect();
        let write = |items: Array<E>| Vec::from_iter(items.into_iter().map(write));
        self.0.visit(|items: &Array<R>| read(items), |items| write(items).into());
        self.0.visit(|items: &Vec<R>| read(items), write);
        self.0.visit(|items: &&'static [R]| read(items), |items| write(items).leak());
    }
}

// SAFETY: it only converts its part, by that part's own form.
unsafe impl<E: SlType> SlType for Option<E> {
    fn forms(visitor: &mut impl Visitor<Self>) {
        E::forms(&mut Around(visitor, (), PhantomData::<Self>));
    }
}

impl<E: SlType, V: Visitor<Option<E>>> Visitor<E> for Around<'_, V, Option<E>> {
    fn visit<R: Clone + 'static>(
        &mut self,
        read: impl Fn(&R) -> E + Copy,
        write: impl Fn(E) -> R + Copy,
    ) {
        self.0.visit(|it: &Option<R>| it.as_ref().map(read), |it| it.map(write));
    }
}

/// A container of two parts. `$with` makes it anew, with a function applied to each.
macro_rules! two_parts {
    ($whole:ty, $form:ty, |$value:ident, $first:ident, $second:ident| $with:expr) => {
        // SAFETY: it only converts its parts, by their own forms.
        unsafe impl<A: SlType, B: SlType> SlType for $whole {
            fn forms(visitor: &mut impl Visitor<Self>) {
                A::forms(&mut Around(visitor, (), PhantomData::<Self>));
            }
        }

        impl<A: SlType, B: SlType, V: Visitor<$whole>> Visitor<A> for Around<'_, V, $whole> {
            fn visit<Q: Clone + 'static>(
                &mut self,
                read: impl Fn(&Q) -> A + Copy,
                write: impl Fn(A) -> Q + Copy,
            ) {
                let first = (read, write, PhantomData::<Q>);
                B::forms(&mut Around(&mut *self.0, first, PhantomData::<$whole>));
            }
        }

        impl<A, B, V, Q, Read, Write> Visitor<B>
            for Around<'_, V, $whole, (Read, Write, PhantomData<Q>)>
        where
            V: Visitor<$whole>,
            Q: Clone + 'static,
            Read: Fn(&Q) -> A + Copy,
            Write: Fn(A) -> Q + Copy,
        {
            fn visit<R: Clone + 'static>(
                &mut self,
                read: impl Fn(&R) -> B + Copy,
                write: impl Fn(B) -> R + Copy,
            ) {
                let (read_first, write_first, _) = self.1;
                self.0.visit(
                    |$value: &$form| {
                        let ($first, $second) = (read_first, read);
                        $with
                    },
                    |$value| {
                        let ($first, $second) = (write_first, write);
                        $with
                    },
                );
            }
        }
    };
}

two_parts!((A, B), (Q, R), |pair, first, second| {
    let (a, b) = pair;
    (first(a), second(b))
});

two_parts!(Result<A, B>, Result<Q, R>, |result, first, second| match result {
    Ok(value) => Ok(first(value)),
    Err(error) => Err(second(error)),
});

/// What to do with the form that `T` is.
enum Task<'a, T, S> {
    Find,
    Read(&'a T),
    Write(S),
    Found,
    HasRead(S),
    HasWritten(T),
}

impl<T, S: SlType> Task<'_, T, S> {
    #[inline]
    fn run(mut self) -> Self {
        // An array in its own form needs no copy of its elements.
        self.visit(S::clone, |value| value);
        S::forms(&mut self);
        self
    }
}

impl<T, S> Visitor<S> for Task<'_, T, S> {
    #[inline]
    fn visit<R: Clone + 'static>(
        &mut self,
        read: impl Fn(&R) -> S + Copy,
        write: impl Fn(S) -> R + Copy,
    ) {
        if !is_same::<T, R>() {
            return;
        }
        *self = match std::mem::replace(self, Task::Found) {
            Task::Find => Task::Found,
            // SAFETY: the types differ at most in lifetimes, and `read` keeps no borrow.
            Task::Read(value) => Task::HasRead(read(unsafe { &*(value as *const T).cast::<R>() })),
            // SAFETY: likewise. The value is new and borrows for `'static`, which serves for any lifetime.
            Task::Write(value) => {
                Task::HasWritten(unsafe { transmute_copy(&ManuallyDrop::new(write(value))) })
            }
            done => done,
        };
    }
}

/// What only generated code calls.
pub mod words {
    pub use super::SlType;
    use super::Task;
    pub use __sl_type as sl_type;

    /// Whether `T` is a form of `S`.
    #[inline]
    pub fn is_form_of<T, S: SlType>() -> bool {
        matches!(Task::<T, S>::Find.run(), Task::Found)
    }

    /// Panics unless `T` is a form of `S`.
    #[inline]
    pub fn from_form<T, S: SlType>(value: &T) -> S {
        match Task::Read(value).run() {
            Task::HasRead(value) => value,
            _ => unreachable!("`is_form_of` is asked first"),
        }
    }

    /// Panics unless `T` is a form of `S`.
    #[inline]
    pub fn to_form<T, S: SlType>(value: S) -> T {
        match Task::Write(value).run() {
            Task::HasWritten(value) => value,
            _ => unreachable!("`is_form_of` is asked first"),
        }
    }
}
