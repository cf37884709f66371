//! `for`, `for_by`, `times`, `while`, `break` and `continue`, and the IR of every loop.

use super::blocks::Jumps;
use super::join::Arrival;
use super::loop_plan::Head;
use super::{blocks, branches, join, loop_plan};
use crate::check::body::words::operators;
use crate::check::body::{
    Body, Edge, Flag, Halt, Path, Slot, Stack, Step, coerce, control, literals, run,
};
use crate::check::rollback::retry;
use crate::diagnostic::Lint;
use crate::ir::{Block, Exit, Literal, Loop, Op, Source, Ty, Var};
use crate::words::Word;

pub struct Shape {
    pub source: Source,
    pub operands: Vec<Var>,
    pub item: Option<Ty>,
    /// The first of its hidden values: one with its own `next`, and one that it gives in the end.
    pub iterator: Option<Var>,
    pub result: Option<Var>,
    /// Whether a pass must leave as many values as it found.
    pub keeps_depth: bool,
}

pub type Pass<'a> = &'a dyn Fn(&mut Body, Option<Var>) -> Step;

pub fn run_jump(cx: &mut Body, is_break: bool) -> Step {
    if cx.scope.env().loop_depth != Some(cx.loops.depth()) || !cx.loops.is_directly_in_loop() {
        let message = format!("this `{}` belongs to no loop", cx.here.name());
        let hint = "it leaves `for`, `for_by`, `times`, `while` or `each`, through `if`, `when`, `unless` \
                    and `match`, and not out of a function, a lambda, `[ … ]` or another word's block";
        return Err(cx.refuse(message, hint));
    }
    jump(cx, is_break);
    Ok(())
}

pub fn jump(cx: &mut Body, is_break: bool) {
    if !cx.ir.is_dead() {
        let index = vec![Var(cx.loops.add_edge(cx.fork(), is_break, cx.here.span) as u32)];
        cx.end_block(if is_break { Exit::Break(index) } else { Exit::Continue(index) });
    }
}

/// Leaves the loop if the `bool` has this value, with `hidden` as its last hidden value if there is one.
pub fn break_when(cx: &mut Body, condition: Var, value: bool, hidden: Option<Var>) {
    let kept = cx.loops.hidden().to_vec();
    let leaving = cx.follow(|cx| {
        cx.loops.hidden().last_mut().into_iter().zip(hidden).for_each(|(last, new)| *last = new);
        jump(cx, true);
        Ok(())
    });
    cx.loops.hidden().copy_from_slice(&kept);
    let mut blocks =
        [Block::new(Vec::new(), Exit::Yield(Vec::new())), leaving.block.close(Exit::Never)];
    if value {
        blocks.reverse();
    }
    cx.emit(Op::If(Box::new(blocks)), &[condition], []);
}

/// `for`, `for_by` or `times`.
pub fn run_counted(cx: &mut Body, word: Word) -> Step {
    let args = cx.take(cx.resolver().effect(word).inputs.len())?;
    let code = args[args.len() - 1];
    blocks::expect_blocks(cx, &args, args.len() - 1)?;
    let bounds = match word {
        Word::Times => [literals::bare_number(cx, &Literal::Int(1)), args[0]],
        _ => [args[0], args[1]],
    };
    let bounds = counter_bounds(cx, bounds, &args).or_else(|halt| {
        let ty = cx.stand_in(halt);
        cx.excuse(halt, ty).map(|var| [var; 2])
    })?;
    let item = Some(cx.ty(bounds[0]));
    let mut shape = Shape {
        source: Source::Range,
        operands: bounds.into(),
        item,
        iterator: None,
        result: None,
        keeps_depth: false,
    };
    if word == Word::ForBy {
        shape.source = Source::Stepped;
        shape.operands.push(step(cx, &args).or_else(|halt| cx.excuse(halt, Ty::I64))?);
    }
    let pass = |cx: &mut Body, counter: Option<Var>| {
        cx.stack.push_all(counter.filter(|_| word != Word::Times));
        blocks::run_block(cx, code, Jumps::Own)
    };
    run_loop(cx, &shape, &pass).map(drop)
}

/// The step of `for_by`, which is not zero from here on.
fn step(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let step = coerce::integer_operand(cx, args[2], args)?;
    if cx.ir.literal(step).is_none_or(|it| *it == Literal::Int(0)) {
        let moves = run::compute(cx, &[step], "size 0 !=")?;
        control::fail_unless(cx, moves, |cx| {
            Ok(vec![cx.new_text("the step of `for_by` can't be 0")])
        })?;
    }
    Ok(step)
}

/// The first and the last integer of a `for` or a `range`.
pub fn counter_bounds(cx: &mut Body, mut bounds: [Var; 2], args: &[Var]) -> Step<[Var; 2]> {
    for bound in &mut bounds {
        *bound = coerce::integer_operand(cx, *bound, args)?;
    }
    let bounds = coerce::alike(cx, bounds)?;
    cx.infer.mark_computed(&cx.ty(bounds[0]));
    Ok(bounds)
}

pub fn run_while(cx: &mut Body) -> Step {
    let args @ [test, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 0)?;
    let shape = Shape {
        source: Source::Forever,
        operands: Vec::new(),
        item: None,
        iterator: None,
        result: None,
        keeps_depth: false,
    };
    let pass = |cx: &mut Body, _| {
        blocks::run_block(cx, test, Jumps::Own)?;
        let verdict = branches::block_result(cx, "the condition of `while`")?;
        let condition = operators::condition(cx, verdict)?;
        if cx.ir.literal(verdict) != Some(&Literal::Bool(true)) || condition != verdict {
            break_when(cx, condition, false, None);
        }
        blocks::run_block(cx, code, Jumps::Own)
    };
    run_loop(cx, &shape, &pass).map(drop)
}

/// Gives the last value of the shape's `result`.
pub fn run_loop(cx: &mut Body, shape: &Shape, pass: Pass) -> Step<Option<Var>> {
    let (outer_lowest, mut looks_below) = (cx.watermark.lowest(), false);
    retry(cx, |cx, _| {
        if looks_below {
            let message = "this loop changes the depth of the stack, so it can't look below the `[` around it";
            return Some(Err(cx.refuse(message, "name the value first, with `{ name } let`")));
        }
        try_loop(cx, shape, pass, outer_lowest, &mut looks_below).transpose()
    })
}

/// Checks the loop by its plan so far. Gives nothing if the plan had to change.
fn try_loop(
    cx: &mut Body,
    shape: &Shape,
    pass: Pass,
    outer_lowest: usize,
    looks_below: &mut bool,
) -> Step<Option<Option<Var>>> {
    let (entry, had_underflowed) = (cx.stack.clone(), cx.findings.lower(Flag::Underflowed));
    let (head, first_inner) = loop_plan::enter_loop(cx, shape)?;
    let item = shape.item.clone().map(|ty| cx.new_var(ty));
    match (item, shape.source) {
        (Some(counter), source) if source.counts() => {
            shape.operands[..2].iter().for_each(|it| cx.traces.pass_on(&[*it], &[counter]));
        }
        (Some(item), _) => cx.tracer().element(item, shape.operands[0]),
        (None, _) => {}
    }
    cx.watermark.restart_at(cx.stack.len());
    cx.loops.enter(head.carried[head.slots.len()..].to_vec());
    let body = cx.follow(|cx| {
        let step = pass(cx, item);
        cx.recover(step);
        jump(cx, false);
        Ok(())
    });
    let (mut edges, lowest) = (cx.loops.leave(), cx.watermark.lowest());
    let underflowed = cx.findings.has(Flag::Underflowed);
    cx.findings.raise_if(Flag::Underflowed, had_underflowed);
    if cx.ir.is_dead() {
        return Ok(Some(shape.result));
    }
    if loop_plan::revise_underflow(cx, shape, &entry, &edges, underflowed) {
        return Ok(None);
    }
    let is_unknown = entry.is_bottomless() || edges.iter().any(|it| it.path.stack.is_bottomless());
    if cx.findings.has(Flag::Aborted) || is_unknown {
        cx.watermark.lower_to(outer_lowest);
        return Err(Halt::Opaque);
    }
    let is_settled = loop_plan::fit_edges(cx, shape, &head, &mut edges, lowest)?;
    cx.watermark
        .restart_at(head.slots.iter().fold(lowest.min(outer_lowest), |all, it| all.min(*it)));
    if !is_settled {
        // Brackets collect all of an open part, so it can't have in it what they have only looked at.
        let mark = edges.iter().filter_map(|edge| edge.path.stack.mark()).min();
        *looks_below = cx.hints.plan(cx.here.key).open.is_some() && mark > Some(lowest);
        return Ok(None);
    }
    warn_of_growth(cx, &entry, &edges);
    leave_loop(cx, shape, head, item, body, edges, first_inner).map(Some)
}

/// A new value that takes another's place.
pub fn successor(cx: &mut Body, var: Var) -> Var {
    let next = cx.new_var(cx.ty(var));
    cx.ir.copy_span(next, var);
    cx.ir.set_name(next, cx.ir.info(var).name.clone());
    cx.traces.pass_on(&[var], &[next]);
    next
}

fn warn_of_growth(cx: &mut Body, entry: &Stack, edges: &[Edge]) {
    let growth = edges
        .iter()
        .filter(|edge| !edge.is_break)
        .map(|edge| edge.path.stack.height() - entry.height())
        .max();
    if let Some(growth) = growth.filter(|growth| *growth > 0 && !entry.in_brackets()) {
        let more = crate::check::wording::count(growth as usize, "more value");
        let message =
            format!("a pass of this `{}` leaves {more} on the stack than it found", cx.here.name());
        cx.warn(
            Lint::GrowingLoop,
            message,
            "`drop` what is not needed, or collect the values with `[ … ]`",
        );
    }
}

fn leave_loop(
    cx: &mut Body,
    shape: &Shape,
    head: Head,
    item: Option<Var>,
    body: Path,
    mut edges: Vec<Edge>,
    first_inner: Var,
) -> Step<Option<Var>> {
    let mut stack = head.stack;
    let mut results = Vec::new();
    let mut ends = true;
    if shape.source == Source::Forever {
        let mut breaks: Vec<&mut Edge> = edges.iter_mut().filter(|edge| edge.is_break).collect();
        // The result is joined like a slot. A loop that has one keeps the depth, so it stays on top.
        for edge in breaks.iter_mut().filter(|_| shape.result.is_some()) {
            edge.hidden.last().into_iter().for_each(|var| edge.path.stack.attach((*var).into()));
        }
        let mut arrivals: Vec<Arrival> = breaks
            .iter_mut()
            .map(|edge| Arrival { path: &mut edge.path, span: edge.span })
            .collect();
        ends = !arrivals.is_empty();
        if ends {
            let joined =
                join::join(cx, &mut arrivals, first_inner, true, "the ways out of this loop")?;
            breaks.into_iter().zip(joined.given).for_each(|(edge, values)| edge.values = values);
            (stack, results) = (joined.stack, joined.results);
        }
    } else {
        results = head.carried.iter().map(|var| successor(cx, *var)).collect();
        for (index, result) in head.slots.iter().zip(&results) {
            let fewest = edges.iter().filter_map(|edge| edge.path.stack.slots()[*index].open).min();
            let open = stack.slots()[*index].open.map(|first| first.min(fewest.unwrap_or(first)));
            stack.set(*index, Slot { var: *result, open });
        }
        results[head.slots.len()..].iter().for_each(|var| stack.attach((*var).into()));
    }
    edges.iter().for_each(|edge| stack.reach_as_low_as(&edge.path.stack));
    let mut body = body.block.close(Exit::Never);
    complete_edges(&mut body, &mut edges);
    let inner = Loop { source: shape.source, item, carried: head.carried, body };
    cx.traces.repeat_loop(&inner, &head.places, &mut cx.hints);
    let op = Op::Loop(Box::new(inner));
    cx.add_stmt(op, [&shape.operands[..], &head.initial].concat(), results);
    if !ends {
        cx.end_block(Exit::Never);
        return Ok(shape.result);
    }
    let result = shape.result.map(|_| stack.detach());
    cx.stack = stack;
    Ok(result)
}

/// Puts each edge's statements and values at the end of its block.
fn complete_edges(block: &mut Block, edges: &mut [Edge]) {
    for stmt in block.stmts.iter_mut().filter(|stmt| stmt.op.is_branch()) {
        stmt.op.blocks_mut().into_iter().for_each(|inner| complete_edges(inner, edges));
    }
    if let Exit::Break(values) | Exit::Continue(values) = &mut block.exit {
        let edge = &mut edges[values[0].0 as usize];
        block.stmts.extend(std::mem::take(&mut edge.path.block).close(Exit::Never).stmts);
        *values = std::mem::take(&mut edge.values);
    }
}
