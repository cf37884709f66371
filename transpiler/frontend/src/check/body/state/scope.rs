//! What names mean at one place in a body, and how the checker got there.

use crate::check::constants::Value;
use crate::check::declare::DeclId;
use crate::ir::{ModuleId, Ty, Var};
use crate::source::Span;
use crate::syntax::{Block, Name};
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
    pub loop_depth: Option<usize>,
}

struct Binding {
    name: Rc<str>,
    place: Span,
    meaning: Meaning,
    outer: Option<Rc<Binding>>,
}

#[derive(Clone)]
pub enum Meaning {
    Value(Var),
    Const(Value),
    /// A name of a value in a body other than the one that is being checked.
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
    pub fn is_standard(&self) -> bool {
        self.module == ModuleId::STANDARD
    }

    pub fn bind(&mut self, name: Rc<str>, place: Span, meaning: Meaning) {
        self.bindings =
            Some(Rc::new(Binding { name, place, meaning, outer: self.bindings.take() }));
    }

    /// The nearest first.
    fn bindings(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.bindings.as_deref(), |binding| binding.outer.as_deref())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings().map(|it| &*it.name)
    }

    /// What the name means, and where it is bound.
    pub fn find(&self, name: &str) -> Option<(&Meaning, Span)> {
        self.bindings().find(|it| *it.name == *name).map(|it| (&it.meaning, it.place))
    }

    /// What of it can be used in another body. `values` is what becomes of the names of values.
    pub fn detached(&self, values: Option<&Meaning>) -> Env {
        let mut env = Env { home: self.home, ..Env::new(self.module) };
        for Binding { name, place, meaning, .. } in
            self.bindings().collect::<Vec<_>>().into_iter().rev()
        {
            if let Some(meaning) =
                if matches!(meaning, Meaning::Const(_)) { Some(meaning) } else { values }
            {
                env.bind(name.clone(), *place, meaning.clone());
            }
        }
        env
    }
}

/// Where in the source the checking of a body is, and by way of which blocks it got there.
pub struct Scope {
    env: Env,
    /// Whether the word stands in the main file's code, outside all brackets.
    is_top_level: bool,
    /// The words that are running blocks written elsewhere.
    run_sites: Vec<Span>,
    /// How many runs of code are open.
    nesting: usize,
    /// Whether there can be callers with values on the stack.
    has_callers: bool,
    is_constant: bool,
    /// What `return` must give, in a function.
    outputs: Option<Rc<Outputs>>,
    /// Whether the word is in a block that `return` and `?` can't leave.
    bars_returns: bool,
}

pub struct Outputs {
    /// A stand-in for each, with its type. It gathers the provenance of what is returned.
    pub values: Vec<Var>,
    /// The function's name, and its outputs as they are written.
    pub name: Name,
    pub shown: String,
}

/// What kind of code a body is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Start {
    TopLevel,
    /// A test or a REPL entry.
    Alone,
    Called,
    Constant,
}

/// What a scope was before a block or brackets.
pub struct Outer(Env, usize, [bool; 3]);

impl Scope {
    pub fn new(env: Env, start: Start) -> Scope {
        let [is_top_level, has_callers, is_constant] =
            [Start::TopLevel, Start::Called, Start::Constant].map(|it| it == start);
        let (run_sites, nesting, outputs) = Default::default();
        Scope {
            env,
            is_top_level,
            run_sites,
            nesting,
            has_callers,
            is_constant,
            outputs,
            bars_returns: has_callers,
        }
    }

    pub fn of_function(env: Env, outputs: Rc<Outputs>) -> Scope {
        Scope { outputs: Some(outputs), bars_returns: false, ..Scope::new(env, Start::Called) }
    }

    pub fn outputs(&self) -> Option<Rc<Outputs>> {
        self.outputs.clone()
    }

    pub fn bars_returns(&self) -> bool {
        self.bars_returns
    }

    /// It holds until the innermost `leave`.
    pub fn bar_returns_if(&mut self, is_barred: bool) {
        self.bars_returns |= is_barred;
    }

    /// A constant is tried with ever more code, so its check stops at an underflow.
    pub fn is_constant(&self) -> bool {
        self.is_constant
    }

    pub fn env(&self) -> &Env {
        &self.env
    }

    pub fn bind(&mut self, name: Rc<str>, place: Span, meaning: Meaning) {
        self.env.bind(name, place, meaning);
    }

    pub fn is_top_level(&self) -> bool {
        self.is_top_level
    }

    pub fn has_callers(&self) -> bool {
        self.has_callers
    }

    pub fn run_site(&self) -> Option<Span> {
        self.run_sites.last().copied()
    }

    pub fn nesting(&self) -> usize {
        self.nesting
    }

    /// Starts a run of code. What it binds ends with it.
    pub fn enter_code(&mut self) -> Env {
        self.nesting += 1;
        self.env.clone()
    }

    /// Gives the names as they were at its end.
    pub fn leave_code(&mut self, env: Env) -> Env {
        self.nesting -= 1;
        std::mem::replace(&mut self.env, env)
    }

    /// Goes on with other names. That is all that changes for the compiler's own code.
    pub fn enter(&mut self, env: Env) -> Outer {
        let env = std::mem::replace(&mut self.env, env);
        Outer(env, self.run_sites.len(), [self.is_top_level, self.has_callers, self.bars_returns])
    }

    /// `site` is the word that runs the block, if that is written elsewhere.
    pub fn enter_block(&mut self, env: Env, site: Option<Span>) -> Outer {
        let outer = self.enter(env);
        self.is_top_level = false;
        self.run_sites.extend(site);
        outer
    }

    /// For code that gets a stack of its own, as a function does.
    pub fn enter_call(&mut self) -> Outer {
        let outer = self.enter(self.env.clone());
        self.has_callers = true;
        outer
    }

    pub fn leave(&mut self, Outer(env, sites, flags): Outer) {
        self.run_sites.truncate(sites);
        self.env = env;
        [self.is_top_level, self.has_callers, self.bars_returns] = flags;
    }
}
