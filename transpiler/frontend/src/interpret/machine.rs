//! Runs register code. Calls go on a stack of its own, so their depth is no burden on the thread's.

use super::code::{Arg, Code, CodeId, Instr, Operand, Operands, Operation, Reg};
use super::shape::ShapeId;
use super::value::Value;
use super::{Interpreter, Run, Trap, check_stack};
use sl_runtime::{self as rt, Array, Checked};
use std::rc::Rc;

/// Past either of these, recursion counts as endless.
const MOST_CALLS: usize = 5_000_000;
const MOST_REGISTERS: usize = 1 << 26;

/// One call in progress.
struct Frame {
    code: Rc<Code>,
    /// The next instruction.
    next: usize,
    /// Where its registers start.
    base: usize,
}

/// Why a frame has stopped.
enum Transfer<'a> {
    /// With a typed block, whose captures are further operands.
    Call(CodeId, &'a Operands, Option<Arg>),
    Return(&'a [Arg]),
}

impl Interpreter<'_> {
    /// Runs a function to its end.
    pub(super) fn call(&self, id: CodeId, args: Vec<Value>) -> Run<Vec<Value>> {
        check_stack()?;
        let caller_span = self.span.get();
        let mut stack = args;
        let mut callers: Vec<Frame> = Vec::new();
        let mut frame = Frame { code: self.code(id), next: 0, base: 0 };
        stack.resize_with(frame.code.registers, Value::default);
        loop {
            let Frame { code, next, base } = &mut frame;
            let transfer = match self.execute(code, next, &mut stack[*base..]) {
                Ok(transfer) => transfer,
                Err(trap) => {
                    self.note_calls(code, &callers);
                    return Err(trap);
                }
            };
            match transfer {
                Transfer::Call(callee, operands, block) => {
                    let callee = self.code(callee);
                    let callee_base = *base + code.registers;
                    let end = callee_base + callee.registers;
                    if end > MOST_REGISTERS || callers.len() >= MOST_CALLS {
                        return Err(Trap::at(rt::OVERFLOW, ""));
                    }
                    if end > stack.len() {
                        stack.resize_with(end, Value::default);
                    }
                    let (below, params) = stack.split_at_mut(callee_base);
                    for (param, &arg) in params.iter_mut().zip(&operands.args) {
                        param.assign(fetch(&mut below[*base..], code, arg));
                    }
                    if let Some(block) = block {
                        let block = fetch(&mut below[*base..], code, block);
                        let captures = params[operands.args.len()..].iter_mut().zip(block.fields());
                        captures.for_each(|(param, value)| param.assign(value.copy()));
                    }
                    self.spend(callee.instrs.len())?;
                    let callee = Frame { code: callee, next: 0, base: callee_base };
                    callers.push(std::mem::replace(&mut frame, callee));
                }
                Transfer::Return(values) => {
                    let (below, own) = stack.split_at_mut(*base);
                    let values = values.iter().map(|&value| fetch(own, code, value));
                    let Some(caller) = callers.pop() else {
                        self.span.set(caller_span);
                        return Ok(values.collect());
                    };
                    if let Instr::Call(_, operands) | Instr::Run(_, operands) =
                        &caller.code.instrs[caller.next - 1]
                    {
                        for (&reg, value) in operands.results.iter().zip(values) {
                            below[caller.base + reg as usize].assign(value);
                        }
                    }
                    frame = caller;
                }
            }
        }
    }

    /// Adds the calls that have led to a trap in this code.
    #[cold]
    fn note_calls(&self, innermost: &Code, callers: &[Frame]) {
        let callees = [innermost].into_iter().chain(callers.iter().rev().map(|frame| &*frame.code));
        let calls = callees.zip(callers.iter().rev());
        let named = calls.filter_map(|(callee, caller)| {
            Some((callee.name.as_ref()?, caller.code.spans[caller.next - 1]))
        });
        self.calls.borrow_mut().extend(named);
    }

    /// Runs a frame up to its next call or its return.
    #[inline(always)]
    fn execute<'c>(
        &self,
        code: &'c Code,
        next: &mut usize,
        regs: &mut [Value],
    ) -> Run<Transfer<'c>> {
        let mut regs = Registers(regs);
        let instrs = &code.instrs[..];
        let mut at = *next;
        let jump = |from: usize, to: u32| {
            if to as usize <= from {
                self.spend(from + 1 - to as usize)?;
            }
            Run::Ok(to as usize)
        };
        loop {
            let here = at;
            at += 1;
            let may_fail = || self.span.set(Some(code.spans[here]));
            match instrs[here] {
                Instr::Assign(to, arg) => {
                    let value = fetch(regs.0, code, arg);
                    regs[to].assign(value);
                }
                Instr::Clear(reg) => regs[reg].set_bits(0),
                Instr::Add(to, left, right) => regs.compute(to, left, right, i64::wrapping_add),
                Instr::Sub(to, left, right) => regs.compute(to, left, right, i64::wrapping_sub),
                Instr::Mul(to, left, right) => regs.compute(to, left, right, i64::wrapping_mul),
                Instr::Div(to, left, divisor) => regs.apply(to, left, |left| left / divisor),
                Instr::Rem(to, left, divisor) => regs.apply(to, left, |left| left % divisor),
                Instr::Compare(to, left, right, outcomes) => {
                    regs.compute(to, left, right, |left, right| outcomes.hold(left, right).into());
                }
                Instr::Scalar(to, left, right, function) => {
                    let result = function(regs[left].bits(), regs.operand(right));
                    regs[to].set_bits(result.inspect_err(|_| may_fail())?);
                }
                Instr::Length(to, array) => {
                    let length = regs[array].array().len();
                    regs[to].set_bits(length as i64);
                }
                Instr::At(to, array, index) => {
                    let (items, index) = (regs[array].array(), regs.operand(index));
                    let Some(element) = usize::try_from(index).ok().and_then(|it| items.get(it))
                    else {
                        may_fail();
                        return Err(rt::index_fault(index, items.len()).into());
                    };
                    let element = element.copy();
                    regs[to].assign(element);
                }
                Instr::Put(array, index, element) => {
                    let (index, element) = (regs.operand(index), fetch(regs.0, code, element));
                    let place = element_mut(self.own_array(&mut regs[array])?, index);
                    place.inspect_err(|_| may_fail())?.assign(element);
                }
                Instr::Push(array, element) => {
                    let element = fetch(regs.0, code, element);
                    self.own_array(&mut regs[array])?.push(element);
                }
                Instr::Make(to, tag, ref fields) => {
                    let made = Value::data(tag, fields.iter().map(|&it| fetch(regs.0, code, it)));
                    regs[to].assign(made);
                }
                Instr::Field(to, whole, index) => {
                    let field = regs[whole].fields()[index as usize].copy();
                    regs[to].assign(field);
                }
                Instr::SetField(whole, index, field) => {
                    let field = fetch(regs.0, code, field);
                    regs[whole].fields_mut()[index as usize] = field;
                }
                Instr::Jump(label) => at = jump(here, label)?,
                Instr::JumpIf(left, right, outcomes, label) => {
                    if outcomes.hold(regs[left].bits(), regs.operand(right)) {
                        at = jump(here, label)?;
                    }
                }
                Instr::JumpUnlessTag(value, tag, label) => {
                    if regs[value].tag() != tag {
                        at = label as usize;
                    }
                }
                Instr::Count(counter, end, label) => {
                    let count = regs[counter].bits();
                    if count != regs[end].bits() {
                        regs[counter].set_bits(count.wrapping_add(1));
                        at = jump(here, label)?;
                    }
                }
                Instr::NextItem { item, array, cursor, step, done } => {
                    let index = regs[cursor].bits();
                    // The loop has this register to itself, so an unshared item can move out.
                    let items = regs[array].array_mut();
                    let next = match items.is_unique() {
                        true => items.make_mut().get_mut(index as usize).map(std::mem::take),
                        false => items.get(index as usize).map(Value::copy),
                    };
                    match next {
                        Some(value) => regs[item].assign(value),
                        None => at = done as usize,
                    }
                    regs[cursor].set_bits(index + i64::from(step));
                }
                Instr::Apply(ref details) => {
                    let (operation, operands, shapes) = &**details;
                    // An `extern` fails at its call.
                    if !matches!(operation, Operation::Outside(_)) {
                        may_fail();
                    }
                    self.apply_in(&mut regs, code, *operation, operands, shapes)?;
                }
                Instr::Call(callee, ref operands) => {
                    may_fail();
                    *next = at;
                    return Ok(Transfer::Call(callee, operands, None));
                }
                Instr::Run(block, ref operands) => {
                    may_fail();
                    *next = at;
                    let (Arg::Copy(reg) | Arg::Move(reg)) = block else {
                        unreachable!("no literal is a typed block")
                    };
                    if let Value::Foreign(_) = regs[reg] {
                        return Err(Trap::here(
                            "a typed block of compiled code can't be run by code that is checked at run time",
                        ));
                    }
                    return Ok(Transfer::Call(
                        CodeId(regs[reg].tag() as u32),
                        operands,
                        Some(block),
                    ));
                }
                Instr::Return(ref values) => return Ok(Transfer::Return(values)),
            }
        }
    }

    /// The array, to be changed. Copying a shared one counts as work.
    #[inline(always)]
    fn own_array<'v>(&self, value: &'v mut Value) -> Run<&'v mut Array<Value>> {
        let array = value.array_mut();
        if !array.is_unique() {
            self.spend(array.len())?;
        }
        Ok(array)
    }

    #[inline(never)]
    fn apply_in(
        &self,
        regs: &mut Registers,
        code: &Code,
        operation: Operation,
        operands: &Operands,
        shapes: &[ShapeId],
    ) -> Run {
        let mut values = self.spare_values.take();
        values.extend(operands.args.iter().map(|&arg| fetch(regs.0, code, arg)));
        self.apply(operation, &mut values, shapes)?;
        for (&reg, value) in operands.results.iter().zip(values.drain(..)) {
            regs[reg].assign(value);
        }
        self.spare_values.set(values);
        Ok(())
    }
}

#[inline(always)]
pub(super) fn element_mut(array: &mut Array<Value>, index: i64) -> Checked<&mut Value> {
    let (items, at) = (array.make_mut(), usize::try_from(index).unwrap_or(usize::MAX));
    let length = items.len();
    items.get_mut(at).ok_or_else(|| rt::index_fault(index, length))
}

#[inline(always)]
fn fetch(regs: &mut [Value], code: &Code, arg: Arg) -> Value {
    match arg {
        Arg::Copy(reg) => regs[reg as usize].copy(),
        Arg::Move(reg) => std::mem::take(&mut regs[reg as usize]),
        Arg::Literal(index) => code.literals[index as usize].copy(),
    }
}

struct Registers<'a>(&'a mut [Value]);

impl Registers<'_> {
    #[inline(always)]
    fn operand(&self, operand: Operand) -> i64 {
        match operand {
            Operand::Reg(reg) => self[reg].bits(),
            Operand::Small(value) => value.into(),
        }
    }

    #[inline(always)]
    fn apply(&mut self, to: Reg, operand: Reg, function: impl FnOnce(i64) -> i64) {
        let result = function(self[operand].bits());
        self[to].set_bits(result);
    }

    #[inline(always)]
    fn compute(&mut self, to: Reg, left: Reg, right: Operand, with: impl FnOnce(i64, i64) -> i64) {
        let right = self.operand(right);
        self.apply(to, left, |left| with(left, right));
    }
}

impl std::ops::Index<Reg> for Registers<'_> {
    type Output = Value;

    fn index(&self, reg: Reg) -> &Value {
        &self.0[reg as usize]
    }
}

impl std::ops::IndexMut<Reg> for Registers<'_> {
    fn index_mut(&mut self, reg: Reg) -> &mut Value {
        &mut self.0[reg as usize]
    }
}
