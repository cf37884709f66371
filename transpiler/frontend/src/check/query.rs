//! Questions that a tool asks about the names of a checked program, with errors or without.
//! It knows no positions in a text, and changes nothing.

use super::Checker;
use super::declare::{Def, Entry, Signature};
use super::index::{StackPicture, StackValue, ValueForm};
use crate::ir::{AdtId, AdtKind, ModuleId, TraitId, Ty, TypeParam};
use crate::source::Span;
use crate::words::{StdTrait, Word};

/// What a name means in a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    /// A function, a constant or an alias, by the place of its name.
    At(Span),
    Type(AdtId),
    Variant(AdtId, usize),
    Trait(TraitId),
}

/// How well a word's inputs go with a stack. The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It asks for the very type that is on top.
    Exact,
    /// It asks for a trait that the type on top has.
    Bounded,
    /// It takes any value, or none.
    Loose,
    No,
}

fn named(entry: &Entry) -> Named {
    match entry.def {
        Def::Type(id) => Named::Type(id),
        Def::Variant(id, index) => Named::Variant(id, index),
        Def::Trait(id) => Named::Trait(id),
        Def::Function(_) | Def::Const(_) | Def::Alias(_) | Def::Broken => Named::At(entry.span),
    }
}

impl Checker {
    /// Built-in words and methods are not among the answers.
    pub fn lookup(&self, module: ModuleId, name: &str) -> Option<Named> {
        self.resolver().lookup(module, name, Span::default()).ok()?.as_ref().map(named)
    }

    /// The bare names that `lookup` finds, in order.
    pub fn visible_names(&self, module: ModuleId) -> impl Iterator<Item = &str> {
        self.resolver().visible_names(module).into_iter().map(|(name, _)| name)
    }

    pub fn exports(&self, module: ModuleId) -> impl Iterator<Item = (&str, Named)> {
        self.defs.scopes[&module].exports.iter().map(|(name, entry)| (&**name, named(entry)))
    }

    /// The modules that `module` uses, by the names that qualify their items.
    pub fn used_modules(&self, module: ModuleId) -> impl Iterator<Item = (&str, ModuleId)> {
        let used = self.defs.scopes[&module].used.iter();
        used.flat_map(|(name, all)| all.iter().map(move |id| (&**name, *id)))
    }

    pub fn inline_module(&self, outer: ModuleId, name: &str) -> Option<ModuleId> {
        self.defs.scopes[&outer].inline.get(name).copied()
    }

    /// The module that the path of the `use` at this place starts with, and how many parts name it.
    pub fn module_of_use(&self, path: Span) -> Option<(ModuleId, usize)> {
        self.defs.uses.get(&path).copied()
    }

    /// Each trait that has a method of this name, with its index there.
    pub fn methods_named(&self, module: ModuleId, name: &str) -> Vec<(TraitId, usize)> {
        self.resolver().methods_named(module, name)
    }

    /// Goes by signatures alone, so a word that fits may still be refused.
    pub fn fit(&self, module: ModuleId, name: &str, stack: &StackPicture) -> Fit {
        let of = |it: &Signature| self.fit_of(&it.inputs, &it.params, stack);
        let built = |id: AdtId, variant: usize| {
            let adt = &self.program[id];
            let inputs =
                Vec::from_iter(adt.variants[variant].fields.iter().map(|it| it.ty.clone()));
            self.fit_of(&inputs, &adt.params, stack)
        };
        let entry = self.resolver().lookup(module, name, Span::default()).ok().flatten();
        match entry.map(|it| it.def) {
            Some(Def::Function(id)) => of(&self.defs.decls[id.0].signature),
            Some(Def::Const(_)) => Fit::Loose,
            Some(Def::Variant(id, index)) => built(id, index),
            Some(Def::Type(id)) if self.program[id].kind == AdtKind::Struct => built(id, 0),
            _ => {
                let methods = self.methods_named(module, name).into_iter();
                let methods = methods.map(|(id, at)| of(&self.defs.traits[&id].signatures[at]));
                let word = Word::named(name).map(|word| of(&self.resolver().effect(word)));
                methods.chain(word).min().unwrap_or(Fit::No)
            }
        }
    }

    fn fit_of(&self, inputs: &[Ty], params: &[TypeParam], stack: &StackPicture) -> Fit {
        let Some(first) = stack.values.len().checked_sub(inputs.len()) else { return Fit::No };
        let bounds = |ty: &Ty| match ty {
            Ty::Param(index) => &params[*index as usize].bounds[..],
            _ => &[],
        };
        let (solver, mut found) = (self.solver(&stack.params), vec![None; params.len()]);
        let takes = |(wanted, value): (&Ty, &StackValue)| {
            let has_bounds =
                |ty: &Ty| bounds(wanted).iter().all(|it| solver.implements(ty, it.id).is_some());
            let is_vague = |part: &Ty| matches!(part, Ty::Unknown | Ty::Error | Ty::Any);
            match value.form {
                ValueForm::Block | ValueForm::Lambda => {
                    let only_callable =
                        bounds(wanted).iter().all(|it| it.id == StdTrait::Callable.into());
                    wanted.is_block() || matches!(wanted, Ty::Param(_)) && only_callable
                }
                ValueForm::Tuple => *wanted == Ty::Unknown,
                ValueForm::BareInt if !matches!(wanted, Ty::App(..)) => {
                    wanted.is_number() || matches!(wanted, Ty::Param(_)) && has_bounds(&value.ty)
                }
                _ if is_vague(&value.ty) => true,
                _ if value.ty.mentions(&is_vague) && !wanted.args().is_empty() => {
                    matches!((wanted, &value.ty), (Ty::App(a, _), Ty::App(b, _)) if a == b)
                }
                _ => wanted.matches(&value.ty, &mut found) && has_bounds(&value.ty),
            }
        };
        let is_telling = |id: TraitId| {
            use StdTrait::{Equatable, Logical, Stackable, Stringifiable};
            !matches!(id.standard(), Some(Equatable | Logical | Stackable | Stringifiable))
        };
        match inputs.last() {
            _ if !inputs.iter().zip(&stack.values[first..]).all(takes) => Fit::No,
            Some(top) if bounds(top).iter().any(|it| is_telling(it.id)) => Fit::Bounded,
            Some(Ty::Param(_)) | None => Fit::Loose,
            Some(_) => Fit::Exact,
        }
    }
}
