//! Generic functions with fixed bodies, in the forms of signature that `functions.rs` doesn't write.

use super::Generator;
use super::functions::Function;
use super::types::{Bound, I64, Ty};

const ANY: Ty = Ty::Param(0, Bound::None);
const NUMBER: Ty = Ty::Param(0, Bound::Number);

impl Generator {
    pub(super) fn define_from_template(&mut self) {
        let other = Ty::Param(1, Bound::None);
        let lambda = Ty::Lambda(ANY.into());
        let templates = [
            ("(Number Number -- Number) { over * 1 + swap - }", vec![NUMBER; 2], NUMBER),
            ("(Addable -- Addable) { dup dup + swap - }", vec![NUMBER], NUMBER),
            ("(Number -- f64) { sqrt to_f64 0.5 + }", vec![NUMBER], Ty::Float("f64")),
            ("(T Iterable<T> -- T) { { nip } each }", vec![ANY, ANY.array()], ANY),
            ("(T Sized -- i64) { nip length }", vec![ANY, ANY.array()], I64),
            ("(T U -- Pair<U T>) { swap Pair }", vec![ANY, other.clone()], other.pair(&ANY)),
            ("(T Callable -- T) { tuck eval swap eval }", vec![ANY, lambda.clone()], ANY),
            ("(T -- Callable) { { it => { { drop it } lambda } } match }", vec![ANY], lambda),
            ("(T -- i64) { dup ::Sized implements { length } { drop -1 } if }", vec![ANY], I64),
            ("(T -- T) { dup type_of ::String == { upper } { } if }", vec![ANY], ANY),
            ("(T -- i64) { drop depth }", vec![ANY], I64),
        ];
        let (text, inputs, output) = self.dice.pick(&templates);
        let mut params = vec![if inputs[0] == NUMBER { Bound::Number } else { Bound::None }];
        params.extend(inputs.contains(&other).then_some(Bound::None));
        let name = self.function_name();
        if self.dice.chance(30) {
            let module = format!("part{}", self.functions.len());
            self.say(format!(
                "::{module} module {{ {text} ::{name} fn ::{name} ::{module} export }}"
            ));
            self.say(format!("::{module} use"));
        } else {
            self.say(format!("{text} ::{name} fn"));
        }
        self.new_line();
        let outputs = vec![output];
        self.functions.push(Function {
            name,
            params,
            inputs,
            outputs,
            cost: 100,
            ..Function::default()
        });
    }
}
