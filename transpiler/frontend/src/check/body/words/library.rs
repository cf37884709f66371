//! The words of the prelude.

use crate::check::body::control::blocks;
use crate::check::body::{Body, Step, run};
use crate::words::Word;

/// Checks the operands against the word's effect, and then its code in place.
pub fn run(cx: &mut Body, word: Word, code: &str) -> Step {
    let effect = cx.resolver().effect(word);
    let args = cx.take(effect.inputs.len())?;
    if word.entry().effect.contains("Callable --") {
        blocks::expect_blocks(cx, &args, args.len() - 1)?;
    }
    cx.stack.push_all(args);
    cx.here.library_word.get_or_insert(word);
    run::run_snippet(cx, code);
    Ok(())
}
