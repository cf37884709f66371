//! The lints that SL's names and types may trip, as SL has no conventions for them.

use crate::emit::rust::Lints;
use crate::emit::spelling::plain;
use crate::plan::Plan;
use proc_macro2::Ident;
use sl_frontend::ir::{AdtId, Ty};

pub fn snake_case(name: &Ident, lints: &mut Lints) {
    let name = plain(name);
    let is_odd =
        name.contains(|c: char| c.is_ascii_uppercase()) || name.trim_matches('_').contains("__");
    lints.allow_if(is_odd, "non_snake_case");
}

pub fn camel_case(name: &Ident, lints: &mut Lints) {
    let name = plain(name);
    let is_odd = !name.starts_with(|c: char| c.is_ascii_uppercase()) || name.contains('_');
    lints.allow_if(is_odd, "non_camel_case_types");
    lints.allow_if(
        name.len() > 2 && name.chars().all(|c| c.is_ascii_uppercase()),
        "clippy::upper_case_acronyms",
    );
}

/// Clippy dislikes variants that repeat their type's name or one another's first or last word.
pub fn variant_names(name: &Ident, variants: &[Ident], lints: &mut Lints) {
    let words = |name: &Ident| crate::emit::spelling::snake_case(&plain(name), "");
    let (name, variants) = (words(name), Vec::from_iter(variants.iter().map(words)));
    let all_alike = |word: fn(&String) -> Option<&str>| {
        variants.iter().all(|it| word(it) == word(&variants[0]))
    };
    let repeats = || {
        variants.iter().any(|it| it.starts_with(&name) || it.ends_with(&name))
            || all_alike(|it| it.split('_').next())
            || all_alike(|it| it.rsplit('_').next())
    };
    lints.allow_if(variants.len() > 2 && repeats(), "clippy::enum_variant_names");
}

/// For types that stand side by side: several results, or a variant's fields.
pub fn types<'t>(types: impl IntoIterator<Item = &'t Ty>, lints: &mut Lints) {
    fn score(ty: &Ty, depth: usize) -> usize {
        depth + ty.args().iter().map(|arg| score(arg, depth + 1)).sum::<usize>()
    }
    let types: Vec<&Ty> = types.into_iter().collect();
    let depth = types.len().min(2);
    let total = depth + types.iter().map(|ty| score(ty, depth)).sum::<usize>();
    lints.allow_if(total > 24, "clippy::type_complexity");
}

pub fn signature<'t>(
    plan: &Plan,
    inputs: impl ExactSizeIterator<Item = &'t Ty>,
    outputs: &[Ty],
    lints: &mut Lints,
) {
    lints.allow_if(inputs.len() > 7, "clippy::too_many_arguments");
    inputs.for_each(|input| types([input], lints));
    types(outputs, lints);
    let is_large =
        |ty: &Ty| ty.adt_id() == Some(AdtId::RESULT) && plan.layout.size(&ty.args()[1]) >= 128;
    lints.allow_if(outputs.iter().any(is_large), "clippy::result_large_err");
}
