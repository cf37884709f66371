//! The words on numbers that no trait describes, and arithmetic on whole arrays.

use super::operators;
use crate::check::body::control::iteration;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Kind, Step, coerce, control, fitting, literals, lookup, run};
use crate::ir::{Bound, FloatTy, Intrinsic, Literal, Op, StageKind, Ty, Var};
use crate::syntax::Name;
use crate::words::{StdTrait, Word};

/// The type that a constant text looks like.
fn look_of(text: &str) -> Option<Ty> {
    let text = text.trim();
    if text.parse::<i128>().is_ok() {
        // A whole number is as good a float as it is an integer, so its use may say either.
        return None;
    }
    text.parse::<f64>().map(|_| Ty::F64).or(text.parse::<bool>().map(|_| Ty::Bool)).ok()
}

/// A word whose entry is `for` a class of numbers, and that belongs to no trait.
pub fn number_word(cx: &mut Body, word: Word, args: &[Var]) -> Step<Var> {
    let mut args = args.to_vec();
    if word.operation().inputs.get(1) == Some(&"N") {
        let pair = coerce::meet(cx, [args[0], args[1]])?;
        args[..2].copy_from_slice(&pair);
    }
    if word.operation().suffix == "for integers" {
        args[0] = coerce::integer_operand(cx, args[0], &args)?;
    }
    let ty = cx.head_of(args[0], None)?;
    if !cx.infer.is_number(&ty) && !cx.view().converts_literals(&ty) {
        return Err(operands::wrong_kind(cx, "a number", &args, args[0]));
    }
    if word.gives_float() {
        return float_word(cx, word, &args);
    }
    cx.infer.mark_computed(&ty);
    if ty.is_generic() {
        fitting::is_regular(cx, &ty, StdTrait::BuiltinNumber);
    }
    Ok(super::by_effect(cx, word, &args, &[ty])?[0])
}

/// A word that gives an `f64` for integers. Its operands have one type.
pub fn float_word(cx: &mut Body, word: Word, args: &[Var]) -> Step<Var> {
    let ty = cx.ty(args[0]);
    if ty.is_generic() {
        let message = format!(
            "`{}` gives an `f64` for an integer, so no bound can promise its result",
            word.name()
        );
        let error = cx.error(message).with_hint("take an `f64`, or convert with `to_f64` first");
        return Err(cx.fault(error, &[ty]));
    }
    let (floats, ty) = match cx.infer.is_float(&ty) {
        true => (args.to_vec(), ty),
        false => (args.iter().map(|var| as_float(cx, *var, Ty::F64)).collect(), Ty::F64),
    };
    let output = cx.resolver().effect(word).outputs[0].substitute(&[ty]);
    Ok(cx.emit_word(word, &floats, output))
}

/// An integer as a float of this type.
pub fn as_float(cx: &mut Body, var: Var, ty: Ty) -> Var {
    if cx.ir.is_bare_int(var) {
        coerce::converted(cx, var, ty)
    } else {
        cx.emit_word(Word::ToF64, &[var], ty)
    }
}

/// The float that an integer met may only at the end be known to be an `f32`.
pub fn settle_conversion(word: &mut Word, result: Option<&Ty>) {
    if *word == Word::ToF64 && result == Some(&Ty::Float(FloatTy::F32)) {
        *word = Word::ToF32;
    }
}

/// `parse` or `try_parse`.
pub fn parse(cx: &mut Body, word: Word, name: &Name, text: Var) -> Step<Var> {
    let ty = match (&name.annotation, &name.args[..]) {
        (Some(stated), []) => literals::written_type(cx, stated)?,
        (None, [stated]) => literals::written_type(cx, stated)?,
        _ => lookup::plain_name(cx, name).map(|()| cx.fresh(Kind::Anything))?,
    };
    if let Ty::Infer(id) = ty {
        let look = match cx.ir.literal(text) {
            Some(Literal::Str(text)) => look_of(text),
            _ => None,
        };
        cx.infer.set_fallback(id, look.clone().unwrap_or(Ty::I64), look.is_some());
    }
    cx.infer.mark_computed(&ty);
    let args = coerce::coerce_all(cx, &[text], &[Ty::Str])?;
    let own = if word == Word::Parse { operators::own_method(cx, word, &ty, &args)? } else { None };
    if let Some(results) = own {
        cx.unify(&ty, &cx.ty(results[0]));
        return Ok(results[0]);
    }
    let assumed = cx.assume(&ty);
    let has_it = match assumed {
        Ty::Param(_) if word == Word::TryParse => return Err(cx.needs_types()),
        Ty::Param(_) => fitting::is_regular(cx, &assumed, StdTrait::Parseable),
        _ => cx.solver().built_in(&assumed, StdTrait::Parseable).is_some(),
    };
    let bound = Bound::from(StdTrait::Parseable);
    if !has_it && cx.solver().implements(&assumed, bound.id).is_some() {
        let message = format!(
            "`try_parse` reads only built-in types, and not `{}`",
            cx.view().type_text(&ty)
        );
        return Err(
            cx.refuse(message, "a type's own `parse` has no way to fail but a run-time error")
        );
    } else if !has_it {
        return Err(operands::unmet(cx, &ty, &bound, &args, None));
    }
    Ok(super::by_effect(cx, word, &args, &[ty])?[0])
}

/// Checks a word that makes one element of many. Its use may still say what the elements are, so
/// `combine` gets them and their type only once that is known.
pub fn total(
    cx: &mut Body,
    var: Var,
    combine: fn(&mut Body, Var, Var, Ty) -> Step<Var>,
) -> Step<Var> {
    let array = iteration::elements(cx, var, &[var])?;
    let element = cx.ty(array).element().cloned().unwrap_or(Ty::Error);
    if cx.infer.is_open(&element) {
        cx.infer.default_to_integer(&element);
        cx.wait_for(&element, None);
        return Ok(cx.new_var(element));
    }
    combine(cx, var, array, element)
}

pub fn sum(cx: &mut Body, var: Var, array: Var, element: Ty) -> Step<Var> {
    if element == Ty::Unknown {
        return Ok(literals::bare_number(cx, &Literal::Int(0)));
    }
    cx.infer.mark_computed(&element);
    operators::require(cx, &element, StdTrait::Addable, &[var])?;
    if operators::is_plain(cx, &element, StdTrait::Addable) {
        return Ok(cx.emit_word(Word::Sum, &[array], element));
    }
    let nothing = if cx.infer.is_number(&element) {
        "0"
    } else {
        r#""`sum` of nothing has no value unless the elements are numbers" fail"#
    };
    run::compute(
        cx,
        &[array],
        &format!(
            "next {{ Some(first) => {{ first {{ user::add }} foldl }} None => {{ drop {nothing} }} }} match"
        ),
    )
}

pub fn mean(cx: &mut Body, var: Var) -> Step<Var> {
    let mut array = iteration::elements(cx, var, &[var])?;
    let element = cx.ty(array).element().cloned().unwrap_or(Ty::Error);
    if cx.infer.is_open(&element) {
        return Err(cx.wait_for(&element, Some(Ty::I64)));
    }
    operators::require(cx, &element, StdTrait::Convertible, &[var])?;
    if !cx.infer.is_number(&element) || !operators::is_plain(cx, &element, StdTrait::Convertible) {
        array = run::compute(cx, &[array], "{ user::to_f64 to_f64 } map")?;
        cx.unify(&cx.ty(array), &Ty::array(Ty::F64));
    }
    Ok(cx.emit_word(Word::Mean, &[array], Ty::F64))
}

/// `+.` and its kin.
pub fn element_wise(cx: &mut Body, word: Word, args: [Var; 2]) -> Step<Var> {
    let operator =
        Word::named(word.name().trim_end_matches('.')).expect("it is an operator and a dot");
    let types = [cx.head_of(args[0], None)?, cx.head_of(args[1], None)?];
    if types.iter().all(|ty| ty.element().is_none()) {
        let message = format!("`{}` needs an array on at least one side", word.name());
        let error = cx.view().operand_error(message, &args, args[0]);
        return Err(cx.fault(
            error.with_hint(format!("`{}` works on two single values", operator.name())),
            &types,
        ));
    }
    on_leaves(cx, operator, args)
}

fn on_leaves(cx: &mut Body, operator: Word, args: [Var; 2]) -> Step<Var> {
    let types = args.map(|var| cx.ty(var));
    for side in 0..2 {
        let leaf = types[1 - side].leaf();
        let likely = if cx.infer.is_open(leaf) { Ty::I64 } else { leaf.clone() };
        cx.head_of(args[side], Some(likely))?;
    }
    let (mut arrays, mut items, mut inner) = (Vec::new(), Vec::new(), args);
    for side in 0..2 {
        if let Some(element) = types[side].element() {
            inner[side] = cx.new_var(element.clone());
            cx.tracer().element(inner[side], args[side]);
            arrays.push(args[side]);
            items.push(inner[side]);
        }
    }
    if arrays.is_empty() {
        let results = operators::operator(cx, operator, &args)?;
        cx.tracer().word(operator, &args, &results);
        return Ok(results[0]);
    }
    if arrays.len() == 2 {
        let lengths = args.map(|array| cx.emit_word(Word::Length, &[array], Ty::I64));
        cx.emit(Op::Intrinsic(Intrinsic::SameLength), &lengths, []);
    }
    control::stage(cx, StageKind::Map, &arrays, items, |cx| on_leaves(cx, operator, inner))
}
