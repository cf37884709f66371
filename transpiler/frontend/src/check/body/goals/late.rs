//! Code that is checked while the program runs, on values that were `Any`.

use super::{function, top_level};
use crate::check::body::finish::Ending;
use crate::check::body::{Body, Step, goals, open};
use crate::ir::{Ty, Var};
use crate::source::Span;

pub fn run_time_inputs(cx: &mut Body, types: &[Ty]) -> Vec<Var> {
    let input = |ty: &Ty| {
        let ty = cx.reopened(&cx.checker.closures.current(ty));
        let var = goals::add_input(cx, ty);
        cx.ir.set_span(var, Span::default());
        var
    };
    types.iter().map(input).collect()
}

pub fn end_text(cx: &mut Body, outputs: Option<&[Ty]>, is_entry: bool) -> Step {
    if let Some(outputs) = outputs {
        let outputs: Vec<Ty> = outputs.iter().map(|ty| cx.checker.closures.current(ty)).collect();
        let values =
            function::leave(cx, &outputs, "the text", &cx.view().types_text(&outputs), None)?;
        cx.stack.push_all(values);
    }
    if is_entry { top_level::show_stack(cx) } else { Ok(()) }
}

pub fn leave_as_any(cx: &mut Body, ending: &mut Ending) -> Step {
    ending.types = vec![Ty::array(Ty::Any)];
    if !cx.ir.is_dead() {
        let index = open::open_all(cx, Some(&Ty::Any))?;
        ending.values = vec![cx.stack.slots()[index].var];
    }
    Ok(())
}
