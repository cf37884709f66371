//! The open stack, and `eval` of strings.

use super::functions::Function;
use super::types::Ty;
use super::{Context, Generator};

impl Generator {
    /// An array from a loop that leaves values.
    pub(super) fn collect_growing_loop(&mut self, item: &Ty) {
        self.in_brackets(|this| {
            let counter = this.integer_type();
            this.bounds(&counter);
            this.block(|this| {
                // What lies below is at a depth that differs from pass to pass.
                this.isolate(counter);
                this.repeat(4);
                this.convert(item);
                this.say_one_of(&["", "", "dup"]);
            });
            this.say("for");
        });
    }

    /// Hides all the stack but for one value.
    pub(super) fn isolate(&mut self, ty: Ty) {
        self.stack = vec![ty];
        self.context.floor = 0;
        self.bar_jumps();
    }

    /// A function that opens its stack, and leaves as many values as it takes.
    pub(super) fn define_open_function(&mut self) {
        let ty = self.dice.pick(&self.palette);
        let other = if self.dice.chance(50) { ty.clone() } else { self.dice.pick(&self.palette) };
        let inputs = vec![ty.clone(), other, ty];
        let function = Function {
            name: self.function_name(),
            outputs: inputs.clone(),
            inputs,
            ..Function::default()
        };
        self.write_function(function, |this, function| {
            for _ in 0..=this.dice.below(3) {
                this.new_line();
                this.open_statement(&function.inputs[2]);
            }
        });
    }

    /// The stack has three values, and one of this type is on top.
    fn open_statement(&mut self, ty: &Ty) {
        let count = self.dice.below(3);
        // The checker doesn't know this number.
        let computed = format!("[{count}] reverse 0 at");
        let update = |this: &mut Self| {
            this.isolate(ty.clone());
            this.repeat(3);
            this.maybe(70, Self::update);
        };
        match self.dice.below(5) {
            0 => self.say(format!("{computed} pick print")),
            1 => self.say(format!("3 {computed} roll dup print 3 {computed} neg roll")),
            2 => self.say("1 5 { 2 > { dup break } { } if } for print depth print"),
            _ => {
                self.say(format!("1 {computed} {{ drop dup"));
                self.nested(update);
                self.say(format!("}} for 1 {computed} {{ drop print }} for"));
            }
        }
    }

    /// Updates the top value with code in a string, which is compiled in place or at run time.
    pub(super) fn update_by_eval(&mut self) {
        let ty = self.top();
        if !ty.is_plain() {
            return;
        }
        let (text, stack) = (std::mem::take(&mut self.text), self.stack.clone());
        self.nested(|this| {
            this.context =
                Context { bindings: Vec::new(), witnesses: Vec::new(), ..this.context.clone() };
            this.isolate(ty.clone());
            this.update();
        });
        self.stack = stack;
        let code = std::mem::replace(&mut self.text, text);
        let is_hidden = |(name, _): &(String, Ty)| self.names.contains(name);
        let can_be_in_place = !self.context.bindings.iter().any(is_hidden);
        if !self.context.is_pure && self.dice.chance(50) {
            let ty = self.spell(&ty);
            self.text += &format!(" [{code:?}] reverse 0 at ({ty} -- {ty}) eval");
        } else if can_be_in_place {
            self.text += &format!(" {code:?} eval");
        }
    }
}
