//! The names in a block, found without checking it.

use crate::syntax::{Block, Name, Node, NodeKind};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Every name that the code might look up. A name that a pattern in it binds is among them.
pub(super) fn mentioned(block: &Block) -> BTreeSet<Rc<str>> {
    mentioned_in(&block.nodes)
}

pub(super) fn mentioned_in(nodes: &[Node]) -> BTreeSet<Rc<str>> {
    let mut names = BTreeSet::new();
    in_code(nodes, &mut names);
    names
}

/// The name under which a Rust variable in a macro is bound. No SL name starts like this.
pub(super) fn rust_name(name: &Name) -> Rc<str> {
    format!("#{}", name.text).into()
}

fn in_name(name: &Name, names: &mut BTreeSet<Rc<str>>) {
    names.insert(name.text.clone());
    name.args.iter().chain(name.annotation.as_deref()).for_each(|inner| in_name(inner, names));
}

fn in_code(nodes: &[Node], names: &mut BTreeSet<Rc<str>>) {
    for node in nodes {
        match &node.kind {
            NodeKind::Word(name)
            | NodeKind::Int(_, Some(name))
            | NodeKind::Float(_, Some(name)) => in_name(name, names),
            NodeKind::RustInput(name) => _ = names.insert(rust_name(name)),
            NodeKind::Block(block) => in_code(&block.nodes, names),
            NodeKind::Tuple(tuple) => {
                tuple.inputs.iter().chain(&tuple.outputs).for_each(|it| in_name(it, names))
            }
            NodeKind::Array(inner, ty) => {
                in_code(inner, names);
                ty.iter().for_each(|name| in_name(name, names));
            }
            _ => {}
        }
    }
}
