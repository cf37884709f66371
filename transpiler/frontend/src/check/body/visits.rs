//! What is noted at each word for the index. The types are only known at the end of the pass.

use super::faults::pictures::SLOTS_SHOWN;
use super::{Slot, Spill, Stack, Subject, View};
use crate::check::index::{Definition, IndexEntry};
use crate::syntax::{Node, NodeKind};

/// The top slots, and how many there are in all.
pub struct Glimpse(Vec<Slot>, usize);

pub struct Visit {
    entry: IndexEntry,
    stacks: [Option<Glimpse>; 2],
}

pub fn glimpse(stack: &Stack, spill: &Spill) -> Option<Glimpse> {
    let top = &stack.slots()[stack.len().saturating_sub(SLOTS_SHOWN)..];
    (!stack.is_bottomless()).then(|| Glimpse(top.to_vec(), spill.len() + stack.len()))
}

impl Visit {
    /// For a node that has just run. `next` follows it in its block.
    pub fn new(
        view: View,
        node: &Node,
        next: Option<&Node>,
        stacks: [Option<Glimpse>; 2],
    ) -> Visit {
        let file = view.solver.program.sources.file(node.span.file);
        let is_last = next.is_none_or(|it| file.line_of(it.span.end) > file.line_of(node.span.end));
        let definition = match view.here.subject {
            _ if !matches!(node.kind, NodeKind::Word(_)) => None,
            Subject::Word(word) => Some(Definition::BuiltIn(word)),
            Subject::Defined { place, .. } | Subject::Named(place) => place.map(Definition::At),
            Subject::Nothing => None,
        };
        let ends_line = is_last && !matches!(node.kind, NodeKind::Block(_));
        Visit {
            entry: IndexEntry { span: node.span, definition, before: None, after: None, ends_line },
            stacks,
        }
    }

    pub fn entry(&self, view: View) -> IndexEntry {
        let [before, after] =
            self.stacks.each_ref().map(|it| it.as_ref().map(|it| view.top_text(&it.0, it.1)));
        IndexEntry { before, after, ..self.entry }
    }
}
