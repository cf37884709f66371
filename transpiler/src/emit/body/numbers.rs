//! The words on numbers, `bool`s and characters that Rust has operators or methods for.

use super::Body;
use crate::emit::rust::{Binary, Expr, Operands, Unary};
use crate::emit::scope::Owner;
use sl_frontend::ir::{AdtKind, IntTy, Literal, Op, Source, Stmt, Ty, Var};
use sl_frontend::words::{StdTrait, Word};

/// No array or string has anywhere near this many elements.
const MAX_LENGTH: i128 = 1 << 62;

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

impl Body<'_> {
    pub(super) fn number_word(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        let first = *stmt.args.first()?;
        let ty = self.ty(first);
        let is_enum = ty.adt_id().is_some_and(|id| self.plan.program[id].kind == AdtKind::Enum);
        let converts = word.converts_number();
        Some(match (ty, word) {
            _ if converts
                && (ty.is_number() || is_enum && !self.has_impl(StdTrait::Convertible, ty)) =>
            {
                let (value, target) = (self.read(first), self.ty(stmt.results[0]));
                let (value, ty) =
                    if is_enum { (value.cast(quote::quote!(i64)), &Ty::I64) } else { (value, ty) };
                if ty == target { value } else { value.cast(self.scope.ty(target)) }
            }
            (Ty::Int(int), _) => self.integer_word(word, *int, stmt)?,
            (Ty::Float(_), _) => self.float_word(word, stmt)?,
            (Ty::Bool, Truthy) => self.read(first),
            (Ty::Bool, Not) => self.read(first).unary(Unary::Not),
            (Ty::Bool, And) => self.infix(Binary::And, Operands::Plain, stmt),
            (Ty::Bool, Or) => self.infix(Binary::Or, Operands::Plain, stmt),
            (Ty::Char | Ty::Str, Lt | Le | Gt | Ge) => {
                self.infix(operator(word)?, Operands::Plain, stmt)
            }
            _ => return None,
        })
    }

    fn infix(&mut self, operator: Binary, operands: Operands, stmt: &Stmt) -> Expr {
        self.read(stmt.args[0]).binary(operator, operands, self.read(stmt.args[1]))
    }

    fn own_method(&mut self, name: &str, stmt: &Stmt) -> Expr {
        let mut args = self.operands(stmt);
        args[1..].iter_mut().for_each(|arg| arg.known = true);
        self.method(Owner::Type(self.ty(stmt.args[0])), name, args)
    }

    fn is_not_zero(&mut self, var: Var, zero: Literal, operands: Operands) -> Expr {
        let zero = self.literal(zero, self.ty(var));
        self.read(var).binary(Binary::Ne, operands, zero)
    }

    fn integer_word(&mut self, word: Word, int: IntTy, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        if let Some(test) = self.index_test(word, stmt) {
            return Some(test);
        }
        let literal = stmt.args.get(1).and_then(|&arg| self.integer(arg));
        Some(match word {
            Add => self.own_method("wrapping_add", stmt),
            Sub => self.own_method("wrapping_sub", stmt),
            Mul => self.own_method("wrapping_mul", stmt),
            Neg => self.own_method("wrapping_neg", stmt),
            Abs if int.is_signed() => self.own_method("wrapping_abs", stmt),
            Abs | Floor | Ceil | Round => self.read(stmt.args[0]),
            Bitnot => self.read(stmt.args[0]).unary(Unary::Not),
            Truthy => self.is_not_zero(stmt.args[0], Literal::Int(0), integers(int)),
            // Rust's operators panic where SL's wrap around or report an error.
            Div | Rem if matches!(literal, None | Some(0 | -1)) => return None,
            Shl | Shr if !(0..int.bits().into()).contains(&literal?) => return None,
            _ => self.infix(operator(word)?, integers(int), stmt),
        })
    }

    fn float_word(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        Some(match word {
            Neg => self.read(stmt.args[0]).unary(Unary::Neg),
            Pow => self.own_method("powf", stmt),
            Log => self.own_method("log10", stmt),
            Logb => return None,
            Abs | Floor | Ceil | Round => self.own_method(word.name(), stmt),
            _ if word.gives_float() => self.own_method(word.name(), stmt),
            Truthy => self.is_not_zero(stmt.args[0], Literal::Float(0.0), Operands::Floats),
            _ => self.infix(operator(word)?, Operands::Floats, stmt),
        })
    }

    pub(super) fn integer(&self, var: Var) -> Option<i128> {
        match self.function.var(var).literal {
            Some(Literal::Int(value)) => Some(value),
            _ => None,
        }
    }

    /// An iterator over the integers from `start` up to and including `end`.
    pub(super) fn range(&mut self, start: Var, end: Var) -> Expr {
        let (first, last) =
            (self.read(start), Expr { known: self.homes[end].is_none(), ..self.read(end) });
        let first = Expr { known: self.homes[end].is_some(), ..first };
        let Ty::Int(int) = *self.ty(end) else { return self.runtime("range", [first, last]) };
        if self.bounds(end, 4).is_none_or(|(_, highest)| highest >= *int.range().end()) {
            return self.runtime("range", [first, last]);
        }
        let plain = self.integer(end).filter(|_| self.function.var(end).constant.is_none());
        let number = self.literal(Literal::Int(plain.unwrap_or(0) + 1), self.ty(end));
        let after = if plain.is_some() {
            number
        } else {
            Expr { known: false, ..last }.binary(Binary::Add, integers(int), number)
        };
        Expr { known: false, ..first }.binary(Binary::Until, integers(int), after)
    }

    /// A user's own `length` can give any number, a negative one too.
    pub(super) fn is_built_in_length(&self, stmt: &Stmt) -> bool {
        matches!(stmt.op, Op::Word(Word::Length))
            && !self.has_impl(StdTrait::Sized, self.ty(stmt.args[0]))
    }

    /// The lowest and the highest value that an integer can have, as far as `depth` steps show.
    fn bounds(&self, var: Var, depth: usize) -> Option<(i128, i128)> {
        if let Some(value) = self.integer(var) {
            return Some((value, value));
        }
        let (stmt, Ty::Int(int)) = (self.definitions[var]?, self.ty(var)) else { return None };
        let whole = (*int.range().start(), *int.range().end());
        let operand = |index: usize| self.bounds(stmt.args[index], depth.checked_sub(1)?);
        let divisor = || self.integer(stmt.args[1]).filter(|it| *it > 1);
        let (low, high) = match stmt.op {
            _ if self.is_built_in_length(stmt) => (0, MAX_LENGTH),
            Op::Word(Word::Add) => {
                operand(0).zip(operand(1)).map(|(a, b)| (a.0 + b.0, a.1 + b.1))?
            }
            Op::Word(Word::Sub) => {
                operand(0).zip(operand(1)).map(|(a, b)| (a.0 - b.1, a.1 - b.0))?
            }
            Op::Word(Word::Div) => {
                operand(0).or(Some(whole)).zip(divisor()).map(|(a, by)| (a.0 / by, a.1 / by))?
            }
            Op::Word(Word::Rem) => divisor().map(|by| (whole.0.max(1 - by), by - 1))?,
            Op::Loop(ref inner) if inner.item == Some(var) && inner.source == Source::Range => {
                (operand(0).map_or(whole.0, |it| it.0), operand(1)?.1)
            }
            _ => return None,
        };
        (whole.0 <= low && high <= whole.1).then_some((low, high))
    }
}
