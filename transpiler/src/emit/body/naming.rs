//! Names for locals. Most values on a stack have none, so their origin or their type suggests one.

use super::Body;
use crate::emit::spelling::snake_case;
use sl_frontend::ir::{AdtId, Head, Intrinsic, Op, Source, Stmt, Ty, Var};
use sl_frontend::words::Word;

impl Body<'_> {
    pub(super) fn parameter_name(&self, index: usize) -> String {
        let (params, var) = (&self.function.params, self.function.params[index]);
        let is_bare = |it: Var| self.ty(it).is_number() || matches!(self.ty(it), Ty::Param(_));
        let has_twin = params.iter().filter(|it| self.ty(**it) == self.ty(var)).nth(1).is_some();
        match (b'a'..=b'h').nth(index) {
            Some(letter) if self.function.var(var).name.is_none() && (is_bare(var) || has_twin) => {
                char::from(letter).into()
            }
            _ => self.name_for(var, None),
        }
    }

    /// `stmt` is the statement that gives the value.
    pub(super) fn name_for(&self, var: Var, stmt: Option<&Stmt>) -> String {
        let info = self.function.var(var);
        let constant = info.constant.map(|id| &self.plan.program[id].name);
        let given = info.name.as_ref().or(constant).map(|name| &**name);
        let name = given.or_else(|| self.name_from_origin(var, stmt?));
        name.map_or_else(|| self.name_from_type(&info.ty), |name| snake_case(name, "value"))
    }

    fn name_from_origin(&self, var: Var, stmt: &Stmt) -> Option<&str> {
        use Word::*;
        let field = |index: usize| {
            let adt = &self.plan.program[self.ty(stmt.args[0]).adt_id()?];
            Some(&*adt.variants[0].fields[index].name).filter(|name| !name.is_empty())
        };
        match &stmt.op {
            Op::Intrinsic(Intrinsic::TakeEntry) if var == stmt.results[1] => Some("slot"),
            Op::Get(index) => field(*index),
            Op::Unpack => field(stmt.results.iter().position(|it| *it == var)?),
            Op::Word(
                word @ (Length | Sum | Mean | Min | Max | Lines | Words | Chars | Entries | Args),
            ) => Some(word.name()),
            Op::Loop(inner) if inner.item == Some(var) && inner.source == Source::Range => {
                Some(["i", "j", "k"][self.loops.iter().filter(|it| it.counts).count() % 3])
            }
            Op::Word(At | Pop) | Op::Loop(_) | Op::Stage(_) if self.is_element(var, stmt) => {
                Some("item")
            }
            _ => None,
        }
    }

    fn is_element(&self, var: Var, stmt: &Stmt) -> bool {
        let is_plain = self.ty(var).is_number() || matches!(self.ty(var), Ty::Param(_));
        is_plain && stmt.args.first().is_some_and(|&it| self.ty(it).element() == Some(self.ty(var)))
    }

    fn name_from_type(&self, ty: &Ty) -> String {
        let name = match ty {
            Ty::Int(_) => "n",
            Ty::Float(_) => "x",
            Ty::Bool => "flag",
            Ty::Char => "c",
            Ty::Str => "text",
            Ty::Ident => "name",
            Ty::App(Head::Array, args) => return self.plural(&args[0]),
            Ty::App(Head::Map, _) => "map",
            Ty::App(Head::Ptr, _) => "cell",
            Ty::App(Head::Adt(AdtId::OPTION), _) => "maybe",
            Ty::App(Head::Adt(id), _) => return snake_case(&self.plan.program[*id].name, "value"),
            _ => "value",
        };
        name.into()
    }

    fn plural(&self, element: &Ty) -> String {
        match element {
            Ty::App(Head::Array, _) => "rows".into(),
            Ty::Char => "chars".into(),
            Ty::Int(_) | Ty::Float(_) => "numbers".into(),
            Ty::Str | Ty::Bool | Ty::App(Head::Adt(_), _)
                if element.adt_id() != Some(AdtId::OPTION) =>
            {
                let name = self.name_from_type(element);
                match name.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o'])) {
                    Some(stem) => format!("{stem}ies"),
                    None if name.ends_with(['s', 'x']) => format!("{name}es"),
                    None => format!("{name}s"),
                }
            }
            _ => "items".into(),
        }
    }
}
