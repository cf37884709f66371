//! `return` and `?`.

use super::Generator;
use super::data::{OPTION, RESULT};
use super::types::Ty;

impl Generator {
    pub(super) fn leave_function(&mut self) {
        let outputs = self.context.outputs.clone().expect("this is in a function");
        match outputs.split_last() {
            Some((Ty::Data(kind @ (OPTION | RESULT), arguments), others))
                if self.dice.chance(70) =>
            {
                let value = self.some_type();
                others.iter().for_each(|ty| self.push(ty));
                self.push(&Ty::Data(
                    *kind,
                    [std::slice::from_ref(&value), &arguments[1..]].concat(),
                ));
                self.apply("?", 1, [value]);
            }
            _ => {
                self.condition();
                self.block(|this| {
                    this.maybe(40, Self::statement);
                    outputs.iter().for_each(|ty| this.push(ty));
                    this.say("return");
                });
                self.say_one_of(&["when", "unless"]);
            }
        }
    }
}
