//! The program's `impl`s of the standard traits.

use super::Generator;
use super::data::RESULT;
use super::types::{I64, Ty};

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
}
