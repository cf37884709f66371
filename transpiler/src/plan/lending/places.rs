//! Follows a value through a body, to see that it never has to leave its place.
//!
//! Each change gives a new *version* of it. They can all share the place if each is changed only when
//! nothing needs it any more, and none is given away. Unpacking a struct makes a place of each field.

use super::{Lending, Lent};
use crate::plan::values::parts;
use crate::plan::{Loans, Mode, Ownership, Plan};
use sl_frontend::ir::{
    Block, Exit, FnId, Intrinsic, Loop, Op, Source, Stmt, Ty, Usage, Var, operand_use,
};
use sl_frontend::passes::Point;
use std::collections::{HashMap, HashSet};

impl<'a> Lending<'a> {
    /// Whether the result is the parameter, changed in its place.
    pub(super) fn stays_in_place(&self, lent: Lent) -> bool {
        let (function, mut trace) = (self.function(), Trace::new(self));
        let wanted: Vec<_> =
            (0..function.outputs.len()).map(|it| (it == lent.result).then_some(ROOT)).collect();
        function.code().is_some_and(|body| {
            trace
                .define(function.params[lent.param], ROOT)
                .and_then(|()| trace.block(body, &[]))
                .is_some()
                && trace.common_places(body.outcomes()).is_some_and(|places| places == wanted)
        })
    }

    /// Whether a carried value keeps its place in each pass of its loop.
    pub(super) fn stays_in_loop(&self, inner: &'a Loop, index: usize) -> bool {
        let mut trace = Trace::new(self);
        let bound: Vec<Var> = inner.carried.iter().copied().chain(inner.item).collect();
        trace
            .define(inner.carried[index], ROOT)
            .and_then(|()| trace.block(&inner.body, &bound))
            .is_some()
    }

    pub(super) fn find_open_arrays(&self) -> HashSet<Var> {
        let (mut trace, mut found) = (Trace::new(self), HashSet::new());
        let mut blocks = Vec::from_iter(self.function().code());
        while let Some(block) = blocks.pop() {
            for (index, stmt) in block.stmts.iter().enumerate() {
                blocks.extend(stmt.op.blocks());
                if let Op::Intrinsic(Intrinsic::TakeAt) = stmt.op {
                    let scope = trace.loans.enter();
                    found.extend(trace.element(stmt, &block.stmts[index + 1..], &block.exit));
                    trace.loans.leave(scope);
                }
            }
        }
        found
    }
}

/// An index into [`Trace::fields`], from 1.
type Place = usize;

/// The place of the value that is followed.
const ROOT: Place = 0;

struct Field<'a> {
    whole: Place,
    index: usize,
    unpack: &'a Stmt,
}

struct Trace<'a> {
    lending: Lending<'a>,
    plan: &'a Plan,
    id: FnId,
    ownership: &'a Ownership,
    loans: Loans<'a>,
    versions: HashMap<Var, Place>,
    fields: Vec<Field<'a>>,
    /// The fields that have been cloned, each as its struct's place and its index.
    cloned: HashSet<(Place, usize)>,
    /// The array that the value was taken from.
    holed: Option<Var>,
}

/// Each step gives `None` if the value has to leave its place.
impl<'a> Trace<'a> {
    fn new(&Lending { plan, id, liveness, ownership, .. }: &Lending<'a>) -> Self {
        let loans = Loans::new(&plan.program[id], liveness);
        Trace {
            lending: Lending { plan, id, liveness, ownership, open_arrays: HashSet::new() },
            plan,
            id,
            ownership,
            loans,
            versions: HashMap::new(),
            fields: Vec::new(),
            cloned: HashSet::new(),
            holed: None,
        }
    }

    fn element(&mut self, take: &Stmt, rest: &'a [Stmt], exit: &Exit) -> Option<Var> {
        (self.versions, self.fields, self.holed) =
            (HashMap::new(), Vec::new(), Some(take.results[0]));
        self.cloned.clear();
        self.define(take.results[1], ROOT)?;
        rest.iter().try_for_each(|stmt| self.stmt(stmt))?;
        let ways_out = rest.iter().flat_map(|stmt| [stmt.jumps(), stmt.returns()].concat());
        let mut leaving = ways_out.chain([exit]).flat_map(Exit::values);
        leaving.all(|var| !self.versions.contains_key(var)).then_some(take.results[0])
    }

    fn define(&mut self, var: Var, place: Place) -> Option<()> {
        self.versions.insert(var, place);
        (self.ownership.modes[var] == Mode::Owned).then_some(())
    }

    fn define_all(&mut self, vars: &[Var], places: &[Option<Place>]) -> Option<()> {
        vars.iter()
            .zip(places)
            .try_for_each(|(&var, place)| place.map_or(Some(()), |it| self.define(var, it)))
    }

    fn places_of(&self, vars: &[Var]) -> Vec<Option<Place>> {
        vars.iter().map(|var| self.versions.get(var).copied()).collect()
    }

    /// The places in these lists, if they are the same in each.
    fn common_places<'v>(
        &self,
        lists: impl Iterator<Item = &'v [Var]>,
    ) -> Option<Vec<Option<Place>>> {
        let mut all = lists.map(|list| self.places_of(list));
        let first = all.next().unwrap_or_default();
        all.all(|other| other == first).then_some(first)
    }

    /// Whether nothing else needs this one of some values that are used together.
    fn is_spent(&self, vars: &[Var], index: usize, point: Point) -> bool {
        !self.loans.is_needed(vars[index], point)
            && vars.iter().filter(|&&other| self.loans.reaches(vars[index], other)).count() == 1
    }

    fn open(&mut self, vars: &[Var]) {
        vars.iter().for_each(|&var| self.loans.open(var, &self.ownership.lenders[var]));
    }

    fn block(&mut self, block: &'a Block, bound: &[Var]) -> Option<()> {
        let scope = self.loans.enter();
        self.open(bound);
        block.stmts.iter().try_for_each(|stmt| self.stmt(stmt))?;
        let (values, end) = (block.exit.values(), self.loans.liveness.end(block));
        let mut passed = (0..values.len()).filter(|&it| self.versions.contains_key(&values[it]));
        passed.all(|index| self.is_spent(values, index, end)).then_some(())?;
        self.loans.leave(scope);
        (!values.iter().any(|&var| Some(var) == self.holed)).then_some(())
    }

    fn stmt(&mut self, stmt: &'a Stmt) -> Option<()> {
        let (places, point) =
            (self.places_of(&stmt.args), self.loans.liveness.after_operands(stmt));
        if self.holed.is_some_and(|array| stmt.args.contains(&array)) {
            let restores = matches!(stmt.op, Op::Intrinsic(Intrinsic::RestoreAt))
                && places == [None, None, Some(ROOT)];
            return (restores && self.is_spent(&stmt.args, 2, point)).then_some(());
        }
        for (index, place) in places.iter().enumerate() {
            place.map_or(Some(()), |place| self.operand(stmt, index, place, point))?;
        }
        let known_places = self.fields.len();
        for (index, block) in stmt.op.blocks().into_iter().enumerate() {
            self.block(block, &stmt.op.given_to(index))?;
        }
        match &stmt.op {
            Op::Loop(inner) => self.loop_results(stmt, inner)?,
            Op::Stage(stage) => {
                self.places_of(stage.body.exit.values()).iter().all(Option::is_none).then_some(())?
            }
            _ => {
                let places = self.common_places(stmt.yields())?;
                places.iter().all(|place| *place <= Some(known_places)).then_some(())?;
                self.define_all(&stmt.results, &places)?;
            }
        }
        self.open(&stmt.results);
        Some(())
    }

    fn operand(&mut self, stmt: &'a Stmt, index: usize, place: Place, point: Point) -> Option<()> {
        let (plan, function) = (self.plan, &self.plan.program[self.id]);
        let is_spent = self.is_spent(&stmt.args, index, point);
        // What is still needed can only be read or cloned, so it stays where it is.
        let stays = self.loans.liveness.is_live(stmt.args[index], point);
        let parts = parts(function, stmt);
        if let (Op::Get(field), Mode::Owned) =
            (&stmt.op, parts.first().map_or(Mode::Copy, |&it| self.ownership.modes[it]))
        {
            self.cloned.insert((place, *field));
        }
        let successor = match &stmt.op {
            Op::Unpack if is_spent && self.ownership.takes_apart(&parts) => {
                return self.unpack(stmt, place);
            }
            Op::Make(_) if !stays => return self.remake(stmt, place).filter(|()| is_spent),
            Op::Get(_) | Op::Unpack | Op::Match(_) => {
                return (stays || !self.ownership.takes_apart(&parts)).then_some(());
            }
            Op::Loop(inner) if index >= inner.source.operand_count() => {
                inner.carried[index - inner.source.operand_count()]
            }
            Op::Stage(_) if index == 0 && is_spent && self.lending.maps_in_place(stmt) => {
                stmt.results[0]
            }
            Op::Loop(_) | Op::Stage(_) => return stays.then_some(()),
            Op::Call(callee, _) => match plan.lent_operand(*callee, index) {
                Some(lent) => stmt.results[lent.result],
                None => return (stays || plan.borrows(*callee, index)).then_some(()),
            },
            op => match operand_use(function, stmt, index) {
                Usage::Read => return Some(()),
                Usage::Keep => return stays.then_some(()),
                // A user's `concat` or `next` takes its operand by value.
                Usage::Change
                    if matches!(op, Op::Word(_)) && Ty::may_be_users(function.ty(stmt.args[0])) =>
                {
                    return None;
                }
                Usage::Change => stmt.results[0],
            },
        };
        is_spent.then_some(())?;
        self.define(successor, place)
    }

    fn unpack(&mut self, unpack: &'a Stmt, whole: Place) -> Option<()> {
        let adt = self.plan.program[self.id].ty(unpack.args[0]).adt_id()?;
        // A field behind a `Shared`, and the payload of a variant, can't be named as a place.
        self.plan.has_plain_fields(adt).then_some(())?;
        for (index, &var) in unpack.results.iter().enumerate() {
            if self.ownership.modes[var] != Mode::Copy {
                self.fields.push(Field { whole, index, unpack });
                self.define(var, self.fields.len())?;
            }
        }
        Some(())
    }

    /// A struct that is made from the fields of one that was unpacked is that struct again.
    fn remake(&mut self, make: &Stmt, one_field: Place) -> Option<()> {
        let Field { whole, unpack, .. } = *self.fields.get(one_field.checked_sub(1)?)?;
        let function = &self.plan.program[self.id];
        (function.ty(make.results[0]) == function.ty(unpack.args[0])).then_some(())?;
        let point = self.loans.liveness.after_operands(make);
        let is_in_place = |(index, place): (usize, Option<Place>)| match place {
            Some(place) => {
                let field = place.checked_sub(1).map(|it| &self.fields[it]);
                field.is_some_and(|it| it.unpack.id == unpack.id && it.index == index)
                    && self.is_spent(&make.args, index, point)
            }
            // An old field that was read may share its buffer with the new one, and would linger.
            None => {
                let old = unpack.results[index];
                self.ownership.modes[old] == Mode::Copy
                    || self.loans.liveness.use_count(old) == 0
                        && !self.cloned.contains(&(whole, index))
            }
        };
        self.places_of(&make.args).into_iter().enumerate().all(is_in_place).then_some(())?;
        self.define(make.results[0], whole)
    }

    fn loop_results(&mut self, stmt: &Stmt, inner: &Loop) -> Option<()> {
        let is_end =
            |exit: &&Exit| inner.source == Source::Forever && matches!(exit, Exit::Break(_));
        let (ends, passes): (Vec<&Exit>, Vec<&Exit>) =
            inner.body.jumps().into_iter().partition(is_end);
        let carried =
            self.common_places(passes.into_iter().map(Exit::values).chain([&inner.carried[..]]))?;
        let results = match inner.source {
            Source::Forever => self.common_places(ends.into_iter().map(Exit::values))?,
            _ => carried.clone(),
        };
        results.iter().all(|place| place.is_none() || carried.contains(place)).then_some(())?;
        self.define_all(&stmt.results, &results)
    }
}
