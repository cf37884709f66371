//! The words on arrays and maps whose types their effects don't describe in full.

use super::by_parts::{CONTAINS, SORT_BY_KEYS};
use crate::check::body::infer::Kind;
use crate::check::body::{Body, Step};
use crate::check::session::Action;
use crate::ir::{Head, ModuleId, Op, Ty, Var};
use crate::syntax::Name;
use crate::words::{StdTrait, Word};

impl Body<'_> {
    fn likely_array(&mut self) -> Option<Ty> {
        Some(Ty::array(self.infer.fresh(Kind::Anything, None)))
    }

    pub(super) fn reverse(&mut self, var: Var) -> Step<Var> {
        let likely = self.likely_array();
        let ty = self.head_of(var, likely)?;
        if ty != Ty::Str && ty.element().is_none() {
            return Err(self.wrong_kind("an array or a string", &[var], var));
        }
        Ok(self.emit_word(Word::Reverse, &[var], ty))
    }

    pub(super) fn contains(&mut self, args: &[Var]) -> Step<Var> {
        let likely = self.likely_array();
        let ty = self.head_of(args[0], likely)?;
        let sought = match &ty {
            Ty::Str if self.ty(args[1]) == Ty::Char => {
                let piece = self.emit_word(Word::ToStr, &args[1..], Ty::Str);
                return Ok(self.emit_word(Word::Contains, &[args[0], piece], Ty::Bool));
            }
            Ty::Str => Ty::Str,
            Ty::App(Head::Array | Head::Map, parts) => parts[0].clone(),
            _ => return Err(self.wrong_kind("an array, a string or a map", args, args[0])),
        };
        let args = self.coerce_all(args, &[ty.clone(), sought.clone()])?;
        match ty {
            Ty::App(Head::Map, _) => self.require_key(&sought, &args)?,
            Ty::App(..) if !self.is_plain(&sought, StdTrait::Equatable) => {
                return self.compute(&args, CONTAINS);
            }
            _ => {}
        }
        Ok(self.emit_word(Word::Contains, &args, Ty::Bool))
    }

    pub(super) fn sort(&mut self, var: Var) -> Step<Var> {
        let (args, types) = self.fit_effect(Word::Sort, &[var], &[])?;
        self.require(&types[0].args()[0], StdTrait::Orderable, &args)?;
        if self.is_plain(&types[0].args()[0], StdTrait::Orderable) {
            return Ok(self.emit(Op::Word(Word::Sort), &args, types)[0]);
        }
        self.sorted_by(var, var)
    }

    /// The array in the order of another, which has a key for each element.
    pub fn sorted_by(&mut self, array: Var, keys: Var) -> Step<Var> {
        let key = self.ty(keys).element().cloned().unwrap_or(Ty::Error);
        if key.has_any() {
            let code = self.checker.snippet(SORT_BY_KEYS);
            let env = crate::check::body::Env::new(ModuleId::STANDARD);
            return Ok(self.dynamic(
                |operands| Action::Code(code, operands),
                &env,
                &[array, keys],
                &[self.ty(array)],
            )?[0]);
        }
        self.require(&key, StdTrait::Orderable, &[array])?;
        if self.is_plain(&key, StdTrait::Orderable) {
            return Ok(self.emit_word(Word::SortBy, &[array, keys], self.ty(array)));
        }
        self.compute(&[array, keys], "zip merge_sort { ::first get } map")
    }

    pub(super) fn shape(&mut self, var: Var) -> Step<Var> {
        let (args, types) = self.fit_effect(Word::Shape, &[var], &[])?;
        let ty = self.assume(&self.ty(var));
        // A type parameter may stand for more levels.
        if matches!(ty.leaf(), Ty::Param(_)) {
            return Err(self.needs_types());
        }
        Ok(self.emit(Op::Word(Word::Shape), &args, types)[0])
    }

    pub(super) fn empty_map(&mut self, name: &Name) -> Step<Var> {
        let ty = match &name.annotation {
            None if name.args.is_empty() => {
                Ty::App(Head::Map, [(); 2].map(|()| self.fresh(Kind::Anything)).into())
            }
            None => self.written_type(name)?,
            Some(_) => {
                return Err(
                    self.refuse("`HashMap` takes no `:type`", "write `HashMap<String i64>`")
                );
            }
        };
        let Ty::App(Head::Map, parts) = &ty else { return Err(crate::check::body::Halt::Reported) };
        self.require_key(&parts[0], &[])?;
        let map = self.emit_word(Word::HashMap, &[], ty);
        self.trace_written(map, name);
        Ok(map)
    }

    /// `insert`, `remove` or `lookup`.
    pub(super) fn keyed(&mut self, word: Word, args: &[Var]) -> Step<Vec<Var>> {
        let (args, types) = self.fit_effect(word, args, &[])?;
        self.require_key(&self.ty(args[1]), &args[1..2])?;
        Ok(self.emit(Op::Word(word), &args, types))
    }

    fn require_key(&mut self, key: &Ty, args: &[Var]) -> Step {
        self.require(key, StdTrait::Key, args)?;
        self.is_regular(key, StdTrait::Key);
        Ok(())
    }
}
