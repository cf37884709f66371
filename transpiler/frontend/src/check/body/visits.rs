//! What is noted on the way for the index. The types are only known at the end of the pass.

use super::{Body, Meaning, Slot, Subject, View};
use crate::check::index::{Definition, Finding, IndexEntry, SLOTS_SHOWN, StackPicture, StackValue};
use crate::ir::{TypeParam, Var};
use crate::source::{FileId, Span};
use crate::syntax::{Name, Node, NodeKind};
use std::rc::Rc;

/// A body whose blocks grow past this many words when they are written out would fill the memory.
const MOST_VISITS: usize = 500_000;

/// The top slots with their names, and how many there are in all.
#[derive(PartialEq)]
pub struct Glimpse(Vec<(Slot, Option<Rc<str>>)>, usize);

pub enum Visit {
    Word(IndexEntry, [Option<Glimpse>; 2]),
    Binding(Span, Var),
    Other(Span, Finding),
}

fn is_wanted(cx: &Body, span: Span) -> bool {
    cx.checker.is_indexing
        && cx.findings.visits().len() < MOST_VISITS
        && cx.checker.program.sources.file(span.file).loaded
}

pub fn note(cx: &mut Body, span: Span, finding: Finding) {
    if is_wanted(cx, span) {
        cx.findings.visit(Visit::Other(span, finding));
    }
}

pub fn note_binding(cx: &mut Body, name: &Name, var: Var) {
    if is_wanted(cx, name.span) {
        cx.findings.visit(Visit::Binding(name.span, var));
    }
}

/// For a node that has just run on the stack `before`. `next` follows it in its block.
pub fn note_node(cx: &mut Body, node: &Node, next: Option<&Node>, before: Option<Glimpse>) {
    let definition = match cx.here.subject {
        _ if !matches!(node.kind, NodeKind::Word(_)) => None,
        Subject::Word(word) => Some(Definition::BuiltIn(word)),
        Subject::Defined { place, .. } | Subject::Named(place) => place.map(Definition::At),
        Subject::Nothing => None,
    };
    let methods = &cx.checker.defs.methods;
    let is_method = matches!(&node.kind, NodeKind::Word(name) if methods.contains_key(&name.text));
    if let Some(definition) = definition.filter(|_| is_method) {
        note(cx, node.span, Finding::Method(definition));
    }
    if node.span.file != FileId(0) || !is_wanted(cx, node.span) {
        return;
    }
    let file = cx.checker.program.sources.file(node.span.file);
    let is_last = next.is_none_or(|it| file.line_of(it.span.end) > file.line_of(node.span.end));
    let ends_line = is_last && !matches!(node.kind, NodeKind::Block(_));
    let entry = IndexEntry { span: node.span, definition, before: None, after: None, ends_line };
    cx.findings.visit(Visit::Word(entry, [before, glimpse(cx, node)]));
}

/// The stack as it is now, if the index has stacks for this node.
pub fn glimpse(cx: &Body, node: &Node) -> Option<Glimpse> {
    if node.span.file != FileId(0) || cx.stack.is_bottomless() {
        return None;
    }
    let named = |slot: &Slot| {
        let pushes_it = |name: &Rc<str>| matches!(cx.scope.env().find(name), Some((Meaning::Value(var), _)) if *var == slot.var);
        (*slot, cx.ir.info(slot.var).name.clone().filter(pushes_it))
    };
    let top = &cx.stack.slots()[cx.stack.len().saturating_sub(SLOTS_SHOWN)..];
    Some(Glimpse(top.iter().map(named).collect(), cx.spill.len() + cx.stack.len()))
}

/// The body's part of the index, now that its types are known.
pub fn settle(cx: &Body) -> (Vec<IndexEntry>, Vec<(Span, Finding)>) {
    let (view, mut entries, mut findings) = (cx.view(), Vec::new(), Vec::new());
    // The stack after one word is mostly the one before the next.
    let mut latest: Option<(&Glimpse, Rc<StackPicture>)> = None;
    for visit in cx.findings.visits() {
        match visit {
            Visit::Word(entry, stacks) => {
                let [before, after] = stacks.each_ref().map(|glimpse| {
                    let glimpse = glimpse.as_ref()?;
                    latest.take_if(|(known, _)| *known != glimpse);
                    let picture = || (glimpse, Rc::new(glimpse.picture(view, &cx.params)));
                    Some(latest.get_or_insert_with(picture).1.clone())
                });
                entries.push(IndexEntry { before, after, ..*entry });
            }
            Visit::Binding(span, var) => {
                findings.push((*span, Finding::Binding(view.value_text(*var))));
            }
            Visit::Other(span, finding) => findings.push((*span, finding.clone())),
        }
    }
    (entries, findings)
}

impl Glimpse {
    fn picture(&self, view: View, params: &Rc<[TypeParam]>) -> StackPicture {
        let value = |(slot, name): &(Slot, Option<Rc<str>>)| StackValue {
            name: name.clone(),
            ..view.stack_value(*slot)
        };
        let values = self.0.iter().map(value).collect();
        StackPicture { values, depth: self.1, params: params.clone() }
    }
}
