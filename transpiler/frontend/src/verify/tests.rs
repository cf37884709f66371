//! Each rule refuses a sound body once that is damaged.

use super::verify;
use crate::ir::{Block, Exit, Function, Intrinsic, Literal, Op, Pattern, Stmt, Ty};
use crate::passes::tests::checked;
use crate::passes::{Effects, prepare};
use crate::words::Word;

/// What the verifier says of `f`, as the passes leave it and `damage` changes it.
#[track_caller]
fn assert_refused(text: &str, fault: &str, damage: impl FnOnce(&mut Function, &mut Block)) {
    let (program, id) = checked(&format!("{text} ::f fn"));
    let mut function =
        prepare(&program, &Effects::default(), id, crate::passes::ALL, &mut |_, _| {});
    let mut body = function.code().unwrap().clone();
    assert_eq!(verify(&program, &function, &body), Ok(()));
    damage(&mut function, &mut body);
    let found = verify(&program, &function, &body).expect_err(fault);
    assert!(found.contains(fault), "{found}");
}

fn inner(stmt: &mut Stmt, index: usize) -> &mut Block {
    stmt.op.blocks_mut().swap_remove(index)
}

const SUM: &str = "(i64 -- i64) { 1 + 2 * }";
const BRANCH: &str = "(i64 bool -- i64) { { 1 + } { 2 * } if }";
const LOOP: &str = "(i64 -- i64) { 1 3 { * } for }";
const ROW: &str = "(Array<Array<i64>> i64 -- Array<Array<i64>>) { dup2 at 7 push put }";
const CELL: &str = "(ptr<Array<i64>> --) { dup deref 1 push swap store }";

#[test]
fn a_value_is_defined_once_and_before_its_use() {
    assert_refused(SUM, "not in scope", |_, body| body.stmts.swap(0, 1));
    assert_refused(SUM, "defined twice", |_, body| body.stmts.push(body.stmts[0].clone()));
    assert_refused(SUM, "a literal is defined", |_, body| {
        body.stmts[1].results[0] = body.stmts[0].args[1];
    });
    assert_refused(BRANCH, "an exit reads", |_, body| {
        body.exit = inner(&mut body.stmts[0], 0).exit.clone();
    });
}

#[test]
fn each_exit_has_a_target() {
    assert_refused(BRANCH, "no target", |_, body| {
        inner(&mut body.stmts[0], 0).exit = Exit::Break(Vec::new());
    });
    assert_refused(LOOP, "no target", |_, body| {
        let pass = inner(&mut body.stmts[0], 0);
        pass.exit = Exit::Yield(pass.exit.values().into());
    });
}

#[test]
fn only_what_never_finishes_ends_a_block_that_never_does() {
    assert_refused(BRANCH, "may finish", |_, body| body.exit = Exit::Never);
    assert_refused("(--) { \"no\" fail }", "never finishes", |_, body| {
        body.exit = Exit::Yield(Vec::new());
    });
}

#[test]
fn types_fit() {
    assert_refused(SUM, "`sqrt` has", |_, body| {
        body.stmts[0].op = Op::Word(Word::named("sqrt").unwrap())
    });
    assert_refused(SUM, "`<` has", |_, body| body.stmts[0].op = Op::Word(Word::Lt));
    assert_refused(BRANCH, "`If` has", |it, body| body.stmts[0].args[0] = it.params[0]);
    assert_refused(BRANCH, "hands on", |it, body| {
        inner(&mut body.stmts[0], 1).exit = Exit::Yield(vec![it.params[1]]);
    });
    assert_refused(LOOP, "`Loop` has", |_, body| _ = body.stmts[0].args.pop());
    assert_refused(SUM, "doesn't fit", |it, body| {
        body.stmts[0].args[1] = it.add_literal(Literal::Int(1 << 70), Ty::I64, it.span);
    });
    let pair = "(Pair<i64 bool> -- i64) { ::first get }";
    assert_refused(pair, "`Get` has", |_, body| body.stmts[0].op = Op::Get(1));
    let call = "(i64 bool -- i64) { dup2 f print drop }";
    assert_refused(call, "`Call` has", |_, body| body.stmts[0].args.reverse());
    let arms = "(Option<i64> -- i64) { { Some(n) => { n } None => { 0 } } match }";
    assert_refused(arms, "`Match` has", |_, body| {
        let Op::Match(arms) = &mut body.stmts[0].op else { panic!("no match") };
        arms[1].pattern = Pattern::Variant(0, Vec::new());
    });
}

#[test]
fn nothing_sees_a_hole() {
    assert_refused(ROW, "gets a container with a hole", |_, body| {
        body.stmts[2].op = Op::Word(Word::Put);
    });
    assert_refused(ROW, "leaves its block", |_, body| {
        body.exit = Exit::Yield(vec![body.stmts[0].results[0]]);
    });
    assert_refused(ROW, "another place", |it, body| {
        body.stmts[2].args[1] = it.add_literal(Literal::Int(0), Ty::I64, it.span);
    });
}

#[test]
fn nothing_sees_an_empty_cell() {
    assert_refused(CELL, "stays empty", |_, body| _ = body.stmts.pop());
    assert_refused(CELL, "isn't empty", |_, body| body.stmts[0].op = Op::Word(Word::Deref));
    assert_refused(CELL, "see an empty cell", |it, body| {
        let results = vec![it.add_like(body.stmts[0].results[0])];
        assert!(matches!(body.stmts[0].op, Op::Intrinsic(Intrinsic::TakeCell)));
        body.stmts.insert(1, Stmt { op: Op::Word(Word::Deref), results, ..body.stmts[0].clone() });
    });
}
