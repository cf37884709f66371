//! The IR of a body while it is written: its values, and the block that statements go to.

use super::scope::Closure;
use crate::check::rollback::Rollback;
use crate::ir::{Block, ConstId, Exit, Literal, ModuleId, Stmt, Ty, Var, VarInfo};
use crate::source::Span;
use crate::syntax::Tuple;
use std::rc::Rc;

/// What is known about a value at compile time, besides its literal.
#[derive(Clone, Default)]
pub enum Known {
    #[default]
    Nothing,
    /// An integer literal with no stated type, and whether a copy of it became another kind of number.
    BareInt {
        converted: bool,
    },
    /// A float literal's digits, which are rounded once its type is known.
    Digits(Rc<str>),
    /// An answer of `implements`, or a comparison of answers.
    Reflected,
    /// An answer of `type_of`.
    Type(Ty),
    /// An identifier literal, with the module in which it is written.
    Name(ModuleId),
    /// A block that has not had to become a run-time value.
    Block(Rc<Closure>),
    Tuple(Rc<Tuple>),
}

/// A block that may still get statements. Once it has ended, it takes no more.
#[derive(Default)]
pub struct OpenBlock {
    stmts: Vec<Stmt>,
    exit: Option<Exit>,
    /// Whether its end is never reached. Code there is still checked, and leaves no IR.
    is_dead: bool,
}

impl OpenBlock {
    pub fn has_ended(&self) -> bool {
        self.exit.is_some()
    }

    pub fn may_return(&self) -> bool {
        matches!(self.exit, Some(Exit::Return(_)))
            || self.stmts.iter().any(|it| !it.returns().is_empty())
    }

    /// `exit` is how it ends, unless it has ended already.
    pub fn close(self, exit: Exit) -> Block {
        Block::new(self.stmts, self.exit.unwrap_or(exit))
    }
}

#[derive(Default)]
pub struct Builder {
    vars: Vec<VarInfo>,
    /// One for each of `vars`.
    known: Vec<Known>,
    inputs: Vec<Var>,
    block: OpenBlock,
}

impl Builder {
    pub fn add_var(&mut self, ty: Ty, span: Span) -> Var {
        self.vars.push(VarInfo { ty, name: None, literal: None, constant: None, span });
        self.known.push(Known::Nothing);
        Var(self.vars.len() as u32 - 1)
    }

    pub fn add_input(&mut self, var: Var) {
        self.inputs.push(var);
    }

    /// The next value to be made. Those from it on belong to what follows.
    pub fn next_var(&self) -> Var {
        Var(self.vars.len() as u32)
    }

    pub fn vars(&self) -> &[VarInfo] {
        &self.vars
    }

    pub fn info(&self, var: Var) -> &VarInfo {
        &self.vars[var.0 as usize]
    }

    pub fn known(&self, var: Var) -> &Known {
        &self.known[var.0 as usize]
    }

    pub fn literal(&self, var: Var) -> Option<&Literal> {
        self.info(var).literal.as_ref()
    }

    /// Whether the value only exists at compile time so far.
    pub fn is_unmade(&self, var: Var) -> bool {
        matches!(self.known(var), Known::Block(_) | Known::Tuple(_))
    }

    pub fn is_bare_int(&self, var: Var) -> bool {
        matches!(self.known(var), Known::BareInt { .. })
    }

    /// Whether the value is an answer of `type_of` or `implements`, or follows from such.
    pub fn is_answer(&self, var: Var) -> bool {
        matches!(self.known(var), Known::Reflected | Known::Type(_))
    }

    /// Whether the value needs no statement to define it.
    pub fn is_literal(&self, var: Var) -> bool {
        self.literal(var).is_some() || matches!(self.known(var), Known::Tuple(_))
    }

    pub fn set_known(&mut self, var: Var, known: Known) {
        self.known[var.0 as usize] = known;
    }

    pub fn set_literal(&mut self, var: Var, literal: Literal) {
        self.vars[var.0 as usize].literal = Some(literal);
    }

    pub fn set_constant(&mut self, var: Var, id: Option<ConstId>) {
        self.vars[var.0 as usize].constant = id;
    }

    pub fn set_type(&mut self, var: Var, ty: Ty) {
        self.vars[var.0 as usize].ty = ty;
    }

    pub fn set_name(&mut self, var: Var, name: Option<Rc<str>>) {
        self.vars[var.0 as usize].name = name;
    }

    pub fn set_span(&mut self, var: Var, span: Span) {
        self.vars[var.0 as usize].span = span;
    }

    /// Messages then say that `var` comes from where `original` does.
    pub fn copy_span(&mut self, var: Var, original: Var) {
        self.set_span(var, self.info(original).span);
    }

    pub fn add_stmt(&mut self, stmt: Stmt) {
        self.block.stmts.extend(self.block.exit.is_none().then_some(stmt));
    }

    pub fn last_stmt(&self) -> Option<&Stmt> {
        self.block.stmts.last()
    }

    pub fn end_block(&mut self, exit: Exit) {
        self.block.exit.get_or_insert(exit);
        self.block.is_dead = true;
    }

    pub fn is_dead(&self) -> bool {
        self.block.is_dead
    }

    /// An empty block that starts here.
    pub fn fork(&self) -> OpenBlock {
        OpenBlock { is_dead: self.block.is_dead, ..OpenBlock::default() }
    }

    /// Writes to the other block from now on.
    pub fn switch(&mut self, other: &mut OpenBlock) {
        std::mem::swap(&mut self.block, other);
    }

    /// The inputs, and all values.
    pub fn into_vars(self) -> (Vec<Var>, Vec<VarInfo>) {
        (self.inputs, self.vars)
    }
}

impl Rollback for Builder {
    type Snapshot = ([usize; 3], Option<Exit>, bool);

    fn snapshot(&self) -> Self::Snapshot {
        let OpenBlock { stmts, exit, is_dead } = &self.block;
        ([self.vars.snapshot(), self.inputs.snapshot(), stmts.snapshot()], exit.clone(), *is_dead)
    }

    fn roll_back(&mut self, (lengths, ended, was_dead): &Self::Snapshot) {
        let Builder { vars, known, inputs, block: OpenBlock { stmts, exit, is_dead } } = self;
        vars.roll_back(&lengths[0]);
        known.roll_back(&lengths[0]);
        inputs.roll_back(&lengths[1]);
        stmts.roll_back(&lengths[2]);
        (*exit, *is_dead) = (ended.clone(), *was_dead);
    }
}
