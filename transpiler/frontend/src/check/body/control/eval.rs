//! `eval`: of a block, of a constant string, and of a string that is only known at run time.

use super::blocks;
use super::blocks::Jumps;
use crate::check::body::faults::operands;
use crate::check::body::goals::function;
use crate::check::body::{Body, Halt, Known, Slot, Step, any, coerce, literals, open, run};
use crate::check::session::Action;
use crate::diagnostic::Diagnostic;
use crate::ir::{Intrinsic, Literal, Op, Ty, Var};
use crate::syntax::{NodeKind, Tuple};
use std::mem::take;
use std::rc::Rc;

pub fn run_eval(cx: &mut Body) -> Step {
    let top = cx.pop()?;
    if let Known::Tuple(tuple) = cx.ir.known(top).clone() {
        return eval_with_effect(cx, &tuple);
    }
    if let Some(text) = eval_in_place(cx, top)? {
        eval_at_run_time(cx, text, None)?;
    }
    Ok(())
}

/// Runs what is known at compile time. Otherwise it gives the string to evaluate at run time.
fn eval_in_place(cx: &mut Body, code: Var) -> Step<Option<Var>> {
    let ty = if cx.ir.is_unmade(code) { Ty::Unknown } else { cx.head_of(code, Some(Ty::Str))? };
    match (cx.ir.literal(code).cloned(), ty) {
        (Some(Literal::Str(text)), _) => Ok((!eval_constant(cx, &text)?).then_some(code)),
        (_, Ty::Str) => Ok(Some(code)),
        (_, Ty::Any) => {
            // The same word again, once it is known whether this is a block or a string.
            cx.stack.push(code);
            Ok(Some(cx.new_text("eval")))
        }
        (_, ty)
            if cx.checker.program.is_callable(&ty) || matches!(ty, Ty::Unknown | Ty::Param(_)) =>
        {
            blocks::expect_blocks(cx, &[code], 0)?;
            blocks::run_block(cx, code, Jumps::Refused).map(|()| None)
        }
        _ => Err(operands::wrong_kind(cx, "a block or a string", &[code], code)),
    }
}

/// Says whether it could be done now.
fn eval_constant(cx: &mut Body, code: &Rc<str>) -> Step<bool> {
    let text = cx.checker.texts.read_evaluated(&mut cx.checker.program, cx.here.span, code);
    cx.findings.add(text.diagnostics.iter().cloned());
    let has_constant = text.unit.code.iter().any(|node| matches!(node.kind, NodeKind::Const(_)));
    let defines = !text.unit.items.is_empty() || has_constant;
    if text.diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Halt::Reported);
    } else if defines && cx.checker.session.started {
        return Ok(false);
    } else if defines && cx.scope.is_top_level() {
        if !cx.checker.texts.defining.iter().any(|known| known.file == text.file) {
            cx.checker.texts.defining.push(text.clone());
            cx.checker.outdate(cx.here.span);
            return Err(Halt::Opaque);
        }
    } else if !text.unit.items.is_empty() {
        let message =
            "this text defines something, which a constant string can only do at the top level";
        return Err(cx.refuse(message, "move the definition out of the block"));
    }
    let outer = cx.scope.enter(cx.scope.env().clone());
    cx.scope.bar_returns_if(true);
    run::run_nodes(cx, &text.unit.code, cx.here.key);
    cx.scope.leave(outer);
    Ok(true)
}

/// The text gets all that lies inside the innermost brackets, or else the whole stack.
fn eval_at_run_time(cx: &mut Body, text: Var, outputs: Option<Vec<Ty>>) -> Step {
    let site = any::add_site(cx, Action::Eval(outputs), &cx.scope.env().clone());
    open::open_all(cx, Some(&Ty::Any))?;
    let given = cx.stack.detach();
    let left = cx.emit_call(
        Op::Intrinsic(Intrinsic::Eval(site)),
        &[given, text],
        vec![Ty::array(Ty::Any)],
    );
    cx.stack.attach(Slot { var: left[0], open: Some(0) });
    Ok(())
}

fn eval_with_effect(cx: &mut Body, tuple: &Tuple) -> Step {
    let mut types = [Vec::new(), Vec::new()];
    for (types, names) in types.iter_mut().zip([&tuple.inputs, &tuple.outputs]) {
        for name in names {
            let ty = literals::written_type(cx, name)?;
            if ty.mentions(&|part| matches!(part, Ty::Infer(_))) {
                let error =
                    Diagnostic::error(name.span, "the type tuple of `eval` must name whole types");
                return Err(cx.report(error.with_hint(
                    "write `i64` rather than `Number`, and `Array<i64>` rather than `Array`",
                )));
            }
            types.push(ty);
        }
    }
    let [inputs, outputs] = types;
    let code = cx.pop()?;
    let args = cx.take(inputs.len())?;
    let args = coerce::coerce_all(cx, &args, &inputs)?;
    let left = cx.as_call(|cx| {
        on_own_stack(cx, |cx| {
            cx.stack.push_all(args);
            run_to(cx, code, &outputs, "the evaluated code")
        })
    });
    if cx.ir.is_dead() {
        cx.stack.forget();
        return Ok(());
    }
    let left =
        left.or_else(|halt| outputs.iter().map(|ty| cx.excuse(halt, ty.clone())).collect())?;
    cx.stack.push_all(left);
    Ok(())
}

/// Does work that starts on an empty stack, as a function's body does, and that no jump can leave.
pub fn on_own_stack<T>(cx: &mut Body, work: impl FnOnce(&mut Body) -> T) -> T {
    let (stacks, scope) =
        ((take(&mut cx.stack), take(&mut cx.spill), cx.watermark), cx.scope.enter_call());
    cx.loops.enter_barrier();
    let result = work(cx);
    cx.loops.leave();
    cx.scope.leave(scope);
    (cx.stack, cx.spill, cx.watermark) = stacks;
    result
}

/// Runs code, which `who` stands for in messages, and takes the whole stack as these outputs.
pub fn run_to(cx: &mut Body, code: Var, outputs: &[Ty], who: &str) -> Step<Vec<Var>> {
    if let Some(text) = eval_in_place(cx, code)? {
        eval_at_run_time(cx, text, Some(outputs.to_vec()))?;
        // The text is checked against the outputs before it runs, so their number is certain.
        cx.expose(outputs.len())?;
        cx.stack.splice(0..1, []);
    }
    function::leave(cx, outputs, who, &cx.view().types_text(outputs), None)
}
