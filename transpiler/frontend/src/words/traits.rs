//! The standard traits. Their methods are the words that name them in the table.

use super::{Role, Word, entries};

macro_rules! standard_traits {
    ($($(#[$doc:meta])* $name:ident $(: $($parent:ident)+)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum StdTrait {
            $($(#[$doc])* $name,)*
        }

        impl StdTrait {
            pub const ALL: &[StdTrait] = &[$(StdTrait::$name,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(StdTrait::$name => stringify!($name),)*
                }
            }

            pub fn parents(self) -> &'static [StdTrait] {
                match self {
                    $(StdTrait::$name => &[$($(StdTrait::$parent,)+)?],)*
                }
            }
        }
    };
}

standard_traits! {
    Addable,
    ArrayOf: Sized Selectable Sliceable,
    Bitwise,
    Comparable: Orderable Equatable,
    Concatenable,
    Convertible,
    Equatable,
    Exponentiable,
    Identifier,
    Implementable,
    Iterable,
    Logarithmic,
    Logical,
    Math,
    Multiplyable,
    Number: Addable Multiplyable Exponentiable Comparable Logarithmic,
    Orderable,
    Parseable,
    Selectable,
    Size: Addable Comparable Convertible,
    Sized,
    Sliceable,
    Stackable,
    String: Concatenable,
    Stringifiable,
    /// Hidden: a type that holds no floats, and so can be the key of a map.
    Key,
    /// Hidden: an integer or float type, which an integer literal can take.
    BuiltinNumber,
    /// Hidden: the type of a block or a lambda. A function with such a parameter is specialised.
    Callable,
}

impl StdTrait {
    /// Whether programs can't name it as a trait.
    pub fn is_hidden(self) -> bool {
        matches!(self, StdTrait::Key | StdTrait::BuiltinNumber | StdTrait::Callable)
    }

    /// Whether a type of which only this is known is best taken to be a number.
    pub fn suggests_number(self) -> bool {
        use StdTrait::*;
        matches!(self, Addable | Bitwise | Convertible | Exponentiable | Logarithmic | Math)
            || matches!(self, Multiplyable | Number | Parseable | Size)
    }

    /// Whether it takes the type of its elements as a parameter.
    pub fn has_element(self) -> bool {
        matches!(self, StdTrait::ArrayOf | StdTrait::Iterable | StdTrait::Selectable)
    }

    pub fn methods(self) -> impl Iterator<Item = Word> {
        entries().filter(move |entry| entry.role == Role::Method(self)).map(|entry| entry.word)
    }
}
