//! Code as a tree of nested brackets, and the definitions found in it.

use crate::source::{Preface, Span};
use std::rc::Rc;

/// A word, a type or an identifier literal: `dup`, `+.`, `Option::Some`, `HashMap<K V>`,
/// `parse:f64`, `T:Addable`.
#[derive(Clone, Debug)]
pub struct Name {
    /// With any `::` inside it, and without a leading one.
    pub text: Rc<str>,
    /// What stands in `<…>`.
    pub args: Vec<Name>,
    /// What follows a single `:`.
    pub annotation: Option<Box<Name>>,
    pub span: Span,
}

impl Name {
    /// A name with no arguments and no annotation.
    pub fn plain(text: Rc<str>, span: Span) -> Name {
        Name { text, args: Vec::new(), annotation: None, span }
    }

    /// A type tuple that stands for a block. Its arguments are the types, with `--` between the sides.
    pub fn of_block(tuple: &Tuple) -> Name {
        let dashes = [Name::plain("--".into(), tuple.span)];
        let args = [&tuple.inputs[..], &dashes, &tuple.outputs].concat();
        Name { args, ..Name::plain("(--)".into(), tuple.span) }
    }

    /// The inputs and the outputs, if it is such a tuple.
    pub fn block_sides(&self) -> Option<[&[Name]; 2]> {
        let dashes = self.args.iter().position(|it| &*it.text == "--")?;
        Some([&self.args[..dashes], &self.args[dashes + 1..]])
    }
}

/// A type tuple: `(inputs -- outputs)`.
#[derive(Clone, Debug)]
pub struct Tuple {
    pub inputs: Vec<Name>,
    pub outputs: Vec<Name>,
    pub span: Span,
}

/// `{ … }`.
#[derive(Debug)]
pub struct Block {
    pub nodes: Vec<Node>,
    /// The words of a `//` comment that follows the `{` on its line, if each is a lower-case name.
    /// Where their count fits the stack, they name its values in the generated Rust.
    pub slot_names: Vec<Rc<str>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

impl Node {
    /// The word's text, if this is a word with no arguments and no annotation.
    pub fn plain_word(&self) -> Option<&str> {
        match &self.kind {
            NodeKind::Word(name) if name.args.is_empty() && name.annotation.is_none() => {
                Some(&name.text)
            }
            _ => None,
        }
    }

    pub fn is_error(&self) -> bool {
        matches!(self.kind, NodeKind::Error)
    }
}

#[derive(Clone, Debug)]
pub enum NodeKind {
    /// With its `:type`, if any. The checker tests the range.
    Int(i128, Option<Rc<Name>>),
    /// The digits without underscores, as `str::parse` reads them, so an `f32` is rounded once.
    Float(Rc<str>, Option<Rc<Name>>),
    Bool(bool),
    Char(char),
    Str(Rc<str>),
    /// A word to run. `&` and `|` arrive as written.
    Word(Rc<Name>),
    /// `::name`.
    Ident(Rc<Name>),
    Block(Rc<Block>),
    /// `[ … ]`, with its final `:type`, if any.
    Array(Rc<[Node]>, Option<Rc<Name>>),
    Tuple(Rc<Tuple>),
    /// `::name const`, at the top level or in a block. `lambda ::name swap` after a block arrives
    /// as `lambda` and this. The checker finds out how much of the code before it is the value.
    Const(Rc<Header>),
    /// `#name:Type` in a macro; the type is the name's annotation.
    RustInput(Rc<Name>),
    /// `name:`, `+:` or `1:` in a definition's block; the text is without the colon.
    Label(Rc<str>),
    /// `( … )` with no `--`, as in a variant or a pattern.
    Group(Rc<[Node]>),
    /// `1..=9` or `'a'..='z'`, in a pattern.
    Range(Rc<[Node; 2]>),
    /// `=>`.
    Arrow,
    /// Text that was reported already. Whatever follows it on the stack is unknown.
    Error,
}

/// What every definition has.
#[derive(Clone, Debug)]
pub struct Header {
    /// Its `args` are the type parameters.
    pub name: Name,
    pub preface: Preface,
    /// The text of a `#deprecated` before it.
    pub deprecated: Option<Rc<str>>,
}

/// A file, a module written in place, or a text given to `eval`.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub items: Vec<Item>,
    /// All that is not an item, in order.
    pub code: Vec<Node>,
    /// The names given to `#allow`.
    pub allowed: Vec<Rc<str>>,
    /// Each comment and each directive of the whole text, in order.
    pub comments: Vec<Span>,
    /// If the structure of the text had to be guessed, the function bodies that took no guess.
    pub sure_parts: Option<Vec<Span>>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Function {
        header: Header,
        tuple: Rc<Tuple>,
        body: Rc<Block>,
    },
    Extern {
        header: Header,
        tuple: Rc<Tuple>,
        path: Rc<str>,
        path_span: Span,
    },
    /// There are as many fields as the tuple has inputs.
    Struct {
        header: Header,
        tuple: Rc<Tuple>,
        fields: Vec<Header>,
    },
    Union {
        header: Header,
        tuple: Rc<Tuple>,
        variants: Vec<Variant>,
    },
    /// Each variant with its value, stated or counted on. The values differ.
    Enum {
        header: Header,
        variants: Vec<(Header, i64)>,
    },
    ExternType {
        header: Header,
        path: Rc<str>,
        path_span: Span,
    },
    Alias {
        header: Header,
        target: Name,
    },
    Inher {
        name: Name,
        parents: Vec<Name>,
    },
    Trait {
        header: Header,
        methods: Vec<(Header, Rc<Tuple>)>,
    },
    Impl {
        trait_name: Name,
        target: Name,
        methods: Vec<Method>,
    },
    /// `use`, or `use_as` with its alias.
    Use {
        path: Name,
        alias: Option<Name>,
    },
    Export {
        name: Name,
        module: Name,
    },
    Module {
        header: Header,
        unit: Unit,
    },
    /// `suites` are the names of the `test_suite`s around it, outermost first.
    Test {
        suites: Vec<Rc<str>>,
        name: Rc<str>,
        body: Rc<Block>,
        hooks: Hooks,
        expects_error: bool,
        span: Span,
    },
    /// A definition that was reported as malformed. Uses of its name are not reported again.
    Broken {
        name: Name,
    },
}

/// What runs before and after a test, each in the order in which it runs.
#[derive(Clone, Debug, Default)]
pub struct Hooks {
    pub setups: Vec<Rc<Block>>,
    pub teardowns: Vec<Rc<Block>>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub header: Header,
    pub fields: Vec<Name>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub header: Header,
    pub tuple: Rc<Tuple>,
    pub body: Rc<Block>,
}

/// `pattern => { body }`, or `pattern { guard } => { body }`.
#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Rc<Block>>,
    pub body: Rc<Block>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// A number, a `bool`, a character, a string or an identifier literal.
    Literal(Node),
    /// `_`, a name to bind, a variant or a struct, with the patterns in its parentheses, if any.
    Name(Rc<Name>, Option<Vec<Pattern>>),
    Range(Rc<[Node; 2]>),
    /// Two or more, with `|` between them.
    Or(Vec<Pattern>),
    /// With the index at which `..` stands, if it does.
    Array(Vec<Pattern>, Option<usize>, Span),
}

impl Pattern {
    pub fn span(&self) -> Span {
        match self {
            Pattern::Literal(node) => node.span,
            Pattern::Name(name, _) => name.span,
            Pattern::Range(ends) => ends[0].span.to(ends[1].span),
            Pattern::Or(parts) => parts[0].span().to(parts[parts.len() - 1].span()),
            Pattern::Array(.., span) => *span,
        }
    }

    /// The patterns directly inside this one.
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Name(_, Some(parts)) | Pattern::Or(parts) | Pattern::Array(parts, ..) => parts,
            _ => &[],
        }
    }

    /// Its alternatives, or else itself.
    pub fn alternatives(&self) -> &[Pattern] {
        if let Pattern::Or(parts) = self { parts } else { std::slice::from_ref(self) }
    }
}
