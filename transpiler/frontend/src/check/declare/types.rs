//! Structs, unions and enums.

use super::{Declarer, Def, Pending, TypeScope};
use crate::collections::{HashMap, HashSet};
use crate::diagnostic::Diagnostic;
use crate::ir::{Adt, AdtId, AdtKind, Field, ModuleId, Ty, TypeParam, Variant};
use crate::limits;
use crate::syntax::{Header, Item, Name};
use std::rc::Rc;

/// A variant as it is written: its header, its tag, and each field's header and type.
type Written<'a> = (&'a Header, i64, Vec<(Option<&'a Header>, &'a Name)>);

fn written_variants(item: &Item) -> Vec<Written<'_>> {
    match item {
        Item::Struct { header, tuple, fields } => {
            vec![(header, 0, fields.iter().map(Some).zip(&tuple.inputs).collect())]
        }
        Item::Union { variants, .. } => {
            Vec::from_iter((0..).zip(variants).map(|(tag, variant)| {
                (&variant.header, tag, variant.fields.iter().map(|ty| (None, ty)).collect())
            }))
        }
        Item::Enum { variants, .. } => {
            variants.iter().map(|(header, value)| (header, *value, Vec::new())).collect()
        }
        _ => Vec::new(),
    }
}

/// Those of a union have none.
fn field_name(header: Option<&Header>) -> Rc<str> {
    header.map_or("".into(), |it| it.name.text.clone())
}

impl Declarer<'_> {
    pub(super) fn name_type(
        &mut self,
        module: ModuleId,
        header: &Header,
        item: &Item,
        pending: &mut Pending,
    ) {
        if let Some(standard) = self.restated_type(header, item) {
            return self.define(module, header, Def::Type(standard));
        }
        let id = AdtId(self.program.adts.len() as u32);
        let param = |name: &Name| TypeParam { name: name.text.clone(), bounds: Vec::new() };
        let variant = |(Header { name, preface, .. }, tag, _): Written| Variant {
            name: name.text.clone(),
            tag,
            fields: Vec::new(),
            preface: preface.clone(),
        };
        self.program.adts.push(Adt {
            name: header.name.text.clone(),
            module,
            kind: match item {
                Item::Struct { .. } => AdtKind::Struct,
                Item::Union { .. } => AdtKind::Union,
                Item::ExternType { .. } => AdtKind::Extern,
                _ => AdtKind::Enum,
            },
            exported: module == ModuleId::ROOT,
            preface: header.preface.clone(),
            span: header.name.span,
            params: header.name.args.iter().map(param).collect(),
            written_params: header.name.args.len(),
            rust_type: match item {
                Item::ExternType { path, path_span, .. } => {
                    Some((path.clone(), self.texts.origin(*path_span)))
                }
                _ => None,
            },
            variants: written_variants(item).into_iter().map(variant).collect(),
        });
        self.index_variants(id);
        self.define(module, header, Def::Type(id));
        pending.types.push((id, item.clone()));
    }

    pub(super) fn index_variants(&mut self, id: AdtId) {
        let names = self.program[id].variants.iter().map(|variant| variant.name.clone());
        self.defs.variants.insert(id, names.zip(0..).collect());
    }

    /// The standard type that has this name and these members, if there is one.
    fn restated_type(&self, header: &Header, item: &Item) -> Option<AdtId> {
        let all = [AdtId::OPTION, AdtId::RESULT, AdtId::PAIR];
        let id = all.into_iter().find(|id| self.program[*id].name == header.name.text)?;
        let (standard, written) = (&self.program[id], written_variants(item));
        let is_parameter = |ty: &Name, index: u32| match header.name.args.get(index as usize) {
            Some(param) => param.text == ty.text && ty.annotation.is_none(),
            None => standard.params[index as usize].name == ty.text,
        };
        let same_field = |((name, ty), field): (&(Option<&Header>, &Name), &Field)| {
            field_name(*name) == field.name
                && matches!(field.ty, Ty::Param(index) if is_parameter(ty, index))
        };
        let has = |variant: &Variant| {
            written.iter().any(|(header, _, fields)| {
                header.name.text == variant.name
                    && fields.len() == variant.fields.len()
                    && fields.iter().zip(&variant.fields).all(same_field)
            })
        };
        (written.len() == standard.variants.len() && standard.variants.iter().all(has))
            .then_some(id)
    }

    /// A type gets a hidden parameter for each that the types of its fields leave open. So those are
    /// resolved first, and types that contain each other are resolved together.
    pub(super) fn resolve_types(&mut self, types: &[(AdtId, Item)]) {
        let places: HashMap<AdtId, usize> = types.iter().map(|(id, _)| *id).zip(0..).collect();
        let contained = |(id, item): &(AdtId, Item)| {
            let variants = written_variants(item);
            let module = self.program[*id].module;
            let mut types =
                Vec::from_iter(variants.iter().flat_map(|it| &it.2).map(|it| (module, it.1)));
            let (mut found, mut seen) = (Vec::new(), HashSet::default());
            while let Some((module, name)) = types.pop() {
                types.extend(name.args.iter().map(|arg| (module, arg)));
                match self
                    .resolver()
                    .lookup(module, &name.text, name.span)
                    .ok()
                    .flatten()
                    .map(|it| it.def)
                {
                    Some(Def::Type(inner)) => found.extend(places.get(&inner)),
                    Some(Def::Alias(index)) if seen.insert(index) => {
                        types.push((
                            self.defs.aliases[index].module,
                            &self.defs.aliases[index].target,
                        ));
                    }
                    _ => {}
                }
            }
            found
        };
        let edges: Vec<Vec<usize>> = types.iter().map(contained).collect();
        for group in crate::graph::components(&edges) {
            self.resolve_group(&group.iter().map(|place| &types[*place]).collect::<Vec<_>>());
        }
    }

    fn resolve_group(&mut self, group: &[&(AdtId, Item)]) {
        let ids: Vec<AdtId> = group.iter().map(|(id, _)| *id).collect();
        for (id, item) in group {
            self.resolve_fields(*id, item, &ids);
        }
        let hidden_of =
            |id: &AdtId| self.program[*id].params[self.program[*id].written_params..].to_vec();
        let hidden: Vec<Vec<TypeParam>> = ids.iter().map(hidden_of).collect();
        // A member has its own hidden parameters, and then those of the others.
        let order = |member: usize| {
            [member].into_iter().chain((0..ids.len()).filter(move |it| *it != member))
        };
        for member in (0..ids.len()).filter(|_| hidden.iter().any(|own| !own.is_empty())) {
            let adt = &mut self.program[ids[member]];
            let mut next = adt.written_params as u32;
            let mut args = vec![Vec::new(); ids.len()];
            for owner in order(member) {
                for param in &hidden[owner] {
                    args[owner].push(Ty::Param(next));
                    next += 1;
                    if owner != member {
                        let bounds = param.bounds.iter().filter(|it| it.args.is_empty()).cloned();
                        adt.params
                            .push(TypeParam { name: param.name.clone(), bounds: bounds.collect() });
                    }
                }
            }
            let missing = |id: AdtId| {
                let inner = ids.iter().position(|it| *it == id);
                inner.into_iter().flat_map(order).flat_map(|owner| args[owner].clone()).collect()
            };
            for field in adt.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                field.ty = complete(&field.ty, &missing);
            }
        }
        for id in &ids {
            self.refuse_endless(*id, &ids);
        }
    }

    fn resolve_fields(&mut self, id: AdtId, item: &Item, group: &[AdtId]) {
        let mut scope = TypeScope::new(self.program[id].module);
        scope.in_fields = true;
        scope.unfinished = group.to_vec();
        if let Item::Struct { header, tuple, .. } | Item::Union { header, tuple, .. } = item {
            scope.declare_all(self.resolver(), &header.name.args);
            let variants = written_variants(item);
            let is_named = |param: &Name| {
                variants.iter().flat_map(|it| &it.2).any(|(_, ty)| mentions(ty, &param.text))
            };
            let params = header.name.args.iter().enumerate().rev();
            scope.spare =
                params.filter(|(_, param)| !is_named(param)).map(|(index, _)| index).collect();
            scope.declare_bounded(&tuple.inputs);
            for name in tuple.inputs.iter().filter(|name| name.annotation.is_some()) {
                scope.resolve(self.resolver(), name);
            }
        }
        for (index, (_, _, fields)) in written_variants(item).into_iter().enumerate() {
            let fields = fields.into_iter().map(|(header, ty)| Field {
                name: field_name(header),
                ty: scope.resolve(self.resolver(), ty),
                preface: header.map(|it| it.preface.clone()).unwrap_or_default(),
            });
            self.program[id].variants[index].fields = fields.collect();
        }
        let kind = self.program[id].kind;
        if matches!(kind, AdtKind::Struct | AdtKind::Union) {
            self.program[id].params = std::mem::take(&mut scope.params);
        } else if self.program[id].written_params > 0 {
            let what = if kind == AdtKind::Enum { "an enum" } else { "an `extern_type`" };
            self.refuse(Diagnostic::error(
                self.program[id].span,
                format!("{what} has no type parameters"),
            ));
        }
        scope.finish(self);
    }

    /// `Nest<T>` inside `Nest<Array<T>>` would have instances without end.
    fn refuse_endless(&mut self, id: AdtId, group: &[AdtId]) {
        let grows = |ty: &Ty| {
            ty.adt_id().is_some_and(|inner| group.contains(&inner))
                && ty.args().iter().any(|arg| arg.is_generic() && !matches!(arg, Ty::Param(_)))
        };
        let adt = &mut self.program[id];

        let message = if adt.fields().any(|field| field.ty.mentions(&grows)) {
            format!("`{}` contains itself with ever larger type arguments", adt.name)
        } else if adt.params.len() > limits::TYPE_SIZE {
            adt.params.truncate(adt.written_params);
            format!("`{}` leaves more than {} types open", adt.name, limits::TYPE_SIZE)
        } else {
            return;
        };
        for field in adt.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            field.ty = Ty::Error;
        }
        let error = Diagnostic::error(adt.span, message);
        self.refuse(error);
    }
}

/// Appends to each type in `ty` the arguments that it lacks.
fn complete(ty: &Ty, missing: &impl Fn(AdtId) -> Vec<Ty>) -> Ty {
    ty.rewrite(&mut |part| {
        let id = part.adt_id()?;
        Some(Ty::adt(id, part.args().iter().map(|arg| complete(arg, missing)).chain(missing(id))))
    })
}

fn mentions(ty: &Name, name: &str) -> bool {
    *ty.text == *name
        || ty.args.iter().chain(ty.annotation.as_deref()).any(|inner| mentions(inner, name))
}
