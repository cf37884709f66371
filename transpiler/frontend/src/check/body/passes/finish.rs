//! Settles the types of the last pass, and hands over its IR.

use super::{Ending, Outcome};
use crate::check::LineStack;
use crate::check::body::{Body, Findings};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Exit, FloatTy, Intrinsic, Op, Ty};
use crate::words::Word;

impl<'a> Body<'a> {
    pub(super) fn finish(mut self, ending: Ending) -> Outcome {
        let unmet = self.unmet_doubt();
        let unmet = unmet.or(self.learnt.then_some(self.here.span));
        if let Some(span) =
            unmet.filter(|_| self.found.diagnostics.is_empty() && !self.found.flags.needs_types)
        {
            let hint = "state it, as in `[:i64]`, `HashMap<String i64>` or `parse:f64`";
            self.report(
                Diagnostic::error(span, "cannot tell the type that this word works on")
                    .with_hint(hint),
            );
        }
        let exit = self.exit.take().unwrap_or(Exit::Yield(ending.values));
        let mut block = Block { stmts: std::mem::take(&mut self.stmts), exit };
        self.settle_literals(&block);
        self.join_met_blocks();
        let stacks = self.line_stacks();
        for info in &mut self.vars {
            info.ty = self.infer.defaulted(&info.ty);
            info.constant = info.constant.filter(|id| self.checker.program[*id].ty == info.ty);
        }
        let is_dynamic = self.settle_operations(&mut block);
        let Findings { diagnostics, reaches, needs, flags, .. } = std::mem::take(&mut self.found);
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        let is_sound = !has_errors && !flags.broken && !flags.needs_types && unmet.is_none();

        let settled = |types: &[Ty]| types.iter().map(|ty| self.infer.defaulted(ty)).collect();
        let (outputs, decided) = (settled(&ending.types), settled(&ending.decided));
        let record = self.checker.record(self.function);
        (record.diagnostics, record.reaches, record.stacks) = (diagnostics, reaches, stacks);
        record.is_dynamic = is_dynamic;
        let function = &mut self.checker.program[self.function];
        (function.params, function.outputs, function.vars) = (self.inputs, outputs, self.vars);
        function.body = match self.external {
            _ if !is_sound => ir::Body::Pending,
            Some((path, span)) => ir::Body::Extern(path, span),
            None => ir::Body::Code(block),
        };
        Outcome {
            is_sound,
            has_errors,
            needs_types: flags.needs_types,
            beyond: flags.beyond,
            needs,
            decided,
            underflowed: flags.underflowed,
            block: ending.block,
            words: self.words,
        }
    }

    /// Puts the final types into the operations. Says whether any value is an `Any`.
    fn settle_operations(&mut self, block: &mut Block) -> bool {
        let mut is_dynamic = false;
        block.walk_blocks_mut(&mut |block| {
            for stmt in &mut block.stmts {
                let types = || {
                    stmt.args.iter().chain(&stmt.results).map(|var| &self.vars[var.0 as usize].ty)
                };
                for ty in types().filter(|ty| !ty.is_number()) {
                    is_dynamic |= ty.has_any();
                    self.found.flags.broken |= ty.has_error();
                }
                match &mut stmt.op {
                    Op::Call(_, types) | Op::Method(_, _, types) => {
                        types.iter_mut().for_each(|ty| *ty = self.infer.defaulted(ty));
                    }
                    // The float that an integer met may only now be known to be an `f32`.
                    Op::Word(word @ Word::ToF64)
                        if types().next_back() == Some(&Ty::Float(FloatTy::F32)) =>
                    {
                        *word = Word::ToF32;
                    }
                    Op::Intrinsic(Intrinsic::Pack | Intrinsic::Cast) => {
                        self.found.flags.needs_types |= types().any(Ty::is_generic);
                    }
                    _ => {}
                }
            }
        });
        is_dynamic
    }

    fn line_stacks(&self) -> Vec<LineStack> {
        let noted = self.found.stacks.iter();
        noted
            .map(|(line, slots)| LineStack { line: *line, types: self.slots_text(slots) })
            .collect()
    }
}
