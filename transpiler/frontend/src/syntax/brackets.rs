//! Tokens to a tree of nested brackets, without recursion.

use super::foreign::Statements;
use super::forms::Form;
use super::lexer::{Token, TokenKind, closer, excerpt, is_name_part, too_deep};
use super::remarks::Remarks;
use super::{Block, Fatal, Name, Node, NodeKind, Tuple, members};
use crate::diagnostic::Diagnostic;
use crate::limits::NESTING;
use crate::source::Span;
use std::rc::Rc;

pub(super) struct Tree {
    pub nodes: Vec<Node>,
    pub remarks: Remarks,
    /// Names that a statement of another language meant to define.
    pub meant: Vec<Name>,
}

/// A bracket that is still open, or the top level.
#[derive(Default)]
struct Level {
    bracket: char,
    opening: Span,
    nodes: Vec<Node>,
    slot_names: Vec<Rc<str>>,
    annotation: Option<Rc<Name>>,
    has_comma: bool,
}

#[derive(Default)]
struct Builder<'a> {
    text: &'a str,
    level: Level,
    outer: Vec<Level>,
    remarks: Remarks,
    statements: Statements,
    /// The opening and the closing of each block so far.
    blocks: Vec<(Span, Span)>,
    faults: Vec<Diagnostic>,
}

pub(super) fn nest(
    text: &str,
    tokens: Vec<Token>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Tree, Fatal> {
    let mut builder = Builder { text, ..Builder::default() };
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_remark = |it: &Token| matches!(it.kind, TokenKind::Comment | TokenKind::Directive);
        if let TokenKind::Annotation(name) = &token.kind {
            while let Some(remark) = tokens.next_if(is_remark) {
                builder.token(remark)?;
            }
            if tokens.peek().is_some_and(|next| matches!(next.kind, TokenKind::Close(']'))) {
                builder.level.annotation = Some(name.clone());
                continue;
            }
        }
        builder.token(token)?;
    }
    if !builder.outer.is_empty() {
        return Err(Fatal::Unclosed(builder.unclosed()));
    }
    let Builder { level: Level { mut nodes, .. }, remarks, mut statements, mut faults, .. } =
        builder;
    statements.screen(text, &mut nodes, &mut faults);
    diagnostics.append(&mut faults);
    Ok(Tree { nodes, remarks, meant: statements.meant })
}

impl<'a> Builder<'a> {
    fn slice(&self, start: u32, end: u32) -> &'a str {
        &self.text[start as usize..end as usize]
    }

    fn token(&mut self, Token { kind, span }: Token) -> Result<(), Fatal> {
        let text = self.slice(span.start, span.end);
        if matches!(kind, TokenKind::Comment | TokenKind::Directive | TokenKind::Attribute) {
            self.remarks.spans.push(span);
        } else {
            self.remarks.code_starts(span.start);
        }
        match kind {
            TokenKind::Comment => self.comment(text, span),
            TokenKind::Directive => self.faults.extend(self.remarks.directive(text, span).err()),
            TokenKind::Attribute => self.remarks.attribute(text, span),
            TokenKind::Node(kind) => self.push(Node { kind, span }),
            TokenKind::Open(_) if self.outer.len() == NESTING => {
                return Err(Fatal::Other(too_deep(span, "brackets")));
            }
            TokenKind::Open(bracket) => {
                let inner = Level { bracket, opening: span, ..Level::default() };
                self.outer.push(std::mem::replace(&mut self.level, inner));
            }
            TokenKind::Close(bracket) => self.close(bracket, span).map_err(Fatal::Other)?,
            TokenKind::Comma if self.level.bracket == '(' || self.level.has_comma => {}
            TokenKind::Comma => {
                self.level.has_comma = true;
                let is_spaced = self.text[span.end as usize..].starts_with(char::is_whitespace);
                let fault = Diagnostic::error(span, "a comma can't stand here")
                    .with_fix(span, Some(if is_spaced { "" } else { " " }));
                self.faults.push(fault.with_hint("separate things with spaces, as in `[1 2 3]`"));
            }
            TokenKind::Annotation(name) => {
                let name = excerpt(&name.text);
                let message = format!("`:{name}` can only end an array, as in `[1 2 :i32]`");
                let hint = format!(
                    "an identifier has two colons (`::{name}`), and a type touches its number \
                     (`42:i32`)"
                );
                self.faults.push(Diagnostic::error(span, message).with_hint(hint));
                self.push(Node { kind: NodeKind::Error, span });
            }
        }
        Ok(())
    }

    fn comment(&mut self, text: &str, span: Span) {
        self.remarks.comment(text);
        if self.level.bracket == '{' && self.level.nodes.is_empty() {
            let between = self.slice(self.level.opening.end, span.start);
            let words = text[2..].split_whitespace();
            let is_name = |word: &str| {
                word.starts_with(|c: char| c.is_ascii_lowercase())
                    && word.chars().all(|c| is_name_part(c) && !c.is_ascii_uppercase())
            };
            if !between.contains('\n') && words.clone().all(is_name) {
                self.level.slot_names = words.map(Rc::from).collect();
            }
        }
    }

    /// Adds a node, or joins it with the name before it into a constant.
    fn push(&mut self, node: Node) {
        let nodes = &self.level.nodes;
        let ends_constant = match node.plain_word() {
            Some("const") => true,
            Some("swap") => {
                matches!(&nodes[..], [.., Node { kind: NodeKind::Block(_), .. }, word, _]
                if word.plain_word() == Some("lambda"))
            }
            _ => false,
        };
        let node = match nodes.split_last() {
            Some((Node { kind: NodeKind::Ident(name), span }, before)) if ends_constant => {
                let start = self.constant_start(before, *span);
                let earlier = before.iter().rfind(|node| ends_definition(node));
                let from = earlier.map_or(self.level.opening.end, |node| node.span.end);
                let header = self.remarks.header(Name::clone(name), from..start);
                let span = span.to(node.span);
                self.level.nodes.pop();
                Node { kind: NodeKind::Const(Rc::new(header)), span }
            }
            Some((name, _)) if ends_constant && name.is_error() => return,
            _ => node,
        };
        self.level.nodes.push(node);
    }

    /// Where a constant's doc comment is looked for. Only the checker can tell where its value
    /// starts, so this goes back to a doc comment, a blank line or another definition.
    fn constant_start(&self, before: &[Node], name: Span) -> u32 {
        let mut start = name.start;
        for node in before.iter().rev().take_while(|node| !ends_definition(node)) {
            let gap = self.slice(node.span.end, start);
            if self.remarks.has_preface(start) || gap.matches('\n').count() > 1 {
                break;
            }
            start = node.span.start;
        }
        start
    }

    fn close(&mut self, bracket: char, closing: Span) -> Result<(), Diagnostic> {
        if self.outer.is_empty() {
            let fault = Diagnostic::error(closing, format!("this `{bracket}` closes nothing"));
            return Err(self.with_misaligned_block(fault, 0));
        }
        if closer(self.level.bracket) != bracket {
            let note =
                format!("this `{bracket}` comes before any `{}`", closer(self.level.bracket));
            return Err(self.unclosed().with_note_at(closing, note));
        }
        let outer = self.outer.pop().unwrap_or_default();
        let mut level = std::mem::replace(&mut self.level, outer);
        let span = level.opening.to(closing);
        if bracket != ')' {
            self.statements.screen(self.text, &mut level.nodes, &mut self.faults);
        }
        // With a fault among them, arms and members can't be told apart, so they go as a whole.
        let has_members = |node: &Node| matches!(node.kind, NodeKind::Arrow | NodeKind::Label(_));
        let is_spoilt =
            level.nodes.iter().any(Node::is_error) && level.nodes.iter().any(has_members);
        let kind = match bracket {
            _ if is_spoilt => NodeKind::Error,
            '}' => {
                self.blocks.push((level.opening, closing));
                let Level { nodes, slot_names, .. } = level;
                NodeKind::Block(Rc::new(Block { nodes, slot_names, span }))
            }
            ']' => NodeKind::Array(level.nodes.into(), level.annotation),
            _ => parenthesised(level.nodes, span).unwrap_or_else(|fault| {
                self.faults.push(fault);
                NodeKind::Error
            }),
        };
        self.level.nodes.push(Node { kind, span });
        Ok(())
    }

    fn unclosed(&self) -> Diagnostic {
        let Level { bracket, opening, .. } = self.level;
        let fault = Diagnostic::error(opening, format!("this `{bracket}` is never closed"));
        let fault = fault.with_hint(format!("add the missing `{}`", closer(bracket)));
        self.with_misaligned_block(fault, opening.start)
    }

    /// Points out the first block after `from` whose `}` is not indented as its `{` is.
    fn with_misaligned_block(&self, fault: Diagnostic, from: u32) -> Diagnostic {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let misaligned = self.blocks.iter().find(|(opening, closing)| {
            let before = self.slice(0, closing.start);
            let code = before.trim_end_matches([' ', '\t']);
            opening.start > from && code.ends_with('\n') && {
                let first_line = self.slice(0, opening.end).rsplit('\n').next().unwrap_or_default();
                indent(first_line) != before.len() - code.len()
            }
        });
        let note = "the fault may be in this block, whose `}` is indented differently";
        match misaligned {
            Some(&(opening, _)) => fault.with_note_at(opening, note),
            None => fault,
        }
    }
}

fn ends_definition(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Const(_)) || Form::of(node).is_some()
}

/// A type tuple if there is a `--` in it, else a group.
fn parenthesised(nodes: Vec<Node>, span: Span) -> Result<NodeKind, Diagnostic> {
    if nodes.iter().any(Node::is_error) {
        return Ok(NodeKind::Error);
    }
    let is_dashes = |node: &Node| matches!(node.plain_word(), Some("--" | "---"));
    let Some(dashes) = nodes.iter().position(is_dashes) else {
        return Ok(NodeKind::Group(nodes.into()));
    };
    let (inputs, outputs) =
        (members::types(&nodes[..dashes])?, members::types(&nodes[dashes + 1..])?);
    Ok(NodeKind::Tuple(Rc::new(Tuple { inputs, outputs, span })))
}
