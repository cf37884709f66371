//! What Rust generated from SL calls at run time: the behaviour of each built-in word.
//!
//! Rust code that uses SL meets only a few of these items: [`Str`], [`Array`], [`Map`], [`Set`], [`Shared`],
//! [`Handle`], [`Ptr`], [`Arena`] and [`Ident`] in the fields of SL types, the standard traits as bounds,
//! and [`catch`].
//!
//! Values are counted and copied on write. All but pointers and arenas are `Send` and `Sync`. Whatever
//! can fail takes the SL position, such as `"main.sl:3:9"`, as its last argument.

// Each module knows only those before it: process, memory, values, text, traits, and then the others.

/// Defines a word that can fail. Under its second name it gives a `Fault`, for the interpreter. Under
/// its first it also takes a position, and fails there.
macro_rules! fallible {
    ($($(#[$meta:meta])* pub fn $name:ident / $checked:ident $([$($generics:tt)*])?
        ($($params:tt)*) -> $output:ty $body:block)*) => {$(
        $(#[$meta])*
        pub fn $checked $(<$($generics)*>)? ($($params)*) -> $crate::Checked<$output> $body

        fallible!(@raising $name $checked [$($($generics)*)?] ($($params)*) $output);
    )*};
    (@raising $name:ident $checked:ident [$($generics:tt)*] ($($arg:ident: $ty:ty),*) $output:ty) => {
        #[inline(always)]
        pub fn $name<$($generics)*>($($arg: $ty,)* at: &str) -> $output {
            $checked($($arg),*).unwrap_or_else(|fault| fault.raise(at))
        }
    };
    (@raising $name:ident $checked:ident [] (&$($this:ident)+ $(, $arg:ident: $ty:ty)*) $output:ty) => {
        #[inline(always)]
        pub fn $name(&$($this)+, $($arg: $ty,)* at: &str) -> $output {
            fallible!(@receiver $($this)+).$checked($($arg),*).unwrap_or_else(|it| it.raise(at))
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
mod process;
mod system;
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
