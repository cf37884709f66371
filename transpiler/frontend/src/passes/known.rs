//! What is known about values at compile time: how they were made, and what literal they are.

use super::values::Buffers;
use crate::collections::HashMap;
use crate::ir::{
    Block, FloatTy, Function, Intrinsic, Literal, Op, Pattern, Program, Stmt, Ty, Var,
};

/// How deeply made values may nest in a literal.
const LITERAL_DEPTH: usize = 8;

pub(super) struct Known<'a> {
    pub(super) buffers: Buffers<'a>,
    /// The variant and the fields of each value that a `Make` gave.
    made: HashMap<Var, (usize, Vec<Var>)>,
    uses: HashMap<Var, Uses>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    all: usize,
    /// Those that need the value in one piece.
    whole: usize,
}

impl<'a> Known<'a> {
    pub(super) fn new(program: &'a Program, body: &mut Block) -> Self {
        let mut uses = HashMap::<Var, Uses>::default();
        let mut count = |vars: &[Var], first_in_parts: bool| {
            for (index, var) in vars.iter().enumerate() {
                let uses = uses.entry(*var).or_default();
                uses.all += 1;
                uses.whole += usize::from(index > 0 || !first_in_parts);
            }
        };
        body.walk_blocks_mut(&mut |block| {
            for Stmt { op, args, .. } in &block.stmts {
                count(args, matches!(op, Op::Get(_) | Op::Set(_) | Op::Unpack | Op::Match(_)));
            }
            count(block.exit.values(), false);
        });
        Known { buffers: Buffers::new(program), made: HashMap::default(), uses }
    }

    pub(super) fn record_make(&mut self, result: Var, variant: usize, fields: &[Var]) {
        self.made.insert(result, (variant, fields.to_vec()));
    }

    /// Notes that the uses of `from` are now uses of `to`.
    pub(super) fn record_alias(&mut self, from: Var, to: Var) {
        let added = self.uses.get(&from).copied().unwrap_or_default();
        let uses = self.uses.entry(to).or_default();
        (uses.all, uses.whole) = (uses.all + added.all, uses.whole + added.whole);
    }

    /// The variant and fields of a made value, unless reading them from here would give one of its
    /// buffers a second owner.
    pub(super) fn parts(&mut self, function: &Function, var: Var) -> Option<(usize, Vec<Var>)> {
        let parts = self.made.get(&var)?;
        let is_kept = self.uses.get(&var).is_some_and(|uses| uses.whole > 0);
        (!is_kept || !self.buffers.are_in(function.ty(var))).then(|| parts.clone())
    }

    /// Whether the value fits the pattern, if that is known. Adds each binding with its value.
    pub(super) fn fits(
        &mut self,
        function: &Function,
        var: Var,
        pattern: &Pattern,
        bindings: &mut Vec<(Var, Var)>,
    ) -> Option<bool> {
        match pattern {
            Pattern::Wildcard => Some(true),
            Pattern::Bind(name) => {
                bindings.push((*name, var));
                Some(true)
            }
            Pattern::Literal(literal) => {
                let value = function.var(var).literal.as_ref()?;
                let comparable = std::mem::discriminant(value) == std::mem::discriminant(literal);
                comparable.then(|| value == literal)
            }
            Pattern::Range(..) | Pattern::Or(_) | Pattern::Array(..) => None,
            Pattern::Variant(wanted, patterns) => {
                let (variant, fields) = self.parts(function, var)?;
                let mut fits = variant == *wanted;
                for (field, pattern) in fields.into_iter().zip(patterns) {
                    fits = fits && self.fits(function, field, pattern, bindings)?;
                }
                Some(fits)
            }
        }
    }

    /// The literal that a statement's one result is.
    pub(super) fn fold(&self, function: &Function, stmt: &Stmt) -> Option<Literal> {
        let [result] = stmt.results[..] else { return None };
        let ty = function.ty(result);
        if let Op::MakeArray = stmt.op {
            if ty.mentions(&|part| matches!(part, Ty::Param(_) | Ty::Any)) {
                return None;
            }
            let elements = stmt.args.iter().map(|&var| self.element(function, var, LITERAL_DEPTH));
            return elements.collect::<Option<_>>().map(Literal::Array);
        }
        let [operand] = stmt.args[..] else { return None };
        let operand = function.var(operand);
        match (&stmt.op, operand.literal.as_ref()?) {
            _ if operand.ty.is_generic() => None,
            (Op::Intrinsic(Intrinsic::ToSize), Literal::Int(value)) => {
                Some(Literal::Int((*value).min(i64::MAX.into())))
            }
            (op, Literal::Array(items)) if op.is_length() => {
                Some(Literal::Int(items.len() as i128))
            }
            (Op::Word(word), Literal::Int(value)) if word.converts_number() => match ty {
                Ty::Int(int) => int.range().contains(value).then_some(Literal::Int(*value)),
                Ty::Float(FloatTy::F32) => Some(Literal::Float((*value as f32).into())),
                _ => Some(Literal::Float(*value as f64)),
            },
            _ => None,
        }
    }

    /// A value as part of a literal. A compound one with other uses stays out, as its text would
    /// double with each.
    fn element(&self, function: &Function, var: Var, depth: usize) -> Option<Literal> {
        let is_single = self.uses.get(&var).is_none_or(|uses| uses.all == 1);
        match &function.var(var).literal {
            Some(Literal::Array(_) | Literal::Data(..) | Literal::Map(_))
                if !is_single || function.var(var).constant.is_some() =>
            {
                None
            }
            Some(literal) => Some(literal.clone()),
            None => {
                let (variant, fields) = self.made.get(&var)?;
                let depth = depth.checked_sub(1).filter(|_| is_single || fields.is_empty())?;
                let fields = fields.iter().map(|&field| self.element(function, field, depth));
                Some(Literal::Data(*variant, fields.collect::<Option<_>>()?))
            }
        }
    }
}
