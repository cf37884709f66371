//! A shape with its effects and conditions in place, and what it does, worked out without the compiler.
//!
//! A function's last input is a *tape* of bits. Each condition looks at a bit of its own, and the tape
//! moves on before each further pass of a `while` and each call. In a `for` or an `each`, the pass's
//! number says how much further to look.

use super::shapes::{Branch, Jump, Loop};

pub enum Step {
    /// Leaves this number in the trace.
    Effect(i64),
    Advance,
    Branch(Branch, Test, [Vec<Step>; 2]),
    /// The test counts for `While` and `Condition`.
    Loop(Loop, Test, Vec<Step>),
    Recur,
    Jump(Jump),
}

#[derive(Clone, Copy)]
pub struct Test {
    pub mask: i64,
    pub looks_at_pass: bool,
}

/// The numbers of the passes of a `for` or an `each`.
pub const PASSES: [i64; 2] = [0, 1];

/// A run that takes more steps counts as endless.
const FUEL: usize = 100;

/// The trace and what is left of the tape, or `None` if the run fails or doesn't end.
pub fn run(body: &[Step], tape: i64) -> Option<(Vec<i64>, i64)> {
    let mut run = Run { body, tape, trace: Vec::new(), fuel: FUEL };
    run.call().ok().map(|()| (run.trace, run.tape))
}

struct Run<'a> {
    body: &'a [Step],
    tape: i64,
    trace: Vec<i64>,
    fuel: usize,
}

impl Run<'_> {
    fn holds(&self, test: Test, pass: i64) -> bool {
        (self.tape >> pass) & test.mask != 0
    }

    fn call(&mut self) -> Result<(), Jump> {
        self.steps(self.body, 0)
            .or_else(|jump| if jump == Jump::Return { Ok(()) } else { Err(jump) })
    }

    fn steps(&mut self, steps: &[Step], pass: i64) -> Result<(), Jump> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Jump::Fail)?;
        for step in steps {
            match step {
                Step::Effect(number) => self.trace.push(*number),
                Step::Advance => self.tape /= 2,
                Step::Branch(_, test, blocks) => {
                    self.steps(&blocks[usize::from(!self.holds(*test, pass))], pass)?;
                }
                Step::Loop(kind, test, body) => self.repeat(*kind, *test, body, pass)?,
                Step::Recur => self.call()?,
                Step::Jump(jump) => return Err(*jump),
            }
        }
        Ok(())
    }

    fn repeat(&mut self, kind: Loop, test: Test, body: &[Step], outer: i64) -> Result<(), Jump> {
        let mut passes = PASSES.into_iter();
        loop {
            let pass = match kind {
                Loop::For | Loop::Each | Loop::ForBy => passes.next(),
                Loop::Times => passes.next().map(|_| outer),
                Loop::While => self.holds(test, outer).then_some(outer),
                Loop::Condition | Loop::Forever => Some(outer),
            };
            match pass.map(|pass| self.steps(body, pass)) {
                None | Some(Err(Jump::Break)) => return Ok(()),
                Some(Err(jump @ (Jump::Fail | Jump::Return))) => return Err(jump),
                Some(Ok(())) if kind == Loop::Condition => match self.holds(test, outer) {
                    true => self.tape /= 2,
                    false => return Ok(()),
                },
                Some(Ok(()) | Err(Jump::Continue)) => {}
            }
        }
    }
}
