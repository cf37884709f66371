//! Finds the definitions among the top-level nodes of a file or a module.

mod malformed;

use super::brackets::Tree;
use super::forms::{Form, Operand};
use super::remarks::Remarks;
use super::{Block, Header, Hooks, Item, Name, Node, NodeKind, Unit, members};
use crate::collections::HashSet;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use std::rc::Rc;

/// Also gives the attributes that belong to nothing.
pub(super) fn collect(tree: Tree, faults: &mut Vec<Diagnostic>) -> (Unit, Vec<Span>) {
    let Tree { nodes, mut remarks, meant } = tree;
    let mut hidden = HashSet::default();
    defined_names(&nodes, &mut hidden);
    let collector = Collector::new(&mut remarks, faults, &hidden, 0);
    let mut unit = collector.run(&nodes);
    let new_names = meant.into_iter().filter(|name| hidden.insert(name.text.clone()));
    unit.items.extend(new_names.map(|name| Item::Broken { name }));
    let strays = remarks.strays();
    (Unit { comments: remarks.spans, ..unit }, strays)
}

/// Adds the names of the functions, constants and methods among `nodes`.
fn defined_names(nodes: &[Node], names: &mut HashSet<Rc<str>>) {
    for (index, node) in nodes.iter().enumerate() {
        let word = |ahead: usize| nodes.get(index + ahead).and_then(Node::plain_word);
        match &node.kind {
            NodeKind::Const(header) => names.extend([header.name.text.clone()]),
            NodeKind::Ident(name) if matches!(word(1), Some("fn" | "extern")) => {
                names.insert(name.text.clone());
            }
            NodeKind::Block(block) if word(2) == Some("trait") => {
                names.extend(block.nodes.iter().filter_map(|node| match &node.kind {
                    NodeKind::Label(name) => Some(name.clone()),
                    _ => None,
                }));
            }
            _ => {}
        }
    }
}

struct Collector<'a> {
    remarks: &'a mut Remarks,
    faults: &'a mut Vec<Diagnostic>,
    hidden: &'a HashSet<Rc<str>>,
    /// The offset at which the unit starts.
    start: u32,
    unit: Unit,
    /// How much of the code stands before the last definition, and so is no operand of the next.
    settled: usize,
    /// The name and the start of an `inher` just before, whose doc comment is its trait's.
    inher: Option<(Rc<str>, u32)>,
}

impl<'a> Collector<'a> {
    fn new(
        remarks: &'a mut Remarks,
        faults: &'a mut Vec<Diagnostic>,
        hidden: &'a HashSet<Rc<str>>,
        start: u32,
    ) -> Self {
        let unit = Unit { allowed: remarks.allowed.clone(), ..Unit::default() };
        Collector { remarks, faults, hidden, start, unit, settled: 0, inher: None }
    }

    fn run(mut self, mut nodes: &[Node]) -> Unit {
        while let [node, rest @ ..] = nodes {
            nodes = rest;
            match Form::of(node) {
                Some(form) if self.definition(form, node.span, &mut nodes) => {
                    self.settled = self.unit.code.len();
                }
                _ => {
                    self.unit.code.push(node.clone());
                    self.refuse_unfinished(&mut nodes);
                }
            }
        }
        self.unit
    }

    /// Takes the word's operands from the code so far. Says whether the word is dealt with.
    fn definition(&mut self, form: &Form, word: Span, after: &mut &[Node]) -> bool {
        if form.usage.is_none() && self.hidden.contains(form.word) {
            return false;
        }
        if form.word == "use" && self.wrong_alias(word) {
            return true;
        }
        let code = &self.unit.code[self.settled..];
        let operands = &code[code.len().saturating_sub(form.operands.len())..];
        let fits = |(node, wanted): (&Node, &Operand)| {
            node.is_error() || Operand::of(node) == Some(*wanted)
        };
        if operands.len() < form.operands.len() || !operands.iter().zip(form.operands).all(fits) {
            return form.usage.map(|usage| self.malformed(form, usage, word)).is_some();
        }
        let mut operands = self.unit.code.split_off(self.unit.code.len() - operands.len());
        if let ("module", [block @ Node { kind: NodeKind::Block(_), .. }, rest @ ..]) =
            (form.word, *after)
        {
            operands.push(block.clone());
            *after = rest;
        }
        let is_spoilt = |node: &Node| match &node.kind {
            NodeKind::Array(nodes, _) => nodes.iter().any(Node::is_error),
            NodeKind::Block(block) if form.usage.is_some() && form.word != "fn" => {
                block.nodes.iter().any(Node::is_error)
            }
            _ => node.is_error(),
        };
        if !operands.iter().any(is_spoilt) {
            match self.item(form.word, &operands, word) {
                Ok(item) => {
                    self.unit.items.extend(item);
                    return true;
                }
                Err(fault) => self.faults.push(fault),
            }
        }
        self.broken(form.word, &operands);
        true
    }

    fn header(&mut self, name: &Name, operands: &[Node]) -> Header {
        let mut header = self.remarks.header(name.clone(), self.start..operands[0].span.start);
        if let Some((_, start)) = self.inher.take().filter(|(parent_of, _)| *parent_of == name.text)
        {
            let earlier = self.remarks.header(name.clone(), start..start).preface;
            header.preface.doc = header.preface.doc.or(earlier.doc);
            header.preface.attributes.splice(..0, earlier.attributes);
        }
        header
    }

    fn item(
        &mut self,
        word: &str,
        operands: &[Node],
        end: Span,
    ) -> Result<Option<Item>, Diagnostic> {
        use NodeKind::{Array, Block, Group, Ident, Str, Tuple};
        let own = |name: &Rc<Name>| Name::clone(name);
        let kinds: Vec<&NodeKind> = operands.iter().map(|node| &node.kind).collect();
        Ok(Some(match (word, &kinds[..]) {
            (_, [Group(_), ..]) => {
                let fault = Diagnostic::error(operands[0].span, "this type tuple has no `--`");
                return Err(
                    fault.with_hint("`--` parts the inputs from the outputs: `(i64 -- bool)`")
                );
            }
            ("fn", [Tuple(tuple), Block(body), Ident(name)]) => {
                let header = self.header(name, operands);
                Item::Function { header, tuple: tuple.clone(), body: body.clone() }
            }
            ("extern", [Tuple(tuple), Str(path), Ident(name)]) => {
                let (header, path_span) = (self.header(name, operands), operands[1].span);
                Item::Extern { header, tuple: tuple.clone(), path: path.clone(), path_span }
            }
            ("struct", [Tuple(tuple), Block(block), Ident(name)]) => {
                let header = self.header(name, operands);
                Item::Struct {
                    header,
                    tuple: tuple.clone(),
                    fields: members::fields(tuple, block, self.remarks)?,
                }
            }
            ("union", [Tuple(tuple), Block(block), Ident(name)]) => {
                let header = self.header(name, operands);
                Item::Union {
                    header,
                    tuple: tuple.clone(),
                    variants: members::variants(tuple, block, self.remarks)?,
                }
            }
            ("alias", [Tuple(tuple), Ident(name)]) => {
                let ([target], []) = (&tuple.inputs[..], &tuple.outputs[..]) else {
                    let fault = Diagnostic::error(tuple.span, "an alias stands for one type");
                    return Err(fault.with_hint("write `(Array<i64> --) ::Row alias`"));
                };
                let header = self.header(name, operands);
                Item::Alias { header: self.remarks.disown(header), target: target.clone() }
            }
            ("extern_type", [Str(path), Ident(name)]) => {
                let (header, path_span) = (self.header(name, operands), operands[0].span);
                Item::ExternType {
                    header: self.remarks.disown(header),
                    path: path.clone(),
                    path_span,
                }
            }
            ("enum", [Block(block), Ident(name)]) => Item::Enum {
                header: self.header(name, operands),
                variants: members::enum_values(block, self.remarks)?,
            },
            ("trait", [Block(block), Ident(name)]) => {
                let header = self.header(name, operands);
                Item::Trait { header, methods: members::declarations(block, self.remarks)? }
            }
            ("impl", [Ident(name), Block(block), Ident(target)]) => {
                let methods = members::methods(block, self.remarks)?;
                Item::Impl { trait_name: own(name), target: own(target), methods }
            }
            ("inher", [Array(parents, _), Ident(name)]) => {
                self.inher = Some((name.text.clone(), operands[0].span.start));
                Item::Inher { name: own(name), parents: members::parents(parents)? }
            }
            ("use", [Ident(path)]) => Item::Use { path: own(path), alias: None },
            ("use_as", [Ident(path), Ident(alias)]) => {
                Item::Use { path: own(path), alias: Some(own(alias)) }
            }
            ("export", [Ident(name), Ident(module)]) => {
                Item::Export { name: own(name), module: own(module) }
            }
            ("module", [Ident(name), Block(block)]) => {
                let header = self.header(name, operands);
                let mut hidden = HashSet::default();
                defined_names(&block.nodes, &mut hidden);
                let inner = Collector::new(self.remarks, self.faults, &hidden, block.span.start);
                Item::Module { header, unit: inner.run(&block.nodes) }
            }
            ("test_suite", [Block(block), Str(name)]) => {
                return self.suite(name, block).map(|()| None);
            }
            (_, [Block(body), Str(name)]) => Item::Test {
                suites: Vec::new(),
                hooks: Hooks::default(),
                name: name.clone(),
                body: body.clone(),
                expects_error: word == "test_error",
                span: operands[1].span.to(end),
            },
            _ => {
                let fault = Diagnostic::error(end, format!("`{word}` needs a block after it"));
                return Err(fault.with_hint("write `::name module { definitions }`"));
            }
        }))
    }

    fn suite(&mut self, name: &Rc<str>, block: &Block) -> Result<(), Diagnostic> {
        let inner = Collector::new(self.remarks, self.faults, self.hidden, block.span.start);
        let Unit { mut items, code, .. } = inner.run(&block.nodes);
        let (mut own, mut rest) = (Hooks::default(), &code[..]);
        while let [Node { kind: NodeKind::Block(hook), .. }, word, more @ ..] = rest {
            match word.plain_word().filter(|word| !self.hidden.contains(*word)) {
                Some("setup") => own.setups.push(hook.clone()),
                Some("teardown") => own.teardowns.push(hook.clone()),
                _ => break,
            }
            rest = more;
        }
        let mut stray = rest.first().map(|node| node.span);
        for item in &mut items {
            match item {
                Item::Test { suites, hooks, .. } => {
                    suites.insert(0, name.clone());
                    hooks.setups.splice(..0, own.setups.iter().cloned());
                    hooks.teardowns.extend(own.teardowns.iter().cloned());
                }
                _ => stray = stray.or(Some(block.span)),
            }
        }
        self.unit.items.append(&mut items);
        match stray.filter(|_| !code.iter().any(Node::is_error)) {
            Some(span) => Err(Diagnostic::error(span, "a `test_suite` holds only tests and hooks")
                .with_hint(
                    "put what they share in `{ … } setup`, or in a function at the top level",
                )),
            None => Ok(()),
        }
    }
}
