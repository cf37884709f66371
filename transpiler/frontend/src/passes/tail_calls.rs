//! Turns a function that calls itself in tail position into a loop.

use super::jumps::never_finishes;
use crate::collections::HashMap;
use crate::ir::{Block, Exit, FnId, Function, Loop, Op, Program, Source, Stmt, Ty, Var};

pub(super) fn run(program: &Program, id: FnId, function: &mut Function, body: &mut Block) {
    let returned = body.exit.values().to_vec();
    if !(Tails { program, id, function }).redirect(body, &returned) {
        return;
    }
    let carried = function.params.clone();
    for param in &mut function.params {
        function.vars.push(function.vars[param.0 as usize].clone());
        *param = Var(function.vars.len() as u32 - 1);
    }
    let span = function.span;
    let passes = std::mem::replace(body, Block { stmts: Vec::new(), exit: Exit::Never });
    let op =
        Op::Loop(Box::new(Loop { source: Source::Forever, item: None, carried, body: passes }));
    let mut stmt = Stmt { op, args: function.params.clone(), results: Vec::new(), span };
    if !never_finishes(&mut stmt) {
        let outputs = function.outputs.clone();
        stmt.results = outputs.into_iter().map(|ty| function.add_var(ty, span)).collect();
        body.exit = Exit::Yield(stmt.results.clone());
    }
    body.stmts.push(stmt);
}

struct Tails<'a> {
    program: &'a Program,
    id: FnId,
    function: &'a Function,
}

impl Tails<'_> {
    /// `returned` is what the function returns once the block yields. If the block has a tail call,
    /// every path through it now ends in `Continue` or `Break`; if not, it is left as it was.
    fn redirect(&self, block: &mut Block, returned: &[Var]) -> bool {
        let (Exit::Yield(_), Some(last)) = (&block.exit, block.stmts.last_mut()) else {
            return false;
        };
        if self.is_own_call(last) && last.results == returned {
            block.exit = Exit::Continue(std::mem::take(&mut last.args));
            block.stmts.pop();
            return true;
        }
        if !last.op.is_branch() {
            return false;
        }
        let mut found = false;
        let mut others = Vec::new();
        for branch in last.op.blocks_mut() {
            let Exit::Yield(yielded) = &branch.exit else { continue };
            let yielded: HashMap<&Var, &Var> = last.results.iter().zip(yielded).collect();
            let returned: Vec<Var> =
                returned.iter().map(|var| **yielded.get(var).unwrap_or(&var)).collect();
            if self.redirect(branch, &returned) {
                found = true;
            } else {
                others.push((branch, returned));
            }
        }
        if found {
            others.into_iter().for_each(|(branch, returned)| branch.exit = Exit::Break(returned));
            last.results.clear();
            block.exit = Exit::Never;
        }
        found
    }

    fn is_own_call(&self, stmt: &Stmt) -> bool {
        let are_own = |types: &[Ty]| (0..).zip(types).all(|(index, ty)| *ty == Ty::Param(index));
        match (&stmt.op, stmt.args.first()) {
            (Op::Call(callee, types), _) => *callee == self.id && are_own(types),
            (Op::Word(word), Some(&receiver)) => word.owner().is_some_and(|owner| {
                let found = self.program.find_impl(owner.into(), self.function.ty(receiver));
                found.is_some_and(|(found, types)| {
                    let mut methods = owner.methods().zip(&found.methods);
                    are_own(&types) && methods.any(|method| method == (*word, &Some(self.id)))
                })
            }),
            _ => false,
        }
    }
}
