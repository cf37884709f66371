//! The kinds of operation that the passes and the back ends tell apart.

use super::{AdtId, Arm, Function, Head, Intrinsic, Literal, Op, Pattern, Stmt, Ty, Var};
use crate::words::{Can, Input, StdTrait, Word};

/// Where a part of a value lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Field(usize),
    /// At the index that is the second operand.
    Element,
    /// Under the key that is the second operand.
    Entry,
}

impl Op {
    /// The length of an array, a string or a map, or what a user's `impl` gives.
    pub const LENGTH: Op = Op::Word(Word::Length);

    pub const AT: Op = Op::Word(Word::At);
    pub const PUT: Op = Op::Word(Word::Put);
    pub const ADD: Op = Op::Word(Word::Add);
    pub const SUB: Op = Op::Word(Word::Sub);
    pub const CONCAT: Op = Op::Word(Word::Concat);
    pub const FAIL: Op = Op::Word(Word::Fail);

    pub fn is_length(&self) -> bool {
        matches!(self, Op::Word(Word::Length))
    }

    pub fn is_parallel(&self) -> bool {
        matches!(self, Op::Stage(stage) if stage.is_parallel)
    }

    pub fn is(&self, intrinsic: Intrinsic) -> bool {
        matches!(self, Op::Intrinsic(it) if *it == intrinsic)
    }

    /// Whether it only takes elements off an end, which leaves the others where they are.
    pub fn shortens(&self) -> bool {
        matches!(self, Op::Word(Word::Next | Word::Pop | Word::PopFront))
            || self.is(Intrinsic::OpenPop)
    }

    /// Whether it adds its last operand, or the elements of that, at the end of its first.
    pub fn appends(&self) -> bool {
        matches!(self, Op::Word(Word::Push | Word::Concat))
    }

    /// Whether the order of its two operands makes no difference, if they are integers.
    pub fn commutes(&self) -> bool {
        use Word::*;
        matches!(self, Op::Word(Add | Mul | Bitand | Bitor | Bitxor | Eq | Ne))
    }

    pub fn can(&self, action: Can) -> bool {
        matches!(self, Op::Word(word) if word.operation().can(action))
    }

    pub fn takes_first(&self, input: Input) -> bool {
        matches!(self, Op::Word(word) if word.operation().takes_first(input))
    }

    /// The part of its first operand that it gives.
    pub fn fetches(&self) -> Option<Part> {
        match self {
            Op::Get(field) => Some(Part::Field(*field)),
            Op::Word(Word::At) => Some(Part::Element),
            Op::Word(Word::Lookup) => Some(Part::Entry),
            _ => None,
        }
    }

    /// The part of its first operand that it replaces by its last.
    pub fn stores(&self) -> Option<Part> {
        match self {
            Op::Set(field) => Some(Part::Field(*field)),
            Op::Word(Word::Put) => Some(Part::Element),
            Op::Word(Word::Insert) => Some(Part::Entry),
            _ => None,
        }
    }

    pub fn fetches_element(&self) -> bool {
        self.fetches() == Some(Part::Element)
    }

    pub fn stores_element(&self) -> bool {
        self.stores() == Some(Part::Element)
    }

    /// Whether it only looks into a container, and can't fail there.
    pub fn inspects(&self) -> bool {
        matches!(self, Op::Word(Word::Length | Word::Contains | Word::Lookup))
    }

    /// Whether its result shares a run of its first operand's elements.
    pub fn is_view(&self) -> bool {
        matches!(self, Op::Word(Word::Slice | Word::Substr | Word::Take | Word::Skip))
            || self.is(Intrinsic::SliceFrom)
    }

    /// Whether it changes an array's elements, and not their number.
    pub fn changes_elements(&self) -> bool {
        self.stores_element() || matches!(self, Op::Word(word) if word.operation().takes_slice())
    }

    /// Whether its results or bindings may be elements of an array, which can't move out of it.
    pub fn reads_elements(&self) -> bool {
        let has_array = |arm: &Arm| arm.pattern.mentions(&|it| matches!(it, Pattern::Array(..)));
        self.fetches_element()
            || self.is(Intrinsic::Row)
            || matches!(self, Op::Match(arms) if arms.iter().any(has_array))
    }

    /// Whether it makes pairs of its operands' elements, or of indexes and elements.
    pub fn makes_pairs(&self) -> bool {
        matches!(self, Op::Word(Word::Zip | Word::Enumerate))
    }

    pub fn is_join(&self) -> bool {
        matches!(self, Op::Word(Word::Join))
    }

    /// Whether it counts from one operand to the other, and so keeps neither.
    pub fn makes_range(&self) -> bool {
        matches!(self, Op::Word(Word::Range))
    }
}

impl Stmt {
    /// The container or the pointer that it moves a part out of.
    pub fn hole_made(&self) -> Option<Var> {
        match self.op {
            Op::Intrinsic(Intrinsic::TakeAt | Intrinsic::TakeEntry) => Some(self.results[0]),
            Op::Intrinsic(Intrinsic::TakeCell) => Some(self.args[0]),
            _ => None,
        }
    }

    /// The one that it gives a part back to.
    pub fn hole_filled(&self) -> Option<Var> {
        match self.op {
            Op::Intrinsic(Intrinsic::RestoreAt | Intrinsic::RestoreEntry) => Some(self.args[0]),
            Op::Intrinsic(Intrinsic::RestoreCell) => Some(self.args[1]),
            _ => None,
        }
    }

    /// The template, if it is a `Format` that has a constant one which suits its values.
    pub fn sound_template<'a>(&self, function: &'a Function) -> Option<&'a str> {
        let (template, values) =
            self.args.split_first().filter(|_| self.op.is(Intrinsic::Format))?;
        let Some(Literal::Str(text)) = &function.var(*template).literal else { return None };
        let letters = sl_runtime::format::conversions(text).ok()?;
        let suits = |(letter, &value): (&char, &Var)| match function.ty(value) {
            Ty::Int(_) => true,
            Ty::Float(_) => matches!(letter, 'f' | 's'),
            _ => *letter == 's',
        };
        (letters.len() == values.len() && letters.iter().zip(values).all(suits)).then_some(text)
    }

    /// The operand to which it adds a literal integer, and that integer.
    pub fn offset(&self, function: &Function) -> Option<(Var, i128)> {
        let literal = |index: usize| match function.var(self.args[index]).literal {
            Some(Literal::Int(value)) => Some((self.args[1 - index], value)),
            _ => None,
        };
        match self.op {
            Op::Word(Word::Add) => literal(1).or_else(|| literal(0)),
            Op::Word(Word::Sub) => literal(1).map(|(var, value)| (var, -value)),
            _ => None,
        }
    }

    /// The standard trait whose `impl`s it goes through, for its operands or for their parts.
    pub fn standard_trait(&self, function: &Function) -> Option<StdTrait> {
        match &self.op {
            Op::Intrinsic(Intrinsic::Quote | Intrinsic::Format) => Some(StdTrait::Stringifiable),
            Op::Intrinsic(Intrinsic::SortsBefore) => Some(StdTrait::Orderable),
            Op::Word(Word::Concat) if *function.ty(self.args[0]) == Ty::Str => {
                Some(StdTrait::Stringifiable)
            }
            Op::Word(word) => word.owner().or_else(|| {
                let called = |it: &Can| if let Can::Call(owner) = it { Some(*owner) } else { None };
                word.operation().can.iter().find_map(called)
            }),
            _ => None,
        }
    }

    /// Whether it is a trait's word on an array itself, which no `impl` in the IR can replace.
    pub fn is_on_array(&self, function: &Function) -> bool {
        use Word::*;
        matches!(self.op, Op::Word(Length | At | Slice | Concat | Next))
            && function.ty(self.args[0]).element().is_some()
    }
}

/// How an operation takes an operand. The runtime's signatures decide it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Read,
    /// It is given away.
    Keep,
    /// It is given away, and becomes the first result by a change in place.
    Change,
}

/// For an operation without blocks that is no `Call`.
pub fn operand_use(function: &Function, stmt: &Stmt, index: usize) -> Usage {
    use Intrinsic::*;
    let in_place = if index == 0 { Usage::Change } else { Usage::Keep };
    match &stmt.op {
        Op::Word(word) => word_use(*word, function.ty(stmt.args[0]), index),
        Op::Intrinsic(TakeEntry) if index == 1 => Usage::Read,
        Op::Intrinsic(RestoreCell) if index == 0 => Usage::Keep,
        Op::Intrinsic(AtOr) if index == 2 => Usage::Keep,
        Op::Set(_) | Op::Intrinsic(Exchange | Reserve) => in_place,
        Op::Intrinsic(OpenPop | OpenRoll | TakeAt | RestoreAt | TakeEntry | RestoreEntry) => {
            in_place
        }
        Op::Intrinsic(Pack | Cast | Dynamic(_) | Eval(_) | ToForm | Erase) => Usage::Keep,
        Op::Run if index + 1 == stmt.args.len() => Usage::Read,
        Op::Bind(..) | Op::Run => Usage::Keep,
        Op::Method(..) | Op::MakeArray | Op::Make(_) => Usage::Keep,
        _ => Usage::Read,
    }
}

fn word_use(word: Word, first: &Ty, index: usize) -> Usage {
    let is_sequence = matches!(first, Ty::Str | Ty::App(Head::Array, _));
    match (word.operation().input(index), word) {
        (Input::Changed, _) => Usage::Change,
        (_, Word::Concat) if is_sequence => Usage::Read,
        (_, Word::Not) if matches!(first.adt_id(), Some(AdtId::OPTION | AdtId::RESULT)) => {
            Usage::Read
        }
        (Input::Value, _) => Usage::Keep,
        (Input::Ref | Input::Text | Input::Items, _) => Usage::Read,
    }
}
