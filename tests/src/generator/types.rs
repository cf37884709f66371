//! The model's types, what each can do, and how one is chosen.

use super::Generator;
use super::data::{Kind, OPTION, PAIR, RESULT};

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Int(&'static str),
    Float(&'static str),
    Bool,
    Char,
    Str,
    Array(Box<Ty>),
    Map(Box<Ty>, Box<Ty>),
    Pointer(Box<Ty>),
    /// Takes a value of this type and leaves another.
    Lambda(Box<Ty>),
    /// An index into `Generator::data`, and the type arguments.
    Data(usize, Vec<Ty>),
    Param(usize, Bound),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    None,
    Stringifiable,
    Comparable,
    Number,
    /// An index into `Generator::implementers`.
    Trait(usize),
}

pub const I64: Ty = Ty::Int("i64");
pub const F64: Ty = Ty::Float("f64");
pub const PARAM_NAMES: [&str; 2] = ["T", "U"];
const INTEGERS: [&str; 8] = ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"];

impl Ty {
    pub fn array(&self) -> Ty {
        Ty::Array(self.clone().into())
    }

    pub fn option(&self) -> Ty {
        Ty::Data(OPTION, vec![self.clone()])
    }

    pub fn pair(&self, second: &Ty) -> Ty {
        Ty::Data(PAIR, vec![self.clone(), second.clone()])
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Ty::Int(_) | Ty::Float(_))
    }

    pub fn arguments(&self) -> Vec<&Ty> {
        match self {
            Ty::Array(part) | Ty::Pointer(part) | Ty::Lambda(part) => vec![part],
            Ty::Map(key, value) => vec![key, value],
            Ty::Data(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.arguments().into_iter().map(Ty::size).sum::<usize>()
    }

    pub fn mentions(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.arguments().into_iter().any(|part| part.mentions(test))
    }

    pub fn has_lambda(&self) -> bool {
        self.mentions(&|ty| matches!(ty, Ty::Lambda(_)))
    }

    /// Whether a constant can hold it.
    pub fn is_plain(&self) -> bool {
        !self.mentions(&|ty| matches!(ty, Ty::Lambda(_) | Ty::Pointer(_) | Ty::Param(..)))
    }

    pub fn instance(&self, arguments: &[Ty]) -> Ty {
        let part = |ty: &Ty| Box::new(ty.instance(arguments));
        match self {
            Ty::Param(index, _) => arguments[*index].clone(),
            Ty::Array(item) => Ty::Array(part(item)),
            Ty::Pointer(target) => Ty::Pointer(part(target)),
            Ty::Lambda(value) => Ty::Lambda(part(value)),
            Ty::Map(key, value) => Ty::Map(part(key), part(value)),
            Ty::Data(index, own) => Ty::Data(*index, own.iter().map(|ty| *part(ty)).collect()),
            _ => self.clone(),
        }
    }
}

impl Generator {
    pub(super) fn spell(&self, ty: &Ty) -> String {
        let head = match ty {
            Ty::Int(name) | Ty::Float(name) => name,
            Ty::Bool => "bool",
            Ty::Char => "char",
            Ty::Str => "String",
            Ty::Array(_) => "Array",
            Ty::Map(..) => "HashMap",
            Ty::Pointer(_) => "ptr",
            Ty::Lambda(_) => return "Callable".into(),
            Ty::Data(index, _) => &self.data[*index].name,
            Ty::Param(index, _) => PARAM_NAMES[*index],
        };
        match &ty.arguments()[..] {
            [] => head.into(),
            arguments => format!("{head}<{}>", self.spell_all(arguments.iter().copied())),
        }
    }

    pub(super) fn spell_all<'a>(&self, types: impl IntoIterator<Item = &'a Ty>) -> String {
        types.into_iter().map(|ty| self.spell(ty)).collect::<Vec<_>>().join(" ")
    }

    pub(super) fn is_overridden(&self, name: &str, ty: &Ty) -> bool {
        self.overrides.iter().any(|it| it.0 == name && it.1 == *ty)
    }

    pub(super) fn has_equality(&self, ty: &Ty) -> bool {
        !ty.mentions(&|part| match part {
            Ty::Param(_, bound) => !matches!(bound, Bound::Comparable | Bound::Number),
            _ => matches!(part, Ty::Lambda(_) | Ty::Pointer(_)),
        })
    }

    pub(super) fn has_order(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Int(_) | Ty::Float(_) | Ty::Char | Ty::Str => true,
            Ty::Array(_) | Ty::Data(PAIR, _) => ty.arguments().iter().all(|it| self.has_order(it)),
            Ty::Data(index, _) if self.data[*index].kind == Kind::Enum => true,
            Ty::Param(_, bound) => matches!(bound, Bound::Comparable | Bound::Number),
            _ => self.is_overridden("Orderable", ty),
        }
    }

    pub(super) fn meets(&self, ty: &Ty, bound: Bound) -> bool {
        match bound {
            Bound::None => true,
            Bound::Stringifiable => ty.is_plain(),
            Bound::Comparable => self.has_order(ty) && self.has_equality(ty),
            Bound::Number => ty.is_number() || matches!(ty, Ty::Param(_, Bound::Number)),
            Bound::Trait(index) => {
                self.implementers[index].contains(ty)
                    || matches!(ty, Ty::Param(_, b) if *b == bound)
            }
        }
    }

    pub(super) fn integer_type(&mut self) -> Ty {
        if self.dice.chance(40) { I64 } else { Ty::Int(self.dice.pick(&INTEGERS)) }
    }

    pub(super) fn number_type(&mut self) -> Ty {
        match self.dice.below(8) {
            0 => F64,
            1 => Ty::Float("f32"),
            _ => self.integer_type(),
        }
    }

    /// A type that a definition can name, with at most so many levels of containers.
    pub(super) fn plain_type(&mut self, levels: usize) -> Ty {
        match self.dice.below(if levels == 0 { 8 } else { 22 }) {
            0..3 => self.number_type(),
            3..6 => Ty::Str,
            6 => I64,
            7 => self.dice.pick(&[Ty::Bool, Ty::Char]),
            8..14 => self.plain_type(levels - 1).array(),
            14..16 => {
                let keys = [I64, Ty::Str, Ty::Int("u8"), Ty::Char, I64.pair(&Ty::Str), I64.array()];
                let key = self.dice.pick(&keys[..]);
                Ty::Map(key.into(), self.plain_type(levels - 1).into())
            }
            _ => {
                let own = self.data.len() - RESULT - 1;
                let index = match own > 0 && self.dice.chance(60) {
                    true => RESULT + 1 + self.dice.below(own),
                    false => self.dice.below(RESULT + 1),
                };
                let arguments = (0..self.data[index].params).map(|_| self.plain_type(levels - 1));
                Ty::Data(index, arguments.collect())
            }
        }
    }

    /// Mostly a type that is in use already, or a part of one.
    pub(super) fn some_type(&mut self) -> Ty {
        let witnesses = self.context.witnesses.iter().map(|(_, ty)| ty);
        let near = self.stack.iter().chain(witnesses).filter(|ty| ty.size() < 5).cloned();
        let ty = match self.dice.pick_any(near) {
            Some(ty) if self.dice.chance(50) => ty,
            _ => self.dice.pick(&self.palette),
        };
        match self.dice.below(40) {
            0..6 => self.dice.pick_any(ty.arguments()).unwrap_or(&ty).clone(),
            6..8 => ty.array(),
            8 => ty.option(),
            9..12 if !ty.has_lambda() => Ty::Lambda(ty.into()),
            12 if !self.context.is_pure => Ty::Pointer(ty.into()),
            13..17 => self.plain_type(0),
            _ => ty,
        }
    }
}
