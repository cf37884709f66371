//! The words that turn values into text.

use crate::check::body::brackets::Contents;
use crate::check::body::faults::Subject;
use crate::check::body::{Body, Halt, Step};
use crate::check::session::Action;
use crate::check::wording::count;
use crate::ir::{Intrinsic, Literal, Op, Ty, Var};
use crate::syntax::{Node, NodeKind};
use crate::words::{StdTrait, Word};

impl Body<'_> {
    /// The value itself if the built-in words show it rightly, and else its text.
    pub(super) fn printable(&mut self, var: Var) -> Step<Var> {
        Ok(self.own_text(var)?.unwrap_or(var))
    }

    /// The text of a value in which a user's `to_str` has a part that Rust knows nothing of.
    fn own_text(&mut self, var: Var) -> Step<Option<Var>> {
        let ty = self.ty(var);
        if (self.here.ignores_impls && ty == Ty::Str) || self.is_plain(&ty, StdTrait::Stringifiable)
        {
            return Ok(None);
        }
        let ignores_impls = std::mem::take(&mut self.here.ignores_impls);
        let own = self.own_method(Word::ToStr, &ty, &[var]);
        self.here.ignores_impls = ignores_impls;
        match own? {
            Some(results) => Ok(Some(results[0])),
            None if ty.args().is_empty() && ty.adt_id().is_none() => Ok(None),
            None => self.text_by_parts(var).map(Some),
        }
    }

    pub(super) fn text_of(&mut self, var: Var) -> Step<Var> {
        Ok(match self.own_text(var)? {
            Some(text) => text,
            // The text of a `T` that is a string is no `T`, so it can't be the same value.
            None if self.ty(var) == Ty::Str && !self.traces.has(var) => var,
            None => self.emit_word(Word::ToStr, &[var], Ty::Str),
        })
    }

    /// The text of a value as it is shown inside another.
    pub fn quoted(&mut self, var: Var) -> Step<Var> {
        let var = self.materialise(var)?;
        if self.ty(var).has_any() {
            return Ok(self.dynamic_snippet("quote", var, Ty::Str));
        }
        Ok(self
            .own_text(var)?
            .unwrap_or_else(|| self.emit_intrinsic(Intrinsic::Quote, &[var], Ty::Str)))
    }

    /// `concat` on a string.
    pub(super) fn append(&mut self, text: Var, var: Var) -> Step<Var> {
        let mut tail = if self.ty(var) == Ty::Str { var } else { self.printable(var)? };
        if !self.here.ignores_impls && self.solver().has_impls(StdTrait::Concatenable.into()) {
            if self.ty(tail) != Ty::Str {
                tail = self.emit_word(Word::ToStr, &[tail], Ty::Str);
            }
            if let Some(results) = self.own_method(Word::Concat, &Ty::Str, &[text, tail])? {
                return Ok(results[0]);
            }
        }
        match (self.literal_of(text), self.literal_of(tail)) {
            // Doubling must not make the compiler run out of memory.
            (Some(Literal::Str(a)), Some(Literal::Str(b)))
                if a.len() + b.len() <= FOLDED_LENGTH =>
            {
                Ok(self.new_text(&format!("{a}{b}")))
            }
            _ => Ok(self.emit_word(Word::Concat, &[text, tail], Ty::Str)),
        }
    }

    /// An array of the same texts that the built-in words show rightly.
    fn printable_elements(&mut self, array: Var) -> Step<Var> {
        let element = self.ty(array).element().cloned().unwrap_or(Ty::Error);
        if (self.here.ignores_impls && element == Ty::Str)
            || self.is_plain(&element, StdTrait::Stringifiable)
        {
            return Ok(array);
        }
        self.compute(&[array], "{ user::to_str } map")
    }

    pub(super) fn join_texts(&mut self, args: &[Var]) -> Step<Var> {
        let (args, _) = self.fit_effect(Word::Join, args, &[])?;
        let array = self.printable_elements(args[0])?;
        Ok(self.emit_word(Word::Join, &[array, args[1]], Ty::Str))
    }

    /// The letter of each conversion, if the template is a constant.
    fn conversions(&mut self, template: Var) -> Option<Result<Vec<char>, String>> {
        match self.literal_of(template)? {
            Literal::Str(text) => Some(sl_runtime::format::conversions(text)),
            _ => None,
        }
    }

    pub(super) fn format_array(&mut self, args: &[Var]) -> Step<Var> {
        let template = self.coerce_all(args, &[Ty::Str, self.ty(args[1])])?[0];
        let mut array = self.elements(args[1], args)?;
        let is_numeric =
            self.conversions(template).is_some_and(|all| all.is_ok_and(|all| !all.contains(&'s')));
        if !is_numeric || self.ty(array).is_generic() {
            array = self.printable_elements(array)?;
        }
        Ok(self.emit_word(Word::Format, &[template, array], Ty::Str))
    }

    /// Whether the code starts with an array literal whose elements each keep their own type.
    pub fn is_format_of_literal(&self, nodes: &[Node]) -> bool {
        matches!(nodes, [Node { kind: NodeKind::Array(..), .. }, next, ..] if next.plain_word() == Some("format"))
            && self.is_built_in("format")
    }

    pub fn format_literal(&mut self, array: &Node, word: &Node) -> Step {
        let (NodeKind::Array(nodes, stated), NodeKind::Word(name)) = (&array.kind, &word.kind)
        else {
            unreachable!("`is_format_of_literal` has seen both")
        };
        let contents = match stated {
            None => self.run_brackets(nodes)?,
            Some(stated) => self.stated_elements(nodes, stated)?,
        };
        self.here.span = word.span;
        let values = match contents {
            Contents::Values(values) => values,
            Contents::Gathered(array) => {
                self.push(array);
                return self.run_built_in(Word::Format, name, true);
            }
        };
        self.here.subject = Subject::Word(Word::Format);
        let template = self.pop()?;
        let text =
            self.format_values(template, &values).or_else(|halt| self.excuse(halt, Ty::Str))?;
        self.push(text);
        Ok(())
    }

    pub fn format_values(&mut self, template: Var, values: &[Var]) -> Step<Var> {
        let mut args = self.coerce_all(&[template], &[Ty::Str])?;
        for value in values {
            args.push(self.materialise(*value)?);
        }
        if args.iter().any(|var| self.ty(*var).has_error()) {
            return Err(Halt::Opaque);
        }
        if args.iter().any(|var| self.ty(*var).has_any()) {
            return Ok(self.dynamic(Action::Format, &self.env.clone(), &args, &[Ty::Str])?[0]);
        }
        let letters = self.conversions(template).transpose().map_err(|fault| {
            let error = self.with_origin(self.error(fault), template);
            self.report(error)
        })?;
        if let Some(letters) = letters.as_ref().filter(|letters| letters.len() != values.len()) {
            let message = format!(
                "the template of `format` takes {}, but gets {}",
                count(letters.len(), "value"),
                values.len()
            );
            let has_braces = matches!(self.literal_of(template), Some(Literal::Str(text)) if text.contains("{}"));
            let error = self.with_origin(self.error(message), template);
            return Err(self.report(error.or_hint(
                has_braces.then_some("`%s` stands for a value, and `{}` only for itself"),
            )));
        }
        for index in 0..values.len() {
            let value = args[index + 1];
            match letters.as_ref().map(|letters| letters[index]) {
                Some('s') | None => args[index + 1] = self.printable(value)?,
                Some(letter) => self.check_conversion(letter, value)?,
            }
        }
        Ok(self.emit_one(Op::Intrinsic(Intrinsic::Format), &args, Ty::Str))
    }

    fn check_conversion(&mut self, letter: char, value: Var) -> Step {
        let ty = self.head_of(value, Some(Ty::I64))?;
        let (fits, what) = match (letter, &ty) {
            ('f', Ty::Param(_)) => (self.converts_literals(&ty), "a number"),
            (_, Ty::Param(index)) => {
                (self.solver().bound_of(*index, StdTrait::Size.into()).is_some(), "an integer")
            }
            ('f', _) => (self.infer.is_number(&ty), "a number"),
            _ => (self.infer.is_int(&ty), "an integer"),
        };
        if !fits {
            let error = self
                .error(format!("`%{letter}` needs {what}, but found `{}`", self.type_text(&ty)));
            let error = self.with_origin(error, value).with_hint("`%s` shows any value");
            return Err(self.fault(error, &[ty]));
        }
        if ty.is_generic() {
            self.is_regular(&ty, StdTrait::BuiltinNumber);
            self.is_regular(&ty, StdTrait::Stringifiable);
        }
        Ok(())
    }
}

/// The longest string, in bytes, that `concat` of two constant strings gives as a constant.
const FOLDED_LENGTH: usize = 1 << 16;
