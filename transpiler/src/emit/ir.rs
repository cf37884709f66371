//! The IR as the emitter gets it, as text.

use super::Target;
use crate::plan::{Mode, Ownership, Plan};
use sl_frontend::ir::{self, FnId, Program};
use sl_frontend::passes::Liveness;

/// Each function after all passes. A word before a value's type says how Rust holds it.
pub fn ir(program: &Program, target: &Target) -> String {
    let plan = Plan::new(program, &target.entries(program));
    let texts: Vec<String> = plan.functions.iter().map(|&id| function(&plan, id)).collect();
    texts.join("\n")
}

fn function(plan: &Plan, id: FnId) -> String {
    let function = &plan.program[id];
    let liveness = Liveness::of(function);
    let ownership = Ownership::of(plan, id, &liveness);
    let note = |var| {
        let index = function.params.iter().position(|&param| param == var);
        match (index.and_then(|it| plan.lent_operand(id, it)), ownership.modes[var]) {
            (Some(lent), _) if lent.is_slice => "&mut slice",
            (Some(_), _) => "&mut",
            (None, Mode::Ref) if index.is_some_and(|it| plan.views(id, it)) => "& slice",
            (None, Mode::Ref) => "&",
            (None, Mode::Lazy { .. }) => "lazy",
            (None, Mode::Copy | Mode::Owned) => "",
        }
    };
    ir::print(&plan.program, function, function.code(), &note)
}
