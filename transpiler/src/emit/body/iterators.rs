//! Stages and the other words that go through an array, as iterator chains.

use super::{Body, naming, numbers, words};
use crate::emit::calls::reference;
use crate::emit::rust::{Access, Binary, Block, Expr, Holds, Kind, Operands, Pattern, Unary};
use crate::emit::scope::Owner;
use crate::plan::Mode;
use quote::quote;
use sl_frontend::ir::{Exit, Literal, Stage, StageKind, Stmt, Ty, Var};
use sl_frontend::words::Word;

/// Something to iterate over.
pub(super) struct Items {
    pub iterable: Expr,
    /// If it is no iterator yet, the method that gives one.
    opener: Option<(Owner<'static>, &'static str)>,
    gives_refs: bool,
}

impl Items {
    fn of_values(iterable: Expr) -> Items {
        Items { iterable, opener: None, gives_refs: false }
    }
}

/// The elements of an array or a string, left where they are.
fn items(cx: &mut Body, source: Var) -> Items {
    if let Mode::Lazy { gives_refs } = cx.mode(source) {
        return Items { iterable: cx.own(source, true), opener: None, gives_refs };
    }
    let iterable = reference(cx.lend(source));
    match cx.ty(source) {
        Ty::Str => Items::of_values(cx.scope.method(Owner::Text, "chars", [iterable])),
        _ => Items { iterable, opener: Some((Owner::Slice, "iter")), gives_refs: true },
    }
}

/// The elements in the form that `item` needs.
pub fn items_for(cx: &mut Body, item: Var, source: Var, moves: bool) -> Items {
    if cx.mode(item) != Mode::Owned || cx.facts.is_lazy(source) {
        return items(cx, source);
    }
    let opener = Some((Owner::IntoIterator, "into_iter"));
    Items { iterable: cx.own(source, moves), opener, gives_refs: false }
}

pub fn iterator(cx: &Body, items: Items) -> Expr {
    match items.opener {
        Some((owner, name)) => cx.scope.method(owner, name, [items.iterable]),
        None => items.iterable,
    }
}

/// An iterator over the elements themselves.
fn by_value(cx: &Body, items: Items, element: &Ty) -> Expr {
    let name = if cx.facts.plan.is_copy(cx.facts.function, element) { "copied" } else { "cloned" };
    let gives_refs = items.gives_refs;
    let iterator = iterator(cx, items);
    if gives_refs { cx.scope.method(Owner::Iterator, name, [iterator]) } else { iterator }
}

pub fn values(cx: &mut Body, source: Var) -> Expr {
    let items = items(cx, source);
    by_value(cx, items, cx.ty(source).element().unwrap_or(&Ty::Char))
}

/// Whether a half of the pairs that a statement makes is a reference into the array that it comes from.
fn stays_in_array(cx: &Body, pairs: &Stmt, half: usize) -> bool {
    let Some(source) = (half + pairs.args.len()).checked_sub(2).map(|it| pairs.args[it]) else {
        return false;
    };
    cx.facts.opener(pairs.results[0]).is_some_and(|it| cx.mode(it.results[half]) == Mode::Ref)
        && cx.mode(source) != Mode::Lazy { gives_refs: false }
}

fn pair_half(cx: &mut Body, pairs: &Stmt, source: Var, half: usize) -> Expr {
    if !stays_in_array(cx, pairs, half) {
        return values(cx, source);
    }
    let items = items(cx, source);
    iterator(cx, items)
}

/// `slice` from an index to the end.
pub fn slice_from(cx: &mut Body, stmt: &Stmt) -> Expr {
    let items = items(cx, stmt.args[0]);
    let gives_refs = items.gives_refs;
    let args = [iterator(cx, items), cx.read(stmt.args[1]).known()];
    let iterable = cx.facts.failing(cx.scope.call_runtime("starting_at", args), stmt);
    finish(cx, stmt, Items { iterable, opener: None, gives_refs })
}

pub fn item_pattern(cx: &mut Body, item: Var, items: &Items, stmt: &Stmt) -> Pattern {
    if let Some((opener, pairs)) =
        cx.facts.opener(stmt.args[0]).zip(cx.facts.definitions[stmt.args[0]])
    {
        let half = |(half, &var): (usize, &Var)| match cx.new_home(var, None) {
            local if cx.mode(var) == Mode::Ref && !stays_in_array(cx, pairs, half) => {
                Pattern::BindRef(local)
            }
            local => Pattern::Bind(local),
        };
        return Pattern::tuple(opener.results.iter().enumerate().map(half).collect());
    }
    let binding = Pattern::Bind(cx.new_home(item, Some(stmt)));
    if items.gives_refs && cx.mode(item) == Mode::Copy {
        Pattern::Deref(binding.into())
    } else {
        binding
    }
}

/// The elements as the statement's result: still an iterator, or an array.
fn finish(cx: &Body, stmt: &Stmt, items: Items) -> Expr {
    let result = stmt.results[0];
    if cx.facts.is_lazy(result) {
        return iterator(cx, items);
    }
    let (array, values) =
        (cx.scope.owner(Owner::Array), by_value(cx, items, &cx.ty(result).args()[0]));
    let types = quote!(#array<_>);
    cx.scope.generic_method(Owner::Iterator, "collect", Some(types), [values])
}

pub fn iterating_word(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    use Word::*;
    let first = *stmt.args.first()?;
    let is_fused = stmt.args.iter().chain(&stmt.results).any(|&var| cx.facts.is_lazy(var));
    let values = match word {
        Length if is_fused => {
            let items = cx.own(first, true);
            return Some(cx.scope.method(Owner::Iterator, "count", [items]).cast(quote!(i64)));
        }
        Join if is_fused => {
            let args = [values(cx, first), cx.text(stmt.args[1])];
            return Some(cx.scope.call_runtime("join_each", args));
        }
        Reverse if is_fused => {
            let items = values(cx, first);
            cx.scope.method(Owner::Iterator, "rev", [items])
        }
        Range if is_fused => numbers::range(cx, stmt),
        Zip if is_fused => {
            let sides = [0, 1].map(|half| pair_half(cx, stmt, stmt.args[half], half));
            cx.scope.method(Owner::Iterator, "zip", sides)
        }
        Enumerate if is_fused => {
            let zero = cx.literal(Literal::Int(0), &Ty::I64);
            let indexes = zero.binary(Binary::Until, Operands::Other, Expr::atom(quote!()));
            let sides = [indexes, pair_half(cx, stmt, first, 1)];
            cx.scope.method(Owner::Iterator, "zip", sides)
        }
        Take | Skip if is_fused => {
            let items = items(cx, first);
            let (gives_refs, count) = (items.gives_refs, count(cx, word, stmt));
            let iterable =
                cx.scope.method(Owner::Iterator, word.name(), [iterator(cx, items), count]);
            return Some(finish(cx, stmt, Items { iterable, opener: None, gives_refs }));
        }
        Chars => values(cx, first),
        _ if word.operation().gives_iterator() => words::runtime_call(cx, word, stmt),
        Split if *cx.ty(first) == Ty::Str => {
            let text = reference(cx.lend(first));
            let separator = cx.facts.text_literal(stmt.args[1]).map(Expr::atom);
            let separator = separator.unwrap_or_else(|| reference(cx.lend(stmt.args[1])));
            if let Some(count) = cx.facts.pieces_needed(stmt.results[0]).filter(|_| !is_fused) {
                let count = proc_macro2::Literal::usize_unsuffixed(count);
                return Some(Expr::call(quote!(rt::first_pieces::<#count>), [text, separator]));
            }
            cx.scope.call_runtime("pieces", [text, separator])
        }
        _ => return None,
    };
    Some(finish(cx, stmt, Items::of_values(values)))
}

/// The top operand of `take` or `skip`, as a `usize`.
fn count(cx: &mut Body, word: Word, stmt: &Stmt) -> Expr {
    if let Some(count) =
        cx.facts.integer(stmt.args[1]).and_then(|it| u16::try_from(it).ok()).filter(|it| *it > 1)
    {
        return Expr::atom(proc_macro2::Literal::u16_unsuffixed(count));
    }
    let args = [Expr::atom(word.name()), cx.read(stmt.args[1]).known()];
    cx.facts.failing(cx.scope.call_runtime("count", args), stmt)
}

pub fn stage<'a>(cx: &mut Body<'a>, stage: &'a Stage, stmt: &Stmt) {
    if stage.is_parallel {
        return parallel_map(cx, stage, stmt);
    }
    if let Some(index) = reusable_operand(cx, stage, stmt) {
        return map_in_place(cx, stage, stmt, index);
    }
    if stage.kind == StageKind::Filter {
        let items = filter(cx, stage, stmt);
        return cx.give(stmt, finish(cx, stmt, items));
    }
    let moves = cx.storage.operand_moves(stmt, |index| cx.mode(stage.items[index]) == Mode::Owned);
    let sources =
        (0..stmt.args.len()).map(|it| items_for(cx, stage.items[it], stmt.args[it], moves[it]));
    let sources: Vec<Items> = sources.collect();
    let first_inner = cx.storage.locals.next();
    let patterns =
        stage.items.iter().zip(&sources).map(|(&item, of)| item_pattern(cx, item, of, stmt));
    let patterns = patterns.collect();
    let (mut iterator, pattern) = zipped(cx, sources, patterns);
    let closure = closure(cx, stage, stmt, pattern, first_inner);
    let value = if stage.kind == StageKind::Map {
        finish(
            cx,
            stmt,
            Items::of_values(cx.scope.method(Owner::Iterator, "map", [iterator, closure])),
        )
    } else {
        if let Some(local) = iterator.as_local() {
            iterator = Expr::local(local, Access::Change);
        }
        let name = if stage.kind == StageKind::Any { "any" } else { "all" };
        cx.scope.method(Owner::Iterator, name, [iterator.unary(Unary::RefMut), closure])
    };
    cx.give(stmt, value);
}

fn parallel_map<'a>(cx: &mut Body<'a>, stage: &'a Stage, stmt: &Stmt) {
    let (items, first_inner) = (items(cx, stmt.args[0]), cx.storage.locals.next());
    let pattern = item_pattern(cx, stage.items[0], &items, stmt);
    let may_loop = Expr::atom(cx.facts.plan.may_loop(cx.facts.id, &stage.body));
    let args = [items.iterable, may_loop, closure(cx, stage, stmt, pattern, first_inner)];
    cx.give(stmt, Expr { coerces: true, ..cx.scope.call_runtime("par_map", args) });
}

fn filter<'a>(cx: &mut Body<'a>, stage: &'a Stage, stmt: &Stmt) -> Items {
    let (item, source) = (stage.items[0], stmt.args[0]);
    let mut items = items(cx, source);
    if cx.mode(item) == Mode::Copy {
        items = Items::of_values(by_value(cx, items, cx.ty(item)));
    }
    let (first_inner, gives_refs) = (cx.storage.locals.next(), items.gives_refs);
    // The closure gets a reference to what the iterator gives.
    let binding = Pattern::Bind(cx.new_home(item, Some(stmt)));
    let pattern = if gives_refs || cx.mode(item) == Mode::Copy {
        Pattern::Deref(binding.into())
    } else {
        binding
    };
    let args = [iterator(cx, items), closure(cx, stage, stmt, pattern, first_inner)];
    Items { iterable: cx.scope.method(Owner::Iterator, "filter", args), opener: None, gives_refs }
}

fn zipped(cx: &Body, sources: Vec<Items>, patterns: Vec<Pattern>) -> (Expr, Pattern) {
    let mut pairs = sources.into_iter().zip(patterns);
    let Some((first, pattern)) = pairs.next() else { unreachable!("a stage has an operand") };
    pairs.fold((iterator(cx, first), pattern), |(all, bound), (next, pattern)| {
        (
            cx.scope.method(Owner::Iterator, "zip", [all, next.iterable]),
            Pattern::tuple(vec![bound, pattern]),
        )
    })
}

fn closure<'a>(
    cx: &mut Body<'a>,
    stage: &'a Stage,
    stmt: &Stmt,
    pattern: Pattern,
    first: crate::emit::rust::Local,
) -> Expr {
    let outer = cx.storage.capture_below(Some(first));
    let body = super::valued_block(cx, &stage.body, &stage.items).binding(pattern);
    cx.storage.capture_below(outer);
    let result = cx.ty(stmt.results[0]).element().filter(|_| stage.kind == StageKind::Map);
    let result =
        matches!(stage.body.exit, Exit::Never).then(|| cx.scope.ty(result.unwrap_or(&Ty::Bool)));
    Expr::new(Kind::Closure(result), []).with_blocks([body])
}

/// An operand of a `Map` stage whose buffer can hold the result.
fn reusable_operand(cx: &Body, stage: &Stage, stmt: &Stmt) -> Option<usize> {
    let result = stmt.results[0];
    let is_plain = stage.kind == StageKind::Map
        && !cx.facts.is_lazy(result)
        && matches!(stage.body.exit, Exit::Yield(_));
    (0..stmt.args.len()).filter(|_| is_plain).find(|&index| {
        let (source, item) = (stmt.args[index], stage.items[index]);
        cx.ty(source) == cx.ty(result)
            && (cx.mode(source), cx.mode(item)) == (Mode::Owned, Mode::Copy)
            && cx.storage.operand_moves(stmt, |other| other == index)[index]
    })
}

fn map_in_place<'a>(cx: &mut Body<'a>, stage: &'a Stage, stmt: &Stmt, reused: usize) {
    let array = cx.inherit(stmt.results[0], stmt.args[reused], true);
    let slots = cx.storage.elements_of(array);
    let slot =
        cx.storage.locals.add(naming::name_for(cx, stage.items[reused], Some(stmt)), Holds::Slice);
    cx.storage.house(stage.items[reused], slot);
    let mut sources =
        vec![Items { iterable: slots, opener: Some((Owner::Slice, "iter_mut")), gives_refs: true }];
    let mut patterns = vec![Pattern::Bind(slot)];
    for index in (0..stmt.args.len()).filter(|&index| index != reused) {
        let items = items_for(cx, stage.items[index], stmt.args[index], false);
        patterns.push(item_pattern(cx, stage.items[index], &items, stmt));
        sources.push(items);
    }
    // A `for` would move a slice that is in a local.
    if sources.len() == 1 && cx.storage.locals[array].holds != Holds::Slice {
        sources[0].opener = None;
    }
    let (iterator, pattern) = zipped(cx, sources, patterns);
    let mut body: Block = super::valued_block(cx, &stage.body, &stage.items).binding(pattern);
    let place = Expr::local(slot, Access::Change).unary(Unary::Deref);
    body.stmts.extend(body.tail.take().map(|value| Expr::assign(place, value)));
    cx.out.push(Expr::new(Kind::For, [iterator]).with_blocks([body]).acting(cx.facts.acts(stmt)));
}
