//! The standard traits, their built-in `impl`s, and a free function for each method.
//!
//! Generated code calls the free functions, so that it needs no trait in scope and no method of a
//! user's can capture a call. A function has the name and the operands of its method.
//!
//! It does no input or output.

/// Defines a function for each of these methods, which calls it.
macro_rules! free_functions {
    ($bound:path: $(fn $name:ident($($arg:ident: $ty:ty),*) -> $output:ty;)*) => {$(
        #[inline(always)]
        pub fn $name<T: $bound>($($arg: $ty),*) -> $output {
            T::$name($($arg),*)
        }
    )*};
}

/// The same for methods that can fail. Under its first name each fails at its caller, and under its second at a position.
macro_rules! failing_functions {
    ($bound:path: $(fn $name:ident / $placed:ident($($arg:ident: $ty:ty),*) -> $output:ty;)*) => {$(
        #[inline(always)]
        #[track_caller]
        pub fn $name<T: $bound>($($arg: $ty),*) -> $output {
            T::$name($($arg,)* "")
        }

        #[inline(always)]
        pub fn $placed<T: $bound>($($arg: $ty,)* at: &str) -> $output {
            T::$name($($arg,)* at)
        }
    )*};
}

/// Implements methods by an expression each. A trait's own method can't track its caller: a user's `impl` would
/// inherit that, and the failures in its body would name the call.
macro_rules! methods {
    ($trait:ident for $ty:ty: $($(#[$meta:meta])* fn $name:ident $params:tt -> $output:ty = $body:expr;)*) => {
        impl $trait for $ty {$(
            #[inline(always)]
            $(#[$meta])*
            fn $name $params -> $output {
                $body
            }
        )*}
    };
}

mod arithmetic;
mod conversion;
mod counting;
mod heap;
mod logic;
mod order;
mod rust_types;
mod sequence;
mod sort;

pub use self::arithmetic::{
    Addable, BuiltinNumber, Exponentiable, Logarithmic, Math, Multiplyable, Number,
};
pub use self::conversion::{Convertible, Parseable};
pub use self::counting::Size;
pub use self::logic::{Bitwise, Logical};
pub use self::order::{Comparable, Equatable, Order, Orderable};
pub use self::sequence::{
    ArrayOf, Concatenable, HasLength, Iterable, Selectable, Sliceable, StringLike,
};

/// What `::name` and `type_of` give.
pub trait Identifier {}

impl Identifier for crate::values::Ident {}

/// What only generated code and the interpreter call.
pub mod words {
    pub use super::Order;
    pub use super::arithmetic::calls::*;
    pub use super::conversion::calls::*;
    pub use super::counting::calls::*;
    pub use super::heap::*;
    pub use super::logic::calls::*;
    pub use super::order::calls::*;
    pub use super::sequence::calls::*;
}
