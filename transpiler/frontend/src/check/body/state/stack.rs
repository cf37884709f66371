//! The stack of one path through a body, with the marks of the brackets around the word.

use crate::ir::Var;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub var: Var,
    /// For an open part, whose value is an array of all that is in it: the fewest that it can hold.
    pub open: Option<usize>,
}

impl From<Var> for Slot {
    fn from(var: Var) -> Self {
        Slot { var, open: None }
    }
}

/// Each change of the slots keeps the marks at the slots that they meant.
#[derive(Clone, Default)]
pub struct Stack {
    slots: Vec<Slot>,
    /// For each `[` around the word, the lowest slot that its contents have taken.
    brackets: Vec<usize>,
    height: isize,
    is_bottomless: bool,
    /// How often values have been lost to that, or made up.
    losses: usize,
}

/// What the stack had at a `[`.
pub struct Bracket {
    below: usize,
    height: isize,
    losses: usize,
}

impl Stack {
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Pushes less pops. Unlike the count of slots, it goes on counting when the stack is open.
    pub fn height(&self) -> isize {
        self.height
    }

    /// Nothing is known about what lies below the slots, after a fault or a word that doesn't return.
    pub fn is_bottomless(&self) -> bool {
        self.is_bottomless
    }

    pub fn is_open(&self) -> bool {
        self.slots.iter().any(|slot| slot.open.is_some())
    }

    pub fn push(&mut self, var: Var) {
        self.slots.push(var.into());
        self.height += 1;
    }

    pub fn push_all(&mut self, vars: impl IntoIterator<Item = Var>) {
        vars.into_iter().for_each(|var| self.push(var));
    }

    /// Pops the values from this slot on.
    pub fn take_from(&mut self, start: usize) -> Vec<Var> {
        self.reach_down_to(start);
        self.height -= (self.slots.len() - start) as isize;
        self.slots.drain(start..).map(|slot| slot.var).collect()
    }

    pub fn set(&mut self, index: usize, slot: Slot) {
        self.slots[index] = slot;
    }

    pub fn set_var(&mut self, index: usize, var: Var) {
        self.slots[index].var = var;
    }

    /// Puts slots in place of others, where no word pushes or pops and no mark lies above them.
    pub fn splice(&mut self, range: Range<usize>, slots: impl IntoIterator<Item = Slot>) {
        self.slots.splice(range, slots);
    }

    /// Puts a slot on top that is no word's result.
    pub fn attach(&mut self, slot: Slot) {
        self.slots.push(slot);
    }

    pub fn detach(&mut self) -> Var {
        self.slots.pop().expect("a slot was put there").var
    }

    /// Makes one open part of these slots.
    pub fn merge(&mut self, range: Range<usize>, part: Slot) {
        self.slots.splice(range.clone(), [part]);
        for mark in self.brackets.iter_mut().filter(|mark| **mark > range.start) {
            *mark = if *mark >= range.end { *mark + 1 - range.len() } else { range.start };
        }
    }

    /// Gives a value that has left the open part at `index` a slot above that.
    pub fn insert_above(&mut self, index: usize, var: Var) {
        self.slots.insert(index + 1, var.into());
        self.brackets.iter_mut().filter(|mark| **mark > index).for_each(|mark| *mark += 1);
    }

    pub fn forget(&mut self) {
        self.slots.clear();
        self.brackets.fill(0);
        self.is_bottomless = true;
        self.losses += 1;
    }

    /// Makes up values that a bottomless stack might have had.
    pub fn make_up(&mut self, vars: Vec<Var>) {
        self.slots.splice(..0, vars.into_iter().map(Slot::from));
        self.losses += 1;
    }

    pub fn open_bracket(&mut self) -> Bracket {
        self.brackets.push(self.slots.len());
        Bracket { below: self.slots.len(), height: self.height, losses: self.losses }
    }

    pub fn close_bracket(&mut self) {
        self.brackets.pop();
    }

    /// The first slot that the innermost brackets collect, unless values were lost inside them.
    pub fn collected_from(&self, bracket: &Bracket) -> Option<usize> {
        self.mark().filter(|_| self.losses == bracket.losses)
    }

    /// Counts all that the brackets collect as popped, however many values that is.
    pub fn discount(&mut self, bracket: &Bracket, start: usize) {
        self.height = bracket.height - bracket.below.saturating_sub(start) as isize;
    }

    /// That of the innermost brackets.
    pub fn mark(&self) -> Option<usize> {
        self.brackets.last().copied()
    }

    pub fn in_brackets(&self) -> bool {
        !self.brackets.is_empty()
    }

    pub fn without_brackets(&self) -> Stack {
        Stack { brackets: Vec::new(), ..self.clone() }
    }

    /// The lowest slot that an open part at `index` can be joined with.
    pub fn floor(&self, index: usize) -> usize {
        self.brackets.iter().copied().filter(|mark| *mark <= index).max().unwrap_or(0)
    }

    /// Lets the brackets have the slots from this one on.
    pub fn reach_down_to(&mut self, start: usize) {
        self.brackets.iter_mut().for_each(|mark| *mark = start.min(*mark));
    }

    /// Takes over how far the brackets' contents have reached on another path.
    pub fn reach_as_low_as(&mut self, other: &Stack) {
        let marks = self.brackets.iter_mut().zip(&other.brackets);
        marks.for_each(|(mark, other)| *mark = *other.min(mark));
    }

    /// Like `reach_as_low_as`, for a path that ends where this one does.
    pub fn meet(&mut self, other: &Stack) {
        self.reach_as_low_as(other);
        self.height = self.height.max(other.height);
    }
}

/// How many slots stay on the stack when the others are spilled.
const KEPT: usize = 64;

/// The lower part of a deep stack, while it is set aside. Each branch and loop copies the stack, so
/// this keeps them from getting slow.
#[derive(Default)]
pub struct Spill(Vec<Slot>);

impl Spill {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Spills from a stack that has grown deep, and refills one that has run low.
    pub fn balance(&mut self, stack: &mut Stack) {
        let depth = stack.len();
        if depth > 2 * KEPT && !stack.is_bottomless && !stack.is_open() {
            self.0.extend(stack.slots.drain(..depth - KEPT));
        } else if depth < KEPT / 2 {
            stack.slots.splice(..0, self.0.drain(self.0.len().saturating_sub(KEPT)..));
        }
    }

    pub fn refill(&mut self, stack: &mut Stack) {
        stack.slots.splice(..0, self.0.drain(..));
    }
}

/// How deeply words have looked into the stack, on any path.
#[derive(Clone, Copy, Default)]
pub struct Watermark {
    lowest: usize,
    /// Whether a word has read every slot and changed none.
    has_read_all: bool,
}

impl Watermark {
    /// The lowest slot that has been taken or looked at.
    pub fn lowest(self) -> usize {
        self.lowest
    }

    pub fn lower_to(&mut self, index: usize) {
        self.lowest = self.lowest.min(index);
    }

    /// Measures anew from this slot, and gives the lowest one so far.
    pub fn restart_at(&mut self, index: usize) -> usize {
        std::mem::replace(&mut self.lowest, index)
    }

    pub fn read_all(&mut self) {
        self.has_read_all = true;
    }

    /// Whether a word may have wanted more than the stack had.
    pub fn is_at_bottom(self) -> bool {
        self.lowest == 0 || self.has_read_all
    }
}
