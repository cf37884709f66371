//! Calls, and the statements that make, read and change arrays and structs.

use super::{Compiler, instance, words};
use crate::interpret::code::{Arg, Bank, Instr, Link, Operation, Reg, ScalarReg, ValueReg};
use crate::interpret::value::Value;
use crate::ir::{Intrinsic, Op, Stmt, Ty};
use std::rc::Rc;

/// A way from a container to one of its parts.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Field(u32),
    Index(ScalarReg),
}

impl<'a> Compiler<'a> {
    /// Compiles the statement if it is a call. Its results stay where the callee leaves them.
    pub(super) fn call(&mut self, stmt: &Stmt) -> bool {
        let callee = match &stmt.op {
            Op::Call(function, types) => Some(self.catalog.code_id(*function, self.all(types))),
            Op::Method(id, index, types) => {
                self.catalog.method(self.program, *id, *index, &self.all(types))
            }
            Op::Word(word) => {
                let ty = words::receiver(*word, stmt).map_or(Ty::Unknown, |var| self.ty(var));
                self.catalog.word(self.program, *word, &ty)
            }
            _ => None,
        };
        if callee.is_none() && !matches!(stmt.op, Op::Run) {
            return false;
        }
        let args = self.operands(stmt);
        // The registers of the operands that end here can be a part of the window.
        self.release(self.liveness.after(stmt), true, &|var| stmt.args.contains(&var));
        let window = self.registers.window();
        let params = self.registers.in_window(window, &self.banks(&stmt.args));
        self.assign_at_once(&params, args);
        self.emit(match (callee, params.last()) {
            (Some(callee), _) => Instr::Call(callee, window, Link::default(), self.place()),
            (None, Some(&Reg::Value(block))) => Instr::Run(block, window, self.place()),
            (None, _) => unreachable!("the last operand is the block"),
        });
        let results = self.registers.claim_from(window, &self.banks(&stmt.results));
        self.registers.bind(&stmt.results, &results);
        true
    }

    pub(super) fn operation(&mut self, stmt: &'a Stmt, results: &[Reg]) {
        let instr = match (&stmt.op, results) {
            (Op::Word(word), _) => return self.word(*word, stmt, results),
            (Op::Intrinsic(Intrinsic::TakeAt), &[Reg::Value(array), Reg::Value(item)]) => {
                let index = self.scalar(stmt.args[1]);
                self.in_place(stmt, array);
                Instr::TakeAt(item, array, index, self.place())
            }
            (Op::Intrinsic(Intrinsic::RestoreAt), &[Reg::Value(array)]) => self.put(stmt, array),
            (Op::Intrinsic(it), _) => {
                return self.general(Operation::Intrinsic(*it), stmt, results);
            }
            (Op::Bind(function, types), &[Reg::Value(block)]) => {
                let code = self.catalog.code_id(*function, self.all(types));
                Instr::Make(block, code.0.into(), self.operands(stmt).into())
            }
            (Op::MakeArray, &[Reg::Value(array)]) => {
                self.emit(Instr::Assign(array, Arg::Literal(Value::from_iter([]))));
                let items = self.operands(stmt);
                return items.into_iter().for_each(|item| self.emit(Instr::Push(array, item)));
            }
            (Op::Make(variant), &[result]) => {
                let tag = self.tag(&self.ty(stmt.results[0]), *variant);
                match result {
                    Reg::Scalar(result) => Instr::Const(result, tag),
                    Reg::Value(result) => Instr::Make(result, tag, self.operands(stmt).into()),
                }
            }
            (Op::Get(_), &[result]) => self.fetch(stmt, result),
            (Op::Set(field), &[Reg::Value(whole)]) => {
                Instr::SetField(whole, *field as u32, self.in_place(stmt, whole))
            }
            (Op::Unpack, _) => {
                let whole = self.value(stmt.args[0]);
                for (index, &reg) in (0..).zip(results) {
                    self.emit(self.read(reg, whole, Step::Field(index)));
                }
                return;
            }
            // Only a type that has no values lacks a method.
            _ => Instr::Unreachable,
        };
        self.emit(instr);
    }

    fn all(&self, types: &[Ty]) -> Vec<Ty> {
        types.iter().map(|ty| instance(ty, self.types)).collect()
    }

    pub(super) fn tag(&self, ty: &Ty, variant: usize) -> i64 {
        ty.adt_id().map_or(0, |id| self.program[id].variants[variant].tag)
    }

    fn operands(&mut self, stmt: &Stmt) -> Vec<Arg> {
        self.consume(&stmt.args, self.liveness.after(stmt))
    }

    pub(super) fn general(&mut self, operation: Operation, stmt: &Stmt, results: &[Reg]) {
        let args = self.operands(stmt);
        let types: Vec<Ty> = stmt.args.iter().chain(&stmt.results).map(|&it| self.ty(it)).collect();
        self.apply(operation, args, results, &types);
    }

    /// Puts the first operand where the result goes, to be changed there. Gives the last operand.
    pub(super) fn in_place(&mut self, stmt: &Stmt, result: ValueReg) -> Arg {
        let mut args = self.operands(stmt);
        let last = args.pop().expect("it has two operands or more");
        self.assign(Reg::Value(result), args.swap_remove(0));
        last
    }

    pub(super) fn put(&mut self, stmt: &Stmt, array: ValueReg) -> Instr {
        let (index, place) = (self.scalar(stmt.args[1]), self.place());
        match self.in_place(stmt, array) {
            Arg::Scalar(item) => Instr::PutScalar(array, index, item, place),
            Arg::Literal(Value::Scalar(bits)) => Instr::PutConst(array, index, bits, place),
            Arg::Move(item) => Instr::Put(array, index, item, place),
            other => {
                let Reg::Value(item) = self.load(Bank::Values, other) else { unreachable!() };
                Instr::Put(array, index, item, place)
            }
        }
    }

    /// For a `Get`, or an `at` on an array.
    pub(super) fn fetch(&mut self, stmt: &Stmt, result: Reg) -> Instr {
        let (Some(outer), Reg::Scalar(to)) = (self.fused(stmt.args[0]), result) else {
            let (whole, step) = (self.value(stmt.args[0]), self.step(stmt));
            return self.read(result, whole, step);
        };
        let (whole, places) =
            (self.value(outer.args[0]), [self.place_of(Some(outer)), self.place()]);
        match (self.step(outer), self.step(stmt), places) {
            (Step::Index(a), Step::Index(b), places) => {
                Instr::AtAt(to, whole, a, b, Rc::new(places))
            }
            (Step::Index(a), Step::Field(b), [place, _]) => Instr::AtField(to, whole, a, b, place),
            (Step::Field(a), Step::Index(b), [_, place]) => Instr::FieldAt(to, whole, a, b, place),
            (Step::Field(_), Step::Field(_), _) => unreachable!("these aren't fused"),
        }
    }

    fn step(&mut self, stmt: &Stmt) -> Step {
        match stmt.op {
            Op::Get(field) => Step::Field(field as u32),
            _ => Step::Index(self.scalar(stmt.args[1])),
        }
    }

    pub(super) fn read(&self, to: Reg, whole: ValueReg, step: Step) -> Instr {
        match (to, step) {
            (Reg::Scalar(to), Step::Field(field)) => Instr::FieldScalar(to, whole, field),
            (Reg::Value(to), Step::Field(field)) => Instr::Field(to, whole, field),
            (Reg::Scalar(to), Step::Index(index)) => {
                Instr::AtScalar(to, whole, index, self.place())
            }
            (Reg::Value(to), Step::Index(index)) => Instr::At(to, whole, index, self.place()),
        }
    }
}
