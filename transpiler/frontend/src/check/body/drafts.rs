//! Blocks that an editor has marked, as their word may not be typed yet.
//!
//! Such a block may also be a value, so the mark first does nothing. Only if the body then has a fault
//! is it checked again, with each of them run.

use super::control::blocks::{self, Jumps};
use super::{Body, Halt, Known, Step, run};
use crate::ir::{Ty, Var};
use crate::words::StdTrait;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Drafts {
    NoneMet,
    Skipped,
    Run,
}

fn is_block(cx: &Body, var: Var) -> bool {
    matches!(cx.ir.known(var), Known::Block(_))
}

/// At the end of a pass, says whether there must be another, in which they run.
pub fn need_running(cx: &mut Body) -> bool {
    // Top-level code may leave a block with no fault.
    let is_needed = cx.drafts == Drafts::Skipped
        && (!cx.findings.diagnostics().is_empty()
            || cx.stack.slots().iter().any(|slot| is_block(cx, slot.var)));
    if is_needed {
        cx.drafts = Drafts::Run;
    }
    is_needed
}

/// Runs the block on top as the word would that it is most likely being written for: `if`, `while`,
/// `when`, `each`, `reduce` or `for`. What the real word will leave is not known.
pub fn run_mark(cx: &mut Body) -> Step {
    if cx.drafts != Drafts::Run {
        cx.drafts = Drafts::Skipped;
        return Ok(());
    }
    let below = |depth: usize| cx.stack.slots().iter().rev().nth(depth).map(|slot| slot.var);
    let ty = |depth| {
        below(depth).filter(|it| !is_block(cx, *it)).map(|it| cx.infer.defaulted(&cx.ty(it)))
    };
    let is_iterable = |ty: &Ty| cx.solver().implements(ty, StdTrait::Iterable.into()).is_some();
    // Half a loop's body seldom keeps the depth, so it is run once, on the operands of one pass.
    let operands = match [ty(3), ty(2), ty(1)] {
        [.., None] if below(1).is_none() => "",
        [_, Some(Ty::Bool), None] => "drop drop",
        [.., None] => "eval drop",
        [.., Some(Ty::Bool)] => "drop",
        [.., Some(items)] if is_iterable(&items) => "{ } map first",
        [_, Some(items), Some(_)] if items.element().is_some() => "swap first",
        [_, Some(Ty::Int(_)), Some(Ty::Int(_))] => "drop",
        _ => "",
    };
    let code = cx.pop()?;
    if is_block(cx, code) {
        run::run_snippet(cx, operands);
        blocks::run_block(cx, code, Jumps::Inherited)?;
    }
    Err(Halt::Reported)
}
