//! Blocks, their exits, and the registers that their statements write.

use super::Compiler;
use crate::interpret::code::{Bank, Instr, Jump, Reg};
use crate::ir::{Block, Exit, Op, Stmt, Var};
use std::rc::Rc;

/// Where the values of an exit go.
#[derive(Clone)]
pub(super) struct Sink {
    pub regs: Rc<[Reg]>,
    pub then: Then,
}

#[derive(Clone, Copy)]
pub(super) enum Then {
    GoOn,
    Jump(Jump),
    Return,
}

impl Sink {
    pub fn new(regs: &[Reg], then: Then) -> Sink {
        Sink { regs: regs.into(), then }
    }
}

pub(super) struct LoopTargets {
    pub on_break: Sink,
    pub on_continue: Sink,
}

/// How many of an exit's values may be written in their place at once.
const MOST_DESTINATIONS: usize = 16;

impl<'a> Compiler<'a> {
    /// `given` are the values that the block's statement has defined for it.
    pub(super) fn block(&mut self, block: &'a Block, given: &[Var], on_yield: &Sink) {
        let sink = match (&block.exit, &self.innermost_loop) {
            (Exit::Break(_), Some(targets)) => &targets.on_break,
            (Exit::Continue(_), Some(targets)) => &targets.on_continue,
            (Exit::Return(_), _) => &self.on_return,
            _ => on_yield,
        };
        let sink = sink.clone();
        if matches!(block.exit, Exit::Break(_) | Exit::Return(_) | Exit::Never) {
            self.listing.mark_exit();
        }
        let (outer, outer_stmt) = (self.registers.enter(given), self.stmt);
        self.release(self.liveness.start(block), true, &|_| true);
        self.fused.clear();
        for stmt in &block.stmts {
            if stmt
                .results
                .first()
                .is_some_and(|it| self.is_fused.get(it.0 as usize) == Some(&true))
            {
                self.fused.push(stmt);
            } else {
                self.statement(stmt, block.exit.values(), &sink.regs);
            }
        }
        self.exit(block, &sink);
        self.registers.leave(outer);
        self.stmt = outer_stmt;
    }

    /// The block's exit wants the values `leaving` in the registers `wanted`.
    fn statement(&mut self, stmt: &'a Stmt, leaving: &[Var], wanted: &[Reg]) {
        self.stmt = Some(stmt);
        let mut are_local = vec![true; stmt.results.len()];
        if !self.call(stmt) {
            let results = self.results(stmt, leaving, wanted, &mut are_local);
            match &stmt.op {
                Op::If(blocks) => self.branch(stmt.args[0], blocks, &results),
                Op::Match(arms) => self.arms(stmt.args[0], arms, &results),
                Op::Loop(inner) => self.repeat(stmt, inner, &results),
                Op::Stage(stage) => self.stage(stmt, stage, results[0]),
                _ => self.operation(stmt, &results),
            }
        }
        let after = self.liveness.after(stmt);
        if stmt.op.is_branch() {
            // Its blocks have cleared what ended in them.
            self.release(after, false, &|_| true);
        }
        stmt.results.iter().zip(are_local).for_each(|(&var, it)| self.registers.hold(var, it));
        let repeats = matches!(stmt.op, Op::Loop(_) | Op::Stage(_));
        let fused = std::mem::take(&mut self.fused);
        let reads = |var| fused.iter().chain([&stmt]).any(|it| it.args.contains(&var));
        self.release(after, true, &|var| repeats || reads(var) || stmt.results.contains(&var));
    }

    /// Chooses the registers for a statement's results so that few moves are needed.
    fn results(
        &mut self,
        stmt: &Stmt,
        leaving: &[Var],
        wanted: &[Reg],
        are_local: &mut [bool],
    ) -> Vec<Reg> {
        // The others write a result before they have read all that they need.
        let coalesces =
            self.optimises && !matches!(stmt.op, Op::Stage(_) | Op::Unpack | Op::MakeArray);
        let mut regs = Vec::new();
        for (&result, is_local) in stmt.results.iter().zip(&mut *are_local) {
            let index = leaving.iter().take(MOST_DESTINATIONS).position(|&it| it == result);
            let reg = index.map(|it| wanted[it]).filter(|it| it.bank() == self.bank(result));
            let reg = reg.filter(|&reg| {
                coalesces && self.registers.occupant(reg).is_none_or(|it| self.gives_way(it, stmt))
            });
            *is_local = reg.is_none();
            regs.push(reg);
        }
        // What is changed stays in its register.
        if let (Some(&first), Some(&result)) = (stmt.args.first(), stmt.results.first()) {
            let is_simple = coalesces && stmt.op.blocks().is_empty() && !are_local.contains(&false);
            let stays =
                is_simple && self.bank(first) == self.bank(result) && self.gives_way(first, stmt);
            if let Some((reg, is_local)) = stays.then(|| self.handed_over(first)).flatten() {
                (regs[0], are_local[0]) = (Some(reg), is_local);
            }
        }
        let choices = stmt.results.iter().zip(regs);
        let regs = Vec::from_iter(
            choices
                .map(|(&var, reg)| reg.unwrap_or_else(|| self.registers.allocate(self.bank(var)))),
        );
        self.registers.bind(&stmt.results, &regs);
        regs
    }

    fn handed_over(&mut self, var: Var) -> Option<(Reg, bool)> {
        (self.bank(var) == Bank::Values).then(|| self.registers.hand_over(var))?
    }

    /// Whether a statement's result may overwrite this value.
    fn gives_way(&self, var: Var, stmt: &Stmt) -> bool {
        // A word that works in place writes its first operand before it reads the others.
        let is_read_late = self.bank(var) == Bank::Values
            && stmt.op.blocks().is_empty()
            && stmt.args.iter().skip(1).any(|&arg| arg == var);
        !is_read_late && !self.liveness.is_live(var, self.liveness.after(stmt))
    }

    fn exit(&mut self, block: &Block, sink: &Sink) {
        if matches!(block.exit, Exit::Never) {
            return self.emit(Instr::Unreachable);
        }
        let values = self.consume(block.exit.values(), self.liveness.end(block));
        self.assign_at_once(&sink.regs, values);
        match sink.then {
            Then::GoOn => {}
            Then::Jump(jump) => self.emit(Instr::Jump(jump)),
            Then::Return => {
                // What the loops around it go through would else stay shared.
                self.clear(&self.sources.clone());
                self.emit(Instr::Return);
            }
        }
    }

    fn branch(&mut self, condition: Var, blocks: &'a [Block; 2], results: &[Reg]) {
        let (otherwise, end) = (self.label(), self.label());
        let sink = Sink::new(results, Then::Jump(end));
        self.jump_if(condition, false, otherwise);
        self.block(&blocks[0], &[], &sink);
        self.listing.place(otherwise);
        self.block(&blocks[1], &[], &sink);
        self.listing.place(end);
    }
}
