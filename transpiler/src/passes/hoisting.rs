//! Finds the loops that only put, read and measure an array. They test for sharing once, before the
//! first pass, and then work on a plain slice.

use super::values::{jumps, yields};
use sl_frontend::ir::{Block, Exit, Loop, Op, Source, Stmt, Var};
use sl_frontend::passes::Liveness;
use sl_frontend::words::Word;
use std::collections::HashSet;

/// Whether a carried array, whose elements must be `Copy`, can be a slice throughout the loop.
pub fn is_hoistable(liveness: &Liveness, inner: &Loop, index: usize) -> bool {
    let mut trace = Trace { liveness, versions: HashSet::new(), is_written: false };
    trace.follow_loop(inner, index).is_some() && trace.is_written
}

struct Trace<'a> {
    liveness: &'a Liveness<'a>,
    /// The values that are the array at some time. At most one of them is ever needed.
    versions: HashSet<Var>,
    is_written: bool,
}

impl Trace<'_> {
    /// The one index, if any, at which each list has the array. `None` if they differ.
    fn place_in<'v>(&self, lists: impl IntoIterator<Item = &'v [Var]>) -> Option<Option<usize>> {
        let places = |list: &[Var]| -> Vec<usize> {
            (0..list.len()).filter(|&index| self.versions.contains(&list[index])).collect()
        };
        let mut all = lists.into_iter().map(places);
        let first = all.next().unwrap_or_default();
        (first.len() <= 1 && all.all(|other| other == first)).then(|| first.first().copied())
    }

    /// Gives the index of the result that is the array, if there is one.
    fn follow_loop(&mut self, inner: &Loop, index: usize) -> Option<Option<usize>> {
        self.versions.insert(inner.carried[index]);
        self.block(&inner.body)?;
        let is_forever = inner.source == Source::Forever;
        let (results, passes): (Vec<&Exit>, Vec<&Exit>) = jumps(&inner.body)
            .into_iter()
            .partition(|it| is_forever && matches!(it, Exit::Break(_)));
        self.place_in(passes.into_iter().map(Exit::values).chain([&inner.carried[..]]))?;
        if is_forever {
            self.place_in(results.into_iter().map(Exit::values))
        } else {
            Some(Some(index))
        }
    }

    fn block(&mut self, block: &Block) -> Option<()> {
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt))?;
        let end = self.liveness.end(block);
        let mut passed = block.exit.values().iter().filter(|var| self.versions.contains(var));
        passed.all(|&var| !self.liveness.is_live(var, end)).then_some(())
    }

    fn stmt(&mut self, stmt: &Stmt) -> Option<()> {
        let operand = self.place_in([&stmt.args[..]])?;
        let after = self.liveness.after_operands(stmt);
        let is_spent = operand.is_some_and(|index| !self.liveness.is_live(stmt.args[index], after));
        let result = match (&stmt.op, operand) {
            (Op::Word(Word::At | Word::Length), Some(0)) => None,
            (Op::Word(Word::Put), Some(0)) if is_spent => {
                self.is_written = true;
                Some(0)
            }
            (Op::Loop(inner), Some(index)) if is_spent => {
                self.follow_loop(inner, index.checked_sub(inner.source.operand_count())?)?
            }
            (_, Some(_)) => return None,
            (op, None) => {
                op.blocks().into_iter().try_for_each(|block| self.block(block))?;
                match op {
                    Op::If(_) | Op::Match(_) => self.place_in(yields(stmt))?,
                    _ => return self.stays_out(stmt).then_some(()),
                }
            }
        };
        self.versions.extend(result.map(|index| stmt.results[index]));
        Some(())
    }

    /// Whether a statement that doesn't carry the array leaves it to its blocks to read.
    fn stays_out(&self, stmt: &Stmt) -> bool {
        let has_array = |vars: &[Var]| vars.iter().any(|var| self.versions.contains(var));
        match &stmt.op {
            Op::Loop(inner) => !jumps(&inner.body).iter().any(|exit| has_array(exit.values())),
            Op::Stage(stage) => {
                let mut is_mentioned = has_array(stage.body.exit.values());
                stage.body.walk(&mut |inner| is_mentioned |= has_array(&inner.args));
                !is_mentioned
            }
            _ => true,
        }
    }
}
