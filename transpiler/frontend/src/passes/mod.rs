//! Passes over the IR that both the emitter and the interpreter need.
//!
//! Each takes time in proportion to a body's size, times at most its depth of nesting. They know
//! neither the checker nor a back end.

mod effects;
mod hoist_reads;
mod inline_accessors;
mod jumps;
mod known;
mod liveness;
mod loop_tail_calls;
mod move_cell_contents;
mod move_parts;
mod remove_dead_code;
mod simplify;
mod sink_changes;
mod skip_depth_counts;
mod values;

#[cfg(test)]
pub(crate) mod tests;

pub use effects::{Effect, Effects};
pub use liveness::{Liveness, Point};
pub use remove_dead_code::run as remove_dead_code;

use crate::ir::{Block, Body, FnId, Function, Program};

/// One function on its way through the passes. Its body is kept apart, so that both can change.
pub struct Unit<'a> {
    program: &'a Program,
    effects: &'a Effects,
    id: FnId,
    pub function: Function,
    pub body: Block,
}

/// A name, and what changes the unit.
pub type Pass = (&'static str, fn(&mut Unit));

macro_rules! passes {
    ($($name:ident($($arg:ident),*),)*) => {
        &[$((stringify!($name), |Unit { $($arg,)* .. }| $name::run($($arg),*)),)*]
    };
}

/// In their order. Afterwards a statement may have results that nothing uses, and so may a loop's
/// item or an `Unpack`. Branches, patterns and `Forever` loops have none.
pub const ALL: &[Pass] = passes![
    skip_depth_counts(program, effects, function, body),
    inline_accessors(program, function, body),
    simplify(program, effects, function, body),
    remove_dead_code(program, effects, function, body),
    loop_tail_calls(id, function, body),
    // Values that turned out to pass through a loop unchanged now have one name.
    simplify(program, effects, function, body),
    remove_dead_code(program, effects, function, body),
    hoist_reads(program, effects, function, body),
    sink_changes(program, effects, function, body),
    move_parts(program, effects, function, body),
    move_cell_contents(program, effects, function, body),
];

/// A function after these passes. The observer sees the checker's body, and then each pass's result.
pub fn prepare(
    program: &Program,
    effects: &Effects,
    id: FnId,
    passes: &[Pass],
    observer: &mut dyn FnMut(&str, &Unit),
) -> Function {
    let mut function = program[id].clone();
    let body = match std::mem::replace(&mut function.body, Body::Pending) {
        Body::Code(body) => body,
        body => return Function { body, ..function },
    };
    let mut unit = Unit { program, effects, id, function, body };
    let unchanged: Pass = ("check", |_| {});
    for (name, pass) in [unchanged].iter().chain(passes) {
        pass(&mut unit);
        unit.body.number();
        crate::verify::after(name, program, &unit.function, &unit.body);
        observer(name, &unit);
    }
    Function { body: Body::Code(unit.body), ..unit.function }
}
