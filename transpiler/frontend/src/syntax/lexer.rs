//! Text to tokens. Names, numbers and quoted literals are read in files of their own.

use super::{Dialect, Fatal, Name, Node, NodeKind, foreign, rust_text};
use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::limits::NESTING;
use crate::source::{FileId, Span};
use std::rc::Rc;

/// A text with this many faults is hardly SL, and more messages would not help.
const MOST_FAULTS: usize = 50;

pub(super) const CAPTURE_HINT: &str =
    "give the value a name in Rust first, as in `let next = n + 1;`, and write `#next:i64`";

pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

pub enum TokenKind {
    Node(NodeKind),
    Open(char),
    Close(char),
    Comma,
    /// `:type`, standing alone.
    Annotation(Rc<Name>),
    /// From `//` to the end of the line.
    Comment,
    /// From `#` to the end of the line.
    Directive,
    /// `#[…]`.
    Attribute,
}

/// The outcome of reading one token: `Err` is reported, and the token becomes an error node.
pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) struct Lexer<'a> {
    file: FileId,
    dialect: Dialect,
    pub text: &'a str,
    pub at: usize,
    pub faults: Vec<Diagnostic>,
    /// Malformed names and stray characters, each of which is one mistake however often it occurs.
    reported: HashSet<&'a str>,
    /// The opening quote of the first string that spans lines: where a quote is likely missing.
    pub first_long_string: Option<Span>,
    pub too_deep: bool,
    /// Whether the end of its line ends a string.
    pub ends_strings: bool,
    /// The `#[`s that are known to be no attributes, in order.
    strays: &'a [Span],
}

pub(super) fn tokens(
    file: FileId,
    text: &str,
    dialect: Dialect,
    strays: &[Span],
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<Token>, Fatal> {
    let mut lexer = Lexer { strays, ..Lexer::new(file, text, dialect) };
    let mut tokens = Vec::new();
    let outcome = lexer.read_into(&mut tokens);
    diagnostics.append(&mut lexer.faults);
    outcome.map(|()| tokens)
}

/// As many as can be read. If a string is never closed, none goes on after its line.
pub(super) fn tokens_by_line(file: FileId, text: &str, dialect: Dialect) -> Vec<Token> {
    let (mut tokens, mut lexer) = (Vec::new(), Lexer::new(file, text, dialect));
    if lexer.read_into(&mut tokens).is_err() {
        tokens.clear();
        _ = Lexer { ends_strings: true, ..Lexer::new(file, text, dialect) }.read_into(&mut tokens);
    }
    tokens
}

pub(super) fn closer(bracket: char) -> char {
    match bracket {
        '{' => '}',
        '[' => ']',
        _ => ')',
    }
}

pub fn is_name_start(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

pub fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-'
            | '*'
            | '/'
            | '%'
            | '^'
            | '<'
            | '>'
            | '='
            | '!'
            | '&'
            | '|'
            | '~'
            | '?'
            | '@'
            | '$'
            | '.'
    )
}

pub(super) fn too_deep(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} are nested too deeply: the limit is {NESTING} levels"))
}

/// The start of a text, short enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    let shown = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
    let ellipsis = text.chars().nth(40).map(|_| '…');
    text.chars().take(40).map(shown).chain(ellipsis).collect()
}

impl<'a> Lexer<'a> {
    pub fn new(file: FileId, text: &'a str, dialect: Dialect) -> Self {
        Lexer {
            file,
            dialect,
            text,
            at: 0,
            faults: Vec::new(),
            reported: HashSet::default(),
            first_long_string: None,
            too_deep: false,
            ends_strings: false,
            strays: &[],
        }
    }

    fn read_into(&mut self, tokens: &mut Vec<Token>) -> Result<(), Fatal> {
        loop {
            self.take_while(|c| c.is_ascii_whitespace());
            let start = self.at;
            let Some(first) = self.peek() else { return Ok(()) };
            if let Some(kind) = self.token(first)? {
                tokens.push(Token { kind, span: self.span_from(start) });
            }
            if self.faults.len() >= MOST_FAULTS {
                let message = "too many errors, so the rest of the text was not read";
                return Err(Fatal::Other(Diagnostic::error(self.span_from(self.at), message)));
            }
        }
    }

    /// Reads at least one character.
    fn token(&mut self, first: char) -> Result<Option<TokenKind>, Fatal> {
        let start = self.at;
        if self.skip_foreign_comment() {
            return Ok(None);
        }
        let kind = match first {
            '{' | '[' | '(' => self.single(TokenKind::Open(first)),
            '}' | ']' | ')' => self.single(TokenKind::Close(first)),
            ',' => self.single(TokenKind::Comma),
            ';' => {
                self.at += 1;
                TokenKind::Node(NodeKind::Word(Rc::new(self.plain_name(start))))
            }
            '/' if self.rest().starts_with("//") => self.line(TokenKind::Comment),
            '#' if !self.at_rust_input() => self.attribute_or_directive(),
            '"' => {
                let string = self.string()?;
                TokenKind::Node(self.finish_quoted(string))
            }
            '\'' => {
                let character = self.character().and_then(|low| self.range_from(start, low));
                TokenKind::Node(self.finish_quoted(character))
            }
            '“' | '”' | '„' | '‘' | '’' | '`' => {
                TokenKind::Node(self.wrongly_quoted(first))
            }
            _ if foreign::is_invisible(first) => {
                self.at += first.len_utf8();
                self.report_once(start, foreign::stray_character(self.span_from(start), first));
                if first == '\u{1B}' && self.eat("[") {
                    self.take_while(|c| c.is_ascii_digit() || c == ';');
                    self.eat("m");
                }
                return Ok(None);
            }
            _ => self.word_or_number()?,
        };
        Ok(Some(kind))
    }

    fn word_or_number(&mut self) -> Result<TokenKind, Fatal> {
        let start = self.at;
        let unsigned = self.rest().strip_prefix('-').unwrap_or(self.rest());
        let is_number = unsigned.starts_with(|c: char| c.is_ascii_digit());
        let read = if is_number {
            self.number().and_then(|low| self.range_from(start, low)).map(TokenKind::Node)
        } else {
            self.word()
        };
        let end = self.at;
        while !self.at_boundary() {
            self.bump();
        }
        let fault = match read {
            Ok(kind) if self.at == end => {
                if self.peek() == Some('"') {
                    self.missing_space();
                }
                return Ok(kind);
            }
            Err(fault) if self.too_deep => return Err(Fatal::Other(fault)),
            Err(fault) => fault,
            Ok(_) => {
                let (good, rest) = self.text[start..self.at].split_at(end - start);
                foreign::run_together(self.span_from(start), good, rest, is_number)
            }
        };
        if is_number {
            self.faults.push(fault);
        } else {
            self.report_once(start, fault);
        }
        Ok(TokenKind::Node(NodeKind::Error))
    }

    /// The literal that has been read from `start` on, or the range that starts with it.
    fn range_from(&mut self, start: usize, low: NodeKind) -> Read<NodeKind> {
        let low = Node { kind: low, span: self.span_from(start) };
        let starts_end = |rest: &str| {
            rest.strip_prefix('-').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit())
                || rest.starts_with('\'')
        };
        if !self.eat_before("..=", starts_end) {
            return Ok(low.kind);
        }
        let second = self.at;
        let kind = if self.peek() == Some('\'') { self.character() } else { self.number() }?;
        Ok(NodeKind::Range(Rc::new([low, Node { kind, span: self.span_from(second) }])))
    }

    fn finish_quoted(&mut self, literal: Read<NodeKind>) -> NodeKind {
        if literal.is_ok() && (!self.at_boundary() || self.peek() == Some('"')) {
            self.missing_space();
        }
        literal.unwrap_or_else(|fault| {
            self.faults.push(fault);
            NodeKind::Error
        })
    }

    fn missing_space(&mut self) {
        let span = self.span(self.at, self.at + self.peek().map_or(0, char::len_utf8));
        let fault = Diagnostic::error(span, "a space is missing beside a quoted literal");
        let fault = fault.with_fix(span.before(), Some(" "));
        self.faults.push(fault.with_hint("only whitespace and brackets separate tokens"));
    }

    /// Reports and skips `/* … */`, and Forth's `\ …`.
    fn skip_foreign_comment(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        let line = || rest.find('\n').unwrap_or(rest.len());
        let (opener, length) = if rest.starts_with("/*") {
            ("/*", rest.find("*/").map_or_else(line, |end| end + 2))
        } else if rest.starts_with("\\ ") {
            ("\\", line())
        } else {
            return false;
        };
        let span = self.span(start, start + opener.len());
        let fault = Diagnostic::error(span, format!("`{opener}` doesn't start a comment in SL"));
        self.faults.push(fault.with_hint("a comment runs from `//` to the end of the line"));
        self.at += length;
        true
    }

    fn attribute_or_directive(&mut self) -> TokenKind {
        let (start, after) = (self.at, &self.rest()[1..]);
        let is_stray = self.strays.binary_search_by_key(&start, |it| it.start as usize).is_ok();
        let starts_path = |it: &str| it.trim_start().starts_with(|c| is_name_start(c) || c == ':');
        let may_be_one = !is_stray && after.strip_prefix('[').is_some_and(starts_path);
        if let Some(length) = may_be_one.then(|| rust_text::bracket_length(after)).flatten() {
            self.at += 1 + length;
            return TokenKind::Attribute;
        } else if self.dialect == Dialect::File
            || after.starts_with(|c| c == '!' || is_name_start(c))
        {
            return self.line(TokenKind::Directive);
        }
        self.at += 1;
        let is_bracket = after.starts_with(['(', '[', '{']);
        self.at += is_bracket.then(|| rust_text::bracket_length(after)).flatten().unwrap_or(0);
        self.take_while(|c| c == ' ' && after.starts_with(' '));
        while !self.at_boundary() {
            self.bump();
        }
        let fault = Diagnostic::error(
            self.span_from(start),
            "`#` needs a Rust variable's name directly after it",
        );
        self.faults.push(fault.with_hint(CAPTURE_HINT));
        TokenKind::Node(NodeKind::Error)
    }

    fn at_rust_input(&self) -> bool {
        let after = &self.rest()[1..];
        let (name, rest) = after.split_at(after.find(|c| !is_name_part(c)).unwrap_or(after.len()));
        let is_directive = super::remarks::DIRECTIVES.contains(&name) && !rest.starts_with(':');
        self.dialect == Dialect::Macro && name.starts_with(is_name_start) && !is_directive
    }

    fn report_once(&mut self, start: usize, fault: Diagnostic) {
        if self.reported.insert(self.text[start..self.at].trim_start_matches("::")) {
            self.faults.push(fault);
        }
    }

    fn single(&mut self, kind: TokenKind) -> TokenKind {
        self.at += 1;
        kind
    }

    fn line(&mut self, kind: TokenKind) -> TokenKind {
        self.take_while(|c| c != '\n' && c != '\r');
        kind
    }

    /// Whether a word or a number may end here.
    pub fn at_boundary(&self) -> bool {
        let ends = |c: char| {
            c.is_ascii_whitespace()
                || matches!(c, '{' | '}' | '[' | ']' | '(' | ')' | ',' | ';' | '"')
        };
        self.peek().is_none_or(|c| ends(c) || foreign::is_invisible(c))
            || self.rest().starts_with("//")
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    #[inline(always)]
    pub fn eat(&mut self, prefix: &str) -> bool {
        self.eat_before(prefix, |_| true)
    }

    /// Takes `prefix` if the text after it passes the test.
    #[inline(always)]
    pub fn eat_before(&mut self, prefix: &str, test: impl Fn(&str) -> bool) -> bool {
        let found = self.rest().strip_prefix(prefix).is_some_and(test);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    pub fn span_from(&self, start: usize) -> Span {
        self.span(start, self.at)
    }
}
