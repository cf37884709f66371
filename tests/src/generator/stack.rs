//! Moving, copying and dropping slots.

use super::Generator;
use super::types::Ty;

impl Generator {
    pub(super) fn top(&self) -> Ty {
        self.stack[self.stack.len() - 1].clone()
    }

    /// How many slots may be moved or changed.
    pub(super) fn free_slots(&self) -> usize {
        self.stack.len() - self.context.floor
    }

    pub(super) fn free_slot(&mut self) -> usize {
        self.context.floor + self.dice.below(self.free_slots())
    }

    pub(super) fn copy(&mut self, slot: usize) {
        let code = match self.stack.len() - 1 - slot {
            0 if !self.context.in_brackets => "dup".into(),
            1 if !self.context.in_brackets => "over".into(),
            distance => format!("{distance} pick"),
        };
        self.apply(code, 0, [self.stack[slot].clone()]);
    }

    /// Moves a slot to the top.
    pub(super) fn raise(&mut self, slot: usize) {
        match self.stack.len() - slot {
            1 => {}
            2 => self.say("swap"),
            3 => self.say("rot"),
            count => self.say(format!("{count} 1 roll")),
        }
        self.stack[slot..].rotate_left(1);
    }

    /// Moves the top to a slot.
    pub(super) fn sink(&mut self, slot: usize) {
        match self.stack.len() - slot {
            1 => {}
            2 => self.say("swap"),
            count => self.say(format!("{count} -1 roll")),
        }
        self.stack[slot..].rotate_right(1);
    }

    /// Takes the top off, and mostly shows it.
    pub(super) fn discard(&mut self) {
        let is_shown = !self.context.is_pure && self.dice.chance(70);
        self.apply(if is_shown { "print" } else { "drop" }, 1, []);
    }

    pub(super) fn shuffle(&mut self) {
        const SHUFFLES: [(&str, usize, &[usize]); 7] = [
            ("dup", 1, &[0, 0]),
            ("swap", 2, &[1, 0]),
            ("over", 2, &[0, 1, 0]),
            ("tuck", 2, &[1, 0, 1]),
            ("dup2", 2, &[0, 1, 0, 1]),
            ("nip", 2, &[1]),
            ("rot", 3, &[1, 2, 0]),
        ];
        let (word, taken, left) = self.dice.pick(&SHUFFLES);
        if taken <= self.free_slots() {
            let slots = &self.stack[self.stack.len() - taken..];
            let left: Vec<_> = left.iter().map(|&index| slots[index].clone()).collect();
            self.apply(word, taken, left);
        }
    }

    /// Makes the stack `wanted`, from the values that are there where it can, in any order.
    pub(super) fn settle(&mut self, wanted: &[Ty]) {
        let mut kept = self.stack.iter().zip(wanted).take_while(|(a, b)| a == b).count();
        if self.dice.chance(20) {
            kept = kept.saturating_sub(2).max(self.context.floor);
        }
        let mut old_end = self.stack.len();
        for ty in &wanted[kept..] {
            let fitting = (kept..old_end).filter(|&slot| self.stack[slot] == *ty);
            if let Some(slot) = self.dice.pick_any(fitting) {
                self.raise(slot);
                old_end -= 1;
            } else {
                self.push(ty);
            }
        }
        for slot in (kept..old_end).rev() {
            self.raise(slot);
            self.discard();
        }
    }
}
