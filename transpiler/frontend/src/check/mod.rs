//! Definitions to typed IR.
//!
//! [`declare`] collects what a program defines, [`body`] runs one body on a stack of typed values,
//! and [`generics`] decides which functions and `impl`s Rust can have as they are written.
//!
//! Some answers are needed before they are known: whether a recursive function keeps to its bounds,
//! or which blocks meet in one place. The checker then assumes the best. When that proves wrong it
//! notes the truth in [`Facts`] and checks everything again. Facts only grow, so the rounds end, and
//! only the last round's diagnostics count.
//!
//! It knows neither the passes nor a back end, and gets a constant's value from an [`Evaluator`].

mod body;
mod closures;
mod constants;
mod declare;
mod entries;
mod focus;
mod generics;
mod index;
mod mentions;
mod probes;
mod query;
mod report;
mod rollback;
mod session;
mod sharing;
mod sizes;
mod spelling;
mod text_cache;
mod texts;
mod wording;

pub use constants::{ConstFault, Evaluator};
pub use declare::looks_like_parameter;
pub use index::{DRAFT_WORD, Definition, Finding, Index, IndexEntry, StackPicture, ValueForm};
pub use probes::{Probe, Probed, Shown};
pub use query::{Fit, Named};
pub use spelling::{foreign_word_hint, similar};

use crate::collections::{HashMap, HashSet};
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, ModuleId, Options, Program, Ty, TypeParam};
use crate::limits;
use crate::source::{Loader, Span};
use crate::syntax::Node;
use declare::{DeclBody, DeclId, Declarer, Definitions, Resolver};
use generics::{Instance, Need, Owner, Provenance, Solver};
use rollback::{Rollback, retry};
use std::rc::Rc;

/// A checked program, and all that is needed to check more code against it.
#[derive(Default)]
pub struct Checker {
    /// Only its `sources` mean anything if there are errors.
    pub program: Program,
    /// In the order of the source, without the warnings that `#allow` silences.
    pub diagnostics: Vec<Diagnostic>,
    texts: texts::Texts,
    defs: Definitions,
    facts: Facts,
    round: Round,
    closures: closures::Closures,
    /// By the place of the constant's name.
    constants: HashMap<Span, constants::State>,
    /// One for each of the program's functions.
    records: Vec<Record>,
    sites: Vec<Rc<session::Site>>,
    session: session::Session,
    /// Whether the caller wants an index.
    is_indexing: bool,
    /// `Some` if the caller wants probes.
    probes: Option<Vec<Rc<Probe>>>,
    is_cancelled: Option<Cancellation>,
    /// The part of the main file whose index is wanted, if not all of it is.
    focus: Option<Span>,
    /// A text whose code runs in place of the main file's.
    example: Option<Rc<texts::Text>>,
    evaluator: Option<Evaluator>,
}

/// Says whether a check's result is no longer wanted. The check then ends soon, with errors.
pub type Cancellation = Rc<dyn Fn() -> bool>;

/// What earlier rounds found out.
#[derive(Clone, Default)]
struct Facts {
    /// The bodies and `impl`s that can't be generic Rust.
    specialised: HashSet<Owner>,
    /// What a generic body asks of its type parameters beyond their stated bounds.
    needs: HashMap<Owner, Vec<Need>>,
    /// The outputs that the body of a recursive function decides.
    outputs: HashMap<(DeclId, Vec<Ty>), Vec<Ty>>,
}

#[derive(Default)]
struct Round {
    /// Each declaration as it is written, generic or not.
    written: HashMap<DeclId, FnId>,
    specialised: HashMap<(DeclId, Vec<Ty>, Vec<Provenance>), FnId>,
    specialised_counts: HashMap<DeclId, usize>,
    /// The functions whose outputs are known, so that their bodies can wait.
    waiting: Vec<FnId>,
    /// How many bodies are being checked, each on behalf of the one before.
    nesting: usize,
    /// The functions that a constant can run: they and all that they call are sound.
    runnable: HashSet<FnId>,
    /// Where an assumption proved wrong, if one did.
    outdated: Option<Span>,
}

/// What the checker knows about a function besides its IR.
#[derive(Default)]
struct Record {
    diagnostics: Vec<Diagnostic>,
    /// The functions whose diagnostics count if this one's do.
    reaches: Vec<FnId>,
    instance: Option<Instance>,
    index: (Vec<IndexEntry>, Vec<(Span, Finding)>),
    /// Whether it has values of type `Any`.
    is_dynamic: bool,
}

impl Checker {
    pub fn new(options: Options, evaluator: Evaluator) -> Self {
        let program = Program { options, ..Program::default() };
        Checker { program, evaluator: Some(evaluator), ..Checker::default() }
    }

    pub fn cancelled_by(self, is_cancelled: Option<Cancellation>) -> Self {
        Checker { is_cancelled, ..self }
    }

    /// Checks a main file and the modules that it uses. It recurses deeply: call it on a big stack.
    pub fn check(mut self, name: &str, text: &str, loader: &mut dyn Loader) -> Self {
        let main = self.texts.read_file(&mut self.program, name, text, true);
        self.check_program(&main, loader);
        self
    }

    /// Checks `example` as the top-level code of a file, in place of its own. Both go by one name.
    pub fn check_example(
        mut self,
        name: &str,
        [text, example]: [&str; 2],
        loader: &mut dyn Loader,
    ) -> Self {
        let main = self.texts.read_file(&mut self.program, name, text, true);
        let example = self.texts.read_file(&mut self.program, name, example, true);
        self.texts.defining.push(example.clone());
        self.example = Some(example);
        self.check_program(&main, loader);
        self
    }

    /// Like `check`, and also gives the index.
    pub fn check_with_index(
        mut self,
        name: &str,
        text: &str,
        loader: &mut dyn Loader,
    ) -> (Self, Index) {
        self.is_indexing = true;
        let main = self.texts.read_file(&mut self.program, name, text, true);
        let roots = self.check_program(&main, loader);
        let index = self.index(main, &roots);
        (self, index)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The text of each `extern` and its place, for a caller that can parse Rust.
    #[doc(hidden)]
    pub fn extern_texts(&self) -> impl Iterator<Item = (&str, Span)> {
        self.defs.decls.iter().filter_map(|decl| match &decl.body {
            DeclBody::Extern(text, span) => Some((&**text, self.texts.origin(*span))),
            _ => None,
        })
    }

    /// Gives the functions from which everything that counts is reached.
    fn check_program(&mut self, main: &Rc<texts::Text>, loader: &mut dyn Loader) -> Vec<FnId> {
        let entry = self.example.clone().unwrap_or_else(|| main.clone());
        let mut declared_texts = None;
        let roots = self.in_rounds(|checker| {
            // A constant string given to `eval` can define things, which only checking reveals.
            if declared_texts != Some(checker.texts.defining.len()) {
                declared_texts = Some(checker.texts.defining.len());
                checker.forget_definitions();
                checker.declarer().declare_program(main, loader);
                let examples = checker.example.iter();
                checker.defs.diagnostics.extend(examples.flat_map(|it| it.diagnostics.clone()));
            }
            // The checks of values rely on this, as they look into every part of a type.
            if let Some(error) = sizes::oversized_type(&checker.program) {
                checker.defs.diagnostics.push(error);
                return Vec::new();
            }
            let roots = checker.check_everything(&entry);
            checker.follow_overrides(&roots);
            roots
        });
        self.report(&roots);
        roots
    }

    fn resolver(&self) -> Resolver<'_> {
        Resolver { program: &self.program, defs: &self.defs }
    }

    fn solver<'a>(&'a self, params: &'a [TypeParam]) -> Solver<'a> {
        Solver { program: &self.program, defs: &self.defs, params }
    }

    fn declarer(&mut self) -> Declarer<'_> {
        let Checker { program, defs, texts, session, .. } = self;
        Declarer { program, defs, texts, is_late: session.started }
    }

    fn snippet(&mut self, code: &str) -> Rc<[Node]> {
        self.texts.snippet(&mut self.program, code)
    }

    /// Keeps only the texts and what the caller asked for.
    fn forget_definitions(&mut self) {
        let Checker {
            program: Program { sources, options, .. },
            texts,
            is_indexing,
            probes,
            is_cancelled,
            focus,
            example,
            evaluator,
            ..
        } = std::mem::take(self);
        let program = Program { sources, options, ..Program::default() };
        *self = Checker {
            program,
            texts,
            is_indexing,
            probes,
            is_cancelled,
            focus,
            example,
            evaluator,
            ..Checker::default()
        };
    }

    /// Checks until no assumption proves wrong.
    fn in_rounds<T>(&mut self, mut check: impl FnMut(&mut Self) -> T) -> T {
        retry(self, |checker, earlier| {
            let result = check(checker);
            (checker.round.outdated.is_none() || earlier + 1 == limits::ROUNDS).then_some(result)
        })
    }

    fn start_round(&mut self) {
        self.roll_back(&self.snapshot());
    }

    /// A snapshot that can also take back definitions, with all that was learnt of them.
    fn snapshot_with_definitions(&self) -> Snapshot {
        Snapshot(Some((self.defs.clone(), self.facts.clone(), self.session.latest)))
    }

    /// Makes sure that there is another round.
    fn outdate(&mut self, cause: Span) {
        self.round.outdated.get_or_insert(cause);
    }
}

#[doc(hidden)]
pub struct Snapshot(Option<(Definitions, Facts, Option<ModuleId>)>);

impl Rollback for Checker {
    type Snapshot = Snapshot;

    fn snapshot(&self) -> Snapshot {
        Snapshot(None)
    }

    fn roll_back(&mut self, Snapshot(definitions): &Snapshot) {
        let Checker {
            // These only grow. What an abandoned round has added to them is never reached.
            program: _,
            texts: _,
            records: _,
            sites: _,
            probes: _,
            // These are set at the start or at the end.
            is_indexing: _,
            is_cancelled: _,
            focus: _,
            example: _,
            evaluator: _,
            diagnostics: _,
            // These keep a part of what they have learnt: see below.
            closures: _,
            constants: _,
            defs,
            facts,
            session,
            round,
        } = self;
        if let Some(before) = definitions {
            (*defs, *facts, session.latest) = before.clone();
        }
        *round = Round::default();
        self.regroup_closures();
        self.forget_unsure_constants();
    }
}
