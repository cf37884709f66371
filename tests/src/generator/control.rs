//! Statements: code that may leave any stack, with branches and loops.

use super::Generator;
use super::chains::ELEMENTS;
use super::types::{I64, Ty};

/// Above this many slots, a statement takes one off.
const CROWDED: usize = 6;

impl Generator {
    pub(super) fn statements(&mut self) {
        for _ in 0..=self.dice.below(3) {
            if !self.is_spent() {
                self.statement();
            }
        }
    }

    /// Statements that leave the types as they were.
    pub(super) fn statements_in_place(&mut self) {
        let before = self.stack.clone();
        self.statements();
        self.settle(&before);
    }

    pub(super) fn statement(&mut self) {
        self.new_line();
        if self.free_slots() == 0 {
            let ty = self.some_type();
            return self.push(&ty);
        }
        let slot = self.free_slot();
        if self.free_slots() > CROWDED {
            self.raise(slot);
            return self.discard();
        }
        match self.dice.below(77) {
            0..2 => self.shuffle(),
            2..4 => {
                self.copy(slot);
                self.update();
            }
            4..6 => {
                let ty = self.some_type();
                self.push(&ty);
            }
            6..9 if !self.context.is_pure => {
                self.copy_such(|_| true);
                self.maybe(40, |this| this.on_top(1, |this| _ = this.take_part()));
                self.apply("print", 1, []);
            }
            9..12 => {
                self.copy_or_raise(slot);
                self.on_top(1, |this| _ = this.take_part());
            }
            12..15 => self.branches(),
            15..18 => {
                self.copy_or_raise(slot);
                self.match_statement();
            }
            18..21 if self.can_loop() => self.counted_loop(),
            21..23 if self.can_loop() => self.while_loop(),
            23..28 if self.can_loop() && matches!(self.stack[slot], Ty::Array(_)) => {
                self.copy_or_raise(slot);
                if self.dice.chance(30) { self.each() } else { self.chain() }
            }
            28..31 if self.context.nearest_loop.is_some() => self.leave_loop(),
            31..33 if self.context.nearest_loop.is_some() => self.jumps(&self.stack.clone()),
            33..35 if !self.functions.is_empty() => {
                let index = self.dice.below(self.functions.len());
                self.call(index);
            }
            35 => self.set_aside(),
            36 if !self.context.is_pure => self.check(),
            37 => {
                let ty = self.some_type();
                self.copy_or_raise(slot);
                self.convert(&ty);
            }
            38..43 => self.wide_round_trip(slot),
            43..47 if self.can_loop() && matches!(self.stack[slot], Ty::Array(_)) => {
                self.indexed_loop(slot);
            }
            47 | 48 => self.adapting_literal(),
            49 => self.lambda_idiom(slot),
            50 | 51 => self.logic(),
            52..56 if self.can_loop() => self.phrase(),
            56..61 if self.context.outputs.is_some() => self.leave_function(),
            61..64 => self.name_values(),
            64 | 65 => self.one_branch(),
            66 => self.short_circuit(),
            67..72 => self.change_in_place(slot),
            _ => {
                self.raise(slot);
                self.update();
                if !self.context.is_pure && self.dice.chance(30) {
                    self.say("dup print");
                }
                self.sink(slot);
            }
        }
    }

    fn copy_or_raise(&mut self, slot: usize) {
        if self.dice.chance(60) { self.copy(slot) } else { self.raise(slot) }
    }

    fn branches(&mut self) {
        self.condition();
        let after = self.block(Self::statements);
        self.block(|this| {
            this.maybe(60, Self::statements);
            this.settle(&after);
        });
        self.say("if");
        self.stack = after;
    }

    fn match_statement(&mut self) {
        let mut after: Option<Vec<Ty>> = None;
        self.match_top(|this| {
            this.copy_such(|_| true);
            this.maybe(70, Self::statements);
            this.settle(after.get_or_insert_with(|| this.stack.clone()));
        });
    }

    /// The body of a loop that starts each pass by pushing `item`.
    fn loop_body(&mut self, item: Option<Ty>, passes: usize, start: impl FnOnce(&mut Self)) {
        self.block(|this| {
            let before = this.stack.clone();
            this.context.nearest_loop = Some((this.context.floor, before.clone()));
            this.repeat(passes);
            start(this);
            this.stack.extend(item);
            this.maybe(85, Self::statements);
            if this.dice.chance(35) { this.jumps(&before) } else { this.settle(&before) }
        });
    }

    fn counted_loop(&mut self) {
        let counter = self.integer_type();
        if self.dice.chance(15) {
            self.small_count(4);
            self.loop_body(None, 4, |_| {});
            return self.say("times");
        }
        self.bounds(&counter);
        let step = self.dice.pick(&["", "", "", "1", "2:u8", "swap -1", "swap -2"]);
        self.say(step);
        self.loop_body(Some(counter), 4, |_| {});
        self.say(if step.is_empty() { "for" } else { "for_by" });
    }

    pub(super) fn each(&mut self) {
        let item = self.item();
        self.stack.pop();
        self.loop_body(Some(item), ELEMENTS, |_| {});
        self.say("each");
    }

    /// Its counter lies under the floor, where the body can't change it.
    fn while_loop(&mut self) {
        let slot = self.context.floor;
        self.small_count(4);
        self.apply("to_i64", 0, [I64]);
        self.sink(slot);
        self.nested(|this| {
            this.context.floor += 1;
            let style = this.dice.below(4);
            this.block(|this| {
                this.context.nearest_loop = None;
                if style == 0 {
                    this.repeat(4);
                    this.statements_in_place();
                }
                this.copy(slot);
                this.say(if style == 1 { "0 <= { break } { } if true" } else { "0 >" });
            });
            this.loop_body(None, 4, |this| {
                this.raise(slot);
                this.say("1 -");
                this.sink(slot);
            });
        });
        self.say("while");
        self.raise(slot);
        self.discard();
    }

    pub(super) fn leave_loop(&mut self) {
        let (floor, stack) = self.context.nearest_loop.clone().expect("this is in a loop");
        self.condition();
        self.block(|this| {
            this.maybe(30, Self::statement);
            this.context.floor = floor;
            this.settle(&stack);
            this.say_one_of(&["break", "continue"]);
        });
        self.say_one_of(&["{ } if", "when", "unless"]);
    }

    fn one_branch(&mut self) {
        self.condition();
        self.block(Self::statements_in_place);
        self.say_one_of(&["when", "unless"]);
    }

    fn short_circuit(&mut self) {
        let ty = self.dice.pick(&[Ty::Bool, Ty::Bool, I64, Ty::Str.option()]);
        self.push(&ty);
        self.stack.pop();
        self.block(|this| {
            this.context.nearest_loop = None;
            this.maybe(40, Self::statements_in_place);
            this.push(&ty);
        });
        let word = self.dice.pick(&["and", "or"]);
        self.apply(word, 0, [ty]);
    }

    /// The names are new ones, as they may last longer than the model knows.
    fn name_values(&mut self) {
        let count = 1 + self.dice.below(self.free_slots().min(3));
        let values = self.stack[self.stack.len() - count..].iter().enumerate();
        let names = Vec::from_iter(
            values.map(|(index, ty)| (format!("v{}_{index}", self.text.len()), ty.clone())),
        );
        let list = Vec::from_iter(names.iter().map(|it| it.0.as_str())).join(" ");
        self.apply(format!("{{ {list} }} let"), count, []);
        self.context.bindings.extend(names);
    }

    /// `dip` or `keep`.
    fn set_aside(&mut self) {
        let (top, is_kept) = (self.top(), self.dice.chance(50));
        self.stack = self.block(|this| {
            this.context.nearest_loop = None;
            if !is_kept {
                this.stack.pop();
            }
            this.statements();
        });
        self.apply(if is_kept { "keep" } else { "dip" }, 0, [top]);
    }

    /// An `assert`, or a way out of the program.
    fn check(&mut self) {
        if self.may_fail && self.dice.chance(60) {
            self.condition();
            self.say("{");
            self.say_one_of(&["\"stop\" fail", "3 exit", "to_str fail"]);
            return self.say("} { } if");
        }
        let is_risky = self.takes_risk();
        self.block(|this| {
            this.bar_jumps();
            this.update();
            this.say("} {");
            this.convert(&Ty::Bool);
            if !is_risky {
                this.say("true or");
            }
        });
        self.say_one_of(&["assert", "\"it holds\" assert"]);
    }
}
