//! Writes random SL programs that are well typed, end, and print much of their state.
//!
//! The generator keeps its own model of the types on the stack and asks the checker nothing. It
//! prefers a value that is already there to a new one, so that many live values share their memory.

mod chains;
mod control;
mod conversions;
mod data;
mod decisions;
mod dynamic;
mod exits;
mod functions;
mod idioms;
mod in_place;
mod literals;
mod names;
mod overrides;
mod patterns;
mod phrases;
mod stack;
mod templates;
mod traits;
mod types;
mod updates;
mod values;

use crate::dice::Dice;
use data::Data;
use functions::Function;
use proptest::prelude::{Strategy, any};
use types::Ty;

#[derive(Debug, PartialEq)]
pub struct Generated {
    /// What [`program`] makes it from.
    pub number: u64,
    pub text: String,
    /// How many functions and methods with a random body it has. Each is called.
    pub function_count: usize,
}

pub fn programs() -> impl Strategy<Value = Generated> {
    any::<u32>().prop_map(|number| program(number.into()))
}

/// One number always gives the same program.
pub fn program(number: u64) -> Generated {
    let mut dice = Dice::new(number);
    let mut generator = Generator {
        may_fail: dice.chance(20),
        has_full_arrays: dice.chance(40),
        dice,
        text: String::new(),
        stack: Vec::new(),
        context: Context::default(),
        words_left: 0,
        cost: 0,
        bodies: 0,
        palette: Vec::new(),
        data: data::standard(),
        functions: Vec::new(),
        implementers: Vec::new(),
        overrides: Vec::new(),
        with_accessors: Vec::new(),
        readers: Vec::new(),
        names: Vec::new(),
    };
    generator.write_program();
    Generated { number, text: generator.text, function_count: generator.bodies }
}

struct Generator {
    dice: Dice,
    text: String,
    /// The types on the stack at the end of `text`, the top last.
    stack: Vec<Ty>,
    context: Context,
    /// When these run out, each choice falls on its shortest form.
    words_left: isize,
    /// About how many words the body so far runs.
    cost: usize,
    /// How many bodies of functions have been written.
    bodies: usize,
    /// Whether some words go without the guard that keeps them from a run-time error.
    may_fail: bool,
    /// Whether arrays are seldom empty, so that an index needs no branch around it.
    has_full_arrays: bool,
    /// The types that this program favours.
    palette: Vec<Ty>,
    data: Vec<Data>,
    /// The functions, methods and constants that are complete, so no call leads back.
    functions: Vec<Function>,
    /// For each of the program's traits, the types that implement it.
    implementers: Vec<Vec<Ty>>,
    /// The standard traits that the program implements.
    overrides: Vec<(&'static str, Ty)>,
    /// The structs that have a function to get and one to set each field.
    with_accessors: Vec<Ty>,
    /// The functions that give an element, each with its type of array.
    readers: Vec<(String, Ty)>,
    names: Vec<String>,
}

/// What holds for the code that is being written.
#[derive(Clone, Default)]
struct Context {
    /// The slots below this one may be copied, but not moved or changed.
    floor: usize,
    depth: usize,
    /// The names that `match` and `let` have bound.
    bindings: Vec<(String, Ty)>,
    /// A value of each type parameter, under a name that is never hidden.
    witnesses: Vec<(String, Ty)>,
    /// Here `dup` and `over` would draw a lower value into the array.
    in_brackets: bool,
    /// The floor and the stack of the loop that `break` would leave.
    nearest_loop: Option<(usize, Vec<Ty>)>,
    /// The outputs of the function that `return` would leave.
    outputs: Option<Vec<Ty>>,
    /// No output, failure or pointer: what a constant may do.
    is_pure: bool,
    /// About how often this code runs in one run of its body; 0 outside all loops and functions.
    repeats: usize,
}

const MOST_DEPTH: usize = 7;

impl Generator {
    fn write_program(&mut self) {
        self.define_types();
        let has_constants = self.dice.chance(40);
        self.override_standard_traits(!has_constants);
        // Some programs are mostly functions, and others mostly top-level code.
        let is_library = self.dice.chance(50);
        for _ in 0..self.dice.below(4) + if is_library { 12 } else { 0 } {
            match self.dice.below(if is_library { 28 } else { 14 }) {
                0..2 => self.define_trait(),
                2..5 if has_constants => self.define_constant(),
                5 => self.define_open_function(),
                12 | 13 => self.define_overwriting_function(),
                9..12 => self.define_from_template(),
                _ => self.define_function(),
            }
        }
        self.words_left = 100 + self.dice.below(200) as isize;
        for _ in 0..2 + self.dice.below(2) {
            let ty = self.some_type();
            self.push(&ty);
        }
        for index in 0..self.functions.len() {
            self.new_line();
            self.call(index);
            while self.stack.len() > 5 {
                self.apply("print", 1, []);
            }
        }
        self.words_left = if is_library { 0 } else { self.words_left.max(100) };
        if self.dice.chance(1) {
            // The compiler splits a body of this length.
            self.words_left = 3000;
        }
        while self.words_left > 0 {
            self.statement();
        }
        self.new_line();
        while !self.stack.is_empty() {
            self.apply("print", 1, []);
        }
        self.new_line();
    }

    /// Writes code that leaves the model as it is.
    fn say(&mut self, code: impl AsRef<str>) {
        let code = code.as_ref();
        if !self.text.is_empty() && !self.text.ends_with([' ', '\n']) {
            self.text.push(' ');
        }
        self.text.push_str(code);
        let words = code.split(' ').count();
        self.words_left -= words as isize;
        self.cost += words * self.context.repeats.max(1);
    }

    /// Writes code that takes so many values and leaves these.
    fn apply(&mut self, code: impl AsRef<str>, taken: usize, left: impl IntoIterator<Item = Ty>) {
        self.say(code);
        self.stack.truncate(self.stack.len() - taken);
        self.stack.extend(left);
    }

    fn say_one_of(&mut self, choices: &[&str]) {
        let choice = self.dice.pick(choices);
        self.say(choice);
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.push_str(&"  ".repeat(self.context.depth));
    }

    /// Goes one level deeper. What `write` changes in the context ends with it.
    fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.context.clone();
        self.context.depth += 1;
        let result = write(self);
        self.context = outer;
        result
    }

    /// Like `nested`, for code that may change only so many values at the top.
    fn on_top(&mut self, count: usize, write: impl FnOnce(&mut Self)) {
        self.nested(|this| {
            this.context.floor = this.stack.len() - count;
            write(this);
        });
    }

    /// Writes `{ … }`, and returns the stack at its end. The model is then as it was before.
    fn block(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Ty> {
        let before = self.stack.clone();
        self.say("{");
        self.nested(write);
        self.say("}");
        std::mem::replace(&mut self.stack, before)
    }

    /// For a block that no jump can leave.
    fn bar_jumps(&mut self) {
        (self.context.nearest_loop, self.context.outputs) = (None, None);
    }

    fn is_spent(&self) -> bool {
        self.words_left <= 0 || self.context.depth >= MOST_DEPTH
    }

    fn can_loop(&self) -> bool {
        self.context.repeats <= 25
    }

    fn repeat(&mut self, times: usize) {
        self.context.repeats = self.context.repeats.max(1) * times;
    }

    fn trusts_indices(&self) -> bool {
        self.has_full_arrays && !self.context.is_pure
    }

    /// Whether to leave out a guard this time.
    fn takes_risk(&mut self) -> bool {
        self.may_fail && !self.context.is_pure && self.dice.chance(25)
    }
}
