//! Blocks, branches and loops as jumps.

use super::super::code::{Arg, Instr, Label, Operand, Operation, Outcomes, Reg};
use super::super::scalar;
use super::super::value::Value;
use super::Compiler;
use crate::ir::{
    Arm, Block, Exit, IntTy, Loop, Op, Pattern, Source, Stage, StageKind, Stmt, Ty, Var,
};
use crate::words::Word;

/// Where a block's `Yield` goes.
#[derive(Clone)]
pub(super) enum Sink {
    Return,
    /// Into these registers, and then to the label, or straight on.
    Assign(Vec<Reg>, Option<Label>),
}

#[derive(Clone)]
pub(super) struct LoopTargets {
    on_break: Sink,
    on_continue: Sink,
}

const FALSE: Operand = Operand::Small(0);

impl Compiler<'_> {
    /// `given` are the values that the block's statement has defined for it.
    pub(super) fn block(&mut self, block: &Block, given: &[Var], sink: &Sink) {
        let outer = self.registers.enter(given);
        self.release(self.liveness.start(block), true, |_| true);
        let mut stmts = block.stmts.iter().peekable();
        let mut has_left = false;
        while let Some(first) = stmts.next() {
            // A comparison that only decides the next branch is one instruction with it.
            let branch = stmts.next_if(|next| self.only_decides(first, next));
            let stmt = branch.unwrap_or(first);
            self.span = stmt.span;
            let results = self.define_each(&stmt.results);
            let branches = matches!(stmt.op, Op::If(_) | Op::Match(_));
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
            self.registers.hold(&stmt.results);
            let repeats = matches!(stmt.op, Op::Loop(_) | Op::Stage(_));
            let mentions = |var| stmt.args.contains(&var) || stmt.results.contains(&var);
            self.release(after, true, |var| repeats || mentions(var));
        }
        if !has_left {
            self.exit(block, sink);
        }
        self.registers.leave(outer);
    }

    fn exit(&mut self, block: &Block, sink: &Sink) {
        let sink = match (&block.exit, self.innermost_loop.clone()) {
            (Exit::Yield(_), _) => sink.clone(),
            (Exit::Break(_), Some(targets)) => targets.on_break,
            (Exit::Continue(_), Some(targets)) => targets.on_continue,
            _ => return,
        };
        let values = self.consume(block.exit.values(), self.liveness.end(block));
        match sink {
            Sink::Return => self.emit(Instr::Return(values)),
            Sink::Assign(regs, label) => {
                self.assign_at_once(&regs, values);
                label.into_iter().for_each(|label| self.emit(Instr::Jump(label)));
            }
        }
    }

    /// Assigns as if every value were read before any register is written.
    fn assign_at_once(&mut self, regs: &[Reg], values: Box<[Arg]>) {
        let source = |value: Arg| match value {
            Arg::Copy(reg) | Arg::Move(reg) => Some(reg),
            Arg::Literal(_) => None,
        };
        let sources: std::collections::HashSet<Reg> =
            values.iter().filter_map(|&value| source(value)).collect();
        let mut delayed = Vec::new();
        for (&reg, value) in regs.iter().zip(values) {
            if !sources.contains(&reg) {
                self.emit(Instr::Assign(reg, value));
            } else if source(value) != Some(reg) || sources.len() < regs.len() {
                let spare = self.registers.scratch();
                self.emit(Instr::Assign(spare, value));
                delayed.push(Instr::Assign(reg, Arg::Move(spare)));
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

    fn arms(&mut self, subject: Var, arms: &[Arm], sink: &Sink) {
        for arm in arms {
            let next = self.new_label();
            let (reg, mut bound) = (self.reg(subject), Vec::new());
            let mut bindings = Vec::new();
            let mut parts = Vec::new();
            self.test(reg, &self.ty(subject), &arm.pattern, next, &mut bindings, &mut parts);
            let mut regs = Vec::new();
            for (var, path) in bindings {
                let reg = self.define(var);
                self.emit(path.read_into(reg));
                bound.push(var);
                regs.push(reg);
            }
            parts.iter().for_each(|&part| self.emit(Instr::Clear(part)));
            self.block(&arm.body, &bound, sink);
            self.place(next);
            parts.iter().for_each(|&part| self.emit(Instr::Clear(part)));
            self.registers.free(regs.into_iter().chain(parts));
        }
    }

    /// Jumps to `misfit` unless the value fits. Notes where each binding is, and which registers
    /// hold parts of the value.
    fn test(
        &mut self,
        value: Reg,
        ty: &Ty,
        pattern: &Pattern,
        misfit: Label,
        bindings: &mut Vec<(Var, Path)>,
        parts: &mut Vec<Reg>,
    ) {
        match pattern {
            Pattern::Wildcard => {}
            Pattern::Bind(var) => bindings.push((*var, Path::Whole(value))),
            Pattern::Literal(literal) => {
                let literal = Value::from_literal(self.program, literal, ty);
                let (literal, reg) = (self.constant(literal), self.registers.scratch());
                if matches!(ty, Ty::Int(_) | Ty::Bool | Ty::Char) {
                    self.emit(Instr::Assign(reg, literal));
                    let differs = Outcomes::EQUAL.others();
                    return self.emit(Instr::JumpIf(value, Operand::Reg(reg), differs, misfit));
                }
                let args = Box::new([Arg::Copy(value), literal]);
                self.apply(Operation::Word(Word::Eq), args, &[reg], [ty.clone()]);
                self.emit(Instr::JumpIf(reg, FALSE, Outcomes::EQUAL, misfit));
            }
            Pattern::Variant(variant, fields) => {
                self.emit(Instr::JumpUnlessTag(value, self.tag(ty, *variant), misfit));
                let types = self.program.field_types(ty, *variant);
                for (index, (field, ty)) in (0..).zip(fields.iter().zip(&types)) {
                    match field {
                        Pattern::Wildcard => {}
                        Pattern::Bind(var) => bindings.push((*var, Path::Field(value, index))),
                        _ => {
                            let part = self.registers.allocate();
                            parts.push(part);
                            self.emit(Instr::Field(part, value, index));
                            self.test(part, ty, field, misfit, bindings, parts);
                        }
                    }
                }
            }
        }
    }

    fn repeat(&mut self, stmt: &Stmt, inner: &Loop, results: Vec<Reg>) {
        let mut values = self.consume(&stmt.args, self.liveness.after_operands(stmt)).into_vec();
        let initial = values.split_off(inner.source.operand_count());
        let item = inner.item.map(|item| self.define(item));
        let carried = self.define_each(&inner.carried);
        let [source, cursor] = [(); 2].map(|()| self.registers.allocate());
        let counter = item.unwrap_or(cursor);
        let holders = if inner.source == Source::Range { [counter, source] } else { [source; 2] };
        let holders = holders.iter().zip(values).chain(carried.iter().zip(initial));
        holders.for_each(|(&reg, value)| self.emit(Instr::Assign(reg, value)));

        let [pass, next, done, end] = [(); 4].map(|()| self.new_label());
        match inner.source {
            Source::Forever => self.place(next),
            Source::Range if self.ty(stmt.args[0]) == Ty::Int(IntTy::U64) => {
                let is_empty = self.registers.scratch();
                let greater = scalar::unsigned_greater;
                self.emit(Instr::Binary(is_empty, counter, Operand::Reg(source), greater));
                self.emit(Instr::JumpIf(is_empty, FALSE, Outcomes::GREATER, done));
            }
            Source::Range => {
                self.emit(Instr::JumpIf(counter, Operand::Reg(source), Outcomes::GREATER, done));
            }
            Source::Items | Source::ItemsReversed => {
                let step = if inner.source == Source::Items { 1 } else { -1 };
                self.start_items(stmt.args[0], source, cursor, step);
                self.place(next);
                self.emit(Instr::NextItem { item: counter, array: source, cursor, step, done });
            }
        }
        self.place(pass);
        let on_break = Sink::Assign(results.clone(), Some(end));
        let on_continue = Sink::Assign(carried.clone(), Some(next));
        let outer = self.innermost_loop.replace(LoopTargets { on_break, on_continue });
        let given: Vec<Var> = inner.carried.iter().copied().chain(inner.item).collect();
        self.block(&inner.body, &given, &Sink::Return);
        self.innermost_loop = outer;
        if inner.source == Source::Range {
            self.place(next);
            self.emit(Instr::Count(counter, source, pass));
        }
        self.place(done);
        if inner.source != Source::Forever {
            self.assign_at_once(&results, carried.iter().copied().map(Arg::Move).collect());
        }
        self.place(end);
        self.emit(Instr::Clear(source));
        self.registers.free(carried.into_iter().chain(item).chain([source, cursor]));
    }

    /// Makes the array or string in `source` an array, and puts the cursor on its first item.
    fn start_items(&mut self, var: Var, source: Reg, cursor: Reg, step: i8) {
        if self.ty(var) == Ty::Str {
            let args = Box::new([Arg::Move(source)]);
            self.apply(Operation::Word(Word::Chars), args, &[source], [Ty::Str]);
        }
        if step > 0 {
            let zero = self.constant(Value::default());
            self.emit(Instr::Assign(cursor, zero));
        } else {
            self.emit(Instr::Length(cursor, source));
            self.emit(Instr::Sub(cursor, cursor, Operand::Small(1)));
        }
    }

    fn stage(&mut self, stmt: &Stmt, stage: &Stage, result: Reg) {
        let values = self.consume(&stmt.args, self.liveness.after_operands(stmt));
        let items = self.define_each(&stage.items);
        let mut sources = Vec::new();
        for (&var, value) in stmt.args.iter().zip(values) {
            let [array, cursor] = [(); 2].map(|()| self.registers.allocate());
            self.emit(Instr::Assign(array, value));
            self.start_items(var, array, cursor, 1);
            sources.push([array, cursor]);
        }
        let start = self.constant(match stage.kind {
            StageKind::Map | StageKind::Filter => Value::from_iter([]),
            StageKind::Any | StageKind::All => (stage.kind == StageKind::All).into(),
        });
        self.emit(Instr::Assign(result, start));

        let [next, done] = [(); 2].map(|()| self.new_label());
        let [answer, kept] = [(); 2].map(|()| self.registers.allocate());
        self.place(next);
        for (&item, &[array, cursor]) in items.iter().zip(&sources) {
            self.emit(Instr::NextItem { item, array, cursor, step: 1, done });
        }
        if stage.kind == StageKind::Filter {
            self.emit(Instr::Assign(kept, Arg::Copy(items[0])));
        }
        self.block(&stage.body, &stage.items, &Sink::Assign(vec![answer], None));
        match stage.kind {
            StageKind::Map => self.emit(Instr::Push(result, Arg::Move(answer))),
            StageKind::Filter => {
                self.emit(Instr::JumpIf(answer, FALSE, Outcomes::EQUAL, next));
                self.emit(Instr::Push(result, Arg::Move(kept)));
            }
            StageKind::Any | StageKind::All => {
                self.emit(Instr::JumpIf(answer, Operand::Reg(result), Outcomes::EQUAL, next));
                self.emit(Instr::Assign(result, Arg::Copy(answer)));
                self.emit(Instr::Jump(done));
            }
        }
        self.emit(Instr::Jump(next));
        self.place(done);
        sources.iter().for_each(|&[array, _]| self.emit(Instr::Clear(array)));
        self.registers.free(sources.into_iter().flatten().chain(items).chain([answer, kept]));
    }
}

/// Where a pattern finds the value of a binding.
enum Path {
    Whole(Reg),
    Field(Reg, u32),
}

impl Path {
    fn read_into(self, reg: Reg) -> Instr {
        match self {
            Path::Whole(value) => Instr::Assign(reg, Arg::Copy(value)),
            Path::Field(value, index) => Instr::Field(reg, value, index),
        }
    }
}
