//! Rust's token trees as a flat list of texts with their places.

use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Literal,
    /// `joined` says that it certainly touches the next piece.
    Symbol {
        joined: bool,
    },
    Bracket,
    /// The lines of a doc comment, without their slashes.
    Doc,
}

pub struct Piece {
    pub kind: Kind,
    pub text: String,
    pub span: Span,
}

impl Piece {
    pub fn start(&self) -> (usize, usize) {
        (self.span.line(), self.span.column())
    }

    pub fn end(&self) -> (usize, usize) {
        (self.span.end().line(), self.span.end().column())
    }

    /// Whether its span is where it is written. Another macro may have given it any span.
    pub fn is_located(&self) -> bool {
        self.kind == Kind::Doc || self.span.source_text().is_some_and(|text| text == self.text)
    }

    pub fn is_number(&self) -> bool {
        self.kind == Kind::Literal && self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}

/// The value of a Rust string literal.
pub fn string_value(literal: &str) -> Option<String> {
    proc_macro2::fallback::force();
    syn::parse_str::<syn::LitStr>(literal).ok().map(|literal| literal.value())
}

/// Has no recursion, so that nesting of any depth reaches the parser and its limit.
pub fn flatten(input: TokenStream) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut open = vec![(input.into_iter(), None)];
    while let Some((tokens, _)) = open.last_mut() {
        let Some(token) = tokens.next() else {
            pieces.extend(open.pop().and_then(|(_, closing)| closing));
            continue;
        };
        let piece = |kind| Piece { kind, text: token.to_string(), span: token.span() };
        match &token {
            TokenTree::Ident(_) => pieces.push(piece(Kind::Word)),
            TokenTree::Literal(_) => pieces.push(piece(Kind::Literal)),
            TokenTree::Punct(symbol) => {
                pieces.push(piece(Kind::Symbol { joined: symbol.spacing() == Spacing::Joint }));
            }
            TokenTree::Group(group) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket if take_doc(group.stream(), &mut pieces) => continue,
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::None => {
                        match negative_number(group.stream()) {
                            Some(number) => pieces.extend(number),
                            None => open.push((group.stream().into_iter(), None)),
                        }
                        continue;
                    }
                };
                let bracket =
                    |text: &str, span| Piece { kind: Kind::Bracket, text: text.into(), span };
                pieces.push(bracket(opening, group.span_open()));
                open.push((group.stream().into_iter(), Some(bracket(closing, group.span_close()))));
            }
        }
    }
    pieces
}

/// What `macro_rules!` took as one `$n:literal` or `$n:expr` is a negative number however it is spaced.
fn negative_number(tokens: TokenStream) -> Option<[Piece; 2]> {
    match &tokens.into_iter().take(3).collect::<Vec<_>>()[..] {
        [TokenTree::Punct(sign), TokenTree::Literal(number)] if *sign == '-' => Some([
            Piece { kind: Kind::Symbol { joined: true }, text: "-".into(), span: sign.span() },
            Piece { kind: Kind::Literal, text: number.to_string(), span: number.span() },
        ]),
        _ => None,
    }
}

/// Turns `#[doc = "…"]` back into a comment, and drops `#![doc = "…"]`.
fn take_doc(attribute: TokenStream, pieces: &mut Vec<Piece>) -> bool {
    let marks = match &pieces[..] {
        [.., hash] if hash.text == "#" => 1,
        [.., hash, bang] if hash.text == "#" && bang.text == "!" => 2,
        _ => return false,
    };
    let inside = flatten(attribute);
    let text = match &inside[..] {
        [name, equals, value] if name.text == "doc" && equals.text == "=" => {
            string_value(&value.text)
        }
        _ => None,
    };
    let Some(text) = text else { return false };
    pieces.truncate(pieces.len() - marks);
    pieces.extend((marks == 1).then(|| Piece { kind: Kind::Doc, text, span: inside[2].span }));
    true
}
