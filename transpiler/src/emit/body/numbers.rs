//! The words on numbers, `bool`s and characters that Rust has operators or methods for.

use super::{Body, indexes};
use crate::emit::rust::{Binary, Expr, Operands, Unary};
use crate::emit::scope::Owner;
use sl_frontend::ir::{AdtKind, IntTy, Literal, Stmt, Ty, Var};
use sl_frontend::words::{StdTrait, Word};

fn operator(word: Word) -> Option<Binary> {
    Some(match word {
        Word::Add => Binary::Add,
        Word::Sub => Binary::Sub,
        Word::Mul => Binary::Mul,
        Word::Div => Binary::Div,
        Word::Rem => Binary::Rem,
        Word::Eq => Binary::Eq,
        Word::Ne => Binary::Ne,
        Word::Lt => Binary::Lt,
        Word::Le => Binary::Le,
        Word::Gt => Binary::Gt,
        Word::Ge => Binary::Ge,
        Word::Bitand => Binary::BitAnd,
        Word::Bitor => Binary::BitOr,
        Word::Bitxor => Binary::BitXor,
        Word::Shl => Binary::Shl,
        Word::Shr => Binary::Shr,
        _ => return None,
    })
}

fn integers(int: IntTy) -> Operands {
    Operands::Integers(*int.range().start(), *int.range().end())
}

pub fn number_word(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    use Word::*;
    let first = *stmt.args.first()?;
    let ty = cx.ty(first);
    let is_enum = ty.adt_id().is_some_and(|id| cx.facts.plan.program[id].kind == AdtKind::Enum);
    let converts = word.converts_number();
    Some(match (ty, word) {
        _ if converts
            && (ty.is_number() || is_enum && !cx.facts.has_impl(StdTrait::Convertible, ty)) =>
        {
            let (value, target) = (cx.read(first), cx.ty(stmt.results[0]));
            let (value, ty) =
                if is_enum { (value.cast(quote::quote!(i64)), &Ty::I64) } else { (value, ty) };
            if ty == target { value } else { value.cast(cx.scope.ty(target)) }
        }
        (Ty::Int(int), _) => integer_word(cx, word, *int, stmt)?,
        (Ty::Float(_), _) => float_word(cx, word, stmt)?,
        (Ty::Bool, Truthy) => cx.read(first),
        (Ty::Bool, Not) => cx.read(first).unary(Unary::Not),
        (Ty::Bool, And) => infix(cx, Binary::And, Operands::Plain, stmt),
        (Ty::Bool, Or) => infix(cx, Binary::Or, Operands::Plain, stmt),
        (Ty::Char | Ty::Str, Lt | Le | Gt | Ge) => {
            infix(cx, operator(word)?, Operands::Plain, stmt)
        }
        _ => return None,
    })
}

fn infix(cx: &mut Body, operator: Binary, operands: Operands, stmt: &Stmt) -> Expr {
    cx.read(stmt.args[0]).binary(operator, operands, cx.read(stmt.args[1]))
}

fn own_method(cx: &mut Body, name: &str, stmt: &Stmt) -> Expr {
    let mut args = cx.operands(stmt);
    args[1..].iter_mut().for_each(|arg| arg.known = true);
    cx.scope.method(Owner::Type(cx.ty(stmt.args[0])), name, args)
}

fn is_not_zero(cx: &mut Body, var: Var, zero: Literal, operands: Operands) -> Expr {
    let zero = cx.literal(zero, cx.ty(var));
    cx.read(var).binary(Binary::Ne, operands, zero)
}

fn integer_word(cx: &mut Body, word: Word, int: IntTy, stmt: &Stmt) -> Option<Expr> {
    use Word::*;
    if let Some(test) = indexes::index_test(cx, word, stmt) {
        return Some(test);
    }
    let is_plain =
        cx.facts.ranges.never_wraps(stmt) || cx.scope.style.is_some_and(|it| it.plain_arithmetic);
    Some(match word {
        Add | Sub | Mul if is_plain => infix(cx, operator(word)?, integers(int), stmt),
        Neg if is_plain && int.is_signed() => cx.read(stmt.args[0]).unary(Unary::Neg),
        Add => own_method(cx, "wrapping_add", stmt),
        Sub => own_method(cx, "wrapping_sub", stmt),
        Mul => own_method(cx, "wrapping_mul", stmt),
        Neg => own_method(cx, "wrapping_neg", stmt),
        Abs if int.is_signed() => own_method(cx, "wrapping_abs", stmt),
        Abs | Floor | Ceil | Round => cx.read(stmt.args[0]),
        Bitnot => cx.read(stmt.args[0]).unary(Unary::Not),
        Truthy => is_not_zero(cx, stmt.args[0], Literal::Int(0), integers(int)),
        // Rust's operators panic where SL's wrap around or report an error.
        Div | Rem | Shl | Shr if !cx.facts.ranges.is_safe(cx.facts.function, stmt) => return None,
        _ => infix(cx, operator(word)?, integers(int), stmt),
    })
}

fn float_word(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    use Word::*;
    Some(match word {
        Neg => cx.read(stmt.args[0]).unary(Unary::Neg),
        Pow => own_method(cx, "powf", stmt),
        Abs | Floor | Ceil | Round => own_method(cx, word.name(), stmt),
        Truthy => is_not_zero(cx, stmt.args[0], Literal::Float(0.0), Operands::Floats),
        _ => infix(cx, operator(word)?, Operands::Floats, stmt),
    })
}

/// An iterator over the integers from the first operand up to and including the second.
pub fn range(cx: &mut Body, stmt: &Stmt) -> Expr {
    let (start, end) = (stmt.args[0], stmt.args[1]);
    let (first, last) =
        (cx.read(start), Expr { known: cx.storage.home(end).is_none(), ..cx.read(end) });
    let first = Expr { known: cx.storage.home(end).is_some(), ..first };
    let Ty::Int(int) = *cx.ty(end) else { return cx.scope.call_runtime("range", [first, last]) };
    if cx.facts.ranges.operand(stmt, 1).is_none_or(|it| it.has(*int.range().end())) {
        return cx.scope.call_runtime("range", [first, last]);
    }
    let plain = cx.facts.integer(end).filter(|_| cx.facts.function.var(end).constant.is_none());
    let number = cx.literal(Literal::Int(plain.unwrap_or(0) + 1), cx.ty(end));
    let after = if plain.is_some() {
        number
    } else {
        Expr { known: false, ..last }.binary(Binary::Add, integers(int), number)
    };
    Expr { known: false, ..first }.binary(Binary::Until, integers(int), after)
}
