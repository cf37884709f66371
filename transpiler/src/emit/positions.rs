//! The table at the end of a file, from the calls that can fail to their SL positions.
//!
//! Where a call stands is known only once the file is formatted. So its name goes through the formatter with
//! a letter before it that occurs nowhere else, as does each plain comment.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;
use sl_runtime::Positions;
use std::fmt::Write;
use unicode_width::UnicodeWidthChar;

const SITE: &str = "__sl_site";
const COMMENT: &str = "__sl_comment";

/// What goes before the name of a call that fails at this position.
pub(super) fn mark(position: &str) -> TokenStream {
    let site = super::spelling::ident(SITE);
    quote!(#site #position)
}

/// What goes before an item, for a `//` line.
pub(super) fn comment(line: &str) -> TokenStream {
    let comment = super::spelling::ident(COMMENT);
    quote!(#comment #line)
}

/// One formatted file that has yet to get its table.
pub struct Draft {
    /// The modules that lead to it from the crate's root.
    pub path: Vec<String>,
    /// It may still be changed, as long as its calls stay in their order.
    pub text: String,
    letter: char,
    positions: Vec<String>,
    /// The path of the runtime.
    runtime: String,
}

impl Draft {
    pub(super) fn new(
        path: Vec<String>,
        header: &str,
        tokens: TokenStream,
        runtime: &TokenStream,
    ) -> Draft {
        let all = tokens.to_string() + header;
        let letter = ('ǂ'..='ɏ').chain('一'..).find(|it| !all.contains(*it)).unwrap_or('ǂ');
        let runtime = runtime.to_string().replace(' ', "");
        let mut draft = Draft { path, text: header.into(), letter, positions: Vec::new(), runtime };
        let tokens = draft.lettered(tokens);
        draft.text += &super::formatting::pretty(tokens).replace(&format!("///{letter}"), "//");
        draft
    }

    fn lettered(&mut self, tokens: TokenStream) -> TokenStream {
        let (mut out, mut tokens) = (TokenStream::new(), tokens.into_iter());
        let text = |token: Option<TokenTree>| {
            syn::parse2::<syn::LitStr>(token.into_iter().collect())
                .map(|it| it.value())
                .unwrap_or_default()
        };
        while let Some(token) = tokens.next() {
            out.extend(match token {
                TokenTree::Group(group) => {
                    TokenTree::from(Group::new(group.delimiter(), self.lettered(group.stream())))
                        .into()
                }
                TokenTree::Ident(name) if name == SITE => {
                    self.positions.push(text(tokens.next()));
                    let lettered = tokens
                        .next()
                        .map(|call| Ident::new(&format!("{}{call}", self.letter), name.span()));
                    quote!(#lettered)
                }
                TokenTree::Ident(name) if name == COMMENT => {
                    let line = format!("{}{}", self.letter, text(tokens.next()));
                    quote!(#[doc = #line])
                }
                other => other.into(),
            });
        }
        out
    }

    /// The text with its table. If the file is sure to have this `name`, the table sees for itself whether it
    /// has been changed. Otherwise it has to look for the file when a failure comes.
    pub fn finish(self, name: Option<&str>) -> String {
        let (mut entries, mut positions) = (String::new(), self.positions.iter());
        for (line, text) in
            (1..).zip(self.text.lines()).filter(|(_, text)| text.contains(self.letter))
        {
            let mut column = 1;
            for c in text.chars() {
                match positions.as_slice() {
                    [position, ..] if c == self.letter => {
                        _ = (
                            writeln!(entries, "    ({line}, {column}, {position:?}),"),
                            positions.next(),
                        )
                    }
                    // This is how rustc counts.
                    _ => column += c.width().unwrap_or(1),
                }
            }
        }
        let mut text = self.text.replace(self.letter, "");
        if !entries.is_empty() {
            text += "\n// The SL position of each call that can fail. Once the text above is changed, failures name their\n\
                     // Rust positions instead, and this can go.\n";
            let lines = text.lines().count();
            let fingerprint = Positions::fingerprint_of(text.as_bytes(), lines);
            let name = name.map_or(String::new(), |it| format!(" text: {it:?},"));
            let (runtime, line) = (self.runtime, lines + 1);
            _ = write!(
                text,
                "{runtime}::rt::positions! {{\n    line: {line}, fingerprint: {fingerprint:#018x},{name}\n{entries}}}\n"
            );
        }
        text
    }
}
