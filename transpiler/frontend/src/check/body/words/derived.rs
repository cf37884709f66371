//! Functions that the checker writes, in SL.
//!
//! A user's `impl` counts inside containers too. Where Rust can't have that `impl`, printing, comparing
//! and sorting go through these.

use super::by_parts::{self, MERGE_SORT};
use crate::check::Checker;
use crate::check::body::{Body, Halt, Step};
use crate::check::declare::{Decl, DeclBody, DeclId, DeclRole, Signature};
use crate::ir::{ModuleId, Ty, Var};
use crate::source::Span;
use crate::syntax::{Block, Header, Name, Node};
use std::rc::Rc;

impl Checker {
    pub(in crate::check) fn add_derived(
        &mut self,
        name: &str,
        signature: Signature,
        nodes: Vec<Node>,
        span: Span,
    ) -> DeclId {
        self.defs.add_decl(Decl {
            header: Header {
                name: Name::plain(name.into(), span),
                preface: Default::default(),
                deprecated: None,
            },
            module: ModuleId::STANDARD,
            signature: Rc::new(signature),
            type_names: Vec::new(),
            body: DeclBody::Code(Rc::new(Block { nodes, slot_names: Vec::new(), span })),
            role: DeclRole::Derived,
        })
    }
}

/// Calls the function of this name and these types, whose body `code` gives if it is new.
pub fn call_derived(
    cx: &mut Body,
    name: &'static str,
    args: &[Var],
    inputs: &[Ty],
    outputs: &[Ty],
    code: impl FnOnce(&Checker) -> String,
) -> Step<Vec<Var>> {
    let types: Vec<Ty> = inputs.iter().chain(outputs).map(|ty| cx.assume(ty)).collect();
    if types.iter().any(Ty::has_error) {
        return Err(Halt::Opaque);
    }
    if types.iter().any(Ty::is_generic) {
        return Err(cx.needs_types());
    }
    let key = (name, types);
    let id = match cx.checker.defs.derived.get(&key) {
        Some(id) => *id,
        None => {
            let (inputs, outputs) = key.1.split_at(inputs.len());
            let nodes = cx.checker.snippet(&code(cx.checker)).to_vec();
            let signature = Signature {
                inputs: inputs.into(),
                outputs: outputs.into(),
                ..Signature::default()
            };
            let id = cx.checker.add_derived(name, signature, nodes, cx.here.span);
            cx.checker.defs.derived.insert(key, id);
            id
        }
    };
    // The operands may still turn out to have other types, so they must not be tied to these.
    let callee = cx.checker.as_written(id);
    cx.findings.reach(callee);
    Ok(cx.emit_call(
        crate::ir::Op::Call(callee, Vec::new()),
        args,
        cx.checker.program[callee].outputs.clone(),
    ))
}

pub fn text_by_parts(cx: &mut Body, var: Var) -> Step<Var> {
    let ty = cx.ty(var);
    let code = |checker: &Checker| by_parts::text(checker, &ty);
    Ok(call_derived(cx, "text", &[var], std::slice::from_ref(&ty), &[Ty::Str], code)?[0])
}

pub fn equal_by_parts(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let ty = cx.ty(args[0]);
    let code = |checker: &Checker| by_parts::equal(checker, &ty);
    Ok(call_derived(cx, "equal", args, &[ty.clone(), ty.clone()], &[Ty::Bool], code)?[0])
}

pub fn less_by_parts(cx: &mut Body, args: &[Var]) -> Step<Var> {
    let ty = cx.ty(args[0]);
    let code = by_parts::less(&ty);
    Ok(call_derived(cx, "less", args, &[ty.clone(), ty], &[Ty::Bool], |_| code.into())?[0])
}

pub fn merge_sort(cx: &mut Body, pairs: Var) -> Step<Var> {
    let types = [cx.ty(pairs)];
    let sorted = call_derived(cx, "sort", &[pairs], &types, &types, |_| MERGE_SORT.into())?[0];
    cx.ir.set_type(sorted, cx.ty(pairs));
    Ok(sorted)
}
