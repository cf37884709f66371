//! New values and statements, and the paths that they go to.

use super::{Body, Flag, Known, Path, Step};
use crate::diagnostic::Diagnostic;
use crate::ir::{Exit, Head, Intrinsic, Literal, Op, Stmt, Ty, Var};
use crate::limits;
use crate::words::Word;

impl Body<'_> {
    pub fn new_var(&mut self, mut ty: Ty) -> Var {
        if !ty.args().is_empty() && self.infer.is_too_large(&ty) {
            let message = format!(
                "this type has more than {} parts, or more than {} levels",
                limits::TYPE_SIZE,
                limits::NESTING
            );
            self.report(Diagnostic::error(self.here.span, message));
            ty = Ty::Error;
        }
        self.note_pointees(&ty);
        self.findings.raise_if(Flag::Broken, !self.ir.is_dead() && ty.has_error());
        self.ir.add_var(ty, self.here.span)
    }

    /// Code that is checked at run time may take a value to have a more exact type than it was given,
    /// or more kinds of block. That is only sound for what never changes, so not for a pointer's cell.
    fn note_pointees(&mut self, ty: &Ty) {
        match self.infer.shallow(ty) {
            Ty::App(Head::Ptr, cell) => {
                self.infer.default_to_integer(&cell[0]);
                self.infer.resolve(&cell[0]).walk(&mut |part| {
                    if self.checker.program.is_code(part) {
                        self.checker.closures.in_cells.extend(part.adt_id());
                    }
                });
            }
            other => other.args().iter().for_each(|arg| self.note_pointees(arg)),
        }
    }

    pub fn new_known(&mut self, ty: Ty, known: Known) -> Var {
        let var = self.new_var(ty);
        self.ir.set_known(var, known);
        var
    }

    pub fn new_literal(&mut self, literal: Literal, ty: Ty) -> Var {
        let var = self.new_var(ty);
        self.ir.set_literal(var, literal);
        var
    }

    pub fn new_int(&mut self, value: usize) -> Var {
        self.new_literal(Literal::Int(value as i128), Ty::I64)
    }

    pub fn new_bool(&mut self, value: bool) -> Var {
        self.new_literal(Literal::Bool(value), Ty::Bool)
    }

    pub fn new_text(&mut self, text: &str) -> Var {
        self.new_literal(Literal::Str(text.into()), Ty::Str)
    }

    pub fn add_stmt(&mut self, op: Op, args: Vec<Var>, results: Vec<Var>) {
        self.tracer().operation(&op, &args, &results);
        self.ir.add_stmt(Stmt::new(op, args, results, self.checker.texts.origin(self.here.span)));
    }

    pub fn emit(
        &mut self,
        op: Op,
        args: &[Var],
        outputs: impl IntoIterator<Item = Ty>,
    ) -> Vec<Var> {
        let results: Vec<Var> = outputs.into_iter().map(|ty| self.new_var(ty)).collect();
        self.add_stmt(op, args.to_vec(), results.clone());
        results
    }

    pub fn emit_one(&mut self, op: Op, args: &[Var], output: Ty) -> Var {
        self.emit(op, args, [output])[0]
    }

    pub fn emit_word(&mut self, word: Word, args: &[Var], output: Ty) -> Var {
        self.emit_one(Op::Word(word), args, output)
    }

    pub fn emit_intrinsic(&mut self, intrinsic: Intrinsic, args: &[Var], output: Ty) -> Var {
        self.emit_one(Op::Intrinsic(intrinsic), args, output)
    }

    /// How many values this function has on the stack, as an `i64`.
    pub fn own_depth(&mut self) -> Var {
        let open: Vec<Var> =
            self.stack.slots().iter().filter(|it| it.open.is_some()).map(|it| it.var).collect();
        let fixed = self.spill.len() + self.stack.len() - open.len();
        let mut parts: Vec<Var> =
            open.iter().map(|part| self.emit_word(Word::Length, &[*part], Ty::I64)).collect();
        if fixed > 0 || parts.is_empty() {
            parts.push(self.new_int(fixed));
        }
        parts[1..].iter().fold(parts[0], |sum, part| self.emit_sum(sum, *part))
    }

    pub fn emit_sum(&mut self, a: Var, b: Var) -> Var {
        self.emit_word(Word::Add, &[a, b], Ty::I64)
    }

    /// Emits an operation that runs other code, which may ask how many values lie below its own.
    pub fn emit_call(&mut self, op: Op, args: &[Var], outputs: Vec<Ty>) -> Vec<Var> {
        self.as_call(|cx| cx.emit(op, args, outputs))
    }

    /// Writes code to which the present stack belongs to the callers.
    pub fn as_call<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        if !self.checker.texts.counts_depth || self.stack.slots().is_empty() {
            return write(self);
        }
        let below = self.own_depth();
        self.emit(Op::Intrinsic(Intrinsic::EnterCall), &[below], []);
        let written = write(self);
        self.emit(Op::Intrinsic(Intrinsic::LeaveCall), &[below], []);
        written
    }

    /// Ends the block that is being written. What follows in it is never reached.
    pub fn end_block(&mut self, exit: Exit) {
        self.ir.end_block(exit);
        self.stack.forget();
    }

    /// These strings, or these arrays, one after the other.
    pub fn emit_joined(&mut self, parts: &[Var]) -> Var {
        let join = |all: Var, part: &Var| self.emit_word(Word::Concat, &[all, *part], self.ty(all));
        parts[1..].iter().fold(parts[0], join)
    }

    pub fn emit_push(&mut self, array: Var, element: Var) -> Var {
        self.emit_word(Word::Push, &[array, element], self.ty(array))
    }

    /// A run-time error whose message is these strings, one after the other.
    pub fn emit_failure(&mut self, parts: &[Var]) {
        let message = self.emit_joined(parts);
        self.emit(Op::Word(Word::Fail), &[message], []);
        self.end_block(Exit::Never);
    }

    pub fn fork(&self) -> Path {
        Path { block: self.ir.fork(), stack: self.stack.clone() }
    }

    pub fn within<T>(&mut self, path: &mut Path, work: impl FnOnce(&mut Self) -> T) -> T {
        let mut switch = |cx: &mut Self| {
            cx.ir.switch(&mut path.block);
            std::mem::swap(&mut cx.stack, &mut path.stack);
        };
        switch(self);
        let result = work(self);
        switch(self);
        result
    }

    /// A new path, after `work`.
    pub fn follow(&mut self, work: impl FnOnce(&mut Self) -> Step) -> Path {
        let mut path = self.fork();
        self.within(&mut path, |cx| {
            let step = work(cx);
            cx.recover(step);
        });
        path
    }
}
