//! `modify` and `upsert`. The part moves out of its container while the block runs, so it has one owner.

use super::blocks::{self, Jumps};
use super::{branches, stored};
use crate::check::body::faults::operands;
use crate::check::body::state::Kind;
use crate::check::body::words::{self, fields};
use crate::check::body::{Body, Step, any, coerce, run};
use crate::ir::{AdtId, Head, IntTy, Intrinsic, Op, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

// For what is only known at run time, where the part can't move out.
const MODIFY_FIELD: &str =
    "{ whole field change } let whole field get change eval whole swap field set";
const MODIFY_ELEMENT: &str =
    "{ whole index change } let whole index at change eval whole index rot put";
const UPSERT: &str =
    "{ whole key default change } let whole key default lookup_or change eval whole key rot insert";

pub fn run_modify(cx: &mut Body, name: &Rc<Name>) -> Step {
    let args @ [whole, selector, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 2)?;
    let (whole, selector) = (stored::materialise(cx, whole)?, stored::materialise(cx, selector)?);
    let is_field = cx.ty(selector) == Ty::Ident;
    let likely = (!is_field).then(|| Ty::array(cx.infer.fresh(Kind::Anything, None)));
    let changed = match cx.head_of(whole, likely)? {
        Ty::Any if cx.ty(selector) == Ty::Any => any::dynamic_word(cx, name, &args, &[Ty::Any])?[0],
        Ty::Any => return by_copy(cx, &args, if is_field { MODIFY_FIELD } else { MODIFY_ELEMENT }),
        Ty::App(Head::Array, element) => modify_element(cx, &args, element[0].clone())?,
        Ty::App(Head::Adt(_), _) if cx.ty(selector) == Ty::Any => {
            return by_copy(cx, &args, MODIFY_FIELD);
        }
        ty if is_field || ty.is_users() => match fields::field(cx, &[whole, selector])? {
            fields::Field::Known(index, ty) => modify_field(cx, whole, index, ty, code)?,
            fields::Field::Chosen(_) => return by_copy(cx, &args, MODIFY_FIELD),
        },
        _ => return Err(operands::wrong_kind(cx, "an array or a struct", &args, whole)),
    };
    cx.traces.pass_on(&[whole], &[changed]);
    cx.stack.push(changed);
    Ok(())
}

fn by_copy(cx: &mut Body, args: &[Var], code: &str) -> Step {
    cx.stack.push_all(args.iter().copied());
    run::run_as_word(cx, code);
    Ok(())
}

fn modify_element(cx: &mut Body, args: &[Var], element: Ty) -> Step<Var> {
    let (array, index) = (args[0], coerce::size_operand(cx, args[1], args)?);
    let taken = cx.emit(Op::Intrinsic(Intrinsic::TakeAt), &[array, index], [cx.ty(array), element]);
    cx.tracer().element(taken[1], array);
    let part = changed_part(cx, taken[1], args[2])?;
    Ok(cx.emit_intrinsic(Intrinsic::RestoreAt, &[taken[0], index, part], cx.ty(array)))
}

fn modify_field(cx: &mut Body, whole: Var, index: usize, ty: Ty, code: Var) -> Step<Var> {
    if cx.infer.is_number(&ty) || matches!(ty, Ty::Bool | Ty::Char) {
        let part = cx.emit_one(Op::Get(index), &[whole], ty);
        let part = changed_part(cx, part, code)?;
        return Ok(cx.emit_one(Op::Set(index), &[whole, part], cx.ty(whole)));
    }
    let mut parts = cx.emit(Op::Unpack, &[whole], cx.checker.program.field_types(&cx.ty(whole), 0));
    parts[index] = changed_part(cx, parts[index], code)?;
    Ok(cx.emit_one(Op::Make(0), &parts, cx.ty(whole)))
}

pub fn run_upsert(cx: &mut Body, word: Word) -> Step {
    let args @ [map, _, _, code] = cx.take_array()?;
    blocks::expect_blocks(cx, &args, 3)?;
    if cx.ty(map) == Ty::Any {
        return by_copy(cx, &args, UPSERT);
    }
    let (args, _) = words::fit_effect(cx, word, &args[..3], &[])?;
    let (map, key, default) = (args[0], args[1], args[2]);
    let types = [cx.ty(map), Ty::Int(IntTy::U64), Ty::adt(AdtId::OPTION, [cx.ty(default)])];
    let taken = cx.emit(Op::Intrinsic(Intrinsic::TakeEntry), &[map, key], types);
    let value = run::compute(cx, &[taken[2], default], "unwrap_or")?;
    cx.traces.add(value, &cx.traces.of(map).part(1));
    let value = changed_part(cx, value, code)?;
    let changed =
        cx.emit_intrinsic(Intrinsic::RestoreEntry, &[taken[0], taken[1], key, value], cx.ty(map));
    cx.traces.pass_on(&[map], &[changed]);
    cx.stack.push(changed);
    Ok(())
}

fn changed_part(cx: &mut Body, part: Var, code: Var) -> Step<Var> {
    cx.stack.push(part);
    blocks::run_block(cx, code, Jumps::Refused)?;
    let who = format!("the block of `{}`", cx.here.name());
    let (new, ty) = (branches::block_result(cx, &who)?, cx.ty(part));
    coerce::coerce(cx, new, &ty, cx.here.place(usize::MAX - 1))?.ok_or_else(|| {
        let (wanted, found) = (cx.view().type_text(&ty), cx.view().value_text(new));
        let error = cx.error(format!(
            "{who} must leave the part on top, as `{wanted}`, but leaves `{found}`"
        ));
        let hint = cx.view().value_hint(new, &ty).unwrap_or(
            "what else the block gives goes below the part, as in `{ pop swap }`".into(),
        );
        operands::clash(cx, cx.view().with_origin(error, new).with_hint(hint), &cx.ty(new), &ty)
    })
}
