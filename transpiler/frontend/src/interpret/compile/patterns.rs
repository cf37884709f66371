//! `match` as tests and jumps.

use super::Compiler;
use super::control::{FALSE, Sink};
use crate::interpret::code::{Arg, Instr, Label, Operand, Outcomes, Reg};
use crate::interpret::value::Value;
use crate::ir::{Arm, Pattern, Ty, Var};

impl Compiler<'_> {
    pub(super) fn arms(&mut self, subject: Var, arms: &[Arm], sink: &Sink) {
        for arm in arms {
            let next = self.new_label();
            let (reg, mut bound) = (self.reg(subject), Vec::new());
            let mut bindings = Vec::new();
            let mut parts = Vec::new();
            self.test(reg, &self.ty(subject), &arm.pattern, next, &mut bindings, &mut parts);
            let mut regs = Vec::new();
            for (var, path) in bindings {
                let reg = self.define(var);
                self.emit(path.read_into(reg));
                bound.push(var);
                regs.push(reg);
            }
            parts.iter().for_each(|&part| self.emit(Instr::Clear(part)));
            self.block(&arm.body, &bound, sink);
            self.place(next);
            parts.iter().for_each(|&part| self.emit(Instr::Clear(part)));
            self.registers.free(regs.into_iter().chain(parts));
        }
    }

    /// Jumps to `misfit` unless the value fits. Notes where each binding is, and which registers
    /// hold parts of the value.
    fn test(
        &mut self,
        value: Reg,
        ty: &Ty,
        pattern: &Pattern,
        misfit: Label,
        bindings: &mut Vec<(Var, Path)>,
        parts: &mut Vec<Reg>,
    ) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(var) => bindings.push((*var, Path::Whole(value))),
            Pattern::Literal(literal) => {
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
            Pattern::Variant(variant, fields) => {
                self.emit(Instr::JumpUnlessTag(value, self.tag(ty, *variant), misfit));
                let types = self.program.field_types(ty, *variant);
                for (index, (field, ty)) in (0..).zip(fields.iter().zip(&types)) {
                    match field {
                        Pattern::Wildcard => {}
                        Pattern::Bind(var) => bindings.push((*var, Path::Field(value, index))),
                        _ => {
                            let part = self.registers.allocate();
                            parts.push(part);
                            self.emit(Instr::Field(part, value, index));
                            self.test(part, ty, field, misfit, bindings, parts);
                        }
                    }
                }
            }
        }
    }
}

/// Where a pattern finds the value of a binding.
enum Path {
    Whole(Reg),
    Field(Reg, u32),
}

impl Path {
    fn read_into(self, reg: Reg) -> Instr {
        match self {
            Path::Whole(value) => Instr::Assign(reg, Arg::Copy(value)),
            Path::Field(value, index) => Instr::Field(reg, value, index),
        }
    }
}
