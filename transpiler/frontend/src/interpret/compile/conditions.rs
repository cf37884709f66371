//! A branch's condition as jumps, with the comparisons that are fused into it.

use super::Compiler;
use super::words::{self, Test};
use crate::interpret::code::{Instr, Interval, Jump, ScalarReg};
use crate::ir::Var;

impl Compiler<'_> {
    /// Jumps if a `bool` has this outcome.
    pub(super) fn jump_if(&mut self, condition: Var, outcome: bool, jump: Jump) {
        let Some(stmt) = self.fused(condition) else {
            let reg = self.scalar(condition);
            return self.emit(jump_on(reg, outcome, jump));
        };
        let (a, b) = (stmt.args[0], stmt.args[stmt.args.len() - 1]);
        let instr = match words::test(&stmt.op, &self.ty(a)).expect("only tests are fused") {
            Test::Not => return self.jump_if(a, !outcome, jump),
            test @ (Test::And | Test::Or) => {
                let (decisive, end) = (matches!(test, Test::Or), self.label());
                self.jump_if(a, decisive, if decisive == outcome { jump } else { end });
                self.jump_if(b, outcome, jump);
                return self.listing.place(end);
            }
            Test::Equal(equal) => {
                let instr = self.if_equal(a, b, jump);
                return self.emit(for_outcome(instr, outcome == equal, jump));
            }
            Test::Order { is_swapped, or_equal, on_floats } => {
                let (a, b) = if is_swapped { (b, a) } else { (a, b) };
                self.if_less(a, b, or_equal, on_floats, jump)
            }
        };
        self.emit(for_outcome(instr, outcome, jump));
    }

    fn if_equal(&mut self, a: Var, b: Var, jump: Jump) -> Instr {
        if let Some(masked) = self.fused(a) {
            let mask = words::mask(self.function, masked).expect("it is fused for its mask");
            return Instr::JumpIfClear(true, self.scalar(masked.args[0]), jump, mask);
        }
        match self.bits(b) {
            Some(bits) => Instr::JumpIfWithin(self.scalar(a), jump, Interval::only(bits)),
            None => Instr::JumpIfEqual(true, self.scalar(a), self.scalar(b), jump),
        }
    }

    fn if_less(&mut self, a: Var, b: Var, or_equal: bool, on_floats: bool, jump: Jump) -> Instr {
        let gap = i64::from(!or_equal);
        let below = || Some((a, Interval::between(i64::MIN, self.bits(b)?.checked_sub(gap)?)?));
        let above = || Some((b, Interval::between(self.bits(a)?.checked_add(gap)?, i64::MAX)?));
        if let Some((var, interval)) = below().or_else(above).filter(|_| !on_floats) {
            return Instr::JumpIfWithin(self.scalar(var), jump, interval);
        }
        let (a, b) = (self.scalar(a), self.scalar(b));
        match (on_floats, or_equal) {
            (false, false) => Instr::JumpIfLess(a, b, jump),
            (false, true) => Instr::JumpIfAtMost(a, b, jump),
            (true, false) => Instr::JumpIfFloatLess(true, a, b, jump),
            (true, true) => Instr::JumpIfFloatAtMost(true, a, b, jump),
        }
    }
}

/// Jumps if the `bool` in a register has this outcome.
pub(super) fn jump_on(reg: ScalarReg, outcome: bool, jump: Jump) -> Instr {
    Instr::JumpIfWithin(reg, jump, Interval::only(outcome.into()))
}

fn for_outcome(if_true: Instr, outcome: bool, jump: Jump) -> Instr {
    if outcome { if_true } else { if_true.inverse(jump).expect("it only tests") }
}
