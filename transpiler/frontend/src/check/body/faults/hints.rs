//! Advice for operands that a word can't take.

use super::Subject;
use crate::check::body::Body;
use crate::ir::{AdtId, Bound, Head, Ty, Var};
use crate::words::{StdTrait, Word};

pub(in crate::check::body) const IF_HINT: &str =
    "`if` takes a condition and two blocks; write `{ }` for one that does nothing";

pub(super) const LOOKUP_HINT: &str = "`lookup` finds a key in a map, and `insert` sets it";

pub(in crate::check::body) const SWAP_HINT: &str =
    "the top two values would fit the other way round: a `swap` may be missing";

impl Body<'_> {
    pub(in crate::check::body) fn conversion_hint(
        &self,
        found: &Ty,
        wanted: &Ty,
    ) -> Option<String> {
        let (found, wanted) = (self.infer.defaulted(found), self.infer.defaulted(wanted));
        let name = self.type_text(&wanted);
        Some(match (&found, &wanted) {
            _ if found.is_number() && wanted.is_number() => {
                format!("`to_{name}` converts the `{}`", self.type_text(&found))
            }
            (Ty::Str, _) if wanted.is_number() => {
                format!("`parse:{name}` reads a number from text")
            }
            (Ty::Char, Ty::Int(_)) => "`ord` gives a character's code point".into(),
            (Ty::Int(_), Ty::Char) => "`chr` gives the character with a code point".into(),
            (Ty::Int(_) | Ty::Float(_) | Ty::Char | Ty::Bool, Ty::Str) => {
                "`to_str` gives a value's text".into()
            }
            _ if found.adt_id() == Some(AdtId::OPTION) && found.args()[0] == wanted => {
                "take the value out with `{ Some(x) => { x } None => { … } } match`".into()
            }
            _ => return None,
        })
    }

    pub(super) fn trait_hint(
        &self,
        ty: &Ty,
        bound: &Bound,
        wanted: &str,
        args: &[Var],
    ) -> Option<String> {
        let (ty, checker) = (self.infer.defaulted(ty), &*self.checker);
        let name = self.type_text(&ty);
        let has_it = |var: &Var| {
            checker
                .implements(&self.infer.defaulted(&self.ty(*var)), bound.id, &self.params)
                .is_some()
        };
        let is_arithmetic = matches!(
            self.here.subject,
            Subject::Word(Word::Add | Word::Sub | Word::Mul | Word::Div | Word::Rem | Word::Pow)
        );
        let parents = &checker.program[bound.id].parents;
        let missing =
            parents.iter().filter(|it| checker.implements(&ty, it.id, &self.params).is_none());
        let missing: Vec<_> = missing.map(|it| &checker.program[it.id].name).collect();
        Some(match (&ty, bound.id.standard()) {
            (_, Some(standard)) if standard.is_hidden() => return None,
            (Ty::Param(_), _) => format!("state the bound in the signature, as in `T:{wanted}`"),
            (Ty::App(Head::Map, _), Some(StdTrait::Selectable)) => LOOKUP_HINT.into(),
            _ if self.subject_name() == "at"
                && matches!(args.first().map(|it| self.ty(*it)), Some(Ty::App(Head::Map, _))) =>
            {
                LOOKUP_HINT.into()
            }
            _ if self.subject_name() == "format" => {
                "`format` takes its values in an array, as in `\"%d\" [1] format`".into()
            }
            (Ty::Str, Some(StdTrait::Addable)) if self.subject_name() == "+" => {
                "`concat` joins strings".into()
            }
            _ if is_arithmetic && ty.element().is_some() => {
                format!("`{}.` works element by element", self.subject_name())
            }
            _ if args.len() == 2
                && !is_arithmetic
                && has_it(&args[0]) != has_it(&args[1])
                && !matches!(ty, Ty::Float(_)) =>
            {
                SWAP_HINT.into()
            }
            _ if checker.program[bound.id].automatic
                && ty.adt_id().is_some()
                && !missing.is_empty() =>
            {
                format!("`{name}` lacks {}", crate::check::wording::listed(missing))
            }
            (Ty::Float(_), Some(StdTrait::Size | StdTrait::Bitwise)) => {
                "`to_i64` converts a float to an integer".into()
            }
            (_, Some(StdTrait::Size)) => return None,
            (Ty::App(Head::Adt(_), _), _) | (_, None) => {
                format!("implement it with `::{wanted} {{ … }} ::{name} impl`")
            }
            _ => return None,
        })
    }
}
