//! What several passes ask about values and types.

use crate::collections::{HashMap, HashSet};
use crate::ir::{AdtId, Block, Function, Head, Intrinsic, Literal, Op, Program, Stmt, Ty, Var};
use crate::source::Span;
use crate::words::{Can, Input};
use std::rc::Rc;

/// Equal for operands that are sure to be equal, as two literals can be.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Var(Var),
    Bits(Ty, i128),
    Text(Ty, Rc<str>),
}

impl Identity {
    pub(super) fn of(function: &Function, var: Var) -> Identity {
        let ty = || function.ty(var).clone();
        match &function.var(var).literal {
            Some(Literal::Int(value)) => Identity::Bits(ty(), *value),
            Some(Literal::Float(value)) => Identity::Bits(ty(), value.to_bits().into()),
            Some(Literal::Bool(value)) => Identity::Bits(ty(), (*value).into()),
            Some(Literal::Char(value)) => Identity::Bits(ty(), u32::from(*value).into()),
            Some(Literal::Str(text) | Literal::Ident(text)) => Identity::Text(ty(), text.clone()),
            _ => Identity::Var(var),
        }
    }
}

/// Knows the types whose values may hold a buffer, which a second owner would have to copy.
pub(super) struct Buffers<'a> {
    program: &'a Program,
    adts: HashMap<AdtId, bool>,
}

impl<'a> Buffers<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Buffers { program, adts: HashMap::default() }
    }

    pub(super) fn are_in(&mut self, ty: &Ty) -> bool {
        ty.is_generic() || self.apart_from_parameters(ty)
    }

    fn apart_from_parameters(&mut self, ty: &Ty) -> bool {
        match ty {
            Ty::Str
            | Ty::Any
            | Ty::App(Head::Array | Head::Map | Head::Set | Head::Block(_), _) => true,
            Ty::App(Head::Adt(id), args) => {
                args.iter().any(|arg| self.apart_from_parameters(arg)) || self.in_fields(*id)
            }
            _ => false,
        }
    }

    fn in_fields(&mut self, id: AdtId) -> bool {
        if let Some(&known) = self.adts.get(&id) {
            return known;
        }
        // A type that meets itself has counted nodes.
        self.adts.insert(id, true);
        let mut fields = self.program[id].fields();
        let found = fields.any(|field| self.apart_from_parameters(&field.ty));
        self.adts.insert(id, found);
        found
    }
}

/// Keeps the items whose flag is set.
pub(super) fn retain_flagged<T>(items: &mut Vec<T>, flags: &[bool]) {
    let mut flags = flags.iter();
    items.retain(|_| flags.next() == Some(&true));
}

/// The operands that a statement may change in place, or give to something that does.
pub(super) fn changed_operands(stmt: &Stmt) -> &[Var] {
    match &stmt.op {
        op if op.takes_first(Input::Changed) => &stmt.args[..1],
        op if op.can(Can::TouchPointers) && op.takes_first(Input::Value) => &stmt.args,
        Op::Loop(inner) => &stmt.args[inner.source.operand_count()..],
        Op::Get(_) | Op::Word(_) | Op::If(_) => &[],
        _ => &stmt.args,
    }
}

/// Those of them that a word, a call or a loop seems to give back changed.
pub(super) fn given_back<'a>(
    function: &'a Function,
    stmt: &'a Stmt,
) -> impl Iterator<Item = Var> + 'a {
    let may_change = matches!(
        stmt.op,
        Op::Word(_)
            | Op::Call(..)
            | Op::Run
            | Op::Loop(_)
            | Op::Intrinsic(Intrinsic::TakeAt | Intrinsic::TakeEntry)
    );
    let operands = if may_change { changed_operands(stmt) } else { &[] };
    let comes_back =
        |var: &Var| stmt.results.iter().any(|&it| function.ty(it) == function.ty(*var));
    operands.iter().copied().filter(comes_back)
}

/// The containers that get a new part somewhere.
pub(super) fn stored_in(body: &Block) -> HashSet<Var> {
    let mut containers = HashSet::default();
    body.walk(&mut |stmt| {
        if stmt.op.stores().is_some() {
            containers.insert(stmt.args[0]);
        }
    });
    containers
}

/// A value of the type that holds no buffer and costs next to nothing, to stand where none is needed.
pub(super) fn blank(program: &Program, ty: &Ty) -> Option<Literal> {
    fn within(program: &Program, ty: &Ty, depth: usize) -> Option<Literal> {
        Some(match ty {
            Ty::Int(_) => Literal::Int(0),
            Ty::Float(_) => Literal::Float(0.0),
            Ty::Bool => Literal::Bool(false),
            Ty::Char => Literal::Char(' '),
            Ty::Str => Literal::Str("".into()),
            Ty::App(Head::Array, _) => Literal::Array([].into()),
            Ty::App(Head::Map | Head::Set, _) => Literal::Map([].into()),
            Ty::App(Head::Adt(id), _) if !ty.is_generic() && !program.is_code(ty) => {
                let variants = &program[*id].variants;
                let least = (0..variants.len()).min_by_key(|&it| variants[it].fields.len())?;
                let types = program.field_types(ty, least);
                let fields = types.iter().map(|ty| within(program, ty, depth.checked_sub(1)?));
                Literal::Data(least, fields.collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
    within(program, ty, 3)
}

/// Adds a statement with a new value of this type as its result, and gives that.
pub fn compute(
    function: &mut Function,
    out: &mut Vec<Stmt>,
    op: Op,
    args: &[Var],
    ty: Ty,
    span: Span,
) -> Var {
    let result = function.add_var(ty, span);
    out.push(Stmt::new(op, args.to_vec(), vec![result], span));
    result
}

/// Adds the statement that fails where the access of an element would.
pub fn check_index(out: &mut Vec<Stmt>, access: &Stmt, length: Var) {
    out.push(Stmt::new(
        Op::Intrinsic(Intrinsic::CheckIndex),
        vec![access.args[1], length],
        Vec::new(),
        access.span,
    ));
}
