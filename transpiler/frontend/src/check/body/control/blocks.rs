//! Blocks as operands, and running those that are known at compile time.

use super::{stored, typed};
use crate::check::body::faults::hints::IF_HINT;
use crate::check::body::{Body, Builder, Closure, Known, Stack, Step, run};
use crate::ir::{Bound, Ty, Var};
use crate::syntax::Block;
use crate::words::StdTrait;
use std::rc::Rc;

/// What `break`, `continue` and `return` mean in a block that is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Jumps {
    /// What they mean where the block is written.
    Inherited,
    /// The block is the body or the condition of the innermost loop.
    Own,
    /// Only `return` can leave it.
    Returns,
    Refused,
}

pub fn new_block(cx: &mut Body, closure: Closure) -> Var {
    cx.new_known(Ty::Unknown, Known::Block(Rc::new(closure)))
}

pub fn make_lambda(cx: &mut Body) -> Step {
    let code = cx.pop()?;
    expect_blocks(cx, &[code], 0)?;
    let Known::Block(closure) = cx.ir.known(code) else {
        cx.stack.push(code);
        return Ok(());
    };
    let lambda = new_block(cx, Closure { is_lambda: true, ..Closure::clone(closure) });
    cx.ir.copy_span(lambda, code);
    cx.stack.push(lambda);
    Ok(())
}

/// Makes sure that the operands from `first` on are blocks.
pub fn expect_blocks(cx: &mut Body, args: &[Var], first: usize) -> Step {
    for var in args[first..]
        .iter()
        .copied()
        .rev()
        .filter(|var| !matches!(cx.ir.known(*var), Known::Block(_)))
        .collect::<Vec<_>>()
    {
        let ty = if cx.ir.is_unmade(var) { Ty::Unknown } else { cx.head_of(var, None)? };
        let bound = Bound::from(StdTrait::Callable);
        match ty {
            _ if cx.checker.program.is_callable(&ty) => {}
            Ty::Param(index) if cx.solver().bound_of(index, bound.id).is_some() => {
                return Err(cx.needs_types());
            }
            _ => {
                let message = format!(
                    "`{}` needs a block, but found `{}`",
                    cx.here.name(),
                    cx.view().value_text(var)
                );
                let mut error = cx.view().operand_error(message, args, var);
                if ty.has_any() {
                    error =
                        error.with_hint("a block from the open stack can only be run by `eval`");
                } else if cx.here.name() == "if" {
                    error = error.or_hint(Some(IF_HINT));
                }
                return Err(cx.fault(error, &[if ty.args().is_empty() { ty } else { Ty::Unknown }]));
            }
        }
    }
    Ok(())
}

/// Runs a value that `expect_blocks` has accepted.
pub fn run_block(cx: &mut Body, code: Var, jumps: Jumps) -> Step {
    if let Known::Block(closure) = cx.ir.known(code).clone() {
        let is_elsewhere = closure.is_lambda || closure.origin != closure.block.span;
        run_closure(cx, &closure, jumps, is_elsewhere, 0);
        return Ok(());
    }
    if cx.ty(code).is_block() { typed::run(cx, code) } else { stored::run_stored(cx, code) }
}

/// `choice` tells apart the blocks that one word may run.
pub fn run_closure(
    cx: &mut Body,
    closure: &Closure,
    jumps: Jumps,
    is_elsewhere: bool,
    choice: usize,
) {
    let mut env = closure.env.clone();
    env.loop_depth = match jumps {
        _ if closure.is_lambda => None,
        Jumps::Inherited => env.loop_depth,
        Jumps::Own => Some(cx.loops.depth()),
        Jumps::Returns | Jumps::Refused => None,
    };
    let outer = cx.scope.enter_block(env, is_elsewhere.then_some(cx.here.span));
    cx.scope.bar_returns_if(jumps == Jumps::Refused || is_elsewhere);
    let is_barrier = matches!(jumps, Jumps::Returns | Jumps::Refused);
    if is_barrier {
        cx.loops.enter_barrier();
    }
    name_slots(&mut cx.ir, &cx.stack, &closure.block);
    run::run_nodes(cx, &closure.block.nodes, cx.here.key.at(closure.origin).with(choice));
    if is_barrier {
        cx.loops.leave();
    }
    cx.scope.leave(outer);
}

/// A comment after `{` that has a name for each value on the stack names them in the Rust.
pub fn name_slots(ir: &mut Builder, stack: &Stack, block: &Block) {
    if block.slot_names.len() == stack.len() {
        for (slot, name) in stack.slots().iter().zip(&block.slot_names) {
            ir.set_name(slot.var, ir.info(slot.var).name.clone().or(Some(name.clone())));
        }
    }
}
