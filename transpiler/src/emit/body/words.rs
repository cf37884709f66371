//! The built-in words and the checker's own operations, as calls of the runtime.

use super::{Body, collections, iterators, numbers, places};
use crate::emit::calls::reference;
use crate::emit::dynamic;
use crate::emit::rust::{Binary, Expr, Kind, Operands, Sink, Unary};
use crate::emit::scope::Owner;
use crate::emit::spelling::ident;
use crate::plan::Mode;
use quote::quote;
use sl_frontend::ir::{AdtId, Intrinsic, Stmt, Ty};
use sl_frontend::words::{Can, Input, Operation, StdTrait, Word};

pub fn word(cx: &mut Body, word: Word, stmt: &Stmt) {
    if stmt.op.stores_element() {
        return places::store_element(cx, stmt);
    }
    if let Some(name) = collections::changing_method(cx.facts, word, stmt) {
        return collections::in_place(cx, stmt, name, word.operation().failing().is_some());
    }
    let value = numbers::number_word(cx, word, stmt)
        .or_else(|| iterators::iterating_word(cx, word, stmt))
        .or_else(|| collections::collection_word(cx, word, stmt))
        .or_else(|| truth(cx, word, stmt))
        .unwrap_or_else(|| runtime_call(cx, word, stmt));
    cx.give(stmt, value);
}

/// The call that the word table gives.
pub fn runtime_call(cx: &mut Body, word: Word, stmt: &Stmt) -> Expr {
    if let Word::Eq | Word::Ne = word {
        return equality(cx, word, stmt);
    }
    let operation = word.operation();
    let is_taken = |index| matches!(operation.input(index), Input::Value | Input::Changed);
    let moves = cx.storage.operand_moves(stmt, is_taken);
    let args = word_arguments(cx, operation, stmt, &moves, 0);
    let name = ident(operation.function);
    let result = stmt.results.first().map(|&var| cx.ty(var));
    let path = match (operation.owner, result) {
        ("rt", Some(ty)) if word == Word::Parse => Some(cx.scope.turbofish([ty])),
        ("rt", Some(ty)) if word == Word::TryParse => Some(cx.scope.turbofish(ty.args())),
        ("rt", _) => Some(quote!()),
        _ => None,
    };
    let call = match (path, result) {
        _ if operation.can(Can::Stop) => Expr::new(Kind::Stop(quote!(rt::#name)), args),
        (Some(types), _) => Expr::call(quote!(rt::#name #types), args),
        (None, Some(ty))
            if !matches!(operation.owner, "N" | "char" | "Option")
                && !operation.takes_first(Input::Ref) =>
        {
            let head = cx.scope.head(ty);
            Expr::call(quote!(#head::#name), args)
        }
        (None, _) => cx.scope.method(Owner::Type(cx.ty(stmt.args[0])), operation.function, args),
    };
    let acts = cx.facts.acts(stmt);
    if operation.failing().is_some() { Expr { acts, ..cx.facts.failing(call, stmt) } } else { call }
}

/// The operands from `first` on, as the runtime's function takes them.
pub fn word_arguments(
    cx: &mut Body,
    operation: &Operation,
    stmt: &Stmt,
    moves: &[bool],
    first: usize,
) -> Vec<Expr> {
    let argument = |index: usize| {
        let (arg, ty) = (stmt.args[index], operation.inputs[index]);
        let value = match operation.input(index) {
            Input::Text => return cx.text(arg),
            Input::Items => return iterators::values(cx, arg),
            Input::Ref if operation.gives_iterator() => reference(cx.lend(arg)),
            Input::Ref => cx.borrow(arg),
            Input::Value | Input::Changed => cx.own(arg, moves[index]),
        };
        // The first operand shows what the type parameters are, unless a later array has its own.
        if ty == "i64" || index > 0 && ty != "&Array" { value.known() } else { value }
    };
    (first..stmt.args.len()).map(argument).collect()
}

fn equality(cx: &mut Body, word: Word, stmt: &Stmt) -> Expr {
    let (a, b) = (stmt.args[0], stmt.args[1]);
    if let Some(&other) = [(a, b), (b, a)]
        .iter()
        .find_map(|(it, other)| cx.facts.text_literal(*it)?.is_empty().then_some(other))
    {
        let other = cx.borrow(other);
        let is_empty = cx.scope.method(Owner::Text, "is_empty", [other]);
        return if word == Word::Eq { is_empty } else { is_empty.unary(Unary::Not) };
    }

    let operands =
        if cx.ty(a).mentions(&Ty::may_be_users) { Operands::Other } else { Operands::Plain };
    let [a, b] =
        [a, b].map(|side| cx.facts.text_literal(side).map_or_else(|| cx.read(side), Expr::atom));
    a.binary(if word == Word::Eq { Binary::Eq } else { Binary::Ne }, operands, b)
}

fn truth(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    let (ty, holds) = (cx.ty(*stmt.args.first()?), word == Word::Truthy);
    if !matches!(word, Word::Truthy | Word::Not) || cx.facts.has_impl(StdTrait::Logical, ty) {
        return None;
    }
    let name = match ty.adt_id() {
        Some(AdtId::OPTION) => ["is_none", "is_some"][usize::from(holds)],
        Some(AdtId::RESULT) => ["is_err", "is_ok"][usize::from(holds)],
        _ => return (!ty.is_number()).then(|| Expr::atom(holds)),
    };
    let value = cx.borrow(stmt.args[0]);
    Some(cx.scope.method(Owner::Type(ty), name, [value]))
}

pub fn intrinsic(cx: &mut Body, intrinsic: Intrinsic, stmt: &Stmt) {
    use Intrinsic::*;
    let args = &stmt.args;
    let value = match intrinsic {
        OpenPop => return collections::in_place(cx, stmt, "open_pop", true),
        OpenRoll => return collections::in_place(cx, stmt, "open_roll", true),
        TakeAt => return collections::in_place(cx, stmt, "take", true),
        TakeEntry => return collections::in_place(cx, stmt, "take", false),
        RestoreAt => return places::restore_element(cx, stmt),
        RestoreEntry => return collections::in_place(cx, stmt, "restore", false),
        Exchange => return collections::in_place(cx, stmt, "exchange", false),
        Reserve => return collections::in_place(cx, stmt, "reserve", false),
        SliceFrom => iterators::slice_from(cx, stmt),
        Row if cx.mode(stmt.results[0]) == Mode::Ref => {
            let values = [reference(cx.lend(args[0])), cx.read(args[1]).known()];
            cx.scope.call_runtime("row", values)
        }
        AtOr | Row => {
            let otherwise = if intrinsic == Row {
                cx.empty(cx.ty(stmt.results[0]))
            } else {
                cx.operands(stmt).remove(2)
            };
            let values = [cx.borrow(args[0]), cx.read(args[1]).known(), otherwise.known()];
            cx.scope.call_runtime("item_or", values)
        }
        Format if is_constant_format(cx, stmt) => {
            let template = Expr::atom(stmt.sound_template(cx.facts.function));
            let value =
                |&arg| cx.facts.text_literal(arg).map_or_else(|| cx.borrow(arg), Expr::atom);
            let values = Vec::from_iter(args[1..].iter().map(value));
            Expr::new(Kind::Format(Sink::Text), [template].into_iter().chain(values))
        }
        TakeCell => {
            let values = [cx.borrow(args[0])];
            cx.facts.failing(cx.scope.method(Owner::Type(cx.ty(args[0])), "take", values), stmt)
        }
        RestoreCell => {
            let value = cx.operands(stmt).remove(0).known();
            let values = [cx.borrow(args[1]), value];
            cx.scope.method(Owner::Type(cx.ty(args[1])), "fill", values)
        }
        OpenPick => {
            let args = [cx.borrow(args[0]), cx.read(args[1]).known()];
            let place = cx
                .facts
                .failing(cx.scope.method(Owner::Array, "open_pick", args), stmt)
                .unary(Unary::Deref);
            cx.facts.part_value(stmt.results[0], place)
        }
        ToSize => match cx.ty(args[0]) {
            Ty::Int(int) if int.bits() < 64 => cx.read(args[0]).cast(quote!(i64)),
            _ => {
                let value = cx.read(args[0]);
                cx.scope.call_runtime("to_size", [value])
            }
        },
        Quote => {
            let value = cx.borrow(args[0]);
            cx.scope.call_runtime("quote", [value])
        }
        Format => {
            let template = cx.text(args[0]);
            let values: Vec<Expr> = args[1..]
                .iter()
                .map(|&arg| {
                    cx.facts
                        .text_literal(arg)
                        .map_or_else(|| cx.borrow(arg), |it| Expr::atom(it).unary(Unary::Ref))
                })
                .collect();
            let values = Expr::new(Kind::Array, values).unary(Unary::Ref);
            cx.facts.failing(cx.scope.call_runtime("format", [template, values]), stmt)
        }
        IsFormOf => {
            let types = cx.scope.turbofish(args.iter().map(|&it| &cx.ty(it).args()[0]));
            Expr::call(quote!(rt::is_form_of #types), [])
        }
        FromForm => {
            let types = cx.scope.turbofish([cx.ty(args[0]), cx.ty(stmt.results[0])]);
            Expr::call(quote!(rt::from_form #types), [cx.borrow(args[0]).known()])
        }
        ToForm => {
            let types = cx.scope.turbofish([cx.ty(stmt.results[0]), cx.ty(args[0])]);
            Expr::call(quote!(rt::to_form #types), [cx.operands(stmt).remove(0).known()])
        }
        Erase => {
            let (ty, closure) = (cx.scope.ty(cx.ty(args[0])), cx.operands(stmt));
            Expr::call(quote!(<#ty>::new), [Expr::call(quote!(::std::rc::Rc::new), closure)])
        }
        SortsBefore => {
            let values = [cx.borrow(args[0]), cx.borrow(args[1])];
            cx.scope.call_runtime("sorts_before", values)
        }
        SameLength | CheckIndex | CallerDepth | EnterCall | LeaveCall | TestPart | SetupDone => {
            let name = crate::emit::spelling::snake_case(&format!("{intrinsic:?}"), "");
            let args = cx.operands(stmt).into_iter().map(Expr::known);
            let call = cx.scope.call_runtime(&name, args);
            if matches!(intrinsic, SameLength | CheckIndex) {
                cx.facts.failing(call, stmt)
            } else {
                call
            }
        }
        Snapshot => cx.own(args[0], false),
        Pack | Cast | Dynamic(_) | Eval(_) => {
            let operands = cx.operands(stmt);
            dynamic::operation(cx.scope, cx.facts.function, intrinsic, stmt, operands)
        }
    };
    cx.give(stmt, value);
}

/// Whether rustc can take the template apart. The values may then be written as soon as each is worked out.
fn is_constant_format(cx: &Body, stmt: &Stmt) -> bool {
    stmt.sound_template(cx.facts.function).is_some_and(|it| it.len() < 5000 && stmt.args.len() < 64)
        && !cx.facts.acts(stmt)
}
