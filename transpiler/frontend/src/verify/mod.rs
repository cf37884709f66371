//! Checks that a body keeps the rules of the IR, so that a faulty pass is caught where it runs.
//!
//! It knows the IR and the word table, and nothing of the passes or the back ends. It sees whether
//! a body is well formed, and not whether it still means the same.

mod holes;
mod scopes;
mod signatures;
#[cfg(test)]
mod tests;
mod types;

use crate::ir::{self, Block, Function, Program};

/// The rule that is broken.
pub type Verdict = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(fault()) }
}

/// `body` stands in for the function's own.
pub fn verify(program: &Program, function: &Function, body: &Block) -> Verdict {
    scopes::verify(function, body)?;
    types::verify(program, function, body)?;
    holes::verify(function, body)
}

/// In a debug build, panics if the stage of this name has left a faulty body.
pub fn after(stage: &str, program: &Program, function: &Function, body: &Block) {
    if !cfg!(debug_assertions) {
        return;
    }
    if let Err(fault) = verify(program, function, body) {
        let text = ir::print(program, function, Some(body), &|_| "");
        panic!("the IR is faulty after `{stage}`: {fault}\n{text}");
    }
}

/// How a message names a statement.
fn describe(stmt: &ir::Stmt) -> String {
    match &stmt.op {
        ir::Op::Word(word) => format!("`{}`", word.name()),
        ir::Op::Intrinsic(intrinsic) => format!("`{intrinsic:?}`"),
        op => format!("`{}`", format!("{op:?}").split('(').next().unwrap_or_default()),
    }
}
