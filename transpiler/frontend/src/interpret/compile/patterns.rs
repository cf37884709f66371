//! `match` as tests and jumps.

use super::Compiler;
use super::control::{FALSE, Sink};
use crate::interpret::code::{Arg, Instr, Label, Operand, Outcomes, Reg};
use crate::interpret::scalar::{self};
use crate::interpret::value::Value;
use crate::ir::{Arm, Literal, Pattern, Ty, Var};

/// What the test of one arm's pattern has found.
#[derive(Default)]
struct Found {
    bindings: Vec<(Var, Path)>,
    /// The registers that hold parts of the value.
    parts: Vec<Reg>,
}

impl Compiler<'_> {
    pub(super) fn arms(&mut self, subject: Var, arms: &[Arm], sink: &Sink) {
        // A guard lets go of what it doesn't need, so the arms after it need their own copy.
        let copy = arms.iter().any(|arm| arm.is_guard).then(|| self.registers.allocate());
        if let Some(copy) = copy {
            let value = self.copy(subject);
            self.emit(Instr::Assign(copy, value));
        }
        // Where a guard goes if it refuses, and the registers that may then still hold parts.
        let (mut refused, mut guard_parts) = (None, Vec::new());
        for arm in arms {
            let (next, mut found) =
                (refused.take().unwrap_or_else(|| self.new_label()), Found::default());
            let reg = copy.unwrap_or_else(|| self.reg(subject));
            self.test(reg, &self.ty(subject), &arm.pattern, next, &mut found);
            let (bound, paths): (Vec<Var>, Vec<Path>) = found.bindings.into_iter().unzip();
            let regs = self.define_each(&bound);
            regs.iter().zip(paths).for_each(|(&reg, path)| self.emit(path.read_into(reg)));
            let spent = found.parts.iter().copied().chain(copy.filter(|_| !arm.is_guard));
            spent.for_each(|reg| self.emit(Instr::Clear(reg)));
            if arm.is_guard {
                self.guard(arm, &bound, next);
                refused = Some(next);
                guard_parts.extend(found.parts);
            } else {
                self.block(&arm.body, &bound, sink);
                self.place(next);
                found.parts.append(&mut guard_parts);
                found.parts.iter().for_each(|&part| self.emit(Instr::Clear(part)));
                self.registers.free(found.parts);
            }
            self.registers.free(regs);
        }
        self.registers.free(copy);
    }

    fn guard(&mut self, arm: &Arm, bound: &[Var], refused: Label) {
        let answer = self.registers.allocate();
        self.block(&arm.body, bound, &Sink::Assign(vec![answer], None));
        self.emit(Instr::JumpIf(answer, FALSE, Outcomes::EQUAL, refused));
        self.registers.free([answer]);
    }

    /// Jumps to `misfit` unless the value fits.
    fn test(&mut self, value: Reg, ty: &Ty, pattern: &Pattern, misfit: Label, found: &mut Found) {
        let mut paths = Vec::new();
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(var) => found.bindings.push((*var, Path::Whole(value))),
            Pattern::Literal(literal) => self.test_literal(value, ty, literal, misfit),
            Pattern::Range(low, high) => {
                // Below the range, the difference wraps around to a great number.
                let [low, width] = [*low, high - low].map(|it| self.scalar(it as i64));
                self.emit(Instr::Sub(low, value, Operand::Reg(low)));
                self.emit(Instr::Scalar(low, low, Operand::Reg(width), scalar::unsigned_greater));
                self.emit(Instr::JumpIf(low, FALSE, Outcomes::GREATER, misfit));
            }
            Pattern::Or(alternatives) => {
                let fits = self.new_label();
                for alternative in alternatives {
                    let next = self.new_label();
                    self.test(value, ty, alternative, next, found);
                    self.emit(Instr::Jump(fits));
                    self.place(next);
                }
                self.emit(Instr::Jump(misfit));
                self.place(fits);
            }
            Pattern::Variant(variant, fields) => {
                self.emit(Instr::JumpUnlessTag(value, self.tag(ty, *variant), misfit));
                paths.extend((0..fields.len() as u32).map(|index| Path::Field(value, index)));
            }
            Pattern::Array(elements, rest) => {
                paths = self.test_length(value, elements.len(), *rest, misfit, found);
            }
        }
        let types = self.program.part_types(pattern, ty);
        for ((part, ty), path) in pattern.parts().iter().zip(&types).zip(paths) {
            match part {
                Pattern::Wildcard => {}
                Pattern::Bind(var) => found.bindings.push((*var, path)),
                _ => {
                    let reg = self.registers.allocate();
                    found.parts.push(reg);
                    self.emit(path.read_into(reg));
                    self.test(reg, ty, part, misfit, found);
                }
            }
        }
    }

    fn test_literal(&mut self, value: Reg, ty: &Ty, literal: &Literal, misfit: Label) {
        let literal = Value::from_literal(self.program, literal, ty);
        let (literal, reg) = (self.constant(literal), self.registers.scratch());
        if matches!(ty, Ty::Int(_) | Ty::Bool | Ty::Char) {
            self.emit(Instr::Assign(reg, literal));
            let differs = Outcomes::EQUAL.others();
            return self.emit(Instr::JumpIf(value, Operand::Reg(reg), differs, misfit));
        }
        self.compare(value, literal, ty, reg);
        self.emit(Instr::JumpIf(reg, FALSE, Outcomes::EQUAL, misfit));
    }

    /// Gives where the elements of an array pattern are.
    fn test_length(
        &mut self,
        array: Reg,
        count: usize,
        rest: Option<usize>,
        misfit: Label,
        found: &mut Found,
    ) -> Vec<Path> {
        let length = self.registers.scratch();
        self.emit(Instr::Length(length, array));
        let wrong = if rest.is_some() { Outcomes::LESS } else { Outcomes::EQUAL.others() };
        self.emit(Instr::JumpIf(length, Operand::Small(count as i32), wrong, misfit));
        let path = |index: usize| {
            if rest.is_none_or(|rest| index < rest) {
                return Path::Element(array, Operand::Small(index as i32));
            }
            let place = self.registers.allocate();
            found.parts.push(place);
            self.emit(Instr::Sub(place, length, Operand::Small((count - index) as i32)));
            Path::Element(array, Operand::Reg(place))
        };
        (0..count).map(path).collect()
    }

    /// A register with these bits, for the statement at hand.
    fn scalar(&mut self, bits: i64) -> Reg {
        let (value, reg) = (self.constant(bits.into()), self.registers.scratch());
        self.emit(Instr::Assign(reg, value));
        reg
    }
}

/// Where a pattern finds a part of the value.
enum Path {
    Whole(Reg),
    Field(Reg, u32),
    Element(Reg, Operand),
}

impl Path {
    fn read_into(self, reg: Reg) -> Instr {
        match self {
            Path::Whole(value) => Instr::Assign(reg, Arg::Copy(value)),
            Path::Field(value, index) => Instr::Field(reg, value, index),
            Path::Element(array, index) => Instr::At(reg, array, index),
        }
    }
}
