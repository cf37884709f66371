//! What Rust generated from SL calls at run time: the behaviour of each built-in word.
//!
//! Rust code that uses SL meets only a few of these items: [`Str`], [`Array`], [`Map`], [`Shared`],
//! [`Ptr`] and [`Ident`] in the fields of SL types, and the standard traits as bounds.
//!
//! Values are counted and copied on write, and stay on the thread that made them. Whatever can fail
//! takes the SL position, such as `"main.sl:3:9"`, as its last argument.

mod boundary;
mod externs;
mod forms;
mod memory;
mod system;
mod text;
mod traits;
mod values;

pub use self::boundary::Items;
pub use self::memory::Shared;
#[doc(hidden)]
pub use self::memory::share_the_heap;

pub use self::text::{DebugText, Stringifiable};
pub use self::traits::{
    Addable, ArrayOf, Bitwise, BuiltinNumber, Comparable, Concatenable, Convertible, Equatable,
    Exponentiable, HasLength as Sized, Identifier, Iterable, Logarithmic, Logical, Math,
    Multiplyable, Number, Orderable, Parseable, Selectable, Size, Sliceable, StringLike as String,
};
pub use self::values::{Array, Ident, IntoIter, Key, KeyHasher, Map, Ptr, Str, Unknown};

#[doc(hidden)]
pub use self::{boundary::words::*, externs::*, forms::words::*, system::words::*, text::words::*};
#[doc(hidden)]
pub use self::{text::format, traits::words::*, values::words::*};
