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
mod tests;

pub use dead_code::run as remove_dead_code;
pub use effects::{Effect, Effects};
pub use liveness::{Liveness, Point};

use crate::ir::{Body, FnId, Function, Program};

/// A function as a back end wants it: simplified, without dead code, with a loop for its tail
/// calls, and with parts moved out of containers that get them back.
///
/// A statement that stays may have results that nothing uses, and so may a loop's item or an
/// `Unpack`. Branches, patterns and `Forever` loops have none.
pub fn prepare(program: &Program, effects: &Effects, id: FnId) -> Function {
    let mut function = program[id].clone();
    let mut body = match std::mem::replace(&mut function.body, Body::Pending) {
        Body::Code(body) => body,
        body => return Function { body, ..function },
    };
    let tidy = |function: &mut Function, body: &mut _| {
        simplify::run(program, effects, function, body);
        dead_code::run(program, effects, function, body);
    };
    call_depth::run(program, effects, &function, &mut body);
    accessors::run(program, &mut function, &mut body);
    tidy(&mut function, &mut body);
    tail_calls::run(program, id, &mut function, &mut body);
    // Values that turned out to pass through a loop unchanged now have one name.
    tidy(&mut function, &mut body);
    early_reads::run(program, effects, &function, &mut body);
    late_changes::run(program, effects, &function, &mut body);
    if round_trips::run(program, &mut function, &mut body) {
        tidy(&mut function, &mut body);
    }
    cells::run(program, effects, &function, &mut body);
    Function { body: Body::Code(body), ..function }
}
