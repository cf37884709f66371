//! Code that is checked while the program runs, on values that were `Any`.

use super::{function, top_level};
use crate::check::body::finish::Ending;
use crate::check::body::{Body, Meaning, Step, goals, open, run};
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::syntax::Node;
use std::collections::BTreeSet;
use std::rc::Rc;

pub fn run_time_inputs(cx: &mut Body, types: &[Ty]) -> Vec<Var> {
    let input = |ty: &Ty| {
        let ty = cx.reopened(&cx.checker.closures.current(ty));
        let var = goals::add_input(cx, ty);
        cx.ir.set_span(var, Span::default());
        var
    };
    types.iter().map(input).collect()
}

pub fn text(cx: &mut Body, code: &[Node], inputs: Vec<Var>, outputs: Option<&[Ty]>) -> Step {
    cx.stack.push_all(inputs);
    run::run_nodes(cx, code, cx.here.key);
    if let Some(outputs) = outputs {
        let outputs: Vec<Ty> = outputs.iter().map(|ty| cx.checker.closures.current(ty)).collect();
        let values =
            function::leave(cx, &outputs, "the text", &cx.view().types_text(&outputs), None)?;
        cx.stack.push_all(values);
    }
    Ok(())
}

/// An entry of the REPL. The values that have names come and go on top of the stack.
pub fn entry(cx: &mut Body, code: &[Node], mut inputs: Vec<Var>) -> Step {
    let names = cx.checker.session.names[0].clone();
    let named = inputs.split_off(inputs.len().saturating_sub(names.len()));
    let own = &cx.checker.defs.scopes[&cx.scope.env().module];
    let is_replaced = |name: &Rc<str>| {
        own.defs.contains_key(name) || own.imports.contains_key(name) || own.hidden.contains(name)
    };
    for (name, var) in names.into_iter().zip(named).filter(|(name, _)| !is_replaced(name)) {
        cx.scope.bind(name, Span::default(), Meaning::Value(var));
    }
    cx.stack.push_all(inputs);
    let env = run::run_nodes(cx, code, cx.here.key);
    top_level::show_stack(cx)?;
    let value = |name: &str| match env.find(name)? {
        (Meaning::Value(var), _) => Some((Rc::from(name), *var)),
        _ => None,
    };
    let (names, values): (_, Vec<Var>) =
        BTreeSet::from_iter(env.names()).into_iter().filter_map(value).unzip();
    cx.checker.session.names[1] = names;
    cx.stack.push_all(values);
    Ok(())
}

pub fn leave_as_any(cx: &mut Body, ending: &mut Ending) -> Step {
    ending.types = vec![Ty::array(Ty::Any)];
    if !cx.ir.is_dead() {
        let index = open::open_all(cx, Some(&Ty::Any))?;
        ending.values = vec![cx.stack.slots()[index].var];
    }
    Ok(())
}
