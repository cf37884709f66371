//! The kinds of body: what each starts with, and what it must leave.

mod function;
mod late;
mod top_level;

use crate::check::body::env::Meaning;
use crate::check::body::passes::Ending;
use crate::check::body::{Body, Closure, Env, Known, Step};
use crate::check::session::Site;
use crate::ir::{IntTy, Ty, Var};
use crate::source::Span;
use crate::syntax::{Block, Node, NodeKind};
use std::rc::Rc;

pub enum Goal<'a> {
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
    pub fn run_goal(&mut self, goal: &Goal) -> Ending {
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

    fn leave_as_it_is(&mut self, ending: &mut Ending) -> Step {
        ending.types = self.element_types(0..self.stack.slots.len())?;
        ending.values = self.take(self.stack.slots.len())?;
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
}

fn closing_brace(block: &Block) -> Span {
    Span { start: block.span.end.saturating_sub(1), ..block.span }
}
