//! Runs register code. Calls go on a stack of its own, so their depth is no burden on the thread's.

mod frame;
mod values;

pub(super) use frame::Stack;

use super::code::{
    Application, Arg, Code, CodeId, Instr, Link, Operation, Place, Reg, ValueReg, Window,
};
use super::value::{Value, element, element_mut};
use super::{Interpreter, Run, Trap, check_stack};
use frame::{Callee, Frame, Registers};
use std::rc::Rc;

impl Interpreter<'_> {
    /// Runs a function to its end.
    pub(super) fn call(&self, id: CodeId, mut values: Vec<Value>) -> Run<Vec<Value>> {
        check_stack()?;
        let (caller_span, code) = (self.span.get(), self.code(id));
        let mut stack = self.spare_stack.take();
        let frame = Frame::outermost(&code, &mut stack)?;
        code.params.iter().zip(values.drain(..)).for_each(|(&reg, it)| frame.regs.write(reg, it));
        let regs = self.execute(frame)?;
        values.extend(code.results.iter().map(|&reg| regs.read(&Arg::moved(reg))));
        stack.clear();
        self.spare_stack.set(stack);
        self.span.set(caller_span);
        Ok(values)
    }

    /// Gives the registers of the outermost frame, once that has returned.
    #[inline(never)]
    fn execute(&self, outermost: Frame) -> Run<Registers> {
        let mut frame = outermost.rebuilt();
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
        frame.step();
        loop {
            let mut regs = frame.regs;
            match *frame.instr() {
                Instr::Copy(to, from) => regs[to] = regs[from],
                Instr::Const(to, bits) => regs[to] = bits,
                Instr::Move(to, from) => values::transfer(regs, to, from),
                Instr::Assign(to, ref from) => values::assign(regs, to, from),
                Instr::Clear(reg) => values::clear(regs, reg),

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
                    checked!(values::at(regs, to, array, regs[index]), place);
                }
                Instr::AtScalar(to, array, index, ref place) => {
                    regs[to] = checked!(element(regs[array].array(), regs[index]), place).bits();
                }
                Instr::TakeAt(to, array, index, ref place) => {
                    self.charge_for_change(&regs[array])?;
                    checked!(values::take_at(regs, to, array, regs[index]), place);
                }
                Instr::Put(array, index, item, ref place) => {
                    self.charge_for_change(&regs[array])?;
                    checked!(values::put(regs, array, regs[index], item), place);
                }
                Instr::PutScalar(array, index, item, ref place) => {
                    let (index, bits) = (regs[index], regs[item]);
                    checked!(self.put_bits(&mut regs[array], index, bits), place);
                }
                Instr::PutConst(array, index, bits, ref place) => {
                    let index = regs[index];
                    checked!(self.put_bits(&mut regs[array], index, bits), place);
                }
                Instr::Push(array, ref item) => {
                    self.charge_for_change(&regs[array])?;
                    values::push(regs, array, item);
                }

                Instr::Make(to, tag, ref fields) => values::make(regs, to, tag, fields),
                Instr::Field(to, whole, field) => values::field(regs, to, whole, field),
                Instr::FieldScalar(to, whole, field) => {
                    regs[to] = regs[whole].fields()[field as usize].bits();
                }
                Instr::SetField(whole, field, ref value) => {
                    values::set_field(regs, whole, field, value)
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
                Instr::NextItem { step, item, array, cursor, ref jump } => {
                    let index = regs[cursor];
                    regs[cursor] = index + i64::from(step);
                    if let Some(value) = regs[array].array().get(index as usize) {
                        match item {
                            Reg::Scalar(item) => regs[item] = value.bits(),
                            Reg::Value(item) => {
                                values::take_item(regs, item, array, index as usize)
                            }
                        }
                        jump_if!(true, *jump)
                    }
                }

                Instr::Call(id, ref window, ref link, _) => {
                    let callee = Callee::linked(link).unwrap_or_else(|| self.link(id, link));
                    self.spend(callee.header().cost as usize)?;
                    frame.call(callee, window)?;
                }
                Instr::Run(block, ref window, ref place) => {
                    frame = self.run_block(frame.rebuilt(), block, window, place)?.rebuilt();
                }
                Instr::Return => {
                    if !frame.leave() {
                        return Ok(regs);
                    }
                }
                Instr::Apply(ref application) => self.apply_in(regs, application, frame.stack())?,
                Instr::Enter(_) | Instr::Unreachable => unreachable!("no way leads here"),
            }
            frame.step();
        }
    }

    #[cold]
    fn failed(&self, trap: impl Into<Trap>, place: &Place, stack: &Stack) -> Trap {
        self.span.set(Some(place.span));
        self.calls.borrow_mut().extend(&mut [place].into_iter().chain(stack.calls()));
        trap.into()
    }

    fn pinned_code(&self, id: CodeId) -> Rc<Code> {
        let code = self.code(id);
        self.catalog.borrow_mut().pin(id);
        code
    }

    #[cold]
    #[inline(never)]
    fn link(&self, id: CodeId, link: &Link) -> Callee {
        Callee::pinned(&self.pinned_code(id)).kept_in(link)
    }

    #[inline(never)]
    fn run_block<'f>(
        &self,
        mut frame: Frame<'f>,
        block: ValueReg,
        window: &Window,
        place: &Place,
    ) -> Run<Frame<'f>> {
        let block = frame.regs[block].take();
        if let Value::Foreign(_) = block {
            let cause =
                "a typed block of compiled code can't be run by code that is checked at run time";
            return Err(self.failed(Trap::here(cause), place, frame.stack()));
        }
        let code = self.pinned_code(CodeId(block.tag() as u32));
        self.spend(code.header().cost as usize)?;
        frame.call(Callee::pinned(&code), window)?;
        values::pass_captures(frame.regs, &code, block);
        Ok(frame)
    }

    /// Copying a shared array counts as work.
    #[inline(always)]
    fn charge_for_change(&self, array: &Value) -> Run {
        if array.is_shared_array() { self.spend(array.array().len()) } else { Ok(()) }
    }

    #[inline(always)]
    fn put_bits(&self, array: &mut Value, index: i64, bits: i64) -> Run {
        let position = usize::try_from(index).ok();
        match array.owned_array().and_then(|items| items.get_mut(position?)) {
            Some(Value::Scalar(old)) => *old = bits,
            _ => self.put_slowly(array, index, bits)?,
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn put_slowly(&self, array: &mut Value, index: i64, bits: i64) -> Run {
        self.charge_for_change(array)?;
        *element_mut(array.array_mut(), index)? = Value::Scalar(bits);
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
