//! What names mean at one place in a body.

use crate::check::constants::Value;
use crate::check::declare::DeclId;
use crate::ir::{ModuleId, Ty, Var};
use crate::source::Span;
use crate::syntax::Block;
use std::rc::Rc;

#[derive(Clone)]
pub struct Env {
    pub module: ModuleId,
    /// The function around it, whose bounds pick among methods of one name.
    pub home: Option<DeclId>,
    /// The type parameters of the function around it, or the types that they stand for.
    pub type_names: Rc<[(Rc<str>, Ty)]>,
    bindings: Option<Rc<Binding>>,
    /// How many frames are open in the body of the loop that `break` belongs to here.
    pub(super) loop_depth: Option<usize>,
}

struct Binding {
    name: Rc<str>,
    meaning: Meaning,
    outer: Option<Rc<Binding>>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Value(Var),
    Const(Value),
    /// A `match` name of a body other than the one that is being checked.
    OutOfReach,
}

/// A block, and the names that it sees.
#[derive(Clone)]
pub struct Closure {
    pub block: Rc<Block>,
    pub is_lambda: bool,
    pub env: Env,
    /// Where it came onto the stack. Each use of a named lambda is a block of its own, so that one
    /// can meet other blocks while the next serves another type.
    pub origin: Span,
}

impl Env {
    pub fn new(module: ModuleId) -> Self {
        Env { module, home: None, type_names: Rc::new([]), bindings: None, loop_depth: None }
    }

    pub fn moved_to(&self, module: ModuleId) -> Self {
        Env { module, ..self.clone() }
    }

    /// Whether this is code of the compiler's own, where words have their built-in meaning.
    pub(super) fn is_standard(&self) -> bool {
        self.module == ModuleId::STANDARD
    }

    pub(super) fn bind(&mut self, name: Rc<str>, meaning: Meaning) {
        self.bindings = Some(Rc::new(Binding { name, meaning, outer: self.bindings.take() }));
    }

    /// The nearest first.
    pub(super) fn bindings(&self) -> impl Iterator<Item = (&Rc<str>, &Meaning)> {
        std::iter::successors(self.bindings.as_deref(), |binding| binding.outer.as_deref())
            .map(|binding| (&binding.name, &binding.meaning))
    }

    pub(super) fn find(&self, name: &str) -> Option<&Meaning> {
        self.bindings().find(|(known, _)| ***known == *name).map(|(_, meaning)| meaning)
    }

    /// What of it can be used in another body. `values` is what becomes of the `match` names.
    pub(super) fn detached(&self, values: Option<&Meaning>) -> Env {
        let mut env = Env { home: self.home, ..Env::new(self.module) };
        for (name, meaning) in self.bindings().collect::<Vec<_>>().into_iter().rev() {
            if let Some(meaning) =
                if matches!(meaning, Meaning::Const(_)) { Some(meaning) } else { values }
            {
                env.bind(name.clone(), meaning.clone());
            }
        }
        env
    }
}
