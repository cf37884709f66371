//! A program with all that it is given, as the page holds it.

use crate::files::Files;
use serde::{Deserialize, Serialize};
use sl_frontend::check::Checker;
use sl_frontend::diagnostic::Diagnostic;
use sl_frontend::interpret::evaluate_constant;
use sl_frontend::ir::Options;
use sl_frontend::source::Sources;
use sl_transpiler::driver::{Message, check_rust_texts};
use std::path::Path;

pub const MAIN: &str = "main.sl";

/// A person reads no further than this.
const MOST_ERRORS: usize = 20;

#[derive(Deserialize)]
pub struct Project {
    pub code: String,
    pub input: String,
    pub args: Vec<String>,
    /// Modules and data.
    pub files: Vec<File>,
}

#[derive(Debug, PartialEq, Deserialize, Serialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

impl Project {
    pub fn files(&self) -> Files {
        Files::new(&self.files)
    }

    /// The checked program, or the report of its errors. `prepare` may ask more of the checker.
    pub fn check(
        &self,
        options: Options,
        prepare: fn(Checker) -> Checker,
    ) -> Result<Checker, String> {
        let checker = prepare(Checker::new(options, evaluate_constant));
        let mut checker = checker.check(MAIN, &self.code, &mut self.files());
        check_rust_texts(&mut checker);
        if checker.has_errors() {
            return Err(report(&checker.diagnostics, &checker.program.sources));
        }
        Ok(checker)
    }
}

/// The errors among the diagnostics, as plain text.
pub fn report(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    let errors = diagnostics.iter().filter(|it| it.is_error()).take(MOST_ERRORS);
    let texts = errors.map(|it| format!("error: {}", Message::new(it, sources, Path::new(""))));
    Vec::from_iter(texts).join("\n\n")
}
