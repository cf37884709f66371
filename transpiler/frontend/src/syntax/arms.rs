//! Reads the arms of a `match`, and patterns.

use super::{Arm, Block, Node, NodeKind, Pattern};
use crate::diagnostic::Diagnostic;

pub const TWO_NAMES_HINT: &str = "`{ a b } let` names the top two values";

/// Reads the block before `match`.
pub fn parse_arms(block: &Block) -> Result<Vec<Arm>, Diagnostic> {
    let mut arms = Vec::new();
    let mut rest = &block.nodes[..];
    while let Some(first) = rest.first() {
        let pattern = pattern(&mut rest)?;
        let mut guard = None;
        if let [Node { kind: NodeKind::Block(block), .. }, Node { kind: NodeKind::Arrow, .. }, ..] =
            rest
        {
            (guard, rest) = (Some(block.clone()), &rest[1..]);
        }
        let (span, message) = match rest {
            [
                Node { kind: NodeKind::Arrow, .. },
                Node { kind: NodeKind::Block(body), .. },
                more @ ..,
            ] => {
                arms.push(Arm { pattern, guard, body: body.clone() });
                rest = more;
                continue;
            }
            [Node { kind: NodeKind::Arrow, span }, ..] => (*span, "expected a block after `=>`"),
            _ => (rest.first().unwrap_or(first).span, "expected `=>` after the pattern"),
        };
        let is_name =
            |node: &Node| node.plain_word().is_some_and(|it| it.starts_with(char::is_lowercase));
        let hint = match rest.first() {
            Some(next) if matches!(next.plain_word(), Some("if" | "when")) => {
                "a guard is a block after the pattern: `Some(x) { x 0 > } => { … }`"
            }
            Some(next) if matches!(next.plain_word(), Some("..=" | "..")) => RANGE_HINT,
            Some(next) if is_name(first) && is_name(next) => TWO_NAMES_HINT,
            _ => "an arm is written like `Some(x) => { x print }`",
        };
        return Err(Diagnostic::error(span, message).with_hint(hint));
    }
    Ok(arms)
}

const RANGE_HINT: &str = "a range includes its end and has no spaces, as in `1..=9`";

/// Reads patterns that stand side by side, as they do before `let`.
pub fn parse_patterns(mut nodes: &[Node]) -> Result<Vec<Pattern>, Diagnostic> {
    std::iter::from_fn(|| (!nodes.is_empty()).then(|| pattern(&mut nodes))).collect()
}

/// Takes one pattern from the start of `nodes`, which is not empty.
fn pattern(nodes: &mut &[Node]) -> Result<Pattern, Diagnostic> {
    let mut parts = vec![alternative(nodes)?];
    while let Some((bar, rest)) = nodes.split_first().filter(|it| it.0.plain_word() == Some("|")) {
        if rest.is_empty() {
            return Err(Diagnostic::error(bar.span, "expected a pattern after `|`"));
        }
        *nodes = rest;
        parts.push(alternative(nodes)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Pattern::Or(parts) })
}

fn alternative(nodes: &mut &[Node]) -> Result<Pattern, Diagnostic> {
    use NodeKind::*;
    let node = &nodes[0];
    *nodes = &nodes[1..];
    match &node.kind {
        Int(..) | Float(..) | Bool(_) | Char(_) | Str(_) | Ident(_) => Ok(Pattern::Literal(node.clone())),
        Range(ends) => Ok(Pattern::Range(ends.clone())),
        Array(inside, None) => array_pattern(inside, node),
        Word(name) if name.text.starts_with(super::lexer::is_name_start) => {
            let Some(Node { kind: Group(inside), .. }) = nodes.first() else {
                return Ok(Pattern::Name(name.clone(), None));
            };
            *nodes = &nodes[1..];
            Ok(Pattern::Name(name.clone(), Some(parse_patterns(inside)?)))
        }
        _ => Err(Diagnostic::error(node.span, "expected a pattern").with_hint(match node.plain_word() {
            Some("..=") => RANGE_HINT,
            Some("..") => "`..` stands only in an array pattern; `_` stands for one value that is not needed",
            Some("@") => "`..` has no name: match on `[x ..]`, and get the rest with `1 skip`",
            _ => "a pattern is a variant, a struct, an array, a literal, a range, a lower-case name or `_`",
        })),
    }
}

fn array_pattern(inside: &[Node], whole: &Node) -> Result<Pattern, Diagnostic> {
    let mut runs = inside.split(|node| node.plain_word() == Some("..")).map(parse_patterns);
    let mut parts = runs.next().transpose()?.unwrap_or_default();
    let rest = runs.next().transpose()?.map(|after| {
        let index = parts.len();
        parts.extend(after);
        index
    });
    if runs.next().is_some() {
        return Err(Diagnostic::error(whole.span, "an array pattern can have only one `..`"));
    }
    Ok(Pattern::Array(parts, rest, whole.span))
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
            "arms stand directly before it, also inside a loop's block: `{ { 0 => { … } } match } \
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
