//! The standard types and traits, and the signatures of the built-in words.

use super::names::{Def, Entry};
use super::{Declarer, Resolver, Signature, TraitDecl, TypeScope};
use crate::ir::{
    Adt, AdtId, AdtKind, Bound, Field, ModuleId, Trait, TraitId, TraitMethod, Ty, TypeParam,
    Variant,
};
use crate::source::{FileId, Span};
use crate::syntax::{self, Tuple};
use crate::words::{StdTrait, Word};
use std::rc::Rc;

/// A variant's name, and its fields' names, each with the parameter that is its type.
type StandardVariant = (&'static str, &'static [(&'static str, u32)]);

/// In the order of [`AdtId::OPTION`], [`AdtId::RESULT`] and [`AdtId::PAIR`].
const TYPES: [(&str, &[&str], &[StandardVariant]); 3] = [
    ("Option", &["T"], &[("Some", &[("", 0)]), ("None", &[])]),
    ("Result", &["T", "E"], &[("Ok", &[("", 0)]), ("Err", &[("", 1)])]),
    ("Pair", &["T", "U"], &[("Pair", &[("first", 0), ("second", 1)])]),
];

pub(super) fn effect_tuple(word: Word) -> Tuple {
    syntax::parse_tuple(word.entry().effect).expect("the word table's effects are type tuples")
}

impl Declarer<'_> {
    pub(super) fn declare_standard(&mut self) {
        self.add_module(vec!["std".into()], Default::default(), FileId::default());
        for (name, params, variants) in TYPES {
            self.declare_standard_type(name, params, variants);
        }
        for &standard in StdTrait::ALL {
            self.declare_standard_trait(standard);
        }
        for &standard in StdTrait::ALL {
            for word in standard.methods() {
                self.declare_standard_method(standard, word);
            }
        }
    }

    fn define_standard(&mut self, name: &str, def: Def) {
        let entry = Entry { def, span: Span::default(), deprecated: None };
        self.scope_mut(ModuleId::STANDARD).defs.insert(name.into(), entry);
    }

    fn declare_standard_type(&mut self, name: &str, params: &[&str], variants: &[StandardVariant]) {
        let field = |&(name, param): &(&str, u32)| Field {
            name: name.into(),
            ty: Ty::Param(param),
            preface: Default::default(),
        };
        let variant = |(tag, (name, fields)): (i64, &StandardVariant)| Variant {
            name: (*name).into(),
            tag,
            fields: fields.iter().map(field).collect(),
            preface: Default::default(),
        };
        let id = AdtId(self.program.adts.len() as u32);
        self.define_standard(name, Def::Type(id));
        self.program.adts.push(Adt {
            name: name.into(),
            module: ModuleId::STANDARD,
            kind: if variants.len() == 1 { AdtKind::Struct } else { AdtKind::Union },
            exported: false,
            preface: Default::default(),
            span: Span::default(),
            params: params
                .iter()
                .map(|&it| TypeParam { name: it.into(), bounds: Vec::new() })
                .collect(),
            written_params: params.len(),
            rust_type: None,
            variants: (0..).zip(variants).map(variant).collect(),
        });
        self.index_variants(id);
    }

    fn declare_standard_trait(&mut self, standard: StdTrait) {
        use StdTrait::{
            ArrayOf, Callable, Comparable, Identifier, Implementable, Number, Stackable,
        };
        let parent = |parent: &StdTrait| Bound {
            id: (*parent).into(),
            args: Vec::from_iter(parent.has_element().then_some(Ty::Param(1))),
        };
        self.program.traits.push(Trait {
            name: standard.name().into(),
            module: ModuleId::STANDARD,
            exported: false,
            preface: Default::default(),
            span: Span::default(),
            params: Vec::from_iter(standard.has_element().then(|| "T".into())),
            parents: standard.parents().iter().map(parent).collect(),
            methods: Vec::new(),
            automatic: matches!(standard, ArrayOf | Comparable | Number),
            native: !matches!(standard, Callable | Identifier | Implementable | Stackable),
        });
        self.defs.traits.insert(standard.into(), TraitDecl::default());
        if !standard.is_hidden() {
            self.define_standard(standard.name(), Def::Trait(standard.into()));
        }
    }

    fn declare_standard_method(&mut self, standard: StdTrait, word: Word) {
        let id = TraitId::from(standard);
        let mut scope = self.resolver().trait_scope(id);
        scope.named.push(("Size".into(), Ty::I64));
        let signature = scope.signature(self.resolver(), &effect_tuple(word));
        self.program[id].methods.push(TraitMethod {
            name: word.name().into(),
            preface: Default::default(),
            span: Span::default(),
            inputs: signature.inputs.clone(),
            outputs: signature.outputs.clone(),
            provided: None,
        });
        self.trait_decl_mut(id).add_method(signature);
    }
}

impl<'a> Resolver<'a> {
    /// A word's effect in the table, as a signature.
    pub fn effect(self, word: Word) -> Rc<Signature> {
        if let Some(signature) = self.defs.effects.borrow().get(&word) {
            return signature.clone();
        }
        let owner = word.owner().map(TraitId::from);
        let mut scope = owner.map_or(TypeScope::new(ModuleId::STANDARD), |id| self.trait_scope(id));
        scope.named.push(("TypeTuple".into(), Ty::Unknown));
        let signature = Rc::new(scope.signature(self, &effect_tuple(word)));
        self.defs.effects.borrow_mut().insert(word, signature.clone());
        signature
    }

    /// The scope of a trait's signatures: `Self`, which implements it, and then its parameters.
    pub fn trait_scope(self, id: TraitId) -> TypeScope {
        let mut scope = TypeScope::new(self.program[id].module);
        let this = scope.declare(&"Self".into());
        let args = self.program[id].params.iter().map(|name| scope.declare_anew(name)).collect();
        scope.bind(&this, Bound { id, args });
        scope
    }
}
