//! `[ … ]`, which collects all that its contents leave above the lowest point that they reach.

use super::faults::Subject;
use super::infer::Kind;
use super::{Body, Halt, Step};
use crate::check::generics::Provenance;
use crate::ir::{AdtKind, Op, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};
use std::rc::Rc;

/// What brackets collected.
pub(super) enum Contents {
    Values(Vec<Var>),
    /// An array, because their number is only known at run time.
    Gathered(Var),
}

/// In `[{1 2} {3 4} :Point]` each block holds the fields of one struct: this gives `[1 2 Point 3 4 Point]`.
fn with_constructors(nodes: &[Node], name: &Name) -> Vec<Node> {
    let mut expanded = Vec::new();
    for node in nodes {
        match &node.kind {
            NodeKind::Block(block) => {
                expanded.extend_from_slice(&block.nodes);
                let span = crate::source::Span { start: block.span.end - 1, ..block.span };
                expanded.push(Node { kind: NodeKind::Word(Rc::new(name.clone())), span });
            }
            NodeKind::Array(inner, None)
                if inner
                    .iter()
                    .all(|it| matches!(it.kind, NodeKind::Block(_) | NodeKind::Array(..))) =>
            {
                expanded.push(Node {
                    kind: NodeKind::Array(with_constructors(inner, name).into(), None),
                    ..*node
                });
            }
            _ => expanded.push(node.clone()),
        }
    }
    expanded
}

impl Body<'_> {
    pub(super) fn run_brackets(&mut self, nodes: &[Node]) -> Step<Contents> {
        let (top_level, height) = (std::mem::take(&mut self.top_level), self.stack.height);
        let (below, losses) = (self.stack.slots.len(), self.stack.losses);
        self.stack.brackets.push(below);
        self.frames.push(None);
        self.run_nodes(nodes, self.here.key);
        self.frames.pop();
        self.top_level = top_level;
        let contents = self.collect(below, height, losses);
        self.stack.brackets.pop();
        contents
    }

    /// The other arguments are what the stack had at the `[`.
    fn collect(&mut self, below: usize, height: isize, losses: usize) -> Step<Contents> {
        let start = self.stack.brackets.last().copied().unwrap_or(0);
        if self.stack.losses != losses {
            return Err(Halt::Opaque);
        }
        if self.stack.slots[start..].iter().all(|slot| slot.open.is_none()) {
            return self.take(self.stack.slots.len() - start).map(Contents::Values);
        }
        self.stack.height = height - below.saturating_sub(start) as isize;
        self.collect_open(start).map(Contents::Gathered)
    }

    pub(super) fn array_literal(&mut self, nodes: &[Node], annotation: Option<&Name>) -> Step<Var> {
        let stated = annotation.map(|name| self.written_type(name)).transpose()?;
        let is_struct = stated
            .as_ref()
            .is_some_and(|ty| self.checker.program.adt_kind(ty) == Some(AdtKind::Struct));
        let contents = match annotation.filter(|_| {
            is_struct
                && nodes
                    .iter()
                    .all(|it| matches!(it.kind, NodeKind::Block(_) | NodeKind::Array(..)))
        }) {
            Some(name) => self.run_brackets(&with_constructors(nodes, name))?,
            None => self.run_brackets(nodes)?,
        };
        self.here.subject = Subject::Nothing;
        let levels = stated.as_ref().map_or(0, Ty::levels);
        let array = self.make_array(contents, stated)?;
        if let Some(innermost) = annotation.map(|name| self.written_provenance(name)) {
            let nest = |inner, _| Provenance::applied([inner]);
            self.traces.add(array, &(levels..self.ty(array).levels()).fold(innermost, nest));
        }
        Ok(array)
    }

    /// The elements of a literal with a `:type`, one by one if their number is known.
    pub(super) fn stated_elements(&mut self, nodes: &[Node], stated: &Name) -> Step<Contents> {
        let array = self.array_literal(nodes, Some(stated))?;
        let made =
            self.stmts.last().filter(|it| matches!(it.op, Op::MakeArray) && it.results == [array]);
        Ok(made.map_or(Contents::Gathered(array), |stmt| Contents::Values(stmt.args.clone())))
    }

    /// In a nested literal, `stated` is the innermost type.
    pub(super) fn make_array(&mut self, contents: Contents, stated: Option<Ty>) -> Step<Var> {
        let nested = |stated: Ty, deepest: usize| {
            (stated.levels()..deepest).fold(stated, |ty, _| Ty::array(ty))
        };
        let mut values = match (contents, stated.clone()) {
            (Contents::Values(values), _) => values,
            (Contents::Gathered(array), None) => return Ok(array),
            (Contents::Gathered(array), Some(stated)) => {
                let found = self.ty(array);
                let wanted = Ty::array(nested(stated, found.levels().saturating_sub(1)));
                let coerced = self.coerce(array, &wanted, self.place(0))?;
                return coerced.ok_or_else(|| {
                    self.odd_element(&wanted.args()[0], &found.args()[0], None, None)
                });
            }
        };
        for (index, value) in values.iter_mut().enumerate() {
            let made = self.materialise(*value)?;
            *value = if stated.is_some() { made } else { self.flow(made, self.place(index)) };
        }
        let leader = values.get(self.leader(&values)).copied().filter(|_| stated.is_none());
        let element = match stated {
            Some(stated) => {
                nested(stated, values.iter().map(|var| self.ty(*var).levels()).max().unwrap_or(0))
            }
            None if values.is_empty() => self.fresh(Kind::Anything),
            None => self.common_type(&values),
        };
        for (index, value) in values.iter_mut().enumerate() {
            match self.coerce(*value, &element, self.place(index))? {
                Some(coerced) => *value = coerced,
                None => {
                    return Err(self.odd_element(&element, &self.ty(*value), Some(*value), leader));
                }
            }
        }

        let array = self.emit_one(Op::MakeArray, &values, Ty::array(element.clone()));
        Ok(if element.has_any() { self.pack(array) } else { array })
    }

    fn odd_element(
        &mut self,
        wanted: &Ty,
        found: &Ty,
        odd: Option<Var>,
        leader: Option<Var>,
    ) -> Halt {
        let mut culprits: Vec<Var> = leader.into_iter().chain(odd).collect();
        let mut texts = [wanted, found].map(|ty| self.type_text(ty));
        // A literal adapts to later elements, but a reader goes from left to right.
        let is_reversed = leader.is_some_and(|leader| odd < Some(leader));
        if is_reversed {
            culprits.reverse();
            texts.reverse();
        }
        let [first, second] = texts;
        let error = self.error(format!(
            "the elements of an array have one type, but here `{second}` is among `{first}`"
        ));
        let error = culprits
            .iter()
            .fold(error.with_stacks(first, second), |error, var| self.with_origin(error, *var));
        let (found, wanted) = if is_reversed { (wanted, found) } else { (found, wanted) };
        let hint = self
            .conversion_hint(found, wanted)
            .filter(|_| self.infer.is_number(found) && self.infer.is_number(wanted))
            .unwrap_or("`Pair`, a struct or a union can hold values of several types".into());
        self.clash(error.with_hint(hint), found, wanted)
    }
}
