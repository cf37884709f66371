//! From operands into registers.

use super::Compiler;
use crate::interpret::code::{Arg, Instr, Reg};
use crate::interpret::value::Value;

/// What a parallel move knows of one register.
#[derive(Clone, Copy, Default)]
struct Demand {
    /// How many moves are still to read it.
    readers: usize,
    /// Whether its last reader may empty it.
    is_spent: bool,
    /// The index of the move that is still to write it.
    writer: Option<usize>,
    /// Where its value waits, to break a cycle.
    saved_in: Option<Reg>,
}

impl Compiler<'_> {
    pub(super) fn assign(&mut self, to: Reg, from: Arg) {
        if from.source() == Some(to) {
            return;
        }
        self.emit(match (to, from) {
            (Reg::Value(to), Arg::Move(from)) => Instr::Move(to, from),
            (Reg::Value(to), from) => Instr::Assign(to, from),
            (Reg::Scalar(to), Arg::Scalar(from)) => Instr::Copy(to, from),
            (Reg::Scalar(to), Arg::Literal(Value::Scalar(bits))) => Instr::Const(to, bits),
            // Types differ only where one of them has no values.
            (Reg::Scalar(_), _) => Instr::Unreachable,
        });
    }

    /// Assigns as if every value were read before any register is written.
    pub(super) fn assign_at_once(&mut self, regs: &[Reg], values: Vec<Arg>) {
        let key = |reg: Reg| 2 * reg.index() + reg.bank() as usize;
        let mut all: Vec<usize> =
            regs.iter().copied().chain(values.iter().filter_map(Arg::source)).map(key).collect();
        all.sort_unstable();
        let slot = |reg: Reg| all.partition_point(|&it| it < key(reg));
        let mut demands = vec![Demand::default(); all.len()];
        for (index, (&reg, value)) in regs.iter().zip(&values).enumerate() {
            // A value that stays where it is remains a reader to the end, and so isn't emptied.
            demands[slot(reg)].writer = Some(index).filter(|_| value.source() != Some(reg));
            if let Some(source) = value.source() {
                demands[slot(source)].readers += 1;
                demands[slot(source)].is_spent |= matches!(value, Arg::Move(_));
            }
        }
        // The second round finds only cycles.
        for (breaks_cycles, &first) in
            [false, true].into_iter().flat_map(|it| regs.iter().map(move |reg| (it, reg)))
        {
            let demand = &mut demands[slot(first)];
            if breaks_cycles && demand.writer.is_some() {
                let spare = self.registers.spare(first.bank(), all[all.len() - 1] / 2 + 1);
                self.assign(spare, Arg::moved(first));
                (demand.readers, demand.saved_in) = (0, Some(spare));
            }
            // Each move may set its source free to be written.
            let mut next = Some(first);
            while let Some(to) = next.filter(|&it| demands[slot(it)].readers == 0) {
                let Some(index) = demands[slot(to)].writer.take() else { break };
                next = values[index].source();
                let value = next.map_or_else(
                    || values[index].clone(),
                    |source| demands[slot(source)].read(source),
                );
                self.assign(to, value);
            }
        }
    }
}

impl Demand {
    fn read(&mut self, reg: Reg) -> Arg {
        if let Some(spare) = self.saved_in {
            return Arg::moved(spare);
        }
        self.readers -= 1;
        if self.readers == 0 && self.is_spent { Arg::moved(reg) } else { Arg::copy(reg) }
    }
}
