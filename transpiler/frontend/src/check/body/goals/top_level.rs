//! The top-level code of a file or of a macro.

use crate::check::body::faults::foreign;
use crate::check::body::finish::Ending;
use crate::check::body::words::text;
use crate::check::body::{Body, Env, Halt, Meaning, Scope, Start, Step, goals, literals, run};
use crate::check::mentions::rust_name;
use crate::ir::{Mode, ModuleId, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};

pub fn main(cx: &mut Body, code: &[Node], ending: &mut Ending) -> Step {
    let options = cx.checker.program.options;
    cx.scope = Scope::new(Env::new(ModuleId::ROOT), Start::TopLevel);
    let step = if options.mode == Mode::Macro { declare_rust_inputs(cx, code) } else { Ok(()) };
    cx.recover(step);
    run::run_nodes(cx, code, cx.here.key);
    cx.here.span = code.last().map_or(cx.here.span, |node| node.span);
    if options.show_stack {
        show_stack(cx)?;
    } else if options.mode != Mode::Macro {
        foreign::warn_of_forgotten_word(cx);
    }
    if options.mode != Mode::Macro || cx.stack.is_bottomless() {
        return Ok(());
    }
    if cx.stack.slots().iter().any(|slot| slot.open.is_some() || cx.ty(slot.var).has_any()) {
        let hint =
            "collect the values with `[ … ]`, or pass them to a function with declared types";
        return Err(cx.refuse("what this expression leaves is only known at run time", hint));
    }
    goals::leave_as_it_is(cx, ending)
}

/// Each Rust variable in a macro's code is one input, wherever it stands.
fn declare_rust_inputs(cx: &mut Body, code: &[Node]) -> Step {
    for node in code {
        match &node.kind {
            NodeKind::Block(block) => declare_rust_inputs(cx, &block.nodes)?,
            NodeKind::Array(nodes, _) => declare_rust_inputs(cx, nodes)?,
            NodeKind::RustInput(name) => {
                let (hidden, Some(written)) = (rust_name(name), &name.annotation) else {
                    continue;
                };
                cx.here.span = node.span;
                let ty = literals::written_type(cx, written)?;
                if ty.mentions(&|part| matches!(part, Ty::Infer(_))) {
                    return Err(cx.refuse(
                        format!("the type of `#{}` is not complete", name.text),
                        "name every part of it, as in `Array<i64>`",
                    ));
                }
                if let Some((&Meaning::Value(known), _)) = cx.scope.env().find(&hidden) {
                    if cx.ty(known) != ty {
                        let error =
                            cx.error(format!("`#{}` is given two different types", name.text));
                        return Err(cx.report(cx.view().with_origin(error, known)));
                    }
                    continue;
                }
                let var = goals::add_input(cx, ty);
                cx.ir.set_name(var, Some(name.text.clone()));
                cx.scope.bind(hidden, node.span, Meaning::Value(var));
            }
            _ => {}
        }
    }
    Ok(())
}

pub fn rust_input(cx: &mut Body, name: &Name) -> Step<Var> {
    match cx.scope.env().find(&rust_name(name)) {
        Some((Meaning::Value(var), _)) => Ok(*var),
        _ if cx.stack.is_bottomless() => Err(Halt::Reported),
        _ => Err(cx.refuse(
            format!("a definition can't use the Rust variable `{}`", name.text),
            "pass it as an input",
        )),
    }
}

pub fn show_stack(cx: &mut Body) -> Step {
    if cx.stack.is_bottomless() {
        return Ok(());
    }
    let (mut line, space) = (cx.new_text("stack:"), cx.new_text(" "));
    for slot in cx.stack.slots().to_vec() {
        if slot.open.is_some() {
            line = run::compute(
                cx,
                &[line, slot.var],
                r#"{ quote swap " " concat swap concat } each"#,
            )?;
            continue;
        }
        cx.here.key = cx.here.key.with(0);
        let text = text::quoted(cx, slot.var)?;
        line = cx.emit_joined(&[line, space, text]);
    }
    cx.stack.push(line);
    run::run_snippet(cx, "print");
    Ok(())
}
