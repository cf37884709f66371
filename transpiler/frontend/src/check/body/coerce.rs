//! Makes a value have the type that its place asks for.

use super::infer::{Fit, Key, Kind, Oracle};
use super::{Body, Halt, Known, Step};
use crate::check::Checker;
use crate::ir::{AdtId, AdtKind, Bound, Intrinsic, Literal, Ty, TypeParam, Var};
use crate::words::{StdTrait, Word};

struct Context<'a>(&'a Checker, &'a [TypeParam]);

impl Oracle for Context<'_> {
    fn is_code(&self, id: AdtId) -> bool {
        self.0.program[id].kind == AdtKind::Code
    }

    fn is_numeric(&self, param: u32) -> bool {
        self.0.solver(self.1).is_numeric(param)
    }
}

impl Body<'_> {
    pub(super) fn could_unify(&self, a: &Ty, b: &Ty) -> bool {
        self.infer.could_unify(a, b, &Context(self.checker, &self.params))
    }

    /// Where integers that only come from literals meet floats, the next pass converts those literals.
    pub(super) fn unify(&mut self, a: &Ty, b: &Ty) -> bool {
        let mut fit = Fit::default();
        if !self.infer.unify(a, b, &Context(self.checker, &self.params), &mut fit) {
            return false;
        }
        self.met_blocks.append(&mut fit.blocks);
        fit.literals.into_iter().all(|(id, other)| {
            let outline = self.infer.outline(&other);
            let cell = self.infer.cell_mut(id);
            let converts = !cell.flows.is_empty();
            // One is enough to show a later use that the literals convert.
            for key in cell
                .flows
                .split_off(cell.flows.len().min(1))
                .into_iter()
                .chain(cell.flows.first().copied())
            {
                self.hints.conversions.insert(key, outline.clone());
            }
            self.learnt |= converts;
            converts
        })
    }

    pub(super) fn is_bare_int(&self, var: Var) -> bool {
        matches!(self.known(var), Known::BareInt { .. })
    }

    /// Whether an integer literal that goes to a place of this type becomes a copy of that type.
    pub(super) fn converts_literals(&self, ty: &Ty) -> bool {
        self.infer.is_float(ty)
            || matches!(self.infer.shallow(ty), Ty::Param(index) if self.solver().is_numeric(index))
    }

    fn converted(&mut self, var: Var, ty: Ty) -> Var {
        self.known[var.0 as usize] = Known::BareInt { converted: true };
        let Some(Literal::Int(value)) = self.literal_of(var).cloned() else { return var };
        let copy = self.int_literal(value, ty);
        self.vars[copy.0 as usize].span = self.info(var).span;
        copy
    }

    /// Names the place of one of the word's operands or results.
    pub(super) fn place(&self, index: usize) -> Key {
        self.here.key.with(usize::MAX - 1).with(index)
    }

    /// A value on its way into a place whose type is not settled. If it is an integer literal, it may
    /// turn out that it has to be a float there.
    pub(super) fn flow(&mut self, var: Var, place: Key) -> Var {
        if let Some(outline) =
            self.hints.conversions.get(&place).filter(|_| self.is_bare_int(var)).cloned()
        {
            let ty = self.fill_in(&outline, place);
            return self.converted(var, ty);
        }
        self.note_flow(var, place);
        var
    }

    fn note_flow(&mut self, var: Var, place: Key) {
        let is_new = self.is_bare_int(var) && !self.hints.conversions.contains_key(&place);
        if let (Ty::Infer(id), true) = (self.ty(var), is_new) {
            self.infer.cell_mut(id).flows.push(place);
        }
    }

    /// The value as one of type `wanted`, or `None` if it isn't one.
    pub(super) fn coerce(&mut self, var: Var, wanted: &Ty, place: Key) -> Step<Option<Var>> {
        let mut var = self.materialise(var)?;
        let wanted = self.infer.resolve(wanted);
        self.found.flags.broken |= !self.dead && wanted.has_error();
        if self.is_bare_int(var) && self.converts_literals(&wanted) {
            return Ok(Some(self.converted(var, wanted)));
        }
        if self.infer.is_int(&wanted) {
            self.note_flow(var, place);
        } else {
            var = self.flow(var, place);
        }
        let found = self.ty(var);
        if (found.has_any() || wanted.has_any()) && !self.could_unify(&found, &wanted) {
            let packed = self.pack(var);
            return Ok(Some(self.cast(packed, wanted)));
        }
        Ok(self.unify(&found, &wanted).then_some(var))
    }

    /// The word's operands as values of these types.
    pub(super) fn coerce_all(&mut self, args: &[Var], wanted: &[Ty]) -> Step<Vec<Var>> {
        let mut coerced = args.to_vec();
        // Literals come last, so that they can adapt to the others.
        let (literals, others): (Vec<usize>, Vec<usize>) =
            (0..args.len()).partition(|it| self.is_bare_int(args[*it]));
        for index in others.into_iter().chain(literals) {
            match self.coerce(args[index], &wanted[index], self.place(index))? {
                Some(var) => coerced[index] = var,
                None => return Err(self.mismatch(wanted, args, index)),
            }
        }
        Ok(coerced)
    }

    /// The index of the value whose type the others have to take. They must be run-time values.
    pub(super) fn leader(&self, vars: &[Var]) -> usize {
        let is_firm = |var: &Var| !self.is_bare_int(*var) && !self.ty(*var).has_error();
        let is_sound = |var: &Var| !self.ty(*var).has_error();
        vars.iter().position(is_firm).or(vars.iter().position(is_sound)).unwrap_or(0)
    }

    /// The type that all these run-time values have to take.
    pub(super) fn common_type(&self, vars: &[Var]) -> Ty {
        let ty = self.ty(vars[self.leader(vars)]);
        let mut types = vars.iter().map(|var| self.ty(*var));
        let is_mixed =
            types.any(|other| (other.has_any() || ty.has_any()) && !self.could_unify(&ty, &other));
        if is_mixed { Ty::Any } else { ty }
    }

    /// Two operands as values of one type.
    pub(super) fn alike(&mut self, args: [Var; 2]) -> Step<[Var; 2]> {
        let args = [self.materialise(args[0])?, self.materialise(args[1])?];
        let ty = self.common_type(&args);
        let mut same = args;
        for index in 0..2 {
            match self.coerce(args[index], &ty, self.place(index))? {
                Some(var) => same[index] = var,
                None => return Err(self.unlike(args)),
            }
        }
        Ok(same)
    }

    /// The two operands of arithmetic or a comparison, where an integer beside a float becomes one.
    pub(super) fn meet(&mut self, mut args: [Var; 2]) -> Step<[Var; 2]> {
        for (this, other) in [(0, 1), (1, 0)] {
            let (ty, other) = (self.ty(args[this]), self.ty(args[other]));
            if self.infer.is_open(&ty)
                && (self.infer.is_number(&other) || self.converts_literals(&other))
            {
                return Err(self.wait_for(&ty, Some(other)));
            }
            if self.infer.is_int(&ty) && self.infer.is_float(&other) {
                args[this] = self.as_float(args[this], other);
            }
        }
        self.alike(args)
    }

    /// An integer as a float of this type.
    pub(super) fn as_float(&mut self, var: Var, ty: Ty) -> Var {
        if self.is_bare_int(var) {
            self.converted(var, ty)
        } else {
            self.emit_word(Word::ToF64, &[var], ty)
        }
    }

    /// Makes sure that one of the operands is an integer of any type.
    pub(super) fn integer_operand(&mut self, var: Var, args: &[Var]) -> Step<Var> {
        let var = self.materialise(var)?;
        let ty = self.ty(var);
        let int = self.fresh_at(
            Kind::Int,
            self.place(usize::MAX).with(args.iter().position(|it| *it == var).unwrap_or(0)),
        );
        if self.infer.is_open(&ty) {
            self.unify(&ty, &int);
        }
        self.infer.mark_computed(&ty);
        let size = Bound::from(StdTrait::Size);
        match ty {
            Ty::Any => Ok(self.dynamic_size(var)),
            Ty::Unknown => Err(Halt::Unreachable),
            Ty::Error => Ok(var),
            _ if self.infer.is_int(&ty) => Ok(var),
            Ty::Param(index) if self.solver().bound_of(index, size.id).is_some() => Ok(var),
            _ => Err(self.unmet(&ty, &size, args, Some(var))),
        }
    }

    /// One of the operands, an integer of any type, as an `i64`.
    pub(super) fn size_operand(&mut self, var: Var, args: &[Var]) -> Step<Var> {
        let var = self.integer_operand(var, args)?;
        Ok(if self.ty(var) == Ty::I64 {
            var
        } else {
            self.emit_intrinsic(Intrinsic::ToSize, &[var], Ty::I64)
        })
    }
}
