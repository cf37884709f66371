//! Writes out the calls of small functions that fetch or store a part of a value, where a body does
//! both to one type. The part can then move out and back, and is changed in place and not copied.

use super::values::Buffers;
use crate::ir::{Block, FnId, Function, Head, Intrinsic, Op, Program, Stmt, Ty, Var};
use crate::words::Word;
use std::collections::{HashMap, HashSet};

/// The most statements in such a function, with those of the functions that it calls.
const SIZE: usize = 12;

pub(super) fn run(program: &Program, function: &mut Function, body: &mut Block) {
    let mut buffers = Buffers::new(program);
    let (mut fetched, mut stored) = (HashSet::new(), HashSet::new());
    body.walk(&mut |stmt| {
        let (from, into) = containers(program, function, &mut buffers, stmt);
        fetched.extend(from);
        stored.extend(into);
    });
    fetched.retain(|ty| stored.contains(ty));
    if fetched.is_empty() {
        return;
    }
    let mut names = HashMap::new();
    body.walk_blocks_mut(&mut |block| {
        for mut stmt in std::mem::take(&mut block.stmts) {
            rename(&mut stmt.args, &names);
            let (from, into) = containers(program, function, &mut buffers, &stmt);
            if from.iter().chain(&into).any(|ty| fetched.contains(ty)) {
                write_out(program, function, stmt, &mut names, &mut block.stmts);
            } else {
                block.stmts.push(stmt);
            }
        }
        rename(block.exit.values_mut(), &names);
    });
}

fn rename(vars: &mut [Var], names: &HashMap<Var, Var>) {
    vars.iter_mut().for_each(|var| *var = names.get(var).copied().unwrap_or(*var));
}

/// The types from which a statement may fetch a part with a buffer, and those that it stores one in.
fn containers(
    program: &Program,
    function: &Function,
    buffers: &mut Buffers,
    stmt: &Stmt,
) -> (Vec<Ty>, Vec<Ty>) {
    let stores = match stmt.op {
        Op::Get(_) | Op::Word(Word::At | Word::Lookup) => false,
        Op::Set(_) | Op::Word(Word::Put | Word::Insert) => true,
        Op::Call(callee, _) => match is_storing_accessor(program, callee, &mut { SIZE }) {
            Some(stores) => stores,
            None => return Default::default(),
        },
        _ => return Default::default(),
    };
    let mut with_buffers = |vars: &[Var]| -> Vec<Ty> {
        vars.iter().map(|&var| function.ty(var)).filter(|ty| buffers.are_in(ty)).cloned().collect()
    };
    let (inputs, outputs) = (with_buffers(&stmt.args), with_buffers(&stmt.results));
    match stores {
        true if inputs.len() > 1 => (Vec::new(), outputs),
        false if !outputs.is_empty() => (inputs, Vec::new()),
        _ => Default::default(),
    }
}

/// Whether an accessor stores as well as fetches. `None` for any other function.
fn is_storing_accessor(program: &Program, id: FnId, room: &mut usize) -> Option<bool> {
    use Word::*;
    let function = &program[id];
    let body = function.code().filter(|body| matches!(body.exit, crate::ir::Exit::Yield(_)))?;
    let mut stores = false;
    for stmt in &body.stmts {
        *room = room.checked_sub(1)?;
        // A word must mean the same for all type arguments.
        let first = stmt.args.first().map(|&var| function.ty(var));
        let is_container = matches!(first, Some(Ty::App(Head::Array | Head::Map, _)));
        stores |= match stmt.op {
            Op::Get(_) | Op::Unpack | Op::Make(_) => false,
            Op::Word(At | Lookup | Length) if is_container => false,
            Op::Word(Add | Sub | Mul | Div | Rem) | Op::Intrinsic(Intrinsic::ToSize)
                if matches!(first, Some(Ty::Int(_))) =>
            {
                false
            }
            Op::Set(_) | Op::Word(Put | Insert) => true,
            Op::Intrinsic(Intrinsic::EnterCall | Intrinsic::LeaveCall) => false,
            Op::Call(callee, _) => is_storing_accessor(program, callee, room)?,
            _ => return None,
        };
    }
    let operands = body.stmts.iter().flat_map(|stmt| &stmt.args).chain(body.exit.values());
    let mut infos = operands.map(|&var| function.var(var));
    infos.all(|info| info.literal.is_none() || !info.ty.is_generic()).then_some(stores)
}

/// Adds a statement to `out`, or the callee's statements for a call. `names` gets its results.
fn write_out(
    program: &Program,
    function: &mut Function,
    stmt: Stmt,
    names: &mut HashMap<Var, Var>,
    out: &mut Vec<Stmt>,
) {
    let Op::Call(callee, types) = &stmt.op else { return out.push(stmt) };
    let callee = &program[*callee];
    let Some(body) = callee.code() else { return out.push(stmt) };
    let mut copies: HashMap<Var, Var> = callee.params.iter().copied().zip(stmt.args).collect();
    let mut copy = |function: &mut Function, vars: &[Var]| -> Vec<Var> {
        let copy_of = |&var: &Var| {
            *copies.entry(var).or_insert_with(|| {
                let mut info = callee.var(var).clone();
                info.ty = info.ty.substitute(types);
                function.vars.push(info);
                Var(function.vars.len() as u32 - 1)
            })
        };
        vars.iter().map(copy_of).collect()
    };
    for inner in &body.stmts {
        let op = match &inner.op {
            // No accessor asks how deep the stack is.
            Op::Intrinsic(Intrinsic::EnterCall | Intrinsic::LeaveCall) => continue,
            Op::Call(id, args) => {
                Op::Call(*id, args.iter().map(|ty| ty.substitute(types)).collect())
            }
            op => op.clone(),
        };
        let (mut args, results) = (copy(function, &inner.args), copy(function, &inner.results));
        rename(&mut args, names);
        write_out(program, function, Stmt { op, args, results, span: inner.span }, names, out);
    }
    let mut values = copy(function, body.exit.values());
    rename(&mut values, names);
    names.extend(stmt.results.into_iter().zip(values));
}
