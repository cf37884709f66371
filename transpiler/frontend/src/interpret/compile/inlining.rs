//! Writes small functions out in their callers. That spares the call, and the counting of the
//! operands that are only read. An error still names each call.

use super::{Origin, instance, shown_name};
use crate::collections::HashMap;
use crate::interpret::catalog::Catalog;
use crate::ir::{Block, Exit, FnId, Function, FunctionKind, NodeId, Op, Program, Stmt, Ty, Var};
use crate::passes;
use std::rc::Rc;

/// The most statements in a function that is inlined.
const SMALL: usize = 24;

/// How many statements one function may gain.
const BUDGET: usize = 400;

/// How many inlined calls may lie inside each other.
const DEPTH: usize = 2;

/// Where each statement of a body comes from. The first origin is the function itself.
pub(super) struct Origins {
    all: Vec<Origin>,
    /// By the statements' ids. Until `number`, a statement's id is the index of its origin.
    of_stmt: Vec<NodeId>,
}

impl Origins {
    pub fn new(own: Origin) -> Origins {
        Origins { all: vec![own], of_stmt: Vec::new() }
    }

    pub fn number(&mut self, body: &mut Block) {
        body.walk(&mut |stmt| self.of_stmt.push(stmt.id));
        body.number();
    }

    pub fn of(&self, stmt: Option<&Stmt>) -> &Origin {
        let index = stmt.and_then(|stmt| self.of_stmt.get(stmt.id.0 as usize));
        &self.all[index.map_or(0, |it| it.0 as usize)]
    }
}

pub(super) fn run(
    program: &Program,
    catalog: &mut Catalog,
    function: &mut Function,
    body: &mut Block,
    types: &[Ty],
    origins: &mut Origins,
) {
    // A constant would be charged for inlined code that it doesn't run, and where the program
    // grows, a running function would keep an outdated callee.
    let inlines = !(catalog.is_for_constant || program.is_dynamic || program.options.interactive);
    let (budget, names) = (if inlines { BUDGET } else { 0 }, HashMap::default());
    let repeats = function.kind != FunctionKind::Entry;
    let mut inliner = Inliner { program, catalog, function, origins, budget, names };
    inliner.block(body, &Context { origin: NodeId(0), types, depth: 0, repeats });
    let names = inliner.names;
    if !names.is_empty() {
        body.rename(|var| {
            std::iter::successors(names.get(&var), |it| names.get(it)).last().copied()
        });
    }
}

struct Inliner<'a> {
    program: &'a Program,
    catalog: &'a mut Catalog,
    function: &'a mut Function,
    origins: &'a mut Origins,
    budget: usize,
    /// What the parameters and the results of the inlined calls now stand for.
    names: HashMap<Var, Var>,
}

#[derive(Clone, Copy)]
struct Context<'a> {
    origin: NodeId,
    /// The type arguments of the function that the code was written in.
    types: &'a [Ty],
    depth: usize,
    /// Whether the code may run more than once.
    repeats: bool,
}

impl Inliner<'_> {
    fn block(&mut self, block: &mut Block, context: &Context) {
        for mut stmt in std::mem::take(&mut block.stmts) {
            stmt.id = context.origin;
            if let Op::Call(_, types) | Op::Method(.., types) | Op::Bind(_, types) = &mut stmt.op {
                types.iter_mut().for_each(|ty| *ty = instance(ty, context.types));
            }
            let repeats = context.repeats || !stmt.op.is_branch();
            for inner in stmt.op.blocks_mut() {
                self.block(inner, &Context { repeats, ..*context });
            }
            match self.inlined(&stmt, context) {
                Some(mut stmts) => block.stmts.append(&mut stmts),
                None => block.stmts.push(stmt),
            }
        }
    }

    fn inlined(&mut self, call: &Stmt, context: &Context) -> Option<Vec<Stmt>> {
        let Op::Call(id, types) = &call.op else { return None };
        if !context.repeats || context.depth == DEPTH || self.budget < SMALL {
            return None;
        }
        let callee = self.inlinable(*id)?;
        let mut body = callee.code()?.clone();
        self.budget -= body.size().max(1);

        let first = self.function.vars.len() as u32;
        for mut info in callee.vars.iter().cloned() {
            // The type of a value that the body doesn't mention may have any parameter.
            info.ty = info.ty.rewrite(&mut |ty| match ty {
                Ty::Param(index) => types.get(*index as usize).cloned(),
                _ => None,
            });
            self.function.vars.push(info);
        }
        renumber(&mut body, first);
        let params = callee.params.iter().map(|var| Var(var.0 + first));
        let results = call.results.iter().copied().zip(body.exit.values().iter().copied());
        for (old, new) in params.zip(call.args.iter().copied()).chain(results) {
            self.names.insert(old, new);
        }

        let origins = &mut self.origins.all;
        let place = origins[context.origin.0 as usize].place(call.span);
        origins.push(Origin { function: shown_name(&callee), call: Some(place) });
        let origin = NodeId(origins.len() as u32 - 1);
        self.block(&mut body, &Context { origin, types, depth: context.depth + 1, repeats: true });
        Some(body.stmts)
    }

    /// The function after the passes, if it can be inlined.
    fn inlinable(&mut self, id: FnId) -> Option<Rc<Function>> {
        let (program, Catalog { inlinable, effects, .. }) = (self.program, &mut *self.catalog);
        let prepare = || {
            program[id].code().filter(|body| body.size() <= 2 * SMALL)?;
            let function = passes::prepare(program, effects, id, passes::ALL, &mut |_, _| {});
            let body = function.code()?;
            let has_one_exit = matches!(body.exit, Exit::Yield(_)) && body.returns().is_empty();
            (has_one_exit && body.size() <= SMALL).then(|| Rc::new(function))
        };
        inlinable.resize(program.functions.len(), None);
        inlinable[id.0 as usize].get_or_insert_with(prepare).clone()
    }
}

/// Adds `first` to each value's number.
fn renumber(block: &mut Block, first: u32) {
    let mut shift = |var: &mut Var| var.0 += first;
    for stmt in &mut block.stmts {
        stmt.args.iter_mut().chain(&mut stmt.results).for_each(shift);
        stmt.op.inner_values_mut(&mut shift);
        stmt.op.blocks_mut().into_iter().for_each(|inner| renumber(inner, first));
    }
    block.exit.values_mut().iter_mut().for_each(shift);
}
