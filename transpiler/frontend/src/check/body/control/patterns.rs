//! Checks one pattern against the type of what it matches.

use crate::check::body::infer::Kind;
use crate::check::body::{Body, Halt, Known, Step};
use crate::check::declare::Def;
use crate::check::spelling::choices;
use crate::check::wording::count;
use crate::diagnostic::Diagnostic;
use crate::ir::{AdtId, AdtKind, FloatTy, Literal, Pattern, Ty, Var};
use crate::syntax::{Name, Node, NodeKind, Pattern as Written, TWO_NAMES_HINT};
use std::rc::Rc;

pub(super) const CONSTANT_HINT: &str =
    "a pattern can't stand for a constant: bind a name, and compare it with `==`";

impl Body<'_> {
    /// Whether a name with no parentheses binds the value, as opposed to naming a variant.
    pub(super) fn is_binding(&self, name: &Name, ty: &Ty) -> bool {
        let union = ty.adt_id().filter(|id| self.checker.program[*id].kind != AdtKind::Struct);
        !name.text.starts_with(char::is_uppercase)
            && !name.text.contains("::")
            && union.is_none_or(|id| self.resolver().variant_index(id, &name.text).is_none())
    }

    /// `names` gets what it binds.
    pub(super) fn pattern(
        &mut self,
        written: &Written,
        ty: &Ty,
        names: &mut Vec<(Rc<str>, Var)>,
    ) -> Step<Pattern> {
        let ty = self.infer.resolve(ty);
        let checked = match written {
            Written::Name(name, None) if &*name.text == "_" => return Ok(Pattern::Wildcard),
            Written::Name(name, None) if self.is_binding(name, &ty) => {
                return self.binding(name, ty, names);
            }
            _ if ty == Ty::Error => Err(Halt::Opaque),
            _ if self.infer.is_open(&ty) => {
                let likely =
                    self.type_of_patterns(&[written], &mut |body| body.stand_in(Halt::Early));
                Err(self.wait_for(&ty, Some(likely)))
            }
            Written::Literal(node) => self.literal_pattern(node, &ty),
            Written::Name(name, fields) => {
                self.variant_pattern(name, fields.as_deref().unwrap_or(&[]), &ty, names)
            }
        };
        checked.or_else(|halt| {
            // The arm is still checked, with names of which nothing is known.
            self.excuse(halt, Ty::Bool)?;
            self.has_unchecked_pattern = true;
            self.bind_unknown(written, halt, names)?;
            Ok(Pattern::Literal(Literal::Bool(false)))
        })
    }

    fn bind_unknown(
        &mut self,
        written: &Written,
        halt: Halt,
        names: &mut Vec<(Rc<str>, Var)>,
    ) -> Step {
        match written {
            Written::Name(name, None)
                if &*name.text != "_" && self.is_binding(name, &Ty::Error) =>
            {
                let ty = self.stand_in(halt);
                self.binding(name, ty, names).map(drop)
            }
            Written::Name(_, Some(fields)) => {
                fields.iter().try_for_each(|it| self.bind_unknown(it, halt, names))
            }
            _ => Ok(()),
        }
    }

    fn binding(&mut self, name: &Name, ty: Ty, names: &mut Vec<(Rc<str>, Var)>) -> Step<Pattern> {
        if names.iter().any(|(known, _)| *known == name.text) {
            let error =
                Diagnostic::error(name.span, format!("this pattern binds `{}` twice", name.text));
            return Err(self.report(
                error.with_hint("give the two parts different names, and compare them in the arm"),
            ));
        }
        let var = self.new_var(ty);
        self.vars[var.0 as usize].name = Some(name.text.clone());
        if !self.env.is_standard() {
            self.vars[var.0 as usize].span = name.span;
        }
        names.push((name.text.clone(), var));
        Ok(Pattern::Bind(var))
    }

    fn literal_pattern(&mut self, node: &Node, ty: &Ty) -> Step<Pattern> {
        if matches!(ty, Ty::Param(_)) {
            return Err(self.needs_types());
        }
        self.infer.mark_computed(ty);
        let span = std::mem::replace(&mut self.here.span, node.span);
        let coerced = self
            .literal(node)
            .and_then(|var| Ok((var, self.coerce(var, ty, self.place(0).at(node.span))?)));
        self.here.span = span;
        let (var, coerced) = coerced?;
        let Some(literal) = coerced.and_then(|var| self.literal_of(var).cloned()) else {
            let message = format!(
                "this pattern is for `{}`, but the value is `{}`",
                self.value_text(var),
                self.type_text(ty)
            );
            return Err(self.report(Diagnostic::error(node.span, message)));
        };
        Ok(Pattern::Literal(match (coerced.map(|var| self.known(var).clone()), self.assume(ty)) {
            (Some(Known::Digits(digits)), Ty::Float(FloatTy::F32)) => {
                Literal::Float(digits.parse::<f32>().map_or(f64::NAN, f64::from))
            }
            _ => literal,
        }))
    }

    /// The variant or struct that a name means on its own.
    fn named_variant(&self, name: &Name) -> Result<Option<(AdtId, usize)>, Diagnostic> {
        Ok(
            match self
                .resolver()
                .lookup(self.env.module, &name.text, name.span)?
                .map(|entry| entry.def)
            {
                Some(Def::Variant(id, index)) => Some((id, index)),
                Some(Def::Type(id)) if self.checker.program[id].kind == AdtKind::Struct => {
                    Some((id, 0))
                }
                _ => None,
            },
        )
    }

    fn variant_pattern(
        &mut self,
        name: &Name,
        fields: &[Written],
        ty: &Ty,
        names: &mut Vec<(Rc<str>, Var)>,
    ) -> Step<Pattern> {
        let own = ty.adt_id().filter(|_| !self.checker.program.is_code(ty));
        let variants = own.map_or(&[][..], |id| &self.checker.program[id].variants);
        let index = match own.and_then(|id| self.resolver().variant_index(id, &name.text)) {
            Some(index) => index,
            None => match self.named_variant(name) {
                Ok(Some((id, index))) if Some(id) == own => index,
                Err(error) => return Err(self.report(error)),
                _ if *ty == Ty::Unknown => return Err(Halt::Unreachable),
                _ => {
                    let message =
                        format!("`{}` is no pattern for `{}`", name.text, self.type_text(ty));
                    let named = self
                        .resolver()
                        .lookup(self.env.module, &name.text, name.span)
                        .ok()
                        .flatten();
                    let hint = if named.is_some_and(|it| matches!(it.def, Def::Const(_))) {
                        Some(CONSTANT_HINT.into())
                    } else if &*name.text == "Pair" {
                        Some(TWO_NAMES_HINT.into())
                    } else if variants.len() > 1 {
                        Some(choices(&name.text, "variants", variants.iter().map(|it| &*it.name)))
                    } else {
                        fields.is_empty().then(|| {
                            "a name that binds the value starts with a lower-case letter".into()
                        })
                    };
                    let error = Diagnostic::error(name.span, message).with_hints(hint);
                    return Err(
                        self.fault(error, &[if own.is_some() { Ty::Unknown } else { ty.clone() }])
                    );
                }
            },
        };
        let types = self.checker.program.field_types(ty, index);
        if types.len() != fields.len() {
            let message = format!(
                "`{}` holds {}, but this pattern has {}",
                name.text,
                count(types.len(), "value"),
                fields.len()
            );
            return Err(self.report(
                Diagnostic::error(name.span, message)
                    .with_hint("`_` stands for a value that is not needed"),
            ));
        }
        let fields = fields.iter().zip(&types).map(|(field, ty)| self.pattern(field, ty, names));
        Ok(Pattern::Variant(index, fields.collect::<Step<_>>()?))
    }

    /// The type that these patterns are for, with `unknown` for each part that they leave open.
    pub(super) fn type_of_patterns(
        &mut self,
        patterns: &[&Written],
        unknown: &mut dyn FnMut(&mut Self) -> Ty,
    ) -> Ty {
        let mut names = Vec::new();
        for pattern in patterns {
            match pattern {
                Written::Literal(node) => {
                    return match &node.kind {
                        NodeKind::Int(_, None) => self.infer.fresh(Kind::Int, None),
                        _ => self.literal(node).map_or(Ty::Error, |var| self.ty(var)),
                    };
                }
                Written::Name(name, None) if self.is_binding(name, &Ty::Error) => {}
                Written::Name(name, fields) => {
                    names.push((name, fields.as_ref().map_or(0, Vec::len)))
                }
            }
        }
        let has_all = |id: &AdtId| {
            let adt = &self.checker.program[*id];
            adt.kind != AdtKind::Struct
                && names.iter().all(|(name, count)| {
                    adt.variants.iter().any(|it| it.name == name.text && it.fields.len() == *count)
                })
        };
        let by_variants = || {
            let defs = self.resolver().visible_names(self.env.module).into_iter();
            defs.filter_map(|(_, def)| if let Def::Type(id) = def { Some(id) } else { None })
                .find(has_all)
                .filter(|_| !names.is_empty())
        };
        let Some(id) = names
            .iter()
            .find_map(|(name, _)| Some(self.named_variant(name).ok()??.0))
            .or_else(by_variants)
        else {
            return unknown(self);
        };
        let adt = self.checker.program[id].clone();
        let arg = |param: u32| {
            let mut inner = Vec::new();
            for pattern in patterns {
                let Written::Name(name, Some(fields)) = pattern else { continue };
                let variant =
                    adt.variants.iter().find(|it| name.text.rsplit("::").next() == Some(&it.name));
                let fields =
                    fields.iter().zip(variant.into_iter().flat_map(|variant| &variant.fields));
                inner.extend(
                    fields
                        .filter(|(_, field)| field.ty == Ty::Param(param))
                        .map(|(pattern, _)| pattern),
                );
            }
            self.type_of_patterns(&inner, unknown)
        };
        Ty::adt(id, (0..adt.params.len() as u32).map(arg).collect::<Vec<_>>())
    }
}
