//! The built-in words. Those whose effect in the table says all about their types need no code here.

pub mod by_parts;
mod containers;
mod derived;
mod fields;
mod numbers;
mod operators;
mod reflection;
mod text;
mod type_names;

use super::faults::Subject;
use super::infer::Kind;
use super::{Body, Step};
use crate::ir::{Exit, Op, Ty, Var};
use crate::syntax::Name;
use crate::words::Word;
use std::rc::Rc;

impl Body<'_> {
    /// With `dispatches`, the word gives way to the `impl`s that the program has for it.
    pub(super) fn run_built_in(&mut self, word: Word, name: &Rc<Name>, dispatches: bool) -> Step {
        use Word::*;
        (self.here.subject, self.here.ignores_impls) = (Subject::Word(word), !dispatches);
        if !matches!(word, Parse | TryParse | HashMap) {
            self.plain_name(name)?;
        }
        match word {
            Dup | Drop | Swap | Over | Rot | Nip | Tuck | Dup2 | Drop2 => self.shuffle(word),
            Pick => self.pick(),
            Roll => self.roll(),
            Depth => {
                self.depth();
                Ok(())
            }
            Dip | Keep => self.run_aside(word),
            If => self.run_if(),
            For => self.run_for(),
            While => self.run_while(),
            Break | Continue => self.run_jump(word),
            Match => self.run_match(),
            Assert => self.run_assert(),
            Lambda => self.make_lambda(),
            Eval => self.run_eval(),
            Each => self.run_each(),
            Reduce | Foldl | Foldr => self.run_fold(word),
            Map | Filter | Any | All => self.run_stage(word),
            SortBy => self.run_sort_by(),
            TypeOf | Implements => self.reflect(word, name),
            Fn | Const | Struct | Union | Enum | Trait | Impl | Inher | Extern | Module
            | Export | Use | UseAs | Test | TestError | TestSuite => {
                let hint = format!("an example: `{}`", word.entry().example);
                let place = match word {
                    Const => "directly after a `::name`",
                    _ if self.top_level => "directly after its parts",
                    _ => "at the top level, directly after its parts",
                };
                Err(self.refuse(format!("`{}` must stand {place}", word.name()), hint))
            }
            _ => {
                let effect = self.resolver().effect(word);
                self.apply(name, &effect, |body, args| body.operate(word, name, args))?;
                if matches!(word, Fail | Exit) {
                    self.end_block(self::Exit::Never);
                }
                Ok(())
            }
        }
    }

    /// A word with a fixed number of operands and results.
    fn operate(&mut self, word: Word, name: &Name, args: &[Var]) -> Step<Vec<Var>> {
        use Word::*;
        let args: Vec<Var> = args.iter().map(|var| self.materialise(*var)).collect::<Step<_>>()?;
        let result = match word {
            Parse | TryParse => {
                let (value, effect) =
                    (self.parse(word, name, args[0])?, self.resolver().effect(word));
                let stated = name.annotation.as_deref().or(name.args.first());
                self.trace_signature(&effect, &[], &[value], stated);
                value
            }
            _ if word.owner().is_some() => return self.operator(word, &args),
            Neg | Exp => self.number_word(word, args[0])?,
            Seed => {
                let seed = self.integer_operand(args[0], &args)?;
                return Ok(self.emit(Op::Word(Seed), &[seed], []));
            }
            Range => {
                let bounds = self.counter_bounds([args[0], args[1]], &args)?;
                self.emit_word(Range, &bounds, Ty::array(self.ty(bounds[0])))
            }
            AddEach | SubEach | MulEach | DivEach | RemEach | PowEach => {
                self.element_wise(word, [args[0], args[1]])?
            }
            Sum => self.sum(args[0])?,
            Mean => self.mean(args[0])?,
            Get => self.get(&args)?,
            Set => self.set(&args)?,
            Reverse => self.reverse(args[0])?,
            Contains => self.contains(&args)?,
            Sort => self.sort(args[0])?,
            Shape => self.shape(args[0])?,
            HashMap => self.empty_map(name)?,
            Insert | Remove | Lookup => return self.keyed(word, &args),
            Print | Emit | Eprint => {
                let shown = self.printable(args[0])?;
                return Ok(self.emit(Op::Word(word), &[shown], []));
            }
            Join => self.join_texts(&args)?,
            Format => self.format_array(&args)?,
            _ => return self.by_effect(word, &args, &[]),
        };
        Ok(vec![result])
    }

    /// The operands as the word's effect asks for them, and the types of its results. The effect's
    /// first parameters stand for `stated`.
    fn fit_effect(&mut self, word: Word, args: &[Var], stated: &[Ty]) -> Step<(Vec<Var>, Vec<Ty>)> {
        let effect = self.resolver().effect(word);
        let mut types = stated.to_vec();
        for param in &effect.params[stated.len()..] {
            types.push(if &*param.name == "Size" { Ty::I64 } else { self.fresh(Kind::Anything) });
        }
        let sized = self.with_sizes(word, args)?;
        let substitute =
            |all: &[Ty]| all.iter().map(|ty| ty.substitute(&types)).collect::<Vec<_>>();
        Ok((self.coerce_all(&sized, &substitute(&effect.inputs))?, substitute(&effect.outputs)))
    }

    /// The operands, with each that the effect calls a `Size` as an `i64`.
    fn with_sizes(&mut self, word: Word, args: &[Var]) -> Step<Vec<Var>> {
        let effect = self.resolver().effect(word);
        let sized = |(var, input): (&Var, &Ty)| match input {
            Ty::Param(index) if &*effect.params[*index as usize].name == "Size" => {
                self.size_operand(*var, args)
            }
            _ => Ok(*var),
        };
        args.iter().zip(&effect.inputs).map(sized).collect()
    }

    fn by_effect(&mut self, word: Word, args: &[Var], stated: &[Ty]) -> Step<Vec<Var>> {
        let (args, outputs) = self.fit_effect(word, args, stated)?;
        Ok(self.emit(Op::Word(word), &args, outputs))
    }
}
