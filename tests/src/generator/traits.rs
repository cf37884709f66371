//! The program's own traits, and its `impl`s of the standard ones.

use super::Generator;
use super::data::RESULT;
use super::functions::Function;
use super::types::{Bound, I64, Ty};

/// A trait, a built-in type, and its methods there. None uses itself, or is needed for a guard.
const BUILT_IN_OVERRIDES: [(&str, &str, &str); 6] = [
    ("Addable", "u16", "(Self Self -- Self) { NOISE bitxor } +:"),
    ("Addable", "i32", "(Self Self -- Self) { NOISE max } -:"),
    ("Multiplyable", "u8", "(Self Self -- Self) { NOISE min } *:"),
    ("Orderable", "i16", "(Self Self -- bool) { to_i64 swap to_i64 < } <:"),
    ("Equatable", "i8", "(Self Self -- bool) { NOISE bitxor 1 bitand to_i64 0 == } ==:"),
    ("Stringifiable", "u32", "(Self -- String) { NOISE to_i64 to_str \"#\" concat } to_str:"),
];

/// For any struct. `FIELD` is one of its fields.
const STRUCT_OVERRIDES: [(&str, &str); 5] = [
    (
        "Addable",
        "(Self Self -- Self) { NOISE FIELD get FIELD set } +: (Self Self -- Self) { nip } -:",
    ),
    ("Orderable", "(Self Self -- bool) { FIELD get to_str swap FIELD get to_str > } <:"),
    ("Equatable", "(Self Self -- bool) { NOISE FIELD get swap FIELD get == } ==:"),
    ("Stringifiable", "(Self -- String) { NOISE \"@\" swap FIELD get concat } to_str:"),
    (
        "Logical",
        "(Self -- bool) { NOISE FIELD get to_str length 2 % 0 == } truthy: \
         (Self Self -- Self) { nip } and: (Self Self -- Self) { drop } or: (Self -- Self) { } not:",
    ),
];

/// For a struct whose `FIELD` is an `i64`.
const COUNTDOWN: &str = "(Self -- Self Option<i64>) { NOISE dup FIELD get 3 bitand dup 0 > \
    { tuck 1 - FIELD set swap Option::Some } { drop Option::None } if } next:";

impl Generator {
    /// With `may_print`, some methods show when they run.
    pub(super) fn override_standard_traits(&mut self, may_print: bool) {
        let noise = if may_print && self.dice.chance(50) { "\"~\" emit" } else { "" };
        if self.dice.chance(20) {
            let (name, ty, methods) = self.dice.pick(&BUILT_IN_OVERRIDES);
            self.palette.extend([Ty::Int(ty), Ty::Int(ty).array()]);
            self.implement(name, Ty::Int(ty), &methods.replace("NOISE", noise));
        }
        for index in RESULT + 1..self.data.len() {
            if self.data[index].params > 0 || self.dice.chance(50) {
                continue;
            }
            let ty = Ty::Data(index, Vec::new());
            let Some((field, field_type)) = self.dice.pick_any(self.named_fields(&ty)) else {
                continue;
            };
            let countdown = (field_type == I64).then_some(("Iterable<i64>", COUNTDOWN));
            for (name, methods) in STRUCT_OVERRIDES.into_iter().chain(countdown) {
                if self.dice.chance(40) {
                    let methods = methods.replace("FIELD", &format!("::{field}"));
                    self.implement(name, ty.clone(), &methods.replace("NOISE", noise));
                }
            }
        }
    }

    fn implement(&mut self, name: &'static str, ty: Ty, methods: &str) {
        self.say(format!("::{name} {{ {methods} }} ::{} impl", self.spell(&ty)));
        self.new_line();
        self.overrides.push((name.trim_end_matches("<i64>"), ty));
    }

    pub(super) fn define_trait(&mut self) {
        let name = format!("Trait{}", self.implementers.len());
        let bound = Bound::Trait(self.implementers.len());
        let mut methods: Vec<_> =
            (0..=self.dice.below(2)).map(|_| self.new_method(bound)).collect();
        self.say("{");
        for method in &methods {
            self.say(format!("{} {}:", self.method_signature(method), method.name));
        }
        self.say(format!("}} ::{name} trait"));

        let own = Ty::Param(0, Bound::None);
        let mut implementers = Vec::new();
        let mut targets = Vec::new();
        for _ in 0..=self.dice.below(2) {
            let ty = self.dice.pick(&self.palette);
            if matches!(ty, Ty::Array(_)) && self.dice.chance(30) {
                targets.push((own.array(), "Array<T>".into()));
            } else {
                targets.push((ty.clone(), self.spell(&ty)));
            }
            implementers.push(ty);
        }
        targets.dedup();
        if self.dice.chance(25) {
            targets.push((own, name.clone()));
            implementers.extend(self.palette.clone());
        }
        for (ty, target) in targets {
            self.new_line();
            self.say(format!("::{name} {{"));
            methods.iter_mut().for_each(|method| self.write_method(method, &ty));
            self.say(format!("}} ::{target} impl"));
        }
        self.new_line();
        self.implementers.push(implementers);
        self.functions.extend(methods);
    }

    fn new_method(&mut self, bound: Bound) -> Function {
        let own = Ty::Param(0, bound);
        let others = [own.clone(), I64, Ty::Str, self.dice.pick(&self.palette)];
        let mut inputs = vec![own];
        inputs.extend(self.dice.chance(50).then(|| self.dice.pick(&others)));
        Function {
            name: self.function_name(),
            params: vec![bound],
            inputs,
            outputs: vec![self.dice.pick(&others)],
            is_pure: self.dice.chance(50),
            ..Function::default()
        }
    }

    fn method_signature(&self, method: &Function) -> String {
        let spell = |types: &[Ty]| {
            let spell =
                |ty| if matches!(ty, &Ty::Param(..)) { "Self".into() } else { self.spell(ty) };
            types.iter().map(spell).collect::<Vec<_>>().join(" ")
        };
        format!("({} -- {})", spell(&method.inputs), spell(&method.outputs))
    }

    /// In a generic `impl`, the body knows nothing of `Self` but that it is a type.
    fn write_method(&mut self, method: &mut Function, ty: &Ty) {
        let own = [if ty.is_plain() { ty.clone() } else { Ty::Param(0, Bound::None) }];
        let instances = |types: &[Ty]| types.iter().map(|ty| ty.instance(&own)).collect();
        let instance = Function {
            params: if ty.is_plain() { Vec::new() } else { vec![Bound::None] },
            inputs: instances(&method.inputs),
            outputs: instances(&method.outputs),
            ..method.clone()
        };
        self.say(self.method_signature(method));
        method.cost = method.cost.max(self.write_body(&instance, Self::plain_body));
        self.say(format!("{}:", method.name));
    }
}
