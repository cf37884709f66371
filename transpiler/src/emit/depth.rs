//! How deeply rustc must recurse for a program, which it does only up to a limit that a crate sets.
//!
//! It takes a step for each type inside another, also through definitions, and for each closure on a
//! chain of calls. The figures here are upper bounds: a cycle counts as all its members in a row.

use crate::plan::Plan;
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::graph;
use sl_frontend::ir::{Block, Depths, FnId, Head, Op};

/// A little under rustc's default, since the runtime's own functions take some steps too.
const WITHIN_DEFAULT: usize = 112;

/// The attribute for a crate's root, if the default isn't enough.
pub fn recursion_limit(plan: &Plan) -> TokenStream {
    let steps = steps(plan);
    if steps <= WITHIN_DEFAULT {
        return TokenStream::new();
    }
    let limit = (2 * steps).next_power_of_two().to_string();
    quote!(#![recursion_limit = #limit])
}

fn steps(plan: &Plan) -> usize {
    let program = &plan.program;
    // Each of the two is several of the standard library's types inside each other.
    let weight = |head| if matches!(head, Head::Map | Head::Set | Head::Ptr) { 4 } else { 1 };
    let depths = Depths::new(program, weight);
    let mut of_values = vec![0; program.functions.len()];
    for id in &plan.functions {
        let types = program[*id].vars.iter().map(|var| depths.of(&var.ty));
        of_values[id.0 as usize] = types.max().unwrap_or(0);
    }
    let of_calls = graph::longest_paths(&plan.calls, |index, known| {
        let function = &program[FnId(index as u32)];
        let callees = plan.calls[index].iter().map(|&callee| known[callee]).max();
        // A generic function may pass on a deeper type than it got.
        let is_generic = !function.type_params.is_empty();
        let wrapping = if is_generic && callees.is_some() { of_values[index] } else { 0 };
        function.code().map_or(0, of_closures) + wrapping + callees.unwrap_or(0)
    });
    let most = |steps: &[usize]| steps.iter().copied().max().unwrap_or(0);
    most(&depths.of_adts).max(most(&of_values)) + most(&of_calls)
}

fn of_closures(block: &Block) -> usize {
    let inside = |op: &Op| op.blocks().into_iter().map(of_closures).max().unwrap_or(0);
    let own = |op: &Op| usize::from(matches!(op, Op::Stage(_)));
    block.stmts.iter().map(|stmt| own(&stmt.op) + inside(&stmt.op)).max().unwrap_or(0)
}
