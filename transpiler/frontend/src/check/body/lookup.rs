//! Finds out what a word means.

use super::words::{private, run_built_in};
use super::{Body, Flag, Halt, Meaning, Step, Subject, calls, drafts, literals, methods};
use crate::check::DRAFT_WORD;
use crate::check::constants::Value;
use crate::check::declare::Def;
use crate::check::declare::aliases::unaliased;
use crate::check::spelling::{continues_statement, foreign_word_hint, starts_import};
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtKind, Literal, ModuleId, VarInfo};
use crate::source::Span;
use crate::syntax::Name;
use crate::words::{self, Word};
use std::rc::Rc;

/// After so many faults in one body, an unknown word gets no hint, which takes long to find.
const HINTED_FAULTS: usize = 200;

pub fn run_word(cx: &mut Body, name: &Rc<Name>) -> Step {
    let text = &*name.text;
    let bound = cx.scope.env().find(text).map(|(meaning, place)| (meaning.clone(), place));
    cx.here.subject =
        Subject::Named(bound.as_ref().map(|it| it.1).filter(|it| *it != Span::default()));
    match bound.map(|it| it.0) {
        Some(Meaning::Value(var)) => {
            cx.stack.push(var);
            return plain_name(cx, name);
        }
        Some(Meaning::Const(value)) => {
            return plain_name(cx, name).and_then(|()| literals::push_constant(cx, &value));
        }
        Some(Meaning::OutOfReach) => {
            let message = format!("`{text}` is only known at run time, so a constant can't use it");
            return Err(cx.refuse(message, "name the result with `{ name } let`"));
        }
        None if cx.scope.env().is_standard() => return run_own_word(cx, name),
        None => {}
    }
    let entry = cx
        .resolver()
        .lookup(cx.scope.env().module, text, name.span)
        .map_err(|error| cx.report(error))?;
    let (word, is_method) =
        (Word::named(text), cx.resolver().is_method(cx.scope.env().module, text));
    let is_word = |def: Def| match unaliased(cx.resolver(), def) {
        Def::Type(id) => cx.checker.program[id].kind == AdtKind::Struct,
        _ => !matches!(def, Def::Trait(_) | Def::Alias(_)),
    };
    if let Some(entry) = entry.filter(|entry| is_word(entry.def) || (word.is_none() && !is_method))
    {
        cx.findings.add(entry.deprecation(name));
        return run_defined(cx, name, entry.def);
    }
    match word {
        _ if is_method => methods::call_method(cx, name, word),
        Some(word) => run_built_in(cx, word, name, true),
        None if cx.checker.is_indexing && text == DRAFT_WORD => drafts::run_mark(cx),
        None => Err(unknown_word(cx, name)),
    }
}

/// Whether nothing hides the built-in word of this name.
pub fn is_built_in(cx: &Body, name: &str) -> bool {
    cx.scope.env().find(name).is_none() && cx.resolver().is_free(cx.scope.env().module, name)
}

fn run_own_word(cx: &mut Body, name: &Rc<Name>) -> Step {
    // A symbol can't be part of a qualified name.
    let text = match name.text.strip_prefix("user::") {
        Some("add") => "+",
        Some("mul") => "*",
        Some("equal") => "==",
        Some("less") => "<",
        text => text.unwrap_or(&name.text),
    };
    if let Some(word) = Word::named(text) {
        return run_built_in(cx, word, name, text.len() < name.text.len());
    }
    if let Ok(Some(entry)) = cx.resolver().lookup(ModuleId::STANDARD, text, name.span) {
        return run_defined(cx, name, entry.def);
    }
    private::run(cx, text)
}

fn run_defined(cx: &mut Body, name: &Rc<Name>, def: Def) -> Step {
    let text = &name.text;
    match def {
        Def::Alias(_) => match unaliased(cx.resolver(), def) {
            Def::Type(id) if cx.checker.program[id].kind == AdtKind::Struct => {
                let annotation = Some(Box::new(Name::clone(name)));
                calls::construct(
                    cx,
                    &Rc::new(Name { annotation, ..Name::plain(text.clone(), name.span) }),
                    id,
                    0,
                )
            }
            _ => Err(
                cx.refuse(format!("`{text}` is a type, not a word"), "it can stand in a signature")
            ),
        },
        Def::Broken => Err(Halt::Reported),
        Def::Function(decl) => calls::call_function(cx, name, decl),
        Def::Variant(id, index) => calls::construct(cx, name, id, index),
        Def::Type(id) if cx.checker.program[id].kind == AdtKind::Struct => {
            calls::construct(cx, name, id, 0)
        }
        Def::Type(id) if cx.checker.program[id].kind == AdtKind::Extern => Err(cx.refuse(
            format!("`{text}` is a Rust type, not a word"),
            "its values come from an `extern`, or from the Rust code that calls a function",
        )),
        Def::Type(_) => {
            let first = cx.resolver().variants_of(def).next().unwrap_or("Variant");
            let hint = format!("build one of its variants, as in `{text}::{first}`");
            Err(cx.refuse(format!("`{text}` is a type with variants, not a word"), hint))
        }
        Def::Trait(_) => Err(cx.refuse(
            format!("`{text}` is a trait, not a word"),
            format!("`::{text}` pushes its name"),
        )),
        Def::Const(place) => {
            cx.here.subject = Subject::Named(Some(place));
            plain_name(cx, name)?;
            let Some(computed) = cx.checker.global_constant(place) else {
                let error = cx.error(format!("the constant `{text}` depends on itself"));
                return Err(cx.report(error.with_note_at(place, "it is defined here")));
            };
            cx.findings.reach(computed.entry);
            let function = &cx.checker.program[computed.entry];
            if let (Value::Failed, true, Some(_), [ty]) =
                (&computed.value, cx.checker.is_indexing, function.code(), &function.outputs[..])
            {
                // It can't be computed, but its type keeps the stacks after it known.
                let var = cx.new_var(ty.clone());
                cx.stack.push(var);
                cx.findings.raise(Flag::Broken);
                return Ok(());
            }
            literals::push_constant(cx, &computed.value)
        }
    }
}

/// Refuses `<…>` and `:type` on a word that takes neither.
pub fn plain_name(cx: &mut Body, name: &Name) -> Step {
    if name.args.is_empty() && name.annotation.is_none() {
        return Ok(());
    }
    Err(cx.refuse(
        format!("`{}` takes no type", name.text),
        "its types follow from the values on the stack",
    ))
}

fn unknown_word(cx: &mut Body, name: &Name) -> Halt {
    let (checker, text) = (&*cx.checker, &*name.text);
    if cx.findings.diagnostics().len() > HINTED_FAULTS {
        return cx.report(Diagnostic::error(name.span, format!("unknown word `{text}`")));
    }
    let others = words::entries().map(|entry| entry.name).chain(["true", "false"]);
    let methods = checker.defs.methods.keys().map(|name| &**name);
    let others =
        others.chain(methods.filter(|it| checker.resolver().is_method(cx.scope.env().module, it)));
    let others = others.chain(cx.scope.env().names());
    let Some(mut error): Option<Diagnostic> =
        checker.resolver().unknown(cx.scope.env().module, "word", name, others)
    else {
        return Halt::Reported;
    };
    let variant = || {
        let names = checker.resolver().visible_names(cx.scope.env().module);
        let (owner, _) = names
            .into_iter()
            .find(|(_, def)| checker.resolver().variants_of(*def).any(|it| it == text))?;
        let full = format!("{owner}::{text}");
        Some((format!("a variant is built by its full name: `{full}`"), Some(full)))
    };
    let field = || {
        let code = checker.resolver().is_field(text).then(|| format!("::{text} get"))?;
        Some((format!("a field is read with `{code}`"), Some(code)))
    };
    let module = || {
        Some(format!("`::{} use` brings in a module", text.rsplit_once("::")?.0))
            .filter(|_| text.starts_with(char::is_lowercase))
    };
    let is_named =
        |var: &VarInfo| matches!(&var.literal, Some(Literal::Ident(it)) if **it == *text);
    let constant =
        || {
            cx.ir.vars().iter().any(is_named).then(|| {
                format!("`::{text}` alone defines nothing: `const` may be missing after it")
            })
        };
    let named = || {
        let has_it = |scope: &crate::check::declare::Scope| scope.loose_names.contains(text);
        let has_ended = cx.ir.vars().iter().any(|var| var.name.as_deref() == Some(text));
        has_ended.then(|| format!("the name `{text}` ends with the block that gives it")).or_else(|| {
            let is_loose = has_it(&checker.defs.scopes[&cx.scope.env().module]) || checker.session.names[0].iter().any(|it| **it == *text);
            (is_loose && (cx.scope.outputs().is_some() || cx.scope.is_constant())).then(|| {
                format!("a definition doesn't see the names from `let`: pass `{text}` as an input, or make it a `const`")
            })
        })
    };
    let unfixed = |hint: Option<String>| hint.map(|hint| (hint, None));
    if let Some((hint, fix)) = unfixed(named())
        .or_else(field)
        .or_else(|| unfixed(constant().or_else(|| foreign_word_hint(text))))
        .or_else(|| text.starts_with(char::is_uppercase).then(variant)?)
        .or_else(|| unfixed(module()))
    {
        error.hints = vec![hint];
        error = error.with_fix(name.span, fix);
    }
    // The rest of another language's statement is the same mistake as its start.
    let line =
        |span: Span| (span.file, checker.program.sources.file(span.file).line_of(span.start));
    let last = cx
        .findings
        .diagnostics()
        .last()
        .filter(|it| it.is_error() && line(it.span) == line(name.span));
    let is_imported = |last: &Diagnostic| starts_import(checker.program.sources.text(last.span));
    if last.is_some_and(|last| continues_statement(text) || is_imported(last)) {
        return Halt::Reported;
    }
    cx.report(error)
}
