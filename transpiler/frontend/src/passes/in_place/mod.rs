//! Makes changes happen in place.
//!
//! `sharing` finds each change that may meet a second owner. The other modules repair what it finds, and it
//! then judges their work: a body gets the plainest draft that has the fewest such changes. What is left is
//! what `copies` reports. A wrong guess of the analysis only costs time, as each repair keeps the meaning
//! by a condition of its own.

mod copies;
mod expand;
pub(super) mod inline_steps;
mod layout;
mod move_parts;
mod places;
mod schedule;
mod sharing;
mod summaries;
mod vacate;

pub use copies::copies;
pub(super) use summaries::Summaries;

use super::Unit;
use sharing::Sharing;

/// How often a repair is repeated, as one may uncover the next.
const ROUNDS: usize = 3;

pub(super) fn run(unit: &mut Unit) {
    if unit.cost() == 0 {
        // A map's entry may still be spared its second lookup.
        return move_parts(unit);
    }
    let mut draft = unit.clone();
    move_parts(unit);
    let mut best = Best { cost: unit.cost(), unit };
    let mut scheduled = Vec::new();
    for round in 0..=ROUNDS + 1 {
        if best.cost == 0 {
            return;
        }
        let mut trial = draft.clone();
        reorder(&mut trial);
        scheduled.push(trial.clone());
        move_parts(&mut trial);
        let calls = expand::calls_in_the_way(&trial.function, &trial.sharing(), round == 0);
        best.offer(trial);
        if best.cost == 0 || !expand::run(&mut draft, &calls) && (round > 0 || calls.is_empty()) {
            break;
        }
        draft.tidy_up();
        expand::thread_matches(&mut draft.function, &mut draft.body);
        draft.tidy_up();
    }
    for mut trial in scheduled {
        if best.cost > 0 && (0..ROUNDS).take_while(|_| vacate(&mut trial)).count() > 0 {
            move_parts(&mut trial);
            best.offer(trial);
        }
    }
}

struct Best<'a, 'p> {
    unit: &'a mut Unit<'p>,
    cost: usize,
}

impl<'p> Best<'_, 'p> {
    fn offer(&mut self, trial: Unit<'p>) {
        let cost = trial.cost();
        if cost < self.cost {
            (*self.unit, self.cost) = (trial, cost);
        }
    }
}

impl Unit<'_> {
    fn sharing(&self) -> Sharing<'_> {
        Sharing::of(self.program, self.effects, &self.function, &self.body)
    }

    fn cost(&self) -> usize {
        self.sharing().cost()
    }
}

fn move_parts(unit: &mut Unit) {
    move_parts::run(unit.program, unit.effects, &mut unit.function, &mut unit.body);
    unit.body.number();
}

fn reorder(unit: &mut Unit) {
    for _ in 0..2 * ROUNDS {
        let obstacles = unit.sharing().obstacles();
        let has_changed = schedule::run(unit, obstacles);
        unit.tidy_up();
        if !has_changed {
            break;
        }
    }
}

fn vacate(unit: &mut Unit) -> bool {
    let has_changed = vacate::run(unit);
    unit.body.number();
    has_changed
}
