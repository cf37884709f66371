//! Gives equal values one name, and leaves out the steps whose outcome is known.

use super::jumps::narrow_loop;
use super::known::Known;
use super::values::{Identity, retain_flagged};
use super::{Effect, Effects};
use crate::collections::HashMap;
use crate::ir::{Block, Exit, Function, Intrinsic, Literal, Op, Program, Source, Stmt, Ty, Var};
use crate::words::{Can, Word};

pub(super) fn run(program: &Program, effects: &Effects, function: &mut Function, body: &mut Block) {
    let mut pass = Simplify {
        program,
        effects,
        function,
        known: Known::new(program, body),
        aliases: HashMap::default(),
        computed: HashMap::default(),
        computed_in_order: Vec::new(),
        lengths: HashMap::default(),
        depths: HashMap::default(),
        depth: 0,
    };
    pass.block(body);
    // A loop's unchanged values are only found after its body.
    body.uses_mut(&mut |var| *var = pass.resolve(*var));
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Operation {
    Word(Word),
    Intrinsic(Intrinsic),
    Get(usize),
    /// A condition that is known to have this value.
    Tested(bool),
}

/// An operation with its operands and the type of its result.
type Expression = (Operation, Vec<Identity>, Option<Ty>);

struct Simplify<'a> {
    program: &'a Program,
    effects: &'a Effects,
    function: &'a mut Function,
    known: Known<'a>,
    aliases: HashMap<Var, Var>,
    /// The results of the statements on the way to here.
    computed: HashMap<Expression, Option<Var>>,
    computed_in_order: Vec<Expression>,
    /// The length of each mapped array, which is that of its source.
    lengths: HashMap<Var, Var>,
    /// How deeply nested each value's definition is. Parameters and literals have no entry.
    depths: HashMap<Var, usize>,
    depth: usize,
}

impl Simplify<'_> {
    fn resolve(&self, mut var: Var) -> Var {
        while let Some(&next) = self.aliases.get(&var) {
            var = next;
        }
        var
    }

    fn rename(&self, vars: &mut [Var]) {
        vars.iter_mut().for_each(|var| *var = self.resolve(*var));
    }

    fn alias(&mut self, from: Var, to: Var) {
        let to = self.resolve(to);
        if self.function.var(to).name.is_none() {
            self.function.vars[to.0 as usize].name = self.function.var(from).name.clone();
        }
        self.known.record_alias(from, to);
        self.aliases.insert(from, to);
    }

    fn alias_each(&mut self, from: &[Var], to: &[Var]) {
        from.iter().zip(to).for_each(|(&from, &to)| self.alias(from, to));
    }

    fn block(&mut self, block: &mut Block) {
        let outer = self.computed_in_order.len();
        self.depth += 1;
        let stmts = std::mem::take(&mut block.stmts);
        match self.stmts(stmts, &mut block.stmts) {
            Some(Exit::Return(values)) if self.depth == 1 => block.exit = Exit::Yield(values),
            Some(exit) => block.exit = exit,
            None => {}
        }
        self.rename(block.exit.values_mut());
        self.depth -= 1;
        for expression in self.computed_in_order.drain(outer..) {
            self.computed.remove(&expression);
        }
    }

    /// Adds what is left of the statements to `out`. Gives the exit if they turn out to have one.
    fn stmts(&mut self, stmts: Vec<Stmt>, out: &mut Vec<Stmt>) -> Option<Exit> {
        for mut stmt in stmts {
            self.rename(&mut stmt.args);
            let taken = self.branch_taken(&mut stmt).or_else(|| {
                let rest = only_way_on(&mut stmt)?;
                let mut guard = Stmt { results: Vec::new(), ..stmt.clone() };
                self.compound(&mut guard);
                let holds =
                    matches!(&guard.op, Op::If(blocks) if matches!(blocks[0].exit, Exit::Yield(_)));
                let tested = (Operation::Tested(holds), vec![Identity::Var(guard.args[0])], None);
                self.computed.insert(tested.clone(), None);
                self.computed_in_order.push(tested);
                out.push(guard);
                Some(rest)
            });
            if let Some(taken) = taken {
                match self.stmts(taken.stmts, out).unwrap_or(taken.exit) {
                    Exit::Yield(values) => self.alias_each(&stmt.results, &values),
                    exit => return Some(exit),
                }
            } else if stmt.op.blocks().is_empty() {
                self.plain(stmt, out);
            } else {
                self.measure_source(&stmt, out);
                self.compound(&mut stmt);
                if !stmt.may_finish() {
                    out.push(Stmt { results: Vec::new(), ..stmt });
                    return Some(Exit::Never);
                }
                self.keep(stmt, out);
            }
        }
        None
    }

    fn keep(&mut self, stmt: Stmt, out: &mut Vec<Stmt>) {
        self.depths.extend(stmt.results.iter().map(|&var| (var, self.depth)));
        out.push(stmt);
    }

    /// The block that a branch is sure to run, with its bindings made.
    fn branch_taken(&mut self, stmt: &mut Stmt) -> Option<Block> {
        let block = match &mut stmt.op {
            Op::If(blocks) => {
                let is_known = |&holds: &bool| {
                    self.function.var(stmt.args[0]).literal == Some(Literal::Bool(holds))
                        || self.computed.contains_key(&(
                            Operation::Tested(holds),
                            vec![Identity::Var(stmt.args[0])],
                            None,
                        ))
                };
                &mut blocks[usize::from(![true, false].into_iter().find(is_known)?)]
            }
            Op::Match(arms) => {
                let mut arms = arms.iter_mut();
                loop {
                    let (arm, mut bindings) = (arms.next()?, Vec::new());
                    if self.known.fits(self.function, stmt.args[0], &arm.pattern, &mut bindings)? {
                        (!arm.is_guard).then_some(())?;
                        bindings.into_iter().for_each(|(name, value)| self.alias(name, value));
                        break &mut arm.body;
                    }
                }
            }
            _ => return None,
        };
        Some(std::mem::replace(block, Block::new(Vec::new(), Exit::Never)))
    }

    fn plain(&mut self, mut stmt: Stmt, out: &mut Vec<Stmt>) {
        self.leave_in_array(&mut stmt);
        if let Some(values) = self.known_results(&stmt) {
            return self.alias_each(&stmt.results, &values);
        }
        if let Some(literal) = self.known.fold(self.function, &stmt) {
            self.function.vars[stmt.results[0].0 as usize].literal = Some(literal);
            return;
        }
        if let Op::Set(field) = stmt.op {
            // Only a struct that is about to vanish is worth making afresh.
            if let Some((_, mut fields)) = self.known.parts(self.function, stmt.args[0]) {
                fields[field] = stmt.args[1];
                self.rename(&mut fields);
                (stmt.op, stmt.args) = (Op::Make(0), fields);
            }
        }
        if let Op::Make(variant) = stmt.op {
            self.known.record_make(stmt.results[0], variant, &stmt.args);
        }
        if let Some(expression) = self.expression(&stmt) {
            if let Some(&earlier) = self.computed.get(&expression) {
                return self.alias_each(&stmt.results, earlier.as_slice());
            }
            self.computed.insert(expression.clone(), stmt.results.first().copied());
            self.computed_in_order.push(expression);
        }
        self.keep(stmt, out);
    }

    /// An element with no buffer gains nothing by moving out, so it is read and then overwritten.
    fn leave_in_array(&mut self, stmt: &mut Stmt) {
        let Op::Intrinsic(intrinsic @ (Intrinsic::TakeAt | Intrinsic::RestoreAt)) = stmt.op else {
            return;
        };
        if self.known.buffers.are_in(&self.function.ty(stmt.args[0]).args()[0]) {
            return;
        }
        if intrinsic == Intrinsic::TakeAt {
            self.alias(stmt.results.remove(0), stmt.args[0]);
        }
        stmt.op = Op::Word(if intrinsic == Intrinsic::TakeAt { Word::At } else { Word::Put });
    }

    /// The results, if they are values that exist already.
    fn known_results(&mut self, stmt: &Stmt) -> Option<Vec<Var>> {
        use Word::*;
        let (function, first) = (&*self.function, *stmt.args.first()?);
        let keeps_type = || function.ty(first) == function.ty(stmt.results[0]);
        match stmt.op {
            Op::Get(field) => Some(vec![self.known.parts(function, first)?.1[field]]),
            Op::Unpack => Some(self.known.parts(function, first)?.1),
            Op::Word(Length) => Some(vec![*self.lengths.get(&first)?]),
            Op::Word(word) if word.converts_number() => keeps_type().then(|| vec![first]),
            Op::Intrinsic(Intrinsic::ToSize) | Op::Word(ToStr | Truthy) => {
                keeps_type().then(|| vec![first])
            }
            Op::Intrinsic(Intrinsic::SameLength) => (Identity::of(function, first)
                == Identity::of(function, stmt.args[1]))
            .then(Vec::new),
            _ => None,
        }
    }

    /// What the statement computes, if an earlier result may stand in for it. A new buffer may not,
    /// as its two users would then share it; a part is shared with its container in any case.
    fn expression(&mut self, stmt: &Stmt) -> Option<Expression> {
        let (operation, is_part) = match stmt.op {
            Op::Word(word) => (Operation::Word(word), stmt.op.fetches().is_some()),
            Op::Intrinsic(
                it @ (Intrinsic::ToSize | Intrinsic::SameLength | Intrinsic::CheckIndex),
            ) => (Operation::Intrinsic(it), false),
            Op::Get(field) => (Operation::Get(field), true),
            _ => return None,
        };
        let ty = stmt.results.first().map(|&var| self.function.ty(var).clone());
        if stmt.results.len() > 1
            || stmt.op.can(Can::Stop)
            || (!is_part && ty.as_ref().is_some_and(|ty| self.known.buffers.are_in(ty)))
            || self.effects.of_op(self.program, self.function, stmt) == Effect::Impure
        {
            return None;
        }
        let mut operands = stmt.args.clone();
        if stmt.op.commutes() && matches!(self.function.ty(operands[0]), Ty::Int(_)) {
            operands.sort_by_key(|&var| (self.function.var(var).literal.is_some(), var));
        }
        Some((
            operation,
            operands.iter().map(|&var| Identity::of(self.function, var)).collect(),
            ty,
        ))
    }

    /// Takes the length of a `Map` stage's source beforehand, in case that of its result is needed.
    fn measure_source(&mut self, stmt: &Stmt, out: &mut Vec<Stmt>) {
        if matches!(&stmt.op, Op::Stage(stage) if stage.kind == crate::ir::StageKind::Map) {
            let (length, span) = (self.function.add_var(Ty::I64, stmt.span), stmt.span);
            let (args, results) = (vec![stmt.args[0]], vec![length]);
            self.plain(Stmt::new(Op::LENGTH, args, results, span), out);
            self.lengths.insert(stmt.results[0], length);
        }
    }

    fn compound(&mut self, stmt: &mut Stmt) {
        self.depths.extend(stmt.op.inner_values().into_iter().map(|var| (var, self.depth + 1)));
        stmt.op.blocks_mut().into_iter().for_each(|block| self.block(block));
        match stmt.op {
            Op::If(_) | Op::Match(_) => self.narrow_branch(stmt),
            Op::Loop(_) => self.narrow_loop(stmt),
            _ => {}
        }
    }

    /// The one value that all the lists have at an index, if it exists before the statement.
    fn common_outer_value(&self, lists: &[Vec<Var>], index: usize) -> Option<Var> {
        let first = self.resolve(lists.first()?[index]);
        let is_outer = self.depths.get(&first).is_none_or(|&depth| depth <= self.depth);
        (is_outer && lists.iter().all(|list| self.resolve(list[index]) == first)).then_some(first)
    }

    /// Drops the results that are one value on every way out. Flags those that stay.
    fn narrow_results(&mut self, results: &mut Vec<Var>, ways_out: &[Vec<Var>]) -> Vec<bool> {
        let mut kept = Vec::new();
        for (index, &result) in results.iter().enumerate() {
            let common = self.common_outer_value(ways_out, index);
            self.alias_each(&[result], common.as_slice());
            kept.push(common.is_none());
        }
        retain_flagged(results, &kept);
        kept
    }

    fn narrow_branch(&mut self, stmt: &mut Stmt) {
        let yields = stmt.op.blocks_mut().into_iter().filter_map(|block| match &mut block.exit {
            Exit::Yield(values) => Some(values),
            _ => None,
        });
        let yields: Vec<&mut Vec<Var>> = yields.collect();
        let ways_out: Vec<Vec<Var>> = yields.iter().map(|values| values.to_vec()).collect();
        let kept = self.narrow_results(&mut stmt.results, &ways_out);
        yields.into_iter().for_each(|values| retain_flagged(values, &kept));
    }

    fn narrow_loop(&mut self, stmt: &mut Stmt) {
        let Op::Loop(inner) = &mut stmt.op else { return };
        let (mut breaks, mut continues) = (Vec::new(), Vec::new());
        for exit in inner.body.jumps() {
            let list = if matches!(exit, Exit::Break(_)) { &mut breaks } else { &mut continues };
            list.push(exit.values().to_vec());
        }
        // Where a source can run out, the carried values are the results, so both go together.
        if inner.source != Source::Forever {
            continues.append(&mut breaks.clone());
            breaks.push(inner.carried.clone());
        }
        let initial = &stmt.args[inner.source.operand_count()..];
        let mut changes = Vec::new();
        for (index, (&carried, &initial)) in inner.carried.iter().zip(initial).enumerate() {
            let same = continues.iter().all(|values| self.resolve(values[index]) == carried);
            if same {
                self.alias(carried, initial);
            }
            changes.push(!same);
        }
        let kept = self.narrow_results(&mut stmt.results, &breaks);
        narrow_loop(inner, &mut stmt.args, &changes, &kept);
    }
}

/// Takes out the block of an `If` whose other block stops the program. It can as well follow the `If`.
fn only_way_on(stmt: &mut Stmt) -> Option<Block> {
    let Op::If(blocks) = &mut stmt.op else { return None };
    let stops = |block: &Block| {
        block.stmts.last().is_some_and(|last| last.op.can(Can::Stop))
            && block.stmts.iter().all(|it| it.op.blocks().is_empty())
    };
    let stopping = blocks.iter().position(stops)?;
    let goes_on = &mut blocks[1 - stopping];
    matches!(goes_on.exit, Exit::Yield(_))
        .then(|| std::mem::replace(goes_on, Block::new(Vec::new(), Exit::Yield(Vec::new()))))
}
