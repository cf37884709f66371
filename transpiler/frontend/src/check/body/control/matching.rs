//! `match`.

use super::blocks::Jumps;
use super::exhaustive::Coverage;
use super::patterns::{Bindings, CONSTANT_HINT};
use super::{alternatives, blocks, branches, loops, naming, patterns, stored};
use crate::check::body::state::builder::Known;
use crate::check::body::state::scope::Meaning;
use crate::check::body::words::operators;
use crate::check::body::{Body, Closure, Halt, Path, Stack, Step, any, open, visits};
use crate::check::declare::Def;
use crate::check::index::Finding;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{Arm, Exit, Literal, ModuleId, Op, Pattern, Ty, Var};
use crate::source::Span;
use crate::syntax::{self, Name, Node, NodeKind, Pattern as Written};
use std::rc::Rc;

/// An arm whose pattern has been checked. Alternatives that bind names make several of one.
struct Checked<'a> {
    written: &'a syntax::Arm,
    /// Which of those it is.
    choice: usize,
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
    let lone_name = match &arms[..] {
        [arm @ syntax::Arm { guard: None, .. }] => patterns::lone_name(cx, &arm.pattern, subject),
        _ => None,
    };
    if let Some(name) = lone_name {
        naming::give_name(cx, subject, name);
        visits::note_binding(cx, name, subject);
        run_arm(cx, &closure, &arms[0], 0, &[(Name::clone(name), subject)]);
        return Ok(());
    }
    if branches::is_undecided(cx, subject) {
        return Err(Halt::Opaque);
    }
    let subject = match_subject(cx, subject, &Vec::from_iter(arms.iter().map(|arm| &arm.pattern)))?;
    let first_inner = cx.ir.next_var();
    let mut checked = Vec::new();
    for written in &arms {
        for (choice, (pattern, names)) in
            alternatives::each(cx, &written.pattern, &cx.ty(subject))?.into_iter().enumerate()
        {
            let (ty, provenance) = (cx.ty(subject), cx.traces.of(subject));
            cx.tracer().pattern(&pattern, &ty, &provenance);
            checked.push(Checked { written, choice, pattern, names });
        }
    }
    let mut checked = reachable_arms(cx, checked, subject, closure.block.span)?;
    if cx.ir.is_answer(subject) {
        keep_fitting(cx, &mut checked, subject, closure.env.module);
    }
    match &mut checked[..] {
        [] => Err(Halt::Opaque),
        [only]
            if only.written.guard.is_none()
                && naming::cannot_fail(cx, &only.pattern, &cx.ty(subject)) =>
        {
            naming::unpack(cx, &only.pattern, subject, &mut only.names.values);
            run_arm(cx, &closure, only.written, only.choice, &only.names.values);
            Ok(())
        }
        _ => choose_arm(cx, &closure, checked, subject, first_inner),
    }
}

/// For an answer of `type_of` or `implements`, which rules out the other arms.
fn keep_fitting(cx: &Body, arms: &mut Vec<Checked>, subject: Var, module: ModuleId) {
    let fits = |written: &Written| match (written, cx.ir.known(subject), cx.ir.literal(subject)) {
        (Written::Literal(Node { kind: NodeKind::Ident(name), .. }), Known::Type(ty), _) => {
            cx.resolver().is_name_of(name, module, ty)
        }
        (Written::Literal(Node { kind: NodeKind::Bool(value), .. }), _, answer) => {
            answer == Some(&Literal::Bool(*value))
        }
        _ => true,
    };
    arms.retain(|arm| arm.written.pattern.alternatives().iter().any(fits));
    arms.truncate(1 + arms.iter().take_while(|arm| arm.written.guard.is_some()).count());
    for arm in arms {
        arm.pattern = Pattern::Wildcard;
        arm.names.values.iter_mut().for_each(|(_, var)| *var = subject);
    }
}

fn choose_arm(
    cx: &mut Body,
    closure: &Closure,
    arms: Vec<Checked>,
    subject: Var,
    first_inner: Var,
) -> Step {
    let (mut guards, mut paths) = (Vec::new(), Vec::new());
    for arm in &arms {
        guards.push(arm.written.guard.as_ref().map(|code| guard(cx, closure, code, arm)));
        let path = cx.follow(|cx| {
            run_arm(cx, closure, arm.written, arm.choice, &arm.names.values);
            Ok(())
        });
        paths.push((path, arm.written.body.span));
    }
    branches::choose(cx, subject, paths, first_inner, "the arms of `match`", |blocks| {
        let own = arms.into_iter().zip(blocks).map(|(arm, body)| Arm::new(arm.pattern, body));
        Op::Match(
            guards
                .into_iter()
                .zip(own)
                .flat_map(|(guard, arm)| guard.into_iter().chain([arm]))
                .collect(),
        )
    })
}

/// A guard has values of its own for the names, as it may only read them.
fn guard(cx: &mut Body, arms: &Closure, code: &Rc<syntax::Block>, arm: &Checked) -> Arm {
    let (mut pattern, mut names) = (arm.pattern.clone(), arm.names.values.clone());
    pattern.rebind(&mut |var| {
        let twin = loops::successor(cx, var);
        names.iter_mut().filter(|(_, it)| *it == var).for_each(|(_, it)| *it = twin);
        Some(twin)
    });
    let mut path = Path { stack: Stack::default(), ..cx.fork() };
    let (outer, mut answer) = ((std::mem::take(&mut cx.spill), cx.watermark), Vec::new());
    cx.within(&mut path, |cx| {
        blocks::run_closure(cx, &with_names(arms, code, &names), Jumps::Refused, false, arm.choice);
        let step = guard_answer(cx, code).map(|it| answer.push(it));
        cx.recover(step);
    });
    (cx.spill, cx.watermark) = outer;
    Arm { pattern, body: path.block.close(Exit::Test(answer)), is_guard: true }
}

fn guard_answer(cx: &mut Body, code: &syntax::Block) -> Step<Var> {
    open::close_stack(cx, 1, "a guard")?;
    if cx.stack.len() != 1 && !cx.stack.is_bottomless() {
        let message = format!("a guard must leave 1 value, but this one leaves {}", cx.stack.len());
        let error = Diagnostic::error(code.span, message)
            .with_stacks("bool", cx.view().slots_text(cx.stack.slots()));
        return Err(
            cx.report(error.with_hint("it starts on an empty stack, and sees the pattern's names"))
        );
    }
    let answer = cx.pop()?;
    operators::condition(cx, answer)
}

fn with_names(arms: &Closure, block: &Rc<syntax::Block>, names: &[(Name, Var)]) -> Closure {
    let mut closure = Closure { block: block.clone(), origin: block.span, ..arms.clone() };
    for (name, var) in names.iter().filter(|(name, _)| &*name.text != "_") {
        closure.env.bind(name.text.clone(), name.span, Meaning::Value(*var));
    }
    closure
}

fn run_arm(cx: &mut Body, arms: &Closure, arm: &syntax::Arm, choice: usize, names: &[(Name, Var)]) {
    blocks::run_closure(cx, &with_names(arms, &arm.body, names), Jumps::Inherited, false, choice);
}

/// The value to match, with a type that patterns can be checked against.
pub fn match_subject(cx: &mut Body, subject: Var, patterns: &[&Written]) -> Step<Var> {
    let subject = stored::materialise(cx, subject)?;
    let ty = cx.ty(subject);
    if ty != Ty::Any && !cx.infer.is_open(&ty) {
        return if ty == Ty::Unknown { Err(Halt::Unreachable) } else { Ok(subject) };
    }
    if ty != Ty::Any {
        let likely = patterns::type_of_patterns(cx, patterns, &mut |cx| cx.stand_in(Halt::Early));
        cx.wait_for(&ty, Some(likely));
        return Ok(subject);
    }
    let ty = patterns::type_of_patterns(cx, patterns, &mut |_| Ty::Any);
    Ok(any::cast(cx, subject, cx.infer.defaulted(&ty)))
}

/// Leaves out the arms that earlier ones cover, and makes sure that the others cover all.
fn reachable_arms<'a>(
    cx: &mut Body,
    arms: Vec<Checked<'a>>,
    subject: Var,
    block: Span,
) -> Step<Vec<Checked<'a>>> {
    let ty = cx.ty(subject);
    if arms.iter().any(|arm| arm.names.is_unchecked) {
        return Ok(arms);
    }
    // What ranges cover depends on the type of integer.
    let has_range =
        arms.iter().any(|arm| arm.pattern.mentions(&|it| matches!(it, Pattern::Range(..))));
    let ty = if has_range { cx.assume(&ty) } else { ty };
    let mut coverage = Coverage::new(&cx.checker.program, ty);
    let useful = Vec::from_iter(
        arms.iter().map(|arm| coverage.add(&arm.pattern, arm.written.guard.is_none())),
    );
    let missing = coverage.missing();
    if coverage.gave_up() {
        return Err(cx.refuse(
            "this `match` has too many cases to check",
            "match on one part of the value at a time",
        ));
    }
    if let Some(missing) = missing {
        if cx.checker.is_indexing {
            let patterns = coverage.missing_arms();
            visits::note(cx, block, Finding::MissingArms(patterns));
        }
        let error = cx.error(format!("this `match` has no arm for {missing}"));
        let error = cx.view().with_origin(error, subject);
        let has_guard = arms.iter().any(|arm| arm.written.guard.is_some());
        let error = has_guard
            .then_some("an arm with a guard covers no case")
            .into_iter()
            .fold(error, Diagnostic::with_note);
        cx.report(error.with_hint("add that arm, or `_ => { … }` for all that is left"));
    }
    let last_reached = useful.iter().rposition(Option::is_some).map(|index| &arms[index]);
    let all = Vec::from_iter(arms.iter().zip(&useful));
    let is_lost = |run: &&[(&Checked, &Option<Pattern>)]| {
        run.iter().all(|it| it.1.is_none()) && !cx.scope.env().is_standard()
    };
    for (arm, _) in all.chunk_by(|_, next| next.0.choice > 0).filter(is_lost).map(|run| run[0]) {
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
        .zip(useful)
        .filter_map(|(arm, pattern)| Some(Checked { pattern: pattern?, ..arm }))
        .collect())
}
