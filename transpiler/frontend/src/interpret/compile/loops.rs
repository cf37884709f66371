//! Loops and stages as jumps.

use super::Compiler;
use super::control::{FALSE, LoopTargets, Sink};
use crate::interpret::code::{Arg, Instr, Operand, Operation, Outcomes, Reg};
use crate::interpret::scalar;
use crate::interpret::value::Value;
use crate::ir::{IntTy, Loop, Source, Stage, StageKind, Stmt, Ty, Var};

impl Compiler<'_> {
    pub(super) fn repeat(&mut self, stmt: &Stmt, inner: &Loop, results: Vec<Reg>) {
        let mut values = self.consume(&stmt.args, self.liveness.after_operands(stmt)).into_vec();
        let initial = values.split_off(inner.source.operand_count());
        let item = inner.item.map(|item| self.define(item));
        let carried = self.define_each(&inner.carried);
        let [source, cursor, stride] = [(); 3].map(|()| self.registers.allocate());
        let counter = item.unwrap_or(cursor);
        let holders = if inner.source.counts() { [counter, source, stride] } else { [source; 3] };
        let holders = holders.iter().zip(values).chain(carried.iter().zip(initial));
        holders.for_each(|(&reg, value)| self.emit(Instr::Assign(reg, value)));

        let [pass, next, done, end] = [(); 4].map(|()| self.new_label());
        match inner.source {
            Source::Forever => self.place(next),
            Source::Range if self.ty(stmt.args[0]) == Ty::Int(IntTy::U64) => {
                let is_empty = self.registers.scratch();
                let greater = scalar::unsigned_greater;
                self.emit(Instr::Scalar(is_empty, counter, Operand::Reg(source), greater));
                self.emit(Instr::JumpIf(is_empty, FALSE, Outcomes::GREATER, done));
            }
            Source::Range => {
                self.emit(Instr::JumpIf(counter, Operand::Reg(source), Outcomes::GREATER, done));
            }
            Source::Stepped => {
                let (args, types) = (
                    [counter, source, stride].map(Arg::Copy),
                    [0, 2].map(|it| self.ty(stmt.args[it])),
                );
                self.apply(Operation::Steps, args.into(), &[cursor, source], types);
                self.emit(Instr::JumpIf(cursor, FALSE, Outcomes::EQUAL, done));
                self.emit(Instr::Clear(cursor));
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
        let outer = self.innermost_loop.replace(LoopTargets {
            on_break,
            on_continue,
            carried: inner.carried.clone(),
        });
        let given: Vec<Var> = inner.carried.iter().copied().chain(inner.item).collect();
        self.sources.push(source);
        self.block(&inner.body, &given, &Sink::Return);
        self.sources.pop();
        self.innermost_loop = outer;
        if inner.source == Source::Range {
            self.place(next);
            self.emit(Instr::Count(counter, source, pass));
        } else if inner.source == Source::Stepped {
            self.place(next);
            self.emit(Instr::Add(counter, counter, Operand::Reg(stride)));
            self.emit(Instr::Count(cursor, source, pass));
        }
        self.place(done);
        if inner.source != Source::Forever {
            self.assign_at_once(&results, carried.iter().copied().map(Arg::Move).collect());
        }
        self.place(end);
        self.emit(Instr::Clear(source));
        self.registers.free(carried.into_iter().chain(item).chain([source, cursor, stride]));
    }

    /// Makes the array or string in `source` an array, and puts the cursor on its first item.
    fn start_items(&mut self, var: Var, source: Reg, cursor: Reg, step: i8) {
        if self.ty(var) == Ty::Str {
            self.split_into_chars(source);
        }
        if step > 0 {
            let zero = self.constant(Value::default());
            self.emit(Instr::Assign(cursor, zero));
        } else {
            self.emit(Instr::Length(cursor, source));
            self.emit(Instr::Sub(cursor, cursor, Operand::Small(1)));
        }
    }

    pub(super) fn stage(&mut self, stmt: &Stmt, stage: &Stage, result: Reg) {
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
