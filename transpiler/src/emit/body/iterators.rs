//! Stages and the other words that go through an array, as iterator chains.

use super::Body;
use super::values::reference;
use crate::emit::rust::{Access, Binary, Block, Expr, Holds, Kind, Operands, Pattern, Unary};
use crate::emit::scope::Owner;
use crate::passes::Mode;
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

impl<'a> Body<'a> {
    pub(super) fn is_lazy(&self, var: Var) -> bool {
        matches!(self.mode(var), Mode::Lazy { .. })
    }

    /// The elements of an array or a string, left where they are.
    fn items(&mut self, source: Var) -> Items {
        if let Mode::Lazy { gives_refs } = self.mode(source) {
            return Items { iterable: self.own(source, true), opener: None, gives_refs };
        }
        let iterable = reference(self.lend(source));
        match self.ty(source) {
            Ty::Str => Items::of_values(self.method(Owner::Text, "chars", [iterable])),
            _ => Items { iterable, opener: Some((Owner::Slice, "iter")), gives_refs: true },
        }
    }

    /// The elements in the form that `item` needs.
    pub(super) fn items_for(&mut self, item: Var, source: Var, moves: bool) -> Items {
        if self.mode(item) != Mode::Owned || self.is_lazy(source) {
            return self.items(source);
        }
        let opener = Some((Owner::IntoIterator, "into_iter"));
        Items { iterable: self.own(source, moves), opener, gives_refs: false }
    }

    pub(super) fn iterator(&self, items: Items) -> Expr {
        match items.opener {
            Some((owner, name)) => self.method(owner, name, [items.iterable]),
            None => items.iterable,
        }
    }

    /// An iterator over the elements themselves.
    fn by_value(&self, items: Items, element: &Ty) -> Expr {
        let name = if self.plan.is_copy(self.function, element) { "copied" } else { "cloned" };
        let gives_refs = items.gives_refs;
        let iterator = self.iterator(items);
        if gives_refs { self.method(Owner::Iterator, name, [iterator]) } else { iterator }
    }

    fn values(&mut self, source: Var) -> Expr {
        let items = self.items(source);
        self.by_value(items, self.ty(source).element().unwrap_or(&Ty::Char))
    }

    pub(super) fn item_pattern(&mut self, item: Var, items: &Items, stmt: &Stmt) -> Pattern {
        let binding = Pattern::Bind(self.new_home(item, Some(stmt)));
        if items.gives_refs && self.mode(item) == Mode::Copy {
            Pattern::Deref(binding.into())
        } else {
            binding
        }
    }

    /// The elements as the statement's result: still an iterator, or an array.
    fn finish(&self, stmt: &Stmt, items: Items) -> Expr {
        let result = stmt.results[0];
        if self.is_lazy(result) {
            return self.iterator(items);
        }
        let (array, values) =
            (self.scope.owner(Owner::Array), self.by_value(items, &self.ty(result).args()[0]));
        let types = quote!(#array<_>);
        self.generic_method(Owner::Iterator, "collect", Some(types), [values])
    }

    pub(super) fn iterating_word(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        let first = *stmt.args.first()?;
        let is_fused = stmt.args.iter().chain(&stmt.results).any(|&var| self.is_lazy(var));
        let values = match word {
            Sum | Mean => {
                let values = self.values(first);
                return Some(self.runtime(word.name(), [values, self.position(stmt)]));
            }
            Length if is_fused => {
                let items = self.own(first, true);
                return Some(self.method(Owner::Iterator, "count", [items]).cast(quote!(i64)));
            }
            Join if is_fused => {
                let args = [self.values(first), self.text(stmt.args[1])];
                return Some(self.runtime("join_each", args));
            }
            Reverse if is_fused => {
                let items = self.values(first);
                self.method(Owner::Iterator, "rev", [items])
            }
            Range if is_fused => self.range(first, stmt.args[1]),
            Zip if is_fused => {
                let sides = [self.values(first), self.values(stmt.args[1])];
                self.method(Owner::Iterator, "zip", sides)
            }
            Enumerate if is_fused => {
                let zero = self.literal(Literal::Int(0), &Ty::I64);
                let indexes = zero.binary(Binary::Until, Operands::Other, Expr::atom(quote!()));
                let sides = [indexes, self.values(first)];
                self.method(Owner::Iterator, "zip", sides)
            }
            Chars => self.values(first),
            Lines | Words => {
                let text = reference(self.lend(first));
                self.runtime(word.name(), [text])
            }
            Split if *self.ty(first) == Ty::Str => {
                let text = reference(self.lend(first));
                let separator = self.text_literal(stmt.args[1]).map(Expr::atom);
                let separator = separator.unwrap_or_else(|| reference(self.lend(stmt.args[1])));
                self.runtime("pieces", [text, separator])
            }
            _ => return None,
        };
        Some(self.finish(stmt, Items::of_values(values)))
    }

    pub(super) fn stage(&mut self, stage: &'a Stage, stmt: &Stmt) {
        if let Some(index) = self.reusable_operand(stage, stmt) {
            return self.map_in_place(stage, stmt, index);
        }
        if stage.kind == StageKind::Filter {
            let items = self.filter(stage, stmt);
            return self.give(stmt, self.finish(stmt, items));
        }
        let moves = self.operand_moves(stmt, |index| self.mode(stage.items[index]) == Mode::Owned);
        let sources = (0..stmt.args.len())
            .map(|it| self.items_for(stage.items[it], stmt.args[it], moves[it]));
        let sources: Vec<Items> = sources.collect();
        let first_inner = self.locals.next();
        let patterns =
            stage.items.iter().zip(&sources).map(|(&item, of)| self.item_pattern(item, of, stmt));
        let patterns = patterns.collect();
        let (mut iterator, pattern) = self.zipped(sources, patterns);
        let closure = self.closure(stage, stmt, pattern, first_inner);
        let value = if stage.kind == StageKind::Map {
            self.finish(
                stmt,
                Items::of_values(self.method(Owner::Iterator, "map", [iterator, closure])),
            )
        } else {
            if let Some(local) = iterator.as_local() {
                iterator = Expr::local(local, Access::Change);
            }
            let name = if stage.kind == StageKind::Any { "any" } else { "all" };
            self.method(Owner::Iterator, name, [iterator.unary(Unary::RefMut), closure])
        };
        self.give(stmt, value);
    }

    fn filter(&mut self, stage: &'a Stage, stmt: &Stmt) -> Items {
        let (item, source) = (stage.items[0], stmt.args[0]);
        let mut items = self.items(source);
        if self.mode(item) == Mode::Copy {
            items = Items::of_values(self.by_value(items, self.ty(item)));
        }
        let (first_inner, gives_refs) = (self.locals.next(), items.gives_refs);
        // The closure gets a reference to what the iterator gives.
        let binding = Pattern::Bind(self.new_home(item, Some(stmt)));
        let pattern = if gives_refs || self.mode(item) == Mode::Copy {
            Pattern::Deref(binding.into())
        } else {
            binding
        };
        let args = [self.iterator(items), self.closure(stage, stmt, pattern, first_inner)];
        Items { iterable: self.method(Owner::Iterator, "filter", args), opener: None, gives_refs }
    }

    fn zipped(&self, sources: Vec<Items>, patterns: Vec<Pattern>) -> (Expr, Pattern) {
        let mut pairs = sources.into_iter().zip(patterns);
        let Some((first, pattern)) = pairs.next() else { unreachable!("a stage has an operand") };
        pairs.fold((self.iterator(first), pattern), |(all, bound), (next, pattern)| {
            (
                self.method(Owner::Iterator, "zip", [all, next.iterable]),
                Pattern::tuple(vec![bound, pattern]),
            )
        })
    }

    fn closure(
        &mut self,
        stage: &'a Stage,
        stmt: &Stmt,
        pattern: Pattern,
        first: crate::emit::rust::Local,
    ) -> Expr {
        let outer = self.captured_below.replace(first);
        let body = self.valued_block(&stage.body, &stage.items).binding(pattern);
        self.captured_below = outer;
        let result = self.ty(stmt.results[0]).element().filter(|_| stage.kind == StageKind::Map);
        let result = matches!(stage.body.exit, Exit::Never)
            .then(|| self.scope.ty(result.unwrap_or(&Ty::Bool)));
        Expr::new(Kind::Closure(result), []).with_blocks([body])
    }

    /// An operand of a `Map` stage whose buffer can hold the result.
    fn reusable_operand(&self, stage: &Stage, stmt: &Stmt) -> Option<usize> {
        let result = stmt.results[0];
        let is_plain = stage.kind == StageKind::Map
            && !self.is_lazy(result)
            && matches!(stage.body.exit, Exit::Yield(_));
        (0..stmt.args.len()).filter(|_| is_plain).find(|&index| {
            let (source, item) = (stmt.args[index], stage.items[index]);
            self.ty(source) == self.ty(result)
                && (self.mode(source), self.mode(item)) == (Mode::Owned, Mode::Copy)
                && self.operand_moves(stmt, |other| other == index)[index]
        })
    }

    fn map_in_place(&mut self, stage: &'a Stage, stmt: &Stmt, reused: usize) {
        let array = self.inherit(stmt.results[0], stmt.args[reused], true);
        let slots = self.elements_of(array);
        let slot = self.locals.add(self.name_for(stage.items[reused], Some(stmt)), Holds::Slice);
        self.homes[stage.items[reused]] = Some(slot);
        let mut sources = vec![Items {
            iterable: slots,
            opener: Some((Owner::Slice, "iter_mut")),
            gives_refs: true,
        }];
        let mut patterns = vec![Pattern::Bind(slot)];
        for index in (0..stmt.args.len()).filter(|&index| index != reused) {
            let items = self.items_for(stage.items[index], stmt.args[index], false);
            patterns.push(self.item_pattern(stage.items[index], &items, stmt));
            sources.push(items);
        }
        // A `for` would move a slice that is in a local.
        if sources.len() == 1 && self.locals[array].holds != Holds::Slice {
            sources[0].opener = None;
        }
        let (iterator, pattern) = self.zipped(sources, patterns);
        let mut body: Block = self.valued_block(&stage.body, &stage.items).binding(pattern);
        let place = Expr::local(slot, Access::Change).unary(Unary::Deref);
        body.stmts.extend(body.tail.take().map(|value| Expr::assign(place, value)));
        self.out.push(Expr::new(Kind::For, [iterator]).with_blocks([body]).acting(self.acts(stmt)));
    }
}
