//! Operands, results, patterns, literals and the values of exits have the types that they need.

use super::signatures::{self, Types};
use super::{Verdict, describe, require};
use crate::ir::{
    Block, Exit, Function, Head, Literal, Loop, Op, Pattern, Program, Source, Stage, StageKind,
    Stmt, Ty, Var,
};

pub(super) fn verify(program: &Program, function: &Function, body: &Block) -> Verdict {
    let wanted = Wanted { yielded: &function.outputs, broken: &[], continued: &[] };
    Typing { program, function }.block(body, wanted)
}

/// The types that each kind of exit hands on.
#[derive(Clone, Copy)]
struct Wanted<'a> {
    yielded: &'a [Ty],
    broken: &'a [Ty],
    continued: &'a [Ty],
}

struct Typing<'a> {
    program: &'a Program,
    function: &'a Function,
}

/// What going through an array or a string gives.
fn item_of(source: &Ty) -> Option<&Ty> {
    source.element().or((*source == Ty::Str).then_some(&Ty::Char))
}

impl Typing<'_> {
    fn types(&self, vars: &[Var]) -> Vec<Ty> {
        vars.iter().map(|&var| self.function.ty(var).clone()).collect()
    }

    fn read(&self, vars: &[Var]) -> Result<Vec<Ty>, String> {
        for info in vars.iter().map(|&var| self.function.var(var)) {
            let is_open = info.ty.mentions(&|ty| matches!(ty, Ty::Infer(_) | Ty::Error));
            require(!is_open, || "a value has no type".into())?;
            require(info.literal.as_ref().is_none_or(|it| self.holds(&info.ty, it)), || {
                "a literal doesn't fit its type".into()
            })?;
        }
        Ok(self.types(vars))
    }

    fn block(&self, block: &Block, wanted: Wanted) -> Verdict {
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt, wanted))?;
        let types = match block.exit {
            Exit::Yield(_) => wanted.yielded,
            Exit::Break(_) => wanted.broken,
            Exit::Continue(_) => wanted.continued,
            Exit::Return(_) => &self.function.outputs,
            Exit::Test(_) => &[Ty::Bool],
            Exit::Never => &[],
        };
        require(self.read(block.exit.values())? == types, || {
            "an exit hands on other types than its target takes".into()
        })
    }

    fn stmt(&self, stmt: &Stmt, outer: Wanted) -> Verdict {
        let (args, results) = (&self.read(&stmt.args)?[..], &self.types(&stmt.results)[..]);
        let mut wanted = Wanted { yielded: results, ..outer };
        let carried;
        let fits = match (&stmt.op, args) {
            (Op::If(_), _) => *args == [Ty::Bool],
            (Op::Match(arms), [subject]) => {
                arms.last().is_some_and(|arm| !arm.is_guard)
                    && arms.iter().all(|arm| self.matches(&arm.pattern, subject))
            }
            (Op::Loop(inner), _) => {
                carried = self.types(&inner.carried);
                wanted = Wanted { yielded: &[], broken: results, continued: &carried };
                self.fits_loop(inner, &carried, Types { args, results })
            }
            (Op::Stage(stage), _) => {
                wanted.yielded = match (stage.kind, results) {
                    (StageKind::Map, [mapped]) => mapped.args(),
                    _ => &[Ty::Bool],
                };
                self.fits_stage(stage, Types { args, results })
            }
            (op, _) => signatures::fits(self.program, op, Types { args, results }),
        };
        require(fits, || format!("{} has operands or results of wrong types", describe(stmt)))?;
        stmt.op.blocks().into_iter().try_for_each(|block| self.block(block, wanted))
    }

    fn fits_loop(&self, inner: &Loop, carried: &[Ty], Types { args, results }: Types) -> bool {
        let Some((source, initial)) = args.split_at_checked(inner.source.operand_count()) else {
            return false;
        };
        let item = inner.item.map(|item| self.function.ty(item));
        let gives_item = match source {
            [] => item.is_none(),
            [start, end, ..] => start == end && item == Some(start),
            _ => item.is_some() && item == item_of(&source[0]),
        };
        gives_item && initial == carried && (inner.source == Source::Forever || results == carried)
    }

    fn fits_stage(&self, stage: &Stage, Types { args, results }: Types) -> bool {
        let items = self.types(&stage.items);
        args.iter().map(item_of).eq(items.iter().map(Some))
            && match (stage.kind, &items[..], results) {
                (StageKind::Map, [_, ..], [mapped]) => mapped.element().is_some(),
                (StageKind::Filter, [item], [kept]) => kept.element() == Some(item),
                (StageKind::Any | StageKind::All, [_], [Ty::Bool]) => true,
                _ => false,
            }
    }

    fn matches(&self, pattern: &Pattern, ty: &Ty) -> bool {
        match pattern {
            Pattern::Wildcard => true,
            Pattern::Bind(var) => self.function.ty(*var) == ty,
            Pattern::Literal(literal) => self.holds(ty, literal),
            Pattern::Range(low, high) => low <= high && matches!(ty, Ty::Int(_) | Ty::Char),
            Pattern::Or(parts) => {
                pattern.bindings().is_empty() && parts.iter().all(|it| self.matches(it, ty))
            }
            Pattern::Array(parts, _) => {
                ty.element().is_some_and(|ty| parts.iter().all(|it| self.matches(it, ty)))
            }
            Pattern::Variant(index, fields) => {
                self.all_fields(ty, *index, fields, |ty, field| self.matches(field, ty))
            }
        }
    }

    /// Of an array or a map, only the first item counts: a constant is read at many places.
    fn holds(&self, ty: &Ty, literal: &Literal) -> bool {
        match (ty, literal) {
            (Ty::Int(int), Literal::Int(value)) => int.range().contains(value),
            (Ty::Param(_), Literal::Int(_))
            | (Ty::Float(_), Literal::Float(_))
            | (Ty::Bool, Literal::Bool(_))
            | (Ty::Char, Literal::Char(_))
            | (Ty::Str, Literal::Str(_))
            | (Ty::Ident, Literal::Ident(_)) => true,
            (Ty::App(Head::Array, args), Literal::Array(items)) => {
                items.first().is_none_or(|item| self.holds(&args[0], item))
            }
            (_, Literal::Map(entries)) => ty.entry_types().is_some_and(|[key, value]| {
                entries.first().is_none_or(|it| self.holds(key, &it.0) && self.holds(value, &it.1))
            }),
            (_, Literal::Data(index, fields)) => {
                self.all_fields(ty, *index, fields, |ty, field| self.holds(ty, field))
            }
            _ => false,
        }
    }

    fn all_fields<T>(
        &self,
        ty: &Ty,
        variant: usize,
        fields: &[T],
        test: impl Fn(&Ty, &T) -> bool,
    ) -> bool {
        signatures::fields_of(self.program, ty, variant).is_some_and(|types| {
            types.len() == fields.len() && types.iter().zip(fields).all(|(ty, it)| test(ty, it))
        })
    }
}
