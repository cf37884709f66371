//! Traits and their parents.

use super::standard::effect_tuple;
use super::{DeclId, Declarer, Def, Pending, Signature};
use crate::collections::HashMap;
use crate::diagnostic::Diagnostic;
use crate::ir::{ModuleId, Trait, TraitId, TraitMethod, Ty};
use crate::syntax::{Header, Name, Tuple};
use crate::words::{StdTrait, Word};
use std::rc::Rc;

/// What the checker knows about a trait besides its IR.
#[derive(Clone, Default)]
pub struct TraitDecl {
    /// Their parameters are `Self`, the trait's, and then the method's own.
    pub signatures: Vec<Rc<Signature>>,
    pub defaults: Vec<Option<DeclId>>,
    /// Whether `::Trait { … } ::Trait impl` is written, with or without methods.
    pub has_default_impl: bool,
    /// Indexes of its `impl`s, by the outermost part of their targets.
    impls: HashMap<Ty, Vec<usize>>,
}

fn outermost(ty: &Ty) -> Ty {
    match ty {
        Ty::App(head, _) => Ty::App(*head, Rc::new([])),
        _ => ty.clone(),
    }
}

impl TraitDecl {
    pub(super) fn add_impl(&mut self, target: &Ty, index: usize) {
        self.impls.entry(outermost(target)).or_default().push(index);
    }

    /// The indexes of the `impl`s that could be for a type that is no parameter, the first written first.
    pub fn impls_near(&self, ty: &Ty) -> &[usize] {
        self.impls.get(&outermost(ty)).map_or(&[], Vec::as_slice)
    }

    pub fn has_impls(&self) -> bool {
        !self.impls.is_empty()
    }

    /// The indexes of all its `impl`s, in no order.
    pub fn impls(&self) -> impl Iterator<Item = usize> + '_ {
        self.impls.values().flatten().copied()
    }

    pub(super) fn add_method(&mut self, signature: Signature) {
        self.signatures.push(Rc::new(signature));
        self.defaults.push(None);
    }
}

/// Each `inher` that waits for its trait: its name and the parents.
pub(super) type Parents = HashMap<Rc<str>, (Name, Vec<Name>)>;

pub(super) struct PendingTrait {
    id: TraitId,
    inher: Option<(Name, Vec<Name>)>,
    tuples: Vec<Rc<Tuple>>,
}

/// Whether a written tuple says what the word table says, which names some types more exactly.
fn same_effect(written: &Tuple, word: Word) -> bool {
    let same = |written: &[Name], standard: &[Name]| {
        written.len() == standard.len()
            && written.iter().zip(standard).all(|(written, standard)| match &*standard.text {
                "i64" | "Size" => matches!(&*written.text, "i64" | "Size"),
                text => text.len() == 1 || !standard.args.is_empty() || *written.text == *text,
            })
    };
    let standard = effect_tuple(word);
    same(&written.inputs, &standard.inputs) && same(&written.outputs, &standard.outputs)
}

fn restated(name: &str, methods: &[(Header, Rc<Tuple>)], parents: &[Name]) -> Option<StdTrait> {
    let standard = *StdTrait::ALL.iter().find(|it| it.name() == name && !it.is_hidden())?;
    let is_method = |(header, tuple): &(Header, Rc<Tuple>)| {
        let word = Word::named(&header.name.text);
        word.is_some_and(|word| word.owner() == Some(standard) && same_effect(tuple, word))
    };
    let is_parent = |name: &Name| standard.parents().iter().any(|it| *it.name() == *name.text);
    (methods.iter().all(is_method) && parents.iter().all(is_parent)).then_some(standard)
}

impl Declarer<'_> {
    pub(super) fn trait_decl_mut(&mut self, id: TraitId) -> &mut TraitDecl {
        self.defs.traits.entry(id).or_default()
    }

    pub(super) fn note_parents(
        &mut self,
        module: ModuleId,
        name: &Name,
        names: &[Name],
        parents: &mut Parents,
    ) {
        if let Some(earlier) = self.defs.scopes[&module].defs.get(&name.text) {
            let message = format!("the `inher` of `{}` must come before its trait", name.text);
            let error = Diagnostic::error(name.span, message);
            return self.refuse(error.with_note_at(earlier.span, "the trait is defined here"));
        }
        let known = parents.entry(name.text.clone()).or_insert((name.clone(), Vec::new()));
        known.1.extend_from_slice(names);
    }

    pub(super) fn refuse_unused_parents(&mut self, module: ModuleId, parents: Parents) {
        for (name, _) in parents.into_values() {
            if !self.defs.scopes[&module].defs.contains_key(&name.text) {
                let message = format!("no trait `{}` follows this `inher`", name.text);
                let hint = format!("add `{{ }} ::{} trait` after it", name.text);
                self.refuse(Diagnostic::error(name.span, message).with_hint(hint));
                self.scope_mut(module)
                    .defs
                    .insert(name.text, super::names::Entry::broken(name.span));
            }
        }
    }

    pub(super) fn name_trait(
        &mut self,
        module: ModuleId,
        header: &Header,
        methods: &[(Header, Rc<Tuple>)],
        parents: &mut Parents,
        pending: &mut Pending,
    ) {
        let inher = parents.remove(&header.name.text);
        let parent_names = inher.as_ref().map_or(&[][..], |(_, names)| names);
        if let Some(standard) = restated(&header.name.text, methods, parent_names) {
            return self.define(module, header, Def::Trait(standard.into()));
        }
        let id = TraitId(self.program.traits.len() as u32);
        let method = |(header, _): &(Header, Rc<Tuple>)| TraitMethod {
            name: header.name.text.clone(),
            preface: header.preface.clone(),
            span: header.name.span,
            inputs: Vec::new(),
            outputs: Vec::new(),
            provided: None,
        };
        self.program.traits.push(Trait {
            name: header.name.text.clone(),
            module,
            exported: module == ModuleId::ROOT,
            preface: header.preface.clone(),
            span: header.name.span,
            params: header.name.args.iter().map(|param| param.text.clone()).collect(),
            parents: Vec::new(),
            methods: methods.iter().map(method).collect(),
            automatic: methods.is_empty() && !parent_names.is_empty(),
            native: !self.is_late,
        });
        self.defs.traits.insert(id, TraitDecl::default());
        for (index, (method, _)) in methods.iter().enumerate() {
            let owners = self.defs.methods.entry(method.name.text.clone()).or_default();
            owners.push((id, index));
            let standard =
                Word::named(&method.name.text).filter(|it| !it.is_addition()).map(Word::owner);
            if owners.len() > 1 || standard.is_some() {
                let all = owners.iter().map(|(id, _)| *id);
                self.defs.contested.extend(all.chain(standard.flatten().map(TraitId::from)));
            }
            let deprecated = method.deprecated.as_ref().or(header.deprecated.as_ref());
            self.defs.deprecated_methods.extend(deprecated.map(|text| ((id, index), text.clone())));
        }
        self.define(module, header, Def::Trait(id));
        let tuples = methods.iter().map(|(_, tuple)| tuple.clone()).collect();
        pending.traits.push(PendingTrait { id, inher, tuples });
    }

    pub(super) fn resolve_traits(&mut self, traits: &[PendingTrait]) {
        for pending in traits {
            if let Some((name, parents)) = &pending.inher {
                self.resolve_parents(pending.id, name, parents);
            }
            for (index, tuple) in pending.tuples.iter().enumerate() {
                let mut scope = self.resolver().trait_scope(pending.id);
                let plain = scope.params.clone();
                let signature = scope.signature(self.resolver(), tuple);
                scope.finish(self);
                let owner = &mut self.program[pending.id];
                owner.native &= signature.params == plain;
                owner.methods[index].inputs.clone_from(&signature.inputs);
                owner.methods[index].outputs.clone_from(&signature.outputs);
                self.trait_decl_mut(pending.id).add_method(signature);
            }
        }
        for pending in traits {
            let native =
                self.solver(&[]).ancestors(pending.id).iter().all(|id| self.program[*id].native);
            self.program[pending.id].native = native;
        }
    }

    fn resolve_parents(&mut self, id: TraitId, inher: &Name, parents: &[Name]) {
        let mut scope = self.resolver().trait_scope(id);
        let own_params = scope.params.len();
        // The `inher` may call the parameters by other names than the trait does.
        for (name, index) in inher.args.iter().zip(1..own_params as u32) {
            scope.named.insert(0, (name.text.clone(), Ty::Param(index)));
        }
        for name in parents {
            let Some(parent) = scope.bound(self.resolver(), name) else { continue };
            let (child, text) = (&inher.text, &name.text);
            if self.solver(&[]).ancestors(parent.id).contains(&id) {
                self.refuse(Diagnostic::error(
                    name.span,
                    format!("`{child}` inherits from itself"),
                ));
            } else if parent.args.iter().any(|arg| {
                arg.mentions(&|ty| matches!(ty, Ty::Param(index) if *index as usize >= own_params))
            }) {
                let message = format!("`{child}` must give a type for each parameter of `{text}`");
                let hint =
                    format!("write `::{text}<i64>`, or `::{text}<T>` for a trait `{child}<T>`");
                self.refuse(Diagnostic::error(name.span, message).with_hint(hint));
            } else if parent.id != StdTrait::Stackable.into()
                && !self.program[id].parents.contains(&parent)
            {
                self.program[id].parents.push(parent);
            }
        }
        scope.finish(self);
    }
}
