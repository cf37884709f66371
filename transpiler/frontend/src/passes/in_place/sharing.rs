//! The analysis: which changes may meet a second owner, and so make a copy.
//!
//! From the place that a statement changes it goes back to where that value came from, and from there on
//! to all that was made of it. If one of those is still needed afterwards, the two are in conflict.

use super::layout::{Layout, Use};
use super::places::{Links, Place, Step, Tie};
use super::summaries::Summaries;
use crate::collections::{HashMap, HashSet};
use crate::ir::{Block, Function, Head, NodeId, Op, Program, Stmt, Ty, Usage, Var, operand_use};
use crate::passes::values::Buffers;
use crate::passes::{Effects, Liveness};
use std::collections::VecDeque;

/// How many places one search visits, and how many later uses it notes. That keeps the analysis linear.
const REACH: usize = 96;
const USES: usize = 8;
/// The most steps in a path.
const DEPTH: usize = 6;

/// A buffer that a statement writes to, itself or in what it runs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Change {
    pub by: NodeId,
    pub place: Place,
    /// Whether it only adds plain elements at the end, which can be done beside another owner.
    pub appends: bool,
}

pub(super) struct Conflict<'a> {
    pub change: Change,
    /// The same value, in what is needed later.
    pub holder: Place,
    /// None, if only a further pass of a loop or the changing statement itself needs it.
    pub later: Vec<Use<'a>>,
    /// The statements that lead from the one to the other.
    pub way: Vec<NodeId>,
}

/// A place that a search has reached.
pub(super) struct Reached {
    pub place: Place,
    is_forward: bool,
    /// Whether it is the value of an earlier pass of a loop.
    is_past: bool,
    /// The index of the one before it, and the statement that links them.
    from: Option<(usize, NodeId)>,
}

pub(super) struct Sharing<'a> {
    pub layout: Layout<'a>,
    links: Links,
    pub conflicts: Vec<Conflict<'a>>,
    /// Each change, with each older place that its value may come from.
    pub origins: Vec<(Change, Place)>,
}

impl<'a> Sharing<'a> {
    /// The body is numbered.
    pub fn of(program: &Program, effects: &Effects, function: &Function, body: &'a Block) -> Self {
        let layout = Layout::of(body);
        let links = Links::of(program, effects, function, &layout.stmts);
        let mut buffers = Buffers::new(program);
        let changes = layout
            .stmts
            .iter()
            .flat_map(|it| changes(program, effects, function, &mut buffers, it));
        let mut work = VecDeque::from_iter(changes);
        let mut sharing = Sharing { layout, links, conflicts: Vec::new(), origins: Vec::new() };
        if !work.is_empty() {
            let (liveness, mut seen) =
                (Liveness::of_body(function.vars.len(), body), HashSet::default());
            while let Some(change) = work.pop_front() {
                if function.var(change.place.root).literal.is_none() && seen.insert(change.clone())
                {
                    work.extend(sharing.examine(&change, &liveness));
                }
            }
        }
        sharing
    }

    /// Notes the conflicts of a change. Gives what it means for other statements: the loops around it change their
    /// operands, and so does what has taken the value off an array, as a shared one only gives a clone.
    fn examine(&mut self, change: &Change, liveness: &Liveness) -> Vec<Change> {
        let (stmt, mut by_others) = (self.layout.stmt(change.by), Vec::new());
        let reached = self.search(change.place.clone(), None, &mut |by, place| {
            let taken = place.path.iter().position(|step| *step == Step::Taken);
            let is_change = taken.is_some() || self.layout.is_inside(change.by, by);
            by_others.extend(is_change.then(|| {
                let path = place.path[..taken.unwrap_or(place.path.len())].to_vec();
                Change { by, place: Place { root: place.root, path }, appends: change.appends }
            }));
            !is_change
        });
        let mut holders = HashSet::default();
        for (index, found) in reached.iter().enumerate() {
            let root = found.place.root;
            if !found.is_forward {
                self.origins.push((change.clone(), found.place.clone()));
            }
            if found.is_past || !self.layout.is_in_scope(root, change.by) {
                continue;
            }
            // A word takes all its operands before it changes one.
            let is_held = matches!(stmt.op, Op::Call(..) | Op::Loop(_))
                && stmt.args.iter().filter(|&&arg| arg == root).count()
                    > usize::from(root == change.place.root);
            if (is_held || liveness.is_live(root, liveness.after_operands(stmt)))
                && holders.insert(&found.place)
            {
                let steps =
                    std::iter::successors(reached[index].from, |(before, _)| reached[*before].from);
                self.conflicts.push(Conflict {
                    change: change.clone(),
                    holder: found.place.clone(),
                    later: self.layout.uses_after(root, change.by).take(USES).collect(),
                    way: steps.map(|(_, by)| by).collect(),
                });
            }
        }
        by_others
    }

    /// The places that may hold the same value as this one: in one `direction`, which is forward if true, or
    /// else first back and then on. It goes back out of a loop, or into the array that a value was taken off, only where `leaves` agrees.
    pub fn search(
        &self,
        start: Place,
        direction: Option<bool>,
        leaves: &mut dyn FnMut(NodeId, &Place) -> bool,
    ) -> Vec<Reached> {
        let mut seen = HashSet::from_iter([(start.clone(), false)]);
        let mut reached = vec![Reached {
            place: start,
            is_forward: direction == Some(true),
            is_past: false,
            from: None,
        }];
        let mut index = 0;
        while let Some(&Reached { ref place, is_forward: was_forward, is_past: was_past, .. }) =
            reached.get(index)
        {
            let place = place.clone();
            let ways = [false, true]
                .into_iter()
                .filter(|&it| it >= was_forward && direction.is_none_or(|only| only == it));
            for is_forward in ways {
                for link in self.links.leaving(place.root, is_forward).take(REACH) {
                    let Some(next) = link.follow(&place, is_forward) else { continue };
                    let (passes, is_past) = match (&link.tie, is_forward) {
                        (Tie::Start, false) => (leaves(link.by, &next), was_past),
                        (_, false) if link.old.path.contains(&Step::Taken) => {
                            (leaves(link.by, &next), was_past)
                        }
                        (Tie::Round, false) => (true, true),
                        (Tie::Round, true) => (was_past || direction.is_some(), false),
                        _ => (true, was_past),
                    };
                    if passes
                        && next.path.len() <= DEPTH
                        && reached.len() < REACH
                        && seen.insert((next.clone(), is_past))
                    {
                        reached.push(Reached {
                            place: next,
                            is_forward,
                            is_past,
                            from: Some((index, link.by)),
                        });
                    }
                }
            }
            index += 1;
        }
        reached
    }

    /// How many statements may copy.
    pub fn cost(&self) -> usize {
        HashSet::from_iter(self.conflicts.iter().map(|it| it.change.by)).len()
    }

    /// For each statement, the places that are in the way of a change by it or inside it.
    pub fn obstacles(&self) -> HashMap<NodeId, Vec<Place>> {
        let mut found = HashMap::<NodeId, Vec<Place>>::default();
        for Conflict { change, holder, .. } in &self.conflicts {
            for id in self
                .layout
                .outwards(change.by)
                .take_while(|&id| self.layout.is_in_scope(holder.root, id))
            {
                let places = found.entry(id).or_default();
                if places.len() < USES && !places.contains(holder) {
                    places.push(holder.clone());
                }
            }
        }
        found
    }
}

fn changes(
    program: &Program,
    effects: &Effects,
    function: &Function,
    buffers: &mut Buffers,
    stmt: &Stmt,
) -> Vec<Change> {
    if let Op::Call(callee, _) = stmt.op {
        let has_buffers = stmt.args.iter().any(|&arg| buffers.are_in(function.ty(arg)));
        return if has_buffers {
            Summaries::of(program, effects, callee).changes_at(function, stmt)
        } else {
            Vec::new()
        };
    }
    let is_buffer = |var: &&Var| {
        matches!(function.ty(**var), Ty::Str | Ty::App(Head::Array | Head::Map | Head::Set, _))
    };
    let Some(&first) = stmt.args.first().filter(is_buffer) else { return Vec::new() };
    if stmt.op.shortens()
        || stmt.hole_filled().is_some()
        || operand_use(function, stmt, 0) != Usage::Change
    {
        return Vec::new();
    }
    let appends =
        stmt.op.appends() && !function.ty(first).element().is_some_and(|it| buffers.are_in(it));
    vec![Change { by: stmt.id, place: Place::whole(first), appends }]
}
