//! One round: checks every definition, every test and the top-level code.

use super::body::Goal;
use super::constants::State;
use super::declare::{Decl, DeclBody, DeclId, DeclRole, Def};
use super::mentions::mentioned;
use super::texts::Text;
use super::{Checker, body};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Mode, ModuleId, Test};
use crate::source::Span;
use crate::syntax::{Item, Node, NodeKind};
use std::rc::Rc;

impl Checker {
    /// Gives the functions from which everything that counts is reached.
    pub(super) fn check_everything(&mut self, main: &Text) -> Vec<FnId> {
        self.plan_native_impls();
        if self.round.outdated.is_some() {
            return Vec::new();
        }
        self.program.tests.clear();
        let mut roots = self.check_definitions(&Progress::default());
        let entry = self.add_function("main", ModuleId::ROOT, Span::default());
        body::check(self, entry, &Goal::Main(&main.unit.code));
        let has_code = self.loose_code(&main.unit.code).is_some();
        self.program.main =
            (has_code || self.program.options.mode == Mode::Program).then_some(entry);
        roots.push(entry);
        if !self.check_focus() {
            self.check_waiting();
        }
        roots.extend(self.constants.values().filter_map(|state| match state {
            State::Done(computed) => Some(computed.entry),
            State::Computing => None,
        }));
        roots.sort();
        roots
    }

    pub(super) fn progress(&self) -> Progress {
        let defs = &self.defs;
        Progress {
            decls: defs.decls.len(),
            tests: defs.tests.len(),
            modules: defs.module_code.len(),
        }
    }

    /// Checks, or puts in the queue, what has been declared since `from`.
    pub(super) fn check_definitions(&mut self, from: &Progress) -> Vec<FnId> {
        let mut roots = Vec::new();
        for id in self.callees_first(from.decls) {
            if self.defs.decls[id.0].role != DeclRole::Derived {
                roots.push(self.as_written(id));
            }
        }
        let tests = self.defs.tests[from.tests..].to_vec();
        for (module, item) in tests {
            let Item::Test { suites, name, body, hooks, expects_error, span } = item else {
                continue;
            };
            let function = self.add_function(&name, module, span);
            body::check(self, function, &Goal::Test { body: &body, hooks: &hooks, expects_error });
            self.program.tests.push(Test { module, suites, name, function, expects_error, span });
            roots.push(function);
        }
        let modules = self.defs.module_code[from.modules..].to_vec();
        for (module, code) in modules {
            let holder = self.add_function("module", module, Span::default());
            if let Some(span) = self.loose_code(&code) {
                let error = Diagnostic::error(span, "a module holds only definitions and tests");
                let exports = code.iter().any(|node| node.plain_word() == Some("export"));
                let error = error.or_hint(exports.then(|| {
                    format!(
                        "an export is written `::name ::{} export`",
                        self.resolver().module_name(module)
                    )
                }));
                let error = error
                    .or_hint(Some("put this code in a function, and call that from the main file"));
                self.record(holder).diagnostics.push(error);
            }
            for node in code.iter() {
                if let NodeKind::Const(header) = &node.kind {
                    roots.extend(
                        self.global_constant(header.name.span).map(|computed| computed.entry),
                    );
                }
            }
            roots.push(holder);
        }
        roots
    }

    /// The declarations from this index on. A generic function is checked when it is first called, so in
    /// any other order a long chain of calls would be a deep recursion.
    fn callees_first(&self, first: usize) -> Vec<DeclId> {
        let callees = |decl: &Rc<Decl>| {
            let (DeclBody::Code(body), false) = (&decl.body, decl.signature.params.is_empty())
            else {
                return Vec::new();
            };
            let callee = |name: Rc<str>| match self
                .resolver()
                .lookup(decl.module, &name, body.span)
                .ok()??
                .def
            {
                Def::Function(id) => id.0.checked_sub(first),
                _ => None,
            };
            mentioned(body).into_iter().filter_map(callee).collect()
        };
        let edges: Vec<Vec<usize>> = self.defs.decls[first..].iter().map(callees).collect();
        crate::graph::components(&edges)
            .into_iter()
            .flatten()
            .map(|index| DeclId(first + index))
            .collect()
    }

    /// The place of the first top-level code that is no constant's value.
    fn loose_code(&mut self, mut code: &[Node]) -> Option<Span> {
        let mut first = None;
        while let Some((node, before)) = code.split_last() {
            code = before;
            match &node.kind {
                NodeKind::Const(header) => {
                    let computed = self.global_constant(header.name.span)?;
                    if matches!(computed.value, super::constants::Value::Failed) {
                        return first;
                    }
                    code = &before[..before.len() - computed.length];
                }
                NodeKind::Error => return None,
                _ => first = Some(node.span),
            }
        }
        first
    }
}

/// How much had been declared at some time.
#[derive(Default)]
pub(super) struct Progress {
    decls: usize,
    tests: usize,
    modules: usize,
}
