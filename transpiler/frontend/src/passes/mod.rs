//! Passes over the IR that both the emitter and the interpreter need.
//!
//! Each takes time in proportion to a body's size, times at most its depth of nesting. They know
//! neither the checker nor a back end.

mod append_formats;
mod effects;
mod hoist_invariants;
mod in_place;
mod jumps;
mod known;
mod liveness;
mod loop_tail_calls;
mod move_cell_contents;
mod promote_rows;
mod remove_dead_code;
mod simplify;
mod skip_depth_counts;
mod split_structs;
mod values;

#[cfg(test)]
pub(crate) mod tests;

pub use effects::{Effect, Effects};
pub use in_place::copies;
pub use liveness::{Liveness, Point};
pub use remove_dead_code::run as remove_dead_code;
pub use values::{check_index, compute};

use crate::ir::{Block, Body, FnId, Function, Program};

/// One function on its way through the passes. Its body is kept apart, so that both can change.
#[derive(Clone)]
pub struct Unit<'a> {
    pub program: &'a Program,
    pub effects: &'a Effects,
    id: FnId,
    pub function: Function,
    pub body: Block,
}

/// A name, and what changes the unit.
pub type Pass = (&'static str, fn(&mut Unit));

impl Unit<'_> {
    /// Clears up after a rewrite.
    pub fn tidy_up(&mut self) {
        simplify::run(self.program, self.effects, &mut self.function, &mut self.body);
        remove_dead_code(self.program, self.effects, &self.function, &mut self.body);
        self.body.number();
    }
}

macro_rules! passes {
    ($($name:ident $(($($arg:ident),*))?,)*) => { &[$((stringify!($name), passes!(@run $name $($($arg)*)?)),)*] };
    (@run $name:ident) => { $name::run };
    (@run $name:ident $($arg:ident)+) => { |Unit { $($arg,)* .. }| $name::run($($arg),*) };
}

/// In their order. Afterwards a statement may have results that nothing uses, and so may a loop's
/// item or an `Unpack`. Branches, patterns and `Forever` loops have none.
pub const ALL: &[Pass] = passes![
    skip_depth_counts(program, effects, function, body),
    simplify(program, effects, function, body),
    remove_dead_code(program, effects, function, body),
    loop_tail_calls(id, function, body),
    // Values that turned out to pass through a loop unchanged now have one name.
    simplify(program, effects, function, body),
    append_formats(program, effects, function, body),
    split_structs,
    hoist_invariants(program, effects, function, body),
    promote_rows,
    remove_dead_code(program, effects, function, body),
    in_place,
    move_cell_contents(program, effects, function, body),
];

/// Those that keep a body's shape.
const FIRST: &[Pass] = ALL.split_at(3).0;

/// Those for Rust. The interpreter gains little from `inline_steps`, and its errors would lose a call.
pub fn for_rust() -> Vec<Pass> {
    use in_place::inline_steps;
    let own: &[Pass] = passes![inline_steps,];
    [FIRST, own, &ALL[FIRST.len()..]].concat()
}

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
