//! Finds out what a word means.

use super::env::Meaning;
use super::{Body, Halt, Step};
use crate::check::declare::Def;
use crate::check::spelling::{continues_statement, habit, starts_import};
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtKind, ModuleId};
use crate::ir::{Literal, VarInfo};
use crate::source::Span;
use crate::syntax::Name;
use crate::words::{self, Word};
use std::rc::Rc;

/// After so many faults in one body, an unknown word gets no hint, which takes long to find.
const HINTED_FAULTS: usize = 200;

impl Body<'_> {
    pub(super) fn run_word(&mut self, name: &Rc<Name>) -> Step {
        let text = &*name.text;
        match self.env.find(text).cloned() {
            Some(Meaning::Value(var)) => {
                self.push(var);
                return self.plain_name(name);
            }
            Some(Meaning::Const(value)) => {
                return self.plain_name(name).and_then(|()| self.push_constant(&value));
            }
            Some(Meaning::OutOfReach) => {
                let message =
                    format!("`{text}` is only known at run time, so a constant can't use it");
                return Err(self.refuse(message, "name the result with `{ name => { … } } match`"));
            }
            None if self.env.is_standard() => return self.run_own_word(name),
            None => {}
        }
        let entry = self
            .resolver()
            .lookup(self.env.module, text, name.span)
            .map_err(|error| self.report(error))?;
        let (word, is_method) =
            (Word::named(text), self.resolver().is_method(self.env.module, text));
        let is_word = |def: Def| match def {
            Def::Type(id) => self.checker.program[id].kind == AdtKind::Struct,
            _ => !matches!(def, Def::Trait(_)),
        };
        if let Some(entry) =
            entry.filter(|entry| is_word(entry.def) || (word.is_none() && !is_method))
        {
            self.found.diagnostics.extend(entry.deprecation(name));
            return self.run_defined(name, entry.def);
        }
        match word {
            _ if is_method => self.call_method(name, word),
            Some(word) => self.run_built_in(word, name, true),
            None => Err(self.unknown_word(name)),
        }
    }

    /// Whether nothing hides the built-in word of this name.
    pub(super) fn is_built_in(&self, name: &str) -> bool {
        self.env.find(name).is_none()
            && !self.resolver().is_method(self.env.module, name)
            && matches!(self.resolver().lookup(self.env.module, name, self.here.span), Ok(None))
    }

    fn run_own_word(&mut self, name: &Rc<Name>) -> Step {
        // A symbol can't be part of a qualified name.
        let text = match name.text.strip_prefix("user::") {
            Some("add") => "+",
            Some("equal") => "==",
            Some("less") => "<",
            text => text.unwrap_or(&name.text),
        };
        if let Some(word) = Word::named(text) {
            return self.run_built_in(word, name, text.len() < name.text.len());
        }
        if let Ok(Some(entry)) = self.resolver().lookup(ModuleId::STANDARD, text, name.span) {
            return self.run_defined(name, entry.def);
        }
        let var = self.pop()?;
        let result = match text {
            "quote" => self.quoted(var)?,
            "size" => self.size_operand(var, &[var])?,
            "merge_sort" => self.merge_sort(var)?,
            _ => unreachable!("the compiler's own code has no word `{text}`"),
        };
        self.push(result);
        Ok(())
    }

    fn run_defined(&mut self, name: &Rc<Name>, def: Def) -> Step {
        let text = &name.text;
        match def {
            Def::Broken => Err(Halt::Reported),
            Def::Function(decl) => self.call_function(name, decl),
            Def::Variant(id, index) => self.construct(name, id, index),
            Def::Type(id) if self.checker.program[id].kind == AdtKind::Struct => {
                self.construct(name, id, 0)
            }
            Def::Type(_) => {
                let first = self.resolver().variants_of(def).next().unwrap_or("Variant");
                let hint = format!("build one of its variants, as in `{text}::{first}`");
                Err(self.refuse(format!("`{text}` is a type with variants, not a word"), hint))
            }
            Def::Trait(_) => Err(self.refuse(
                format!("`{text}` is a trait, not a word"),
                format!("`::{text}` pushes its name"),
            )),
            Def::Const(place) => {
                self.plain_name(name)?;
                let Some(computed) = self.checker.global_constant(place) else {
                    let error = self.error(format!("the constant `{text}` depends on itself"));
                    return Err(self.report(error.with_note_at(place, "it is defined here")));
                };
                self.found.reaches.push(computed.entry);
                self.push_constant(&computed.value)
            }
        }
    }

    /// Refuses `<…>` and `:type` on a word that takes neither.
    pub(super) fn plain_name(&mut self, name: &Name) -> Step {
        if name.args.is_empty() && name.annotation.is_none() {
            return Ok(());
        }
        Err(self.refuse(
            format!("`{}` takes no type", name.text),
            "its types follow from the values on the stack",
        ))
    }

    fn unknown_word(&mut self, name: &Name) -> Halt {
        let (checker, text) = (&*self.checker, &*name.text);
        if self.found.diagnostics.len() > HINTED_FAULTS {
            return self.report(Diagnostic::error(name.span, format!("unknown word `{text}`")));
        }
        let others = words::entries().map(|entry| entry.name).chain(["true", "false"]);
        let methods = checker.defs.methods.keys().map(|name| &**name);
        let others =
            others.chain(methods.filter(|it| checker.resolver().is_method(self.env.module, it)));
        let others = others.chain(self.env.bindings().map(|(name, _)| &**name));
        let Some(mut error): Option<Diagnostic> =
            checker.resolver().unknown(self.env.module, "word", name, others)
        else {
            return Halt::Reported;
        };
        let variant = || {
            let names = checker.resolver().visible_names(self.env.module);
            let (owner, _) = names
                .into_iter()
                .find(|(_, def)| checker.resolver().variants_of(*def).any(|it| it == text))?;
            Some(format!("a variant is built by its full name: `{owner}::{text}`"))
        };
        let field = || {
            checker
                .resolver()
                .is_field(text)
                .then(|| format!("a field is read with `::{text} get`"))
        };
        let module = || {
            Some(format!("`::{} use` brings in a module", text.rsplit_once("::")?.0))
                .filter(|_| text.starts_with(char::is_lowercase))
        };
        let is_named =
            |var: &VarInfo| matches!(&var.literal, Some(Literal::Ident(it)) if **it == *text);
        let constant = || {
            self.vars.iter().any(is_named).then(|| {
                format!("`::{text}` alone defines nothing: `const` may be missing after it")
            })
        };
        if let Some(hint) = field()
            .or_else(constant)
            .or_else(|| habit(text))
            .or_else(|| text.starts_with(char::is_uppercase).then(variant)?)
            .or_else(module)
        {
            error.hints = vec![hint];
        }
        // The rest of another language's statement is the same mistake as its start.
        let line =
            |span: Span| (span.file, checker.program.sources.file(span.file).line_of(span.start));
        let last = self
            .found
            .diagnostics
            .last()
            .filter(|it| it.is_error() && line(it.span) == line(name.span));
        let is_imported =
            |last: &Diagnostic| starts_import(checker.program.sources.text(last.span));
        if last.is_some_and(|last| continues_statement(text) || is_imported(last)) {
            return Halt::Reported;
        }
        self.report(error)
    }
}
