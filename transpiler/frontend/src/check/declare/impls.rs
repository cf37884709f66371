//! `impl`s: joins those for one trait and type, and checks them against the trait.

use super::{DeclId, Declarer, Def, ParamKind, TypeScope};
use crate::check::spelling::did_you_mean;
use crate::check::wording::listed;
use crate::diagnostic::Diagnostic;
use crate::ir::{Bound, ImplId, ModuleId, TraitId, Ty, TypeParam};
use crate::source::Span;
use crate::syntax::{Item, Method, Name};
use crate::words::StdTrait;

/// All that is written for one trait and one type.
#[derive(Clone)]
pub struct ImplDecl {
    pub module: ModuleId,
    pub span: Span,
    pub params: Vec<TypeParam>,
    pub target: Ty,
    pub implemented: Bound,
    /// By the trait's order.
    pub methods: Vec<Option<DeclId>>,
    /// Its Rust `impl`, if it has one.
    pub native: Option<ImplId>,
}

/// One `impl` as it is written.
pub(super) struct Written<'a> {
    pub module: ModuleId,
    trait_name: &'a Name,
    /// Has the parameters of the target, and `Self`.
    pub scope: TypeScope,
    pub target: Ty,
    pub is_default: bool,
}

impl Declarer<'_> {
    pub(super) fn resolve_impls(&mut self, impls: &[(ModuleId, Item)]) {
        let first = self.defs.impls.len();
        for (module, item) in impls {
            if let Item::Impl { trait_name, target, methods } = item {
                self.resolve_impl(*module, trait_name, target, methods);
            }
        }
        for index in first..self.defs.impls.len() {
            self.refuse_incomplete(index);
        }
    }

    fn resolve_impl(
        &mut self,
        module: ModuleId,
        trait_name: &Name,
        target: &Name,
        methods: &[Method],
    ) {
        let mut scope = TypeScope::new(module);
        let id = scope.find_trait(self.resolver(), trait_name);
        if let (None, Ok(Some(Def::Trait(meant)))) = (
            id,
            self.resolver().lookup(module, &target.text, target.span).map(|it| it.map(|it| it.def)),
        ) {
            let hint = format!(
                "the trait comes first: `::{} {{ … }} ::{} impl`",
                target.text, trait_name.text
            );
            scope.diagnostics.iter_mut().for_each(|error| error.hints = vec![hint.clone()]);
            self.defs.broken_traits.insert(meant);
        }
        let written = id.and_then(|id| self.read_target(id, module, trait_name, target));
        scope.finish(self);
        let (Some(id), Some(written)) = (id, written) else {
            return self.defs.broken_traits.extend(id);
        };
        let Some(own) = self.trait_arguments(id, &written, methods) else {
            self.defs.broken_traits.insert(id);
            return;
        };
        let family = self.solver(&[]).implied_bounds(&written.target, vec![own]);
        if written.is_default {
            self.trait_decl_mut(id).has_default_impl = true;
        } else {
            self.impl_for(&family[0], &written);
        }
        for method in methods {
            let name = &method.header.name;
            let position = |bound: &Bound| self.method_index(bound.id, &name.text);
            match family.iter().find_map(|bound| Some((bound, position(bound)?))) {
                Some((bound, index)) => self.add_method(bound, index, &written, method),
                None => {
                    let known = family.iter().flat_map(|bound| &self.program[bound.id].methods);
                    let hint = did_you_mean(&name.text, known.map(|method| &*method.name));
                    let message = format!("`{}` has no method `{}`", trait_name.text, name.text);
                    let error = Diagnostic::error(name.span, message).with_hints(hint);
                    self.refuse(self.resolver().with_trait_note(error, id));
                    self.defs.broken_traits.insert(id);
                }
            }
        }
    }

    fn method_index(&self, id: TraitId, name: &str) -> Option<usize> {
        self.program[id].methods.iter().position(|method| *method.name == *name)
    }

    fn read_target<'a>(
        &mut self,
        id: TraitId,
        module: ModuleId,
        trait_name: &'a Name,
        target: &Name,
    ) -> Option<Written<'a>> {
        let (own, name) = (&self.program[id], &trait_name.text);
        let (defined, here) = (self.texts.origin(own.span), self.texts.origin(trait_name.span));
        if id.standard().is_none() && defined.file == here.file && defined.start > here.start {
            let message = format!("this `impl` must come after the trait `{name}`");
            self.refuse(
                self.resolver().with_trait_note(Diagnostic::error(trait_name.span, message), id),
            );
        }
        use StdTrait::{Identifier, Implementable, Size, Stackable};
        if matches!(id.standard(), Some(Stackable | Implementable | Size | Identifier)) {
            let message = format!("`{name}` can't be implemented by hand");
            self.refuse(Diagnostic::error(trait_name.span, message));
            return None;
        }
        let named = self.resolver().lookup(module, &target.text, target.span).ok().flatten();
        if named.is_some_and(|entry| entry.def == Def::Trait(id)) && &**name != "String" {
            let mut scope = self.resolver().trait_scope(id).moved_to(module);
            for (name, index) in trait_name.args.iter().zip(1..scope.params.len() as u32) {
                scope.named.insert(0, (name.text.clone(), Ty::Param(index)));
            }
            return Some(Written {
                module,
                trait_name,
                scope,
                target: Ty::Param(0),
                is_default: true,
            });
        }
        let mut scope = TypeScope::new(module);
        let ty = scope.resolve(self.resolver(), target);
        self.defs.diagnostics.append(&mut scope.diagnostics);
        if matches!(ty, Ty::Param(_)) {
            let message = format!("an `impl` is for a type, and `{}` is none", target.text);
            let hint = format!("`::{name} {{ … }} ::{name} impl` gives methods to every type");
            self.refuse(Diagnostic::error(target.span, message).with_hint(hint));
            return None;
        }
        // `::Point` names its parameters as the definition of `Point` does.
        for index in 0..scope.params.len() {
            scope.kinds[index] = ParamKind::Named;
            let name = scope.params[index].name.clone();
            if target.args.is_empty() && super::type_scope::looks_like_parameter(&name) {
                scope.named.push((name, Ty::Param(index as u32)));
            }
        }
        scope.named.insert(0, ("Self".into(), ty.clone()));
        let is_known = !ty.has_error();
        is_known.then_some(Written { module, trait_name, scope, target: ty, is_default: false })
    }

    /// The trait's arguments: as they are written, or else as the methods' signatures show them.
    fn trait_arguments(
        &mut self,
        id: TraitId,
        written: &Written,
        methods: &[Method],
    ) -> Option<Bound> {
        let count = self.program[id].params.len();
        if written.is_default {
            return Some(Bound { id, args: (1..=count as u32).map(Ty::Param).collect() });
        }
        let own_params = written.scope.params.len() as u32;
        let is_own = |ty: &Ty| !ty.mentions(&|it| matches!(it, Ty::Param(i) if *i >= own_params));
        let mut scope = written.scope.clone();
        let stated = scope.bound(self.resolver(), written.trait_name)?.args;
        let is_sound = !scope.diagnostics.iter().any(Diagnostic::is_error);
        self.defs.diagnostics.append(&mut scope.diagnostics);
        let mut args: Vec<Option<Ty>> =
            stated.into_iter().map(|ty| Some(ty).filter(is_own)).collect();
        let earlier = self.find_impl_decl(id, &written.target);
        for (arg, known) in args
            .iter_mut()
            .zip(earlier.iter().flat_map(|it| &self.defs.impls[*it].implemented.args))
        {
            arg.get_or_insert_with(|| known.clone());
        }
        for method in methods {
            let Some(index) = self.method_index(id, &method.header.name.text) else { continue };
            let declared = &self.defs.traits[&id].signatures[index];
            let given = written.scope.clone().signature(self.resolver(), &method.tuple);
            let mut found = vec![None; declared.params.len()];
            let pairs = declared.inputs.iter().zip(&given.inputs);
            for (declared, given) in pairs.chain(declared.outputs.iter().zip(&given.outputs)) {
                declared.matches(given, &mut found);
            }
            for (arg, found) in args.iter_mut().zip(&found[1..]) {
                *arg = arg.take().or(found.clone().filter(is_own));
            }
        }
        let args: Option<Vec<Ty>> = args.into_iter().collect();
        if args.is_none() && is_sound {
            let name = &written.trait_name.text;
            let message = format!("this `impl` must give a type for each parameter of `{name}`");
            let hint = format!("write `::{name}<i64>`, or use a parameter of the type");
            self.refuse(Diagnostic::error(written.trait_name.span, message).with_hint(hint));
        }
        Some(Bound { id, args: args.filter(|_| is_sound)? })
    }

    fn find_impl_decl(&self, id: TraitId, target: &Ty) -> Option<usize> {
        self.defs.traits[&id]
            .impls_near(target)
            .iter()
            .copied()
            .find(|it| self.defs.impls[*it].target == *target)
    }

    pub(super) fn impl_for(&mut self, implemented: &Bound, written: &Written) -> usize {
        let span = written.trait_name.span;
        let Some(index) = self.find_impl_decl(implemented.id, &written.target) else {
            let index = self.defs.impls.len();
            self.trait_decl_mut(implemented.id).add_impl(&written.target, index);
            self.defs.impls.push(ImplDecl {
                module: written.module,
                span,
                params: written.scope.params.clone(),
                target: written.target.clone(),
                implemented: implemented.clone(),
                methods: vec![None; self.program[implemented.id].methods.len()],
                native: None,
            });
            return index;
        };
        let known = &mut self.defs.impls[index];
        // Only an `impl` that an `eval` or a REPL entry adds to can be Rust's by now.
        known.native = None;
        let same_bounds =
            known.params.iter().zip(&written.scope.params).all(|(a, b)| a.bounds == b.bounds);
        if known.implemented != *implemented || !same_bounds {
            let name = &self.program[implemented.id].name;
            let message = format!(
                "the `impl`s of `{name}` for one type must have the same type arguments and bounds"
            );
            let error =
                Diagnostic::error(span, message).with_note_at(known.span, "the other is here");
            self.refuse(error);
        }
        index
    }

    fn refuse_incomplete(&mut self, index: usize) {
        let ImplDecl { span, params, target, implemented, .. } = self.defs.impls[index].clone();
        if self
            .solver(&[])
            .ancestors(implemented.id)
            .iter()
            .any(|id| self.defs.broken_traits.contains(id))
        {
            return;
        }
        let own = &self.program[implemented.id];
        let (name, type_name) = (&own.name, self.program.type_name(&target, &params));
        let lacks = |method: &usize| {
            self.solver(&params).find_method(implemented.id, *method, &target).is_none()
        };
        let missing: Vec<_> =
            (0..own.methods.len()).filter(lacks).map(|it| &own.methods[it].name).collect();
        let unmet = own
            .parents
            .iter()
            .map(|it| it.substitute(&[std::slice::from_ref(&target), &implemented.args].concat()));
        let unmet: Vec<_> =
            unmet.filter(|parent| !self.solver(&params).meets(&target, parent)).collect();
        let message = if !missing.is_empty() {
            format!("the `impl` of `{name}` for `{type_name}` lacks {}", listed(missing))
        } else if !unmet.is_empty() {
            let parents =
                listed(unmet.iter().map(|parent| self.solver(&params).bound_name(parent)));
            format!("`{type_name}` must implement {parents} to implement `{name}`")
        } else {
            return;
        };
        self.refuse(
            self.resolver().with_trait_note(Diagnostic::error(span, message), implemented.id),
        );
        self.defs.broken_traits.insert(implemented.id);
    }
}
