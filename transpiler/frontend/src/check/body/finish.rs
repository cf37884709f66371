//! Settles the types of a body's last pass, and hands over its IR.

#[derive(Default)]
pub struct Outcome {
    /// Whether the function has its IR.
    pub is_sound: bool,
    pub has_errors: bool,
    pub needs_types: bool,
    pub beyond: Option<Diagnostic>,
    pub needs: Vec<Need>,
    /// What each parameter of the signature stands for, now that the body has decided its own.
    pub decided: Vec<Ty>,
    pub underflowed: bool,
    /// The value of a constant that is a block.
    pub block: Option<Rc<Closure>>,
    pub words: usize,
}

/// What a goal's code ends with.
#[derive(Default)]
pub struct Ending {
    pub values: Vec<Var>,
    pub types: Vec<Ty>,
    pub decided: Vec<Ty>,
    pub block: Option<Rc<Closure>>,
    /// The text that stands in for the body of an `extern`.
    pub external: Option<(Rc<str>, Span)>,
}

use super::control::typed;
use super::words::numbers;
use super::{Body, Closure, Findings, Flag, Infer, OpenBlock, any, literals, visits};
use crate::check::generics::Need;
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::ir::{Block, Exit, Intrinsic, Op, Ty, Var, VarInfo};
use crate::source::Span;
use std::rc::Rc;

pub fn finish(mut cx: Body, ending: Ending) -> Outcome {
    let unmet = cx.obligations.iter().find(|it| it.is_unmet(&cx.infer)).map(|it| it.span);
    let unmet = unmet.or(cx.hints.has_news().then_some(cx.here.span));
    let is_unexplained = cx.findings.diagnostics().is_empty() && !cx.findings.has(Flag::NeedsTypes);
    if let Some(span) = unmet.filter(|_| is_unexplained) {
        let error = Diagnostic::error(span, "cannot tell the type that this word works on");
        cx.report(
            error.with_hint("state it, as in `[:i64]`, `HashMap<String i64>` or `parse:f64`"),
        );
    }
    let mut block = OpenBlock::default();
    cx.ir.switch(&mut block);
    let mut block = block.close(Exit::Yield(ending.values));
    if let Exit::Return(values) = block.exit {
        block.exit = Exit::Yield(values);
    }
    literals::settle_literals(&mut cx, &block);
    any::join_met_blocks(&mut cx);
    let index = visits::settle(&cx);

    let Body { checker, function, ir, infer, mut findings, mut lifted, words, .. } = cx;
    let (params, mut vars) = ir.into_vars();
    for info in &mut vars {
        info.ty = infer.defaulted(&info.ty);
        info.constant = info.constant.filter(|id| checker.program[*id].ty == info.ty);
    }
    let blocks = lifted.iter_mut().map(|it| &mut it.body).chain([&mut block]);
    let is_dynamic =
        blocks.fold(false, |any, it| settle_operations(it, &vars, &infer, &mut findings) | any);
    let [is_broken, needs_types, underflowed] =
        [Flag::Broken, Flag::NeedsTypes, Flag::Underflowed].map(|flag| findings.has(flag));
    let (diagnostics, reaches, needs, beyond) = findings.into_parts();
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    let is_sound = !has_errors && !is_broken && !needs_types && unmet.is_none();

    let settled = |types: &[Ty]| types.iter().map(|ty| infer.defaulted(ty)).collect();
    if is_sound && !lifted.is_empty() {
        typed::lift(checker, function, &vars, &mut block, &lifted);
    }
    let record = checker.record(function);
    (record.diagnostics, record.reaches, record.index) = (diagnostics, reaches, index);
    record.is_dynamic = is_dynamic;
    let function = &mut checker.program[function];
    (function.params, function.outputs, function.vars) = (params, settled(&ending.types), vars);
    function.body = match ending.external {
        _ if !is_sound => ir::Body::Pending,
        Some((path, span)) => ir::Body::Extern(path, span),
        None => ir::Body::Code(block),
    };
    let (decided, block) = (settled(&ending.decided), ending.block);
    Outcome { is_sound, has_errors, needs_types, beyond, needs, decided, underflowed, block, words }
}

/// Puts the final types into the operations. Says whether any value is an `Any`.
fn settle_operations(
    block: &mut Block,
    vars: &[VarInfo],
    infer: &Infer,
    findings: &mut Findings,
) -> bool {
    let mut is_dynamic = false;
    block.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            let types =
                || stmt.args.iter().chain(&stmt.results).map(|var| &vars[var.0 as usize].ty);
            for ty in types().filter(|ty| !ty.is_number()) {
                is_dynamic |= ty.has_any();
                findings.raise_if(Flag::Broken, ty.has_error());
            }
            match &mut stmt.op {
                Op::Call(_, types) | Op::Method(_, _, types) => {
                    types.iter_mut().for_each(|ty| *ty = infer.defaulted(ty));
                }
                Op::Word(word) => numbers::settle_conversion(word, types().next_back()),
                Op::Intrinsic(Intrinsic::Pack | Intrinsic::Cast) => {
                    findings.raise_if(Flag::NeedsTypes, types().any(Ty::is_generic));
                }
                _ => {}
            }
        }
    });
    is_dynamic
}
