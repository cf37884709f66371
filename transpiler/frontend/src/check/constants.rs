//! Constants: which code is a constant's value, and what that value is.

use super::Checker;
use super::body::{Closure, Env, Goal, Outcome};
use super::declare::ConstDecl;
use super::generics::State as FunctionState;
use super::wording::count;
use crate::check::body;
use crate::diagnostic::Diagnostic;
use crate::ir::{ConstId, Constant, Exit, FnId, Literal, Program, Ty};
use crate::limits;
use crate::source::Span;
use crate::syntax::{Header, Node, NodeKind};
use std::rc::Rc;

/// Runs a function that takes nothing and leaves one value.
pub type Evaluator = fn(&Program, FnId) -> Result<Literal, ConstFault>;

/// Why a constant has no value.
#[derive(Clone, Debug)]
pub enum ConstFault {
    /// The computation reached a function whose body is `Pending`.
    NotChecked(FnId),
    /// A run-time error, a limit, or something that a constant may not do.
    Error { message: String, span: Option<Span> },
}

#[derive(Clone)]
pub(super) enum State {
    Computing,
    Done(Rc<Computed>),
}

pub(super) struct Computed {
    /// How many nodes before `::name const` are the value.
    pub length: usize,
    pub value: Value,
    /// The function that computes it, and has its diagnostics.
    pub entry: FnId,
}

#[derive(Clone)]
pub(super) enum Value {
    /// A number with no type, which adapts to each use. The constant has its default type.
    Bare(Node, ConstId),
    Data(ConstId),
    Block(Rc<Closure>),
    Failed,
}

impl Checker {
    /// A constant of the top level, by the place of its name. `None` if it is being computed.
    pub(super) fn global_constant(&mut self, name: Span) -> Option<Rc<Computed>> {
        let ConstDecl { header, module, code, index } = self.defs.constants[&name].clone();
        self.constant(&header, &code[..index], &Env::new(module), true)
    }

    /// The constant whose value is at the end of `before`. `None` if it is being computed.
    pub(super) fn constant(
        &mut self,
        header: &Header,
        before: &[Node],
        env: &Env,
        top_level: bool,
    ) -> Option<Rc<Computed>> {
        let name = &header.name;
        match self.constants.get(&name.span) {
            Some(State::Computing) => return None,
            Some(State::Done(computed)) => return Some(computed.clone()),
            None => {}
        }
        self.constants.insert(name.span, State::Computing);
        let entry = self.add_function(&name.text, env.module, name.span);
        let (code, outcome) = self.shortest_value(entry, before, env);
        let value = match (self.value_of(entry, header, outcome), code) {
            (Ok(Err(block)), _) => Value::Block(block),
            (Ok(Ok(value)), code) => {
                let id = ConstId(self.program.constants.len() as u32);
                self.program.constants.push(Constant {
                    name: name.text.clone(),
                    module: env.module,
                    top_level,
                    exported: top_level && self.resolver().is_exported(env.module, &name.text),
                    preface: header.preface.clone(),
                    ty: self.program[entry].outputs[0].clone(),
                    value,
                    live: true,
                });
                match code {
                    [
                        node @ Node {
                            kind: NodeKind::Int(_, None) | NodeKind::Float(_, None), ..
                        },
                    ] => Value::Bare(node.clone(), id),
                    _ => Value::Data(id),
                }
            }
            (Err(error), _) => {
                self.record(entry).diagnostics.extend(error);
                Value::Failed
            }
        };
        let computed = Rc::new(Computed { length: code.len(), value, entry });
        self.constants.insert(name.span, State::Done(computed.clone()));
        Some(computed)
    }

    /// Tries ever longer runs of code, until one needs nothing from the stack and leaves something.
    fn shortest_value<'a>(
        &mut self,
        entry: FnId,
        before: &'a [Node],
        env: &Env,
    ) -> (&'a [Node], Option<Outcome>) {
        let mut words = 0;
        for start in (0..before.len()).rev() {
            let is_let = before[start].plain_word() == Some("let")
                && env.find("let").is_none()
                && self.resolver().is_free(env.module, "let");
            if matches!(before[start].kind, NodeKind::Const(_))
                || is_let
                || words > limits::BODY_WORDS
            {
                break;
            }
            let code = &before[start..];
            let outcome = body::check(self, entry, &Goal::Constant { code, env });
            let is_empty = outcome.is_sound
                && outcome.block.is_none()
                && self.program[entry].outputs.is_empty();
            if !outcome.underflowed && !is_empty {
                return (code, Some(outcome));
            }
            words += outcome.words;
        }
        self.record(entry).diagnostics.clear();
        (&before[before.len()..], None)
    }

    /// Data, or else a block. The error is `None` if it has been reported.
    fn value_of(
        &mut self,
        entry: FnId,
        header: &Header,
        outcome: Option<Outcome>,
    ) -> Result<Result<Literal, Rc<Closure>>, Option<Diagnostic>> {
        let name = &header.name;
        let error = |what: String| {
            Diagnostic::error(name.span, format!("the constant `{}` {what}", name.text))
        };
        let Some(outcome) = outcome else {
            let hint = "the code just before the name must compute the value from an empty stack";
            return Err(Some(error("has no value".into()).with_hint(hint)));
        };
        if let Some(block) = outcome.block.filter(|_| outcome.is_sound) {
            return Ok(Err(block));
        }
        let function = &self.program[entry];
        let Some(body) = function.code() else { return Err(None) };
        match (&body.exit, function.outputs.len()) {
            (Exit::Yield(values), 1) if body.stmts.is_empty() => {
                return function.var(values[0]).literal.clone().map(Ok).ok_or(None);
            }
            (_, 1) => {}
            (_, found) => {
                return Err(Some(error(format!(
                    "must be one value, not {}",
                    count(found, "value")
                ))));
            }
        }
        let mut needed = entry;
        loop {
            self.check_reached(needed).map_err(|cycle| {
                let cycle = &self.program[cycle?];
                let note = format!("it needs `{}`, which needs it", cycle.name);
                Some(error("depends on itself".into()).with_note_at(cycle.span, note))
            })?;
            // The code may treat two types of blocks as one. The next round will have them so.
            if self.closures.are_unsettled() {
                return Err(None);
            }
            match self.evaluator.expect("`new` has set it")(&self.program, entry) {
                Ok(value) => return Ok(Ok(value)),
                Err(ConstFault::NotChecked(function)) => needed = function,
                Err(ConstFault::Error { message, span }) => {
                    let error = error(format!("can't be computed: {message}"));
                    return Err(Some(
                        span.into_iter()
                            .fold(error, |it, at| it.with_note_at(at, "this happened here")),
                    ));
                }
            }
        }
    }

    /// Checks all that a function calls. The error is a function that is being checked already, or
    /// `None` if one has a fault.
    fn check_reached(&mut self, function: FnId) -> Result<(), Option<FnId>> {
        let (mut ahead, mut seen) = (vec![function], crate::collections::HashSet::default());
        while let Some(function) = ahead.pop() {
            if self.round.runnable.contains(&function) || !seen.insert(function) {
                continue;
            }
            self.check_instance(function);
            match self.state(function) {
                Some(FunctionState::Checking) => return Err(Some(function)),
                Some(FunctionState::Sound) | None => {}
                Some(_) => return Err(None),
            }
            ahead.extend(self.program[function].callees());
        }
        self.round.runnable.extend(seen);
        Ok(())
    }

    /// Keeps the values that another round could not change, as they may have taken long.
    pub(super) fn forget_unsure_constants(&mut self) {
        for (name, state) in std::mem::take(&mut self.constants) {
            let State::Done(computed) = &state else { continue };
            let (Value::Bare(_, id) | Value::Data(id)) = computed.value else { continue };
            if self.program[id].ty.mentions(&|part: &Ty| self.program.is_code(part)) {
                self.program[id].live = false;
            } else {
                self.constants.insert(name, state);
            }
        }
    }
}
