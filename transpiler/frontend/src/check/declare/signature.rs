//! What a function takes and leaves, with its type parameters.

use crate::ir::{Ty, TypeParam};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Signature {
    pub params: Vec<TypeParam>,
    pub kinds: Vec<ParamKind>,
    pub inputs: Vec<Ty>,
    pub outputs: Vec<Ty>,
    /// Where each input is written, if it is.
    pub places: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParamKind {
    Named,
    /// Stands for a trait's name, a block, or an argument of a bare generic type. `first` is the
    /// earliest parameter that is written the same way.
    Unnamed {
        first: usize,
    },
    /// Such a name among the outputs: whatever the body gives. `like` is the first input that is
    /// written the same way.
    Decided {
        like: Option<usize>,
    },
}

impl Signature {
    pub fn is_decided(&self, index: usize) -> bool {
        matches!(self.kinds[index], ParamKind::Decided { .. })
    }

    /// Whether an input or a bound mentions the parameter.
    pub fn is_in_inputs(&self, index: usize) -> bool {
        let in_bounds =
            self.params.iter().flat_map(|param| &param.bounds).flat_map(|bound| &bound.args);
        self.inputs
            .iter()
            .chain(in_bounds)
            .any(|ty| ty.mentions(&|part| *part == Ty::Param(index as u32)))
    }

    /// The name of the parameter that is this input's type, if another input mentions it too.
    pub fn shared_parameter(&self, input: usize) -> Option<&str> {
        let ty @ Ty::Param(index) = self.inputs.get(input)? else { return None };
        let uses = self.inputs.iter().filter(|other| other.mentions(&|part| part == ty)).count();
        (uses > 1).then(|| &*self.params[*index as usize].name)
    }

    /// Whether the caller chooses any type.
    pub fn is_generic(&self) -> bool {
        (0..self.kinds.len()).any(|index| !self.is_decided(index))
    }

    /// Whether the body chooses any type.
    pub fn decides(&self) -> bool {
        (0..self.kinds.len()).any(|index| self.is_decided(index))
    }

    /// As many inputs and outputs, of which nothing more is known.
    pub fn broken(&self) -> Signature {
        let errors = |types: &[Ty]| vec![Ty::Error; types.len()];
        Signature {
            inputs: errors(&self.inputs),
            outputs: errors(&self.outputs),
            ..Self::default()
        }
    }
}
