//! The words on arrays and maps whose types their effects don't describe in full.

use super::by_parts::{CONTAINS, SORT_BY_KEYS};
use super::operators;
use crate::check::body::faults::operands;
use crate::check::body::{Body, Kind, Step, any, coerce, fitting, literals, run};
use crate::ir::{Head, Literal, Op, Ty, Var};
use crate::syntax::Name;
use crate::words::{StdTrait, Word};

fn likely_array(cx: &mut Body) -> Option<Ty> {
    Some(Ty::array(cx.infer.fresh(Kind::Anything, None)))
}

pub fn reverse(cx: &mut Body, var: Var) -> Step<Var> {
    let likely = likely_array(cx);
    let ty = cx.head_of(var, likely)?;
    if ty != Ty::Str && ty.element().is_none() {
        return Err(operands::wrong_kind(cx, "an array or a string", &[var], var));
    }
    Ok(cx.emit_word(Word::Reverse, &[var], ty))
}

pub fn contains(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let likely = likely_array(cx);
    let ty = cx.head_of(args[0], likely)?;
    let sought = match &ty {
        Ty::Str if cx.ty(args[1]) == Ty::Char => {
            let piece = cx.emit_word(Word::ToStr, &args[1..], Ty::Str);
            return Ok(cx.emit_word(Word::Contains, &[args[0], piece], Ty::Bool));
        }
        Ty::Str => Ty::Str,
        Ty::App(Head::Array | Head::Map | Head::Set, parts) => parts[0].clone(),
        _ => {
            return Err(operands::wrong_kind(
                cx,
                "an array, a string, a map or a set",
                args,
                args[0],
            ));
        }
    };
    let args = coerce::coerce_all(cx, args, &[ty.clone(), sought.clone()])?;
    match ty {
        Ty::App(Head::Map | Head::Set, _) => require_key(cx, &sought, &args)?,
        Ty::App(..) if !operators::is_plain(cx, &sought, StdTrait::Equatable) => {
            return run::compute(cx, &args, CONTAINS);
        }
        _ => {}
    }
    Ok(cx.emit_word(Word::Contains, &args, Ty::Bool))
}

pub fn sort(cx: &mut Body, var: Var) -> Step<Var> {
    let (args, types) = super::fit_effect(cx, Word::Sort, &[var], &[])?;
    operators::require(cx, &types[0].args()[0], StdTrait::Orderable, &args)?;
    if operators::is_plain(cx, &types[0].args()[0], StdTrait::Orderable) {
        return Ok(cx.emit(Op::Word(Word::Sort), &args, types)[0]);
    }
    sorted_by(cx, var, var)
}

/// The array in the order of another, which has a key for each element.
pub fn sorted_by(cx: &mut Body, array: Var, keys: Var) -> Step<Var> {
    let key = cx.ty(keys).element().cloned().unwrap_or(Ty::Error);
    if key.has_any() {
        return any::dynamic_code(cx, SORT_BY_KEYS, &[array, keys], cx.ty(array));
    }
    operators::require(cx, &key, StdTrait::Orderable, &[array])?;
    if operators::is_plain(cx, &key, StdTrait::Orderable) {
        return Ok(cx.emit_word(Word::SortBy, &[array, keys], cx.ty(array)));
    }
    run::compute(cx, &[array, keys], "zip merge_sort { ::first get } map")
}

pub fn shape(cx: &mut Body, var: Var) -> Step<Var> {
    let (args, types) = super::fit_effect(cx, Word::Shape, &[var], &[])?;
    let ty = cx.assume(&cx.ty(var));
    // A type parameter may stand for more levels.
    if matches!(ty.leaf(), Ty::Param(_)) {
        return Err(cx.needs_types());
    }
    Ok(cx.emit(Op::Word(Word::Shape), &args, types)[0])
}

/// `HashMap` or `HashSet`.
pub fn empty(cx: &mut Body, word: Word, name: &Name) -> Step<Var> {
    let (head, example) =
        if word == Word::HashMap { (Head::Map, "String i64") } else { (Head::Set, "String") };
    let ty = match &name.annotation {
        None if name.args.is_empty() => {
            Ty::App(head, example.split(' ').map(|_| cx.fresh(Kind::Anything)).collect())
        }
        None => literals::written_type(cx, name)?,
        Some(_) => {
            return Err(cx.refuse(
                format!("`{}` takes no `:type`", word.name()),
                format!("write `{}<{example}>`", word.name()),
            ));
        }
    };
    let [key, _] = ty.entry_types().ok_or(crate::check::body::Halt::Reported)?;
    require_key(cx, key, &[])?;
    let empty = cx.emit_word(word, &[], ty);
    cx.tracer().written(empty, name);
    Ok(empty)
}

pub fn remove_member(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let (args, types) = super::fit_effect(cx, Word::AddMember, args, &[])?;
    Ok(cx.emit(Op::Word(Word::Remove), &args, types)[0])
}

pub fn new_arena(cx: &mut Body, kind: Var) -> Step<Var> {
    if !matches!(cx.ir.literal(kind), Some(Literal::Ident(name)) if &**name == "arena") {
        let hint = "a struct is built by its name, an array by `[]`, and a map by `HashMap`";
        return Err(cx.refuse("`new` makes only arenas, as in `::arena new`", hint));
    }
    Ok(cx.emit_word(Word::New, &[], Ty::App(Head::Arena, [].into())))
}

pub fn require_key(cx: &mut Body, key: &Ty, args: &[Var]) -> Step {
    operators::require(cx, key, StdTrait::Key, args)?;
    fitting::is_regular(cx, key, StdTrait::Key);
    Ok(())
}
