//! Finds the strings and arrays that a call from Rust can leave where they are, and only borrow.
//!
//! SL's values share their elements, so no copy of such a value and no part of it may outlast the call.
//! The runtime aborts if one does; this makes sure that none can.

use super::Plan;
use super::recursion::possible_callees;
use sl_frontend::graph;
use sl_frontend::ir::{FnId, Function, Head, Intrinsic, Op, Program, Stmt, Ty, Var};
use sl_frontend::words::Can;
use std::collections::HashSet;

#[derive(Default)]
pub struct Escapes {
    /// Flags the functions that can put a value where it stays, or call one that can.
    can_keep: Vec<bool>,
}

impl Escapes {
    pub fn of(plan: &Plan) -> Escapes {
        let (mut callers, mut keepers) =
            (vec![Vec::new(); plan.program.functions.len()], Vec::new());
        for &id in &plan.functions {
            let function = &plan.program[id];
            let Some(body) = function.code() else {
                let inputs = function.params.iter().map(|&param| function.ty(param));
                keepers.extend(
                    lets_rust_keep(&plan.program, inputs, &function.outputs)
                        .then_some(id.0 as usize),
                );
                continue;
            };
            body.walk(&mut |stmt| {
                keepers.extend(may_keep(&plan.program, function, stmt).then_some(id.0 as usize));
                let bound = if let Op::Bind(block, _) = stmt.op { Some(block) } else { None };
                for callee in
                    possible_callees(&plan.program, function, stmt).into_iter().chain(bound)
                {
                    callers[callee.0 as usize].push(id.0 as usize);
                }
            });
        }
        Escapes { can_keep: graph::reachable(&callers, keepers) }
    }

    /// Whether nothing is left of this string or array when the function has returned, and its results
    /// have become Rust's own types.
    pub fn ends_with_call(&self, program: &Program, id: FnId, index: usize) -> bool {
        let function = &program[id];
        let lent = function.ty(function.params[index]);
        let holds_it = |part: &Ty| part == lent || is_opaque(part);
        let inputs = || function.params.iter().map(|&param| function.ty(param));
        let blocks = inputs().filter_map(Ty::block_sides);
        // A block that is stored in an input takes the runtime's types.
        if inputs().any(|ty| !ty.is_block() && shows(program, ty, &Ty::is_block)) {
            return false;
        }
        let mut shown = function.outputs.iter().chain(blocks.flat_map(|[inputs, _]| inputs));
        !self.can_keep[id.0 as usize] && !shown.any(|ty| shows(program, ty, &holds_it))
    }
}

/// Whether its values can hold others that its type doesn't name.
fn is_opaque(ty: &Ty) -> bool {
    matches!(ty, Ty::Any | Ty::App(Head::Block(_) | Head::Arena, _))
}

fn may_keep(program: &Program, function: &Function, stmt: &Stmt) -> bool {
    use Intrinsic::*;
    let types = |vars: &[Var]| Vec::from_iter(vars.iter().map(|&var| function.ty(var).clone()));
    match stmt.op {
        Op::Intrinsic(Pack | Dynamic(_) | Eval(_) | ToForm | RestoreCell) => true,
        Op::Method(..) => lets_rust_keep(program, &types(&stmt.args), &types(&stmt.results)),
        _ => stmt.op.can(Can::TouchPointers),
    }
}

/// For a call of Rust code with these types. A block that it gives could keep what that is given later.
fn lets_rust_keep<'t>(
    program: &Program,
    inputs: impl IntoIterator<Item = &'t Ty>,
    outputs: &[Ty],
) -> bool {
    let is_shared = |ty: &Ty| *ty == Ty::Str || ty.element().is_some() || is_opaque(ty);
    inputs.into_iter().any(|ty| shows(program, ty, &is_shared))
        || outputs.iter().any(|ty| shows(program, ty, &Ty::is_block))
}

/// Whether Rust code that is given this type gets a part that passes the test, unconverted.
fn shows(program: &Program, ty: &Ty, test: &impl Fn(&Ty) -> bool) -> bool {
    if *ty == Ty::Str || ty.element().is_some() || ty.adt_id().is_some_and(|id| id.is_standard()) {
        return ty.args().iter().any(|arg| shows(program, arg, test));
    }
    let (mut ahead, mut seen) = (vec![ty.clone()], HashSet::new());
    while let Some(ty) = ahead.pop() {
        if test(&ty) {
            return true;
        } else if seen.insert(ty.clone()) {
            let variants = 0..ty.adt_id().map_or(0, |id| program[id].variants.len());
            ahead.extend(variants.flat_map(|variant| program.field_types(&ty, variant)));
            ahead.extend_from_slice(ty.args());
        }
    }
    false
}
