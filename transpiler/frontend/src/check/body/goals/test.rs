//! A test, with its hooks.

use crate::check::body::control::branches;
use crate::check::body::{Body, Step, goals, run};
use crate::ir::{Arm, Intrinsic, Literal, Op, Pattern, Ty};
use crate::syntax::{Block, Hooks};

const VERDICT: &str = r#"dup { } { "the test left a falsy value: " over quote concat fail } if"#;

/// A teardown must also run after a failure, so the runner calls the function again for each.
pub fn test(cx: &mut Body, body: &Block, hooks: &Hooks, expects_error: bool) -> Step {
    if hooks.setups.is_empty() && hooks.teardowns.is_empty() {
        run_body(cx, body, expects_error);
        return Ok(());
    }
    let count = cx.new_int(hooks.teardowns.len());
    let (part, first_inner) =
        (cx.emit_intrinsic(Intrinsic::TestPart, &[count], Ty::I64), cx.ir.next_var());
    let run_hook = |cx: &mut Body, hook: &Block| _ = run::run_nodes(cx, &hook.nodes, cx.here.key);
    let mut paths = vec![cx.follow(|cx| {
        hooks.setups.iter().for_each(|setup| run_hook(cx, setup));
        cx.emit(Op::Intrinsic(Intrinsic::SetupDone), &[], []);
        run_body(cx, body, expects_error);
        Ok(())
    })];
    for teardown in &hooks.teardowns {
        paths.push(cx.follow(|cx| {
            run_hook(cx, teardown);
            Ok(())
        }));
    }
    paths.iter_mut().for_each(|path| path.stack = Default::default());
    let pattern = |index: usize| {
        if index == hooks.teardowns.len() {
            Pattern::Wildcard
        } else {
            Pattern::Literal(Literal::Int(index as i128))
        }
    };
    let paths = paths.into_iter().map(|path| (path, body.span)).collect();
    branches::choose(cx, part, paths, first_inner, "the parts of a test", |blocks| {
        Op::Match(
            blocks
                .into_iter()
                .enumerate()
                .map(|(index, it)| Arm::new(pattern(index), it))
                .collect(),
        )
    })
}

fn run_body(cx: &mut Body, body: &Block, expects_error: bool) {
    run::run_nodes(cx, &body.nodes, cx.here.key);
    cx.here.span = goals::closing_brace(body);
    match cx.stack.slots().last().filter(|_| !expects_error) {
        Some(top) if top.open.is_some() => {
            run::run_snippet(cx, &format!("depth 0 > {{ {VERDICT} }} {{ }} if"))
        }
        Some(_) => run::run_snippet(cx, VERDICT),
        None => {}
    }
}
