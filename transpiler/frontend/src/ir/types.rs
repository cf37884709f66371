//! Types.

use super::{AdtId, TraitId};
use crate::words::StdTrait;
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum IntTy {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
}

impl IntTy {
    pub const ALL: [IntTy; 8] =
        [Self::I8, Self::I16, Self::I32, Self::I64, Self::U8, Self::U16, Self::U32, Self::U64];

    pub fn name(self) -> &'static str {
        ["i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"][self as usize]
    }

    pub fn is_signed(self) -> bool {
        self <= Self::I64
    }

    pub fn bits(self) -> u32 {
        8 << (self as u32 % 4)
    }

    pub fn range(self) -> std::ops::RangeInclusive<i128> {
        let count = 1_i128 << self.bits();
        if self.is_signed() { -count / 2..=count / 2 - 1 } else { 0..=count - 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatTy {
    F32,
    F64,
}

impl FloatTy {
    pub fn name(self) -> &'static str {
        ["f32", "f64"][self as usize]
    }
}

/// What takes type arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Array,
    Map,
    Ptr,
    Adt(AdtId),
    Set,
    Arena,
    /// An `extern_type`.
    Extern(AdtId),
    /// A typed block with so many inputs. The arguments are those, and then its outputs.
    Block(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Int(IntTy),
    Float(FloatTy),
    Bool,
    Char,
    Str,
    Ident,
    App(Head, Rc<[Ty]>),
    /// A type parameter of the function, type, trait or `impl` that the type stands in.
    Param(u32),
    /// A value that carries its type at run time.
    Any,
    /// What nothing determined, like the element type of a `[]` that is only printed. No value
    /// has this type. It can be printed, compared, ordered and used as a key.
    Unknown,
    /// Still being inferred. The checker's result has none.
    Infer(u32),
    /// The outcome of a reported fault. An accepted program has none.
    Error,
}

impl Ty {
    pub const I64: Ty = Ty::Int(IntTy::I64);
    pub const F64: Ty = Ty::Float(FloatTy::F64);

    pub fn array(element: Ty) -> Ty {
        Ty::App(Head::Array, Rc::new([element]))
    }

    pub fn adt(id: AdtId, args: impl IntoIterator<Item = Ty>) -> Ty {
        Ty::App(Head::Adt(id), args.into_iter().collect())
    }

    pub fn args(&self) -> &[Ty] {
        match self {
            Ty::App(_, args) => args,
            _ => &[],
        }
    }

    /// The element type, if this is an array.
    pub fn element(&self) -> Option<&Ty> {
        match self {
            Ty::App(Head::Array, args) => Some(&args[0]),
            _ => None,
        }
    }

    /// The types of a map's keys and values. In a literal and in the interpreter, a set is a map to `true`.
    pub fn entry_types(&self) -> Option<[&Ty; 2]> {
        match self {
            Ty::App(Head::Map | Head::Set, args) => {
                Some([&args[0], args.get(1).unwrap_or(&Ty::Bool)])
            }
            _ => None,
        }
    }

    pub fn adt_id(&self) -> Option<AdtId> {
        match self {
            Ty::App(Head::Adt(id), _) => Some(*id),
            _ => None,
        }
    }

    /// The inputs and the outputs, if this is a typed block.
    pub fn block_sides(&self) -> Option<[&[Ty]; 2]> {
        let Ty::App(Head::Block(inputs), args) = self else { return None };
        Some(args.split_at(*inputs as usize).into())
    }

    pub fn is_block(&self) -> bool {
        self.block_sides().is_some()
    }

    pub fn extern_id(&self) -> Option<AdtId> {
        if let Ty::App(Head::Extern(id), _) = self { Some(*id) } else { None }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Ty::Int(_) | Ty::Float(_))
    }

    /// Whether `test` holds for this type or for a type argument in it, at any depth.
    pub fn mentions(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.args().iter().any(|arg| arg.mentions(test))
    }

    pub fn has_error(&self) -> bool {
        self.mentions(&|ty| *ty == Ty::Error)
    }

    pub fn has_any(&self) -> bool {
        self.mentions(&|ty| *ty == Ty::Any)
    }

    /// Whether it is a struct, a union, an enum or a block's type that the program defines.
    pub fn is_users(&self) -> bool {
        self.adt_id().is_some_and(|id| !id.is_standard())
    }

    /// Whether its values may be of a user's type, and so go by a user's `impl`.
    pub fn may_be_users(&self) -> bool {
        self.is_users() || matches!(self, Ty::Param(_) | Ty::Any)
    }

    /// How many arrays lie inside each other.
    pub fn levels(&self) -> usize {
        std::iter::successors(self.element(), |inner| inner.element()).count()
    }

    /// What lies inside all those arrays.
    pub fn leaf(&self) -> &Ty {
        self.element().map_or(self, Ty::leaf)
    }

    /// Visits this type and every type argument in it.
    pub fn walk(&self, visit: &mut impl FnMut(&Ty)) {
        visit(self);
        self.args().iter().for_each(|arg| arg.walk(visit));
    }

    pub fn is_generic(&self) -> bool {
        self.mentions(&|ty| matches!(ty, Ty::Param(_)))
    }

    /// This type with each part replaced for which `replace` has an answer, outermost first.
    pub fn rewrite(&self, replace: &mut impl FnMut(&Ty) -> Option<Ty>) -> Ty {
        replace(self).unwrap_or_else(|| match self {
            Ty::App(head, args) if !args.is_empty() => {
                Ty::App(*head, args.iter().map(|arg| arg.rewrite(replace)).collect())
            }
            _ => self.clone(),
        })
    }

    /// This type with `args` in place of its parameters.
    pub fn substitute(&self, args: &[Ty]) -> Ty {
        self.rewrite(&mut |ty| match ty {
            Ty::Param(index) => Some(args[*index as usize].clone()),
            _ => None,
        })
    }

    /// Whether `actual` is an instance of this type. If so, `found` has what each parameter stands for.
    pub fn matches(&self, actual: &Ty, found: &mut [Option<Ty>]) -> bool {
        match (self, actual) {
            (Ty::Param(index), _) => {
                found[*index as usize].get_or_insert_with(|| actual.clone()) == actual
            }
            (Ty::App(head, args), Ty::App(actual_head, actuals)) => {
                head == actual_head
                    && args.iter().zip(actuals.iter()).all(|(arg, ty)| arg.matches(ty, found))
            }
            _ => self == actual,
        }
    }
}

/// A trait with its type arguments, as in `Iterable<char>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    pub id: TraitId,
    pub args: Vec<Ty>,
}

/// With no arguments.
impl From<StdTrait> for Bound {
    fn from(standard: StdTrait) -> Self {
        Bound { id: standard.into(), args: Vec::new() }
    }
}

impl Bound {
    pub fn substitute(&self, args: &[Ty]) -> Bound {
        Bound { id: self.id, args: self.args.iter().map(|ty| ty.substitute(args)).collect() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeParam {
    /// As written: `T`, or the name of the trait or generic type that stood for it. Not unique.
    pub name: Rc<str>,
    /// The stated bounds, and those that the body implies: `Stringifiable` where it prints a value,
    /// `Equatable` where it compares two, and the hidden traits `Key` and `BuiltinNumber`.
    pub bounds: Vec<Bound>,
}
