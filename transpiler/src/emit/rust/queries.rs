//! What the rewrites, the lints and the printer ask about the tree.

use super::{Block, Expr, Kind, Local, Pattern, Unary};
use proc_macro2::TokenStream;

impl Expr {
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
        matches!(self.kind, Kind::Local(..) | Kind::Field(_) | Kind::Index(_))
            || matches!(self.kind, Kind::Unary(Unary::Deref | Unary::DerefMut | Unary::Unbox))
    }

    /// Whether nothing can follow it as a statement.
    pub fn diverges(&self) -> bool {
        match self.kind {
            Kind::Break | Kind::Continue | Kind::Return | Kind::Stop(_) => true,
            Kind::If | Kind::Match => self.blocks.iter().all(Block::diverges),
            Kind::Loop => !self.blocks[0].parts().any(Expr::may_break),
            _ => false,
        }
    }

    /// Whether it has a `break` of the loop around it.
    fn may_break(&self) -> bool {
        let is_loop = matches!(self.kind, Kind::Loop | Kind::While | Kind::For);
        let inner = self.blocks.iter().filter(|_| !is_loop).flat_map(Block::parts);
        matches!(self.kind, Kind::Break) || self.args.iter().chain(inner).any(Expr::may_break)
    }

    /// Visits this expression and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.args.iter().for_each(|arg| arg.walk(visit));
        self.blocks.iter().for_each(|block| block.walk(visit));
    }

    /// Visits this expression after all inside it.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.args.iter_mut().for_each(|arg| arg.walk_mut(visit));
        self.blocks.iter_mut().for_each(|block| block.walk_mut(visit));
        visit(self);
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
    /// If it `turns`, `a < b` is like `b > a`, as for clippy.
    pub fn resembles(
        &self,
        other: &Expr,
        same: &impl Fn(Local, Local) -> bool,
        turns: bool,
    ) -> bool {
        use Kind::*;
        let alike = |a: &TokenStream, b: &TokenStream| a.to_string() == b.to_string();
        let kinds = match (&self.kind, &other.kind) {
            (Local(a, _), Local(b, _)) => same(*a, *b),
            (Atom(a), Atom(b)) | (Field(a), Field(b)) | (Call(a), Call(b)) => alike(a, b),
            (Variant(a, _), Variant(b, _)) | (Stop(a), Stop(b)) => alike(a, b),
            (Literal(a), Literal(b)) => alike(&a.bare, &b.bare),
            (Unary(a), Unary(b)) => a == b,
            (Format(a), Format(b)) => a == b,
            (Binary(a, _), Binary(b, _)) if turns && a.is_mirror_of(*b) => {
                let mut operands = self.args.iter().zip(other.args.iter().rev());
                return operands.all(|(a, b)| a.resembles(b, same, turns));
            }
            (Binary(a, _), Binary(b, _)) => a == b,
            (Method(a, _), Method(b, _)) => a == b,
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        kinds
            && (self.args.len(), self.blocks.len()) == (other.args.len(), other.blocks.len())
            && self.args.iter().zip(&other.args).all(|(a, b)| a.resembles(b, same, turns))
            && self.blocks.iter().zip(&other.blocks).all(|(a, b)| a.resembles(b, same, turns))
    }

    pub fn same_as(&self, other: &Expr) -> bool {
        self.resembles(other, &|a, b| a == b, false)
    }
}

impl Block {
    pub fn is_empty(&self) -> bool {
        self.stmts.is_empty() && self.tail.is_none()
    }

    /// Whether it never gets to its end.
    pub fn diverges(&self) -> bool {
        self.stmts.last().is_some_and(Expr::diverges)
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

    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Expr)) {
        self.guard
            .iter_mut()
            .chain(&mut self.stmts)
            .chain(&mut self.tail)
            .for_each(|it| it.walk_mut(visit));
    }

    pub fn resembles(
        &self,
        other: &Block,
        same: &impl Fn(Local, Local) -> bool,
        turns: bool,
    ) -> bool {
        self.stmts.len() == other.stmts.len()
            && self.tail.is_some() == other.tail.is_some()
            && self.parts().zip(other.parts()).all(|(a, b)| a.resembles(b, same, turns))
    }
}

impl Pattern {
    pub fn each_binding(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        match self {
            Pattern::Wildcard | Pattern::Atom(_) | Pattern::Range(_) | Pattern::Or(_) => {}
            Pattern::Bind(_) | Pattern::BindRef(_) => visit(self),
            Pattern::Deref(inner) => inner.each_binding(visit),
            Pattern::Tuple(_, parts) | Pattern::Slice(parts) => {
                parts.iter_mut().for_each(|it| it.each_binding(visit))
            }
            Pattern::Struct(_, fields) => {
                fields.iter_mut().for_each(|(_, it)| it.each_binding(visit))
            }
        }
    }

    /// Whether `test` holds for this pattern or for one in it.
    pub fn contains(&self, test: &impl Fn(&Pattern) -> bool) -> bool {
        test(self)
            || match self {
                Pattern::Deref(inner) => inner.contains(test),
                Pattern::Tuple(_, parts) | Pattern::Slice(parts) | Pattern::Or(parts) => {
                    parts.iter().any(|it| it.contains(test))
                }
                Pattern::Struct(_, fields) => fields.iter().any(|(_, it)| it.contains(test)),
                _ => false,
            }
    }

    pub fn locals(&self) -> Vec<Local> {
        match self {
            Pattern::Wildcard | Pattern::Atom(_) | Pattern::Range(_) | Pattern::Or(_) => Vec::new(),
            Pattern::Bind(local) | Pattern::BindRef(local) => vec![*local],
            Pattern::Deref(inner) => inner.locals(),
            Pattern::Tuple(_, parts) | Pattern::Slice(parts) => {
                parts.iter().flat_map(Pattern::locals).collect()
            }
            Pattern::Struct(_, fields) => fields.iter().flat_map(|(_, it)| it.locals()).collect(),
        }
    }
}
