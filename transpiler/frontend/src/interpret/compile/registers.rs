//! Gives each value a register for as long as it lives, and moves it at its last use.

use super::Compiler;
use crate::collections::HashSet;
use crate::interpret::code::{Arg, Instr, Operand, Reg};
use crate::interpret::value::Value;
use crate::ir::{AdtKind, Ty, Var};
use crate::passes::Point;

/// How many of the latest live values are checked for their end, which keeps compiling linear.
/// An older one stays in its register a little longer.
const WATCHED: usize = 64;

pub(super) struct Registers {
    of_var: Vec<Reg>,
    free: Vec<Reg>,
    count: Reg,
    /// The live values, oldest first, as far as the current block watches them.
    live: Vec<Held>,
    /// The registers that the current statement uses for itself.
    scratch: Vec<Reg>,
    /// The values that the current statement has moved.
    moved: Vec<Var>,
}

#[derive(Clone, Copy)]
pub(super) struct Held {
    var: Var,
    /// Whether the current block may give its register to another value.
    is_local: bool,
}

impl Registers {
    pub fn new(var_count: usize) -> Self {
        let (free, live, scratch, moved) = Default::default();
        Registers { of_var: vec![0; var_count], free, count: 0, live, scratch, moved }
    }

    pub fn count(&self) -> usize {
        self.count as usize
    }

    pub fn allocate(&mut self) -> Reg {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    pub fn free(&mut self, regs: impl IntoIterator<Item = Reg>) {
        self.free.extend(regs);
    }

    pub fn scratch(&mut self) -> Reg {
        let reg = self.allocate();
        self.scratch.push(reg);
        reg
    }

    /// Starts a block with the values made for it, whose registers belong to its statement.
    /// Gives what `leave` needs.
    pub fn enter(&mut self, given: &[Var]) -> Vec<Held> {
        self.end_statement();
        let outer = self.live.iter().rev().take(WATCHED).rev().map(|held| held.var);
        let vars = outer.chain(given.iter().copied());
        let inner = vars.map(|var| Held { var, is_local: false }).collect();
        std::mem::replace(&mut self.live, inner)
    }

    pub fn leave(&mut self, outer: Vec<Held>) {
        self.end_statement();
        let locals = std::mem::replace(&mut self.live, outer).into_iter().filter(|it| it.is_local);
        self.free.extend(locals.map(|held| self.of_var[held.var.0 as usize]));
    }

    /// Starts to watch the results of a statement.
    pub fn hold(&mut self, vars: &[Var], is_local: bool) {
        self.live.extend(vars.iter().map(|&var| Held { var, is_local }));
    }

    fn end_statement(&mut self) {
        self.free.append(&mut self.scratch);
        self.moved.clear();
    }
}

impl Compiler<'_> {
    pub(super) fn define(&mut self, var: Var) -> Reg {
        let reg = self.registers.allocate();
        self.registers.of_var[var.0 as usize] = reg;
        reg
    }

    /// Has a statement's one result written where the block's exit wants it, in place of `previous`.
    pub(super) fn define_at(&mut self, var: Var, reg: Reg, previous: Option<Var>) {
        self.registers.of_var[var.0 as usize] = reg;
        self.registers.live.retain(|held| Some(held.var) != previous);
    }

    pub(super) fn define_each(&mut self, vars: &[Var]) -> Vec<Reg> {
        vars.iter().map(|&var| self.define(var)).collect()
    }

    fn is_scalar(&self, var: Var) -> bool {
        match self.ty(var) {
            Ty::Int(_) | Ty::Float(_) | Ty::Bool | Ty::Char => true,
            ty => ty.adt_id().is_some_and(|id| self.program[id].kind == AdtKind::Enum),
        }
    }

    fn literal(&self, var: Var) -> Option<Value> {
        let literal = self.function.var(var).literal.as_ref()?;
        Some(Value::from_literal(self.program, literal, &self.ty(var)))
    }

    pub(super) fn constant(&mut self, value: Value) -> Arg {
        self.code.literals.push(value);
        Arg::Literal(self.code.literals.len() as u32 - 1)
    }

    /// A copy of the value.
    pub(super) fn copy(&mut self, var: Var) -> Arg {
        match self.literal(var) {
            Some(value) => self.constant(value),
            None => Arg::Copy(self.registers.of_var[var.0 as usize]),
        }
    }

    /// Operands that are read in order. Each is moved if nothing reads it later.
    pub(super) fn consume(&mut self, vars: &[Var], after: Point) -> Box<[Arg]> {
        let mut args: Box<[Arg]> = vars.iter().map(|&var| self.copy(var)).collect();
        let mut later = HashSet::default();
        for (arg, &var) in args.iter_mut().zip(vars).rev() {
            let Arg::Copy(reg) = *arg else { continue };
            if !self.is_scalar(var) && later.insert(var) && !self.liveness.is_live(var, after) {
                *arg = Arg::Move(reg);
                self.registers.moved.push(var);
            }
        }
        args
    }

    /// A register that holds the value during this statement.
    pub(super) fn reg(&mut self, var: Var) -> Reg {
        match self.copy(var) {
            Arg::Copy(reg) => reg,
            literal => {
                let reg = self.registers.scratch();
                self.emit(Instr::Assign(reg, literal));
                reg
            }
        }
    }

    pub(super) fn small_literal(&self, var: Var) -> Option<i32> {
        self.literal(var)?.bits().try_into().ok()
    }

    pub(super) fn operand(&mut self, var: Var) -> Operand {
        self.small_literal(var).map_or_else(|| Operand::Reg(self.reg(var)), Operand::Small)
    }

    /// Lets go of the values that are dead at this point and for which `may_be_dead` holds.
    pub(super) fn release(
        &mut self,
        point: Point,
        clears: bool,
        may_be_dead: impl Fn(Var) -> bool,
    ) {
        let oldest = self.registers.live.len().saturating_sub(2 * WATCHED);
        for held in self.registers.live.split_off(oldest) {
            if !may_be_dead(held.var) || self.liveness.is_live(held.var, point) {
                self.registers.live.push(held);
                continue;
            }
            let reg = self.registers.of_var[held.var.0 as usize];
            if clears && !self.is_scalar(held.var) && !self.registers.moved.contains(&held.var) {
                self.emit(Instr::Clear(reg));
            }
            self.registers.free(held.is_local.then_some(reg));
        }
        self.registers.end_statement();
    }
}
