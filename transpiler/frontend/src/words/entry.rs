//! All that the compiler knows about one word.

use super::{StdTrait, Word};

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub word: Word,
    pub name: &'static str,
    pub category: &'static str,
    /// A type tuple. For a word that runs blocks, it leaves out what those do.
    pub effect: &'static str,
    pub role: Role,
    pub description: &'static str,
    /// A whole program.
    pub example: &'static str,
    /// The stack after the example, as `--stack` shows it.
    pub leaves: &'static str,
    /// What the example writes to standard output.
    pub prints: &'static str,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// No definition may take its name.
    Operator,
    /// An operator that belongs to a standard trait. Its effect says `Self` for the trait's type.
    Method(StdTrait),
    /// A definition of the same name hides it.
    Library,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// The only kind that stands in the IR.
    Operation(Operation),
    /// It stands for this code from the prelude.
    Code(&'static str),
    /// It rearranges the stack as its effect says.
    Shuffle,
    /// The operator that its name starts with, on each element.
    ElementWise,
    /// The parser takes it together with its parts.
    Definition,
    /// The checker has code that turns it into other operations.
    Control,
}

/// A call of the runtime.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    /// All that it can do besides giving its results. A trait's method also calls that trait's `impl`s.
    pub can: &'static [Can],
    /// `rt` for a free function, else the type whose method it is.
    pub owner: &'static str,
    pub function: &'static str,
    /// The Rust type of each operand. `N` is a number and `T` any value.
    pub inputs: &'static [&'static str],
    /// The words after the inputs: `-> Iterator`, `for floats` and the like, or `by hand`.
    pub suffix: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Can {
    /// The runtime's function then takes a position as its last argument.
    Fail(Failing),
    /// It never returns.
    Stop,
    /// Input, output or `rand`, none of which a constant may use.
    ReachOutside,
    TouchPointers,
    /// It goes through the `impl`s of this trait for its operands or their parts.
    Call(StdTrait),
}

/// When a word fails. The conditions on the top operand concern only integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failing {
    Anywhere,
    TopIsZero,
    TopIsNegative,
    TopIsBelowOne,
    /// Its result is of another type than a number.
    NoNumbers,
    /// That doesn't keep it from being moved or left out.
    OutOfMemory,
}

/// How the runtime takes an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Value,
    Ref,
    /// By a reference, for which a string literal will do.
    Text,
    /// As an iterator over its elements.
    Items,
    /// It is changed in place, and becomes the first result. A trait's method takes it by value.
    Changed,
}

impl Operation {
    pub fn can(&self, action: Can) -> bool {
        self.can.contains(&action)
    }

    pub fn failing(&self) -> Option<Failing> {
        self.can.iter().find_map(|it| if let Can::Fail(when) = it { Some(*when) } else { None })
    }

    pub fn input(&self, index: usize) -> Input {
        match self.inputs[index] {
            "&str" => Input::Text,
            "Items" => Input::Items,
            "Bytes" => Input::Ref,
            ty if ty.starts_with("&mut") => Input::Changed,
            ty if ty.starts_with('&') => Input::Ref,
            _ => Input::Value,
        }
    }

    pub fn takes_first(&self, input: Input) -> bool {
        !self.inputs.is_empty() && self.input(0) == input
    }

    /// Whether it changes the elements of its first operand, and can't change their number.
    pub fn takes_slice(&self) -> bool {
        self.inputs.first() == Some(&"&mut Slice")
    }

    /// Whether the function gives the elements of the word's array one by one.
    pub fn gives_iterator(&self) -> bool {
        self.suffix.starts_with("->")
    }
}
