//! Typed IR to register code.
//!
//! For the reference it does no more than it must: it inlines, fuses and rearranges nothing, and
//! each word is a call of the runtime.

mod conditions;
mod control;
mod fusion;
mod inlining;
mod layout;
mod loops;
mod moves;
mod operations;
mod patterns;
mod registers;
mod words;

#[cfg(test)]
mod tests;

use super::catalog::Catalog;
use super::code::{Application, Arg, Bank, Code, Header, Instr, Jump, Operation, Place, Reg};
use crate::ir::{AdtKind, Block, Body, Exit, FnId, Function, ModuleId, Program, Stmt, Ty, Var};
use crate::passes::{self, Liveness};
use crate::source::Span;
use control::{LoopTargets, Sink, Then};
use layout::Listing;
use registers::Registers;
use std::rc::Rc;

pub(super) fn compile(program: &Program, catalog: &mut Catalog, id: FnId, types: &[Ty]) -> Code {
    let optimises = !program.options.reference;
    let list = if optimises { passes::ALL } else { &[] };
    let mut function = passes::prepare(program, &catalog.effects, id, list, &mut |_, _| {});
    let own = Origin { function: shown_name(&function), call: None };
    let (mut origins, mut is_fused) = (inlining::Origins::new(own), Vec::new());
    if let (Body::Code(body), true) = (&mut function.body, optimises) {
        let mut body = std::mem::replace(body, Block::new(Vec::new(), Exit::Never));
        inlining::run(program, catalog, &mut function, &mut body, types, &mut origins);
        is_fused = fusion::run(&function, types, &mut body);
        origins.number(&mut body);
        function.body = Body::Code(body);
    }
    let function = &function;
    let mut compiler = Compiler {
        program,
        catalog,
        function,
        types,
        optimises,
        liveness: Liveness::of(function),
        origins,
        is_fused,
        fused: Vec::new(),
        listing: Listing::default(),
        registers: Registers::new(function.vars.len()),
        innermost_loop: None,
        on_return: Sink { regs: Rc::new([]), then: Then::Return },
        sources: Vec::new(),
        stmt: None,
    };
    // Parameters and results both start at the first register of their bank.
    let banks = compiler.banks(&function.params);
    let params = compiler.registers.claim_from([0, 0], &banks);
    let banks = Vec::from_iter(function.outputs.iter().map(|ty| compiler.bank_of(ty)));
    let results = compiler.registers.claim_from([0, 0], &banks);
    compiler.registers.bind(&function.params, &params);
    compiler.on_return.regs = results[..].into();
    // The header takes this place at the end.
    compiler.emit(Instr::Unreachable);
    match &function.body {
        Body::Code(body) => compiler.block(body, &function.params, &compiler.on_return.clone()),
        Body::Pending | Body::Extern(..) => {
            let args = params.iter().map(|&reg| Arg::moved(reg)).collect();
            compiler.apply(Operation::Outside(id), args, &results, &[]);
            compiler.emit(Instr::Return);
        }
    }
    let Compiler { listing, registers, .. } = compiler;
    let cost = listing.len() as u32;
    let mut instrs = listing.finish(optimises);
    instrs[0] = Instr::Enter(Header { size: registers.size, cost, is_outdated: false.into() });
    Code::new(instrs, params, results)
}

fn shown_name(function: &Function) -> Option<Rc<str>> {
    (function.module != ModuleId::STANDARD).then(|| function.name.clone())
}

fn instance(ty: &Ty, types: &[Ty]) -> Ty {
    if ty.is_generic() { ty.substitute(types) } else { ty.clone() }
}

/// The function that a statement was written in, and its call if it has been inlined.
struct Origin {
    function: Option<Rc<str>>,
    call: Option<Rc<Place>>,
}

impl Origin {
    fn place(&self, span: Span) -> Rc<Place> {
        Rc::new(Place { span, function: self.function.clone(), call: self.call.clone() })
    }
}

struct Compiler<'a> {
    program: &'a Program,
    catalog: &'a mut Catalog,
    function: &'a Function,
    /// What the function's type parameters stand for.
    types: &'a [Ty],
    optimises: bool,
    liveness: Liveness,
    origins: inlining::Origins,
    /// For each value, whether its statement becomes a part of the one that uses it.
    is_fused: Vec<bool>,
    /// Such statements, where they wait for the current one.
    fused: Vec<&'a Stmt>,
    listing: Listing,
    registers: Registers,
    innermost_loop: Option<LoopTargets>,
    on_return: Sink,
    /// The registers with what the open loops go through.
    sources: Vec<Reg>,
    stmt: Option<&'a Stmt>,
}

impl<'a> Compiler<'a> {
    fn ty(&self, var: Var) -> Ty {
        instance(self.function.ty(var), self.types)
    }

    fn bank_of(&self, ty: &Ty) -> Bank {
        match *ty {
            Ty::Param(index) => self.bank_of(&self.types[index as usize]),
            Ty::Int(_) | Ty::Float(_) | Ty::Bool | Ty::Char => Bank::Scalars,
            _ if self.program.adt_kind(ty) == Some(AdtKind::Enum) => Bank::Scalars,
            _ => Bank::Values,
        }
    }

    fn bank(&self, var: Var) -> Bank {
        self.bank_of(self.function.ty(var))
    }

    fn banks(&self, vars: &[Var]) -> Vec<Bank> {
        vars.iter().map(|&var| self.bank(var)).collect()
    }

    /// The statement that gives a value, if it has been left to the value's user.
    fn fused(&self, var: Var) -> Option<&'a Stmt> {
        self.fused.iter().copied().find(|stmt| stmt.results[0] == var)
    }

    fn place_of(&self, stmt: Option<&Stmt>) -> Rc<Place> {
        self.origins.of(stmt).place(stmt.map_or(self.function.span, |stmt| stmt.span))
    }

    fn place(&self) -> Rc<Place> {
        self.place_of(self.stmt)
    }

    fn emit(&mut self, instr: Instr) {
        self.listing.push(instr);
    }

    fn label(&mut self) -> Jump {
        self.listing.label()
    }

    fn apply(&mut self, operation: Operation, args: Vec<Arg>, results: &[Reg], types: &[Ty]) {
        let shapes = types.iter().map(|ty| self.catalog.shape_id(ty.clone())).collect();
        let (results, place) = (results.to_vec(), self.place());
        self.emit(Instr::Apply(Rc::new(Application { operation, args, results, shapes, place })));
    }
}
