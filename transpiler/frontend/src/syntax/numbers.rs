//! Reads number literals.

use super::NodeKind;
use super::lexer::{Lexer, Read, excerpt};
use crate::diagnostic::Diagnostic;
use std::rc::Rc;

const RADIXES: [(&str, u32, &str); 3] =
    [("0x", 16, "a hexadecimal"), ("0o", 8, "an octal"), ("0b", 2, "a binary")];

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

impl<'a> Lexer<'a> {
    /// Starts at a digit, or at a `-` before one. An integer with a bare `:` after it is a label.
    pub(super) fn number(&mut self) -> Read<NodeKind> {
        let start = self.at;
        let is_negative = self.eat("-");
        let prefixed = RADIXES.into_iter().find(|(prefix, ..)| self.eat(prefix));
        let (_, radix, kind) = prefixed.unwrap_or(("", 10, "a decimal"));
        let digits = self.digits(radix.max(10));
        if radix == 10 && self.fraction_or_exponent() {
            let text = self.text[start..self.at].replace('_', "");
            return Ok(NodeKind::Float(text.into(), self.annotation(0)?.map(Rc::new)));
        }
        let mut digits = digits.chars().filter(|c| *c != '_').peekable();
        let value = digits.peek().is_some().then(|| {
            digits.clone().try_fold(0_i128, |value, c| {
                value.checked_mul(radix.into())?.checked_add(c.to_digit(radix)?.into())
            })
        });
        let Some(value) = value.flatten().map(|value| if is_negative { -value } else { value })
        else {
            let text = excerpt(&self.text[start..self.at]);
            let message = if value.is_some() && digits.all(|c| c.is_digit(radix)) {
                format!("`{text}` doesn't fit `i64` or any other integer type")
            } else {
                format!("`{text}` is not {kind} number")
            };
            return Err(Diagnostic::error(self.span_from(start), message));
        };
        let annotation = self.annotation(0)?.map(Rc::new);
        if annotation.is_none() && self.eat(":") {
            return Ok(NodeKind::Label(value.to_string().into()));
        }
        Ok(NodeKind::Int(value, annotation))
    }

    fn digits(&mut self, radix: u32) -> &'a str {
        self.take_while(|c| c.is_digit(radix) || c == '_')
    }

    fn fraction_or_exponent(&mut self) -> bool {
        let start = self.at;
        if !matches!(self.peek(), Some('.' | 'e' | 'E')) {
            return false;
        }
        if self.eat_before(".", starts_with_digit) {
            self.digits(10);
        }
        let exponents = ["e", "e-", "e+", "E", "E-", "E+"];
        if exponents.into_iter().any(|exponent| self.eat_before(exponent, starts_with_digit)) {
            self.digits(10);
        }
        self.at > start
    }
}
