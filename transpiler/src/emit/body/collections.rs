//! The words on arrays, strings, maps and pointers.

use super::Body;
use super::values::reference;
use crate::emit::rust::{Access, Block, Expr, Holds, Kind, Local, Pattern, Unary};
use crate::emit::scope::Owner;
use crate::passes::Mode;
use crate::passes::operands::{Usage, operand_use};
use quote::quote;
use sl_frontend::ir::{FunctionKind, Head, Op, Stmt, Ty, Var};
use sl_frontend::words::Word;

fn is_built_in(ty: &Ty) -> bool {
    matches!(ty, Ty::Str | Ty::App(Head::Array | Head::Map | Head::Ptr, _))
}

impl Body<'_> {
    /// Writes the word, if it is one that changes its first operand.
    pub(super) fn changes_in_place(&mut self, word: Word, stmt: &Stmt) -> bool {
        use Word::*;
        let name = match word {
            Reverse if self.is_lazy(stmt.args[0]) => return false,
            Push | Pop | Put | Reverse | Sort | Insert | Remove => word.name(),
            SortBy => "sort_by_keys",
            Concat | Next if !is_built_in(self.ty(stmt.args[0])) => return false,
            Concat if *self.ty(stmt.args[1]) == Ty::Char => "push",
            Concat => "append",
            Next => "pop_first",
            _ => return false,
        };
        self.in_place(stmt, name, matches!(word, Pop | Put));
        true
    }

    /// A method that makes the first operand into the first result, and returns the others.
    pub(super) fn in_place(&mut self, stmt: &Stmt, name: &str, may_fail: bool) {
        let function = self.function;
        let is_read = |index| operand_use(function, stmt, index) == Usage::Read && name != "push";
        let moves = self.operand_moves(stmt, |index| !is_read(index));
        let (ty, local) =
            (self.ty(stmt.args[0]), self.inherit(stmt.results[0], stmt.args[0], moves[0]));
        let mut args = vec![self.changing(local)];
        for (index, &arg) in stmt.args.iter().enumerate().skip(1) {
            args.push(match (is_read(index), &stmt.op) {
                (true, Op::Word(Word::Concat)) => self.text(arg),
                (true, Op::Word(Word::SortBy)) => self.borrow(arg),
                (true, _) => self.borrow(arg).known(),
                (false, _) => self.own(arg, moves[index]).known(),
            });
        }
        args.extend(may_fail.then(|| self.position(stmt)));
        let call = match self.locals[local].holds {
            Holds::Slice => self.runtime(name, args),
            _ => self.method(Owner::Type(ty), name, args),
        };
        self.define(&stmt.results[1..], call.acting(self.acts(stmt)), Some(stmt));
    }

    pub(super) fn collection_word(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        if let Some(value) = self.iterating_word(word, stmt) {
            return Some(value);
        }
        if let Range | Repeat | Alloc | HashMap = word {
            return Some(self.constructor(word, stmt));
        }
        let first =
            stmt.args.first().copied().filter(|&arg| is_built_in(self.ty(arg)) || word == Store)?;
        let ty = self.ty(first);
        let (name, may_fail) = match word {
            At if *ty != Ty::Str => return Some(self.element(stmt)),
            Length if self.is_slice(first) => {
                let slots = self.borrow(first);
                return Some(self.method(Owner::Slice, "len", [slots]).cast(quote!(i64)));
            }
            Contains | StartsWith | EndsWith if *ty == Ty::Str => {
                return self.text_search(word, stmt);
            }
            Shape => return Some(self.shape(stmt)),
            Store => {
                let value = self.operands(stmt).remove(0).known();
                let args = [self.borrow(stmt.args[1]), value, self.position(stmt)];
                return Some(self.method(Owner::Type(self.ty(stmt.args[1])), "store", args));
            }
            Substr => ("slice", true),
            Deref => ("load", true),
            At | Slice | Window | Transpose | Free => (word.name(), true),
            Length | Contains | Flatten | Zip | Enumerate | Lookup | Entries => {
                (word.name(), false)
            }
            _ => return None,
        };
        let mut args = vec![self.borrow(first)];
        for &arg in &stmt.args[1..] {
            args.push(match word {
                Zip => self.borrow(arg),
                Contains | Lookup => self.borrow(arg).known(),
                _ => self.read(arg).known(),
            });
        }
        args.extend(may_fail.then(|| self.position(stmt)));
        let is_slices = word == Contains && ty.element().is_some();
        Some(self.method(if is_slices { Owner::Slice } else { Owner::Type(ty) }, name, args))
    }

    pub(super) fn is_slice(&self, var: Var) -> bool {
        if self.mode(var) == Mode::Ref {
            let index = self.function.params.iter().position(|&param| param == var);
            return index.is_some_and(|index| self.plan.views(self.id, index));
        }
        self.mode(var) == Mode::Owned
            && self.homes[var].is_some_and(|local| self.locals[local].holds == Holds::Slice)
    }

    fn constructor(&mut self, word: Word, stmt: &Stmt) -> Expr {
        let (ty, mut args) = (self.ty(stmt.results[0]), self.operands(stmt));
        let head = self.scope.head(ty);
        match word {
            Word::HashMap => self.empty(ty),
            // A Rust caller's type may borrow.
            Word::Alloc if ty.is_generic() => Expr::call(quote!(#head::new), args),
            Word::Alloc => Expr::call(quote!(#head::alloc), args),
            _ => {
                let name = crate::emit::spelling::ident(word.name());
                args[1].known = true;
                Expr::call(quote!(#head::#name), args.into_iter().chain([self.position(stmt)]))
            }
        }
    }

    fn element(&mut self, stmt: &Stmt) -> Expr {
        let array = stmt.args[0];
        let args =
            [reference(self.lend(array)), self.read(stmt.args[1]).known(), self.position(stmt)];
        let call = if self.is_slice(array) || self.scope.names.is_users_method("at") {
            self.runtime("item", args)
        } else {
            self.method(Owner::Array, "at", args)
        };
        self.part_value(stmt.results[0], call.acting(true).unary(Unary::Deref))
    }

    fn text_search(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        // In an `impl` of the runtime's trait, its methods would hide those of `str`.
        if word != Word::Contains && matches!(self.function.kind, FunctionKind::Method { .. }) {
            return None;
        }
        let (text, mut piece) = (self.borrow(stmt.args[0]), self.text(stmt.args[1]));
        if self.text_literal(stmt.args[1]).is_none() {
            piece = self.method(Owner::Str, "as_str", [piece]);
        }
        Some(self.method(Owner::Text, word.name(), [text, piece]))
    }

    fn shape(&mut self, stmt: &Stmt) -> Expr {
        let levels = self.ty(stmt.args[0]).levels();
        let (array, shape) =
            (self.borrow(stmt.args[0]), self.locals.add("shape".into(), Holds::Slice));
        let walk = self.show_shape(shape, array, 0, levels).binding(Pattern::Bind(shape));
        let walk = Expr::new(Kind::Closure(None), []).with_blocks([walk]);
        let levels = Expr::atom(proc_macro2::Literal::usize_unsuffixed(levels));
        self.runtime("shape", [levels, walk, self.position(stmt)])
    }

    fn show_shape(&mut self, shape: Local, array: Expr, level: usize, levels: usize) -> Block {
        let length = self.method(Owner::Slice, "len", [array.clone()]);
        let number = Expr::atom(proc_macro2::Literal::usize_unsuffixed(level));
        let mut stmts = vec![self.method(
            Owner::Runtime("Shape"),
            "see",
            [self.changing(shape), number, length],
        )];
        if level + 1 < levels {
            let row = self.locals.add("row".into(), Holds::Ref);
            let body = self.show_shape(shape, Expr::local(row, Access::Read), level + 1, levels);
            stmts.push(
                Expr::new(Kind::For, [array]).with_blocks([body.binding(Pattern::Bind(row))]),
            );
        }
        Block { stmts, ..Block::default() }
    }
}
