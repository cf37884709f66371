//! Removes the statements, results, carried values and bindings that nothing needs.

use super::jumps::narrow_loop;
use super::values::retain_flagged;
use super::{Effect, Effects};
use crate::ir::{Block, Exit, Function, Intrinsic, Op, Program, Source, Stmt, Var};

pub fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    let root = function.vars.len();
    let mut graph = Graph { program, effects, function, needs: vec![Vec::new(); root + 1] };
    let returned = vec![root; function.outputs.len()];
    let target = Target { node: root, results: &returned, carried: &[] };
    graph.block(body, target, target);

    let needed = crate::graph::reachable(&graph.needs, [root]);
    Sweep { needed, last_stmt: root }.block(body);
}

/// Its nodes are the values, then the function, then the statements in order.
struct Graph<'a> {
    program: &'a Program,
    effects: &'a Effects,
    function: &'a Function,
    needs: Vec<Vec<usize>>,
}

/// A statement that an exit leads to, and the nodes that get the exit's values.
#[derive(Clone, Copy)]
struct Target<'a> {
    node: usize,
    results: &'a [usize],
    carried: &'a [usize],
}

fn nodes(vars: &[Var]) -> Vec<usize> {
    vars.iter().map(|var| var.0 as usize).collect()
}

impl Graph<'_> {
    fn block(&mut self, block: &Block, owner: Target, innermost_loop: Target) {
        for stmt in &block.stmts {
            self.stmt(stmt, owner.node, innermost_loop);
        }
        let root = self.function.vars.len();
        let receivers = match block.exit {
            Exit::Return(_) => {
                self.needs[root].push(owner.node);
                &vec![root; self.function.outputs.len()]
            }
            Exit::Test(_) => &[owner.node][..],
            Exit::Yield(_) | Exit::Never => owner.results,
            Exit::Break(_) => innermost_loop.results,
            Exit::Continue(_) => innermost_loop.carried,
        };
        self.each_needs(receivers, block.exit.values());
        if block.exit.is_jump() {
            self.needs[innermost_loop.node].push(owner.node);
        }
    }

    fn each_needs(&mut self, receivers: &[usize], values: &[Var]) {
        for (&receiver, value) in receivers.iter().zip(values) {
            self.needs[receiver].push(value.0 as usize);
        }
    }

    fn stmt(&mut self, stmt: &Stmt, parent: usize, innermost_loop: Target) {
        let node = self.needs.len();
        self.needs.push(vec![parent]);
        if !matches!(stmt.op, Op::Intrinsic(Intrinsic::CallerDepth))
            && self.effects.of_op(self.program, self.function, stmt) > Effect::Total
        {
            self.needs[self.function.vars.len()].push(node);
        }
        let results = &nodes(&stmt.results);
        results.iter().for_each(|&result| self.needs[result].push(node));
        let target = Target { node, results, carried: &[] };
        let mut operands = &stmt.args[..];
        match &stmt.op {
            Op::Loop(inner) => {
                let (source, initial) = stmt.args.split_at(inner.source.operand_count());
                operands = source;
                let carried = &nodes(&inner.carried);
                self.each_needs(carried, initial);
                if inner.source != Source::Forever {
                    self.each_needs(results, &inner.carried);
                    self.each_needs(carried, &stmt.results);
                }
                let target = Target { carried, ..target };
                self.block(&inner.body, target, target);
            }
            Op::Stage(stage) => {
                self.block(&stage.body, Target { results: &[node], ..target }, innermost_loop);
            }
            op => op.blocks().into_iter().for_each(|it| self.block(it, target, innermost_loop)),
        }
        self.needs[node].extend(nodes(operands));
    }
}

struct Sweep {
    needed: Vec<bool>,
    last_stmt: usize,
}

impl Sweep {
    fn block(&mut self, block: &mut Block) {
        block.stmts.retain_mut(|stmt| {
            self.last_stmt += 1;
            let is_needed = self.needed[self.last_stmt];
            stmt.op.blocks_mut().into_iter().for_each(|inner| self.block(inner));
            self.narrow(stmt);
            is_needed
        });
    }

    fn flags(&self, vars: &[Var]) -> Vec<bool> {
        vars.iter().map(|var| self.needed[var.0 as usize]).collect()
    }

    fn narrow(&self, stmt: &mut Stmt) {
        if !matches!(stmt.op, Op::If(_) | Op::Match(_) | Op::Loop(_)) {
            return;
        }
        let results = self.flags(&stmt.results);
        retain_flagged(&mut stmt.results, &results);
        match &mut stmt.op {
            Op::Loop(inner) => {
                let carried = self.flags(&inner.carried);
                narrow_loop(inner, &mut stmt.args, &carried, &results);
            }
            Op::Match(arms) => {
                let mut if_needed = |var: Var| self.needed[var.0 as usize].then_some(var);
                arms.iter_mut().for_each(|arm| arm.pattern.rebind(&mut if_needed));
            }
            _ => {}
        }
        for block in stmt.op.blocks_mut() {
            if let Exit::Yield(values) = &mut block.exit {
                retain_flagged(values, &results);
            }
        }
    }
}
