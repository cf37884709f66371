//! Takes a row out of its grid for the whole of a loop that changes only that row, and carries it beside the
//! grid. The loop then works on a plain array. Each access leaves the check of the row's index where it stood.

use super::Unit;
use super::values::{Identity, check_index, compute};
use crate::collections::{HashMap, HashSet};
use crate::ir::{
    Block, Exit, Function, Intrinsic, Literal, Op, Source, Stmt, Ty, Var, free_values,
};

pub(super) fn run(unit: &mut Unit) {
    let (mut offsets, values) = (HashMap::default(), unit.function.vars.len());
    unit.body.walk(&mut |stmt| {
        offsets.extend(stmt.offset(&unit.function).map(|it| (stmt.results[0], it)))
    });
    each_loop(&mut unit.function, &mut unit.body, &offsets);
    if unit.function.vars.len() > values {
        unit.tidy_up();
    }
}

/// For a sum of a value and a literal, those two.
type Offsets = HashMap<Var, (Var, i128)>;

/// An outer loop comes first, as it would hold the row for longer.
fn each_loop(function: &mut Function, block: &mut Block, offsets: &Offsets) {
    for mut stmt in std::mem::take(&mut block.stmts) {
        let after = promote(function, &mut stmt, offsets, &mut block.stmts);
        stmt.op.blocks_mut().into_iter().for_each(|inner| each_loop(function, inner, offsets));
        block.stmts.extend([stmt].into_iter().chain(after.into_iter().flatten()));
    }
}

/// Adds to `out` what goes before the loop, and gives what goes after it.
fn promote(
    function: &mut Function,
    stmt: &mut Stmt,
    offsets: &Offsets,
    out: &mut Vec<Stmt>,
) -> Option<Vec<Stmt>> {
    let Op::Loop(inner) = &stmt.op else { return None };
    let is_grid =
        |var: &Var| function.ty(*var).element().is_some_and(|row| row.element().is_some());
    inner.carried.iter().any(is_grid).then_some(())?;
    let (mut changed, mut stores) = (HashSet::<Var>::default(), Vec::new());
    inner.body.walk(&mut |it| {
        let is_store = it.op.stores_element() || it.op.is(Intrinsic::RestoreAt);
        stores.extend(
            (is_store && is_grid(&it.args[0]) && changed.contains(&it.args[2])).then_some(it),
        );
        changed.extend(
            it.results.iter().filter(|_| is_store || it.op.changes_elements() || it.op.is_branch()),
        );
    });
    let (ty, index) = stores.first().map(|it| (function.ty(it.args[0]).clone(), it.args[1]))?;
    let outer = free_values(&function.vars, std::slice::from_ref(stmt));
    (outer.contains(&index) || function.var(index).literal.is_some()).then_some(())?;
    let sources = inner.source.operand_count();
    let places = Vec::from_iter(
        (0..inner.carried.len()).filter(|&it| *function.ty(inner.carried[it]) == ty),
    );
    places.into_iter().take(4).find_map(|place| {
        let (span, grid, mut before) = (stmt.span, stmt.args[sources + place], Vec::new());
        let length = compute(function, &mut before, Op::LENGTH, &[grid], Ty::I64, span);
        let empty = function.add_literal(Literal::Array([].into()), ty.args()[0].clone(), span);
        let [holed, row] = [function.add_like(grid), function.add_var(ty.args()[0].clone(), span)];
        function.vars[holed.0 as usize].literal.is_none().then_some(())?;
        before.push(Stmt::new(
            Op::Intrinsic(Intrinsic::Exchange),
            vec![grid, index, empty],
            vec![holed, row],
            span,
        ));
        let (rows, names) = (HashMap::from_iter([(holed, row)]), HashMap::default());
        let mut pass = Promotion { function, offsets, index, length, rows, names };
        let mut promoted = stmt.clone();
        promoted.args[sources + place] = holed;
        let (mut promoted, mut after) = (pass.compound(promoted, &mut Vec::new())?, Vec::new());
        for result in &mut promoted.results {
            let Some(&row) = pass.rows.get(result) else { continue };
            let (whole, holed) = (*result, pass.function.add_like(*result));
            let results = vec![whole, pass.function.add_var(ty.args()[0].clone(), span)];
            after.push(Stmt::new(
                Op::Intrinsic(Intrinsic::Exchange),
                vec![holed, index, row],
                results,
                span,
            ));
            *result = holed;
        }
        *stmt = promoted;
        out.append(&mut before);
        Some(after)
    })
}

/// Each step gives `None` if the loop needs the grid whole.
struct Promotion<'a> {
    function: &'a mut Function,
    offsets: &'a Offsets,
    index: Var,
    length: Var,
    /// Each version of the grid, with the row that it lacks.
    rows: HashMap<Var, Var>,
    names: HashMap<Var, Var>,
}

/// Which values of an exit are versions of the grid, and whether the exit is a `Break`.
type Jumps = Vec<(Vec<bool>, bool)>;

impl Promotion<'_> {
    /// Whether an index is that of the row, if that is sure either way.
    fn is_the_row(&self, index: Var) -> Option<bool> {
        let parts = |var: Var| match Identity::of(self.function, var) {
            Identity::Bits(_, value) => (None, value),
            _ => self
                .offsets
                .get(&var)
                .map_or((Some(var), 0), |(base, offset)| (Some(*base), *offset)),
        };
        let ((a, first), (b, second)) = (parts(index), parts(self.index));
        match self.offsets.get(&index) {
            Some(&(base, offset)) if base == self.index => Some(offset as i64 == 0),
            _ => (a == b).then_some(first as i64 == second as i64),
        }
    }

    fn flags(&self, vars: &[Var]) -> Vec<bool> {
        vars.iter().map(|var| self.rows.contains_key(var)).collect()
    }

    /// Adds the row of each version to a list, and says which they were.
    fn pass_on(&self, vars: &mut Vec<Var>) -> Vec<bool> {
        let flags = self.flags(vars);
        vars.extend(Vec::from_iter(vars.iter().filter_map(|var| self.rows.get(var)).copied()));
        flags
    }

    /// Makes the flagged values versions, and adds a new row for each.
    fn receive(&mut self, vars: &mut Vec<Var>, flags: &[bool]) {
        for (var, _) in vars.clone().into_iter().zip(flags).filter(|it| *it.1) {
            let row = self
                .function
                .add_var(self.function.ty(var).args()[0].clone(), self.function.var(var).span);
            self.rows.insert(var, row);
            vars.push(row);
        }
    }

    /// Gives the flags of what the block yields, if it does.
    fn block(&mut self, block: &mut Block, jumps: &mut Jumps) -> Option<Option<Vec<bool>>> {
        let rename = |names: &HashMap<Var, Var>, vars: &mut [Var]| {
            vars.iter_mut().for_each(|it| *it = *names.get(it).unwrap_or(it))
        };
        for mut stmt in std::mem::take(&mut block.stmts) {
            rename(&self.names, &mut stmt.args);
            if stmt.op.blocks().is_empty() {
                self.plain(stmt, &mut block.stmts)?;
            } else {
                block.stmts.push(self.compound(stmt, jumps)?);
            }
        }
        rename(&self.names, block.exit.values_mut());
        match &mut block.exit {
            Exit::Yield(values) => return Some(Some(self.pass_on(values))),
            Exit::Break(values) => jumps.push((self.pass_on(values), true)),
            Exit::Continue(values) => jumps.push((self.pass_on(values), false)),
            exit => (!self.flags(exit.values()).contains(&true)).then_some(())?,
        }
        Some(None)
    }

    fn compound(&mut self, mut stmt: Stmt, jumps: &mut Jumps) -> Option<Stmt> {
        let mut ways_out = Vec::new();
        if let Op::Loop(inner) = &mut stmt.op {
            let (flags, mut jumps) = (self.pass_on(&mut stmt.args), Vec::new());
            let (sources, carried) = flags.split_at(inner.source.operand_count());
            self.receive(&mut inner.carried, carried);
            self.block(&mut inner.body, &mut jumps)?;
            (!sources.contains(&true)
                && jumps.iter().all(|(flags, breaks)| *breaks || flags == carried))
            .then_some(())?;
            ways_out.extend(jumps.into_iter().filter(|it| it.1).map(|it| it.0));
            ways_out.extend((inner.source != Source::Forever).then(|| carried.to_vec()));
        } else {
            for block in stmt.op.blocks_mut() {
                ways_out.extend(self.block(block, jumps)?);
            }
            let escapes = !stmt.op.is_branch() && ways_out.iter().any(|it| it.contains(&true));
            (!escapes && !self.flags(&stmt.args).contains(&true)).then_some(())?;
        }
        ways_out.iter().all(|it| *it == ways_out[0]).then_some(())?;
        self.receive(&mut stmt.results, ways_out.first().map_or(&[], Vec::as_slice));
        Some(stmt)
    }

    fn plain(&mut self, stmt: Stmt, out: &mut Vec<Stmt>) -> Option<()> {
        (!self.flags(&stmt.args).iter().skip(1).any(|it| *it)).then_some(())?;
        let Some((&grid, &row)) = stmt.args.first().and_then(|it| self.rows.get_key_value(it))
        else {
            out.push(stmt);
            return Some(());
        };
        let (takes, restores) = (stmt.op.is(Intrinsic::TakeAt), stmt.op.is(Intrinsic::RestoreAt));
        if stmt.op.is_length() {
            self.names.insert(stmt.results[0], self.length);
        } else if stmt.op.fetches_element() && !self.is_the_row(stmt.args[1])? {
            out.push(stmt);
        } else if stmt.op.fetches_element() || takes && self.is_the_row(stmt.args[1])? {
            check_index(out, &stmt, self.length);
            self.names.extend(stmt.results.iter().rev().copied().zip([row, grid]));
        } else if (stmt.op.stores_element() || restores) && self.is_the_row(stmt.args[1])? {
            check_index(out, &stmt, self.length);
            // The new version is the same grid beside another row. It needs a name of its own for that.
            let same = Block::new(Vec::new(), Exit::Yield(vec![grid]));
            let always = self.function.add_literal(Literal::Bool(true), Ty::Bool, stmt.span);
            self.rows.insert(stmt.results[0], stmt.args[2]);
            out.push(Stmt::new(
                Op::If(Box::new([same.clone(), same])),
                vec![always],
                stmt.results,
                stmt.span,
            ));
        } else {
            return None;
        }
        Some(())
    }
}
