//! Register code: what the interpreter makes of one function, for one set of types.
//!
//! A call has two banks of registers: scalars, which are bare bits, and values. The machine reads
//! registers and instructions without a test of their index. That rests on two things in this file:
//! only a [`FrameSize`] makes a register, and [`Code::new`] checks each jump.

use super::plain::{self, OnScalars, OnValues};
use super::shape::ShapeId;
use super::value::Value;
use crate::ir::{FnId, Intrinsic};
use crate::source::Span;
use crate::words::{Input, Word};
use std::cell::Cell;
use std::ptr::NonNull;
use std::rc::Rc;

/// The register of a number, a `bool`, a character or an enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ScalarReg(u32);

/// The register of anything else. It is cleared when its value dies, to keep nothing shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ValueReg(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reg {
    Scalar(ScalarReg),
    Value(ValueReg),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bank {
    Scalars,
    Values,
}

impl ScalarReg {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl ValueReg {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Reg {
    pub fn bank(self) -> Bank {
        if let Reg::Scalar(_) = self { Bank::Scalars } else { Bank::Values }
    }

    pub fn index(self) -> usize {
        let (Reg::Scalar(ScalarReg(index)) | Reg::Value(ValueReg(index))) = self;
        index as usize
    }
}

/// How many registers of each bank a function has.
#[derive(Clone, Copy, Default)]
pub(super) struct FrameSize([u32; 2]);

/// Where in each bank of its caller a callee's registers start. Its operands come first there,
/// and its results take their place.
pub(super) type Window = [u32; 2];

impl FrameSize {
    /// Grows to include the register.
    pub fn reg(&mut self, bank: Bank, index: usize) -> Reg {
        let end = u32::try_from(index + 1).expect("a body's size has a limit");
        self.0[bank as usize] = self.0[bank as usize].max(end);
        match bank {
            Bank::Scalars => Reg::Scalar(ScalarReg(end - 1)),
            Bank::Values => Reg::Value(ValueReg(end - 1)),
        }
    }

    #[inline(always)]
    pub fn get(self) -> [u32; 2] {
        self.0
    }
}

/// A function with its type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CodeId(pub u32);

pub(super) struct Code {
    /// The first is an `Enter`, and the last an `Unreachable`.
    instrs: Vec<Instr>,
    pub params: Vec<Reg>,
    pub results: Vec<Reg>,
    pub is_pinned: Cell<bool>,
}

#[derive(Clone)]
pub(super) struct Header {
    pub size: FrameSize,
    /// The steps that a call counts as.
    pub cost: u32,
    /// Whether the program has changed, so that calls must look for new code.
    pub is_outdated: Cell<bool>,
}

impl Code {
    /// All the registers must come from the `size` in the first instruction. Jumps hold indexes.
    pub fn new(mut instrs: Vec<Instr>, params: Vec<Reg>, results: Vec<Reg>) -> Code {
        instrs.push(Instr::Unreachable);
        let count = instrs.len();
        assert!(matches!(instrs[0], Instr::Enter(_)));
        for (index, instr) in instrs.iter_mut().enumerate() {
            let Some(jump) = instr.jump_mut() else { continue };
            assert!((1..count).contains(&(jump.to as usize)));
            let bytes = (i64::from(jump.to) - (index as i64 + 1)) * size_of::<Instr>() as i64;
            jump.to = bytes.try_into().expect("a body's size has a limit");
        }
        Code { instrs, params, results, is_pinned: Cell::new(false) }
    }

    pub fn instrs(&self) -> &[Instr] {
        &self.instrs
    }

    pub fn header(&self) -> &Header {
        let Instr::Enter(header) = &self.instrs[0] else { unreachable!("`new` has checked it") };
        header
    }
}

/// What a failure names.
pub(super) struct Place {
    pub span: Span,
    /// The name of the function that it is in, unless the checker wrote that.
    pub function: Option<Rc<str>>,
    /// The call of that function, if it has been inlined.
    pub call: Option<Rc<Place>>,
}

/// Where an instruction finds an operand of any type.
#[derive(Clone)]
pub(super) enum Arg {
    Scalar(ScalarReg),
    Copy(ValueReg),
    /// The value's last use, which empties the register.
    Move(ValueReg),
    Literal(Value),
}

impl Arg {
    pub fn copy(reg: Reg) -> Arg {
        match reg {
            Reg::Scalar(reg) => Arg::Scalar(reg),
            Reg::Value(reg) => Arg::Copy(reg),
        }
    }

    pub fn moved(reg: Reg) -> Arg {
        if let Reg::Value(reg) = reg { Arg::Move(reg) } else { Arg::copy(reg) }
    }

    pub fn source(&self) -> Option<Reg> {
        match *self {
            Arg::Scalar(reg) => Some(Reg::Scalar(reg)),
            Arg::Copy(reg) | Arg::Move(reg) => Some(Reg::Value(reg)),
            Arg::Literal(_) => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Jump {
    /// A label, then an instruction's index, and in a [`Code`] the bytes from the next instruction.
    pub to: i32,
    /// The steps that taking it counts as. Every cycle has a jump with a cost.
    pub cost: u32,
}

/// Some integers in a row, which may wrap around: neither none nor all of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    low: i64,
    count: u64,
}

impl Interval {
    pub fn only(value: i64) -> Interval {
        Interval { low: value, count: 1 }
    }

    /// With both ends. `None` if that is every integer.
    pub fn between(low: i64, high: i64) -> Option<Interval> {
        Some(Interval { low, count: (high.wrapping_sub(low) as u64).checked_add(1)? })
    }

    pub fn complement(self) -> Interval {
        let low = self.low.wrapping_add_unsigned(self.count);
        Interval { low, count: self.count.wrapping_neg() }
    }

    #[inline(always)]
    pub fn contains(self, value: i64) -> bool {
        (value.wrapping_sub(self.low) as u64) < self.count
    }
}

/// The start of a callee's code, once a call has found it.
pub(super) type Link = Cell<Option<NonNull<Instr>>>;

type S = ScalarReg;
type V = ValueReg;

/// The first register of each is the one that it writes, if any. The operands are in an order
/// that fits 32 bytes.
#[derive(Clone)]
#[repr(u8)]
pub(super) enum Instr {
    Copy(S, S),
    Const(S, i64),
    Move(V, V),
    Assign(V, Arg),
    Clear(V),

    // On 64-bit integers. The bitwise ones serve narrower integers and `bool`s too.
    Add(S, S, S),
    Sub(S, S, S),
    Mul(S, S, S),
    And(S, S, S),
    Or(S, S, S),
    Xor(S, S, S),
    AddConst(S, S, i64),
    MulConst(S, S, i64),
    AndConst(S, S, i64),
    // On signed integers, by a positive number, or by two to a power.
    DivConst(S, S, i64),
    RemConst(S, S, i64),
    DivPower(S, S, u32),
    RemPower(S, S, u32),

    // On `f64`.
    FloatAdd(S, S, S),
    FloatSub(S, S, S),
    FloatMul(S, S, S),
    FloatDiv(S, S, S),
    FloatAddConst(S, S, f64),
    FloatMulConst(S, S, f64),

    // Any word on scalars, by the runtime's function.
    Scalar(S, S, S, OnScalars, Rc<Place>),
    ScalarConst(S, S, i32, OnScalars, Rc<Place>),

    // On arrays. The index follows the array.
    Length(S, V),
    At(V, V, S, Rc<Place>),
    AtScalar(S, V, S, Rc<Place>),
    /// Moves the element out of the array.
    TakeAt(V, V, S, Rc<Place>),
    /// Moves the last register's value into the array.
    Put(V, S, V, Rc<Place>),
    PutScalar(V, S, S, Rc<Place>),
    PutConst(V, S, i64, Rc<Place>),
    Push(V, Arg),

    // On structs and unions.
    Make(V, i64, Rc<[Arg]>),
    Field(V, V, u32),
    FieldScalar(S, V, u32),
    SetField(V, u32, Arg),

    // A scalar two levels down. What lies between is only borrowed, so nothing is counted.
    AtAt(S, V, S, S, Rc<[Rc<Place>; 2]>),
    AtField(S, V, S, u32, Rc<Place>),
    FieldAt(S, V, u32, S, Rc<Place>),

    // One with a `bool` jumps if that is the outcome of its test.
    Jump(Jump),
    JumpIfLess(S, S, Jump),
    JumpIfAtMost(S, S, Jump),
    JumpIfEqual(bool, S, S, Jump),
    JumpIfWithin(S, Jump, Interval),
    /// Tests whether none of these bits is set.
    JumpIfClear(bool, S, Jump, i64),
    JumpIfFloatLess(bool, S, S, Jump),
    JumpIfFloatAtMost(bool, S, S, Jump),
    JumpIfTag(bool, V, Jump, i64),
    /// Unless the counter has reached the second register, adds one to it and jumps.
    Count(S, S, Jump),
    /// If the array has an item at the cursor, gets it, steps the cursor and jumps.
    NextItem {
        step: i8,
        item: Reg,
        array: V,
        cursor: S,
        jump: Jump,
    },

    /// It is never run: a call reads it, and goes on after it.
    Enter(Header),
    Call(CodeId, Window, Link, Rc<Place>),
    /// Calls a typed block, whose tag is its code and whose fields are its last parameters.
    Run(V, Window, Rc<Place>),
    Return,
    /// Everything else.
    Apply(Rc<Application>),
    Unreachable,
}

pub(super) struct Application {
    pub operation: Operation,
    pub args: Vec<Arg>,
    pub results: Vec<Reg>,
    /// The types of the operands and then of the results.
    pub shapes: Vec<ShapeId>,
    pub place: Rc<Place>,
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
    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Instr::Jump(jump)
            | Instr::JumpIfLess(.., jump)
            | Instr::JumpIfAtMost(.., jump)
            | Instr::JumpIfEqual(.., jump)
            | Instr::JumpIfWithin(_, jump, _)
            | Instr::JumpIfClear(.., jump, _)
            | Instr::JumpIfFloatLess(.., jump)
            | Instr::JumpIfFloatAtMost(.., jump)
            | Instr::JumpIfTag(.., jump, _)
            | Instr::Count(.., jump)
            | Instr::NextItem { jump, .. } => Some(jump),
            _ => None,
        }
    }

    /// For a jump that only tests, the one that is taken in just the other cases.
    pub fn inverse(&self, jump: Jump) -> Option<Instr> {
        use Instr::*;
        Some(match *self {
            JumpIfLess(a, b, _) => JumpIfAtMost(b, a, jump),
            JumpIfAtMost(a, b, _) => JumpIfLess(b, a, jump),
            JumpIfEqual(outcome, a, b, _) => JumpIfEqual(!outcome, a, b, jump),
            JumpIfWithin(a, _, interval) => JumpIfWithin(a, jump, interval.complement()),
            JumpIfClear(outcome, a, _, mask) => JumpIfClear(!outcome, a, jump, mask),
            JumpIfFloatLess(outcome, a, b, _) => JumpIfFloatLess(!outcome, a, b, jump),
            JumpIfFloatAtMost(outcome, a, b, _) => JumpIfFloatAtMost(!outcome, a, b, jump),
            JumpIfTag(outcome, a, _, tag) => JumpIfTag(!outcome, a, jump, tag),
            _ => return None,
        })
    }
}
