//! What a function does with the places of its inputs, as far as its callers need to know.

use super::layout::Layout;
use super::places::{Place, Step};
use super::sharing::{Change, Sharing};
use crate::collections::{HashMap, HashSet};
use crate::ir::{Block, FnId, Function, Op, Pattern, Program, Stmt, Var};
use crate::passes::values::Identity;
use crate::passes::{Effects, FIRST, prepare};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// How many summaries may wait for each other. Beyond that, and in a recursion, nothing is known.
const NESTING: usize = 24;
/// The most changes, and the most links, that one notes.
const SIZE: usize = 32;

/// Each is made when it is first asked for.
#[derive(Default)]
pub(in crate::passes) struct Summaries {
    known: RefCell<HashMap<FnId, Rc<Summary>>>,
    waiting: Cell<usize>,
}

/// Its places are rooted in the callee's parameters.
#[derive(Default)]
pub(super) struct Summary {
    /// With the names of its values resolved, and nothing else done.
    pub function: Option<Function>,
    /// Each with whether it only appends.
    changes: Vec<(Place, bool)>,
    /// A result, a path in that, and the place that it may share.
    links: Vec<(usize, Vec<Step>, Place)>,
}

impl Summaries {
    pub(super) fn of(program: &Program, effects: &Effects, id: FnId) -> Rc<Summary> {
        let Summaries { known, waiting } = &effects.parts;
        if let Some(summary) = known.borrow().get(&id) {
            return summary.clone();
        }
        if waiting.get() == NESTING {
            return Rc::default();
        }
        known.borrow_mut().insert(id, Rc::default());
        waiting.set(waiting.get() + 1);
        let summary = Rc::new(summarise(
            program,
            effects,
            prepare(program, effects, id, FIRST, &mut |_, _| {}),
        ));
        waiting.set(waiting.get() - 1);
        known.borrow_mut().insert(id, summary.clone());
        summary
    }
}

fn summarise(program: &Program, effects: &Effects, function: Function) -> Summary {
    let Some(body) = function.code() else { return Summary::default() };
    let sharing = Sharing::of(program, effects, &function, body);
    let is_input = |place: &Place| function.params.contains(&place.root);
    let changed = sharing.origins.iter().filter(|(_, place)| is_input(place));
    let changes = distinct(changed.map(|(change, place)| (place.clone(), change.appends)));
    let mut links = Vec::new();
    let reached = |start: Place, is_forward| {
        sharing.search(start, Some(is_forward), &mut |_, _| true).into_iter().map(|it| it.place)
    };
    let outcomes = Vec::from_iter(
        body.outcomes().flat_map(|values| values.iter().copied().enumerate()).take(SIZE),
    );
    for &(result, var) in &outcomes {
        let fields = function
            .ty(var)
            .adt_id()
            .and_then(|id| program[id].variants.iter().map(|it| it.fields.len()).max());
        for path in
            (0..fields.unwrap_or(0).min(SIZE)).map(|it| vec![Step::Field(it)]).chain([Vec::new()])
        {
            let inputs = reached(Place { root: var, path: path.clone() }, false).filter(is_input);
            links.extend(inputs.map(|input| (result, path.clone(), input)));
        }
    }
    for &param in &function.params {
        for holder in reached(Place::whole(param), true) {
            let results = outcomes.iter().filter(|(_, var)| *var == holder.root);
            links.extend(
                results.map(|(result, _)| (*result, holder.path.clone(), Place::whole(param))),
            );
        }
    }
    let links = distinct(links.into_iter());
    Summary { function: Some(function), changes, links }
}

fn distinct<T: Clone + Eq + std::hash::Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = HashSet::default();
    all.filter(|it| seen.insert(it.clone())).take(SIZE).collect()
}

impl Summary {
    /// The caller's value for one of the callee's, if that is a parameter.
    fn operand(&self, call: &Stmt, var: Var) -> Option<Var> {
        Some(call.args[self.function.as_ref()?.params.iter().position(|it| *it == var)?])
    }

    fn path_at(&self, caller: &Function, call: &Stmt, path: &[Step]) -> Vec<Step> {
        let step = |step: &Step| match step {
            Step::Element(Some(Identity::Var(index))) => {
                Step::Element(self.operand(call, *index).map(|it| Identity::of(caller, it)))
            }
            other => other.clone(),
        };
        path.iter().map(step).collect()
    }

    fn place_at(&self, caller: &Function, call: &Stmt, place: &Place) -> Option<Place> {
        Some(Place {
            root: self.operand(call, place.root)?,
            path: self.path_at(caller, call, &place.path),
        })
    }

    pub fn changes_at(&self, caller: &Function, call: &Stmt) -> Vec<Change> {
        let change = |(place, appends): &(Place, bool)| {
            Some(Change {
                by: call.id,
                place: self.place_at(caller, call, place)?,
                appends: *appends,
            })
        };
        self.changes.iter().filter_map(change).collect()
    }

    /// Places in the call's results, each with one in its operands.
    pub fn links_at(&self, caller: &Function, call: &Stmt) -> Vec<(Place, Place)> {
        let link = |(result, path, old): &(usize, Vec<Step>, Place)| {
            let new = Place { root: call.results[*result], path: self.path_at(caller, call, path) };
            Some((new, self.place_at(caller, call, old)?))
        };
        self.links.iter().filter_map(link).collect()
    }
}

/// Liveness by place: finds out whether anything can see one field of a struct.
pub(super) struct FieldUses<'a> {
    pub program: &'a Program,
    pub effects: &'a Effects,
    pub field: usize,
    /// How many more statements it may look at.
    pub budget: usize,
}

impl FieldUses<'_> {
    /// Whether a statement that has the struct as an operand is sure to do without the field.
    pub fn does_without(&mut self, layout: &Layout, stmt: &Stmt, whole: Var) -> bool {
        let Some(budget) = self.budget.checked_sub(1) else { return false };
        self.budget = budget;
        match &stmt.op {
            Op::Get(field) => *field != self.field,
            Op::Set(_) if stmt.args[1] == whole => false,
            Op::Set(field) => *field == self.field || self.is_dead_in(layout, stmt.results[0]),
            Op::Unpack => layout.uses(stmt.results[self.field]).is_empty(),
            Op::Match(arms) => arms.iter().all(|arm| match &arm.pattern {
                Pattern::Variant(_, fields) => matches!(fields[self.field], Pattern::Wildcard),
                other => matches!(other, Pattern::Wildcard),
            }),
            Op::Call(callee, _) => {
                let summary = Summaries::of(self.program, self.effects, *callee);
                let Some(callee) = summary.function.as_ref().filter(|it| it.type_params.is_empty())
                else {
                    return false;
                };
                let Some(body) = callee.code().filter(|it| Block::size(it) < 500) else {
                    return false;
                };
                let (inner, mut params) = (Layout::of(body), callee.params.iter().zip(&stmt.args));
                params.all(|(&param, &arg)| arg != whole || self.is_dead_in(&inner, param))
            }
            _ => false,
        }
    }

    fn is_dead_in(&mut self, layout: &Layout, whole: Var) -> bool {
        layout
            .uses(whole)
            .iter()
            .all(|it| it.stmt.is_some_and(|stmt| self.does_without(layout, stmt, whole)))
    }
}
