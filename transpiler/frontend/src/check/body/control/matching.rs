//! `match`.

use super::blocks::Jumps;
use super::exhaustive::Coverage;
use super::patterns::{Bindings, CONSTANT_HINT};
use super::{blocks, branches, patterns, stored};
use crate::check::body::state::builder::Known;
use crate::check::body::state::scope::Meaning;
use crate::check::body::{Body, Closure, Halt, Step, any};
use crate::check::declare::Def;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Arm, Op, Pattern, Ty, Var};
use crate::syntax::{self, Name, Node, NodeKind, Pattern as Written};

/// An arm whose pattern has been checked.
struct Checked<'a> {
    written: &'a syntax::Arm,
    pattern: Pattern,
    names: Bindings,
}

pub fn run_match(cx: &mut Body) -> Step {
    let args @ [subject, code] = cx.take_array()?;
    let Known::Block(closure) = cx.ir.known(code).clone() else {
        if cx.ty(code) == Ty::Error {
            return Err(Halt::Opaque);
        }
        let error = cx.view().operand_error(
            "the arms of `match` must be written directly before it".into(),
            &args,
            code,
        );
        return Err(cx.report(error));
    };
    let arms = syntax::parse_arms(&closure.block).map_err(|error| cx.report(error))?;
    // One arm that is only a name is how a value gets a name, so the value stays as it is.
    match &arms[..] {
        [arm @ syntax::Arm { pattern: Written::Name(name, None), .. }]
            if patterns::is_binding(cx, name, &cx.ty(subject)) =>
        {
            if &*name.text != "_" {
                cx.ir.set_name(subject, Some(name.text.clone()));
            }
            run_arm(cx, &closure, arm, &[(Name::clone(name), subject)]);
            return Ok(());
        }
        _ if branches::is_undecided(cx, subject) => return Err(Halt::Opaque),
        _ => {}
    }
    let subject = match_subject(cx, subject, &arms)?;
    let first_inner = cx.ir.next_var();
    let mut checked = Vec::new();
    for written in &arms {
        let mut names = Bindings::default();
        let pattern = patterns::pattern(cx, &written.pattern, &cx.ty(subject), &mut names)?;
        let (ty, provenance) = (cx.ty(subject), cx.traces.of(subject));
        cx.tracer().pattern(&pattern, &ty, &provenance);
        checked.push(Checked { written, pattern, names });
    }
    let mut checked = reachable_arms(cx, checked, subject)?;
    if cx.ir.is_answer(subject) {
        let fits = |arm: &Checked| match (&arm.written.pattern, cx.ir.known(subject)) {
            (Written::Literal(Node { kind: NodeKind::Ident(name), .. }), Known::Type(ty)) => {
                cx.resolver().is_name_of(name, closure.env.module, ty)
            }
            _ => {
                !matches!(&arm.pattern, Pattern::Literal(it) if Some(it) != cx.ir.literal(subject))
            }
        };
        let chosen = checked.swap_remove(checked.iter().position(fits).unwrap_or(0));
        let names: Vec<_> =
            chosen.names.values.into_iter().map(|(name, _)| (name, subject)).collect();
        run_arm(cx, &closure, chosen.written, &names);
        return Ok(());
    }
    if checked.len() == 1 && cannot_fail(cx, &checked[0].pattern, &cx.ty(subject)) {
        let only = &checked[0];
        let mut names = only.names.values.clone();
        unpack(cx, &only.pattern, subject, &mut names);
        run_arm(cx, &closure, only.written, &names);
        return Ok(());
    }
    let mut paths = Vec::new();
    for arm in &checked {
        let path = cx.follow(|cx| {
            run_arm(cx, &closure, arm.written, &arm.names.values);
            Ok(())
        });
        paths.push((path, arm.written.body.span));
    }
    branches::choose(cx, subject, paths, first_inner, "the arms of `match`", |blocks| {
        Op::Match(
            checked
                .into_iter()
                .zip(blocks)
                .map(|(arm, body)| Arm { pattern: arm.pattern, body })
                .collect(),
        )
    })
}

fn run_arm(cx: &mut Body, arms: &Closure, arm: &syntax::Arm, names: &[(Name, Var)]) {
    let mut closure = Closure { block: arm.body.clone(), origin: arm.body.span, ..arms.clone() };
    for (name, var) in names.iter().filter(|(name, _)| &*name.text != "_") {
        closure.env.bind(name.text.clone(), name.span, Meaning::Value(*var));
    }
    blocks::run_closure(cx, &closure, Jumps::Inherited, false, 0);
}

/// The value to match, with a type that patterns can be checked against.
fn match_subject(cx: &mut Body, subject: Var, arms: &[syntax::Arm]) -> Step<Var> {
    let subject = stored::materialise(cx, subject)?;
    let ty = cx.ty(subject);
    if ty != Ty::Any && !cx.infer.is_open(&ty) {
        return if ty == Ty::Unknown { Err(Halt::Unreachable) } else { Ok(subject) };
    }
    let patterns: Vec<&Written> = arms.iter().map(|arm| &arm.pattern).collect();
    if ty != Ty::Any {
        let likely = patterns::type_of_patterns(cx, &patterns, &mut |cx| cx.stand_in(Halt::Early));
        cx.wait_for(&ty, Some(likely));
        return Ok(subject);
    }
    let ty = patterns::type_of_patterns(cx, &patterns, &mut |_| Ty::Any);
    Ok(any::cast(cx, subject, cx.infer.defaulted(&ty)))
}

/// Leaves out the arms that earlier ones cover, and makes sure that the others cover all.
fn reachable_arms<'a>(
    cx: &mut Body,
    arms: Vec<Checked<'a>>,
    subject: Var,
) -> Step<Vec<Checked<'a>>> {
    let ty = cx.ty(subject);
    if arms.iter().any(|arm| arm.names.is_unchecked) {
        return Ok(arms);
    }
    let mut coverage = Coverage::new(&cx.checker.program, ty);
    let reachable: Vec<bool> = arms.iter().map(|arm| coverage.add(&arm.pattern)).collect();
    let missing = coverage.missing();
    if coverage.gave_up() {
        return Err(cx.refuse(
            "this `match` has too many cases to check",
            "match on one part of the value at a time",
        ));
    }
    if let Some(missing) = missing {
        let missing = if missing == "_" {
            "the other values".into()
        } else {
            format!("`{}`", crate::check::wording::shortened(missing))
        };
        let error = cx.error(format!("this `match` has no arm for {missing}"));
        let error = cx.view().with_origin(error, subject);
        cx.report(error.with_hint("add that arm, or `_ => { … }` for all that is left"));
    }
    let last_reached = reachable.iter().rposition(|it| *it).map(|index| &arms[index]);
    for (arm, _) in arms
        .iter()
        .zip(&reachable)
        .filter(|(_, is_reachable)| !**is_reachable && !cx.scope.env().is_standard())
    {
        let message = "this arm is never reached, as those before it cover its values";
        let is_constant = |arm: &Checked| match &arm.written.pattern {
            Written::Name(name, None) => {
                matches!(cx.resolver().lookup(cx.scope.env().module, &name.text, name.span), Ok(Some(it)) if matches!(it.def, Def::Const(_)))
            }
            _ => false,
        };
        let hint = last_reached.is_some_and(is_constant).then_some(CONSTANT_HINT);
        cx.findings.add([Diagnostic::warning(
            Lint::UnreachableArm,
            arm.written.body.span,
            message,
        )
        .or_hint(hint)]);
    }
    if arms.is_empty() {
        return Err(Halt::Reported);
    }
    Ok(arms
        .into_iter()
        .zip(reachable)
        .filter_map(|(arm, is_reachable)| is_reachable.then_some(arm))
        .collect())
}

fn cannot_fail(cx: &Body, pattern: &Pattern, ty: &Ty) -> bool {
    let Pattern::Variant(_, fields) = pattern else {
        return !matches!(pattern, Pattern::Literal(_));
    };
    let program = &cx.checker.program;
    ty.adt_id().is_some_and(|id| program[id].variants.len() == 1)
        && fields
            .iter()
            .zip(program.field_types(ty, 0))
            .all(|(field, ty)| cannot_fail(cx, field, &ty))
}

/// Takes a value apart by a pattern that cannot fail, and points the names at its parts.
fn unpack(cx: &mut Body, pattern: &Pattern, value: Var, names: &mut [(Name, Var)]) {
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
