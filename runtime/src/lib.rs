//! What Rust generated from SL calls at run time: the behaviour of each built-in word.
//!
//! Rust code that uses SL meets only a few of these items: [`Str`], [`Array`], [`Map`], [`Set`], [`Shared`],
//! [`Handle`], [`Ptr`], [`Arena`] and [`Ident`] in the fields of SL types, the standard traits as bounds,
//! and [`catch`].
//!
//! Values are counted and copied on write. All but pointers and arenas are `Send` and `Sync`. A trait's
//! method that can fail takes the SL position, such as `"main.sl:3:9"`, as its last argument. If that is empty,
//! the position is that of the call.

// Each module knows only those before it: process, memory, values, text, traits, and then the others.

/// Defines a word that can fail. Under its second name it gives a `Fault`, and under its first it fails at its caller.
macro_rules! fallible {
    ($($(#[$meta:meta])* pub fn $name:ident / $checked:ident $([$($generics:tt)*])?
        ($($params:tt)*) -> $output:ty $body:block)*) => {$(
        $(#[$meta])*
        pub fn $checked $(<$($generics)*>)? ($($params)*) -> $crate::Checked<$output> $body
        fallible!(@raising $name $checked [$($($generics)*)?] ($($params)*) $output);
    )*};
    (@raising $name:ident $checked:ident [$($generics:tt)*] ($($arg:ident: $ty:ty),*) $output:ty) => {
        #[inline(always)]
        #[track_caller]
        pub fn $name<$($generics)*>($($arg: $ty),*) -> $output {
            $crate::or_fail($checked($($arg),*), "")
        }
    };
    (@raising $name:ident $checked:ident [$($generics:tt)*] (&$($this:ident)+ $(, $arg:ident: $ty:ty)*) $output:ty) => {
        #[inline(always)]
        #[track_caller]
        pub fn $name<$($generics)*>(&$($this)+, $($arg: $ty),*) -> $output {
            $crate::or_fail(fallible!(@receiver $($this)+).$checked($($arg),*), "")
        }
    };
    (@receiver mut $this:ident) => { $this };
    (@receiver $this:ident) => { $this };
}

/// A `Fault` with this text, which is put together out of line.
macro_rules! fault {
    ($($text:tt)*) => { $crate::Fault::made(move || format!($($text)*)) };
}

mod boundary;
mod forms;
mod memory;
#[macro_use]
mod process;
mod system;
#[macro_use]
mod text;
mod traits;
mod values;

pub use self::boundary::{IntoSl, Items, ToRust};
pub use self::memory::Shared;
#[doc(hidden)]
pub use self::memory::{keep_to_one_thread, share_the_heap};
pub use self::process::{Error, catch};

pub use self::text::{DebugText, Stringifiable};
pub use self::traits::{
    Addable, ArrayOf, Bitwise, BuiltinNumber, Comparable, Concatenable, Convertible, Equatable,
    Exponentiable, HasLength as Sized, Identifier, Iterable, Logarithmic, Logical, Math,
    Multiplyable, Number, Orderable, Parseable, Selectable, Size, Sliceable, StringLike as String,
};
pub use self::values::{
    Arena, Array, Closure, Handle, Ident, IntoIter, Key, KeyHasher, Map, Ptr, Set, Str, Unknown,
};

#[doc(hidden)]
pub use self::{boundary::words::*, forms::words::*, system::words::*, text::words::*};
#[doc(hidden)]
pub use self::{process::words::*, text::format, traits::words::*, values::words::*};

/// What generated code imports. Its macros would clash with Rust's own if they stood at the root.
#[doc(hidden)]
pub mod rt {
    pub use super::*;
    pub use {
        __sl_format as format, __sl_pieces as pieces, __sl_positions as positions,
        __sl_println as println, __sl_write as write,
    };
}
