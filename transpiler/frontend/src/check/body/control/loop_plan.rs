//! Which slots a pass of a loop changes, and what happens when it changes their number.
//!
//! A loop is first tried as if it changed nothing. Each attempt adds to its [`LoopPlan`] what proved
//! otherwise, and is taken back. So the values that a loop leaves alone stay what they are: a
//! literal is still a literal in it, and after it.

use super::loops::{Edge, Shape};
use crate::check::body::infer::Key;
use crate::check::body::stack::Stack;
use crate::check::body::{Body, Step};
use crate::diagnostic::Lint;
use crate::ir::{AdtId, Source, Ty, Var};
use crate::source::Span;
use std::collections::BTreeMap;

/// What earlier attempts have shown about one loop.
#[derive(Clone, Default, PartialEq)]
pub struct LoopPlan {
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

/// The start of every pass.
pub(super) struct Head {
    pub stack: Stack,
    /// The indexes of the carried slots.
    pub slots: Vec<usize>,
    /// The first values, and the values in the body, of those slots and then of the hidden ones.
    pub initial: Vec<Var>,
    pub carried: Vec<Var>,
    /// Names each of those the same way in every pass.
    pub places: Vec<Key>,
    /// What the slots held before the loop.
    before: Vec<Var>,
}

impl Body<'_> {
    pub(super) fn plan(&mut self) -> &mut LoopPlan {
        self.hints.loops.entry(self.here.key).or_default()
    }

    /// Says whether the plan has changed.
    pub(super) fn revise_underflow(
        &mut self,
        shape: &Shape,
        entry: &Stack,
        edges: &[Edge],
        underflowed: bool,
    ) -> bool {
        // The condition of a `while` always runs, and the way out of the loop comes after it.
        let is_in_condition = shape.source == Source::Forever
            && shape.iterator.is_none()
            && !edges.iter().any(|edge| edge.is_break && !edge.path.stack.bottomless);
        let may_shrink = !shape.keeps_depth
            && !is_in_condition
            && !self.stops_at_underflow
            && entry.brackets.is_empty()
            && self.shelf.is_empty();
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
                let hint = match shape.item.as_ref().and_then(Ty::adt_id) {
                    _ if self.subject_name() == "while" => {
                        "the condition takes what it tests, so a `dup` may be missing there"
                    }
                    Some(AdtId::PAIR) => {
                        "each element is one `Pair`; `{ Pair(a b) => { … } } match` takes it apart"
                    }
                    _ => "a first value for the result may be missing before the loop",
                };
                self.warn(Lint::LoopUnderflow, message, hint);
                return false;
            }
            _ => return false,
        };
        *self.plan() = LoopPlan { underflow, open, ..LoopPlan::default() };
        true
    }

    pub(super) fn enter_loop(&mut self, shape: &Shape, plan: &LoopPlan) -> Step<(Head, Var)> {
        let depth = self.stack.slots.len();
        let mut slots = Vec::new();
        if let Some(open) = plan.open.filter(|_| !self.stack.bottomless) {
            let start = depth.saturating_sub(open.slots);
            // The body takes these values, so the brackets around it have them too.
            self.stack.brackets.iter_mut().for_each(|mark| *mark = start.min(*mark));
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
        let visible = slots.iter().map(|index| self.slot_place(depth - index));
        let hidden =
            (slots.len()..carried.len()).map(|it| self.slot_place(0).with(it - slots.len()));
        let places = Vec::from_iter(visible.chain(hidden));
        self.trace_loop_entry(&carried, &places);
        let stack = self.stack.clone();
        Ok((Head { stack, slots, initial, carried, places, before }, first_inner))
    }

    fn slot_place(&self, from_top: usize) -> Key {
        self.place(from_top).with(usize::MAX - 1)
    }

    /// Gives each edge that leads to the head, or to where a source runs out, its values. Says whether
    /// the plan was right; if not, it has been changed.
    pub(super) fn fit_edges(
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
                let hint = match self.subject_name() {
                    "reduce" | "foldl" | "foldr" => {
                        "the block gets the accumulator and an element, and must leave one value \
                         for the two"
                    }
                    _ => "the block gets one element, and must leave one value in its place",
                };
                return Err(self.report(error.with_hint(hint)));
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
        let fits = element == Ty::Any || types.iter().all(|ty| self.share(&element, ty));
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
                found.has_any() && wanted != Ty::Any && !self.could_unify(&found, &wanted);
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
                    "a pass of `{}` must keep the types on the stack, but turns `{from}` into \
                     `{to}`",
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
    pub(super) fn refuse_reach_below_brackets(&mut self, edges: &[Edge], touched: usize) -> Step {
        let marks = edges.iter().filter_map(|edge| edge.path.stack.brackets.last());
        if self.plan().open.is_none() || marks.min().is_none_or(|mark| *mark <= touched) {
            return Ok(());
        }
        let message =
            "this loop changes the depth of the stack, so it can't look below the `[` around it";
        Err(self.refuse(message, "name the value first, with `{ name => { … } } match`"))
    }
}
