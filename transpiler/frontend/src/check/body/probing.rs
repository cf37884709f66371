//! Writes the probes of `check/probes.rs`. They ask nothing of a type, so they change no finding.

use super::{Body, Known, Meaning, Slot};
use crate::check::mentions::mentioned_in;
use crate::check::probes::{Probe, Shown, TAG};
use crate::ir::{Block, Exit, IntTy, Intrinsic, Literal, Op, Stmt, Ty, Var};
use crate::source::{FileId, Span};
use crate::syntax::Node;
use std::collections::BTreeSet;
use std::rc::Rc;

const MOST_SLOTS: usize = 24;

/// If a run of code gets probes, the names that it mentions. Another may be out of the IR's scope there.
pub struct Prober(Option<BTreeSet<Rc<str>>>);

impl Prober {
    pub fn of(cx: &Body, nodes: &[Node]) -> Prober {
        let is_wanted = cx.checker.probes.is_some()
            && !cx.scope.is_constant()
            && nodes.first().is_some_and(|it| it.span.file == FileId(0));
        Prober(is_wanted.then(|| mentioned_in(nodes)))
    }

    pub fn probe(&self, cx: &mut Body, span: Span) {
        let Some(mentioned) = &self.0 else { return };
        if cx.ir.is_dead() || cx.stack.is_bottomless() {
            return;
        }
        let (start, mut values) = (cx.stack.len().saturating_sub(MOST_SLOTS), Vec::new());
        let slots = cx.stack.slots()[start..].iter();
        let stack = slots.map(|slot| shown(cx, *slot, &mut values)).collect();
        let named = |name: &Rc<str>| match cx.scope.env().find(name)?.0 {
            Meaning::Value(var) => Some((name.clone(), shown(cx, (*var).into(), &mut values))),
            _ => None,
        };
        let names = mentioned.iter().filter_map(named).collect();
        let (nesting, hidden) = (cx.scope.nesting(), cx.spill.len() + start);
        let probes = cx.checker.probes.get_or_insert_default();
        let tag = format!("{TAG}{}", probes.len());
        probes.push(Rc::new(Probe { span, nesting, stack, hidden, names }));

        values.insert(0, cx.new_text(&tag));
        let (never, text) = (cx.new_bool(false), cx.new_var(Ty::Str));
        let uses = Stmt::new(Op::Intrinsic(Intrinsic::Format), values, vec![text], span);
        let blocks = [vec![uses], Vec::new()].map(|it| Block::new(it, Exit::Yield(Vec::new())));
        cx.ir.add_stmt(Stmt::new(Op::If(Box::new(blocks)), vec![never], Vec::new(), span));
    }
}

fn shown(cx: &Body, Slot { var, open }: Slot, values: &mut Vec<Var>) -> Shown {
    let written = cx.ir.info(var).span;
    match (cx.ir.known(var), cx.ir.literal(var)) {
        (Known::Block(it), _) => {
            Shown::Written(if it.is_lambda { "lambda" } else { "block" }, it.block.span)
        }
        (Known::Tuple(_), _) => Shown::Written("type tuple", written),
        // It may only ever be used as a float.
        (Known::BareInt { .. }, Some(Literal::Int(it))) if !IntTy::I64.range().contains(it) => {
            Shown::Written("number", written)
        }
        _ => {
            values.push(var);
            if open.is_some() { Shown::Open } else { Shown::Value }
        }
    }
}
