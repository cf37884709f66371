//! `match` as tests and jumps.

use super::Compiler;
use super::conditions::jump_on;
use super::control::{Sink, Then};
use super::operations::Step;
use crate::interpret::code::{Arg, Instr, Interval, Jump, Reg, ScalarReg, ValueReg};
use crate::interpret::value::Value;
use crate::ir::{Arm, Literal, Pattern, Ty, Var};

/// What the test of one arm's pattern has found.
#[derive(Default)]
struct Found {
    bindings: Vec<(Var, Path)>,
    /// The registers that hold parts of the value, or their indexes.
    parts: Vec<Reg>,
}

/// Where a pattern finds a part of the value.
enum Path {
    Whole(Reg),
    Part(ValueReg, Step),
}

impl<'a> Compiler<'a> {
    pub(super) fn arms(&mut self, subject: Var, arms: &'a [Arm], results: &[Reg]) {
        let (end, bank) = (self.label(), self.bank(subject));
        let sink = Sink::new(results, Then::Jump(end));
        // A guard lets go of what it doesn't need, so the arms after it need their own copy.
        let copy = arms.iter().any(|arm| arm.is_guard).then(|| self.registers.allocate(bank));
        if let Some(copy) = copy {
            self.assign(copy, self.copy(subject));
        }
        // Where a guard goes if it refuses, and the registers that may then still hold parts.
        let (mut refused, mut guard_parts) = (None, Vec::new());
        for arm in arms {
            let (next, mut found) =
                (refused.take().unwrap_or_else(|| self.label()), Found::default());
            let reg = copy.unwrap_or_else(|| self.reg(subject, bank));
            self.test(reg, &self.ty(subject), &arm.pattern, next, &mut found);
            let (bound, paths): (Vec<Var>, Vec<Path>) = found.bindings.into_iter().unzip();
            let regs = self.define_each(&bound);
            regs.iter().zip(paths).for_each(|(&reg, path)| self.follow(path, reg));
            self.clear(&found.parts);
            if arm.is_guard {
                self.guard(arm, &bound, next);
                refused = Some(next);
                guard_parts.extend(found.parts);
            } else {
                self.clear(copy.as_slice());
                self.block(&arm.body, &bound, &sink);
                self.listing.place(next);
                found.parts.append(&mut guard_parts);
                self.clear(&found.parts);
                self.registers.free(&found.parts);
            }
            self.registers.free(&regs);
        }
        self.registers.free(copy.as_slice());
        self.listing.place(end);
    }

    fn guard(&mut self, arm: &'a Arm, bound: &[Var], refused: Jump) {
        let answer = self.registers.scalar();
        self.block(&arm.body, bound, &Sink::new(&[Reg::Scalar(answer)], Then::GoOn));
        self.emit(jump_on(answer, false, refused));
        self.registers.free(&[Reg::Scalar(answer)]);
    }

    fn follow(&mut self, path: Path, to: Reg) {
        match path {
            Path::Whole(value) => self.assign(to, Arg::copy(value)),
            Path::Part(whole, step) => self.emit(self.read(to, whole, step)),
        }
    }

    /// Jumps to `misfit` unless the value fits.
    fn test(&mut self, value: Reg, ty: &Ty, pattern: &Pattern, misfit: Jump, found: &mut Found) {
        let mut paths = Vec::new();
        match (pattern, value) {
            (Pattern::Wildcard, _) => {}
            (Pattern::Bind(var), _) => found.bindings.push((*var, Path::Whole(value))),
            (Pattern::Literal(literal), _) => self.test_literal(value, ty, literal, misfit),
            (Pattern::Range(low, high), Reg::Scalar(value)) => {
                self.test_within(value, *low as i64, *high as i64, misfit);
            }
            (Pattern::Or(alternatives), _) => {
                let fits = self.label();
                for alternative in alternatives {
                    let next = self.label();
                    self.test(value, ty, alternative, next, found);
                    self.emit(Instr::Jump(fits));
                    self.listing.place(next);
                }
                self.emit(Instr::Jump(misfit));
                self.listing.place(fits);
            }
            (Pattern::Variant(variant, _), Reg::Scalar(value)) => {
                let tag = self.tag(ty, *variant);
                self.test_within(value, tag, tag, misfit);
            }
            (Pattern::Variant(variant, fields), Reg::Value(value)) => {
                self.emit(Instr::JumpIfTag(false, value, misfit, self.tag(ty, *variant)));
                paths.extend((0..fields.len() as u32).map(|it| Path::Part(value, Step::Field(it))));
            }
            (Pattern::Array(elements, rest), Reg::Value(array)) => {
                paths = self.test_length(array, elements.len(), *rest, misfit, found);
            }
            _ => unreachable!("the checker lets no such pattern through"),
        }
        let types = self.program.part_types(pattern, ty);
        for ((part, ty), path) in pattern.parts().iter().zip(&types).zip(paths) {
            match part {
                Pattern::Wildcard => {}
                Pattern::Bind(var) => found.bindings.push((*var, path)),
                _ => {
                    let reg = self.registers.allocate(self.bank_of(ty));
                    found.parts.push(reg);
                    self.follow(path, reg);
                    self.test(reg, ty, part, misfit, found);
                }
            }
        }
    }

    fn test_within(&mut self, value: ScalarReg, low: i64, high: i64, misfit: Jump) {
        if let Some(interval) = Interval::between(low, high) {
            self.emit(Instr::JumpIfWithin(value, misfit, interval.complement()));
        }
    }

    fn test_literal(&mut self, value: Reg, ty: &Ty, literal: &Literal, misfit: Jump) {
        let literal = Value::from_literal(self.program, literal, ty);
        match value {
            Reg::Scalar(value) if self.optimises && !matches!(ty, Ty::Float(_)) => {
                self.test_within(value, literal.bits(), literal.bits(), misfit);
            }
            _ => {
                let is_equal = self.registers.scratch();
                self.compare(value, Arg::Literal(literal), ty, is_equal);
                self.emit(jump_on(is_equal, false, misfit));
            }
        }
    }

    /// Gives where the elements of an array pattern are.
    fn test_length(
        &mut self,
        array: ValueReg,
        count: usize,
        rest: Option<usize>,
        misfit: Jump,
        found: &mut Found,
    ) -> Vec<Path> {
        let length = self.registers.scratch();
        self.emit(Instr::Length(length, array));
        let most = if rest.is_some() { i64::MAX } else { count as i64 };
        self.test_within(length, count as i64, most, misfit);
        let path = |position: usize| {
            let index = self.registers.scalar();
            found.parts.push(Reg::Scalar(index));
            self.emit(match rest {
                Some(rest) if position >= rest => {
                    Instr::AddConst(index, length, position as i64 - count as i64)
                }
                _ => Instr::Const(index, position as i64),
            });
            Path::Part(array, Step::Index(index))
        };
        (0..count).map(path).collect()
    }
}
