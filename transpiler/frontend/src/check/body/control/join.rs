//! Where several paths meet: makes their stacks alike, and names the values that differ.

use super::Path;
use crate::check::body::stack::{Slot, Stack};
use crate::check::body::{Body, Halt, Step};
use crate::check::wording::count;
use crate::ir::{Ty, Var};
use crate::source::Span;

/// A path that goes on to the meeting place, and the block that it stands for in messages.
pub(super) struct Arrival<'a> {
    pub path: &'a mut Path,
    pub span: Span,
}

pub(super) struct Joined {
    pub stack: Stack,
    /// The new values in that stack, and what each path gives for them.
    pub results: Vec<Var>,
    pub given: Vec<Vec<Var>>,
}

impl Body<'_> {
    /// Whether two stacks have their open parts in the same places, with values of the same types.
    pub(super) fn are_aligned(&self, a: &[Slot], b: &[Slot]) -> bool {
        let is_aligned = |(a, b): (&Slot, &Slot)| match (a.open, b.open) {
            (Some(_), Some(_)) => {
                a.var == b.var || self.could_unify(&self.ty(a.var), &self.ty(b.var))
            }
            (a, b) => a == b,
        };
        a.len() == b.len() && a.iter().zip(b).all(is_aligned)
    }

    /// There is at least one arrival. The values from `first_inner` on were made on the paths. If the
    /// paths differ in depth and `may_open`, the stack opens. `who` are the paths, for messages.
    pub(super) fn join(
        &mut self,
        arrivals: &mut [Arrival],
        first_inner: Var,
        may_open: bool,
        who: &str,
    ) -> Step<Joined> {
        if arrivals.iter().any(|it| it.path.stack.bottomless) {
            return Err(Halt::Opaque);
        }
        let is_shared = |body: &Self, arrivals: &[Arrival], index: usize| {
            let Some(first) = arrivals[0].path.stack.slots.get(index) else { return false };
            arrivals[1..].iter().all(|it| it.path.stack.slots.get(index) == Some(first))
                && (first.var < first_inner || body.is_literal(first.var))
        };
        let start = (0..).find(|index| !is_shared(self, arrivals, *index)).expect("stacks end");
        let first = &arrivals[0].path.stack.slots[start..];
        if let Some(odd) =
            arrivals.iter().position(|it| !self.are_aligned(first, &it.path.stack.slots[start..]))
        {
            if !may_open && !arrivals.iter().any(|it| it.path.stack.is_open()) {
                return Err(self.unequal_depths([&arrivals[0], &arrivals[odd]], who));
            }
            self.open_alike(arrivals, start)?;
        }
        let mut joined = Joined {
            stack: arrivals[0].path.stack.clone(),
            results: Vec::new(),
            given: vec![Vec::new(); arrivals.len()],
        };
        for arrival in arrivals.iter() {
            joined.stack.reach_as_low_as(&arrival.path.stack);
            joined.stack.height = joined.stack.height.max(arrival.path.stack.height);
        }
        for index in start..joined.stack.slots.len() {
            if !is_shared(self, arrivals, index) {
                let values = self.join_slot(arrivals, index, who)?;
                let result = self.new_var(self.ty(values[self.leader(&values)]));
                self.vars[result.0 as usize].span = self.info(values[0]).span;
                let open = arrivals.iter().filter_map(|it| it.path.stack.slots[index].open).min();
                joined.stack.slots[index] = Slot { var: result, open };
                joined.results.push(result);
                joined.given.iter_mut().zip(values).for_each(|(given, value)| given.push(value));
            }
        }
        Ok(joined)
    }

    fn open_alike(&mut self, arrivals: &mut [Arrival], start: usize) -> Step {
        let mut types: Vec<Ty> = Vec::new();
        for arrival in arrivals.iter_mut() {
            types.extend(
                self.within(arrival.path, |body| {
                    body.element_types(start..body.stack.slots.len())
                })?,
            );
        }
        let element = self.shared_type(&types);
        arrivals.iter_mut().try_for_each(|arrival| {
            self.within(arrival.path, |body| {
                body.open_slots(start..body.stack.slots.len(), Some(&element))
            })
        })
    }

    /// Each path's value for one slot, all of one type.
    fn join_slot(&mut self, arrivals: &mut [Arrival], index: usize, who: &str) -> Step<Vec<Var>> {
        let place = self.place(arrivals[0].path.stack.slots.len() - index).with(usize::MAX);
        let mut values = Vec::new();
        for (path, arrival) in arrivals.iter_mut().enumerate() {
            let made =
                self.within(arrival.path, |body| body.materialise(body.stack.slots[index].var))?;
            values.push(self.flow(made, place.with(path)));
        }
        let (leader, ty) = (self.leader(&values), self.common_type(&values));

        for path in 0..values.len() {
            let (value, place) = (values[path], place.with(path));
            let Some(coerced) =
                self.within(arrivals[path].path, |body| body.coerce(value, &ty, place))?
            else {
                let (found, pair) = (self.ty(value), [leader.min(path), leader.max(path)]);
                let [a, b] = pair.map(|it| self.value_text(values[it]));
                let [wanted_stack, found_stack] =
                    pair.map(|it| self.slots_text(&arrivals[it].path.stack.slots));
                let error = self.error(format!("{who} leave different types: `{a}` and `{b}`"));
                let error =
                    pair.iter().fold(error.with_stacks(wanted_stack, found_stack), |error, it| {
                        self.with_origin(error, values[*it])
                    });
                return Err(self.clash(
                    error.with_hints(self.conversion_hint(&found, &ty)),
                    &found,
                    &ty,
                ));
            };
            values[path] = coerced;
        }
        Ok(values)
    }

    fn unequal_depths(&mut self, pair: [&Arrival; 2], who: &str) -> Halt {
        let [a, b] = pair.map(|it| &it.path.stack.slots);
        let error = self.error(format!("{who} leave different numbers of values"));
        let error = pair.iter().fold(
            error.with_stacks(self.slots_text(a), self.slots_text(b)),
            |error, it| {
                error.with_note_at(
                    it.span,
                    format!(
                        "after this block the stack has {}",
                        count(it.path.stack.slots.len(), "value")
                    ),
                )
            },
        );
        let collects =
            !self.stack.brackets.is_empty() && matches!(self.frames.last(), Some(Some(_)));
        self.report(error.with_hint(if collects {
            "to collect nothing in a pass, end that branch with `continue`"
        } else {
            "`drop` a value in the block that doesn't use it"
        }))
    }
}
