//! `type_of` and `implements`, which are answered at compile time.

use crate::check::body::{Body, Halt, Known, Step};
use crate::check::declare::Def;
use crate::check::spelling::did_you_mean;
use crate::diagnostic::Lint;
use crate::ir::{Bound, Literal, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn reflect(&mut self, word: Word, name: &Rc<Name>) -> Step {
        let effect = self.checker.effect(word);
        let mut args = self.take(effect.inputs.len())?;
        args[0] = self.materialise(args[0])?;
        let ty = self.assume(&self.ty(args[0]));
        let answer = if ty.is_generic() || args.iter().any(|var| self.ty(*var).has_error()) {
            self.found.flags.needs_types |= ty.is_generic();
            self.found.flags.reflects = true;
            if args.get(1).is_some_and(|name| self.literal_of(*name).is_some()) {
                // An unknown trait is one for every type.
                self.has_trait(&Ty::Error, &args)?;
            }
            self.new_var(Ty::Error)
        } else if ty.has_any() {
            self.dynamic_word(name, &args, &effect.outputs)?[0]
        } else if word == Word::TypeOf {
            let name = self.checker.program.type_name(&ty, &[]);
            self.answer_with(Literal::Ident(name.into()), Ty::Ident)
        } else {
            let holds = self.has_trait(&ty, &args)?;
            self.answer_with(Literal::Bool(holds), Ty::Bool)
        };
        self.push(answer);
        Ok(())
    }

    fn answer_with(&mut self, literal: Literal, ty: Ty) -> Var {
        let var = self.new_literal(literal, ty);
        self.known[var.0 as usize] = Known::Reflected;
        var
    }

    fn has_trait(&mut self, ty: &Ty, args: &[Var]) -> Step<bool> {
        let Some(Literal::Ident(written)) = self.literal_of(args[1]).cloned() else {
            return Err(self.wrong_kind(
                "a trait's name that is known at compile time",
                args,
                args[1],
            ));
        };
        let (name, stated) =
            written.split_once('<').map_or((&*written, None), |(name, rest)| (name, Some(rest)));
        let entry = self
            .checker
            .lookup(self.env.module, name, self.here.span)
            .map_err(|error| self.report(error))?;
        let id = match entry.map(|entry| entry.def) {
            Some(Def::Trait(id)) => id,
            Some(Def::Broken) => return Err(Halt::Reported),
            None if matches!(name, "Callable" | "TokenString") => {
                return Ok(self.checker.is_code(ty));
            }
            _ => {
                let names = self.checker.visible_names(self.env.module);
                let traits = names
                    .into_iter()
                    .filter(|(_, def)| matches!(def, Def::Trait(_)))
                    .map(|(name, _)| name);
                let hint = did_you_mean(name, traits)
                    .unwrap_or("define the trait, or `use` its module".into());
                self.warn(
                    Lint::UnknownTrait,
                    format!("there is no trait `{name}`, so this is always `false`"),
                    &hint,
                );
                return Ok(false);
            }
        };
        let Some(args) = self.checker.implements(ty, id, &[]) else { return Ok(false) };
        let actual = self.checker.bound_name(&Bound { id, args }, &[]);
        Ok(stated
            .is_none_or(|stated| actual.split_once('<').is_some_and(|(_, rest)| rest == stated)))
    }

    /// A comparison of such answers, or logic on them, is one too.
    pub(super) fn combine_answers(&mut self, word: Word, args: &[Var]) -> Option<Var> {
        let is_answer = |var: &Var| matches!(self.known(*var), Known::Reflected);
        if !args.iter().any(is_answer) {
            return None;
        }
        let literals: Vec<&Literal> =
            args.iter().map(|var| self.literal_of(*var)).collect::<Option<_>>()?;
        let value = match (word, &literals[..]) {
            (
                Word::Eq | Word::Ne,
                [a @ Literal::Ident(_), b @ Literal::Ident(_)]
                | [a @ Literal::Bool(_), b @ Literal::Bool(_)],
            ) => (a == b) == (word == Word::Eq),
            (Word::Not, [Literal::Bool(a)]) => !a,
            (Word::And, [Literal::Bool(a), Literal::Bool(b)]) => *a && *b,
            (Word::Or, [Literal::Bool(a), Literal::Bool(b)]) => *a || *b,
            _ => return None,
        };
        Some(self.answer_with(Literal::Bool(value), Ty::Bool))
    }
}
