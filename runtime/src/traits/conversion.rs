//! Conversions between numbers, and from text.

use crate::process::{Fault, or_fail};
use crate::text::excerpt;
use crate::values::Str;

macro_rules! conversions {
    ($($method:ident $target:ty,)*) => {
        /// `to_i32` and its kin. On numbers they work as `as` does.
        pub trait Convertible {$(
            #[doc = concat!("Converts to `", stringify!($target), "`.")]
            fn $method(&self) -> $target;
        )*}

        macro_rules! convertible {
            ($source:ty, |$value:ident| $number:expr) => {
                impl Convertible for $source {$(
                    #[inline(always)]
                    fn $method(&self) -> $target {
                        let $value = *self;
                        $number as $target
                    }
                )*}
            };
        }

        mod conversion_calls {
            free_functions! { super::Convertible: $(fn $method(a: &T) -> $target;)* }
        }
    };
}

conversions! {
    to_i8 i8, to_i16 i16, to_i32 i32, to_i64 i64, to_u8 u8, to_u16 u16, to_u32 u32, to_u64 u64,
    to_f32 f32, to_f64 f64,
}

convertible!(bool, |value| u8::from(value));
convertible!(char, |value| u32::from(value));

/// `parse` and `try_parse`.
pub trait Parseable: Sized {
    /// Reads a value, or fails.
    fn parse(text: &Str, at: &str) -> Self;

    /// Reads a value, if the text is one.
    fn try_parse(text: &Str) -> Option<Self> {
        Some(Self::parse(text, ""))
    }
}

pub fn unreadable(text: &str, ty: &str) -> Fault {
    fault!("can't parse {} as `{ty}`", excerpt(text))
}

#[inline]
fn trimmed(text: &str) -> &str {
    let is_visible = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    let bytes = text.as_bytes();
    if is_visible(bytes.first()) && is_visible(bytes.last()) { text } else { text.trim() }
}

macro_rules! parseable {
    ($($ty:ty)*) => {$(
        impl Parseable for $ty {
            #[inline]
            #[track_caller]
            fn parse(text: &Str, at: &str) -> Self {
                or_fail(Self::try_parse(text).ok_or_else(|| unreadable(text, stringify!($ty))), at)
            }

            #[inline]
            fn try_parse(text: &Str) -> Option<Self> {
                trimmed(text).parse().ok()
            }
        }
    )*};
}

macro_rules! numbers {
    ($($ty:ty)*) => {$(
        convertible!($ty, |value| value);
        parseable!($ty);
    )*};
}

numbers! { i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 }
parseable! { bool char }

impl Parseable for Str {
    fn parse(text: &Str, _at: &str) -> Self {
        super::StringLike::trim(text)
    }
}

pub mod calls {
    pub use super::conversion_calls::*;
    pub use super::unreadable;
    use super::{Parseable, Str};

    free_functions! { Parseable:
        fn try_parse(text: &Str) -> Option<T>;
    }
    failing_functions! { Parseable:
        fn parse / placed_parse(text: &Str) -> T;
    }
}
