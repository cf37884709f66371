//! What a pass over a body has found: its diagnostics, and what it asks of the program around it.

use crate::check::body::visits::Visit;
use crate::check::generics::Need;
use crate::check::rollback::Rollback;
use crate::diagnostic::Diagnostic;
use crate::ir::{FnId, Ty};
use crate::source::Span;

#[derive(Default)]
pub struct Findings {
    diagnostics: Vec<Diagnostic>,
    /// The functions whose diagnostics count if these do.
    reaches: Vec<FnId>,
    needs: Vec<Need>,
    /// Literals in called functions, each with the type that it must fit and the call.
    passed_literals: Vec<(i128, Ty, Span)>,
    /// Empty unless an index is wanted.
    visits: Vec<Visit>,
    /// The first use of a type parameter that its bounds don't allow.
    beyond: Option<Diagnostic>,
    flags: u8,
}

#[derive(Clone, Copy)]
pub enum Flag {
    /// The IR is incomplete.
    Broken,
    /// The body is generic, and can only be checked for one set of types at a time.
    NeedsTypes,
    /// It asked about the type of a parameter, so some branches may not be meant for every type.
    Reflects,
    Underflowed,
    /// It has a `return`.
    Returned,
    /// There is no point in going on.
    Aborted,
}

impl Findings {
    pub fn has(&self, flag: Flag) -> bool {
        self.flags & (1 << flag as u8) != 0
    }

    pub fn raise_if(&mut self, flag: Flag, holds: bool) {
        self.flags |= u8::from(holds) << flag as u8;
    }

    pub fn raise(&mut self, flag: Flag) {
        self.raise_if(flag, true);
    }

    /// Says whether it was raised.
    pub fn lower(&mut self, flag: Flag) -> bool {
        let was_raised = self.has(flag);
        self.flags &= !(1 << flag as u8);
        was_raised
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    /// Notes an error that only counts under `--strict`.
    pub fn go_beyond_bounds(&mut self, error: Diagnostic) {
        self.beyond.get_or_insert(error);
    }

    pub fn reach(&mut self, function: FnId) {
        self.reaches.push(function);
    }

    pub fn need(&mut self, needs: impl IntoIterator<Item = Need>) {
        self.needs.extend(needs);
    }

    pub fn pass_literal(&mut self, value: i128, ty: Ty, call: Span) {
        self.passed_literals.push((value, ty, call));
    }

    pub fn passed_literals(&self) -> &[(i128, Ty, Span)] {
        &self.passed_literals
    }

    pub fn visit(&mut self, visit: Visit) {
        self.visits.push(visit);
    }

    pub fn visits(&self) -> &[Visit] {
        &self.visits
    }

    pub fn into_parts(self) -> (Vec<Diagnostic>, Vec<FnId>, Vec<Need>, Option<Diagnostic>) {
        (self.diagnostics, self.reaches, self.needs, self.beyond)
    }
}

impl Rollback for Findings {
    type Snapshot = ([usize; 5], bool, u8);

    fn snapshot(&self) -> Self::Snapshot {
        let Findings { diagnostics, reaches, needs, passed_literals, visits, beyond, flags } = self;
        let lengths =
            [diagnostics.len(), reaches.len(), needs.len(), passed_literals.len(), visits.len()];
        (lengths, beyond.is_some(), *flags)
    }

    fn roll_back(&mut self, (lengths, was_beyond, raised): &Self::Snapshot) {
        let Findings { diagnostics, reaches, needs, passed_literals, visits, beyond, flags } = self;
        diagnostics.roll_back(&lengths[0]);
        reaches.roll_back(&lengths[1]);
        needs.roll_back(&lengths[2]);
        passed_literals.roll_back(&lengths[3]);
        visits.roll_back(&lengths[4]);
        beyond.take_if(|_| !was_beyond);
        // What has been inferred stays, and may be an error type that only this flag excuses.
        *flags = raised | *flags & (1 << Flag::NeedsTypes as u8);
    }
}
