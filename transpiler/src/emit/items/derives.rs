//! What a type of the user's can do without an `impl` of its own.

use super::needs::{Conditions, Needs};
use crate::emit::names::Item;
use crate::emit::scope::{Scope, angled, tuple};
use crate::emit::spelling::ident;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use sl_frontend::ir::{Adt, AdtId, AdtKind, Bound, Ty};
use sl_frontend::passes::Effect;
use sl_frontend::words::StdTrait;

/// The `derive` attribute, and the `impl`s that it can't give.
pub fn of(scope: &Scope, id: AdtId, needs: &Needs) -> (TokenStream, TokenStream) {
    let (program, layout) = (&scope.plan.program, &scope.plan.layout);
    let ty = Ty::adt(id, (0..program[id].params.len() as u32).map(Ty::Param));
    let this = Derives { scope, id, adt: &program[id], ty: &ty };
    let mut derived: Vec<Ident> = ["Clone", "Debug"].map(ident).into();
    derived.splice(1..1, layout.derives_copy(id).then(|| ident("Copy")));
    let (mut impls, equal) = (TokenStream::new(), scope.standard("PartialEq"));
    use StdTrait::*;
    for standard in [Equatable, Stringifiable, Key, Orderable, Convertible] {
        let is_replaced = program.find_impl(standard.into(), &ty).is_some();
        let is_wanted = standard == Equatable || needs.is_wanted(standard);
        let Some(conditions) = needs.conditions(standard, id).filter(|_| is_wanted && !is_replaced)
        else {
            continue;
        };
        let is_usual = conditions.iter().all(|(_, bound)| bound.id == standard.into())
            && conditions.len() == layout.args(&ty).count();
        let methods = match standard {
            Equatable if is_usual && !this.order_of_fields_shows() => {
                derived.push(ident("PartialEq"));
                continue;
            }
            Equatable => this.comparison(quote!(eq), |a, b| quote!(#equal::eq(#a, #b))),
            Stringifiable => this.text(),
            Key => this.key(),
            _ if this.adt.kind != AdtKind::Enum => continue,
            Orderable => quote!(
                fn less(&self, other: &Self) -> bool {
                    (*self as i64) < *other as i64
                }
            ),
            _ => conversions(),
        };
        impls.extend(this.implementation(standard, &conditions, methods));
    }
    (quote!(#[derive(#(#derived),*)]), impls)
}

fn conversions() -> TokenStream {
    let methods = StdTrait::Convertible.methods().map(|word| {
        let (name, ty) = (ident(word.name()), ident(&word.name()["to_".len()..]));
        let cast = (ty != "i64").then(|| quote!(as #ty));
        quote!(fn #name(&self) -> #ty { *self as i64 #cast })
    });
    methods.collect()
}

struct Derives<'a> {
    scope: &'a Scope<'a>,
    id: AdtId,
    adt: &'a Adt,
    ty: &'a Ty,
}

/// A pattern for one variant, and a reference to each field that it gives.
struct Case {
    pattern: TokenStream,
    fields: Vec<TokenStream>,
}

impl Derives<'_> {
    /// Rust's derived `==` compares scalar fields first, which an `==` with an effect would reveal.
    fn order_of_fields_shows(&self) -> bool {
        let (program, effects) = (&self.scope.plan.program, &self.scope.plan.effects);
        let impls =
            program.impls.iter().filter(|it| it.implemented.id == StdTrait::Equatable.into());
        let mut methods = impls.flat_map(|it| &it.methods).flatten();
        self.adt.variants.iter().any(|variant| variant.fields.len() > 1)
            && methods.any(|&method| effects.of_function(program, method) > Effect::Total)
    }

    fn implementation(
        &self,
        standard: StdTrait,
        conditions: &Conditions,
        methods: TokenStream,
    ) -> TokenStream {
        let scope = self.scope;
        let declare = |param: &Ty| {
            let own = conditions.iter().filter(|(index, _)| Ty::Param(*index) == *param);
            let bounds: Vec<Bound> = own.map(|(_, bound)| bound.clone()).collect();
            let (name, bounds) = (scope.ty(param), scope.bounds(&bounds));
            quote!(#name: #bounds)
        };
        let (generics, ty) =
            (angled(scope.plan.layout.args(self.ty).map(declare).collect()), scope.ty(self.ty));
        let implemented = scope.bound(&Bound::from(standard));
        quote!(impl #generics #implemented for #ty { #methods })
    }

    /// The cases of `value`, which is `self` or `other`. Their bindings start with `prefix`.
    fn cases(&self, value: TokenStream, prefix: &str) -> Vec<Case> {
        let names = self.scope.names.members(Item::Adt(self.id));
        if self.adt.kind == AdtKind::Struct {
            return vec![Case {
                pattern: quote!(_),
                fields: names.iter().map(|it| quote!(&#value.#it)).collect(),
            }];
        }
        let case = |(index, name): (usize, &Ident)| {
            let count = self.adt.variants[index].fields.len();
            if count > 1 && self.scope.plan.layout.is_shared(self.id, index) {
                let (node, indexes) = (ident(prefix), (0..count).map(Literal::usize_unsuffixed));
                return Case {
                    pattern: quote!(Self::#name(#node)),
                    fields: indexes.map(|it| quote!(&#node.#it)).collect(),
                };
            }
            let fields: Vec<TokenStream> =
                (0..count).map(|it| format_ident!("{prefix}{it}")).map(|it| quote!(#it)).collect();
            Case {
                pattern: if count == 0 {
                    quote!(Self::#name)
                } else {
                    quote!(Self::#name(#(#fields),*))
                },
                fields,
            }
        };
        names.iter().enumerate().map(case).collect()
    }

    /// A body that does something for each case of `self`.
    fn for_each_case(&self, action: impl Fn(usize, &[TokenStream]) -> TokenStream) -> TokenStream {
        let cases = self.cases(quote!(self), "a");
        let arms = cases
            .iter()
            .enumerate()
            .map(|(index, case)| (&case.pattern, action(index, &case.fields)));
        let (patterns, actions): (Vec<_>, Vec<_>) = arms.unzip();
        match self.adt.kind {
            AdtKind::Struct => quote!(#(#actions)*),
            _ if cases.is_empty() => quote!(match *self {}),
            _ => quote!(match self { #(#patterns => { #actions })* }),
        }
    }

    /// A parameter that only the cases need.
    fn parameter(&self, name: &str, is_used: bool) -> Ident {
        ident(if is_used && !self.adt.variants.is_empty() { name } else { "_" })
    }

    fn text(&self) -> TokenStream {
        let (adt, text, out) = (self.adt, self.scope.standard("Str"), self.parameter("out", true));
        let body = if adt.kind == AdtKind::Code {
            let names = self.scope.names.members(Item::Adt(self.id));
            let texts = adt.variants.iter().map(|variant| format!("<{}>", variant.name));
            quote!(match *self { #(Self::#names { .. } => rt::write_record(out, #texts, &[]),)* })
        } else {
            self.for_each_case(|index, fields| {
                let name = match adt.kind {
                    AdtKind::Struct => adt.name.to_string(),
                    _ => format!("{}::{}", adt.name, adt.variants[index].name),
                };
                quote!(rt::write_record(out, #name, &[#(#fields),*]))
            })
        };
        quote!(fn write_text(&self, #out: &mut #text) { #body })
    }

    fn key(&self) -> TokenStream {
        let has_cases = self.adt.kind != AdtKind::Struct;
        let hasher = self.parameter("hasher", has_cases || !self.adt.variants[0].fields.is_empty());
        let hash = self.for_each_case(|index, fields| {
            let index = has_cases.then(|| Literal::usize_unsuffixed(index)).into_iter();
            quote! {
                #(rt::KeyHasher::number(hasher, #index);)*
                #(rt::Key::hash_key(#fields, hasher);)*
            }
        });
        let same = self.comparison(quote!(same_key), |a, b| quote!(rt::Key::same_key(#a, #b)));
        quote!(fn hash_key(&self, #hasher: &mut rt::KeyHasher) { #hash } #same)
    }

    /// A method that holds for two values of one variant if `test` does for each field.
    fn comparison(
        &self,
        name: TokenStream,
        test: impl Fn(&TokenStream, &TokenStream) -> TokenStream,
    ) -> TokenStream {
        let pairs = self.cases(quote!(self), "a").into_iter().zip(self.cases(quote!(other), "b"));
        let arms = pairs.filter(|(a, _)| !a.fields.is_empty()).map(|(a, b)| {
            let tests = a.fields.iter().zip(&b.fields).map(|(a, b)| test(a, b));
            (tuple(vec![a.pattern.clone(), b.pattern.clone()]), quote!(#(#tests)&&*))
        });
        let (patterns, tests): (Vec<_>, Vec<_>) = arms.unzip();
        let same_variant =
            quote!(::core::mem::discriminant(self) == ::core::mem::discriminant(other));
        let rest = (self.adt.variants.len() > 1).then(|| quote!(_ => #same_variant,));
        let (other, body) = match (self.adt.kind, &tests[..]) {
            (AdtKind::Struct, []) => (quote!(_), quote!(true)),
            (AdtKind::Struct, [test]) => (quote!(other), test.clone()),
            (_, []) => (quote!(other), same_variant),
            _ => (quote!(other), quote!(match (self, other) { #(#patterns => #tests,)* #rest })),
        };
        quote!(fn #name(&self, #other: &Self) -> bool { #body })
    }
}
