//! The instructions that count references or allocate.
//!
//! Each is a call out of the machine's loop, across which the loop needs nothing but its own state.
//! Inlined, their temporaries would push that state out of the processor's registers.

use super::frame::Registers;
use crate::interpret::code::{Arg, Code, ValueReg};
use crate::interpret::value::{Value, element, element_mut};
use sl_runtime::Checked;

#[inline(never)]
pub(super) fn clear(mut regs: Registers, reg: ValueReg) {
    regs[reg].assign(Value::default());
}

#[inline(never)]
pub(super) fn transfer(mut regs: Registers, to: ValueReg, from: ValueReg) {
    let value = regs[from].take();
    regs[to].assign(value);
}

#[inline(never)]
pub(super) fn assign(mut regs: Registers, to: ValueReg, from: &Arg) {
    let value = regs.read(from);
    regs[to].assign(value);
}

#[inline(never)]
pub(super) fn at(mut regs: Registers, to: ValueReg, array: ValueReg, index: i64) -> Checked<()> {
    let item = element(regs[array].array(), index)?.clone();
    regs[to].assign(item);
    Ok(())
}

#[inline(never)]
pub(super) fn take_at(
    mut regs: Registers,
    to: ValueReg,
    array: ValueReg,
    index: i64,
) -> Checked<()> {
    let item = element_mut(regs[array].array_mut(), index)?.take();
    regs[to].assign(item);
    Ok(())
}

/// A loop has its array's register to itself, so an unshared item can move out.
#[inline(never)]
pub(super) fn take_item(mut regs: Registers, to: ValueReg, array: ValueReg, index: usize) {
    let item = match regs[array].owned_array() {
        Some(items) => items[index].take(),
        None => regs[array].array()[index].clone(),
    };
    regs[to].assign(item);
}

#[inline(never)]
pub(super) fn put(mut regs: Registers, array: ValueReg, index: i64, item: ValueReg) -> Checked<()> {
    let item = regs[item].take();
    element_mut(regs[array].array_mut(), index)?.assign(item);
    Ok(())
}

#[inline(never)]
pub(super) fn push(mut regs: Registers, array: ValueReg, item: &Arg) {
    let item = regs.read(item);
    regs[array].array_mut().push(item);
}

#[inline(never)]
pub(super) fn make(mut regs: Registers, to: ValueReg, tag: i64, fields: &[Arg]) {
    let made = Value::data(tag, fields.iter().map(|field| regs.read(field)));
    regs[to].assign(made);
}

#[inline(never)]
pub(super) fn field(mut regs: Registers, to: ValueReg, whole: ValueReg, index: u32) {
    let field = regs[whole].fields()[index as usize].clone();
    regs[to].assign(field);
}

#[inline(never)]
pub(super) fn set_field(mut regs: Registers, whole: ValueReg, index: u32, value: &Arg) {
    let value = regs.read(value);
    regs[whole].fields_mut()[index as usize].assign(value);
}

/// Gives a typed block's code its last parameters.
#[inline(never)]
pub(super) fn pass_captures(regs: Registers, code: &Code, block: Value) {
    for (&param, value) in code.params.iter().rev().zip(block.fields().iter().rev()) {
        regs.write(param, value.copy());
    }
}
