//! How types, traits and items are written, as seen from one place in the output.

use super::boundary::closures;
use super::names::{Item, Names};
use super::spelling::{Namespace, ident, spelled};
use super::surface::{Surface, is_exported};
use super::{Linkage, Target};
use crate::plan::Plan;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use sl_frontend::ir::{AdtId, AdtKind, Bound, Head, Ty, TypeParam};
use sl_frontend::words::StdTrait;

/// The names that generated code writes bare unless the program hides them, with their modules.
/// `rt` stands for the runtime, whose names are imported where they are used.
pub const STANDARD_NAMES: &[(&str, &str)] = &[
    ("Arena", "rt"),
    ("Array", "rt"),
    ("At", "rt"),
    ("Closure", "rt"),
    ("Handle", "rt"),
    ("Ident", "rt"),
    ("Map", "rt"),
    ("Ptr", "rt"),
    ("Set", "rt"),
    ("Shared", "rt"),
    ("Str", "rt"),
    ("Clone", "::core::clone"),
    ("Err", "::core::result::Result"),
    ("Fn", "::core::ops"),
    ("Into", "::core::convert"),
    ("IntoIterator", "::core::iter"),
    ("Iterator", "::core::iter"),
    ("None", "::core::option::Option"),
    ("Ok", "::core::result::Result"),
    ("Option", "::core::option"),
    ("PartialEq", "::core::cmp"),
    ("Result", "::core::result"),
    ("Some", "::core::option::Option"),
    ("String", "::std::string"),
    ("Vec", "::std::vec"),
    ("drop", "::core::mem"),
];

/// What has a method that generated code calls.
#[derive(Clone, Copy)]
pub enum Owner<'t> {
    Array,
    Slice,
    Str,
    /// `str`.
    Text,
    Runtime(&'static str),
    Clone,
    Iterator,
    IntoIterator,
    Type(&'t Ty),
}

#[derive(Clone)]
pub struct Scope<'a> {
    pub plan: &'a Plan,
    pub names: &'a Names,
    pub imports: &'a super::imports::Imports,
    pub surface: &'a Surface,
    pub target: &'a Target,
    pub linkage: Linkage,
    /// `None` for Rust that only rustc reads.
    pub style: Option<super::Style>,
    /// The module that the code is in, or `None` in the user's own scope around the root.
    pub node: Option<usize>,
    /// What each type parameter is called.
    pub params: Vec<TokenStream>,
    /// The user's type that `Self` stands for, if it has no arguments.
    pub own_type: Option<AdtId>,
}

impl<'a> Scope<'a> {
    pub fn in_node(&self, node: Option<usize>) -> Scope<'a> {
        Scope { node, ..self.clone() }
    }

    /// This scope with type parameters. With `has_self`, the first is a trait's `Self`.
    pub fn with_params<'n>(
        &self,
        wanted: impl IntoIterator<Item = &'n str>,
        has_self: bool,
    ) -> Scope<'a> {
        let mut taken = Namespace::default();
        let is_free = |name: &str| {
            !self.names.is_defined(name) && !STANDARD_NAMES.iter().any(|(it, _)| *it == name)
        };
        let is_fit = |name: &str| {
            let is_trait = StdTrait::ALL.iter().any(|it| it.name() == name);
            name.starts_with(|c: char| c.is_ascii_uppercase())
                && !name.contains('_')
                && !is_trait
                && name != "Self"
        };
        let keep = |name: &str| {
            (is_fit(name) && is_free(name)).then(|| taken.try_claim(&spelled(name)))?
        };
        let kept: Vec<Option<Ident>> = wanted.into_iter().map(keep).collect();
        let letters =
            ["T", "U", "V"].map(String::from).into_iter().chain((2..).map(|it| format!("T{it}")));
        let mut spare = letters.filter(|it| is_free(it)).filter_map(|it| taken.try_claim(&it));
        let params = kept.into_iter().map(|name| name.or_else(|| spare.next()).into_token_stream());
        Scope {
            params: has_self.then(|| quote!(Self)).into_iter().chain(params).collect(),
            ..self.clone()
        }
    }

    pub fn with_type_params(&self, params: &[TypeParam]) -> Scope<'a> {
        self.with_params(params.iter().map(|param| &*param.name), false)
    }

    /// The path of a crate that generated code needs.
    pub fn crate_path(&self, name: &str) -> TokenStream {
        let name = ident(name);
        if self.linkage == Linkage::Modules { quote!(crate::#name) } else { quote!(::#name) }
    }

    pub fn runtime(&self) -> TokenStream {
        if self.node.is_some() { quote!(rt) } else { self.crate_path("sl_runtime") }
    }

    /// One of [`STANDARD_NAMES`].
    pub fn standard(&self, name: &str) -> TokenStream {
        let is_hidden = self.node.is_none() || self.names.is_defined(name);
        let module = STANDARD_NAMES.iter().find(|(it, _)| is_hidden && *it == name);
        let module = module
            .map(|&(_, path)| if path == "rt" { self.runtime() } else { super::parsed(path) });
        let (module, name) = (module.into_iter(), ident(name));
        quote!(#(#module::)* #name)
    }

    pub fn owner(&self, owner: Owner) -> TokenStream {
        match owner {
            Owner::Array => self.standard("Array"),
            Owner::Slice => quote!(<[_]>),
            Owner::Str => self.standard("Str"),
            Owner::Text => quote!(str),
            Owner::Runtime(name) => super::parsed(&format!("rt::{name}")),
            Owner::Clone => self.standard("Clone"),
            Owner::Iterator => self.standard("Iterator"),
            Owner::IntoIterator => self.standard("IntoIterator"),
            Owner::Type(ty) => self.head(ty),
        }
    }

    /// The path of a name in a module.
    pub fn path_in(&self, node: usize, name: &Ident) -> TokenStream {
        let there = &self.names.nodes[node].path;
        let Some(here) = self.node else {
            let root = self.target.private_module();
            return quote!(#root #(::#there)* :: #name);
        };
        let is_below = there.starts_with(&self.names.nodes[here].path);
        let is_imported = self.style.is_some() && !is_below && self.imports(here, node, name);
        let route = (!is_imported).then(|| self.route(here, node));
        quote!(#route #name)
    }

    /// What leads from here to the names that the user has imported, if the output stands among those.
    pub fn path_to_user(&self) -> TokenStream {
        let depth = self
            .node
            .filter(|_| self.target.is_nested())
            .map_or(0, |node| self.names.nodes[node].path.len() + 1);
        std::iter::repeat_n(quote!(super::), depth).collect()
    }

    pub fn path(&self, item: Item) -> TokenStream {
        self.path_in(self.names.node_of(item), self.names.of(item))
    }

    pub fn is_exported(&self, item: Item) -> bool {
        let is_wrapped = matches!(item, Item::Function(id) if self.names.has(Item::Wrapper(id)));
        is_exported(&self.plan.program, item) && !is_wrapped
    }

    pub fn is_public(&self, item: Item) -> bool {
        self.is_exported(item) || self.surface.is_leaked(item)
    }

    /// What is not exported is visible to all the generated code, as a block can run anywhere.
    pub fn visibility(&self, item: Item) -> TokenStream {
        let depth = self.names.nodes[self.names.node_of(item)].path.len();
        let up = (0..depth).map(|_| quote!(super));
        match depth {
            _ if self.is_exported(item) => quote!(pub),
            _ if self.is_public(item) => quote!(#[doc(hidden)] pub),
            0 => TokenStream::new(),
            _ if !self.target.is_nested() => quote!(pub(crate)),
            1 => quote!(pub(super)),
            _ => quote!(pub(in #(#up)::*)),
        }
    }

    /// A type without its arguments.
    pub fn head(&self, ty: &Ty) -> TokenStream {
        match ty {
            Ty::Int(int) => ident(int.name()).into_token_stream(),
            Ty::Float(float) => ident(float.name()).into_token_stream(),
            Ty::Bool => quote!(bool),
            Ty::Char => quote!(char),
            Ty::Str => self.standard("Str"),
            Ty::Ident => self.standard("Ident"),
            Ty::App(Head::Array, _) => self.standard("Array"),
            Ty::App(Head::Map, _) => self.standard("Map"),
            Ty::App(Head::Set, _) => self.standard("Set"),
            Ty::App(Head::Arena, _) => self.standard("Arena"),
            Ty::App(Head::Extern(_), _) => self.standard("Handle"),
            Ty::App(Head::Block(_), _) => self.standard("Closure"),
            Ty::App(Head::Ptr, _) => self.standard("Ptr"),
            Ty::App(Head::Adt(AdtId::OPTION), _) => self.standard("Option"),
            Ty::App(Head::Adt(AdtId::RESULT), _) => self.standard("Result"),
            Ty::App(Head::Adt(AdtId::PAIR), _) => TokenStream::new(),
            Ty::App(Head::Adt(id), _) if self.own_type == Some(*id) => quote!(Self),
            Ty::App(Head::Adt(id), _) => self.path(Item::Adt(*id)),
            Ty::Param(index) => self.params[*index as usize].clone(),
            Ty::Any => super::dynamic::any_type(self),
            Ty::Unknown | Ty::Infer(_) | Ty::Error => {
                let runtime = self.runtime();
                quote!(#runtime::Unknown)
            }
        }
    }

    pub fn ty(&self, ty: &Ty) -> TokenStream {
        let args = match ty {
            Ty::App(Head::Extern(id), _) => vec![self.extern_type(*id)],
            Ty::App(Head::Block(_), _) => vec![closures::dyn_type(self, ty)],
            _ => self.plan.layout.args(ty).map(|arg| self.ty(arg)).collect(),
        };
        self.applied(ty, args)
    }

    /// The Rust type that an `extern_type` names.
    pub fn extern_type(&self, id: AdtId) -> TokenStream {
        if self.target.is_nested() {
            let (module, alias) = (self.path_in(0, &ident("__sl_types")), extern_type_alias(id));
            return quote!(#module::#alias);
        }
        super::parsed(self.plan.program[id].rust_type.as_ref().map_or("", |it| &it.0))
    }

    /// A type's head with other arguments.
    pub fn applied(&self, ty: &Ty, args: Vec<TokenStream>) -> TokenStream {
        if ty.adt_id() == Some(AdtId::PAIR) {
            return tuple(args);
        }
        let (head, args) = (self.head(ty), angled(args));
        quote!(#head #args)
    }

    /// `::<…>` with these types, if there are any.
    pub fn turbofish<'t>(&self, types: impl IntoIterator<Item = &'t Ty>) -> TokenStream {
        let types = angled(types.into_iter().map(|ty| self.ty(ty)).collect());
        if types.is_empty() { types } else { quote!(::#types) }
    }

    /// The path that builds or matches a variant, with the type's arguments if `typed`.
    pub fn variant(&self, ty: &Ty, index: usize, typed: bool) -> TokenStream {
        let args = self.turbofish(self.plan.layout.args(ty).filter(|_| typed));
        let head = match ty.adt_id() {
            Some(AdtId::OPTION) => self.standard(["Some", "None"][index]),
            Some(AdtId::RESULT) => self.standard(["Ok", "Err"][index]),
            Some(AdtId::PAIR) => return TokenStream::new(),
            Some(id) if self.plan.program[id].kind != AdtKind::Struct => {
                let (head, name) = (self.head(ty), &self.names.members(Item::Adt(id))[index]);
                return quote!(#head #args :: #name);
            }
            _ => self.head(ty),
        };
        quote!(#head #args)
    }

    /// The names of the fields, if the type is a struct in Rust.
    pub fn field_names(&self, id: AdtId) -> Option<&'a [Ident]> {
        let is_struct = id != AdtId::PAIR && self.plan.program[id].kind == AdtKind::Struct;
        is_struct.then(|| self.names.members(Item::Adt(id)))
    }

    /// A trait without its arguments, unless Rust needs none for it.
    pub fn trait_path(&self, bound: &Bound) -> Option<TokenStream> {
        use StdTrait::*;
        match bound.id.standard() {
            None => Some(self.path(Item::Trait(bound.id))),
            Some(Equatable) => Some(self.standard("PartialEq")),
            Some(Stackable | Implementable | Callable) => None,
            Some(standard) => {
                let (runtime, name) = (self.runtime(), ident(standard.name()));
                Some(quote!(#runtime::#name))
            }
        }
    }

    pub fn bound(&self, bound: &Bound) -> Option<TokenStream> {
        let (path, args) =
            (self.trait_path(bound)?, angled(bound.args.iter().map(|it| self.ty(it)).collect()));
        Some(quote!(#path #args))
    }

    /// `Clone` and these bounds, with a `+` between them.
    pub fn bounds(&self, bounds: &[Bound]) -> TokenStream {
        let is_new = |(index, bound): &(usize, &Bound)| !bounds[..*index].contains(bound);
        let stated =
            bounds.iter().enumerate().filter(is_new).filter_map(|(_, bound)| self.bound(bound));
        let mut all: Vec<TokenStream> = stated.collect();
        // Each trait of the user's has `Clone` as a parent.
        if !bounds.iter().any(|bound| bound.id.standard().is_none())
            && !self.plan.implies_copy(bounds)
        {
            all.push(self.standard("Clone"));
        }
        all.extend(self.plan.layout.needs_static.then(|| quote!('static)));
        quote!(#(#all)+*)
    }

    /// The declarations of type parameters.
    pub fn generics(&self, params: &[TypeParam]) -> Vec<TokenStream> {
        let declare = |(param, name): (&TypeParam, &TokenStream)| {
            let bounds = self.bounds(&param.bounds);
            quote!(#name: #bounds)
        };
        params.iter().zip(&self.params).map(declare).collect()
    }
}

pub fn extern_type_alias(id: AdtId) -> Ident {
    ident(&format!("Type{}", id.0))
}

/// `<…>`, unless the list is empty.
pub fn angled(parts: Vec<TokenStream>) -> TokenStream {
    if parts.is_empty() { TokenStream::new() } else { quote!(<#(#parts),*>) }
}

/// A tuple, unless there is just one part.
pub fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) }
}

/// `-> …` for these results, unless there are none.
pub fn returning(results: Vec<TokenStream>) -> TokenStream {
    let results = (!results.is_empty()).then(|| tuple(results)).into_iter();
    quote!(#(-> #results)*)
}
