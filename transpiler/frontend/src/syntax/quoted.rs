//! Reads string and character literals.

use super::lexer::{Lexer, Read, excerpt};
use super::{Fatal, NodeKind, foreign};
use crate::diagnostic::Diagnostic;

impl Lexer<'_> {
    pub(super) fn string(&mut self) -> Result<Read<NodeKind>, Fatal> {
        let start = self.at;
        self.at += 1;
        let mut value = String::new();
        let mut fault = None;
        loop {
            let ends = self.ends_strings;
            value.push_str(self.take_while(|c| c != '"' && c != '\\' && !(ends && c == '\n')));
            match self.peek() {
                None | Some('\n') if ends => return Ok(Ok(NodeKind::Error)),
                None => return Err(self.unclosed_string(start)),
                Some('"') => break,
                Some(_) => match self.escape() {
                    Ok(c) => value.push(c),
                    Err(bad) => fault = fault.or(Some(bad)),
                },
            }
        }
        self.at += 1;
        if self.first_long_string.is_none() && self.text[start..self.at].contains('\n') {
            self.first_long_string = Some(self.span(start, start + 1));
        }
        Ok(fault.map_or(Ok(NodeKind::Str(value.into())), Err))
    }

    fn unclosed_string(&mut self, start: usize) -> Fatal {
        let mut fault =
            Diagnostic::error(self.span(start, start + 1), "this string is never closed");
        if let Some(earlier) = self.first_long_string {
            // From there on, code may have been read as text and text as code.
            self.faults.retain(|other| other.span.start < earlier.start);
            let note = "this string runs past its line, so the `\"` may be missing there";
            fault = fault.with_note_at(earlier, note);
        }
        Fatal::Unclosed(fault.with_hint("end it with a straight `\"`"))
    }

    pub(super) fn character(&mut self) -> Read<NodeKind> {
        let start = self.at;
        self.at += 1;
        let value = match self.peek() {
            Some('\\') => Some(self.escape()),
            Some('\'' | '\n') | None => None,
            Some(_) => self.bump().map(Ok),
        };
        match value {
            Some(value) if self.eat("'") => return value.map(NodeKind::Char),
            _ => self.skip_quoted(&['\'']),
        }
        let message = "a character literal holds exactly one character";
        let hint = "write a string in double quotes, and a single quote as `'\\''`";
        Err(Diagnostic::error(self.span_from(start), message).with_hint(hint))
    }

    /// Text in curly quotes or backticks.
    pub(super) fn wrongly_quoted(&mut self, opening: char) -> NodeKind {
        let start = self.at;
        self.bump();
        self.faults.push(foreign::stray_character(self.span_from(start), opening));
        self.skip_quoted(match opening {
            '`' => &['`'],
            '‘' | '’' => &['’', '‘', '\''],
            _ => &['”', '“', '"'],
        });
        NodeKind::Error
    }

    /// Skips past a closing quote on this line, or else to the end of the word.
    fn skip_quoted(&mut self, closers: &[char]) {
        let start = self.at;
        self.take_while(|c| c != '\n' && !closers.contains(&c));
        if self.bump().is_none_or(|c| c == '\n') {
            self.at = start;
            while !self.at_boundary() {
                self.bump();
            }
        }
    }

    /// Starts at a backslash.
    fn escape(&mut self) -> Read<char> {
        let start = self.at;
        self.at += 1;
        let hint = match self.bump() {
            Some('n') => return Ok('\n'),
            Some('r') => return Ok('\r'),
            Some('t') => return Ok('\t'),
            Some('0') => return Ok('\0'),
            Some(c @ ('\\' | '"' | '\'')) => return Ok(c),
            Some('x') => {
                let digits = self.rest().bytes().take(2).take_while(u8::is_ascii_hexdigit).count();
                self.at += digits;
                match u8::from_str_radix(&self.text[start + 2..self.at], 16) {
                    Ok(code) if digits == 2 => return Ok(code.into()),
                    _ => "`\\x` takes two hexadecimal digits, as in `\\xE9`",
                }
            }
            Some('u') => match self.code_point() {
                Some(c) => return Ok(c),
                None => "`\\u` takes a Unicode scalar value in braces, as in `\\u{20AC}`",
            },
            _ => "the escapes are \\n \\r \\t \\0 \\\\ \\\" \\' \\xNN and \\u{N}",
        };
        let message = format!("invalid escape `{}`", excerpt(self.text[start..self.at].trim_end()));
        Err(Diagnostic::error(self.span_from(start), message).with_hint(hint))
    }

    fn code_point(&mut self) -> Option<char> {
        self.eat("{").then_some(())?;
        let digits = self.take_while(|c| c.is_ascii_hexdigit());
        self.eat("}").then_some(())?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }
}
