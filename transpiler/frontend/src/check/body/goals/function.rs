//! The body of a function or a method, against its signature.

use super::closing_brace;
use crate::check::body::control::blocks;
use crate::check::body::faults::operands;
use crate::check::body::finish::Ending;
use crate::check::body::state::Outputs;
use crate::check::body::{
    Body, Env, Flag, Halt, Kind, Scope, Step, coerce, fitting, goals, open, run,
};
use crate::check::declare::{Decl, DeclBody, Signature};
use crate::check::generics::{Instance, OPEN};
use crate::check::wording::count;
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::syntax::Name;
use std::rc::Rc;

pub fn declared(cx: &mut Body, ending: &mut Ending) -> Step {
    let Instance { decl: id, args, wanted, inherited, .. } =
        cx.checker.instance_mut(cx.function).clone();
    let opened =
        |ty: &Ty| ty.rewrite(&mut |part| (*part == OPEN).then(|| cx.fresh(Kind::Anything)));
    let mut args: Vec<Ty> = args.iter().map(opened).collect();
    let decl = cx.checker.defs.decl(id);
    let signature = &decl.signature;
    let inputs: Vec<Var> =
        signature.inputs.iter().map(|ty| goals::add_input(cx, ty.substitute(&args))).collect();
    for (input, place) in inputs.iter().zip(&signature.places) {
        cx.ir.set_span(*input, *place);
    }
    cx.tracer().inputs(id, &inputs, &inherited);
    cx.stack.push_all(inputs);
    let mut env = Env::new(decl.module);
    env.home = Some(id);
    env.type_names =
        decl.type_names.iter().map(|(name, ty)| (name.clone(), ty.substitute(&args))).collect();
    let outputs = early_outputs(cx, &decl, &args);
    cx.scope = Scope::of_function(env, outputs.clone());
    let mut bounds = cx.params.iter().flat_map(|param| &param.bounds);
    cx.findings
        .raise_if(Flag::NeedsTypes, bounds.any(|bound| !cx.checker.program[bound.id].native));
    match &decl.body {
        DeclBody::Code(block) => {
            blocks::name_slots(&mut cx.ir, &cx.stack, block);
            run::run_nodes(cx, &block.nodes, cx.here.key);
            if !cx.scope.env().is_standard() {
                cx.here.span = closing_brace(block);
            }
        }
        DeclBody::Extern(path, span) => {
            ending.external = Some((path.clone(), cx.checker.texts.origin(*span)))
        }
        DeclBody::Refused => cx.recover(Err(Halt::Reported)),
    }
    let is_relied_on = cx.checker.instance_mut(cx.function).relied_on;
    for index in (0..args.len()).filter(|it| signature.is_decided(*it) && !wanted.contains(it)) {
        let is_lost = cx.stack.is_bottomless() && !cx.ir.is_dead();
        if is_lost {
            args[index] = Ty::Error;
        } else if !is_relied_on || args[index].has_error() {
            args[index] = cx.fresh(Kind::Anything);
        }
    }
    for (index, arg) in args.iter_mut().enumerate().filter(|_| !is_relied_on) {
        // Where the caller has left open a parameter that only the outputs have, the body decides.
        if *arg == Ty::Unknown && !signature.is_in_inputs(index) {
            *arg = cx.fresh(Kind::Anything);
        }
    }
    ending.types = signature.outputs.iter().map(|ty| ty.substitute(&args)).collect();
    ending.decided = args.clone();
    if ending.external.is_some() {
        return Ok(());
    }
    let Outputs { name, shown, values: returned } = &*outputs;
    let mut left = leave(cx, &ending.types, &format!("`{}`", name.text), shown, Some(name.span));
    for (var, ty) in returned.iter().zip(&ending.types) {
        if left.is_ok() && cx.findings.has(Flag::Returned) && !cx.unify(&cx.ty(*var), ty) {
            let [early, last] = [&cx.ty(*var), ty].map(|ty| cx.view().type_text(ty));
            let error = cx.error(format!(
                "`{}` returns `{early}` early, but leaves `{last}` at its end",
                name.text
            ));
            left = Err(operands::clash(cx, error, &cx.ty(*var), ty));
        }
    }
    if left.is_err() {
        let unknown = |(index, ty): (usize, &Ty)| {
            if signature.is_decided(index) { Ty::Error } else { ty.clone() }
        };
        ending.decided = args.iter().enumerate().map(unknown).collect();
        ending.types = signature.outputs.iter().map(|ty| ty.substitute(&ending.decided)).collect();
    }
    ending.values = left?;
    cx.traces.pass_on(&ending.values, returned);
    cx.checker.instance_mut(cx.function).gives =
        returned.iter().map(|var| cx.traces.of(*var)).collect();
    check_decided(cx, name, signature, &args)
}

/// The outputs for a `return`. What the body decides about their types is still open.
fn early_outputs(cx: &mut Body, decl: &Decl, args: &[Ty]) -> Rc<Outputs> {
    let signature = &decl.signature;
    let arg = |(index, arg): (usize, &Ty)| {
        let is_open =
            signature.is_decided(index) || *arg == Ty::Unknown && !signature.is_in_inputs(index);
        if is_open {
            cx.fresh_at(Kind::Anything, cx.here.place(index).with(usize::MAX))
        } else {
            arg.clone()
        }
    };
    let args = Vec::from_iter(args.iter().enumerate().map(arg));
    let values = signature
        .outputs
        .iter()
        .map(|ty| cx.ir.add_var(ty.substitute(&args), cx.here.span))
        .collect();
    let shown =
        signature.outputs.iter().map(|ty| cx.checker.program.type_name(ty, &signature.params));
    Rc::new(Outputs {
        values,
        name: decl.header.name.clone(),
        shown: Vec::from_iter(shown).join(" "),
    })
}

/// An output that is written as a trait must implement it.
fn check_decided(cx: &mut Body, name: &Name, signature: &Signature, args: &[Ty]) -> Step {
    for (index, param) in
        signature.params.iter().enumerate().rev().filter(|(it, _)| signature.is_decided(*it))
    {
        for bound in param.bounds.iter().map(|bound| bound.substitute(args)) {
            if !fitting::satisfies(cx, &args[index], &bound) {
                let (ty, wanted) =
                    (cx.view().type_text(&args[index]), &cx.checker.program[bound.id].name);
                let message = format!(
                    "the output of `{}` must implement `{wanted}`, which `{ty}` does not",
                    name.text
                );
                let error = cx.error(message).with_stacks(&**wanted, ty);
                return Err(cx.fault(
                    error.with_note_at(name.span, "the function is defined here"),
                    &args[index..=index],
                ));
            }
        }
    }
    Ok(())
}

/// Takes the whole stack, which `who` must leave with these types. `shown` is how they are written.
pub fn leave(
    cx: &mut Body,
    types: &[Ty],
    who: &str,
    shown: &str,
    defined: Option<Span>,
) -> Step<Vec<Var>> {
    open::close_stack(cx, types.len(), who)?;
    if cx.stack.is_bottomless() {
        return if cx.ir.is_dead() { Ok(Vec::new()) } else { Err(Halt::Opaque) };
    }
    hand_over(cx, cx.stack.len(), types, who, shown, defined)
}

/// Takes so many values, which must have these types.
pub fn hand_over(
    cx: &mut Body,
    taken: usize,
    types: &[Ty],
    who: &str,
    shown: &str,
    defined: Option<Span>,
) -> Step<Vec<Var>> {
    let found = cx.view().slots_text(cx.stack.slots());
    let error = |cx: &Body, message: String| {
        let error = cx.error(message).with_stacks(shown, &found);
        defined
            .into_iter()
            .fold(error, |error, place| error.with_note_at(place, "its outputs are declared here"))
    };
    let mut values = cx.take(taken)?;
    if values.len() != types.len() {
        let mut error = error(
            cx,
            format!(
                "{who} must leave {}, but leaves {}",
                count(types.len(), "value"),
                values.len()
            ),
        );
        if values.len() > types.len() {
            let awaited =
                cx.view().awaited_word(&values).map(|(word, _)| format!("`{word}` may be missing"));
            let unread = || values.iter().find_map(|&var| cx.view().identifier_hint(var));
            error = error
                .or_hint(awaited.or_else(unread))
                .or_hint(Some("`drop` or `nip` what is no longer needed"));
        }
        return Err(cx.report(error));
    }
    for (index, ty) in types.iter().enumerate() {
        let var = values[index];
        let Some(coerced) = coerce::coerce(cx, var, ty, cx.here.place(index))? else {
            let message = format!(
                "{who} must leave `{}`, but leaves `{}`",
                cx.view().type_text(ty),
                cx.view().value_text(var)
            );
            let error = cx.view().with_origin(error(cx, message), var);
            let is_swapped = matches!((types, &values[..]), ([.., a, b], [.., x, y])
                    if cx.view().could_unify(a, &cx.ty(*y)) && cx.view().could_unify(b, &cx.ty(*x)) && index + 2 >= types.len());
            let hint = is_swapped
                .then(|| crate::check::body::faults::order::SWAP_HINT.into())
                .or(cx.view().value_hint(var, ty));
            return Err(operands::clash(cx, error.with_hints(hint), &cx.ty(var), ty));
        };
        values[index] = coerced;
    }
    Ok(values)
}
