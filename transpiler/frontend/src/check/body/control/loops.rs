//! Loops: which slots a pass changes, and what happens when it changes their number.
//!
//! A loop is first tried as if it changed nothing. Each attempt adds to its [`LoopPlan`] what proved
//! otherwise, and is taken back. So the values that a loop leaves alone stay what they are: a
//! literal is still a literal in it, and after it.

use super::Path;
use super::blocks::Jumps;
use super::join::Arrival;
use crate::check::body::infer::Key;
use crate::check::body::stack::{Slot, Stack};
use crate::check::body::{Body, Halt, Step, has_any};
use crate::diagnostic::Lint;
use crate::ir::{Block, Exit, Literal, Loop, Op, Source, Ty, Var};
use crate::source::Span;
use crate::words::Word;
use std::collections::BTreeMap;

/// What earlier attempts have shown about one loop.
#[derive(Clone, Default, PartialEq)]
pub(in crate::check::body) struct LoopPlan {
    /// The slots that a pass may change, counted from the top, each with whether it has to be `Any`.
    carried: BTreeMap<usize, bool>,
    open: Option<OpenPlan>,
    underflow: Underflow,
    /// For an array word: its block changes what lies below, so it is no stage.
    pub has_state: bool,
}

/// What it means that the first pass takes more values than there are.
#[derive(Clone, Copy, Default, PartialEq)]
enum Underflow {
    #[default]
    NotSeen,
    /// The loop shrinks the stack, where running out is a run-time error. It may have no passes.
    AtRunTime,
    Fault,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct OpenPlan {
    /// How many slots from the top become the open part.
    slots: usize,
    is_mixed: bool,
    shrinks: bool,
}

/// The loop whose body is being checked.
pub(in crate::check::body) struct Frame {
    /// What it carries besides the stack, such as the array that `map` is building.
    pub hidden: Vec<Var>,
    edges: Vec<Edge>,
}

/// A `break`, a `continue` or the end of the body. What it has to do is only known once all of them
/// are, so until then its block ends with the edge's index in place of values.
struct Edge {
    path: Path,
    hidden: Vec<Var>,
    is_break: bool,
    span: Span,
    values: Vec<Var>,
}

pub(super) struct Shape {
    pub source: Source,
    pub operands: Vec<Var>,
    pub item: Option<Ty>,
    /// The first of its hidden values: one with its own `next`, and one that it gives in the end.
    pub iterator: Option<Var>,
    pub result: Option<Var>,
    /// Whether a pass must leave as many values as it found.
    pub keeps_depth: bool,
}

/// The start of every pass.
struct Head {
    stack: Stack,
    /// The indexes of the carried slots.
    slots: Vec<usize>,
    /// The first values, and the values in the body, of those slots and then of the hidden ones.
    initial: Vec<Var>,
    carried: Vec<Var>,
    /// What the slots held before the loop.
    before: Vec<Var>,
}

pub(super) type Pass<'a, 'b> = &'a dyn Fn(&mut Body<'b>, Option<Var>) -> Step;

impl<'b> Body<'b> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().and_then(Option::as_mut).expect("a loop's own code is running")
    }

    pub(super) fn plan(&mut self) -> &mut LoopPlan {
        self.hints.loops.entry(self.here.key).or_default()
    }

    pub(in crate::check::body) fn run_jump(&mut self, word: Word) -> Step {
        if self.env.loop_depth != Some(self.frames.len())
            || !matches!(self.frames.last(), Some(Some(_)))
        {
            let message = format!("this `{}` belongs to no `for`, `while` or `each`", word.name());
            let hint = "it reaches through `if` and `match`, and not out of a function, a lambda, `[ … ]` or another word's block";
            return Err(self.refuse(message, hint));
        }
        self.jump(word == Word::Break);
        Ok(())
    }

    pub(super) fn jump(&mut self, is_break: bool) {
        if !self.dead {
            let (path, span) = (self.fork(), self.here.span);
            let Frame { hidden, edges } = self.frame();
            let index = vec![Var(edges.len() as u32)];
            edges.push(Edge { path, hidden: hidden.clone(), is_break, span, values: Vec::new() });
            self.end_block(if is_break { Exit::Break(index) } else { Exit::Continue(index) });
        }
    }

    /// Leaves the loop if the `bool` has this value, with `hidden` as its last hidden value if there is one.
    pub(super) fn break_when(&mut self, condition: Var, value: bool, hidden: Option<Var>) {
        let kept = self.frame().hidden.clone();
        let leaving = self.follow(|body| {
            body.frame()
                .hidden
                .last_mut()
                .into_iter()
                .zip(hidden)
                .for_each(|(last, new)| *last = new);
            body.jump(true);
            Ok(())
        });
        self.frame().hidden = kept;
        let mut blocks = [
            Block { stmts: Vec::new(), exit: Exit::Yield(Vec::new()) },
            leaving.into_block(Exit::Never),
        ];
        if value {
            blocks.reverse();
        }
        self.emit(Op::If(Box::new(blocks)), &[condition], []);
    }

    pub(in crate::check::body) fn run_for(&mut self) -> Step {
        let args @ [start, end, code] = self.take_array()?;
        self.expect_blocks(&args, 2)?;
        let bounds = self.counter_bounds([start, end], &args).or_else(|halt| {
            let ty = self.stand_in(halt);
            self.excuse(halt, ty).map(|var| [var; 2])
        })?;
        let item = Some(self.ty(bounds[0]));
        let shape = Shape {
            source: Source::Range,
            operands: bounds.into(),
            item,
            iterator: None,
            result: None,
            keeps_depth: false,
        };
        let pass = |body: &mut Self, counter: Option<Var>| {
            body.push_all(counter);
            body.run_block(code, Jumps::Own)
        };
        self.run_loop(&shape, &pass).map(drop)
    }

    /// The first and the last integer of a `for` or a `range`.
    pub(in crate::check::body) fn counter_bounds(
        &mut self,
        mut bounds: [Var; 2],
        args: &[Var],
    ) -> Step<[Var; 2]> {
        for bound in &mut bounds {
            *bound = self.integer_operand(*bound, args)?;
        }
        let bounds = self.alike(bounds)?;
        self.infer.mark_computed(&self.ty(bounds[0]));
        Ok(bounds)
    }

    pub(in crate::check::body) fn run_while(&mut self) -> Step {
        let args @ [test, code] = self.take_array()?;
        self.expect_blocks(&args, 0)?;
        let shape = Shape {
            source: Source::Forever,
            operands: Vec::new(),
            item: None,
            iterator: None,
            result: None,
            keeps_depth: false,
        };
        let pass = |body: &mut Self, _| {
            body.run_block(test, Jumps::Own)?;
            let verdict = body.block_result("the condition of `while`")?;
            let condition = body.condition(verdict)?;
            if body.literal_of(verdict) != Some(&Literal::Bool(true)) || condition != verdict {
                body.break_when(condition, false, None);
            }
            body.run_block(code, Jumps::Own)
        };
        self.run_loop(&shape, &pass).map(drop)
    }

    /// Gives the last value of the shape's `result`.
    pub(super) fn run_loop(&mut self, shape: &Shape, pass: Pass<'_, 'b>) -> Step<Option<Var>> {
        let (entry, outer_touched, here) = (self.stack.clone(), self.touched, self.here.clone());
        loop {
            let (checkpoint, plan) = (self.checkpoint(), self.plan().clone());
            let had_underflowed = std::mem::take(&mut self.found.flags.underflowed);
            let (head, first_inner) = self.enter_loop(shape, &plan)?;
            let item = shape.item.clone().map(|ty| self.new_var(ty));
            self.touched = self.stack.slots.len();
            self.frames.push(Some(Frame {
                hidden: head.carried[head.slots.len()..].to_vec(),
                edges: Vec::new(),
            }));
            let body = self.follow(|body| {
                let step = pass(body, item);
                body.recover(step);
                body.jump(false);
                Ok(())
            });
            let mut edges = self.frames.pop().flatten().expect("it was pushed above").edges;
            let touched = self.touched;
            let underflowed = self.found.flags.underflowed;
            self.found.flags.underflowed |= had_underflowed;
            if self.dead {
                return Ok(shape.result);
            }
            if self.revise_underflow(shape, &entry, &edges, underflowed) {
                self.roll_back(&checkpoint);
                (self.stack, self.here) = (entry.clone(), here.clone());
                continue;
            }
            if self.aborted
                || entry.bottomless
                || edges.iter().any(|edge| edge.path.stack.bottomless)
            {
                self.touched = touched.min(outer_touched);
                return Err(Halt::Opaque);
            }
            let is_settled = self.fit_edges(shape, &head, &mut edges, touched)?;
            self.touched =
                touched.min(outer_touched).min(head.slots.first().copied().unwrap_or(usize::MAX));
            if is_settled {
                self.warn_of_growth(&entry, &edges);
                return self.leave_loop(shape, head, item, body, edges, first_inner);
            }
            self.roll_back(&checkpoint);
            (self.stack, self.here) = (entry.clone(), here.clone());
            if self.plan().open.is_some() {
                self.refuse_reach_below_brackets(&edges, touched)?;
            }
        }
    }

    /// Says whether the plan has changed.
    fn revise_underflow(
        &mut self,
        shape: &Shape,
        entry: &Stack,
        edges: &[Edge],
        underflowed: bool,
    ) -> bool {
        let may_shrink =
            !shape.keeps_depth && !self.stops_at_underflow && entry.brackets.is_empty();
        let is_known = edges.iter().all(|edge| !edge.path.stack.bottomless);
        let shrinks = is_known
            && edges.iter().any(|edge| !edge.is_break && edge.path.stack.height < entry.height);
        let (underflow, open) = match self.plan().underflow {
            Underflow::NotSeen if underflowed && may_shrink => (
                Underflow::AtRunTime,
                Some(OpenPlan { slots: entry.slots.len(), is_mixed: false, shrinks: true }),
            ),
            Underflow::AtRunTime if !shrinks => (Underflow::Fault, None),
            Underflow::AtRunTime => {
                let message = format!(
                    "the first pass of this `{}` takes more values than the stack has",
                    self.subject_name()
                );
                self.warn(
                    Lint::LoopUnderflow,
                    message,
                    "a first value for the result may be missing before the loop",
                );
                return false;
            }
            _ => return false,
        };
        *self.plan() = LoopPlan { underflow, open, ..LoopPlan::default() };
        true
    }

    fn enter_loop(&mut self, shape: &Shape, plan: &LoopPlan) -> Step<(Head, Var)> {
        let depth = self.stack.slots.len();
        let mut slots = Vec::new();
        if let Some(open) = plan.open.filter(|_| !self.stack.bottomless) {
            let start = depth.saturating_sub(open.slots);
            self.open_slots(start..depth, open.is_mixed.then_some(&Ty::Any))?;
            if open.shrinks {
                self.stack.slots[start].open = Some(0);
            }
            slots.push(start);
        } else {
            slots.extend(
                plan.carried.keys().rev().filter_map(|from_top| depth.checked_sub(*from_top)),
            );
        }
        let before: Vec<Var> = slots.iter().map(|index| self.stack.slots[*index].var).collect();
        let mut initial = Vec::new();
        for (index, var) in slots.iter().zip(&before) {
            let var = self.materialise(*var)?;
            let is_any = plan.open.is_none() && plan.carried[&(depth - index)];
            initial.push(if is_any {
                self.pack(var)
            } else {
                self.flow(var, self.slot_place(depth - index))
            });
        }
        initial.extend(shape.iterator.into_iter().chain(shape.result));
        let first_inner = self.next_var();
        let carried: Vec<Var> = initial.iter().map(|var| self.successor(*var)).collect();
        slots.iter().zip(&carried).for_each(|(index, var)| self.stack.slots[*index].var = *var);
        Ok((Head { stack: self.stack.clone(), slots, initial, carried, before }, first_inner))
    }

    fn slot_place(&self, from_top: usize) -> Key {
        self.place(from_top).with(usize::MAX - 1)
    }

    /// A new value that takes another's place.
    fn successor(&mut self, var: Var) -> Var {
        let next = self.new_var(self.ty(var));
        self.vars[next.0 as usize].span = self.info(var).span;
        self.vars[next.0 as usize].name = self.info(var).name.clone();
        next
    }

    /// Gives each edge that leads to the head, or to where a source runs out, its values. Says whether
    /// the plan was right; if not, it has been changed.
    fn fit_edges(
        &mut self,
        shape: &Shape,
        head: &Head,
        edges: &mut [Edge],
        touched: usize,
    ) -> Step<bool> {
        let (planned, conversions) = (self.plan().clone(), self.hints.conversions.len());
        let returns = |edge: &&mut Edge| !edge.is_break || shape.source != Source::Forever;
        let depth = head.stack.slots.len();
        if let Some(open) = &mut self.plan().open {
            open.slots += (depth - 1).saturating_sub(touched);
        }
        let is_open = planned.open.is_some();
        for edge in edges.iter_mut().filter(returns) {
            let stack = &edge.path.stack;
            if shape.keeps_depth && stack.height != head.stack.height {
                let message = format!(
                    "the block of `{}` must leave the stack below its result as it found it",
                    self.subject_name()
                );
                let error = self
                    .error(message)
                    .with_stacks(self.slots_text(&head.stack.slots), self.slots_text(&stack.slots));
                return Err(self.report(
                    error.with_hint("`each` takes a block that leaves more or fewer values"),
                ));
            }
            if !is_open
                && !self.are_aligned(
                    &head.stack.slots[touched.min(depth)..],
                    &stack.slots[touched.min(depth)..],
                )
            {
                self.plan().open =
                    Some(OpenPlan { slots: depth - touched.min(depth), ..OpenPlan::default() });
            }
        }
        for edge in edges.iter_mut().filter(returns) {
            if self.plan().open != planned.open {
                break;
            }
            let Edge { path, is_break, span, .. } = edge;
            edge.values = self.within(path, |body| {
                if is_open {
                    body.fit_open(head, *is_break)
                } else {
                    body.fit_slots(head, touched, *span)
                }
            })?;
            edge.values.extend(&edge.hidden);
        }
        Ok(*self.plan() == planned && self.hints.conversions.len() == conversions)
    }

    fn fit_open(&mut self, head: &Head, is_break: bool) -> Step<Vec<Var>> {
        let (start, end) = (head.slots[0], self.stack.slots.len());
        let part = head.stack.slots[start];
        let element = self.element_of(part);
        let types = self.element_types(start..end)?;
        let fits = element == Ty::Any
            || types.iter().all(|ty| self.could_unify(&element, ty) && self.unify(&element, ty));
        if fits {
            self.open_slots(start..end, Some(&element))?;
        }
        let shrinks = fits && !is_break && self.stack.slots[start].open < part.open;
        if let Some(open) = &mut self.plan().open {
            open.is_mixed |= !fits;
            open.shrinks |= shrinks;
        }
        Ok(vec![self.stack.slots[start].var])
    }

    fn fit_slots(&mut self, head: &Head, touched: usize, span: Span) -> Step<Vec<Var>> {
        let depth = head.stack.slots.len();
        let mut is_planned = true;
        for index in touched.min(depth)..depth {
            let (slot, first) = (self.stack.slots[index], head.stack.slots[index]);
            if slot.open.is_some() && slot != first {
                self.plan().open = Some(OpenPlan { slots: depth - touched, ..OpenPlan::default() });
                return Ok(Vec::new());
            }
            let before =
                head.slots.binary_search(&index).map_or(first.var, |place| head.before[place]);
            let (found, wanted) = (self.ty(slot.var), self.ty(first.var));
            let is_widened =
                has_any(&found) && wanted != Ty::Any && !self.could_unify(&found, &wanted);
            let is_converted = self.is_bare_int(before)
                && self.infer.is_int(&wanted)
                && self.converts_literals(&found);
            if is_converted {
                self.hints
                    .conversions
                    .insert(self.slot_place(depth - index), self.infer.outline(&found));
            }
            if is_widened || is_converted || (slot != first && before == first.var) {
                *self.plan().carried.entry(depth - index).or_default() |= is_widened;
                is_planned = false;
            }
        }
        let mut values = Vec::new();
        for (index, wanted) in head.slots.iter().zip(&head.carried).filter(|_| is_planned) {
            let (var, wanted) = (self.stack.slots[*index].var, self.ty(*wanted));
            let Some(value) = self.coerce(var, &wanted, self.slot_place(depth - index).at(span))?
            else {
                let (from, to) = (self.type_text(&wanted), self.value_text(var));
                let message = format!(
                    "a pass of `{}` must keep the types on the stack, but turns `{from}` into `{to}`",
                    self.subject_name()
                );
                let error = self.error(message).with_stacks(
                    self.slots_text(&head.stack.slots),
                    self.slots_text(&self.stack.slots),
                );
                let error = self
                    .with_origin(error, var)
                    .with_hints(self.conversion_hint(&wanted, &self.ty(var)));
                return Err(self.clash(error, &self.ty(var), &wanted));
            };
            values.push(value);
        }
        Ok(values)
    }

    /// Brackets collect all of an open part, so it can't have in it what they have only looked at.
    fn refuse_reach_below_brackets(&mut self, edges: &[Edge], touched: usize) -> Step {
        let marks = edges.iter().filter_map(|edge| edge.path.stack.brackets.last());
        if marks.min().is_none_or(|mark| *mark <= touched) {
            return Ok(());
        }
        let message =
            "this loop changes the depth of the stack, so it can't look below the `[` around it";
        Err(self.refuse(message, "name the value first, with `{ name => { … } } match`"))
    }

    fn warn_of_growth(&mut self, entry: &Stack, edges: &[Edge]) {
        let growth = edges
            .iter()
            .filter(|edge| !edge.is_break)
            .map(|edge| edge.path.stack.height - entry.height)
            .max();
        if let Some(growth) = growth.filter(|growth| *growth > 0 && entry.brackets.is_empty()) {
            let more = crate::check::spelling::count(growth as usize, "more value");
            let message = format!(
                "a pass of this `{}` leaves {more} on the stack than it found",
                self.subject_name()
            );
            self.warn(
                Lint::GrowingLoop,
                message,
                "`drop` what is not needed, or collect the values with `[ … ]`",
            );
        }
    }

    fn leave_loop(
        &mut self,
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
            let mut breaks: Vec<&mut Edge> =
                edges.iter_mut().filter(|edge| edge.is_break).collect();
            // The result is joined like a slot. A loop that has one keeps the depth, so it stays on top.
            for edge in breaks.iter_mut().filter(|_| shape.result.is_some()) {
                edge.path.stack.slots.extend(edge.hidden.last().map(|var| Slot::from(*var)));
            }
            let mut arrivals: Vec<Arrival> = breaks
                .iter_mut()
                .map(|edge| Arrival { path: &mut edge.path, span: edge.span })
                .collect();
            ends = !arrivals.is_empty();
            if ends {
                let joined =
                    self.join(&mut arrivals, first_inner, true, "the ways out of this loop")?;
                breaks
                    .into_iter()
                    .zip(joined.given)
                    .for_each(|(edge, values)| edge.values = values);
                (stack, results) = (joined.stack, joined.results);
            }
        } else {
            results = head.carried.iter().map(|var| self.successor(*var)).collect();
            for (index, result) in head.slots.iter().zip(&results) {
                let fewest =
                    edges.iter().filter_map(|edge| edge.path.stack.slots[*index].open).min();
                let open = stack.slots[*index].open.map(|first| first.min(fewest.unwrap_or(first)));
                stack.slots[*index] = Slot { var: *result, open };
            }
            stack.slots.extend(results[head.slots.len()..].iter().map(|var| Slot::from(*var)));
        }
        edges.iter().for_each(|edge| stack.reach_as_low_as(&edge.path.stack));
        let mut body = body.into_block(Exit::Never);
        complete_edges(&mut body, &mut edges);
        let op =
            Op::Loop(Box::new(Loop { source: shape.source, item, carried: head.carried, body }));
        self.add_stmt(op, [&shape.operands[..], &head.initial].concat(), results);
        if !ends {
            self.end_block(Exit::Never);
            return Ok(shape.result);
        }
        let result = shape.result.and_then(|_| stack.slots.pop());
        self.stack = stack;
        Ok(result.map(|slot| slot.var))
    }
}

/// Puts each edge's statements and values at the end of its block.
fn complete_edges(block: &mut Block, edges: &mut [Edge]) {
    for stmt in block.stmts.iter_mut().filter(|stmt| matches!(stmt.op, Op::If(_) | Op::Match(_))) {
        stmt.op.blocks_mut().into_iter().for_each(|inner| complete_edges(inner, edges));
    }
    if let Exit::Break(values) | Exit::Continue(values) = &mut block.exit {
        let edge = &mut edges[values[0].0 as usize];
        block.stmts.append(&mut edge.path.stmts);
        *values = std::mem::take(&mut edge.values);
    }
}
