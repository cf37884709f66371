//! Blocks, their exits, and `if` as jumps.

use super::Compiler;
use crate::collections::HashSet;
use crate::interpret::code::{Arg, Instr, Label, Operand, Outcomes, Reg};
use crate::ir::{Block, Exit, Op, Stmt, Var};

/// Where a block's `Yield` goes.
#[derive(Clone)]
pub(super) enum Sink {
    Return,
    /// Into these registers, and then to the label, or straight on.
    Assign(Vec<Reg>, Option<Label>),
}

#[derive(Clone)]
pub(super) struct LoopTargets {
    pub on_break: Sink,
    pub on_continue: Sink,
    /// The values in the registers of `on_continue`.
    pub carried: Vec<Var>,
}

/// How many of an exit's values may be written in their place at once.
const MOST_DESTINATIONS: usize = 16;

pub(super) const FALSE: Operand = Operand::Small(0);

impl Compiler<'_> {
    /// `given` are the values that the block's statement has defined for it.
    pub(super) fn block(&mut self, block: &Block, given: &[Var], sink: &Sink) {
        let outer = self.registers.enter(given);
        self.release(self.liveness.start(block), true, |_| true);
        let mut stmts = block.stmts.iter().peekable();
        let mut has_left = false;
        // Blocks inside this one have exits of their own, which may want the same registers.
        let plain_tail =
            block.stmts.iter().rev().take_while(|it| it.op.blocks().is_empty()).count();
        while let Some(first) = stmts.next() {
            // A comparison that only decides the next branch is one instruction with it.
            let branch = stmts.next_if(|next| self.only_decides(first, next));
            let stmt = branch.unwrap_or(first);
            self.span = stmt.span;
            let is_in_tail = stmts.len() < plain_tail;
            let destination = is_in_tail.then(|| self.destination(stmt, block, sink)).flatten();
            let results =
                destination.map_or_else(|| self.define_each(&stmt.results), |it| vec![it]);
            let branches = stmt.op.is_branch();
            if branches {
                // The last branch of a function returns from each of its blocks.
                has_left = stmts.peek().is_none()
                    && matches!(sink, Sink::Return)
                    && matches!(&block.exit, Exit::Yield(values) if *values == stmt.results);
                let end = self.new_label();
                let sink = if has_left { Sink::Return } else { Sink::Assign(results, Some(end)) };
                match &stmt.op {
                    Op::If(blocks) => self.branch(stmt, branch.and(Some(first)), blocks, &sink),
                    Op::Match(arms) => self.arms(stmt.args[0], arms, &sink),
                    _ => {}
                }
                self.place(end);
            } else {
                match &stmt.op {
                    Op::Loop(inner) => self.repeat(stmt, inner, results),
                    Op::Stage(stage) => self.stage(stmt, stage, results[0]),
                    _ => self.operation(stmt, &results),
                }
            }
            let after = self.liveness.after(stmt);
            if branches {
                // Its blocks have cleared what ended in them.
                self.release(after, false, |_| true);
            }
            self.registers.hold(&stmt.results, destination.is_none());
            let repeats = matches!(stmt.op, Op::Loop(_) | Op::Stage(_));
            let mentions = |var| stmt.args.contains(&var) || stmt.results.contains(&var);
            self.release(after, true, |var| repeats || mentions(var));
        }
        if !has_left {
            self.exit(block, sink);
        }
        self.registers.leave(outer);
    }

    /// The register that the block's exit wants a simple statement's one result in, if it is free.
    /// Writing it there saves an instruction in each pass of most loops.
    fn destination(&mut self, stmt: &Stmt, block: &Block, sink: &Sink) -> Option<Reg> {
        let (Op::Word(_) | Op::Call(..), &[result]) = (&stmt.op, &stmt.results[..]) else {
            return None;
        };
        let index =
            block.exit.values().iter().take(MOST_DESTINATIONS).position(|&it| it == result)?;
        let (sink, previous) = match (&block.exit, &self.innermost_loop) {
            (Exit::Yield(_), _) => (sink, None),
            (Exit::Continue(_), Some(inner)) => (&inner.on_continue, Some(inner.carried[index])),
            _ => return None,
        };
        // A word that works in place writes its first operand before it reads the others.
        let is_needed = |var: Var| {
            stmt.args.iter().skip(1).any(|&arg| arg == var)
                || self.liveness.is_live(var, self.liveness.after(stmt))
        };
        let Sink::Assign(regs, _) = sink else { return None };
        let reg = Some(regs[index]).filter(|_| !previous.is_some_and(is_needed))?;
        self.define_at(result, reg, previous);
        Some(reg)
    }

    fn exit(&mut self, block: &Block, sink: &Sink) {
        let sink = match (&block.exit, self.innermost_loop.clone()) {
            (Exit::Yield(_) | Exit::Test(_), _) => sink.clone(),
            (Exit::Return(_), _) => Sink::Return,
            (Exit::Break(_), Some(targets)) => targets.on_break,
            (Exit::Continue(_), Some(targets)) => targets.on_continue,
            _ => return,
        };
        let values = self.consume(block.exit.values(), self.liveness.end(block));
        match sink {
            Sink::Return => {
                if matches!(block.exit, Exit::Return(_)) {
                    self.let_go_of_sources();
                }
                self.emit(Instr::Return(values));
            }
            Sink::Assign(regs, label) => {
                self.assign_at_once(&regs, values);
                label.into_iter().for_each(|label| self.emit(Instr::Jump(label)));
            }
        }
    }

    /// What the loops around a `Return` go through would else stay shared.
    fn let_go_of_sources(&mut self) {
        for source in self.sources.clone() {
            self.emit(Instr::Clear(source));
        }
    }

    /// Assigns as if every value were read before any register is written.
    pub(super) fn assign_at_once(&mut self, regs: &[Reg], values: Box<[Arg]>) {
        let source = |value: Arg| match value {
            Arg::Copy(reg) | Arg::Move(reg) => Some(reg),
            Arg::Literal(_) => None,
        };
        let stays = |&(reg, value): &(Reg, Arg)| source(value) == Some(reg);
        let (staying, moves): (Vec<_>, Vec<_>) = regs.iter().copied().zip(values).partition(stays);
        let staying: HashSet<Reg> = staying.into_iter().map(|(reg, _)| reg).collect();
        let sources: HashSet<Reg> = moves.iter().filter_map(|&(_, value)| source(value)).collect();
        let mut delayed = Vec::new();
        for (reg, value) in moves {
            let value = source(value).filter(|it| staying.contains(it)).map_or(value, Arg::Copy);
            if sources.contains(&reg) {
                let spare = self.registers.scratch();
                self.emit(Instr::Assign(spare, value));
                delayed.push(Instr::Assign(reg, Arg::Move(spare)));
            } else {
                self.emit(Instr::Assign(reg, value));
            }
        }
        delayed.into_iter().for_each(|instr| self.emit(instr));
    }

    fn only_decides(&self, test: &Stmt, branch: &Stmt) -> bool {
        matches!(branch.op, Op::If(_))
            && test.results == branch.args
            && self.liveness.use_count(branch.args[0]) == 1
            && self.signed_comparison(test).is_some()
    }

    fn branch(&mut self, stmt: &Stmt, test: Option<&Stmt>, blocks: &[Block; 2], sink: &Sink) {
        let otherwise = self.new_label();
        let jump = match test.and_then(|test| Some((test, self.signed_comparison(test)?))) {
            Some((Stmt { args, .. }, outcomes)) => {
                let (left, right) = (self.reg(args[0]), self.operand(args[1]));
                Instr::JumpIf(left, right, outcomes.others(), otherwise)
            }
            None => Instr::JumpIf(self.reg(stmt.args[0]), FALSE, Outcomes::EQUAL, otherwise),
        };
        self.emit(jump);
        self.block(&blocks[0], &[], sink);
        self.place(otherwise);
        self.block(&blocks[1], &[], sink);
    }
}
