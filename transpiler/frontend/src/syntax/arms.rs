//! Reads the arms of a `match`.

use super::{Arm, Block, Node, NodeKind, Pattern};
use crate::diagnostic::Diagnostic;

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
        return Err(Diagnostic::error(span, message)
            .with_hint("an arm is written like `Some(x) => { x print }`"));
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
