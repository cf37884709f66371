//! A whole checked program: its types, traits, `impl`s, constants and functions.

use super::{Bound, Function, FunctionKind, Head, Literal, Pattern, Ty, TypeParam};
use crate::source::{Preface, Sources, Span};
use crate::words::StdTrait;
use std::rc::Rc;

macro_rules! ids {
    ($($id:ident => $table:ident: $item:ty,)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub u32);

        impl std::ops::Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$table[id.0 as usize]
            }
        }

        impl std::ops::IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$table[id.0 as usize]
            }
        }
    )*};
}

ids! {
    ModuleId => modules: Module,
    AdtId => adts: Adt,
    TraitId => traits: Trait,
    ImplId => impls: Impl,
    ConstId => constants: Constant,
    FnId => functions: Function,
}

/// A place where code is checked at run time. Only the checker knows more about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SiteId(pub u32);

impl ModuleId {
    pub const ROOT: ModuleId = ModuleId(0);
    /// Holds the standard types and traits. It has no counterpart in generated Rust.
    pub const STANDARD: ModuleId = ModuleId(1);
}

impl AdtId {
    /// `Some(T)`, then `None`.
    pub const OPTION: AdtId = AdtId(0);
    /// `Ok(T)`, then `Err(E)`.
    pub const RESULT: AdtId = AdtId(1);
    pub const PAIR: AdtId = AdtId(2);

    pub fn is_standard(self) -> bool {
        self <= AdtId::PAIR
    }
}

/// The standard traits come first, in the order of [`StdTrait::ALL`].
impl From<StdTrait> for TraitId {
    fn from(standard: StdTrait) -> Self {
        TraitId(standard as u32)
    }
}

impl TraitId {
    pub fn standard(self) -> Option<StdTrait> {
        StdTrait::ALL.get(self.0 as usize).copied()
    }
}

/// Checking the same texts with the same options gives the same ids, so a compiled program and the
/// front end inside it agree on them.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub sources: Sources,
    pub options: Options,
    pub modules: Vec<Module>,
    pub adts: Vec<Adt>,
    pub traits: Vec<Trait>,
    pub impls: Vec<Impl>,
    pub constants: Vec<Constant>,
    /// Also holds attempts that the checker gave up. `live` says which functions count.
    pub functions: Vec<Function>,
    /// What the user defined and all that it reaches, in the order of the source.
    pub live: Vec<FnId>,
    /// The top-level code, if there is any or the mode is `Program`. In a macro, its parameters are
    /// the Rust variables, by name, and its outputs are the stack. Otherwise it has neither.
    pub main: Option<FnId>,
    pub tests: Vec<Test>,
    /// Whether code is checked at run time, so that the program needs the front end.
    pub is_dynamic: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    #[default]
    Program,
    /// Rust code calls the definitions.
    Library,
    /// The text of `sl!`: a library if it has only definitions, else an expression.
    Macro,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub mode: Mode,
    /// A generic body must keep to its bounds.
    pub strict: bool,
    pub deny_warnings: bool,
    /// The top-level code ends by printing `stack: …`.
    pub show_stack: bool,
    /// Values live on after a run-time error, as they do in the REPL.
    pub interactive: bool,
    /// The interpreter runs the bodies as the checker wrote them, with no pass, also for constants.
    /// Tests compare both back ends with that.
    pub reference: bool,
}

#[derive(Clone, Debug)]
pub struct Module {
    /// Its folders, its file and any modules written in place, from the main file's folder on.
    /// Empty for the root. Two modules can have one path.
    pub path: Vec<Rc<str>>,
    pub preface: Preface,
}

/// A struct, a union, an enum, an `extern_type`, or the blocks that meet in one place.
#[derive(Clone, Debug)]
pub struct Adt {
    pub name: Rc<str>,
    pub module: ModuleId,
    pub kind: AdtKind,
    pub exported: bool,
    pub preface: Preface,
    pub span: Span,
    /// The first `written_params` stand in its `<…>`. The others stand for the trait names, blocks
    /// and bare generic types among its fields. One may be unused, or only be passed on to itself.
    pub params: Vec<TypeParam>,
    pub written_params: usize,
    /// They may contain the type itself, directly or through others, always with plain parameters
    /// or types without parameters as its arguments.
    pub variants: Vec<Variant>,
    /// The Rust type of an `extern_type`, and where it is written.
    pub rust_type: Option<(Rc<str>, Span)>,
}

impl Adt {
    /// Those of all its variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AdtKind {
    Struct,
    Union,
    Enum,
    /// A variant for each block, with what it captures as fields. The variant is named `block` or
    /// `lambda`, and its text form is that name in `<…>`. It has no parameters, and is named after
    /// the function that makes its first block. Only those that a live function mentions count.
    Code,
    /// It has no variants, and its values have the head [`Head::Extern`].
    Extern,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: Rc<str>,
    /// An enum's value; a number that no other block has; else the variant's index. Unlike its index,
    /// a block's tag stays the same when a later `eval` or REPL entry makes it meet other blocks.
    pub tag: i64,
    pub fields: Vec<Field>,
    pub preface: Preface,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Empty in a union.
    pub name: Rc<str>,
    pub ty: Ty,
    pub preface: Preface,
}

/// In the types here, parameter 0 is `Self` and the trait's own parameters follow.
#[derive(Clone, Debug)]
pub struct Trait {
    pub name: Rc<str>,
    pub module: ModuleId,
    pub exported: bool,
    pub preface: Preface,
    pub span: Span,
    pub params: Vec<Rc<str>>,
    /// With `Stringifiable` or `Equatable` added where a provided method needs them of `Self`.
    pub parents: Vec<Bound>,
    /// For a standard trait, its words in the order of the word table.
    pub methods: Vec<TraitMethod>,
    /// Whether every type that implements the parents implements this one.
    pub automatic: bool,
    /// Whether it is a Rust trait. If not, no bound, `impl` or call in the IR mentions it.
    pub native: bool,
}

#[derive(Clone, Debug)]
pub struct TraitMethod {
    pub name: Rc<str>,
    pub preface: Preface,
    pub span: Span,
    pub inputs: Vec<Ty>,
    pub outputs: Vec<Ty>,
    pub provided: Option<FnId>,
}

/// An `impl` that Rust's rules allow. The checker has resolved all others to plain calls.
///
/// A standard trait is only ever implemented here for a user's type, and replaces the built-in
/// behaviour of that type whole.
#[derive(Clone, Debug)]
pub struct Impl {
    pub module: ModuleId,
    pub params: Vec<TypeParam>,
    pub implemented: Bound,
    pub target: Ty,
    /// By the trait's order. `None` is a provided method, a comparison that follows from `<` or
    /// `==`, or a word that [`crate::words::Word::gives_float`] and so is no method in Rust.
    pub methods: Vec<Option<FnId>>,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: Rc<str>,
    pub module: ModuleId,
    /// False for one that is local to a block.
    pub top_level: bool,
    pub exported: bool,
    pub preface: Preface,
    pub ty: Ty,
    pub value: Literal,
    /// Whether it counts; the checker gives up some along the way.
    pub live: bool,
}

/// The function takes and leaves nothing. A falsy value on top has become a run-time error in it.
#[derive(Clone, Debug)]
pub struct Test {
    pub module: ModuleId,
    pub suites: Vec<Rc<str>>,
    pub name: Rc<str>,
    pub function: FnId,
    pub expects_error: bool,
    pub span: Span,
}

impl Test {
    /// With its modules and suites, as a report shows it.
    pub fn full_name(&self, program: &Program) -> String {
        [&program[self.module].path[..], &self.suites, std::slice::from_ref(&self.name)]
            .concat()
            .join("::")
    }
}

impl Program {
    /// The types of one variant's fields, in this instance of its type.
    pub fn field_types(&self, ty: &Ty, variant: usize) -> Vec<Ty> {
        let fields = ty.adt_id().map_or(&[][..], |id| &self[id].variants[variant].fields);
        fields.iter().map(|field| field.ty.substitute(ty.args())).collect()
    }

    /// The types that the patterns directly inside one are for.
    pub fn part_types(&self, pattern: &Pattern, ty: &Ty) -> Vec<Ty> {
        match pattern {
            Pattern::Variant(index, _) => self.field_types(ty, *index),
            Pattern::Array(parts, _) => {
                vec![ty.element().cloned().unwrap_or(Ty::Error); parts.len()]
            }
            _ => vec![ty.clone(); pattern.parts().len()],
        }
    }

    pub fn adt_kind(&self, ty: &Ty) -> Option<AdtKind> {
        ty.adt_id().map(|id| self[id].kind)
    }

    pub fn is_code(&self, ty: &Ty) -> bool {
        self.adt_kind(ty) == Some(AdtKind::Code)
    }

    /// Whether its values can be run: it is a type of blocks, or a typed block.
    pub fn is_callable(&self, ty: &Ty) -> bool {
        self.is_code(ty) || ty.is_block()
    }

    /// Whether anything that counts has a `par_map`.
    pub fn is_parallel(&self) -> bool {
        let mut found = false;
        for body in self.live.iter().filter_map(|&id| self[id].code()) {
            body.walk(&mut |stmt| found |= stmt.op.is_parallel());
        }
        found
    }

    /// Those of all definitions and members.
    pub fn prefaces(&self) -> impl Iterator<Item = &Preface> {
        let members = self.adts.iter().flat_map(|adt| {
            let variants = adt.variants.iter().map(|it| &it.preface);
            [&adt.preface].into_iter().chain(variants).chain(adt.fields().map(|it| &it.preface))
        });
        let traits = self
            .traits
            .iter()
            .flat_map(|it| it.methods.iter().map(|it| &it.preface).chain([&it.preface]));
        (members.chain(traits).chain(self.functions.iter().map(|it| &it.preface)))
            .chain(self.constants.iter().map(|it| &it.preface))
            .chain(self.modules.iter().map(|it| &it.preface))
    }

    /// The functions that are the bodies of typed blocks.
    pub fn typed_blocks(&self) -> impl Iterator<Item = FnId> + '_ {
        let ids = (0..self.functions.len() as u32).map(FnId);
        ids.filter(|&id| matches!(self[id].kind, FunctionKind::Block { .. }))
    }

    /// The `impl` of a trait for a type, with the types that its parameters stand for.
    pub fn find_impl(&self, id: TraitId, ty: &Ty) -> Option<(&Impl, Vec<Ty>)> {
        let mut candidates = self.impls.iter().filter(|it| it.implemented.id == id);
        candidates.find_map(|candidate| {
            let mut found = vec![None; candidate.params.len()];
            candidate.target.matches(ty, &mut found).then_some(())?;
            Some((candidate, found.into_iter().collect::<Option<_>>()?))
        })
    }

    /// A type as `type_of` and messages show it. `params` names its parameters.
    pub fn type_name(&self, ty: &Ty, params: &[TypeParam]) -> String {
        if let Some(sides) = ty.block_sides() {
            let [inputs, outputs] =
                sides.map(|side| side.iter().map(|it| self.type_name(it, params)));
            return format!(
                "({})",
                Vec::from_iter(inputs.chain(["--".into()]).chain(outputs)).join(" ")
            );
        }
        let (name, args) = self.type_head(ty, params);
        let args: Vec<String> = args.iter().map(|arg| self.type_name(arg, params)).collect();
        if args.is_empty() { name.into() } else { format!("{name}<{}>", args.join(" ")) }
    }

    /// The first name in a type's text, and the arguments that follow it.
    pub fn type_head<'a>(&'a self, ty: &'a Ty, params: &'a [TypeParam]) -> (&'a str, &'a [Ty]) {
        match ty {
            Ty::Int(int) => (int.name(), &[][..]),
            Ty::Float(float) => (float.name(), &[][..]),
            Ty::Bool => ("bool", &[][..]),
            Ty::Char => ("char", &[][..]),
            Ty::Str => ("String", &[][..]),
            Ty::Ident => ("Identifier", &[][..]),
            Ty::Any => ("Any", &[][..]),
            Ty::Param(index) => (params.get(*index as usize).map_or("_", |it| &it.name), &[][..]),
            Ty::Unknown | Ty::Infer(_) | Ty::Error => ("_", &[][..]),
            Ty::App(Head::Array, args) => ("Array", &args[..]),
            Ty::App(Head::Map, args) => ("HashMap", &args[..]),
            Ty::App(Head::Set, args) => ("HashSet", &args[..]),
            Ty::App(Head::Arena, _) => ("arena", &[][..]),
            Ty::App(Head::Block(_), args) => ("Callable", &args[..]),
            Ty::App(Head::Extern(id), _) => (&*self[*id].name, &[][..]),
            Ty::App(Head::Ptr, args) => ("ptr", &args[..]),
            Ty::App(Head::Adt(id), _) if self[*id].kind == AdtKind::Code => {
                let is_lambda = &*self[*id].variants[0].name == "lambda";
                (if is_lambda { "Callable" } else { "TokenString" }, &[][..])
            }
            Ty::App(Head::Adt(id), args) => (&*self[*id].name, &args[..self[*id].written_params]),
        }
    }
}
