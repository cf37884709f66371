//! The stack of calls, and the running call's view of it. All the machine's `unsafe` is here.
//!
//! Nothing here trusts the types: scalars are bare bits, and a value has its tag. It relies on this:
//! - A register or a jump is used only with the frame whose code has it. [`crate::interpret::code`]
//!   keeps them within that code's bounds, and the stack has room for a frame before it is entered.
//! - The code lives: a callee's as long as the catalog, and the outermost one through its borrow.

use crate::interpret::code::{Arg, Code, Header, Instr, Jump, Link, Place, Reg, Window};
use crate::interpret::code::{ScalarReg, ValueReg};
use crate::interpret::value::Value;
use crate::interpret::{Run, Trap};
use std::ops::{Index, IndexMut};
use std::ptr::NonNull;

/// Past either of these, recursion counts as endless.
const MOST_CALLS: usize = 5_000_000;
const MOST_REGISTERS: usize = 1 << 26;

/// How many registers or calls a stack that is not in use keeps room for.
const KEPT: usize = 4096;

#[derive(Default)]
pub(in crate::interpret) struct Stack {
    scalars: Vec<i64>,
    values: Vec<Value>,
    callers: Vec<Caller>,
}

struct Caller {
    call: NonNull<Instr>,
    window: Window,
}

/// The first register of a frame in each bank.
#[derive(Clone, Copy)]
pub(super) struct Registers {
    scalars: *mut i64,
    values: *mut Value,
}

/// The running call. The machine's loop never lets its address out, so that it can stay in the
/// processor's registers.
pub(super) struct Frame<'a> {
    /// The running instruction. A jump or a call sets it to the one before its target.
    at: NonNull<Instr>,
    pub regs: Registers,
    stack: &'a mut Stack,
}

impl Stack {
    pub(super) fn clear(&mut self) {
        if self.scalars.len().max(self.values.len()).max(self.callers.capacity()) > KEPT {
            *self = Stack::default();
        }
        self.values.clear();
        self.callers.clear();
    }

    /// Where a frame starts in each bank.
    #[inline(always)]
    fn depth(&self, regs: Registers) -> [usize; 2] {
        [
            (regs.scalars.addr() - self.scalars.as_ptr().addr()) / size_of::<i64>(),
            (regs.values.addr() - self.values.as_ptr().addr()) / size_of::<Value>(),
        ]
    }

    /// Makes room for one more call, and for so many registers from a depth on. Gives those.
    #[cold]
    fn grow(&mut self, depth: [usize; 2], needed: [usize; 2]) -> Run<Registers> {
        let [scalars, values] = [depth[0] + needed[0], depth[1] + needed[1]];
        if scalars.max(values) > MOST_REGISTERS || self.callers.len() >= MOST_CALLS {
            return Err(Trap::at(sl_runtime::OVERFLOW, ""));
        }
        if scalars > self.scalars.len() {
            self.scalars.resize(scalars + scalars / 8, 0);
        }
        if values > self.values.len() {
            self.values.resize_with(values + values / 8, Value::default);
        }
        let calls = self.callers.len();
        if calls == self.callers.capacity() {
            self.callers.reserve_exact(calls.max(16).min(MOST_CALLS - calls));
        }
        let scalars = self.scalars.as_mut_ptr().wrapping_add(depth[0]);
        Ok(Registers { scalars, values: self.values.as_mut_ptr().wrapping_add(depth[1]) })
    }

    /// The places of the calls in progress, the innermost first.
    pub(super) fn calls(&self) -> impl Iterator<Item = &Place> {
        self.callers.iter().rev().map(|caller| {
            // SAFETY: the code lives.
            match unsafe { caller.call.as_ref() } {
                Instr::Call(.., place) | Instr::Run(.., place) => &**place,
                _ => unreachable!("only a call makes a caller"),
            }
        })
    }
}

/// The start of code that lives as long as the catalog.
#[derive(Clone, Copy)]
pub(super) struct Callee(NonNull<Instr>);

impl Callee {
    /// The catalog must have pinned the code.
    pub fn pinned(code: &Code) -> Callee {
        Callee(NonNull::from(code.instrs()).cast())
    }

    #[inline(always)]
    pub fn linked(link: &Link) -> Option<Callee> {
        match link.get() {
            Some(start) if !Callee(start).header().is_outdated.get() => Some(Callee(start)),
            _ => None,
        }
    }

    pub fn kept_in(self, link: &Link) -> Callee {
        link.set(Some(self.0));
        self
    }

    #[inline(always)]
    pub fn header(&self) -> &Header {
        // SAFETY: the code lives, and `Code::new` has checked how it starts.
        unsafe {
            let Instr::Enter(header) = self.0.as_ref() else { std::hint::unreachable_unchecked() };
            header
        }
    }
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub fn outermost(code: &'a Code, stack: &'a mut Stack) -> Run<Frame<'a>> {
        let [scalars, values] = code.header().size.get();
        let regs = stack.grow([0, 0], [scalars as usize, values as usize])?;
        Ok(Frame { at: NonNull::from(code.instrs()).cast(), regs, stack })
    }

    /// The same frame. Use it where one is passed to a call or comes from one, which is by address.
    #[inline(always)]
    pub fn rebuilt(self) -> Frame<'a> {
        let Frame { at, regs: Registers { scalars, values }, stack } = self;
        Frame { at, regs: Registers { scalars, values }, stack }
    }

    #[inline(always)]
    pub fn stack(&self) -> &Stack {
        self.stack
    }

    #[inline(always)]
    pub fn instr(&self) -> &'a Instr {
        // SAFETY: the code lives.
        unsafe { self.at.as_ref() }
    }

    #[inline(always)]
    pub fn step(&mut self) {
        // SAFETY: the code's last instruction never ends, and its jumps lead inside it.
        self.at = unsafe { self.at.add(1) };
    }

    /// Takes the jump of the running instruction.
    #[inline(always)]
    pub fn jump(&mut self, jump: Jump) {
        // SAFETY: `Code::new` has checked it.
        self.at = unsafe { self.at.byte_offset(jump.to as isize) };
    }

    /// Enters a callee, for the running instruction.
    #[inline(always)]
    pub fn call(&mut self, callee: Callee, window: &Window) -> Run {
        let (stack, size) = (&mut *self.stack, callee.header().size.get());
        let scalars = window[0] as usize + size[0] as usize;
        let values = window[1] as usize + size[1] as usize;
        let depth = stack.depth(self.regs);
        if depth[0] + scalars > stack.scalars.len()
            || depth[1] + values > stack.values.len()
            || stack.callers.len() == stack.callers.capacity()
        {
            self.regs = stack.grow(depth, [scalars, values])?;
        }
        // SAFETY: there is room for a caller and for the callee's registers.
        unsafe {
            let calls = stack.callers.len();
            stack.callers.as_mut_ptr().add(calls).write(Caller { call: self.at, window: *window });
            stack.callers.set_len(calls + 1);
            self.regs.scalars = self.regs.scalars.add(window[0] as usize);
            self.regs.values = self.regs.values.add(window[1] as usize);
        }
        self.at = callee.0;
        Ok(())
    }

    /// Goes back to the caller, if there is one.
    #[inline(always)]
    pub fn leave(&mut self) -> bool {
        let Some(Caller { call, window }) = self.stack.callers.pop() else { return false };
        // SAFETY: this undoes `call`, and the banks haven't shrunk.
        unsafe {
            self.regs.scalars = self.regs.scalars.sub(window[0] as usize);
            self.regs.values = self.regs.values.sub(window[1] as usize);
        }
        self.at = call;
        true
    }
}

macro_rules! bank {
    ($bank:ident[$reg:ty]: $content:ty) => {
        impl Index<$reg> for Registers {
            type Output = $content;

            #[inline(always)]
            fn index(&self, reg: $reg) -> &$content {
                // SAFETY: the frame has this register.
                unsafe { &*self.$bank.add(reg.index()) }
            }
        }

        impl IndexMut<$reg> for Registers {
            #[inline(always)]
            fn index_mut(&mut self, reg: $reg) -> &mut $content {
                // SAFETY: likewise, and only one copy of `self` is in use at a time.
                unsafe { &mut *self.$bank.add(reg.index()) }
            }
        }
    };
}

bank!(scalars[ScalarReg]: i64);
bank!(values[ValueReg]: Value);

impl Registers {
    #[inline(always)]
    pub fn float(&self, reg: ScalarReg) -> f64 {
        f64::from_bits(self[reg] as u64)
    }

    #[inline(always)]
    pub fn set_float(&mut self, reg: ScalarReg, value: f64) {
        self[reg] = value.to_bits() as i64;
    }

    #[inline(always)]
    pub fn read(mut self, arg: &Arg) -> Value {
        match *arg {
            Arg::Scalar(reg) => Value::Scalar(self[reg]),
            Arg::Copy(reg) => self[reg].clone(),
            Arg::Move(reg) => self[reg].take(),
            Arg::Literal(ref value) => value.copy(),
        }
    }

    #[inline(always)]
    pub fn write(mut self, reg: Reg, value: Value) {
        match reg {
            Reg::Scalar(reg) => self[reg] = value.into_bits(),
            Reg::Value(reg) => self[reg].assign(value),
        }
    }
}
