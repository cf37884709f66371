//! Equality and order.

use crate::values::{Array, Ident, Str, Unknown};

/// `==` and `!=`: every type that is `PartialEq`.
pub trait Equatable: PartialEq {}

impl<T: PartialEq> Equatable for T {}

/// `<`, and all that follows from it: `>`, `<=`, `>=` and `sort`.
pub trait Orderable {
    #[doc(hidden)]
    const ORDER: Order = Order::Unchecked;

    /// `<`.
    fn less(&self, other: &Self) -> bool;

    /// `<=`.
    #[inline]
    fn less_eq(&self, other: &Self) -> bool {
        !other.less(self)
    }

    /// `>`.
    #[inline]
    fn greater(&self, other: &Self) -> bool {
        other.less(self)
    }

    /// `>=`.
    #[inline]
    fn greater_eq(&self, other: &Self) -> bool {
        !self.less(other)
    }

    /// The order of `sort`: that of `<`, with NaN last.
    #[doc(hidden)]
    #[inline]
    fn sorts_before(&self, other: &Self) -> bool {
        self.less(other)
    }
}

/// What is known about a type's `sorts_before`, from the least to the most.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    Unchecked,
    /// It is a total order, and has no effects.
    Consistent,
    /// Also, values that tie can't be told apart.
    Strict,
}

/// Every type that has both order and equality.
pub trait Comparable: Orderable + Equatable {}

impl<T: Orderable + Equatable> Comparable for T {}

macro_rules! strictly_ordered {
    ($($ty:ty)*) => {$(
        impl Orderable for $ty {
            const ORDER: Order = Order::Strict;

            #[inline(always)]
            fn less(&self, other: &Self) -> bool {
                self < other
            }
        }
    )*};
}

strictly_ordered! { i8 i16 i32 i64 u8 u16 u32 u64 char Str Ident }

macro_rules! ordered_floats {
    ($($ty:ty)*) => {$(
        impl Orderable for $ty {
            const ORDER: Order = Order::Consistent;

            #[inline(always)]
            fn less(&self, other: &Self) -> bool {
                self < other
            }

            #[inline(always)]
            fn less_eq(&self, other: &Self) -> bool {
                self <= other
            }

            #[inline(always)]
            fn greater_eq(&self, other: &Self) -> bool {
                self >= other
            }

            #[inline(always)]
            fn sorts_before(&self, other: &Self) -> bool {
                (self < other) | (other.is_nan() & !self.is_nan())
            }
        }
    )*};
}

ordered_floats! { f32 f64 }

impl Orderable for Unknown {
    fn less(&self, _: &Self) -> bool {
        match *self {}
    }
}

impl<T: Orderable> Orderable for Array<T> {
    const ORDER: Order = T::ORDER;

    #[inline]
    fn less(&self, other: &Self) -> bool {
        calls::lexicographic(self, other, T::less)
    }

    #[inline]
    fn sorts_before(&self, other: &Self) -> bool {
        calls::lexicographic(self, other, T::sorts_before)
    }
}

impl<A: Orderable, B: Orderable> Orderable for (A, B) {
    const ORDER: Order = if (A::ORDER as u8) < B::ORDER as u8 { A::ORDER } else { B::ORDER };

    #[inline]
    fn less(&self, other: &Self) -> bool {
        self.0.less(&other.0) || !other.0.less(&self.0) && self.1.less(&other.1)
    }

    #[inline]
    fn sorts_before(&self, other: &Self) -> bool {
        // In a heap or a sort no processor can guess the answer, so cheap parts are all compared, with no branch.
        if !matches!(Self::ORDER, Order::Unchecked) && !std::mem::needs_drop::<Self>() {
            return self.0.sorts_before(&other.0)
                | !other.0.sorts_before(&self.0) & self.1.sorts_before(&other.1);
        }
        self.0.sorts_before(&other.0)
            || !other.0.sorts_before(&self.0) && self.1.sorts_before(&other.1)
    }
}

pub mod calls {
    use super::Orderable;

    free_functions! { Orderable:
        fn less(a: &T, b: &T) -> bool;
        fn less_eq(a: &T, b: &T) -> bool;
        fn greater(a: &T, b: &T) -> bool;
        fn greater_eq(a: &T, b: &T) -> bool;
        fn sorts_before(a: &T, b: &T) -> bool;
    }

    #[inline(always)]
    pub fn eq<T: PartialEq>(a: &T, b: &T) -> bool {
        a == b
    }

    #[inline(always)]
    pub fn ne<T: PartialEq>(a: &T, b: &T) -> bool {
        a != b
    }

    /// `<` of two arrays, given that of their elements.
    #[inline]
    pub fn lexicographic<T>(a: &[T], b: &[T], mut less: impl FnMut(&T, &T) -> bool) -> bool {
        for (a, b) in a.iter().zip(b) {
            if less(a, b) {
                return true;
            }
            if less(b, a) {
                return false;
            }
        }
        a.len() < b.len()
    }
}
