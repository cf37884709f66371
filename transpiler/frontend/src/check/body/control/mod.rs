//! The words that run blocks, and the paths through a body that they make.

mod blocks;
mod branches;
mod eval;
mod exhaustive;
mod iteration;
mod join;
mod loop_plan;
mod loops;
mod matching;
mod patterns;
mod stored;

pub(super) use loop_plan::LoopPlan;
pub(super) use loops::Frame;

use super::stack::Stack;
use super::{Body, Step};
use crate::ir::{Block, Exit, Op, Stage, StageKind, Stmt, Ty, Var};

/// An IR block that is being written, apart from the one around it, and the stack at its end.
struct Path {
    stmts: Vec<Stmt>,
    exit: Option<Exit>,
    stack: Stack,
    dead: bool,
}

impl Path {
    /// `exit` is how it ends, unless it has ended already.
    fn into_block(self, exit: Exit) -> Block {
        Block { stmts: self.stmts, exit: self.exit.unwrap_or(exit) }
    }
}

impl Body<'_> {
    fn fork(&self) -> Path {
        Path { stmts: Vec::new(), exit: None, stack: self.stack.clone(), dead: self.dead }
    }

    fn within<T>(&mut self, path: &mut Path, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut switch = |body: &mut Self| {
            std::mem::swap(&mut body.stmts, &mut path.stmts);
            std::mem::swap(&mut body.exit, &mut path.exit);
            std::mem::swap(&mut body.stack, &mut path.stack);
            std::mem::swap(&mut body.dead, &mut path.dead);
        };
        switch(self);
        let result = work(self);
        switch(self);
        result
    }

    /// A new path, after `work`.
    fn follow(&mut self, work: impl FnOnce(&mut Self) -> Step) -> Path {
        let mut path = self.fork();
        self.within(&mut path, |body| {
            let step = work(body);
            body.recover(step);
        });
        path
    }

    /// The value that the next value to be made will be. Those from it on belong to what follows.
    fn next_var(&self) -> Var {
        Var(self.vars.len() as u32)
    }

    /// A run-time error unless the `bool` is true. `message` gives the parts of its text.
    pub(super) fn fail_unless(
        &mut self,
        holds: Var,
        message: impl FnOnce(&mut Self) -> Step<Vec<Var>>,
    ) -> Step {
        let mut failing = self.fork();
        self.within(&mut failing, |body| message(body).map(|parts| body.emit_failure(&parts)))?;
        let passing = Block { stmts: Vec::new(), exit: Exit::Yield(Vec::new()) };
        self.emit(Op::If(Box::new([passing, failing.into_block(Exit::Never)])), &[holds], []);
        Ok(())
    }

    /// A stage whose block is written by the checker, and leaves the stack alone.
    pub(super) fn stage(
        &mut self,
        kind: StageKind,
        arrays: &[Var],
        items: Vec<Var>,
        work: impl FnOnce(&mut Self) -> Step<Var>,
    ) -> Step<Var> {
        let mut path = self.fork();
        let value = self.within(&mut path, work)?;
        Ok(self.emit_stage(
            Stage { kind, items, body: path.into_block(Exit::Yield(vec![value])) },
            arrays,
            self.ty(value),
        ))
    }

    /// `yielded` is the type of what its block gives.
    fn emit_stage(&mut self, stage: Stage, arrays: &[Var], yielded: Ty) -> Var {
        let output = match stage.kind {
            StageKind::Map => Ty::array(yielded),
            StageKind::Filter => Ty::array(self.ty(stage.items[0])),
            StageKind::Any | StageKind::All => Ty::Bool,
        };
        self.emit_one(Op::Stage(Box::new(stage)), arrays, output)
    }
}
