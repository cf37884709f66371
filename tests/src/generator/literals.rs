//! New values: literals and constructors.

use super::Generator;
use super::data::Kind;
use super::types::{F64, I64, Ty};

const STRINGS: [&str; 12] = [
    r#""""#,
    r#""a""#,
    r#""b""#,
    r#"" ""#,
    r#""12""#,
    r#""ab ba""#,
    r#""né λ\u{1F600}""#,
    r#""{} {x} %d""#,
    r#""q\"\\\n""#,
    r#""-2.5""#,
    r#""a text too long to be kept inline""#,
    r#""one,two,,three""#,
];
const CHARS: [&str; 6] = ["'a'", "'b'", "'0'", "'é'", r"'\n'", r"'\''"];
const FLOATS: [&str; 9] = ["0.0", "-0.0", "1.0", "0.1", "2.5", "-1.5", "3.0", "1e30", "1.5e-7"];

/// How often a lambda is taken to run. It is enough to keep loops out of one.
const LAMBDA_REPEATS: usize = 30;

/// The least and the greatest value of an integer type.
fn limits(name: &str) -> (i128, i128) {
    let bits: u32 = name[1..].parse().expect("the name ends in the width");
    let least = if name.starts_with('i') { -(1 << (bits - 1)) } else { 0 };
    (least, least + (1 << bits) - 1)
}

impl Generator {
    /// A literal with no annotation, for the types that patterns can have one of.
    pub(super) fn bare_literal(&mut self, ty: &Ty) -> Option<String> {
        Some(match ty {
            Ty::Int(name) => {
                let (least, most) = limits(name);
                match self.dice.below(10) {
                    0 => self.dice.pick(&[least, most, most - 1, most / 2 + 1]),
                    1 => least.max(-1 - self.dice.below(9) as i128),
                    2 => self.dice.below(128) as i128,
                    _ => self.dice.below(6) as i128,
                }
                .to_string()
            }
            Ty::Bool => self.dice.chance(50).to_string(),
            Ty::Char => self.dice.pick(&CHARS).into(),
            Ty::Str => self.dice.pick(&STRINGS).into(),
            _ => return None,
        })
    }

    /// Where the place fixes the type, the code needn't say it.
    pub(super) fn make(&mut self, ty: &Ty, is_fixed: bool) {
        let before = self.stack.len();
        match ty {
            Ty::Int(_) | Ty::Float(_) | Ty::Bool | Ty::Char | Ty::Str => {
                let text = self.bare_literal(ty).unwrap_or_else(|| self.dice.pick(&FLOATS).into());
                let is_bare = is_fixed || !ty.is_number() || [I64, F64].contains(ty);
                self.say(if is_bare { text } else { format!("{text}:{}", self.spell(ty)) });
            }
            Ty::Array(item) => self.make_array(item, is_fixed),
            Ty::Map(key, value) => {
                if ty.is_plain() && self.dice.chance(20) {
                    self.say(self.spell(ty));
                } else if is_fixed && (self.is_spent() || self.dice.chance(30)) {
                    self.say("HashMap");
                } else {
                    self.make_entries(key, value);
                }
            }
            Ty::Pointer(target) => {
                self.push(target);
                self.say("alloc");
            }
            Ty::Lambda(value) => self.make_lambda(value),
            Ty::Data(index, arguments) => {
                let count = self.data[*index].variants.len();
                if is_fixed || arguments.is_empty() || count == 1 {
                    let variant = if self.is_spent() { 0 } else { self.dice.below(count) };
                    self.make_variant(ty, variant, is_fixed);
                } else {
                    // Only the two variants together tell all the type arguments.
                    self.condition();
                    self.block(|this| this.make_variant(ty, 1, false));
                    self.block(|this| this.make_variant(ty, 0, false));
                    self.say("if");
                }
            }
            Ty::Param(..) => {
                let witness = self.context.witnesses.iter().find(|(_, own)| own == ty);
                self.say(witness.expect("each parameter has a witness").0.clone());
            }
        }
        self.stack.truncate(before);
        self.stack.push(ty.clone());
    }

    fn make_entries(&mut self, key: &Ty, value: &Ty) {
        self.push(key);
        self.push(value);
        self.apply(
            "HashMap rot rot insert",
            2,
            [Ty::Map(key.clone().into(), value.clone().into())],
        );
        for _ in 0..if self.is_spent() { 0 } else { self.dice.below(3) } {
            self.operand(key);
            self.operand(value);
            self.apply("insert", 2, []);
        }
    }

    fn make_array(&mut self, item: &Ty, is_fixed: bool) {
        // Only an empty array ends a union that holds an array of itself.
        let may_be_empty = !self.has_full_arrays || matches!(item, Ty::Data(..)) && self.is_spent();
        if is_fixed && may_be_empty && (self.is_spent() || self.dice.chance(15)) {
            return self.say("[]");
        }
        match if self.has_full_arrays { 11 } else { self.dice.below(12) } {
            0 if item.is_plain() && item.arguments().is_empty() => {
                self.say(format!("[:{}]", self.spell(item)));
            }
            1 | 2 => {
                self.push(item);
                self.small_count(4);
                self.say("repeat");
            }
            3..6 if matches!(item, Ty::Int(_)) => {
                self.bounds(item);
                self.say("range");
            }
            6 if self.can_loop() && !self.is_spent() => self.collect_growing_loop(item),
            _ => self.in_brackets(|this| {
                this.push(item);
                for _ in 0..this.dice.below(if this.is_spent() { 2 } else { 4 }) {
                    this.operand(item);
                }
            }),
        }
    }

    pub(super) fn in_brackets(&mut self, write: impl FnOnce(&mut Self)) {
        self.say("[");
        self.on_top(0, |this| {
            this.context.in_brackets = true;
            this.context.nearest_loop = None;
            write(this);
        });
        self.say("]");
    }

    /// Writes a start and an end that are close together, and leaves them out of the model.
    pub(super) fn bounds(&mut self, ty: &Ty) {
        let name = self.spell(ty);
        match self.dice.below(8) {
            0 => {
                let (_, most) = limits(&name);
                self.say(format!("{}:{name} {most}", most - 2));
            }
            1 | 2 if self.copy_such(|other| other == ty) => self.apply("3 bitand 4", 1, []),
            _ => {
                let (start, end) = (self.dice.below(3), 1 + self.dice.below(4));
                self.say(if *ty == I64 {
                    format!("{start} {end}")
                } else {
                    format!("{start} {end}:{name}")
                });
            }
        }
    }

    fn make_variant(&mut self, ty: &Ty, variant: usize, is_fixed: bool) {
        let Ty::Data(index, _) = *ty else { unreachable!("only data has variants") };
        let declared = self.data[index].variants[variant].fields.clone();
        let is_own = |part: &Ty| matches!(part, Ty::Data(other, _) if *other == index);
        for (field, declared) in self.fields(ty, variant).iter().zip(&declared) {
            if declared.mentions(&is_own) {
                if !(self.dice.chance(60) && self.copy_such(|other| other == field)) {
                    self.on_top(0, |this| this.make(field, true));
                }
            } else if declared.is_plain() {
                self.operand(field);
            } else if is_fixed && self.dice.chance(40) {
                self.on_top(0, |this| this.make(field, true));
            } else {
                self.push(field);
            }
        }
        self.apply(self.data[index].constructor(variant), declared.len(), [ty.clone()]);
        if self.data[index].kind == Kind::RecursiveUnion && variant > 0 {
            self.limit_size();
        }
    }

    fn make_lambda(&mut self, value: &Ty) {
        self.block(|this| {
            this.isolate(value.clone());
            if this.context.repeats > 0 {
                // In a loop, a lambda that holds the one before it has no finite type.
                this.context.bindings.retain(|(_, ty)| !ty.has_lambda());
            }
            // Blocks that meet anywhere are checked together everywhere, unless their captures differ.
            for (name, _) in this.context.witnesses.clone() {
                this.say(format!("{name} drop"));
            }
            this.context.repeats = LAMBDA_REPEATS;
            this.update();
        });
        self.say_one_of(&["lambda", "lambda", ""]);
    }
}
