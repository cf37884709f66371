//! Passes over the IR that both the emitter and the interpreter need.
//!
//! Each takes time in proportion to a body's size, times at most its depth of nesting.

mod accessors;
mod call_depth;
mod cells;
mod dead_code;
mod early_reads;
mod effects;
mod jumps;
mod known;
mod late_changes;
mod liveness;
mod round_trips;
mod simplify;
mod tail_calls;
mod values;

#[cfg(test)]
pub(crate) mod tests;

pub use dead_code::run as remove_dead_code;
pub use effects::{Effect, Effects};
pub use liveness::{Liveness, Point};

use crate::ir::{Block, Body, FnId, Function, Program};

/// A function as a back end wants it: simplified, without dead code, with a loop for its tail
/// calls, and with parts moved out of containers that get them back.
///
/// A statement that stays may have results that nothing uses, and so may a loop's item or an
/// `Unpack`. Branches, patterns and `Forever` loops have none.
pub fn prepare(program: &Program, effects: &Effects, id: FnId) -> Function {
    prepare_observed(program, effects, id, &mut |_, _, _| {})
}

/// Is told the name of each stage that has run, and shown the function's values and body after it.
pub type Observer<'a> = dyn FnMut(&str, &Function, &Block) + 'a;

/// Like `prepare`. The observer first sees the checker's body, and then the result of each pass.
pub fn prepare_observed(
    program: &Program,
    effects: &Effects,
    id: FnId,
    observer: &mut Observer,
) -> Function {
    let mut function = program[id].clone();
    let body = match std::mem::replace(&mut function.body, Body::Pending) {
        Body::Code(body) => body,
        body => return Function { body, ..function },
    };
    let mut passes = Pipeline { program, effects, function, body, observer };
    passes.run("check", |_, _| {});
    passes.run("call_depth", |function, body| call_depth::run(program, effects, function, body));
    passes.run("accessors", |function, body| accessors::run(program, function, body));
    passes.clean_up();
    passes.run("tail_calls", |function, body| tail_calls::run(id, function, body));
    // Values that turned out to pass through a loop unchanged now have one name.
    passes.clean_up();
    passes.run("early_reads", |function, body| early_reads::run(program, effects, function, body));
    passes
        .run("late_changes", |function, body| late_changes::run(program, effects, function, body));
    if passes.run("round_trips", |function, body| round_trips::run(program, function, body)) {
        passes.clean_up();
    }
    passes.run("cells", |function, body| cells::run(program, effects, function, body));
    Function { body: Body::Code(passes.body), ..passes.function }
}

/// One function on its way through the passes. Its body is kept apart, so that both can change.
struct Pipeline<'a, 'o> {
    program: &'a Program,
    effects: &'a Effects,
    function: Function,
    body: Block,
    observer: &'a mut Observer<'o>,
}

impl Pipeline<'_, '_> {
    fn run<T>(&mut self, name: &str, pass: impl FnOnce(&mut Function, &mut Block) -> T) -> T {
        let result = pass(&mut self.function, &mut self.body);
        crate::verify::after(name, self.program, &self.function, &self.body);
        (self.observer)(name, &self.function, &self.body);
        result
    }

    fn clean_up(&mut self) {
        let Pipeline { program, effects, .. } = *self;
        self.run("simplify", |function, body| simplify::run(program, effects, function, body));
        self.run("dead_code", |function, body| dead_code::run(program, effects, function, body));
    }
}
