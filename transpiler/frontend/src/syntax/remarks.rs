//! Doc comments, attributes and directives: what stands beside the code and tells about it.

use super::lexer::{Lexer, excerpt, is_name_part};
use super::{Dialect, Header, Name, NodeKind};
use crate::diagnostic::{Diagnostic, Lint};
use crate::limits::LANGUAGE_VERSION;
use crate::source::{Preface, Span};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

pub(super) const DIRECTIVES: [&str; 4] = ["allow", "deprecated", "optimize", "require"];

#[derive(Default)]
pub(super) struct Remarks {
    pub allowed: Vec<Rc<str>>,
    pub spans: Vec<Span>,
    /// By the offset of the token that follows.
    prefaces: BTreeMap<u32, Preface>,
    /// By their own offset. A definition takes those before it.
    deprecations: BTreeMap<u32, Rc<str>>,
    doc_lines: Vec<String>,
    attributes: Vec<(Rc<str>, Span)>,
}

/// The documentation in a comment, if it is a `///` one.
pub fn doc_line(comment: &str) -> Option<&str> {
    let line = comment.strip_prefix("///").filter(|line| !line.starts_with('/'))?;
    Some(line.strip_prefix(' ').unwrap_or(line))
}

impl Remarks {
    pub fn comment(&mut self, text: &str) {
        self.doc_lines.extend(doc_line(text).map(Into::into));
    }

    /// `text` is a whole `#[…]`.
    pub fn attribute(&mut self, text: &str, span: Span) {
        self.attributes.push((text[2..text.len() - 1].into(), span));
    }

    /// Gives the doc lines and the attributes read so far to the token at `offset`.
    pub fn code_starts(&mut self, offset: u32) {
        if !self.doc_lines.is_empty() || !self.attributes.is_empty() {
            let lines = Some(std::mem::take(&mut self.doc_lines)).filter(|it| !it.is_empty());
            let (doc, attributes) =
                (lines.map(|it| it.join("\n").into()), self.attributes.split_off(0));
            self.prefaces.insert(offset, Preface { doc, attributes, start: None });
        }
    }

    pub fn has_preface(&self, offset: u32) -> bool {
        self.prefaces.contains_key(&offset)
    }

    /// The attributes that no definition or member has taken.
    pub fn strays(&self) -> Vec<Span> {
        let all = self.prefaces.values().flat_map(|it| &it.attributes).chain(&self.attributes);
        all.map(|(_, span)| *span).collect()
    }

    /// Gives back the attributes of a definition that has no Rust item.
    pub fn disown(&mut self, mut header: Header) -> Header {
        self.attributes.append(&mut header.preface.attributes);
        header
    }

    /// The header of a field or a variant.
    pub fn member(&mut self, name: Name) -> Header {
        let start = name.span.start;
        self.header(name, start..start)
    }

    /// The header of a definition whose first token is at `before.end`, where `before` is the text
    /// in which a `#deprecated` counts.
    pub fn header(&mut self, name: Name, before: Range<u32>) -> Header {
        let taken = |it: &mut Preface| Preface {
            doc: it.doc.clone(),
            attributes: it.attributes.split_off(0),
            start: None,
        };
        let mut preface = self.prefaces.get_mut(&before.end).map(taken).unwrap_or_default();
        preface.start = Some(Span { start: before.end, end: before.end, ..name.span });
        let offsets: Vec<u32> = self.deprecations.range(before).map(|(&at, _)| at).collect();
        let deprecated = offsets.iter().fold(None, |_, offset| self.deprecations.remove(offset));
        Header { name, preface, deprecated }
    }

    /// Acts on a directive. `text` runs from its `#` to the end of its line.
    pub fn directive(&mut self, text: &str, span: Span) -> Result<(), Diagnostic> {
        let mut lexer = Lexer::new(span.file, &text[1..], Dialect::File);
        let name = lexer.take_while(is_name_part);
        lexer.take_while(char::is_whitespace);
        let bare = lexer.rest().split("//").next().unwrap_or_default().trim();
        let mut string = || match (lexer.peek() == Some('"')).then(|| lexer.string()) {
            Some(Ok(Ok(NodeKind::Str(text)))) => Some(text),
            _ => None,
        };
        let malformed = |wanted: &str, example: &str| {
            let fault = Diagnostic::error(span, format!("`#{name}` needs {wanted}"));
            fault.with_hint(format!("write it like `#{name} {example}`"))
        };
        match name {
            "" if text.starts_with("#!") => {}
            "" if text.starts_with("#[") => {
                return Err(stray_attribute(span, "its line is ignored"));
            }
            "optimize" => {}
            "allow" if bare.is_empty() => return Err(malformed("a warning's name", "always_true")),
            "allow" => {
                let names = bare.split(|c| !is_name_part(c)).filter(|name| !name.is_empty());
                self.allowed.extend(names.clone().map(Rc::from));
                if let Some(unknown) = names.into_iter().find(|name| !Lint::NAMES.contains(name)) {
                    let warning = Diagnostic::warning(
                        Lint::UnknownDirective,
                        span,
                        format!("there is no warning `{}`", excerpt(unknown)),
                    );
                    return Err(
                        warning.with_hint(format!("the warnings are {}", Lint::NAMES.join(", ")))
                    );
                }
            }
            "deprecated" => {
                let text = if bare.is_empty() { Some("".into()) } else { string() };
                let text = text.ok_or_else(|| malformed("a text in quotes", "\"use `other`\""))?;
                self.deprecations.insert(span.start, text);
            }
            "require" => {
                let text = string().unwrap_or_default();
                let example = format!("{LANGUAGE_VERSION:?}");
                let wanted = version(&text).ok_or_else(|| malformed("a version", &example))?;
                if Some(wanted) > version(LANGUAGE_VERSION) {
                    let text = excerpt(&text);
                    let message = format!(
                        "this needs SL {text}, but the compiler knows SL {LANGUAGE_VERSION}"
                    );
                    return Err(Diagnostic::error(span, message));
                }
            }
            _ => {
                let message =
                    format!("unknown directive `#{}`; its line is ignored", excerpt(name));
                let hint = format!(
                    "a comment starts with `//`; the directives are #{}",
                    DIRECTIVES.join(", #")
                );
                return Err(
                    Diagnostic::warning(Lint::UnknownDirective, span, message).with_hint(hint)
                );
            }
        }
        Ok(())
    }
}

pub(super) fn stray_attribute(span: Span, fate: &str) -> Diagnostic {
    let message = format!("unknown directive `#[`; {fate}");
    Diagnostic::warning(Lint::UnknownDirective, span, message).with_hint(
        "a Rust attribute stands before a function, a type, a trait, a constant, a module, a method, \
         a field or a variant",
    )
}

/// One to three numbers with dots between them. Those left out are zero.
fn version(text: &str) -> Option<[u64; 3]> {
    let mut numbers = [0; 3];
    for (index, part) in text.split('.').enumerate() {
        *numbers.get_mut(index)? = part.parse().ok()?;
    }
    Some(numbers)
}
