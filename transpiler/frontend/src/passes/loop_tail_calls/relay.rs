//! Carries the arguments of a tail call out of the loop that it stood in.
//!
//! A `Forever` loop gets one result: `Ok` of the arguments, or `Err` of its former results. Any other
//! loop can only give what it carries, so it carries an `Option` of the arguments as well.

use crate::ir::{
    AdtId, Arm, Block, Exit, Function, Literal, Loop, Op, Pattern, Source, Stmt, Ty, Var,
};
use crate::source::Span;

/// The variants of the outcome.
const CALL: usize = 0;
const DONE: usize = 1;

pub(super) struct Relay {
    outcome: Ty,
    /// The `None` that a loop with a source carries.
    waiting: Option<Var>,
    carried: Vec<Var>,
    span: Span,
}

impl Relay {
    pub fn new(function: &mut Function, inner: &Loop, results: &[Var], span: Span) -> Relay {
        let args = bundle_type(function, &function.params);
        let is_forever = inner.source == Source::Forever;
        let outcome = match is_forever {
            true => Ty::adt(AdtId::RESULT, [args, bundle_type(function, results)]),
            false => Ty::adt(AdtId::OPTION, [args]),
        };
        let waiting = (!is_forever).then(|| function.add_var(outcome.clone(), span));
        Relay { outcome, waiting, carried: inner.carried.clone(), span }
    }

    /// Adapts a block that ends in a jump. `call` is the tail call that has been taken from its end.
    pub fn send(&self, function: &mut Function, block: &mut Block, call: Option<&Stmt>) {
        let mut wrap = |variant: usize, values: &[Var]| {
            let values = self.bundle(function, values, &mut block.stmts);
            self.make(function, variant, vec![values], self.outcome.clone(), &mut block.stmts)
        };
        match (&mut block.exit, call, self.waiting) {
            (Exit::Break(values), Some(call), waiting) => {
                let outcome = wrap(CALL, &call.args);
                // Nothing reads these. An argument keeps no older version of itself alive.
                let filler = |&carried: &Var| {
                    let is_alike = |arg: &Var| function.ty(*arg) == function.ty(carried);
                    call.args.iter().copied().find(is_alike).unwrap_or(carried)
                };
                let fillers = self.carried.iter().filter(|_| waiting.is_some()).map(filler);
                *values = fillers.chain([outcome]).collect();
            }
            (Exit::Break(values), None, None) => *values = vec![wrap(DONE, values)],
            (Exit::Break(values) | Exit::Continue(values), _, waiting) => values.extend(waiting),
            _ => {}
        }
    }

    /// Gives the loop its new results, and makes the `Match` that has the former ones. The function
    /// returns those that are `returned`; after the call, the others have no value.
    pub fn receive(
        self,
        function: &mut Function,
        stmt: &mut Stmt,
        call: Stmt,
        returned: &[Var],
    ) -> Stmt {
        let outcome = function.add_var(self.outcome.clone(), self.span);
        let results = std::mem::take(&mut stmt.results);
        let [args, answers, kept] = [&call.args, &call.results, &results]
            .map(|vars| vars.iter().map(|&var| fresh(function, var)).collect::<Vec<_>>());
        let done = match (&mut stmt.op, self.waiting) {
            (Op::Loop(inner), Some(waiting)) => {
                let none = Literal::Data(DONE, [].into());
                inner.carried.push(waiting);
                stmt.args.push(function.add_literal(none, self.outcome, self.span));
                stmt.results.clone_from(&kept);
                Vec::new()
            }
            _ => vec![bundle_pattern(&kept)],
        };
        stmt.results.push(outcome);
        let given = super::on_the_way_out(&results, returned, &answers);
        let again = Arm {
            pattern: Pattern::Variant(CALL, vec![bundle_pattern(&args)]),
            body: Block::new(vec![Stmt { args, results: answers, ..call }], Exit::Yield(given)),
            is_guard: false,
        };
        let body = Block::new(Vec::new(), Exit::Yield(kept));
        let arms = vec![again, Arm::new(Pattern::Variant(DONE, done), body)];
        Stmt::new(Op::Match(arms), vec![outcome], results, self.span)
    }

    /// Like `receive`, where the function returns directly after the call.
    pub fn receive_and_return(
        self,
        function: &mut Function,
        stmt: &mut Stmt,
        call: Stmt,
        could_finish: bool,
    ) -> Stmt {
        let mut choice = self.receive(function, stmt, call, &[]);
        let Ok([again, done]) = <[_; 2]>::try_from(choice.op.blocks_mut()) else { return choice };
        again.exit = Exit::Return(again.stmts[0].results.clone());
        if !could_finish {
            let cause = function.add_literal(
                Literal::Str("the loop has no end".into()),
                Ty::Str,
                stmt.span,
            );
            *done = Block::new(
                vec![Stmt::new(Op::FAIL, vec![cause], Vec::new(), stmt.span)],
                Exit::Never,
            );
        }
        choice
    }

    /// Any number of values as one: a `bool` for none, and `Pair`s for several.
    fn bundle(&self, function: &mut Function, vars: &[Var], out: &mut Vec<Stmt>) -> Var {
        match vars {
            [] => function.add_literal(Literal::Bool(true), Ty::Bool, self.span),
            [only] => *only,
            _ => {
                let parts = halves(vars).map(|half| self.bundle(function, half, out));
                self.make(function, 0, parts.into(), bundle_type(function, vars), out)
            }
        }
    }

    fn make(
        &self,
        function: &mut Function,
        variant: usize,
        args: Vec<Var>,
        ty: Ty,
        out: &mut Vec<Stmt>,
    ) -> Var {
        let made = function.add_var(ty, self.span);
        out.push(Stmt::new(Op::Make(variant), args, vec![made], self.span));
        made
    }
}

/// A value of the same type and name that is no literal.
fn fresh(function: &mut Function, var: Var) -> Var {
    let like = function.add_like(var);
    let info = &mut function.vars[like.0 as usize];
    (info.literal, info.constant) = (None, None);
    like
}

fn halves(vars: &[Var]) -> [&[Var]; 2] {
    vars.split_at(vars.len() / 2).into()
}

fn bundle_type(function: &Function, vars: &[Var]) -> Ty {
    match vars {
        [] => Ty::Bool,
        [only] => function.ty(*only).clone(),
        _ => Ty::adt(AdtId::PAIR, halves(vars).map(|half| bundle_type(function, half))),
    }
}

fn bundle_pattern(vars: &[Var]) -> Pattern {
    match vars {
        [] => Pattern::Wildcard,
        [only] => Pattern::Bind(*only),
        _ => Pattern::Variant(0, halves(vars).map(bundle_pattern).into()),
    }
}
