//! All nestings of branches, loops, jumps and calls of the function itself.

use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Branch {
    If,
    Match,
    /// A `match` whose guard decides.
    Guard,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Loop {
    For,
    Each,
    ForBy,
    Times,
    While,
    /// A `while` that has the block in its condition.
    Condition,
    /// A `while` that only a jump can end.
    Forever,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Jump {
    Break,
    Continue,
    Fail,
    Return,
}

#[derive(Clone)]
pub enum Stmt {
    Branch(Branch, [Rc<Block>; 2]),
    Loop(Loop, Rc<Block>),
    Recur,
}

#[derive(Clone, Default)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub jump: Option<Jump>,
}

/// What the shapes are made of. Each statement and each jump counts 1 towards the size.
pub struct Vocabulary {
    pub branches: &'static [Branch],
    pub loops: &'static [Loop],
    pub jumps: &'static [Jump],
    pub recurs: bool,
    /// The most statements in one block.
    pub length: usize,
}

impl Vocabulary {
    /// The bodies of just this size.
    pub fn shapes(&self, size: usize) -> Vec<Rc<Block>> {
        Builder { vocabulary: self, known: HashMap::new() }.blocks(size, false, self.length)
    }
}

struct Builder<'a> {
    vocabulary: &'a Vocabulary,
    known: HashMap<(usize, bool, usize), Vec<Rc<Block>>>,
}

impl Builder<'_> {
    fn blocks(&mut self, size: usize, in_loop: bool, length: usize) -> Vec<Rc<Block>> {
        if let Some(known) = self.known.get(&(size, in_loop, length)) {
            return known.clone();
        }
        let jumps = self
            .vocabulary
            .jumps
            .iter()
            .filter(|&&jump| in_loop || matches!(jump, Jump::Fail | Jump::Return));
        let mut blocks: Vec<Block> = match size {
            0 => vec![Block::default()],
            1 => jumps.map(|&jump| Block { stmts: Vec::new(), jump: Some(jump) }).collect(),
            _ => Vec::new(),
        };
        for first_size in (1..=size).filter(|_| length > 0) {
            let rests = self.blocks(size - first_size, in_loop, length - 1);
            for first in self.stmts(first_size, in_loop) {
                // Code that nothing reaches would only repeat a smaller shape.
                for rest in rests.iter().filter(|_| first_size == size || first.may_finish()) {
                    let stmts = [first.clone()].into_iter().chain(rest.stmts.clone()).collect();
                    blocks.push(Block { stmts, jump: rest.jump });
                }
            }
        }
        let blocks = blocks.into_iter().map(Rc::new).collect();
        self.known.entry((size, in_loop, length)).or_insert(blocks).clone()
    }

    fn stmts(&mut self, size: usize, in_loop: bool) -> Vec<Stmt> {
        let Vocabulary { branches, loops, recurs, length, .. } = *self.vocabulary;
        let mut stmts = Vec::from_iter((recurs && size == 1).then_some(Stmt::Recur));
        for first_size in 0..size {
            let seconds = self.blocks(size - 1 - first_size, in_loop, length);
            for first in self.blocks(first_size, in_loop, length) {
                for second in &seconds {
                    let branch = |&kind| Stmt::Branch(kind, [first.clone(), second.clone()]);
                    stmts.extend(branches.iter().map(branch));
                }
            }
        }
        for body in self.blocks(size - 1, true, length) {
            stmts.extend(loops.iter().map(|&kind| Stmt::Loop(kind, body.clone())));
        }
        stmts
    }
}

impl Stmt {
    fn may_finish(&self) -> bool {
        !matches!(self, Stmt::Branch(_, blocks) if !blocks.iter().any(|it| it.may_finish()))
    }
}

impl Block {
    pub fn returns(&self) -> bool {
        let inside = |stmt: &Stmt| match stmt {
            Stmt::Branch(_, blocks) => blocks.iter().any(|it| it.returns()),
            Stmt::Loop(_, body) => body.returns(),
            Stmt::Recur => false,
        };
        self.jump == Some(Jump::Return) || self.stmts.iter().any(inside)
    }

    pub fn may_finish(&self) -> bool {
        self.jump.is_none() && self.stmts.last().is_none_or(Stmt::may_finish)
    }
}
