//! Turns a function that calls itself in tail position into a loop.
//!
//! A jump reaches only the innermost loop. So a tail call inside one of the function's own loops
//! first moves behind that loop, which hands it the arguments.

mod relay;

use super::jumps::{each_branch, each_jump};
use crate::collections::HashMap;
use crate::ir::{Block, Exit, FnId, Function, Loop, Op, Source, Stmt, Ty, Var};
use relay::Relay;

pub(super) fn run(&id: &FnId, function: &mut Function, body: &mut Block) {
    let mut pass = Tails { id, function };
    let returned = body.exit.values().to_vec();
    let at_the_end =
        matches!(body.exit, Exit::Yield(_)) && pass.expose(body, &returned, &returned, Exit::Break);
    if !(pass.expose_returns(body) | at_the_end) {
        return;
    }
    if let Exit::Yield(_) = body.exit {
        body.exit = Exit::Break(returned);
    }
    each_branch(body, &mut |block| {
        let returned = block.exit.values().to_vec();
        let leaves = matches!(block.exit, Exit::Break(_) | Exit::Return(_));
        if let Some(call) = leaves.then(|| pass.take_tail_call(block, &returned)).flatten() {
            block.exit = Exit::Continue(call.args);
        }
    });
    let carried = function.params.clone();
    function.params = carried.iter().map(|&param| function.add_like(param)).collect();
    let span = function.span;
    let passes = std::mem::replace(body, Block::new(Vec::new(), Exit::Never));
    let op =
        Op::Loop(Box::new(Loop { source: Source::Forever, item: None, carried, body: passes }));
    let mut stmt = Stmt::new(op, function.params.clone(), Vec::new(), span);
    if stmt.may_finish() {
        let outputs = function.outputs.clone();
        stmt.results = outputs.into_iter().map(|ty| function.add_var(ty, span)).collect();
        body.exit = Exit::Yield(stmt.results.clone());
    }
    body.stmts.push(stmt);
}

struct Tails<'a> {
    id: FnId,
    function: &'a mut Function,
}

/// `vars`, with each of a statement's results replaced by what one way out of it gives for that.
fn on_the_way_out(vars: &[Var], results: &[Var], given: &[Var]) -> Vec<Var> {
    let given: HashMap<&Var, &Var> = results.iter().zip(given).collect();
    vars.iter().map(|var| **given.get(var).unwrap_or(&var)).collect()
}

impl Tails<'_> {
    /// The block hands on `passed`, and then the function does no more than return `returned`.
    ///
    /// If the block has a tail call, every path through it now ends in an `exit`, and each such call
    /// stands directly before one. If not, it is left as it was.
    fn expose(
        &mut self,
        block: &mut Block,
        passed: &[Var],
        returned: &[Var],
        exit: fn(Vec<Var>) -> Exit,
    ) -> bool {
        if let Some(call) = self.take_tail_call(block, returned) {
            block.stmts.push(call);
            block.exit = exit(passed.to_vec());
            return true;
        }
        let moved = block.stmts.last_mut().and_then(|last| self.move_out_of_loop(last, returned));
        block.stmts.extend(moved);
        let Some(last) = block.stmts.last_mut().filter(|last| last.op.is_branch()) else {
            return false;
        };
        let (mut found, mut others) = (false, Vec::new());
        for branch in last.op.blocks_mut() {
            let Exit::Yield(yielded) = &branch.exit else { continue };
            let [passed, returned] =
                [passed, returned].map(|vars| on_the_way_out(vars, &last.results, yielded));
            if self.expose(branch, &passed, &returned, exit) {
                found = true;
            } else {
                others.push((branch, passed));
            }
        }
        if found {
            others.into_iter().for_each(|(branch, passed)| branch.exit = exit(passed));
            last.results.clear();
            block.exit = Exit::Never;
        }
        found
    }

    /// Brings each tail call that leads to a `Return` directly before one that is in none of the block's
    /// loops. Says whether there is any.
    fn expose_returns(&mut self, block: &mut Block) -> bool {
        let returned = block.exit.values().to_vec();
        let mut found = matches!(block.exit, Exit::Return(_))
            && self.expose(block, &returned, &returned, Exit::Return);
        for mut stmt in std::mem::take(&mut block.stmts) {
            let inside = stmt
                .op
                .blocks_mut()
                .into_iter()
                .fold(false, |any, it| self.expose_returns(it) | any);
            let after = inside.then(|| self.return_after_loop(&mut stmt)).flatten();
            block.stmts.extend([stmt].into_iter().chain(after));
            found |= inside;
        }
        found
    }

    /// Like `move_out_of_loop`, for the calls before a `Return`.
    fn return_after_loop(&mut self, stmt: &mut Stmt) -> Option<Stmt> {
        let could_finish = stmt.may_finish();
        let Op::Loop(inner) = &mut stmt.op else { return None };
        let relay = Relay::new(self.function, inner, &stmt.results, stmt.span);
        let mut last_call = None;
        each_branch(&mut inner.body, &mut |block| {
            let returned = block.exit.values().to_vec();
            let returns = matches!(block.exit, Exit::Return(_));
            let call = returns.then(|| self.take_tail_call(block, &returned)).flatten();
            if call.is_some() {
                block.exit = Exit::Break(Vec::new());
            }
            relay.send(self.function, block, call.as_ref());
            last_call = call.or(last_call.take());
        });
        Some(relay.receive_and_return(self.function, stmt, last_call?, could_finish))
    }

    fn take_tail_call(&self, block: &mut Block, returned: &[Var]) -> Option<Stmt> {
        block.stmts.pop_if(|last| self.is_own_call(last) && last.results == returned)
    }

    /// If the statement is a loop with tail calls, it now gives their arguments instead. The result is
    /// the `Match` that has to follow it, which makes the call and has the loop's former results.
    fn move_out_of_loop(&mut self, stmt: &mut Stmt, returned: &[Var]) -> Option<Stmt> {
        let Op::Loop(inner) = &mut stmt.op else { return None };
        let returned_at = |block: &Block| match &block.exit {
            Exit::Break(values) => Some(on_the_way_out(returned, &stmt.results, values)),
            _ => None,
        };
        let mut found = false;
        each_jump(&mut inner.body, &mut |block| {
            let passed = block.exit.values().to_vec();
            found |=
                returned_at(block).is_some_and(|it| self.expose(block, &passed, &it, Exit::Break));
        });
        if !found {
            return None;
        }
        let relay = Relay::new(self.function, inner, &stmt.results, stmt.span);
        let mut last_call = None;
        each_jump(&mut inner.body, &mut |block| {
            let call = returned_at(block).and_then(|it| self.take_tail_call(block, &it));
            relay.send(self.function, block, call.as_ref());
            last_call = call.or(last_call.take());
        });
        Some(relay.receive(self.function, stmt, last_call?, returned))
    }

    fn is_own_call(&self, stmt: &Stmt) -> bool {
        let are_own = |types: &[Ty]| (0..).zip(types).all(|(index, ty)| *ty == Ty::Param(index));
        matches!(&stmt.op, Op::Call(callee, types) if *callee == self.id && are_own(types))
    }
}
