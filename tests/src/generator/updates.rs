//! Code that changes the top value and keeps its type.

use super::Generator;
use super::data::Kind;
use super::types::{Bound, I64, Ty};

impl Generator {
    pub(super) fn update(&mut self) {
        let ty = self.top();
        self.on_top(1, |this| match if this.is_spent() { 0 } else { this.dice.below(24) } {
            18 => {
                this.condition();
                this.block(Self::update);
                this.block(|this| this.maybe(50, Self::update));
                this.say("if");
            }
            19 | 20 if this.copy_such(|other| *other == Ty::Lambda(ty.clone().into())) => {
                this.apply("eval", 1, []);
            }
            21 => {
                this.update();
                this.update();
            }
            22 => this.maybe(30, Self::update_by_eval),
            23 if this.call_on_top() => this.convert(&ty),
            _ => this.update_by_type(&ty),
        });
    }

    pub(super) fn maybe(&mut self, percent: usize, write: impl FnOnce(&mut Self)) {
        if self.dice.chance(percent) {
            write(self);
        }
    }

    /// Keeps a value from growing without end in code that runs many times.
    pub(super) fn limit_size(&mut self) {
        match self.top() {
            _ if self.context.repeats == 0 => {}
            Ty::Str => self.say("0 over length 40 min slice"),
            Ty::Array(_) => self.say("0 over length 6 min slice"),
            ty @ Ty::Data(index, _) => {
                self.say("dup to_str length 200 >");
                self.block(|this| {
                    this.apply("drop", 1, []);
                    this.fields(&ty, 0).iter().for_each(|field| this.operand(field));
                    this.say(this.data[index].constructor(0));
                });
                self.say("{ } if");
            }
            _ => {}
        }
    }

    /// Pushes an operand of the top's type, and applies one of the words to the two.
    fn combine(&mut self, words: &[&str]) {
        self.operand(&self.top());
        self.maybe(30, |this| this.say("swap"));
        let word = self.dice.pick(words);
        self.apply(word, 1, []);
    }

    fn update_by_type(&mut self, ty: &Ty) {
        match ty {
            Ty::Int(_) => self.update_integer(ty),
            Ty::Float(_) => match self.dice.below(5) {
                0 => {
                    self.say_one_of(&["neg", "abs", "sqrt", "floor", "round", "ceil", "not", "ln"])
                }
                1 => {
                    let integer = self.integer_type();
                    self.push(&integer);
                    self.stack.pop();
                    self.say_one_of(&["+", "*", "swap -", "max", "/"]);
                }
                _ => self.combine(&["+", "-", "*", "/", "%", "min", "max", "or"]),
            },
            Ty::Bool if self.dice.chance(30) => self.say("not"),
            Ty::Bool => self.combine(&["and", "or", "==", "!="]),
            Ty::Char => self.say("ord 1 + 127 bitand chr"),
            Ty::Str => self.update_string(),
            Ty::Array(item) => self.update_array(item),
            Ty::Map(key, value) => self.update_map(key, value),
            Ty::Pointer(target) => {
                self.apply("dup deref", 0, [*target.clone()]);
                self.update();
                self.apply("over store", 1, []);
                if self.takes_risk() {
                    self.say("dup free");
                }
            }
            Ty::Param(_, Bound::Number) => self.combine(&["+", "-", "*"]),
            Ty::Data(..) if self.is_overridden("Addable", ty) && self.dice.chance(50) => {
                self.combine(&["+", "-"]);
            }
            Ty::Data(index, _) if !self.is_spent() || self.data[*index].variants.len() == 1 => {
                self.update_data(ty, *index);
            }
            _ => {
                self.push(ty);
                self.condition();
                self.apply("{ swap } { } if drop", 1, []);
            }
        }
    }

    fn update_integer(&mut self, ty: &Ty) {
        match self.dice.below(12) {
            0 => self.say_one_of(&["neg", "abs", "bitnot", "not", "round", "2 ^", "7 ^", "dup *"]),
            1 => {
                self.small_count(70);
                self.say_one_of(&["shl", "shr"]);
            }
            2 | 3 => {
                self.operand(ty);
                if !self.takes_risk() {
                    self.say("1 bitor");
                }
                self.stack.pop();
                self.say_one_of(&["/", "%"]);
            }
            4 | 5 => self.combine(&["min", "max", "bitand", "bitor", "bitxor", "and", "or"]),
            _ => self.combine(&["+", "+", "-", "*"]),
        }
    }

    fn update_string(&mut self) {
        match self.dice.below(10) {
            0 => return self.say_one_of(&["reverse", "upper", "lower", "trim", "next drop"]),
            1 => return self.slice(),
            2 => {
                self.push(&Ty::Str);
                self.push(&Ty::Str);
                self.apply("replace", 2, []);
            }
            3..6 if self.copy_such(|_| true) => self.apply("concat", 1, []),
            _ => self.combine(&["concat"]),
        }
        self.limit_size();
    }

    fn slice(&mut self) {
        if self.takes_risk() {
            return self.say("1 3 slice");
        }
        self.say_one_of(&["0 over length 2 / slice", "dup length dup 1 min swap slice"]);
    }

    /// Pushes an index into the top value, which mustn't be empty.
    pub(super) fn index(&mut self) {
        if self.dice.chance(40) {
            let index = if self.takes_risk() { "2" } else { "0" };
            self.apply(index, 0, [I64]);
        } else {
            self.small_count(5);
            self.apply("to_i64 over length %", 0, [I64]);
        }
    }

    /// Pushes an index into the top value, and writes code for the cases that there is one or none.
    pub(super) fn with_index(
        &mut self,
        found: impl FnOnce(&mut Self),
        empty: impl FnOnce(&mut Self),
    ) {
        if self.takes_risk() || self.trusts_indices() && self.top() != Ty::Str {
            self.index();
            return found(self);
        }
        self.say("dup length 0 >");
        let after = self.block(|this| {
            this.index();
            found(this);
        });
        self.block(empty);
        self.say("if");
        self.stack = after;
    }

    fn update_array(&mut self, item: &Ty) {
        let put = |this: &mut Self| this.apply("put", 2, []);
        match self.dice.below(if self.is_spent() { 5 } else { 20 }) {
            0..3 => {
                self.operand(item);
                self.apply("push", 1, []);
                if self.context.repeats > 5 {
                    self.limit_size();
                }
            }
            3 | 4 if self.has_full_arrays => self.say("reverse"),
            3 => self.say_one_of(&["reverse", "next drop"]),
            4 => self.slice(),
            5..8 => self.with_index(
                |this| {
                    this.operand(item);
                    put(this);
                },
                |_| {},
            ),
            8..13 => {
                let round_trip = |this: &mut Self| {
                    let read = this.dice.pick(&["dup2 at", "dup2 at", "dup2 at", "over 0 at"]);
                    this.apply(read, 0, [item.clone()]);
                    this.update();
                    put(this);
                };
                self.with_index(round_trip, |_| {});
            }
            13 => {
                self.say("dup length 0 >");
                self.block(|this| {
                    this.apply("pop", 0, [item.clone()]);
                    this.update();
                    this.apply("push", 1, []);
                });
                self.say("{ } if");
            }
            14 | 15 => {
                self.combine(&["concat"]);
                self.limit_size();
            }
            _ => self.convert_array(item),
        }
    }

    fn update_map(&mut self, key: &Ty, value: &Ty) {
        self.operand(key);
        match self.dice.below(if self.is_spent() { 2 } else { 7 }) {
            0 => return self.apply("remove", 1, []),
            5 | 6 => {
                let name = self.binding_name();
                self.say(format!("dup2 lookup {{ Some({name}) =>"));
                self.block(|this| {
                    this.context.bindings.retain(|(old, _)| *old != name);
                    this.context.bindings.push((name.clone(), value.clone()));
                    this.apply(&name, 0, [value.clone()]);
                    this.update();
                    this.say_one_of(&[
                        "insert",
                        "insert",
                        "2 pick length 1 > { insert } { drop2 } if",
                    ]);
                });
                return self.apply("None => { drop } } match", 1, []);
            }
            1 => self.operand(value),
            _ => {
                self.apply("dup2 lookup", 0, [value.option()]);
                self.unwrap(value);
                self.update();
            }
        }
        self.apply("insert", 2, []);
    }

    fn update_data(&mut self, ty: &Ty, index: usize) {
        let fields = self.named_fields(ty);
        if !fields.is_empty() && !self.is_spent() && self.dice.chance(25) {
            let slot = self.stack.len() - 1;
            for (name, field) in &fields {
                self.copy(slot);
                self.apply(format!("::{name} get"), 1, [field.clone()]);
                self.maybe(70, Self::update);
            }
            return self.apply(
                format!("{} nip", self.data[index].constructor(0)),
                fields.len(),
                [],
            );
        }
        if let Some((name, field)) = self.dice.pick_any(fields)
            && (self.is_spent() || self.dice.chance(85))
        {
            if self.dice.chance(70) {
                let get = self.access("get", ty, &name);
                self.apply(format!("dup {get}"), 0, [field]);
                self.update();
            } else {
                self.operand(&field);
            }
            let set = self.access("set", ty, &name);
            return self.apply(set, 1, []);
        }
        if self.data[index].kind == Kind::RecursiveUnion && self.dice.chance(50) {
            self.make(ty, false);
            return self.apply("nip", 1, []);
        }
        self.match_top(|this| this.push(ty));
    }
}
