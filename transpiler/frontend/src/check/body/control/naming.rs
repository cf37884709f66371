//! `let`.

use super::exhaustive::Coverage;
use super::matching;
use super::patterns::{self, Bindings};
use crate::check::body::state::{Known, Meaning};
use crate::check::body::{Body, Halt, Step, lookup};
use crate::diagnostic::Diagnostic;
use crate::ir::{Op, Pattern, Ty, Var};
use crate::syntax::{self, Name, Node, NodeKind, Pattern as Written};

/// Whether `let` is the built-in word in this code.
pub fn is_let(cx: &Body, code: &[Node]) -> bool {
    let hides = |node: &Node| matches!(&node.kind, NodeKind::Const(it) if &*it.name.text == "let");
    lookup::is_built_in(cx, "let") && !code.iter().any(hides)
}

pub fn run_let(cx: &mut Body) -> Step {
    let code = cx.try_peek(0)?;
    let Some(Known::Block(closure)) = code.map(|code| cx.ir.known(code).clone()) else {
        if code.is_some_and(|code| cx.ty(code) == Ty::Error) {
            return Err(Halt::Opaque);
        }
        return Err(cx.refuse(
            "the names of `let` must stand in braces before it",
            "write `5 { count } let`",
        ));
    };
    cx.pop()?;
    let written = syntax::parse_patterns(&closure.block.nodes).map_err(|error| cx.report(error))?;
    let mut names = Bindings::default();
    let step = cx.take(written.len()).and_then(|values| {
        written
            .iter()
            .zip(values)
            .try_for_each(|(written, value)| bind(cx, written, value, &mut names))
    });
    if let Err(halt) = step {
        written.iter().for_each(|it| patterns::bind_unknown(cx, it, halt, &mut names));
    }
    for (name, var) in names.values {
        cx.scope.bind(name.text, name.span, Meaning::Value(var));
    }
    step
}

fn bind(cx: &mut Body, written: &Written, value: Var, names: &mut Bindings) -> Step {
    if let Some(name) = patterns::lone_name(cx, written, value) {
        lookup::plain_name(cx, name)?;
        give_name(cx, value, name);
        return patterns::add_name(cx, name, value, names);
    }
    let value = matching::match_subject(cx, value, &[written])?;
    let ty = cx.ty(value);
    names.is_unchecked = false;
    let pattern = patterns::pattern(cx, written, &ty, names)?;
    if !names.is_unchecked && !cannot_fail(cx, &pattern, &ty) {
        let mut coverage = Coverage::new(&cx.checker.program, cx.infer.defaulted(&ty));
        coverage.add(&pattern, true);
        let message = match coverage.missing() {
            Some(missing) => {
                format!("a pattern of `let` must fit every value, but this one misses {missing}")
            }
            None => "a pattern of `let` is a name, `_`, or a struct of such".into(),
        };
        let error = Diagnostic::error(written.span(), message);
        cx.report(error.with_hint("`match` has an arm for each case"));
    } else if !names.is_unchecked {
        unpack(cx, &pattern, value, &mut names.values);
    }
    Ok(())
}

/// The name that the value gets in the Rust. The compiler's own code leaves it the user's.
pub fn give_name(cx: &mut Body, value: Var, name: &Name) {
    if &*name.text != "_" && !(cx.scope.env().is_standard() && cx.ir.info(value).name.is_some()) {
        cx.ir.set_name(value, Some(name.text.clone()));
    }
}

pub fn cannot_fail(cx: &Body, pattern: &Pattern, ty: &Ty) -> bool {
    let Pattern::Variant(_, fields) = pattern else {
        return matches!(pattern, Pattern::Bind(_) | Pattern::Wildcard);
    };
    let program = &cx.checker.program;
    ty.adt_id().is_some_and(|id| program[id].variants.len() == 1)
        && fields
            .iter()
            .zip(program.field_types(ty, 0))
            .all(|(field, ty)| cannot_fail(cx, field, &ty))
}

/// Takes a value apart by a pattern that cannot fail, and points the names at its parts.
pub fn unpack(cx: &mut Body, pattern: &Pattern, value: Var, names: &mut [(Name, Var)]) {
    match pattern {
        Pattern::Bind(bound) => {
            for (name, var) in names.iter_mut().filter(|(_, var)| var == bound) {
                cx.ir.set_name(value, Some(name.text.clone()));
                *var = value;
            }
        }
        Pattern::Variant(_, fields) if !fields.is_empty() => {
            let parts =
                cx.emit(Op::Unpack, &[value], cx.checker.program.field_types(&cx.ty(value), 0));
            fields.iter().zip(parts).for_each(|(field, part)| unpack(cx, field, part, names));
        }
        _ => {}
    }
}
