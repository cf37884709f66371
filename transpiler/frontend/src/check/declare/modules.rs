//! Loading modules, and what they import and export.

use super::names::{Def, Entry, Scope};
use super::{Declarer, Pending};
use crate::diagnostic::Diagnostic;
use crate::ir::{Module, ModuleId};
use crate::source::{FileId, Preface, Span};
use crate::syntax::{Header, Name, Unit};
use std::rc::Rc;

const STANDARD_MODULES: [&str; 3] = ["math", "io", "collections"];

/// A file's name up to and including its last slash.
fn folder_of(name: &str) -> &str {
    &name[..name.rfind('/').map_or(0, |slash| slash + 1)]
}

impl Declarer<'_> {
    pub fn add_module(&mut self, path: Vec<Rc<str>>, preface: Preface, file: FileId) -> ModuleId {
        let id = ModuleId(self.program.modules.len() as u32);
        self.program.modules.push(Module { path, preface });
        self.defs.scopes.insert(id, Scope { file, ..Scope::default() });
        id
    }

    fn name_module(&mut self, module: ModuleId, unit: &Unit, pending: &mut Pending) {
        self.name_units(module, &[unit], pending);
        self.defs.module_code.push((module, unit.code.as_slice().into()));
    }

    pub(super) fn name_inline_module(
        &mut self,
        outer: ModuleId,
        header: &Header,
        unit: &Unit,
        pending: &mut Pending,
    ) {
        let name = &header.name;
        let path = [&self.program[outer].path[..], std::slice::from_ref(&name.text)].concat();
        let module = self.add_module(path, header.preface.clone(), self.defs.scopes[&outer].file);
        if self.scope_mut(outer).inline.insert(name.text.clone(), module).is_some() {
            let message = format!("the module `{}` is defined twice", name.text);
            self.refuse(Diagnostic::error(name.span, message));
        }
        self.texts.allowed.entry(name.span.file).or_default().extend(unit.allowed.iter().cloned());
        self.name_module(module, unit, pending);
    }

    pub(super) fn import(
        &mut self,
        module: ModuleId,
        path: &Name,
        alias: Option<&Name>,
        pending: &mut Pending,
    ) {
        if let Err(error) = self.try_import(module, path, alias, pending) {
            self.refuse(error);
            self.scope_mut(module).incomplete = true;
        }
    }

    fn try_import(
        &mut self,
        module: ModuleId,
        path: &Name,
        alias: Option<&Name>,
        pending: &mut Pending,
    ) -> Result<(), Diagnostic> {
        let parts: Vec<&str> = path.text.split("::").collect();
        if let ["std", name, ..] = parts[..] {
            if STANDARD_MODULES.contains(&name) {
                return Ok(());
            }
            let error = Diagnostic::error(path.span, format!("there is no module `std::{name}`"));
            return Err(
                error.with_hint("`std` has `math`, `io` and `collections`, and needs no `use`")
            );
        }
        let (mut source, used) = self.find_module(module, &parts, path.span, pending)?;
        self.defs.uses.insert(path.span, (source, used));
        let mut rest = &parts[used..];
        while let Some(inner) =
            rest.first().and_then(|it| self.defs.scopes[&source].inline.get(*it))
        {
            (source, rest) = (*inner, &rest[1..]);
        }
        let own_name: Rc<str> = alias.map_or(parts[parts.len() - 1].into(), |it| it.text.clone());
        let incomplete = self.defs.scopes[&source].incomplete;
        self.scope_mut(module).incomplete |= incomplete;
        match rest {
            [] => {
                self.qualify(module, own_name, source);
                self.qualify(module, path.text.clone(), source);
                for (name, entry) in self.defs.scopes[&source].exports.clone() {
                    self.add_import(module, name, entry, source);
                }
            }
            [item] => {
                let entry = self.resolver().exported(source, item, path.span)?;
                self.add_import(module, own_name, entry, source);
            }
            [inner, ..] => {
                let outer = self.resolver().module_name(source);
                let message = format!("the module `{outer}` has no module `{inner}`");
                return Err(Diagnostic::error(path.span, message));
            }
        }
        Ok(())
    }

    fn qualify(&mut self, module: ModuleId, name: Rc<str>, source: ModuleId) {
        let modules = self.scope_mut(module).used.entry(name).or_default();
        if !modules.contains(&source) {
            modules.push(source);
        }
    }

    fn add_import(&mut self, module: ModuleId, name: Rc<str>, entry: Entry, source: ModuleId) {
        let imports = self.scope_mut(module).imports.entry(name).or_default();
        if imports.iter().all(|(known, _)| known.def != entry.def) {
            imports.push((entry, source));
        }
    }

    /// The module that the longest start of a path names, and how many parts that took.
    fn find_module(
        &mut self,
        module: ModuleId,
        parts: &[&str],
        place: Span,
        pending: &mut Pending,
    ) -> Result<(ModuleId, usize), Diagnostic> {
        let mut scopes = vec![module];
        while let Some(scope) = scopes.pop().map(|id| &self.defs.scopes[&id]) {
            if let Some(inline) = scope.inline.get(parts[0]) {
                return Ok((*inline, 1));
            }
            scopes.extend(&scope.outer);
        }
        let user = &self.program.sources.file(self.defs.scopes[&module].file).name;
        let folder = folder_of(user).to_string();
        let message = format!("cannot find the module `{}`", parts.join("::"));
        let mut error = Diagnostic::error(place, message);
        for used in (1..=parts.len()).rev() {
            let name = format!("{folder}{}.sl", parts[..used].join("/"));
            match self.load_module(&name, place, pending)? {
                Ok(found) => return Ok((found, used)),
                Err(reason) => error = error.with_note(format!("tried `{name}`: {reason}")),
            }
        }
        Err(error)
    }

    /// The inner error is the reason why there is no such file.
    fn load_module(
        &mut self,
        name: &str,
        place: Span,
        pending: &mut Pending,
    ) -> Result<Result<ModuleId, String>, Diagnostic> {
        if let Some(start) = pending.chain.iter().position(|(reading, _)| reading == name) {
            let cycle = &pending.chain[start..];
            let names: Vec<&str> = cycle.iter().map(|(name, _)| &name[..]).chain([name]).collect();
            let message = format!("the modules use each other in a cycle: {}", names.join(" -> "));
            return Err(cycle[1..]
                .iter()
                .fold(Diagnostic::error(place, message), |error, (name, at)| {
                    error.with_note_at(*at, format!("`{name}` is used here"))
                }));
        }
        if let Some(module) = self.defs.loaded.get(name) {
            return Ok(Ok(*module));
        }
        // A REPL entry reads the file again, which may have been mended since.
        let text = match self.texts.files.get(name).filter(|_| !self.is_late) {
            Some(text) => text.clone(),
            None => match pending.loader.load(name) {
                Ok(text) => self.texts.read_file(self.program, name, &text, true),
                Err(reason) => return Ok(Err(reason)),
            },
        };
        self.texts.files.insert(name.into(), text.clone());
        self.defs.diagnostics.extend(text.diagnostics.iter().cloned());
        let main = &self.program.sources.files[0].name;
        let relative = name.strip_prefix(folder_of(main)).unwrap_or(name);
        let path = relative.trim_end_matches(".sl").split('/').map(Rc::from).collect();
        let module = self.add_module(path, Preface::default(), text.file);
        self.scope_mut(module).incomplete = text.diagnostics.iter().any(Diagnostic::is_error);
        self.defs.loaded.insert(name.into(), module);
        pending.chain.push((name.into(), place));
        self.name_module(module, &text.unit, pending);
        pending.chain.pop();
        Ok(Ok(module))
    }

    pub(super) fn export(&mut self, module: ModuleId, name: &Name, from: &Name) {
        // A module's file may be checked on its own, under any name.
        let own_name = self.resolver().module_name(module);
        if !own_name.is_empty() && from.text.rsplit("::").next() != Some(own_name) {
            let message = format!("this module is `{own_name}`, not `{}`", from.text);
            let hint = format!("write `::{} ::{own_name} export`", name.text);
            let error = Diagnostic::error(from.span, message).with_hint(hint);
            self.refuse(error.with_fix(from.span, Some(format!("::{own_name}"))));
        }
        let entry = match self.resolver().lookup(module, &name.text, name.span) {
            Ok(Some(entry)) => entry,
            // Methods are global already.
            Ok(None) if self.is_declared_method(module, &name.text) => return,
            failed => {
                let error = failed
                    .err()
                    .or_else(|| self.resolver().unknown(module, "definition", name, []));
                self.defs.diagnostics.extend(error);
                Entry::broken(name.span)
            }
        };
        match entry.def {
            Def::Type(id) => self.program[id].exported = true,
            Def::Trait(id) => self.program[id].exported = true,
            _ => {}
        }
        self.scope_mut(module).exports.insert(name.text.clone(), entry);
    }

    fn is_declared_method(&self, module: ModuleId, name: &str) -> bool {
        let owners = self.defs.methods.get(name);
        owners.is_some_and(|all| all.iter().any(|(id, _)| self.program[*id].module == module))
    }
}
