//! Cuts long blocks into functions. The time that rustc needs grows faster than a function's
//! length, and with debug information it crashes on a few thousand `let`s.

use super::values::{PerVar, use_counts};
use sl_frontend::ir::{
    Block, Body, Exit, FnId, Function, FunctionKind, Op, Stmt, Ty, Var, free_values, renumber,
};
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
        let units = units(&block.stmts, &sizes);
        let mut stmts = std::mem::take(&mut block.stmts).into_iter();
        let (mut run, mut run_size, mut left) = (Vec::new(), 0, 0);
        for Unit { length, size, stays } in units {
            if stays || run_size + size > PART {
                left += self.finish(std::mem::take(&mut run), run_size, &mut block.stmts);
                run_size = 0;
            }
            let (out, out_size) =
                if stays { (&mut block.stmts, &mut left) } else { (&mut run, &mut run_size) };
            out.extend(stmts.by_ref().take(length));
            *out_size += size;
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
        let args = free_values(&function.vars, &stmts);
        let defined: Vec<Var> = stmts.iter().flat_map(|stmt| stmt.results.clone()).collect();
        let mut body = Block::new(stmts, Exit::Never);
        let mut inside = HashMap::<Var, usize>::new();
        body.uses_mut(&mut |var| *inside.entry(*var).or_default() += 1);
        let is_used_later = |var: &Var| self.uses[*var] > inside.get(var).copied().unwrap_or(0);
        let results: Vec<Var> = defined.into_iter().filter(is_used_later).collect();
        // The call stands for all the uses inside.
        args.iter().for_each(|arg| self.uses[*arg] -= inside[arg] - 1);
        body.exit = Exit::Yield(results.clone());

        let mut params = args.clone();
        let vars = renumber(&function.vars, &mut params, &mut body);
        let id = FnId(self.first.0 + self.parts.len() as u32);
        self.parts.push(Function {
            name: function.name.clone(),
            module: function.module,
            kind: FunctionKind::Specialised(Vec::new()),
            preface: Default::default(),
            span,
            type_params: function.type_params.clone(),
            params,
            outputs: results.iter().map(|&var| function.ty(var).clone()).collect(),
            vars,
            body: Body::Code(body),
        });
        let types = (0..function.type_params.len() as u32).map(Ty::Param).collect();
        out.push(Stmt::new(Op::Call(id, types), args, results, span));
        1
    }
}

/// Statements that no cut may part.
struct Unit {
    length: usize,
    size: usize,
    /// Whether they can't go into a function either.
    stays: bool,
}

/// A hole is made and filled in one function: a map's slot has no type that a signature could name, and
/// other passes count on seeing both ends.
fn units(stmts: &[Stmt], sizes: &[usize]) -> Vec<Unit> {
    let mut stays: Vec<bool> = stmts.iter().map(Stmt::may_leave).collect();
    stays[stmts.len() - 1] = true;
    // For each statement, the last one that fills its hole, and whether it makes or fills one at all.
    let (mut filled_by, mut has_hole) = (Vec::from_iter(0..stmts.len()), vec![false; stmts.len()]);
    let mut makers = HashMap::new();
    for (index, stmt) in stmts.iter().enumerate() {
        let mut visit = |inner: &Stmt| {
            makers.extend(inner.hole_made().map(|hole| (hole, index)));
            match inner.hole_filled().map(|hole| makers.get(&hole)) {
                Some(Some(&maker)) if maker == index => {}
                Some(Some(&maker)) => {
                    (filled_by[maker], has_hole[maker], has_hole[index]) = (index, true, true);
                }
                Some(None) => stays[index] = true,
                None => {}
            }
        };
        visit(stmt);
        stmt.op.blocks().into_iter().for_each(|block| block.walk(&mut visit));
    }
    let (mut units, mut start) = (Vec::new(), 0);
    while start < stmts.len() {
        let mut end = start;
        let mut reach = start;
        while end <= reach {
            reach = reach.max(filled_by[end]);
            end += 1;
        }
        let size = sizes[start..end].iter().sum();
        if size <= PART && !stays[start..end].contains(&true) {
            units.push(Unit { length: end - start, size, stays: false });
        } else {
            let alone = |it| Unit { length: 1, size: sizes[it], stays: stays[it] || has_hole[it] };
            units.extend((start..end).map(alone));
        }
        start = end;
    }
    units
}
