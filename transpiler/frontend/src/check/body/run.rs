//! Runs code, node by node.

use super::infer::Key;
use super::{Body, Closure, Halt, Here, Known, Step};
use crate::ir::{ModuleId, Ty, Var};
use crate::limits;
use crate::source::FileId;
use crate::syntax::{Node, NodeKind};

/// Room for the blocks in the compiler's own code, on top of what users may nest.
const OWN_NESTING: usize = 16;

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
            if let Some(length) = self.refuse_habit(rest) {
                index += length;
                continue;
            }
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
                let hint = "a name with a colon belongs in the block of a `struct`, `enum`, \
                            `trait` or `impl`";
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
}
