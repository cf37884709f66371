//! Writes out the calls of small functions that fetch or store a part of a value, where a body does
//! both to one type. The part can then move out and back, and is changed in place and not copied.

use super::values::Buffers;
use crate::collections::{HashMap, HashSet};
use crate::ir::{Block, Exit, FnId, Function, Head, Intrinsic, Op, Program, Stmt, Ty, Var};
use crate::words::Word;

/// The most statements in such a function, with those of the functions that it calls.
const SIZE: usize = 16;

pub(super) fn run(program: &Program, function: &mut Function, body: &mut Block) {
    let mut buffers = Buffers::new(program);
    let (mut fetched, mut stored) = (HashSet::default(), HashSet::default());
    body.walk(&mut |stmt| {
        let (from, into) = containers(program, function, &mut buffers, stmt);
        fetched.extend(from);
        stored.extend(into);
    });
    fetched.retain(|ty| stored.contains(ty));
    if fetched.is_empty() {
        return;
    }
    let mut names = HashMap::default();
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
        _ if stmt.op.fetches().is_some() => false,
        _ if stmt.op.stores().is_some() => true,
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
    let function = &program[id];
    let body = function.code().filter(|body| matches!(body.exit, Exit::Yield(_)))?;
    is_storing_block(program, function, body, room)
}

fn is_storing_block(
    program: &Program,
    function: &Function,
    block: &Block,
    room: &mut usize,
) -> Option<bool> {
    (!matches!(block.exit, Exit::Return(_))).then_some(())?;
    let mut stores = false;
    for stmt in &block.stmts {
        *room = room.checked_sub(1)?;
        stores |= match stmt.op {
            _ if stmt.op.stores().is_some() => true,
            Op::Call(callee, _) => is_storing_accessor(program, callee, room)?,
            _ if only_finds(function, stmt) => false,
            _ => return None,
        };
        for inner in stmt.op.blocks() {
            stores |= is_storing_block(program, function, inner, room)?;
        }
    }
    let operands = block.stmts.iter().flat_map(|stmt| &stmt.args).chain(block.exit.values());
    let mut infos = operands.map(|&var| function.var(var));
    infos.all(|info| info.literal.is_none() || !info.ty.is_generic()).then_some(stores)
}

/// Whether it is a usual step on the way to a part, and means the same for all type arguments.
fn only_finds(function: &Function, stmt: &Stmt) -> bool {
    use Word::*;
    let first = stmt.args.first().map(|&var| function.ty(var));
    match stmt.op {
        Op::Get(_) | Op::Unpack | Op::Make(_) | Op::MakeArray | Op::If(_) | Op::Match(_) => true,
        Op::Word(HashMap | Fail) | Op::Intrinsic(Intrinsic::EnterCall | Intrinsic::LeaveCall) => {
            true
        }
        Op::Word(At | Lookup | Length | Contains) => first.is_some_and(|ty| match ty {
            Ty::App(Head::Array, _) => !matches!(stmt.op, Op::Word(Contains)),
            _ => ty.entry_types().is_some(),
        }),
        Op::Word(_) | Op::Intrinsic(Intrinsic::ToSize) => {
            let mut values = stmt.args.iter().chain(&stmt.results);
            !stmt.results.is_empty()
                && first.is_some()
                && values.all(|&var| matches!(function.ty(var), Ty::Int(_) | Ty::Bool))
        }
        _ => false,
    }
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
    let copies = callee.params.iter().copied().zip(stmt.args).collect();
    let body = Transplant { program, function, callee, types, copies, names }.block(body);
    out.extend(body.stmts);
    names.extend(stmt.results.into_iter().zip(body.exit.values().iter().copied()));
}

/// Copies a callee's code into its caller.
struct Transplant<'a> {
    program: &'a Program,
    function: &'a mut Function,
    callee: &'a Function,
    types: &'a [Ty],
    /// The caller's value for each of the callee's.
    copies: HashMap<Var, Var>,
    names: &'a mut HashMap<Var, Var>,
}

impl Transplant<'_> {
    fn values(&mut self, vars: &mut [Var]) {
        for var in vars.iter_mut() {
            *var = *self.copies.entry(*var).or_insert_with(|| {
                let mut info = self.callee.var(*var).clone();
                info.ty = info.ty.substitute(self.types);
                self.function.vars.push(info);
                Var(self.function.vars.len() as u32 - 1)
            });
        }
        rename(vars, self.names);
    }

    fn block(&mut self, block: &Block) -> Block {
        let mut out = Vec::new();
        for stmt in &block.stmts {
            let mut op = stmt.op.map_blocks(&mut |inner| self.block(inner));
            match &mut op {
                // No accessor asks how deep the stack is.
                Op::Intrinsic(Intrinsic::EnterCall | Intrinsic::LeaveCall) => continue,
                Op::Call(_, types) => {
                    types.iter_mut().for_each(|ty| *ty = ty.substitute(self.types))
                }
                op => op.inner_values_mut(&mut |var| self.values(std::slice::from_mut(var))),
            }
            let (args, results) = (stmt.args.clone(), stmt.results.clone());
            let mut stmt = Stmt::new(op, args, results, stmt.span);
            self.values(&mut stmt.args);
            self.values(&mut stmt.results);
            write_out(self.program, self.function, stmt, self.names, &mut out);
        }
        let mut exit = block.exit.clone();
        self.values(exit.values_mut());
        Block::new(out, exit)
    }
}
