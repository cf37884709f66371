//! The copies that are left, as `slc check --copies` lists them.

use super::sharing::{Conflict, Sharing};
use crate::collections::HashSet;
use crate::diagnostic::{Diagnostic, Severity};
use crate::graph;
use crate::ir::{FnId, Function, FunctionKind, Op, Program, Stmt, Ty, Usage, operand_use};
use crate::passes::{ALL, Effects, prepare};
use crate::words::Can;

/// Each copy of a string, an array or a map that may happen in a loop or a recursion. The program is accepted.
pub fn copies(program: &Program) -> Vec<Diagnostic> {
    let effects = Effects::default();
    let entries = program.main.into_iter().chain(program.tests.iter().map(|it| it.function));
    let mut seen = HashSet::default();
    let ids = program.live.iter().copied().chain(entries).filter(|id| seen.insert(*id));
    let functions =
        Vec::from_iter(ids.map(|id| (id, prepare(program, &effects, id, ALL, &mut |_, _| {}))));
    let with_code =
        functions.iter().filter_map(|(id, function)| Some((*id, function, function.code()?)));
    let analysed = Vec::from_iter(with_code.map(|(id, function, body)| {
        (id, function, Sharing::of(program, &effects, function, body))
    }));
    let (repeated, mut found) = (repeated_functions(program, &analysed), Vec::new());
    for (id, function, sharing) in &analysed {
        let is_repeated = |by| repeated[id.0 as usize] || sharing.layout.is_repeated(by);
        let conflicts = sharing
            .conflicts
            .iter()
            .filter(|it| is_repeated(it.change.by) && may_copy(function, it));
        found.extend(conflicts.map(|it| report(program, function, sharing, it)));
        let in_cells =
            sharing.origins.iter().filter(|(change, _)| is_repeated(change.by) && !change.appends);
        let reads_cell =
            |it: &&&Stmt| matches!(it.op, Op::Word(_)) && it.op.can(Can::TouchPointers);
        let loads = Vec::from_iter(sharing.layout.stmts.iter().filter(reads_cell));
        for (change, origin) in in_cells.filter(|_| !loads.is_empty()) {
            let Some(load) = loads.iter().find(|it| it.results.contains(&origin.root)) else {
                continue;
            };
            let copy = headline(
                program,
                function,
                sharing.layout.stmt(change.by),
                function.ty(change.place.root),
            );
            found.push(copy.with_note_at(load.span, "the pointer's cell still holds the old value").with_hint(
                "`store` it back before any other word on a pointer and before any output, or pass the value and not a pointer",
            ));
        }
    }
    found.sort_by_key(|it| it.span);
    found.dedup_by_key(|it| it.span);
    found
}

/// Flags the functions that a loop or a recursion may run.
fn repeated_functions(program: &Program, analysed: &[(FnId, &Function, Sharing)]) -> Vec<bool> {
    let (mut calls, mut roots) = (vec![Vec::new(); program.functions.len()], Vec::new());
    for (id, function, sharing) in analysed {
        // Who calls these is not to be seen.
        let is_indirect = matches!(
            function.kind,
            FunctionKind::Method { .. }
                | FunctionKind::Provided { .. }
                | FunctionKind::Block { .. }
        );
        roots.extend(is_indirect.then_some(id.0 as usize));
        for stmt in &sharing.layout.stmts {
            if let Op::Call(callee, _) = stmt.op {
                calls[id.0 as usize].push(callee.0 as usize);
                roots.extend(
                    (callee == *id || sharing.layout.is_repeated(stmt.id))
                        .then_some(callee.0 as usize),
                );
            }
        }
    }
    roots.extend(graph::components(&calls).into_iter().filter(|it| it.len() > 1).flatten());
    graph::reachable(&calls, roots)
}

/// The first of two owners to append has the room after both, so only a second append copies.
fn may_copy(function: &Function, conflict: &Conflict) -> bool {
    let only_reads = |stmt: &Stmt| {
        (0..stmt.args.len()).all(|it| {
            stmt.args[it] != conflict.holder.root || operand_use(function, stmt, it) == Usage::Read
        })
    };
    !conflict.change.appends
        || conflict.later.is_empty()
        || !conflict.later.iter().all(|it| it.stmt.is_some_and(only_reads))
}

fn headline(program: &Program, function: &Function, change: &Stmt, ty: &Ty) -> Diagnostic {
    let what = match ty {
        Ty::Str => "a string".into(),
        Ty::App(crate::ir::Head::Adt(_), _) => {
            format!("a part of a `{}`", program.type_name(ty, &function.type_params))
        }
        _ => format!("the whole `{}`", program.type_name(ty, &function.type_params)),
    };
    let word = program.sources.text(change.span);
    let mut copy =
        Diagnostic::error(change.span, format!("`{word}` may copy {what} each time that it runs"));
    copy.severity = Severity::Warning;
    copy
}

fn report(
    program: &Program,
    function: &Function,
    sharing: &Sharing,
    conflict: &Conflict,
) -> Diagnostic {
    let (change, holder) =
        (sharing.layout.stmt(conflict.change.by), function.var(conflict.holder.root));
    let copy = headline(program, function, change, function.ty(conflict.change.place.root));
    let is_part = conflict.holder.path.len() > conflict.change.place.path.len();
    let old = match (&holder.name, is_part) {
        (Some(name), true) => format!("`{name}`, which holds the old value,"),
        (Some(name), false) => format!("the old value, `{name}`,"),
        (None, true) => "what holds the old value".into(),
        (None, false) => "the old value".into(),
    };
    let (span, note, hint) = match conflict.later.first().map(|it| it.stmt) {
        Some(Some(later)) if is_part => (
            later.span,
            "is used afterwards, here",
            "change the part where it lies, with `modify` or `upsert`, or move this use before the change",
        ),
        Some(Some(later)) => (
            later.span,
            "is used afterwards, here",
            "move this use before the change, or use the changed value; to get the old one back, undo the change",
        ),
        Some(None) => (
            holder.span,
            "comes from here, and is still on the stack at the end of the block",
            "drop it before the change if it isn't needed; a step that may fail can give its value back in both cases",
        ),
        None if sharing.layout.is_repeated(change.id)
            && !change.args.iter().skip(1).any(|it| *it == conflict.holder.root) =>
        {
            (
                holder.span,
                "comes from here, and the loop's next pass needs it again",
                "keep the changed value on the stack for the next pass, and undo the change if that needs the old one",
            )
        }
        None => (
            change.span,
            "is another operand of the same word",
            "pass what it needs of the old value, such as one element or the length",
        ),
    };
    copy.with_note_at(span, format!("{old} {note}")).with_hint(hint)
}
