//! The words on numbers that no trait describes, and arithmetic on whole arrays.

use crate::check::body::infer::Kind;
use crate::check::body::{Body, Step};
use crate::ir::{Bound, Intrinsic, Literal, Op, StageKind, Ty, Var};
use crate::syntax::Name;
use crate::words::{StdTrait, Word};

/// The type that a constant text looks like.
fn look_of(text: &str) -> Option<Ty> {
    let text = text.trim();
    if text.parse::<i128>().is_ok() {
        // A whole number is as good a float as it is an integer, so its use may say either.
        return None;
    }
    text.parse::<f64>().map(|_| Ty::F64).or(text.parse::<bool>().map(|_| Ty::Bool)).ok()
}

impl Body<'_> {
    /// `neg` or `exp`.
    pub(super) fn number_word(&mut self, word: Word, var: Var) -> Step<Var> {
        let ty = self.head_of(var, None)?;
        if !self.infer.is_number(&ty) && !self.converts_literals(&ty) {
            return Err(self.wrong_kind("a number", &[var], var));
        }
        if word.gives_float() {
            return self.float_word(word, &[var]);
        }
        self.infer.mark_computed(&ty);
        if ty.is_generic() {
            self.is_regular(&ty, StdTrait::BuiltinNumber);
        }
        Ok(self.emit_word(word, &[var], ty))
    }

    /// A word that gives an `f64` for integers. Its operands have one type.
    pub(super) fn float_word(&mut self, word: Word, args: &[Var]) -> Step<Var> {
        let ty = self.ty(args[0]);
        if ty.is_generic() {
            let message = format!(
                "`{}` gives an `f64` for an integer, so no bound can promise its result",
                word.name()
            );
            let error =
                self.error(message).with_hint("take an `f64`, or convert with `to_f64` first");
            return Err(self.fault(error, &[ty]));
        }
        if self.infer.is_float(&ty) {
            return Ok(self.emit_word(word, args, ty));
        }
        let floats: Vec<Var> = args.iter().map(|var| self.as_float(*var, Ty::F64)).collect();
        Ok(self.emit_word(word, &floats, Ty::F64))
    }

    /// `parse` or `try_parse`.
    pub(super) fn parse(&mut self, word: Word, name: &Name, text: Var) -> Step<Var> {
        let ty = match (&name.annotation, &name.args[..]) {
            (Some(stated), []) => self.written_type(stated)?,
            (None, [stated]) => self.written_type(stated)?,
            _ => self.plain_name(name).map(|()| self.fresh(Kind::Anything))?,
        };
        if let Ty::Infer(id) = ty {
            let look = match self.literal_of(text) {
                Some(Literal::Str(text)) => look_of(text),
                _ => None,
            };
            self.infer.cell_mut(id).fallback =
                Some(look.map_or((Ty::I64, false), |look| (look, true)));
        }
        self.infer.mark_computed(&ty);
        let args = self.coerce_all(&[text], &[Ty::Str])?;
        let own = if word == Word::Parse { self.own_method(word, &ty, &args)? } else { None };
        if let Some(results) = own {
            self.unify(&ty, &self.ty(results[0]));
            return Ok(results[0]);
        }
        let assumed = self.assume(&ty);
        let has_it = match assumed {
            Ty::Param(_) if word == Word::TryParse => return Err(self.needs_types()),
            Ty::Param(_) => self.is_regular(&assumed, StdTrait::Parseable),
            _ => self.solver().built_in(&assumed, StdTrait::Parseable).is_some(),
        };
        let bound = Bound::from(StdTrait::Parseable);
        if !has_it && self.solver().implements(&assumed, bound.id).is_some() {
            let message =
                format!("`try_parse` reads only built-in types, and not `{}`", self.type_text(&ty));
            return Err(self
                .refuse(message, "a type's own `parse` has no way to fail but a run-time error"));
        } else if !has_it {
            return Err(self.unmet(&ty, &bound, &args, None));
        }
        Ok(self.by_effect(word, &args, &[ty])?[0])
    }

    pub(super) fn sum(&mut self, var: Var) -> Step<Var> {
        let array = self.elements(var, &[var])?;
        let element = self.ty(array).element().cloned().unwrap_or(Ty::Error);
        if self.infer.is_open(&element) {
            // The use of the sum may still say what the elements are.
            self.infer.default_to_integer(&element);
            self.wait_for(&element, None);
            return Ok(self.new_var(element));
        }
        if element == Ty::Unknown {
            return Ok(self.bare_number(&Literal::Int(0)));
        }
        self.infer.mark_computed(&element);
        self.require(&element, StdTrait::Addable, &[var])?;
        if self.is_plain(&element, StdTrait::Addable) {
            return Ok(self.emit_word(Word::Sum, &[array], element));
        }
        let nothing = if self.infer.is_number(&element) {
            "0"
        } else {
            r#""`sum` of nothing has no value unless the elements are numbers" fail"#
        };
        self.compute(&[array], &format!("next {{ Some(first) => {{ first {{ user::add }} foldl }} None => {{ drop {nothing} }} }} match"))
    }

    pub(super) fn mean(&mut self, var: Var) -> Step<Var> {
        let mut array = self.elements(var, &[var])?;
        let element = self.ty(array).element().cloned().unwrap_or(Ty::Error);
        if self.infer.is_open(&element) {
            return Err(self.wait_for(&element, Some(Ty::I64)));
        }
        self.require(&element, StdTrait::Convertible, &[var])?;
        if !self.infer.is_number(&element) || !self.is_plain(&element, StdTrait::Convertible) {
            array = self.compute(&[array], "{ user::to_f64 to_f64 } map")?;
            self.unify(&self.ty(array), &Ty::array(Ty::F64));
        }
        Ok(self.emit_word(Word::Mean, &[array], Ty::F64))
    }

    /// `+.` and its kin.
    pub(super) fn element_wise(&mut self, word: Word, args: [Var; 2]) -> Step<Var> {
        let operator =
            Word::named(word.name().trim_end_matches('.')).expect("it is an operator and a dot");
        let types = [self.head_of(args[0], None)?, self.head_of(args[1], None)?];
        if types.iter().all(|ty| ty.element().is_none()) {
            let message = format!("`{}` needs an array on at least one side", word.name());
            let error = self.operand_error(message, &args, args[0]);
            return Err(self.fault(
                error.with_hint(format!("`{}` works on two single values", operator.name())),
                &types,
            ));
        }
        self.on_leaves(operator, args)
    }

    fn on_leaves(&mut self, operator: Word, args: [Var; 2]) -> Step<Var> {
        let types = args.map(|var| self.ty(var));
        for side in 0..2 {
            let leaf = types[1 - side].leaf();
            let likely = if self.infer.is_open(leaf) { Ty::I64 } else { leaf.clone() };
            self.head_of(args[side], Some(likely))?;
        }
        let (mut arrays, mut items, mut inner) = (Vec::new(), Vec::new(), args);
        for side in 0..2 {
            if let Some(element) = types[side].element() {
                inner[side] = self.new_var(element.clone());
                self.traces.add(inner[side], &self.element_provenance(args[side]));
                arrays.push(args[side]);
                items.push(inner[side]);
            }
        }
        if arrays.is_empty() {
            let results = self.operator(operator, &args)?;
            self.trace_word(operator, &args, &results);
            return Ok(results[0]);
        }
        if arrays.len() == 2 {
            let lengths = args.map(|array| self.emit_word(Word::Length, &[array], Ty::I64));
            self.emit(Op::Intrinsic(Intrinsic::SameLength), &lengths, []);
        }
        self.stage(StageKind::Map, &arrays, items, |body| body.on_leaves(operator, inner))
    }
}
