//! Reporting faults, and describing the stack for them.

use super::stack::Slot;
use super::{Body, Halt, Known};
use crate::check::declare::Signature;
use crate::check::spelling::count;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ir::{AdtId, Bound, Head, Ty, Var};
use crate::source::Span;
use crate::words::{StdTrait, Word};
use std::rc::Rc;

/// How many values a picture of the stack shows.
const SLOTS_SHOWN: usize = 12;

/// What a message calls the word that is being checked, and what that word wants.
#[derive(Clone, Default)]
pub(super) enum Subject {
    #[default]
    Nothing,
    Word(Word),
    Defined {
        name: Rc<str>,
        signature: Rc<Signature>,
        place: Option<Span>,
    },
}

/// Keeps a message readable, whatever the size of the types or names in it.
pub(in crate::check) fn shortened(mut text: String) -> String {
    const LONGEST: usize = 200;
    if let Some((end, _)) = text.char_indices().nth(LONGEST) {
        text.truncate(end);
        text.push('…');
    }
    text
}

impl Body<'_> {
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic) -> Halt {
        if let Some(site) = self.run_sites.last().filter(|site| **site != diagnostic.span) {
            diagnostic = diagnostic.with_note_at(*site, "the block is run here");
        }
        self.found.diagnostics.push(diagnostic);
        Halt::Reported
    }

    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.here.span, message)
    }

    pub(super) fn refuse(&mut self, message: impl Into<String>, hint: impl Into<String>) -> Halt {
        self.report(self.error(message).with_hint(hint))
    }

    pub(super) fn warn(&mut self, lint: Lint, message: String, hint: &str) {
        if !self.env.is_standard() {
            self.found
                .diagnostics
                .push(Diagnostic::warning(lint, self.here.span, message).with_hint(hint));
        }
    }

    /// Reports a fault of these types. If one has a type parameter, it may not be a fault for the
    /// types that the function is called with; if one is unknown, the fault is an earlier one's echo.
    pub(super) fn fault(&mut self, diagnostic: Diagnostic, involved: &[Ty]) -> Halt {
        let types: Vec<Ty> = involved.iter().map(|ty| self.infer.resolve(ty)).collect();
        if types.iter().any(Ty::has_error) {
            return Halt::Opaque;
        }
        if !types.iter().any(Ty::is_generic) {
            return self.report(diagnostic);
        }
        self.found.flags.beyond.get_or_insert(diagnostic);
        self.needs_types()
    }

    /// Gives up on a word, which can only be checked for one set of types at a time.
    pub(super) fn needs_types(&mut self) -> Halt {
        self.found.flags.needs_types = true;
        Halt::Opaque
    }

    /// A literal whose type is still open goes by its default type.
    pub(super) fn type_text(&self, ty: &Ty) -> String {
        shortened(self.checker.program.type_name(&self.infer.defaulted(ty), &self.params))
    }

    pub(super) fn value_text(&self, var: Var) -> String {
        match self.known(var) {
            Known::Block(closure) if closure.is_lambda => "Callable".into(),
            Known::Block(_) => "TokenString".into(),
            Known::Tuple(_) => "TypeTuple".into(),
            _ => self.type_text(&self.info(var).ty),
        }
    }

    pub(super) fn types_text(&self, types: &[Ty]) -> String {
        picture(types.iter().map(|ty| self.type_text(ty)))
    }

    pub(super) fn values_text(&self, values: &[Var]) -> String {
        picture(values.iter().map(|var| self.value_text(*var)))
    }

    pub(super) fn slots_text(&self, slots: &[Slot]) -> String {
        picture(slots.iter().map(|slot| match slot.open {
            Some(_) => format!("{}…", self.type_text(&self.element_of(*slot))),
            None => self.value_text(slot.var),
        }))
    }

    pub(super) fn subject_name(&self) -> &str {
        match &self.here.subject {
            Subject::Nothing => "this",
            Subject::Word(word) => word.name(),
            Subject::Defined { name, .. } => name,
        }
    }

    fn wanted_text(&mut self) -> String {
        let signature = match self.here.subject.clone() {
            Subject::Nothing => return String::new(),
            Subject::Word(word) => self.checker.effect(word),
            Subject::Defined { signature, .. } => signature,
        };
        let mut params = signature.params.clone();
        for param in &mut params {
            let Some(bound) = param
                .bounds
                .first()
                .filter(|it| !it.id.standard().is_some_and(StdTrait::is_hidden))
            else {
                continue;
            };
            let name = &self.checker.program[bound.id].name;
            param.name = if &*param.name == "Self" || param.name == *name {
                name.clone()
            } else {
                format!("{}:{name}", param.name).into()
            };
        }
        picture(signature.inputs.iter().map(|ty| self.checker.program.type_name(ty, &params)))
    }

    fn with_definition(&self, error: Diagnostic) -> Diagnostic {
        match &self.here.subject {
            Subject::Defined { name, place: Some(place), .. } => {
                error.with_note_at(*place, format!("`{name}` is defined here"))
            }
            _ => error,
        }
    }

    pub(super) fn with_origin(&self, error: Diagnostic, var: Var) -> Diagnostic {
        let span = self.info(var).span;
        if span == error.span || span == Span::default() {
            return error;
        }
        error.with_note_at(span, format!("the `{}` comes from here", self.value_text(var)))
    }

    pub(super) fn underflow(&mut self, needed: usize) -> Halt {
        self.found.flags.underflowed = true;
        self.aborted |= self.stops_at_underflow;
        let (name, found) = (self.subject_name(), self.stack.slots.len());
        let has = if found == 0 { "is empty".into() } else { format!("has {found}") };
        let mut error =
            self.error(format!("`{name}` needs {}, but the stack {has}", count(needed, "value")));
        let wanted = match self.here.subject {
            Subject::Word(Word::Pick | Word::Roll) if needed > 2 || found > 0 => {
                count(needed, "value")
            }
            _ => self.wanted_text(),
        };
        error = error.with_stacks(wanted, self.slots_text(&self.stack.slots));
        if matches!(self.here.subject, Subject::Word(Word::If)) && found == 2 {
            error = error.with_hint(IF_HINT);
        } else if self.checker.instance(self.function).is_some() {
            error = error.with_hint("a function sees only the inputs that it declares");
        }
        self.report(self.with_definition(error))
    }

    /// A fault of the word's operands, of which `culprit` is to blame.
    pub(super) fn operand_error(
        &mut self,
        message: String,
        args: &[Var],
        culprit: Var,
    ) -> Diagnostic {
        let error = self.error(message).with_stacks(self.wanted_text(), self.values_text(args));
        self.with_definition(self.with_origin(error, culprit))
    }

    /// `what` is the kind of value that the word takes, as in "an array or a string".
    pub(super) fn wrong_kind(&mut self, what: &str, args: &[Var], culprit: Var) -> Halt {
        let message = format!(
            "`{}` needs {what}, but found `{}`",
            self.subject_name(),
            self.value_text(culprit)
        );
        let is_map = matches!(self.ty(culprit), Ty::App(Head::Map, _))
            && matches!(self.subject_name(), "get" | "set");
        let error = self
            .operand_error(message, args, culprit)
            .with_hints(is_map.then(|| LOOKUP_HINT.into()));
        self.fault(error, &[self.ty(culprit)].map(outermost))
    }

    /// `wanted` are the types of all the operands, and the one at `index` doesn't have its own.
    pub(super) fn mismatch(&mut self, wanted: &[Ty], args: &[Var], index: usize) -> Halt {
        let (expected, found) = (&wanted[index], self.ty(args[index]));
        let (name, expected_text) = (self.subject_name(), self.type_text(expected));
        let message = format!(
            "`{name}` needs `{expected_text}`, but found `{}`",
            self.value_text(args[index])
        );
        let mut error = self.operand_error(message, args, args[index]);
        let fits = |ty: &Ty, var: Var| self.could_unify(ty, &self.ty(var));
        match (wanted, args) {
            ([.., lower, upper], [.., a, b])
                if index + 2 >= args.len() && fits(lower, *b) && fits(upper, *a) =>
            {
                error = error.with_hint(SWAP_HINT);
            }
            _ => error = error.with_hints(self.conversion_hint(&found, expected)),
        }
        if let Subject::Defined { signature, .. } = &self.here.subject {
            error = signature.shared_parameter(index).into_iter().fold(error, |error, name| {
                error.with_note(format!("`{name}` is one type in all of the signature"))
            });
        }
        self.clash(error, &found, expected)
    }

    /// Reports that two types differ. That is a fault now, unless some type parameter could make them one.
    pub(super) fn clash(&mut self, mut error: Diagnostic, a: &Ty, b: &Ty) -> Halt {
        let (a, b) = (self.infer.resolve(a), self.infer.resolve(b));
        if self.type_text(&a) == self.type_text(&b) {
            error = self.with_difference(error, &a, &b);
        }
        let erased =
            |ty: &Ty| ty.rewrite(&mut |part| matches!(part, Ty::Param(_)).then_some(Ty::Error));
        if a.has_error() || b.has_error() || self.could_unify(&erased(&a), &erased(&b)) {
            self.fault(error, &[a, b])
        } else {
            self.report(error)
        }
    }

    /// Says where two types differ that are written alike.
    fn with_difference(&self, error: Diagnostic, a: &Ty, b: &Ty) -> Diagnostic {
        if let (Some(first), Some(second), true) =
            (a.adt_id(), b.adt_id(), a.adt_id() != b.adt_id())
        {
            let program = &self.checker.program;
            let defined = [first, second]
                .into_iter()
                .map(|id| &program[id])
                .filter(|adt| adt.span != Span::default());
            return defined.fold(error, |error, adt| {
                error.with_note_at(adt.span, format!("one `{}` is defined here", adt.name))
            });
        }
        match a.args().iter().zip(b.args()).find(|(a, b)| !self.could_unify(a, b)) {
            Some((a, b)) if self.type_text(a) == self.type_text(b) => {
                self.with_difference(error, a, b)
            }
            Some((a, b)) => error.with_note(format!(
                "one holds `{}` where the other holds `{}`",
                self.type_text(a),
                self.type_text(b)
            )),
            None => error,
        }
    }

    pub(super) fn conversion_hint(&self, found: &Ty, wanted: &Ty) -> Option<String> {
        let (found, wanted) = (self.infer.defaulted(found), self.infer.defaulted(wanted));
        let name = self.type_text(&wanted);
        Some(match (&found, &wanted) {
            _ if found.is_number() && wanted.is_number() => {
                format!("`to_{name}` converts the `{}`", self.type_text(&found))
            }
            (Ty::Str, _) if wanted.is_number() => {
                format!("`parse:{name}` reads a number from text")
            }
            (Ty::Char, Ty::Int(_)) => "`ord` gives a character's code point".into(),
            (Ty::Int(_), Ty::Char) => "`chr` gives the character with a code point".into(),
            (Ty::Int(_) | Ty::Float(_) | Ty::Char | Ty::Bool, Ty::Str) => {
                "`to_str` gives a value's text".into()
            }
            _ if found.adt_id() == Some(AdtId::OPTION) && found.args()[0] == wanted => {
                "take the value out with `{ Some(x) => { x } None => { … } } match`".into()
            }
            _ => return None,
        })
    }

    /// A type lacks a trait that the word needs. `culprit` is an operand that has that type in it.
    pub(super) fn unmet(
        &mut self,
        ty: &Ty,
        bound: &Bound,
        args: &[Var],
        culprit: Option<Var>,
    ) -> Halt {
        let checker = &*self.checker;
        if checker.ancestors(bound.id).iter().any(|id| checker.defs.broken_traits.contains(id)) {
            return Halt::Opaque;
        }
        let args_known = bound.args.iter().all(|arg| !self.infer.is_open(arg) && !arg.has_error());
        let shown = Bound {
            id: bound.id,
            args: bound
                .args
                .iter()
                .filter(|_| args_known)
                .map(|it| self.infer.defaulted(it))
                .collect(),
        };
        let (name, type_name, wanted) =
            (self.subject_name(), self.type_text(ty), checker.bound_name(&shown, &self.params));
        let message = match bound.id.standard() {
            Some(StdTrait::Key) => format!(
                "`{type_name}` can't be the key of a map: a key holds no floats, maps, pointers or blocks"
            ),
            Some(StdTrait::BuiltinNumber) => format!(
                "`{name}` has number literals in it, so it needs a built-in number and not `{type_name}`"
            ),
            Some(StdTrait::Callable) => format!("`{name}` needs a block, but found `{type_name}`"),
            _ => format!("`{name}` needs `{wanted}`, which `{type_name}` does not implement"),
        };
        let hint = self.trait_hint(ty, bound, &wanted, args);
        let error = match culprit {
            Some(culprit) => self.operand_error(message, args, culprit),
            None => self.with_definition(self.error(message)),
        };
        let error = self.checker.with_trait_note(error, bound.id).with_hints(hint);
        self.fault(error, std::slice::from_ref(ty))
    }

    fn trait_hint(&self, ty: &Ty, bound: &Bound, wanted: &str, args: &[Var]) -> Option<String> {
        let (ty, checker) = (self.infer.defaulted(ty), &*self.checker);
        let name = self.type_text(&ty);
        let has_it = |var: &Var| {
            checker
                .implements(&self.infer.defaulted(&self.ty(*var)), bound.id, &self.params)
                .is_some()
        };
        let is_arithmetic = matches!(
            self.here.subject,
            Subject::Word(Word::Add | Word::Sub | Word::Mul | Word::Div | Word::Rem | Word::Pow)
        );
        let parents = &checker.program[bound.id].parents;
        let missing =
            parents.iter().filter(|it| checker.implements(&ty, it.id, &self.params).is_none());
        let missing: Vec<_> = missing.map(|it| &checker.program[it.id].name).collect();
        Some(match (&ty, bound.id.standard()) {
            (_, Some(standard)) if standard.is_hidden() => return None,
            (Ty::Param(_), _) => format!("state the bound in the signature, as in `T:{wanted}`"),
            (Ty::App(Head::Map, _), Some(StdTrait::Selectable)) => LOOKUP_HINT.into(),
            _ if self.subject_name() == "at"
                && matches!(args.first().map(|it| self.ty(*it)), Some(Ty::App(Head::Map, _))) =>
            {
                LOOKUP_HINT.into()
            }
            _ if self.subject_name() == "format" => {
                "`format` takes its values in an array, as in `\"%d\" [1] format`".into()
            }
            (Ty::Str, Some(StdTrait::Addable)) if self.subject_name() == "+" => {
                "`concat` joins strings".into()
            }
            _ if is_arithmetic && ty.element().is_some() => {
                format!("`{}.` works element by element", self.subject_name())
            }
            _ if args.len() == 2
                && !is_arithmetic
                && has_it(&args[0]) != has_it(&args[1])
                && !matches!(ty, Ty::Float(_)) =>
            {
                SWAP_HINT.into()
            }
            _ if checker.program[bound.id].automatic
                && ty.adt_id().is_some()
                && !missing.is_empty() =>
            {
                format!("`{name}` lacks {}", crate::check::spelling::listed(missing))
            }
            (Ty::Float(_), Some(StdTrait::Size | StdTrait::Bitwise)) => {
                "`to_i64` converts a float to an integer".into()
            }
            (_, Some(StdTrait::Size)) => return None,
            (Ty::App(Head::Adt(_), _), _) | (_, None) => {
                format!("implement it with `::{wanted} {{ … }} ::{name} impl`")
            }
            _ => return None,
        })
    }
}

pub(super) const IF_HINT: &str =
    "`if` takes a condition and two blocks; write `{ }` for one that does nothing";

const LOOKUP_HINT: &str = "`lookup` finds a key in a map, and `insert` sets it";

pub(super) const SWAP_HINT: &str =
    "the top two values would fit the other way round: a `swap` may be missing";

/// All that matters of a type when only its kind is wrong.
fn outermost(ty: Ty) -> Ty {
    if matches!(ty, Ty::App(..)) { Ty::Unknown } else { ty }
}

/// Types from the bottom to the top.
fn picture(types: impl ExactSizeIterator<Item = String> + DoubleEndedIterator) -> String {
    let hidden = types.len().saturating_sub(SLOTS_SHOWN);
    let mut shown: Vec<String> = types.rev().take(SLOTS_SHOWN).collect();
    shown.extend((hidden > 0).then(|| format!("({hidden} more)")));
    shown.reverse();
    shown.join(" ")
}
