//! `Any`, and code that is checked at run time.

mod crossing;

use super::names::Item;
use super::parsed;
use super::rust::{Expr, Kind, Lints};
use super::scope::{Scope, tuple};
use super::spelling::ident;
use crossing::{add_types, crossing_impl};
use proc_macro2::TokenStream;
use quote::quote;
use sl_frontend::ir::{self, FnId, Function, Head, Intrinsic, Op, Options, Stmt, Ty};
use std::collections::BTreeSet;

/// The `static` in the root module through which the program reaches its own front end.
pub const PROGRAM: &str = "SL_PROGRAM";

/// An item of the front end's module for compiled programs.
fn support(scope: &Scope, name: &str) -> TokenStream {
    let (frontend, name) = (scope.crate_path("sl_frontend"), ident(name));
    quote!(#frontend::dynamic::#name)
}

pub fn any_type(scope: &Scope) -> TokenStream {
    support(scope, "Any")
}

fn number(value: impl ToString) -> TokenStream {
    parsed(&value.to_string())
}

/// `Pack`, `Cast`, `Dynamic` or `Eval`: an expression with the results, from the owned operands.
pub fn operation(
    scope: &Scope,
    function: &Function,
    intrinsic: Intrinsic,
    stmt: &Stmt,
    operands: Vec<Expr>,
) -> Expr {
    let described = |var| Expr::atom(description(scope, function.ty(var)));
    let (method, mut args) = match intrinsic {
        Intrinsic::Pack => (quote!(pack), [operands, vec![described(stmt.args[0])]].concat()),
        Intrinsic::Cast => {
            let ty = scope.ty(function.ty(stmt.results[0]));
            (quote!(cast::<#ty>), [operands, vec![described(stmt.results[0])]].concat())
        }
        Intrinsic::Dynamic(site) => {
            let names = scope.inputs(stmt.results.len());
            let results = tuple(names.iter().map(|name| quote!(#name)).collect());
            let spread = Expr::atom(quote!(|[#(#names),*]| #results));
            (
                quote!(word),
                vec![Expr::atom(number(site.0)), Expr::new(Kind::Array, operands), spread],
            )
        }
        Intrinsic::Eval(site) => {
            (quote!(eval), [vec![Expr::atom(number(site.0))], operands].concat())
        }
        _ => unreachable!("{intrinsic:?} needs no front end"),
    };
    args.push(scope.position(stmt.span));
    let program = scope.path_in(0, &ident(PROGRAM));
    Expr::call(quote!(#program.#method), args)
}

/// A value that tells the front end a type. The Rust type can't, as it may lack arguments.
fn description(scope: &Scope, ty: &Ty) -> TokenStream {
    let args = ty.args().iter().map(|arg| description(scope, arg));
    let numeric = |kind: &str, name: &str| {
        let (widths, width) = (support(scope, &format!("{kind}Ty")), ident(&name.to_uppercase()));
        let kind = ident(kind);
        quote!(#kind(#widths::#width))
    };
    let case = match ty {
        Ty::Int(int) => numeric("Int", int.name()),
        Ty::Float(float) => numeric("Float", float.name()),
        Ty::Bool => quote!(Bool),
        Ty::Char => quote!(Char),
        Ty::Str => quote!(Str),
        Ty::Ident => quote!(Ident),
        Ty::Any => quote!(Any),
        Ty::App(Head::Array, _) => quote!(Array(#(&#args),*)),
        Ty::App(Head::Map, _) => quote!(Map(#(&#args),*)),
        Ty::App(Head::Set, _) => quote!(Set(#(&#args),*)),
        Ty::App(Head::Extern(id), _) => {
            let id = number(id.0);
            quote!(Extern(#id))
        }
        Ty::App(Head::Block(inputs), _) => {
            let inputs = number(inputs);
            quote!(Block(#inputs, &[#(#args),*]))
        }
        Ty::App(Head::Arena, _) => quote!(Arena),
        Ty::App(Head::Ptr, _) => quote!(Ptr(#(&#args),*)),
        Ty::App(Head::Adt(id), _) => {
            let id = number(id.0);
            quote!(Declared(#id, &[#(#args),*]))
        }
        Ty::Param(_) | Ty::Unknown | Ty::Infer(_) | Ty::Error => quote!(Unknown),
    };
    let path = support(scope, "Type");
    quote!(#path::#case)
}

/// What a dynamic program has at its root besides its own items.
pub fn items(scope: &Scope) -> TokenStream {
    let program = &scope.plan.program;
    let (mut is_needed, mut crossing) = (false, BTreeSet::new());
    for function in scope.plan.functions.iter().map(|&id| &program[id]) {
        let Some(body) = function.code() else { continue };
        body.walk(&mut |stmt| {
            use Intrinsic::*;
            if let Op::Intrinsic(Pack | Cast | Dynamic(_) | Eval(_)) = stmt.op {
                is_needed = true;
                let values = stmt.args.iter().chain(&stmt.results);
                values.for_each(|&var| add_types(scope, function.ty(var), &mut crossing));
            }
        });
    }
    if !is_needed {
        return TokenStream::new();
    }
    let is_callable = |id: &FnId| {
        matches!(program[*id].body, ir::Body::Extern(..)) && program[*id].type_params.is_empty()
    };
    let externs: Vec<FnId> = scope.plan.functions.iter().copied().filter(is_callable).collect();
    for function in externs.iter().map(|&id| &program[id]) {
        let types =
            function.params.iter().map(|&param| function.ty(param)).chain(&function.outputs);
        types.for_each(|ty| add_types(scope, ty, &mut crossing));
    }
    let impls = crossing.into_iter().map(|id| crossing_impl(scope, id));
    std::iter::once(embedded(scope, &externs)).chain(impls).collect()
}

fn embedded(scope: &Scope, externs: &[FnId]) -> TokenStream {
    let program = &scope.plan.program;
    let files = program.sources.files.iter().filter(|file| file.loaded).map(|file| {
        let (name, text) = (&file.name, &*file.text);
        quote!((#name, #text))
    });
    let Options { mode, strict, deny_warnings, show_stack, interactive, reference } =
        program.options;
    let [embedded, options, modes] = ["Embedded", "Options", "Mode"].map(|it| support(scope, it));
    let (name, mode) = (ident(PROGRAM), ident(&format!("{mode:?}")));
    let externs = externs.iter().map(|&id| trampoline(scope, id));
    let allow = Lints::allowing("dead_code");
    quote! {
        #allow
        static #name: #embedded = #embedded {
            files: &[#(#files),*],
            options: #options {
                mode: #modes::#mode,
                strict: #strict,
                deny_warnings: #deny_warnings,
                show_stack: #show_stack, interactive: #interactive, reference: #reference,
            },
            externs: &[#(#externs),*],
        };
    }
}

/// An `extern`'s id, and a closure that calls it with the interpreter's values.
fn trampoline(scope: &Scope, id: FnId) -> TokenStream {
    let (function, crossing) = (&scope.plan.program[id], support(scope, "Crossing"));
    let mut names = scope.inputs(function.outputs.len() + 1);
    let operands = names.remove(0);
    let args = (0..function.params.len()).map(|index| {
        let borrow = scope.plan.borrows(id, index).then(|| quote!(&));
        let ty = scope.ty(function.ty(function.params[index]));
        quote!(#borrow #operands.take::<#ty>())
    });
    let (path, id) = (scope.path(Item::Function(id)), number(id.0));
    let results = tuple(names.iter().map(|name| quote!(#name)).collect());
    let binding = (!names.is_empty()).then(|| quote!(let #results =));
    let pattern = if function.params.is_empty() { quote!(_) } else { quote!(#operands) };
    quote!((#id, |#pattern| {
        #binding #path(#(#args),*);
        ::std::vec![#(#crossing::into_value(#names)),*]
    }))
}
