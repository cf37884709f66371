//! The words of the prelude.

use crate::check::body::control::{blocks, iteration};
use crate::check::body::{Body, Halt, Step, any, run};
use crate::ir::Ty;
use crate::syntax::Name;
use crate::words::{StdTrait, Word};
use std::rc::Rc;

/// Checks the operands against the word's effect, and then its code in place.
pub fn run(cx: &mut Body, word: Word, name: &Rc<Name>, code: &str) -> Step {
    let effect = cx.resolver().effect(word);
    let mut args = cx.take(effect.inputs.len())?;
    let plain = args.len() - usize::from(word.entry().effect.contains("Callable --"));
    blocks::expect_blocks(cx, &args, plain)?;
    // The others work on values, and their blocks are called as functions are.
    let is_control = matches!(word.entry().category, "Stack" | "Control flow");
    if !is_control && plain == args.len() && args.iter().any(|var| cx.ty(*var).has_any()) {
        let results = any::dynamic_word(cx, name, &args, &effect.outputs)?;
        cx.stack.push_all(results);
        return Ok(());
    }
    match &effect.inputs[0] {
        _ if is_control || cx.ty(args[0]).has_any() => {}
        Ty::Param(index)
            if effect.params[*index as usize]
                .bounds
                .iter()
                .any(|it| it.id == StdTrait::Iterable.into()) =>
        {
            match iteration::find_items(cx, args[0], &args) {
                Ok(items) => args[0] = items.var,
                Err(Halt::Opaque | Halt::Early) => {}
                Err(halt) => return Err(halt),
            }
        }
        _ => {
            let (fitted, _) = super::fit_effect(cx, word, &args[..plain], &[])?;
            args[..plain].copy_from_slice(&fitted);
        }
    }
    cx.stack.push_all(args);
    let outer = cx.scope.enter(cx.scope.env().clone());
    cx.scope.bar_returns_if(!is_control);
    run::run_as_word(cx, code);
    cx.scope.leave(outer);
    Ok(())
}
