//! Checks a body until nothing more is learnt about it, and hands over its IR.

use super::control::LoopPlan;
use super::infer::{Key, Kind};
use super::{Body, Closure, Env, Findings, Flags, Goal, Halt, Here, Known, Step};
use crate::check::generics::Need;
use crate::check::{Checker, LineStack};
use crate::diagnostic::Diagnostic;
use crate::ir::{self, Block, Exit, FloatTy, FnId, Intrinsic, Op, Ty, Var};
use crate::limits;
use crate::source::Span;
use crate::words::Word;
use std::collections::HashMap;
use std::rc::Rc;

/// More passes than any body needs whose types are finite.
const PASSES: usize = 64;

/// What earlier passes have learnt. The types are outlines.
#[derive(Default)]
pub(super) struct Hints {
    /// What the type that is unknown at a place turns out to be.
    types: HashMap<Key, Ty>,
    /// What an integer literal has to become at a place.
    pub conversions: HashMap<Key, Ty>,
    pub loops: HashMap<Key, LoopPlan>,
}

/// A type that a word needed before it was known.
pub(super) struct Doubt {
    ty: Ty,
    origin: Option<Key>,
    span: Span,
    resort: Resort,
}

enum Resort {
    /// The word went on with this type.
    Assumed(Ty),
    /// The word gave up. If nothing determines the type, this is a likely one.
    Waited(Option<Ty>),
}

#[derive(Default)]
pub(in crate::check) struct Outcome {
    /// Whether the function has its IR.
    pub is_sound: bool,
    pub has_errors: bool,
    pub needs_types: bool,
    pub beyond: Option<Diagnostic>,
    pub needs: Vec<Need>,
    /// What each parameter of the signature stands for, now that the body has decided its own.
    pub decided: Vec<Ty>,
    pub underflowed: bool,
    /// The value of a constant that is a block.
    pub block: Option<Rc<Closure>>,
    pub words: usize,
}

/// What a goal's code ends with.
#[derive(Default)]
pub(super) struct Ending {
    pub values: Vec<Var>,
    pub types: Vec<Ty>,
    pub decided: Vec<Ty>,
    pub block: Option<Rc<Closure>>,
}

/// How far a pass had got.
pub(super) struct Checkpoint {
    vars: usize,
    stmts: usize,
    lengths: [usize; 6],
    flags: Flags,
}

impl Checker {
    pub(in crate::check) fn check_body(&mut self, function: FnId, goal: &Goal) -> Outcome {
        let span = self.program[function].span;
        if self.round.nesting >= limits::DEPENDENCY_DEPTH {
            let message = format!(
                "more than {} definitions wait for each other here",
                limits::DEPENDENCY_DEPTH
            );
            let error =
                Diagnostic::error(span, message).with_hint("define each one before its users");
            self.record(function).diagnostics = vec![error];
            return Outcome { has_errors: true, ..Outcome::default() };
        }
        self.round.nesting += 1;
        let mut hints = Hints::default();
        let mut passes = 1..PASSES;
        let outcome = loop {
            let mut body = Body::new(self, &mut hints, function);
            let ending = body.run_goal(goal);
            if body.aborted || !body.learn() || passes.next().is_none() {
                break body.finish(ending);
            }
        };
        self.round.nesting -= 1;
        outcome
    }
}

impl<'a> Body<'a> {
    fn new(checker: &'a mut Checker, hints: &'a mut Hints, function: FnId) -> Self {
        let own = &checker.program[function];
        Body {
            params: own.type_params.as_slice().into(),
            env: Env::new(own.module),
            here: Here { span: own.span, ..Here::default() },
            checker,
            hints,
            function,
            infer: Default::default(),
            vars: Vec::new(),
            known: Vec::new(),
            inputs: Vec::new(),
            stack: Default::default(),
            shelf: Vec::new(),
            read_whole_stack: false,
            touched: 0,
            stmts: Vec::new(),
            exit: None,
            dead: false,
            frames: Vec::new(),
            running: Vec::new(),
            on_trial: None,
            run_sites: Vec::new(),
            nesting: 0,
            words: 0,
            top_level: false,
            has_callers: false,
            aborted: false,
            stops_at_underflow: false,
            has_unchecked_pattern: false,
            learnt: false,
            met_blocks: Vec::new(),
            external: None,
            found: Findings::default(),
        }
    }

    /// A new unknown type, or what an earlier pass found it to be.
    pub(super) fn fresh(&mut self, kind: Kind) -> Ty {
        self.here.fresh += 1;
        self.fresh_at(kind, self.here.key.with(self.here.fresh as usize))
    }

    pub(super) fn fresh_at(&mut self, kind: Kind, key: Key) -> Ty {
        match self.hints.types.get(&key).cloned() {
            Some(Ty::Infer(kind)) => self.infer.fresh(Kind::ALL[kind as usize], Some(key)),
            Some(outline) => self.fill_in(&outline, key),
            None => self.infer.fresh(kind, Some(key)),
        }
    }

    /// A type of this pass that has the outline.
    pub(super) fn fill_in(&mut self, outline: &Ty, key: Key) -> Ty {
        match outline {
            Ty::Infer(kind) => self.fresh_at(Kind::ALL[*kind as usize], key.with(0)),
            Ty::App(head, args) => Ty::App(
                *head,
                args.iter().zip(1..).map(|(arg, it)| self.fill_in(arg, key.with(it))).collect(),
            ),
            known => known.clone(),
        }
    }

    /// The type with a new unknown in place of each part that nothing had determined.
    pub(super) fn reopened(&mut self, ty: &Ty) -> Ty {
        ty.rewrite(&mut |part| (*part == Ty::Unknown).then(|| self.fresh(Kind::Anything)))
    }

    /// The type with each unknown part at its default. If that proves wrong, there is another pass.
    pub(super) fn assume(&mut self, ty: &Ty) -> Ty {
        self.infer.resolve(ty).rewrite(&mut |part| {
            let Ty::Infer(id) = part else { return None };
            let default = self.infer.default_of(*id);
            self.doubt(part, Resort::Assumed(default.clone()));
            Some(default)
        })
    }

    /// Gives up on a word until the next pass, in which this type will be known.
    pub(super) fn wait_for(&mut self, ty: &Ty, likely: Option<Ty>) -> Halt {
        self.doubt(&self.infer.shallow(ty), Resort::Waited(likely));
        Halt::Early
    }

    /// The value's type, whose outermost part must be known by now.
    pub(super) fn head_of(&mut self, var: Var, likely: Option<Ty>) -> Step<Ty> {
        match self.ty(var) {
            Ty::Unknown => Err(Halt::Unreachable),
            Ty::Error => Err(Halt::Opaque),
            ty if self.infer.is_open(&ty) => Err(self.wait_for(&ty, likely)),
            ty => Ok(ty),
        }
    }

    fn doubt(&mut self, ty: &Ty, resort: Resort) {
        if let (Ty::Infer(id), false) = (ty, self.dead) {
            let origin = self.infer.cell(*id).origin;
            self.found.doubts.push(Doubt { ty: ty.clone(), origin, span: self.here.span, resort });
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        let Findings { diagnostics, reaches, needs, doubts, passed_literals, stacks, flags } =
            &self.found;
        Checkpoint {
            vars: self.vars.len(),
            stmts: self.stmts.len(),
            lengths: [
                diagnostics.len(),
                reaches.len(),
                needs.len(),
                doubts.len(),
                passed_literals.len(),
                stacks.len(),
            ],
            flags: flags.clone(),
        }
    }

    /// Takes back all since the checkpoint but what it has shown about types, which still holds.
    pub(super) fn roll_back(&mut self, to: &Checkpoint) {
        self.vars.truncate(to.vars);
        self.known.truncate(to.vars);
        self.stmts.truncate(to.stmts);
        let [diagnostics, reaches, needs, doubts, passed_literals, stacks] = to.lengths;
        self.found.diagnostics.truncate(diagnostics);
        self.found.reaches.truncate(reaches);
        self.found.needs.truncate(needs);
        self.found.doubts.truncate(doubts);
        self.found.passed_literals.truncate(passed_literals);
        self.found.stacks.truncate(stacks);
        // What has been inferred stays, and may be an error type that only this flag excuses.
        let needs_types = self.found.flags.needs_types;
        self.found.flags = Flags { needs_types, ..to.flags.clone() };
    }

    /// Turns the doubts into hints. Says whether another pass would go differently.
    fn learn(&mut self) -> bool {
        // For each such type: its first doubt's origin, and the first guess.
        let mut undetermined: Vec<(Key, u32, Option<Ty>)> = Vec::new();
        let mut places = HashMap::new();
        for Doubt { ty, origin, resort, .. } in &self.found.doubts {
            let (Some(origin), Ty::Infer(id)) = (origin, ty) else { continue };
            match resort {
                Resort::Assumed(assumed) if self.infer.defaulted(ty) == *assumed => {}
                Resort::Waited(likely) if self.infer.is_open(ty) => {
                    let place = *places.entry(self.infer.shallow(ty)).or_insert_with(|| {
                        undetermined.push((*origin, *id, None));
                        undetermined.len() - 1
                    });
                    let likely = likely.as_ref().filter(|ty| !self.infer.is_open(ty));
                    undetermined[place].2 =
                        undetermined[place].2.take().or(likely.map(|ty| self.infer.outline(ty)));
                }
                _ => {
                    let mut outline = self.infer.outline(ty);
                    if self.infer.is_open(ty) {
                        outline = self.infer.defaulted(ty);
                    }
                    self.learnt |=
                        self.hints.types.insert(*origin, outline.clone()) != Some(outline);
                }
            }
        }
        if self.learnt {
            return true;
        }
        // The result of a word that waited may be determined once that word can be checked.
        let is_settled = |(_, id, _): &(Key, u32, _)| !self.infer.cell(*id).provisional;
        if undetermined.iter().any(is_settled) {
            undetermined.retain(is_settled);
        } else {
            undetermined.truncate(1);
        }
        for (origin, id, likely) in undetermined {
            let outline = match (likely, &self.infer.cell(id).fallback) {
                (Some(Ty::Infer(_)), Some((firm, true))) => firm.clone(),
                (Some(likely), _) => likely,
                (None, _) => self.infer.default_of(id),
            };
            self.learnt |= self.hints.types.insert(origin, outline.clone()) != Some(outline);
        }
        self.learnt
    }

    fn finish(mut self, ending: Ending) -> Outcome {
        let is_unmet = |doubt: &&Doubt| match &doubt.resort {
            Resort::Assumed(assumed) => self.infer.defaulted(&doubt.ty) != *assumed,
            Resort::Waited(_) => true,
        };
        let unmet = self.found.doubts.iter().find(is_unmet).map(|doubt| doubt.span);
        let unmet = unmet.or(self.learnt.then_some(self.here.span));
        if let Some(span) =
            unmet.filter(|_| self.found.diagnostics.is_empty() && !self.found.flags.needs_types)
        {
            let hint = "state it, as in `[:i64]`, `HashMap<String i64>` or `parse:f64`";
            self.report(
                Diagnostic::error(span, "cannot tell the type that this word works on")
                    .with_hint(hint),
            );
        }
        let exit = self.exit.take().unwrap_or(Exit::Yield(ending.values));
        let mut block = Block { stmts: std::mem::take(&mut self.stmts), exit };
        self.settle_literals(&block);
        self.join_met_blocks();
        let stacks = self.line_stacks();
        for info in &mut self.vars {
            info.ty = self.infer.defaulted(&info.ty);
            info.constant = info.constant.filter(|id| self.checker.program[*id].ty == info.ty);
        }
        let is_dynamic = self.settle_operations(&mut block);
        let Findings { diagnostics, reaches, needs, flags, .. } = std::mem::take(&mut self.found);
        let has_errors = diagnostics.iter().any(Diagnostic::is_error);
        let is_sound = !has_errors && !flags.broken && !flags.needs_types && unmet.is_none();

        let settled = |types: &[Ty]| types.iter().map(|ty| self.infer.defaulted(ty)).collect();
        let (outputs, decided) = (settled(&ending.types), settled(&ending.decided));
        let record = self.checker.record(self.function);
        (record.diagnostics, record.reaches, record.stacks) = (diagnostics, reaches, stacks);
        record.is_dynamic = is_dynamic;
        let function = &mut self.checker.program[self.function];
        (function.params, function.outputs, function.vars) = (self.inputs, outputs, self.vars);
        function.body = match self.external {
            _ if !is_sound => ir::Body::Pending,
            Some((path, span)) => ir::Body::Extern(path, span),
            None => ir::Body::Code(block),
        };
        Outcome {
            is_sound,
            has_errors,
            needs_types: flags.needs_types,
            beyond: flags.beyond,
            needs,
            decided,
            underflowed: flags.underflowed,
            block: ending.block,
            words: self.words,
        }
    }

    /// Puts the final types into the operations. Says whether any value is an `Any`.
    fn settle_operations(&mut self, block: &mut Block) -> bool {
        let mut is_dynamic = false;
        block.walk_blocks_mut(&mut |block| {
            for stmt in &mut block.stmts {
                let types = || {
                    stmt.args.iter().chain(&stmt.results).map(|var| &self.vars[var.0 as usize].ty)
                };
                is_dynamic |= types().any(Ty::has_any);
                self.found.flags.broken |= types().any(Ty::has_error);
                match &mut stmt.op {
                    Op::Call(_, types) | Op::Method(_, _, types) => {
                        types.iter_mut().for_each(|ty| *ty = self.infer.defaulted(ty));
                    }
                    // The float that an integer met may only now be known to be an `f32`.
                    Op::Word(word @ Word::ToF64)
                        if types().next_back() == Some(&Ty::Float(FloatTy::F32)) =>
                    {
                        *word = Word::ToF32;
                    }
                    Op::Intrinsic(Intrinsic::Pack | Intrinsic::Cast) => {
                        self.found.flags.needs_types |= types().any(Ty::is_generic);
                    }
                    _ => {}
                }
            }
        });
        is_dynamic
    }

    fn line_stacks(&self) -> Vec<LineStack> {
        let noted = self.found.stacks.iter();
        noted
            .map(|(line, slots)| LineStack { line: *line, types: self.slots_text(slots) })
            .collect()
    }

    /// Whether the value needs no statement to define it.
    pub(super) fn is_literal(&self, var: Var) -> bool {
        self.literal_of(var).is_some() || matches!(self.known(var), Known::Tuple(_))
    }
}
