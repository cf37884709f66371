//! Makes chains of array words run as one loop, where nobody can tell the difference.

use super::values::{PerVar, use_counts};
use sl_frontend::ir::{
    Block, Function, Intrinsic, Op, Program, Source, Stage, StageKind, Stmt, Ty, Var,
};
use sl_frontend::passes::{Effect, Effects, remove_dead_code};
use sl_frontend::words::Word;
use std::collections::{HashMap, HashSet};

/// The most steps in one chain. Each makes the iterator's type deeper.
const CHAIN_LENGTH: usize = 12;
/// The most statements and operands that merging gives a stage.
const MERGED_STMTS: usize = 100;
const MERGED_OPERANDS: usize = 8;

/// Merges `Map` stages, and gives the arrays that can stay iterators.
pub fn run(
    program: &Program,
    effects: &Effects,
    function: &Function,
    body: &mut Block,
) -> HashSet<Var> {
    let uses = use_counts(function, body);
    let mut pass = Fusion { program, effects, function, uses, lazy: HashSet::new() };
    body.walk_blocks_mut(&mut |block| {
        pass.slice_to_the_end(block);
        pass.merge_maps(block);
    });
    // A stage may ignore the element that the one merged into it makes.
    remove_dead_code(program, effects, function, body);
    pass.uses = use_counts(function, body);
    body.walk_blocks_mut(&mut |block| pass.find_chains(block));
    pass.lazy
}

struct Fusion<'a> {
    program: &'a Program,
    effects: &'a Effects,
    function: &'a Function,
    uses: PerVar<usize>,
    lazy: HashSet<Var>,
}

/// An array that could stay an iterator.
#[derive(Clone, Copy)]
struct Chain {
    length: usize,
    /// The index of its step that has an effect or may fail.
    acting_step: Option<usize>,
}

fn as_map(op: &mut Op) -> Option<&mut Stage> {
    match op {
        Op::Stage(stage) if stage.kind == StageKind::Map && !stage.is_parallel => Some(stage),
        _ => None,
    }
}

impl Fusion<'_> {
    fn is_total(&self, stmt: &Stmt) -> bool {
        self.effects.of_stmt(self.program, self.function, stmt) == Effect::Total
    }

    /// A `slice` up to the length needs no length, so what it cuts needn't be built.
    fn slice_to_the_end(&self, block: &mut Block) {
        let (mut chains, mut lengths) = (HashSet::new(), HashMap::new());
        for stmt in &mut block.stmts {
            if stmt.op.is_length()
                && chains.contains(&stmt.args[0])
                && self.uses[stmt.results[0]] == 1
            {
                lengths.insert(stmt.results[0], stmt.args[0]);
            } else if matches!(stmt.op, Op::Word(Word::Slice))
                && lengths.get(&stmt.args[2]) == Some(&stmt.args[0])
            {
                stmt.op = Op::Intrinsic(Intrinsic::SliceFrom);
                stmt.args.pop();
            } else if self.can_iterate(stmt)
                && self.uses[stmt.results[0]] == 2
                && self.is_total(stmt)
            {
                chains.insert(stmt.results[0]);
            }
        }
    }

    fn merge_maps(&mut self, block: &mut Block) {
        let mut merged: Vec<Option<Stmt>> = Vec::new();
        let mut maps = HashMap::new();
        for mut stmt in std::mem::take(&mut block.stmts) {
            if let Some(stage) = as_map(&mut stmt.op) {
                for operand in stmt.args.clone() {
                    let here = stmt.args.iter().filter(|arg| **arg == operand).count();
                    let room =
                        stage.body.stmts.len() < MERGED_STMTS && stmt.args.len() < MERGED_OPERANDS;
                    let index =
                        maps.remove(&operand).filter(|_| room && self.uses[operand] == here);
                    if let Some(producer) = index.and_then(|index: usize| merged[index].take()) {
                        merge(producer, stage, &mut stmt.args, &mut self.uses);
                    }
                }
                if stage.body.stmts.len() < MERGED_STMTS && self.is_total(&stmt) {
                    maps.insert(stmt.results[0], merged.len());
                }
            }
            merged.push(Some(stmt));
        }
        block.stmts = merged.into_iter().flatten().collect();
    }

    fn find_chains(&mut self, block: &Block) {
        let mut chains: HashMap<Var, Chain> = HashMap::new();
        let (mut last_acting, mut ranges) = (None, HashSet::new());
        for (index, stmt) in block.stmts.iter().enumerate() {
            let is_total = self.is_total(stmt);
            // This one fails at once or never.
            let acts_later = !is_total && !stmt.op.is(Intrinsic::SliceFrom);
            let mut own = Chain { length: 1, acting_step: acts_later.then_some(index) };
            for operand in &stmt.args[..self.iterated_operands(stmt, &ranges)] {
                let Some(chain) = chains.get(operand) else { continue };
                // Effects keep their order if nothing else has any until the last element is made.
                let is_in_order = is_total && takes_all(stmt) && chain.acting_step == last_acting;
                let is_counted_step = matches!(stmt.op, Op::Word(Word::Length));
                if chain.acting_step.is_none() || is_in_order && !is_counted_step {
                    self.lazy.insert(*operand);
                    own.length += chain.length;
                    own.acting_step = own.acting_step.or(chain.acting_step);
                }
            }
            if !is_total || !stmt.jumps().is_empty() {
                last_acting = Some(index);
            }
            ranges.extend(stmt.results.iter().filter(|_| matches!(stmt.op, Op::Word(Word::Range))));
            if self.can_iterate(stmt)
                && self.uses[stmt.results[0]] == 1
                && own.length < CHAIN_LENGTH
            {
                chains.insert(stmt.results[0], own);
            }
        }
    }

    /// Whether the statement's result can be made element by element.
    fn can_iterate(&self, stmt: &Stmt) -> bool {
        use Word::*;
        match &stmt.op {
            op if op.is_parallel() => false,
            Op::Stage(stage) => matches!(stage.kind, StageKind::Map | StageKind::Filter),
            Op::Word(Split) => *self.function.ty(stmt.args[0]) == Ty::Str,
            Op::Word(Range | Zip | Enumerate) => true,
            Op::Word(Reverse | Take | Skip) | Op::Intrinsic(Intrinsic::SliceFrom) => {
                self.lazy.contains(&stmt.args[0])
            }
            op => matches!(op, Op::Word(word) if word.operation().gives_iterator()),
        }
    }

    /// How many of the statement's first operands it only goes through, once and in order.
    fn iterated_operands(&self, stmt: &Stmt, ranges: &HashSet<Var>) -> usize {
        match &stmt.op {
            op if op.is_parallel() => 0,
            Op::Word(Word::Join | Word::First) | Op::Intrinsic(Intrinsic::SliceFrom) => 1,
            Op::Word(Word::Take | Word::Skip) => {
                usize::from(self.function.ty(stmt.args[0]).element().is_some())
            }
            // Not every iterator can start from its end.
            Op::Word(Word::Reverse) => usize::from(ranges.contains(&stmt.args[0])),
            Op::Stage(_) | Op::Word(Word::Zip | Word::Enumerate | Word::Length) => stmt.args.len(),
            Op::Word(Word::Sum) => usize::from(self.function.ty(stmt.results[0]).is_number()),
            Op::Loop(inner) => usize::from(inner.source == Source::Items),
            _ => 0,
        }
    }
}

fn takes_all(stmt: &Stmt) -> bool {
    match &stmt.op {
        Op::Stage(stage) => {
            stmt.args.len() == 1 && matches!(stage.kind, StageKind::Map | StageKind::Filter)
        }
        Op::Loop(inner) => !inner.may_break(),
        op => !matches!(op, Op::Word(Word::Zip | Word::First | Word::Take | Word::Skip)),
    }
}

/// Puts the body of one `Map` stage at the start of another, whose operands have its result.
fn merge(mut producer: Stmt, stage: &mut Stage, operands: &mut Vec<Var>, uses: &mut PerVar<usize>) {
    let Some(inner) = as_map(&mut producer.op) else { return };
    let old = operands.drain(..).zip(stage.items.drain(..));
    let (replaced, mut pairs): (Vec<_>, Vec<_>) =
        old.partition(|(it, _)| *it == producer.results[0]);
    let mut names = HashMap::new();
    for (&operand, &item) in producer.args.iter().zip(&inner.items) {
        match pairs.iter().find(|(known, _)| *known == operand) {
            Some(&(_, same)) => drop(names.insert(item, same)),
            None => pairs.push((operand, item)),
        }
    }
    inner.body.rename(|var| names.get(&var).copied());
    let element = inner.body.exit.values()[0];
    // The stages inside are merged later, and must know who else has the element now.
    uses[element] += replaced.iter().map(|&(_, item)| uses[item]).sum::<usize>();
    uses[element] -= 1;
    stage.body.rename(|var| replaced.iter().any(|it| it.1 == var).then_some(element));
    stage.body.stmts.splice(..0, inner.body.stmts.drain(..));
    (*operands, stage.items) = pairs.into_iter().unzip();
}
