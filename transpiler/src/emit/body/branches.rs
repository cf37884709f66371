//! `if` and `match`.

use super::transfer::Receiver;
use super::{Body, Yielded};
use crate::emit::rust::{Block, Expr, Holds, Kind, Local};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use sl_frontend::ir::{self, AdtId, Arm, Exit, Literal, Pattern, Stmt, Var};

/// A branch whose yielded values have not been handed over yet.
type Open = (Block, Option<Yielded>);

impl<'a> Body<'a> {
    pub(super) fn if_else(&mut self, blocks: &'a [ir::Block; 2], stmt: &Stmt) {
        let condition = self.read(stmt.args[0]);
        let first_inner = self.locals.next();
        let open = blocks.iter().map(|block| self.branch(Block::default(), block, &[])).collect();
        self.join(stmt, Expr::new(Kind::If, [condition]), open, first_inner);
    }

    pub(super) fn match_arms(&mut self, arms: &'a [Arm], stmt: &Stmt) {
        if let Some(value) = self.option_method(arms, stmt) {
            return self.give(stmt, value);
        }
        let mut subject = self.subject(stmt, &stmt.op.inner_values());
        let first_inner = self.locals.next();
        let mut heads: Vec<Block> = Vec::new();
        for (index, arm) in arms.iter().enumerate() {
            heads.push(self.arm_head(&subject, &arm.pattern, index + 1 == arms.len()));
        }
        let fallback = self.fallback_arm(stmt, arms, &heads);
        let value = self.scrutinee(&mut subject, &mut heads);
        let mut open = Vec::new();
        for (head, arm) in heads.into_iter().zip(arms) {
            if subject.moves {
                self.moved_at[stmt.args[0]] = self.step;
            }
            open.push(self.branch(head, &arm.body, &arm.pattern.bindings()));
        }
        open.extend(fallback.map(|arm| (arm, None)));
        self.join(stmt, Expr::new(Kind::Match, [value]), open, first_inner);
    }

    /// A `match` that is just one of `Option`'s methods.
    fn option_method(&mut self, arms: &[Arm], stmt: &Stmt) -> Option<Expr> {
        let (option, ty) = (stmt.args[0], self.ty(stmt.args[0]));
        let value_of = |arm: &Arm| match (&arm.body.stmts[..], &arm.body.exit) {
            ([], Exit::Yield(values)) if values.len() == 1 => Some(values[0]),
            _ => None,
        };
        let (some, none) = match arms {
            _ if ty.adt_id() != Some(AdtId::OPTION) => return None,
            [none @ Arm { pattern: Pattern::Variant(1, _), .. }, some] | [some, none] => {
                (some, none)
            }
            _ => return None,
        };
        let (Pattern::Variant(0, fields), false) =
            (&some.pattern, matches!(none.pattern, Pattern::Bind(_)))
        else {
            return None;
        };
        let (present, absent) = (value_of(some)?, value_of(none)?);
        let answers = [present, absent].map(|var| self.function.var(var).literal.as_ref());
        let (name, args) = match (&fields[0], answers) {
            (Pattern::Bind(var), _) if *var == present && self.mode(option) == Mode::Copy => {
                ("unwrap_or", vec![self.read(option), self.read(absent).known()])
            }
            (Pattern::Bind(var), [_, Some(literal)])
                if *var == present && self.mode(present) == Mode::Owned && is_empty(literal) =>
            {
                let moves = self.operand_moves(stmt, |_| true)[0];
                ("unwrap_or_default", vec![self.own(option, moves)])
            }
            (Pattern::Wildcard, [Some(Literal::Bool(a)), Some(Literal::Bool(b))]) if a != b => {
                (if *a { "is_some" } else { "is_none" }, vec![self.borrow(option)])
            }
            _ => return None,
        };
        Some(self.method(Owner::Type(ty), name, args))
    }

    /// Writes a block after the statements that `head` has already.
    fn branch(&mut self, mut head: Block, block: &'a ir::Block, bound: &[Var]) -> Open {
        std::mem::swap(&mut self.out, &mut head.stmts);
        let yielded = self.block(block, bound);
        std::mem::swap(&mut self.out, &mut head.stmts);
        // What this branch has moved is still there in the next.
        self.step += 1;
        (head, yielded)
    }

    fn join(&mut self, stmt: &Stmt, expr: Expr, open: Vec<Open>, first_inner: Local) {
        let mut receivers: Vec<Receiver> = Vec::new();
        for (index, &var) in stmt.results.iter().enumerate() {
            let values = open.iter().filter_map(|(_, yielded)| Some(yielded.as_ref()?[index]));
            let mut locals = values.filter_map(|value| self.variable_for(var, value));
            let is_free = |local: &Local| {
                *local < first_inner && !receivers.iter().any(|it| it.local == Some(*local))
            };
            receivers.push(Receiver { var, local: locals.find(is_free) });
        }
        let mut blocks = Vec::new();
        for (mut block, yielded) in open {
            std::mem::swap(&mut self.out, &mut block.stmts);
            let pairs = yielded.into_iter().flatten().zip(receivers.iter().copied());
            block.tail = self.transfer(pairs.collect());
            std::mem::swap(&mut self.out, &mut block.stmts);
            blocks.push(block);
        }
        self.receive(&receivers, expr.with_blocks(blocks));
    }

    /// The local of a value that is handed over, if it is a variable already and can hold `heir`.
    pub(super) fn variable_for(&self, heir: Var, (var, moves): (Var, bool)) -> Option<Local> {
        let local = self.homes[var].filter(|&local| self.locals[local].varies)?;
        match (self.mode(heir), self.locals[local].holds) {
            (Mode::Ref, holds) => (moves && holds == Holds::Ref).then_some(local),
            _ => self.vacated(var, moves),
        }
    }

    /// Adds a branch or a loop, whose value is that of the receivers without a local.
    pub(super) fn receive(&mut self, receivers: &[Receiver], value: Expr) {
        receivers.iter().for_each(|receiver| self.homes[receiver.var] = receiver.local);
        let fresh: Vec<Var> =
            receivers.iter().filter(|it| it.local.is_none()).map(|it| it.var).collect();
        self.define(&fresh, value, None);
    }
}

fn is_empty(literal: &Literal) -> bool {
    match literal {
        Literal::Str(text) => text.is_empty(),
        Literal::Array(items) => items.is_empty(),
        Literal::Map(entries) => entries.is_empty(),
        _ => false,
    }
}
