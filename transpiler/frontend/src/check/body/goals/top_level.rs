//! The top-level code of a file or of a macro.

use crate::check::body::env::Meaning;
use crate::check::body::passes::Ending;
use crate::check::body::{Body, Halt, Step};
use crate::check::mentions::rust_name;
use crate::ir::{Mode, Op, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};
use crate::words::Word;

impl Body<'_> {
    pub(super) fn main(&mut self, code: &[Node], ending: &mut Ending) -> Step {
        let options = self.checker.program.options;
        self.top_level = true;
        let step =
            if options.mode == Mode::Macro { self.declare_rust_inputs(code) } else { Ok(()) };
        self.recover(step);
        self.run_nodes(code, self.here.key);
        self.here.span = code.last().map_or(self.here.span, |node| node.span);
        if options.show_stack {
            self.show_stack()?;
        } else if options.mode != Mode::Macro {
            self.warn_of_forgotten_word();
        }
        if options.mode != Mode::Macro || self.stack.bottomless {
            return Ok(());
        }
        if self.stack.slots.iter().any(|slot| slot.open.is_some() || self.ty(slot.var).has_any()) {
            let hint =
                "collect the values with `[ … ]`, or pass them to a function with declared types";
            return Err(self.refuse("what this expression leaves is only known at run time", hint));
        }
        self.leave_as_it_is(ending)
    }

    /// Each Rust variable in a macro's code is one input, wherever it stands.
    fn declare_rust_inputs(&mut self, code: &[Node]) -> Step {
        for node in code {
            match &node.kind {
                NodeKind::Block(block) => self.declare_rust_inputs(&block.nodes)?,
                NodeKind::Array(nodes, _) => self.declare_rust_inputs(nodes)?,
                NodeKind::RustInput(name) => {
                    let (hidden, Some(written)) = (rust_name(name), &name.annotation) else {
                        continue;
                    };
                    self.here.span = node.span;
                    let ty = self.written_type(written)?;
                    if ty.mentions(&|part| matches!(part, Ty::Infer(_))) {
                        return Err(self.refuse(
                            format!("the type of `#{}` is not complete", name.text),
                            "name every part of it, as in `Array<i64>`",
                        ));
                    }
                    if let Some(Meaning::Value(known)) = self.env.find(&hidden).cloned() {
                        if self.ty(known) != ty {
                            let error = self
                                .error(format!("`#{}` is given two different types", name.text));
                            return Err(self.report(self.with_origin(error, known)));
                        }
                        continue;
                    }
                    let var = self.add_input(ty);
                    self.vars[var.0 as usize].name = Some(name.text.clone());
                    self.env.bind(hidden, Meaning::Value(var));
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn rust_input(&mut self, name: &Name) -> Step<Var> {
        match self.env.find(&rust_name(name)) {
            Some(Meaning::Value(var)) => Ok(*var),
            _ if self.stack.bottomless => Err(Halt::Reported),
            _ => Err(self.refuse(
                format!("a definition can't use the Rust variable `{}`", name.text),
                "pass it as an input",
            )),
        }
    }

    pub(super) fn show_stack(&mut self) -> Step {
        if self.stack.bottomless {
            return Ok(());
        }
        let (mut line, space) = (self.new_text("stack:"), self.new_text(" "));
        for slot in self.stack.slots.clone() {
            if slot.open.is_some() {
                line = self
                    .compute(&[line, slot.var], r#"{ quote swap " " concat swap concat } each"#)?;
                continue;
            }
            self.here.key = self.here.key.with(0);
            let text = self.quoted(slot.var)?;
            line = self.emit_word(Word::Concat, &[line, space], Ty::Str);
            line = self.emit_word(Word::Concat, &[line, text], Ty::Str);
        }
        self.emit(Op::Word(Word::Print), &[line], []);
        Ok(())
    }
}
