//! The test of a `while` that keeps an index below an array's length.
//!
//! SL's comparison is signed and the check of an index is unsigned, so each pass would make both.
//! The runtime's `is_below` gives the same answer in a form that lets the optimiser drop the check.

use super::Body;
use super::facts::Facts;
use crate::emit::rust::{Expr, Unary};
use sl_frontend::ir::{Intrinsic, Loop, Op, Source, Stmt, Var};
use sl_frontend::words::Word;

/// A comparison of integers, if it is such a test.
pub fn index_test(cx: &mut Body, word: Word, stmt: &Stmt) -> Option<Expr> {
    let (index, length) = match (word.comparison()?, &stmt.args[..]) {
        ([true, false, false] | [false, true, true], &[index, length])
        | ([false, false, true] | [true, true, false], &[length, index]) => (index, length),
        _ => return None,
    };
    let around = cx.loops.last()?.stmt;
    let Op::Loop(inner) = &around.op else { return None };
    if inner.source != Source::Forever || !is_array_length(cx.facts, length) {
        return None;
    }
    let start = around.args[inner.carried.iter().position(|&it| it == index)?];
    let branch = inner.body.stmts.iter().find(|it| matches!(it.op, Op::If(_)))?;
    if branch.args != stmt.results
        || !indexes_with(inner, index)
        || counts_up(cx.facts, inner, index, start)
    {
        return None;
    }
    let operands = [cx.read(index), cx.read(length)];
    let test = cx.scope.call_runtime("is_below", operands);
    Some(if !word.comparison()?[1] { test } else { test.unary(Unary::Not) })
}

fn is_array_length(facts: &Facts, var: Var) -> bool {
    facts.definitions[var].is_some_and(|stmt| {
        facts.is_built_in_length(stmt) && facts.ty(stmt.args[0]).element().is_some()
    })
}

/// Then the optimiser sees for itself that the index is never negative, and `<` reads better.
fn counts_up(facts: &Facts, inner: &Loop, index: Var, start: Var) -> bool {
    let mut steps = Vec::new();
    inner.body.walk(&mut |stmt| {
        steps.extend(stmt.offset(facts.function).filter(|it| it.0 == index).map(|it| it.1));
    });
    steps == [1] && facts.integer(start).is_some_and(|start| start >= 0)
}

fn indexes_with(inner: &Loop, index: Var) -> bool {
    let mut found = false;
    inner.body.walk(&mut |stmt| {
        let indexes = stmt.op.fetches_element()
            || stmt.op.stores_element()
            || matches!(stmt.op, Op::Intrinsic(Intrinsic::TakeAt));
        found |= indexes && stmt.args[1] == index;
    });
    found
}
