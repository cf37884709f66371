//! The open stack: a run of slots whose length is only known at run time.
//!
//! It is an ordinary array value in one slot. What lies below it stays as it is until a word may
//! reach through, so a loop that only adds values of one type never costs an `Any`.

use super::infer::Kind;
use super::stack::Slot;
use super::{Body, Halt, Step};
use crate::check::wording::count;
use crate::ir::{Intrinsic, Op, StageKind, Ty, Var};
use crate::words::Word;
use std::ops::Range;

impl Body<'_> {
    /// The type of the values in a slot.
    pub(super) fn element_of(&self, slot: Slot) -> Ty {
        let ty = self.ty(slot.var);
        if slot.open.is_none() { ty } else { ty.element().cloned().unwrap_or(Ty::Error) }
    }

    /// Makes run-time values of the blocks in these slots, and gives each slot's type.
    pub(super) fn element_types(&mut self, range: Range<usize>) -> Step<Vec<Ty>> {
        for index in range.clone() {
            let mut var = self.materialise(self.stack.slots[index].var)?;
            if !self.stack.brackets.is_empty() {
                var = self.flow(var, self.here.key.at(self.info(var).span));
            }
            self.stack.slots[index].var = var;
        }
        Ok(self.stack.slots[range].iter().map(|slot| self.element_of(*slot)).collect())
    }

    /// The one type that all these are or can become, and else `Any`.
    pub(super) fn shared_type(&mut self, types: &[Ty]) -> Ty {
        let shared = self.fresh_at(Kind::Anything, self.here.key.with(usize::MAX));
        let is_shared = types.iter().all(|ty| self.could_share(&types[0], ty))
            && types.iter().all(|ty| self.share(&shared, ty));
        if is_shared { shared } else { Ty::Any }
    }

    /// What brackets collect is an array, where an integer literal beside floats becomes one.
    fn could_share(&self, a: &Ty, b: &Ty) -> bool {
        let converts = |int: &Ty, other: &Ty| {
            self.infer.kind(int) == Some(Kind::Int) && self.converts_literals(other)
        };
        self.could_unify(a, b)
            || (!self.stack.brackets.is_empty() && (converts(a, b) || converts(b, a)))
    }

    /// Makes two types one if they can be that in an open part.
    pub(super) fn share(&mut self, a: &Ty, b: &Ty) -> bool {
        self.could_share(a, b) && self.unify(a, b)
    }

    /// One array of all that is in these slots.
    fn gather(&mut self, slots: &[Slot], element: &Ty) -> Slot {
        let array = Ty::array(element.clone());
        let packs = *element == Ty::Any;
        let fixed = slots.iter().take_while(|slot| slot.open.is_none()).count();
        let value = |body: &mut Self, slot: &Slot| match slot.open {
            Some(_) if packs && body.element_of(*slot) != Ty::Any => body.pack_each(slot.var),
            None if packs => body.pack(slot.var),
            _ => slot.var,
        };
        let mut all = (fixed > 0 || slots.is_empty()).then(|| {
            let values: Vec<Var> = slots[..fixed].iter().map(|slot| value(self, slot)).collect();
            self.emit_one(Op::MakeArray, &values, array.clone())
        });
        for slot in &slots[fixed..] {
            let (part, word) =
                (value(self, slot), if slot.open.is_some() { Word::Concat } else { Word::Push });
            all = Some(all.map_or(part, |all| self.emit_word(word, &[all, part], array.clone())));
        }
        let fewest = slots.iter().map(|slot| slot.open.unwrap_or(1)).sum();
        Slot { var: all.expect("there is a first part"), open: Some(fewest) }
    }

    fn pack_each(&mut self, array: Var) -> Var {
        let item = self.new_var(self.element_of(Slot { var: array, open: Some(0) }));
        let packed = self.stage(StageKind::Map, &[array], vec![item], |body| Ok(body.pack(item)));
        packed.expect("packing has no faults")
    }

    /// Turns these slots into one open part. Their values have the type `element`, or it is `Any`;
    /// with none, it is found out.
    pub(super) fn open_slots(&mut self, range: Range<usize>, element: Option<&Ty>) -> Step {
        let types = self.element_types(range.clone())?;
        let element = element.cloned().unwrap_or_else(|| self.shared_type(&types));
        let slots = self.stack.slots[range.clone()].to_vec();
        let part = self.gather(&slots, &self.infer.shallow(&element));
        self.stack.slots.splice(range.clone(), [part]);
        for mark in self.stack.brackets.iter_mut().filter(|mark| **mark > range.start) {
            *mark = if *mark >= range.end { *mark + 1 - range.len() } else { range.start };
        }
        self.touched = self.touched.min(range.start);
        Ok(())
    }

    /// Opens all that lies inside the innermost brackets, or else the whole stack. Gives its index.
    pub(super) fn open_all(&mut self, element: Option<&Ty>) -> Step<usize> {
        if self.stack.bottomless {
            return Err(Halt::Opaque);
        }
        let end = self.stack.slots.len();
        let start = self.stack.floor(end);
        self.open_slots(start..end, element)?;
        Ok(start)
    }

    /// An array of the whole stack, for reading. Brackets must keep their place, so there it is a copy.
    pub(super) fn whole_stack(&mut self) -> Step<Slot> {
        if self.stack.brackets.is_empty() {
            let index = self.open_all(None)?;
            return Ok(self.stack.slots[index]);
        }
        let (stack, touched) = (self.stack.clone(), self.touched);
        self.stack.brackets.clear();
        self.read_whole_stack = true;
        let all = self.whole_stack();
        (self.stack, self.touched) = (stack, touched);
        all
    }

    /// Moves the top value of the open part at `index` into a slot of its own.
    pub(super) fn take_from_open(&mut self, mut index: usize) -> Step {
        let floor = self.stack.floor(index);
        if self.stack.slots[index].open == Some(0) && floor < index {
            self.open_slots(floor..index + 1, None)?;
            index = floor;
        }
        let value = self.pop_open(index);
        self.stack.slots.insert(index + 1, value.into());
        self.stack.brackets.iter_mut().filter(|mark| **mark > index).for_each(|mark| *mark += 1);
        self.touched = self.touched.min(index);
        Ok(())
    }

    fn pop_open(&mut self, index: usize) -> Var {
        let part = self.stack.slots[index];
        let types = [self.ty(part.var), self.element_of(part)];
        let results = self.emit(Op::Intrinsic(Intrinsic::OpenPop), &[part.var], types);
        self.stack.slots[index] =
            Slot { var: results[0], open: part.open.map(|it| it.saturating_sub(1)) };
        results[1]
    }

    /// Makes an open stack a static one of `wanted` values, with a run-time error if it has another
    /// number. `who` is what has to leave them.
    pub(super) fn close_stack(&mut self, wanted: usize, who: &str) -> Step {
        let is_open = |slot: &Slot| slot.open.is_some();
        let slots = &self.stack.slots;
        let (Some(first), Some(last)) =
            (slots.iter().position(is_open), slots.iter().rposition(is_open))
        else {
            return Ok(());
        };
        self.open_slots(first..last + 1, None)?;
        let (depth, expected) = (self.own_depth(), self.new_int(wanted));
        let text =
            self.new_text(&format!("{who} must leave {}, but leaves ", count(wanted, "value")));
        let Some(inside) = wanted.checked_sub(self.stack.slots.len() - 1) else {
            self.emit_failure(&[text, depth]);
            return Ok(());
        };
        let is_right = self.emit_word(Word::Eq, &[depth, expected], Ty::Bool);
        self.fail_unless(is_right, |_| Ok(vec![text, depth]))?;
        let values: Vec<Slot> = (0..inside).map(|_| self.pop_open(first).into()).collect();
        self.stack.slots.splice(first..=first, values.into_iter().rev());
        Ok(())
    }

    /// The array of all that brackets collected, which has an open part in it.
    pub(super) fn collect_open(&mut self, start: usize) -> Step<Var> {
        self.open_slots(start..self.stack.slots.len(), None)?;
        let array = self.stack.slots.pop().expect("it was just made").var;
        Ok(if self.ty(array).has_any() { self.pack(array) } else { array })
    }
}
