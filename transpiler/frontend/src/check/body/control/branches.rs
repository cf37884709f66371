//! `if`, `assert` and `dip`.

use super::blocks::Jumps;
use super::join::Arrival;
use super::{blocks, join};
use crate::check::body::words::{operators, text};
use crate::check::body::{Body, Flag, Halt, Known, Path, Step, control};
use crate::ir::{Block, Exit, Literal, Op, Ty, Var};
use crate::source::Span;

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
    choose(cx, condition, paths, first_inner, "the branches of `if`", |blocks| {
        Op::If(blocks.into_boxed_slice().try_into().expect("there are two paths"))
    })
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
    blocks::run_block(cx, code, Jumps::Refused)?;
    cx.stack.push(value);
    Ok(())
}
