//! Probes: what the checker can leave in the IR, so that a stepper sees the stack that the IR has lost.
//!
//! A probe is a branch that is never taken, and whose one statement uses the values. So the code means what it
//! did, also in a constant, until a tool puts code of its own there.

use super::Checker;
use crate::ir::{Function, Literal, Op, Stmt, Var};
use crate::source::Span;
use std::rc::Rc;

/// What the first operand of that statement starts with. The probe's index follows.
pub(super) const TAG: &str = "\0probe ";

#[derive(Debug)]
pub struct Probe {
    /// What runs next, in the main file. It is empty after the last word of a block, of brackets or of the file.
    pub span: Span,
    /// It is greater in a block than at the word that runs the block.
    pub nesting: usize,
    /// The top of the stack, from below.
    pub stack: Vec<Shown>,
    /// How many slots lie below those.
    pub hidden: usize,
    /// The names that have a value here, and that the block mentions.
    pub names: Vec<(Rc<str>, Shown)>,
}

#[derive(Debug)]
pub enum Shown {
    /// The next of the probe's values.
    Value,
    /// The same, as an array of all that is in an open part of the stack.
    Open,
    /// It only exists at compile time: what kind of thing it is, and where it is written.
    Written(&'static str, Span),
}

/// A probe, and its values in one function.
pub type Probed = (Rc<Probe>, Vec<Var>);

impl Checker {
    /// Makes it put a probe before each word of the main file, and after the last of each block.
    pub fn with_probes(self) -> Self {
        Checker { probes: Some(Vec::new()), ..self }
    }

    pub fn as_probe(&self, function: &Function, stmt: &Stmt) -> Option<Probed> {
        let Op::If(blocks) = &stmt.op else { return None };
        let (tag, values) = blocks[0].stmts.first()?.args.split_first()?;
        let Some(Literal::Str(tag)) = &function.var(*tag).literal else { return None };
        let index: usize = tag.strip_prefix(TAG)?.parse().ok()?;
        Some((self.probes.as_ref()?.get(index)?.clone(), values.to_vec()))
    }
}
