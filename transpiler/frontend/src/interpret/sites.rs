//! The places that are checked at run time: a word on `Any` operands, and `eval`.

use super::value::Value;
use super::{HERE, Interpreter, Run, Trap, report};
use crate::check::Checker;
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Program, SiteId, Ty};
use sl_runtime::{Array, Failure, Stop};

/// How many `eval`s inside each other an error shows. Recursion may go through a million.
const MOST_TEXTS_SHOWN: usize = 3;

type Checked = Result<FnId, Vec<Diagnostic>>;

/// The types and the values in some `Any`s.
pub(super) fn unpack(values: impl IntoIterator<Item = Value>) -> (Vec<Ty>, Vec<Value>) {
    values.into_iter().map(Value::into_packed).map(|packed| (packed.ty, packed.value)).unzip()
}

/// Changes whenever code or a shape that was built for the program may be out of date.
fn edition(program: &Program) -> [usize; 2] {
    [program.impls.len(), program.adts.iter().map(|adt| adt.variants.len()).sum()]
}

impl Interpreter<'_> {
    /// Has the checker add to the program.
    pub(super) fn extend<T>(&self, check: impl FnOnce(&mut Checker) -> T) -> T {
        let checker = &mut *self.checker().borrow_mut();
        let functions = checker.program.functions.len();
        let checked = check(checker);
        if functions != checker.program.functions.len() {
            let edition = edition(&checker.program);
            if self.edition.replace(edition) != edition {
                self.catalog.borrow_mut().forget();
            }
        }
        checked
    }

    /// Runs a function that gives its results as one array of `Any`.
    pub(super) fn run_open(&self, function: FnId, args: Vec<Value>) -> Run<Array<Value>> {
        Ok(std::mem::take(self.run(function, args)?[0].array_mut()))
    }

    /// `at` is the site's position if compiled code is there.
    fn accepted(&self, checked: Checked, at: Option<&str>) -> Run<FnId> {
        checked.map_err(|errors| {
            let at = at.map_or_else(|| self.position(), str::to_string);
            Trap::at(&report::errors(&self.program().sources, &errors, &at), &at)
        })
    }

    pub(crate) fn run_word(
        &self,
        site: SiteId,
        operands: impl IntoIterator<Item = Value>,
        at: Option<&str>,
    ) -> Run<Array<Value>> {
        let (types, args) = unpack(operands);
        let checked = self.extend(|checker| checker.check_dynamic(site, &types));
        self.run_open(self.accepted(checked, at)?, args)
    }

    pub(crate) fn run_text(
        &self,
        site: SiteId,
        stack: Array<Value>,
        text: &str,
        at: Option<&str>,
    ) -> Run<Array<Value>> {
        let (types, args) = unpack(stack);
        let evicted = self.checker().borrow_mut().evict_texts(&self.open_texts.borrow());
        if !evicted.is_empty() {
            self.catalog.borrow_mut().forget_texts(&evicted);
        }
        let checked = self.extend(|checker| checker.check_eval(site, text, &types));
        let function = self.accepted(checked, at)?;
        let (own_span, nesting) = (self.span.get(), self.open_texts.borrow().len());
        self.open_texts.borrow_mut().push(function);
        let outcome = self.run_open(function, args);
        self.open_texts.borrow_mut().truncate(nesting);
        outcome.map_err(|trap| match *trap.0 {
            Stop::Failed(failure) if !failure.at.is_empty() && nesting < MOST_TEXTS_SHOWN => {
                let cause = self.with_text(failure, text);
                self.span.set(own_span);
                Trap::at(&cause, at.unwrap_or(HERE))
            }
            stop => stop.into(),
        })
    }

    /// The cause of a failure in an evaluated text, with its place there and the text.
    fn with_text(&self, failure: Failure, text: &str) -> String {
        let place = match self.span.get().filter(|_| failure.at == HERE) {
            Some(span) => report::excerpt(&self.program().sources, span),
            None => format!(" --> {}", failure.at),
        };
        format!("{}\n{place}\nnote: in the `eval` of `{}`", failure.cause, report::shorten(text))
    }
}
