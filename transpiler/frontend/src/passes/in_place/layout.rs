//! Where the statements of a numbered body lie, and where each value is in scope and is used.

use crate::collections::HashMap;
use crate::ir::{Block, NodeId, Op, Stmt, Var};
use std::ops::Range;

/// An operand, or a value of an exit.
#[derive(Clone, Copy)]
pub(super) struct Use<'a> {
    /// The id of the statement, or of the one that comes next in the text after the exit.
    order: u32,
    pub stmt: Option<&'a Stmt>,
}

#[derive(Default)]
pub(super) struct Layout<'a> {
    /// By their ids.
    pub stmts: Vec<&'a Stmt>,
    nodes: Vec<Node>,
    /// The ids of the statements that see each value. Parameters have no entry.
    scopes: HashMap<Var, Range<u32>>,
    uses: HashMap<Var, Vec<Use<'a>>>,
}

#[derive(Clone, Default)]
struct Node {
    parent: Option<NodeId>,
    /// The first id after its own blocks, and after the block that it stands in.
    end: u32,
    end_of_block: u32,
}

impl<'a> Layout<'a> {
    pub fn of(body: &'a Block) -> Self {
        let mut layout = Layout::default();
        layout.block(body, None, Vec::new());
        layout
    }

    fn block(&mut self, block: &'a Block, parent: Option<NodeId>, given: Vec<Var>) {
        let next = |this: &Self| this.stmts.len() as u32;
        let mut defined = Vec::from_iter(given.into_iter().map(|var| (var, next(self))));
        for stmt in &block.stmts {
            self.note(&stmt.args, Use { order: stmt.id.0, stmt: Some(stmt) });
            self.stmts.push(stmt);
            self.nodes.push(Node { parent, ..Node::default() });
            for (index, inner) in stmt.op.blocks().into_iter().enumerate() {
                self.block(inner, Some(stmt.id), stmt.op.given_to(index));
            }
            self.nodes[stmt.id.0 as usize].end = next(self);
            defined.extend(stmt.results.iter().map(|&var| (var, next(self))));
        }
        let end = next(self);
        self.note(block.exit.values(), Use { order: end, stmt: None });
        block.stmts.iter().for_each(|stmt| self.nodes[stmt.id.0 as usize].end_of_block = end);
        self.scopes.extend(defined.into_iter().map(|(var, start)| (var, start..end)));
    }

    fn note(&mut self, vars: &[Var], used: Use<'a>) {
        vars.iter().for_each(|var| self.uses.entry(*var).or_default().push(used));
    }

    pub fn stmt(&self, id: NodeId) -> &'a Stmt {
        self.stmts[id.0 as usize]
    }

    pub fn is_in_scope(&self, var: Var, at: NodeId) -> bool {
        self.scopes.get(&var).is_none_or(|scope| scope.contains(&at.0))
    }

    /// The statement, and then those around it.
    pub fn outwards(&self, id: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(id), |id| self.nodes[id.0 as usize].parent)
    }

    pub fn is_inside(&self, inner: NodeId, outer: NodeId) -> bool {
        inner.0 > outer.0 && inner.0 < self.nodes[outer.0 as usize].end
    }

    /// Whether it may run more than once in one call.
    pub fn is_repeated(&self, id: NodeId) -> bool {
        self.outwards(id).skip(1).any(|it| matches!(self.stmt(it).op, Op::Loop(_) | Op::Stage(_)))
    }

    pub fn uses(&self, var: Var) -> &[Use<'a>] {
        self.uses.get(&var).map_or(&[], Vec::as_slice)
    }

    /// Those that stand after a statement's operands, and not in another arm of a branch around it.
    pub fn uses_after(&self, var: Var, id: NodeId) -> impl Iterator<Item = Use<'a>> + '_ {
        let is_beside = move |used: &Use| {
            self.outwards(id).any(|inner| {
                let node = &self.nodes[inner.0 as usize];
                let others =
                    node.parent.map_or(0..0, |it| node.end_of_block..self.nodes[it.0 as usize].end);
                used.stmt.is_some() && others.contains(&used.order)
            })
        };
        let uses = self.uses(var);
        uses[uses.partition_point(|it| it.order <= id.0)..]
            .iter()
            .copied()
            .filter(move |it| !is_beside(it))
    }
}
