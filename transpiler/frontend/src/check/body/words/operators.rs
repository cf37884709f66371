//! The methods of the standard traits: a user's body where there is one, and else the built-in word.

use super::{derived, numbers, reflection, text};
use crate::check::body::control::stored;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Halt, Step, any, calls, coerce, fitting, methods, run};
use crate::check::generics::Resolution;
use crate::diagnostic::Lint;
use crate::ir::{Bound, Head, Literal, Ty, Var};
use crate::words::{StdTrait, Word};

/// What a word has to go by for one type.
enum Meaning {
    Done(Vec<Var>),
    /// With the trait's arguments.
    BuiltIn(Vec<Ty>),
    /// The type doesn't implement the trait.
    Lacking,
}

pub fn operator(cx: &mut Body, word: Word, args: &[Var]) -> Step<Vec<Var>> {
    use StdTrait::*;
    let owner = word.owner().expect("it is a method");
    if let Some(answer) = reflection::combine_answers(cx, word, args) {
        return Ok(vec![answer]);
    }
    let mut args = args.to_vec();
    if owner == String && cx.infer.is_open(&cx.ty(args[0])) && !cx.solver().has_impls(owner.into())
    {
        cx.unify(&cx.ty(args[0]), &Ty::Str);
    }
    if word == Word::Concat {
        // What may be appended depends on whether the lower value is a string.
        let likely = cx.ty(args[1]);
        if cx.head_of(args[0], Some(likely))? == Ty::Str {
            return text::append(cx, args[0], args[1]).map(|text| vec![text]);
        }
    }
    if cx.resolver().effect(word).inputs.get(1) == Some(&Ty::Param(0)) && owner != String {
        let mixes = !matches!(owner, Bitwise | Concatenable | Logical);
        let pair = [args[0], args[1]];
        args[..2].copy_from_slice(&if mixes {
            coerce::meet(cx, pair)?
        } else {
            coerce::alike(cx, pair)?
        });
    }
    let this = if matches!(owner, Equatable | Stringifiable) {
        cx.ty(args[0])
    } else {
        cx.head_of(args[0], None)?
    };
    let args = super::with_sizes(cx, word, &args)?;
    match meaning(cx, word, &this, &args)? {
        Meaning::Done(results) => Ok(results),
        Meaning::BuiltIn(trait_args) => built_in_operator(cx, word, &args, this, trait_args),
        Meaning::Lacking
            if matches!(word, Word::Truthy | Word::And | Word::Or)
                && !matches!(this, Ty::Param(_)) =>
        {
            let always = always_true(cx, args[0]);
            Ok(vec![if word == Word::Truthy {
                always
            } else {
                args[usize::from(word == Word::And)]
            }])
        }
        Meaning::Lacking => {
            let element = Vec::from_iter(owner.has_element().then_some(Ty::Error));
            Err(operands::unmet(
                cx,
                &this,
                &Bound { id: owner.into(), args: element },
                &args,
                Some(args[0]),
            ))
        }
    }
}

/// Calls the user's body of a standard method for this type, if there is one.
pub fn own_method(cx: &mut Body, word: Word, this: &Ty, args: &[Var]) -> Step<Option<Vec<Var>>> {
    let owner = word.owner().expect("it is a method");
    if cx.here.ignores_impls
        || !cx.solver().has_impls(owner.into())
        || matches!(cx.infer.shallow(this), Ty::Param(_))
    {
        return Ok(None);
    }
    let index = owner.methods().position(|method| method == word).expect("it is its trait's");
    match methods::resolve_method(cx, owner.into(), index, this)? {
        Some(Resolution::Written(decl, stated)) => calls::call(cx, decl, args, &stated).map(Some),
        Some(Resolution::Follows) => {
            follow_comparison(cx, word, args).map(|answer| Some(vec![answer]))
        }
        _ => Ok(None),
    }
}

fn follow_comparison(cx: &mut Body, word: Word, args: &[Var]) -> Step<Var> {
    run::compute(cx, args, word.follows_from().expect("it is no basis").1)
}

fn meaning(cx: &mut Body, word: Word, this: &Ty, args: &[Var]) -> Step<Meaning> {
    let owner = word.owner().expect("it is a method");
    if let Some(results) = own_method(cx, word, this, args)? {
        return Ok(Meaning::Done(results));
    }
    let found = match this {
        Ty::Param(_) => cx
            .solver()
            .implements(this, owner.into())
            .filter(|_| fitting::is_regular(cx, this, owner)),
        Ty::App(..) if owner == StdTrait::Orderable => {
            let assumed = cx.assume(this);
            cx.solver().built_in(&assumed, owner)
        }
        Ty::Infer(_) => cx.solver().built_in(&cx.infer.defaulted(this), owner),
        _ => cx.solver().built_in(this, owner),
    };
    Ok(found.map_or(Meaning::Lacking, Meaning::BuiltIn))
}

fn built_in_operator(
    cx: &mut Body,
    word: Word,
    args: &[Var],
    this: Ty,
    trait_args: Vec<Ty>,
) -> Step<Vec<Var>> {
    use Word::*;
    let is_param = matches!(this, Ty::Param(_));
    let has_parts = matches!(this, Ty::App(Head::Array | Head::Adt(crate::ir::AdtId::PAIR), _));
    let result = match word {
        _ if word.gives_float() => numbers::float_word(cx, word, args)?,
        ToStr => text::text_of(cx, args[0])?,
        Eq | Ne if !is_plain(cx, &this, StdTrait::Equatable) && matches!(this, Ty::App(..)) => {
            match word {
                Eq => derived::equal_by_parts(cx, args)?,
                _ => follow_comparison(cx, word, args)?,
            }
        }
        Lt | Le | Gt | Ge if has_parts && !is_plain(cx, &this, StdTrait::Orderable) => match word {
            Lt => derived::less_by_parts(cx, args)?,
            _ => follow_comparison(cx, word, args)?,
        },
        Truthy if this == Ty::Bool && !cx.traces.has(args[0]) => args[0],
        And if this != Ty::Bool && !is_param => run::compute(cx, args, "over { nip } { drop } if")?,
        Or if this != Ty::Bool && !is_param => run::compute(cx, args, "over { drop } { nip } if")?,
        Next if matches!(this, Ty::App(Head::Set, _)) => {
            cx.stack.push(args[0]);
            run::run_snippet(cx, "{ } map next { to_set } dip");
            return cx.take(2);
        }
        Not if this.adt_id().is_some() => cx.emit_word(Not, args, Ty::Bool),
        _ => {
            let is_computed = cx.resolver().effect(word).outputs.first() == Some(&Ty::Param(0));
            if is_computed && matches!(this, Ty::Infer(_)) {
                cx.infer.mark_computed(&this);
            }
            return super::by_effect(cx, word, args, &[vec![this], trait_args].concat());
        }
    };
    Ok(vec![result])
}

/// Whether the built-in word does the right thing for a type and all that is in it.
pub fn is_plain(cx: &mut Body, ty: &Ty, standard: StdTrait) -> bool {
    let is_simple = cx.params.is_empty() && !cx.solver().has_impls(standard.into());
    is_simple || fitting::is_regular(cx, ty, standard)
}

/// Makes sure that the elements of one of the operands have a trait.
pub fn require(cx: &mut Body, ty: &Ty, standard: StdTrait, args: &[Var]) -> Step {
    let (assumed, bound) = (cx.assume(ty), Bound::from(standard));
    if cx.solver().implements(&assumed, bound.id).is_some() {
        return Ok(());
    }
    Err(operands::unmet(cx, ty, &bound, args, args.first().copied()))
}

/// Whether a value is truthy, as a `bool`.
pub fn condition(cx: &mut Body, var: Var) -> Step<Var> {
    let var = stored::materialise(cx, var)?;
    let ty = cx.ty(var);
    // The compiler's own conditions are plain `bool`s, and those that it is handed are the user's.
    let is_own =
        cx.scope.env().is_standard() && (cx.here.ignores_impls || cx.here.library_word.is_none());
    let ignores_impls = std::mem::replace(&mut cx.here.ignores_impls, is_own && ty == Ty::Bool);
    let has_default = matches!(ty, Ty::Infer(id) if cx.infer.default_of(id) != Ty::Unknown);
    let truth = match cx.head_of(var, (!has_default).then_some(Ty::Bool)) {
        Ok(Ty::Any) => Ok(any::dynamic_snippet(cx, "{ true } { false } if", var, Ty::Bool)),
        Ok(_) => operator(cx, Word::Truthy, &[var]).map(|results| results[0]),
        Err(halt) => Err(halt),
    };
    cx.here.ignores_impls = ignores_impls;
    truth.or_else(|halt: Halt| cx.excuse(halt, Ty::Bool))
}

fn always_true(cx: &mut Body, var: Var) -> Var {
    let message = format!("a value of type `{}` is always truthy", cx.view().value_text(var));
    let ty = cx.ty(var);
    let hint = if ty == Ty::Str || ty.element().is_some() {
        "`length 0 >` tests whether it has anything in it"
    } else {
        "compare it with something"
    };
    cx.warn(Lint::AlwaysTrue, message, hint);
    cx.new_literal(Literal::Bool(true), Ty::Bool)
}
