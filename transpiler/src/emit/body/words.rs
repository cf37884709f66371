//! The built-in words and the checker's own operations, as calls of the runtime.

use super::Body;
use crate::emit::rust::{Binary, Expr, Kind, Operands, Unary};
use crate::emit::scope::Owner;
use crate::emit::{dynamic, standard};
use crate::passes::operands::{Usage, operand_use, reads_operand};
use quote::quote;
use sl_frontend::ir::{AdtId, Intrinsic, Literal, Stmt, Ty, Var};
use sl_frontend::words::{StdTrait, Word};

impl Body<'_> {
    pub(super) fn word(&mut self, word: Word, stmt: &Stmt) {
        if self.changes_in_place(word, stmt) {
            return;
        }
        let value = self
            .number_word(word, stmt)
            .or_else(|| self.collection_word(word, stmt))
            .or_else(|| self.plain_word(word, stmt))
            .unwrap_or_else(|| self.standard_call(word, stmt));
        self.give(stmt, value);
    }

    /// The operands as the runtime takes them.
    pub(super) fn operands(&mut self, stmt: &Stmt) -> Vec<Expr> {
        let is_read = |index| operand_use(self.function, stmt, index) == Usage::Read;
        let moves = self.operand_moves(stmt, |index| !is_read(index));
        let reads: Vec<bool> = (0..stmt.args.len()).map(is_read).collect();
        let operand =
            |(index, &arg)| if reads[index] { self.read(arg) } else { self.own(arg, moves[index]) };
        stmt.args.iter().enumerate().map(operand).collect()
    }

    /// A borrowed operand for which a `&str` will do.
    pub(super) fn text(&mut self, var: Var) -> Expr {
        self.text_literal(var).map_or_else(|| self.borrow(var), Expr::atom)
    }

    pub(super) fn text_literal(&self, var: Var) -> Option<String> {
        match self.function.var(var) {
            info if info.constant.is_some() => None,
            sl_frontend::ir::VarInfo { literal: Some(Literal::Str(text)), .. } => {
                Some(text.to_string())
            }
            _ => None,
        }
    }

    /// A method of a standard trait, through the runtime's function of that name.
    pub(super) fn standard_call(&mut self, word: Word, stmt: &Stmt) -> Expr {
        if let Word::Eq | Word::Ne = word {
            return self.equality(word, stmt);
        }
        let moves = self.operand_moves(stmt, |index| !reads_operand(word, index));
        let mut args = Vec::new();
        for (index, &arg) in stmt.args.iter().enumerate() {
            let value = if reads_operand(word, index) {
                self.borrow(arg)
            } else {
                self.own(arg, moves[index])
            };
            args.push(if index > 0 { value.known() } else { value });
        }
        args.extend(standard::takes_position(word).then(|| self.position(stmt)));
        let name = standard::method_name(word);
        let types = self.scope.turbofish((word == Word::Parse).then(|| self.ty(stmt.results[0])));
        Expr::call(quote!(rt::#name #types), args)
    }

    fn equality(&mut self, word: Word, stmt: &Stmt) -> Expr {
        let (a, b) = (stmt.args[0], stmt.args[1]);
        if let Some(&other) = [(a, b), (b, a)]
            .iter()
            .find_map(|(it, other)| self.text_literal(*it)?.is_empty().then_some(other))
        {
            let other = self.borrow(other);
            let is_empty = self.method(Owner::Text, "is_empty", [other]);
            return if word == Word::Eq { is_empty } else { is_empty.unary(Unary::Not) };
        }

        let operands =
            if self.ty(a).mentions(&Ty::may_be_users) { Operands::Other } else { Operands::Plain };
        let [a, b] =
            [a, b].map(|side| self.text_literal(side).map_or_else(|| self.read(side), Expr::atom));
        a.binary(if word == Word::Eq { Binary::Eq } else { Binary::Ne }, operands, b)
    }

    /// The words that need no more than a call. `None` for a method of a standard trait.
    fn plain_word(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        use Word::*;
        let first = stmt.args.first().map(|&arg| self.ty(arg));
        let args: Vec<Expr> = match word {
            Truthy | Not if !self.has_impl(StdTrait::Logical, first?) => {
                return self.truth(word, stmt);
            }
            TryParse => {
                let types = self.scope.turbofish(self.ty(stmt.results[0]).args());
                return Some(Expr::call(quote!(rt::try_parse #types), [self.borrow(stmt.args[0])]));
            }
            Fail => {
                let args = [self.text(stmt.args[0]), self.position(stmt)];
                return Some(Expr::new(Kind::Stop(quote!(rt::fail)), args));
            }
            Exit => {
                let status = self.read(stmt.args[0]).known();
                return Some(Expr::new(Kind::Stop(quote!(rt::exit)), [status]));
            }
            Print | Emit | Eprint | Input | Read | TryRead | Write | Join => {
                stmt.args.iter().map(|&arg| self.text(arg)).collect()
            }
            Format => {
                let args =
                    [self.text(stmt.args[0]), self.borrow(stmt.args[1]), self.position(stmt)];
                return Some(self.runtime("format_items", args));
            }
            Upper | Lower => vec![self.borrow(stmt.args[0])],
            Chr => vec![self.read(stmt.args[0]).known()],
            Ord | Seed | Neg | Logb | Rand | Args | ReadLine => self.operands(stmt),
            _ => return None,
        };
        let may_fail = matches!(word, Input | Read | Write | Chr | ReadLine | Args);
        Some(
            self.runtime(
                word.name(),
                args.into_iter().chain(may_fail.then(|| self.position(stmt))),
            ),
        )
    }

    /// Whether a standard trait's words go to the trait itself for this type.
    pub(super) fn has_impl(&self, standard: StdTrait, ty: &Ty) -> bool {
        matches!(ty, Ty::Param(_))
            || ty.adt_id().is_some() && self.plan.program.find_impl(standard.into(), ty).is_some()
    }

    fn truth(&mut self, word: Word, stmt: &Stmt) -> Option<Expr> {
        let (ty, holds) = (self.ty(stmt.args[0]), word == Word::Truthy);
        let name = match ty.adt_id() {
            Some(AdtId::OPTION) => ["is_none", "is_some"][usize::from(holds)],
            Some(AdtId::RESULT) => ["is_err", "is_ok"][usize::from(holds)],
            _ => return (!ty.is_number()).then(|| Expr::atom(holds)),
        };
        let value = self.borrow(stmt.args[0]);
        Some(self.method(Owner::Type(ty), name, [value]))
    }

    pub(super) fn intrinsic(&mut self, intrinsic: Intrinsic, stmt: &Stmt) {
        use Intrinsic::*;
        let args = &stmt.args;
        let value = match intrinsic {
            OpenPop => return self.in_place(stmt, "open_pop", true),
            OpenRoll => return self.in_place(stmt, "open_roll", true),
            TakeAt => return self.in_place(stmt, "take", true),
            TakeEntry => return self.in_place(stmt, "take", false),
            RestoreAt => return self.restore_element(stmt),
            RestoreEntry => return self.in_place(stmt, "restore", false),
            TakeCell => {
                let values = [self.borrow(args[0]), self.position(stmt)];
                self.method(Owner::Type(self.ty(args[0])), "take", values)
            }
            RestoreCell => {
                let value = self.operands(stmt).remove(0).known();
                let values = [self.borrow(args[1]), value];
                self.method(Owner::Type(self.ty(args[1])), "fill", values)
            }
            OpenPick => {
                let args = [self.borrow(args[0]), self.read(args[1]).known(), self.position(stmt)];
                let place =
                    self.method(Owner::Array, "open_pick", args).acting(true).unary(Unary::Deref);
                self.part_value(stmt.results[0], place)
            }
            ToSize => match self.ty(args[0]) {
                Ty::Int(int) if int.bits() < 64 => self.read(args[0]).cast(quote!(i64)),
                _ => {
                    let value = self.read(args[0]);
                    self.runtime("to_size", [value])
                }
            },
            Quote => {
                let value = self.borrow(args[0]);
                self.runtime("quote", [value])
            }
            Format => {
                let template = self.text(args[0]);
                let values: Vec<Expr> = args[1..]
                    .iter()
                    .map(|&arg| {
                        self.text_literal(arg)
                            .map_or_else(|| self.borrow(arg), |it| Expr::atom(it).unary(Unary::Ref))
                    })
                    .collect();
                let values = Expr::new(Kind::Array, values).unary(Unary::Ref);
                self.runtime("format", [template, values, self.position(stmt)])
            }
            IsFormOf => {
                let types = self.scope.turbofish(args.iter().map(|&it| &self.ty(it).args()[0]));
                Expr::call(quote!(rt::is_form_of #types), [])
            }
            FromForm => {
                let types = self.scope.turbofish([self.ty(args[0]), self.ty(stmt.results[0])]);
                Expr::call(quote!(rt::from_form #types), [self.borrow(args[0]).known()])
            }
            ToForm => {
                let types = self.scope.turbofish([self.ty(stmt.results[0]), self.ty(args[0])]);
                Expr::call(quote!(rt::to_form #types), [self.operands(stmt).remove(0).known()])
            }
            SameLength | CallerDepth | EnterCall | LeaveCall => {
                let mut args: Vec<Expr> =
                    self.operands(stmt).into_iter().map(Expr::known).collect();
                args.extend((intrinsic == SameLength).then(|| self.position(stmt)));
                self.runtime(
                    &crate::emit::spelling::snake_case(&format!("{intrinsic:?}"), ""),
                    args,
                )
            }
            Pack | Cast | Dynamic(_) | Eval(_) => {
                let operands = self.operands(stmt);
                dynamic::operation(self, intrinsic, stmt, operands)
            }
        };
        self.give(stmt, value);
    }
}
