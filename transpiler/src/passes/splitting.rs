//! Cuts long blocks into functions. The time that rustc needs grows faster than a function's
//! length, and with debug information it crashes on a few thousand `let`s.

use super::values::{PerVar, free_values, use_counts};
use sl_frontend::ir::{Block, Body, Exit, FnId, Function, FunctionKind, Op, Stmt, Ty, Var};
use sl_frontend::ir::{Intrinsic, VarInfo};
use std::collections::HashMap;

/// A block of more statements than this, counting those inside others, is cut.
const LONGEST: usize = 600;
const PART: usize = 250;

/// Gives the parts, which the body now calls. Their ids must be those from `first` on.
pub fn run(function: &Function, body: &mut Block, first: FnId) -> Vec<Function> {
    let mut pass =
        Splitter { function, uses: use_counts(function, body), first, parts: Vec::new() };
    pass.block(body);
    pass.parts
}

struct Splitter<'a> {
    function: &'a Function,
    uses: PerVar<usize>,
    first: FnId,
    parts: Vec<Function>,
}

impl Splitter<'_> {
    /// Gives the size of what is left.
    fn block(&mut self, block: &mut Block) -> usize {
        let mut size_of = |stmt: &mut Stmt| -> usize {
            stmt.op.blocks_mut().into_iter().map(|inner| self.block(inner)).sum::<usize>() + 1
        };
        let sizes: Vec<usize> = block.stmts.iter_mut().map(&mut size_of).collect();
        let total = sizes.iter().sum();
        if total <= LONGEST {
            return total;
        }
        let last = block.stmts.len() - 1;
        let (mut run, mut run_size, mut left) = (Vec::new(), 0, 0);
        for (index, (stmt, size)) in
            std::mem::take(&mut block.stmts).into_iter().zip(sizes).enumerate()
        {
            let stays = index == last || !stmt.jumps().is_empty() || holds_slot(&stmt);
            if stays || run_size + size > PART {
                left += self.finish(std::mem::take(&mut run), run_size, &mut block.stmts);
                run_size = 0;
            }
            if stays {
                left += size;
                block.stmts.push(stmt);
            } else {
                run_size += size;
                run.push(stmt);
            }
        }
        // There may be too many calls in turn.
        if left < total / 2 { self.block(block) } else { left }
    }

    /// Adds the statements to `out`, as a call if they are worth one. Gives the size of that.
    fn finish(&mut self, mut stmts: Vec<Stmt>, size: usize, out: &mut Vec<Stmt>) -> usize {
        if size < PART / 10 {
            out.append(&mut stmts);
            return size;
        }
        let (function, span) = (self.function, stmts[0].span);
        let args = free_values(function, &stmts);
        let defined: Vec<Var> = stmts.iter().flat_map(|stmt| stmt.results.clone()).collect();
        let mut body = Block { stmts, exit: Exit::Never };
        let mut inside = HashMap::<Var, usize>::new();
        body.uses_mut(&mut |var| *inside.entry(*var).or_default() += 1);
        let is_used_later = |var: &Var| self.uses[*var] > inside.get(var).copied().unwrap_or(0);
        let results: Vec<Var> = defined.into_iter().filter(is_used_later).collect();
        // The call stands for all the uses inside.
        args.iter().for_each(|arg| self.uses[*arg] -= inside[arg] - 1);
        body.exit = Exit::Yield(results.clone());

        let mut params = args.clone();
        let vars = renumber(function, &mut params, &mut body);
        let id = FnId(self.first.0 + self.parts.len() as u32);
        self.parts.push(Function {
            name: function.name.clone(),
            module: function.module,
            kind: FunctionKind::Specialised(Vec::new()),
            doc: None,
            span,
            type_params: function.type_params.clone(),
            params,
            outputs: results.iter().map(|&var| function.ty(var).clone()).collect(),
            vars,
            body: Body::Code(body),
        });
        let types = (0..function.type_params.len() as u32).map(Ty::Param).collect();
        out.push(Stmt { op: Op::Call(id, types), args, results, span });
        1
    }
}

/// A map's slot has no type that a signature could name.
fn holds_slot(stmt: &Stmt) -> bool {
    matches!(stmt.op, Op::Intrinsic(Intrinsic::TakeEntry | Intrinsic::RestoreEntry))
}

/// Numbers a part's values from 0, so that its tables are no bigger than it is.
fn renumber(function: &Function, params: &mut [Var], body: &mut Block) -> Vec<VarInfo> {
    let (mut vars, mut numbers) = (Vec::new(), HashMap::new());
    let mut visit = |var: &mut Var| {
        *var = *numbers.entry(*var).or_insert_with(|| {
            vars.push(function.var(*var).clone());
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
