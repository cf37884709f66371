//! Reads the blocks of definitions: fields, variants, enum values and methods.

use super::lexer::{excerpt, is_name_start};
use super::remarks::Remarks;
use super::{Block, Header, Method, Name, Node, NodeKind, Tuple, Variant};
use crate::collections::HashMap;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::rc::Rc;

type Read<T> = Result<T, Diagnostic>;

fn expected(node: &Node, what: &str, example: &str) -> Diagnostic {
    let fault = Diagnostic::error(node.span, format!("expected {what}"));
    fault.with_hint(format!("write it like `{example}`"))
}

fn is_simple(text: &str) -> bool {
    text.starts_with(is_name_start) && !text.contains(':')
}

/// The name in `name:`.
fn label(node: &Node, allowed: impl Fn(&str) -> bool) -> Option<Name> {
    match &node.kind {
        NodeKind::Label(text) if allowed(text) => {
            Some(Name::plain(text.clone(), Span { end: node.span.end - 1, ..node.span }))
        }
        _ => None,
    }
}

fn simple_word(node: &Node) -> Option<Name> {
    let text = node.plain_word().filter(|text| is_simple(text))?;
    Some(Name::plain(text.into(), node.span))
}

fn distinct<'a>(what: &str, names: impl IntoIterator<Item = &'a Name>) -> Read<()> {
    let mut seen = HashMap::default();
    for name in names {
        if let Some(first) = seen.insert(&name.text, name.span) {
            let message = format!("the {what} `{}` is defined twice", excerpt(&name.text));
            return Err(
                Diagnostic::error(name.span, message).with_note_at(first, "first defined here")
            );
        }
    }
    Ok(())
}

/// One side of a type tuple, or the values of a variant.
pub(super) fn types(nodes: &[Node]) -> Read<Vec<Name>> {
    let read = |node: &Node| {
        let hint = match &node.kind {
            NodeKind::Word(name) if name.text.starts_with(is_name_start) => {
                return Ok(Name::clone(name));
            }
            NodeKind::Tuple(tuple) => return Ok(Name::of_block(tuple)),
            NodeKind::Array(..) => "an array's type is written like `Array<i64>`",
            NodeKind::Block(_) => {
                "the type of a block is `Callable`, or its effect: `(i64 -- i64)`"
            }
            NodeKind::Group(_) => "the type of a pair is written like `Pair<i64 String>`",
            NodeKind::Label(_) => "values have no names; a bound touches its colon: `T:Addable`",
            NodeKind::Ident(_) => "a type is written without `::` here",
            _ => "a type tuple is written like `(i64 String -- bool)`",
        };
        Err(Diagnostic::error(node.span, "expected a type").with_hint(hint))
    };
    nodes.iter().map(read).collect()
}

pub(super) fn fields(tuple: &Tuple, block: &Block, remarks: &mut Remarks) -> Read<Vec<Header>> {
    let example = "(f64 f64 --) { x: y: } ::Point struct";
    let read = |node| {
        label(node, is_simple).ok_or_else(|| expected(node, "a field's name and a colon", example))
    };
    let fields: Vec<Name> = block.nodes.iter().map(read).collect::<Read<_>>()?;
    distinct("field", &fields)?;
    no_outputs(tuple, "struct")?;
    if fields.len() != tuple.inputs.len() {
        let (names, types) = (fields.len(), tuple.inputs.len());
        let message = format!(
            "a struct needs one type for each field, but has {types} before `--` and {names} in \
             braces"
        );
        return Err(Diagnostic::error(tuple.span.to(block.span), message));
    }
    Ok(fields.into_iter().map(|name| remarks.member(name)).collect())
}

fn no_outputs(tuple: &Tuple, what: &str) -> Read<()> {
    let Some(output) = tuple.outputs.first() else { return Ok(()) };
    let fault = Diagnostic::error(output.span, format!("a {what}'s type tuple has no outputs"));
    Err(fault.with_hint("put all its types before the `--`"))
}

pub(super) fn variants(tuple: &Tuple, block: &Block, remarks: &mut Remarks) -> Read<Vec<Variant>> {
    let mut variants = Vec::new();
    let mut nodes = block.nodes.iter().peekable();
    while let Some(node) = nodes.next() {
        let name = simple_word(node);
        let name = name.ok_or_else(|| expected(node, "a variant", "{ Rect(f64 f64) Empty }"))?;
        let fields = match nodes.next_if(|next| matches!(next.kind, NodeKind::Group(_))) {
            Some(Node { kind: NodeKind::Group(inside), .. }) => types(inside)?,
            _ => Vec::new(),
        };
        variants.push(Variant { header: remarks.member(name), fields });
    }
    no_outputs(tuple, "union")?;
    distinct("variant", variants.iter().map(|variant| &variant.header.name))?;
    not_empty(block, "a union")?;
    Ok(variants)
}

fn not_empty(block: &Block, what: &str) -> Read<()> {
    if block.nodes.is_empty() {
        return Err(Diagnostic::error(block.span, format!("{what} needs at least one variant")));
    }
    Ok(())
}

pub(super) fn enum_values(block: &Block, remarks: &mut Remarks) -> Read<Vec<(Header, i64)>> {
    let mut variants: Vec<(Name, i64)> = Vec::new();
    let mut nodes = block.nodes.iter();
    while let Some(node) = nodes.next() {
        let next = variants.last().map_or(0, |(_, last)| i128::from(*last) + 1);
        let counted = label(node, is_simple).map(|name| (name, next));
        let stated =
            || Some((simple_word(node)?, label(nodes.next()?, |_| true)?.text.parse().ok()?));
        let (name, value) = counted.or_else(stated).ok_or_else(|| {
            expected(node, "a variant that ends with a colon", "{ Low: High 10: }")
        })?;
        let Ok(value) = i64::try_from(value) else {
            let message = format!("the value of `{}` doesn't fit `i64`", excerpt(&name.text));
            return Err(Diagnostic::error(name.span, message));
        };
        variants.push((name, value));
    }
    distinct("variant", variants.iter().map(|(name, _)| name))?;
    let mut seen = HashMap::default();
    for (name, value) in &variants {
        if let Some(first) = seen.insert(value, name) {
            let (a, b) = (excerpt(&name.text), excerpt(&first.text));
            let message = format!("`{a}` has the value {value}, which `{b}` has already");
            let fault = Diagnostic::error(name.span, message);
            return Err(fault.with_note_at(first.span, format!("`{b}` is defined here")));
        }
    }
    not_empty(block, "an enum")?;
    Ok(variants.into_iter().map(|(name, value)| (remarks.member(name), value)).collect())
}

pub(super) fn parents(nodes: &[Node]) -> Read<Vec<Name>> {
    let read = |node: &Node| match &node.kind {
        NodeKind::Ident(name) => Ok(Name::clone(name)),
        _ => Err(expected(node, "a trait's name after `::`", "[ ::Addable ::Sized ]")),
    };
    nodes.iter().map(read).collect()
}

pub(super) fn method_name(node: &Node) -> Option<Name> {
    label(node, |text| text.parse::<i128>().is_err())
}

pub(super) fn declarations(block: &Block, remarks: &mut Remarks) -> Read<Vec<(Header, Rc<Tuple>)>> {
    let mut methods = Vec::new();
    for nodes in block.nodes.chunks(2) {
        let (Some(NodeKind::Tuple(tuple)), Some(name)) =
            (nodes.first().map(|it| &it.kind), nodes.get(1).and_then(method_name))
        else {
            let fault =
                expected(&nodes[0], "a method's type tuple and name", "(Self -- f64) area:");
            if nodes.iter().any(|node| matches!(node.kind, NodeKind::Block(_))) {
                return Err(fault.with_hint("default bodies go in `::Trait { … } ::Trait impl`"));
            }
            return Err(fault);
        };
        methods.push((remarks.header(name, block.span.start..tuple.span.start), tuple.clone()));
    }
    distinct("method", methods.iter().map(|(header, _)| &header.name))?;
    Ok(methods)
}

pub(super) fn methods(block: &Block, remarks: &mut Remarks) -> Read<Vec<Method>> {
    let mut methods = Vec::new();
    for nodes in block.nodes.chunks(3) {
        let kind = |index: usize| nodes.get(index).map(|node| &node.kind);
        let (Some(NodeKind::Tuple(tuple)), Some(NodeKind::Block(body)), Some(name)) =
            (kind(0), kind(1), nodes.get(2).and_then(method_name))
        else {
            let what = "a method's type tuple, body and name";
            return Err(expected(&nodes[0], what, "(Self -- f64) { … } area:"));
        };
        let header = remarks.header(name, block.span.start..tuple.span.start);
        methods.push(Method { header, tuple: tuple.clone(), body: body.clone() });
    }
    distinct("method", methods.iter().map(|method| &method.header.name))?;
    Ok(methods)
}
