//! Decides which typed blocks keep a Rust type of their own, an `impl Fn`.
//!
//! That works for one that is only run, passed on, captured or given as the one result. Any other is
//! *erased* to an `Rc<dyn Fn>`, which must be `'static`, and so must all that it may have captured.

use super::Plan;
use super::values::use_counts;
use sl_frontend::graph;
use sl_frontend::ir::{
    Block, Body, Exit, FnId, Function, FunctionKind, Intrinsic, Op, Stmt, Ty, Var,
};
use std::collections::{HashMap, HashSet};

/// The typed blocks that aren't erased.
#[derive(Default)]
pub struct Unerased {
    values: HashSet<(FnId, Var)>,
}

impl Unerased {
    pub fn has(&self, id: FnId, var: Var) -> bool {
        self.values.contains(&(id, var))
    }

    pub fn has_input(&self, plan: &Plan, id: FnId, index: usize) -> bool {
        self.has(id, plan.program[id].params[index])
    }

    pub fn has_output(&self, plan: &Plan, id: FnId, index: usize) -> bool {
        only_outcome(plan, id).is_some_and(|values| self.has(id, values[index]))
    }
}

/// Whether its inputs and outputs can be `impl Fn`.
fn is_open(function: &Function) -> bool {
    use FunctionKind::{Method, Provided};
    function.code().is_some() && !matches!(function.kind, Method { .. } | Provided { .. })
}

/// What a function gives, if Rust can infer one type for each of those values.
fn only_outcome(plan: &Plan, id: FnId) -> Option<&[Var]> {
    let function = &plan.program[id];
    let recurses =
        || plan.calls[id.0 as usize].iter().any(|&it| plan.is_recursive_call(id, FnId(it as u32)));
    let is_block = matches!(function.kind, FunctionKind::Block { .. });
    let body = function.code().filter(|_| is_open(function) && !is_block && !recurses())?;
    (matches!(body.exit, Exit::Yield(_)) && body.returns().is_empty()).then(|| body.exit.values())
}

/// The callee of a `Call` or a `Bind`, and the index of the parameter that the first operand is for.
fn target(plan: &Plan, stmt: &Stmt) -> Option<(FnId, usize)> {
    let (Op::Call(id, _) | Op::Bind(id, _)) = stmt.op else { return None };
    Some((id, plan.program[id].params.len() - stmt.args.len()))
}

/// Fills in `plan.unerased`, and converts where a block passes from one form to the other.
pub fn run(plan: &mut Plan) {
    let has_blocks = |id: &FnId| plan.program[*id].vars.iter().any(|it| it.ty.is_block());
    let users: Vec<FnId> = plan.functions.iter().copied().filter(has_blocks).collect();
    plan.unerased = find(plan, &users);
    for id in users {
        let mut function = plan.program[id].clone();
        let Body::Code(mut body) = std::mem::replace(&mut function.body, Body::Pending) else {
            continue;
        };
        body.walk_blocks_mut(&mut |block| {
            for stmt in std::mem::take(&mut block.stmts) {
                block.stmts.extend(with_conversions(plan, id, &mut function, stmt));
            }
        });
        body.number();
        let is_erased = |(var, _): (u32, _)| {
            function.ty(Var(var)).is_block() && !plan.unerased.has(id, Var(var))
        };
        let is_used = use_counts(&function, &body);
        let mut used = (0..).zip(&function.vars).filter(|(var, _)| is_used[Var(*var)] > 0);
        plan.layout.needs_static |= !function.type_params.is_empty() && used.any(is_erased);
        function.body = Body::Code(body);
        plan.program[id] = function;
        plan.verify("erasure", id);
    }
}

/// A value, with the function that it belongs to.
type Value = (FnId, Var);

fn find(plan: &Plan, users: &[FnId]) -> Unerased {
    let mut candidates: Vec<Value> = Vec::new();
    // With the first value, the second is erased.
    let mut links: Vec<(Option<Value>, Value)> = Vec::new();
    for &id in users {
        let function = &plan.program[id];
        let Some(body) = function.code() else { continue };
        let inputs = if let FunctionKind::Block { inputs } = function.kind { inputs } else { 0 };
        let mut made =
            if is_open(function) { function.params[inputs..].to_vec() } else { Vec::new() };
        let mut unexplained = use_counts(function, body);
        only_outcome(plan, id).into_iter().flatten().for_each(|&var| unexplained[var] -= 1);
        body.walk(&mut |stmt| {
            if let (Op::Run, Some(&block)) = (&stmt.op, stmt.args.last()) {
                unexplained[block] -= 1;
            }
            let Some((callee, first)) = target(plan, stmt) else { return };
            let is_bind = matches!(stmt.op, Op::Bind(..));
            let blocks = |vars: &[Var]| {
                Vec::from_iter((0..).zip(vars.to_vec()).filter(|it| function.ty(it.1).is_block()))
            };
            for (index, arg) in blocks(&stmt.args) {
                let param = (callee, plan.program[callee].params[first + index]);
                unexplained[arg] -= 1;
                links.push((Some(param), (id, arg)));
                links.extend(is_bind.then_some((Some((id, arg)), param)));
                links.extend(
                    blocks(&stmt.results).into_iter().map(|(_, it)| (Some((id, it)), (id, arg))),
                );
            }
            for (index, result) in blocks(&stmt.results) {
                made.push(result);
                let given = only_outcome(plan, callee).map(|values| (callee, values[index]));
                links.extend((!is_bind).then_some((given, (id, result))));
            }
        });
        made.retain(|&var| function.ty(var).is_block() && unexplained[var] == 0);
        candidates.extend(made.into_iter().map(|var| (id, var)));
    }
    let numbers: HashMap<(FnId, Var), usize> = candidates.iter().copied().zip(0..).collect();
    let (mut follow, mut seeds) = (vec![Vec::new(); candidates.len()], Vec::new());
    for (cause, value) in links {
        let cause = cause.and_then(|it| numbers.get(&it));
        cause.map_or(&mut seeds, |&it| &mut follow[it]).extend(numbers.get(&value));
    }
    let kept = candidates
        .into_iter()
        .zip(graph::reachable(&follow, seeds))
        .filter(|(_, is_erased)| !is_erased);
    Unerased { values: kept.map(|(it, _)| it).collect() }
}

fn with_conversions(
    plan: &mut Plan,
    id: FnId,
    function: &mut Function,
    mut stmt: Stmt,
) -> Vec<Stmt> {
    let Some((callee, first)) = target(plan, &stmt) else { return vec![stmt] };
    let (mut before, mut after, span) = (Vec::new(), Vec::new(), stmt.span);
    let is_bind = matches!(stmt.op, Op::Bind(..));
    for (index, arg) in stmt.args.iter_mut().enumerate() {
        if plan.unerased.has_input(plan, callee, first + index) && !plan.unerased.has(id, *arg) {
            let (erased, types) = (*arg, (0..function.type_params.len() as u32).map(Ty::Param));
            let op = Op::Bind(add_forwarder(plan, function, erased), types.collect());
            *arg = function.add_like(erased);
            plan.unerased.values.insert((id, *arg));
            before.push(Stmt::new(op, vec![erased], vec![*arg], span));
        }
    }
    for (index, result) in stmt.results.iter_mut().enumerate() {
        if (is_bind || plan.unerased.has_output(plan, callee, index))
            && !plan.unerased.has(id, *result)
        {
            let erased = std::mem::replace(result, function.add_like(*result));
            plan.unerased.values.insert((id, *result));
            after.push(Stmt::new(
                Op::Intrinsic(Intrinsic::Erase),
                vec![*result],
                vec![erased],
                span,
            ));
        }
    }
    before.into_iter().chain([stmt]).chain(after).collect()
}

/// The body of a block that captures an erased one and runs it. Rust's `Rc<dyn Fn>` is no `Fn` itself.
fn add_forwarder(plan: &mut Plan, home: &Function, erased: Var) -> FnId {
    let (ty, span) = (home.ty(erased), home.var(erased).span);
    let [inputs, outputs] = ty.block_sides().expect("only typed blocks are erased");
    let mut function = Function {
        kind: FunctionKind::Block { inputs: inputs.len() },
        preface: Default::default(),
        outputs: outputs.to_vec(),
        vars: Vec::new(),
        ..home.clone()
    };
    let [params, results] = [&[inputs, std::slice::from_ref(ty)].concat()[..], outputs]
        .map(|types| Vec::from_iter(types.iter().map(|ty| function.add_var(ty.clone(), span))));
    let mut body = Block::new(
        vec![Stmt::new(Op::Run, params.clone(), results.clone(), span)],
        Exit::Yield(results),
    );
    body.number();
    (function.params, function.body) = (params, Body::Code(body));
    plan.program.functions.push(function);
    plan.functions.push(FnId(plan.program.functions.len() as u32 - 1));
    FnId(plan.program.functions.len() as u32 - 1)
}
