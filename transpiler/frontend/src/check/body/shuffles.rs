//! The words that only rearrange the stack, or measure it.

use super::{Body, Halt, Step, coerce, open};
use crate::ir::{Intrinsic, Literal, Ty, Var};
use crate::words::Word;

/// How far a constant `pick` or `roll` may reach into an open stack before it is left to run time.
const STATIC_REACH: usize = 32;

/// Rearranges values as the word's effect in the table says.
pub fn shuffle(cx: &mut Body, word: Word) -> Step {
    let effect = cx.resolver().effect(word);
    let vars = cx.take(effect.inputs.len())?;
    let position = |output: &Ty| effect.inputs.iter().position(|input| input == output);
    cx.stack.push_all(effect.outputs.iter().filter_map(position).map(|index| vars[index]));
    Ok(())
}

fn constant_int(cx: &Body, var: Var) -> Option<i128> {
    match cx.ir.literal(var) {
        Some(Literal::Int(value)) if cx.infer.is_int(&cx.ir.info(var).ty) => Some(*value),
        _ => None,
    }
}

/// A constant number of values that the word reaches, if it can be dealt with at compile time.
fn constant_reach(cx: &mut Body, var: Var) -> Step<Option<usize>> {
    let Some(value) = constant_int(cx, var) else { return Ok(None) };
    if value < 0 {
        let error = cx.error(format!("`{}` can't count {value} values", cx.here.name()));
        return Err(cx.report(cx.view().with_origin(error, var)));
    }
    let reach = usize::try_from(value).unwrap_or(usize::MAX).min(usize::MAX - 1);
    let is_far = reach > cx.stack.len() + STATIC_REACH;
    if is_far && cx.stack.is_bottomless() {
        return Err(Halt::Opaque);
    }
    Ok(Some(reach).filter(|_| !is_far || !cx.stack.is_open()))
}

pub fn pick(cx: &mut Body) -> Step {
    let index = cx.pop()?;
    let value = match constant_reach(cx, index)? {
        Some(depth) => cx.peek(depth)?,
        None => {
            let index = coerce::size_operand(cx, index, &[index])?;
            let all = open::whole_stack(cx)?;
            cx.emit_intrinsic(Intrinsic::OpenPick, &[all.var, index], cx.view().element_of(all))
        }
    };
    cx.stack.push(value);
    Ok(())
}

pub fn roll(cx: &mut Body) -> Step {
    let args @ [count, times] = cx.take_array()?;
    if let (Some(count), Some(times)) = (constant_reach(cx, count)?, constant_int(cx, times)) {
        let mut vars = cx.take(count)?;
        vars.rotate_left(times.checked_rem_euclid(count as i128).unwrap_or(0) as usize);
        cx.stack.push_all(vars);
        return Ok(());
    }
    let (count, times) =
        (coerce::size_operand(cx, count, &args)?, coerce::size_operand(cx, times, &args)?);
    let index = open::open_all(cx, None)?;
    let all = cx.stack.slots()[index].var;
    let rolled = cx.emit_intrinsic(Intrinsic::OpenRoll, &[all, count, times], cx.ty(all));
    cx.stack.set_var(index, rolled);
    Ok(())
}

pub fn depth(cx: &mut Body) {
    let mut depth = if cx.stack.is_bottomless() { cx.new_var(Ty::I64) } else { cx.own_depth() };
    if cx.scope.has_callers() {
        let below = cx.emit_intrinsic(Intrinsic::CallerDepth, &[], Ty::I64);
        depth = cx.emit_sum(below, depth);
    }
    cx.stack.push(depth);
}
