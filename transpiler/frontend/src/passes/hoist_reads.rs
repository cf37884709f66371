//! Measures or reads a value before it changes, where the source does so afterwards. The old value
//! is then not needed, and the change makes no copy.

use super::values::{Buffers, Identity, given_back};
use super::{Effect, Effects};
use crate::collections::{HashMap, HashSet};
use crate::ir::{Block, Function, Op, Program, Stmt, Var};

pub(super) fn run(program: &Program, effects: &Effects, function: &Function, body: &mut Block) {
    let stored_in = super::values::stored_in(body);
    let mut pass =
        EarlyReads { program, effects, function, buffers: Buffers::new(program), stored_in };
    body.walk_blocks_mut(&mut |block| pass.block(block));
}

struct EarlyReads<'a> {
    program: &'a Program,
    effects: &'a Effects,
    function: &'a Function,
    buffers: Buffers<'a>,
    /// The containers that get a new part somewhere.
    stored_in: HashSet<Var>,
}

impl EarlyReads<'_> {
    fn block(&mut self, block: &mut Block) {
        // Each statement that stays, with the reads that have moved ahead of it.
        let mut slots: Vec<(Vec<Stmt>, Stmt)> = Vec::new();
        // For each value, the first slot that can read it, change it, and fetch a part to put back.
        let [mut ready, mut changed, mut opened] =
            [(); 3].map(|()| HashMap::<Var, usize>::default());
        // The elements that are known to exist, and the first slot after all that can fail or act.
        let (mut present, mut first_safe_slot) = (HashSet::default(), 0);
        for mut stmt in std::mem::take(&mut block.stmts) {
            let on_array =
                stmt.args.first().is_some_and(|&var| self.function.ty(var).element().is_some());
            let (is_at, is_put) = (on_array && stmt.op.fetches_element(), stmt.op.stores_element());
            // A field can be read while another is away.
            let is_field = matches!(stmt.op, Op::Get(_));
            let obstacles = stmt.args.iter().flat_map(|arg| {
                changed.get(arg).into_iter().chain(opened.get(arg).filter(|_| !is_field))
            });
            let earliest = stmt.args.iter().filter_map(|arg| ready.get(arg)).max().unwrap_or(&0);
            let goal = obstacles.copied().filter(|slot| slot >= earliest).min();
            let overwrite = stmt.args.first().and_then(|array| changed.get(array).copied());
            let goal = match overwrite.filter(|&slot| self.overwrites(&slots[slot].1, &stmt)) {
                // Both fail alike, and the `put` would have been the first to.
                Some(slot) => {
                    stmt.span = slots[slot].1.span;
                    Some(slot)
                }
                // Nothing on the way can fail first, so a failure of this `at` stays the first.
                None if is_at
                    && overwrite.is_some_and(|slot| slot >= first_safe_slot.max(*earliest)) =>
                {
                    overwrite
                }
                None => goal.filter(|_| self.can_move(&stmt)),
            };
            let element = (is_at || is_put)
                .then(|| (stmt.args[0], Identity::of(self.function, stmt.args[1])));
            let is_safe = match element {
                Some(element) => !present.insert(element),
                None => {
                    self.effects.of_stmt(self.program, self.function, &stmt) == Effect::Total
                        && stmt.jumps().is_empty()
                }
            };
            if !is_safe {
                first_safe_slot = first_safe_slot.max(goal.unwrap_or(slots.len() + 1));
            }
            if let Some(slot) = goal {
                ready.extend(stmt.results.iter().map(|&var| (var, slot)));
                slots[slot].0.push(stmt);
                continue;
            }
            ready.extend(stmt.results.iter().map(|&var| (var, slots.len() + 1)));
            for var in self.changed_by(&stmt) {
                changed.entry(var).or_insert(slots.len());
            }
            if self.fetches_part(&stmt) {
                opened.entry(stmt.args[0]).or_insert(slots.len());
            }
            slots.push((Vec::new(), stmt));
        }
        block.stmts =
            slots.into_iter().flat_map(|(reads, stmt)| reads.into_iter().chain([stmt])).collect();
    }

    fn has_buffer(&mut self, var: Var) -> bool {
        self.buffers.are_in(self.function.ty(var))
    }

    fn can_move(&mut self, stmt: &Stmt) -> bool {
        (matches!(stmt.op, Op::Get(_) | Op::Call(..)) || stmt.op.inspects())
            && !stmt.results.iter().any(|&var| self.has_buffer(var))
            && self.effects.of_op(self.program, self.function, stmt) == Effect::Total
    }

    /// Whether `read` is an `at` of the very element that `put` replaces.
    fn overwrites(&self, put: &Stmt, read: &Stmt) -> bool {
        let index = |stmt: &Stmt| Identity::of(self.function, stmt.args[1]);
        put.op.stores_element()
            && read.op.fetches_element()
            && put.args[0] == read.args[0]
            && index(put) == index(read)
    }

    /// The operands whose buffers the statement may change in place.
    fn changed_by(&mut self, stmt: &Stmt) -> Vec<Var> {
        let function = self.function;
        let is_buffer = |&var: &Var| function.var(var).literal.is_none() && self.has_buffer(var);
        given_back(function, stmt).filter(is_buffer).collect()
    }

    fn fetches_part(&mut self, stmt: &Stmt) -> bool {
        stmt.op.fetches().is_some()
            && self.stored_in.contains(&stmt.args[0])
            && self.has_buffer(stmt.results[0])
    }
}
