//! What every entry point does before it emits: read the sources and check them, on a big stack.
//! It knows nothing of the Rust that comes out.

mod files;
mod message;

pub use crate::callee::check_all as check_rust_texts;
pub use files::{Files, ReadError, Source, decode};
pub use message::{Message, Place};
pub use sl_runtime::{share_the_heap, with_big_stack};

use sl_frontend::check::{Checker, Index};
use sl_frontend::interpret;
use sl_frontend::ir::{Options, Program};
use sl_frontend::source::Sources;

/// A program after the checker has seen it, with or without errors.
pub struct Checked {
    pub checker: Checker,
    pub files: Files,
}

impl Source {
    /// Call this inside [`with_big_stack`].
    pub fn check(mut self, options: Options) -> Checked {
        let checker = interpret::check(&self.name, &self.text, &mut self.files, options);
        Checked::new(checker, self.files)
    }

    /// Like `check`, and also gives its index.
    pub fn check_with_index(mut self, options: Options) -> (Checked, Index) {
        let (checker, index) = Checker::new(options, interpret::evaluate_constant)
            .check_with_index(&self.name, &self.text, &mut self.files);
        (Checked::new(checker, self.files), index)
    }

    /// Like `check`, with `example` in place of its top-level code.
    pub fn check_example(mut self, example: &str, options: Options) -> Checked {
        let checker = Checker::new(options, interpret::evaluate_constant).check_example(
            &self.name,
            [&self.text, example],
            &mut self.files,
        );
        Checked::new(checker, self.files)
    }
}

impl Checked {
    fn new(mut checker: Checker, files: Files) -> Checked {
        crate::callee::check_all(&mut checker);
        Checked { checker, files }
    }

    /// The program, unless it has errors.
    pub fn program(&self) -> Option<&Program> {
        (!self.checker.has_errors()).then_some(&self.checker.program)
    }

    pub fn sources(&self) -> &Sources {
        &self.checker.program.sources
    }

    pub fn messages(&self) -> impl Iterator<Item = Message> {
        let diagnostics = self.checker.diagnostics.iter();
        diagnostics.map(|diagnostic| Message::new(diagnostic, self.sources(), &self.files.root))
    }
}

/// A Rust name for the private module of generated items, which differs for each `identity`.
pub fn private_module_name(identity: impl std::hash::Hash) -> String {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    format!("__sl_{:016x}", BuildHasherDefault::<DefaultHasher>::new().hash_one(identity))
}
