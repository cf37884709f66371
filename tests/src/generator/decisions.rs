//! Branches inside branches, whose leaves go on, jump or call the function again.

use super::Generator;
use super::functions::Function;
use super::types::{I64, Ty};

/// The name of a recursive function's count, which nothing hides.
const COUNT: &str = "calls_left";

impl Generator {
    /// `leaf` writes the end of each way through, and leaves the same stack each time.
    fn decision(&mut self, levels: usize, leaf: &mut dyn FnMut(&mut Self)) {
        let mut below = |this: &mut Self| {
            this.maybe(15, |this| {
                if !this.is_spent() {
                    this.statement()
                }
            });
            let levels = if this.dice.chance(70) { levels - 1 } else { 0 };
            if levels > 0 { this.decision(levels, leaf) } else { leaf(this) }
        };
        if self.dice.chance(25) && self.copy_such(|ty| !ty.has_lambda()) {
            return self.match_top(below);
        }
        self.condition();
        let after = self.block(&mut below);
        self.block(below);
        self.say("if");
        self.stack = after;
    }

    /// Ends a pass of the nearest loop, or some of its ways. The others go on with the stack `after`.
    pub(super) fn jumps(&mut self, after: &[Ty]) {
        let (floor, stack) = self.context.nearest_loop.clone().expect("this is in a loop");
        let levels = 1 + self.dice.below(3);
        // What follows would be out of reach if all ways jumped.
        let mut must_go_on = self.dice.chance(50) || after != stack;
        self.decision(levels, &mut |this| {
            if std::mem::take(&mut must_go_on) || this.dice.chance(45) {
                this.maybe(50, Self::effect);
                return this.settle(after);
            }
            this.maybe(60, Self::effect);
            this.context.floor = floor;
            this.settle(&stack);
            this.say_one_of(&["break", "continue", "continue"]);
            this.stack = after.to_vec();
        });
    }

    /// Something that shows which way was taken.
    fn effect(&mut self) {
        if !self.context.is_pure && self.dice.chance(50) {
            let number = self.dice.below(100);
            self.say(format!("{number} print"));
        } else if self.free_slots() > 0 {
            self.update();
        }
    }

    /// The body of a function that takes a count on top of its inputs.
    pub(super) fn recursive_body(&mut self, function: &Function) {
        self.repeat(4);
        self.apply(format!("{{ {COUNT} => {{"), 1, []);
        self.maybe(30, Self::statements);
        let recurs_first = self.dice.chance(50);
        self.say(format!("{COUNT} 0 {}", if recurs_first { ">" } else { "<=" }));
        for recurs in [recurs_first, !recurs_first] {
            self.block(|this| match (recurs, this.dice.below(3)) {
                (false, _) => this.settle(&function.outputs),
                (true, 0) => {
                    this.statements();
                    this.recur(function);
                    this.maybe(40, Self::statements_in_place);
                }
                (true, levels) => this.decision(levels, &mut |this| this.last_step(function)),
            });
        }
        self.say("if } } match");
    }

    fn recur(&mut self, function: &Function) {
        self.settle(&function.inputs);
        self.apply(format!("{COUNT} 1 -"), 0, [I64]);
        self.apply(&function.name, function.inputs.len() + 1, function.outputs.clone());
    }

    /// Returns, or makes a tail call, perhaps out of a loop.
    fn last_step(&mut self, function: &Function) {
        self.maybe(60, Self::effect);
        let (start, end) = match self.dice.below(10) {
            0..5 => return self.recur(function),
            5 => ("1 2 { drop", "} for"),
            6 => ("{ true } {", "break } while"),
            _ => return self.settle(&function.outputs),
        };
        self.settle(&function.outputs);
        self.say(start);
        self.repeat(2);
        self.maybe(50, Self::effect);
        self.condition();
        self.block(|this| {
            this.recur(function);
            this.say("break");
        });
        self.say(format!("{{ }} if {end}"));
    }

    /// Makes a `bool` of two, with a change of another value between them or in a branch.
    pub(super) fn logic(&mut self) {
        self.push(&Ty::Bool);
        if self.free_slots() > 1 && self.dice.chance(50) {
            let slot = self.context.floor + self.dice.below(self.free_slots() - 1);
            self.raise(slot);
            match self.top() {
                Ty::Array(_) if !self.has_full_arrays => {
                    self.apply("next truthy swap", 1, [Ty::Bool, self.top()])
                }
                _ => {
                    self.update();
                    self.copy(self.stack.len() - 1);
                    self.convert(&Ty::Bool);
                    self.raise(self.stack.len() - 2);
                }
            }
            self.sink(slot);
        } else {
            self.push(&Ty::Bool);
        }
        let code = self.dice.pick(&[
            "and",
            "or",
            "swap and",
            "not or",
            "and not",
            "{ drop true } { } if",
            "{ } { drop false } if",
            "{ not } { drop false } if",
            "{ false } { true } if or",
            "{ true } { false } if and",
            "{ true => { } false => { not } } match",
            "{ false => { drop true } _ => { } } match",
            "true == and",
            "false == or",
            "true swap != and",
            "{ { true } { false } if } { drop false } if",
        ]);
        self.apply(code, 1, []);
    }
}
