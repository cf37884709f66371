//! Makes the generic code that Rust calls go by the `impl`s that Rust can't have.
//!
//! SL's own calls are specialised for such types, but Rust's reach the generic function. So once a
//! library is checked, each standard word on a type parameter becomes a call of a function that tests
//! the parameter, and a word on a container is taken apart until it is one of those. Signatures stay
//! as they are.

mod candidates;
mod reduction;
mod selector;

use crate::check::Checker;
use crate::collections::{HashMap, HashSet};
use crate::ir::{Body, FnId, Function, FunctionKind, Intrinsic, Mode, Op, Stmt, Ty, TypeParam};
use crate::source::Span;
use crate::words::{StdTrait, Word};
use std::rc::Rc;

/// One use of a standard word in generic code.
#[derive(Clone)]
struct Use {
    stmt: Stmt,
    /// The method that it calls on values of the type `subject`.
    method: Word,
    subject: Ty,
    inputs: Vec<Ty>,
    outputs: Vec<Ty>,
    params: Vec<TypeParam>,
}

/// Uses with one key share a function.
type Key = (Option<Word>, Vec<Ty>, Vec<Vec<crate::ir::Bound>>, Option<Span>);

impl Use {
    fn of(function: &Function, stmt: &Stmt) -> Option<Self> {
        use Word::*;
        let owner = stmt.standard_trait(function)?;
        let types = |vars: &[_]| Vec::from_iter(vars.iter().map(|var| function.ty(*var).clone()));
        let (inputs, outputs) = (types(&stmt.args), types(&stmt.results));
        let (method, subject) = match stmt.op {
            Op::Word(Sum) => (Add, inputs[0].element()?),
            Op::Word(Mean) => (ToF64, inputs[0].element()?),
            Op::Word(Sort | SortBy) => (Lt, inputs.last()?.element()?),
            Op::Word(Contains) => (Eq, inputs[0].element()?),
            Op::Word(Join) => (ToStr, inputs[0].element()?),
            Op::Word(Format) => (ToStr, inputs[1].element()?),
            Op::Word(Parse) => (Parse, &outputs[0]),
            _ if owner == StdTrait::Stringifiable => {
                (ToStr, inputs.iter().find(|it| it.is_generic())?)
            }
            Op::Word(word) if word.owner().is_some() => (word, &inputs[0]),
            _ => return None,
        };
        let (subject, params) = (subject.clone(), function.type_params.clone());
        subject.is_generic().then(|| Self {
            stmt: stmt.clone(),
            method,
            subject,
            inputs,
            outputs,
            params,
        })
    }

    fn word(&self) -> Option<Word> {
        if let Op::Word(word) = self.stmt.op { Some(word) } else { None }
    }

    fn key(&self) -> Key {
        use Word::*;
        // A word that can fail names its own place.
        let is_total = matches!(self.method, ToStr | Eq | Ne | Lt | Le | Gt | Ge)
            && self.word() != Some(Format)
            && !matches!(self.stmt.op, Op::Intrinsic(Intrinsic::Format));
        let bounds = self.params.iter().map(|param| param.bounds.clone()).collect();
        let types = [&self.inputs[..], &self.outputs].concat();
        (self.word(), types, bounds, (!is_total).then_some(self.stmt.span))
    }
}

struct Overrides<'a> {
    checker: &'a mut Checker,
    candidates: HashMap<Word, Rc<[Ty]>>,
    /// What is called in place of each use, if anything is.
    replacements: HashMap<Key, Option<FnId>>,
    /// The functions that test a parameter. Their last resort is the use as it was.
    selectors: HashSet<FnId>,
}

impl Checker {
    pub(in crate::check) fn follow_overrides(&mut self, roots: &[FnId]) {
        let faces_rust = match self.program.options.mode {
            Mode::Program => false,
            Mode::Library => true,
            Mode::Macro => self.program.main.is_none(),
        };
        if !faces_rust
            || self.round.outdated.is_some()
            || !StdTrait::ALL.iter().any(|it| self.is_overridden(*it))
            || self.has_faults(roots)
        {
            return;
        }
        self.find_live(roots);
        let is_called_by_rust = |id: &FnId| {
            use FunctionKind::{Defined, Method, Provided};
            matches!(
                self.program[*id].kind,
                Defined { exported: true } | Method { .. } | Provided { .. }
            )
        };
        let mut ahead = Vec::from_iter(self.program.live.iter().copied().filter(is_called_by_rust));
        let (candidates, replacements, selectors) = Default::default();
        let mut overrides = Overrides { checker: self, candidates, replacements, selectors };
        let mut seen = HashSet::default();
        while let Some(id) = ahead.pop() {
            let is_generic = !overrides.checker.program[id].type_params.is_empty();
            if is_generic && !overrides.selectors.contains(&id) && seen.insert(id) {
                overrides.rewrite(id);
                ahead.extend(overrides.checker.program[id].callees());
            }
        }
    }

    fn has_faults(&self, roots: &[FnId]) -> bool {
        let own =
            self.reached(roots).into_iter().map(|it| &self.records[it.0 as usize].diagnostics);
        own.chain([&self.defs.diagnostics]).flatten().any(|it| it.is_error())
    }
}

impl Overrides<'_> {
    fn rewrite(&mut self, id: FnId) {
        let mut function = self.checker.program[id].clone();
        let Body::Code(mut body) = std::mem::replace(&mut function.body, Body::Pending) else {
            return;
        };
        body.walk_blocks_mut(&mut |block| {
            for stmt in std::mem::take(&mut block.stmts) {
                let stmts = self.with_texts_first(&mut function, stmt);
                block.stmts.extend(stmts.into_iter().map(|stmt| self.replaced(&function, stmt)));
            }
        });
        function.body = Body::Code(body);
        self.checker.program[id] = function;
    }

    /// A use that goes by another `impl` for some types.
    fn affected(&mut self, function: &Function, stmt: &Stmt) -> Option<Use> {
        Use::of(function, stmt).filter(|it| !self.candidates(it.method).is_empty())
    }

    fn candidates(&mut self, method: Word) -> Rc<[Ty]> {
        let checker = &*self.checker;
        let find = || match method.owner().is_some_and(|owner| checker.is_overridden(owner)) {
            true => checker.overriding_types(method).into(),
            false => Rc::from([]),
        };
        self.candidates.entry(method).or_insert_with(find).clone()
    }

    fn replaced(&mut self, function: &Function, stmt: Stmt) -> Stmt {
        let found = self.affected(function, &stmt);
        let Some(found) = found.filter(|it| !self.formats_only_numbers(function, it)) else {
            return stmt;
        };
        let callee = match self.replacements.get(&found.key()) {
            Some(known) => *known,
            None => {
                let made = match self.reduction(&found) {
                    Some(code) => self.reduced(&found, &code),
                    None => self.selector(&found),
                };
                *self.replacements.entry(found.key()).or_insert(made)
            }
        };
        let Some(callee) = callee else { return stmt };
        Stmt {
            op: Op::Call(callee, (0..found.params.len() as u32).map(Ty::Param).collect()),
            ..stmt
        }
    }
}
