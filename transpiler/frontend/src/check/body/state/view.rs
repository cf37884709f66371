//! A body's values and types, for reading only. Messages and provenances are worked out from this.

use super::builder::Builder;
use super::infer::{Infer, Key};
use super::scope::Env;
use super::stack::Slot;
use crate::check::declare::{Resolver, Signature};
use crate::check::generics::Solver;
use crate::ir::{Ty, Var};
use crate::source::Span;
use crate::words::Word;
use std::rc::Rc;

/// The word that is being checked.
#[derive(Clone, Default)]
pub struct Cursor {
    /// Where faults are shown. Code of the compiler's own leaves it at the user's word.
    pub span: Span,
    /// Tells this word from all others in the body, in every pass.
    pub key: Key,
    pub subject: Subject,
    /// Whether it has its built-in meaning, whatever `impl`s the program has for it.
    pub ignores_impls: bool,
    /// The user's word from the prelude, if this one is part of its code.
    pub library_word: Option<Word>,
    keys_used: usize,
}

/// What a message calls the word that is being checked, and what that word wants.
#[derive(Clone, Default)]
pub enum Subject {
    #[default]
    Nothing,
    Word(Word),
    /// A constant or a name from a pattern, with the place that defines it.
    Named(Option<Span>),
    Defined {
        name: Rc<str>,
        signature: Rc<Signature>,
        place: Option<Span>,
    },
}

impl Cursor {
    pub fn at(span: Span, key: Key) -> Cursor {
        Cursor { span, key, ..Cursor::default() }
    }

    /// Names the next thing that the word introduces.
    pub fn next_key(&mut self) -> Key {
        self.keys_used += 1;
        self.key.with(self.keys_used)
    }

    /// Names the place of one of the word's operands or results.
    pub fn place(&self, index: usize) -> Key {
        self.key.with(usize::MAX - 1).with(index)
    }

    pub fn name(&self) -> &str {
        match &self.subject {
            Subject::Nothing | Subject::Named(_) => "this",
            Subject::Word(word) => self.library_word.unwrap_or(*word).name(),
            Subject::Defined { name, .. } => name,
        }
    }
}

#[derive(Clone, Copy)]
pub struct View<'a> {
    pub solver: Solver<'a>,
    pub infer: &'a Infer,
    pub ir: &'a Builder,
    pub here: &'a Cursor,
    pub env: &'a Env,
}

impl<'a> View<'a> {
    pub fn resolver(self) -> Resolver<'a> {
        Resolver { program: self.solver.program, defs: self.solver.defs }
    }

    /// The value's type, as far as it is known.
    pub fn ty(self, var: Var) -> Ty {
        self.infer.resolve(&self.ir.info(var).ty)
    }

    /// The type of the values in a slot.
    pub fn element_of(self, slot: Slot) -> Ty {
        let ty = self.ty(slot.var);
        if slot.open.is_none() { ty } else { ty.element().cloned().unwrap_or(Ty::Error) }
    }

    pub fn could_unify(self, a: &Ty, b: &Ty) -> bool {
        self.infer.could_unify(a, b, self.solver)
    }

    /// Whether an integer literal that goes to a place of this type becomes a copy of that type.
    pub fn converts_literals(self, ty: &Ty) -> bool {
        self.infer.is_float(ty)
            || matches!(self.infer.shallow(ty), Ty::Param(index) if self.solver.is_numeric(index))
    }

    /// The index of the value whose type the others have to take. They must be run-time values.
    pub fn leader(self, vars: &[Var]) -> usize {
        let is_sound = |var: &Var| !self.ty(*var).has_error();
        let is_firm = |var: &Var| !self.ir.is_bare_int(*var) && is_sound(var);
        let typed_block =
            vars.iter().position(|var| self.infer.shallow(&self.ir.info(*var).ty).is_block());
        typed_block
            .or(vars.iter().position(is_firm))
            .or(vars.iter().position(is_sound))
            .unwrap_or(0)
    }

    /// The type that all these run-time values have to take.
    pub fn common_type(self, vars: &[Var]) -> Ty {
        let ty = self.ty(vars[self.leader(vars)]);
        let clashes =
            |other: Ty| (other.has_any() || ty.has_any()) && !self.could_unify(&ty, &other);
        if vars.iter().map(|var| self.ty(*var)).any(clashes) { Ty::Any } else { ty }
    }

    /// Whether two stacks have their open parts in the same places, with values of the same types.
    pub fn are_aligned(self, a: &[Slot], b: &[Slot]) -> bool {
        let is_aligned = |(a, b): (&Slot, &Slot)| match (a.open, b.open) {
            (Some(_), Some(_)) => {
                a.var == b.var || self.could_unify(&self.ty(a.var), &self.ty(b.var))
            }
            (a, b) => a == b,
        };
        a.len() == b.len() && a.iter().zip(b).all(is_aligned)
    }
}
