//! Code that pushes a value of a wanted type and changes nothing else.

use super::Generator;
use super::types::{Bound, I64, Ty};

impl Generator {
    pub(super) fn push(&mut self, ty: &Ty) {
        self.on_top(0, |this| match if this.is_spent() { 0 } else { this.dice.below(20) } {
            0..8 => this.copy_or_make(ty),
            8..11 => this.make(ty, false),
            11..14 => {
                this.copy_or_make(ty);
                this.update();
            }
            14..18 if this.copy_such(|_| true) => this.convert(ty),
            18 => {
                this.condition();
                let after = this.block(|this| this.push(ty));
                this.block(|this| this.operand(ty));
                this.stack = after;
                this.say("if");
            }
            _ => this.copy_or_make(ty),
        });
    }

    /// Like `push`, for a place that fixes the type, so a literal needn't state it.
    pub(super) fn operand(&mut self, ty: &Ty) {
        match ty {
            Ty::Float(_) | Ty::Param(_, Bound::Number) if self.dice.chance(20) => {
                let number = self.dice.below(10).to_string();
                // Only the copy that goes to the place becomes a float.
                self.apply(number, 0, [if ty.is_number() { I64 } else { ty.clone() }]);
            }
            _ if self.dice.chance(30) => self.on_top(0, |this| this.make(ty, true)),
            _ => self.push(ty),
        }
    }

    /// Pushes what `if` or `filter` takes, and leaves it out of the model.
    pub(super) fn condition(&mut self) {
        self.on_top(0, |this| {
            if this.copy_such(|_| true) {
                this.test();
            } else {
                this.make(&Ty::Bool, false);
            }
        });
        self.stack.pop();
    }

    /// Pushes an integer of any type from 0 to `most`, and leaves it out of the model.
    pub(super) fn small_count(&mut self, most: usize) {
        if self.dice.chance(25) && self.copy_such(|ty| matches!(ty, Ty::Int(_))) {
            self.apply(format!("127 bitand {} %", most + 1), 1, []);
        } else {
            let count = self.dice.below(most + 1);
            self.say(count.to_string());
        }
    }

    /// Pushes a slot or a bound name whose type passes the test, if there is one.
    pub(super) fn copy_such(&mut self, test: impl Fn(&Ty) -> bool) -> bool {
        let names = self.context.bindings.iter().filter(|(_, ty)| test(ty)).cloned();
        let slots = (0..self.stack.len()).filter(|&slot| test(&self.stack[slot]));
        match (self.dice.pick_any(names), self.dice.pick_any(slots)) {
            (Some(_), Some(slot)) if self.dice.chance(40) => self.copy(slot),
            (Some((name, ty)), _) => self.apply(name, 0, [ty]),
            (None, Some(slot)) => self.copy(slot),
            (None, None) => return false,
        }
        true
    }

    fn copy_or_make(&mut self, ty: &Ty) {
        if !self.copy_such(|other| other == ty) {
            self.make(ty, false);
        }
    }
}
