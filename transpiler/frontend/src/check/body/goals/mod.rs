//! The kinds of body: what each starts with, and what it must leave.

pub mod function;
pub mod late;
mod test;
pub mod top_level;

use super::control::stored;
use super::finish::Ending;
use super::{Body, Closure, Env, Known, Meaning, Scope, Start, Step, any, open, run};
use crate::check::session::Site;
use crate::ir::{IntTy, Ty, Var};
use crate::source::Span;
use crate::syntax::{Block, Hooks, Node, NodeKind};
use std::rc::Rc;

pub enum Goal<'a> {
    /// The function is an instance of a declaration.
    Declared,
    Main(&'a [Node]),
    Test {
        body: &'a Block,
        hooks: &'a Hooks,
        expects_error: bool,
    },
    Constant {
        code: &'a [Node],
        env: &'a Env,
    },
    /// A text given to `eval` at run time, or a REPL entry.
    Text {
        code: &'a [Node],
        env: &'a Env,
        types: &'a [Ty],
        outputs: Option<&'a [Ty]>,
        is_entry: bool,
    },
    /// A word on values that were `Any`, now that their types are known.
    Dynamic {
        site: &'a Site,
        types: &'a [Ty],
    },
}

pub fn run_goal(cx: &mut Body, goal: &Goal) -> Ending {
    let mut ending = Ending::default();
    let step = match *goal {
        Goal::Declared => function::declared(cx, &mut ending),
        Goal::Main(code) => top_level::main(cx, code, &mut ending),
        Goal::Test { body, hooks, expects_error } => test::test(cx, body, hooks, expects_error),
        Goal::Constant { code, env } => constant(cx, code, env, &mut ending),
        Goal::Text { code, env, types, outputs, is_entry } => {
            cx.scope = Scope::new(env.clone(), if is_entry { Start::Alone } else { Start::Called });
            let inputs = late::run_time_inputs(cx, types);
            let step = if is_entry {
                late::entry(cx, code, inputs)
            } else {
                late::text(cx, code, inputs, outputs)
            };
            step.and_then(|()| late::leave_as_any(cx, &mut ending))
        }
        Goal::Dynamic { site, types } => {
            cx.scope = Scope::new(site.env.clone(), Start::Called);
            let inputs = late::run_time_inputs(cx, types);
            any::run_site(cx, site, &inputs).and_then(|()| late::leave_as_any(cx, &mut ending))
        }
    };
    cx.recover(step);
    ending
}

fn add_input(cx: &mut Body, ty: Ty) -> Var {
    let var = cx.new_var(ty);
    cx.ir.add_input(var);
    var
}

fn leave_as_it_is(cx: &mut Body, ending: &mut Ending) -> Step {
    ending.types = open::element_types(cx, 0..cx.stack.len())?;
    ending.values = cx.take(cx.stack.len())?;
    Ok(())
}

fn constant(cx: &mut Body, code: &[Node], env: &Env, ending: &mut Ending) -> Step {
    cx.scope = Scope::new(env.clone(), Start::Constant);
    run::run_nodes(cx, code, cx.here.key);
    if cx.ir.is_dead() {
        // It has no value, and computing it gives the reason.
        ending.types = vec![Ty::Unknown];
        return Ok(());
    }
    if let [Node { kind: NodeKind::Int(value, None), .. }] = code {
        // A bare number adapts to each use, so it may be one that only a `u64` can hold.
        let ty = if IntTy::I64.range().contains(value) { IntTy::I64 } else { IntTy::U64 };
        cx.unify(&cx.ty(cx.stack.slots()[0].var), &Ty::Int(ty));
    }
    open::close_stack(cx, 1, "a constant")?;
    let only = cx.stack.slots().first().filter(|_| cx.stack.len() == 1);
    if let Some(Known::Block(closure)) = only.map(|slot| cx.ir.known(slot.var).clone()) {
        let is_free = stored::captures(&closure).is_empty();
        ending.block = is_free.then(|| {
            Rc::new(Closure {
                env: closure.env.detached(Some(&Meaning::OutOfReach)),
                ..Closure::clone(&closure)
            })
        });
    }
    if ending.block.is_some() { Ok(()) } else { leave_as_it_is(cx, ending) }
}

fn closing_brace(block: &Block) -> Span {
    Span { start: block.span.end.saturating_sub(1), ..block.span }
}
