//! `type_of` and `implements`, which are answered at compile time.

use super::type_names::name_from;
use crate::check::body::control::stored;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Flag, Halt, Known, Step, any};
use crate::check::declare::Def;
use crate::check::spelling::did_you_mean;
use crate::diagnostic::Lint;
use crate::ir::{Literal, ModuleId, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

pub fn reflect(cx: &mut Body, word: Word, name: &Rc<Name>) -> Step {
    let effect = cx.resolver().effect(word);
    let mut args = cx.take(effect.inputs.len())?;
    args[0] = stored::materialise(cx, args[0])?;
    let ty = cx.assume(&cx.ty(args[0]));
    let answer = if ty.is_generic() || args.iter().any(|var| cx.ty(*var).has_error()) {
        cx.findings.raise_if(Flag::NeedsTypes, ty.is_generic());
        cx.findings.raise(Flag::Reflects);
        if args.get(1).is_some_and(|name| cx.ir.literal(*name).is_some()) {
            // An unknown trait is one for every type.
            has_trait(cx, &Ty::Error, &args)?;
        }
        cx.new_var(Ty::Error)
    } else if ty.has_any() {
        any::dynamic_word(cx, name, &args, &effect.outputs)?[0]
    } else if word == Word::TypeOf {
        let name = cx.checker.program.type_name(&ty, &[]);
        answer_with(cx, Literal::Ident(name.into()), Ty::Ident, Known::Type(ty))
    } else {
        let holds = has_trait(cx, &ty, &args)?;
        answer_with(cx, Literal::Bool(holds), Ty::Bool, Known::Reflected)
    };
    cx.stack.push(answer);
    Ok(())
}

fn answer_with(cx: &mut Body, literal: Literal, ty: Ty, known: Known) -> Var {
    let var = cx.new_literal(literal, ty);
    cx.ir.set_known(var, known);
    var
}

/// An identifier that is known at compile time, and the module in which it has its meaning.
fn written_name(cx: &Body, var: Var) -> Option<(Name, ModuleId)> {
    let Literal::Ident(text) = cx.ir.literal(var)? else { return None };
    let module = match (cx.ir.known(var), cx.ir.info(var).constant) {
        (Known::Name(module), _) => *module,
        (_, Some(constant)) => cx.checker.program[constant].module,
        _ => cx.scope.env().module,
    };
    Some((name_from(text, cx.here.span), module))
}

fn has_trait(cx: &mut Body, ty: &Ty, args: &[Var]) -> Step<bool> {
    let Some((written, module)) = written_name(cx, args[1]) else {
        return Err(operands::wrong_kind(
            cx,
            "a trait's name that is known at compile time",
            args,
            args[1],
        ));
    };
    let name = &*written.text;
    // A name that means nothing where it is written may still mean something here.
    let entry = (cx.resolver().lookup(module, name, cx.here.span).transpose())
        .or_else(|| cx.resolver().lookup(cx.scope.env().module, name, cx.here.span).transpose())
        .transpose()
        .map_err(|error| cx.report(error))?;
    let id = match entry.map(|entry| entry.def) {
        Some(Def::Trait(id)) => id,
        Some(Def::Broken) => return Err(Halt::Reported),
        None if matches!(name, "Callable" | "TokenString") => {
            return Ok(cx.checker.program.is_callable(ty));
        }
        _ => {
            let names = cx.resolver().visible_names(cx.scope.env().module);
            let traits = names
                .into_iter()
                .filter(|(_, def)| matches!(def, Def::Trait(_)))
                .map(|(name, _)| name);
            let hint = did_you_mean(name, traits)
                .unwrap_or("define the trait, or `use` its module".into());
            cx.warn(
                Lint::UnknownTrait,
                format!("there is no trait `{name}`, so this is always `false`"),
                &hint,
            );
            return Ok(false);
        }
    };
    let Some(args) = cx.checker.solver(&[]).implements(ty, id) else { return Ok(false) };
    Ok(written.args.is_empty() || cx.resolver().are_names_of(&written.args, module, &args))
}

/// A comparison of such answers, or logic on them, is one too.
pub fn combine_answers(cx: &mut Body, word: Word, args: &[Var]) -> Option<Var> {
    if !args.iter().any(|var| cx.ir.is_answer(*var)) {
        return None;
    }
    let literals: Vec<&Literal> =
        args.iter().map(|var| cx.ir.literal(*var)).collect::<Option<_>>()?;
    let value = match (word, &literals[..]) {
        (Word::Eq | Word::Ne, [Literal::Ident(_), Literal::Ident(_)]) => {
            are_one_type(cx, args[0], args[1])? == (word == Word::Eq)
        }
        (Word::Eq | Word::Ne, [Literal::Bool(a), Literal::Bool(b)]) => {
            (a == b) == (word == Word::Eq)
        }
        (Word::Not, [Literal::Bool(a)]) => !a,
        (Word::And, [Literal::Bool(a), Literal::Bool(b)]) => *a && *b,
        (Word::Or, [Literal::Bool(a), Literal::Bool(b)]) => *a || *b,
        _ => return None,
    };
    Some(answer_with(cx, Literal::Bool(value), Ty::Bool, Known::Reflected))
}

/// For two identifiers, of which one is an answer of `type_of`.
fn are_one_type(cx: &Body, a: Var, b: Var) -> Option<bool> {
    let (ty, literal) = match (cx.ir.known(a), cx.ir.known(b)) {
        (Known::Type(a), Known::Type(b)) => {
            return Some(cx.resolver().are_reflected_alike(a, b));
        }
        (Known::Type(ty), _) => (ty, b),
        (_, Known::Type(ty)) => (ty, a),
        _ => return None,
    };
    let (name, module) = written_name(cx, literal)?;
    Some(cx.resolver().is_name_of(&name, module, ty))
}
