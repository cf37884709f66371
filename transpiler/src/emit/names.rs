//! The Rust name and the module of everything that a program defines.

use super::scope::STANDARD_NAMES;
use super::spelling::{Namespace, plain, snake_case, spelled};
use super::surface::{Surface, is_there_already};
use super::{Target, boundary};
use crate::plan::Plan;
use proc_macro2::Ident;
use sl_frontend::ir::{
    AdtId, AdtKind, ConstId, FnId, FunctionKind, ModuleId, Program, TraitId, Ty,
};
use sl_frontend::source::Preface;
use std::collections::{HashMap, HashSet};

/// A Rust module: an SL module, or a folder on the way to one.
#[derive(Default)]
pub struct Node {
    pub path: Vec<Ident>,
    pub module: Option<ModuleId>,
    /// Whether it is there for tests and their suites.
    pub holds_tests: bool,
    pub children: Vec<usize>,
    pub types: Namespace,
    pub values: Namespace,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Item {
    Adt(AdtId),
    Trait(TraitId),
    Constant(ConstId),
    Function(FnId),
    /// The function with Rust's own types that calls the other.
    Wrapper(FnId),
}

/// The hidden methods beside one that has Rust's own types.
pub struct Twins {
    pub hidden: Ident,
    /// The one with the body that the trait provides.
    pub provided: Ident,
}

#[derive(Default)]
pub struct Names {
    /// The root comes first.
    pub nodes: Vec<Node>,
    module_nodes: HashMap<ModuleId, usize>,
    items: HashMap<Item, (usize, Ident)>,
    /// For each function that is a test, its index.
    tests: HashMap<FnId, usize>,
    twins: HashMap<(TraitId, usize), Twins>,
    /// A struct's fields, another type's variants, or a trait's methods.
    members: HashMap<Item, Vec<Ident>>,
    /// The methods of the user's traits, which may capture a call of another method.
    methods: HashSet<String>,
    /// All that the program names, which may hide something from the prelude.
    defined: HashSet<String>,
}

impl Names {
    pub fn new(plan: &Plan, surface: &Surface, target: &Target) -> Names {
        let (program, mut names) = (&plan.program, Names::default());
        names.add_modules(program);
        names.tests =
            program.tests.iter().enumerate().map(|(index, it)| (it.function, index)).collect();
        names.nodes[0].values.claim_all(target.is_executable().then(|| "main".into()));
        names.nodes[0].values.claim_all(program.is_dynamic.then(|| super::dynamic::PROGRAM.into()));
        // Under the name that its path leads to, an `extern` would call itself.
        for function in plan.functions.iter().map(|&id| &program[id]) {
            if is_there_already(function) && !target.is_nested() {
                let node = names.module_nodes[&function.module];
                names.nodes[node].values.try_claim(&function.name);
            }
        }
        let all: HashSet<Item> = surface.items.iter().copied().collect();
        let is_test =
            |item: &Item| matches!(item, Item::Function(id) if names.tests.contains_key(id));
        let others = surface.items.iter().filter(|it| !is_test(it));
        let mut wishes: Vec<_> = others.map(|&it| (wish(plan, target, it, &all), it)).collect();
        wishes.sort_by_key(|((rank, _), _)| *rank);
        // Those that can have the name that they want get it first.
        for is_last_round in [false, true] {
            wishes.retain(|((_, wanted), item)| {
                let node = names.module_nodes[&item.module(program)];
                let Node { types, values, .. } = &mut names.nodes[node];
                let space = if let Item::Adt(_) | Item::Trait(_) = item { types } else { values };
                let name =
                    if is_last_round { Some(space.claim(wanted)) } else { space.try_claim(wanted) };
                name.map(|name| names.items.insert(*item, (node, name))).is_none()
            });
        }
        for &item in &surface.items {
            names.add_members(program, item, !target.is_executable() && surface.is_leaked(item));
        }
        let spaces = names.nodes.iter().flat_map(|node| [&node.types, &node.values]);
        names.defined.extend(spaces.flat_map(Namespace::names).cloned());
        names.add_tests(program, &all);
        names
    }

    fn add_tests(&mut self, program: &Program, all: &HashSet<Item>) {
        let mut suites = HashMap::new();
        for test in program.tests.iter().filter(|test| all.contains(&Item::Function(test.function)))
        {
            let mut node = self.module_nodes[&test.module];
            for name in ["tests"].into_iter().chain(test.suites.iter().map(|it| &**it)) {
                node = *suites
                    .entry((node, name))
                    .or_insert_with(|| self.add_node(node, &snake_case(name, "suite")));
                self.nodes[node].holds_tests = true;
            }
            let name = self.nodes[node].values.claim(&snake_case(&test.name, "test"));
            self.defined.insert(plain(&name));
            self.items.insert(Item::Function(test.function), (node, name));
        }
    }

    fn add_modules(&mut self, program: &Program) {
        let root =
            Node { module: Some(ModuleId::ROOT), types: Namespace::of_types(), ..Node::default() };
        self.nodes.push(root);
        self.module_nodes.extend([(ModuleId::ROOT, 0), (ModuleId::STANDARD, 0)]);
        let mut by_name = HashMap::new();
        for (index, module) in program.modules.iter().enumerate().skip(2) {
            let mut node = 0;
            for (depth, name) in module.path.iter().enumerate() {
                let is_last = depth + 1 == module.path.len();
                let known = by_name.get(&(node, name)).copied();
                let is_usable = |&it: &usize| !is_last || self.nodes[it].module.is_none();
                let child = known.filter(is_usable).unwrap_or_else(|| self.add_node(node, name));
                by_name.entry((node, name)).or_insert(child);
                node = child;
            }
            self.nodes[node].module.get_or_insert(ModuleId(index as u32));
            self.module_nodes.insert(ModuleId(index as u32), node);
        }
    }

    fn add_node(&mut self, parent: usize, name: &str) -> usize {
        let index = self.nodes.len();
        let parent = &mut self.nodes[parent];
        parent.children.push(index);
        let path =
            parent.path.iter().cloned().chain([parent.types.claim(&spelled(name))]).collect();
        self.nodes.push(Node { path, types: Namespace::of_types(), ..Node::default() });
        index
    }

    fn add_members(&mut self, program: &Program, item: Item, faces_rust: bool) {
        let wanted: Vec<String> = match item {
            Item::Trait(id) => program[id].methods.iter().map(|it| spelled(&it.name)).collect(),
            Item::Adt(id) => match (program[id].kind, &program[id].variants) {
                (AdtKind::Struct, only) => {
                    only[0].fields.iter().map(|it| spelled(&it.name)).collect()
                }
                (AdtKind::Code, all) => all.iter().map(|it| capitalised(&it.name)).collect(),
                (_, all) => all.iter().map(|it| spelled(&it.name)).collect(),
            },
            _ => return,
        };
        // Imports go by the names in the output, among which a member's would count as a use.
        let is_imported = |name: &&String| STANDARD_NAMES.contains(&(name.as_str(), "rt"));
        self.defined.extend(wanted.iter().filter(is_imported).cloned());
        let mut space = Namespace::default();
        let members = space.claim_all(wanted);
        if let Item::Trait(id) = item {
            for (index, method) in program[id].methods.iter().enumerate() {
                if faces_rust && method.inputs.iter().chain(&method.outputs).any(boundary::converts)
                {
                    let [hidden, provided] = ["impl", "provided"].map(|it| {
                        space.claim(&snake_case(&format!("{} {it}", plain(&members[index])), it))
                    });
                    self.twins.insert((id, index), Twins { hidden, provided });
                }
            }
            self.methods.extend(space.names().cloned());
        }
        self.members.insert(item, members);
    }

    pub fn node_of_module(&self, module: ModuleId) -> usize {
        self.module_nodes[&module]
    }

    pub fn node_of(&self, item: Item) -> usize {
        self.items[&item].0
    }

    pub fn of(&self, item: Item) -> &Ident {
        &self.items[&item].1
    }

    /// The index of the test whose code a function is.
    pub fn test_of(&self, id: FnId) -> Option<usize> {
        self.tests.get(&id).copied()
    }

    pub fn twins(&self, id: TraitId, index: usize) -> Option<&Twins> {
        self.twins.get(&(id, index))
    }

    /// The method that SL code calls and implements.
    pub fn inner_method(&self, id: TraitId, index: usize) -> &Ident {
        self.twins(id, index).map_or(&self.members(Item::Trait(id))[index], |twins| &twins.hidden)
    }

    pub fn has(&self, item: Item) -> bool {
        self.items.contains_key(&item)
    }

    pub fn members(&self, item: Item) -> &[Ident] {
        &self.members[&item]
    }

    pub fn is_users_method(&self, name: &str) -> bool {
        self.methods.contains(name)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains(name)
    }
}

impl Item {
    pub fn preface(self, program: &Program) -> &Preface {
        match self {
            Item::Adt(id) => &program[id].preface,
            Item::Trait(id) => &program[id].preface,
            Item::Constant(id) => &program[id].preface,
            Item::Function(id) | Item::Wrapper(id) => &program[id].preface,
        }
    }

    pub fn module(self, program: &Program) -> ModuleId {
        match self {
            Item::Adt(id) => program[id].module,
            Item::Trait(id) => program[id].module,
            Item::Constant(id) => program[id].module,
            Item::Function(id) | Item::Wrapper(id) => program[id].module,
        }
    }
}

fn capitalised(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..]
}

/// The name that an item should have, after a rank: the lowest chooses first.
fn wish(plan: &Plan, target: &Target, item: Item, all: &HashSet<Item>) -> (i8, String) {
    let program = &plan.program;
    match item {
        Item::Adt(id) if program[id].kind == AdtKind::Code => {
            let home = snake_case(&program[id].name, "operator");
            let parts = home.split('_');
            (3, parts.chain([&*program[id].variants[0].name]).map(capitalised).collect())
        }
        Item::Adt(id) => (0, spelled(&program[id].name)),
        Item::Trait(id) => (0, spelled(&program[id].name)),
        Item::Constant(id) => {
            let (own, upper) =
                (spelled(&program[id].name), spelled(&program[id].name).to_uppercase());
            if !super::literals::is_constant(plan, &program[id].value, &program[id].ty) {
                return (2, own);
            }
            (if !program[id].top_level { 3 } else { 1 + i8::from(own != upper) }, upper)
        }
        Item::Wrapper(id) if Some(id) == program.main => (-1, "run".into()),
        Item::Wrapper(id) => (0, spelled(&program[id].name)),
        Item::Function(id) => {
            let (function, words) = (&program[id], |text: &str| snake_case(text, "code"));
            match &function.kind {
                _ if plan.parts.contains(&id) => (4, format!("{}_part", words(&function.name))),
                _ if all.contains(&Item::Wrapper(id)) => {
                    (3, format!("{}_impl", words(&function.name)))
                }
                FunctionKind::Specialised(types) => {
                    let name_of = |ty: &Ty| match ty.adt_id().map(|id| &program[id]) {
                        Some(adt) if adt.kind == AdtKind::Code => adt.variants[0].name.to_string(),
                        _ => program.type_name(ty, &function.type_params),
                    };
                    let types: Vec<String> = types.iter().map(name_of).collect();
                    let mut name =
                        words(&format!("{} {}", spelled(&function.name), types.join(" ")));
                    name.truncate(60);
                    (3, name.trim_end_matches('_').into())
                }
                FunctionKind::Block { .. } => (4, format!("{}_block", words(&function.name))),
                FunctionKind::Entry => (if target.is_executable() { 3 } else { -1 }, "run".into()),
                _ => (0, spelled(&function.name)),
            }
        }
    }
}
