//! The state behind the REPL: a stack and definitions that last from one entry to the next.

use super::Interpreter;
use super::sites::unpack;
use super::terminal::Terminal;
use super::value::Value;
use crate::check::Checker;
use crate::diagnostic::Diagnostic;
use crate::ir::Options;
use crate::source::{Loader, Sources};
use sl_runtime::{self as rt, Array, Stop};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Use it inside [`sl_runtime::run`].
pub struct Session {
    interpreter: Interpreter<'static>,
    stack: Array<Value>,
}

/// How an entry ended. After a failure, the stack and the definitions are as they were.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entered {
    Done,
    /// The checker found errors.
    Refused,
    Failed(rt::Failure),
    Exited(i32),
}

impl Session {
    /// Setting `interrupted` makes the running entry fail.
    pub fn new(options: Options, interrupted: Arc<AtomicBool>) -> Session {
        let options = Options { interactive: true, ..options };
        let interpreter = Interpreter::new(
            super::check("<repl>", "", &mut { crate::source::NO_FILES }, options),
            None,
        );
        Session { interpreter: Interpreter { interrupted, ..interpreter }, stack: Array::new() }
    }

    /// Makes `input` and `read_line` call `read` in place of reading standard input. It gets the
    /// output's unfinished line, and gives a line with its `\n`, or an empty text at the end.
    #[doc(hidden)]
    pub fn read_lines_with(&mut self, read: impl Fn(&str) -> std::io::Result<String> + 'static) {
        self.interpreter.terminal = Some(Terminal::new(Box::new(read)));
    }

    /// Checks and runs an entry, which prints the new stack. `show` gets the errors and warnings.
    pub fn enter(
        &mut self,
        text: &str,
        loader: &mut dyn Loader,
        show: impl FnOnce(&Sources, &[Diagnostic]),
    ) -> Entered {
        let interpreter = &self.interpreter;
        interpreter.interrupted.store(false, Ordering::Relaxed);
        interpreter.forget_open_line();
        let (types, args) = unpack(self.stack.clone());
        let function = interpreter.extend(|checker| {
            let checked = checker.check_entry(text, &types, loader);
            show(&checker.program.sources, checked.as_ref().err().unwrap_or(&checker.diagnostics));
            checked.ok()
        });
        let Some(function) = function else { return Entered::Refused };
        let outcome = interpreter.caught(None, || interpreter.run_open(function, args));
        if outcome.is_ok() {
            rt::flush();
        } else {
            rt::flush_if_open();
        }
        match outcome {
            Ok(stack) => {
                self.stack = stack;
                Entered::Done
            }
            Err(Stop::Failed(failure)) => {
                interpreter.extend(Checker::undo_entry);
                interpreter.catalog.borrow_mut().forget();
                Entered::Failed(failure)
            }
            Err(Stop::Exited(status)) => Entered::Exited(status),
        }
    }

    pub fn defined_names(&self) -> Vec<String> {
        self.interpreter.checker().borrow().defined_names()
    }
}
