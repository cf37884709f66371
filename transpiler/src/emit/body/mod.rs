//! One function's body as Rust.
//!
//! Each IR value lives in a Rust local. A value that is changed in place, carried round a loop or
//! passed through a branch takes over the local of the one that it replaces.

mod branches;
mod calls;
mod collections;
mod data;
mod indexes;
mod iterators;
mod loops;
mod naming;
mod numbers;
mod patterns;
mod places;
mod transfer;
mod values;
mod words;

use super::rust::{self, Block, Expr, Holds, Kind, Lints, Local, Locals, Pattern, Printer};
use super::scope::Scope;
use super::spelling::is_barred_for_locals;
use crate::passes::lending::Lending;
use crate::passes::values::PerVar;
use crate::passes::{Loans, Mode, Ownership, Plan, Releases};
use proc_macro2::TokenStream;
use sl_frontend::ir::{self, AdtId, Exit, FnId, Function, Intrinsic, Op, Stmt, Ty, Var};
use sl_frontend::passes::{Effect, Liveness};
use std::collections::{HashMap, HashSet};

/// What goes into a function's item.
pub struct Code {
    /// A pattern for each parameter. For the receiver, only its `mut`.
    pub params: Vec<TokenStream>,
    pub block: TokenStream,
    pub lints: Lints,
}

/// `receiver` is the parameter that is `self`.
pub fn write(scope: &Scope, id: FnId, code: &ir::Block, receiver: Option<usize>) -> Code {
    let (plan, function) = (scope.plan, &scope.plan.program[id]);
    let liveness = Liveness::of(function);
    let ownership = Ownership::of(plan, id, &liveness);
    let mut body = Body {
        scope,
        plan,
        id,
        function,
        releases: &Releases::of(plan, id, &ownership, &liveness),
        ownership: &ownership,
        liveness: &liveness,
        loans: Loans::new(function, &liveness),
        locals: Locals::default(),
        fields: HashMap::new(),
        lending: Lending::of(plan, id, &liveness, &ownership),
        homes: PerVar::new(function, |_| None),
        definitions: PerVar::new(function, |_| None),
        moved_at: PerVar::new(function, |_| 0),
        step: 0,
        captured_below: None,
        loops: Vec::new(),
        // Code that Rust calls has no handler for a stack overflow, so it makes no promise.
        unbounded_calls: match scope.target.is_executable() {
            true => plan.recursion.unbounded_calls(&plan.program, id),
            false => HashSet::new(),
        },
        out: Vec::new(),
        lints: Lints::default(),
    };
    let params: Vec<Local> =
        (0..function.params.len()).map(|index| body.parameter(index)).collect();
    let mut block = body.valued_block(code, &[]);
    body.allow_for_recursion(code);
    let Body { locals, mut lints, .. } = body;
    rust::polish(&mut block, &locals, &mut lints);

    let mut called = HashSet::new();
    block.walk(&mut |expr| {
        if let Kind::Call(path) | Kind::Atom(path) = &expr.kind {
            called.extend(path.clone().into_iter().next().map(|first| first.to_string()));
        }
    });
    let is_reserved = |name: &str| is_barred_for_locals(name) || called.contains(name);
    let mut printer = Printer::new(&block, &locals, &is_reserved);
    let params = params.into_iter().enumerate().map(|(index, local)| {
        if receiver == Some(index) { printer.receiver(local) } else { printer.declare(local) }
    });
    Code { params: params.collect(), block: printer.block(&block, true), lints }
}

pub(super) struct Body<'a> {
    pub(super) scope: &'a Scope<'a>,
    plan: &'a Plan,
    id: FnId,
    pub(super) function: &'a Function,
    ownership: &'a Ownership,
    releases: &'a Releases,
    liveness: &'a Liveness<'a>,
    loans: Loans<'a>,
    locals: Locals,
    fields: HashMap<Local, places::FieldOf<'a>>,
    lending: Lending<'a>,
    /// The local in which each value lives.
    homes: PerVar<Option<Local>>,
    definitions: PerVar<Option<&'a Stmt>>,
    /// The last step that moved each value.
    moved_at: PerVar<usize>,
    /// How many statements have begun.
    step: usize,
    /// In a closure, its first local. Those before it are captured, and can only be read.
    captured_below: Option<Local>,
    loops: Vec<loops::Frame<'a>>,
    unbounded_calls: HashSet<*const Stmt>,
    /// The statements of the block at hand.
    out: Vec<Expr>,
    lints: Lints,
}

/// The values that a block yields, each with whether it can move.
type Yielded = Vec<(Var, bool)>;

impl<'a> Body<'a> {
    fn parameter(&mut self, index: usize) -> Local {
        let var = self.function.params[index];
        let holds = match self.plan.lent_operand(self.id, index) {
            Some(lent) if lent.is_slice => Holds::Slice,
            Some(_) => Holds::Mut,
            _ if self.plan.borrows(self.id, index) => Holds::Ref,
            _ => self.holds(var),
        };
        let local = self.locals.add(self.parameter_name(index), holds);
        self.homes[var] = Some(local);
        self.locals[local].varies = holds.is_mutable_reference();
        local
    }

    /// Writes a block, apart from what it yields. `bound` is defined for it, by `self.out` so far.
    fn block(&mut self, block: &'a ir::Block, bound: &[Var]) -> Option<Yielded> {
        let scope = self.loans.enter();
        self.open_loans(bound);
        let step = self.step;
        self.release(self.releases.at_start(block), |moved_at| moved_at == step && step > 0);
        let mut stmts = block.stmts.iter();
        while let Some(stmt) = stmts.next() {
            match stmts.as_slice() {
                [put, ..] if self.sets_field_of_element(stmt, put) => {
                    stmts.next();
                    self.stmt(put, |body| body.set_in_element(stmt, put));
                }

                _ => self.stmt(stmt, |body| body.operation(stmt)),
            }
        }
        let values = self.exit_values(block);
        self.loans.leave(scope);
        match block.exit {
            Exit::Yield(_) => return Some(values),
            Exit::Break(_) => self.leave_loop(&values),
            Exit::Continue(_) => self.repeat_loop(&values),
            Exit::Never => {}
        }
        None
    }

    /// A function's or a closure's block, with what it yields as its value.
    fn valued_block(&mut self, block: &'a ir::Block, bound: &[Var]) -> Block {
        let outer = std::mem::take(&mut self.out);
        let mut values = self.block(block, bound);
        // The caller has what it lent.
        if self.function.code().is_some_and(|body| std::ptr::eq(body, block)) {
            values = values.map(|values| self.plan.returned(self.id, values));
        }
        let values = values.filter(|values| !values.is_empty());
        let values = values.map(|it| it.iter().map(|&(var, moves)| self.own(var, moves)).collect());
        let stmts = std::mem::replace(&mut self.out, outer);
        Block { stmts, tail: values.map(Expr::tuple), ..Block::default() }
    }

    fn stmt(&mut self, stmt: &'a Stmt, write: impl FnOnce(&mut Self)) {
        self.step += 1;
        let step = self.step;
        write(self);
        if self.unbounded_calls.contains(&std::ptr::from_ref(stmt)) {
            self.out.push(self.runtime("keep_frame", []).acting(true));
        }
        for &var in &stmt.results {
            self.definitions[var] = Some(stmt);
            self.lints
                .allow_if(may_be_impossible(self.ty(var)), "unreachable_code unused_variables");
        }
        self.open_loans(&stmt.results);
        self.release(self.releases.after(stmt), |moved_at| moved_at >= step);
    }

    fn operation(&mut self, stmt: &'a Stmt) {
        match &stmt.op {
            Op::Word(word) => self.word(*word, stmt),
            Op::Intrinsic(Intrinsic::TakeAt) if self.lending.lends_element(stmt.results[0]) => {
                self.lend_element(stmt)
            }
            Op::Intrinsic(intrinsic) => self.intrinsic(*intrinsic, stmt),
            Op::Call(callee, types) => self.call(*callee, types, stmt),
            Op::Method(owner, index, types) => self.method_call(*owner, *index, types, stmt),
            Op::MakeArray => self.make_array(stmt),
            Op::Make(variant) => self.make(*variant, stmt),
            Op::Get(field) => self.get(*field, stmt),
            Op::Set(field) => self.set(*field, stmt),
            Op::Unpack => self.unpack(stmt),
            Op::If(blocks) => self.if_else(blocks, stmt),
            Op::Match(arms) => self.match_arms(arms, stmt),
            Op::Loop(inner) => self.repetition(inner, stmt),
            Op::Stage(stage) => self.stage(stage, stmt),
        }
    }

    fn open_loans(&mut self, vars: &[Var]) {
        vars.iter().for_each(|&var| self.loans.open(var, &self.ownership.lenders[var]));
    }

    fn release(&mut self, vars: &[Var], is_gone: impl Fn(usize) -> bool) {
        for &var in vars {
            // Its element is still borrowed, on a path that never puts it back.
            if self.lending.lends_element(var) {
                continue;
            }
            let home = self.homes[var].filter(|&local| self.locals[local].holds == Holds::Owned);
            if let Some(local) = home.filter(|_| !is_gone(self.moved_at[var])) {
                let value = Expr::local(local, rust::Access::Move);
                self.out.push(Expr::call(self.scope.standard("drop"), [value]));
            }
        }
    }

    /// Whether a statement, with all inside it and the iterators that it runs, has an effect.
    fn acts(&self, stmt: &Stmt) -> bool {
        let lazy = stmt.args.iter().filter(|&&arg| matches!(self.mode(arg), Mode::Lazy { .. }));
        self.plan.effects.of_stmt(&self.plan.program, self.function, stmt) != Effect::Total
            || lazy.filter_map(|&arg| self.definitions[arg]).any(|source| self.acts(source))
    }

    /// Makes `value` the statement's results.
    pub(super) fn give(&mut self, stmt: &Stmt, value: Expr) {
        let value = value.acting(self.acts(stmt));
        self.define(&stmt.results, value, Some(stmt));
    }

    /// Gives each of the values a new local, from an expression that has them all.
    fn define(&mut self, vars: &[Var], value: Expr, stmt: Option<&Stmt>) {
        if vars.is_empty() {
            return self.out.push(value);
        }
        let locals: Vec<Local> = vars.iter().map(|&var| self.new_home(var, stmt)).collect();
        if matches!(self.locals[locals[0]].holds, Holds::Iterator) {
            let read = value.locals().into_iter().filter(|local| *local < locals[0]);
            self.locals.lend(locals[0], read);
        }
        let pattern = Pattern::tuple(locals.into_iter().map(Pattern::Bind).collect());
        self.out.push(Expr::define(pattern, value));
    }
}

/// Whether rustc may see that a type has no values, and so that what follows one can't run.
fn may_be_impossible(ty: &Ty) -> bool {
    let is_open = ty.adt_id().is_some_and(|id| id != AdtId::OPTION);
    let mut parts = ty.args().iter().filter(|_| is_open);
    match ty.adt_id() {
        Some(AdtId::RESULT) => parts.all(may_be_impossible),
        _ => *ty == Ty::Unknown || parts.any(may_be_impossible),
    }
}
