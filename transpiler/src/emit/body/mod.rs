//! One function's body as Rust.
//!
//! [`Body`] is made of [`Facts`], [`Storage`] and the statements so far, and its methods give values as
//! operands and take results. Each kind of operation is a plain function of it.

mod arms;
mod branches;
mod calls;
mod collections;
mod data;
mod facts;
mod indexes;
mod iterators;
mod loops;
mod naming;
mod numbers;
mod options;
mod patterns;
mod places;
mod storage;
mod transfer;
pub mod values;
mod words;

use super::rust::{self, Block, Expr, Holds, Kind, Lints, Local, Printer};
use super::scope::Scope;
use super::spelling::is_barred_for_locals;
use crate::plan::Ownership;
use facts::Facts;
use proc_macro2::TokenStream;
use sl_frontend::ir::{self, AdtId, Exit, FnId, Intrinsic, Op, Stmt, Ty, Var};
use sl_frontend::passes::Liveness;
use std::collections::HashSet;
use storage::Storage;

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
    let facts = &Facts::new(scope, id, code, &liveness, &ownership);
    let (loops, out, lints) = Default::default();
    let mut body = Body { scope, facts, storage: Storage::new(facts), loops, out, lints };
    let params: Vec<Local> =
        (0..function.params.len()).map(|index| parameter(&mut body, index)).collect();
    let mut block = valued_block(&mut body, code, &[]);
    calls::allow_for_recursion(&mut body, code);
    let (locals, mut lints) = (body.storage.locals, body.lints);
    rust::polish(&mut block, &locals, &mut lints);

    // Code that Rust calls has no handler for a stack overflow, so it makes no promise.
    if scope.target.is_executable() && plan.recursion.needs_frame(plan, id) {
        let why = scope.style.map(|_| super::positions::comment(" Makes an endless recursion overflow the stack, where it might be optimised into a hang."));
        block.stmts.insert(0, Expr::atom(quote::quote!(#why let _frame = rt::Frame)));
    }
    let mut called = HashSet::new();
    block.walk(&mut |expr| {
        if let Kind::Call(path) | Kind::Atom(path) = &expr.kind {
            called.extend(path.clone().into_iter().next().map(|first| first.to_string()));
        }
    });
    let is_reserved =
        |name: &str| is_barred_for_locals(name) || called.contains(name) || name == "_frame";
    let mut printer = Printer::new(&block, &locals, &is_reserved);
    let params = params.into_iter().enumerate().map(|(index, local)| {
        if receiver == Some(index) { printer.receiver(local) } else { printer.declare(local) }
    });
    Code { params: params.collect(), block: printer.block(&block, true), lints }
}

struct Body<'a> {
    scope: &'a Scope<'a>,
    facts: &'a Facts<'a>,
    storage: Storage<'a>,
    loops: Vec<loops::Frame<'a>>,
    /// The statements of the block at hand.
    out: Vec<Expr>,
    lints: Lints,
}

/// The values that a block yields, each with whether it can move.
type Yielded = Vec<(Var, bool)>;

fn parameter(cx: &mut Body, index: usize) -> Local {
    let var = cx.facts.function.params[index];
    let holds = match cx.facts.plan.lent_operand(cx.facts.id, index) {
        Some(lent) if lent.is_slice => Holds::Slice,
        Some(_) => Holds::Mut,
        _ if cx.facts.plan.borrows(cx.facts.id, index) => Holds::Ref,
        _ => cx.facts.holds(var),
    };
    let local = cx.storage.locals.add(naming::parameter_name(cx, index), holds);
    cx.storage.house(var, local);
    cx.storage.locals[local].varies = holds.is_mutable_reference();
    local
}

/// Writes a block, apart from what it yields. `bound` is defined for it, by `cx.out` so far.
fn write_block<'a>(cx: &mut Body<'a>, block: &'a ir::Block, bound: &[Var]) -> Option<Yielded> {
    let (scope, step) = (cx.storage.enter(bound), cx.storage.step());
    release(cx, cx.facts.releases.at_start(block), step.max(1));
    let mut stmts = block.stmts.iter();
    while let Some(stmt) = stmts.next() {
        match stmts.as_slice() {
            [put, ..] if places::sets_field_of_element(cx.facts, stmt, put) => {
                stmts.next();
                write_stmt(cx, put, |body| places::set_in_element(body, stmt, put));
            }

            _ => write_stmt(cx, stmt, |body| operation(body, stmt)),
        }
    }
    let values = cx.storage.exit_values(block);
    cx.storage.leave(scope);
    match block.exit {
        Exit::Yield(_) | Exit::Test(_) => return Some(values),
        Exit::Return(_) => {
            let value = as_result(cx, values).map(Expr::known);
            cx.out.push(Expr::new(Kind::Return, value));
        }
        Exit::Break(_) => loops::leave_loop(cx, &values),
        Exit::Continue(_) => loops::repeat_loop(cx, &values),
        Exit::Never => {}
    }
    None
}

/// A function's or a closure's block, with what it yields as its value.
fn valued_block<'a>(cx: &mut Body<'a>, block: &'a ir::Block, bound: &[Var]) -> Block {
    let outer = std::mem::take(&mut cx.out);
    let is_body = cx.facts.function.code().is_some_and(|body| body.id == block.id);
    let tail = write_block(cx, block, bound)
        .and_then(|it| if is_body { as_result(cx, it) } else { as_value(cx, it) });
    Block { stmts: std::mem::replace(&mut cx.out, outer), tail, ..Block::default() }
}

/// What the function returns for these outputs. The caller has what it lent.
fn as_result(cx: &mut Body, values: Yielded) -> Option<Expr> {
    if cx.facts.plan.getters.contains_key(&cx.facts.id) {
        return Some(cx.borrow(values[0].0));
    }
    as_value(cx, cx.facts.plan.returned(cx.facts.id, values))
}

/// The values as one expression, if there are any.
fn as_value(cx: &mut Body, values: Yielded) -> Option<Expr> {
    let values = Vec::from_iter(values.into_iter().map(|(var, moves)| cx.own(var, moves)));
    (!values.is_empty()).then(|| Expr::tuple(values))
}

fn write_stmt<'a>(cx: &mut Body<'a>, stmt: &'a Stmt, write: impl FnOnce(&mut Body<'a>)) {
    let step = cx.storage.next_step();
    write(cx);
    for &var in &stmt.results {
        cx.lints.allow_if(may_be_impossible(cx.ty(var)), "unreachable_code unused_variables");
    }
    cx.storage.open_loans(&stmt.results);
    release(cx, cx.facts.releases.after(stmt), step);
}

fn operation<'a>(cx: &mut Body<'a>, stmt: &'a Stmt) {
    match &stmt.op {
        Op::Word(word) => words::word(cx, *word, stmt),
        Op::Intrinsic(Intrinsic::TakeAt) if cx.facts.lending.lends_element(stmt.results[0]) => {
            places::lend_element(cx, stmt)
        }
        Op::Intrinsic(intrinsic) => words::intrinsic(cx, *intrinsic, stmt),
        Op::Call(callee, types) => calls::call(cx, *callee, types, stmt),
        Op::Method(owner, index, types) => calls::method_call(cx, *owner, *index, types, stmt),
        Op::Bind(callee, types) => calls::bind(cx, *callee, types, stmt),
        Op::Run => calls::run(cx, stmt),
        Op::MakeArray => data::make_array(cx, stmt),
        Op::Make(variant) => data::make(cx, *variant, stmt),
        Op::Get(field) => data::get(cx, *field, stmt),
        Op::Set(field) => data::set(cx, *field, stmt),
        // The pattern of the loop or the closure has done it.
        Op::Unpack
            if cx.storage.home(stmt.args[0]).is_none()
                && cx.facts.function.var(stmt.args[0]).literal.is_none() => {}
        Op::Unpack => patterns::unpack(cx, stmt),
        Op::If(blocks) => branches::if_else(cx, blocks, stmt),
        Op::Match(arms) => branches::match_arms(cx, arms, stmt),
        Op::Loop(inner) => loops::repetition(cx, inner, stmt),
        Op::Stage(stage) => iterators::stage(cx, stage, stmt),
    }
}

/// Drops those of the values that have not been moved since this step.
fn release(cx: &mut Body, vars: &[Var], step: usize) {
    // An element may still be borrowed, on a path that never puts it back.
    for &var in vars.iter().filter(|&&var| !cx.facts.lending.lends_element(var)) {
        if let Some(local) = cx.storage.still_owning(var, step) {
            let value = Expr::local(local, rust::Access::Move);
            cx.out.push(Expr::call(cx.scope.standard("drop"), [value]));
        }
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
