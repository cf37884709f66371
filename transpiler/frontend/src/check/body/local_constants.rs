//! The constants that a block or a file defines among its code.

use super::env::Meaning;
use super::{Body, Closure};
use crate::check::constants::Value;
use crate::collections::HashMap;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Header, Node, NodeKind};
use std::rc::Rc;

impl Body<'_> {
    /// Gives each run of nodes that defines a constant, and whether that failed.
    pub(super) fn define_constants(
        &mut self,
        nodes: &[Node],
    ) -> Vec<(std::ops::Range<usize>, bool)> {
        let (mut runs, mut defined) = (Vec::new(), HashMap::default());
        for (index, node) in nodes.iter().enumerate() {
            let NodeKind::Const(header) = &node.kind else { continue };
            let name = &header.name;
            let is_global = self.checker.defs.constants.contains_key(&name.span);
            if let Some(first) = defined.insert(&name.text, name.span).filter(|_| !is_global) {
                let error =
                    Diagnostic::error(name.span, format!("`{}` is defined twice", name.text));
                self.report(error.with_note_at(first, "the first definition is here"));
            }
            let computed = if is_global {
                self.checker.global_constant(name.span)
            } else if let Some(length) = self.define_local_block(header, &nodes[..index]) {
                runs.push((index - length..index + 1, false));
                continue;
            } else {
                self.found
                    .diagnostics
                    .extend(self.resolver().operator_clash(self.env.module, name));
                let env = self.env.detached(Some(&Meaning::OutOfReach));
                let computed = self.checker.constant(header, &nodes[..index], &env, false);
                let value = computed.as_ref().map_or(Value::Failed, |it| it.value.clone());
                self.env.bind(name.text.clone(), Meaning::Const(value));
                computed
            };
            self.found.reaches.extend(computed.as_ref().map(|it| it.entry));
            let failed = computed.as_ref().is_none_or(|it| matches!(it.value, Value::Failed));
            runs.push((index - computed.map_or(0, |it| it.length)..index + 1, failed));
        }
        runs
    }

    /// A local name for a block may use the `match` names around it. Gives the length of its code.
    fn define_local_block(&mut self, header: &Header, before: &[Node]) -> Option<usize> {
        let is_lambda = before.last()?.plain_word() == Some("lambda");
        let length = 1 + usize::from(is_lambda);
        let NodeKind::Block(block) = &before.get(before.len().checked_sub(length)?)?.kind else {
            return None;
        };
        let mut env = self.env.clone();
        env.loop_depth = None;
        let closure = Closure { block: block.clone(), is_lambda, env, origin: header.name.span };
        let meaning = if self.captures(&closure).is_empty() && self.env.type_names.is_empty() {
            Meaning::Const(Value::Block(Rc::new(Closure {
                env: closure.env.detached(None),
                ..closure
            })))
        } else {
            Meaning::Value(self.new_block(closure))
        };
        self.found
            .diagnostics
            .extend(self.resolver().operator_clash(self.env.module, &header.name));
        self.env.bind(header.name.text.clone(), meaning);
        Some(length)
    }
}
