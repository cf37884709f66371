//! Guesses where the missing brackets belong, so that the rest of a text can still be read.

use super::forms::Form;
use super::lexer::{Token, TokenKind, closer};
use super::{Node, NodeKind};
use crate::source::Span;

/// The tokens with their brackets in pairs, and the places at which that took a guess.
pub(super) fn balanced(text: &str, tokens: Vec<Token>) -> (Vec<Token>, Vec<u32>) {
    let line_start = |at: u32| text[..at as usize].rfind('\n').map_or(0, |it| it + 1);
    let indent =
        |at: u32| text[line_start(at)..].bytes().take_while(|it| b" \t".contains(it)).count();
    // One that nothing closes ends where its definition is named, or before a line that is no deeper.
    let ends_before = |opening: usize, index: usize| {
        let at = tokens[index].span.start;
        let is_named = match (&tokens[index].kind, tokens.get(index + 1)) {
            (
                TokenKind::Node(NodeKind::Ident(_)),
                Some(Token { kind: TokenKind::Node(kind), span }),
            ) => {
                let is_body =
                    opening > 0 && matches!(tokens[opening - 1].kind, TokenKind::Close(')'));
                is_body && Form::of(&Node { kind: kind.clone(), span: *span }).is_some()
            }
            _ => false,
        };
        let starts_line = text[tokens[index - 1].span.end as usize..at as usize].contains('\n');
        is_named || starts_line && indent(at) <= indent(tokens[opening].span.start)
    };
    let Pairing { closings, strays, unclosed } = pair(&tokens, |_, _| false);
    if closings.is_empty() && strays.is_empty() {
        return (tokens, Vec::new());
    }
    let Pairing { mut closings, strays, .. } =
        pair(&tokens, |opening, index| unclosed.contains(&opening) && ends_before(opening, index));
    let (mut all, mut guesses, mut end) = (Vec::<Token>::new(), Vec::new(), Span::default());
    closings.reverse();
    for (index, token) in tokens.into_iter().map(Some).chain([None]).enumerate() {
        while let Some((_, bracket)) = closings.pop_if(|it| it.0 == index) {
            guesses.push(end.end);
            all.push(Token {
                kind: TokenKind::Close(bracket),
                span: Span { start: end.end, ..end },
            });
        }
        let Some(token) = token else { break };
        end = token.span;
        if strays.binary_search(&index).is_ok() { guesses.push(end.start) } else { all.push(token) }
    }
    (all, guesses)
}

/// All by the indexes of tokens.
#[derive(Default)]
struct Pairing {
    /// The brackets to add, each with the token that it comes before.
    closings: Vec<(usize, char)>,
    /// The closing ones that close nothing.
    strays: Vec<usize>,
    /// The opening ones that were still open at the end.
    unclosed: Vec<usize>,
}

fn pair(tokens: &[Token], ends_before: impl Fn(usize, usize) -> bool) -> Pairing {
    let (mut pairing, mut open) = (Pairing::default(), Vec::<(usize, char)>::new());
    for (index, token) in tokens.iter().enumerate() {
        while let Some((_, wanted)) = open.pop_if(|it| ends_before(it.0, index)) {
            pairing.closings.push((index, wanted));
        }
        match token.kind {
            TokenKind::Open(_) if open.len() > crate::limits::NESTING => break,
            TokenKind::Open(bracket) => open.push((index, closer(bracket))),
            TokenKind::Close(bracket) => match open.iter().rposition(|it| it.1 == bracket) {
                Some(at) => {
                    pairing.closings.extend(open.drain(at + 1..).rev().map(|it| (index, it.1)));
                    open.pop();
                }
                None => pairing.strays.push(index),
            },
            _ => {}
        }
    }
    pairing.closings.extend(open.iter().rev().map(|it| (tokens.len(), it.1)));
    Pairing { unclosed: open.into_iter().map(|it| it.0).collect(), ..pairing }
}
