//! Lets a loop carry a struct's fields in place of the struct, if it changes the elements of one of them and
//! never needs the whole. That array is then tested for sharing once, before the loop.

use super::Unit;
use super::values::compute;
use crate::ir::{AdtKind, Block, Exit, Function, Intrinsic, Op, Program, Stmt, Ty, Var};
use crate::source::Span;

/// The most fields in such a struct.
const FIELDS: usize = 12;

pub(super) fn run(unit: &mut Unit) {
    let values = unit.function.vars.len();
    each_loop(unit.program, &mut unit.function, &mut unit.body);
    if unit.function.vars.len() > values {
        // The first round can only cancel what no other `Make` has as its operand.
        (0..2).for_each(|_| unit.tidy_up());
    }
}

fn each_loop(program: &Program, function: &mut Function, body: &mut Block) {
    for mut stmt in std::mem::take(&mut body.stmts) {
        match worth_splitting(program, function, &stmt) {
            Some(ty) => Split { fields: program.field_types(&ty, 0), ty, program, function }
                .stmt(stmt, &mut body.stmts),
            None => {
                stmt.op
                    .blocks_mut()
                    .into_iter()
                    .for_each(|inner| each_loop(program, function, inner));
                body.stmts.push(stmt);
            }
        }
    }
}

fn worth_splitting(program: &Program, function: &Function, stmt: &Stmt) -> Option<Ty> {
    let Op::Loop(inner) = &stmt.op else { return None };
    let is_struct = |ty: &&Ty| {
        ty.is_users()
            && program.adt_kind(ty) == Some(AdtKind::Struct)
            && program.field_types(ty, 0).len() <= FIELDS
    };
    let is_worthwhile = |ty: &&Ty| {
        let has_it = |vars: &[Var]| vars.iter().any(|&var| function.ty(var) == *ty);
        let (mut fields, mut is_changed) = (Vec::new(), false);
        let mut is_needed_whole = inner.body.returns().iter().any(|it| has_it(it.values()));
        inner.body.walk(&mut |stmt| match &stmt.op {
            Op::Get(_) | Op::Unpack if has_it(&stmt.args) => {
                fields.extend(stmt.results.iter().copied())
            }
            Op::Set(_) => is_needed_whole |= has_it(&stmt.args[1..]),
            Op::Loop(_) => {
                let is_field = |var: &Var| fields.contains(var);
                is_changed |= stmt.args.iter().any(is_field)
                    && stmt.results.iter().any(|&it| function.ty(it).element().is_some());
            }
            Op::Stage(stage) => {
                is_needed_whole |= has_it(stage.body.exit.values()) || has_it(&stage.items)
            }
            op => {
                is_changed |= (op.changes_elements() || op.is(Intrinsic::TakeAt))
                    && fields.contains(&stmt.args[0]);
                is_needed_whole |= has_it(&stmt.args)
                    || !op.is_branch() && !matches!(op, Op::Make(_)) && has_it(&stmt.results);
            }
        });
        is_changed && !is_needed_whole
    };
    inner.carried.iter().map(|&var| function.ty(var)).filter(is_struct).find(is_worthwhile).cloned()
}

/// Unpacks each value of the type on its way into a loop or out of a block, and makes it anew on the other
/// side. `simplify` then cancels the two.
struct Split<'a> {
    program: &'a Program,
    function: &'a mut Function,
    ty: Ty,
    fields: Vec<Ty>,
}

impl Split<'_> {
    fn new_fields(&mut self, span: Span) -> Vec<Var> {
        let declared = self.ty.adt_id().into_iter().flat_map(|id| self.program[id].fields());
        let add = |(ty, field): (&Ty, &crate::ir::Field)| {
            let var = self.function.add_var(ty.clone(), span);
            self.function.vars[var.0 as usize].name = Some(field.name.clone());
            var
        };
        self.fields.iter().zip(declared).map(add).collect()
    }

    /// Replaces each of the type by its fields. `out` gets the `Unpack`s, or the `Make`s if they are being defined.
    fn spread(&mut self, vars: &mut Vec<Var>, are_defined: bool, out: &mut Vec<Stmt>) {
        for mut var in std::mem::take(vars) {
            if *self.function.ty(var) != self.ty {
                vars.push(var);
                continue;
            }
            let span = self.function.var(var).span;
            let fields = self.new_fields(span);
            vars.extend(&fields);
            if are_defined {
                out.push(Stmt::new(Op::Make(0), fields, vec![var], span));
                continue;
            }
            if let Some(crate::ir::Literal::Data(_, literals)) =
                self.function.var(var).literal.clone()
            {
                let add = |(it, ty): (&crate::ir::Literal, &Ty)| {
                    self.function.add_literal(it.clone(), ty.clone(), span)
                };
                let parts = Vec::from_iter(literals.iter().zip(&self.fields).map(add));
                var = compute(self.function, out, Op::Make(0), &parts, self.ty.clone(), span);
            }
            out.push(Stmt::new(Op::Unpack, vec![var], fields, span));
        }
    }

    fn stmt(&mut self, mut stmt: Stmt, out: &mut Vec<Stmt>) {
        let mut after = Vec::new();
        if let Op::Loop(inner) = &mut stmt.op {
            self.spread(&mut stmt.args, false, out);
            let mut made = Vec::new();
            self.spread(&mut inner.carried, true, &mut made);
            inner.body.stmts.splice(..0, made);
        }
        if stmt.op.is_branch() || matches!(stmt.op, Op::Loop(_)) {
            self.spread(&mut stmt.results, true, &mut after);
        }
        for block in stmt.op.blocks_mut() {
            std::mem::take(&mut block.stmts)
                .into_iter()
                .for_each(|it| self.stmt(it, &mut block.stmts));
            if let Exit::Yield(values) | Exit::Break(values) | Exit::Continue(values) =
                &mut block.exit
            {
                self.spread(values, false, &mut block.stmts);
            }
        }
        out.extend([stmt].into_iter().chain(after));
    }
}
