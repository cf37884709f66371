//! Collects what a program defines: first every name, so that order doesn't matter, then the types,
//! the traits, the functions' signatures and the `impl`s.

pub mod aliases;
mod impl_methods;
mod impls;
mod modules;
mod names;
mod replacing;
mod resolver;
mod signature;
mod standard;
mod traits;
mod type_scope;
mod types;

pub use aliases::unaliased;
pub use impls::ImplDecl;
pub use names::{Def, Entry, Scope};
pub use resolver::Resolver;
pub use signature::{ParamKind, Signature};
pub use traits::TraitDecl;
pub use type_scope::{TypeScope, is_built_in_type, looks_like_parameter};

use super::generics::Solver;
use super::mentions::mentioned;
use super::texts::{Text, Texts};
use crate::collections::{HashMap, HashSet};
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, ModuleId, Program, TraitId, Ty, TypeParam};
use crate::source::{Loader, Span};
use crate::syntax::{Block, Header, Item, Name, Node, NodeKind, Tuple, Unit};
use crate::words::Word;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclId(pub usize);

/// A function or a method, as it is written.
#[derive(Clone)]
pub struct Decl {
    pub header: Header,
    pub module: ModuleId,
    pub signature: Rc<Signature>,
    /// What the type names in the body stand for, in terms of the signature's parameters.
    pub type_names: Vec<(Rc<str>, Ty)>,
    pub body: DeclBody,
    pub role: DeclRole,
}

#[derive(Clone)]
pub enum DeclBody {
    Code(Rc<Block>),
    Extern(Rc<str>, Span),
    /// Its signature was refused.
    Refused,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DeclRole {
    Function,
    /// By the index of its `impl` and its index in the trait.
    Method(usize, usize),
    Default(TraitId, usize),
    /// Written by the checker.
    Derived,
}

/// A constant at the top level: the code that it stands in, and the index of its `::name const`.
#[derive(Clone)]
pub struct ConstDecl {
    pub header: Rc<Header>,
    pub module: ModuleId,
    pub code: Rc<[Node]>,
    pub index: usize,
}

#[derive(Clone, Default)]
pub struct Definitions {
    pub scopes: HashMap<ModuleId, Scope>,
    pub decls: Vec<Rc<Decl>>,
    /// By the place of the name.
    pub constants: HashMap<Span, ConstDecl>,
    /// The index of each variant of a named type.
    pub variants: HashMap<AdtId, HashMap<Rc<str>, usize>>,
    aliases: Vec<aliases::Alias>,
    pub traits: HashMap<TraitId, TraitDecl>,
    /// The methods of users' traits. They are global.
    pub methods: HashMap<Rc<str>, Vec<(TraitId, usize)>>,
    /// The traits that have a method whose name another trait or a built-in word has too.
    pub contested: HashSet<TraitId>,
    lifespans: replacing::Lifespans,
    pub deprecated_methods: HashMap<(TraitId, usize), Rc<str>>,
    pub impls: Vec<ImplDecl>,
    /// Traits with an `impl` that was refused, which may be why a type doesn't implement them.
    pub broken_traits: HashSet<TraitId>,
    pub tests: Vec<(ModuleId, Item)>,
    /// The code of each module that is not the main file. It may only define constants.
    pub module_code: Vec<(ModuleId, Rc<[Node]>)>,
    /// Functions that the checker wrote, by their name and the types in their signature.
    pub derived: HashMap<(&'static str, Vec<Ty>), DeclId>,
    /// The signatures of the built-in words, each read when it is first needed.
    effects: RefCell<HashMap<Word, Rc<Signature>>>,
    pub diagnostics: Vec<Diagnostic>,
    /// By the place of a `use`'s path: the module that it starts with, and how many parts name that.
    pub uses: HashMap<Span, (ModuleId, usize)>,
    pub loaded: HashMap<String, ModuleId>,
}

impl Definitions {
    pub(super) fn decl(&self, id: DeclId) -> Rc<Decl> {
        self.decls[id.0].clone()
    }

    pub(super) fn add_decl(&mut self, decl: Decl) -> DeclId {
        self.decls.push(Rc::new(decl));
        DeclId(self.decls.len() - 1)
    }
}

/// Definitions that have a name, and wait until all others have one too.
struct Pending<'a> {
    loader: &'a mut dyn Loader,
    /// The files being read, each with the `use` that asked for it.
    chain: Vec<(String, Span)>,
    types: Vec<(AdtId, Item)>,
    traits: Vec<traits::PendingTrait>,
    functions: Vec<(DeclId, Rc<Tuple>)>,
    impls: Vec<(ModuleId, Item)>,
    /// The names that are words, which no operator may have.
    words: Vec<Name>,
}

/// Adds definitions to a program. It checks no body.
pub struct Declarer<'a> {
    pub program: &'a mut Program,
    pub defs: &'a mut Definitions,
    pub texts: &'a mut Texts,
    /// Whether the program is running already, so that nothing new can be part of its Rust.
    pub is_late: bool,
}

impl Declarer<'_> {
    fn resolver(&self) -> Resolver<'_> {
        Resolver { program: self.program, defs: self.defs }
    }

    fn solver<'a>(&'a self, params: &'a [TypeParam]) -> Solver<'a> {
        Solver { program: self.program, defs: self.defs, params }
    }

    /// Starts with the standard definitions, the main file and the texts that its `eval`s define things in.
    pub(super) fn declare_program(&mut self, main: &Rc<Text>, loader: &mut dyn Loader) {
        self.add_module(Vec::new(), Default::default(), main.file);
        self.declare_standard();
        self.defs.diagnostics.clone_from(&main.diagnostics);
        let texts: Vec<_> = [main].into_iter().chain(&self.texts.defining).cloned().collect();
        let units: Vec<&Unit> = texts.iter().map(|text| &text.unit).collect();
        self.declare(ModuleId::ROOT, &units, loader);
    }

    fn refuse(&mut self, diagnostic: Diagnostic) {
        self.defs.diagnostics.push(diagnostic);
    }

    /// Adds the definitions of `units` to a module, and those of the modules that they use.
    pub(super) fn declare(&mut self, module: ModuleId, units: &[&Unit], loader: &mut dyn Loader) {
        let file = self.defs.scopes[&module].file;
        let name = self.program.sources.file(file).name.clone();
        let mut pending = Pending {
            loader,
            chain: vec![(name, Span::default())],
            types: Vec::new(),
            traits: Vec::new(),
            functions: Vec::new(),
            impls: Vec::new(),
            words: Vec::new(),
        };
        let first_alias = self.defs.aliases.len();
        self.name_units(module, units, &mut pending);
        if self.defs.scopes[&module].is_entry {
            self.replace_earlier(module);
        }
        self.resolve_types(&pending.types);
        self.resolve_traits(&pending.traits);
        aliases::check_from(self, first_alias);
        for (id, tuple) in &pending.functions {
            self.resolve_function(*id, tuple);
        }
        self.resolve_impls(&pending.impls);
        for name in &pending.words {
            let clash = self.resolver().operator_clash(module, name);
            self.defs.diagnostics.extend(clash);
        }
    }

    fn name_units(&mut self, module: ModuleId, units: &[&Unit], pending: &mut Pending) {
        let mut parents = HashMap::default();
        for unit in units {
            for item in &unit.items {
                self.name_item(module, item, &mut parents, pending);
            }
            self.name_constants(module, &unit.code, pending);
        }
        self.refuse_unused_parents(module, parents);
        let items = || units.iter().flat_map(|unit| &unit.items);
        for item in items() {
            if let Item::Use { path, alias } = item {
                self.import(module, path, alias.as_ref(), pending);
            }
        }
        for item in items() {
            if let Item::Export { name, module: from } = item {
                self.export(module, name, from);
            }
        }
    }

    fn name_item(
        &mut self,
        module: ModuleId,
        item: &Item,
        parents: &mut traits::Parents,
        pending: &mut Pending,
    ) {
        match item {
            Item::Function { header, tuple, body } => {
                self.name_function(module, header, tuple, DeclBody::Code(body.clone()), pending);
            }
            Item::Extern { header, tuple, path, path_span } => {
                let body = DeclBody::Extern(path.clone(), *path_span);
                self.name_function(module, header, tuple, body, pending);
            }
            Item::Struct { header, .. } => {
                pending.words.push(header.name.clone());
                self.name_type(module, header, item, pending);
            }
            Item::Union { header, .. }
            | Item::Enum { header, .. }
            | Item::ExternType { header, .. } => {
                self.name_type(module, header, item, pending);
            }
            Item::Alias { header, target } => {
                self.define(module, header, Def::Alias(self.defs.aliases.len()));
                self.defs.aliases.push(aliases::Alias {
                    name: header.name.clone(),
                    module,
                    target: target.clone(),
                });
            }
            Item::Inher { name, parents: names } => self.note_parents(module, name, names, parents),
            Item::Trait { header, methods } => {
                self.name_trait(module, header, methods, parents, pending);
            }
            Item::Impl { .. } => pending.impls.push((module, item.clone())),
            Item::Module { header, unit } => self.name_inline_module(module, header, unit, pending),
            Item::Test { .. } => self.defs.tests.push((module, item.clone())),
            Item::Broken { name } => {
                let defs = &mut self.scope_mut(module).defs;
                defs.entry(name.text.clone()).or_insert(names::Entry::broken(name.span));
            }
            Item::Use { .. } | Item::Export { .. } => {}
        }
    }

    fn name_function(
        &mut self,
        module: ModuleId,
        header: &Header,
        tuple: &Rc<Tuple>,
        body: DeclBody,
        pending: &mut Pending,
    ) {
        let id = self.defs.add_decl(Decl {
            header: header.clone(),
            module,
            signature: Rc::default(),
            type_names: Vec::new(),
            body,
            role: DeclRole::Function,
        });
        self.define(module, header, Def::Function(id));
        pending.functions.push((id, tuple.clone()));
        pending.words.push(header.name.clone());
    }

    fn name_constants(&mut self, module: ModuleId, code: &[Node], pending: &mut Pending) {
        for pair in code.windows(2).filter(|pair| pair[1].plain_word() == Some("let")) {
            let NodeKind::Block(names) = &pair[0].kind else { continue };
            self.scope_mut(module).loose_names.extend(mentioned(names));
        }
        let mut shared: Option<Rc<[Node]>> = None;
        for (index, node) in code.iter().enumerate() {
            let NodeKind::Const(header) = &node.kind else { continue };
            let code = shared.get_or_insert_with(|| code.into()).clone();
            let constant = ConstDecl { header: header.clone(), module, code, index };
            self.defs.constants.insert(header.name.span, constant);
            self.define(module, header, Def::Const(header.name.span));
            pending.words.push(header.name.clone());
        }
    }

    fn resolve_function(&mut self, id: DeclId, tuple: &Tuple) {
        let mut decl = Decl::clone(&self.defs.decl(id));
        let mut scope = TypeScope::new(decl.module);
        scope.declare_all(self.resolver(), &decl.header.name.args);
        let mut signature = scope.signature(self.resolver(), tuple);
        if matches!(decl.body, DeclBody::Extern(..)) && !signature.params.is_empty() {
            let name = &decl.header.name.text;
            let message = format!("the extern `{name}` must name a type for each input and output");
            let hint = "declare one extern for each type that the Rust function is used with";
            self.refuse(Diagnostic::error(tuple.span, message).with_hint(hint));
            signature = signature.broken();
        }
        decl.signature = Rc::new(signature);
        decl.type_names = scope.finish(self);
        if matches!(decl.body, DeclBody::Extern(..)) {
            // It has no code that could use them, and a refused one has lost its parameters.
            decl.type_names = Default::default();
        }
        self.defs.decls[id.0] = Rc::new(decl);
    }
}
