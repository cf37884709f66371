//! The parameters whose form a trait, a typed block or the Rust boundary decides.

use super::Plan;
use sl_frontend::ir::{Body, Function, FunctionKind, Head, Program, Ty};
use sl_frontend::words::{Input, Word};

/// The word that a function implements, if it is a method of a standard trait.
pub fn standard_method(program: &Program, function: &Function) -> Option<Word> {
    let FunctionKind::Method { owner, index } = function.kind else { return None };
    program[owner].implemented.id.standard()?.methods().nth(index)
}

/// Whether a parameter is a reference, if a trait, a typed block or the Rust boundary decides that.
pub fn fixed_borrowing(plan: &Plan, function: &Function, index: usize) -> Option<bool> {
    let (program, ty) = (&plan.program, function.ty(function.params[index]));
    match (&function.kind, &function.body) {
        (FunctionKind::Method { .. } | FunctionKind::Provided { .. }, _) => Some(
            standard_method(program, function)
                .is_some_and(|word| word.operation().input(index) == Input::Ref),
        ),
        (_, Body::Extern(..)) => Some(boundary_depth(ty, true) > 0),
        // A block keeps its captures for its next run.
        (FunctionKind::Block { inputs }, _) => {
            Some(index >= *inputs && !plan.is_copy(function, ty))
        }
        // An `impl Fn` that it gives would count as borrowing from each reference.
        _ if function.outputs.iter().any(Ty::is_block) => Some(false),
        _ => None,
    }
}

/// How deeply strings and arrays nest in the part of a type that is converted for Rust code. Only some
/// conversions are `of_handles` too.
pub fn boundary_depth(ty: &Ty, of_handles: bool) -> usize {
    let inner = || ty.args().iter().map(|arg| boundary_depth(arg, of_handles)).max().unwrap_or(0);
    match ty {
        Ty::Str | Ty::App(Head::Array, _) => inner() + 1,
        Ty::App(Head::Extern(_), _) => of_handles.into(),
        Ty::App(Head::Adt(id), _) if id.is_standard() => inner(),
        _ => 0,
    }
}
