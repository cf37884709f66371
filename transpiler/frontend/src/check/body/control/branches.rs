//! `if`, `assert`, `dip` and `keep`.

use super::Path;
use super::blocks::Jumps;
use super::join::Arrival;
use crate::check::body::{Body, Halt, Known, Step};
use crate::ir::{Block, Exit, Literal, Op, Ty, Var};
use crate::source::Span;
use crate::words::Word;

impl Body<'_> {
    /// Emits a choice among paths, on each of which the values from `first_inner` on were made.
    pub(super) fn choose(
        &mut self,
        subject: Var,
        mut paths: Vec<(Path, Span)>,
        first_inner: Var,
        who: &str,
        op: impl FnOnce(Vec<Block>) -> Op,
    ) -> Step {
        if self.dead {
            return Ok(());
        }
        let going_on = paths.iter_mut().filter(|(path, _)| path.exit.is_none());
        let mut arrivals: Vec<Arrival> =
            going_on.map(|(path, span)| Arrival { path, span: *span }).collect();
        let joined = (!arrivals.is_empty())
            .then(|| self.join(&mut arrivals, first_inner, false, who))
            .transpose()?;
        let mut given = joined.iter().flat_map(|joined| &joined.given);
        let block = |(path, _): (Path, Span)| {
            let values = if path.exit.is_none() { given.next().cloned() } else { None };
            path.into_block(Exit::Yield(values.unwrap_or_default()))
        };
        let op = op(paths.into_iter().map(block).collect());
        match joined {
            Some(joined) => {
                self.add_stmt(op, vec![subject], joined.results);
                self.stack = joined.stack;
            }
            None => {
                self.add_stmt(op, vec![subject], Vec::new());
                self.end_block(Exit::Never);
            }
        }
        Ok(())
    }

    /// Whether the value may be an answer about a type parameter, which could rule out any branch.
    pub(super) fn is_undecided(&self, var: Var) -> bool {
        self.found.flags.reflects && self.ty(var) == Ty::Error
    }

    pub fn run_if(&mut self) -> Step {
        let args @ [condition, then, otherwise] = self.take_array()?;
        self.expect_blocks(&args, 1)?;
        if let (Known::Reflected, Some(Literal::Bool(answer))) =
            (self.known(condition), self.literal_of(condition))
        {
            return self.run_block(if *answer { then } else { otherwise }, Jumps::Inherited);
        }
        if self.is_undecided(condition) {
            return Err(Halt::Opaque);
        }
        let condition = self.condition(condition)?;
        let first_inner = self.next_var();
        let path = |code: Var| {
            (self.follow(|body| body.run_block(code, Jumps::Inherited)), self.info(code).span)
        };
        let paths = [then, otherwise].map(path).into();
        self.choose(condition, paths, first_inner, "the branches of `if`", |blocks| {
            Op::If(blocks.into_boxed_slice().try_into().expect("there are two paths"))
        })
    }

    pub fn run_assert(&mut self) -> Step {
        let top = self.peek(0)?;
        let message = (self.ty(top) == Ty::Str).then(|| self.pop()).transpose()?;
        let args @ [compute, test] = self.take_array()?;
        self.expect_blocks(&args, 0)?;
        let before = self.stack.clone();
        let touched = std::mem::replace(&mut self.touched, before.slots.len());
        self.run_block(compute, Jumps::Refused)?;
        let left = self.stack.slots.iter().skip(self.touched).filter(|slot| slot.open.is_none());
        let left: Vec<Var> = left.map(|slot| slot.var).collect();
        self.run_block(test, Jumps::Refused)?;
        self.touched = self.touched.min(touched);
        let verdict = self.block_result("the second block of `assert`")?;
        let holds = self.condition(verdict)?;
        self.fail_unless(holds, |body| {
            let mut parts = vec![body.new_text("assertion failed")];
            if let Some(message) = message {
                parts.extend([body.new_text(": "), message]);
            }
            for (index, value) in left.into_iter().enumerate() {
                parts.push(body.new_text(if index == 0 { "; the first block left " } else { " " }));
                parts.push(body.quoted(value).or_else(|halt| body.excuse(halt, Ty::Str))?);
            }
            Ok(parts)
        })?;
        if !self.dead {
            self.stack = before;
        }
        Ok(())
    }

    /// Pops the value that a block must have left.
    pub(super) fn block_result(&mut self, who: &str) -> Step<Var> {
        if self.try_peek(0)?.is_none() {
            self.found.flags.underflowed = true;
            let error = self.error(format!("{who} must leave a value, but the stack is empty"));
            return Err(self.report(error.with_stacks("a value", "")));
        }
        self.pop()
    }

    /// A value of this type in place of one that could not be checked, where the stack is still known.
    pub fn excuse(&mut self, halt: Halt, ty: Ty) -> Step<Var> {
        if !matches!(halt, Halt::Opaque | Halt::Early) {
            return Err(halt);
        }
        self.found.flags.broken |= halt == Halt::Opaque && !self.dead;
        Ok(self.new_var(ty))
    }

    /// `dip` or `keep`.
    pub fn run_aside(&mut self, word: Word) -> Step {
        let args @ [value, code] = self.take_array()?;
        self.expect_blocks(&args, 1)?;
        if word == Word::Keep {
            self.push(value);
        }
        self.run_block(code, Jumps::Refused)?;
        self.push(value);
        Ok(())
    }
}
