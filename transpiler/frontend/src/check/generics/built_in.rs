//! The standard traits that types have without an `impl`.

use super::Solver;
use crate::collections::HashSet;
use crate::ir::{AdtId, AdtKind, Head, Ty};
use crate::words::StdTrait;

impl<'a> Solver<'a> {
    /// The trait's arguments, if the type has the trait by nature.
    pub fn built_in(self, ty: &Ty, standard: StdTrait) -> Option<Vec<Ty>> {
        use StdTrait::*;
        let is_enum = self.program.adt_kind(ty) == Some(AdtKind::Enum);
        let is_sequence = *ty == Ty::Str || ty.element().is_some();
        let holds = match standard {
            Stackable | Equatable | Stringifiable => true,
            Addable | Multiplyable | Exponentiable | Logarithmic | Math | BuiltinNumber => {
                ty.is_number()
            }
            Bitwise | Size => matches!(ty, Ty::Int(_)),
            Convertible => ty.is_number() || is_enum,
            Parseable => ty.is_number() || matches!(ty, Ty::Bool | Ty::Str),
            Logical => {
                ty.is_number()
                    || *ty == Ty::Bool
                    || matches!(ty.adt_id(), Some(AdtId::OPTION | AdtId::RESULT))
            }
            Orderable => match ty {
                Ty::App(Head::Array | Head::Adt(AdtId::PAIR), parts) => {
                    parts.iter().all(|part| self.implements(part, Orderable.into()).is_some())
                }
                _ => ty.is_number() || is_enum || matches!(ty, Ty::Char | Ty::Str),
            },
            Concatenable | Sliceable => is_sequence,
            Sized => is_sequence || ty.entry_types().is_some(),
            Iterable if matches!(ty, Ty::App(Head::Set, _)) => return Some(ty.args().to_vec()),
            Iterable | Selectable => {
                return is_sequence.then(|| vec![ty.element().cloned().unwrap_or(Ty::Char)]);
            }
            String => *ty == Ty::Str,
            Identifier => *ty == Ty::Ident,
            Callable | Implementable => self.program.is_callable(ty),
            Key => self.is_key(ty, &mut HashSet::default()),
            ArrayOf | Comparable | Number => false,
        };
        holds.then(Vec::new)
    }

    fn is_key(self, ty: &Ty, seen: &mut HashSet<Ty>) -> bool {
        match ty {
            Ty::Float(_)
            | Ty::Any
            | Ty::App(Head::Map | Head::Set | Head::Ptr | Head::Arena, _)
            | Ty::App(Head::Extern(_) | Head::Block(_), _) => false,
            Ty::App(..) if seen.insert(ty.clone()) => {
                !self.program.is_code(ty)
                    && self.parts(ty).iter().all(|part| self.is_key(part, seen))
            }
            _ => true,
        }
    }

    /// The types that printing or comparing a value of this type goes on to.
    pub fn parts(self, ty: &Ty) -> Vec<Ty> {
        match ty {
            Ty::App(Head::Array | Head::Map | Head::Set, args) => args.to_vec(),
            Ty::App(Head::Adt(id), args) if !self.program.is_code(ty) => {
                let variants = 0..self.program[*id].variants.len();
                let fields = variants.flat_map(|variant| self.program.field_types(ty, variant));
                args.iter().cloned().chain(fields).collect()
            }
            _ => Vec::new(),
        }
    }
}
