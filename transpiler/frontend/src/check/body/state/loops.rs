//! The loops around a word, and the ways out of their bodies.

use super::builder::OpenBlock;
use super::stack::Stack;
use crate::ir::Var;
use crate::source::Span;

/// An IR block that is written apart from the one around it, and the stack at its end.
pub struct Path {
    pub block: OpenBlock,
    pub stack: Stack,
}

/// A `break`, a `continue` or the end of the body. What it has to do is only known once all of them
/// are, so until then its block ends with the edge's index in place of values.
pub struct Edge {
    pub path: Path,
    pub hidden: Vec<Var>,
    pub is_break: bool,
    pub span: Span,
    pub values: Vec<Var>,
}

struct Frame {
    /// What it carries besides the stack, such as the array that `map` is building.
    hidden: Vec<Var>,
    edges: Vec<Edge>,
}

/// The innermost is last. `None` is a barrier: a block that `break` can't leave.
#[derive(Default)]
pub struct Loops(Vec<Option<Frame>>);

impl Loops {
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn is_directly_in_loop(&self) -> bool {
        matches!(self.0.last(), Some(Some(_)))
    }

    pub fn enter(&mut self, hidden: Vec<Var>) {
        self.0.push(Some(Frame { hidden, edges: Vec::new() }));
    }

    pub fn enter_barrier(&mut self) {
        self.0.push(None);
    }

    /// Leaves the innermost loop or barrier, and gives its edges.
    pub fn leave(&mut self) -> Vec<Edge> {
        self.0.pop().flatten().map_or(Vec::new(), |frame| frame.edges)
    }

    pub fn hidden(&mut self) -> &mut [Var] {
        &mut self.frame().hidden
    }

    /// Gives its index.
    pub fn add_edge(&mut self, path: Path, is_break: bool, span: Span) -> usize {
        let Frame { hidden, edges } = self.frame();
        edges.push(Edge { path, hidden: hidden.clone(), is_break, span, values: Vec::new() });
        edges.len() - 1
    }

    fn frame(&mut self) -> &mut Frame {
        self.0.last_mut().and_then(Option::as_mut).expect("a loop's own code is running")
    }
}
