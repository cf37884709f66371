//! `modify` and `upsert`.

use super::Generator;
use super::data::Kind;
use super::types::Ty;

impl Generator {
    pub(super) fn change_in_place(&mut self, slot: usize) {
        self.raise(slot);
        self.modify_part();
        self.sink(slot);
    }

    /// Changes a part of the top value if it has any, and else all of it.
    fn modify_part(&mut self) {
        let whole = self.top();
        match &whole {
            _ if self.is_spent() => self.update(),
            Ty::Array(item) => {
                let is_guarded = !self.takes_risk();
                self.say(if is_guarded { "dup length 0 > {" } else { "true {" });
                self.say_one_of(&["0", "0:u8", "dup length 1 -", "dup length 2 /"]);
                self.on_part(item, "modify } when");
            }
            Ty::Map(key, value) => {
                self.push(key);
                self.push(value);
                self.stack.truncate(self.stack.len() - 2);
                self.on_part(value, "upsert");
            }
            Ty::Data(index, _) => match &self.data[*index].kind {
                Kind::Struct(names) if !names.is_empty() => {
                    let field = self.dice.below(names.len());
                    self.say(format!("::{}", names[field]));
                    self.on_part(&self.fields(&whole, 0)[field], "modify");
                }
                _ => self.update(),
            },
            _ => self.update(),
        }
    }

    fn on_part(&mut self, part: &Ty, word: &str) {
        self.block(|this| {
            this.bar_jumps();
            this.stack.pop();
            this.stack.push(part.clone());
            this.maybe(20, Self::statements_in_place);
            this.modify_part();
        });
        self.say(word);
    }
}
