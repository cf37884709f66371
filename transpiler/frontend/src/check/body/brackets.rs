//! `[ … ]`, which collects all that its contents leave above the lowest point that they reach.

use super::control::stored;
use super::faults::operands;
use super::{Body, Bracket, Halt, Kind, Step, Subject, any, coerce, literals, open, run};
use crate::check::generics::Provenance;
use crate::ir::{AdtKind, Op, Ty, Var};
use crate::syntax::{Name, Node, NodeKind};
use std::rc::Rc;

/// What brackets collected.
pub enum Contents {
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

pub fn run_brackets(cx: &mut Body, nodes: &[Node]) -> Step<Contents> {
    let (bracket, outer) =
        (cx.stack.open_bracket(), cx.scope.enter_block(cx.scope.env().clone(), None));
    cx.loops.enter_barrier();
    run::run_nodes(cx, nodes, cx.here.key);
    cx.loops.leave();
    cx.scope.leave(outer);
    let contents = collect(cx, &bracket);
    cx.stack.close_bracket();
    contents
}

fn collect(cx: &mut Body, bracket: &Bracket) -> Step<Contents> {
    let start = cx.stack.collected_from(bracket).ok_or(Halt::Opaque)?;
    if cx.stack.slots()[start..].iter().all(|slot| slot.open.is_none()) {
        return cx.take(cx.stack.len() - start).map(Contents::Values);
    }
    cx.stack.discount(bracket, start);
    open::collect_open(cx, start).map(Contents::Gathered)
}

pub fn array_literal(cx: &mut Body, nodes: &[Node], annotation: Option<&Name>) -> Step<Var> {
    let stated = annotation.map(|name| literals::written_type(cx, name)).transpose()?;
    let is_struct =
        stated.as_ref().is_some_and(|ty| cx.checker.program.adt_kind(ty) == Some(AdtKind::Struct));
    let contents = match annotation.filter(|_| {
        is_struct
            && nodes.iter().all(|it| matches!(it.kind, NodeKind::Block(_) | NodeKind::Array(..)))
    }) {
        Some(name) => run_brackets(cx, &with_constructors(nodes, name))?,
        None => run_brackets(cx, nodes)?,
    };
    cx.here.subject = Subject::Nothing;
    let levels = stated.as_ref().map_or(0, Ty::levels);
    let array = make_array(cx, contents, stated)?;
    if let Some(innermost) = annotation.map(|name| cx.view().written_provenance(name)) {
        let nest = |inner, _| Provenance::applied([inner]);
        cx.traces.add(array, &(levels..cx.ty(array).levels()).fold(innermost, nest));
    }
    Ok(array)
}

/// The elements of a literal with a `:type`, one by one if their number is known.
pub fn stated_elements(cx: &mut Body, nodes: &[Node], stated: &Name) -> Step<Contents> {
    let array = array_literal(cx, nodes, Some(stated))?;
    let made =
        cx.ir.last_stmt().filter(|it| matches!(it.op, Op::MakeArray) && it.results == [array]);
    Ok(made.map_or(Contents::Gathered(array), |stmt| Contents::Values(stmt.args.clone())))
}

/// In a nested literal, `stated` is the innermost type.
pub fn make_array(cx: &mut Body, contents: Contents, stated: Option<Ty>) -> Step<Var> {
    let nested =
        |stated: Ty, deepest: usize| (stated.levels()..deepest).fold(stated, |ty, _| Ty::array(ty));
    let mut values = match (contents, stated.clone()) {
        (Contents::Values(values), _) => values,
        (Contents::Gathered(array), None) => return Ok(array),
        (Contents::Gathered(array), Some(stated)) => {
            let found = cx.ty(array);
            let wanted = Ty::array(nested(stated, found.levels().saturating_sub(1)));
            let coerced = coerce::coerce(cx, array, &wanted, cx.here.place(0))?;
            return coerced
                .ok_or_else(|| odd_element(cx, &wanted.args()[0], &found.args()[0], None, None));
        }
    };
    for (index, value) in values.iter_mut().enumerate() {
        let made = stored::materialise(cx, *value)?;
        *value = if stated.is_some() { made } else { coerce::flow(cx, made, cx.here.place(index)) };
    }
    let leader = values.get(cx.view().leader(&values)).copied().filter(|_| stated.is_none());
    let element = match stated {
        Some(stated) => {
            nested(stated, values.iter().map(|var| cx.ty(*var).levels()).max().unwrap_or(0))
        }
        None if values.is_empty() => cx.fresh(Kind::Anything),
        None => cx.view().common_type(&values),
    };
    for (index, value) in values.iter_mut().enumerate() {
        match coerce::coerce(cx, *value, &element, cx.here.place(index))? {
            Some(coerced) => *value = coerced,
            None => {
                return Err(odd_element(cx, &element, &cx.ty(*value), Some(*value), leader));
            }
        }
    }

    let array = cx.emit_one(Op::MakeArray, &values, Ty::array(element.clone()));
    Ok(if element.has_any() { any::pack(cx, array) } else { array })
}

fn odd_element(
    cx: &mut Body,
    wanted: &Ty,
    found: &Ty,
    odd: Option<Var>,
    leader: Option<Var>,
) -> Halt {
    let mut culprits: Vec<Var> = leader.into_iter().chain(odd).collect();
    let mut texts = [wanted, found].map(|ty| cx.view().type_text(ty));
    // A literal adapts to later elements, but a reader goes from left to right.
    let is_reversed = leader.is_some_and(|leader| odd < Some(leader));
    if is_reversed {
        culprits.reverse();
        texts.reverse();
    }
    let [first, second] = texts;
    let error = cx.error(format!(
        "the elements of an array have one type, but here `{second}` is among `{first}`"
    ));
    let error = culprits
        .iter()
        .fold(error.with_stacks(first, second), |error, var| cx.view().with_origin(error, *var));
    let (found, wanted) = if is_reversed { (wanted, found) } else { (found, wanted) };
    let hint = cx
        .view()
        .conversion_hint(found, wanted)
        .filter(|_| cx.infer.is_number(found) && cx.infer.is_number(wanted))
        .unwrap_or("`Pair`, a struct or a union can hold values of several types".into());
    operands::clash(cx, error.with_hint(hint), found, wanted)
}
