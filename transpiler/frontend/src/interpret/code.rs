//! Register code: what the interpreter makes of one function, for one set of types.

use super::plain::{self, OnScalars, OnValues};
use super::shape::ShapeId;
use super::value::Value;
use crate::ir::{FnId, Intrinsic};
use crate::source::Span;
use crate::words::{Input, Word};
use std::rc::Rc;

/// An index into the frame of one call. The parameters come first.
pub(super) type Reg = u32;

/// An index into a function's instructions.
pub(super) type Label = u32;

/// A function with its type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CodeId(pub u32);

#[derive(Default)]
pub(super) struct Code {
    /// The function's, unless the checker wrote it.
    pub name: Option<Rc<str>>,
    pub instrs: Vec<Instr>,
    /// For each instruction, the place that its failure names.
    pub spans: Vec<Span>,
    pub literals: Vec<Value>,
    pub registers: usize,
}

/// Where an instruction finds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arg {
    Copy(Reg),
    /// The value's last use, which empties the register.
    Move(Reg),
    Literal(u32),
}

/// A scalar operand that is often a small literal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Reg(Reg),
    Small(i32),
}

/// A set of the outcomes of comparing two signed integers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outcomes(u8);

impl Outcomes {
    pub const LESS: Outcomes = Outcomes(0b001);
    pub const EQUAL: Outcomes = Outcomes(0b010);
    pub const GREATER: Outcomes = Outcomes(0b100);

    pub fn of(word: Word) -> Option<Outcomes> {
        let [less, equal, greater] = word.comparison()?.map(u8::from);
        Some(Outcomes(less | equal << 1 | greater << 2))
    }

    pub fn others(self) -> Outcomes {
        Outcomes(!self.0)
    }

    pub fn hold(self, left: i64, right: i64) -> bool {
        self.0 >> (u8::from(left >= right) + u8::from(left > right)) & 1 == 1
    }
}

/// The first register of each is the one that it writes.
pub(super) enum Instr {
    Assign(Reg, Arg),
    /// Lets go of a dead value, so that it keeps nothing shared.
    Clear(Reg),

    // The commonest words on `i64`. The divisor is a positive literal.
    Add(Reg, Reg, Operand),
    Sub(Reg, Reg, Operand),
    Mul(Reg, Reg, Operand),
    Div(Reg, Reg, i64),
    Rem(Reg, Reg, i64),
    Compare(Reg, Reg, Operand, Outcomes),
    // Any other word on scalars.
    Scalar(Reg, Reg, Operand, OnScalars),

    // On arrays.
    Length(Reg, Reg),
    At(Reg, Reg, Operand),
    Put(Reg, Operand, Arg),
    Push(Reg, Arg),

    // On structs and unions.
    Make(Reg, i64, Box<[Arg]>),
    Field(Reg, Reg, u32),
    SetField(Reg, u32, Arg),

    Jump(Label),
    JumpIf(Reg, Operand, Outcomes, Label),
    JumpUnlessTag(Reg, i64, Label),
    /// Unless the counter has reached the second register, adds one to it and jumps.
    Count(Reg, Reg, Label),
    /// Gets the item of an array at a cursor, and steps the cursor. Jumps if there is none.
    NextItem {
        item: Reg,
        array: Reg,
        cursor: Reg,
        step: i8,
        done: Label,
    },

    Call(CodeId, Box<Operands>),
    /// Calls a typed block, whose tag is its code and whose fields follow the operands.
    Run(Arg, Box<Operands>),
    Return(Box<[Arg]>),
    /// Everything else, with the types of its operands and then of its results.
    Apply(Box<(Operation, Operands, Box<[ShapeId]>)>),
}

pub(super) struct Operands {
    pub args: Box<[Arg]>,
    pub results: Box<[Reg]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    /// With no `call`, it is one of those `by hand`.
    Word {
        word: Word,
        call: Option<OnValues>,
        changes: bool,
    },
    Intrinsic(Intrinsic),
    /// For the operands of a `Stepped` loop: whether it has passes, and how many after the first.
    Steps,
    /// A function that has no code: an `extern`, or one that is not checked yet.
    Outside(FnId),
}

impl From<Word> for Operation {
    fn from(word: Word) -> Self {
        let changes = word.operation().takes_first(Input::Changed);
        Operation::Word { word, call: plain::on_values(word), changes }
    }
}

impl Instr {
    pub fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Instr::Jump(label)
            | Instr::JumpIf(.., label)
            | Instr::JumpUnlessTag(.., label)
            | Instr::Count(.., label)
            | Instr::NextItem { done: label, .. } => Some(label),
            _ => None,
        }
    }
}
