//! The stack of typed values, and the words that only rearrange it.

use super::{Body, Halt, Step};
use crate::ir::{Intrinsic, Literal, Op, Ty, Var};
use crate::words::Word;

/// How far a constant `pick` or `roll` may reach into an open stack before it is left to run time.
const STATIC_REACH: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Slot {
    pub var: Var,
    /// For an open part, whose value is an array of all that is in it: the fewest that it can hold.
    pub open: Option<usize>,
}

impl From<Var> for Slot {
    fn from(var: Var) -> Self {
        Slot { var, open: None }
    }
}

#[derive(Clone, Default)]
pub(super) struct Stack {
    pub slots: Vec<Slot>,
    /// For each `[` around the word, the lowest slot that its contents have taken.
    pub brackets: Vec<usize>,
    /// Pushes less pops. Unlike the count of slots, it goes on counting when the stack is open.
    pub height: isize,
    /// Nothing is known about what lies below the slots, after a fault or a word that doesn't return.
    pub bottomless: bool,
    /// How often values have been lost to that, or made up.
    pub losses: usize,
}

impl Stack {
    pub fn forget(&mut self) {
        self.slots.clear();
        self.brackets.fill(0);
        self.bottomless = true;
        self.losses += 1;
    }

    pub fn is_open(&self) -> bool {
        self.slots.iter().any(|slot| slot.open.is_some())
    }

    /// The lowest slot that an open part at `index` can be joined with.
    pub fn floor(&self, index: usize) -> usize {
        self.brackets.iter().copied().filter(|mark| *mark <= index).max().unwrap_or(0)
    }

    /// Takes over how far the brackets' contents have reached on another path.
    pub fn reach_as_low_as(&mut self, other: &Stack) {
        self.brackets
            .iter_mut()
            .zip(&other.brackets)
            .for_each(|(mark, other)| *mark = *other.min(mark));
    }
}

impl Body<'_> {
    pub(super) fn push(&mut self, var: Var) {
        self.stack.slots.push(var.into());
        self.stack.height += 1;
    }

    pub(super) fn push_all(&mut self, vars: impl IntoIterator<Item = Var>) {
        vars.into_iter().for_each(|var| self.push(var));
    }

    /// Makes sure that each of the top `count` slots is one value, and gives the index of the lowest.
    pub(super) fn expose(&mut self, count: usize) -> Step<usize> {
        loop {
            let start = self.stack.slots.len().saturating_sub(count);
            let Some(open) = self.stack.slots[start..].iter().rposition(|slot| slot.open.is_some())
            else {
                break;
            };
            self.take_from_open(start + open)?;
        }
        let missing = count.saturating_sub(self.stack.slots.len());
        if missing > 0 && !self.stack.bottomless {
            return Err(self.underflow(count));
        }
        if missing > 0 {
            let unknown: Vec<Slot> = (0..missing).map(|_| self.new_var(Ty::Error).into()).collect();
            self.stack.slots.splice(..0, unknown);
            self.stack.losses += 1;
        }
        let start = self.stack.slots.len() - count;
        self.touched = self.touched.min(start);
        Ok(start)
    }

    /// The value that lies `depth` below the top.
    pub(super) fn peek(&mut self, depth: usize) -> Step<Var> {
        let index = self.expose(depth + 1)?;
        Ok(self.stack.slots[index].var)
    }

    /// Like `peek`, where a stack that is too short is no fault.
    pub(super) fn try_peek(&mut self, depth: usize) -> Step<Option<Var>> {
        let is_there =
            depth < self.stack.slots.len() || self.stack.bottomless || self.stack.is_open();
        is_there.then(|| self.peek(depth)).transpose()
    }

    /// Pops values, the lowest first. Blocks among them are still only known at compile time.
    pub(super) fn take(&mut self, count: usize) -> Step<Vec<Var>> {
        let start = self.expose(count)?;
        self.stack.brackets.iter_mut().for_each(|mark| *mark = start.min(*mark));
        self.stack.height -= count as isize;
        Ok(self.stack.slots.drain(start..).map(|slot| slot.var).collect())
    }

    pub(super) fn take_array<const N: usize>(&mut self) -> Step<[Var; N]> {
        let vars = self.take(N)?;
        Ok(std::array::from_fn(|index| vars[index]))
    }

    pub(super) fn pop(&mut self) -> Step<Var> {
        Ok(self.take(1)?[0])
    }

    /// Rearranges values as the word's effect in the table says.
    pub(super) fn shuffle(&mut self, word: Word) -> Step {
        let effect = self.resolver().effect(word);
        let vars = self.take(effect.inputs.len())?;
        let position = |output: &Ty| effect.inputs.iter().position(|input| input == output);
        self.push_all(effect.outputs.iter().filter_map(position).map(|index| vars[index]));
        Ok(())
    }

    fn constant_int(&self, var: Var) -> Option<i128> {
        match self.literal_of(var) {
            Some(Literal::Int(value)) if self.infer.is_int(&self.info(var).ty) => Some(*value),
            _ => None,
        }
    }

    /// A constant number of values that the word reaches, if it can be dealt with at compile time.
    fn constant_reach(&mut self, var: Var) -> Step<Option<usize>> {
        let Some(value) = self.constant_int(var) else { return Ok(None) };
        if value < 0 {
            let error = self.error(format!("`{}` can't count {value} values", self.subject_name()));
            return Err(self.report(self.with_origin(error, var)));
        }
        let reach = usize::try_from(value).unwrap_or(usize::MAX).min(usize::MAX - 1);
        let is_far = reach > self.stack.slots.len() + STATIC_REACH;
        if is_far && self.stack.bottomless {
            return Err(Halt::Opaque);
        }
        Ok(Some(reach).filter(|_| !is_far || !self.stack.is_open()))
    }

    pub(super) fn pick(&mut self) -> Step {
        let index = self.pop()?;
        let value = match self.constant_reach(index)? {
            Some(depth) => self.peek(depth)?,
            None => {
                let index = self.size_operand(index, &[index])?;
                let all = self.whole_stack()?;
                self.emit_intrinsic(Intrinsic::OpenPick, &[all.var, index], self.element_of(all))
            }
        };
        self.push(value);
        Ok(())
    }

    pub(super) fn roll(&mut self) -> Step {
        let args @ [count, times] = self.take_array()?;
        if let (Some(count), Some(times)) = (self.constant_reach(count)?, self.constant_int(times))
        {
            let mut vars = self.take(count)?;
            vars.rotate_left(times.checked_rem_euclid(count as i128).unwrap_or(0) as usize);
            self.push_all(vars);
            return Ok(());
        }
        let (count, times) = (self.size_operand(count, &args)?, self.size_operand(times, &args)?);
        let index = self.open_all(None)?;
        let all = self.stack.slots[index].var;
        self.stack.slots[index].var =
            self.emit_intrinsic(Intrinsic::OpenRoll, &[all, count, times], self.ty(all));
        Ok(())
    }

    /// How many values this function has on the stack, as an `i64`.
    pub(super) fn own_depth(&mut self) -> Var {
        let open: Vec<Var> =
            self.stack.slots.iter().filter(|it| it.open.is_some()).map(|it| it.var).collect();
        let fixed = self.shelf.len() + self.stack.slots.len() - open.len();
        let mut parts: Vec<Var> =
            open.iter().map(|part| self.emit_word(Word::Length, &[*part], Ty::I64)).collect();
        if fixed > 0 || parts.is_empty() {
            parts.push(self.new_int(fixed));
        }
        parts[1..]
            .iter()
            .fold(parts[0], |sum, part| self.emit_word(Word::Add, &[sum, *part], Ty::I64))
    }

    pub(super) fn depth(&mut self) {
        let mut depth =
            if self.stack.bottomless { self.new_var(Ty::I64) } else { self.own_depth() };
        if self.has_callers {
            let below = self.emit_intrinsic(Intrinsic::CallerDepth, &[], Ty::I64);
            depth = self.emit_word(Word::Add, &[below, depth], Ty::I64);
        }
        self.push(depth);
    }

    /// Emits an operation that runs other code, which may ask how many values lie below its own.
    pub(super) fn emit_call(&mut self, op: Op, args: &[Var], outputs: Vec<Ty>) -> Vec<Var> {
        if !self.checker.texts.counts_depth || self.stack.slots.is_empty() {
            return self.emit(op, args, outputs);
        }
        let below = self.own_depth();
        self.emit(Op::Intrinsic(Intrinsic::EnterCall), &[below], []);
        let results = self.emit(op, args, outputs);
        self.emit(Op::Intrinsic(Intrinsic::LeaveCall), &[below], []);
        results
    }
}
