//! The tree itself. Statements are expressions too, so one walk serves everything.
//!
//! A node stores only facts about itself and its place. Whatever depends on what is inside it would go
//! stale at the next rewrite, so `queries` computes that.

use super::Local;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// The operands, in the order in which Rust evaluates them.
    pub args: Vec<Expr>,
    pub blocks: Vec<Block>,
    /// Whether this node, apart from its operands, has an effect or may fail. Only `inline` and
    /// `formats` ask, which come first and move nodes whole.
    pub acts: bool,
    /// About how many characters this node takes, apart from what is inside it. For `inline` too.
    pub width: usize,
    /// Whether its place fixes its type, so that a literal needs none of its own.
    pub known: bool,
    /// Whether it is a call that takes an array as a slice.
    pub coerces: bool,
    /// The SL position that a failure of this call or index names, if the printer has to see to that.
    pub site: Option<Site>,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub position: String,
    /// Whether the position goes to the file's table, and not into the code.
    pub is_listed: bool,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Local(Local, Access),
    /// A path, or a literal whose type is plain to see.
    Atom(TokenStream),
    Literal(Box<Literal>),
    Unary(Unary),
    Binary(Binary, Operands),
    Cast(TokenStream),
    Field(TokenStream),
    /// An element, as a place: the path of `At`, for a reference to the array and an index.
    Index(TokenStream),
    /// An assignment to one. The value comes first, as Rust works it out first.
    Store(TokenStream),
    Call(TokenStream),
    /// One of the runtime's macros, with a template and references to its values. `Append` has its text before them.
    Format(Sink),
    /// A call of the first operand.
    Apply,
    /// A call of a function or a macro that never returns.
    Stop(TokenStream),
    /// A variant: its path, and the same with the type arguments that its fields don't show.
    Variant(TokenStream, TokenStream),
    /// The receiver comes first, written as the method takes it: `&xs`, `&mut xs` or `xs`. Type
    /// arguments are only there to tell the result's type.
    Method(Ident, Option<TokenStream>),
    Tuple,
    Array,
    Struct(TokenStream, Vec<Ident>),
    /// With its result's type, where that must be written.
    Closure(Option<TokenStream>),
    /// `matches!`, with the pattern in its block.
    Matches,
    If,
    Match,
    Loop,
    /// A `while let`, if its block has a pattern.
    While,
    For,
    Break,
    Continue,
    Return,
    /// `?`.
    Try,
    /// A block as a value.
    Block,
    Let(Pattern),
    /// Without a block, its pattern is known to fit, though Rust can't see that.
    LetElse(Pattern),
    Assign,
}

/// Where a formatted text goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sink {
    Text,
    Append,
    Print,
}

/// A value whose type Rust would not infer from its usual spelling.
#[derive(Clone, Debug)]
pub struct Literal {
    pub bare: TokenStream,
    pub typed: TokenStream,
    pub ty: TokenStream,
    pub number: Option<f64>,
    /// Whether it is the name of a constant, and so has its type anyway.
    pub is_named: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Read,
    Move,
    Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Neg,
    Ref,
    RefMut,
    /// `*` of a reference.
    Deref,
    /// `*` of a mutable reference, which `&` doesn't cancel.
    DerefMut,
    /// `*` of a smart pointer, which a method call must not skip.
    Unbox,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Binary {
    Mul, Div, Rem, Add, Sub, Shl, Shr, BitAnd, BitXor, BitOr,
    Eq, Ne, Lt, Le, Gt, Ge, And, Or, Until,
}

/// What an operator works on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// Integers with this lowest and highest value.
    Integers(i128, i128),
    Floats,
    /// Other values whose `!=` is the opposite of their `==`.
    Plain,
    Other,
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// What an arm, a closure or a `for` binds.
    pub pattern: Option<Pattern>,
    pub guard: Option<Expr>,
    pub stmts: Vec<Expr>,
    pub tail: Option<Expr>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Wildcard,
    Bind(Local),
    BindRef(Local),
    /// A literal, or a variant without fields.
    Atom(TokenStream),
    /// `1..=9`, or the `..` of a slice.
    Range(TokenStream),
    Or(Vec<Pattern>),
    Slice(Vec<Pattern>),
    /// `&pattern`.
    Deref(Box<Pattern>),
    /// A tuple, or with a path before it a variant.
    Tuple(TokenStream, Vec<Pattern>),
    Struct(TokenStream, Vec<(Ident, Pattern)>),
}

impl Kind {
    fn width(&self) -> usize {
        let width = |tokens: &TokenStream| tokens.to_string().chars().filter(|c| *c != ' ').count();
        match self {
            Kind::Atom(tokens) | Kind::Field(tokens) => width(tokens) + 1,
            Kind::Literal(literal) => width(&literal.bare) + 1,
            Kind::Cast(path) | Kind::Call(path) | Kind::Stop(path) | Kind::Variant(path, _) => {
                width(path) + 3
            }
            Kind::Method(name, _) => name.to_string().len() + 3,
            Kind::Struct(path, names) => width(path) + 4 + 4 * names.len(),
            Kind::Unary(_) | Kind::Try => 0,
            Kind::Binary(..) | Kind::Tuple | Kind::Array | Kind::Assign => 3,
            Kind::Local(..) | Kind::Index(_) | Kind::Store(_) => 6,
            _ => 10,
        }
    }
}

impl Binary {
    pub fn is_mirror_of(self, other: Binary) -> bool {
        use Binary::*;
        matches!((self, other), (Lt, Gt) | (Gt, Lt) | (Le, Ge) | (Ge, Le))
    }

    pub fn compares(self) -> bool {
        use Binary::*;
        matches!(self, Eq | Ne | Lt | Le | Gt | Ge)
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Binary::And | Binary::Or)
    }
}

impl Expr {
    pub fn new(kind: Kind, args: impl IntoIterator<Item = Expr>) -> Expr {
        let args = args.into_iter().collect();
        Expr {
            width: kind.width(),
            kind,
            args,
            blocks: Vec::new(),
            acts: false,
            known: false,
            coerces: false,
            site: None,
        }
    }

    pub fn local(local: Local, access: Access) -> Expr {
        Expr::new(Kind::Local(local, access), [])
    }

    pub fn atom(tokens: impl ToTokens) -> Expr {
        Expr::new(Kind::Atom(tokens.into_token_stream()), [])
    }

    pub fn call(path: impl ToTokens, args: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::new(Kind::Call(path.into_token_stream()), args)
    }

    /// No values are `()`, and one value is itself.
    pub fn tuple(mut values: Vec<Expr>) -> Expr {
        if values.len() == 1 { values.remove(0) } else { Expr::new(Kind::Tuple, values) }
    }

    pub fn define(pattern: Pattern, value: Expr) -> Expr {
        Expr::new(Kind::Let(pattern), [value])
    }

    pub fn assign(place: Expr, value: Expr) -> Expr {
        Expr::new(Kind::Assign, [place, value.known()])
    }

    pub fn unary(self, operator: Unary) -> Expr {
        Expr::new(Kind::Unary(operator), [self])
    }

    pub fn binary(self, operator: Binary, operands: Operands, right: Expr) -> Expr {
        Expr::new(Kind::Binary(operator, operands), [self, right])
    }

    pub fn cast(self, ty: impl ToTokens) -> Expr {
        Expr::new(Kind::Cast(ty.into_token_stream()), [self])
    }

    pub fn field(self, name: impl ToTokens) -> Expr {
        Expr::new(Kind::Field(name.into_token_stream()), [self])
    }

    pub fn with_blocks(self, blocks: impl IntoIterator<Item = Block>) -> Expr {
        Expr { blocks: blocks.into_iter().collect(), ..self }
    }

    pub fn known(self) -> Expr {
        Expr { known: true, ..self }
    }

    pub fn acting(self, acts: bool) -> Expr {
        Expr { acts: self.acts || acts, ..self }
    }

    /// Takes the expression out of its place.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::new(Kind::Tuple, []))
    }

    /// Puts `value` here, in a place that fixes types as far as it did before.
    pub fn replace(&mut self, value: Expr) {
        *self = Expr { known: self.known, ..value };
    }
}

impl Block {
    pub fn binding(self, pattern: Pattern) -> Block {
        Block { pattern: Some(pattern), ..self }
    }
}

impl Pattern {
    /// No patterns are `()`, and one pattern is itself.
    pub fn tuple(mut parts: Vec<Pattern>) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(TokenStream::new(), parts) }
    }
}
