//! The words on arrays, strings, maps and pointers.

use super::facts::Facts;
use super::{Body, words};
use crate::emit::calls::reference;
use crate::emit::rust::{Access, Block, Expr, Holds, Kind, Local, Pattern};
use crate::emit::scope::Owner;
use quote::quote;
use sl_frontend::ir::{FunctionKind, Head, Op, Stmt, Ty, Usage, operand_use};
use sl_frontend::words::{Input, Operation, Word};

fn is_built_in(ty: &Ty) -> bool {
    matches!(ty, Ty::Str | Ty::App(Head::Array | Head::Map | Head::Set | Head::Ptr, _))
}

/// The method with which the word changes its first operand, if it does.
pub fn changing_method(facts: &Facts, word: Word, stmt: &Stmt) -> Option<&'static str> {
    let first = *stmt.args.first().filter(|_| stmt.op.takes_first(Input::Changed))?;
    Some(match word {
        _ if facts.is_lazy(first) || !is_built_in(facts.ty(first)) => return None,
        Word::Concat if *facts.ty(stmt.args[1]) == Ty::Char => "push",
        Word::Concat => "append",
        Word::Next => "pop_first",
        _ => word.operation().function,
    })
}

/// A method that makes the first operand into the first result, and returns the others.
pub fn in_place(cx: &mut Body, stmt: &Stmt, name: &str, may_fail: bool) {
    let function = cx.facts.function;
    let is_read = |index| operand_use(function, stmt, index) == Usage::Read && name != "push";
    let moves = cx.storage.operand_moves(stmt, |index| !is_read(index));
    let (ty, local) = (cx.ty(stmt.args[0]), cx.inherit(stmt.results[0], stmt.args[0], moves[0]));
    let operation = if let Op::Word(word) = stmt.op { Some(word.operation()) } else { None };
    let takes_slice = operation.is_some_and(Operation::takes_slice);
    let mut args =
        vec![if takes_slice { cx.storage.elements_of(local) } else { cx.storage.changing(local) }];
    for (index, &arg) in stmt.args.iter().enumerate().skip(1) {
        args.push(match (is_read(index), &stmt.op) {
            (true, Op::Word(Word::Concat)) => cx.text(arg),
            (true, Op::Word(word)) if word.operation().inputs[index] == "&Array" => cx.borrow(arg),
            (true, _) => cx.borrow(arg).known(),
            (false, _) => cx.own(arg, moves[index]).known(),
        });
    }
    let call = match cx.storage.locals[local].holds {
        Holds::Slice => cx.scope.call_runtime(name, args),
        _ if operation.is_some_and(|it| it.owner == "rt" && it.function == name) => {
            cx.scope.call_runtime(name, args)
        }
        _ => cx.scope.method(Owner::Type(ty), name, args),
    };
    let call = if may_fail { cx.facts.failing(call, stmt) } else { call };
    cx.define(&stmt.results[1..], call.acting(cx.facts.acts(stmt)), Some(stmt));
}

/// The words for which Rust has a better way than the call in the table.
pub fn collection_word(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    use Word::*;
    match word {
        HashMap | HashSet => return Some(cx.empty(cx.ty(stmt.results[0]))),
        // A Rust caller's type may borrow.
        Alloc if cx.ty(stmt.results[0]).is_generic() => {
            let head = cx.scope.head(cx.ty(stmt.results[0]));
            return Some(Expr::call(quote!(#head::new), cx.operands(stmt)));
        }
        Store => {
            let value = cx.operands(stmt).remove(0).known();
            let args = [cx.borrow(stmt.args[1]), value];
            return Some(
                cx.facts.failing(
                    cx.scope.method(Owner::Type(cx.ty(stmt.args[1])), "store", args),
                    stmt,
                ),
            );
        }
        _ => {}
    }
    let first = stmt.args.first().copied().filter(|&arg| is_built_in(cx.ty(arg)))?;
    let ty = cx.ty(first);
    let (owner, name) = match word {
        At if *ty != Ty::Str => return Some(element(cx, stmt)),
        Length if cx.storage.is_slice(first) => {
            let slots = cx.borrow(first);
            return Some(cx.scope.method(Owner::Slice, "len", [slots]).cast(quote!(i64)));
        }
        Contains | StartsWith | EndsWith if *ty == Ty::Str => return text_search(cx, word, stmt),
        Shape => return Some(shape(cx, stmt)),
        Contains if ty.element().is_some() => (Owner::Slice, "contains"),
        Substr => (Owner::Type(ty), "slice"),
        At | Slice | Length => (Owner::Type(ty), word.name()),
        _ => return None,
    };
    let args = words::word_arguments(cx, word.operation(), stmt, &[false; 3], 0);
    let call = cx.scope.method(owner, name, args);
    Some(if word.operation().failing().is_some() { cx.facts.failing(call, stmt) } else { call })
}

fn element(cx: &mut Body, stmt: &Stmt) -> Expr {
    let operands = [reference(cx.lend(stmt.args[0])), cx.read(stmt.args[1])];
    let place = cx.facts.failing(Expr::new(Kind::Index(cx.scope.standard("At")), operands), stmt);
    cx.facts.part_value(stmt.results[0], place)
}

fn text_search(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    // In an `impl` of the runtime's trait, its methods would hide those of `str`.
    if word != Word::Contains && matches!(cx.facts.function.kind, FunctionKind::Method { .. }) {
        return None;
    }
    let (text, mut piece) = (cx.borrow(stmt.args[0]), cx.text(stmt.args[1]));
    if cx.facts.text_literal(stmt.args[1]).is_none() {
        piece = cx.scope.method(Owner::Str, "as_str", [piece]);
    }
    Some(cx.scope.method(Owner::Text, word.name(), [text, piece]))
}

fn shape(cx: &mut Body, stmt: &Stmt) -> Expr {
    let levels = cx.ty(stmt.args[0]).levels();
    let (array, shape) = (
        cx.borrow(stmt.args[0]),
        cx.storage.locals.add(super::naming::only("shape"), Holds::Slice),
    );
    let walk = show_shape(cx, shape, array, 0, levels).binding(Pattern::Bind(shape));
    let walk = Expr::new(Kind::Closure(None), []).with_blocks([walk]);
    let levels = Expr::atom(proc_macro2::Literal::usize_unsuffixed(levels));
    cx.facts.failing(cx.scope.call_runtime("shape", [levels, walk]), stmt)
}

fn show_shape(cx: &mut Body, shape: Local, array: Expr, level: usize, levels: usize) -> Block {
    let length = cx.scope.method(Owner::Slice, "len", [array.clone()]);
    let number = Expr::atom(proc_macro2::Literal::usize_unsuffixed(level));
    let mut stmts = vec![cx.scope.method(
        Owner::Runtime("Shape"),
        "see",
        [cx.storage.changing(shape), number, length],
    )];
    if level + 1 < levels {
        let row = cx.storage.locals.add(super::naming::only("row"), Holds::Ref);
        let body = show_shape(cx, shape, Expr::local(row, Access::Read), level + 1, levels);
        stmts.push(Expr::new(Kind::For, [array]).with_blocks([body.binding(Pattern::Bind(row))]));
    }
    Block { stmts, ..Block::default() }
}
