//! Definitions to typed IR. (Interface only, so far.)

use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Options, Program, SiteId, Ty};
use crate::source::Loader;

/// A checked program, and all that is needed to check more code against it.
pub struct Checker {
    /// Only its `sources` mean anything if there are errors.
    pub program: Program,
    /// In the order of the source, without the warnings that `#allow` silences.
    pub diagnostics: Vec<Diagnostic>,
}

/// The stack after one line of the main file.
pub struct LineStack {
    pub line: usize,
    pub types: String,
}

impl Checker {
    /// Checks a main file and the modules that it uses. It recurses deeply: call it on a big stack.
    pub fn new(_name: &str, _text: &str, _loader: &mut dyn Loader, _options: Options) -> Self {
        todo!()
    }

    /// Like `new`, and also gives the stack's types at the end of each line that has code.
    pub fn with_stacks(
        _name: &str,
        _text: &str,
        _loader: &mut dyn Loader,
        _options: Options,
    ) -> (Self, Vec<LineStack>) {
        todo!()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Checks the word of a `Dynamic` site. The function takes values of these types, and gives
    /// the site's results as one `Array<Any>`.
    pub fn check_dynamic(&mut self, _site: SiteId, _types: &[Ty]) -> Result<FnId, Vec<Diagnostic>> {
        todo!()
    }

    /// Checks the text of an `Eval` site. The function takes values of these types, and gives the
    /// new stack as one `Array<Any>`. Results are cached.
    pub fn check_eval(
        &mut self,
        _site: SiteId,
        _text: &str,
        _types: &[Ty],
    ) -> Result<FnId, Vec<Diagnostic>> {
        todo!()
    }

    /// Checks a REPL entry, as `check_eval` does. The function also prints `stack: …`. Definitions
    /// replace earlier ones. The entry's warnings are left in `diagnostics`.
    pub fn check_entry(
        &mut self,
        _text: &str,
        _types: &[Ty],
        _loader: &mut dyn Loader,
    ) -> Result<FnId, Vec<Diagnostic>> {
        todo!()
    }

    /// Forgets the definitions of the last entry that was accepted, because running it failed.
    pub fn undo_entry(&mut self) {
        todo!()
    }

    /// The names that the main file and the entries have defined.
    pub fn defined_names(&self) -> Vec<String> {
        todo!()
    }
}
