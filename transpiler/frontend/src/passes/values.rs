//! What several passes ask about values and types.

use crate::collections::{HashMap, HashSet};
use crate::ir::{AdtId, Block, Function, Head, Intrinsic, Literal, Op, Program, Stmt, Ty, Var};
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
