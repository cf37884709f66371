//! The words that run blocks, and the paths through a body that they make.

mod alternatives;
pub mod blocks;
pub mod branches;
pub mod eval;
pub mod exhaustive;
pub mod in_place;
pub mod iteration;
pub mod join;
pub mod loop_plan;
pub mod loops;
pub mod matching;
pub mod naming;
pub mod parallel;
pub mod patterns;
pub mod returns;
pub mod stored;
pub mod typed;

use super::{Body, Step};
use crate::ir::{Block, Exit, Op, Stage, StageKind, Ty, Var};

/// A run-time error unless the `bool` is true. `message` gives the parts of its text.
pub fn fail_unless(
    cx: &mut Body,
    holds: Var,
    message: impl FnOnce(&mut Body) -> Step<Vec<Var>>,
) -> Step {
    let mut failing = cx.fork();
    cx.within(&mut failing, |cx| message(cx).map(|parts| cx.emit_failure(&parts)))?;
    let passing = Block::new(Vec::new(), Exit::Yield(Vec::new()));
    cx.emit(Op::If(Box::new([passing, failing.block.close(Exit::Never)])), &[holds], []);
    Ok(())
}

/// A stage whose block is written by the checker, and leaves the stack alone.
pub fn stage(
    cx: &mut Body,
    kind: StageKind,
    arrays: &[Var],
    items: Vec<Var>,
    work: impl FnOnce(&mut Body) -> Step<Var>,
) -> Step<Var> {
    let mut path = cx.fork();
    let value = cx.within(&mut path, work)?;
    Ok(emit_stage(
        cx,
        Stage { kind, is_parallel: false, items, body: path.block.close(Exit::Yield(vec![value])) },
        arrays,
        cx.ty(value),
    ))
}

/// `yielded` is the type of what its block gives.
fn emit_stage(cx: &mut Body, stage: Stage, arrays: &[Var], yielded: Ty) -> Var {
    let output = match stage.kind {
        StageKind::Map => Ty::array(yielded),
        StageKind::Filter => Ty::array(cx.ty(stage.items[0])),
        StageKind::Any | StageKind::All => Ty::Bool,
    };
    cx.emit_one(Op::Stage(Box::new(stage)), arrays, output)
}
