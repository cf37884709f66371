//! `if`, `assert`, `dip`, and `and` and `or` with a block.

use super::blocks::Jumps;
use super::join::Arrival;
use super::{blocks, join};
use crate::check::body::words::{operators, text};
use crate::check::body::{Body, Flag, Halt, Known, Path, Step, control};
use crate::ir::{Block, Exit, Literal, Op, Ty, Var};
use crate::source::Span;
use crate::words::StdTrait;

/// Emits a choice among paths, on each of which the values from `first_inner` on were made.
pub fn choose(
    cx: &mut Body,
    subject: Var,
    mut paths: Vec<(Path, Span)>,
    first_inner: Var,
    who: &str,
    op: impl FnOnce(Vec<Block>) -> Op,
) -> Step {
    if cx.ir.is_dead() {
        return Ok(());
    }
    let going_on = paths.iter_mut().filter(|(path, _)| !path.block.has_ended());
    let mut arrivals: Vec<Arrival> =
        going_on.map(|(path, span)| Arrival { path, span: *span }).collect();
    let joined = (!arrivals.is_empty())
        .then(|| join::join(cx, &mut arrivals, first_inner, false, who))
        .transpose()?;
    let mut given = joined.iter().flat_map(|joined| &joined.given);
    let block = |(path, _): (Path, Span)| {
        let values = if !path.block.has_ended() { given.next().cloned() } else { None };
        path.block.close(Exit::Yield(values.unwrap_or_default()))
    };
    let op = op(paths.into_iter().map(block).collect());
    match joined {
        Some(joined) => {
            cx.add_stmt(op, vec![subject], joined.results);
            cx.stack = joined.stack;
        }
        None => {
            cx.add_stmt(op, vec![subject], Vec::new());
            cx.end_block(Exit::Never);
        }
    }
    Ok(())
}

/// Whether the value may be an answer about a type parameter, which could rule out any branch.
pub fn is_undecided(cx: &Body, var: Var) -> bool {
    cx.findings.has(Flag::Reflects) && cx.ty(var) == Ty::Error
}

pub fn run_if(cx: &mut Body) -> Step {
    let args @ [condition, then, otherwise] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    if let (Known::Reflected, Some(Literal::Bool(answer))) =
        (cx.ir.known(condition), cx.ir.literal(condition))
    {
        return blocks::run_block(cx, if *answer { then } else { otherwise }, Jumps::Inherited);
    }
    if is_undecided(cx, condition) {
        return Err(Halt::Opaque);
    }
    let condition = operators::condition(cx, condition)?;
    let first_inner = cx.ir.next_var();
    let path = |code: Var| {
        (cx.follow(|cx| blocks::run_block(cx, code, Jumps::Inherited)), cx.ir.info(code).span)
    };
    let paths = [then, otherwise].map(path).into();
    let who = match cx.here.name() {
        word @ ("when" | "unless") => format!("the block of `{word}` and the way past it"),
        _ => "the branches of `if`".into(),
    };
    choose(cx, condition, paths, first_inner, &who, as_if)
}

fn as_if(blocks: Vec<Block>) -> Op {
    Op::If(blocks.into_boxed_slice().try_into().expect("there are two paths"))
}

/// Whether `and` or `or` has a block on top, and something else below it.
pub fn is_short_circuit(cx: &mut Body) -> Step<bool> {
    let is_block = |cx: &Body, var: Var| match cx.ty(var) {
        Ty::Param(index) => cx.solver().bound_of(index, StdTrait::Callable.into()).is_some(),
        ty => matches!(cx.ir.known(var), Known::Block(_)) || cx.checker.program.is_callable(&ty),
    };
    if !cx.stack.slots().last().is_some_and(|top| top.open.is_none() && is_block(cx, top.var)) {
        return Ok(false);
    }
    Ok(cx.try_peek(1)?.is_some_and(|first| !is_block(cx, first) && !cx.ty(first).has_any()))
}

/// `decides` is the truth of a first operand that is the result.
pub fn short_circuit(cx: &mut Body, decides: bool) -> Step {
    let args @ [first, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    let answer =
        cx.ir.literal(first).cloned().filter(|_| matches!(cx.ir.known(first), Known::Reflected));
    if answer == Some(Literal::Bool(!decides)) {
        return blocks::run_block(cx, code, Jumps::Returns);
    } else if answer.is_some() {
        cx.stack.push(first);
        return Ok(());
    } else if is_undecided(cx, first) {
        return Err(Halt::Opaque);
    }
    let condition = operators::condition(cx, first)?;
    let kept = if condition == first { cx.new_bool(decides) } else { first };
    cx.ir.copy_span(kept, first);
    let (first_inner, mut skipping) = (cx.ir.next_var(), cx.fork());
    skipping.stack.push(kept);
    let running = cx.follow(|cx| blocks::run_block(cx, code, Jumps::Returns));
    let mut paths = vec![(skipping, cx.ir.info(first).span), (running, cx.ir.info(code).span)];
    if !decides {
        paths.reverse();
    }
    let who = format!("the block of `{}` and the value before it", cx.here.name());
    choose(cx, condition, paths, first_inner, &who, as_if)
}

pub fn run_assert(cx: &mut Body) -> Step {
    let top = cx.peek(0)?;
    let message = (cx.ty(top) == Ty::Str).then(|| cx.pop()).transpose()?;
    let args @ [compute, test] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 0)?;
    let before = cx.stack.clone();
    let lowest = cx.watermark.restart_at(before.len());
    blocks::run_block(cx, compute, Jumps::Refused)?;
    let left =
        cx.stack.slots().iter().skip(cx.watermark.lowest()).filter(|slot| slot.open.is_none());
    let left: Vec<Var> = left.map(|slot| slot.var).collect();
    blocks::run_block(cx, test, Jumps::Refused)?;
    cx.watermark.lower_to(lowest);
    let verdict = block_result(cx, "the second block of `assert`")?;
    let holds = operators::condition(cx, verdict)?;
    control::fail_unless(cx, holds, |cx| {
        let mut parts = vec![cx.new_text("assertion failed")];
        if let Some(message) = message {
            parts.extend([cx.new_text(": "), message]);
        }
        for (index, value) in left.into_iter().enumerate() {
            parts.push(cx.new_text(if index == 0 { "; the first block left " } else { " " }));
            parts.push(text::quoted(cx, value).or_else(|halt| cx.excuse(halt, Ty::Str))?);
        }
        Ok(parts)
    })?;
    if !cx.ir.is_dead() {
        cx.stack = before;
    }
    Ok(())
}

/// Pops the value that a block must have left.
pub fn block_result(cx: &mut Body, who: &str) -> Step<Var> {
    if cx.try_peek(0)?.is_none() {
        cx.findings.raise(Flag::Underflowed);
        let error = cx.error(format!("{who} must leave a value, but the stack is empty"));
        return Err(cx.report(error.with_stacks("a value", "")));
    }
    cx.pop()
}

pub fn run_dip(cx: &mut Body) -> Step {
    let args @ [value, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 1)?;
    blocks::run_block(cx, code, Jumps::Returns)?;
    cx.stack.push(value);
    Ok(())
}
