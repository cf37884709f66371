//! `get` and `set`.

use crate::check::body::faults::operands;
use crate::check::body::{Body, Step, coerce, run, visits};
use crate::check::index::Finding;
use crate::check::spelling::{choices, with_respelling};
use crate::ir::{AdtKind, Literal, Op, Ty, Var};
use std::rc::Rc;

pub enum Field {
    /// By its index, with its type.
    Known(usize, Ty),
    /// One of these, which all have one type.
    Chosen(Vec<Rc<str>>),
}

pub fn get(cx: &mut Body, args: &[Var]) -> Step<Var> {
    match field(cx, args)? {
        Field::Known(index, ty) => Ok(cx.emit_one(Op::Get(index), &args[..1], ty)),
        Field::Chosen(names) => by_name(cx, args, &names, "get"),
    }
}

pub fn set(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let field = field(cx, args)?;
    let owner = cx.ty(args[0]);
    let ty = match &field {
        Field::Known(_, ty) => ty.clone(),
        Field::Chosen(_) => cx.checker.program.field_types(&owner, 0).swap_remove(0),
    };
    let args = coerce::coerce_all(cx, args, &[owner.clone(), ty, Ty::Ident])?;
    match field {
        Field::Known(index, _) => Ok(cx.emit_one(Op::Set(index), &args[..2], owner)),
        Field::Chosen(names) => by_name(cx, &args, &names, "set"),
    }
}

/// The field that the top operand names. The lowest operand is the struct.
pub fn field(cx: &mut Body, args: &[Var]) -> Step<Field> {
    let (owner, name) = (args[0], args[args.len() - 1]);
    if !cx.unify(&cx.ty(name), &Ty::Ident) {
        return Err(operands::wrong_kind(cx, "a field's name on top, as in `::x`", args, name));
    }
    let ty = cx.head_of(owner, None)?;
    let Some(id) = ty.adt_id().filter(|id| cx.checker.program[*id].kind == AdtKind::Struct) else {
        return Err(operands::wrong_kind(cx, "a struct", args, owner));
    };
    let names: Vec<Rc<str>> =
        cx.checker.program[id].variants[0].fields.iter().map(|it| it.name.clone()).collect();
    let types = cx.checker.program.field_types(&ty, 0);
    let Some(Literal::Ident(wanted)) = cx.ir.literal(name).cloned() else {
        if !types.is_empty()
            && types
                .iter()
                .all(|other| cx.view().could_unify(&types[0], other) && cx.unify(&types[0], other))
        {
            return Ok(Field::Chosen(names));
        }
        let message = format!(
            "this field is only known at run time, but the fields of `{}` don't have one type",
            cx.view().type_text(&ty)
        );
        let error = cx.view().with_origin(cx.error(message), name);
        return Err(cx.fault(error, &types));
    };
    if let Some(index) = names.iter().position(|name| *name == wanted) {
        visits::note(cx, cx.ir.info(name).span, Finding::Field(id, index));
        return Ok(Field::Known(index, types[index].clone()));
    }
    let (names, span) = (names.iter().map(|name| &**name), cx.ir.info(name).span);
    let error = cx.error(format!("`{}` has no field `{wanted}`", cx.view().type_text(&ty)));
    let error = with_respelling(error, &cx.checker.program.sources, (&wanted, span), names.clone());
    Err(cx.report(error.with_hint(choices(&wanted, "fields", names))))
}

/// `word` is `get` or `set`.
fn by_name(cx: &mut Body, args: &[Var], names: &[Rc<str>], word: &str) -> Step<Var> {
    let arms: String =
        names.iter().map(|name| format!("::{name} => {{ ::{name} {word} }} ")).collect();
    let owner = cx.ty(args[0]).adt_id().map_or("", |id| &cx.checker.program[id].name);
    let code = format!(
        r#"{{ {arms} name => {{ "`{owner}` has no field `" name concat "`" concat fail }} }} match"#
    );
    run::compute(cx, args, &code)
}
