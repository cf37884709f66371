//! What it takes to make a function of a part of another.

use super::{Block, Stmt, Var, VarInfo};
use crate::collections::{HashMap, HashSet};

/// The values, apart from literals, that the statements read and don't define, in order of use.
pub fn free_values(vars: &[VarInfo], stmts: &[Stmt]) -> Vec<Var> {
    fn visit(stmts: &[Stmt], known: &mut HashSet<Var>, free: &mut Vec<Var>) {
        for stmt in stmts {
            free.extend(stmt.args.iter().filter(|var| known.insert(**var)));
            known.extend(stmt.op.inner_values().iter().chain(&stmt.results));
            for block in stmt.op.blocks() {
                visit(&block.stmts, known, free);
                free.extend(block.exit.values().iter().filter(|var| known.insert(**var)));
            }
        }
    }
    let mut free = Vec::new();
    visit(stmts, &mut HashSet::default(), &mut free);
    free.retain(|var| vars[var.0 as usize].literal.is_none());
    free
}

/// Numbers a part's values from 0, so that its tables are no bigger than it is.
pub fn renumber(all: &[VarInfo], params: &mut [Var], body: &mut Block) -> Vec<VarInfo> {
    let (mut vars, mut numbers) = (Vec::new(), HashMap::default());
    let mut visit = |var: &mut Var| {
        *var = *numbers.entry(*var).or_insert_with(|| {
            vars.push(all[var.0 as usize].clone());
            Var(vars.len() as u32 - 1)
        });
    };
    params.iter_mut().for_each(&mut visit);
    body.walk_blocks_mut(&mut |block| {
        for stmt in &mut block.stmts {
            stmt.args.iter_mut().chain(&mut stmt.results).for_each(&mut visit);
            stmt.op.inner_values_mut(&mut visit);
        }
        block.exit.values_mut().iter_mut().for_each(&mut visit);
    });
    vars
}
