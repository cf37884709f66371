//! Runs register code. Calls go on a stack of its own, so their depth is no burden on the thread's.

mod frame;

pub(super) use frame::Stack;

use super::code::{Application, Arg, Code, CodeId, Instr, Operation, Place};
use super::value::Value;
use super::{Interpreter, Run, Trap, check_stack};
use frame::{Callee, Frame, Registers};
use sl_runtime::{self as rt, Array, Checked};
use std::rc::Rc;

impl Interpreter<'_> {
    /// Runs a function to its end.
    pub(super) fn call(&self, id: CodeId, mut values: Vec<Value>) -> Run<Vec<Value>> {
        check_stack()?;
        let (caller_span, code) = (self.span.get(), self.code(id));
        let mut stack = self.spare_stack.take();
        self.execute(&code, &mut stack, &mut values)?;
        stack.clear();
        self.spare_stack.set(stack);
        self.span.set(caller_span);
        Ok(values)
    }

    /// Replaces the operands by the results.
    #[inline(never)]
    fn execute(&self, code: &Code, stack: &mut Stack, values: &mut Vec<Value>) -> Run {
        let mut frame = Frame::outermost(code, stack)?;
        let regs = frame.regs;
        code.params.iter().zip(values.drain(..)).for_each(move |(&reg, it)| regs.write(reg, it));

        macro_rules! jump_if {
            ($condition:expr, $jump:expr) => {
                if $condition {
                    self.spend($jump.cost as usize)?;
                    frame.jump($jump);
                }
            };
        }
        macro_rules! checked {
            ($outcome:expr, $place:expr) => {
                match $outcome {
                    Ok(result) => result,
                    Err(fault) => return Err(self.failed(fault, $place, frame.stack())),
                }
            };
        }
        loop {
            let mut regs = frame.regs;
            match *frame.fetch() {
                Instr::Copy(to, from) => regs[to] = regs[from],
                Instr::Const(to, bits) => regs[to] = bits,
                Instr::Move(to, from) => {
                    let value = regs[from].take();
                    regs[to].assign(value);
                }
                Instr::Assign(to, ref arg) => {
                    let value = regs.read(arg);
                    regs[to].assign(value);
                }
                Instr::Clear(reg) => regs[reg].set_bits(0),

                Instr::Add(to, a, b) => regs[to] = regs[a].wrapping_add(regs[b]),
                Instr::Sub(to, a, b) => regs[to] = regs[a].wrapping_sub(regs[b]),
                Instr::Mul(to, a, b) => regs[to] = regs[a].wrapping_mul(regs[b]),
                Instr::And(to, a, b) => regs[to] = regs[a] & regs[b],
                Instr::Or(to, a, b) => regs[to] = regs[a] | regs[b],
                Instr::Xor(to, a, b) => regs[to] = regs[a] ^ regs[b],
                Instr::AddConst(to, a, b) => regs[to] = regs[a].wrapping_add(b),
                Instr::MulConst(to, a, b) => regs[to] = regs[a].wrapping_mul(b),
                Instr::AndConst(to, a, b) => regs[to] = regs[a] & b,
                Instr::DivConst(to, a, b) => regs[to] = regs[a] / b,
                Instr::RemConst(to, a, b) => regs[to] = regs[a] % b,
                Instr::DivPower(to, a, power) => regs[to] = divided(regs[a], power),
                Instr::RemPower(to, a, power) => {
                    regs[to] = regs[a] - (divided(regs[a], power) << power);
                }

                Instr::FloatAdd(to, a, b) => regs.set_float(to, regs.float(a) + regs.float(b)),
                Instr::FloatSub(to, a, b) => regs.set_float(to, regs.float(a) - regs.float(b)),
                Instr::FloatMul(to, a, b) => regs.set_float(to, regs.float(a) * regs.float(b)),
                Instr::FloatDiv(to, a, b) => regs.set_float(to, regs.float(a) / regs.float(b)),
                Instr::FloatAddConst(to, a, b) => regs.set_float(to, regs.float(a) + b),
                Instr::FloatMulConst(to, a, b) => regs.set_float(to, regs.float(a) * b),

                Instr::Scalar(to, a, b, function, ref place) => {
                    regs[to] = checked!(function(regs[a], regs[b]), place);
                }
                Instr::ScalarConst(to, a, b, function, ref place) => {
                    regs[to] = checked!(function(regs[a], b.into()), place);
                }

                Instr::Length(to, array) => regs[to] = regs[array].array().length(),
                Instr::At(to, array, index, ref place) => {
                    let item = checked!(element(regs[array].array(), regs[index]), place).clone();
                    regs[to].assign(item);
                }
                Instr::AtScalar(to, array, index, ref place) => {
                    regs[to] = checked!(element(regs[array].array(), regs[index]), place).bits();
                }
                Instr::TakeAt(to, array, index, ref place) => {
                    let (index, items) = (regs[index], self.own_items(&mut regs[array])?);
                    let item = checked!(element_mut(items, index), place).take();
                    regs[to].assign(item);
                }
                Instr::Put(array, index, item, ref place) => {
                    let (index, item) = (regs[index], regs[item].take());
                    let items = self.own_items(&mut regs[array])?;
                    checked!(element_mut(items, index), place).assign(item);
                }
                Instr::PutScalar(array, index, item, ref place) => {
                    let (index, bits) = (regs[index], regs[item]);
                    let items = self.own_items(&mut regs[array])?;
                    checked!(element_mut(items, index), place).set_bits(bits);
                }
                Instr::PutConst(array, index, bits, ref place) => {
                    let (index, items) = (regs[index], self.own_items(&mut regs[array])?);
                    checked!(element_mut(items, index), place).set_bits(bits);
                }
                Instr::Push(array, ref item) => {
                    let item = regs.read(item);
                    self.push(&mut regs[array], item)?;
                }

                Instr::Make(to, tag, ref fields) => {
                    let made = make(regs, tag, fields);
                    regs[to].assign(made);
                }
                Instr::Field(to, whole, field) => {
                    let field = regs[whole].fields()[field as usize].clone();
                    regs[to].assign(field);
                }
                Instr::FieldScalar(to, whole, field) => {
                    regs[to] = regs[whole].fields()[field as usize].bits();
                }
                Instr::SetField(whole, field, ref value) => {
                    let value = regs.read(value);
                    regs[whole].fields_mut()[field as usize].assign(value);
                }

                Instr::AtAt(to, array, outer, inner, ref places) => {
                    let row = checked!(element(regs[array].array(), regs[outer]), &places[0]);
                    regs[to] = checked!(element(row.array(), regs[inner]), &places[1]).bits();
                }
                Instr::AtField(to, array, index, field, ref place) => {
                    let whole = checked!(element(regs[array].array(), regs[index]), place);
                    regs[to] = whole.fields()[field as usize].bits();
                }
                Instr::FieldAt(to, whole, field, index, ref place) => {
                    let array = regs[whole].fields()[field as usize].array();
                    regs[to] = checked!(element(array, regs[index]), place).bits();
                }

                Instr::Jump(jump) => jump_if!(true, jump),
                Instr::JumpIfLess(a, b, jump) => jump_if!(regs[a] < regs[b], jump),
                Instr::JumpIfAtMost(a, b, jump) => jump_if!(regs[a] <= regs[b], jump),
                Instr::JumpIfEqual(outcome, a, b, jump) => {
                    jump_if!((regs[a] == regs[b]) == outcome, jump)
                }
                Instr::JumpIfWithin(a, jump, interval) => {
                    jump_if!(interval.contains(regs[a]), jump)
                }
                Instr::JumpIfClear(outcome, a, jump, mask) => {
                    jump_if!((regs[a] & mask == 0) == outcome, jump)
                }
                Instr::JumpIfFloatLess(outcome, a, b, jump) => {
                    jump_if!((regs.float(a) < regs.float(b)) == outcome, jump)
                }
                Instr::JumpIfFloatAtMost(outcome, a, b, jump) => {
                    jump_if!((regs.float(a) <= regs.float(b)) == outcome, jump)
                }
                Instr::JumpIfTag(outcome, value, jump, tag) => {
                    jump_if!((regs[value].tag() == tag) == outcome, jump)
                }
                Instr::Count(counter, end, jump) => {
                    let count = regs[counter];
                    regs[counter] = count.wrapping_add(1);
                    jump_if!(count != regs[end], jump)
                }
                Instr::NextItem { step, item, array, cursor, jump } => {
                    let index = regs[cursor];
                    if let Some(value) = next_item(&mut regs[array], index) {
                        regs.write(item, value);
                        regs[cursor] = index + i64::from(step);
                        jump_if!(true, jump)
                    }
                }

                Instr::Enter(_) => {}
                Instr::Call(id, window, ref link, _) => {
                    let callee = match Callee::linked(link) {
                        Some(callee) => callee,
                        None => Callee::pinned(&self.pinned_code(id)).kept_in(link),
                    };
                    self.spend(callee.header().cost as usize)?;
                    frame.call(callee, window)?;
                }
                Instr::Run(block, window, ref place) => {
                    let block = regs[block].take();
                    let code = checked!(self.code_of(&block), place);
                    self.spend(code.header().cost as usize)?;
                    frame.call(Callee::pinned(&code), window)?;
                    pass_captures(frame.regs, &code, block);
                }
                Instr::Return => {
                    if !frame.leave() {
                        values
                            .extend(code.results.iter().map(move |&it| regs.read(&Arg::moved(it))));
                        return Ok(());
                    }
                }
                Instr::Apply(ref application) => self.apply_in(regs, application, frame.stack())?,
                Instr::Unreachable => unreachable!("the IR says that nothing gets here"),
            }
        }
    }

    #[cold]
    fn failed(&self, trap: impl Into<Trap>, place: &Place, stack: &Stack) -> Trap {
        self.span.set(Some(place.span));
        self.calls.borrow_mut().extend(&mut [place].into_iter().chain(stack.calls()));
        trap.into()
    }

    #[inline(never)]
    fn pinned_code(&self, id: CodeId) -> Rc<Code> {
        let code = self.code(id);
        self.catalog.borrow_mut().pin(id);
        code
    }

    fn code_of(&self, block: &Value) -> Run<Rc<Code>> {
        if let Value::Foreign(_) = block {
            return Err(Trap::here(
                "a typed block of compiled code can't be run by code that is checked at run time",
            ));
        }
        Ok(self.pinned_code(CodeId(block.tag() as u32)))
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

    #[inline(always)]
    fn own_items<'v>(&self, value: &'v mut Value) -> Run<&'v mut [Value]> {
        Ok(self.own_array(value)?.make_mut())
    }

    #[inline(never)]
    fn push(&self, array: &mut Value, item: Value) -> Run {
        self.own_array(array)?.push(item);
        Ok(())
    }

    #[inline(never)]
    fn apply_in(&self, regs: Registers, application: &Application, stack: &Stack) -> Run {
        let Application { operation, args, results, shapes, place } = application;
        // An `extern` fails at its call.
        let span = match operation {
            Operation::Outside(_) => stack.calls().next().map(|it| it.span).or(self.span.get()),
            _ => Some(place.span),
        };
        self.span.set(span);
        let mut values = self.spare_values.take();
        values.extend(args.iter().map(|arg| regs.read(arg)));
        if let Err(trap) = self.apply(*operation, &mut values, shapes) {
            // The failure may lie deeper, in an `impl` or in the text of an `eval`.
            let span = self.span.get();
            let trap = self.failed(trap, place, stack);
            self.span.set(span);
            return Err(trap);
        }
        for &reg in results.iter().rev() {
            regs.write(reg, values.pop().expect("the checker has counted the results"));
        }
        self.spare_values.set(values);
        Ok(())
    }
}

/// Divides by two to a power, and rounds towards zero.
#[inline(always)]
fn divided(value: i64, power: u32) -> i64 {
    (if value < 0 { value + ((1 << power) - 1) } else { value }) >> power
}

#[inline(always)]
pub(super) fn element(items: &[Value], index: i64) -> Checked<&Value> {
    if (index as u64) < items.len() as u64 {
        Ok(&items[index as usize])
    } else {
        Err(rt::index_fault(index, items.len()))
    }
}

#[inline(always)]
pub(super) fn element_mut(items: &mut [Value], index: i64) -> Checked<&mut Value> {
    element(items, index)?;
    Ok(&mut items[index as usize])
}

/// The loop has this array's register to itself, so an unshared item can move out.
#[inline(always)]
fn next_item(array: &mut Value, index: i64) -> Option<Value> {
    match *array.array().get(index as usize)? {
        Value::Scalar(bits) => Some(Value::Scalar(bits)),
        ref item if array.extent().1 => Some(item.clone()),
        _ => Some(array.array_mut()[index as usize].take()),
    }
}

#[inline(never)]
fn make(regs: Registers, tag: i64, fields: &[Arg]) -> Value {
    Value::data(tag, fields.iter().map(|field| regs.read(field)))
}

#[inline(never)]
fn pass_captures(regs: Registers, code: &Code, block: Value) {
    for (&param, value) in code.params.iter().rev().zip(block.fields().iter().rev()) {
        regs.write(param, value.copy());
    }
}
