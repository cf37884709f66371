//! The list of instructions with its labels, and how it is rearranged to take fewer jumps.

use crate::interpret::code::{Instr, Jump};

/// How many instructions may be copied in place of a jump to them.
const MOST_COPIED: usize = 8;

#[derive(Default)]
pub(super) struct Listing {
    instrs: Vec<Instr>,
    /// The instruction that each label stands before.
    labels: Vec<i32>,
    /// The instructions that start a way out of a loop.
    exits: Vec<usize>,
}

impl Listing {
    pub fn len(&self) -> usize {
        self.instrs.len()
    }

    pub fn push(&mut self, instr: Instr) {
        self.instrs.push(instr);
    }

    /// A jump to a new label.
    pub fn label(&mut self) -> Jump {
        self.labels.push(0);
        Jump { to: self.labels.len() as i32 - 1, cost: 0 }
    }

    pub fn place(&mut self, label: Jump) {
        self.labels[label.to as usize] = self.instrs.len() as i32;
    }

    pub fn mark_exit(&mut self) {
        self.exits.push(self.instrs.len());
    }

    /// The instructions, whose jumps now hold indexes.
    pub fn finish(self, optimises: bool) -> Vec<Instr> {
        let Listing { mut instrs, labels, exits } = self;
        instrs.push(Instr::Unreachable);
        let mut is_target = vec![false; instrs.len()];
        for (index, instr) in instrs.iter_mut().enumerate() {
            let Some(jump) = instr.jump_mut() else { continue };
            let to = labels[jump.to as usize];
            // A pass of a loop counts as its length.
            *jump = Jump { to, cost: (index as i32 + 1 - to).max(0) as u32 };
            is_target[to as usize] = true;
        }
        if !optimises {
            return instrs;
        }
        invert_jumps_over_jumps(&mut instrs, &is_target);
        let mut is_exit = vec![false; instrs.len()];
        for index in exits {
            is_exit[index] = true;
            is_exit[index - 1] |=
                matches!(instrs[index - 1], Instr::Jump(it) if it.to as usize == index);
        }
        Layout { old: &instrs, is_exit, new: Vec::new() }.run()
    }
}

/// The jump that is spared becomes one to the next instruction.
fn invert_jumps_over_jumps(instrs: &mut [Instr], is_target: &[bool]) {
    for index in 1..instrs.len() {
        let (Instr::Jump(jump), false) = (&instrs[index], is_target[index]) else { continue };
        let (inverse, next) = (instrs[index - 1].inverse(*jump), index as i32 + 1);
        if let Some(inverse) = inverse.filter(|_| instrs[index - 1].jump_mut().unwrap().to == next)
        {
            instrs[index - 1] = inverse;
            instrs[index] = Instr::Jump(Jump { to: next, cost: 0 });
        }
    }
}

struct Layout<'a> {
    old: &'a [Instr],
    is_exit: Vec<bool>,
    new: Vec<Instr>,
}

impl Layout<'_> {
    fn run(mut self) -> Vec<Instr> {
        let mut new_indexes = Vec::new();
        for (index, instr) in self.old.iter().enumerate() {
            new_indexes.push(self.new.len() as i32);
            match *instr {
                Instr::Jump(jump) if jump.to as usize == index + 1 => {}
                Instr::Jump(jump) => self.replace(jump),
                _ => self.new.push(instr.clone()),
            }
        }
        for index in 0..self.new.len() {
            let Some(&mut jump) = self.new[index].jump_mut() else { continue };
            let Jump { to, cost } = self.threaded(jump);
            *self.new[index].jump_mut().unwrap() = Jump { to: new_indexes[to as usize], cost };
        }
        self.new
    }

    /// Follows a jump through those that it leads to.
    fn threaded(&self, mut jump: Jump) -> Jump {
        for _ in 0..MOST_COPIED {
            let Instr::Jump(next) = self.old[jump.to as usize] else { break };
            jump = Jump { to: next.to, cost: jump.cost.saturating_add(next.cost) };
        }
        jump
    }

    /// Tail duplication: in place of a jump, copies its target up to a test or a return. So a
    /// `while` has its test at its end.
    fn replace(&mut self, jump: Jump) {
        let (start, mut next) = (self.new.len(), jump);
        for _ in 0..MOST_COPIED {
            let from = self.threaded(next);
            let mut instr = self.old[from.to as usize].clone();
            next = Jump { to: from.to + 1, ..from };
            let taken = instr.jump_mut().map(|taken| {
                taken.cost = taken.cost.saturating_add(from.cost);
                *taken
            });
            match (&instr, taken) {
                (Instr::Jump(_) | Instr::Return | Instr::Unreachable, _) => {
                    return self.new.push(instr);
                }
                (_, None) => self.new.push(instr),
                (_, Some(taken)) => {
                    // The likelier way should take one jump, and the other two.
                    let inverse = instr.inverse(next).filter(|_| !self.is_exit[next.to as usize]);
                    let rest = if inverse.is_some() { taken } else { next };
                    return self.new.extend([inverse.unwrap_or(instr), Instr::Jump(rest)]);
                }
            }
        }
        self.new.truncate(start);
        self.new.push(Instr::Jump(jump));
    }
}
