//! The words that turn values into text.

use super::{derived, operators, run_built_in};
use crate::check::body::brackets::Contents;
use crate::check::body::control::{iteration, stored};
use crate::check::body::{Body, Halt, Step, Subject, any, brackets, coerce, fitting, lookup, run};
use crate::check::session::Action;
use crate::check::wording::count;
use crate::ir::{Intrinsic, Literal, Op, Ty, Var};
use crate::syntax::{Node, NodeKind};
use crate::words::{StdTrait, Word};

/// The value itself if the built-in words show it rightly, and else its text.
pub fn printable(cx: &mut Body, var: Var) -> Step<Var> {
    Ok(own_text(cx, var)?.unwrap_or(var))
}

/// The text of a value in which a user's `to_str` has a part that Rust knows nothing of.
fn own_text(cx: &mut Body, var: Var) -> Step<Option<Var>> {
    let ty = cx.ty(var);
    if (cx.here.ignores_impls && ty == Ty::Str)
        || operators::is_plain(cx, &ty, StdTrait::Stringifiable)
    {
        return Ok(None);
    }
    let ignores_impls = std::mem::take(&mut cx.here.ignores_impls);
    let own = operators::own_method(cx, Word::ToStr, &ty, &[var]);
    cx.here.ignores_impls = ignores_impls;
    match own? {
        Some(results) => Ok(Some(results[0])),
        None if ty.args().is_empty() && ty.adt_id().is_none() => Ok(None),
        None => derived::text_by_parts(cx, var).map(Some),
    }
}

pub fn text_of(cx: &mut Body, var: Var) -> Step<Var> {
    Ok(match own_text(cx, var)? {
        Some(text) => text,
        // The text of a `T` that is a string is no `T`, so it can't be the same value.
        None if cx.ty(var) == Ty::Str && !cx.traces.has(var) => var,
        None => cx.emit_word(Word::ToStr, &[var], Ty::Str),
    })
}

/// The text of a value as it is shown inside another.
pub fn quoted(cx: &mut Body, var: Var) -> Step<Var> {
    let var = stored::materialise(cx, var)?;
    if cx.ty(var).has_any() {
        return Ok(any::dynamic_snippet(cx, "quote", var, Ty::Str));
    }
    Ok(own_text(cx, var)?.unwrap_or_else(|| cx.emit_intrinsic(Intrinsic::Quote, &[var], Ty::Str)))
}

/// `concat` on a string.
pub fn append(cx: &mut Body, text: Var, var: Var) -> Step<Var> {
    let mut tail = if cx.ty(var) == Ty::Str { var } else { printable(cx, var)? };
    if !cx.here.ignores_impls && cx.solver().has_impls(StdTrait::Concatenable.into()) {
        if cx.ty(tail) != Ty::Str {
            tail = cx.emit_word(Word::ToStr, &[tail], Ty::Str);
        }
        if let Some(results) = operators::own_method(cx, Word::Concat, &Ty::Str, &[text, tail])? {
            return Ok(results[0]);
        }
    }
    match (cx.ir.literal(text), cx.ir.literal(tail)) {
        // Doubling must not make the compiler run out of memory.
        (Some(Literal::Str(a)), Some(Literal::Str(b))) if a.len() + b.len() <= FOLDED_LENGTH => {
            Ok(cx.new_text(&format!("{a}{b}")))
        }
        _ => Ok(cx.emit_word(Word::Concat, &[text, tail], Ty::Str)),
    }
}

/// An array of the same texts that the built-in words show rightly.
fn printable_elements(cx: &mut Body, array: Var) -> Step<Var> {
    let element = cx.ty(array).element().cloned().unwrap_or(Ty::Error);
    if (cx.here.ignores_impls && element == Ty::Str)
        || operators::is_plain(cx, &element, StdTrait::Stringifiable)
    {
        return Ok(array);
    }
    run::compute(cx, &[array], "{ user::to_str } map")
}

pub fn join_texts(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let (args, _) = super::fit_effect(cx, Word::Join, args, &[])?;
    let array = printable_elements(cx, args[0])?;
    Ok(cx.emit_word(Word::Join, &[array, args[1]], Ty::Str))
}

/// The letter of each conversion, if the template is a constant.
fn conversions(cx: &mut Body, template: Var) -> Option<Result<Vec<char>, String>> {
    match cx.ir.literal(template)? {
        Literal::Str(text) => Some(sl_runtime::format::conversions(text)),
        _ => None,
    }
}

pub fn format_array(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let template = coerce::coerce_all(cx, args, &[Ty::Str, cx.ty(args[1])])?[0];
    let mut array = iteration::elements(cx, args[1], args)?;
    let is_numeric =
        conversions(cx, template).is_some_and(|all| all.is_ok_and(|all| !all.contains(&'s')));
    if !is_numeric || cx.ty(array).is_generic() {
        array = printable_elements(cx, array)?;
    }
    Ok(cx.emit_word(Word::Format, &[template, array], Ty::Str))
}

/// Whether the code starts with an array literal whose elements each keep their own type.
pub fn is_format_of_literal(cx: &Body, nodes: &[Node]) -> bool {
    matches!(nodes, [Node { kind: NodeKind::Array(..), .. }, next, ..] if next.plain_word() == Some("format"))
        && lookup::is_built_in(cx, "format")
}

pub fn format_literal(cx: &mut Body, array: &Node, word: &Node) -> Step {
    let (NodeKind::Array(nodes, stated), NodeKind::Word(name)) = (&array.kind, &word.kind) else {
        unreachable!("`is_format_of_literal` has seen both")
    };
    let contents = match stated {
        None => brackets::run_brackets(cx, nodes)?,
        Some(stated) => brackets::stated_elements(cx, nodes, stated)?,
    };
    cx.here.span = word.span;
    let values = match contents {
        Contents::Values(values) => values,
        Contents::Gathered(array) => {
            cx.stack.push(array);
            return run_built_in(cx, Word::Format, name, true);
        }
    };
    cx.here.subject = Subject::Word(Word::Format);
    let template = cx.pop()?;
    let text = format_values(cx, template, &values).or_else(|halt| cx.excuse(halt, Ty::Str))?;
    cx.stack.push(text);
    Ok(())
}

pub fn format_values(cx: &mut Body, template: Var, values: &[Var]) -> Step<Var> {
    let mut args = coerce::coerce_all(cx, &[template], &[Ty::Str])?;
    for value in values {
        args.push(stored::materialise(cx, *value)?);
    }
    if args.iter().any(|var| cx.ty(*var).has_error()) {
        return Err(Halt::Opaque);
    }
    if args.iter().any(|var| cx.ty(*var).has_any()) {
        return Ok(any::dynamic(cx, Action::Format, &cx.scope.env().clone(), &args, &[Ty::Str])?[0]);
    }
    let letters = conversions(cx, template).transpose().map_err(|fault| {
        let error = cx.view().with_origin(cx.error(fault), template);
        cx.report(error)
    })?;
    if let Some(letters) = letters.as_ref().filter(|letters| letters.len() != values.len()) {
        let message = format!(
            "the template of `format` takes {}, but gets {}",
            count(letters.len(), "value"),
            values.len()
        );
        let has_braces =
            matches!(cx.ir.literal(template), Some(Literal::Str(text)) if text.contains("{}"));
        let error = cx.view().with_origin(cx.error(message), template);
        return Err(cx
            .report(error.or_hint(
                has_braces.then_some("`%s` stands for a value, and `{}` only for itself"),
            )));
    }
    for index in 0..values.len() {
        let value = args[index + 1];
        match letters.as_ref().map(|letters| letters[index]) {
            Some('s') | None => args[index + 1] = printable(cx, value)?,
            Some(letter) => check_conversion(cx, letter, value)?,
        }
    }
    Ok(cx.emit_one(Op::Intrinsic(Intrinsic::Format), &args, Ty::Str))
}

fn check_conversion(cx: &mut Body, letter: char, value: Var) -> Step {
    let ty = cx.head_of(value, Some(Ty::I64))?;
    let (fits, what) = match (letter, &ty) {
        ('f', Ty::Param(_)) => (cx.view().converts_literals(&ty), "a number"),
        (_, Ty::Param(index)) => {
            (cx.solver().bound_of(*index, StdTrait::Size.into()).is_some(), "an integer")
        }
        ('f', _) => (cx.infer.is_number(&ty), "a number"),
        _ => (cx.infer.is_int(&ty), "an integer"),
    };
    if !fits {
        let error =
            cx.error(format!("`%{letter}` needs {what}, but found `{}`", cx.view().type_text(&ty)));
        let error = cx.view().with_origin(error, value).with_hint("`%s` shows any value");
        return Err(cx.fault(error, &[ty]));
    }
    if ty.is_generic() {
        fitting::is_regular(cx, &ty, StdTrait::BuiltinNumber);
        fitting::is_regular(cx, &ty, StdTrait::Stringifiable);
    }
    Ok(())
}

/// The longest string, in bytes, that `concat` of two constant strings gives as a constant.
const FOLDED_LENGTH: usize = 1 << 16;
