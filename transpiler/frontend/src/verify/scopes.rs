//! Each value is defined once and before its uses, and each block ends in a way that has a target.

use super::{Verdict, describe, require};
use crate::ir::{Block, Exit, Function, Op, Var};

#[derive(Clone, Copy, PartialEq)]
enum State {
    Undefined,
    InScope,
    OutOfScope,
}

/// The ways in which a block may end, besides `Never`.
#[derive(Clone, Copy)]
struct Targets {
    may_yield: bool,
    may_jump: bool,
    may_return: bool,
    may_test: bool,
}

const NOWHERE: Targets =
    Targets { may_yield: false, may_jump: false, may_return: false, may_test: false };

pub(super) fn verify(function: &Function, body: &Block) -> Verdict {
    let mut scopes = Scopes { function, states: vec![State::Undefined; function.vars.len()] };
    scopes.block(body, &function.params, Targets { may_yield: true, may_return: true, ..NOWHERE })
}

struct Scopes<'a> {
    function: &'a Function,
    states: Vec<State>,
}

impl Scopes<'_> {
    fn define(&mut self, vars: &[Var]) -> Verdict {
        vars.iter().try_for_each(|&var| {
            let state = std::mem::replace(&mut self.states[var.0 as usize], State::InScope);
            require(state == State::Undefined, || "a value is defined twice".into())?;
            require(self.function.var(var).literal.is_none(), || "a literal is defined".into())
        })
    }

    fn are_visible(&self, vars: &[Var]) -> bool {
        vars.iter().all(|&var| {
            self.states[var.0 as usize] == State::InScope
                || self.function.var(var).literal.is_some()
        })
    }

    fn block(&mut self, block: &Block, given: &[Var], targets: Targets) -> Verdict {
        self.define(given)?;
        for (index, stmt) in block.stmts.iter().enumerate() {
            let name = || describe(stmt);
            require(self.are_visible(&stmt.args), || {
                format!("{} reads a value that is not in scope", name())
            })?;
            let inner = match stmt.op {
                Op::Loop(_) => {
                    Targets { may_jump: true, may_return: targets.may_return, ..NOWHERE }
                }
                Op::Stage(_) => Targets { may_yield: true, ..NOWHERE },
                _ => Targets { may_yield: true, may_test: false, ..targets },
            };
            for (position, block) in stmt.op.blocks().into_iter().enumerate() {
                let inner = if stmt.op.is_guard(position) {
                    Targets { may_test: true, ..NOWHERE }
                } else {
                    inner
                };
                self.block(block, &stmt.op.given_to(position), inner)?;
            }
            self.define(&stmt.results)?;
            let is_end = index + 1 == block.stmts.len() && matches!(block.exit, Exit::Never);
            require(stmt.may_finish() != is_end, || match is_end {
                true => format!("{} may finish, but its block is said never to", name()),
                false => format!("{} never finishes, but something follows it", name()),
            })?;
        }
        let has_target = match block.exit {
            Exit::Yield(_) => targets.may_yield,
            Exit::Break(_) | Exit::Continue(_) => targets.may_jump,
            Exit::Return(_) => targets.may_return,
            Exit::Test(_) => targets.may_test,
            Exit::Never => !block.stmts.is_empty(),
        };
        require(has_target, || "a block's exit has no target".into())?;
        require(self.are_visible(block.exit.values()), || {
            "an exit reads a value that is not in scope".into()
        })?;
        let own = given.iter().chain(block.stmts.iter().flat_map(|stmt| &stmt.results));
        own.for_each(|var| self.states[var.0 as usize] = State::OutOfScope);
        Ok(())
    }
}
