//! Lets an `extern` have other types than SL says.
//!
//! Its Rust type may also be left to inference, as in `std::cmp::max`, and must then be SL's. A bound can't
//! say "this type unless it is known to be another", but the lookup of a method can. Each method here is
//! found first on the type that has SL's own, which settles an open one, and else behind `Deref`.

use crate::process::words::placed_fail;
use crate::values::{Array, Str};
use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::Deref;

#[diagnostic::on_unimplemented(
    message = "this `extern` has `{Self}` where SL says `i64`",
    label = "only `i64` and `usize` can stand for an `i64`"
)]
pub trait Int: Copy {
    fn from_sl(number: i64, at: &str) -> Self;

    fn to_sl(self, at: &str) -> i64;

    fn all_from_sl<'a>(numbers: &'a [i64], at: &str) -> Cow<'a, [Self]> {
        numbers.iter().map(|&number| Self::from_sl(number, at)).collect()
    }
}

impl Int for i64 {
    #[inline]
    fn from_sl(number: i64, _: &str) -> i64 {
        number
    }

    #[inline]
    fn to_sl(self, _: &str) -> i64 {
        self
    }

    #[inline]
    fn all_from_sl<'a>(numbers: &'a [i64], _: &str) -> Cow<'a, [i64]> {
        Cow::Borrowed(numbers)
    }
}

impl Int for usize {
    #[inline]
    fn from_sl(number: i64, at: &str) -> usize {
        let unfit =
            |_| placed_fail(&format!("this `extern` takes a `usize`, which {number} is not"), at);
        number.try_into().unwrap_or_else(unfit)
    }

    #[inline]
    fn to_sl(self, at: &str) -> i64 {
        let unfit =
            |_| placed_fail(&format!("this `extern` gave {self}, which doesn't fit `i64`"), at);
        self.try_into().unwrap_or_else(unfit)
    }
}

#[diagnostic::on_unimplemented(
    message = "this `extern` has `{Self}` where SL says `bool`",
    label = "only `bool` and `()` can stand for the `bool` of a `Result`"
)]
pub trait Done {}

impl Done for () {}

/// The Rust type of an `i64` among the inputs. The call shows it, or else `settle` does.
pub struct IntInput<T>(PhantomData<T>);

pub struct Settled;

impl<T: Int> IntInput<T> {
    #[inline]
    pub fn open() -> Self {
        IntInput(PhantomData)
    }

    #[inline]
    pub fn one(&self, number: i64, at: &str) -> T {
        T::from_sl(number, at)
    }

    #[inline]
    pub fn maybe(&self, number: Option<i64>, at: &str) -> Option<T> {
        number.map(|number| T::from_sl(number, at))
    }

    #[inline]
    pub fn all<'a>(&self, numbers: &'a [i64], at: &str) -> Cow<'a, [T]> {
        T::all_from_sl(numbers, at)
    }
}

impl IntInput<i64> {
    #[inline]
    pub fn settle(&self) {}
}

impl Settled {
    #[inline]
    pub fn settle(&self) {}
}

impl<T> Deref for IntInput<T> {
    type Target = Settled;

    #[inline]
    fn deref(&self) -> &Settled {
        &Settled
    }
}

/// A part of what an `extern` gave. One method is called on it, once.
pub struct Given<T>(Other<T>);

pub struct Other<T>(Cell<Option<T>>);

impl<T> Given<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Given(Other(Cell::new(Some(value))))
    }
}

impl<T> Deref for Given<T> {
    type Target = Other<T>;

    #[inline]
    fn deref(&self) -> &Other<T> {
        &self.0
    }
}

impl Given<i64> {
    #[inline]
    pub fn int(&self, _: &str) -> i64 {
        self.value()
    }
}

impl Given<Array<i64>> {
    #[inline]
    pub fn ints(&self, _: &str) -> Array<i64> {
        self.value()
    }
}

impl Given<bool> {
    #[inline]
    pub fn flag(&self) -> bool {
        self.value()
    }
}

impl<E: Into<Str>> Given<E> {
    #[inline]
    pub fn cause(&self) -> Str {
        self.value().into()
    }
}

impl<T> Other<T> {
    #[inline]
    fn value(&self) -> T {
        self.0.take().expect("it is taken once")
    }

    #[inline]
    pub fn int(&self, at: &str) -> i64
    where
        T: Int,
    {
        self.value().to_sl(at)
    }

    #[inline]
    pub fn flag(&self) -> bool
    where
        T: Done,
    {
        true
    }

    pub fn cause(&self) -> Str
    where
        T: Display,
    {
        self.value().to_string().into()
    }
}

impl<T> Other<Array<T>> {
    pub fn ints(&self, at: &str) -> Array<i64>
    where
        T: Int,
    {
        self.value().iter().map(|number| number.to_sl(at)).collect()
    }
}
