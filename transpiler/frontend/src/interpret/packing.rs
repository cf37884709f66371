//! Into `Any` and out of it.

use super::value::{Packed, Value};
use super::{Interpreter, Run, Trap};
use crate::ir::{AdtKind, Head, Program, Ty};

impl Interpreter<'_> {
    /// Each `Any` inside the type gives way to the one type that its values have.
    pub(crate) fn pack(&self, value: Value, ty: &Ty) -> Run<Packed> {
        let (template, holes) = holes_for_any(ty);
        let mut found = vec![Ty::Unknown; holes];
        let program = &*self.program();
        let value = map_holes(program, value, &template, &mut |hole, part| {
            let Packed { ty, value } = part.into_packed();
            found[hole] = join(program, &found[hole], &ty).ok_or_else(|| {
                let [first, second] = [&found[hole], &ty].map(|ty| program.type_name(ty, &[]));
                let cause = format!(
                    "values of one type are needed here, but found `{first}` and `{second}`"
                );
                Trap::here(&cause)
            })?;
            Ok(value)
        })?;
        Ok(Packed { ty: template.substitute(&found), value })
    }

    /// The parts that the wanted type has as `Any` are packed.
    pub(crate) fn cast(&self, packed: Packed, wanted: &Ty) -> Run<Value> {
        if packed.ty == *wanted {
            return Ok(packed.value);
        }
        let (template, holes) = holes_for_any(wanted);
        let mut found = vec![Ty::Unknown; holes];
        let program = &*self.program();
        if !fits(program, &packed.ty, &template, &mut found) {
            let [wanted, found] = [wanted, &packed.ty].map(|ty| program.type_name(ty, &[]));
            let cause = if wanted == found {
                format!("wanted `{wanted}`, but found a value of another type with that name")
            } else {
                format!("wanted `{wanted}`, but found `{found}`")
            };
            return Err(Trap::here(&cause));
        }
        map_holes(program, packed.value, &template, &mut |hole, value| {
            Ok(Packed { ty: found[hole].clone(), value }.into())
        })
    }
}

/// The type with a parameter for each `Any`, and their number. What a pointer holds is shared, and
/// so stays as it is.
fn holes_for_any(ty: &Ty) -> (Ty, usize) {
    let mut holes = 0;
    let template = ty.rewrite(&mut |part| match part {
        Ty::Any => {
            holes += 1;
            Some(Ty::Param(holes - 1))
        }
        Ty::App(Head::Ptr | Head::Block(_), _) => Some(part.clone()),
        _ => None,
    });
    (template, holes as usize)
}

/// Replaces each part of a value that stands at a parameter of the template.
fn map_holes(
    program: &Program,
    mut value: Value,
    template: &Ty,
    replace: &mut impl FnMut(usize, Value) -> Run<Value>,
) -> Run<Value> {
    let mut map = |part: &Value, ty| map_holes(program, part.clone(), ty, replace);
    match template {
        _ if !template.is_generic() => Ok(value),
        Ty::Param(hole) => replace(*hole as usize, value),
        Ty::App(Head::Array, args) => value.array().iter().map(|it| map(it, &args[0])).collect(),
        Ty::App(Head::Map | Head::Set, _) => {
            let args = template.entry_types().expect("it is a map or a set");
            let entry = |(key, value)| Ok((map(key, args[0])?, map(value, args[1])?));
            value.map().iter().map(entry).collect::<Run<Vec<_>>>().map(Value::map_of)
        }
        Ty::App(Head::Adt(id), _) => {
            let variant = program[*id].variants.iter().position(|it| it.tag == value.tag());
            let types = program.field_types(template, variant.unwrap_or(0));
            for (field, ty) in value.fields_mut().iter_mut().zip(&types) {
                *field = map(field, ty)?;
            }
            Ok(value)
        }
        _ => Err(Trap::here("a pointer can't change the type of what it holds")),
    }
}

/// The type that values of both have, where `Unknown` fits anything.
fn join(program: &Program, first: &Ty, second: &Ty) -> Option<Ty> {
    match (first, second) {
        (Ty::Unknown, other) | (other, Ty::Unknown) => Some(other.clone()),
        (Ty::App(head, args), Ty::App(other_head, others)) if head == other_head => {
            let pairs = args.iter().zip(others.iter());
            Some(Ty::App(*head, pairs.map(|(a, b)| join(program, a, b)).collect::<Option<_>>()?))
        }
        _ if first == second || has_blocks_of(program, first, second) => Some(first.clone()),
        _ => has_blocks_of(program, second, first).then(|| second.clone()),
    }
}

fn fits(program: &Program, actual: &Ty, template: &Ty, found: &mut [Ty]) -> bool {
    match (actual, template) {
        (Ty::Unknown, _) => true,
        (_, Ty::Param(hole)) => {
            found[*hole as usize] = actual.clone();
            true
        }
        (Ty::App(head, args), Ty::App(wanted_head, wanted)) if head == wanted_head => {
            args.iter().zip(wanted.iter()).all(|(arg, wanted)| fits(program, arg, wanted, found))
        }
        _ => actual == template || has_blocks_of(program, template, actual),
    }
}

/// Whether both are types of blocks, and `wide` has all the blocks of `narrow`.
fn has_blocks_of(program: &Program, wide: &Ty, narrow: &Ty) -> bool {
    let blocks = |ty: &Ty| {
        let adt = ty.adt_id().map(|id| &program[id]).filter(|adt| adt.kind == AdtKind::Code);
        adt.map(|adt| &adt.variants)
    };
    blocks(wide).zip(blocks(narrow)).is_some_and(|(wide, narrow)| {
        narrow.iter().all(|block| wide.iter().any(|other| other.tag == block.tag))
    })
}
