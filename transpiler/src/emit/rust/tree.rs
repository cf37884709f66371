//! The tree itself. Statements are expressions too, so one walk serves everything.

use super::Local;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// The operands, in the order in which Rust evaluates them.
    pub args: Vec<Expr>,
    pub blocks: Vec<Block>,
    /// Whether this node, apart from its operands, has an effect or may fail.
    pub acts: bool,
    /// About how many characters this node takes, apart from what is inside it.
    pub width: usize,
    /// Whether nothing can follow it.
    pub diverges: bool,
    /// Whether its place fixes its type, so that a literal needs none of its own.
    pub known: bool,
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
    Call(TokenStream),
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
    Let(Pattern),
    /// Without a block, its pattern is known to fit, though Rust can't see that.
    LetElse(Pattern),
    Assign,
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
            Kind::Cast(path) | Kind::Call(path) | Kind::Variant(path, _) => width(path) + 3,
            Kind::Method(name, _) => name.to_string().len() + 3,
            Kind::Struct(path, names) => width(path) + 4 + 4 * names.len(),
            Kind::Unary(_) => 0,
            Kind::Binary(..) | Kind::Tuple | Kind::Array | Kind::Assign => 3,
            Kind::Local(..) => 5,
            _ => 10,
        }
    }
}

impl Binary {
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
            diverges: false,
            known: false,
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

    pub fn as_local(&self) -> Option<Local> {
        match self.kind {
            Kind::Local(local, _) => Some(local),
            _ => None,
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match &self.kind {
            Kind::Literal(literal) => literal.number,
            _ => None,
        }
    }

    pub fn as_bool(&self) -> Option<bool> {
        match &self.kind {
            Kind::Atom(tokens) => tokens.to_string().parse().ok(),
            _ => None,
        }
    }

    pub fn is_unary(&self, operator: Unary) -> bool {
        matches!(self.kind, Kind::Unary(found) if found == operator)
    }

    pub fn is_block_like(&self) -> bool {
        matches!(self.kind, Kind::If | Kind::Match | Kind::Loop | Kind::While | Kind::For)
    }

    pub fn is_if_let(&self) -> bool {
        matches!((&self.kind, &self.blocks[..]), (Kind::Match, [first, second])
            if second.is_empty() && first.guard.is_none())
    }

    /// Whether it is an `if` with no `else`.
    pub fn is_lone_if(&self) -> bool {
        matches!(self.kind, Kind::If) && self.blocks[1].is_empty()
    }

    /// Whether it names memory, rather than making a value.
    pub fn is_place(&self) -> bool {
        matches!(self.kind, Kind::Local(..) | Kind::Field(_))
            || self.is_unary(Unary::Deref)
            || self.is_unary(Unary::Unbox)
    }

    /// Visits this expression and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.args.iter().for_each(|arg| arg.walk(visit));
        self.blocks.iter().for_each(|block| block.walk(visit));
    }

    pub fn contains(&self, test: &impl Fn(&Expr) -> bool) -> bool {
        let inner = self.blocks.iter().flat_map(Block::parts);
        test(self) || self.args.iter().chain(inner).any(|part| part.contains(test))
    }

    /// The locals that it mentions.
    pub fn locals(&self) -> Vec<Local> {
        let mut found = Vec::new();
        self.walk(&mut |expr| found.extend(expr.as_local()));
        found
    }

    /// Whether two expressions are written alike, given when two locals count as the same.
    pub fn resembles(&self, other: &Expr, same: &impl Fn(Local, Local) -> bool) -> bool {
        use Kind::*;
        let alike = |a: &TokenStream, b: &TokenStream| a.to_string() == b.to_string();
        let kinds = match (&self.kind, &other.kind) {
            (Local(a, _), Local(b, _)) => same(*a, *b),
            (Atom(a), Atom(b)) | (Field(a), Field(b)) | (Call(a), Call(b)) => alike(a, b),
            (Variant(a, _), Variant(b, _)) => alike(a, b),
            (Literal(a), Literal(b)) => alike(&a.bare, &b.bare),
            (Unary(a), Unary(b)) => a == b,
            (Binary(a, _), Binary(b, _)) => a == b,
            (Method(a, _), Method(b, _)) => a == b,
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        kinds
            && (self.args.len(), self.blocks.len()) == (other.args.len(), other.blocks.len())
            && self.args.iter().zip(&other.args).all(|(a, b)| a.resembles(b, same))
            && self.blocks.iter().zip(&other.blocks).all(|(a, b)| a.resembles(b, same))
    }

    pub fn same_as(&self, other: &Expr) -> bool {
        self.resembles(other, &|a, b| a == b)
    }
}

impl Block {
    pub fn binding(self, pattern: Pattern) -> Block {
        Block { pattern: Some(pattern), ..self }
    }

    pub fn is_empty(&self) -> bool {
        self.stmts.is_empty() && self.tail.is_none()
    }

    /// Its value, if it has no statements.
    pub fn only_value(&self) -> Option<&Expr> {
        self.tail.as_ref().filter(|_| self.stmts.is_empty())
    }

    /// Its one statement or its value, if there is nothing else.
    pub fn only_part(&self) -> Option<&Expr> {
        match (&self.stmts[..], &self.tail) {
            ([only], None) | ([], Some(only)) => Some(only),
            _ => None,
        }
    }

    /// Whether it is just a `break` without a value.
    pub fn only_breaks(&self) -> bool {
        self.only_part().is_some_and(|it| matches!(it.kind, Kind::Break) && it.args.is_empty())
    }

    /// Whether a value is just one of the locals that its pattern binds.
    pub fn binds(&self, value: &Expr) -> bool {
        let (pattern, local) = (self.pattern.as_ref(), value.as_local());
        pattern.zip(local).is_some_and(|(pattern, local)| pattern.locals().contains(&local))
    }

    /// The variant or the literal that its pattern starts with.
    pub fn pattern_head(&self) -> Option<String> {
        match self.pattern.as_ref()? {
            Pattern::Atom(path) | Pattern::Tuple(path, _) if !path.is_empty() => {
                Some(path.to_string())
            }
            _ => None,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = &Expr> {
        self.guard.iter().chain(&self.stmts).chain(&self.tail)
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.parts().for_each(|part| part.walk(visit));
    }

    pub fn resembles(&self, other: &Block, same: &impl Fn(Local, Local) -> bool) -> bool {
        self.stmts.len() == other.stmts.len()
            && self.tail.is_some() == other.tail.is_some()
            && self.parts().zip(other.parts()).all(|(a, b)| a.resembles(b, same))
    }
}

impl Pattern {
    /// No patterns are `()`, and one pattern is itself.
    pub fn tuple(mut parts: Vec<Pattern>) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(TokenStream::new(), parts) }
    }

    pub fn each_binding(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        match self {
            Pattern::Wildcard | Pattern::Atom(_) => {}
            Pattern::Bind(_) | Pattern::BindRef(_) => visit(self),
            Pattern::Deref(inner) => inner.each_binding(visit),
            Pattern::Tuple(_, parts) => parts.iter_mut().for_each(|it| it.each_binding(visit)),
            Pattern::Struct(_, fields) => {
                fields.iter_mut().for_each(|(_, it)| it.each_binding(visit))
            }
        }
    }

    pub fn locals(&self) -> Vec<Local> {
        match self {
            Pattern::Wildcard | Pattern::Atom(_) => Vec::new(),
            Pattern::Bind(local) | Pattern::BindRef(local) => vec![*local],
            Pattern::Deref(inner) => inner.locals(),
            Pattern::Tuple(_, parts) => parts.iter().flat_map(Pattern::locals).collect(),
            Pattern::Struct(_, fields) => fields.iter().flat_map(|(_, it)| it.locals()).collect(),
        }
    }
}
