//! Refuses a `par_map` whose block, or anything that it runs, could tell that it is on another thread.

use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::ir::{Block, Body, FnId, Function, Head, Intrinsic, Op, Program, Stmt, TraitId, Ty};
use crate::source::Span;
use crate::words::Can;

pub(super) fn faults(program: &Program, functions: &[FnId]) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for function in functions.iter().map(|&id| &program[id]) {
        let mut test = |stmt: &Stmt| {
            let Op::Stage(stage) = &stmt.op else { return };
            let found =
                stage.is_parallel.then(|| Search::new(program).run(function, stmt, &stage.body));
            let Some(Err((what, place))) = found else { return };
            let error =
                Diagnostic::error(place, format!("the block of `par_map` can't use {what}"));
            let error = if place == stmt.span {
                error
            } else {
                error.with_note_at(stmt.span, "the `par_map` is here")
            };
            faults.push(error.with_hint("do that before or after it, or use `map`"));
        };
        function.code().into_iter().for_each(|body| body.walk(&mut test));
    }
    faults
}

/// What may not be used, and where it is.
type Found = Result<(), (String, Span)>;

struct Search<'a> {
    program: &'a Program,
    /// Functions with their type arguments.
    ahead: Vec<(FnId, Vec<Ty>)>,
    seen: HashSet<(FnId, Vec<Ty>)>,
    plain: HashSet<Ty>,
    followed: HashSet<(TraitId, Ty)>,
}

impl<'a> Search<'a> {
    fn new(program: &'a Program) -> Self {
        let (ahead, seen, plain, followed) = Default::default();
        Search { program, ahead, seen, plain, followed }
    }

    fn run(mut self, home: &Function, stmt: &Stmt, body: &Block) -> Found {
        // A generic function with a `par_map` is specialised, so `home` has no parameters.
        self.block(home, &[], body)?;
        while let Some((id, types)) = self.ahead.pop() {
            let function = &self.program[id];
            if let Some(body) = function.code().filter(|_| self.seen.insert((id, types.clone()))) {
                self.block(function, &types, body)?;
            }
        }
        self.statement(home, &[], stmt)
    }

    fn block(&mut self, function: &Function, types: &[Ty], block: &Block) -> Found {
        let mut stmts = Vec::new();
        block.walk(&mut |stmt| stmts.push(stmt));
        stmts.into_iter().try_for_each(|stmt| self.statement(function, types, stmt))
    }

    fn statement(&mut self, function: &Function, types: &[Ty], stmt: &Stmt) -> Found {
        let refuse = |what: String| Err((what, stmt.span));
        let instances = |all: &[Ty]| Vec::from_iter(all.iter().map(|ty| ty.substitute(types)));
        let is_outside = stmt.op.can(Can::ReachOutside) && !stmt.op.can(Can::Stop);
        match &stmt.op {
            Op::Word(word) if is_outside || stmt.op.can(Can::TouchPointers) => {
                return refuse(format!("`{}`", word.name()));
            }
            Op::Intrinsic(Intrinsic::Eval(_)) => {
                return refuse("`eval` of a run-time string".into());
            }
            Op::Call(id, _) if matches!(self.program[*id].body, Body::Extern(..)) => {
                return refuse(format!("the `extern` `{}`", self.program[*id].name));
            }
            Op::Call(id, arguments) => self.ahead.push((*id, instances(arguments))),
            Op::Method(id, index, arguments) => {
                let arguments = instances(arguments);
                let own = self
                    .program
                    .find_impl(*id, &arguments[0])
                    .and_then(|(it, types)| Some((it.methods[*index]?, types)));
                self.ahead.extend(
                    own.or(self.program[*id].methods[*index].provided.map(|it| (it, arguments))),
                );
            }
            _ => {}
        }
        let yielded = stmt.op.blocks().into_iter().flat_map(|block| block.exit.values());
        for &var in stmt.args.iter().chain(&stmt.results).chain(yielded) {
            let ty = function.ty(var).substitute(types);
            if let Some(part) = self.bound_to_its_thread(&ty) {
                return refuse(format!(
                    "a value of the type `{}`",
                    self.program.type_name(&part, &[])
                ));
            }
            stmt.standard_trait(function)
                .into_iter()
                .for_each(|owner| self.follow(owner.into(), &ty));
        }
        Ok(())
    }

    fn parts(&self, ty: &Ty) -> Vec<Ty> {
        let variants = 0..ty.adt_id().map_or(0, |id| self.program[id].variants.len());
        variants
            .flat_map(|variant| self.program.field_types(ty, variant))
            .chain(ty.args().iter().cloned())
            .collect()
    }

    fn bound_to_its_thread(&mut self, ty: &Ty) -> Option<Ty> {
        match ty {
            Ty::Any | Ty::App(Head::Ptr | Head::Arena | Head::Extern(_) | Head::Block(_), _) => {
                Some(ty.clone())
            }
            _ if self.plain.insert(ty.clone()) => {
                self.parts(ty).iter().find_map(|part| self.bound_to_its_thread(part))
            }
            _ => None,
        }
    }

    /// Adds the `impl`s that a standard word goes through for this type.
    fn follow(&mut self, owner: TraitId, ty: &Ty) {
        if !self.followed.insert((owner, ty.clone())) {
            return;
        }
        match self.program.find_impl(owner, ty) {
            Some((own, types)) => {
                self.ahead.extend(own.methods.iter().flatten().map(|&id| (id, types.clone())))
            }
            None => self.parts(ty).iter().for_each(|part| self.follow(owner, part)),
        }
    }
}
