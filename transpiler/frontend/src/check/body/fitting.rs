//! Fits operands to a signature: what its type parameters stand for, and whether they meet its bounds.

use super::faults::operands;
use super::{Body, Kind, Step, coerce};
use crate::check::declare::{ParamKind, Signature};
use crate::ir::{Bound, FloatTy, IntTy, TraitId, Ty, Var};
use crate::words::StdTrait;

/// Fits the operands to a signature, whose first parameters stand for `stated`. Gives the operands
/// as they are passed, and what each parameter stands for.
pub fn instantiate(
    cx: &mut Body,
    signature: &Signature,
    args: &[Var],
    stated: &[Ty],
) -> Step<(Vec<Var>, Vec<Ty>)> {
    let fresh = (stated.len()..signature.params.len()).map(|_| cx.fresh(Kind::Anything));
    let types: Vec<Ty> = stated.iter().cloned().chain(fresh).collect();
    adapt_literals(cx, signature, args, &types);
    let inputs: Vec<Ty> = signature.inputs.iter().map(|ty| ty.substitute(&types)).collect();
    let is_bound = |ty: &Ty| {
        matches!(ty, Ty::Param(it) if signature.inputs.iter().all(|other| other == ty || !other.mentions(&|part| part == ty))
            && signature.params.iter().flat_map(|param| &param.bounds).any(|bound| bound.args.contains(&Ty::Param(*it))))
    };
    // A literal for `T` in `(Holder<T> T --)` must wait until the holder has said what `T` is.
    if signature.inputs.iter().zip(args).any(|(ty, var)| cx.ir.is_bare_int(*var) && is_bound(ty)) {
        for (input, var) in inputs.iter().zip(args) {
            if !cx.ir.is_bare_int(*var) && !cx.ir.is_unmade(*var) {
                cx.unify(input, &cx.ty(*var));
            }
        }
        each_bound(cx, signature, &types, |cx, ty, bound| {
            cx.infer.is_open(ty) || satisfies(cx, ty, bound)
        });
    }
    let passed = coerce::coerce_all(cx, args, &inputs)?;
    for (index, kind) in signature.kinds.iter().enumerate() {
        // Inputs that are written alike have one type where they can, as the generic function has.
        if let ParamKind::Unnamed { first } = *kind {
            let (a, b) = (cx.infer.resolve(&types[first]), cx.infer.resolve(&types[index]));
            if !a.mentions(&|part| cx.checker.program.is_code(part))
                && cx.view().could_unify(&a, &b)
            {
                cx.unify(&a, &b);
            }
        }
    }
    if let Some((index, bound)) = each_bound(cx, signature, &types, satisfies) {
        let holds_it = |input: &Ty| input.mentions(&|part| *part == Ty::Param(index as u32));
        let culprit = signature.inputs.iter().position(holds_it).map(|position| passed[position]);
        return Err(operands::unmet(cx, &types[index], &bound, &passed, culprit));
    }
    Ok((passed, types))
}

/// The first parameter, and its bound, for which `holds` fails. A trait's arguments come before
/// the parameter that they belong to, and are only known after it.
fn each_bound(
    cx: &mut Body,
    signature: &Signature,
    types: &[Ty],
    holds: impl Fn(&mut Body, &Ty, &Bound) -> bool,
) -> Option<(usize, Bound)> {
    let mut order: Vec<usize> =
        (0..types.len()).rev().filter(|index| !signature.is_decided(*index)).collect();
    order.sort_by_key(|index| cx.infer.is_open(&types[*index]));
    for index in order {
        for bound in signature.params[index].bounds.iter().map(|bound| bound.substitute(types)) {
            if !holds(cx, &types[index], &bound) {
                return Some((index, bound));
            }
        }
    }
    None
}

/// Of two inputs with the same trait, a number literal takes the type of the other.
fn adapt_literals(cx: &mut Body, signature: &Signature, args: &[Var], types: &[Ty]) {
    let group = |input: &Ty| match input {
        Ty::Param(index) => match signature.kinds[*index as usize] {
            ParamKind::Unnamed { first } => Some((first, *index as usize)),
            _ => None,
        },
        _ => None,
    };
    let members: Vec<_> = signature
        .inputs
        .iter()
        .zip(args)
        .filter_map(|(ty, var)| Some((group(ty)?, *var)))
        .collect();
    for ((first, index), var) in &members {
        let others =
            members.iter().filter(|((it, _), other)| it == first && !cx.ir.is_bare_int(*other));
        let other =
            others.map(|(_, other)| cx.ty(*other)).find(|ty| cx.view().converts_literals(ty));
        if let Some(other) = other.filter(|_| cx.ir.is_bare_int(*var)) {
            cx.unify(&types[*index], &other);
        }
    }
}

/// Whether a type meets a bound, whose arguments it thereby determines.
pub fn satisfies(cx: &mut Body, ty: &Ty, bound: &Bound) -> bool {
    let unlinked = cx.infer.resolve(ty);
    if cx.infer.is_open(ty) && bound.id.standard().is_some_and(StdTrait::suggests_number) {
        cx.infer.default_to_integer(ty);
    }
    pick_only_number(cx, &unlinked, bound);
    let assumed = cx.assume(ty);
    let Some(args) = cx.solver().implements(&assumed, bound.id) else {
        return false;
    };
    // Where the unknown parts of the type reach the trait's arguments, they stay unknown there.
    let linked = cx.solver().implements(&unlinked, bound.id);
    let linked = linked
        .filter(|linked| linked.iter().map(|it| cx.infer.defaulted(it)).eq(args.iter().cloned()));
    let args = linked.unwrap_or(args);
    bound
        .args
        .iter()
        .zip(&args)
        .all(|(wanted, arg)| assumed == Ty::Unknown || cx.unify(wanted, arg))
}

/// A number literal takes the one type of its kind that implements a user's trait.
pub fn pick_only_number(cx: &mut Body, ty: &Ty, bound: &Bound) {
    let candidates = match cx.infer.kind(ty).filter(|_| bound.id.standard().is_none()) {
        Some(Kind::Int) => IntTy::ALL.map(Ty::Int).to_vec(),
        Some(Kind::Float) => vec![Ty::Float(FloatTy::F32), Ty::F64],
        _ => return,
    };
    let able: Vec<&Ty> = candidates
        .iter()
        .filter(|it| cx.checker.solver(&[]).implements(it, bound.id).is_some())
        .collect();
    if let [only] = able[..] {
        cx.unify(ty, only);
    }
}

/// Whether Rust's `impl` of the trait does for this type what SL says. If so, what that takes of
/// this function's type parameters is noted.
pub fn is_regular(cx: &mut Body, ty: &Ty, id: impl Into<TraitId>) -> bool {
    let ty = cx.assume(ty);
    let mut needs = Vec::new();
    let is_regular = cx.solver().is_regular(&ty, id.into(), &mut needs);
    cx.findings.need(needs);
    is_regular
}
