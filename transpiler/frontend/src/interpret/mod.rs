//! Runs typed IR: for constants, `--interpret`, the REPL, and `eval` and `Any` in compiled programs.
//!
//! A function is compiled to register code on its first call, once for each set of type arguments.

mod catalog;
mod code;
mod compile;
mod constant;
mod intrinsics;
mod machine;
mod packing;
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

pub use constant::{ConstFault, evaluate_constant};
pub use session::{Entered, Session};

use crate::check::Checker;
use crate::ir::{Body, FnId, Program, Ty};
use crate::source::Span;
use catalog::Catalog;
use code::{Code, CodeId};
use shape::{Shape, ShapeId};
use sl_runtime::{self as rt, Failure, Stop};
use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use value::Value;

/// The position that the runtime is given. It stands for the instruction that is running, whose
/// real position is worked out only if it fails. Under `panic = "abort"`, errors show it as it is.
pub(crate) const HERE: &str = "<eval>";

/// How many steps pass between two looks at whether the user has interrupted.
const STEPS_PER_LOOK: i64 = 10_000;

/// Runs the top-level code, as an executable does if this is called inside [`sl_runtime::run`].
pub fn run_program(checker: Checker) {
    let main = checker.program.main;
    let interpreter = Interpreter::new(checker, None);
    main.into_iter().for_each(|main| interpreter.run_entry(main));
}

/// Runs the tests whose names contain `filter`, prints the report, and says whether all passed.
pub fn run_tests(checker: Checker, filter: &str) -> bool {
    let program = &checker.program;
    let describe = |test: &crate::ir::Test| {
        (test.full_name(program), program.sources.position(test.span), test.clone())
    };
    let described: Vec<_> = program.tests.iter().map(describe).collect();
    let interpreter = &Interpreter::new(checker, None);
    let bodies: Vec<_> =
        described.iter().map(|it| || interpreter.run_entry(it.2.function)).collect();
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
    /// The steps that are left until the next look.
    fuel: Cell<i64>,
    interrupted: Arc<AtomicBool>,
    terminal: Option<terminal::Terminal>,
    /// How many running `eval`s will add their text to an error.
    open_texts: Cell<usize>,
    /// The function whose `Pending` body stopped a constant.
    unchecked: Cell<Option<FnId>>,
    /// Kept for its memory.
    spare_values: Cell<Vec<Value>>,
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
        let (catalog, edition, span, fuel, interrupted, unchecked, spare_values) =
            Default::default();
        Interpreter {
            host,
            externs: None,
            terminal: None,
            open_texts: Cell::new(0),
            catalog,
            edition,
            span,
            fuel,
            interrupted,
            unchecked,
            spare_values,
        }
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

    fn run(&self, function: FnId, args: Vec<Value>) -> Vec<Value> {
        let id = self.catalog.borrow_mut().code_id(function, Vec::new());
        self.call(id, args)
    }

    fn run_entry(&self, function: FnId) {
        self.caught(None, || self.run(function, Vec::new())).unwrap_or_else(|stop| stop.raise());
    }

    /// Catches a failure and gives it its position, which is `outside` if no instruction failed.
    pub(crate) fn caught<T>(
        &self,
        outside: Option<&str>,
        work: impl FnOnce() -> T,
    ) -> Result<T, Stop> {
        let outer_span = self.span.take();
        let outcome = rt::catch(work).map_err(|stop| match stop {
            Stop::Failed(failure) if failure.at == HERE => {
                let outside = outside.filter(|_| self.span.get().is_none());
                Stop::Failed(Failure {
                    at: outside.map_or_else(|| self.position(), Into::into),
                    ..failure
                })
            }
            stop => stop,
        });
        self.span.set(outer_span);
        outcome
    }

    fn position(&self) -> String {
        self.span.get().map(|span| self.program().sources.position(span)).unwrap_or_default()
    }

    fn check_stack(&self) {
        if rt::stack_is_low() {
            rt::stack_overflow();
        }
    }

    #[inline(always)]
    fn spend(&self, steps: usize) {
        self.fuel.set(self.fuel.get() - steps as i64);
        if self.fuel.get() < 0 {
            self.refuel();
        }
    }

    #[cold]
    fn refuel(&self) {
        if let Host::Constant(_) = self.host {
            constant::out_of_steps();
        }
        if self.interrupted.load(Ordering::Relaxed) {
            rt::fail("interrupted", "");
        }
        self.fuel.set(STEPS_PER_LOOK);
    }

    fn call_outside(&self, id: FnId, args: Vec<Value>) -> Vec<Value> {
        if let Some(results) = self.externs.as_ref().and_then(|externs| externs(id, args)) {
            return results;
        }
        let program = self.program();
        let function = &program[id];
        self.unchecked.set(matches!(function.body, Body::Pending).then_some(id));
        let reason = match (&self.host, &self.externs) {
            (Host::Constant(_), _) => "a constant can't call Rust code",
            (_, None) => "the interpreter can't call Rust code",
            (_, Some(_)) => "`eval` can call only those that the program defines for plain types",
        };
        rt::fail(&format!("`{}` is an `extern`, and {reason}", function.name), HERE)
    }
}
