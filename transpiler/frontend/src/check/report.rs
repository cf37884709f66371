//! The outcome of the last round: its diagnostics, and the functions that count.

use super::Checker;
use super::declare::DeclRole;
use super::generics::State;
use super::index::Index;
use super::texts::Text;
use crate::collections::HashSet;
use crate::diagnostic::{Diagnostic, Lint, Note, Severity};
use crate::ir::{Body, FnId, FunctionKind, Mode, ModuleId, Ty};
use crate::limits;
use crate::words::StdTrait;
use std::rc::Rc;

/// How many of the calls that led to a specialisation an error in it shows.
const CALLS_SHOWN: usize = 3;

impl Checker {
    pub(super) fn report(&mut self, roots: &[FnId]) {
        let reached = self.reached(roots);
        let mut diagnostics = self.defs.diagnostics.clone();
        diagnostics.extend(self.diagnostics_of(&reached));
        diagnostics.extend(self.unexported(&reached));
        if !diagnostics.iter().any(Diagnostic::is_error) {
            self.find_live(roots);
            diagnostics.extend(super::sharing::faults(&self.program, &self.program.live));
            self.session.accepted.extend(reached);
            // Every fault that leaves a body without IR has a message, so this would be our bug.
            let mut live = self.program.live.iter().map(|id| &self.program[*id]);
            diagnostics.extend(live.find(|it| matches!(it.body, Body::Pending)).map(|function| {
                Diagnostic::error(
                    function.span,
                    format!("cannot tell the types in `{}`", function.name),
                )
            }));
        }
        self.diagnostics = self.polish(diagnostics);
    }

    /// The functions whose diagnostics count and have not been given yet.
    pub(super) fn reached(&self, roots: &[FnId]) -> Vec<FnId> {
        let (mut ahead, mut seen) = (roots.to_vec(), HashSet::default());
        while let Some(function) = ahead.pop() {
            if !self.session.accepted.contains(&function) && seen.insert(function) {
                ahead.extend(&self.records[function.0 as usize].reaches);
            }
        }
        let mut reached = Vec::from_iter(seen);
        reached.sort();
        reached
    }

    pub(super) fn diagnostics_of(&self, functions: &[FnId]) -> Vec<Diagnostic> {
        let mut all = Vec::new();
        for function in functions {
            for diagnostic in &self.records[function.0 as usize].diagnostics {
                all.push(self.with_calls(diagnostic.clone(), *function));
            }
        }
        if let Some(place) = self.round.outdated {
            let message =
                format!("the types and definitions here don't settle in {} rounds", limits::ROUNDS);
            let hint = "a block's type grows each time that it is wrapped in another, and each \
                        `eval` that defines something takes a round";
            all.push(Diagnostic::error(place, message).with_hint(hint));
        }
        all
    }

    fn with_calls(&self, mut diagnostic: Diagnostic, function: FnId) -> Diagnostic {
        let asked = |function: FnId| Some((function, self.instance(function)?.asked_by?));
        let calls = std::iter::successors(asked(function), |(_, (caller, _))| asked(*caller));
        for (callee, (_, place)) in calls.take(CALLS_SHOWN) {
            let instance = self.instance(callee).expect("it was asked for");
            let inputs = &self.defs.decls[instance.decl.0].signature.inputs;
            let name = |ty: &Ty| self.program.type_name(&ty.substitute(&instance.args), &[]);
            let types = crate::check::wording::shortened(
                inputs.iter().map(name).collect::<Vec<_>>().join(" "),
            );
            let message = format!("`{}` is called here with `{types}`", self.program[callee].name);
            if diagnostic.span != place
                && diagnostic.notes.iter().all(|note| note.span != Some(place))
            {
                diagnostic = diagnostic.with_note_at(place, message);
            }
        }
        diagnostic
    }

    /// Sorts, leaves out repeats and what is allowed, and moves places into the user's files.
    pub(super) fn polish(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let is_allowed = |diagnostic: &Diagnostic| {
            let allowed = self.texts.allowed.get(&self.texts.origin(diagnostic.span).file);
            let name = diagnostic.lint.map(Lint::name);
            allowed.into_iter().flatten().any(|allowed| Some(&**allowed) == name)
        };
        let mut seen = HashSet::default();
        diagnostics.retain(|it| {
            !is_allowed(it) && !self.texts.is_unsure(it) && seen.insert((it.span, it.lint))
        });
        // One unknown name is one mistake, however often its line repeats it.
        let mut unknown = HashSet::default();
        diagnostics.retain(|it| {
            let line = self.program.sources.file(it.span.file).line_of(it.span.start);
            !it.message.starts_with("unknown ")
                || unknown.insert((it.span.file, line, it.message.clone()))
        });
        for diagnostic in &mut diagnostics {
            let (inner, outer) = (diagnostic.span, self.texts.origin(diagnostic.span));
            if inner != outer {
                diagnostic.span = outer;
                let message = "in the text that this `eval` runs".into();
                diagnostic.notes.insert(0, Note { message, span: Some(inner) });
            }
            if self.program.options.deny_warnings && !self.session.started {
                diagnostic.severity = Severity::Error;
            }
        }
        diagnostics.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
        diagnostics
    }

    /// Warnings for the functions of a library that no one can call.
    fn unexported(&self, reached: &[FnId]) -> Vec<Diagnostic> {
        if self.program.options.mode == Mode::Program {
            return Vec::new();
        }
        let instances =
            || reached.iter().filter_map(|function| Some((function, self.instance(*function)?)));
        let called: HashSet<_> =
            instances().filter(|(_, it)| it.asked_by.is_some()).map(|(_, it)| it.decl).collect();
        let unreachable = instances().filter(|(function, instance)| {
            instance.state == State::NeedsTypes
                && self.defs.decls[instance.decl.0].role == DeclRole::Function
                && self.program[**function].kind == FunctionKind::Defined { exported: true }
                && !called.contains(&instance.decl)
        });
        Vec::from_iter(unreachable.map(|(function, _)| {
            let function = &self.program[*function];
            let message = format!(
                "Rust can't call `{}`: it has to be compiled anew for each type",
                function.name
            );
            let takes_block = function
                .type_params
                .iter()
                .flat_map(|it| &it.bounds)
                .any(|it| it.id == StdTrait::Callable.into());
            let hint = if takes_block {
                "Rust can pass only a typed block: write its effect in place of `Callable`, as in `(i64 -- i64)`"
            } else {
                "state the bounds that its body needs, or call it from a function with concrete \
                 types"
            };
            Diagnostic::warning(Lint::NotExported, function.span, message).with_hint(hint)
        }))
    }

    pub(super) fn find_live(&mut self, roots: &[FnId]) {
        let is_item = |function: &FnId| {
            self.state(*function) == Some(State::Sound)
                && !matches!(self.program[*function].kind, FunctionKind::Specialised(_))
        };
        let mut ahead: Vec<FnId> = roots.iter().copied().filter(is_item).collect();
        ahead.extend(self.program.tests.iter().map(|test| test.function).chain(self.program.main));
        let mut seen = HashSet::default();
        while let Some(function) = ahead.pop() {
            if seen.insert(function) {
                for callee in self.program[function].callees() {
                    // A function's bounds are only complete after its blocks have been lifted.
                    if matches!(self.program[callee].kind, FunctionKind::Block { .. }) {
                        self.program[callee].type_params =
                            self.program[function].type_params.clone();
                    }
                    ahead.push(callee);
                }
            }
        }
        let mut live = Vec::from_iter(seen);
        live.sort_by_key(|id| (Some(*id) == self.program.main, self.program[*id].span, *id));
        self.program.is_dynamic = live.iter().any(|id| self.records[id.0 as usize].is_dynamic);
        self.program.live = live;
    }

    /// A generic body shows its parameters, if it could be checked with them. A word comes before those
    /// in the blocks that it runs.
    pub(super) fn index(&mut self, main: Rc<Text>, roots: &[FnId]) -> Index {
        let mut functions = self.reached(roots);
        functions.extend(&self.session.accepted);
        functions
            .sort_by_key(|function| (self.state(*function) == Some(State::NeedsTypes), *function));
        let modules =
            self.defs.loaded.iter().map(|(name, id)| (*id, self.texts.files[name].clone()));
        let mut files = Vec::from_iter(modules.chain([(ModuleId::ROOT, main)]));
        files.sort_by_key(|(_, text)| text.file);
        let mut index = Index { entries: Vec::new(), findings: Vec::new(), files };
        for function in functions {
            let (entries, findings) = std::mem::take(&mut self.record(function).index);
            index.entries.extend(entries.into_iter().rev());
            index.findings.extend(findings);
        }
        index
    }
}
