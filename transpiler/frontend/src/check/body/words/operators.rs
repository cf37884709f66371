//! The methods of the standard traits: a user's body where there is one, and else the built-in word.

use crate::check::body::{Body, Halt, Step};
use crate::check::generics::Resolution;
use crate::diagnostic::Lint;
use crate::ir::{Bound, Head, Literal, Ty, Var};
use crate::words::{StdTrait, Word};

/// What a word has to go by for one type.
enum Meaning {
    Done(Vec<Var>),
    /// With the trait's arguments.
    BuiltIn(Vec<Ty>),
    /// The type doesn't implement the trait.
    Lacking,
}

impl Body<'_> {
    pub(super) fn operator(&mut self, word: Word, args: &[Var]) -> Step<Vec<Var>> {
        use StdTrait::*;
        let owner = word.owner().expect("it is a method");
        if let Some(answer) = self.combine_answers(word, args) {
            return Ok(vec![answer]);
        }
        let mut args = args.to_vec();
        if owner == String
            && self.infer.is_open(&self.ty(args[0]))
            && !self.solver().has_impls(owner.into())
        {
            self.unify(&self.ty(args[0]), &Ty::Str);
        }
        if word == Word::Concat {
            // What may be appended depends on whether the lower value is a string.
            let likely = self.ty(args[1]);
            if self.head_of(args[0], Some(likely))? == Ty::Str {
                return self.append(args[0], args[1]).map(|text| vec![text]);
            }
        }
        if self.resolver().effect(word).inputs.get(1) == Some(&Ty::Param(0)) && owner != String {
            let mixes = !matches!(owner, Bitwise | Concatenable | Logical);
            let pair = [args[0], args[1]];
            args[..2].copy_from_slice(&if mixes { self.meet(pair)? } else { self.alike(pair)? });
        }
        let this = if matches!(owner, Equatable | Stringifiable) {
            self.ty(args[0])
        } else {
            self.head_of(args[0], None)?
        };
        let args = self.with_sizes(word, &args)?;
        match self.meaning(word, &this, &args)? {
            Meaning::Done(results) => Ok(results),
            Meaning::BuiltIn(trait_args) => self.built_in_operator(word, &args, this, trait_args),
            Meaning::Lacking
                if matches!(word, Word::Truthy | Word::And | Word::Or)
                    && !matches!(this, Ty::Param(_)) =>
            {
                let always = self.always_true(args[0]);
                Ok(vec![if word == Word::Truthy {
                    always
                } else {
                    args[usize::from(word == Word::And)]
                }])
            }
            Meaning::Lacking => {
                let element = Vec::from_iter(owner.has_element().then_some(Ty::Error));
                Err(self.unmet(
                    &this,
                    &Bound { id: owner.into(), args: element },
                    &args,
                    Some(args[0]),
                ))
            }
        }
    }

    /// Calls the user's body of a standard method for this type, if there is one.
    pub(super) fn own_method(
        &mut self,
        word: Word,
        this: &Ty,
        args: &[Var],
    ) -> Step<Option<Vec<Var>>> {
        let owner = word.owner().expect("it is a method");
        if self.here.ignores_impls
            || !self.solver().has_impls(owner.into())
            || matches!(self.infer.shallow(this), Ty::Param(_))
        {
            return Ok(None);
        }
        let index = owner.methods().position(|method| method == word).expect("it is its trait's");
        match self.resolve_method(owner.into(), index, this)? {
            Some(Resolution::Written(decl, stated)) => self.call(decl, args, &stated).map(Some),
            Some(Resolution::Follows) => {
                self.follow_comparison(word, args).map(|answer| Some(vec![answer]))
            }
            _ => Ok(None),
        }
    }

    fn follow_comparison(&mut self, word: Word, args: &[Var]) -> Step<Var> {
        self.compute(args, super::by_parts::comparison(word))
    }

    fn meaning(&mut self, word: Word, this: &Ty, args: &[Var]) -> Step<Meaning> {
        let owner = word.owner().expect("it is a method");
        if let Some(results) = self.own_method(word, this, args)? {
            return Ok(Meaning::Done(results));
        }
        let found = match this {
            Ty::Param(_) => self
                .solver()
                .implements(this, owner.into())
                .filter(|_| self.is_regular(this, owner)),
            Ty::App(..) if owner == StdTrait::Orderable => {
                let assumed = self.assume(this);
                self.solver().built_in(&assumed, owner)
            }
            Ty::Infer(_) => self.solver().built_in(&self.infer.defaulted(this), owner),
            _ => self.solver().built_in(this, owner),
        };
        Ok(found.map_or(Meaning::Lacking, Meaning::BuiltIn))
    }

    fn built_in_operator(
        &mut self,
        word: Word,
        args: &[Var],
        this: Ty,
        trait_args: Vec<Ty>,
    ) -> Step<Vec<Var>> {
        use Word::*;
        let is_param = matches!(this, Ty::Param(_));
        let has_parts = matches!(this, Ty::App(Head::Array | Head::Adt(crate::ir::AdtId::PAIR), _));
        let result = match word {
            _ if word.gives_float() => self.float_word(word, args)?,
            ToStr => self.text_of(args[0])?,
            Eq | Ne
                if !self.is_plain(&this, StdTrait::Equatable) && matches!(this, Ty::App(..)) =>
            {
                match word {
                    Eq => self.equal_by_parts(args)?,
                    _ => self.follow_comparison(word, args)?,
                }
            }
            Lt | Le | Gt | Ge if has_parts && !self.is_plain(&this, StdTrait::Orderable) => {
                match word {
                    Lt => self.less_by_parts(args)?,
                    _ => self.follow_comparison(word, args)?,
                }
            }
            Truthy if this == Ty::Bool && !self.traces.has(args[0]) => args[0],
            And if this != Ty::Bool && !is_param => {
                self.compute(args, "over { nip } { drop } if")?
            }
            Or if this != Ty::Bool && !is_param => {
                self.compute(args, "over { drop } { nip } if")?
            }
            Not if this.adt_id().is_some() => self.emit_word(Not, args, Ty::Bool),
            _ => {
                let is_computed =
                    self.resolver().effect(word).outputs.first() == Some(&Ty::Param(0));
                if is_computed && matches!(this, Ty::Infer(_)) {
                    self.infer.mark_computed(&this);
                }
                return self.by_effect(word, args, &[vec![this], trait_args].concat());
            }
        };
        Ok(vec![result])
    }

    /// Whether the built-in word does the right thing for a type and all that is in it.
    pub(super) fn is_plain(&mut self, ty: &Ty, standard: StdTrait) -> bool {
        let is_simple = self.params.is_empty() && !self.solver().has_impls(standard.into());
        is_simple || self.is_regular(ty, standard)
    }

    /// Makes sure that the elements of one of the operands have a trait.
    pub(super) fn require(&mut self, ty: &Ty, standard: StdTrait, args: &[Var]) -> Step {
        let (assumed, bound) = (self.assume(ty), Bound::from(standard));
        if self.solver().implements(&assumed, bound.id).is_some() {
            return Ok(());
        }
        Err(self.unmet(ty, &bound, args, args.first().copied()))
    }

    /// Whether a value is truthy, as a `bool`.
    pub fn condition(&mut self, var: Var) -> Step<Var> {
        let var = self.materialise(var)?;
        let ty = self.ty(var);
        // The compiler's own conditions are plain `bool`s, and those that it is handed are the user's.
        let ignores_impls = std::mem::replace(
            &mut self.here.ignores_impls,
            self.env.is_standard() && ty == Ty::Bool,
        );
        let has_default = matches!(ty, Ty::Infer(id) if self.infer.default_of(id) != Ty::Unknown);
        let truth = match self.head_of(var, (!has_default).then_some(Ty::Bool)) {
            Ok(Ty::Any) => Ok(self.dynamic_snippet("{ true } { false } if", var, Ty::Bool)),
            Ok(_) => self.operator(Word::Truthy, &[var]).map(|results| results[0]),
            Err(halt) => Err(halt),
        };
        self.here.ignores_impls = ignores_impls;
        truth.or_else(|halt: Halt| self.excuse(halt, Ty::Bool))
    }

    fn always_true(&mut self, var: Var) -> Var {
        let message = format!("a value of type `{}` is always truthy", self.value_text(var));
        let ty = self.ty(var);
        let hint = if ty == Ty::Str || ty.element().is_some() {
            "`length 0 >` tests whether it has anything in it"
        } else {
            "compare it with something"
        };
        self.warn(Lint::AlwaysTrue, message, hint);
        self.new_literal(Literal::Bool(true), Ty::Bool)
    }
}
