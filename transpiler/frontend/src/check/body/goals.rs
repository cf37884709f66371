//! The kinds of body: what each starts with, and what it must leave.

use super::env::Meaning;
use super::infer::Kind;
use super::passes::Ending;
use super::{Body, Closure, Env, Halt, Known, Step};
use crate::check::declare::{DeclBody, Signature};
use crate::check::generics::Instance;
use crate::check::mentions::rust_name;
use crate::check::session::Site;
use crate::check::spelling::count;
use crate::ir::{IntTy, Mode, Op, Ty, Var};
use crate::source::Span;
use crate::syntax::{Block, Name, Node, NodeKind};
use crate::words::Word;
use std::rc::Rc;

pub(in crate::check) enum Goal<'a> {
    /// The function is an instance of a declaration.
    Declared,
    Main(&'a [Node]),
    Test {
        body: &'a Block,
        expects_error: bool,
    },
    Constant {
        code: &'a [Node],
        env: &'a Env,
    },
    /// A text given to `eval` at run time, or a REPL entry.
    Text {
        code: &'a [Node],
        env: &'a Env,
        types: &'a [Ty],
        outputs: Option<&'a [Ty]>,
        is_entry: bool,
    },
    /// A word on values that were `Any`, now that their types are known.
    Dynamic {
        site: &'a Site,
        types: &'a [Ty],
    },
}

const TEST_VERDICT: &str =
    r#"dup { } { "the test left a falsy value: " over quote concat fail } if"#;

impl Body<'_> {
    pub(super) fn run_goal(&mut self, goal: &Goal) -> Ending {
        let mut ending = Ending::default();
        let step = match *goal {
            Goal::Declared => self.declared(&mut ending),
            Goal::Main(code) => self.main(code, &mut ending),
            Goal::Test { body, expects_error } => {
                self.run_nodes(&body.nodes, self.here.key);
                self.here.span = closing_brace(body);
                match self.stack.slots.last().filter(|_| !expects_error) {
                    Some(top) if top.open.is_some() => {
                        self.run_snippet(&format!("depth 0 > {{ {TEST_VERDICT} }} {{ }} if"))
                    }
                    Some(_) => self.run_snippet(TEST_VERDICT),
                    None => {}
                }
                Ok(())
            }
            Goal::Constant { code, env } => self.constant(code, env, &mut ending),
            Goal::Text { code, env, types, outputs, is_entry } => {
                (self.env, self.has_callers) = (env.clone(), !is_entry);
                let inputs = self.run_time_inputs(types);
                self.push_all(inputs);
                self.run_nodes(code, self.here.key);
                self.end_text(outputs, is_entry).and_then(|()| self.leave_as_any(&mut ending))
            }
            Goal::Dynamic { site, types } => {
                (self.env, self.has_callers) = (site.env.clone(), true);
                let inputs = self.run_time_inputs(types);
                self.run_site(site, &inputs).and_then(|()| self.leave_as_any(&mut ending))
            }
        };
        self.recover(step);
        ending
    }

    fn add_input(&mut self, ty: Ty) -> Var {
        let var = self.new_var(ty);
        self.inputs.push(var);
        var
    }

    fn run_time_inputs(&mut self, types: &[Ty]) -> Vec<Var> {
        let input = |ty: &Ty| {
            let ty = self.reopened(&self.checker.closures.current(ty));
            let var = self.add_input(ty);
            self.vars[var.0 as usize].span = Span::default();
            var
        };
        types.iter().map(input).collect()
    }

    fn declared(&mut self, ending: &mut Ending) -> Step {
        let Instance { decl, mut args, .. } = self.checker.instance_mut(self.function).clone();
        let decl = self.checker.decl(decl);
        let signature = &decl.signature;
        let inputs: Vec<Var> =
            signature.inputs.iter().map(|ty| self.add_input(ty.substitute(&args))).collect();
        for (input, place) in inputs.iter().zip(&signature.places) {
            self.vars[input.0 as usize].span = *place;
        }
        self.push_all(inputs);
        self.env = Env::new(decl.module);
        self.env.type_names =
            decl.type_names.iter().map(|(name, ty)| (name.clone(), ty.substitute(&args))).collect();
        self.has_callers = true;
        let mut bounds = self.params.iter().flat_map(|param| &param.bounds);
        self.found.flags.needs_types |= bounds.any(|bound| !self.checker.program[bound.id].native);
        match &decl.body {
            DeclBody::Code(block) => {
                self.name_slots(block);
                self.run_nodes(&block.nodes, self.here.key);
                if !self.env.is_standard() {
                    self.here.span = closing_brace(block);
                }
            }
            DeclBody::Extern(path, span) => {
                self.external = Some((path.clone(), self.checker.texts.origin(*span)))
            }
            DeclBody::Refused => self.recover(Err(Halt::Reported)),
        }
        let is_relied_on = self.checker.instance_mut(self.function).relied_on;
        for index in (0..args.len()).filter(|index| signature.is_decided(*index)) {
            let is_lost = self.stack.bottomless && !self.dead;
            if is_lost {
                args[index] = Ty::Error;
            } else if !is_relied_on || args[index].has_error() {
                args[index] = self.fresh(Kind::Anything);
            }
        }
        for (index, arg) in args.iter_mut().enumerate().filter(|_| !is_relied_on) {
            // Where the caller has left open a parameter that only the outputs have, the body decides.
            if *arg == Ty::Unknown && !signature.is_in_inputs(index) {
                *arg = self.fresh(Kind::Anything);
            }
        }
        ending.types = signature.outputs.iter().map(|ty| ty.substitute(&args)).collect();
        ending.decided = args.clone();
        if self.external.is_some() {
            return Ok(());
        }
        let name = &decl.header.name;
        let shown = signature
            .outputs
            .iter()
            .map(|ty| self.checker.program.type_name(ty, &signature.params));
        let shown = shown.collect::<Vec<_>>().join(" ");
        let left = self.leave(&ending.types, &format!("`{}`", name.text), &shown, Some(name.span));
        if left.is_err() {
            let unknown = |(index, ty): (usize, &Ty)| {
                if signature.is_decided(index) { Ty::Error } else { ty.clone() }
            };
            ending.decided = args.iter().enumerate().map(unknown).collect();
            ending.types =
                signature.outputs.iter().map(|ty| ty.substitute(&ending.decided)).collect();
        }
        ending.values = left?;
        self.check_decided(name, signature, &args)
    }

    /// An output that is written as a trait must implement it.
    fn check_decided(&mut self, name: &Name, signature: &Signature, args: &[Ty]) -> Step {
        for (index, param) in
            signature.params.iter().enumerate().rev().filter(|(it, _)| signature.is_decided(*it))
        {
            for bound in param.bounds.iter().map(|bound| bound.substitute(args)) {
                if !self.satisfies(&args[index], &bound) {
                    let (ty, wanted) =
                        (self.type_text(&args[index]), &self.checker.program[bound.id].name);
                    let message = format!(
                        "the output of `{}` must implement `{wanted}`, which `{ty}` does not",
                        name.text
                    );
                    let error = self.error(message).with_stacks(&**wanted, ty);
                    return Err(self.fault(
                        error.with_note_at(name.span, "the function is defined here"),
                        &args[index..=index],
                    ));
                }
            }
        }
        Ok(())
    }

    /// Takes the whole stack, which `who` must leave with these types. `shown` is how they are written.
    pub(super) fn leave(
        &mut self,
        types: &[Ty],
        who: &str,
        shown: &str,
        defined: Option<Span>,
    ) -> Step<Vec<Var>> {
        self.close_stack(types.len(), who)?;
        if self.stack.bottomless {
            return if self.dead { Ok(Vec::new()) } else { Err(Halt::Opaque) };
        }
        let found = self.slots_text(&self.stack.slots);
        let error = |body: &Self, message: String| {
            let error = body.error(message).with_stacks(shown, &found);
            defined.into_iter().fold(error, |error, place| {
                error.with_note_at(place, "its outputs are declared here")
            })
        };
        let mut values = self.take(self.stack.slots.len())?;
        if values.len() != types.len() {
            let mut error = error(
                self,
                format!(
                    "{who} must leave {}, but leaves {}",
                    count(types.len(), "value"),
                    values.len()
                ),
            );
            if values.len() > types.len() {
                error = error.with_hint("`drop` or `nip` what is no longer needed");
            }
            return Err(self.report(error));
        }
        for (index, ty) in types.iter().enumerate() {
            let var = values[index];
            let Some(coerced) = self.coerce(var, ty, self.place(index))? else {
                let message = format!(
                    "{who} must leave `{}`, but leaves `{}`",
                    self.type_text(ty),
                    self.value_text(var)
                );
                let error = self.with_origin(error(self, message), var);
                let is_swapped = matches!((types, &values[..]), ([.., a, b], [.., x, y])
                    if self.could_unify(a, &self.ty(*y)) && self.could_unify(b, &self.ty(*x)) && index + 2 >= types.len());
                let hint = is_swapped
                    .then(|| super::faults::SWAP_HINT.into())
                    .or(self.conversion_hint(&self.ty(var), ty));
                return Err(self.clash(error.with_hints(hint), &self.ty(var), ty));
            };
            values[index] = coerced;
        }
        Ok(values)
    }

    fn main(&mut self, code: &[Node], ending: &mut Ending) -> Step {
        let options = self.checker.program.options;
        self.top_level = true;
        let step =
            if options.mode == Mode::Macro { self.declare_rust_inputs(code) } else { Ok(()) };
        self.recover(step);
        self.run_nodes(code, self.here.key);
        self.here.span = code.last().map_or(self.here.span, |node| node.span);
        if options.show_stack {
            self.show_stack()?;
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

    fn leave_as_it_is(&mut self, ending: &mut Ending) -> Step {
        ending.types = self.element_types(0..self.stack.slots.len())?;
        ending.values = self.take(self.stack.slots.len())?;
        Ok(())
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

    pub(super) fn rust_input(&mut self, name: &Name) -> Step<Var> {
        match self.env.find(&rust_name(name)) {
            Some(Meaning::Value(var)) => Ok(*var),
            _ if self.stack.bottomless => Err(Halt::Reported),
            _ => Err(self.refuse(
                format!("a definition can't use the Rust variable `{}`", name.text),
                "pass it as an input",
            )),
        }
    }

    fn show_stack(&mut self) -> Step {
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

    fn constant(&mut self, code: &[Node], env: &Env, ending: &mut Ending) -> Step {
        (self.env, self.stops_at_underflow) = (env.clone(), true);
        self.run_nodes(code, self.here.key);
        if self.dead {
            // It has no value, and computing it gives the reason.
            ending.types = vec![Ty::Unknown];
            return Ok(());
        }
        if let [Node { kind: NodeKind::Int(value, None), .. }] = code {
            // A bare number adapts to each use, so it may be one that only a `u64` can hold.
            let ty = if IntTy::I64.range().contains(value) { IntTy::I64 } else { IntTy::U64 };
            self.unify(&self.ty(self.stack.slots[0].var), &Ty::Int(ty));
        }
        self.close_stack(1, "a constant")?;
        let only = self.stack.slots.first().filter(|_| self.stack.slots.len() == 1);
        if let Some(Known::Block(closure)) = only.map(|slot| self.known(slot.var).clone()) {
            let is_free = self.captures(&closure).is_empty();
            ending.block = is_free.then(|| {
                Rc::new(Closure {
                    env: closure.env.detached(Some(&Meaning::OutOfReach)),
                    ..Closure::clone(&closure)
                })
            });
        }
        if ending.block.is_some() { Ok(()) } else { self.leave_as_it_is(ending) }
    }

    fn end_text(&mut self, outputs: Option<&[Ty]>, is_entry: bool) -> Step {
        if let Some(outputs) = outputs {
            let outputs: Vec<Ty> =
                outputs.iter().map(|ty| self.checker.closures.current(ty)).collect();
            let values = self.leave(&outputs, "the text", &self.types_text(&outputs), None)?;
            self.push_all(values);
        }
        if is_entry { self.show_stack() } else { Ok(()) }
    }

    fn leave_as_any(&mut self, ending: &mut Ending) -> Step {
        ending.types = vec![Ty::array(Ty::Any)];
        if !self.dead {
            let index = self.open_all(Some(&Ty::Any))?;
            ending.values = vec![self.stack.slots[index].var];
        }
        Ok(())
    }
}

fn closing_brace(block: &Block) -> Span {
    Span { start: block.span.end.saturating_sub(1), ..block.span }
}
