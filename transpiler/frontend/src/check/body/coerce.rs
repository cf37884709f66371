//! Makes a value have the type that its place asks for.

use super::control::{stored, typed};
use super::faults::operands;
use super::words::numbers;
use super::{Body, Flag, Halt, Key, Kind, Known, Step, any, literals};
use crate::ir::{Bound, Intrinsic, Literal, Ty, Var};
use crate::words::StdTrait;

pub fn converted(cx: &mut Body, var: Var, ty: Ty) -> Var {
    cx.ir.set_known(var, Known::BareInt { converted: true });
    let Some(Literal::Int(value)) = cx.ir.literal(var).cloned() else { return var };
    let copy = literals::int_literal(cx, value, ty);
    cx.ir.copy_span(copy, var);
    copy
}

/// A value on its way into a place whose type is not settled. If it is an integer literal, it may
/// turn out that it has to be a float there.
pub fn flow(cx: &mut Body, var: Var, place: Key) -> Var {
    if cx.ir.is_bare_int(var) && cx.hints.converts(place) {
        let ty = cx.hints.conversion(&mut cx.infer, place);
        return converted(cx, var, ty);
    }
    note_flow(cx, var, place);
    var
}

fn note_flow(cx: &mut Body, var: Var, place: Key) {
    let is_new = cx.ir.is_bare_int(var) && !cx.hints.converts(place);
    if let (Ty::Infer(id), true) = (cx.ty(var), is_new) {
        cx.infer.add_flow(id, place);
    }
}

/// The value as one of type `wanted`, or `None` if it isn't one.
pub fn coerce(cx: &mut Body, var: Var, wanted: &Ty, place: Key) -> Step<Option<Var>> {
    let wanted = cx.infer.resolve(wanted);
    if let Some(block) = typed::bind(cx, var, &wanted)? {
        return Ok(Some(block));
    }
    let mut var = stored::materialise(cx, var)?;
    cx.findings.raise_if(Flag::Broken, !cx.ir.is_dead() && wanted.has_error());
    if cx.ir.is_bare_int(var) && cx.view().converts_literals(&wanted) {
        return Ok(Some(converted(cx, var, wanted)));
    }
    if cx.infer.is_int(&wanted) {
        note_flow(cx, var, place);
    } else {
        var = flow(cx, var, place);
    }
    let found = cx.ty(var);
    if (found.has_any() || wanted.has_any()) && !cx.view().could_unify(&found, &wanted) {
        let packed = any::pack(cx, var);
        return Ok(Some(any::cast(cx, packed, wanted)));
    }
    Ok(cx.unify(&found, &wanted).then_some(var))
}

/// The word's operands as values of these types.
pub fn coerce_all(cx: &mut Body, args: &[Var], wanted: &[Ty]) -> Step<Vec<Var>> {
    let mut coerced = args.to_vec();
    // Literals come late, so that they can adapt to the others, and then the blocks that get them.
    let mut order = Vec::from_iter(0..args.len());
    order.sort_by_key(|&it| (wanted[it].is_block(), cx.ir.is_bare_int(args[it])));
    for index in order {
        match coerce(cx, args[index], &wanted[index], cx.here.place(index))? {
            Some(var) => coerced[index] = var,
            None => return Err(operands::mismatch(cx, wanted, args, index)),
        }
    }
    Ok(coerced)
}

/// Two operands as values of one type.
pub fn alike(cx: &mut Body, args: [Var; 2]) -> Step<[Var; 2]> {
    let args = [stored::materialise(cx, args[0])?, stored::materialise(cx, args[1])?];
    let ty = cx.view().common_type(&args);
    let mut same = args;
    for index in 0..2 {
        match coerce(cx, args[index], &ty, cx.here.place(index))? {
            Some(var) => same[index] = var,
            None => return Err(operands::unlike(cx, args)),
        }
    }
    Ok(same)
}

/// The two operands of arithmetic or a comparison, where an integer beside a float becomes one.
pub fn meet(cx: &mut Body, mut args: [Var; 2]) -> Step<[Var; 2]> {
    for (this, other) in [(0, 1), (1, 0)] {
        let (ty, other) = (cx.ty(args[this]), cx.ty(args[other]));
        if cx.infer.is_open(&ty)
            && (cx.infer.is_number(&other) || cx.view().converts_literals(&other))
        {
            return Err(cx.wait_for(&ty, Some(other)));
        }
        if cx.infer.is_int(&ty) && cx.infer.is_float(&other) {
            args[this] = numbers::as_float(cx, args[this], other);
        }
    }
    alike(cx, args)
}

/// Makes sure that one of the operands is an integer of any type.
pub fn integer_operand(cx: &mut Body, var: Var, args: &[Var]) -> Step<Var> {
    let var = stored::materialise(cx, var)?;
    let ty = cx.ty(var);
    let int = cx.fresh_at(
        Kind::Int,
        cx.here.place(usize::MAX).with(args.iter().position(|it| *it == var).unwrap_or(0)),
    );
    if cx.infer.is_open(&ty) {
        cx.unify(&ty, &int);
    }
    cx.infer.mark_computed(&ty);
    let size = Bound::from(StdTrait::Size);
    match ty {
        Ty::Any => Ok(any::dynamic_size(cx, var)),
        Ty::Unknown => Err(Halt::Unreachable),
        Ty::Error => Ok(var),
        _ if cx.infer.is_int(&ty) => Ok(var),
        Ty::Param(index) if cx.solver().bound_of(index, size.id).is_some() => Ok(var),
        _ => Err(operands::unmet(cx, &ty, &size, args, Some(var))),
    }
}

/// One of the operands, an integer of any type, as an `i64`.
pub fn size_operand(cx: &mut Body, var: Var, args: &[Var]) -> Step<Var> {
    let var = integer_operand(cx, var, args)?;
    Ok(if cx.ty(var) == Ty::I64 {
        var
    } else {
        cx.emit_intrinsic(Intrinsic::ToSize, &[var], Ty::I64)
    })
}
