//! Typed IR to register code.

mod control;
mod loops;
mod operations;
mod patterns;
mod registers;

use super::catalog::Catalog;
use super::code::{Arg, Code, Instr, Label, Operands, Operation, Reg};
use crate::ir::{Body, FnId, Function, ModuleId, Program, Ty, Var};
use crate::passes::{self, Liveness};
use crate::source::Span;
use registers::Registers;

pub(super) fn compile(program: &Program, catalog: &mut Catalog, id: FnId, types: &[Ty]) -> Code {
    let list = if program.options.reference { &[] } else { passes::ALL };
    let function = &passes::prepare(program, &catalog.effects, id, list, &mut |_, _| {});
    let mut compiler = Compiler {
        program,
        catalog,
        function,
        types,
        liveness: Liveness::of(function),
        code: Code::default(),
        labels: Vec::new(),
        registers: Registers::new(function.vars.len()),
        innermost_loop: None,
        sources: Vec::new(),
        span: function.span,
    };
    let params: Vec<Reg> = function.params.iter().map(|&var| compiler.define(var)).collect();
    match &function.body {
        Body::Code(body) => compiler.block(body, &function.params, &control::Sink::Return),
        Body::Pending | Body::Extern(..) => {
            let results: Vec<Reg> =
                function.outputs.iter().map(|_| compiler.registers.allocate()).collect();
            let moved = |regs: &[Reg]| regs.iter().copied().map(Arg::Move).collect::<Box<_>>();
            compiler.apply(Operation::Outside(id), moved(&params), &results, []);
            compiler.emit(Instr::Return(moved(&results)));
        }
    }
    let Compiler { mut code, labels, registers, .. } = compiler;
    for label in code.instrs.iter_mut().filter_map(Instr::label_mut) {
        *label = labels[*label as usize];
    }
    let name = (function.module != ModuleId::STANDARD).then(|| function.name.clone());
    Code { name, registers: registers.count(), ..code }
}

struct Compiler<'a> {
    program: &'a Program,
    catalog: &'a mut Catalog,
    function: &'a Function,
    /// What the function's type parameters stand for.
    types: &'a [Ty],
    liveness: Liveness,
    code: Code,
    /// The instruction that each label stands before. Jumps hold indexes into this until the end.
    labels: Vec<Label>,
    registers: Registers,
    innermost_loop: Option<control::LoopTargets>,
    /// The registers with what the open loops go through.
    sources: Vec<Reg>,
    span: Span,
}

impl Compiler<'_> {
    fn ty(&self, var: Var) -> Ty {
        self.instance(self.function.ty(var))
    }

    fn instance(&self, ty: &Ty) -> Ty {
        if ty.is_generic() { ty.substitute(self.types) } else { ty.clone() }
    }

    fn emit(&mut self, instr: Instr) {
        self.code.instrs.push(instr);
        self.code.spans.push(self.span);
    }

    fn new_label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    fn place(&mut self, label: Label) {
        self.labels[label as usize] = self.code.instrs.len() as Label;
    }

    fn apply(
        &mut self,
        operation: Operation,
        args: Box<[Arg]>,
        results: &[Reg],
        types: impl IntoIterator<Item = Ty>,
    ) {
        let shapes = types.into_iter().map(|ty| self.catalog.shape_id(ty)).collect();
        let operands = Operands { args, results: results.into() };
        self.emit(Instr::Apply(Box::new((operation, operands, shapes))));
    }
}
