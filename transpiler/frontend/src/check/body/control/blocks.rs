//! Blocks as operands, and running those that are known at compile time.

use crate::check::body::faults::IF_HINT;
use crate::check::body::{Body, Closure, Known, Step};
use crate::ir::{Bound, Ty, Var};
use crate::syntax::Block;
use crate::words::StdTrait;
use std::rc::Rc;

/// What `break` and `continue` mean in a block that is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jumps {
    /// What they mean where the block is written.
    Inherited,
    /// The block is the body or the condition of the innermost loop.
    Own,
    Refused,
}

impl Body<'_> {
    pub fn new_block(&mut self, closure: Closure) -> Var {
        self.new_known(Ty::Unknown, Known::Block(Rc::new(closure)))
    }

    pub fn make_lambda(&mut self) -> Step {
        let code = self.pop()?;
        self.expect_blocks(&[code], 0)?;
        let Known::Block(closure) = self.known(code) else {
            self.push(code);
            return Ok(());
        };
        let lambda = self.new_block(Closure { is_lambda: true, ..Closure::clone(closure) });
        self.vars[lambda.0 as usize].span = self.info(code).span;
        self.push(lambda);
        Ok(())
    }

    /// Makes sure that the operands from `first` on are blocks.
    pub(super) fn expect_blocks(&mut self, args: &[Var], first: usize) -> Step {
        for var in args[first..]
            .iter()
            .copied()
            .rev()
            .filter(|var| !matches!(self.known[var.0 as usize], Known::Block(_)))
            .collect::<Vec<_>>()
        {
            let ty = if self.is_unmade(var) { Ty::Unknown } else { self.head_of(var, None)? };
            let bound = Bound::from(StdTrait::Callable);
            match ty {
                _ if self.checker.program.is_code(&ty) => {}
                Ty::Param(index) if self.solver().bound_of(index, bound.id).is_some() => {
                    return Err(self.needs_types());
                }
                _ => {
                    let message = format!(
                        "`{}` needs a block, but found `{}`",
                        self.subject_name(),
                        self.value_text(var)
                    );
                    let mut error = self.operand_error(message, args, var);
                    if ty.has_any() {
                        error = error
                            .with_hint("a block from the open stack can only be run by `eval`");
                    } else if self.subject_name() == "if" {
                        error = error.or_hint(Some(IF_HINT));
                    }
                    return Err(
                        self.fault(error, &[if ty.args().is_empty() { ty } else { Ty::Unknown }])
                    );
                }
            }
        }
        Ok(())
    }

    /// Runs a value that `expect_blocks` has accepted.
    pub(super) fn run_block(&mut self, code: Var, jumps: Jumps) -> Step {
        if let Known::Block(closure) = self.known(code).clone() {
            let is_elsewhere = closure.is_lambda || closure.origin != closure.block.span;
            self.run_closure(&closure, jumps, is_elsewhere, 0);
            return Ok(());
        }
        self.run_stored(code)
    }

    /// `choice` tells apart the blocks that one word may run.
    pub(super) fn run_closure(
        &mut self,
        closure: &Closure,
        jumps: Jumps,
        is_elsewhere: bool,
        choice: usize,
    ) {
        let mut env = closure.env.clone();
        env.loop_depth = match jumps {
            _ if closure.is_lambda => None,
            Jumps::Inherited => env.loop_depth,
            Jumps::Own => Some(self.frames.len()),
            Jumps::Refused => None,
        };
        let outer = (std::mem::replace(&mut self.env, env), std::mem::take(&mut self.top_level));
        let (frames, sites) = (self.frames.len(), self.run_sites.len());
        if jumps == Jumps::Refused {
            self.frames.push(None);
        }
        self.run_sites.extend(is_elsewhere.then_some(self.here.span));
        self.name_slots(&closure.block);
        self.run_nodes(&closure.block.nodes, self.here.key.at(closure.origin).with(choice));
        self.frames.truncate(frames);
        self.run_sites.truncate(sites);
        (self.env, self.top_level) = outer;
    }

    /// A comment after `{` that has a name for each value on the stack names them in the Rust.
    pub fn name_slots(&mut self, block: &Block) {
        if block.slot_names.len() == self.stack.slots.len() {
            for (slot, name) in self.stack.slots.iter().zip(&block.slot_names) {
                self.vars[slot.var.0 as usize].name.get_or_insert_with(|| name.clone());
            }
        }
    }
}
