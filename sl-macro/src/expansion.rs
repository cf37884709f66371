//! Turns the compiler's text into tokens, with the spans that make rustc point at the user's SL.

use crate::compile::{Compiled, Origin};
use crate::text::Text;
use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use sl_transpiler::driver::Message;
use std::collections::HashMap;

/// What messages can point at.
pub enum Anchors<'a> {
    Tokens(&'a Text),
    /// The argument of `include_sl!`.
    Path(Span),
}

impl Anchors<'_> {
    /// The first and the last token of a place.
    fn spans(&self, origin: &Origin) -> (Span, Span) {
        match (self, origin) {
            (Anchors::Tokens(text), Some(bytes)) => text.spans(bytes.clone()),
            (Anchors::Tokens(_), None) => (Span::call_site(), Span::call_site()),
            (Anchors::Path(span), _) => (*span, *span),
        }
    }

    /// Names the SL position only where rustc can't show it.
    fn wording(&self, message: &Message, origin: &Origin) -> String {
        match self {
            Anchors::Tokens(text) if origin.is_some() && !text.is_one_string => {
                Message { place: None, ..message.clone() }.to_string()
            }
            _ => message.to_string(),
        }
    }
}

pub fn expand(compiled: &Compiled, anchors: &Anchors) -> TokenStream {
    let Some(rust) = &compiled.rust else {
        let errors = compiled.messages.iter().filter(|(message, _)| !message.is_warning);
        return all_errors(errors.map(|(message, origin)| {
            compile_error(anchors.spans(origin), &anchors.wording(message, origin))
        }));
    };
    let mut tokens = TokenStream::new();
    for (message, origin) in &compiled.messages {
        let name = message.lint.unwrap_or("warning");
        tokens.extend(warning(name, anchors.spans(origin).0, &anchors.wording(message, origin)));
    }
    for path in &compiled.files {
        let path = Literal::string(&path.display().to_string());
        tokens.extend(parse(&format!(
            "const _: &[::core::primitive::u8] = ::core::include_bytes!({path});"
        )));
    }
    // As part of the expansion, an extern draws no lints, and no advice to edit it as if it were Rust.
    let externs = compiled.externs.iter().map(|(name, origin)| {
        (name.as_str(), Span::call_site().located_at(anchors.spans(origin).0))
    });
    let variables = match anchors {
        Anchors::Tokens(text) => text.variables.clone(),
        Anchors::Path(_) => HashMap::new(),
    };
    let steering = Steering { externs: externs.collect(), variables };
    let is_needed = !steering.externs.is_empty() || !steering.variables.is_empty();
    tokens.extend(if is_needed { steering.apply(parse(rust)) } else { parse(rust) });
    if compiled.is_expression { group(Delimiter::Brace, tokens) } else { tokens }
}

/// The generated tokens that must have a span of the user's: to see the names in the user's scope,
/// also through `macro_rules!`, and to take rustc's errors there.
struct Steering<'a> {
    externs: HashMap<&'a str, Span>,
    variables: HashMap<String, Span>,
}

impl Steering<'_> {
    fn apply(&self, tokens: TokenStream) -> TokenStream {
        let mut steered = Vec::new();
        let mut tokens = tokens.into_iter();
        while let Some(mut token) = tokens.next() {
            match &token {
                TokenTree::Group(inner) => {
                    steered.extend(group(inner.delimiter(), self.apply(inner.stream())));
                    continue;
                }
                TokenTree::Ident(name) => {
                    let name = name.to_string();
                    let is_definition = matches!(steered.last(), Some(TokenTree::Ident(it)) if matches!(&*it.to_string(), "fn" | "let"));
                    if let Some(&span) = self.externs.get(name.as_str()).filter(|_| is_definition) {
                        steered.push(token);
                        for token in tokens.by_ref() {
                            let is_body = matches!(&token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
                            let is_last =
                                is_body || matches!(&token, TokenTree::Punct(it) if *it == ';');
                            steered.extend(respanned(token.into(), span));
                            if is_last {
                                break;
                            }
                        }
                        continue;
                    }
                    if let Some(&span) = self.variables.get(name.trim_start_matches("r#")) {
                        token.set_span(span);
                    }
                }
                _ => {}
            }
            steered.push(token);
        }
        steered.into_iter().collect()
    }
}

pub fn error(span: Span, message: &str) -> TokenStream {
    compile_error((span, span), message)
}

/// rustc underlines from the macro's name to its argument.
fn compile_error((first, last): (Span, Span), message: &str) -> TokenStream {
    let mut tokens = respanned(parse("::core::compile_error!"), first);
    tokens.extend(respanned(
        group(Delimiter::Brace, TokenTree::from(Literal::string(message)).into()),
        last,
    ));
    tokens
}

/// Several errors as one macro call, which can stand both for items and for an expression.
fn all_errors(errors: impl Iterator<Item = TokenStream>) -> TokenStream {
    let arguments = errors.flat_map(|error| [error, parse(",")]).collect();
    [parse("::core::concat!"), group(Delimiter::Brace, arguments)].into_iter().collect()
}

/// Stable Rust lets a macro warn in one way only: by using something deprecated.
fn warning(name: &str, span: Span, message: &str) -> TokenStream {
    let note = Literal::string(message);
    let mut body = parse(&format!("#[deprecated = {note}] const fn {name}() {{}}"));
    body.extend([respanned(parse(name), span), parse("();")]);
    [parse("const _: () ="), group(Delimiter::Brace, body), parse(";")].into_iter().collect()
}

fn parse(rust: &str) -> TokenStream {
    rust.parse().expect("generated Rust is made of tokens")
}

fn group(delimiter: Delimiter, tokens: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(delimiter, tokens)).into()
}

fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let each = tokens.into_iter().map(|mut token| {
        if let TokenTree::Group(inner) = &token {
            token = Group::new(inner.delimiter(), respanned(inner.stream(), span)).into();
        }
        token.set_span(span);
        token
    });
    each.collect()
}
