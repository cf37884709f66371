//! `type_of` and `implements`, which are answered at compile time.

use super::type_names::name_from;
use crate::check::body::{Body, Halt, Known, Step};
use crate::check::declare::Def;
use crate::check::spelling::did_you_mean;
use crate::diagnostic::Lint;
use crate::ir::{Literal, ModuleId, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

impl Body<'_> {
    pub(super) fn reflect(&mut self, word: Word, name: &Rc<Name>) -> Step {
        let effect = self.resolver().effect(word);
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
            self.answer_with(Literal::Ident(name.into()), Ty::Ident, Known::Type(ty))
        } else {
            let holds = self.has_trait(&ty, &args)?;
            self.answer_with(Literal::Bool(holds), Ty::Bool, Known::Reflected)
        };
        self.push(answer);
        Ok(())
    }

    fn answer_with(&mut self, literal: Literal, ty: Ty, known: Known) -> Var {
        let var = self.new_literal(literal, ty);
        self.known[var.0 as usize] = known;
        var
    }

    /// Whether the value is an answer of `type_of` or `implements`, or follows from such.
    pub fn is_answer(&self, var: Var) -> bool {
        matches!(self.known(var), Known::Reflected | Known::Type(_))
    }

    /// An identifier that is known at compile time, and the module in which it has its meaning.
    fn written_name(&self, var: Var) -> Option<(Name, ModuleId)> {
        let Literal::Ident(text) = self.literal_of(var)? else { return None };
        let module = match (self.known(var), self.info(var).constant) {
            (Known::Name(module), _) => *module,
            (_, Some(constant)) => self.checker.program[constant].module,
            _ => self.env.module,
        };
        Some((name_from(text, self.here.span), module))
    }

    fn has_trait(&mut self, ty: &Ty, args: &[Var]) -> Step<bool> {
        let Some((written, module)) = self.written_name(args[1]) else {
            return Err(self.wrong_kind(
                "a trait's name that is known at compile time",
                args,
                args[1],
            ));
        };
        let name = &*written.text;
        // A name that means nothing where it is written may still mean something here.
        let entry = (self.resolver().lookup(module, name, self.here.span).transpose())
            .or_else(|| self.resolver().lookup(self.env.module, name, self.here.span).transpose())
            .transpose()
            .map_err(|error| self.report(error))?;
        let id = match entry.map(|entry| entry.def) {
            Some(Def::Trait(id)) => id,
            Some(Def::Broken) => return Err(Halt::Reported),
            None if matches!(name, "Callable" | "TokenString") => {
                return Ok(self.checker.program.is_code(ty));
            }
            _ => {
                let names = self.resolver().visible_names(self.env.module);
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
        let Some(args) = self.checker.solver(&[]).implements(ty, id) else { return Ok(false) };
        Ok(written.args.is_empty() || self.resolver().are_names_of(&written.args, module, &args))
    }

    /// A comparison of such answers, or logic on them, is one too.
    pub(super) fn combine_answers(&mut self, word: Word, args: &[Var]) -> Option<Var> {
        if !args.iter().any(|var| self.is_answer(*var)) {
            return None;
        }
        let literals: Vec<&Literal> =
            args.iter().map(|var| self.literal_of(*var)).collect::<Option<_>>()?;
        let value = match (word, &literals[..]) {
            (Word::Eq | Word::Ne, [Literal::Ident(_), Literal::Ident(_)]) => {
                self.are_one_type(args[0], args[1])? == (word == Word::Eq)
            }
            (Word::Eq | Word::Ne, [Literal::Bool(a), Literal::Bool(b)]) => {
                (a == b) == (word == Word::Eq)
            }
            (Word::Not, [Literal::Bool(a)]) => !a,
            (Word::And, [Literal::Bool(a), Literal::Bool(b)]) => *a && *b,
            (Word::Or, [Literal::Bool(a), Literal::Bool(b)]) => *a || *b,
            _ => return None,
        };
        Some(self.answer_with(Literal::Bool(value), Ty::Bool, Known::Reflected))
    }

    /// For two identifiers, of which one is an answer of `type_of`.
    fn are_one_type(&self, a: Var, b: Var) -> Option<bool> {
        let (ty, literal) = match (self.known(a), self.known(b)) {
            (Known::Type(a), Known::Type(b)) => {
                return Some(self.resolver().are_reflected_alike(a, b));
            }
            (Known::Type(ty), _) => (ty, b),
            (_, Known::Type(ty)) => (ty, a),
            _ => return None,
        };
        let (name, module) = self.written_name(literal)?;
        Some(self.resolver().is_name_of(&name, module, ty))
    }
}
