//! Writes out the calls that hide a conflict's cause, so that the other repairs can see it.

use super::sharing::Sharing;
use super::summaries::Summaries;
use crate::collections::{HashMap, HashSet};
use crate::ir::{Block, Exit, FnId, Function, Intrinsic, Op, Stmt, Ty, Var, VarInfo, free_values};
use crate::passes::Unit;
use crate::source::Span;

/// The most statements in a function that is written out, or in a `Match` that is copied.
const SIZE: usize = 48;

/// A call as it is known in every draft of a body.
pub(super) type Call = (FnId, Span);

/// The calls that fetch what is changed, that use its holder later, or that may or may not change it.
/// The first time, only those that take the holder itself, as that is often enough.
pub(super) fn calls_in_the_way(
    function: &Function,
    sharing: &Sharing,
    is_first: bool,
) -> HashSet<Call> {
    let (mut calls, mut on_holders) = (HashSet::default(), HashSet::default());
    for conflict in &sharing.conflicts {
        let change = sharing.layout.stmt(conflict.change.by);
        let decides = change
            .results
            .iter()
            .any(|&it| function.ty(it).adt_id().is_some_and(|id| id.is_standard()));
        let on_the_way = conflict.way.iter().map(|&id| sharing.layout.stmt(id));
        for stmt in on_the_way
            .chain(conflict.later.iter().filter_map(|it| it.stmt))
            .chain(decides.then_some(change))
        {
            if let Op::Call(callee, _) = stmt.op {
                calls.insert((callee, stmt.span));
                if is_first && stmt.args.contains(&conflict.holder.root) {
                    on_holders.insert((callee, stmt.span));
                }
            }
        }
    }
    if on_holders.is_empty() { calls } else { on_holders }
}

/// Says whether it wrote any out.
pub(super) fn run(unit: &mut Unit, calls: &HashSet<Call>) -> bool {
    let Unit { program, effects, id, function, body } = unit;
    let (mut names, mut has_changed) = (HashMap::default(), false);
    let mut expand = |stmt: &Stmt, names: &mut HashMap<Var, Var>| {
        let Op::Call(callee, types) = &stmt.op else { return None };
        (callee != id && calls.contains(&(*callee, stmt.span))).then_some(())?;
        let summary = Summaries::of(program, effects, *callee);
        let callee = summary
            .function
            .as_ref()
            .filter(|it| is_portable(it) && it.preface.attributes.is_empty())?;
        let copies = callee.params.iter().copied().zip(stmt.args.iter().copied()).collect();
        let mut copy =
            Transplant { function, from: Some(&callee.vars), types, copies }.block(callee.code()?);
        let outputs = Vec::from_iter(stmt.results.iter().map(|&var| function.ty(var).clone()));
        yield_in_place_of_return(function, &mut copy, &outputs)?;
        let Exit::Yield(values) = copy.exit else { return None };
        names.extend(stmt.results.iter().copied().zip(values));
        Some(copy.stmts)
    };
    each_block_inside_out(body, &mut |block| {
        for stmt in std::mem::take(&mut block.stmts) {
            let written_out = expand(&stmt, &mut names);
            has_changed |= written_out.is_some();
            block.stmts.extend(written_out.unwrap_or_else(|| vec![stmt]));
        }
    });
    body.rename(|var| std::iter::successors(names.get(&var), |it| names.get(it)).last().copied());
    has_changed
}

fn each_block_inside_out(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    for inner in block.stmts.iter_mut().flat_map(|stmt| stmt.op.blocks_mut()) {
        each_block_inside_out(inner, visit);
    }
    visit(block);
}

/// Whether a body is small, and means the same in any function and for all type arguments.
fn is_portable(function: &Function) -> bool {
    use Intrinsic::*;
    let Some(body) = function.code().filter(|it| it.size() <= SIZE) else { return false };
    let is_generic = |var: &Var| function.ty(*var).is_generic();
    let has_generic_literal =
        |vars: &[Var]| vars.iter().any(|it| is_generic(it) && function.var(*it).literal.is_some());
    let mut is_portable =
        !has_generic_literal(body.exit.values()) && !function.outputs.iter().any(Ty::is_block);
    body.walk(&mut |stmt| {
        let means_the_same = match stmt.op {
            Op::Intrinsic(CallerDepth | Dynamic(_) | Eval(_)) | Op::Bind(..) | Op::Run => false,
            Op::Method(..) => false,
            Op::Word(_) if stmt.is_on_array(function) || stmt.standard_trait(function).is_none() => true,
            Op::Word(_) | Op::Intrinsic(ToSize | Quote | Format | SortsBefore | IsFormOf | FromForm | ToForm) => {
                !stmt.args.iter().chain(&stmt.results).any(is_generic)
                    || stmt.op.is_length() && function.ty(stmt.args[0]).entry_types().is_some()
            }
            _ => true,
        };
        let exits = stmt.op.blocks().into_iter().map(|block| block.exit.values());
        is_portable &= means_the_same && !exits.chain([&stmt.args[..]]).any(has_generic_literal);
    });
    is_portable
}

/// Makes a function's body give its results at its end, if each `Return` is the only other way out of a branch.
fn yield_in_place_of_return(
    function: &mut Function,
    block: &mut Block,
    outputs: &[Ty],
) -> Option<()> {
    if let Exit::Return(values) = &mut block.exit {
        block.exit = Exit::Yield(std::mem::take(values));
    }
    let Some(index) = block.stmts.iter().position(|stmt| !stmt.returns().is_empty()) else {
        return Some(());
    };
    let mut rest = Some(Block::new(block.stmts.split_off(index + 1), block.exit.clone()));
    let branch = block.stmts.last_mut().filter(|it| it.op.is_branch())?;
    for inner in branch.op.blocks_mut() {
        if let Exit::Yield(values) = &inner.exit {
            let mut rest = rest.take()?;
            rest.rename(|var| Some(values[branch.results.iter().position(|it| *it == var)?]));
            inner.stmts.append(&mut rest.stmts);
            inner.exit = rest.exit;
        }
        yield_in_place_of_return(function, inner, outputs)?;
    }
    branch.results = outputs.iter().map(|ty| function.add_var(ty.clone(), branch.span)).collect();
    block.exit = Exit::Yield(branch.results.clone());
    Some(())
}

/// Moves a `Match` into the branch that makes its operand, where each way knows its variant. What one
/// arm needs then keeps nothing alive on the way to another.
pub(super) fn thread_matches(function: &mut Function, body: &mut Block) {
    let mut uses = HashMap::<Var, usize>::default();
    body.uses_mut(&mut |var| *uses.entry(*var).or_default() += 1);
    let mut budget = 16;
    body.walk_blocks_mut(&mut |block| {
        for stmt in std::mem::take(&mut block.stmts) {
            // A value that has no count is one that this pass has just moved.
            let is_fed = |branch: &&mut Stmt| {
                matches!(stmt.op, Op::Match(_))
                    && branch.op.is_branch()
                    && branch.results.contains(&stmt.args[0])
                    && uses.get(&stmt.args[0]).is_none_or(|count| *count == 1)
                    && stmt.may_finish()
                    && stmt.op.blocks().iter().map(|it| it.size()).sum::<usize>() <= SIZE
                    && branch.op.blocks().iter().any(|it| {
                        it.stmts.last().is_some_and(|last| matches!(last.op, Op::Make(_)))
                    })
            };
            let Some(branch) = block.stmts.last_mut().filter(|it| budget > 0 && is_fed(it)) else {
                block.stmts.push(stmt);
                continue;
            };
            budget -= 1;
            for inner in branch.op.blocks_mut() {
                let Exit::Yield(values) = &mut inner.exit else { continue };
                let mut copy = copy_of(function, std::slice::from_ref(&stmt)).0.remove(0);
                copy.rename(&|var| Some(values[branch.results.iter().position(|it| *it == var)?]));
                values.extend(&copy.results);
                inner.stmts.push(copy);
            }
            branch.results.extend(stmt.results);
        }
    });
}

/// The statements with new values for those that they define, and the new one for each old one.
pub(super) fn copy_of(function: &mut Function, stmts: &[Stmt]) -> (Vec<Stmt>, HashMap<Var, Var>) {
    let copies = free_values(&function.vars, stmts).into_iter().map(|var| (var, var)).collect();
    let mut transplant = Transplant { function, from: None, types: &[], copies };
    (stmts.iter().map(|stmt| transplant.stmt(stmt)).collect(), transplant.copies)
}

/// Copies code into a function.
struct Transplant<'a> {
    function: &'a mut Function,
    /// The values of the callee that it comes from, and the type arguments for that.
    from: Option<&'a [VarInfo]>,
    types: &'a [Ty],
    copies: HashMap<Var, Var>,
}

impl Transplant<'_> {
    fn value(&mut self, var: &mut Var) {
        *var = *self.copies.entry(*var).or_insert_with(|| {
            let Some(from) = self.from else { return self.function.add_like(*var) };
            let info = &from[var.0 as usize];
            self.function.vars.push(VarInfo { ty: info.ty.substitute(self.types), ..info.clone() });
            Var(self.function.vars.len() as u32 - 1)
        });
    }

    fn stmt(&mut self, stmt: &Stmt) -> Stmt {
        let mut op = stmt.op.map_blocks(&mut |inner| self.block(inner));
        match &mut op {
            Op::Call(_, types) if self.from.is_some() => {
                types.iter_mut().for_each(|ty| *ty = ty.substitute(self.types))
            }
            op => op.inner_values_mut(&mut |var| self.value(var)),
        }
        let mut copy = Stmt::new(op, stmt.args.clone(), stmt.results.clone(), stmt.span);
        copy.args.iter_mut().chain(&mut copy.results).for_each(|var| self.value(var));
        copy
    }

    fn block(&mut self, block: &Block) -> Block {
        let mut copy =
            Block::new(block.stmts.iter().map(|it| self.stmt(it)).collect(), block.exit.clone());
        copy.exit.values_mut().iter_mut().for_each(|var| self.value(var));
        copy
    }
}
