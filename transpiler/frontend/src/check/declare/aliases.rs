//! Second names for types. An alias is written out where it is used, so no later stage knows of it.

use super::type_scope::looks_like_parameter;
use super::{Declarer, Def, Resolver, TypeScope};
use crate::diagnostic::Diagnostic;
use crate::ir::ModuleId;
use crate::syntax::Name;

#[derive(Clone)]
pub struct Alias {
    /// With its parameters.
    pub name: Name,
    pub module: ModuleId,
    pub target: Name,
}

/// Reports the faults of the aliases from this index on, also if nothing uses them.
pub fn check_from(declarer: &mut Declarer, first: usize) {
    for index in first..declarer.defs.aliases.len() {
        let Alias { name, module, target } = declarer.defs.aliases[index].clone();
        let mut scope = TypeScope::new(module);
        scope.resolve(declarer.resolver(), &Name::plain(name.text.clone(), name.span));
        scope.diagnostics.retain(Diagnostic::is_error);
        scope.finish(declarer);
        let is_stray = |part: &&Name| {
            (looks_like_parameter(&part.text) || part.annotation.is_some())
                && name.args.iter().all(|param| param.text != part.text)
                && declarer.resolver().is_free(module, &part.text)
        };
        if let Some(stray) = names_in(&target).into_iter().find(is_stray) {
            let error = Diagnostic::error(
                stray.span,
                format!("`{}` is no parameter of this alias", stray.text),
            );
            declarer
                .refuse(error.with_hint(format!("write `::{}<{}> alias`", name.text, stray.text)));
        }
    }
}

/// A type's name, and those of its arguments at any depth.
pub fn names_in(ty: &Name) -> Vec<&Name> {
    [ty].into_iter().chain(ty.args.iter().flat_map(names_in)).collect()
}

/// What an alias of a struct, a union or an enum leads to. Any other definition stays.
pub fn unaliased(names: Resolver, def: Def) -> Def {
    let next = |def: &Def| {
        let Def::Alias(index) = *def else { return None };
        let Alias { module, target, .. } = &names.defs.aliases[index];
        Some(names.lookup(*module, &target.text, target.span).ok()??.def)
    };
    let mut chain = std::iter::successors(Some(def), next).take(crate::limits::NESTING);
    chain.find(|it| matches!(it, Def::Type(_))).unwrap_or(def)
}
