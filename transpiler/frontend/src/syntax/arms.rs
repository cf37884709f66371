//! Reads the arms of a `match`.

use super::{Arm, Block, Node, NodeKind, Pattern};
use crate::diagnostic::Diagnostic;

pub const TWO_NAMES_HINT: &str =
    "to name the top two values, make them one first: `Pair { Pair(a b) => { … } } match`";

/// Reads the block before `match`.
pub fn parse_arms(block: &Block) -> Result<Vec<Arm>, Diagnostic> {
    let mut arms = Vec::new();
    let mut rest = &block.nodes[..];
    while let Some(first) = rest.first() {
        let pattern = pattern(&mut rest)?;
        let (span, message) = match rest {
            [
                Node { kind: NodeKind::Arrow, .. },
                Node { kind: NodeKind::Block(body), .. },
                more @ ..,
            ] => {
                arms.push(Arm { pattern, body: body.clone() });
                rest = more;
                continue;
            }
            [Node { kind: NodeKind::Arrow, span }, ..] => (*span, "expected a block after `=>`"),
            _ => (rest.first().unwrap_or(first).span, "expected `=>` after the pattern"),
        };
        let is_name =
            |node: &Node| node.plain_word().is_some_and(|it| it.starts_with(char::is_lowercase));
        let hint = match rest.first() {
            Some(next) if matches!(next.plain_word(), Some("|" | "if")) => {
                "an arm has one pattern and no guard: write several arms, or test in the block"
            }
            Some(next) if is_name(first) && is_name(next) => TWO_NAMES_HINT,
            _ => "an arm is written like `Some(x) => { x print }`",
        };
        return Err(Diagnostic::error(span, message).with_hint(hint));
    }
    Ok(arms)
}

/// Takes one pattern from the start of `nodes`, which is not empty.
fn pattern(nodes: &mut &[Node]) -> Result<Pattern, Diagnostic> {
    use NodeKind::*;
    let node = &nodes[0];
    *nodes = &nodes[1..];
    match &node.kind {
        Int(..) | Float(..) | Bool(_) | Char(_) | Str(_) | Ident(_) => {
            Ok(Pattern::Literal(node.clone()))
        }
        Word(name) if name.text.starts_with(super::lexer::is_name_start) => {
            let Some(Node { kind: Group(inside), .. }) = nodes.first() else {
                return Ok(Pattern::Name(name.clone(), None));
            };
            *nodes = &nodes[1..];
            let (mut inside, mut fields) = (&inside[..], Vec::new());
            while !inside.is_empty() {
                fields.push(pattern(&mut inside)?);
            }
            Ok(Pattern::Name(name.clone(), Some(fields)))
        }
        _ => Err(Diagnostic::error(node.span, "expected a pattern")
            .with_hint("a pattern is a variant, a struct, a literal, a lower-case name or `_`")),
    }
}

/// Reports each block of arms that no `match` follows, and leaves an error node for it.
pub(super) fn refuse_stray_arms(nodes: &mut [Node], faults: &mut Vec<Diagnostic>) {
    let is_match = |node: Option<&Node>| node.is_some_and(|it| it.plain_word() == Some("match"));
    for index in 0..nodes.len() {
        let NodeKind::Block(block) = &nodes[index].kind else { continue };
        let next = nodes.get(index + 1);
        if !block.nodes.iter().any(|node| matches!(node.kind, NodeKind::Arrow))
            || is_match(next)
            || next.is_some_and(Node::is_error)
        {
            continue;
        }
        let comes_first = index > 0 && is_match(nodes.get(index - 1));
        let hint = if comes_first {
            "`match` comes last: `value { arms } match`"
        } else {
            "arms stand directly before it, also inside a loop's block: `{ { x => { … } } match } \
             each`"
        };
        faults.push(
            Diagnostic::error(nodes[index].span, "these arms have no `match` after them")
                .with_hint(hint),
        );
        nodes[index - usize::from(comes_first)..=index]
            .iter_mut()
            .for_each(|node| node.kind = NodeKind::Error);
    }
}
