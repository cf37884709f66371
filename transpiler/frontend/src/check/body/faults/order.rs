//! Whether a word's operands would fit in another order.

use crate::check::body::{Kind, Known, View};
use crate::check::declare::Signature;
use crate::ir::{Ty, Var};
use crate::words::StdTrait;

pub const SWAP_HINT: &str =
    "the top two values would fit the other way round: a `swap` is missing, or is one too many";

/// The other orders of the top three values, as the places that they come from.
const ORDERS: [[usize; 3]; 4] = [[1, 2, 0], [2, 0, 1], [1, 0, 2], [2, 1, 0]];

impl View<'_> {
    pub fn order_hint(self, signature: &Signature, args: &[Var]) -> Option<String> {
        if args.len() != signature.inputs.len() || self.would_fit(signature, args) {
            return None;
        }
        let mut swapped = args.to_vec();
        swapped.swap(args.len().checked_sub(2)?, args.len() - 1);
        if self.would_fit(signature, &swapped) {
            return Some(SWAP_HINT.into());
        }
        let (below, top) = args.split_at(args.len().checked_sub(3)?);
        let mut orders = ORDERS.iter().map(|order| [below, &order.map(|from| top[from])].concat());
        let fitting = orders.find(|args| self.would_fit(signature, args))?;
        Some(format!("the values would fit in the order `{}`", self.values_text(&fitting)))
    }

    /// A rough test that changes nothing.
    fn would_fit(self, signature: &Signature, args: &[Var]) -> bool {
        let mut found = vec![None; signature.params.len()];
        let fits = |(input, &var): (&Ty, &Var)| match (self.ir.known(var), input) {
            (Known::Block(_), Ty::Param(index)) => signature.params[*index as usize]
                .bounds
                .iter()
                .all(|it| it.id == StdTrait::Callable.into()),
            (Known::Block(_), _) => false,
            _ => self.could_be(&self.ty(var), input, &mut found),
        };
        signature.inputs.iter().zip(args).all(fits)
            && signature.params.iter().zip(&found).all(|(param, ty)| {
                let has =
                    |ty: &Ty, id| self.solver.implements(&self.infer.defaulted(ty), id).is_some();
                ty.as_ref().is_none_or(|ty| param.bounds.iter().all(|bound| has(ty, bound.id)))
            })
    }

    fn could_be(self, ty: &Ty, wanted: &Ty, found: &mut [Option<Ty>]) -> bool {
        let is_like = |other: &Ty| {
            self.could_unify(ty, other)
                || self.infer.kind(ty) == Some(Kind::Int) && self.infer.is_float(other)
        };
        match (ty, wanted) {
            (_, Ty::Param(index)) => {
                is_like(found[*index as usize].get_or_insert_with(|| ty.clone()))
            }
            (Ty::App(head, parts), Ty::App(wanted_head, wanted)) => {
                head == wanted_head
                    && parts.iter().zip(wanted.iter()).all(|(a, b)| self.could_be(a, b, found))
            }
            _ => is_like(wanted),
        }
    }
}
