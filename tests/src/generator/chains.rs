//! Chains of array words, which the compiler may fuse into one loop.

use super::Generator;
use super::types::{I64, Ty};

/// About how many elements an array has.
pub const ELEMENTS: usize = 6;

impl Generator {
    /// Makes the array on top an array of `wanted`.
    pub(super) fn convert_array(&mut self, wanted: &Ty) {
        if self.can_loop() {
            (0..self.dice.below(3)).for_each(|_| self.stage());
        }
        if self.item() != *wanted || self.dice.chance(50) {
            self.map(wanted);
        }
    }

    /// Puts the array on top through some stages, and perhaps to an end.
    pub(super) fn chain(&mut self) {
        (0..=self.dice.below(3)).for_each(|_| self.stage());
        let result = self.some_type();
        match self.dice.below(12) {
            0 | 1 => self.fold(&result),
            2 => self.any_or_all(),
            3 => self.each(),
            4 => self.on_top(1, |this| _ = this.take_part()),
            5 => self.apply("length", 1, [I64]),
            6 | 7 => {
                self.closed_block(Self::test);
                let (word, result) = self.dice.pick(&[("count", I64), ("position", I64.option())]);
                self.apply(word, 1, [result]);
            }
            8 | 9 if self.trusts_indices() || self.takes_risk() => self.one_element(),
            _ => {}
        }
    }

    fn one_element(&mut self) {
        let item = self.item();
        let words = ["first", "last", "min_by", "max_by", "minimum", "maximum"];
        let word = self.dice.pick(&words[..if self.has_order(&item) { 6 } else { 4 }]);
        if word.ends_with("_by") {
            let key = self.dice.pick(&[I64, Ty::Str, Ty::Float("f64")]);
            self.closed_block(|this| this.convert(&key));
        }
        self.apply(word, 1, [item]);
    }

    /// The block of a word that no `return` can leave.
    fn closed_block(&mut self, write: impl FnOnce(&mut Self)) {
        self.nested(|this| {
            this.bar_jumps();
            this.element_block(1, vec![this.item()], write);
        });
    }

    pub(super) fn item(&self) -> Ty {
        let Ty::Array(item) = self.top() else { unreachable!("a chain has an array on top") };
        *item
    }

    fn stage(&mut self) {
        let item = self.item();
        let is_small = item.size() < 4;
        match (self.dice.below(22), &item) {
            (16 | 17, _) => {
                self.small_count(4);
                let words = ["1 + take", "take", "skip"];
                self.say_one_of(&words[..if self.has_full_arrays { 1 } else { 3 }]);
            }
            (18, _) if is_small => self.apply("2 chunks", 1, [item.array().array()]),
            (19, _) => {
                self.closed_block(|this| this.convert(&I64));
                self.say("group_by values flatten");
            }
            (20, _) if self.has_order(&item) => {
                self.say("[] { heap_push } foldl [] swap dup length");
                self.say("{ heap_pop rot swap push swap } times drop")
            }
            (21, _) if is_small => {
                self.closed_block(|this| this.say("2 repeat"));
                self.say("flat_map");
                self.limit_size();
            }
            (0..3, _) if !self.has_full_arrays => {
                self.element_block(1, vec![item.clone()], Self::test);
                self.say("filter");
            }
            (3, _) if is_small => self.apply("enumerate", 1, [I64.pair(&item).array()]),
            (4 | 5, _) if is_small => {
                if !self.copy_such(|ty| matches!(ty, Ty::Array(item) if item.size() < 4)) {
                    self.push(&I64.array());
                }
                self.maybe(40, |this| this.on_top(1, Self::stage));
                self.apply("zip", 2, [item.pair(&self.item()).array()]);
            }
            (6, _) if self.has_order(&item) => self.say("sort"),
            (7, _) => {
                let key = self.dice.pick(&[I64, Ty::Str]);
                self.closed_block(|this| this.convert(&key));
                self.say("sort_by");
            }
            (8, _) => self.say("reverse"),
            (9, Ty::Array(_)) => {
                self.apply("flatten", 1, [item]);
                self.limit_size();
            }
            (9, _) if is_small && !self.has_full_arrays => {
                self.apply("2 window", 1, [item.array().array()])
            }
            (10..13, Ty::Int(_) | Ty::Float(_)) => self.element_wise(&item),
            (10..13, Ty::Array(inner)) if inner.is_number() => self.element_wise(inner),
            (10..14, _) => self.map(&item),
            _ => {
                let wanted = self.some_type();
                self.map(&wanted);
            }
        }
    }

    fn element_wise(&mut self, number: &Ty) {
        let is_risky = self.takes_risk();
        match self.dice.below(3) {
            0 if is_risky => self.push(&self.top()),
            0 => self.apply("dup", 0, [self.top()]),
            _ => self.push(number),
        }
        self.stack.pop();
        self.maybe(30, |this| this.say("swap"));
        let can_divide = is_risky || matches!(number, Ty::Float(_));
        self.say_one_of(&["+.", "-.", "*.", "/.", "%."][..if can_divide { 5 } else { 3 }]);
    }

    pub(super) fn map(&mut self, wanted: &Ty) {
        let item = self.item();
        self.element_block(1, vec![item.clone()], |this| match item == *wanted {
            true => this.update(),
            false => this.convert(wanted),
        });
        self.apply("map", 1, [wanted.array()]);
    }

    pub(super) fn any_or_all(&mut self) {
        self.closed_block(Self::test);
        let word = self.dice.pick(&["any", "all"]);
        self.apply(word, 1, [Ty::Bool]);
    }

    pub(super) fn fold(&mut self, total: &Ty) {
        let item = self.item();
        self.push(total);
        let word = self.dice.pick(&["reduce", "foldl", "foldr"]);
        let mut inputs = vec![total.clone(), item];
        if word == "foldr" {
            inputs.reverse();
        }
        self.element_block(2, inputs, |this| {
            if word == "foldr" {
                this.raise(this.stack.len() - 2);
            }
            this.maybe(60, |this| this.convert(total));
            this.raise(this.stack.len() - 2);
            this.update();
            this.say("nip");
        });
        self.apply(word, 2, [total.clone()]);
    }

    /// The block of a word that takes so many values and gives its block `inputs`.
    fn element_block(&mut self, taken: usize, inputs: Vec<Ty>, write: impl FnOnce(&mut Self)) {
        self.block(|this| {
            this.stack.truncate(this.stack.len() - taken);
            this.stack.extend(inputs);
            this.context.nearest_loop = None;
            this.repeat(ELEMENTS);
            if !this.context.is_pure && this.dice.chance(25) {
                this.say("dup print");
            } else if !this.is_spent() && this.dice.chance(20) {
                this.statements_in_place();
            }
            write(this);
        });
    }
}
