//! `return` and `?`.

use crate::check::body::goals::function;
use crate::check::body::state::{Flag, Outputs};
use crate::check::body::words::optional;
use crate::check::body::{Body, Step, run};
use crate::ir::{AdtId, Exit, Ty};
use std::rc::Rc;

/// The outputs of the function that the word leaves, unless it stands in none.
fn way_out(cx: &mut Body) -> Step<Option<Rc<Outputs>>> {
    if !cx.scope.bars_returns() {
        return Ok(cx.scope.outputs());
    }
    let hint = "it reaches through `if`, `when`, `unless`, `match`, `and`, `or`, the loops, `dip`, `keep`, \
                `[ … ]`, `map`, `filter` and the folds, where the block is written at its word";
    Err(cx.refuse(format!("`{}` can't leave this block", cx.here.name()), hint))
}

pub fn run_return(cx: &mut Body) -> Step {
    let Some(outputs) = way_out(cx)? else {
        return Err(cx.refuse("`return` stands in no function", "`0 exit` ends the program"));
    };
    let Outputs { values: returned, name, shown } = &*outputs;
    let types = Vec::from_iter(returned.iter().map(|var| cx.ty(*var)));
    let is_counted = !cx.stack.is_open() && !cx.stack.is_bottomless();
    let count = if is_counted { types.len().min(cx.stack.len()) } else { types.len() };
    let who = format!("this `{}` from `{}`", cx.here.name(), name.text);
    let values = function::hand_over(cx, count, &types, &who, shown, Some(name.span))?;
    cx.findings.raise_if(Flag::Returned, !cx.ir.is_dead());
    cx.traces.pass_on(&values, returned);
    cx.end_block(Exit::Return(values));
    Ok(())
}

pub fn run_try(cx: &mut Body) -> Step {
    let Some(outputs) = way_out(cx)? else {
        return optional::unwrap_in_place(cx);
    };
    let operand = cx.peek(0)?;
    let top = outputs.values.last().map(|var| cx.ty(*var));
    let wanted = top.as_ref().and_then(Ty::adt_id).filter(|id| optional::is_optional(*id));
    let kind = match wanted {
        Some(wanted) if cx.ty(operand) == Ty::Any => wanted,
        _ => optional::kind_of(cx, operand, &[operand], wanted)?,
    };
    let ty = cx.ty(operand);
    let fits = match &top {
        Some(top) if cx.infer.is_open(top) || *top == Ty::Error => true,
        Some(top) if wanted == Some(kind) => ty
            .args()
            .get(1)
            .is_none_or(|error| error.has_any() || cx.view().could_unify(error, &top.args()[1])),
        _ => false,
    };
    if !fits {
        let (name, found) = (&outputs.name, cx.view().type_text(&ty));
        let (needed, hint) = match (ty.args().get(1), wanted) {
            (None, Some(_)) => {
                ("an `Option`".into(), "`\"why\" ok_or ?` turns the `None` into an `Err`")
            }
            (None, None) => ("an `Option`".into(), OTHER_WAYS),
            (Some(error), _) => (
                format!("a `Result<_ {}>`", cx.view().type_text(error)),
                if wanted.is_some() { CONVERSION } else { OTHER_WAYS },
            ),
        };
        let error = cx
            .error(format!("`?` on `{found}` needs {needed} as the top output of `{}`", name.text));
        let error = error
            .with_note_at(name.span, format!("its outputs are `{}`", outputs.shown))
            .with_hint(hint);
        return Err(cx.fault(error, &[ty, top.unwrap_or(Ty::Bool)]));
    }
    run::run_as_word(
        cx,
        match kind {
            AdtId::OPTION => "{ Some(value) => { value } None => { Option::None return } } match",
            _ => "{ Ok(value) => { value } Err(error) => { error Result::Err return } } match",
        },
    );
    Ok(())
}

const OTHER_WAYS: &str =
    "change the output, or take the value out with `unwrap`, `unwrap_or` or `match`";
const CONVERSION: &str = "convert the error in a `match`, and `return` it there";
