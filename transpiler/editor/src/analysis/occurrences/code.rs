//! The names in code and in patterns, and the scopes of local ones. It knows no definition's form.

use super::{CURSOR, Walk};
use crate::analysis::symbols::{Kind, SymbolId};
use crate::analysis::target::{Target, built_in_type, target_of};
use sl_frontend::check::{Definition, Finding, Named};
use sl_frontend::ir::{AdtId, AdtKind};
use sl_frontend::syntax::{self, Block, Name, Node, NodeKind, Pattern};
use sl_frontend::words::Word;

impl Walk<'_> {
    fn local(&self, name: &str) -> Option<SymbolId> {
        self.locals.iter().rfind(|id| *self.symbols[**id].name == *name).copied()
    }

    fn bind(&mut self, name: &Name) {
        let id = self.symbols.add(self.checker, self.module, name, Kind::Local);
        self.locals.push(id);
        self.add(self.bare(name), [Target::Symbol(id)]);
    }

    /// Whether the word at this index is the built-in one of this name.
    fn is_built_in(&self, nodes: &[Node], index: usize, name: &str) -> bool {
        nodes.get(index).and_then(Node::plain_word) == Some(name)
            && self.local(name).is_none()
            && self.checker.lookup(self.module, name).is_none()
    }

    /// The constants of the top level are global.
    pub(super) fn code(&mut self, nodes: &[Node], is_top_level: bool) {
        let (outer, mut starts_part) = (self.locals.len(), true);
        for (index, node) in nodes.iter().enumerate() {
            // A constant holds in all the code between two `let`s.
            if starts_part && !is_top_level {
                for later in index..nodes.len() {
                    match &nodes[later].kind {
                        NodeKind::Const(header) => self.bind(&header.name),
                        _ if self.is_built_in(nodes, later, "let") => break,
                        _ => {}
                    }
                }
            }
            starts_part = self.is_built_in(nodes, index, "let");
            match &node.kind {
                NodeKind::Block(block) if self.is_built_in(nodes, index + 1, "let") => {
                    let first = self.locals.len();
                    let patterns = syntax::parse_patterns(&block.nodes).unwrap_or_default();
                    patterns.iter().for_each(|pattern| self.pattern(pattern, first));
                }
                NodeKind::Block(block) if self.is_built_in(nodes, index + 1, "match") => {
                    self.arms(block)
                }
                NodeKind::Block(block) => self.code(&block.nodes, false),
                NodeKind::Array(inside, ty) => {
                    self.code(inside, false);
                    ty.iter().for_each(|ty| self.ty(ty));
                }
                NodeKind::Word(name) => self.word(name),
                NodeKind::Ident(name) => self.identifier(name, &nodes[index + 1..]),
                NodeKind::Tuple(tuple) => {
                    [&tuple.inputs, &tuple.outputs].into_iter().for_each(|it| self.types(it))
                }
                NodeKind::Int(_, Some(ty)) | NodeKind::Float(_, Some(ty)) => self.ty(ty),
                _ => {}
            }
        }
        self.locals.truncate(outer);
    }

    fn word(&mut self, name: &Name) {
        let text = &*name.text;
        self.attached(name);
        if text == CURSOR {
            self.at_cursor.clone_from(&self.locals);
        }
        if let Some(id) = self.local(text) {
            return self.add(self.bare(name), [Target::Symbol(id)]);
        } else if text.contains("::") {
            return self.path(name);
        }
        let global = self.global(text);
        let is_word =
            |it: &Target| !self.is_type_or_trait(it) || self.kind(*it) == Some(Kind::Struct);
        if let Some(target) = global.filter(is_word) {
            return self.add(self.bare(name), [target]);
        }
        let mut targets = self.methods(text);
        if !targets.is_empty() {
            let run = |finding: &Finding| match *finding {
                Finding::Method(Definition::At(place)) => {
                    self.symbols.at(place).map(Target::Symbol)
                }
                Finding::Method(Definition::BuiltIn(word)) => Some(Target::Word(word)),
                _ => None,
            };
            let known = Vec::from_iter(self.findings(name.span).into_iter().filter_map(run));
            targets = if known.is_empty() { targets } else { known };
        }
        let otherwise = || Word::named(text).map(Target::Word).or(global);
        let otherwise = targets.is_empty().then(otherwise).flatten();
        self.add(self.bare(name), targets.into_iter().chain(otherwise));
    }

    /// The only member of this kind and name, for code whose types are not known.
    fn only_member(&self, kind: Kind, name: &str) -> Option<Target> {
        let mut all = self.symbols.iter().filter(|(_, it)| it.kind == kind && *it.name == *name);
        all.next().filter(|_| all.next().is_none()).map(|(id, _)| Target::Symbol(id))
    }

    fn field(&self, id: AdtId, name: &str) -> Option<Target> {
        match target_of(self.checker, self.symbols, Named::Type(id))? {
            Target::Symbol(owner) => self.symbols.member(owner, name).map(Target::Symbol),
            built_in => Some(built_in),
        }
    }

    fn identifier(&mut self, name: &Name, after: &[Node]) {
        let field = |finding: &Finding| match finding {
            Finding::Field(id, _) => self.field(*id, &name.text),
            _ => None,
        };
        let fields = Vec::from_iter(self.findings(name.span).into_iter().filter_map(field));
        let word = |ahead: usize| after.get(ahead).and_then(Node::plain_word);
        if !fields.is_empty() {
            self.add(self.bare(name), fields);
        } else if matches!(word(0), Some("get" | "set")) || word(1) == Some("modify") {
            self.add(self.bare(name), self.only_member(Kind::Field, &name.text));
        } else if self.global(&name.text).is_some_and(|it| self.is_type_or_trait(&it)) {
            // For `implements`, or to compare with the answer of `type_of`.
            self.ty(name);
        }
    }

    fn arms(&mut self, block: &Block) {
        for arm in syntax::parse_arms(block).unwrap_or_default() {
            let first = self.locals.len();
            self.pattern(&arm.pattern, first);
            arm.guard.iter().chain([&arm.body]).for_each(|it| self.code(&it.nodes, false));
            self.locals.truncate(first);
        }
    }

    /// The locals from `first` on are its own, which its other alternatives bind again.
    fn pattern(&mut self, pattern: &Pattern, first: usize) {
        match pattern {
            Pattern::Name(name, _) if name.text.contains("::") => self.path(name),
            Pattern::Name(name, fields) if &*name.text != "_" => {
                let variant = |finding: &Finding| match *finding {
                    Finding::Variant(id, index)
                        if self.checker.program[id].kind != AdtKind::Struct =>
                    {
                        target_of(self.checker, self.symbols, Named::Variant(id, index))
                    }
                    _ => None,
                };
                let mut targets =
                    Vec::from_iter(self.findings(name.span).into_iter().filter_map(variant));
                if targets.is_empty()
                    && fields.is_none()
                    && !name.text.starts_with(char::is_uppercase)
                {
                    match self.local(&name.text).filter(|id| self.locals[first..].contains(id)) {
                        Some(id) => targets.push(Target::Symbol(id)),
                        None => self.bind(name),
                    }
                } else if targets.is_empty() {
                    let variant = || self.only_member(Kind::Variant, &name.text);
                    targets.extend(
                        self.global(&name.text)
                            .or_else(variant)
                            .or_else(|| built_in_type(&name.text)),
                    );
                }
                self.add(self.bare(name), targets);
            }
            Pattern::Literal(Node { kind: NodeKind::Ident(name), .. }) => {
                self.identifier(name, &[])
            }
            _ => {}
        }
        pattern.parts().iter().for_each(|part| self.pattern(part, first));
    }
}
