//! Types that are not known yet, and unification.

use crate::check::generics::Solver;
use crate::ir::{AdtId, AdtKind, Head, Ty};
use crate::limits;
use crate::source::Span;

/// Names a place in a body the same way in every pass: a hash of the words that lead there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key(u64);

impl Key {
    pub fn with(self, part: usize) -> Key {
        // The finishing steps of SplitMix64, which spread every bit over the whole word.
        let mut bits = (self.0 ^ part as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        Key(bits ^ (bits >> 31))
    }

    pub fn at(self, span: Span) -> Key {
        self.with(span.file.0 as usize).with(span.start as usize)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Anything,
    Int,
    Float,
}

impl Kind {
    pub const ALL: [Kind; 3] = [Kind::Anything, Kind::Int, Kind::Float];
}

/// One unknown type. Those that have been unified share the cell of their root.
#[derive(Clone)]
struct Cell {
    parent: u32,
    size: u32,
    kind: Kind,
    solution: Option<Ty>,
    /// Where a hint for it applies.
    origin: Option<Key>,
    /// An operation gave this integer, or takes only integers, so it can't be a float after all.
    computed: bool,
    /// It stands for the result of a word that could not be checked yet.
    provisional: bool,
    /// What it is if nothing says otherwise, and whether that beats a guess from a literal.
    fallback: Option<(Ty, bool)>,
    /// The places where integer literals flowed into it.
    flows: Vec<Key>,
}

/// How two types fit.
#[derive(Default)]
pub struct Fit {
    /// Integers that only come from literals, each with the other kind of number that it met.
    literals: Vec<(u32, Ty)>,
    blocks: Vec<(AdtId, AdtId)>,
}

fn is_code(solver: Solver, id: AdtId) -> bool {
    solver.program[id].kind == AdtKind::Code
}

#[derive(Default)]
pub struct Infer {
    cells: Vec<Cell>,
    /// The types of blocks that have met.
    met_blocks: Vec<(AdtId, AdtId)>,
}

impl Infer {
    pub fn fresh(&mut self, kind: Kind, origin: Option<Key>) -> Ty {
        let parent = self.cells.len() as u32;
        self.cells.push(Cell {
            parent,
            size: 1,
            kind,
            solution: None,
            origin,
            computed: false,
            provisional: origin.is_none(),
            fallback: None,
            flows: Vec::new(),
        });
        Ty::Infer(parent)
    }

    fn root(&self, mut id: u32) -> u32 {
        while self.cells[id as usize].parent != id {
            id = self.cells[id as usize].parent;
        }
        id
    }

    fn cell(&self, id: u32) -> &Cell {
        &self.cells[self.root(id) as usize]
    }

    fn cell_mut(&mut self, id: u32) -> &mut Cell {
        let root = self.root(id);
        &mut self.cells[root as usize]
    }

    /// The type, with its outermost part known as far as it can be.
    #[inline]
    pub fn shallow(&self, ty: &Ty) -> Ty {
        match self.solved(ty) {
            Ty::Infer(id) => Ty::Infer(self.root(*id)),
            known => known.clone(),
        }
    }

    /// The solution, if the type is an unknown one that has it.
    #[inline]
    fn solved<'t>(&'t self, ty: &'t Ty) -> &'t Ty {
        let Ty::Infer(id) = ty else { return ty };
        self.cell(*id).solution.as_ref().unwrap_or(ty)
    }

    /// The kind of a type that is still unknown.
    pub fn kind(&self, ty: &Ty) -> Option<Kind> {
        let Ty::Infer(id) = self.solved(ty) else { return None };
        Some(self.cell(*id).kind)
    }

    pub fn is_open(&self, ty: &Ty) -> bool {
        self.kind(ty) == Some(Kind::Anything)
    }

    pub fn is_int(&self, ty: &Ty) -> bool {
        self.kind(ty) == Some(Kind::Int) || matches!(self.solved(ty), Ty::Int(_))
    }

    pub fn is_float(&self, ty: &Ty) -> bool {
        self.kind(ty) == Some(Kind::Float) || matches!(self.solved(ty), Ty::Float(_))
    }

    pub fn is_number(&self, ty: &Ty) -> bool {
        self.is_int(ty) || self.is_float(ty)
    }

    /// The type as far as it is known. What lies past the size limit becomes an error.
    #[inline]
    pub fn resolve(&self, ty: &Ty) -> Ty {
        let ty = self.shallow(ty);
        if ty.args().is_empty() {
            ty
        } else {
            self.resolve_within(&ty, &mut { 2 * limits::TYPE_SIZE })
        }
    }

    fn resolve_within(&self, ty: &Ty, room: &mut usize) -> Ty {
        match self.shallow(ty) {
            _ if *room == 0 => Ty::Error,
            Ty::App(head, args) if !args.is_empty() => {
                *room -= 1;
                Ty::App(head, args.iter().map(|arg| self.resolve_within(arg, room)).collect())
            }
            other => other,
        }
    }

    /// The parts of a type that could still be anything.
    pub fn open_parts(&self, ty: &Ty) -> Vec<Ty> {
        let ty = self.resolve(ty);
        if self.is_open(&ty) {
            vec![ty]
        } else {
            ty.args().iter().flat_map(|arg| self.open_parts(arg)).collect()
        }
    }

    /// Makes `i64` of the open parts of a type, unless something else determines them.
    pub fn default_to_integer(&mut self, ty: &Ty) {
        for part in self.open_parts(ty) {
            if let Ty::Infer(id) = part {
                self.cell_mut(id).fallback.get_or_insert((Ty::I64, false));
            }
        }
    }

    pub fn is_too_large(&self, ty: &Ty) -> bool {
        fn fits(infer: &Infer, ty: &Ty, parts: &mut usize, level: usize) -> bool {
            *parts += 1;
            *parts <= limits::TYPE_SIZE
                && level <= limits::NESTING
                && infer.shallow(ty).args().iter().all(|arg| fits(infer, arg, parts, level + 1))
        }
        !fits(self, ty, &mut 0, 0)
    }

    /// The type that an unknown one takes if nothing more is learnt.
    pub fn default_of(&self, id: u32) -> Ty {
        let cell = self.cell(id);
        match cell.kind {
            Kind::Int => Ty::I64,
            Kind::Float => Ty::F64,
            Kind::Anything => cell.fallback.clone().map_or(Ty::Unknown, |(ty, _)| ty),
        }
    }

    /// The type with every unknown part at its default.
    pub fn defaulted(&self, ty: &Ty) -> Ty {
        self.resolve(ty).rewrite(&mut |part| match part {
            Ty::Infer(id) => Some(self.default_of(*id)),
            _ => None,
        })
    }

    /// The type with each unknown part reduced to its kind, so that it outlives the pass.
    pub fn outline(&self, ty: &Ty) -> Ty {
        self.resolve(ty).rewrite(&mut |part| Some(Ty::Infer(self.kind(part)? as u32)))
    }

    /// Notes that the integers in this type can't become floats.
    pub fn mark_computed(&mut self, ty: &Ty) {
        match self.shallow(ty) {
            Ty::Infer(id) => self.cell_mut(id).computed = true,
            known => known.args().iter().for_each(|arg| self.mark_computed(arg)),
        }
    }

    /// Whether unification could succeed with no literal changing its kind. Changes nothing.
    pub fn could_unify(&self, a: &Ty, b: &Ty, solver: Solver) -> bool {
        match (self.shallow(a), self.shallow(b)) {
            (Ty::Error, _) | (_, Ty::Error) => true,
            (Ty::Infer(id), other) | (other, Ty::Infer(id)) => self.accepts(id, &other),
            (Ty::App(Head::Adt(a), _), Ty::App(Head::Adt(b), _)) if is_code(solver, a) => {
                is_code(solver, b)
            }
            (Ty::App(head, args), Ty::App(other, others)) => {
                head == other
                    && args.iter().zip(others.iter()).all(|(a, b)| self.could_unify(a, b, solver))
            }
            (a, b) => a == b,
        }
    }

    fn accepts(&self, id: u32, other: &Ty) -> bool {
        match self.cell(id).kind {
            _ if matches!(other, Ty::Infer(_))
                && (self.is_open(other) || *other == Ty::Infer(id)) =>
            {
                true
            }
            Kind::Int => self.is_int(other),
            Kind::Float => self.is_float(other),
            Kind::Anything => !self.resolve(other).mentions(&|part| *part == Ty::Infer(id)),
        }
    }

    /// Makes two types one, as far as they go. If they fit, it gives the integers from literals that met
    /// another kind of number, each with that.
    pub fn unify(&mut self, a: &Ty, b: &Ty, solver: Solver) -> Option<Vec<(u32, Ty)>> {
        let mut fit = Fit::default();
        self.fit(a, b, solver, &mut fit).then_some(())?;
        self.met_blocks.append(&mut fit.blocks);
        Some(fit.literals)
    }

    pub fn take_met_blocks(&mut self) -> Vec<(AdtId, AdtId)> {
        std::mem::take(&mut self.met_blocks)
    }

    pub fn origin(&self, id: u32) -> Option<Key> {
        self.cell(id).origin
    }

    pub fn is_provisional(&self, id: u32) -> bool {
        self.cell(id).provisional
    }

    pub fn set_fallback(&mut self, id: u32, ty: Ty, is_firm: bool) {
        self.cell_mut(id).fallback = Some((ty, is_firm));
    }

    /// What to try for a type that a whole pass left open, given what a word found likely.
    pub fn best_guess(&self, id: u32, likely: Option<Ty>) -> Ty {
        match (likely, &self.cell(id).fallback) {
            (Some(Ty::Infer(_)), Some((firm, true))) => firm.clone(),
            (likely, _) => likely.unwrap_or_else(|| self.default_of(id)),
        }
    }

    pub fn add_flow(&mut self, id: u32, place: Key) {
        self.cell_mut(id).flows.push(place);
    }

    /// The places where literals flowed into it. One stays, to show a later use that they convert.
    pub fn take_flows(&mut self, id: u32) -> Vec<Key> {
        let flows = &mut self.cell_mut(id).flows;
        let kept = Vec::from_iter(flows.first().copied());
        std::mem::replace(flows, kept)
    }

    /// What is noted in `fit` counts as a success.
    fn fit(&mut self, a: &Ty, b: &Ty, solver: Solver, fit: &mut Fit) -> bool {
        match (self.shallow(a), self.shallow(b)) {
            (Ty::Infer(a), Ty::Infer(b)) if a == b => true,
            (Ty::Infer(a), Ty::Infer(b)) if self.accepts(a, &Ty::Infer(b)) => {
                self.merge(a, b);
                true
            }
            (Ty::Infer(id), other) | (other, Ty::Infer(id)) if self.accepts(id, &other) => {
                self.cell_mut(id).solution = Some(other);
                true
            }
            (Ty::Error, other) | (other, Ty::Error) => {
                other.args().iter().all(|arg| self.fit(arg, &Ty::Error, solver, fit))
            }
            (Ty::Infer(id), other) | (other, Ty::Infer(id)) if self.cell(id).kind == Kind::Int => {
                let converts = self.is_float(&other)
                    || matches!(other, Ty::Param(it) if solver.is_numeric(it));
                fit.literals.push((id, other));
                converts && !self.cell(id).computed
            }
            (Ty::App(Head::Adt(a), _), Ty::App(Head::Adt(b), _))
                if a != b && is_code(solver, a) =>
            {
                fit.blocks.push((a, b));
                is_code(solver, b)
            }
            (Ty::App(head, args), Ty::App(other, others)) => {
                head == other
                    && args.iter().zip(others.iter()).all(|(a, b)| self.fit(a, b, solver, fit))
            }
            (a, b) => a == b,
        }
    }

    fn merge(&mut self, a: u32, b: u32) {
        let (a_cell, b_cell) = (&self.cells[a as usize], &self.cells[b as usize]);
        let (root, child) = if a_cell.size >= b_cell.size { (a, b) } else { (b, a) };
        self.cells[child as usize].parent = root;
        let flows = std::mem::take(&mut self.cells[child as usize].flows);
        let child = self.cells[child as usize].clone();
        let root = &mut self.cells[root as usize];
        root.size += child.size;
        if root.kind == Kind::Anything {
            root.kind = child.kind;
        }
        root.origin = root.origin.or(child.origin);
        root.computed |= child.computed;
        root.provisional |= child.provisional;
        root.fallback = root.fallback.take().or(child.fallback);
        root.flows.extend(flows);
    }
}
