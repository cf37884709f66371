//! `eval`: of a block, of a constant string, and of a string that is only known at run time.

use super::blocks::Jumps;
use crate::check::body::stack::Slot;
use crate::check::body::{Body, Halt, Known, Step};
use crate::check::session::Action;
use crate::diagnostic::Diagnostic;
use crate::ir::{Intrinsic, Literal, Op, Ty, Var};
use crate::syntax::{NodeKind, Tuple};
use std::rc::Rc;

impl Body<'_> {
    pub fn run_eval(&mut self) -> Step {
        let top = self.pop()?;
        if let Known::Tuple(tuple) = self.known(top).clone() {
            return self.eval_with_effect(&tuple);
        }
        if let Some(text) = self.eval_in_place(top)? {
            self.eval_at_run_time(text, None)?;
        }
        Ok(())
    }

    /// Runs what is known at compile time. Otherwise it gives the string to evaluate at run time.
    fn eval_in_place(&mut self, code: Var) -> Step<Option<Var>> {
        let ty =
            if self.is_unmade(code) { Ty::Unknown } else { self.head_of(code, Some(Ty::Str))? };
        match (self.literal_of(code).cloned(), ty) {
            (Some(Literal::Str(text)), _) => Ok((!self.eval_constant(&text)?).then_some(code)),
            (_, Ty::Str) => Ok(Some(code)),
            (_, Ty::Any) => {
                // The same word again, once it is known whether this is a block or a string.
                self.push(code);
                Ok(Some(self.new_text("eval")))
            }
            (_, ty)
                if self.checker.program.is_code(&ty)
                    || matches!(ty, Ty::Unknown | Ty::Param(_)) =>
            {
                self.expect_blocks(&[code], 0)?;
                self.run_block(code, Jumps::Refused).map(|()| None)
            }
            _ => Err(self.wrong_kind("a block or a string", &[code], code)),
        }
    }

    /// Says whether it could be done now.
    fn eval_constant(&mut self, code: &Rc<str>) -> Step<bool> {
        let text =
            self.checker.texts.read_evaluated(&mut self.checker.program, self.here.span, code);
        self.found.diagnostics.extend(text.diagnostics.iter().cloned());
        let has_constant =
            text.unit.code.iter().any(|node| matches!(node.kind, NodeKind::Const(_)));
        let defines = !text.unit.items.is_empty() || has_constant;
        if text.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(Halt::Reported);
        } else if defines && self.checker.session.started {
            return Ok(false);
        } else if defines && self.top_level {
            if !self.checker.texts.defining.iter().any(|known| known.file == text.file) {
                self.checker.texts.defining.push(text.clone());
                self.checker.outdate(self.here.span);
                return Err(Halt::Opaque);
            }
        } else if !text.unit.items.is_empty() {
            let message =
                "this text defines something, which a constant string can only do at the top level";
            return Err(self.refuse(message, "move the definition out of the block"));
        }
        self.run_nodes(&text.unit.code, self.here.key);
        Ok(true)
    }

    /// The text gets all that lies inside the innermost brackets, or else the whole stack.
    fn eval_at_run_time(&mut self, text: Var, outputs: Option<Vec<Ty>>) -> Step {
        let site = self.add_site(Action::Eval(outputs), &self.env.clone());
        let index = self.open_all(Some(&Ty::Any))?;
        let given = self.stack.slots.remove(index).var;
        let left = self.emit_call(
            Op::Intrinsic(Intrinsic::Eval(site)),
            &[given, text],
            vec![Ty::array(Ty::Any)],
        );
        self.stack.slots.push(Slot { var: left[0], open: Some(0) });
        Ok(())
    }

    fn eval_with_effect(&mut self, tuple: &Tuple) -> Step {
        let mut types = [Vec::new(), Vec::new()];
        for (types, names) in types.iter_mut().zip([&tuple.inputs, &tuple.outputs]) {
            for name in names {
                let ty = self.written_type(name)?;
                if ty.mentions(&|part| matches!(part, Ty::Infer(_))) {
                    let error = Diagnostic::error(
                        name.span,
                        "the type tuple of `eval` must name whole types",
                    );
                    return Err(self.report(error.with_hint(
                        "write `i64` rather than `Number`, and `Array<i64>` rather than `Array`",
                    )));
                }
                types.push(ty);
            }
        }
        let [inputs, outputs] = types;
        let code = self.pop()?;
        let args = self.take(inputs.len())?;
        let args = self.coerce_all(&args, &inputs)?;
        let below = (self.checker.texts.counts_depth && !self.stack.slots.is_empty())
            .then(|| self.own_depth());
        let outer = (std::mem::take(&mut self.stack), self.touched, self.has_callers);
        self.has_callers = true;
        self.frames.push(None);
        let shelf = std::mem::take(&mut self.shelf);
        below
            .iter()
            .for_each(|below| _ = self.emit(Op::Intrinsic(Intrinsic::EnterCall), &[*below], []));
        let left = self.eval_alone(code, args, &outputs);
        below
            .iter()
            .for_each(|below| _ = self.emit(Op::Intrinsic(Intrinsic::LeaveCall), &[*below], []));
        self.frames.pop();
        self.shelf = shelf;
        (self.stack, self.touched, self.has_callers) = outer;
        if self.dead {
            self.stack.forget();
            return Ok(());
        }
        let left =
            left.or_else(|halt| outputs.iter().map(|ty| self.excuse(halt, ty.clone())).collect())?;
        self.push_all(left);
        Ok(())
    }

    /// Runs code on a stack that has only `args`.
    fn eval_alone(&mut self, code: Var, args: Vec<Var>, outputs: &[Ty]) -> Step<Vec<Var>> {
        self.push_all(args);
        if let Some(text) = self.eval_in_place(code)? {
            self.eval_at_run_time(text, Some(outputs.to_vec()))?;
            // The text is checked against the outputs before it runs, so their number is certain.
            self.expose(outputs.len())?;
            self.stack.slots.remove(0);
        }
        self.leave(outputs, "the evaluated code", &self.types_text(outputs), None)
    }
}
