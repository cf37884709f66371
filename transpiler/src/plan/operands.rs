//! The parameters whose form a trait or the Rust boundary decides.

use sl_frontend::ir::{Body, Function, FunctionKind, Head, Program, Ty};
use sl_frontend::words::{Input, Word};

/// The word that a function implements, if it is a method of a standard trait.
pub fn standard_method(program: &Program, function: &Function) -> Option<Word> {
    let FunctionKind::Method { owner, index } = function.kind else { return None };
    program[owner].implemented.id.standard()?.methods().nth(index)
}

/// Whether a parameter is a reference, if a trait or the Rust boundary decides that.
pub fn fixed_borrowing(program: &Program, function: &Function, index: usize) -> Option<bool> {
    match (&function.kind, &function.body) {
        (FunctionKind::Method { .. } | FunctionKind::Provided { .. }, _) => Some(
            standard_method(program, function)
                .is_some_and(|word| word.operation().input(index) == Input::Ref),
        ),
        (_, Body::Extern(..)) => Some(boundary_depth(function.ty(function.params[index])) > 0),
        _ => None,
    }
}

/// How deeply strings and arrays nest in the part of a type that is converted for Rust code.
pub fn boundary_depth(ty: &Ty) -> usize {
    let inner = || ty.args().iter().map(boundary_depth).max().unwrap_or(0);
    match ty {
        Ty::Str | Ty::App(Head::Array, _) => inner() + 1,
        Ty::App(Head::Adt(id), _) if id.is_standard() => inner(),
        _ => 0,
    }
}
