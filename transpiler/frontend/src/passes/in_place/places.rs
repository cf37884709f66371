//! Places, and the links that say which two of them may hold the same value.

use super::summaries::Summaries;
use crate::collections::HashMap;
use crate::ir::{
    self, Exit, Function, Intrinsic, NodeId, Op, Pattern, Program, Source, StageKind, Stmt, Usage,
    Var, operand_use,
};
use crate::passes::Effects;
use crate::passes::values::{Buffers, Identity};

/// One step into a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Field(usize),
    /// An element or a map's value, with its index or key if that is known.
    Element(Option<Identity>),
    /// The element that a statement takes off an end.
    Taken,
}

const ANY: Step = Step::Element(None);

impl Step {
    /// Two indexes that are worked out differently count as different. That only decides what is tried.
    fn may_be(&self, other: &Step) -> bool {
        match (self, other) {
            (Step::Field(_), _) | (_, Step::Field(_)) => self == other,
            (Step::Element(Some(a)), Step::Element(Some(b))) => a == b,
            _ => true,
        }
    }
}

/// A value, or a part of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub root: Var,
    pub path: Vec<Step>,
}

impl Place {
    pub fn whole(root: Var) -> Place {
        Place { root, path: Vec::new() }
    }

    fn part(root: Var, step: Step) -> Place {
        Place { root, path: vec![step] }
    }

    fn then(&self, steps: &[Step]) -> Place {
        Place { root: self.root, path: [&self.path, steps].concat() }
    }
}

#[derive(Clone, PartialEq)]
pub(super) enum Tie {
    Same,
    /// A container with the parts of an earlier one, apart from that which it has had replaced.
    Parts(Option<Step>),
    /// The same, where a value has only been cleared away: the one that is looked for, if any.
    Vacated(Step),
    /// A loop's carried value, and what it starts as.
    Start,
    /// The same, and what the pass before has left.
    Round,
}

/// A place that a statement has filled from an older one.
pub(super) struct Link {
    pub new: Place,
    pub old: Place,
    pub tie: Tie,
    pub by: NodeId,
}

impl Link {
    /// What a place is on the link's other side, if it lies within this one.
    pub fn follow(&self, place: &Place, is_forward: bool) -> Option<Place> {
        let (from, to) = if is_forward { (&self.old, &self.new) } else { (&self.new, &self.old) };
        let (start, rest) = place.path.split_at_checked(from.path.len())?;
        let passes = match &self.tie {
            Tie::Parts(replaced) => {
                rest.first().is_some_and(|step| Some(step) != replaced.as_ref())
            }
            Tie::Vacated(replaced) => rest.first().is_some_and(|step| !step.may_be(replaced)),
            _ => true,
        };
        (passes && start.iter().zip(&from.path).all(|(a, b)| a.may_be(b))).then(|| to.then(rest))
    }
}

/// Those of one body. Values without a buffer have none.
#[derive(Default)]
pub(super) struct Links {
    all: Vec<Link>,
    by_new: HashMap<Var, Vec<usize>>,
    by_old: HashMap<Var, Vec<usize>>,
}

impl Links {
    pub fn of(program: &Program, effects: &Effects, function: &Function, stmts: &[&Stmt]) -> Links {
        let mut linker = Linker {
            function,
            buffers: Buffers::new(program),
            links: Links::default(),
            by: NodeId(0),
        };
        for stmt in stmts {
            linker.by = stmt.id;
            let Op::Call(callee, _) = stmt.op else {
                linker.stmt(stmt);
                continue;
            };
            if stmt.results.iter().any(|&var| linker.has_buffer(var)) {
                let summary = Summaries::of(program, effects, callee);
                for (new, old) in summary.links_at(function, stmt) {
                    linker.add(new, old, Tie::Same);
                }
            }
        }
        linker.links
    }

    /// Those that lead from a value to later ones, or else to earlier ones.
    pub fn leaving(&self, var: Var, is_forward: bool) -> impl Iterator<Item = &Link> {
        let indexes = if is_forward { &self.by_old } else { &self.by_new };
        indexes.get(&var).into_iter().flatten().map(|&index| &self.all[index])
    }
}

struct Linker<'a> {
    function: &'a Function,
    buffers: Buffers<'a>,
    links: Links,
    by: NodeId,
}

impl Linker<'_> {
    fn has_buffer(&mut self, var: Var) -> bool {
        self.function.var(var).literal.is_none() && self.buffers.are_in(self.function.ty(var))
    }

    fn add(&mut self, new: Place, old: Place, tie: Tie) {
        if self.has_buffer(new.root) && self.has_buffer(old.root) {
            let Links { all, by_new, by_old } = &mut self.links;
            by_new.entry(new.root).or_default().push(all.len());
            by_old.entry(old.root).or_default().push(all.len());
            all.push(Link { new, old, tie, by: self.by });
        }
    }

    fn join(&mut self, new: &[Var], old: &[Var], tie: Tie) {
        for (&new, &old) in new.iter().zip(old) {
            self.add(Place::whole(new), Place::whole(old), tie.clone());
        }
    }

    fn fetch(&mut self, part: Var, whole: Var, step: Step) {
        self.add(Place::whole(part), Place::part(whole, step), Tie::Same);
    }

    fn store(&mut self, whole: Var, step: Step, part: Var) {
        self.add(Place::part(whole, step), Place::whole(part), Tie::Same);
    }

    fn pattern(&mut self, pattern: &Pattern, place: &Place) {
        if let Pattern::Bind(var) = pattern {
            self.add(Place::whole(*var), place.clone(), Tie::Same);
        }
        for (index, part) in pattern.parts().iter().enumerate() {
            let step = if matches!(pattern, Pattern::Array(..)) { ANY } else { Step::Field(index) };
            self.pattern(part, &place.then(&[step]));
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let (args, results) = (&stmt.args[..], &stmt.results[..]);
        match &stmt.op {
            Op::If(_) | Op::Match(_) => {
                stmt.yields().for_each(|values| self.join(results, values, Tie::Same));
                if let Op::Match(arms) = &stmt.op {
                    arms.iter().for_each(|arm| self.pattern(&arm.pattern, &Place::whole(args[0])));
                }
            }
            Op::Loop(inner) => {
                self.join(&inner.carried, &args[inner.source.operand_count()..], Tie::Start);
                for exit in inner.body.jumps() {
                    match exit {
                        Exit::Break(values) => self.join(results, values, Tie::Same),
                        _ => self.join(&inner.carried, exit.values(), Tie::Round),
                    }
                }
                if inner.source != Source::Forever {
                    self.join(results, &inner.carried, Tie::Same);
                }
                inner.item.into_iter().for_each(|item| self.fetch(item, args[0], ANY));
            }
            Op::Stage(stage) => {
                stage.items.iter().zip(args).for_each(|(&item, &of)| self.fetch(item, of, ANY));
                match stage.kind {
                    StageKind::Filter => self.join(results, args, Tie::Parts(None)),
                    _ => stage
                        .body
                        .exit
                        .values()
                        .iter()
                        .for_each(|&it| self.store(results[0], ANY, it)),
                }
            }
            Op::Unpack => results
                .iter()
                .zip(0..)
                .for_each(|(&it, at)| self.fetch(it, args[0], Step::Field(at))),
            Op::Make(_) => args
                .iter()
                .zip(0..)
                .for_each(|(&it, at)| self.store(results[0], Step::Field(at), it)),
            Op::MakeArray => args.iter().for_each(|&it| self.store(results[0], ANY, it)),
            _ if !args.is_empty() && !results.is_empty() => self.access(stmt),
            _ => {}
        }
    }

    /// An operation on its first operand.
    fn access(&mut self, stmt: &Stmt) {
        use Intrinsic::*;
        let (function, args, results) = (self.function, &stmt.args[..], &stmt.results[..]);
        let (whole, top, last) = (args[0], args[args.len() - 1], results[results.len() - 1]);
        let at = |operand: usize| Step::Element(Some(Identity::of(function, args[operand])));
        let step =
            |part| if let ir::Part::Field(field) = part { Step::Field(field) } else { at(1) };
        let in_option = Place::part(last, Step::Field(0));
        let replaced = match (&stmt.op, stmt.op.fetches(), stmt.op.stores()) {
            (_, Some(ir::Part::Entry), _) => {
                return self.add(in_option, Place::part(whole, at(1)), Tie::Same);
            }
            (_, Some(part), _) => return self.fetch(last, whole, step(part)),
            (Op::Intrinsic(AtOr), ..) => return self.fetch(last, whole, at(1)),
            (op, ..) if op.is_view() || op.shortens() => {
                if let Some(element) = function.ty(whole).element().filter(|_| op.shortens()) {
                    let is_bare = function.ty(last) == element;
                    let taken = if is_bare { Place::whole(last) } else { in_option };
                    self.add(taken, Place::part(whole, Step::Taken), Tie::Same);
                }
                return self.join(&results[..1], args, Tie::Same);
            }
            (_, _, Some(part)) => step(part),
            (Op::Intrinsic(TakeAt | Exchange | RestoreAt | TakeEntry), ..) => at(1),
            (Op::Intrinsic(RestoreEntry), ..) => at(2),
            _ if operand_use(function, stmt, 0) == Usage::Change => {
                if function.ty(whole).element() == Some(function.ty(top)) {
                    self.store(results[0], ANY, top);
                }
                return self.join(results, &[whole], Tie::Parts(None));
            }
            _ => return,
        };
        match stmt.op {
            Op::Intrinsic(TakeAt | Exchange) => self.fetch(last, whole, replaced.clone()),
            Op::Intrinsic(TakeEntry) => {
                self.add(in_option, Place::part(whole, replaced.clone()), Tie::Same)
            }
            _ => self.store(results[0], replaced.clone(), top),
        }
        let clears = stmt.op.is(Exchange)
            || stmt.op.stores().is_some() && function.var(top).literal.is_some();
        self.join(
            results,
            &[whole],
            if clears { Tie::Vacated(replaced) } else { Tie::Parts(Some(replaced)) },
        );
    }
}
