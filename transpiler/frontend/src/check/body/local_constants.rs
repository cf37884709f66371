//! The constants that a block or a file defines among its code.

use super::control::{blocks, stored};
use super::{Body, Closure, Meaning};
use crate::check::constants::Value;
use crate::collections::HashMap;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Header, Node, NodeKind};
use std::rc::Rc;

/// Gives each run of nodes that defines a constant, and whether that failed.
pub fn define_constants(cx: &mut Body, nodes: &[Node]) -> Vec<(std::ops::Range<usize>, bool)> {
    let (mut runs, mut defined) = (Vec::new(), HashMap::default());
    for (index, node) in nodes.iter().enumerate() {
        let NodeKind::Const(header) = &node.kind else { continue };
        let name = &header.name;
        let is_global = cx.checker.defs.constants.contains_key(&name.span);
        if let Some(first) = defined.insert(&name.text, name.span).filter(|_| !is_global) {
            let error = Diagnostic::error(name.span, format!("`{}` is defined twice", name.text));
            cx.report(error.with_note_at(first, "the first definition is here"));
        }
        let computed = if is_global {
            cx.checker.global_constant(name.span)
        } else if let Some(length) = define_local_block(cx, header, &nodes[..index]) {
            runs.push((index - length..index + 1, false));
            continue;
        } else {
            cx.findings.add(cx.resolver().operator_clash(cx.scope.env().module, name));
            let env = cx.scope.env().detached(Some(&Meaning::OutOfReach));
            let computed = cx.checker.constant(header, &nodes[..index], &env, false);
            let value = computed.as_ref().map_or(Value::Failed, |it| it.value.clone());
            cx.scope.bind(name.text.clone(), name.span, Meaning::Const(value));
            computed
        };
        computed.iter().for_each(|it| cx.findings.reach(it.entry));
        let failed = computed.as_ref().is_none_or(|it| matches!(it.value, Value::Failed));
        runs.push((index.saturating_sub(computed.map_or(0, |it| it.length))..index + 1, failed));
    }
    runs
}

/// A local name for a block may use the names of values around it. Gives the length of its code.
fn define_local_block(cx: &mut Body, header: &Header, before: &[Node]) -> Option<usize> {
    let is_lambda = before.last()?.plain_word() == Some("lambda");
    let length = 1 + usize::from(is_lambda);
    let NodeKind::Block(block) = &before.get(before.len().checked_sub(length)?)?.kind else {
        return None;
    };
    let mut env = cx.scope.env().clone();
    env.loop_depth = None;
    let closure = Closure { block: block.clone(), is_lambda, env, origin: header.name.span };
    let meaning = if stored::captures(&closure).is_empty() && cx.scope.env().type_names.is_empty() {
        Meaning::Const(Value::Block(Rc::new(Closure {
            env: closure.env.detached(None),
            ..closure
        })))
    } else {
        Meaning::Value(blocks::new_block(cx, closure))
    };
    cx.findings.add(cx.resolver().operator_clash(cx.scope.env().module, &header.name));
    cx.scope.bind(header.name.text.clone(), header.name.span, meaning);
    Some(length)
}
