//! Code that makes a value of another type from the top value.

use super::Generator;
use super::data::{Kind, OPTION, RESULT};
use super::types::{F64, I64, Ty};

impl Generator {
    pub(super) fn convert(&mut self, wanted: &Ty) {
        self.on_top(1, |this| {
            let ty = this.top();
            if ty == *wanted || this.convert_directly(&ty, wanted) {
                return;
            }
            if !this.is_spent() && this.take_part() {
                return this.convert(wanted);
            }
            this.push(wanted);
            this.apply("nip", 2, [wanted.clone()]);
        });
    }

    fn convert_directly(&mut self, ty: &Ty, wanted: &Ty) -> bool {
        let is_enum = matches!(ty, Ty::Data(index, _) if self.data[*index].kind == Kind::Enum);
        let is_sized = matches!(ty, Ty::Str | Ty::Array(_) | Ty::Map(..));
        let is_direct = self.is_spent() || self.dice.chance(50);
        match (ty, wanted) {
            (Ty::Int(_), &F64) if !is_direct => self.say_one_of(&["sqrt", "0.5 *", "2 logb"]),
            (_, _) if wanted.is_number() && (ty.is_number() || is_enum) => {
                self.say(format!("to_{}", self.spell(wanted)));
            }
            (Ty::Str, _) if wanted.is_number() && !is_direct => {
                if self.takes_risk() {
                    self.say(format!("parse:{}", self.spell(wanted)));
                } else {
                    self.apply(format!("try_parse:{}", self.spell(wanted)), 1, [wanted.option()]);
                    self.unwrap(wanted);
                }
            }
            (_, &I64) if is_sized && is_direct => self.say("length"),
            (_, Ty::Bool) => {
                self.test();
                if self.top() != Ty::Bool {
                    self.say("truthy");
                }
            }
            (_, Ty::Str) if is_direct || ty.arguments().is_empty() => self.stringify(ty),
            (Ty::Array(_), Ty::Array(item)) if !self.is_spent() => self.convert_array(item),
            (Ty::Array(_), _) if !is_direct && self.can_loop() => self.fold(wanted),
            (_, Ty::Array(item)) if is_direct => {
                self.convert(item);
                self.say_one_of(&["2 repeat", "[dup]", "[] swap push"]);
            }
            (_, Ty::Data(OPTION, item)) if is_direct => {
                self.convert(&item[0]);
                self.say("Option::Some");
            }
            _ => return false,
        }
        self.stack.pop();
        self.stack.push(wanted.clone());
        true
    }

    fn stringify(&mut self, ty: &Ty) {
        let template = match ty {
            Ty::Int(_) => self.dice.pick(&["%d", "%04d|", "%x", "%-5s|", "%.1f"]),
            Ty::Float(_) => self.dice.pick(&["%f", "%8.2f", "%s%%"]),
            _ => self.dice.pick(&["{%s}", "%7s"]),
        };
        let code = match self.dice.below(8) {
            0 | 1 => format!("\"{template}\" [1 pick] format nip"),
            2 => format!("\"{template} %s\" [1 pick 'c'] format nip"),
            3 if matches!(ty, Ty::Array(_)) => "\", \" join".into(),
            4 if !ty.has_lambda() => "type_of to_str".into(),
            5 => "\"<\" swap concat".into(),
            _ => "to_str".into(),
        };
        self.apply(code, 1, [Ty::Str]);
        self.limit_size();
    }

    /// Makes the top a value that can be a condition.
    pub(super) fn test(&mut self) {
        let ty = self.top();
        let has_truth = ty.is_number()
            || matches!(ty, Ty::Bool | Ty::Data(OPTION | RESULT, _))
            || self.is_overridden("Logical", &ty);
        self.on_top(1, |this| match (&ty, this.dice.below(6)) {
            (Ty::Bool, _) => {}
            (_, 0 | 1) if has_truth => {}
            (Ty::Int(_), 2) => this.apply("2 % 0 ==", 1, [Ty::Bool]),
            (Ty::Str | Ty::Array(_) | Ty::Map(..), 0) => this.apply("length 2 <", 1, [Ty::Bool]),
            (Ty::Str, 1 | 2) => this.test_with(&ty, &["contains", "starts_with", "ends_with"]),
            (Ty::Array(item) | Ty::Map(item, _), 1) if this.has_equality(item) => {
                this.test_with(item, &["contains"]);
            }
            (Ty::Array(_), 2) if this.can_loop() && !this.is_spent() => this.any_or_all(),
            (_, 3 | 4) if this.has_order(&ty) => this.test_with(&ty, &["<", "<=", ">", ">="]),
            _ if this.has_equality(&ty) => this.test_with(&ty, &["==", "!="]),
            _ => this.apply("to_str length 9 >", 1, [Ty::Bool]),
        });
    }

    fn test_with(&mut self, other: &Ty, words: &[&str]) {
        // A new value of a union may need a condition, which needs a value to compare with.
        if !self.is_spent() || self.bare_literal(other).is_some() {
            // A copy would mostly be the very value that it is compared with.
            match self.dice.chance(50) {
                true => self.on_top(0, |this| this.make(other, false)),
                false => self.push(other),
            }
        } else if !self.copy_such(|ty| ty == other) {
            return self.apply("length 1 >", 1, [Ty::Bool]);
        }
        let word = self.dice.pick(words);
        self.apply(word, 2, [Ty::Bool]);
    }

    /// Replaces the `Option` on top with its value, or with another.
    pub(super) fn unwrap(&mut self, item: &Ty) {
        self.stack.pop();
        let name = self.binding_name();
        self.say(format!("{{ Some({name}) => {{ {name} }} None =>"));
        self.block(|this| this.operand(item));
        self.apply("} match", 0, [item.clone()]);
    }

    /// Replaces the top with something that it holds, if it holds anything.
    pub(super) fn take_part(&mut self) -> bool {
        let ty = self.top();
        if self.is_overridden("Iterable", &ty) && self.dice.chance(50) {
            self.apply("{ } map", 1, [I64.array()]);
            return true;
        }
        if let Some((name, field)) = self.dice.pick_any(self.named_fields(&ty)) {
            self.apply(format!("::{name} get"), 1, [field]);
            return true;
        }
        match (&ty, self.dice.below(4)) {
            (Ty::Str, 0) => {
                let word = self.dice.pick(&["chars", "{ } map", "{ 'a' != } filter"]);
                self.apply(word, 1, [Ty::Char.array()]);
            }
            (Ty::Str, 1) => {
                let word = self.dice.pick(&["words", "lines", "\",\" split", "\"\" split"]);
                self.apply(word, 1, [Ty::Str.array()]);
            }
            (Ty::Str, 2) => self.apply("\"b\" find", 1, [I64.option()]),
            (Ty::Str, _) => self.element(&Ty::Char),
            (Ty::Char, _) => self.apply("ord", 1, [I64]),
            (Ty::Array(item), 0) if item.is_number() || self.is_overridden("Addable", item) => {
                if !item.is_number() && !self.takes_risk() {
                    self.push(item);
                    self.apply("push", 1, []);
                }
                self.apply("sum", 1, [*item.clone()]);
            }
            (Ty::Array(item), 1) => self.apply("next nip", 1, [item.option()]),
            (Ty::Array(item), _) => self.element(item),
            (Ty::Map(key, value), 0 | 1) => self.apply("entries", 1, [key.pair(value).array()]),
            (Ty::Map(key, value), _) => {
                self.operand(key);
                self.apply("lookup", 2, [value.option()]);
            }
            (Ty::Pointer(target), _) => self.apply("deref", 1, [*target.clone()]),
            (Ty::Lambda(value), _) => {
                self.push(value);
                self.apply("swap eval", 2, [*value.clone()]);
            }
            (Ty::Data(OPTION, item), _) => self.unwrap(&item[0]),
            (Ty::Data(index, _), _) => {
                let last = self.fields(&ty, self.data[*index].variants.len() - 1);
                let Some(part) = self.dice.pick_any(last) else { return false };
                self.match_top(|this| this.push(&part));
            }
            _ => return self.call_on_top(),
        }
        true
    }

    fn element(&mut self, item: &Ty) {
        self.with_index(
            |this| this.apply("at", 2, [item.clone()]),
            |this| {
                this.apply("drop", 1, []);
                this.operand(item);
            },
        );
    }
}
