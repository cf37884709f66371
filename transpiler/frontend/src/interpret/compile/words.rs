//! Picks the quickest instruction for a word, by the types of its operands.

use super::Compiler;
use crate::interpret::code::{Arg, Bank, Instr, Reg, ScalarReg, ValueReg};
use crate::interpret::plain;
use crate::ir::{Function, IntTy, Literal, Op, Stmt, Ty, Var};
use crate::words::Word;

/// A word that a branch can do as its own test.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Not,
    And,
    Or,
    /// With the outcome that makes it true.
    Equal(bool),
    Order {
        is_swapped: bool,
        or_equal: bool,
        on_floats: bool,
    },
}

/// `ty` is that of the first operand.
pub(super) fn test(op: &Op, ty: &Ty) -> Option<Test> {
    let Op::Word(word) = *op else { return None };
    let on_floats = matches!(ty, Ty::Float(_));
    Some(match (word, word.comparison()) {
        _ if !is_primitive(ty) => return None,
        (Word::Not, _) if *ty == Ty::Bool => Test::Not,
        (Word::And, _) if *ty == Ty::Bool => Test::And,
        (Word::Or, _) if *ty == Ty::Bool => Test::Or,
        (Word::Eq | Word::Ne, _) if !on_floats => Test::Equal(word == Word::Eq),
        (_, Some([less, or_equal, greater])) if less != greater && *ty != Ty::Int(IntTy::U64) => {
            Test::Order { is_swapped: greater, or_equal, on_floats }
        }
        _ => return None,
    })
}

/// Whether it is a scalar that no `impl` can be for.
pub(super) fn is_primitive(ty: &Ty) -> bool {
    ty.is_number() || matches!(ty, Ty::Bool | Ty::Char)
}

pub(super) fn is_at(op: &Op) -> bool {
    matches!(op, Op::Word(Word::At))
}

/// Whether it is a word that, on primitive operands, does nothing but give its result.
pub(super) fn is_total(op: &Op) -> bool {
    let Op::Word(word) = *op else { return false };
    plain::on_scalars(word, &Ty::I64).is_some() && word.operation().failing().is_none()
}

pub(super) fn integer(function: &Function, var: Var) -> Option<i128> {
    let Some(Literal::Int(value)) = function.var(var).literal else { return None };
    matches!(function.ty(var), Ty::Int(_)).then_some(value)
}

/// The bits of the first operand that are all clear just if the statement gives zero.
pub(super) fn mask(function: &Function, stmt: &Stmt) -> Option<i64> {
    let Op::Word(word @ (Word::Bitand | Word::Rem)) = stmt.op else { return None };
    match integer(function, stmt.args[1])? {
        mask if word == Word::Bitand => Some(mask as i64),
        divisor => (divisor > 0 && divisor.count_ones() == 1).then(|| (divisor - 1) as i64),
    }
}

/// The type whose `impl` of a word counts.
pub(super) fn receiver(word: Word, stmt: &Stmt) -> Option<Var> {
    if word == Word::Parse { &stmt.results } else { &stmt.args }.first().copied()
}

impl<'a> Compiler<'a> {
    pub(super) fn word(&mut self, word: Word, stmt: &'a Stmt, results: &[Reg]) {
        let ty = receiver(word, stmt).map_or(Ty::Unknown, |var| self.ty(var));
        let quick = match *results {
            [result] if ty.element().is_some() => self.on_array(word, stmt, result),
            [Reg::Scalar(result)] => self.on_scalars(word, &ty, &stmt.args, result),
            _ => None,
        };
        match quick {
            Some(instr) => self.emit(instr),
            None => self.general(word.into(), stmt, results),
        }
    }

    /// Puts in `result` whether a value equals a literal.
    pub(super) fn compare(&mut self, value: Reg, literal: Arg, ty: &Ty, result: ScalarReg) {
        let (args, types) = (vec![Arg::copy(value), literal], std::slice::from_ref(ty));
        self.apply(Word::Eq.into(), args, &[Reg::Scalar(result)], types);
    }

    /// Puts in `result` whether one `u64` is greater than another.
    pub(super) fn unsigned_greater(&mut self, result: ScalarReg, a: ScalarReg, b: ScalarReg) {
        let greater = plain::on_scalars(Word::Gt, &Ty::Int(IntTy::U64)).expect("numbers compare");
        self.emit(Instr::Scalar(result, a, b, greater, self.place()));
    }

    /// Replaces a string by the array of its characters.
    pub(super) fn split_into_chars(&mut self, text: ValueReg) {
        self.apply(Word::Chars.into(), vec![Arg::Move(text)], &[Reg::Value(text)], &[]);
    }

    fn on_array(&mut self, word: Word, stmt: &'a Stmt, result: Reg) -> Option<Instr> {
        Some(match (word, result) {
            _ if !self.optimises => return None,
            (Word::Length, Reg::Scalar(result)) => Instr::Length(result, self.value(stmt.args[0])),
            (Word::At, _) => self.fetch(stmt, result),
            (Word::Put, Reg::Value(array)) => self.put(stmt, array),
            (Word::Push, Reg::Value(array)) => Instr::Push(array, self.in_place(stmt, array)),
            _ => return None,
        })
    }

    fn on_scalars(&mut self, word: Word, ty: &Ty, args: &[Var], to: ScalarReg) -> Option<Instr> {
        let function = plain::on_scalars(word, ty).filter(|_| self.bank_of(ty) == Bank::Scalars)?;
        let (mut left, mut right) = (args[0], args[args.len() - 1]);
        let commutes = matches!(word, Word::Add | Word::Mul | Word::Bitand);
        if self.optimises && commutes && self.bits(left).is_some() {
            (left, right) = (right, left);
        }
        let (a, bits) = (self.scalar(left), self.bits(right).filter(|_| self.optimises));
        let with_constant = bits.and_then(|bits| with_constant(word, ty, to, a, bits));
        let typed = with_registers(word, ty).filter(|_| self.optimises);
        Some(match (with_constant, typed, bits.and_then(|it| it.try_into().ok())) {
            (Some(instr), ..) => instr,
            (_, Some(typed), _) => typed(to, a, self.scalar(right)),
            (.., Some(small)) => Instr::ScalarConst(to, a, small, function, self.place()),
            _ => Instr::Scalar(to, a, self.scalar(right), function, self.place()),
        })
    }
}

fn is_wide(ty: &Ty) -> bool {
    matches!(ty, Ty::Int(IntTy::I64 | IntTy::U64))
}

fn with_registers(word: Word, ty: &Ty) -> Option<fn(ScalarReg, ScalarReg, ScalarReg) -> Instr> {
    Some(match word {
        Word::Add if is_wide(ty) => Instr::Add,
        Word::Sub if is_wide(ty) => Instr::Sub,
        Word::Mul if is_wide(ty) => Instr::Mul,
        Word::Add if *ty == Ty::F64 => Instr::FloatAdd,
        Word::Sub if *ty == Ty::F64 => Instr::FloatSub,
        Word::Mul if *ty == Ty::F64 => Instr::FloatMul,
        Word::Div if *ty == Ty::F64 => Instr::FloatDiv,
        Word::And if *ty == Ty::Bool => Instr::And,
        Word::Or if *ty == Ty::Bool => Instr::Or,
        Word::Bitand => Instr::And,
        Word::Bitor => Instr::Or,
        Word::Bitxor => Instr::Xor,
        _ => return None,
    })
}

fn with_constant(word: Word, ty: &Ty, to: ScalarReg, a: ScalarReg, bits: i64) -> Option<Instr> {
    let float = f64::from_bits(bits as u64);
    let divides = bits > 0 && matches!(ty, Ty::Int(int) if *int != IntTy::U64);
    let is_power = divides && bits.count_ones() == 1;
    Some(match word {
        Word::Add if is_wide(ty) => Instr::AddConst(to, a, bits),
        Word::Sub if is_wide(ty) => Instr::AddConst(to, a, bits.wrapping_neg()),
        Word::Mul if is_wide(ty) => Instr::MulConst(to, a, bits),
        Word::Add if *ty == Ty::F64 => Instr::FloatAddConst(to, a, float),
        Word::Sub if *ty == Ty::F64 => Instr::FloatAddConst(to, a, -float),
        Word::Mul if *ty == Ty::F64 => Instr::FloatMulConst(to, a, float),
        Word::Div if is_power => Instr::DivPower(to, a, bits.trailing_zeros()),
        Word::Rem if is_power => Instr::RemPower(to, a, bits.trailing_zeros()),
        Word::Div if divides => Instr::DivConst(to, a, bits),
        Word::Rem if divides => Instr::RemConst(to, a, bits),
        Word::Bitand => Instr::AndConst(to, a, bits),
        _ => return None,
    })
}
