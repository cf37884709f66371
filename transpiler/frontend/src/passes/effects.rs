//! What a statement or a function can do besides giving its results.

use crate::collections::HashMap;
use crate::ir::{
    Block, Body, Exit, FnId, Function, Intrinsic, Literal, Op, Program, Source, Stmt, TraitId, Ty,
};
use crate::words::{Can, Failing, Operation};
use std::cell::RefCell;

/// Each allows all that those before it allow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It only gives its results, so it can be moved or left out.
    #[default]
    Total,
    /// It may fail or never end, but does the same for the same operands.
    Partial,
    /// It reads or changes something besides its operands.
    Impure,
}

/// The effects of one program's functions, each found when it is first asked for. They hold until
/// an `impl` is added or a `Pending` body is filled in.
#[derive(Default)]
pub struct Effects {
    known: RefCell<HashMap<Callee, Summary>>,
    /// What they do with the parts of their inputs, which holds just as long.
    pub(super) parts: super::in_place::Summaries,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Callee {
    Function(FnId),
    /// Any method in any `impl` of the trait.
    Trait(TraitId),
    /// Any typed block.
    Block,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Summary {
    effect: Effect,
    reads_depth: bool,
}

impl Summary {
    fn join(self, other: Summary) -> Summary {
        let reads_depth = self.reads_depth || other.reads_depth;
        Summary { effect: self.effect.max(other.effect), reads_depth }
    }
}

impl Effects {
    pub fn of_function(&self, program: &Program, id: FnId) -> Effect {
        self.summary(program, Callee::Function(id)).effect
    }

    /// The effect of the operation itself, without the blocks inside it.
    pub fn of_op(&self, program: &Program, function: &Function, stmt: &Stmt) -> Effect {
        self.with_callee(program, function, stmt).effect
    }

    /// The effect of a statement with all that is inside it. `Break` and `Continue` don't count, and
    /// a `Return` counts as a failure does.
    pub fn of_stmt(&self, program: &Program, function: &Function, stmt: &Stmt) -> Effect {
        let inside = stmt.op.blocks().into_iter().map(|it| self.of_block(program, function, it));
        inside.fold(self.of_op(program, function, stmt), Effect::max)
    }

    pub fn of_block(&self, program: &Program, function: &Function, block: &Block) -> Effect {
        let effects = block.stmts.iter().map(|stmt| self.of_stmt(program, function, stmt));
        effects
            .chain(matches!(block.exit, Exit::Return(_)).then_some(Effect::Partial))
            .max()
            .unwrap_or_default()
    }

    /// Whether the statement can come to ask how many values its callers have on the stack.
    pub(super) fn reads_depth(&self, program: &Program, function: &Function, stmt: &Stmt) -> bool {
        let inside = || stmt.op.blocks().into_iter().flat_map(|block| &block.stmts);
        self.with_callee(program, function, stmt).reads_depth
            || inside().any(|it| self.reads_depth(program, function, it))
    }

    fn with_callee(&self, program: &Program, function: &Function, stmt: &Stmt) -> Summary {
        let own = own_summary(function, stmt);
        callee(function, stmt).map_or(own, |callee| own.join(self.summary(program, callee)))
    }

    fn summary(&self, program: &Program, root: Callee) -> Summary {
        let known = &mut *self.known.borrow_mut();
        if !known.contains_key(&root) {
            summarise(program, root, known);
        }
        known[&root]
    }
}

/// Adds to `known` all that `root` reaches.
fn summarise(program: &Program, root: Callee, known: &mut HashMap<Callee, Summary>) {
    let mut found = vec![root];
    let mut indexes = HashMap::from_iter([(root, 0)]);
    let mut callers = vec![Vec::new()];
    let (mut summaries, mut open_calls) = (Vec::new(), Vec::new());
    while let Some(&caller) = found.get(summaries.len()) {
        let (mut summary, callees) = look_into(program, caller);
        let mut open = 0;
        for callee in callees {
            if let Some(settled) = known.get(&callee) {
                summary = summary.join(*settled);
                continue;
            }
            let index = *indexes.entry(callee).or_insert_with(|| {
                found.push(callee);
                callers.push(Vec::new());
                found.len() - 1
            });
            callers[index].push(summaries.len());
            open += 1;
        }
        summaries.push(summary);
        open_calls.push(open);
    }

    // What is left once the leaves are peeled off leads to recursion, and so may never end.
    let mut leaves: Vec<usize> = (0..found.len()).filter(|&it| open_calls[it] == 0).collect();
    while let Some(leaf) = leaves.pop() {
        for &caller in &callers[leaf] {
            open_calls[caller] -= 1;
            leaves.extend((open_calls[caller] == 0).then_some(caller));
        }
    }
    for (summary, _) in summaries.iter_mut().zip(open_calls).filter(|(_, open)| *open > 0) {
        summary.effect = summary.effect.max(Effect::Partial);
    }

    let mut changed: Vec<usize> = (0..found.len()).collect();
    while let Some(callee) = changed.pop() {
        for &caller in &callers[callee] {
            let joined = summaries[caller].join(summaries[callee]);
            changed.extend((joined != summaries[caller]).then_some(caller));
            summaries[caller] = joined;
        }
    }
    known.extend(found.into_iter().zip(summaries));
}

/// What the callee does itself, and what it calls.
fn look_into(program: &Program, target: Callee) -> (Summary, Vec<Callee>) {
    let (mut summary, mut callees) = (Summary::default(), Vec::new());
    match target {
        Callee::Trait(id) => {
            let impls = program.impls.iter().filter(|it| it.implemented.id == id);
            let provided = program[id].methods.iter().map(|method| &method.provided);
            let methods = impls.flat_map(|it| &it.methods).chain(provided).flatten();
            callees.extend(methods.map(|&method| Callee::Function(method)));
        }
        Callee::Block => callees.extend(program.typed_blocks().map(Callee::Function)),
        Callee::Function(id) => match &program[id].body {
            Body::Pending => summary = Summary { effect: Effect::Impure, reads_depth: true },
            Body::Extern(..) => summary.effect = Effect::Impure,
            Body::Code(body) => body.walk(&mut |stmt| {
                // These two cancel out.
                if !matches!(stmt.op, Op::Intrinsic(Intrinsic::EnterCall | Intrinsic::LeaveCall)) {
                    summary = summary.join(own_summary(&program[id], stmt));
                    callees.extend(callee(&program[id], stmt));
                }
            }),
        },
    }
    (summary, callees)
}

fn callee(function: &Function, stmt: &Stmt) -> Option<Callee> {
    let owner = match &stmt.op {
        Op::Call(id, _) => return Some(Callee::Function(*id)),
        Op::Run => return Some(Callee::Block),
        Op::Method(id, ..) => return Some(Callee::Trait(*id)),
        _ => stmt.standard_trait(function)?,
    };
    let mut values = stmt.args.iter().chain(&stmt.results);
    (!stmt.is_on_array(function) && values.any(|&var| function.ty(var).mentions(&Ty::may_be_users)))
        .then_some(Callee::Trait(owner.into()))
}

fn own_summary(function: &Function, stmt: &Stmt) -> Summary {
    use Intrinsic::*;
    let effect = match &stmt.op {
        Op::Word(word) => word_effect(word.operation(), function, stmt),
        Op::Intrinsic(CallerDepth | Dynamic(_) | Eval(_)) => {
            return Summary { effect: Effect::Impure, reads_depth: true };
        }
        // Rust code may implement the method, or be the block.
        Op::Intrinsic(EnterCall | LeaveCall) | Op::Method(..) | Op::Run => Effect::Impure,
        Op::Intrinsic(TakeCell | RestoreCell | TestPart | SetupDone) => Effect::Impure,
        Op::Intrinsic(Pack) if function.ty(stmt.args[0]).has_any() => Effect::Partial,
        Op::Intrinsic(Format) if stmt.sound_template(function).is_none() => Effect::Partial,
        Op::Intrinsic(CheckIndex | SliceFrom) => Effect::Partial,
        Op::Intrinsic(SameLength | OpenPop | OpenPick | OpenRoll | Cast | TakeAt) => {
            Effect::Partial
        }
        Op::Loop(inner) if inner.source == Source::Forever => Effect::Partial,
        _ => Effect::Total,
    };
    Summary { effect, reads_depth: false }
}

fn word_effect(word: &Operation, function: &Function, stmt: &Stmt) -> Effect {
    if word.can(Can::ReachOutside) || word.can(Can::TouchPointers) {
        return Effect::Impure;
    }
    let top = stmt.args.last().map(|&var| function.var(var));
    let is_float = top.is_some_and(|top| matches!(top.ty, Ty::Float(_)));
    // A literal of a type parameter may wrap around.
    let literal = top.and_then(|top| match top.literal {
        Some(Literal::Int(value)) if top.ty.is_number() => Some(value),
        _ => None,
    });
    let is_total = match word.failing() {
        None | Some(Failing::OutOfMemory) => true,
        Some(Failing::TopIsZero) => is_float || literal.is_some_and(|divisor| divisor != 0),
        Some(Failing::TopIsNegative) => is_float || literal.is_some_and(|count| count >= 0),
        Some(Failing::TopIsBelowOne) => literal.is_some_and(|size| size > 0),
        Some(Failing::NoNumbers) => function.ty(stmt.results[0]).is_number(),
        Some(Failing::Anywhere) => false,
    };
    if is_total { Effect::Total } else { Effect::Partial }
}
