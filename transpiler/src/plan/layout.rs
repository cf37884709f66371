//! How SL's types lie in memory: which are `Copy`, and where a recursive one needs a pointer.

use sl_frontend::graph;
use sl_frontend::ir::{Adt, AdtId, AdtKind, Field, Head, Program, Ty};

pub struct Layout {
    adts: Vec<Shape>,
    /// Whether type parameters must be `'static`: for a generic type with a `Shared` in it, or for generic code
    /// with an erased block.
    pub needs_static: bool,
}

#[derive(Clone, Default)]
struct Shape {
    /// Flags the parameters that the Rust type has. Rust refuses one that no field needs.
    used: Vec<bool>,
    /// Flags the parameters whose values lie in the type's own memory.
    inline: Vec<bool>,
    /// Flags what stands behind a `Shared`: a struct's fields, or the variants of another type.
    shared: Vec<bool>,
    /// Whether it is `Copy` when its arguments are.
    copy: bool,
    /// At least its size in bytes, with nothing for its parameters.
    size: usize,
}

impl Layout {
    pub fn new(program: &Program) -> Layout {
        let shape = |adt: &Adt| {
            let none = vec![false; adt.params.len()];
            Shape { used: none.clone(), inline: none, ..Shape::default() }
        };
        let mut layout =
            Layout { adts: program.adts.iter().map(shape).collect(), needs_static: false };
        layout.find_parameters(program);
        let contents = layout.contents(program, |_| true);
        layout.break_cycles(program, &contents);
        for index in graph::finishing_order(&contents) {
            let mut parts = program.adts[index].fields();
            layout.adts[index].copy = !layout.adts[index].shared.contains(&true)
                && parts.all(|field| layout.is_copy(&field.ty, &|_| true));
            let sizes = program.adts[index].variants.iter().map(|it| {
                it.fields
                    .iter()
                    .fold(8, |sum: usize, field| sum.saturating_add(layout.size(&field.ty)))
            });
            layout.adts[index].size = sizes.max().unwrap_or(0);
        }
        layout.needs_static =
            layout.adts.iter().any(|it| it.used.contains(&true) && it.shared.contains(&true));
        layout
    }

    /// A generous estimate, in bytes.
    pub fn size(&self, ty: &Ty) -> usize {
        let mut size: usize = 0;
        self.each_inline(ty, &mut |part| {
            size = size.saturating_add(match part {
                Ty::App(Head::Adt(id), _) => self.adts[id.0 as usize].size,
                Ty::Str | Ty::Any | Ty::Ident | Ty::App(Head::Array, _) => 32,
                _ => 8,
            });
        });
        size
    }

    pub fn derives_copy(&self, id: AdtId) -> bool {
        self.adts[id.0 as usize].copy
    }

    pub fn uses_parameter(&self, id: AdtId, index: usize) -> bool {
        self.adts[id.0 as usize].used[index]
    }

    /// Whether a struct's field, or the fields of another type's variant, stand behind a `Shared`.
    pub fn is_shared(&self, id: AdtId, part: usize) -> bool {
        self.adts[id.0 as usize].shared[part]
    }

    /// The arguments that a type has in Rust.
    pub fn args<'t>(&self, ty: &'t Ty) -> impl Iterator<Item = &'t Ty> {
        let id = ty.adt_id();
        let is_used = move |index| id.is_none_or(|id| self.uses_parameter(id, index));
        ty.args().iter().enumerate().filter(move |(index, _)| is_used(*index)).map(|(_, arg)| arg)
    }

    /// Whether the Rust type shows this type parameter.
    pub fn shows_parameter(&self, ty: &Ty, index: usize) -> bool {
        *ty == Ty::Param(index as u32) || self.args(ty).any(|arg| self.shows_parameter(arg, index))
    }

    /// `parameter` says it for each type parameter.
    pub fn is_copy(&self, ty: &Ty, parameter: &impl Fn(usize) -> bool) -> bool {
        match ty {
            Ty::Param(index) => parameter(*index as usize),
            Ty::App(Head::Adt(id), _) => {
                self.derives_copy(*id) && self.args(ty).all(|arg| self.is_copy(arg, parameter))
            }
            Ty::Str | Ty::Any | Ty::App(..) => false,
            _ => true,
        }
    }

    /// Visits a type and the arguments whose values lie in its own memory.
    fn each_inline(&self, ty: &Ty, visit: &mut impl FnMut(&Ty)) {
        visit(ty);
        let flags = ty.adt_id().map_or(&[][..], |id| &self.adts[id.0 as usize].inline);
        for (arg, _) in ty.args().iter().zip(flags).filter(|(_, is_inline)| **is_inline) {
            self.each_inline(arg, visit);
        }
    }

    fn find_parameters(&mut self, program: &Program) {
        let generic = || program.adts.iter().enumerate().filter(|(_, adt)| !adt.params.is_empty());
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, adt) in generic() {
                let shows = |param| adt.fields().any(|it| self.shows_parameter(&it.ty, param));
                let used: Vec<bool> = (0..adt.params.len()).map(shows).collect();
                let mut inline = vec![false; used.len()];
                for field in adt.fields() {
                    self.each_inline(&field.ty, &mut |part| {
                        if let Ty::Param(param) = part {
                            inline[*param as usize] = true;
                        }
                    });
                }
                let shape = &mut self.adts[index];
                changed |= (&shape.used, &shape.inline) != (&used, &inline);
                (shape.used, shape.inline) = (used, inline);
            }
        }
    }

    fn held_by(&self, field: &Field) -> Vec<usize> {
        let mut held = Vec::new();
        self.each_inline(&field.ty, &mut |part| held.extend(part.adt_id().map(|id| id.0 as usize)));
        held
    }

    /// For each type that counts, the types in its own memory.
    fn contents(&self, program: &Program, counts: impl Fn(&Adt) -> bool) -> Vec<Vec<usize>> {
        let held = |adt: &Adt| {
            adt.fields().filter(|_| counts(adt)).flat_map(|it| self.held_by(it)).collect()
        };
        program.adts.iter().map(held).collect()
    }

    /// A cycle is cut at its unions, and at its structs only if it has no union.
    fn break_cycles(&mut self, program: &Program, contents: &[Vec<usize>]) {
        let of_all = graph::component_numbers(contents);
        let of_structs =
            graph::component_numbers(&self.contents(program, |it| it.kind == AdtKind::Struct));
        for (index, adt) in program.adts.iter().enumerate() {
            let leads_back = |field: &Field, cycles: &[usize]| {
                self.held_by(field).into_iter().any(|held| cycles[held] == cycles[index])
            };
            self.adts[index].shared = if adt.kind == AdtKind::Struct {
                adt.fields().map(|field| leads_back(field, &of_structs)).collect()
            } else {
                let variants = adt.variants.iter();
                variants
                    .map(|it| it.fields.iter().any(|field| leads_back(field, &of_all)))
                    .collect()
            };
        }
    }
}
