//! How each operation takes its operands. The runtime's signatures decide it.

use sl_frontend::ir::{
    AdtId, Body, Function, FunctionKind, Head, Intrinsic, Op, Program, Stmt, Ty,
};
use sl_frontend::words::{Input, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Read,
    /// It is given away.
    Keep,
    /// It is given away, and becomes the first result by a change in place.
    Change,
}

/// For an operation without blocks that is no `Call`.
pub fn operand_use(function: &Function, stmt: &Stmt, index: usize) -> Usage {
    use Intrinsic::*;
    let in_place = if index == 0 { Usage::Change } else { Usage::Keep };
    match &stmt.op {
        Op::Word(word) => word_use(*word, function.ty(stmt.args[0]), index),
        Op::Intrinsic(TakeEntry) if index == 1 => Usage::Read,
        Op::Intrinsic(RestoreCell) if index == 0 => Usage::Keep,
        Op::Set(_) => in_place,
        Op::Intrinsic(OpenPop | OpenRoll | TakeAt | RestoreAt | TakeEntry | RestoreEntry) => {
            in_place
        }
        Op::Intrinsic(Pack | Cast | Dynamic(_) | Eval(_) | ToForm) => Usage::Keep,
        Op::Method(..) | Op::MakeArray | Op::Make(_) => Usage::Keep,
        _ => Usage::Read,
    }
}

fn word_use(word: Word, first: &Ty, index: usize) -> Usage {
    let is_sequence = matches!(first, Ty::Str | Ty::App(Head::Array, _));
    match (word.operation().input(index), word) {
        (Input::Changed, _) => Usage::Change,
        (_, Word::Concat) if is_sequence => Usage::Read,
        (_, Word::Not) if is_option_or_result(first) => Usage::Read,
        (Input::Value, _) => Usage::Keep,
        (Input::Ref | Input::Text | Input::Items, _) => Usage::Read,
    }
}

pub fn is_option_or_result(ty: &Ty) -> bool {
    matches!(ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT))
}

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
