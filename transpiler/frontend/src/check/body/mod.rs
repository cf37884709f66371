//! Runs one body on a stack of typed values, and writes its IR on the way.
//!
//! [`Body`] is made of the parts in [`state`]. Its own methods are the few steps that change several
//! parts together. What each word means is a plain function of it, in the other modules.

mod any;
mod bounds;
mod brackets;
mod calls;
mod coerce;
mod control;
mod drafts;
mod emit;
mod faults;
mod finish;
mod fitting;
mod goals;
mod inference;
mod literals;
mod local_constants;
mod lookup;
mod methods;
mod open;
mod operands;
mod probing;
mod report;
mod run;
mod shuffles;
mod state;
mod undetermined;
mod visits;
mod words;

pub use finish::Outcome;
pub use goals::Goal;
pub use state::{Closure, Env};
pub use words::by_parts;

use super::Checker;
use super::declare::Resolver;
use super::generics::Solver;
use super::rollback::{Rollback, retry};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Ty, TypeParam, Var};
use crate::limits;
use control::stored::Running;
use control::typed::Lifted;
use state::*;
use std::rc::Rc;

/// Why a word could not be checked to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A fault, after which nothing is known about the stack.
    Reported,
    /// The types are not known, because of an earlier fault or because they are type parameters.
    Opaque,
    /// A type is not known yet. There will be another pass.
    Early,
    /// An operand has a type of which there are no values.
    Unreachable,
}

pub type Step<T = ()> = Result<T, Halt>;

pub struct Body<'a> {
    checker: &'a mut Checker,
    function: FnId,
    params: Rc<[TypeParam]>,
    here: Cursor,
    scope: Scope,
    loops: Loops,
    running: Running,
    lifted: Vec<Lifted>,
    stack: Stack,
    spill: Spill,
    watermark: Watermark,
    ir: Builder,
    infer: Infer,
    obligations: Vec<Obligation>,
    hints: Hints,
    traces: Traces,
    findings: Findings,
    drafts: drafts::Drafts,
    /// How many words this pass has begun.
    words: usize,
}

/// Checks a body until nothing more is learnt about it. Only the last pass counts.
pub fn check(checker: &mut Checker, function: FnId, goal: &Goal) -> Outcome {
    let own = &checker.program[function];
    if checker.round.nesting >= limits::DEPENDENCY_DEPTH {
        let message =
            format!("more than {} definitions wait for each other here", limits::DEPENDENCY_DEPTH);
        let error =
            Diagnostic::error(own.span, message).with_hint("define each one before its users");
        checker.record(function).diagnostics = vec![error];
        return Outcome { has_errors: true, ..Outcome::default() };
    }
    checker.round.nesting += 1;
    let mut body = Body {
        function,
        params: own.type_params.as_slice().into(),
        here: Cursor::at(own.span, Default::default()),
        scope: Scope::new(Env::new(own.module), Start::Alone),
        checker,
        loops: Loops::default(),
        running: Running::default(),
        lifted: Vec::new(),
        stack: Stack::default(),
        spill: Spill::default(),
        watermark: Watermark::default(),
        ir: Builder::default(),
        infer: Infer::default(),
        obligations: Vec::new(),
        hints: Hints::default(),
        traces: Traces::default(),
        findings: Findings::default(),
        drafts: drafts::Drafts::NoneMet,
        words: 0,
    };
    let ending = retry(&mut body, |cx, earlier| {
        let ending = goals::run_goal(cx, goal);
        if cx.findings.has(Flag::Aborted) {
            return Some(ending);
        }
        cx.hints.learn(&cx.obligations, &cx.infer);
        let is_settled = !cx.hints.has_news() && !drafts::need_running(cx);
        (is_settled || earlier + 1 >= limits::PASSES).then_some(ending)
    });
    let outcome = finish::finish(body, ending);
    checker.round.nesting -= 1;
    outcome
}

impl Body<'_> {
    fn resolver(&self) -> Resolver<'_> {
        self.checker.resolver()
    }

    fn solver(&self) -> Solver<'_> {
        self.checker.solver(&self.params)
    }

    fn view(&self) -> View<'_> {
        let Body { infer, ir, here, scope, .. } = self;
        View { solver: self.solver(), infer, ir, here, env: scope.env() }
    }

    fn tracer(&mut self) -> Tracer<'_> {
        let Body { checker, params, infer, ir, here, scope, traces, .. } = self;
        Tracer {
            view: View { solver: checker.solver(params), infer, ir, here, env: scope.env() },
            traces,
        }
    }

    /// The value's type, as far as it is known.
    fn ty(&self, var: Var) -> Ty {
        self.infer.resolve(&self.ir.info(var).ty)
    }
}

pub struct Snapshot {
    /// Whether it is from before the pass, and not from within it.
    is_start: bool,
    here: Cursor,
    stack: Stack,
    ir: <Builder as Rollback>::Snapshot,
    obligations: usize,
    lifted: usize,
    findings: <Findings as Rollback>::Snapshot,
}

impl Rollback for Body<'_> {
    type Snapshot = Snapshot;

    fn snapshot(&self) -> Snapshot {
        Snapshot {
            is_start: self.words == 0,
            here: self.here.clone(),
            stack: self.stack.clone(),
            ir: self.ir.snapshot(),
            obligations: self.obligations.snapshot(),
            lifted: self.lifted.snapshot(),
            findings: self.findings.snapshot(),
        }
    }

    fn roll_back(&mut self, to: &Snapshot) {
        let Body {
            // These stay as they are, or are left as they were found by each word and set by each goal.
            checker: _,
            function: _,
            params: _,
            scope: _,
            loops: _,
            running: _,
            drafts: _,
            here,
            stack,
            ir,
            obligations,
            lifted,
            traces,
            findings,
            spill,
            watermark,
            infer,
            hints,
            words,
        } = self;
        (*here, *stack) = (to.here.clone(), to.stack.clone());
        ir.roll_back(&to.ir);
        obligations.roll_back(&to.obligations);
        lifted.roll_back(&to.lifted);
        traces.forget_from(ir.next_var());
        findings.roll_back(&to.findings);
        // The rest holds to the end of the pass, and the hints beyond it.
        if to.is_start {
            (*spill, *watermark, *infer, *findings, *words) = Default::default();
            hints.start_pass();
        }
    }
}
