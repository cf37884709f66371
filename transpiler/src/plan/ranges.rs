//! The lowest and the highest value that each integer can have.
//!
//! A body is gone through with a guess for each value that a loop carries. Where a pass may leave more than
//! the guess allows, the guess is widened and the body is gone through again. A condition narrows the values
//! that it compares, in the blocks that it guards.

use super::Plan;
use sl_frontend::graph;
use sl_frontend::ir::{Block, Exit, FnId, Function, Intrinsic, Literal, NodeId, Op, Stmt, Ty, Var};
use sl_frontend::words::Word;
use std::collections::HashMap;

/// No array, string or map has anywhere near this many elements.
const MAX_LENGTH: i128 = 1 << 62;
/// After so many rounds, nothing is assumed of a carried value.
const ROUNDS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    fn new(low: i128, high: i128) -> Interval {
        Interval { low, high }
    }

    /// All that a type has, if it is an integer type.
    fn of(ty: &Ty) -> Option<Interval> {
        let Ty::Int(int) = ty else { return None };
        Some(Interval::new(*int.range().start(), *int.range().end()))
    }

    fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn is_within(self, low: i128, high: i128) -> bool {
        low <= self.low && self.high <= high
    }

    pub fn has(self, value: i128) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// For an operation that is monotonic in each operand.
    fn corners(self, other: Interval, operation: impl Fn(i128, i128) -> i128) -> Interval {
        let all = [self.low, self.high].map(|a| [other.low, other.high].map(|b| operation(a, b)));
        all.as_flattened()
            .iter()
            .map(|&it| Interval::new(it, it))
            .fold(Interval::new(i128::MAX, i128::MIN), Interval::join)
    }
}

/// Those of one function.
#[derive(Default)]
pub struct Ranges {
    /// Those of a statement's first two operands, where it stands.
    operands: HashMap<NodeId, [Option<Interval>; 2]>,
    /// Whether a statement's result is that of exact arithmetic.
    exact: HashMap<NodeId, bool>,
    outputs: Vec<Option<Interval>>,
}

impl Ranges {
    pub fn of_all(plan: &Plan) -> HashMap<FnId, Ranges> {
        let mut all: HashMap<FnId, Ranges> =
            plan.functions.iter().map(|&id| (id, Ranges::default())).collect();
        for id in graph::finishing_order(&plan.calls).into_iter().map(|it| FnId(it as u32)) {
            let function = &plan.program[id];
            if let Some(body) = function.code().filter(|_| all.contains_key(&id)) {
                let ranges = Walk::run(function, body, &all);
                all.insert(id, ranges);
            }
        }
        all
    }

    pub fn operand(&self, stmt: &Stmt, index: usize) -> Option<Interval> {
        self.operands.get(&stmt.id)?[index]
    }

    /// Whether Rust's own operator does just what a division or a shift does, and can't panic.
    pub fn is_safe(&self, function: &Function, stmt: &Stmt) -> bool {
        let (Op::Word(word), [Some(left), Some(right)]) =
            (&stmt.op, [0, 1].map(|it| self.operand(stmt, it)))
        else {
            return false;
        };
        let Ty::Int(int) = function.ty(stmt.args[0]) else { return false };
        match word {
            Word::Div | Word::Rem => {
                !(right.has(0) || right.has(-1) && left.has(*int.range().start()))
            }
            Word::Shl | Word::Shr => right.is_within(0, i128::from(int.bits()) - 1),
            _ => false,
        }
    }

    pub fn never_wraps(&self, stmt: &Stmt) -> bool {
        self.exact.get(&stmt.id) == Some(&true)
    }
}

struct Walk<'a> {
    function: &'a Function,
    callees: &'a HashMap<FnId, Ranges>,
    values: HashMap<Var, Interval>,
    /// What the conditions around have replaced, to go back to.
    narrowed: Vec<(Var, Interval)>,
    conditions: HashMap<Var, &'a Stmt>,
    /// The guess for each carried value, and how often it has been widened.
    guesses: HashMap<Var, (Interval, usize)>,
    round: usize,
    has_widened: bool,
    found: Ranges,
}

/// What the exits so far hand to a list of values. `None` until there is one.
type Received = Option<Vec<Option<Interval>>>;

/// The innermost loop's `Break`s and `Continue`s, and the function's `Return`s.
#[derive(Default)]
struct Jumps {
    breaks: Received,
    continues: Received,
    returns: Received,
}

impl<'a> Walk<'a> {
    fn run(function: &'a Function, body: &'a Block, callees: &'a HashMap<FnId, Ranges>) -> Ranges {
        let (values, narrowed, conditions, guesses, found) = Default::default();
        let mut walk = Walk {
            function,
            callees,
            values,
            narrowed,
            conditions,
            guesses,
            round: 0,
            has_widened: true,
            found,
        };
        while std::mem::take(&mut walk.has_widened) {
            let (mut jumps, mut yields) = (Jumps::default(), None);
            walk.block(body, &mut yields, &mut jumps);
            receive(&mut yields, jumps.returns);
            walk.found.outputs = yields.unwrap_or_default();
            walk.round += 1;
        }
        walk.found
    }

    fn of(&self, var: Var) -> Option<Interval> {
        let (info, whole) = (self.function.var(var), Interval::of(self.function.ty(var))?);
        match info.literal {
            Some(Literal::Int(value)) => Some(Interval::new(value, value)),
            _ => Some(self.values.get(&var).copied().unwrap_or(whole)),
        }
    }

    fn all_of(&self, vars: &[Var]) -> Received {
        Some(vars.iter().map(|&var| self.of(var)).collect())
    }

    fn define(&mut self, vars: &[Var], intervals: Received) {
        let mut intervals = intervals.into_iter().flatten();
        for &var in vars {
            match intervals.next().flatten() {
                Some(interval) => self.values.insert(var, interval),
                None => self.values.remove(&var),
            };
        }
    }

    fn block(&mut self, block: &'a Block, yields: &mut Received, jumps: &mut Jumps) {
        let outer = self.narrowed.len();
        block.stmts.iter().for_each(|stmt| self.stmt(stmt, jumps));
        let receiver = match block.exit {
            Exit::Yield(_) => yields,
            Exit::Break(_) => &mut jumps.breaks,
            Exit::Continue(_) => &mut jumps.continues,
            Exit::Return(_) => &mut jumps.returns,
            Exit::Test(_) | Exit::Never => &mut None,
        };
        receive(receiver, self.all_of(block.exit.values()));
        self.restore(outer);
    }

    fn restore(&mut self, mark: usize) {
        self.values.extend(self.narrowed.drain(mark..).rev());
    }

    fn stmt(&mut self, stmt: &'a Stmt, jumps: &mut Jumps) {
        let operands = [0, 1].map(|it| self.of(*stmt.args.get(it)?));
        if operands != [None; 2] {
            self.found.operands.insert(stmt.id, operands);
        }
        let mut results = None;
        match &stmt.op {
            Op::If(blocks) => {
                for (block, holds) in blocks.iter().zip([true, false]) {
                    let outer = self.narrowed.len();
                    self.assume(stmt.args[0], holds, 4);
                    self.block(block, &mut results, jumps);
                    self.restore(outer);
                }
                if let [true, false] | [false, true] =
                    blocks.each_ref().map(|it| matches!(it.exit, Exit::Yield(_)))
                {
                    self.assume(stmt.args[0], matches!(blocks[0].exit, Exit::Yield(_)), 4);
                }
            }
            Op::Loop(inner) => {
                let counted = operands[0].zip(operands[1]).filter(|_| inner.source.counts());
                let steps = counted.map(|(start, end)| match inner.source.operand_count() {
                    2 if start.low <= end.high => Interval::new(start.low, end.high),
                    _ => start.join(end),
                });
                self.define(inner.item.as_slice(), Some(vec![steps]));
                let initial = self.all_of(&stmt.args[inner.source.operand_count()..]);
                let guessed = self.guess(&inner.carried, initial.clone(), false);
                self.define(&inner.carried, guessed.clone());
                let mut own = Jumps { returns: jumps.returns.take(), ..Jumps::default() };
                self.block(&inner.body, &mut None, &mut own);
                self.guess(&inner.carried, own.continues, true);
                (jumps.returns, results) = (own.returns, own.breaks);
                receive(&mut results, guessed.filter(|_| inner.item.is_some()));
            }
            Op::Match(_) | Op::Stage(_) => {
                stmt.op.blocks().into_iter().for_each(|it| self.block(it, &mut results, jumps))
            }
            Op::Call(callee, _) => results = self.callees.get(callee).map(|it| it.outputs.clone()),
            _ => results = Some(vec![self.operation(stmt, operands)]),
        }
        self.define(&stmt.results, results.filter(|_| !matches!(stmt.op, Op::Stage(_))));
        if matches!(stmt.op, Op::Word(_))
            && stmt.results.first().is_some_and(|&it| *self.function.ty(it) == Ty::Bool)
        {
            self.conditions.insert(stmt.results[0], stmt);
        }
        // Once it has been used as an index, it is one.
        let accesses =
            stmt.op.fetches_element() || stmt.op.stores_element() || stmt.op.is(Intrinsic::TakeAt);
        if accesses && self.function.ty(stmt.args[0]).element().is_some() {
            self.narrow(stmt.args[1], 0, MAX_LENGTH);
        }
    }

    /// Widens the guesses for these values until they hold what is given, and gives them.
    fn guess(&mut self, carried: &[Var], given: Received, is_late: bool) -> Received {
        let guess = |(&var, given): (&Var, Option<Interval>)| {
            let (whole, given) = Interval::of(self.function.ty(var)).zip(given)?;
            let (guess, widenings) = self.guesses.entry(var).or_insert((given, 0));
            let joined = if self.round >= ROUNDS { whole } else { guess.join(given) };
            if joined != *guess {
                // One step may be all there is, as with a mask. After that it is taken to go on.
                let bound = |new: i128, old: i128, far: i128| {
                    if new != old && *widenings > 0 { far } else { new }
                };
                *guess = Interval::new(
                    bound(joined.low, guess.low, whole.low),
                    bound(joined.high, guess.high, whole.high),
                );
                *widenings += 1;
                self.has_widened |= is_late;
            }
            Some(*guess)
        };
        Some(carried.iter().zip(given?).map(guess).collect())
    }

    /// Code that can't be reached keeps what it had, since rustc may still work out its values.
    fn narrow(&mut self, var: Var, low: i128, high: i128) {
        let Some(old) = self.of(var) else { return };
        let new = Interval::new(old.low.max(low), old.high.min(high));
        if new != old && new.low <= new.high {
            self.narrowed.push((var, old));
            self.values.insert(var, new);
        }
    }

    fn assume(&mut self, condition: Var, holds: bool, depth: usize) {
        let Some(&Stmt { op: Op::Word(word), ref args, .. }) =
            self.conditions.get(&condition).copied().filter(|_| depth > 0)
        else {
            return;
        };
        match (word, holds) {
            (Word::Not, _) => return self.assume(args[0], !holds, depth - 1),
            (Word::And, true) | (Word::Or, false) => {
                return args.iter().for_each(|&it| self.assume(it, holds, depth - 1));
            }
            _ => {}
        }
        let Some([less, equal, greater]) = word.comparison().map(|all| all.map(|it| it == holds))
        else {
            return;
        };
        let (Some(left), Some(right), gap) =
            (self.of(args[0]), self.of(args[1]), i128::from(!equal))
        else {
            return;
        };
        if !greater {
            self.narrow(args[0], i128::MIN, right.high - gap);
            self.narrow(args[1], left.low + gap, i128::MAX);
        }
        if !less {
            self.narrow(args[0], right.low + gap, i128::MAX);
            self.narrow(args[1], i128::MIN, left.high - gap);
        }
    }

    fn operation(
        &mut self,
        stmt: &Stmt,
        [first, second]: [Option<Interval>; 2],
    ) -> Option<Interval> {
        let whole = Interval::of(self.function.ty(*stmt.results.first()?))?;
        let exact = match stmt.op {
            _ if stmt.op.is_length() && !self.function.ty(stmt.args[0]).may_be_users() => {
                Some(Interval::new(0, MAX_LENGTH))
            }
            Op::Word(word) if word.name() == "ord" => {
                Some(Interval::new(0, u32::from(char::MAX).into()))
            }
            Op::Word(word) if word.converts_number() => first,
            Op::Intrinsic(Intrinsic::ToSize) => first,
            Op::Word(word) => first.and_then(|first| arithmetic(word, first, second)),
            _ => None,
        };
        let exact = exact.filter(|it| it.is_within(whole.low, whole.high));
        self.found.exact.insert(stmt.id, exact.is_some());
        exact
    }
}

fn receive(receiver: &mut Received, more: Received) {
    let Some(more) = more else { return };
    let all = receiver.get_or_insert_with(|| more.clone());
    all.iter_mut().zip(more).for_each(|(all, more)| *all = all.zip(more).map(|(a, b)| a.join(b)));
}

/// The result, if no type were too narrow for it.
fn arithmetic(word: Word, a: Interval, b: Option<Interval>) -> Option<Interval> {
    let all_bits = |high: i128| (high.unsigned_abs() + 1).next_power_of_two() as i128 - 1;
    let b = match word {
        Word::Neg => return Some(Interval::new(-a.high, -a.low)),
        Word::Abs => return Some(Interval::new(a.low.max(-a.high).max(0), a.high.max(-a.low))),
        _ => b?,
    };
    let largest = b.high.max(-b.low).max(1) - 1;
    Some(match word {
        Word::Add => a.corners(b, |a, b| a + b),
        Word::Sub => a.corners(b, |a, b| a - b),
        Word::Mul => a.corners(b, i128::saturating_mul),
        Word::Div if b.low >= 0 => {
            a.corners(Interval::new(b.low.max(1), b.high.max(1)), |a, b| a / b)
        }
        Word::Rem => Interval::new(a.low.clamp(-largest, 0), a.high.clamp(0, largest)),
        Word::Shr if b.low >= 0 => a.corners(b, |a, b| a >> b.min(127)),
        Word::Shl if b.is_within(0, 62) => a.corners(b, |a, b| a << b),
        Word::Bitand => {
            Interval::new(0, [a, b].iter().filter(|it| it.low >= 0).map(|it| it.high).min()?)
        }
        Word::Bitor | Word::Bitxor if a.low >= 0 && b.low >= 0 => {
            Interval::new(0, all_bits(a.high.max(b.high)))
        }
        _ => match word.name() {
            "min" => a.corners(b, i128::min),
            "max" => a.corners(b, i128::max),
            "mod" => Interval::new(0, largest),
            _ => return None,
        },
    })
}
