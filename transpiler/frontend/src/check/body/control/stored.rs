//! Blocks that have to exist at run time: making such a value, and running one.

use super::blocks::Jumps;
use super::{blocks, branches};
use crate::check::body::words::derived;
use crate::check::body::{Body, Closure, Flag, Halt, Known, Meaning, Step, open};
use crate::check::closures::Member;
use crate::check::mentions::mentioned;
use crate::check::rollback::Rollback;
use crate::ir::{AdtId, Arm, Op, Pattern, Ty, Var};
use crate::source::Span;
use std::rc::Rc;

/// The stored blocks that are being run.
#[derive(Default)]
pub struct Running {
    types: Vec<AdtId>,
    /// A type of blocks whose effect is being found out, and the variant that stands in for all of them.
    on_trial: Option<(AdtId, usize)>,
}

/// The names of values that a block uses, with those values.
pub fn captures(closure: &Closure) -> Vec<(Rc<str>, Var)> {
    let names = mentioned(&closure.block);
    let value = |name: Rc<str>| match closure.env.find(&name)?.0 {
        Meaning::Value(var) => Some((name, *var)),
        _ => None,
    };
    names.into_iter().filter_map(value).collect()
}

/// The value as one that exists at run time. Only blocks don't from the start.
pub fn materialise(cx: &mut Body, var: Var) -> Step<Var> {
    let closure = match cx.ir.known(var) {
        Known::Block(closure) => closure.clone(),
        Known::Tuple(_) => {
            let error = crate::diagnostic::Diagnostic::error(
                cx.ir.info(var).span,
                "a type tuple is not a value",
            );
            return Err(cx.report(
                error.with_hint("it stands before the body of a definition, or before `eval`"),
            ));
        }
        _ => return Ok(var),
    };
    let (mut values, mut captures) = (Vec::new(), Vec::new());
    for (name, value) in self::captures(&closure) {
        let value = materialise(cx, value)?;
        cx.infer.mark_computed(&cx.ty(value));
        captures.push((name, cx.assume(&cx.ty(value))));
        values.push(value);
    }
    let names = mentioned(&closure.block);
    let mut env = closure.env.detached(None);
    env.type_names =
        closure.env.type_names.iter().filter(|(name, _)| names.contains(name)).cloned().collect();
    let types = || captures.iter().chain(env.type_names.iter()).map(|(_, ty)| ty);
    cx.findings.raise_if(Flag::NeedsTypes, types().any(Ty::is_generic));
    if cx.ir.is_dead() || types().any(|ty| ty.is_generic() || ty.has_error()) {
        return Ok(cx.new_var(Ty::Error));
    }
    let provenance = |var: &Var| cx.solver().decisive(&cx.traces.of(*var));
    let provenances = values.iter().map(provenance).collect();
    let (id, variant) = cx.checker.closure_type(Member {
        home: cx.checker.program[cx.function].name.clone(),
        closure: Closure { env, ..Closure::clone(&closure) },
        captures,
        provenances,
    });
    let made = cx.emit_one(Op::Make(variant), &values, Ty::adt(id, []));
    cx.ir.copy_span(made, var);
    Ok(made)
}

fn capture_vars(cx: &mut Body, id: AdtId, variant: usize) -> Vec<Var> {
    let types = cx.checker.program.field_types(&Ty::adt(id, []), variant);
    types.into_iter().map(|ty| cx.new_var(ty)).collect()
}

fn run_any_variant(cx: &mut Body, code: Var, id: AdtId) -> Step {
    let first_inner = cx.ir.next_var();
    let (mut paths, mut patterns) = (Vec::new(), Vec::new());
    for variant in 0..cx.checker.program[id].variants.len() {
        let values = capture_vars(cx, id, variant);
        let span = cx
            .checker
            .closures
            .member(&cx.checker.program[id].variants[variant])
            .closure
            .block
            .span;
        let path = cx.follow(|cx| {
            run_variant(cx, id, variant, &values);
            Ok(())
        });
        paths.push((path, span));
        patterns.push(Pattern::Variant(variant, values.into_iter().map(Pattern::Bind).collect()));
    }
    branches::choose(cx, code, paths, first_inner, "the blocks that can arrive here", |blocks| {
        Op::Match(
            patterns
                .into_iter()
                .zip(blocks)
                .map(|(pattern, body)| Arm::new(pattern, body))
                .collect(),
        )
    })
}

fn run_variant(cx: &mut Body, id: AdtId, variant: usize, values: &[Var]) {
    let member = cx.checker.closures.member(&cx.checker.program[id].variants[variant]);
    let mut closure = member.closure.clone();
    let current = |(name, ty): &(Rc<str>, Ty)| (name.clone(), cx.checker.closures.current(ty));
    closure.env.type_names = closure.env.type_names.iter().map(current).collect();
    for ((name, _), value) in member.captures.iter().zip(values) {
        cx.ir.set_name(*value, Some(name.trim_start_matches('#').into()));
        closure.env.bind(name.clone(), Span::default(), Meaning::Value(*value));
    }
    values.iter().zip(&member.provenances).for_each(|(var, it)| cx.traces.add(*var, it));
    blocks::run_closure(cx, &closure, Jumps::Refused, true, variant);
}

/// Blocks that hold others of their own type can't be written out in place. A function runs them.
/// Its effect is found by a trial, in which each runs one that holds none.
fn call_stored(cx: &mut Body, code: Var, id: AdtId) -> Step {
    let ty = cx.ty(code);
    let variants = &cx.checker.program[id].variants;
    let is_plain = |variant: &usize| {
        variants[*variant]
            .fields
            .iter()
            .all(|it| !it.ty.mentions(&|part| cx.checker.program.is_code(part)))
    };
    let holds_none = |variant: &usize| {
        variants[*variant].fields.iter().all(|it| !it.ty.mentions(&|part| *part == ty))
    };
    let variant =
        (0..variants.len()).find(is_plain).or((0..variants.len()).find(holds_none)).unwrap_or(0);
    let (snapshot, lowest) = (cx.snapshot(), cx.watermark.restart_at(cx.stack.len()));
    let outer_trial = cx.running.on_trial.replace((id, variant));
    let mut outputs = Vec::new();
    let trial = cx.follow(|cx| {
        run_any_variant(cx, code, id)?;
        outputs =
            open::element_types(cx, cx.watermark.lowest().min(cx.stack.len())..cx.stack.len())?;
        Ok(())
    });
    let taken = cx.stack.len().saturating_sub(cx.watermark.restart_at(lowest));
    cx.running.on_trial = outer_trial;
    if trial.stack.is_bottomless() {
        return Err(Halt::Opaque);
    }
    if trial.stack.is_open() {
        let message = "blocks that run blocks of their own kind can't work on an open stack";
        return Err(cx.refuse(message, "run them in a function with declared inputs and outputs"));
    }
    cx.roll_back(&snapshot);
    let mut args = cx.take(taken)?;
    for arg in &mut args {
        *arg = materialise(cx, *arg)?;
    }
    args.push(code);
    let inputs: Vec<Ty> = args.iter().map(|arg| cx.ty(*arg)).collect();
    let results = derived::call_derived(cx, "run", &args, &inputs, &outputs, |_| "eval".into())?;
    cx.stack.push_all(results);
    Ok(())
}

pub fn run_stored(cx: &mut Body, code: Var) -> Step {
    let id = cx.ty(code).adt_id().ok_or(Halt::Opaque)?;
    let count = cx.checker.program[id].variants.len();
    if let Some((_, variant)) = cx.running.on_trial.filter(|(tried, _)| *tried == id) {
        let values = capture_vars(cx, id, variant);
        run_variant(cx, id, variant, &values);
        return Ok(());
    }
    if count > 1 && cx.running.types.contains(&id) {
        return call_stored(cx, code, id);
    }
    cx.running.types.push(id);
    let step = if count == 1 {
        let types = cx.checker.program.field_types(&cx.ty(code), 0);
        let values =
            if types.is_empty() { Vec::new() } else { cx.emit(Op::Unpack, &[code], types) };
        run_variant(cx, id, 0, &values);
        Ok(())
    } else {
        run_any_variant(cx, code, id)
    };
    cx.running.types.pop();
    step
}
