//! Turns the checker's probes into ordinary IR that reports to the recorder, by way of special files.
//!
//! A probe becomes `if read(STEP + site) != "" { write(quote(value), VALUE) … }`, and a function that has one
//! writes to `ENTER` and `LEAVE`.

use crate::run::shortened;
use serde::Serialize;
use sl_frontend::check::{Checker, Probe, Shown};
use sl_frontend::ir::{
    Block, Body, Exit, Function, FunctionKind, Intrinsic, Literal, Op, Program, Stmt, Ty, Var,
};
use sl_frontend::passes::compute;
use sl_frontend::source::Span;
use sl_frontend::words::Word;
use std::rc::Rc;

// No system has a file whose name has a NUL.
pub const STEP: &str = "\0step ";
pub const VALUE: &str = "\0value";
pub const ENTER: &str = "\0enter";
pub const LEAVE: &str = "\0leave";

/// How much of a value's text is shown.
pub const VALUE_BYTES: usize = 400;

/// A probe in one function.
pub struct Site {
    pub span: Span,
    pub nesting: usize,
    /// Empty for the top-level code.
    pub function: Rc<str>,
    pub hidden: usize,
    /// The stack from below, and then the names.
    pub slots: Vec<Slot>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Slot {
    pub name: Option<String>,
    #[serde(rename = "type")]
    pub ty: String,
    /// `None` until the running program has reported it.
    pub text: Option<String>,
}

/// Gives the sites by their numbers. Without `reports_values`, they only say that they are reached.
pub fn instrument(checker: &mut Checker, reports_values: bool) -> Vec<Site> {
    let mut sites = Vec::new();
    for id in checker.program.live.clone() {
        let mut function = checker.program[id].clone();
        let Some(mut body) = function.code().cloned() else { continue };
        let sites_before = sites.len();
        body.walk_blocks_mut(&mut |block| {
            for stmt in std::mem::take(&mut block.stmts) {
                let Some((probe, values)) = checker.as_probe(&function, &stmt) else {
                    block.stmts.push(stmt);
                    continue;
                };
                let reported = if reports_values { &values[..] } else { &[] };
                block.stmts.extend(step(&mut function, sites.len(), reported));
                sites.push(site(&checker.program, &function, &probe, &values));
            }
        });
        if sites.len() > sites_before {
            report_calls(&mut function, &mut body);
            body.number();
            sl_frontend::verify::after("instrument", &checker.program, &function, &body);
            function.body = Body::Code(body);
            checker.program[id] = function;
        }
    }
    sites
}

fn site(program: &Program, function: &Function, probe: &Probe, values: &[Var]) -> Site {
    let mut types = values.iter().map(|var| function.ty(*var));
    let mut slot = |(name, shown): (Option<&Rc<str>>, &Shown)| {
        let mut next_type = || types.next().expect("a probe has a value for each such slot");
        let type_name = |ty: &Ty| program.type_name(ty, &function.type_params);
        let (ty, text) = match *shown {
            Shown::Value => (type_name(next_type()), None),
            Shown::Open => (format!("{}…", type_name(&next_type().args()[0])), None),
            Shown::Written(kind, span) => {
                let words =
                    Vec::from_iter(program.sources.text(span).split_whitespace().take(VALUE_BYTES));
                (kind.into(), Some(shortened(&words.join(" "), VALUE_BYTES / 4)))
            }
        };
        Slot { name: name.map(|it| it.to_string()), ty, text }
    };
    let stack = probe.stack.iter().map(|shown| (None, shown));
    let names = probe.names.iter().map(|(name, shown)| (Some(name), shown));
    Site {
        span: probe.span,
        nesting: probe.nesting,
        function: match function.kind {
            FunctionKind::Entry => "".into(),
            FunctionKind::Block { .. } => "a block".into(),
            _ => function.name.clone(),
        },
        hidden: probe.hidden,
        slots: stack.chain(names).map(&mut slot).collect(),
    }
}

fn step(function: &mut Function, site: usize, values: &[Var]) -> Vec<Stmt> {
    let (span, mut stmts, mut report) = (function.span, Vec::new(), Vec::new());
    let path = text(function, &format!("{STEP}{site}"));
    let answer = compute(function, &mut stmts, word("read"), &[path], Ty::Str, span);
    if values.is_empty() {
        return stmts;
    }
    let no = text(function, "");
    let is_wanted =
        compute(function, &mut stmts, Op::Word(Word::Ne), &[answer, no], Ty::Bool, span);
    for &value in values {
        let quote = Op::Intrinsic(Intrinsic::Quote);
        let text = compute(function, &mut report, quote, &[value], Ty::Str, span);
        report.push(write(function, text, VALUE));
    }
    let blocks = [report, Vec::new()].map(|it| Block::new(it, Exit::Yield(Vec::new())));
    stmts.push(Stmt::new(Op::If(Box::new(blocks)), vec![is_wanted], Vec::new(), span));
    stmts
}

fn report_calls(function: &mut Function, body: &mut Block) {
    let nothing = text(function, "");
    body.stmts.insert(0, write(function, nothing, ENTER));
    let leave = write(function, nothing, LEAVE);
    if matches!(body.exit, Exit::Yield(_)) {
        body.stmts.push(leave.clone());
    }
    body.walk_blocks_mut(&mut |block| {
        if matches!(block.exit, Exit::Return(_)) {
            block.stmts.push(leave.clone());
        }
    });
}

fn word(name: &str) -> Op {
    Op::Word(Word::named(name).expect("it is in the word table"))
}

fn text(function: &mut Function, text: &str) -> Var {
    function.add_literal(Literal::Str(text.into()), Ty::Str, function.span)
}

fn write(function: &mut Function, content: Var, path: &str) -> Stmt {
    Stmt::new(word("write"), vec![content, text(function, path)], Vec::new(), function.span)
}
