//! The names in definitions, imports and exports. It enters bodies and types only through the others.

use super::Walk;
use crate::analysis::target::{Target, method_target, target_of};
use sl_frontend::check::Named;
use sl_frontend::ir::ModuleId;
use sl_frontend::syntax::{Item, Name, Unit};
use sl_frontend::words::Word;

impl Walk<'_> {
    pub(super) fn unit(&mut self, module: ModuleId, unit: &Unit) {
        let outer = std::mem::replace(&mut self.module, module);
        for item in &unit.items {
            self.params.clear();
            self.item(item);
        }
        self.params.clear();
        self.code(&unit.code, true);
        self.module = outer;
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Function { header, tuple, body } => {
                self.signature(&header.name, tuple);
                self.code(&body.nodes, false);
            }
            Item::Extern { header, tuple, .. } | Item::Struct { header, tuple, .. } => {
                self.signature(&header.name, tuple);
            }
            Item::Union { header, tuple, variants } => {
                self.signature(&header.name, tuple);
                variants.iter().for_each(|variant| self.types(&variant.fields));
            }
            Item::Alias { header, target } => {
                self.parameters(&header.name);
                self.ty(target);
            }
            Item::Inher { name, parents } => {
                for name in parents.iter().chain([name]) {
                    self.path(name);
                    self.types(&name.args);
                }
            }
            Item::Trait { header, methods } => {
                self.parameters(&header.name);
                methods.iter().for_each(|(method, tuple)| self.signature(&method.name, tuple));
            }
            Item::Impl { trait_name, target, methods } => {
                self.types(std::slice::from_ref(target));
                self.ty(trait_name);
                for method in methods {
                    self.implemented(trait_name, &method.header.name);
                    self.signature(&method.header.name, &method.tuple);
                    self.code(&method.body.nodes, false);
                }
            }
            Item::Use { path, alias } => {
                let last = self.import(path);
                alias.iter().for_each(|alias| self.add(self.bare(alias), last));
            }
            Item::Export { name, module } => {
                self.path(name);
                if self.global(&name.text).is_none() {
                    self.add(self.bare(name), self.methods(&name.text));
                }
                let own = self.modules.get(&self.module).copied();
                self.parts(module).last().into_iter().for_each(|part| self.add(part.0, own));
            }
            Item::Module { header, unit } => {
                let inner = self.checker.inline_module(self.module, &header.name.text);
                inner.into_iter().for_each(|module| self.unit(module, unit));
            }
            Item::Test { body, hooks, .. } => {
                // Each test of a suite has its hooks, which must get their names only once.
                for block in hooks.setups.iter().chain(&hooks.teardowns).chain([body]) {
                    if self.seen_hooks.insert(block.span) {
                        self.code(&block.nodes, false);
                    }
                }
            }
            Item::Enum { .. } | Item::ExternType { .. } | Item::Broken { .. } => {}
        }
    }

    /// Gives what the path leads to.
    fn import(&mut self, path: &Name) -> Option<Target> {
        let (mut module, taken) = self.checker.module_of_use(path.span)?;
        let parts = self.parts(path);
        let mut target = self.modules.get(&module).copied();
        self.add(parts[taken - 1].0, target);
        for &(span, _) in &parts[taken..] {
            let name = self.checker.program.sources.text(span);
            target = match self.checker.inline_module(module, name) {
                Some(inner) => {
                    module = inner;
                    self.modules.get(&inner).copied()
                }
                None => {
                    let (_, named) = self.checker.exports(module).find(|it| it.0 == name)?;
                    target_of(self.checker, self.symbols, named)
                }
            };
            self.add(span, target);
        }
        target
    }

    /// An `impl` may also give the methods of its trait's parents.
    fn implemented(&mut self, trait_name: &Name, method: &Name) {
        let Some(Named::Trait(id)) = self.checker.lookup(self.module, &trait_name.text) else {
            return;
        };
        let mut traits = vec![id];
        for next in 0.. {
            let Some(&id) = traits.get(next) else { return };
            let own = &self.checker.program[id];
            if let Some(index) = own.methods.iter().position(|it| it.name == method.text) {
                let target = match id.standard() {
                    Some(_) => Word::named(&method.text).map(Target::Word),
                    None => method_target(self.checker, self.symbols, (id, index)),
                };
                return self.add(method.span, target);
            }
            let parents = Vec::from_iter(
                own.parents.iter().map(|it| it.id).filter(|it| !traits.contains(it)),
            );
            traits.extend(parents);
        }
    }
}
