//! Runs typed IR: for constants, `--interpret`, the REPL, and `eval` and `Any` in compiled programs.
//!
//! A function is compiled to register code on its first call, once for each set of type arguments.
//! An error is a value, and no thread is started. It knows nothing of Rust's types or of the emitter.

mod catalog;
mod code;
mod compile;
mod constant;
mod intrinsics;
mod machine;
mod packing;
mod plain;
pub(crate) mod pointer;
mod report;
pub(crate) mod scalar;
mod session;
mod shape;
mod sites;
mod terminal;
mod typed;
pub(crate) mod value;
mod words;

#[cfg(test)]
mod tests;

pub use constant::{evaluate_constant, evaluate_constant_within};
pub use session::{Entered, Session};

use crate::check::Checker;
use crate::ir::{Body, FnId, Options, Program, Ty};
use crate::source::{Loader, Span};
use catalog::Catalog;
use code::{Code, CodeId};
use shape::{Shape, ShapeId};
use sl_runtime::{self as rt, Failure, Stop};
use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use value::Value;

/// The position of a failure at the instruction that is running, until it has been worked out.
pub(crate) const HERE: &str = "<eval>";

/// Why code has stopped. It is one pointer, which keeps a `Run` small.
pub(crate) struct Trap(Box<Stop>);

pub(crate) type Run<T = ()> = Result<T, Trap>;

impl Trap {
    #[cold]
    fn at(cause: &str, at: &str) -> Trap {
        Stop::Failed(Failure { cause: cause.into(), at: at.into() }).into()
    }

    fn here(cause: &str) -> Trap {
        Trap::at(cause, HERE)
    }
}

impl From<Stop> for Trap {
    fn from(stop: Stop) -> Self {
        Trap(stop.into())
    }
}

impl From<rt::Fault> for Trap {
    #[cold]
    fn from(fault: rt::Fault) -> Self {
        fault.at(HERE).into()
    }
}

/// How many steps pass between two looks at whether the user has interrupted.
const STEPS_PER_LOOK: i64 = 10_000;

/// Checks a program, and computes its constants with this interpreter.
pub fn check(name: &str, text: &str, loader: &mut dyn Loader, options: Options) -> Checker {
    Checker::new(options, evaluate_constant).check(name, text, loader)
}

/// Runs the top-level code, and fails once it has taken more than `steps`. Recursion through `eval` or
/// an `impl` uses the machine's stack: call it inside [`sl_runtime::run`] or `with_stack`.
pub fn run_program(checker: Checker, steps: Option<u64>) -> Result<(), Stop> {
    let Some(main) = checker.program.main else { return Ok(()) };
    let interpreter =
        steps.into_iter().fold(Interpreter::new(checker, None), Interpreter::limited_to);
    interpreter.run(main, Vec::new()).map(drop).map_err(|trap| interpreter.placed(trap, None))
}

/// Runs the tests whose names contain `filter`, prints the report, and says whether all passed.
pub fn run_tests(checker: Checker, filter: &str) -> bool {
    let program = &checker.program;
    let describe = |test: &crate::ir::Test| {
        (test.full_name(program), program.sources.position(test.span), test.clone())
    };
    let described: Vec<_> = program.tests.iter().map(describe).collect();
    let interpreter = &Interpreter::new(checker, None);
    // The report is the one of compiled tests, which raise their failures.
    let run = |id| interpreter.caught(None, || interpreter.run(id, Vec::new()));
    let body = |id| move || drop(run(id).unwrap_or_else(|stop| stop.raise()));
    let bodies: Vec<_> = described.iter().map(|it| body(it.2.function)).collect();
    let tests = described.iter().zip(&bodies).map(|((name, at, test), code)| rt::Test {
        name,
        expects_error: test.expects_error,
        at,
        code,
    });
    rt::run_tests(&tests.collect::<Vec<_>>(), filter)
}

/// Calls a compiled program's `extern`, or gives `None` if it can't.
pub(crate) type Externs = Box<dyn Fn(FnId, Vec<Value>) -> Option<Vec<Value>>>;

/// All its parts are borrowed only briefly, as running code may come back to it by way of Rust.
pub(crate) struct Interpreter<'a> {
    host: Host<'a>,
    externs: Option<Externs>,
    catalog: RefCell<Catalog>,
    /// The state of the program that the catalog was built for.
    edition: Cell<[usize; 2]>,
    /// The place of the latest instruction that could fail.
    span: Cell<Option<Span>>,
    calls: RefCell<report::Calls>,
    /// The steps that are left until the next look.
    fuel: Cell<i64>,
    /// With a limit, the first look is the last.
    step_limit: Option<u64>,
    /// See `deferred`.
    waiting: Cell<Option<Trap>>,
    interrupted: Arc<AtomicBool>,
    terminal: Option<terminal::Terminal>,
    /// The functions of the `eval`s that are running.
    open_texts: RefCell<Vec<FnId>>,
    /// The function whose `Pending` body stopped a constant.
    unchecked: Cell<Option<FnId>>,
    /// These are kept for their memory.
    spare_values: Cell<Vec<Value>>,
    spare_stack: Cell<machine::Stack>,
}

enum Host<'a> {
    Constant(&'a Program),
    Checker(Box<RefCell<Checker>>),
}

enum ProgramRef<'a> {
    Fixed(&'a Program),
    Growing(Ref<'a, Checker>),
}

impl std::ops::Deref for ProgramRef<'_> {
    type Target = Program;

    fn deref(&self) -> &Program {
        match self {
            ProgramRef::Fixed(program) => program,
            ProgramRef::Growing(checker) => &checker.program,
        }
    }
}

impl<'a> Interpreter<'a> {
    pub(crate) fn new(checker: Checker, externs: Option<Externs>) -> Self {
        Interpreter { externs, ..Self::with_host(Host::Checker(Box::new(RefCell::new(checker)))) }
    }

    fn with_host(host: Host<'a>) -> Self {
        let (edition, span, fuel, interrupted, unchecked, spare_values, spare_stack) =
            Default::default();
        let catalog = RefCell::new(Catalog::new(matches!(host, Host::Constant(_))));
        Interpreter {
            host,
            externs: None,
            terminal: None,
            step_limit: None,
            waiting: Cell::new(None),
            calls: RefCell::default(),
            open_texts: RefCell::default(),
            catalog,
            edition,
            span,
            fuel,
            interrupted,
            unchecked,
            spare_values,
            spare_stack,
        }
    }

    fn limited_to(self, steps: u64) -> Self {
        self.fuel.set(steps.try_into().unwrap_or(i64::MAX));
        Interpreter { step_limit: Some(steps), ..self }
    }

    fn program(&self) -> ProgramRef<'_> {
        match &self.host {
            Host::Constant(program) => ProgramRef::Fixed(program),
            Host::Checker(checker) => ProgramRef::Growing(checker.borrow()),
        }
    }

    fn checker(&self) -> &RefCell<Checker> {
        let Host::Checker(checker) = &self.host else { unreachable!("a constant checks nothing") };
        checker
    }

    #[inline]
    fn code(&self, id: CodeId) -> Rc<Code> {
        let built = self.catalog.borrow().built_code(id);
        built.unwrap_or_else(|| self.catalog.borrow_mut().build_code(&self.program(), id))
    }

    fn shape(&self, id: ShapeId) -> Rc<Shape> {
        let built = self.catalog.borrow().built_shape(id);
        built.unwrap_or_else(|| self.catalog.borrow_mut().build_shape(&self.program(), id))
    }

    pub(crate) fn shape_id(&self, ty: &Ty) -> ShapeId {
        self.catalog.borrow_mut().shape_id(ty.clone())
    }

    fn run(&self, function: FnId, args: Vec<Value>) -> Run<Vec<Value>> {
        let id = self.catalog.borrow_mut().code_id(function, Vec::new());
        self.call(id, args)
    }

    /// Also gives as a value what compiled code or a lack of memory raises, where that can unwind.
    fn netted<T>(&self, work: impl FnOnce() -> Run<T>) -> Run<T> {
        let (depth, texts) = (rt::caller_depth(), self.open_texts.borrow().len());
        let outcome = self.settled(rt::catch_stop(work).unwrap_or_else(|stop| Err(stop.into())));
        rt::leave_call(rt::caller_depth() - depth);
        self.open_texts.borrow_mut().truncate(texts);
        outcome
    }

    /// Does work after which the interpreter goes on, whatever its outcome.
    pub(crate) fn caught<T>(
        &self,
        outside: Option<&str>,
        work: impl FnOnce() -> Run<T>,
    ) -> Result<T, Stop> {
        let outer_span = self.span.take();
        let outcome = self.netted(work).map_err(|trap| self.placed(trap, outside));
        self.span.set(outer_span);
        outcome
    }

    /// Gives a failure its position, which is `outside` if no instruction failed.
    fn placed(&self, trap: Trap, outside: Option<&str>) -> Stop {
        // Compiled code has no list of its calls, so the interpreter inside it shows none either.
        let calls = Some(self.calls.take()).filter(|_| self.externs.is_none()).unwrap_or_default();
        match *trap.0 {
            Stop::Failed(failure) if failure.at == HERE => {
                let outside = outside.filter(|_| self.span.get().is_none());
                let at = outside.map_or_else(|| self.position(), Into::into)
                    + &calls.text(&self.program().sources);
                Stop::Failed(Failure { at, ..failure })
            }
            stop => stop,
        }
    }

    fn position(&self) -> String {
        self.span.get().map(|span| self.program().sources.position(span)).unwrap_or_default()
    }

    #[inline(always)]
    fn spend(&self, steps: usize) -> Run {
        let fuel = self.fuel.get() - steps as i64;
        self.fuel.set(fuel);
        if fuel < 0 { self.refuel() } else { Ok(()) }
    }

    #[cold]
    fn refuel(&self) -> Run {
        if let Some(steps) = self.step_limit {
            return Err(Trap::at(&format!("it takes more than the limit of {steps} steps"), ""));
        }
        self.fuel.set(STEPS_PER_LOOK);
        self.check_interruption(())
    }

    fn check_interruption<T>(&self, value: T) -> Run<T> {
        let is_interrupted = self.interrupted.load(Ordering::Relaxed);
        if is_interrupted { Err(Trap::at("interrupted", "")) } else { Ok(value) }
    }

    fn call_outside(&self, id: FnId, args: Vec<Value>) -> Run<Vec<Value>> {
        if let Some(results) =
            rt::catch_stop(|| self.externs.as_ref().and_then(|call| call(id, args)))?
        {
            return Ok(results);
        }
        let program = self.program();
        let function = &program[id];
        self.unchecked.set(matches!(function.body, Body::Pending).then_some(id));
        let reason = match (&self.host, &self.externs) {
            (Host::Constant(_), _) => "a constant can't call Rust code",
            (_, None) => "the interpreter can't call Rust code",
            (_, Some(_)) => "`eval` can call only those that the program defines for plain types",
        };
        Err(Trap::here(&format!("`{}` is an `extern`, and {reason}", function.name)))
    }
}

fn check_stack() -> Run {
    if rt::stack_is_low() { Err(Trap::at(rt::OVERFLOW, "")) } else { Ok(()) }
}
