//! The errors for operands that are missing, of another type, or without a trait.

use super::hints::{IF_HINT, LOOKUP_HINT, UNDETERMINED_HINT};
use crate::check::body::{Body, Flag, Halt, Subject, View};
use crate::check::wording::count;
use crate::diagnostic::Diagnostic;
use crate::ir::{Bound, Head, Ty, Var};
use crate::source::Span;
use crate::words::{StdTrait, Word};

pub fn underflow(cx: &mut Body, needed: usize) -> Halt {
    cx.findings.raise(Flag::Underflowed);
    cx.findings.raise_if(Flag::Aborted, cx.scope.is_constant());
    let (name, found) = (cx.here.name(), cx.stack.len());
    let has = if found == 0 { "is empty".into() } else { format!("has {found}") };
    let mut error =
        cx.error(format!("`{name}` needs {}, but the stack {has}", count(needed, "value")));
    let wanted = match name {
        "pick" | "roll" if needed > 2 || found > 0 => count(needed, "value"),
        "let" => count(needed, "value"),
        _ => cx.view().wanted_text(),
    };
    error = error.with_stacks(wanted, cx.view().slots_text(cx.stack.slots()));
    if name == "if" && found > 0 {
        error = error.with_hint(IF_HINT);
    } else if let Some(hint) =
        cx.view().sequence_hint(&Vec::from_iter(cx.stack.slots().iter().map(|it| it.var)))
    {
        error = error.with_hint(hint);
    } else if cx.checker.instance(cx.function).is_some() {
        error = error.with_hint("a function sees only the inputs that it declares");
    }
    cx.report(cx.view().with_definition(error))
}

/// `what` is the kind of value that the word takes, as in "an array or a string".
pub fn wrong_kind(cx: &mut Body, what: &str, args: &[Var], culprit: Var) -> Halt {
    let message =
        format!("`{}` needs {what}, but found `{}`", cx.here.name(), cx.view().value_text(culprit));
    let is_map =
        matches!(cx.ty(args[0]), Ty::App(Head::Map, _)) && matches!(cx.here.name(), "get" | "set");
    let error =
        cx.view().operand_error(message, args, culprit).or_hint(is_map.then_some(LOOKUP_HINT));
    cx.fault(error, &[cx.ty(culprit)].map(outermost))
}

/// `wanted` are the types of all the operands, and the one at `index` doesn't have its own.
pub fn mismatch(cx: &mut Body, wanted: &[Ty], args: &[Var], index: usize) -> Halt {
    let (expected, found) = (&wanted[index], cx.ty(args[index]));
    let signature = cx.view().subject_signature();
    // Where even the kind is wrong, the parts that were inferred from other operands only mislead.
    let is_same_kind = matches!((expected, &found), (Ty::App(a, _), Ty::App(b, _)) if a == b);
    let declared = signature.inputs.get(index).filter(|it| {
        !it.args().is_empty() && !is_same_kind && signature.inputs.len() == args.len()
    });
    let expected_text = declared.map_or_else(
        || cx.view().type_text(expected),
        |ty| cx.checker.program.type_name(ty, &signature.params),
    );
    let name = cx.here.name();
    let message = format!(
        "`{name}` needs `{expected_text}`, but found `{}`",
        cx.view().value_text(args[index])
    );
    let mut error = cx
        .view()
        .operand_error(message, args, args[index])
        .or_hint(cx.view().value_hint(args[index], expected));
    if let Subject::Defined { signature, .. } = &cx.here.subject {
        error = signature.shared_parameter(index).into_iter().fold(error, |error, name| {
            error.with_note(format!("`{name}` is one type in all of the signature"))
        });
    }
    clash(cx, error, &found, expected)
}

/// Two operands that must have one type don't.
pub fn unlike(cx: &mut Body, args: [Var; 2]) -> Halt {
    let [a, b] = args.map(|var| cx.ty(var));
    let (name, found) = (cx.here.name(), args.map(|var| cx.view().value_text(var)));
    let message = format!(
        "`{name}` needs two values of one type, but found `{}` and `{}`",
        found[0], found[1]
    );
    let hint = cx.view().unlike_hint(args);
    let error = cx.view().operand_error(message, &args, args[0]);
    let error = cx.view().with_origin(error, args[1]).or_hint(hint);
    clash(cx, error, &a, &b)
}

/// Reports that two types differ. That is a fault now, unless some type parameter could make them one.
pub fn clash(cx: &mut Body, mut error: Diagnostic, a: &Ty, b: &Ty) -> Halt {
    let (a, b) = (cx.infer.resolve(a), cx.infer.resolve(b));
    if cx.view().type_text(&a) == cx.view().type_text(&b) {
        error = cx.view().with_difference(error, &a, &b);
    }
    let is_undetermined = [&a, &b].iter().any(|ty| ty.mentions(&|part| *part == Ty::Unknown));
    error = error.or_hint(is_undetermined.then_some(UNDETERMINED_HINT));
    let erased =
        |ty: &Ty| ty.rewrite(&mut |part| matches!(part, Ty::Param(_)).then_some(Ty::Error));
    if a.has_error() || b.has_error() || cx.view().could_unify(&erased(&a), &erased(&b)) {
        cx.fault(error, &[a, b])
    } else {
        cx.report(error)
    }
}

/// A type lacks a trait that the word needs. `culprit` is an operand that has that type in it.
pub fn unmet(cx: &mut Body, ty: &Ty, bound: &Bound, args: &[Var], culprit: Option<Var>) -> Halt {
    let checker = &*cx.checker;
    if checker
        .solver(&[])
        .ancestors(bound.id)
        .iter()
        .any(|id| checker.defs.broken_traits.contains(id))
    {
        return Halt::Opaque;
    }
    let args_known = bound.args.iter().all(|arg| !cx.infer.is_open(arg) && !arg.has_error());
    let shown = Bound {
        id: bound.id,
        args: bound.args.iter().filter(|_| args_known).map(|it| cx.infer.defaulted(it)).collect(),
    };
    let (name, type_name, wanted) =
        (cx.here.name(), cx.view().type_text(ty), checker.solver(&cx.params).bound_name(&shown));
    let message = match bound.id.standard() {
        Some(StdTrait::Key) => format!(
            "`{type_name}` can't be a key or in a set: a key holds no floats, maps, sets, pointers, \
                 blocks or Rust's own values"
        ),
        Some(StdTrait::BuiltinNumber) => format!(
            "`{name}` has number literals in it, so it needs a built-in number and not \
                 `{type_name}`"
        ),
        Some(StdTrait::Callable) => format!("`{name}` needs a block, but found `{type_name}`"),
        _ => format!("`{name}` needs `{wanted}`, which `{type_name}` does not implement"),
    };
    let hint = cx.view().trait_hint(ty, bound, &wanted, args);
    let error = match culprit {
        Some(culprit) => cx.view().operand_error(message, args, culprit),
        None => cx.view().with_definition(cx.error(message)),
    };
    let error = cx.resolver().with_trait_note(error, bound.id).or_hint(hint);
    cx.fault(error, std::slice::from_ref(ty))
}

/// All that matters of a type when only its kind is wrong.
fn outermost(ty: Ty) -> Ty {
    if matches!(ty, Ty::App(..)) { Ty::Unknown } else { ty }
}

impl View<'_> {
    fn with_definition(self, error: Diagnostic) -> Diagnostic {
        match &self.here.subject {
            Subject::Defined { name, place: Some(place), .. } => {
                let hides =
                    if Word::named(name).is_some() { ", and hides the built-in word" } else { "" };
                error.with_note_at(*place, format!("`{name}` is defined here{hides}"))
            }
            _ => error,
        }
    }

    /// A fault of the word's operands, of which `culprit` is to blame.
    pub fn operand_error(self, message: String, args: &[Var], culprit: Var) -> Diagnostic {
        let error = Diagnostic::error(self.here.span, message)
            .with_stacks(self.wanted_text(), self.values_text(args));
        let signature = self.subject_signature();
        let hint = self
            .sequence_hint(args)
            .map(String::from)
            .or_else(|| self.order_hint(&signature, args))
            .or_else(|| self.identifier_hint(culprit));
        self.with_definition(self.with_origin(error, culprit)).with_hints(hint)
    }

    /// Says where two types differ that are written alike.
    fn with_difference(self, error: Diagnostic, a: &Ty, b: &Ty) -> Diagnostic {
        if let (Some(first), Some(second), true) =
            (a.adt_id(), b.adt_id(), a.adt_id() != b.adt_id())
        {
            let program = &self.solver.program;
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
}
