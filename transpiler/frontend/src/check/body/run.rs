//! Runs code, node by node, and finds out what each word means.

use super::env::Meaning;
use super::infer::Key;
use super::{Body, Closure, Halt, Here, Known, Step};
use crate::check::constants::Value;
use crate::check::declare::Def;
use crate::check::spelling::habit;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtKind, ModuleId, Ty, Var};
use crate::limits;
use crate::source::FileId;
use crate::syntax::{Header, Name, Node, NodeKind};
use crate::words::{self, Word};
use std::collections::HashMap;
use std::rc::Rc;

/// Room for the blocks in the compiler's own code, on top of what users may nest.
const OWN_NESTING: usize = 16;

/// After so many faults in one body, an unknown word gets no hint, which takes long to find.
const HINTED_FAULTS: usize = 200;

impl Body<'_> {
    /// Runs a block's or a file's code. Its constants and its nesting end with it.
    pub(super) fn run_nodes(&mut self, nodes: &[Node], key: Key) {
        if self.nesting > limits::NESTING + OWN_NESTING {
            let message =
                format!("blocks run inside blocks more than {} levels deep here", limits::NESTING);
            return self.abort(message, "a block can't run itself: write a function for that");
        }
        let (env, here) = (self.env.clone(), self.here.clone());
        let is_outermost = self.nesting == 0 && self.words == 0;
        self.nesting += 1;
        let mut skipped = self.define_constants(nodes).into_iter().peekable();
        let mut index = 0;
        while index < nodes.len() && !self.aborted {
            if let Some((range, failed)) = skipped.next_if(|(range, _)| range.start <= index) {
                index = range.end;
                self.recover(if failed { Err(Halt::Reported) } else { Ok(()) });
                continue;
            }
            let rest = &nodes[index..skipped.peek().map_or(nodes.len(), |(range, _)| range.start)];
            self.enter(&rest[0], key, &here);
            let length = if self.is_format_of_literal(rest) { 2 } else { 1 };
            let word = |body: &mut Self| {
                if length == 2 {
                    body.format_literal(&rest[0], &rest[1])
                } else {
                    body.run_node(&rest[0])
                }
            };
            if is_outermost {
                self.run_shallow(word);
            } else {
                let step = word(self);
                self.recover(step);
            }
            index += length;
            self.note_stack(&nodes[index - 1], nodes.get(index));
        }
        if is_outermost {
            self.unshelve();
        }
        self.nesting -= 1;
        (self.env, self.here) = (env, here);
    }

    fn enter(&mut self, node: &Node, key: Key, outer: &Here) {
        let span = if self.checker.texts.is_snippet(node.span) { outer.span } else { node.span };
        self.here = Here { span, key: key.at(node.span), ..Here::default() };
        self.words += 1;
        if self.words > limits::BODY_WORDS {
            let message = format!(
                "this body grows to more than {} words once its blocks are written out",
                limits::BODY_WORDS
            );
            self.abort(message, "turn the blocks that are run in many places into functions");
        }
    }

    fn abort(&mut self, message: String, hint: &str) {
        if !self.aborted {
            self.refuse(message, hint);
        }
        self.aborted = true;
        self.recover(Err(Halt::Reported));
    }

    /// Goes on after a word that could not be checked, with a stack that fits whatever follows.
    pub(super) fn recover(&mut self, step: Step) {
        match step {
            Ok(()) => {}
            Err(Halt::Unreachable) => {
                let message = self.new_text("this code has no values to work on");
                self.emit_failure(&[message]);
            }
            Err(_) => {
                self.found.flags.broken |= !self.dead;
                self.stack.forget();
            }
        }
    }

    /// Runs code of the compiler's own on the stack. There a word has its built-in meaning, unless it
    /// is written `user::word`.
    pub(super) fn run_snippet(&mut self, code: &str) {
        let nodes = self.checker.snippet(code);
        let mut env = super::Env::new(ModuleId::STANDARD);
        env.loop_depth = Some(self.frames.len());
        let env = std::mem::replace(&mut self.env, env);
        self.here.fresh += 1;
        self.run_nodes(&nodes, self.here.key.with(self.here.fresh as usize));
        self.env = env;
    }

    /// The one value that such code makes of these.
    pub(super) fn compute(&mut self, args: &[Var], code: &str) -> Step<Var> {
        let was_known = !self.stack.bottomless;
        self.push_all(args.iter().copied());
        self.run_snippet(code);
        if was_known && self.stack.bottomless { Err(Halt::Reported) } else { self.pop() }
    }

    /// Gives each run of nodes that defines a constant, and whether that failed.
    fn define_constants(&mut self, nodes: &[Node]) -> Vec<(std::ops::Range<usize>, bool)> {
        let (mut runs, mut defined) = (Vec::new(), HashMap::new());
        for (index, node) in nodes.iter().enumerate() {
            let NodeKind::Const(header) = &node.kind else { continue };
            let name = &header.name;
            let is_global = self.checker.defs.constants.contains_key(&name.span);
            if let Some(first) = defined.insert(&name.text, name.span).filter(|_| !is_global) {
                let error =
                    Diagnostic::error(name.span, format!("`{}` is defined twice", name.text));
                self.report(error.with_note_at(first, "the first definition is here"));
            }
            let computed = if is_global {
                self.checker.global_constant(name.span)
            } else if let Some(length) = self.define_local_block(header, &nodes[..index]) {
                runs.push((index - length..index + 1, false));
                continue;
            } else {
                self.found.diagnostics.extend(self.checker.operator_clash(name));
                let env = self.env.detached(Some(&Meaning::OutOfReach));
                let computed = self.checker.constant(header, &nodes[..index], &env, false);
                let value = computed.as_ref().map_or(Value::Failed, |it| it.value.clone());
                self.env.bind(name.text.clone(), Meaning::Const(value));
                computed
            };
            self.found.reaches.extend(computed.as_ref().map(|it| it.entry));
            let failed = computed.as_ref().is_none_or(|it| matches!(it.value, Value::Failed));
            runs.push((index - computed.map_or(0, |it| it.length)..index + 1, failed));
        }
        runs
    }

    /// A local name for a block may use the `match` names around it. Gives the length of its code.
    fn define_local_block(&mut self, header: &Header, before: &[Node]) -> Option<usize> {
        let is_lambda = before.last()?.plain_word() == Some("lambda");
        let length = 1 + usize::from(is_lambda);
        let NodeKind::Block(block) = &before.get(before.len().checked_sub(length)?)?.kind else {
            return None;
        };
        let mut env = self.env.clone();
        env.loop_depth = None;
        let closure = Closure { block: block.clone(), is_lambda, env, origin: header.name.span };
        let meaning = if self.captures(&closure).is_empty() && self.env.type_names.is_empty() {
            Meaning::Const(Value::Block(Rc::new(Closure {
                env: closure.env.detached(None),
                ..closure
            })))
        } else {
            Meaning::Value(self.new_block(closure))
        };
        self.found.diagnostics.extend(self.checker.operator_clash(&header.name));
        self.env.bind(header.name.text.clone(), meaning);
        Some(length)
    }

    fn note_stack(&mut self, node: &Node, next: Option<&Node>) {
        let is_shown = self.checker.notes_stacks && node.span.file == FileId(0);
        if !is_shown || self.stack.bottomless || matches!(node.kind, NodeKind::Block(_)) {
            return;
        }
        let file = self.checker.program.sources.file(node.span.file);
        let line = file.line_of(node.span.end);
        if next.is_none_or(|next| file.line_of(next.span.end) > line) {
            self.found.stacks.push((line, self.stack.slots.clone()));
        }
    }

    fn run_node(&mut self, node: &Node) -> Step {
        let var = match &node.kind {
            NodeKind::Word(name) => return self.run_word(name),
            NodeKind::Array(nodes, ty) => self.array_literal(nodes, ty.as_deref())?,
            NodeKind::Block(block) => {
                let origin = block.span;
                self.new_block(Closure {
                    block: block.clone(),
                    is_lambda: false,
                    env: self.env.clone(),
                    origin,
                })
            }
            NodeKind::Tuple(tuple) => self.new_known(Ty::Unknown, Known::Tuple(tuple.clone())),
            NodeKind::RustInput(name) => self.rust_input(name)?,
            NodeKind::Label(label) => {
                let hint = "a name with a colon belongs in the block of a `struct`, `enum`, `trait` or `impl`";
                return Err(self.refuse(format!("`{label}:` means nothing here"), hint));
            }
            NodeKind::Group(_) => {
                let hint =
                    "operands come before their word, as in `2 3 max`; a type tuple has `--` in it";
                return Err(self.refuse("parentheses mean nothing here", hint));
            }
            NodeKind::Arrow => {
                return Err(self.refuse(
                    "`=>` means nothing here",
                    "a block of arms must be followed by `match`",
                ));
            }
            _ => self.literal(node)?,
        };
        self.push(var);
        Ok(())
    }

    fn run_word(&mut self, name: &Rc<Name>) -> Step {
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
            .checker
            .lookup(self.env.module, text, name.span)
            .map_err(|error| self.report(error))?;
        let (word, is_method) = (Word::named(text), self.checker.defs.methods.contains_key(text));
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
        if let Ok(Some(entry)) = self.checker.lookup(ModuleId::STANDARD, text, name.span) {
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
                let first = self.checker.variants_of(def).next().unwrap_or("Variant");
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
        let others = others.chain(checker.defs.methods.keys().map(|name| &**name));
        let others = others.chain(self.env.bindings().map(|(name, _)| &**name));
        let Some(mut error): Option<Diagnostic> =
            checker.unknown(self.env.module, "word", name, others)
        else {
            return Halt::Reported;
        };
        let variant = || {
            let names = checker.visible_names(self.env.module);
            let (owner, _) = names
                .into_iter()
                .find(|(_, def)| checker.variants_of(*def).any(|it| it == text))?;
            Some(format!("a variant is built by its full name: `{owner}::{text}`"))
        };
        if let Some(hint) =
            habit(text).or_else(|| text.starts_with(char::is_uppercase).then(variant)?)
        {
            error.hints = vec![hint];
        }
        self.report(error)
    }
}
