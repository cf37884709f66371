//! The statements without blocks, each as the quickest instruction that its types allow.

use super::Compiler;
use crate::interpret::code::{Arg, CodeId, Instr, Operand, Operands, Operation, Outcomes, Reg};
use crate::interpret::plain;
use crate::interpret::value::Value;
use crate::ir::{IntTy, Op, Stmt, Ty};
use crate::words::Word;

impl Compiler<'_> {
    pub(super) fn operation(&mut self, stmt: &Stmt, results: &[Reg]) {
        match &stmt.op {
            Op::Word(word) => self.word(*word, stmt, results),
            Op::Intrinsic(it) => self.general(Operation::Intrinsic(*it), stmt, results),
            Op::Call(function, types) => {
                let types = types.iter().map(|ty| self.instance(ty)).collect();
                let callee = self.catalog.code_id(*function, types);
                self.call(callee, stmt, results);
            }
            Op::Method(id, index, types) => {
                let types: Vec<Ty> = types.iter().map(|ty| self.instance(ty)).collect();
                // Only a type that has no values lacks the method, so then nothing gets here.
                if let Some(callee) = self.catalog.method(self.program, *id, *index, &types) {
                    self.call(callee, stmt, results);
                }
            }
            Op::Bind(function, types) => {
                let types = types.iter().map(|ty| self.instance(ty)).collect();
                let (code, captures) =
                    (self.catalog.code_id(*function, types), self.operands(stmt));
                self.emit(Instr::Make(results[0], code.0.into(), captures));
            }
            Op::Run => {
                let mut args = self.operands(stmt).into_vec();
                let block = args.pop().expect("it has the block");
                let operands = Operands { args: args.into(), results: results.into() };
                self.emit(Instr::Run(block, Box::new(operands)));
            }
            Op::MakeArray => {
                let empty = self.constant(Value::from_iter([]));
                self.emit(Instr::Assign(results[0], empty));
                for element in self.operands(stmt) {
                    self.emit(Instr::Push(results[0], element));
                }
            }
            Op::Make(variant) => {
                let tag = self.tag(&self.ty(stmt.results[0]), *variant);
                let fields = self.operands(stmt);
                self.emit(Instr::Make(results[0], tag, fields));
            }
            Op::Get(field) => {
                let whole = self.reg(stmt.args[0]);
                self.emit(Instr::Field(results[0], whole, *field as u32));
            }
            Op::Set(field) => {
                let value = self.in_place(stmt, results[0]);
                self.emit(Instr::SetField(results[0], *field as u32, value));
            }
            Op::Unpack => {
                let whole = self.reg(stmt.args[0]);
                (0..).zip(results).for_each(|(at, &reg)| self.emit(Instr::Field(reg, whole, at)));
            }
            Op::If(_) | Op::Match(_) | Op::Loop(_) | Op::Stage(_) => {}
        }
    }

    pub(super) fn tag(&self, ty: &Ty, variant: usize) -> i64 {
        ty.adt_id().map_or(0, |id| self.program[id].variants[variant].tag)
    }

    /// The outcomes that make the statement true, if it compares values as `i64`s.
    pub(super) fn signed_comparison(&self, stmt: &Stmt) -> Option<Outcomes> {
        let Op::Word(word) = stmt.op else { return None };
        let outcomes = Outcomes::of(word)?;
        let ty = self.ty(stmt.args[0]);
        (matches!(ty, Ty::Int(_) | Ty::Bool | Ty::Char) && ty != Ty::Int(IntTy::U64))
            .then_some(outcomes)
    }

    fn operands(&mut self, stmt: &Stmt) -> Box<[Arg]> {
        self.consume(&stmt.args, self.liveness.after(stmt))
    }

    /// Puts the first operand where the result goes, to be changed there. Gives the last operand.
    fn in_place(&mut self, stmt: &Stmt, result: Reg) -> Arg {
        let args = self.operands(stmt);
        if args[0] != Arg::Move(result) {
            self.emit(Instr::Assign(result, args[0]));
        }
        args[args.len() - 1]
    }

    fn call(&mut self, callee: CodeId, stmt: &Stmt, results: &[Reg]) {
        let operands = Operands { args: self.operands(stmt), results: results.into() };
        self.emit(Instr::Call(callee, Box::new(operands)));
    }

    fn general(&mut self, operation: Operation, stmt: &Stmt, results: &[Reg]) {
        let args = self.operands(stmt);
        let types: Vec<Ty> = stmt.args.iter().chain(&stmt.results).map(|&it| self.ty(it)).collect();
        self.apply(operation, args, results, types);
    }

    fn word(&mut self, word: Word, stmt: &Stmt, results: &[Reg]) {
        let receivers = if word == Word::Parse { &stmt.results } else { &stmt.args };
        let ty = receivers.first().map_or(Ty::Unknown, |&var| self.ty(var));
        if let Some(callee) = self.catalog.word(self.program, word, &ty) {
            return self.call(callee, stmt, results);
        }
        let quick = match *results {
            [result] if ty.element().is_some() => self.on_array(word, stmt, result),
            [result] => self.on_scalars(word, &ty, stmt, result),
            _ => None,
        };
        match quick {
            Some(instr) => self.emit(instr),
            None => self.general(word.into(), stmt, results),
        }
    }

    /// Puts in `result` whether a value equals a literal.
    pub(super) fn compare(&mut self, value: Reg, literal: Arg, ty: &Ty, result: Reg) {
        self.apply(Word::Eq.into(), [Arg::Copy(value), literal].into(), &[result], [ty.clone()]);
    }

    /// Replaces a string by the array of its characters.
    pub(super) fn split_into_chars(&mut self, text: Reg) {
        self.apply(Word::Chars.into(), [Arg::Move(text)].into(), &[text], []);
    }

    fn on_array(&mut self, word: Word, stmt: &Stmt, result: Reg) -> Option<Instr> {
        let args = &stmt.args;
        Some(match word {
            Word::Length => Instr::Length(result, self.reg(args[0])),
            Word::At => Instr::At(result, self.reg(args[0]), self.operand(args[1])),
            Word::Put => Instr::Put(result, self.operand(args[1]), self.in_place(stmt, result)),
            Word::Push => Instr::Push(result, self.in_place(stmt, result)),
            _ => return None,
        })
    }

    fn on_scalars(&mut self, word: Word, ty: &Ty, stmt: &Stmt, result: Reg) -> Option<Instr> {
        if let Some(outcomes) = self.signed_comparison(stmt) {
            let (left, right) = (self.reg(stmt.args[0]), self.operand(stmt.args[1]));
            return Some(Instr::Compare(result, left, right, outcomes));
        }
        let function = plain::on_scalars(word, ty)?;
        let [left, right] = stmt.args[..] else {
            return Some(Instr::Scalar(
                result,
                self.reg(stmt.args[0]),
                Operand::Small(0),
                function,
            ));
        };
        let divisor = self.small_literal(right).filter(|&divisor| divisor > 0).map(i64::from);
        let (left, right) = (self.reg(left), self.operand(right));
        Some(match (word, divisor) {
            _ if *ty != Ty::I64 => Instr::Scalar(result, left, right, function),
            (Word::Add, _) => Instr::Add(result, left, right),
            (Word::Sub, _) => Instr::Sub(result, left, right),
            (Word::Mul, _) => Instr::Mul(result, left, right),
            (Word::Div, Some(divisor)) => Instr::Div(result, left, divisor),
            (Word::Rem, Some(divisor)) => Instr::Rem(result, left, divisor),
            _ => Instr::Scalar(result, left, right, function),
        })
    }
}
