//! The methods of an `impl`, each against the signature in its trait.

use super::impls::Written;
use super::{Decl, DeclBody, DeclRole, Declarer, ParamKind, Signature};
use crate::diagnostic::Diagnostic;
use crate::ir::{Bound, Ty, TypeParam};
use crate::syntax::Method;
use std::rc::Rc;

impl Declarer<'_> {
    /// The signature that the trait asks of a method, for a type with these parameters.
    pub fn method_signature(
        &self,
        implemented: &Bound,
        index: usize,
        target: &Ty,
        params: &[TypeParam],
    ) -> Signature {
        let declared = &self.defs.traits[&implemented.id].signatures[index];
        let given = 1 + implemented.args.len();
        let moved = |index: usize| index - given + params.len();
        let own = (given..declared.params.len()).map(|index| Ty::Param(moved(index) as u32));
        let args: Vec<Ty> =
            [target].into_iter().chain(&implemented.args).cloned().chain(own).collect();
        let substitute = |types: &[Ty]| types.iter().map(|ty| ty.substitute(&args)).collect();
        let mut signature = Signature {
            params: params.to_vec(),
            kinds: vec![ParamKind::Named; params.len()],
            inputs: substitute(&declared.inputs),
            outputs: substitute(&declared.outputs),
            places: Vec::new(),
        };
        for (param, kind) in declared.params.iter().zip(&declared.kinds).skip(given) {
            let bounds = param.bounds.iter().map(|bound| bound.substitute(&args)).collect();
            signature.params.push(TypeParam { name: param.name.clone(), bounds });
            signature.kinds.push(match *kind {
                ParamKind::Named => ParamKind::Named,
                ParamKind::Unnamed { first } => ParamKind::Unnamed { first: moved(first) },
                ParamKind::Decided { like } => ParamKind::Decided { like: like.map(moved) },
            });
        }
        signature
    }

    pub(super) fn add_method(
        &mut self,
        implemented: &Bound,
        index: usize,
        written: &Written,
        method: &Method,
    ) {
        let mut signature =
            self.method_signature(implemented, index, &written.target, &written.scope.params);
        let mut scope = written.scope.clone();
        let given = scope.signature(self.resolver(), &method.tuple);
        let mut type_names = scope.finish(self);
        let found = fit(&given, &signature, written.scope.params.len());
        type_names.retain_mut(|(_, ty)| {
            found.as_ref().is_some_and(|found| {
                *ty = ty.substitute(found);
                true
            })
        });
        let all = || {
            given
                .inputs
                .iter()
                .chain(&given.outputs)
                .chain(&signature.inputs)
                .chain(&signature.outputs)
        };
        if found.is_none() && !all().any(|ty| ty.has_error()) {
            let name = &method.header.name;
            let message = format!("`{}` has another signature in its trait", name.text);
            let stacks = (self.effect_text(&signature), self.effect_text(&given));
            let error =
                Diagnostic::error(method.tuple.span, message).with_stacks(stacks.0, stacks.1);
            self.refuse(self.resolver().with_trait_note(error, implemented.id));
        }
        signature.places = given.places;
        let mut body = DeclBody::Code(method.body.clone());
        if found.is_none() {
            // Callers go by the trait. The body was written for something else.
            body = DeclBody::Refused;
            signature.outputs.iter_mut().for_each(|ty| *ty = Ty::Error);
        }
        let owner = (!written.is_default).then(|| self.impl_for(implemented, written));
        let decl = self.defs.add_decl(Decl {
            header: method.header.clone(),
            module: written.module,
            signature: Rc::new(signature),
            type_names,
            body,
            role: owner
                .map_or(DeclRole::Default(implemented.id, index), |it| DeclRole::Method(it, index)),
        });
        match owner {
            Some(owner) => self.defs.impls[owner].methods[index] = Some(decl),
            None => self.trait_decl_mut(implemented.id).defaults[index] = Some(decl),
        }
    }

    fn effect_text(&self, signature: &Signature) -> String {
        let names = |types: &[Ty]| {
            types.iter().map(|ty| self.program.type_name(ty, &signature.params)).collect::<Vec<_>>()
        };
        format!(
            "({})",
            [names(&signature.inputs), vec!["--".into()], names(&signature.outputs)]
                .concat()
                .join(" ")
        )
    }
}

/// What each parameter of a written signature stands for in the one that the trait asks for.
fn fit(given: &Signature, wanted: &Signature, shared: usize) -> Option<Vec<Ty>> {
    let own = |index: usize| (index < shared).then_some(Ty::Param(index as u32));
    let mut found: Vec<Option<Ty>> = (0..given.params.len()).map(own).collect();
    let is_open = |ty: &Ty| matches!(ty, Ty::Param(index) if wanted.is_decided(*index as usize));
    let mut same = |given: &[Ty], wanted: &[Ty]| {
        given.len() == wanted.len()
            && given.iter().zip(wanted).all(|(a, b)| is_open(b) || a.matches(b, &mut found))
    };
    let fits = same(&given.inputs, &wanted.inputs) && same(&given.outputs, &wanted.outputs);
    fits.then(|| found.into_iter().map(|ty| ty.unwrap_or(Ty::Unknown)).collect())
}
