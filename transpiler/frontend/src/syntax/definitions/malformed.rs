//! Definitions that lack a part, have their parts in another order, or are spelt as in the draft.

use super::Collector;
use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::forms::{Form, Operand};
use crate::syntax::lexer::excerpt;
use crate::syntax::{Block, Item, Name, Node, NodeKind, members};
use crate::words::Word;

impl Collector<'_> {
    /// Reports a definition that lacks an operand, or has them in another order.
    pub(super) fn malformed(&mut self, form: &Form, usage: &str, word: Span) {
        let code = &mut self.unit.code;
        let mut fault =
            Diagnostic::error(word, format!("`{}` lacks what it needs before it", form.word));
        let mut operands = Vec::new();
        match &code[self.settled..] {
            [.., before, Node { kind: NodeKind::Word(name), span }]
                if Operand::of(before).is_some() =>
            {
                let text = excerpt(&name.text);
                let message = format!("the name in a definition starts with `::`, as `::{text}`");
                fault = Diagnostic::error(*span, message).with_fix(span.before(), Some("::"));
                operands.push(Node { kind: NodeKind::Ident(name.clone()), span: *span });
                code.pop();
            }
            _ => {}
        }
        let could_be_operand = |node: &Node| match Operand::of(node) {
            Some(operand) => form.operands.contains(&operand),
            None => node.is_error(),
        };
        while operands.len() < form.operands.len()
            && code[self.settled..].last().is_some_and(could_be_operand)
        {
            operands.splice(..0, code.pop());
        }
        let is_missing =
            |wanted: &&Operand| !operands.iter().any(|it| Operand::of(it) == Some(**wanted));
        if let (true, Some(missing)) = (fault.span == word, form.operands.iter().find(is_missing)) {
            let what = match missing {
                Operand::Tuple => "a type tuple",
                Operand::Ident => "a name",
                Operand::Array => "an array of traits",
                _ => "a block",
            };
            fault.message = format!("this `{}` lacks {what}", form.word);
        }
        if !operands.iter().any(Node::is_error) {
            self.faults.push(fault.with_hint(format!("write `{usage}`")));
        }
        self.broken(form.word, &operands);
    }

    /// Reports the parts of a definition at the end of the code so far, if its word doesn't follow.
    pub(super) fn refuse_unfinished(&mut self, after: &mut &[Node]) {
        use NodeKind::{Block, Group, Ident, Label, Tuple};
        let has = |block: &self::Block, is_wanted: fn(&NodeKind) -> bool| {
            block.nodes.iter().any(|it| is_wanted(&it.kind))
        };
        let has_labels = |block: &self::Block| has(block, |it| matches!(it, Label(_)));
        let code = &self.unit.code[self.settled..];
        let [.., Node { kind: Block(block), .. }, name @ Node { kind: Ident(_), .. }] = code else {
            return;
        };
        let (word, length) = match code.iter().rev().nth(2).map(|node| &node.kind) {
            _ if after.first().is_some_and(|next| next.is_error() || Form::of(next).is_some()) => {
                return;
            }
            Some(Tuple(_)) if has_labels(block) => ("struct", 3),
            Some(Tuple(_)) if has(block, |it| matches!(it, Group(_))) => ("union", 3),
            Some(Tuple(_)) => ("fn", 3),
            _ if !has_labels(block) => return,
            Some(Ident(_)) if has(block, |it| matches!(it, Block(_))) => ("impl", 3),
            _ if has(block, |it| matches!(it, Tuple(_))) => ("trait", 2),
            _ => ("enum", 2),
        };
        let fault = Diagnostic::error(name.span, format!("this definition lacks its `{word}`"));
        // A word that means nothing was meant to be that one.
        let is_unknown = |word: &str| {
            word.starts_with(char::is_lowercase)
                && Word::named(word).is_none()
                && !self.hidden.contains(word)
                && !matches!(&name.kind, Ident(it) if *it.text == *word)
        };
        let fault = if after.first().and_then(Node::plain_word).is_some_and(is_unknown) {
            let meant = after[0].span;
            *after = &after[1..];
            fault.with_fix(meant, Some(word))
        } else {
            fault.with_fix(name.span.after(), Some(format!(" {word}")))
        };
        self.faults.push(fault.with_hint(format!("write `{word}` after the name")));
        let operands = self.unit.code.split_off(self.unit.code.len() - length);
        self.broken(word, &operands);
    }

    /// Records the names that a reported definition would have given.
    pub(super) fn broken(&mut self, word: &str, operands: &[Node]) {
        if !matches!(
            word,
            "fn" | "struct"
                | "union"
                | "enum"
                | "trait"
                | "extern"
                | "extern_type"
                | "module"
                | "alias"
        ) {
            return;
        }
        let mut seen = HashSet::default();
        for node in operands {
            let names = match &node.kind {
                NodeKind::Ident(name) => vec![Name::clone(name)],
                NodeKind::Block(block) if word == "trait" => {
                    block.nodes.iter().filter_map(members::method_name).collect()
                }
                _ => continue,
            };
            let names = names.into_iter().filter(|name| seen.insert(name.text.clone()));
            self.unit.items.extend(names.map(|name| Item::Broken { name }));
        }
    }

    /// Reports `::a ::b as use` and `{ ::a ::b as } use`, and reads them as `use_as`.
    pub(super) fn wrong_alias(&mut self, word: Span) -> bool {
        let (spelling, length) = match &self.unit.code[self.settled..] {
            [.., Node { kind: NodeKind::Block(block), .. }] => (&block.nodes[..], 1),
            code => (code, 3),
        };
        let [
            ..,
            Node { kind: NodeKind::Ident(path), .. },
            Node { kind: NodeKind::Ident(alias), .. },
            last,
        ] = spelling
        else {
            return false;
        };
        if last.plain_word() != Some("as") {
            return false;
        }
        let hint = format!("write `::{} ::{} use_as`", excerpt(&path.text), excerpt(&alias.text));
        let fault =
            Diagnostic::error(last.span.to(word), "an alias is made with `use_as`, not `as`");
        self.faults.push(fault.with_hint(hint));
        self.unit
            .items
            .push(Item::Use { path: Name::clone(path), alias: Some(Name::clone(alias)) });
        self.unit.code.truncate(self.unit.code.len() - length);
        true
    }
}
