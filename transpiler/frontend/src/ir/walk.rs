//! Ways through a body: its blocks, the values that it defines and reads, and its exits.

use super::{Arm, Block, Exit, Loop, NodeId, Op, Pattern, Source, Stage, Stmt, Var};
use crate::words::Can;
use std::ops::RangeFrom;

impl Pattern {
    /// The patterns directly inside this one.
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Variant(_, parts) | Pattern::Or(parts) | Pattern::Array(parts, _) => parts,
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Pattern] {
        match self {
            Pattern::Variant(_, parts) | Pattern::Or(parts) | Pattern::Array(parts, _) => parts,
            _ => &mut [],
        }
    }

    /// Whether `test` holds for this pattern or for one in it, at any depth.
    pub fn mentions(&self, test: &impl Fn(&Pattern) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.mentions(test))
    }

    /// The values that the pattern binds.
    pub fn bindings(&self) -> Vec<Var> {
        match self {
            Pattern::Bind(var) => vec![*var],
            _ => self.parts().iter().flat_map(Pattern::bindings).collect(),
        }
    }

    /// Binds another value in place of each, or none.
    pub fn rebind(&mut self, other: &mut impl FnMut(Var) -> Option<Var>) {
        match self {
            Pattern::Bind(var) => *self = other(*var).map_or(Pattern::Wildcard, Pattern::Bind),
            _ => self.parts_mut().iter_mut().for_each(|part| part.rebind(other)),
        }
    }

    /// Those of them that are not the whole value.
    pub fn bound_parts(&self) -> Vec<Var> {
        if matches!(self, Pattern::Bind(_)) { Vec::new() } else { self.bindings() }
    }

    fn bindings_mut(&mut self, visit: &mut impl FnMut(&mut Var)) {
        match self {
            Pattern::Bind(var) => visit(var),
            _ => self.parts_mut().iter_mut().for_each(|it| it.bindings_mut(visit)),
        }
    }
}

impl Exit {
    /// Whether it is a `Break` or a `Continue`.
    pub fn is_jump(&self) -> bool {
        matches!(self, Exit::Break(_) | Exit::Continue(_))
    }

    pub fn values(&self) -> &[Var] {
        match self {
            Exit::Yield(values)
            | Exit::Break(values)
            | Exit::Continue(values)
            | Exit::Return(values)
            | Exit::Test(values) => values,
            Exit::Never => &[],
        }
    }

    pub fn values_mut(&mut self) -> &mut [Var] {
        match self {
            Exit::Yield(values)
            | Exit::Break(values)
            | Exit::Continue(values)
            | Exit::Return(values)
            | Exit::Test(values) => values,
            Exit::Never => &mut [],
        }
    }
}

impl Op {
    /// Whether it is an `If` or a `Match`, whose blocks may leave a loop around it.
    pub fn is_branch(&self) -> bool {
        matches!(self, Op::If(_) | Op::Match(_))
    }

    /// The values that it defines for its block with this index.
    pub fn given_to(&self, block: usize) -> Vec<Var> {
        match self {
            Op::Match(arms) => arms[block].pattern.bindings(),
            Op::Loop(inner) => inner.carried.iter().copied().chain(inner.item).collect(),
            Op::Stage(stage) => stage.items.clone(),
            _ => Vec::new(),
        }
    }

    pub fn is_guard(&self, block: usize) -> bool {
        matches!(self, Op::Match(arms) if arms[block].is_guard)
    }

    /// The values that it defines for any of its blocks.
    pub fn inner_values(&self) -> Vec<Var> {
        (0..self.blocks().len()).flat_map(|block| self.given_to(block)).collect()
    }

    pub fn inner_values_mut(&mut self, visit: &mut impl FnMut(&mut Var)) {
        match self {
            Op::Match(arms) => arms.iter_mut().for_each(|arm| arm.pattern.bindings_mut(visit)),
            Op::Loop(inner) => inner.carried.iter_mut().chain(&mut inner.item).for_each(visit),
            Op::Stage(stage) => stage.items.iter_mut().for_each(visit),
            _ => {}
        }
    }

    /// The blocks directly inside this operation.
    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Op::If(blocks) => blocks.iter().collect(),
            Op::Match(arms) => arms.iter().map(|arm| &arm.body).collect(),
            Op::Loop(inner) => vec![&inner.body],
            Op::Stage(stage) => vec![&stage.body],
            _ => Vec::new(),
        }
    }

    /// This operation with other blocks in place of its own.
    pub fn map_blocks(&self, map: &mut impl FnMut(&Block) -> Block) -> Op {
        match self {
            Op::If(blocks) => Op::If(Box::new(blocks.each_ref().map(map))),
            Op::Match(arms) => {
                let arm =
                    |arm: &Arm| Arm { pattern: arm.pattern.clone(), body: map(&arm.body), ..*arm };
                Op::Match(arms.iter().map(arm).collect())
            }
            Op::Loop(inner) => {
                let (carried, body) = (inner.carried.clone(), map(&inner.body));
                Op::Loop(Box::new(Loop { carried, body, ..**inner }))
            }
            Op::Stage(stage) => {
                let (items, body) = (stage.items.clone(), map(&stage.body));
                Op::Stage(Box::new(Stage { items, body, ..**stage }))
            }
            _ => self.clone(),
        }
    }

    pub fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Op::If(blocks) => blocks.iter_mut().collect(),
            Op::Match(arms) => arms.iter_mut().map(|arm| &mut arm.body).collect(),
            Op::Loop(inner) => vec![&mut inner.body],
            Op::Stage(stage) => vec![&mut stage.body],
            _ => Vec::new(),
        }
    }
}

impl Loop {
    pub fn may_break(&self) -> bool {
        self.body.jumps().iter().any(|exit| matches!(exit, Exit::Break(_)))
    }

    /// Whether a second pass can start.
    pub fn may_repeat(&self) -> bool {
        self.body.jumps().iter().any(|exit| matches!(exit, Exit::Continue(_)))
    }
}

impl Stmt {
    /// The `Break`s and `Continue`s in it that lead out of it.
    pub fn jumps(&self) -> Vec<&Exit> {
        let blocks = if self.op.is_branch() { self.op.blocks() } else { Vec::new() };
        blocks.into_iter().flat_map(Block::jumps).collect()
    }

    /// Replaces the uses of some values, in its blocks too.
    pub fn rename(&mut self, name_of: &impl Fn(Var) -> Option<Var>) {
        self.args.iter_mut().for_each(|var| *var = name_of(*var).unwrap_or(*var));
        self.op.blocks_mut().into_iter().for_each(|block| block.rename(name_of));
    }

    /// The `Return`s in it.
    pub fn returns(&self) -> Vec<&Exit> {
        self.op.blocks().into_iter().flat_map(Block::returns).collect()
    }

    /// Whether a jump or a `Return` leads out of it.
    pub fn may_leave(&self) -> bool {
        !self.jumps().is_empty() || !self.returns().is_empty()
    }

    /// Whether the next statement can follow it, as far as its own shape shows.
    pub fn may_finish(&self) -> bool {
        match &self.op {
            op if op.can(Can::Stop) => false,
            Op::If(_) | Op::Match(_) => self.yields().next().is_some(),
            Op::Loop(inner) => inner.source != Source::Forever || inner.may_break(),
            _ => true,
        }
    }

    /// The values with which the blocks of a branch finish.
    pub fn yields(&self) -> impl Iterator<Item = &[Var]> {
        self.op.blocks().into_iter().filter_map(|block| match &block.exit {
            Exit::Yield(values) => Some(&values[..]),
            _ => None,
        })
    }
}

impl Block {
    /// The `Break`s and `Continue`s in it that lead out of it.
    pub fn jumps(&self) -> Vec<&Exit> {
        let mut found: Vec<&Exit> = self.stmts.iter().flat_map(Stmt::jumps).collect();
        found.extend(self.exit.is_jump().then_some(&self.exit));
        found
    }

    /// The `Return`s in it.
    pub fn returns(&self) -> Vec<&Exit> {
        let mut found: Vec<&Exit> = self.stmts.iter().flat_map(Stmt::returns).collect();
        found.extend(matches!(self.exit, Exit::Return(_)).then_some(&self.exit));
        found
    }

    /// For a function's body, the values with which it finishes on each way out.
    pub fn outcomes(&self) -> impl Iterator<Item = &[Var]> {
        let last = matches!(self.exit, Exit::Yield(_)).then_some(&self.exit);
        self.returns().into_iter().chain(last).map(Exit::values)
    }

    /// Gives the blocks, and apart from them the statements, ids in the order in which they start.
    pub fn number(&mut self) {
        fn number(block: &mut Block, blocks: &mut RangeFrom<u32>, stmts: &mut RangeFrom<u32>) {
            block.id = NodeId(blocks.next().unwrap_or_default());
            for stmt in &mut block.stmts {
                stmt.id = NodeId(stmts.next().unwrap_or_default());
                stmt.op.blocks_mut().into_iter().for_each(|inner| number(inner, blocks, stmts));
            }
        }
        number(self, &mut (0..), &mut (0..));
    }

    /// Visits every operand and every value of an exit, here and in the blocks inside.
    pub fn uses_mut(&mut self, visit: &mut impl FnMut(&mut Var)) {
        self.walk_blocks_mut(&mut |block| {
            let operands = block.stmts.iter_mut().flat_map(|stmt| &mut stmt.args);
            operands.chain(block.exit.values_mut()).for_each(&mut *visit);
        });
    }

    /// Replaces the uses of some values.
    pub fn rename(&mut self, name_of: impl Fn(Var) -> Option<Var>) {
        self.uses_mut(&mut |var| *var = name_of(*var).unwrap_or(*var));
    }

    /// How many statements it has, at any depth.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    /// Visits every statement, each before those inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Stmt)) {
        for stmt in &self.stmts {
            visit(stmt);
            for block in stmt.op.blocks() {
                block.walk(visit);
            }
        }
    }

    /// Visits this block and every block inside it, outermost first.
    pub fn walk_blocks_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        visit(self);
        for stmt in &mut self.stmts {
            for block in stmt.op.blocks_mut() {
                block.walk_blocks_mut(visit);
            }
        }
    }
}
