//! Orders the statements of a block so that an old value is read before it changes.
//!
//! Effects and failures keep their order. A read that would fail too early is made without its check,
//! which stays behind.

use super::expand::copy_of;
use super::places::Place;
use crate::collections::{HashMap, HashSet};
use crate::ir::{
    Block, Function, Intrinsic, NodeId, Op, Program, Stmt, Ty, Usage, Var, free_values, operand_use,
};
use crate::passes::values::{Identity, blank, check_index, compute};
use crate::passes::{Effect, Effects, Unit};

/// How far after a change it looks, which keeps the pass linear.
const WINDOW: usize = 48;

/// Says whether anything has moved.
pub(super) fn run(unit: &mut Unit, mut obstacles: HashMap<NodeId, Vec<Place>>) -> bool {
    let Unit { program, effects, function, body, .. } = unit;
    let mut uses = HashMap::<Var, usize>::default();
    body.uses_mut(&mut |var| *uses.entry(*var).or_default() += 1);
    let mut pass = Schedule {
        program,
        effects,
        function,
        uses,
        checked: HashSet::default(),
        has_changed: false,
    };
    body.walk_blocks_mut(&mut |block| {
        // The next statement is last, so that only the window is ever shifted.
        let mut rest = Vec::from_iter(std::mem::take(&mut block.stmts).into_iter().rev());
        pass.checked.clear();
        while let Some(next) = rest.last() {
            if let Some(places) = obstacles.remove(&next.id).filter(|_| !next.results.is_empty()) {
                let mut window =
                    Vec::from_iter(rest.drain(rest.len().saturating_sub(WINDOW)..).rev());
                pass.clear_the_way(&mut window, &Vec::from_iter(places.iter().map(|it| it.root)));
                rest.extend(window.into_iter().rev());
            } else if let Some(stmt) = rest.pop() {
                pass.checked.extend(element(pass.function, &stmt));
                block.stmts.push(stmt);
            }
        }
    });
    pass.has_changed
}

/// The array and the index that a statement checks.
fn element(function: &Function, stmt: &Stmt) -> Option<(Var, Identity)> {
    let accesses = stmt.op.fetches_element() || stmt.op.stores_element();
    (accesses && function.ty(stmt.args[0]).element().is_some())
        .then(|| (stmt.args[0], Identity::of(function, stmt.args[1])))
}

struct Schedule<'a> {
    program: &'a Program,
    effects: &'a Effects,
    function: &'a mut Function,
    /// As they were before the pass.
    uses: HashMap<Var, usize>,
    /// The elements that are known to exist where the window starts.
    checked: HashSet<(Var, Identity)>,
    has_changed: bool,
}

impl Schedule<'_> {
    /// The window starts with the change.
    fn clear_the_way(&mut self, window: &mut Vec<Stmt>, holders: &[Var]) {
        if self.sink_into_branch(window, holders) {
            self.has_changed = true;
            return;
        }
        for mut stmt in window.split_off(1) {
            if stmt.op.is_branch() {
                self.pull_reads(&mut stmt, holders, window);
            }
            window.push(stmt);
        }
        let mut ahead = Vec::new();
        let mut index = 1;
        while let Some(stmt) = window.get(index) {
            // Another part that goes back leaves this one in a container of its own.
            let stores = stmt.op.stores().is_some()
                && holders.contains(&stmt.args[0])
                && !window[0].args.contains(&stmt.args[0]);
            let is_wanted = stores
                || self.only_reads(stmt, holders)
                || self.finds_place(stmt, &window[index..], holders);
            let moved = if is_wanted { self.hoist(window, index) } else { Vec::new() };
            index = if moved.is_empty() { index + 1 } else { 1 };
            ahead.extend(moved);
        }
        self.has_changed |= !ahead.is_empty();
        window.splice(..0, ahead);
    }

    fn inputs(&self, stmt: &Stmt) -> Vec<Var> {
        free_values(&self.function.vars, std::slice::from_ref(stmt))
    }

    fn only_reads(&self, stmt: &Stmt, holders: &[Var]) -> bool {
        let changes = stmt.args.first().is_some_and(|it| holders.contains(it))
            && operand_use(self.function, stmt, 0) == Usage::Change;
        let keeps = matches!(stmt.op, Op::Make(_) | Op::MakeArray);
        !changes
            && !keeps
            && stmt.may_finish()
            && self.inputs(stmt).iter().any(|it| holders.contains(it))
    }

    /// Whether it works out where a holder is going to get a new part. The old one can leave once that is known.
    fn finds_place(&self, stmt: &Stmt, later: &[Stmt], holders: &[Var]) -> bool {
        let stores_there = |it: &Stmt| {
            it.op.stores().is_some()
                && holders.contains(&it.args[0])
                && it.args.len() == 3
                && stmt.results.contains(&it.args[1])
        };
        later.iter().any(stores_there)
    }

    /// Whether nobody can tell when it runs.
    fn is_quiet(&self, stmt: &Stmt) -> bool {
        element(self.function, stmt).is_some_and(|it| self.checked.contains(&it))
            || self.effects.of_stmt(self.program, self.function, stmt) == Effect::Total
                && stmt.jumps().is_empty()
    }

    /// Flags all that has to come before a statement. With `is_ordered`, that includes earlier effects.
    fn prerequisites(&self, window: &[Stmt], index: usize, mut is_ordered: bool) -> Vec<bool> {
        let (mut needed, mut flags) =
            (HashSet::from_iter(self.inputs(&window[index])), vec![false; index]);
        for (at, stmt) in window[..index].iter().enumerate().rev() {
            if stmt.results.iter().any(|it| needed.contains(it))
                || is_ordered && !self.is_quiet(stmt)
            {
                flags[at] = true;
                is_ordered |= !self.is_quiet(stmt);
                needed.extend(self.inputs(stmt));
            }
        }
        flags
    }

    /// Takes a read out of the window, with all that it needs, if the change is not among that.
    fn hoist(&mut self, window: &mut Vec<Stmt>, index: usize) -> Vec<Stmt> {
        let (change, read) = (&window[0], &window[index]);
        let changed_element = element(self.function, change).filter(|_| change.op.stores_element());
        if changed_element.is_some() && changed_element == element(self.function, read) {
            // Both fail alike, and the `put` would have been the first to.
            let span = change.span;
            self.checked.extend(changed_element);
            return vec![Stmt { span, ..window.remove(index) }];
        }
        let (mut flags, mut ahead) =
            (self.prerequisites(window, index, !self.is_quiet(read)), Vec::new());
        if flags[0] {
            flags = self.prerequisites(window, index, false);
            if let Some(parts) = (!flags[0]).then(|| self.without_check(&window[index])).flatten() {
                let [length, read, check] = parts;
                window[index] = check;
                return [take_flagged(window, &flags), vec![length, read]]
                    .into_iter()
                    .flatten()
                    .collect();
            }
            // Once its index has been checked, a `put` can wait.
            let Some(changed_element) =
                changed_element.filter(|it| self.checked.insert(it.clone()))
            else {
                return ahead;
            };
            flags = self.prerequisites(window, index, !self.is_quiet(&window[index]));
            if flags[0] {
                self.checked.remove(&changed_element);
                return ahead;
            }
            let length = compute(
                self.function,
                &mut ahead,
                Op::LENGTH,
                &[changed_element.0],
                Ty::I64,
                window[0].span,
            );
            check_index(&mut ahead, &window[0], length);
        }
        flags.push(true);
        // The count of the callers' values has to stay around its call.
        if ahead.is_empty()
            && window.iter().zip(&flags).any(|(it, flag)| *flag && it.op.is(Intrinsic::EnterCall))
        {
            return ahead;
        }
        ahead.extend(take_flagged(window, &flags));
        ahead
    }

    /// An `at` as the array's length, a read that can't fail, and the check.
    fn without_check(&mut self, read: &Stmt) -> Option<[Stmt; 3]> {
        let (array, _) = element(self.function, read).filter(|_| read.op.fetches_element())?;
        let ty = self.function.ty(read.results[0]).clone();
        let otherwise = self.function.add_literal(blank(self.program, &ty)?, ty, read.span);
        let mut parts = Vec::new();
        let length = compute(self.function, &mut parts, Op::LENGTH, &[array], Ty::I64, read.span);
        let args = vec![array, read.args[1], otherwise];
        parts.push(Stmt::new(
            Op::Intrinsic(Intrinsic::AtOr),
            args,
            read.results.clone(),
            read.span,
        ));
        check_index(&mut parts, read, length);
        parts.try_into().ok()
    }

    /// Whether it takes so little time that it can be done on the chance that it is needed.
    fn is_cheap(&self, stmt: &Stmt) -> bool {
        let is_number = |var: &Var| self.function.ty(*var).is_number();
        let is_simple = matches!(stmt.op, Op::Get(_) | Op::Unpack | Op::Intrinsic(Intrinsic::AtOr))
            || stmt.op.is_length()
            || matches!(stmt.op, Op::Word(_))
                && stmt.args.iter().chain(&stmt.results).all(is_number);
        is_simple && self.effects.of_op(self.program, self.function, stmt) == Effect::Total
    }

    /// Moves the cheap reads of the holders out of a branch's blocks, to the end of `out`.
    fn pull_reads(&mut self, branch: &mut Stmt, holders: &[Var], out: &mut Vec<Stmt>) {
        for index in 0..branch.op.blocks().len() {
            let mut inner = HashSet::from_iter(branch.op.given_to(index));
            let block: &mut Block = branch.op.blocks_mut().swap_remove(index);
            let mut stmts = Vec::new();
            for mut stmt in std::mem::take(&mut block.stmts) {
                if stmt.op.is_branch() {
                    self.pull_reads(&mut stmt, holders, &mut stmts);
                }
                let is_read = stmt.args.first().is_some_and(|it| holders.contains(it));
                let parts = is_read.then(|| self.without_check(&stmt)).flatten();
                stmts.extend(parts.map_or_else(|| vec![stmt], Vec::from));
            }
            let mut flags = Vec::new();
            for stmt in &stmts {
                flags.push(self.is_cheap(stmt) && !stmt.args.iter().any(|it| inner.contains(it)));
                inner.extend(stmt.results.iter().filter(|_| flags.last() == Some(&false)));
            }
            let mut needed = HashSet::<Var>::default();
            for (stmt, flag) in stmts.iter().zip(&mut flags).rev() {
                *flag &= stmt.args.iter().any(|it| holders.contains(it))
                    || stmt.results.iter().any(|it| needed.contains(it));
                needed.extend(stmt.args.iter().filter(|_| *flag));
            }
            out.extend(take_flagged(&mut stmts, &flags));
            block.stmts = stmts;
        }
    }

    /// Moves the change into those blocks of a later branch that use it, if the others use a holder.
    fn sink_into_branch(&mut self, window: &mut Vec<Stmt>, holders: &[Var]) -> bool {
        let (mut made, mut flags) = (HashSet::<Var>::default(), Vec::new());
        let mut uses_left = 0;
        for stmt in window.iter() {
            let depends = flags.is_empty() || self.inputs(stmt).iter().any(|it| made.contains(it));
            if depends && !stmt.op.blocks().is_empty() {
                break;
            }
            let is_first_put = flags.is_empty() && stmt.op.stores_element();
            if depends && !is_first_put && !self.is_quiet(stmt) {
                return false;
            }
            uses_left -= stmt.args.iter().filter(|it| made.contains(it)).count().min(uses_left);
            made.extend(stmt.results.iter().filter(|_| depends));
            uses_left += stmt
                .results
                .iter()
                .filter(|_| depends)
                .map(|it| self.uses.get(it).unwrap_or(&1_000))
                .sum::<usize>();
            flags.push(depends);
        }
        let Some(branch) = window.get_mut(flags.len()).filter(|it| it.op.is_branch()) else {
            return false;
        };
        let count = |block: &mut Block, test: &dyn Fn(&Var) -> bool| {
            let mut count = 0;
            block.uses_mut(&mut |var| count += usize::from(test(var)));
            count
        };
        let counts =
            branch.op.blocks_mut().into_iter().map(|it| {
                (count(it, &|it| made.contains(it)), count(it, &|it| holders.contains(it)))
            });
        let counts: Vec<(usize, usize)> = counts.collect();
        if flags.is_empty()
            || counts.iter().map(|it| it.0).sum::<usize>() != uses_left
            || !counts.iter().any(|&(new, old)| new == 0 && old > 0)
            || branch.args.iter().any(|it| made.contains(it))
            || (0..counts.len()).any(|it| branch.op.is_guard(it))
        {
            return false;
        }
        let (group, mut checks) = (take_flagged(window, &flags), Vec::new());
        let branch = &mut window[flags.len() - group.len()];
        for (block, _) in branch.op.blocks_mut().into_iter().zip(counts).filter(|(_, it)| it.0 > 0)
        {
            let (copies, names) = copy_of(self.function, &group);
            block.rename(|var| names.get(&var).copied());
            block.stmts.splice(..0, copies);
        }
        if !self.is_quiet(&group[0]) {
            let length = compute(
                self.function,
                &mut checks,
                Op::LENGTH,
                &group[0].args[..1],
                Ty::I64,
                group[0].span,
            );
            check_index(&mut checks, &group[0], length);
        }
        window.splice(..0, checks);
        // The copies have uses of their own, so the counts no longer hold.
        self.uses.clear();
        true
    }
}

/// Takes out those of the first statements whose flag is set.
pub(super) fn take_flagged(stmts: &mut Vec<Stmt>, flags: &[bool]) -> Vec<Stmt> {
    let mut flags = flags.iter();
    stmts.extract_if(.., |_| flags.next() == Some(&true)).collect()
}
