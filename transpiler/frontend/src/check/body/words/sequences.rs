//! The words that take any `Iterable` and have no block.

use super::{by_parts, operators};
use crate::check::body::control::iteration;
use crate::check::body::{Body, Step, coerce, run};
use crate::ir::{Op, Ty, Var};
use crate::words::{StdTrait, Word};

/// It asks for no element after the last, as a type's own `next` may have no end.
const TAKE_BY_NEXT: &str = r#"{ items wanted } let
    "" wanted take drop
    [] wanted 0 > { items { push dup length wanted == { break } { } if } user::each } { } if"#;

/// A string as it is, and the elements of anything else.
pub fn sequence(cx: &mut Body, var: Var, args: &[Var]) -> Step<Var> {
    let items = iteration::find_items(cx, var, args)?;
    if items.has_own_next { iteration::elements(cx, var, args) } else { Ok(items.var) }
}

pub fn first(cx: &mut Body, var: Var) -> Step<Var> {
    let items = iteration::find_items(cx, var, &[var])?;
    if items.has_own_next {
        return run::compute(cx, &[var], "1 user::take first");
    }
    Ok(cx.emit_word(Word::First, &[items.var], items.element))
}

/// `take` or `skip`.
pub fn part(cx: &mut Body, word: Word, args: &[Var]) -> Step<Var> {
    let items = iteration::find_items(cx, args[0], args)?;
    let count = coerce::size_operand(cx, args[1], args)?;
    if items.has_own_next && word == Word::Take {
        return run::compute(cx, &[items.var, count], TAKE_BY_NEXT);
    }
    let all = sequence(cx, items.var, args)?;
    Ok(cx.emit_word(word, &[all, count], cx.ty(all)))
}

pub fn product(cx: &mut Body, var: Var, array: Var, element: Ty) -> Step<Var> {
    operators::require(cx, &element, StdTrait::Multiplyable, &[var])?;
    if cx.infer.is_number(&element) {
        let one = crate::check::body::literals::int_literal(cx, 1, element);
        return run::compute(cx, &[array, one], "{ user::mul } foldl");
    } else if element.is_generic() {
        return Err(cx.needs_types());
    }
    run::compute(
        cx,
        &[array],
        r#"next {
        Some(start) => { start { user::mul } foldl }
        None => { "`product` of nothing has no value unless the elements are numbers" fail }
    } match"#,
    )
}

/// `heap_push` or `heap_pop`.
pub fn heap(cx: &mut Body, word: Word, args: &[Var]) -> Step<Vec<Var>> {
    let (args, types) = super::fit_effect(cx, word, args, &[])?;
    let element = &types[0].args()[0];
    operators::require(cx, element, StdTrait::Orderable, &args)?;
    if operators::is_plain(cx, element, StdTrait::Orderable) {
        return Ok(cx.emit(Op::Word(word), &args, types));
    }
    cx.stack.push_all(args);
    run::run_as_word(
        cx,
        &if word == Word::HeapPush { by_parts::heap_push() } else { by_parts::heap_pop() },
    );
    cx.take(types.len())
}
