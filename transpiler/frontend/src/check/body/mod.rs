//! Runs one body on a stack of typed values, and writes its IR on the way.
//!
//! A word may need a type that only later words determine. The body is then checked again, with what
//! was learnt kept in [`Hints`]; only the last pass counts.

mod any;
mod bounds;
mod brackets;
mod calls;
mod coerce;
mod control;
mod env;
mod faults;
mod fitting;
mod goals;
mod infer;
mod literals;
mod local_constants;
mod lookup;
mod methods;
mod open;
mod passes;
mod run;
mod shelf;
mod stack;
mod tracing;
mod undetermined;
mod words;

pub(super) use env::{Closure, Env};

pub(super) use goals::Goal;
pub(super) use passes::Outcome;
pub(super) use words::by_parts;

use super::Checker;
use super::declare::Resolver;
use super::generics::{Need, Solver};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    AdtId, Exit, FnId, Intrinsic, Literal, ModuleId, Op, Stmt, Ty, TypeParam, Var, VarInfo,
};
use crate::limits;
use crate::source::Span;
use crate::syntax::Tuple;
use crate::words::Word;
use control::Frame;
use faults::Subject;
use infer::{Infer, Key};
use passes::{Doubt, Hints};
use stack::Stack;
use std::rc::Rc;
use tracing::Traces;

/// Why a word could not be checked to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    /// A fault, after which nothing is known about the stack.
    Reported,
    /// The types are not known, because of an earlier fault or because they are type parameters.
    Opaque,
    /// A type is not known yet. There will be another pass.
    Early,
    /// An operand has a type of which there are no values.
    Unreachable,
}

type Step<T = ()> = Result<T, Halt>;

/// What is known about a value at compile time, besides its literal.
#[derive(Clone, Default)]
enum Known {
    #[default]
    Nothing,
    /// An integer literal with no stated type, and whether a copy of it became another kind of number.
    BareInt {
        converted: bool,
    },
    /// A float literal's digits, which are rounded once its type is known.
    Digits(Rc<str>),
    /// An answer of `implements`, or a comparison of answers.
    Reflected,
    /// An answer of `type_of`.
    Type(Ty),
    /// An identifier literal, with the module in which it is written.
    Name(ModuleId),
    /// A block that has not had to become a run-time value.
    Block(Rc<Closure>),
    Tuple(Rc<Tuple>),
}

/// The word that is being checked.
#[derive(Clone, Default)]
struct Here {
    /// Where faults are shown. Code of the compiler's own leaves it at the user's word.
    span: Span,
    /// Tells this word from all others in the body, in every pass.
    key: Key,
    /// How many unknown types it has introduced.
    fresh: u32,
    subject: Subject,
    /// Whether it has its built-in meaning, whatever `impl`s the program has for it.
    ignores_impls: bool,
}

/// What a pass has found. A loop that is checked again takes back its share.
#[derive(Default)]
struct Findings {
    diagnostics: Vec<Diagnostic>,
    reaches: Vec<FnId>,
    needs: Vec<Need>,
    doubts: Vec<Doubt>,
    /// Literals in called functions, each with the type that it must fit and the call.
    passed_literals: Vec<(i128, Ty, Span)>,
    stacks: Vec<(usize, Vec<stack::Slot>)>,
    flags: Flags,
}

#[derive(Clone, Default)]
struct Flags {
    /// The IR is incomplete.
    broken: bool,
    /// The body is generic, and can only be checked for one set of types at a time.
    needs_types: bool,
    /// The first use of a type parameter that its bounds don't allow.
    beyond: Option<Diagnostic>,
    /// It asked about the type of a parameter, so some branches may not be meant for every type.
    reflects: bool,
    underflowed: bool,
}

struct Body<'a> {
    checker: &'a mut Checker,
    hints: &'a mut Hints,
    function: FnId,
    params: Rc<[TypeParam]>,
    infer: Infer,
    vars: Vec<VarInfo>,
    known: Vec<Known>,
    traces: Traces,
    inputs: Vec<Var>,
    stack: Stack,
    /// The slots below those of `stack`, while they are set aside.
    shelf: Vec<stack::Slot>,
    /// Whether a word has looked at every slot without changing any.
    read_whole_stack: bool,
    /// The lowest slot that has been read since this was last set.
    touched: usize,
    stmts: Vec<Stmt>,
    /// Set once the block that is being written has ended.
    exit: Option<Exit>,
    /// Whether the code is never reached. It is still checked, and leaves no IR.
    dead: bool,
    env: Env,
    here: Here,
    /// The loops around the word. `None` is a block that `break` can't leave.
    frames: Vec<Option<Frame>>,
    /// The types of the stored blocks that are being run.
    running: Vec<AdtId>,
    /// A type of blocks whose effect is being found out, and the variant that stands in for all of them.
    on_trial: Option<(AdtId, usize)>,
    /// The words that are running blocks written elsewhere.
    run_sites: Vec<Span>,
    nesting: usize,
    words: usize,
    /// Whether the word stands in the main file's code, outside all brackets.
    top_level: bool,
    /// Whether there can be callers with values on the stack.
    has_callers: bool,
    /// Set when there is no point in going on.
    aborted: bool,
    /// For a constant, which is tried with ever more code.
    stops_at_underflow: bool,
    /// Set by a pattern that could not be checked, so that nothing is said about what it covers.
    has_unchecked_pattern: bool,
    /// Whether the hints have changed in this pass.
    learnt: bool,
    /// The types of blocks that have met.
    met_blocks: Vec<(AdtId, AdtId)>,
    /// The path that stands in for the body of an `extern`.
    external: Option<(Rc<str>, Span)>,
    found: Findings,
}

impl Body<'_> {
    fn resolver(&self) -> Resolver<'_> {
        self.checker.resolver()
    }

    fn solver(&self) -> Solver<'_> {
        self.checker.solver(&self.params)
    }

    fn info(&self, var: Var) -> &VarInfo {
        &self.vars[var.0 as usize]
    }

    fn known(&self, var: Var) -> &Known {
        &self.known[var.0 as usize]
    }

    fn literal_of(&self, var: Var) -> Option<&Literal> {
        self.info(var).literal.as_ref()
    }

    /// The value's type, as far as it is known.
    fn ty(&self, var: Var) -> Ty {
        self.infer.resolve(&self.info(var).ty)
    }

    fn new_var(&mut self, mut ty: Ty) -> Var {
        if !ty.args().is_empty() && self.infer.is_too_large(&ty) {
            let message = format!(
                "this type has more than {} parts, or more than {} levels",
                limits::TYPE_SIZE,
                limits::NESTING
            );
            self.report(Diagnostic::error(self.here.span, message));
            ty = Ty::Error;
        }
        self.note_pointees(&ty);
        self.found.flags.broken |= !self.dead && ty.has_error();
        self.vars.push(VarInfo {
            ty,
            name: None,
            literal: None,
            constant: None,
            span: self.here.span,
        });
        self.known.push(Known::Nothing);
        Var(self.vars.len() as u32 - 1)
    }

    fn new_known(&mut self, ty: Ty, known: Known) -> Var {
        let var = self.new_var(ty);
        self.known[var.0 as usize] = known;
        var
    }

    fn new_literal(&mut self, literal: Literal, ty: Ty) -> Var {
        let var = self.new_var(ty);
        self.vars[var.0 as usize].literal = Some(literal);
        var
    }

    fn new_int(&mut self, value: usize) -> Var {
        self.new_literal(Literal::Int(value as i128), Ty::I64)
    }

    fn new_bool(&mut self, value: bool) -> Var {
        self.new_literal(Literal::Bool(value), Ty::Bool)
    }

    fn new_text(&mut self, text: &str) -> Var {
        self.new_literal(Literal::Str(text.into()), Ty::Str)
    }

    fn add_stmt(&mut self, op: Op, args: Vec<Var>, results: Vec<Var>) {
        self.trace_operation(&op, &args, &results);
        if self.exit.is_none() {
            let span = self.checker.texts.origin(self.here.span);
            self.stmts.push(Stmt { op, args, results, span });
        }
    }

    fn emit(&mut self, op: Op, args: &[Var], outputs: impl IntoIterator<Item = Ty>) -> Vec<Var> {
        let results: Vec<Var> = outputs.into_iter().map(|ty| self.new_var(ty)).collect();
        self.add_stmt(op, args.to_vec(), results.clone());
        results
    }

    fn emit_one(&mut self, op: Op, args: &[Var], output: Ty) -> Var {
        self.emit(op, args, [output])[0]
    }

    fn emit_word(&mut self, word: Word, args: &[Var], output: Ty) -> Var {
        self.emit_one(Op::Word(word), args, output)
    }

    fn emit_intrinsic(&mut self, intrinsic: Intrinsic, args: &[Var], output: Ty) -> Var {
        self.emit_one(Op::Intrinsic(intrinsic), args, output)
    }

    /// Ends the block that is being written. What follows in it is never reached.
    fn end_block(&mut self, exit: Exit) {
        self.exit.get_or_insert(exit);
        self.dead = true;
        self.stack.forget();
    }

    /// A run-time error whose message is these strings, one after the other.
    fn emit_failure(&mut self, parts: &[Var]) {
        let join = |text: Var, part: &Var| self.emit_word(Word::Concat, &[text, *part], Ty::Str);
        let message = parts[1..].iter().fold(parts[0], join);
        self.emit(Op::Word(Word::Fail), &[message], []);
        self.end_block(Exit::Never);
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
            traces: Traces::default(),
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

    /// Whether the value needs no statement to define it.
    fn is_literal(&self, var: Var) -> bool {
        self.literal_of(var).is_some() || matches!(self.known(var), Known::Tuple(_))
    }
}
