//! The loops that add one element to an array in each pass, as a `map` with state does.
//!
//! Such an array needn't be built if it is only joined, can take the place of the one that the loop goes
//! through, and otherwise gets its room in one go.

use crate::plan::values::{PerVar, use_counts};
use sl_frontend::ir::{Block, Exit, Function, Intrinsic, Literal, Loop, Op, Source, Stmt, Ty, Var};
use sl_frontend::passes::{Unit, compute};
use std::collections::HashMap;

/// So few elements fit the room that the first `push` makes.
const FEW: i128 = 4;

pub fn run(unit: &mut Unit) {
    let Unit { function, body, .. } = unit;
    let (uses, values) = (use_counts(function, body), function.vars.len());
    let mut origins = HashMap::new();
    body.walk(&mut |stmt| {
        let plain = stmt.op.blocks().is_empty().then(|| stmt.clone());
        let is_stage = matches!(stmt.op, Op::Stage(_));
        origins.extend(
            stmt.results
                .iter()
                .filter(|_| plain.is_some() || is_stage)
                .map(|&var| (var, plain.clone())),
        );
    });
    let mut pass = Collectors { function, uses, origins };
    body.walk_blocks_mut(&mut |block| {
        let is_join = |stmt: &&Stmt| stmt.op.is_join();
        let joins: HashMap<Var, Stmt> =
            block.stmts.iter().filter(is_join).map(|it| (it.args[0], it.clone())).collect();
        let mut joined = Vec::new();
        for mut stmt in std::mem::take(&mut block.stmts) {
            if stmt.op.is_join() && joined.contains(&stmt.args[0]) {
                continue;
            }
            if let Some((index, push)) = pass.collector(&stmt) {
                let array = stmt.results[index];
                if joins
                    .get(&array)
                    .and_then(|join| pass.join_at_once(&mut stmt, index, push, join))
                    .is_some()
                {
                    joined.push(array);
                } else if pass.overwrite_source(&mut stmt, index, push, &mut block.stmts).is_none()
                {
                    pass.reserve(&mut stmt, index, &mut block.stmts);
                }
            }
            block.stmts.push(stmt);
        }
    });
    if unit.function.vars.len() > values {
        unit.tidy_up();
    }
}

struct Collectors<'a> {
    function: &'a mut Function,
    uses: PerVar<usize>,
    /// The statement without blocks that gives a value, or `None` for a stage.
    origins: HashMap<Var, Option<Stmt>>,
}

fn as_loop(stmt: &mut Stmt) -> &mut Loop {
    let Op::Loop(inner) = &mut stmt.op else { unreachable!("a collector is a loop") };
    inner
}

impl Collectors<'_> {
    /// The index of such a carried array, and that of its `push` in the body. The loop makes all its passes.
    fn collector(&self, stmt: &Stmt) -> Option<(usize, usize)> {
        let Op::Loop(inner) = &stmt.op else { return None };
        let Exit::Continue(passed) = &inner.body.exit else { return None };
        let is_counted = matches!(inner.source, Source::Range | Source::Items);
        (is_counted && inner.body.jumps().len() == 1 && inner.body.returns().is_empty())
            .then_some(())?;
        inner.body.stmts.iter().enumerate().find_map(|(at, push)| {
            let array = *push.args.first().filter(|_| push.op.appends())?;
            (self.function.ty(array).element()? == self.function.ty(push.args[1])).then_some(())?;
            let index = inner.carried.iter().position(|it| *it == array)?;
            (passed[index] == push.results[0]).then_some((index, at))
        })
    }

    /// Whether the array starts empty, and the loop does nothing else with it.
    fn is_write_only(&self, stmt: &Stmt, index: usize, push: usize) -> bool {
        let Op::Loop(inner) = &stmt.op else { return false };
        let start = &self.function.var(stmt.args[inner.source.operand_count() + index]).literal;
        matches!(start, Some(Literal::Array(items)) if items.is_empty())
            && self.uses[inner.carried[index]] == 1
            && self.uses[inner.body.stmts[push].results[0]] == 1
    }

    fn integer(&self, var: Var) -> Option<i128> {
        if let Some(Literal::Int(value)) = self.function.var(var).literal {
            Some(value)
        } else {
            None
        }
    }

    fn number(&mut self, value: i128, like: &Stmt) -> Var {
        self.function.add_literal(Literal::Int(value), Ty::I64, like.span)
    }

    /// Carries the text in place of the array, and whether it needs a separator.
    fn join_at_once(
        &mut self,
        stmt: &mut Stmt,
        index: usize,
        at: usize,
        join: &Stmt,
    ) -> Option<()> {
        let (array, separator, span) = (stmt.results[index], join.args[1], join.span);
        let element = self.function.ty(array).element()?;
        let is_plain = element.is_number() || matches!(element, Ty::Str | Ty::Char);
        let Some(Literal::Str(written)) = self.function.var(separator).literal.clone() else {
            return None;
        };
        (is_plain && self.uses[array] == 1 && self.is_write_only(stmt, index, at)).then_some(())?;
        let function = &mut *self.function;
        let [no, yes] =
            [false, true].map(|it| function.add_literal(Literal::Bool(it), Ty::Bool, span));
        let [has_any, had_any] = [(); 2].map(|()| function.add_var(Ty::Bool, span));
        function.vars[has_any.0 as usize].name = Some("needs_separator".into());
        let inner = as_loop(stmt);
        let (first, mut text, mut added) =
            (inner.source.operand_count(), function.add_var(Ty::Str, span), Vec::new());
        inner.carried[index] = text;
        if !written.is_empty() {
            let mut separated = Vec::new();
            let longer =
                compute(function, &mut separated, Op::CONCAT, &[text, separator], Ty::Str, span);
            let blocks = [
                Block::new(separated, Exit::Yield(vec![longer])),
                Block::new(Vec::new(), Exit::Yield(vec![text])),
            ];
            text =
                compute(function, &mut added, Op::If(Box::new(blocks)), &[has_any], Ty::Str, span);
        }
        text = compute(
            function,
            &mut added,
            Op::CONCAT,
            &[text, inner.body.stmts[at].args[1]],
            Ty::Str,
            span,
        );
        inner.body.stmts.splice(at..=at, added);
        let mut passed = inner.body.exit.values().to_vec();
        passed[index] = text;
        inner.body.exit = Exit::Continue([passed, vec![yes]].concat());
        inner.carried.push(has_any);
        stmt.args[first + index] = function.add_literal(Literal::Str("".into()), Ty::Str, span);
        stmt.args.push(no);
        stmt.results[index] = join.results[0];
        stmt.results.push(had_any);
        Some(())
    }

    /// Whether the array is a field of a value that the function is going to build anew, and has no other use.
    fn is_spent_field(&self, array: Var) -> bool {
        let Some(Some(origin)) = self.origins.get(&array) else { return false };
        matches!(origin.op, Op::Unpack)
            && self.uses[array] == 1
            && self.uses[origin.args[0]] == 1
            && self.function.outputs.contains(self.function.ty(origin.args[0]))
    }

    /// Counts through the source, and puts each new element where the old one was.
    fn overwrite_source(
        &mut self,
        stmt: &mut Stmt,
        index: usize,
        at: usize,
        out: &mut Vec<Stmt>,
    ) -> Option<()> {
        let (source, span) = (stmt.args[0], stmt.span);
        let ty = self.function.ty(source);
        let is_alike =
            ty == self.function.ty(stmt.results[index]) && ty.element().is_some_and(Ty::is_number);
        (is_alike && self.is_spent_field(source) && self.is_write_only(stmt, index, at))
            .then_some(())?;
        let [zero, one] = [0, 1].map(|it| self.number(it, stmt));
        let length = compute(self.function, out, Op::LENGTH, &[source], Ty::I64, span);
        let last = compute(self.function, out, Op::SUB, &[length, one], Ty::I64, span);
        stmt.args[1 + index] = source;
        stmt.args.splice(..1, [zero, last]);
        let (inner, counter) = (as_loop(stmt), self.function.add_var(Ty::I64, span));
        let item = inner.item.replace(counter);
        inner.source = Source::Range;
        inner.body.stmts[at].op = Op::PUT;
        inner.body.stmts[at].args.insert(1, counter);
        inner.body.stmts.insert(
            0,
            Stmt::new(Op::AT, vec![inner.carried[index], counter], Vec::from_iter(item), span),
        );
        Some(())
    }

    fn reserve(&mut self, stmt: &mut Stmt, index: usize, out: &mut Vec<Stmt>) -> Option<()> {
        let source = as_loop(stmt).source;
        let count = match self.origins.get(&stmt.args[0]).cloned() {
            _ if source == Source::Range => self.count(stmt, out)?,
            Some(Some(range)) if range.op.makes_range() => self.count(&range, out)?,
            // To measure a chain would be to build its array.
            Some(None | Some(Stmt { op: Op::Word(_), .. })) => return None,
            _ if self.function.var(stmt.args[0]).literal.is_some() => return None,
            _ => compute(self.function, out, Op::LENGTH, &stmt.args[..1], Ty::I64, stmt.span),
        };
        let (array, ty) = (
            &mut stmt.args[source.operand_count() + index],
            self.function.ty(stmt.results[index]).clone(),
        );
        *array = compute(
            self.function,
            out,
            Op::Intrinsic(Intrinsic::Reserve),
            &[*array, count],
            ty,
            stmt.span,
        );
        self.function.vars[array.0 as usize].name =
            self.function.var(stmt.results[index]).name.clone();
        Some(())
    }

    /// How many integers there are from the statement's first operand to its second. It is only a hint, so it may wrap.
    fn count(&mut self, range: &Stmt, out: &mut Vec<Stmt>) -> Option<Var> {
        let (start, end) = (range.args[0], range.args[1]);
        (*self.function.ty(start) == Ty::I64).then_some(())?;
        let start = self.integer(start).filter(|it| it.abs() < 1 << 32)?;
        if let Some(end) = self.integer(end) {
            return (FEW..1 << 32)
                .contains(&(end - start))
                .then(|| self.number(end - start + 1, range));
        }
        let offset = self.origins.get(&end).and_then(|it| it.as_ref()?.offset(self.function));
        let (base, offset) = offset.filter(|it| it.1.abs() < 1 << 32).unwrap_or((end, 0));
        let more = offset - start + 1;
        if more == 0 {
            return Some(base);
        }
        let number = self.number(more.abs(), range);
        Some(compute(
            self.function,
            out,
            if more > 0 { Op::ADD } else { Op::SUB },
            &[base, number],
            Ty::I64,
            range.span,
        ))
    }
}
