//! Gives each value a register for as long as it lives, and moves it at its last use.

use super::Compiler;
use crate::collections::HashSet;
use crate::interpret::code::{Arg, Bank, FrameSize, Instr, Reg, ScalarReg, ValueReg, Window};
use crate::interpret::value::Value;
use crate::ir::Var;
use crate::passes::Point;

/// How many of the latest live values are checked for their end, which keeps compiling linear.
/// An older one stays in its register a little longer.
const WATCHED: usize = 64;

#[derive(Default)]
pub(super) struct Registers {
    pub size: FrameSize,
    of_var: Vec<Option<Reg>>,
    banks: [Allocation; 2],
    /// The live values, oldest first, as far as the current block watches them.
    live: Vec<Held>,
    /// The occupants that the current block has replaced.
    replaced: Vec<(Reg, Option<Var>)>,
    /// The registers that the current statement uses for itself.
    scratch: Vec<Reg>,
}

#[derive(Default)]
struct Allocation {
    /// Up to the last register that is in use.
    states: Vec<State>,
    /// Some of these have been put to use since, or lie past the end.
    free: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Free,
    /// With its occupant: the value that was last put there, unless that has moved out.
    Used(Option<Var>),
}

#[derive(Clone, Copy)]
struct Held {
    var: Var,
    /// Whether the current block may give its register to another value.
    is_local: bool,
}

/// What is put aside while an inner block is compiled.
pub(super) struct Outer(Vec<Held>, Vec<(Reg, Option<Var>)>);

impl Registers {
    pub fn new(var_count: usize) -> Self {
        Registers { of_var: vec![None; var_count], ..Registers::default() }
    }

    fn of(&self, var: Var) -> Reg {
        self.of_var[var.0 as usize].expect("a value is defined before its use")
    }

    pub fn bind(&mut self, vars: &[Var], regs: &[Reg]) {
        vars.iter().zip(regs).for_each(|(var, &reg)| self.of_var[var.0 as usize] = Some(reg));
    }

    pub fn allocate(&mut self, bank: Bank) -> Reg {
        let Allocation { states, free } = &mut self.banks[bank as usize];
        let reused =
            std::iter::from_fn(|| free.pop()).find(|&it| states.get(it) == Some(&State::Free));
        let index = reused.unwrap_or(states.len());
        self.claim(bank, index)
    }

    pub fn scalar(&mut self) -> ScalarReg {
        let Reg::Scalar(reg) = self.allocate(Bank::Scalars) else { unreachable!() };
        reg
    }

    pub fn value(&mut self) -> ValueReg {
        let Reg::Value(reg) = self.allocate(Bank::Values) else { unreachable!() };
        reg
    }

    fn claim(&mut self, bank: Bank, index: usize) -> Reg {
        let states = &mut self.banks[bank as usize].states;
        states.resize(states.len().max(index + 1), State::Free);
        states[index] = State::Used(None);
        self.size.reg(bank, index)
    }

    /// The registers of these banks, in a row from the start of a window.
    pub fn in_window(&mut self, mut window: Window, banks: &[Bank]) -> Vec<Reg> {
        let mut next = |bank: Bank| {
            window[bank as usize] += 1;
            self.size.reg(bank, window[bank as usize] as usize - 1)
        };
        banks.iter().map(|&bank| next(bank)).collect()
    }

    /// The same, and puts them to use.
    pub fn claim_from(&mut self, window: Window, banks: &[Bank]) -> Vec<Reg> {
        let regs = self.in_window(window, banks);
        regs.into_iter().map(|reg| self.claim(reg.bank(), reg.index())).collect()
    }

    /// The registers after all that are in use.
    pub fn window(&self) -> Window {
        [self.banks[0].states.len() as u32, self.banks[1].states.len() as u32]
    }

    /// An unused register with at least this index, for a moment.
    pub fn spare(&mut self, bank: Bank, least: usize) -> Reg {
        self.size.reg(bank, least.max(self.window()[bank as usize] as usize))
    }

    pub fn free(&mut self, regs: &[Reg]) {
        for reg in regs {
            let Allocation { states, free } = &mut self.banks[reg.bank() as usize];
            states[reg.index()] = State::Free;
            free.push(reg.index());
            while states.pop_if(|it| *it == State::Free).is_some() {}
        }
    }

    /// A register for the current statement.
    pub fn scratch(&mut self) -> ScalarReg {
        let reg = self.scalar();
        self.scratch.push(Reg::Scalar(reg));
        reg
    }

    pub fn occupant(&self, reg: Reg) -> Option<Var> {
        match self.banks[reg.bank() as usize].states.get(reg.index()) {
            Some(State::Used(occupant)) => *occupant,
            _ => None,
        }
    }

    fn set_occupant(&mut self, reg: Reg, occupant: Option<Var>) {
        let state = self.banks[reg.bank() as usize].states.get_mut(reg.index());
        if let Some(State::Used(old)) = state {
            *old = occupant;
        }
    }

    /// For the rest of the current block.
    fn replace_occupant(&mut self, reg: Reg, occupant: Option<Var>) {
        self.replaced.push((reg, self.occupant(reg)));
        self.set_occupant(reg, occupant);
    }

    /// Starts a block with the values made for it, whose registers belong to its statement.
    pub fn enter(&mut self, given: &[Var]) -> Outer {
        self.end_statement();
        let inherited = self.live.iter().rev().take(WATCHED).rev();
        let inherited = inherited.map(|held| Held { is_local: false, ..*held }).collect();
        let live = std::mem::replace(&mut self.live, inherited);
        let outer = Outer(live, std::mem::take(&mut self.replaced));
        given.iter().for_each(|&var| self.hold(var, false));
        outer
    }

    pub fn leave(&mut self, Outer(live, replaced): Outer) {
        self.end_statement();
        for held in std::mem::replace(&mut self.live, live).iter().filter(|it| it.is_local) {
            self.free(&[self.of(held.var)]);
        }
        for (reg, occupant) in std::mem::replace(&mut self.replaced, replaced).into_iter().rev() {
            self.set_occupant(reg, occupant);
        }
    }

    /// Starts to watch a value that has been written.
    pub fn hold(&mut self, var: Var, is_local: bool) {
        self.replace_occupant(self.of(var), Some(var));
        self.live.push(Held { var, is_local });
    }

    /// Stops watching a value that ends, so that another can have its register. Gives that, and
    /// whether it is local.
    pub fn hand_over(&mut self, var: Var) -> Option<(Reg, bool)> {
        let age = self.live.iter().rev().take(WATCHED).position(|held| held.var == var)?;
        let held = self.live.remove(self.live.len() - 1 - age);
        Some((self.of(var), held.is_local))
    }

    fn end_statement(&mut self) {
        let scratch = std::mem::take(&mut self.scratch);
        self.free(&scratch);
    }
}

impl Compiler<'_> {
    pub(super) fn define_each(&mut self, vars: &[Var]) -> Vec<Reg> {
        let regs = Vec::from_iter(vars.iter().map(|&var| self.registers.allocate(self.bank(var))));
        self.registers.bind(vars, &regs);
        regs
    }

    /// A copy of the value.
    pub(super) fn copy(&self, var: Var) -> Arg {
        match &self.function.var(var).literal {
            Some(literal) => {
                Arg::Literal(Value::from_literal(self.program, literal, &self.ty(var)))
            }
            None => Arg::copy(self.registers.of(var)),
        }
    }

    /// The bits of a scalar, if it is a literal.
    pub(super) fn bits(&self, var: Var) -> Option<i64> {
        self.function.var(var).literal.as_ref()?;
        if let Arg::Literal(Value::Scalar(bits)) = self.copy(var) { Some(bits) } else { None }
    }

    /// Operands that are read in order. Each is moved if nothing reads it later.
    pub(super) fn consume(&mut self, vars: &[Var], after: Point) -> Vec<Arg> {
        let mut args: Vec<Arg> = vars.iter().map(|&var| self.copy(var)).collect();
        let mut later = HashSet::default();
        for (arg, &var) in args.iter_mut().zip(vars).rev() {
            let Arg::Copy(reg) = *arg else { continue };
            if later.insert(var) && !self.liveness.is_live(var, after) {
                *arg = Arg::Move(reg);
                self.registers.replace_occupant(Reg::Value(reg), None);
            }
        }
        args
    }

    /// A register of its own that holds an operand during this statement.
    pub(super) fn load(&mut self, bank: Bank, arg: Arg) -> Reg {
        let reg = self.registers.allocate(bank);
        self.registers.scratch.push(reg);
        self.assign(reg, arg);
        reg
    }

    /// A register that holds the value during this statement.
    pub(super) fn reg(&mut self, var: Var, bank: Bank) -> Reg {
        let arg = self.copy(var);
        arg.source().filter(|reg| reg.bank() == bank).unwrap_or_else(|| self.load(bank, arg))
    }

    pub(super) fn scalar(&mut self, var: Var) -> ScalarReg {
        let Reg::Scalar(reg) = self.reg(var, Bank::Scalars) else { unreachable!() };
        reg
    }

    pub(super) fn value(&mut self, var: Var) -> ValueReg {
        let Reg::Value(reg) = self.reg(var, Bank::Values) else { unreachable!() };
        reg
    }

    pub(super) fn clear(&mut self, regs: &[Reg]) {
        for &reg in regs {
            if let Reg::Value(reg) = reg {
                self.emit(Instr::Clear(reg));
            }
        }
    }

    /// Lets go of the values that are dead at this point and for which `may_be_dead` holds.
    pub(super) fn release(
        &mut self,
        point: Point,
        clears: bool,
        may_be_dead: &dyn Fn(Var) -> bool,
    ) {
        let oldest = self.registers.live.len().saturating_sub(2 * WATCHED);
        for Held { var, is_local } in self.registers.live.split_off(oldest) {
            if !may_be_dead(var) || self.liveness.is_live(var, point) {
                self.registers.live.push(Held { var, is_local });
                continue;
            }
            let reg = self.registers.of(var);
            if clears && self.registers.occupant(reg) == Some(var) {
                self.clear(&[reg]);
            }
            if is_local {
                self.registers.free(&[reg]);
            }
        }
        self.registers.end_statement();
    }
}
