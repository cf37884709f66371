//! The words that take an `Option` and a `Result` alike.

use crate::check::body::control::stored;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Halt, Step, any, run};
use crate::ir::{AdtId, Ty, Var};

pub fn is_optional(id: AdtId) -> bool {
    id == AdtId::OPTION || id == AdtId::RESULT
}

/// Which of the two an operand is. `likely` serves if nothing else determines that.
pub fn kind_of(cx: &mut Body, var: Var, args: &[Var], likely: Option<AdtId>) -> Step<AdtId> {
    let likely = likely.unwrap_or(AdtId::OPTION);
    let parts = Vec::from_iter(
        (0..cx.checker.program[likely].params.len()).map(|_| cx.stand_in(Halt::Early)),
    );
    let var = stored::materialise(cx, var)?;
    let kind =
        cx.head_of(var, Some(Ty::adt(likely, parts)))?.adt_id().filter(|id| is_optional(*id));
    kind.ok_or_else(|| operands::wrong_kind(cx, "an `Option` or a `Result`", args, var))
}

pub fn unwrap(cx: &mut Body, var: Var) -> Step<Var> {
    let word = cx.here.name().to_string();
    let code = match kind_of(cx, var, &[var], None)? {
        AdtId::OPTION => format!(
            r#"{{ Some(value) => {{ value }} None => {{ "`{word}` met `Option::None`" fail }} }} match"#
        ),
        _ => format!(
            r#"{{ Ok(value) => {{ value }} Err(error) => {{ "`{word}` met an error: " error user::to_str concat fail }} }} match"#
        ),
    };
    run::compute(cx, &[var], &code)
}

/// `?` where there is no function to leave.
pub fn unwrap_in_place(cx: &mut Body) -> Step {
    let var = cx.pop()?;
    let value = if cx.ty(var) == Ty::Any {
        any::dynamic_snippet(cx, "unwrap", var, Ty::Any)
    } else {
        unwrap(cx, var)?
    };
    cx.stack.push(value);
    Ok(())
}

pub fn unwrap_or(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let variant = if kind_of(cx, args[0], args, None)? == AdtId::OPTION { "Some" } else { "Ok" };
    let ty = cx.ty(args[0]);
    let args =
        crate::check::body::coerce::coerce_all(cx, args, &[ty.clone(), ty.args()[0].clone()])?;
    run::compute(
        cx,
        &args,
        &format!("swap {{ {variant}(value) => {{ drop value }} _ => {{ }} }} match"),
    )
}
