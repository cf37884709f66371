//! Statements in the shapes that the compiler treats specially, with random code inside them.

use super::Generator;
use super::chains::ELEMENTS;
use super::functions::Function;
use super::types::{F64, I64, Ty};

impl Generator {
    /// Takes a part out of a slot, runs any statements, and puts a part back.
    pub(super) fn wide_round_trip(&mut self, slot: usize) {
        self.raise(slot);
        self.round_trip(3);
        self.sink(slot);
    }

    fn round_trip(&mut self, levels: usize) {
        let ty = self.top();
        let (back, taken) = match (&ty, self.dice.pick_any(self.named_fields(&ty))) {
            _ if levels == 0 => return self.change_part(),
            (_, Some((name, field))) => {
                let get = self.access("get", &ty, &name);
                self.apply(format!("dup {get}"), 0, [field]);
                (self.access("set", &ty, &name), 1)
            }
            (Ty::Array(item), _) if self.trusts_indices() => {
                self.index();
                self.apply("dup2 at", 0, [*item.clone()]);
                ("put".into(), 2)
            }
            (Ty::Map(key, value), _) => {
                self.operand(key);
                self.apply("dup2 lookup", 0, [value.option()]);
                self.unwrap(value);
                ("insert".into(), 2)
            }
            _ => return self.change_part(),
        };
        let levels = if self.dice.chance(70) { levels - 1 } else { 0 };
        self.round_trip(levels);
        self.apply(back, taken, []);
    }

    fn change_part(&mut self) {
        self.maybe(50, Self::interruption);
        self.update();
        self.maybe(30, Self::interruption);
    }

    /// Code that may look at a container, or leave the loop, while a part of it is out.
    fn interruption(&mut self) {
        if self.context.nearest_loop.is_some() && self.dice.chance(40) {
            self.leave_loop();
        } else {
            self.on_top(1, Self::statements_in_place);
        }
    }

    /// A loop over the indices of the array in a slot, which reads and writes it.
    pub(super) fn indexed_loop(&mut self, slot: usize) {
        self.raise(slot);
        let item = self.item();
        self.say("0 1 pick length 1 -");
        self.block(|this| {
            this.repeat(ELEMENTS);
            this.context.nearest_loop = Some((this.context.floor, this.stack.clone()));
            this.stack.push(I64);
            match this.dice.below(7) {
                5 if this.read_through_call(&item) => {}
                0 | 6 => this.apply("dup2 at", 0, [item]),
                1 => this.apply("over 0 at", 0, [item]),
                2 => this.apply("over 0 at 3 -1 roll dup2 at rot 0 rot put swap rot", 0, [item]),
                3 => this.apply("dup2 1 + over length % at", 0, [item]),
                _ => this.push(&item),
            }
            // After a `break` or a `continue`, the array might be another and a shorter one.
            if !this.trusts_indices() {
                this.bar_jumps();
            }
            this.round_trip(1);
            this.apply("put", 2, []);
        });
        self.say("for");
        self.sink(slot);
    }

    /// Pushes an element of the array below the top, by way of a function if there is one.
    fn read_through_call(&mut self, item: &Ty) -> bool {
        let reader = self.readers.iter().find(|(_, array)| *array == item.array()).cloned();
        reader.map(|(name, _)| self.apply(format!("dup2 {name}"), 0, [item.clone()])).is_some()
    }

    /// A function that only overwrites an array's elements, perhaps from another that is the same.
    pub(super) fn define_overwriting_function(&mut self) {
        let array = self.dice.pick(&[I64, F64, I64.array(), Ty::Str]).array();
        self.palette.push(array.clone());
        let (reader, item) =
            (format!("read{}", self.readers.len()), self.spell(array.arguments()[0]));
        let body = self.dice.pick(&["at", "over length % at", "over { drop } each at"]);
        self.say(format!("(Array<{item}> i64 -- {item}) {{ {body} }} ::{reader} fn"));
        self.readers.push((reader, array.clone()));
        let function = Function {
            name: self.function_name(),
            inputs: vec![array.clone(); 1 + self.dice.below(2)],
            outputs: vec![array.clone()],
            ..Function::default()
        };
        self.write_function(function, |this, function| {
            for _ in 0..=this.dice.below(2) {
                match this.dice.below(4) {
                    0 => this.map(&this.item()),
                    1 if this.call_on_top() => this.convert(&array),
                    _ => this.indexed_loop(this.stack.len() - 1),
                }
            }
            this.apply("nip ".repeat(function.inputs.len() - 1), 0, []);
        });
    }

    /// Pushes a literal whose type only a later word tells.
    pub(super) fn adapting_literal(&mut self) {
        let (ty, number) = (self.some_type(), self.number_type());
        match self.dice.below(7) {
            0 => self.grow("[]", ty.array(), |this| {
                this.push(&ty);
                this.say("push");
            }),
            1 => self.grow("Option::None", ty.option(), |this| {
                this.push(&ty);
                this.say("Option::Some nip");
            }),
            2 => self.grow("HashMap", Ty::Map(Ty::Str.into(), ty.clone().into()), |this| {
                this.push(&Ty::Str);
                this.push(&ty);
                this.say("insert");
            }),
            3 => self.grow("1", number.clone(), |this| {
                this.push(&number);
                this.say("+");
            }),
            4 => {
                self.push(&number.array());
                let word = self.dice.pick(&["0 { + } reduce", "1 { * } foldr", "0 { max } foldl"]);
                self.apply(word, 1, [number]);
            }
            5 => {
                self.say("3");
                self.isolated(|this| this.push(&number));
                self.apply("over * swap 2 + drop", 0, [number]);
            }
            _ => {
                let unknown =
                    ["[]", "Option::None", "[[]]", "HashMap", "2 Result::Err", "[] 2 repeat"];
                let (value, word) =
                    (self.dice.pick(&unknown), self.dice.pick(&["", "dup Pair", "[dup]"]));
                self.apply(format!("{value} {word} to_str"), 0, [Ty::Str]);
            }
        }
    }

    /// Writes `start`, and a loop or a branch that makes it a `ty`.
    fn grow(&mut self, start: &str, ty: Ty, step: impl FnOnce(&mut Self)) {
        let (before, after) =
            self.dice.pick(&[("1 3 { drop", "} for"), ("\"ab\" { drop", "} each"), ("", "")]);
        self.say(format!("{start} {before}"));
        self.isolated(|this| {
            this.repeat(3);
            step(this);
        });
        self.apply(after, 0, [ty]);
    }

    /// Writes code that sees none of the stack, and leaves the model as it is.
    fn isolated(&mut self, write: impl FnOnce(&mut Self)) {
        let stack = std::mem::take(&mut self.stack);
        self.on_top(0, |this| {
            this.bar_jumps();
            write(this);
        });
        self.stack = stack;
    }

    /// Runs lambdas of other effects than the model's, or one lambda on two types.
    pub(super) fn lambda_idiom(&mut self, slot: usize) {
        self.copy(slot);
        let ty = self.top();
        match self.dice.below(5) {
            0 => {
                self.push(&F64);
                let code = "{ 2 repeat } lambda tuck eval 3 -1 roll eval";
                self.apply(code, 2, [F64.array(), ty.array()]);
            }
            1 => {
                self.push(&ty);
                self.condition();
                self.say("{ { swap } lambda } { { drop dup } } if eval");
            }
            2 if !ty.has_lambda() => {
                self.say("{ kept => { { kept } lambda } } match dup eval swap eval");
                self.stack.push(ty);
            }
            _ if matches!(ty, Ty::Array(_)) && !ty.has_lambda() => {
                self.push(&Ty::Lambda(self.item().into()));
                self.apply("map", 1, []);
            }
            _ if !ty.has_lambda() => {
                self.push(&Ty::Lambda(ty.into()).array());
                self.apply("{ eval } each", 1, []);
            }
            _ => {}
        }
    }
}
