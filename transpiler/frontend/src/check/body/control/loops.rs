//! `for`, `while`, `break` and `continue`, and the IR of every loop.

use super::Path;
use super::blocks::Jumps;
use super::join::Arrival;
use super::loop_plan::Head;
use crate::check::body::stack::{Slot, Stack};
use crate::check::body::{Body, Halt, Step};
use crate::diagnostic::Lint;
use crate::ir::{Block, Exit, Literal, Loop, Op, Source, Ty, Var};
use crate::source::Span;
use crate::words::Word;

/// The loop whose body is being checked.
pub struct Frame {
    /// What it carries besides the stack, such as the array that `map` is building.
    pub hidden: Vec<Var>,
    edges: Vec<Edge>,
}

/// A `break`, a `continue` or the end of the body. What it has to do is only known once all of them
/// are, so until then its block ends with the edge's index in place of values.
pub(super) struct Edge {
    pub path: Path,
    pub hidden: Vec<Var>,
    pub is_break: bool,
    pub span: Span,
    pub values: Vec<Var>,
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

pub(super) type Pass<'a, 'b> = &'a dyn Fn(&mut Body<'b>, Option<Var>) -> Step;

impl<'b> Body<'b> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().and_then(Option::as_mut).expect("a loop's own code is running")
    }

    pub fn run_jump(&mut self, word: Word) -> Step {
        if self.env.loop_depth != Some(self.frames.len())
            || !matches!(self.frames.last(), Some(Some(_)))
        {
            let message = format!("this `{}` belongs to no `for`, `while` or `each`", word.name());
            let hint = "it reaches through `if` and `match`, and not out of a function, a lambda, \
                        `[ … ]` or another word's block";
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

    pub fn run_for(&mut self) -> Step {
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
    pub fn counter_bounds(&mut self, mut bounds: [Var; 2], args: &[Var]) -> Step<[Var; 2]> {
        for bound in &mut bounds {
            *bound = self.integer_operand(*bound, args)?;
        }
        let bounds = self.alike(bounds)?;
        self.infer.mark_computed(&self.ty(bounds[0]));
        Ok(bounds)
    }

    pub fn run_while(&mut self) -> Step {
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
            match (item, shape.source) {
                (Some(counter), Source::Range) => {
                    shape.operands.iter().for_each(|it| self.traces.pass_on(&[*it], &[counter]));
                }
                (Some(item), _) => {
                    self.traces.add(item, &self.element_provenance(shape.operands[0]))
                }
                (None, _) => {}
            }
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
            self.refuse_reach_below_brackets(&edges, touched)?;
        }
    }

    /// A new value that takes another's place.
    pub(super) fn successor(&mut self, var: Var) -> Var {
        let next = self.new_var(self.ty(var));
        self.vars[next.0 as usize].span = self.info(var).span;
        self.vars[next.0 as usize].name = self.info(var).name.clone();
        self.traces.pass_on(&[var], &[next]);
        next
    }

    fn warn_of_growth(&mut self, entry: &Stack, edges: &[Edge]) {
        let growth = edges
            .iter()
            .filter(|edge| !edge.is_break)
            .map(|edge| edge.path.stack.height - entry.height)
            .max();
        if let Some(growth) = growth.filter(|growth| *growth > 0 && entry.brackets.is_empty()) {
            let more = crate::check::wording::count(growth as usize, "more value");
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
        let inner = Loop { source: shape.source, item, carried: head.carried, body };
        self.trace_loop_back(&inner, &head.places);
        let op = Op::Loop(Box::new(inner));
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
    for stmt in block.stmts.iter_mut().filter(|stmt| stmt.op.is_branch()) {
        stmt.op.blocks_mut().into_iter().for_each(|inner| complete_edges(inner, edges));
    }
    if let Exit::Break(values) | Exit::Continue(values) = &mut block.exit {
        let edge = &mut edges[values[0].0 as usize];
        block.stmts.append(&mut edge.path.stmts);
        *values = std::mem::take(&mut edge.values);
    }
}
