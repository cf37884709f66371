//! Loops and stages as jumps.

use super::Compiler;
use super::conditions::jump_on;
use super::control::{LoopTargets, Sink, Then};
use crate::interpret::code::{Arg, Instr, Jump, Operation, Reg, ScalarReg, ValueReg};
use crate::interpret::value::Value;
use crate::ir::{IntTy, Loop, Source, Stage, StageKind, Stmt, Ty, Var};

/// The registers with which a loop goes through an array.
#[derive(Clone, Copy)]
struct Cursor {
    array: ValueReg,
    index: ScalarReg,
    step: i8,
}

impl Cursor {
    fn next(self, item: Reg, jump: Jump) -> Instr {
        Instr::NextItem { step: self.step, item, array: self.array, cursor: self.index, jump }
    }

    fn regs(self) -> [Reg; 2] {
        [Reg::Value(self.array), Reg::Scalar(self.index)]
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn repeat(&mut self, stmt: &Stmt, inner: &'a Loop, results: &[Reg]) {
        let mut operands = self.consume(&stmt.args, self.liveness.after_operands(stmt));
        let initial = operands.split_off(inner.source.operand_count());
        let given: Vec<Var> = inner.carried.iter().copied().chain(inner.item).collect();
        let regs = self.define_each(&given);
        let (carried, item) = regs.split_at(inner.carried.len());
        let [pass, next, done, end] = [(); 4].map(|()| self.label());

        // The registers of the source, the instruction that skips or tests the first pass, and
        // those that start each other one.
        let (own, start, steps) = match (inner.source, item) {
            (Source::Forever, _) => (Vec::new(), None, vec![Instr::Jump(pass)]),
            (Source::Range | Source::Stepped, &[Reg::Scalar(counter)]) => {
                self.counting(stmt, operands, counter, pass, done)
            }
            _ => {
                let step = if inner.source == Source::Items { 1 } else { -1 };
                let cursor = self.cursor(stmt.args[0], operands.remove(0), step);
                (cursor.regs().into(), Some(Instr::Jump(next)), vec![cursor.next(item[0], pass)])
            }
        };
        carried.iter().zip(initial).for_each(|(&reg, value)| self.assign(reg, value));
        start.into_iter().for_each(|instr| self.emit(instr));

        self.listing.place(pass);
        let on_break = Sink::new(results, Then::Jump(end));
        let on_continue = Sink::new(carried, Then::Jump(next));
        let outer = self.innermost_loop.replace(LoopTargets { on_break, on_continue });
        self.sources.extend(&own);
        self.block(&inner.body, &given, &Sink::new(&[], Then::GoOn));
        self.sources.truncate(self.sources.len() - own.len());
        self.innermost_loop = outer;
        self.listing.place(next);
        steps.into_iter().for_each(|instr| self.emit(instr));
        self.listing.place(done);
        if inner.source != Source::Forever {
            self.assign_at_once(results, carried.iter().map(|&reg| Arg::moved(reg)).collect());
        }
        self.listing.place(end);
        self.clear(&own);
        self.registers.free(&[own, regs].concat());
    }

    fn counting(
        &mut self,
        stmt: &Stmt,
        operands: Vec<Arg>,
        counter: ScalarReg,
        pass: Jump,
        done: Jump,
    ) -> (Vec<Reg>, Option<Instr>, Vec<Instr>) {
        let [last, stride, passes] = [(); 3].map(|()| self.registers.scalar());
        let (own, is_stepped) = ([last, stride, passes].map(Reg::Scalar), operands.len() == 3);
        let holders = [Reg::Scalar(counter), own[0], own[1]];
        holders.into_iter().zip(operands).for_each(|(reg, value)| self.assign(reg, value));
        let mut steps = vec![Instr::Count(counter, last, pass)];
        let start = if is_stepped {
            let (args, types) = (holders.map(Arg::copy), [0, 2].map(|it| self.ty(stmt.args[it])));
            self.apply(Operation::Steps, args.into(), &[own[2], own[0]], &types);
            // The passes are counted from 1, which says that there are some.
            self.emit(Instr::AddConst(last, last, 1));
            steps = vec![Instr::Add(counter, counter, stride), Instr::Count(passes, last, pass)];
            jump_on(passes, false, done)
        } else if self.ty(stmt.args[0]) == Ty::Int(IntTy::U64) {
            self.unsigned_greater(passes, counter, last);
            jump_on(passes, true, done)
        } else {
            Instr::JumpIfLess(last, counter, done)
        };
        (own.into(), Some(start), steps)
    }

    /// A cursor on the first item of an array or a string.
    fn cursor(&mut self, var: Var, source: Arg, step: i8) -> Cursor {
        let (array, index) = (self.registers.value(), self.registers.scalar());
        self.assign(Reg::Value(array), source);
        if self.ty(var) == Ty::Str {
            self.split_into_chars(array);
        }
        if step > 0 {
            self.emit(Instr::Const(index, 0));
        } else {
            self.emit(Instr::Length(index, array));
            self.emit(Instr::AddConst(index, index, -1));
        }
        Cursor { array, index, step }
    }

    pub(super) fn stage(&mut self, stmt: &Stmt, stage: &'a Stage, result: Reg) {
        let values = self.consume(&stmt.args, self.liveness.after_operands(stmt));
        let items = self.define_each(&stage.items);
        let sources = stmt.args.iter().zip(values);
        let cursors = Vec::from_iter(sources.map(|(&var, value)| self.cursor(var, value, 1)));
        let is_all = stage.kind == StageKind::All;
        let start = if let Reg::Value(_) = result { Value::from_iter([]) } else { is_all.into() };
        self.assign(result, Arg::Literal(start));

        let [pass, next, done] = [(); 3].map(|()| self.label());
        let answer = self.registers.scalar();
        let kept = self.registers.allocate(match stage.kind {
            StageKind::Map => self.bank_of(&self.ty(stmt.results[0]).args()[0]),
            _ => items[0].bank(),
        });
        self.emit(Instr::Jump(next));
        self.listing.place(pass);
        for (cursor, &item) in cursors.iter().zip(&items).skip(1) {
            // It is as long as the first.
            let fetched = self.label();
            self.emit(cursor.next(item, fetched));
            self.listing.place(fetched);
        }
        if stage.kind == StageKind::Filter {
            self.assign(kept, Arg::copy(items[0]));
        }
        let yielded = if stage.kind == StageKind::Map { kept } else { Reg::Scalar(answer) };
        self.block(&stage.body, &stage.items, &Sink::new(&[yielded], Then::GoOn));
        if stage.kind != StageKind::Map {
            self.emit(jump_on(answer, is_all, next));
        }
        if let Reg::Value(array) = result {
            self.emit(Instr::Push(array, Arg::moved(kept)));
        } else {
            self.assign(result, Arg::Scalar(answer));
            self.emit(Instr::Jump(done));
        }
        self.listing.place(next);
        self.emit(cursors[0].next(items[0], pass));
        self.listing.place(done);
        let own = Vec::from_iter(cursors.into_iter().flat_map(Cursor::regs).chain([kept]));
        self.clear(&own);
        self.registers.free(&[own, items, vec![Reg::Scalar(answer)]].concat());
    }
}
