//! Reads words, identifier literals and labels, with their type arguments and annotations.

use super::lexer::{
    CAPTURE_HINT, Lexer, Read, TokenKind, excerpt, is_name_part, is_name_start, is_symbol, too_deep,
};
use super::{Name, NodeKind, foreign, rust_text};
use crate::diagnostic::Diagnostic;
use crate::limits::NESTING;
use std::rc::Rc;

fn starts_name(text: &str) -> bool {
    text.starts_with(is_name_start)
}

impl Lexer<'_> {
    /// Any token that is no bracket, comment or literal.
    pub(super) fn word(&mut self) -> Read<TokenKind> {
        let start = self.at;
        if self.eat("#") {
            return self.rust_input(start).map(TokenKind::Node);
        }
        if self.eat("::") {
            if !self.peek().is_some_and(|c| is_name_start(c) || is_symbol(c) || !c.is_ascii()) {
                let fault = Diagnostic::error(self.span_from(start), "`::` needs a name after it");
                return Err(fault.with_hint("write it with no space, as in `::square`"));
            }
            let mut name = self.name(0)?;
            name.span = self.span_from(start);
            return Ok(TokenKind::Node(NodeKind::Ident(Rc::new(name))));
        }
        if self.eat_before(":", starts_name) {
            return Ok(TokenKind::Annotation(Rc::new(self.name(0)?)));
        }
        if self.eat(":") {
            return Ok(TokenKind::Node(NodeKind::Word(Rc::new(self.plain_name(start)))));
        }
        let name = self.name(0)?;
        let is_plain = name.args.is_empty() && name.annotation.is_none();
        Ok(TokenKind::Node(match &*name.text {
            text if is_plain && !text.contains(':') && self.eat(":") => NodeKind::Label(name.text),
            "true" if is_plain => NodeKind::Bool(true),
            "false" if is_plain => NodeKind::Bool(false),
            "=>" if is_plain => NodeKind::Arrow,
            _ => NodeKind::Word(Rc::new(name)),
        }))
    }

    fn rust_input(&mut self, start: usize) -> Read<NodeKind> {
        let name = self.name(0)?;
        let goes_on = name.annotation.is_none() && self.rest().starts_with(['.', '(', '[']);
        if goes_on || matches!(&*name.text, "self" | "Self" | "super" | "crate" | "_") {
            while self.peek().is_some_and(|c| !c.is_whitespace() && !"}])".contains(c)) {
                let is_bracket = self.rest().starts_with(['(', '[']);
                match is_bracket.then(|| rust_text::bracket_length(self.rest())).flatten() {
                    Some(length) => self.at += length,
                    None => _ = self.bump(),
                }
            }
            let fault =
                Diagnostic::error(self.span_from(start), "`#` takes only a plain Rust variable");
            return Err(fault.with_hint(CAPTURE_HINT));
        }
        if name.annotation.is_some() && name.args.is_empty() && !name.text.contains(':') {
            return Ok(NodeKind::RustInput(Rc::new(name)));
        }
        let variable = excerpt(&name.text);
        let message = format!("the Rust variable `{variable}` needs a plain name and its SL type");
        let fault = Diagnostic::error(self.span_from(start), message);
        Err(fault.with_hint(format!("write it like `#{variable}:i64`, with no spaces")))
    }

    /// The text from `start` on, as a name with nothing attached.
    pub(super) fn plain_name(&self, start: usize) -> Name {
        Name::plain(self.text[start..self.at].into(), self.span_from(start))
    }

    fn name(&mut self, depth: usize) -> Read<Name> {
        let start = self.at;
        let is_word = starts_name(self.rest());
        if is_word {
            self.take_while(is_name_part);
            while self.eat_before("::", starts_name) {
                self.take_while(is_name_part);
            }
        } else {
            while self.peek().is_some_and(is_symbol) && !self.at_boundary() {
                self.at += 1;
            }
            if self.at == start {
                let stray = self.bump().unwrap_or(' ');
                return Err(foreign::stray_character(self.span_from(start), stray));
            }
        }
        let mut name = self.plain_name(start);
        if depth > NESTING {
            self.too_deep = true;
            return Err(too_deep(name.span, "type arguments"));
        }
        if is_word && self.eat_before("<", |rest| starts_name(rest.trim_start_matches([' ', '\n'])))
        {
            name.args = self.type_arguments(depth)?;
        }
        name.annotation = self.annotation(depth)?.map(Box::new);
        name.span = self.span_from(start);
        Ok(name)
    }

    /// `:type`, if it follows at once.
    pub(super) fn annotation(&mut self, depth: usize) -> Read<Option<Name>> {
        self.eat_before(":", starts_name).then(|| self.name(depth + 1)).transpose()
    }

    /// What follows a `<`, up to and with its `>`.
    fn type_arguments(&mut self, depth: usize) -> Read<Vec<Name>> {
        let opening = self.at - 1;
        let mut arguments = Vec::new();
        loop {
            self.take_while(|c| c.is_ascii_whitespace() || c == ',');
            if self.eat(">") {
                return Ok(arguments);
            }
            if !starts_name(self.rest()) {
                self.at = opening + 1;
                let fault = Diagnostic::error(self.span_from(opening), "this `<` is never closed");
                return Err(fault.with_hint(
                    "type arguments end with `>`, as in `Array<i64>`; the word `<` needs spaces \
                     around it",
                ));
            }
            arguments.push(self.name(depth + 1)?);
        }
    }
}
