//! Moves a part out of its container when the container only waits to get a new one back.
//!
//! The part then has one owner, so words change it in place. An element or a map's value is taken
//! and restored. A struct is unpacked, and each later `Set` makes a new one from the fields.

use crate::collections::{HashMap, HashSet};
use crate::ir::{self, AdtId, Block, Function, IntTy, Intrinsic, Op, Program, Stmt, Ty, Var};
use crate::passes::values::{Buffers, Identity, changed_operands, given_back};
use crate::passes::{Effects, Liveness, Point, remove_dead_code, simplify};
use crate::source::Span;

/// How many parts are watched at a time, which keeps the pass linear.
const WATCHED: usize = 16;

pub(super) fn run(program: &Program, effects: &Effects, function: &mut Function, body: &mut Block) {
    let mut exits = HashSet::default();
    body.walk_blocks_mut(&mut |block| exits.extend(block.exit.values()));
    let consumed = with_holders(body, exits, |stmt| changed_operands(stmt).iter().copied());
    let renewed = with_holders(body, HashSet::default(), |stmt| given_back(function, stmt));
    let liveness = Liveness::of_body(function.vars.len(), body);
    let mut allowed = HashMap::<_, Vec<Point>>::default();
    body.walk(&mut |stmt| {
        if let Some(place) = place_left_open(function, stmt) {
            allowed.entry((stmt.args[0], place)).or_default().push(liveness.after_operands(stmt));
        }
    });
    let mut pass = MoveParts {
        program,
        function,
        buffers: Buffers::new(program),
        liveness,
        consumed,
        renewed,
        stored_in: crate::passes::values::stored_in(body),
        allowed,
        changes: HashMap::default(),
        changed: Vec::new(),
        any_change: false,
    };
    let rewritten = pass.block(body, Vec::new());
    let any_change = pass.any_change;
    *body = rewritten;
    if any_change {
        // The reads that the new statements stand in for.
        simplify::run(program, effects, function, body);
        remove_dead_code(program, effects, function, body);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Fields,
    Element(Identity),
    Entry(Identity),
}

impl Place {
    /// For a statement that fetches or stores this part.
    fn of(part: ir::Part, function: &Function, stmt: &Stmt) -> Place {
        match part {
            ir::Part::Field(_) => Place::Fields,
            ir::Part::Element => Place::Element(Identity::of(function, stmt.args[1])),
            ir::Part::Entry => Place::Entry(Identity::of(function, stmt.args[1])),
        }
    }
}

/// The place that may be empty in the statement's first operand.
fn place_left_open(function: &Function, stmt: &Stmt) -> Option<Place> {
    let part = stmt.op.stores().or(stmt.op.fetches().filter(|_| matches!(stmt.op, Op::Get(_))));
    Some(Place::of(part?, function, stmt))
}

/// Adds the `chosen` operands of each statement, and all that the values were read from.
fn with_holders<'a, I: Iterator<Item = Var>>(
    body: &'a Block,
    mut found: HashSet<Var>,
    chosen: impl Fn(&'a Stmt) -> I,
) -> HashSet<Var> {
    let mut stmts = Vec::new();
    body.walk(&mut |stmt| stmts.push(stmt));
    for stmt in stmts.into_iter().rev() {
        if stmt.op.fetches().is_some() && found.contains(&stmt.results[0]) {
            found.insert(stmt.args[0]);
        }
        found.extend(chosen(stmt));
    }
    found
}

/// A value that was read from a container.
#[derive(Clone)]
struct Part {
    value: Var,
    container: Var,
    place: Place,
    /// The index or the key.
    selector: Option<Var>,
    field: usize,
    span: Span,
    /// Whether the place may hold another value: this is only a piece of it, or comes from an earlier
    /// version of the container.
    is_stale: bool,
}

/// What has become of a value in the rest of the block.
#[derive(Clone, Default)]
struct Change {
    renamed: Option<Var>,
    opened: Option<Opened>,
}

#[derive(Clone)]
enum Opened {
    /// The struct made anew, and its fields.
    Unpacked(Var, Vec<Var>),
    /// The container with the hole, and a map's slot.
    Taken(Vec<Var>),
}

/// All its facts are about the values' names before the pass.
struct MoveParts<'a> {
    program: &'a Program,
    function: &'a mut Function,
    buffers: Buffers<'a>,
    liveness: Liveness,
    /// The values that something may change in place, or that hold such a value.
    consumed: HashSet<Var>,
    /// Those of them that are likely to be changed.
    renewed: HashSet<Var>,
    stored_in: HashSet<Var>,
    /// The uses of each container that do without one place in it.
    allowed: HashMap<(Var, Place), Vec<Point>>,
    changes: HashMap<Var, Change>,
    /// The earlier states, to go back to after a block.
    changed: Vec<(Var, Change)>,
    any_change: bool,
}

impl MoveParts<'_> {
    fn name(&self, var: Var) -> Var {
        self.changes.get(&var).and_then(|change| change.renamed).unwrap_or(var)
    }

    fn opened(&self, var: Var) -> Option<&Opened> {
        self.changes.get(&var)?.opened.as_ref()
    }

    fn change(&mut self, var: Var) -> &mut Change {
        let change = self.changes.entry(var).or_default();
        self.changed.push((var, change.clone()));
        self.any_change = true;
        change
    }

    fn block(&mut self, block: &Block, mut watched: Vec<Part>) -> Block {
        let outer = self.changed.len();
        let mut out = Vec::new();
        self.move_parts(&mut watched, self.liveness.start(block), block.stmts.first(), &mut out);
        for (index, stmt) in block.stmts.iter().enumerate() {
            let rewritten = self.rewrite(stmt, &watched);
            out.push(rewritten);
            let inherited = self.inherited_parts(stmt, &watched);
            watched.extend(inherited.into_iter().chain(self.part_read(stmt)));
            watched.drain(..watched.len().saturating_sub(WATCHED));
            self.move_parts(
                &mut watched,
                self.liveness.after(stmt),
                block.stmts.get(index + 1),
                &mut out,
            );
        }
        let mut exit = block.exit.clone();
        exit.values_mut().iter_mut().for_each(|var| *var = self.name(*var));
        self.changes.extend(self.changed.drain(outer..).rev());
        Block::new(out, exit)
    }

    fn rewrite(&mut self, stmt: &Stmt, watched: &[Part]) -> Stmt {
        let mut args: Vec<Var> = stmt.args.iter().map(|&var| self.name(var)).collect();
        let opened = stmt.args.first().and_then(|&container| self.opened(container));
        let op = match (&stmt.op, opened) {
            // Reading the field of a struct that is made on the spot simplifies to that field.
            (Op::Get(_) | Op::Set(_), Some(Opened::Unpacked(remade, _))) => {
                args[0] = *remade;
                stmt.op.clone()
            }
            (Op::Word(_), Some(Opened::Taken(holed))) => {
                args.splice(..1, holed.iter().copied());
                let is_array = stmt.op.stores_element();
                Op::Intrinsic(if is_array { Intrinsic::RestoreAt } else { Intrinsic::RestoreEntry })
            }
            (op, _) => {
                let mut indexes = 0..;
                op.map_blocks(&mut |block| {
                    let bound = self.bound_parts(stmt, indexes.next().unwrap_or(0), watched);
                    self.block(block, [watched, &bound].concat())
                })
            }
        };
        Stmt::new(op, args, stmt.results.clone(), stmt.span)
    }

    /// What an arm binds of a watched part is watched too, since that arm may be the only one that stores.
    fn bound_parts(&mut self, stmt: &Stmt, arm: usize, watched: &[Part]) -> Vec<Part> {
        let Op::Match(arms) = &stmt.op else { return Vec::new() };
        let Some(whole) = watched.iter().find(|part| part.value == stmt.args[0]) else {
            return Vec::new();
        };
        let mut bound = arms[arm].pattern.bindings();
        bound.retain(|var| {
            self.consumed.contains(var) && self.buffers.are_in(self.function.ty(*var))
        });
        bound
            .into_iter()
            .take(WATCHED)
            .map(|value| Part { value, is_stale: true, ..whole.clone() })
            .collect()
    }

    /// After a `put` or an `insert` at another place, the new container has the watched parts too.
    fn inherited_parts(&self, stmt: &Stmt, watched: &[Part]) -> Vec<Part> {
        if !matches!(stmt.op.stores(), Some(ir::Part::Element | ir::Part::Entry)) {
            return Vec::new();
        }
        let container = stmt.results[0];
        let is_stored = |part: &&Part| self.allowed.contains_key(&(container, part.place.clone()));
        let parts = watched
            .iter()
            .filter(|part| part.container == stmt.args[0] && self.consumed.contains(&part.value));
        parts
            .filter(is_stored)
            .map(|part| Part { container, is_stale: true, ..part.clone() })
            .collect()
    }

    fn part_read(&mut self, stmt: &Stmt) -> Option<Part> {
        let (&container, &value) = (stmt.args.first()?, stmt.results.first()?);
        let selector = stmt.args.get(1).copied();
        let place = Place::of(stmt.op.fetches()?, self.function, stmt);
        let field = if let Op::Get(field) = stmt.op { field } else { 0 };
        // Taking any value from a map saves hashing its key twice.
        let gains = matches!(place, Place::Entry(_))
            || (self.consumed.contains(&value) && self.buffers.are_in(self.function.ty(value)));
        // A struct may also be made anew from its changed fields, with no `Set`.
        let is_stored = self.stored_in.contains(&container)
            || (place == Place::Fields && self.renewed.contains(&value));
        (gains && is_stored && self.function.var(container).literal.is_none()).then_some(Part {
            value,
            container,
            place,
            selector,
            field,
            span: stmt.span,
            is_stale: false,
        })
    }

    /// Moves out each watched part that can go at this point, before `next`, outermost first.
    fn move_parts(
        &mut self,
        watched: &mut Vec<Part>,
        point: Point,
        next: Option<&Stmt>,
        out: &mut Vec<Stmt>,
    ) {
        // While code only reads, references to other elements may be about, which a hole would turn into clones.
        let only_reads =
            next.is_some_and(|it| it.op.blocks().is_empty() && changed_operands(it).is_empty());
        let (mut index, mut moved) = (0, Vec::new());
        while let Some(part) = watched.get(index) {
            let waits = watched[..index].iter().any(|outer| outer.value == part.container);
            let has_parts = watched[index..].iter().any(|inner| inner.container == part.value);
            let is_wanted = has_parts || self.liveness.is_live(part.value, point);
            let is_direct = out.last().is_some_and(|last| last.results == [part.value]);
            let is_early = only_reads && !is_direct && part.place != Place::Fields;
            if is_wanted && (waits || is_early || !self.can_open(part, point)) {
                index += 1;
                continue;
            }
            let part = watched.remove(index);
            // A dead container gives up its part without help, and its last use may have consumed
            // it. But one that has just been moved out itself has yet to give up anything.
            let is_read = self.liveness.is_live(part.container, point);
            let is_needless = match part.place {
                Place::Fields => !is_read && !moved.contains(&part.container),
                _ => !is_read || self.opened(part.container).is_some(),
            };
            if is_wanted && !is_needless {
                self.move_part(&part, out);
                moved.push(part.value);
            }
        }
    }

    fn can_open(&self, part: &Part, point: Point) -> bool {
        let Some(allowed) = self.allowed.get(&(part.container, part.place.clone())) else {
            return false;
        };
        !self.liveness.outlives_block(part.container, point)
            && self.liveness.uses_in_rest_of_block(part.container, point)
                == self.liveness.count_in_rest_of_block(allowed, point)
    }

    fn move_part(&mut self, part: &Part, out: &mut Vec<Stmt>) {
        let (container, span) = (self.name(part.container), part.span);
        let Some(selector) = part.selector else { return self.unpack(part, out) };
        let mut holed = vec![self.function.add_like(container)];
        let mut op = Op::Intrinsic(Intrinsic::TakeAt);
        let mut taken = self.function.ty(container).args().last().expect("it has parts").clone();
        if let Place::Entry(_) = part.place {
            op = Op::Intrinsic(Intrinsic::TakeEntry);
            taken = Ty::adt(AdtId::OPTION, [taken]);
            holed.push(self.function.add_var(Ty::Int(IntTy::U64), span));
        }
        // Directly after the read, the take can stand in for it.
        let is_direct = out.pop_if(|last| last.results == [part.value] && !part.is_stale).is_some();
        let value = if is_direct { part.value } else { self.function.add_like(part.value) };
        // A stale part may be only a piece of what is taken.
        self.function.vars[value.0 as usize].ty = taken;
        let results = holed.iter().copied().chain([value]).collect();
        out.push(Stmt::new(op, vec![container, self.name(selector)], results, span));
        self.change(part.container).opened = Some(Opened::Taken(holed));
        // What is taken in place of a stale part is only dropped. If it is that part, one owner is left.
        if !part.is_stale {
            self.change(part.value).renamed = Some(value);
        }
    }

    fn unpack(&mut self, part: &Part, out: &mut Vec<Stmt>) {
        let (container, span) = (self.name(part.container), part.span);
        if self.opened(part.container).is_none() {
            let ty = self.function.ty(container).clone();
            let Some(adt) = ty.adt_id() else { return };
            let mut fields = Vec::new();
            let declared = &self.program[adt].variants[0].fields;
            for (field, ty) in declared.iter().zip(self.program.field_types(&ty, 0)) {
                let var = self.function.add_var(ty, span);
                self.function.vars[var.0 as usize].name = Some(field.name.clone());
                fields.push(var);
            }
            let remade = self.function.add_like(container);
            out.push(Stmt::new(Op::Unpack, vec![container], fields.clone(), span));
            out.push(Stmt::new(Op::Make(0), fields.clone(), vec![remade], span));
            self.change(part.container).opened = Some(Opened::Unpacked(remade, fields));
        }
        if let Some(Opened::Unpacked(_, fields)) =
            self.opened(part.container).filter(|_| !part.is_stale)
        {
            let field = fields[part.field];
            self.change(part.value).renamed = Some(field);
        }
    }
}
