//! Runs the compiler on a thread with a big stack. Rust's tokens can't go there, so only text does.

use sl_frontend::ir::{Body, FnId, Mode, Options, Program};
use sl_frontend::source::{FileId, Span};
use sl_transpiler::driver::{self, Message, Source};
use sl_transpiler::emit::{self, Linkage, Target};
use std::ops::Range;
use std::path::PathBuf;

/// Bytes of the main text, or `None` for a place in another text.
pub type Origin = Option<Range<usize>>;

#[derive(Default)]
pub struct Compiled {
    /// `None` if there are errors.
    pub rust: Option<String>,
    pub is_expression: bool,
    pub messages: Vec<(Message, Origin)>,
    /// The names of the generated functions that call externs, each with its path in the source.
    pub externs: Vec<(String, Origin)>,
    /// The files whose change must rebuild the crate.
    pub files: Vec<PathBuf>,
}

impl Compiled {
    /// `position` is that of the macro call, which keeps two calls in one scope apart.
    pub fn new(source: Source, mode: Mode, position: (usize, usize)) -> Compiled {
        proc_macro2::fallback::force();
        driver::with_big_stack(|| {
            let module = driver::private_module_name((&source.name, &source.text, position));
            let mut checked = source.check(Options { mode, ..Options::default() });
            checked.files.relative_to(&crate::package_folder());
            let origins =
                checked.checker.diagnostics.iter().map(|diagnostic| origin(diagnostic.span));
            let messages = checked.messages().zip(origins).collect();
            let Some(program) = checked.program() else {
                return Compiled { messages, ..Compiled::default() };
            };
            let is_expression = mode == Mode::Macro && program.main.is_some();
            let target = if is_expression { Target::Expression } else { Target::Items { module } };
            Compiled {
                rust: Some(emit::tokens(program, &target, Linkage::Crates).to_string()),
                is_expression,
                messages,
                externs: externs(program),
                files: checked.files.tried.iter().filter(|path| path.is_file()).cloned().collect(),
            }
        })
    }
}

fn origin(span: Span) -> Origin {
    (span.file == FileId::default()).then_some(span.start as usize..span.end as usize)
}

fn externs(program: &Program) -> Vec<(String, Origin)> {
    let path = |id: FnId| match program[id].body {
        Body::Extern(_, span) => origin(span),
        _ => None,
    };
    emit::extern_methods(program).into_iter().map(|(name, id)| (name, path(id))).collect()
}
