//! Values of type `Any`, and the words that are resolved at run time because of them.

use super::control::stored;
use super::words::text;
use super::{Body, Env, Flag, Known, Step, literals, run};
use crate::check::session::{Action, Operand, Site};
use crate::ir::{Intrinsic, Literal, ModuleId, Op, SiteId, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};
use std::rc::Rc;

/// A run-time value as an `Any`.
pub fn pack(cx: &mut Body, var: Var) -> Var {
    let ty = cx.ty(var);
    cx.infer.mark_computed(&ty);
    if ty == Ty::Any { var } else { cx.emit_intrinsic(Intrinsic::Pack, &[var], Ty::Any) }
}

/// An `Any` as a value of this type, which is checked at run time.
pub fn cast(cx: &mut Body, var: Var, ty: Ty) -> Var {
    cx.infer.mark_computed(&ty);
    if ty == Ty::Any { var } else { cx.emit_intrinsic(Intrinsic::Cast, &[var], ty) }
}

/// Makes the types of the blocks that have met one, from the next round on.
pub fn join_met_blocks(cx: &mut Body) {
    for (a, b) in cx.infer.take_met_blocks() {
        if [a, b].iter().any(|id| cx.checker.session.blocks_in_cells.contains(id)) {
            let message = "these blocks are kept behind a pointer, so one that is checked at \
                               run time can't join them";
            cx.refuse(message, "store the block in code that is compiled with the program");
        } else {
            cx.checker.join_closures(a, b, cx.here.span);
        }
    }
}

pub fn add_site(cx: &mut Body, action: Action, env: &Env) -> SiteId {
    // Code that is checked at run time can name the type parameters, so they have to be known.
    cx.findings.raise_if(Flag::NeedsTypes, !cx.params.is_empty());
    let mut detached = env.detached(None);
    detached.type_names = env.type_names.clone();
    let span = cx.checker.texts.origin(cx.here.span);
    cx.checker.sites.push(Rc::new(Site { action, env: detached, span }));
    SiteId(cx.checker.sites.len() as u32 - 1)
}

/// Leaves a word to run time. The outputs that mention a type parameter are `Any`.
pub fn dynamic_word(
    cx: &mut Body,
    name: &Rc<Name>,
    args: &[Var],
    outputs: &[Ty],
) -> Step<Vec<Var>> {
    let node = Node { kind: NodeKind::Word(name.clone()), span: name.span };
    let env = cx.scope.env().clone();
    dynamic(cx, |operands| Action::Code(Rc::new([node]), operands), &env, args, outputs)
}

/// Leaves code of the compiler's own to run time.
pub fn dynamic_code(cx: &mut Body, code: &str, args: &[Var], output: Ty) -> Step<Var> {
    let (nodes, env) = (cx.checker.snippet(code), Env::new(ModuleId::STANDARD));
    Ok(dynamic(cx, |operands| Action::Code(nodes, operands), &env, args, &[output])?[0])
}

pub fn dynamic_snippet(cx: &mut Body, code: &str, var: Var, output: Ty) -> Var {
    dynamic_code(cx, code, &[var], output).expect("an `Any` is a run-time value")
}

pub fn dynamic_size(cx: &mut Body, var: Var) -> Var {
    dynamic_snippet(cx, "size", var, Ty::I64)
}

pub fn dynamic(
    cx: &mut Body,
    action: impl FnOnce(Vec<Operand>) -> Action,
    env: &Env,
    args: &[Var],
    outputs: &[Ty],
) -> Step<Vec<Var>> {
    let (mut operands, mut passed) = (Vec::new(), Vec::new());
    for var in args {
        let is_number = matches!(cx.ir.known(*var), Known::BareInt { .. } | Known::Digits(_));
        operands.push(match cx.ir.literal(*var).cloned() {
            Some(literal) if is_number && matches!(cx.ty(*var), Ty::Infer(_)) => {
                Operand::Bare(literal)
            }
            Some(literal @ (Literal::Ident(_) | Literal::Str(_))) => {
                Operand::Literal(literal, cx.ty(*var))
            }
            _ => {
                let var = stored::materialise(cx, *var)?;
                passed.push(pack(cx, var));
                Operand::Passed
            }
        });
    }
    let site = add_site(cx, action(operands), env);
    let results = cx.emit_call(
        Op::Intrinsic(Intrinsic::Dynamic(site)),
        &passed,
        vec![Ty::Any; outputs.len()],
    );
    let typed =
        |(var, ty): (Var, &Ty)| if ty.is_generic() { var } else { cast(cx, var, ty.clone()) };
    Ok(results.into_iter().zip(outputs).map(typed).collect())
}

/// Runs a site's word, now that the types of the values that were passed are known.
pub fn run_site(cx: &mut Body, site: &Site, passed: &[Var]) -> Step {
    let (Action::Code(_, operands) | Action::Format(operands)) = &site.action else {
        unreachable!("an `eval` has a text")
    };
    let mut passed = passed.iter().copied();
    let operand = |operand: &Operand| match operand {
        Operand::Passed => passed.next(),
        Operand::Literal(literal, ty) => Some(cx.new_literal(literal.clone(), ty.clone())),
        Operand::Bare(literal) => Some(literals::bare_number(cx, literal)),
    };
    let args: Vec<Var> = operands.iter().filter_map(operand).collect();
    if let Action::Code(nodes, _) = &site.action {
        cx.stack.push_all(args);
        run::run_nodes(cx, nodes, cx.here.key);
    } else {
        let text = text::format_values(cx, args[0], &args[1..])?;
        cx.stack.push(text);
    }
    Ok(())
}
